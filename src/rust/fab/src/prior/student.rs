//! Student's t prior: tau^2 is inverse gamma with shape and scale df / 2.

use super::scale_mixture::{self, Mixing};
use super::{Marginal, Prior, Shrinkage};
use crate::numeric::special::LogGamma;

pub struct StudentT {
    precision: LogGamma,
}

impl StudentT {
    pub fn new(df: f64) -> Self {
        Self { precision: LogGamma::new(0.5 * df) }
    }
}

impl Mixing for StudentT {
    fn log_density(&self, x: f64) -> f64 {
        self.precision.log_density(-x)
    }

    fn mode(&self) -> f64 {
        0.0
    }

    fn sharpness(&self, _square: f64, _dimension: f64) -> f64 {
        self.precision.shape
    }

    fn left_tail(&self, _flat_below: f64) -> (f64, f64) {
        // Here the density is below exp(-400) of its peak.
        (self.precision.shape.ln().min(0.0) - 6.1, f64::INFINITY)
    }
}

impl Prior for StudentT {
    fn marginal(&self, y: f64, scale: f64) -> Marginal {
        scale_mixture::marginal(self, y, scale)
    }

    fn shrinkage(&self, square: f64, dimension: f64, scale: f64) -> Option<Shrinkage> {
        Some(scale_mixture::shrinkage(self, square, dimension, scale))
    }

    fn is_costly(&self) -> bool {
        true
    }
}
