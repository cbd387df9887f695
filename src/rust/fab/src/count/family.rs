//! What the solver needs to know of a count, its distribution and its prior.
//!
//! Outcomes are whole numbers held in doubles. With f the marginal and h the base measure,
//! c(k) = log(f(k) / h(k)) is convex.

pub trait Family {
    fn observed(&self) -> f64;

    /// The largest outcome.
    fn top(&self) -> f64;

    /// An outcome beyond whose tie every p-value is below `alpha`, or the largest outcome.
    fn horizon(&self, _alpha: f64) -> f64 {
        self.top()
    }

    /// Whether there are no data, so that every parameter is accepted.
    fn is_empty(&self) -> bool;

    /// c'(observed): the posterior mean of eta.
    fn focal(&self) -> f64;

    /// (c(high) - c(low)) / (high - low): the eta at which the two outcomes rank equally.
    fn tie(&self, low: f64, high: f64) -> f64;

    /// The eta at which low < X <= high is most probable, for 0 <= low < high < top.
    fn mode_of_block(&self, low: f64, high: f64) -> f64;

    /// P(X <= k), for 0 <= k < top.
    fn at_most(&self, k: f64, eta: f64) -> f64;

    /// P(X > k), for 0 <= k < top.
    fn above(&self, k: f64, eta: f64) -> f64;

    /// The signed root of the deviance of the outcome k. P(X <= k) lies between the normal
    /// probabilities below this root at k and at k + 1 (Zubkov and Serov), which cost far less.
    fn root_deviance(&self, k: f64, eta: f64) -> f64;

    /// The reported parameter for a natural one.
    fn parameter(&self, eta: f64) -> f64;

    fn natural(&self, parameter: f64) -> f64;
}

/// 2 (k log(k / mean) - k + mean)
pub(super) fn deviance(k: f64, mean: f64) -> f64 {
    let ratio = k / mean;
    let log =
        if ratio > 0.5 { ((k - mean) / mean).ln_1p() } else { ratio.max(f64::MIN_POSITIVE).ln() };
    (2.0 * (k * log - (k - mean))).max(0.0)
}
