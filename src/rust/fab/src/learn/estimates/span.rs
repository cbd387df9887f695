//! What some rows can tell of the coefficients of their covariates.
//!
//! Rows determine x'c only where x lies in the span of their own covariates. Without the only row
//! of a factor's level, say, any location for that level fits the others equally well, and the one
//! that a solver lands on depends on how the factor was coded.

use crate::Result;
use crate::linear::{add_scaled, dot};
use crate::memory::filled;
use nalgebra::DMatrix;

/// The covariates have a mean square of 1 in every direction. A direction in which the rows keep
/// less than this share of their squares is left to rounding error.
const UNSEEN_BELOW: f64 = 1e-10;

/// A row lies outside the span if more than this share of its squared length does. That is far
/// above what is unseen of a row inside, and far below the share of a row outside.
const OUTSIDE_FROM: f64 = 1e-6;

/// Orthonormal directions among the coefficients: those that the rows determine, and the others.
pub(super) struct Span {
    seen: Vec<Vec<f64>>,
    unseen: Vec<Vec<f64>>,
}

impl Span {
    /// `columns` has one vector for each covariate.
    pub fn of(columns: &[Vec<f64>]) -> Self {
        let size = columns.len();
        let lower = |i: usize, j: usize| if i >= j { dot(&columns[i], &columns[j]) } else { 0.0 };
        let eigen = DMatrix::from_fn(size, size, lower).symmetric_eigen();
        let floor = UNSEEN_BELOW * columns[0].len() as f64;
        let mut span = Self { seen: vec![], unseen: vec![] };
        for (&value, vector) in eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter()) {
            let side = if value > floor { &mut span.seen } else { &mut span.unseen };
            side.push(vector.iter().copied().collect());
        }
        span
    }

    /// Whether the rows determine the location at the covariates `x`.
    pub fn holds(&self, x: &[f64]) -> bool {
        let outside: f64 = self.unseen.iter().map(|unseen| dot(unseen, x).powi(2)).sum();
        outside <= OUTSIDE_FROM * dot(x, x)
    }

    /// Covariates with the same span, of which none is a combination of the others.
    pub fn reduce(&self, columns: Vec<Vec<f64>>) -> Result<Vec<Vec<f64>>> {
        if self.unseen.is_empty() {
            return Ok(columns);
        }
        let zeros = || filled(0.0, columns[0].len());
        self.seen.iter().map(|direction| Ok(combine(&columns, direction, zeros()?))).collect()
    }

    /// The coefficients of the reduced covariates that give the same fit.
    pub fn project(&self, coefficients: Vec<f64>) -> Vec<f64> {
        if self.unseen.is_empty() {
            return coefficients;
        }
        self.seen.iter().map(|direction| dot(direction, &coefficients)).collect()
    }

    /// From the coefficients of the reduced covariates to the shortest that give the same fit.
    pub fn restore(&self, coefficients: Vec<f64>) -> Vec<f64> {
        match self.unseen.first() {
            Some(unseen) => combine(&self.seen, &coefficients, vec![0.0; unseen.len()]),
            None => coefficients,
        }
    }
}

fn combine(vectors: &[Vec<f64>], factors: &[f64], mut sum: Vec<f64>) -> Vec<f64> {
    vectors.iter().zip(factors).for_each(|(vector, &factor)| add_scaled(&mut sum, factor, vector));
    sum
}
