//! Normal estimates as neighbours.
//!
//! With correlated estimates b and the covariance V, row j sees u = b - V[, j] b[j] / V[j, j], which
//! is independent of b[j]. So each row has a fit of its own.

use super::others::{Forecast, Others, Reading, Score};
use super::{Layout, Prediction, predict};
use crate::adapt::{Folds, median};
use crate::{Job, Result};

/// A row is scored by Student's t with this many df, so that an outlier does not widen every prior.
const DF: f64 = 8.0;

/// The square of that t's scale, over the variance of the normal data that it fits best.
const SQUARED_SCALE: f64 = 0.82;

/// The unit is the deviation that one row in this many exceeds. A fit that starts so wide is drawn
/// in by the rows that agree, and a few wild ones do not move its start.
const BEYOND_UNIT: usize = 20;

/// A reading with less than this share of the rows' common level tells nothing of it.
const LEAST_LEVEL: f64 = 1e-6;

/// Without `known_noise`, the variances are known only up to a common factor.
pub fn from_independent(
    estimate: &[f64],
    variance: &[f64],
    known_noise: bool,
    layout: &Layout,
    job: &Job,
) -> Result<Vec<Option<Prediction>>> {
    let rows = estimate.len();
    let errors = Errors::Independent(variance);
    let others = |_, targets: &[usize]| Estimates::new(estimate, errors, known_noise, targets);
    predict(layout, rows, &Folds::few(rows, layout.design.len() / rows)?, others, job)
}

/// `covariance` is a square matrix, which may be singular.
pub fn from_correlated(
    estimate: &[f64],
    covariance: &[f64],
    known_noise: bool,
    layout: &Layout,
    job: &Job,
) -> Result<Vec<Option<Prediction>>> {
    let rows = estimate.len();
    let others = |anchor, targets: &[usize]| {
        Estimates::new(estimate, Errors::Correlated { covariance, anchor }, known_noise, targets)
    };
    predict(layout, rows, &Folds::each(rows)?, others, job)
}

#[derive(Clone, Copy)]
pub(super) enum Errors<'a> {
    Independent(&'a [f64]),
    Correlated { covariance: &'a [f64], anchor: usize },
}

pub(super) struct Estimates<'a> {
    estimate: &'a [f64],
    errors: Errors<'a>,
    known_noise: bool,
    centre: f64,
    unit: f64,
    /// What the errors' variances are divided by.
    noise_unit: f64,
}

impl<'a> Estimates<'a> {
    /// In the units of the data.
    pub fn raw(estimate: &'a [f64], errors: Errors<'a>, known_noise: bool) -> Self {
        Self { estimate, errors, known_noise, centre: 0.0, unit: 1.0, noise_unit: 1.0 }
    }

    fn new(
        estimate: &'a [f64],
        errors: Errors<'a>,
        known_noise: bool,
        targets: &[usize],
    ) -> Option<Self> {
        let mut own = Self::raw(estimate, errors, known_noise);
        let level = |&row: &usize| {
            let held = 1.0 - own.share(row);
            (held.abs() > LEAST_LEVEL).then(|| own.value(row) / held)
        };
        let levels: Vec<f64> = targets.iter().filter_map(level).collect();
        own.centre = (!levels.is_empty()).then(|| median(levels))?;

        let mut deviations: Vec<f64> = targets.iter().map(|&row| own.value(row).abs()).collect();
        deviations.sort_unstable_by(|a, b| b.total_cmp(a));
        let spread = *deviations.get(targets.len().div_ceil(BEYOND_UNIT))?;
        let typical = median(targets.iter().map(|&row| own.covariance(row, row)).collect());
        own.unit = if known_noise { spread.max(typical.sqrt()) } else { spread };
        own.noise_unit = if known_noise { own.unit * own.unit } else { typical };
        (own.unit > 0.0 && own.noise_unit > 0.0).then_some(own)
    }

    fn value(&self, row: usize) -> f64 {
        let deviation = |row: usize| self.estimate[row] - self.centre;
        let taken = self.anchor().map_or(0.0, |anchor| self.share(row) * deviation(anchor));
        (deviation(row) - taken) / self.unit
    }

    fn variance(&self, row: usize) -> f64 {
        self.covariance(row, row).max(0.0)
    }
}

impl Others for Estimates<'_> {
    fn reading(&self, row: usize, _: Forecast) -> Reading {
        Reading { value: self.value(row), variance: self.variance(row) }
    }

    fn score(&self, row: usize, forecast: Forecast, noise: f64) -> Score {
        let (noise, residual) = (noise * self.variance(row), self.value(row) - forecast.mean);
        let total = forecast.variance + noise;
        let misfit = residual * residual / (SQUARED_SCALE * total);
        let trust = (DF + 1.0) / (DF + misfit);
        Score {
            value: -0.5 * (total.ln() + (DF + 1.0) * (misfit / DF).ln_1p()),
            by_mean: trust * residual / (SQUARED_SCALE * total),
            by_variance: 0.5 * (trust * misfit - 1.0) / total,
            noise,
            trust,
        }
    }

    fn restore(&self, Prediction { mean, sd }: Prediction) -> Prediction {
        Prediction { mean: self.centre + self.unit * mean, sd: self.unit * sd }
    }

    fn fits_noise(&self) -> bool {
        !self.known_noise
    }

    fn anchor(&self) -> Option<usize> {
        match self.errors {
            Errors::Independent(_) => None,
            Errors::Correlated { anchor, .. } => Some(anchor),
        }
    }

    /// The anchor itself is only ever predicted, and then all of it is.
    fn share(&self, row: usize) -> f64 {
        match self.errors {
            Errors::Correlated { covariance, anchor } if row != anchor => {
                let with_anchor = &covariance[anchor * self.estimate.len()..];
                with_anchor[row] / with_anchor[anchor]
            }
            _ => 0.0,
        }
    }

    fn covariance(&self, a: usize, b: usize) -> f64 {
        let covariance = match self.errors {
            Errors::Independent(variance) if a == b => variance[a],
            Errors::Correlated { covariance, anchor } if a != anchor && b != anchor => {
                let rows = self.estimate.len();
                covariance[a * rows + b] - self.share(a) * covariance[anchor * rows + b]
            }
            _ => 0.0,
        };
        covariance / self.noise_unit
    }
}
