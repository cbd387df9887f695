//! Estimates to learn from, and a prior that is fitted to them.

use crate::Result;
use crate::learn::{Form, Layout};
use crate::linear::add_scaled;
use crate::memory::{collected, copied};

#[derive(Clone, Copy)]
pub struct Estimates<'a> {
    pub estimate: &'a [f64],
    /// Positive and finite.
    pub variance: &'a [f64],
    /// Without it, the variances are known only up to a common factor.
    pub known_noise: bool,
    /// That of correlated estimates, whose variances are its diagonal.
    pub spectrum: Option<Spectrum<'a>>,
}

/// A p by p covariance matrix and as many eigenvalues and eigenvectors as its rank, all stored
/// by columns.
#[derive(Clone, Copy)]
pub struct Spectrum<'a> {
    pub covariance: &'a [f64],
    pub values: &'a [f64],
    pub vectors: &'a [f64],
}

/// One prior, whose location is linear in the covariates.
pub(super) struct Model {
    pub coefficients: Vec<f64>,
    pub scale: f64,
    pub form: Form,
}

/// Uncorrelated estimates, with the covariates of their prior's location.
pub(super) struct Sample {
    pub estimate: Vec<f64>,
    pub variance: Vec<f64>,
    /// One vector for each covariate. Over all rows they are orthogonal, with a mean square of 1.
    pub columns: Vec<Vec<f64>>,
}

impl Sample {
    pub fn new(data: Estimates, layout: Layout, rows: &[usize]) -> Result<Self> {
        let column = |j: usize| collected(rows.iter().map(|&i| layout.covariates(i)[j]));
        Ok(Self {
            estimate: collected(rows.iter().map(|&i| data.estimate[i]))?,
            variance: collected(rows.iter().map(|&i| data.variance[i]))?,
            columns: (0..layout.width).map(column).collect::<Result<_>>()?,
        })
    }

    pub fn len(&self) -> usize {
        self.estimate.len()
    }

    pub fn typical_se(&self) -> Result<f64> {
        Ok(median(copied(&self.variance)?).sqrt())
    }

    /// The same rows with other estimates.
    pub fn with_estimate(&self, estimate: Vec<f64>) -> Result<Self> {
        let columns = self.columns.iter().map(|column| copied(column)).collect::<Result<_>>()?;
        Ok(Self { estimate, variance: copied(&self.variance)?, columns })
    }

    /// A factor of 0, which identical estimates give, leaves the variances tiny but usable.
    pub fn scale_variances(&mut self, factor: f64) {
        self.variance.iter_mut().for_each(|variance| *variance = (*variance * factor).max(1e-200));
    }

    pub fn residuals(&self, coefficients: &[f64]) -> Result<Vec<f64>> {
        let mut residuals = copied(&self.estimate)?;
        self.subtract_fit(coefficients, &mut residuals);
        Ok(residuals)
    }

    pub fn subtract_fit(&self, coefficients: &[f64], values: &mut [f64]) {
        for (column, coefficient) in self.columns.iter().zip(coefficients) {
            add_scaled(values, -coefficient, column);
        }
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    let (lower, upper, _) = values.select_nth_unstable_by(middle, f64::total_cmp);
    let (below, upper) = (lower.iter().copied().reduce(f64::max), *upper);
    below.filter(|_| values.len() % 2 == 0).map_or(upper, |below| 0.5 * (below + upper))
}
