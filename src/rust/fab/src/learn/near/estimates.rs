//! Normal estimates as neighbours.
//!
//! With correlated estimates b and the covariance V, row j sees u = b - V[, j] b[j] / V[j, j], which
//! is independent of b[j]. So each row has a fit of its own.

use super::Prediction;
use super::others::{Forecast, Others, Reading, Score};
use crate::learn::estimates::{Estimates, median};

/// A row is scored by Student's t with this many df, so that an outlier does not widen every prior.
const DF: f64 = 8.0;

/// The square of that t's scale, over the variance of the normal data that it fits best.
const SQUARED_SCALE: f64 = 0.82;

/// The unit is the deviation that one row in this many exceeds. A fit that starts so wide is drawn
/// in by the rows that agree, and a few wild ones do not move its start.
const BEYOND_UNIT: usize = 20;

/// A reading with less than this share of the rows' common level tells nothing of it.
const LEAST_LEVEL: f64 = 1e-6;

pub(super) struct Scaled<'a> {
    data: Estimates<'a>,
    /// With correlated errors, the anchor.
    fold: usize,
    centre: f64,
    unit: f64,
    /// What the errors' variances are divided by.
    noise_unit: f64,
}

impl<'a> Scaled<'a> {
    /// In the units of the data.
    pub fn raw(data: Estimates<'a>, fold: usize) -> Self {
        Self { data, fold, centre: 0.0, unit: 1.0, noise_unit: 1.0 }
    }

    pub fn new(data: Estimates<'a>, fold: usize, targets: &[usize]) -> Option<Self> {
        let (mut own, known_noise) = (Self::raw(data, fold), data.known_noise);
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
        let deviation = |row: usize| self.data.estimate[row] - self.centre;
        let taken = self.anchor().map_or(0.0, |anchor| self.share(row) * deviation(anchor));
        (deviation(row) - taken) / self.unit
    }

    fn covariances(&self, row: usize) -> Option<&[f64]> {
        self.data.spectrum.map(|all| &all.covariance[row * self.data.estimate.len()..])
    }

    fn variance(&self, row: usize) -> f64 {
        self.covariance(row, row).max(0.0)
    }
}

impl Others for Scaled<'_> {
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

    fn restore(&self, [mean, sd]: Prediction) -> Prediction {
        [self.centre + self.unit * mean, self.unit * sd]
    }

    fn fits_noise(&self) -> bool {
        !self.data.known_noise
    }

    fn anchor(&self) -> Option<usize> {
        self.data.spectrum.map(|_| self.fold)
    }

    /// The anchor itself is only ever predicted, and then all of it is.
    fn share(&self, row: usize) -> f64 {
        let with_anchor = self.covariances(self.fold).filter(|_| row != self.fold);
        with_anchor.map_or(0.0, |with| with[row] / with[self.fold])
    }

    fn covariance(&self, a: usize, b: usize) -> f64 {
        let covariance = match self.covariances(a).zip(self.covariances(self.fold)) {
            None if a == b => self.data.variance[a],
            Some((own, anchor)) if a != self.fold && b != self.fold => {
                own[b] - self.share(a) * anchor[b]
            }
            _ => 0.0,
        };
        covariance / self.noise_unit
    }
}
