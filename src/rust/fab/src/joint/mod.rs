//! Regions for several normal estimates together.
//!
//! The estimates y are whitened and the prior is centred at 0. It is N(0, tau^2 I), mixed over one
//! tau, so its marginal depends on |y| alone, and the region is a body of revolution about the axis
//! through 0 and y. With an estimated variance each null is tested with the standard error that is
//! estimated under it, as for one estimate.

mod acceptance;
mod body;
mod boundary;
mod pivot;
mod table;

pub use body::Body;
pub use boundary::{Region, region};
pub use table::Table;

use crate::linear::dot;
use pivot::Pivot;

/// The estimate, and the edge of the classical region, may be this many standard errors out.
/// Products of three such lengths are finite.
const FARTHEST: f64 = 1e100;

/// A null further out than this is taken at this distance, so that its square is finite.
const FARTHEST_NULL: f64 = 1e140;

/// The prior in some number of dimensions, and the degrees of freedom of the variance.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub table: &'a Table,
    pub df: f64,
}

impl Problem<'_> {
    fn pivot(&self) -> Pivot {
        Pivot::new(self.table.dimension, self.df)
    }

    /// The p-value of `null`. Both vectors are whitened.
    pub fn p_value(&self, estimate: &[f64], null: &[f64]) -> f64 {
        let largest = null.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
        if !null.iter().all(|x| x.is_finite()) {
            return 0.0;
        } else if largest == 0.0 {
            return self.test(0.0, 0.0, estimate.iter().map(|y| y * y).sum());
        }
        let norm = null.iter().map(|x| (x / largest).powi(2)).sum::<f64>().sqrt();
        let pairs = || estimate.iter().zip(null).map(|(y, x)| (y, x / largest / norm));
        let along: f64 = pairs().map(|(y, direction)| y * direction).sum();
        let across = pairs().map(|(y, direction)| (y - along * direction).powi(2)).sum();
        let length = (largest * norm).min(FARTHEST_NULL);
        self.test(length, along - length, across)
    }

    /// The p-value of a null of this `length`. The estimate less the null has the part `along` in the
    /// null's direction, and the squared length `across` at right angles to it.
    fn test(&self, length: f64, along: f64, across: f64) -> f64 {
        let (pivot, square) = (self.pivot(), along * along + across);
        if length == 0.0 || self.table.is_flat() {
            return pivot.log_tail(square).exp();
        }
        let stretch = if square > 0.0 { pivot.chi_square(square) / square } else { 1.0 };
        let length = length / pivot.null_se(square);
        acceptance::p_value(self.table, length, along * stretch.sqrt(), across * stretch)
    }
}

/// Solves R' x = b in place, for an upper triangular R that is stored by columns. For one vector the
/// BLAS routine behind R's `backsolve()` takes several times as long as the p-value.
pub fn whiten(root: &[f64], values: &mut [f64]) {
    for (j, column) in root.chunks_exact(values.len()).take(values.len()).enumerate() {
        values[j] = (values[j] - dot(&column[..j], &values[..j])) / column[j];
    }
}

#[cfg(test)]
mod tests;
