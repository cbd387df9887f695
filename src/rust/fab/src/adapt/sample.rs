//! Estimates to learn from.

use crate::Result;
use crate::linear::add_scaled;
use crate::memory::{collected, copied};

/// Uncorrelated estimates, with the covariates of their prior's location.
#[derive(Clone, Debug)]
pub struct Sample {
    pub estimate: Vec<f64>,
    /// Positive and finite.
    pub variance: Vec<f64>,
    /// One vector for each covariate. Over all rows they are orthogonal, with a mean square of 1.
    pub columns: Vec<Vec<f64>>,
}

impl Sample {
    pub(super) fn len(&self) -> usize {
        self.estimate.len()
    }

    pub(super) fn typical_se(&self) -> Result<f64> {
        Ok(median(copied(&self.variance)?).sqrt())
    }

    pub(super) fn select(&self, rows: &[usize]) -> Result<Self> {
        let pick = |values: &Vec<f64>| collected(rows.iter().map(|&i| values[i]));
        Ok(Self {
            estimate: pick(&self.estimate)?,
            variance: pick(&self.variance)?,
            columns: self.columns.iter().map(pick).collect::<Result<_>>()?,
        })
    }

    /// The same rows with other estimates.
    pub(super) fn with_estimate(&self, estimate: Vec<f64>) -> Result<Self> {
        let columns = self.columns.iter().map(|column| copied(column)).collect::<Result<_>>()?;
        Ok(Self { estimate, variance: copied(&self.variance)?, columns })
    }

    /// A factor of 0, which identical estimates give, leaves the variances tiny but usable.
    pub(super) fn scale_variances(&mut self, factor: f64) {
        self.variance.iter_mut().for_each(|variance| *variance = (*variance * factor).max(1e-200));
    }

    pub(super) fn location(&self, row: usize, coefficients: &[f64]) -> f64 {
        self.columns.iter().zip(coefficients).map(|(column, c)| column[row] * c).sum()
    }

    pub(super) fn residuals(&self, coefficients: &[f64]) -> Result<Vec<f64>> {
        let mut residuals = copied(&self.estimate)?;
        self.subtract_fit(coefficients, &mut residuals);
        Ok(residuals)
    }

    pub(super) fn subtract_fit(&self, coefficients: &[f64], values: &mut [f64]) {
        for (column, coefficient) in self.columns.iter().zip(coefficients) {
            add_scaled(values, -coefficient, column);
        }
    }
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    let (lower, upper, _) = values.select_nth_unstable_by(middle, f64::total_cmp);
    let (below, upper) = (lower.iter().copied().reduce(f64::max), *upper);
    below.filter(|_| values.len() % 2 == 0).map_or(upper, |below| 0.5 * (below + upper))
}
