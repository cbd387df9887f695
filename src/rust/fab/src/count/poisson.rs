//! `x` events in an `exposure`, with a Gamma(shape, rate) prior on their rate per unit of it.
//! eta is the log of that rate.

use super::family::{Family, deviance};
use crate::numeric::special::log_gamma_slope;

#[derive(Clone, Copy, Debug)]
pub struct Poisson {
    pub x: f64,
    pub exposure: f64,
    pub shape: f64,
    pub rate: f64,
}

/// Outcomes beyond this are out of the range of the gamma function's logarithm.
const LARGEST: f64 = 1e300;

impl Poisson {
    fn mean(&self, eta: f64) -> f64 {
        (eta + self.exposure.ln()).exp().min(LARGEST)
    }

    fn log_posterior_rate(&self) -> f64 {
        (self.exposure + self.rate).ln()
    }
}

impl Family for Poisson {
    fn observed(&self) -> f64 {
        self.x
    }

    fn top(&self) -> f64 {
        f64::INFINITY
    }

    /// The mean at the tie of k is at most shape + (x + k) / 2. From the first k tried here that is
    /// below 2 k / 3, where Chernoff's bound puts less than exp(-k / 14) < alpha / 2 above k.
    fn horizon(&self, alpha: f64) -> f64 {
        let mut k = (6.0 * self.shape + 3.0 * self.x + 14.0 * (2.0 / alpha).ln() + 6.0).ceil();
        while k < LARGEST && self.at_most(self.x, self.tie(self.x, k)) > 0.5 * alpha {
            k *= 4.0;
        }
        k.min(LARGEST)
    }

    fn is_empty(&self) -> bool {
        self.exposure == 0.0
    }

    fn focal(&self) -> f64 {
        xsf::digamma(self.shape + self.x) - self.log_posterior_rate()
    }

    fn tie(&self, low: f64, high: f64) -> f64 {
        log_gamma_slope(self.shape + low, high - low) - self.log_posterior_rate()
    }

    /// The block's derivative is P(X = low) - P(X = high).
    fn mode_of_block(&self, low: f64, high: f64) -> f64 {
        Self { shape: 1.0, rate: 0.0, ..*self }.tie(low, high)
    }

    fn at_most(&self, k: f64, eta: f64) -> f64 {
        xsf::gammaincc(k + 1.0, self.mean(eta))
    }

    fn above(&self, k: f64, eta: f64) -> f64 {
        xsf::gammainc(k + 1.0, self.mean(eta))
    }

    fn root_deviance(&self, k: f64, eta: f64) -> f64 {
        let mean = self.mean(eta);
        deviance(k, mean).sqrt().copysign(k - mean)
    }

    fn parameter(&self, eta: f64) -> f64 {
        eta.exp()
    }

    fn natural(&self, rate: f64) -> f64 {
        rate.ln()
    }
}
