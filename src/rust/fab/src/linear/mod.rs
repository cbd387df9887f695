//! Least squares. It yields estimates and standard errors, and knows nothing of priors.

mod householder;
mod normal_equations;
mod product;
mod triangular;

use crate::{Job, Result};
use nalgebra::DMatrixView;

/// Below this n p^2 the QR decomposition takes no noticeable time, so it is always used.
const SMALL_WORK: f64 = 1e7;

#[derive(Debug)]
pub struct Fit {
    /// The columns that are not aliased, in order. Everything else refers to these.
    pub kept: Vec<usize>,
    pub coefficients: Vec<f64>,
    pub residuals: Vec<f64>,
    /// The standard errors for a residual sd of 1: the row norms of the root.
    pub unit_errors: Vec<f64>,
}

/// Whether a fit takes no noticeable time. It then needs no worker threads either.
pub fn is_small(n: usize, p: usize) -> bool {
    n as f64 * (p as f64).powi(2) <= SMALL_WORK
}

/// Regresses `y` on the columns of `x`, which must be finite and have at least one row.
///
/// `root` has room for min(n, p)^2 numbers. Its start receives the rank by rank upper triangle W, by
/// columns, for which W W' is the inverse of X'X.
pub fn least_squares(x: &[f64], y: &[f64], root: &mut [f64], job: &Job) -> Result<Fit> {
    let (n, p) = (y.len(), x.len() / y.len());
    let x = DMatrixView::from_slice(x, n, p);
    if n > p && !is_small(n, p) {
        if let Some(fit) = normal_equations::fit(x, y, root, job)? {
            return Ok(fit);
        }
    }
    householder::fit(x, y, root, job)
}

/// The Euclidean norm, also where squares would overflow or vanish.
pub fn norm(values: &[f64]) -> f64 {
    let squares = dot(values, values);
    if (1e-250..1e250).contains(&squares) {
        return squares.sqrt();
    }
    let largest = values.iter().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
    largest * values.iter().map(|value| (value / largest).powi(2)).sum::<f64>().sqrt()
}

/// Eight running sums, which vectorise and round better than one.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, b) = (a.chunks_exact(8), b[..a.len()].chunks_exact(8));
    let rest: f64 = a.remainder().iter().zip(b.remainder()).map(|(a, b)| a * b).sum();
    let sums = a.zip(b).fold([0.0; 8], |s, (a, b)| std::array::from_fn(|i| s[i] + a[i] * b[i]));
    sums.iter().sum::<f64>() + rest
}

/// `to += factor * from`, over the shorter of the two.
pub(crate) fn add_scaled(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
}

#[cfg(test)]
mod tests;
