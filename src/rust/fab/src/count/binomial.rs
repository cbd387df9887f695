//! `x` successes in `n` trials, with a Beta(a, b) prior on their probability.

use super::family::{Conjugate, Family, deviance, log_gamma_density, log_ratio};
use crate::numeric::special::log_gamma_slope;

#[derive(Clone, Copy, Debug)]
pub struct Binomial {
    pub x: f64,
    pub n: f64,
    pub a: f64,
    pub b: f64,
}

/// P(X > k). The smaller of p and 1 - p is passed on, since the larger has lost digits.
pub(super) fn above(k: f64, n: f64, eta: f64) -> f64 {
    if eta <= 0.0 {
        xsf::betainc(k + 1.0, n - k, xsf::expit(eta))
    } else {
        xsf::betaincc(n - k, k + 1.0, xsf::expit(-eta))
    }
}

/// P(X <= k)
pub(super) fn at_most(k: f64, n: f64, eta: f64) -> f64 {
    above(n - k - 1.0, n, -eta)
}

impl Binomial {
    /// (c(high) - c(low)) / (high - low)
    fn chord(&self, low: f64, high: f64) -> f64 {
        let steps = high - low;
        log_gamma_slope(self.a + low, steps) - log_gamma_slope(self.b + (self.n - high), steps)
    }
}

impl Conjugate for Binomial {
    fn new(x: f64, n: f64, [a, b]: [f64; 2]) -> Self {
        Self { x, n, a, b }
    }

    /// A beta variable is one of two gamma variables over their sum.
    fn log_marginal(&self) -> f64 {
        let Self { x, n, a, b } = *self;
        let (prior, posterior) = (a + b, a + b + n);
        let part = |count: f64, shape: f64| {
            let mean = (shape + count) / posterior;
            log_gamma_density(shape, log_ratio(mean, shape / prior))
                - log_gamma_density(shape + count, 0.0)
                - 0.5 * deviance(count, n * mean)
        };
        part(x, a) + part(n - x, b) + log_gamma_density(posterior, 0.0)
            - log_gamma_density(prior, 0.0)
    }
}

impl Family for Binomial {
    fn observed(&self) -> f64 {
        self.x
    }

    fn top(&self) -> f64 {
        self.n
    }

    fn is_empty(&self) -> bool {
        self.n == 0.0
    }

    fn focal(&self) -> f64 {
        xsf::digamma(self.a + self.x) - xsf::digamma(self.b + (self.n - self.x))
    }

    fn tie(&self, steps: f64) -> f64 {
        self.chord(self.x + steps.min(0.0), self.x + steps.max(0.0))
    }

    /// The block's derivative is a difference of two probabilities for n - 1 trials.
    fn mode_of_block(&self, low: f64, high: f64) -> f64 {
        Self { a: 1.0, b: 0.0, ..*self }.chord(low, high)
    }

    fn at_most(&self, k: f64, eta: f64) -> f64 {
        at_most(k, self.n, eta)
    }

    fn above(&self, k: f64, eta: f64) -> f64 {
        above(k, self.n, eta)
    }

    fn root_deviance(&self, k: f64, eta: f64) -> f64 {
        // Count the rarer of successes and failures.
        let (rare, sign) = if eta <= 0.0 { (k, 1.0) } else { (self.n - k, -1.0) };
        let mean = self.n * xsf::expit(-eta.abs());
        let total = deviance(rare, mean) + deviance(self.n - rare, self.n - mean);
        sign * total.sqrt().copysign(rare - mean)
    }

    fn parameter(&self, eta: f64) -> f64 {
        xsf::expit(eta)
    }

    fn natural(&self, probability: f64) -> f64 {
        xsf::logit(probability)
    }
}
