//! Priors for counts, learnt from the other rows.
//!
//! A row's prior is one that fits the rows outside its fold, blended with a vague one
//! that takes over when its count is far from theirs. It depends on the row's own size and
//! covariates, and never on its count, so coverage stays exact.

mod counts;
mod fit;
mod observation;
mod population;
mod ratio;

pub use counts::Counts;
pub(crate) use fit::{ETA_RANGE, centre};
pub use observation::Observation;
pub use population::{Count, Population, VAGUE_WEIGHT};
pub use ratio::Ratio;

use crate::adapt::Folds;
use crate::columns::each_row;
use crate::memory::filled;
use crate::{Job, Result};
use fit::Fit;

/// A fit uses about this many rows, and this many more for each covariate. The doubt that is
/// left is then slight beside the noise of one row.
const MOST_ROWS: usize = 5000;
const ROWS_PER_COVARIATE: usize = 200;

/// For each row, eta and the shape of its fitted component.
pub fn learn<O: Observation>(counts: &Counts<O>, job: &Job) -> Result<Vec<[f64; 2]>> {
    let folds = Folds::new(counts.rows.len(), counts.coefficients())?;
    let most = MOST_ROWS + ROWS_PER_COVARIATE * (counts.coefficients() - 1);
    let mut fits: Vec<Option<Fit>> = (0..folds.count()).map(|_| None).collect();
    each_row(&mut fits, job, |fold| {
        fit::fit(counts, &folds.some_others(fold, most)?, job).map(Some)
    })?;
    let fits: Vec<Fit> = fits.into_iter().flatten().collect();

    let mut priors = filled([0.0; 2], counts.rows.len())?;
    for (row, prior) in priors.iter_mut().enumerate() {
        *prior = fits[folds.of(row)].predict(counts.covariates(row)).into();
        job.advance(0)?;
    }
    Ok(priors)
}
