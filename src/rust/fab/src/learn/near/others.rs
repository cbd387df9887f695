//! What a fit needs to know of the rows' data.

use super::Prediction;

/// A row's data as an estimate with a normal error.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    pub value: f64,
    pub variance: f64,
}

/// What the model expects of a row.
#[derive(Clone, Copy)]
pub(super) struct Forecast {
    pub mean: f64,
    /// It leaves out the variance of the row's own error.
    pub variance: f64,
}

/// The log density of a row's data under a forecast, and its derivatives.
pub(super) struct Score {
    pub value: f64,
    pub by_mean: f64,
    pub by_variance: f64,
    /// The variance of the row's own error.
    pub noise: f64,
    /// Near 1, or near 0 for an outlier.
    pub trust: f64,
}

/// The rows as one fold may see them, in units in which their parameters are of the order of 1.
///
/// With correlated errors, the fold is one row, the anchor. A reading is then of a row's parameter
/// less a share of the anchor's, and its error is independent of the anchor's.
pub(super) trait Others: Send + Sync {
    /// `expected` says where a likelihood that is not normal should be approximated.
    fn reading(&self, row: usize, expected: Forecast) -> Reading;

    /// `noise` multiplies the variances of all errors.
    fn score(&self, row: usize, forecast: Forecast, noise: f64) -> Score;

    /// From these units to those of the data.
    fn restore(&self, prediction: Prediction) -> Prediction;

    /// Whether the errors' variances are known only up to a factor.
    fn fits_noise(&self) -> bool {
        false
    }

    fn anchor(&self) -> Option<usize> {
        None
    }

    fn share(&self, _row: usize) -> f64 {
        0.0
    }

    /// Between the errors of the readings of two different rows.
    fn covariance(&self, _a: usize, _b: usize) -> f64 {
        0.0
    }
}
