//! The conjugate priors in the terms of a regression.
//!
//! A prior is given by eta, the logit or log of its mean, and by a shape k. The logit or log of the
//! parameter then has a variance near 1 / k, whatever the mean.

use super::Observation;
use crate::count::{Binomial, Conjugate, Poisson};
use std::marker::PhantomData;

/// The weight of the vague component. It costs a typical row under 1% of its width.
pub const VAGUE_WEIGHT: f64 = 0.05;

/// The vague component has shape 1/2, and expects a count of this many times the row's expected
/// one, and this many more. With that reach r it shifts the region of a count x by sqrt(x) / r
/// standard errors. A longer reach would only thin it out where outliers are.
const REACH_FACTOR: f64 = 1e2;
const LEAST_REACH: f64 = 1e4;

/// From here on, the terms of the digamma series below are good to 10^-11.
const SERIES_FROM: f64 = 12.0;

pub trait Population: Conjugate {
    /// The size of the half event that Jeffreys's prior adds to the data.
    const HALF_EVENT_SIZE: f64;

    fn prior(eta: f64, shape: f64) -> [f64; 2];

    /// The vague prior for a row of this size.
    fn vague(eta: f64, size: f64) -> [f64; 2];

    /// The mean and the variance of a count, given its natural parameter.
    fn moments(eta: f64, size: f64) -> (f64, f64);

    /// The derivatives of the log marginal by eta and by log(k).
    fn score(&self) -> [f64; 2];

    /// For a prediction and a row's size, the parameters of the fitted and the vague component, and
    /// the weight of the second.
    fn components(mean: f64, sd: f64, size: f64) -> [f64; 5] {
        let ([a, b], [c, d]) = (Self::prior(mean, sd.powi(-2)), Self::vague(mean, size));
        [a, b, c, d, VAGUE_WEIGHT]
    }
}

/// One count as a row to learn from.
#[derive(Clone, Copy)]
pub struct Count<F> {
    x: f64,
    size: f64,
    family: PhantomData<fn() -> F>,
}

impl<F: Population> Count<F> {
    /// `size` is positive: trials, or an exposure in a unit that is within 10^70 of it.
    pub fn new(x: f64, size: f64) -> Self {
        Self { x, size, family: PhantomData }
    }
}

impl<F: Population> Observation for Count<F> {
    fn residual(&self, eta: f64) -> (f64, f64) {
        let (mean, variance) = F::moments(eta, self.size);
        (self.x - mean, variance)
    }

    fn half_event(eta: f64) -> f64 {
        0.5 - F::moments(eta, F::HALF_EVENT_SIZE).0
    }

    fn fitted(&self, eta: f64, shape: f64) -> (f64, [f64; 2]) {
        let count = F::new(self.x, self.size, F::prior(eta, shape));
        (count.log_marginal(), count.score())
    }

    fn vague(&self, eta: f64) -> f64 {
        F::new(self.x, self.size, F::vague(eta, self.size)).log_marginal()
    }
}

fn reach(expected: f64) -> f64 {
    REACH_FACTOR * expected + LEAST_REACH
}

/// digamma(a + x) - digamma(a), without the cancellation at a large a.
fn digamma_rise(a: f64, x: f64) -> f64 {
    if a < SERIES_FROM {
        return xsf::digamma(a + x) - xsf::digamma(a);
    }
    let deficit = |z: f64| {
        let square = 1.0 / (z * z);
        0.5 / z + square * (1.0 / 12.0 - square * (1.0 / 120.0 - square / 252.0))
    };
    (x / a).ln_1p() + (deficit(a) - deficit(a + x))
}

impl Population for Binomial {
    const HALF_EVENT_SIZE: f64 = 1.0;

    fn prior(eta: f64, shape: f64) -> [f64; 2] {
        let odds = eta.exp();
        [shape * (1.0 + odds), shape * (1.0 + 1.0 / odds)]
    }

    /// Jeffreys's prior, unless successes or failures are so rare that it has almost no mass there.
    fn vague(eta: f64, n: f64) -> [f64; 2] {
        [-eta, eta].map(|log_odds| 0.5 + n / reach(n * xsf::expit(log_odds)))
    }

    fn moments(eta: f64, n: f64) -> (f64, f64) {
        let mean = n * xsf::expit(eta);
        (mean, mean * xsf::expit(-eta))
    }

    fn score(&self) -> [f64; 2] {
        let Self { x, n, a, b } = *self;
        let both = digamma_rise(a + b, n);
        let (by_a, by_b) = (a * (digamma_rise(a, x) - both), b * (digamma_rise(b, n - x) - both));
        [(a * by_a - b * by_b) / (a + b), by_a + by_b]
    }
}

impl Population for Poisson {
    const HALF_EVENT_SIZE: f64 = 0.0;

    fn prior(eta: f64, shape: f64) -> [f64; 2] {
        [shape, shape * (-eta).exp()]
    }

    fn vague(eta: f64, exposure: f64) -> [f64; 2] {
        [0.5, exposure / reach(exposure * eta.exp())]
    }

    fn moments(eta: f64, exposure: f64) -> (f64, f64) {
        let mean = exposure * eta.exp();
        (mean, mean)
    }

    fn score(&self) -> [f64; 2] {
        let Self { x, exposure, shape, rate } = *self;
        let by_eta = (x * rate - shape * exposure) / (rate + exposure);
        [by_eta, shape * (digamma_rise(shape, x) - (exposure / rate).ln_1p()) - by_eta]
    }
}
