//! Priors for counts, learnt from the other rows.
//!
//! A row's prior is a conjugate one that fits the rows outside its fold, blended with a vague one
//! that takes over when its count is far from theirs. It depends on the row's own size and
//! covariates, and never on its count, so coverage stays exact.

mod fit;
mod population;

pub use population::Population;

use crate::adapt::Folds;
use crate::columns::each_row;
use crate::memory::filled;
use crate::{Job, Result};
use fit::Fit;

/// The weight of the vague component. It costs a typical row under 1% of its width.
pub const VAGUE_WEIGHT: f64 = 0.05;

/// A fit uses about this many rows, and this many more for each covariate. The doubt that is
/// left is then slight beside the noise of one row.
const MOST_ROWS: usize = 5000;
const ROWS_PER_COVARIATE: usize = 200;

/// Counts to learn from.
pub struct Counts<'a> {
    pub x: &'a [f64],
    /// Positive: trials, or exposures in a unit that is within 10^70 of each.
    pub size: &'a [f64],
    /// The rows of the design, one after another: 1, and covariates with mean 0 and variance 1.
    pub design: &'a [f64],
}

impl Counts<'_> {
    fn coefficients(&self) -> usize {
        self.design.len() / self.x.len()
    }

    fn covariates(&self, row: usize) -> &[f64] {
        &self.design[row * self.coefficients()..][..self.coefficients()]
    }
}

/// For each row, the two parameters of its fitted component and the two of its vague one.
pub fn learn<F: Population>(counts: &Counts, job: &Job) -> Result<Vec<[[f64; 2]; 2]>> {
    let folds = Folds::new(counts.x.len());
    let most = MOST_ROWS + ROWS_PER_COVARIATE * (counts.coefficients() - 1);
    let mut fits: Vec<Option<Fit>> = (0..folds.count()).map(|_| None).collect();
    each_row(&mut fits, job, |fold| {
        let others = folds.others(fold);
        let kept = others.len().min(most);
        let rows: Vec<usize> = (0..kept).map(|i| others[i * others.len() / kept]).collect();
        fit::fit::<F>(counts, &rows, job).map(Some)
    })?;
    let fits: Vec<Fit> = fits.into_iter().flatten().collect();

    let mut priors = filled([[0.0; 2]; 2], counts.x.len())?;
    for (row, prior) in priors.iter_mut().enumerate() {
        let (eta, shape) = fits[folds.of(row)].predict(counts.covariates(row));
        *prior = [F::prior(eta, shape), F::vague(eta, counts.size[row])];
        job.advance(0)?;
    }
    Ok(priors)
}
