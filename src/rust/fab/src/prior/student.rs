//! Student's t prior: tau^2 is inverse gamma with shape and scale df / 2.

use super::scale_mixture::{self, Mixing};
use super::{Marginal, Prior};
use crate::numeric::special::LOG_ROOT_2PI;

pub struct StudentT {
    shape: f64,
    log_constant: f64,
}

impl StudentT {
    pub fn new(df: f64) -> Self {
        /// Beyond this shape three terms of Stirling's series beat the difference of logs.
        const STIRLING_FROM: f64 = 100.0;

        let shape = 0.5 * df;
        let log_constant = if shape < STIRLING_FROM {
            shape * (shape.ln() - 1.0) - xsf::gammaln(shape)
        } else {
            let square = shape.powi(-2);
            let remainder = (1.0 - square * (1.0 / 30.0 - square / 105.0)) / (12.0 * shape);
            0.5 * shape.ln() - LOG_ROOT_2PI - remainder
        };
        Self { shape, log_constant }
    }
}

impl Mixing for StudentT {
    fn log_density(&self, x: f64) -> f64 {
        self.log_constant - self.shape * (x + (-x).exp_m1())
    }

    fn mode(&self) -> f64 {
        0.0
    }

    fn sharpness(&self) -> f64 {
        self.shape
    }

    fn left_tail(&self, _flat_below: f64) -> (f64, f64) {
        // Here the density is below exp(-400) of its peak.
        (self.shape.ln().min(0.0) - 6.1, f64::INFINITY)
    }
}

impl Prior for StudentT {
    fn marginal(&self, y: f64, scale: f64) -> Marginal {
        scale_mixture::marginal(self, y, scale)
    }

    fn is_costly(&self) -> bool {
        true
    }
}
