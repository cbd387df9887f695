//! What is known of the rows before their data are seen.

use std::ops::Range;

/// Beyond the coefficients of its location, a fit needs two rows for its scale, and the row that
/// it is for.
const SPARE_ROWS: usize = 3;

/// The covariates and the positions of some sites, one site after another.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// The first so many sites have data. Any others are new, and are only predicted.
    pub rows: usize,
    /// The number of covariates.
    pub width: usize,
    /// 1, and covariates that over the rows are uncorrelated, with mean 0 and variance 1. Rotating
    /// those changes no prior.
    pub design: &'a [f64],
    /// One to three finite coordinates, or none.
    pub positions: &'a [f64],
}

impl Layout<'_> {
    /// The fewest rows that can be learnt from.
    pub fn needed(&self) -> usize {
        self.width + SPARE_ROWS
    }

    /// The sites that get a prior: the new ones, or if there are none the rows.
    pub fn wanted(&self) -> Range<usize> {
        if self.sites() > self.rows { self.rows..self.sites() } else { 0..self.rows }
    }

    pub(super) fn sites(&self) -> usize {
        self.design.len() / self.width
    }

    pub(super) fn covariates(&self, site: usize) -> &[f64] {
        &self.design[site * self.width..][..self.width]
    }
}
