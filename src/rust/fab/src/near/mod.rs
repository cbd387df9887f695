//! Priors learnt from the rows that lie nearby.
//!
//! The rows' parameters are taken to be a regression on their covariates, plus a Matern 3/2 process
//! over their positions, plus an independent nugget. A row's parameter is predicted from its nearest
//! neighbours, under a model that was fitted without its fold. Neither step reads its own data, so
//! coverage stays exact.
//!
//! Where the positions predict no better than the covariates alone, a row gets no prediction, and
//! the caller keeps the prior that ignores them.

mod counts;
mod estimates;
mod fit;
mod objective;
mod others;
mod patch;
mod places;

pub use counts::from_counts;
pub use estimates::{from_correlated, from_independent};

use crate::adapt::Folds;
use crate::columns::each_row;
use crate::memory::{collected, filled};
use crate::{Job, Result};
use fit::Fit;
use others::Others;
use patch::{Design, Patch};
use places::Places;

/// A row is predicted from this many neighbours. More make no interval narrower.
const NEIGHBOURS: usize = 20;

/// A fit is judged on at most this many rows, and this many more for each covariate.
const MOST_TARGETS: usize = 1000;
const TARGETS_PER_COVARIATE: usize = 20;

/// Where the folds are many, they share this many targets, but each keeps the least.
const ALL_TARGETS: usize = 30_000;
const LEAST_TARGETS: usize = 100;

/// What is known of the rows before their data are seen. Both parts hold one row after another.
pub struct Layout<'a> {
    /// One to three finite coordinates.
    pub positions: &'a [f64],
    /// 1, and uncorrelated covariates with mean 0 and variance 1.
    pub design: &'a [f64],
}

/// Where a row's parameter is expected to lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prediction {
    pub mean: f64,
    pub sd: f64,
}

/// `others(fold, targets)` gives the rows as that fold may see them, in units that the `targets`
/// set, or `None` if they set none.
fn predict<O: Others>(
    layout: &Layout,
    rows: usize,
    folds: &Folds,
    others: impl Fn(usize, &[usize]) -> Option<O> + Sync,
    job: &Job,
) -> Result<Vec<Option<Prediction>>> {
    let places = Places::new(layout.positions, rows)?;
    let design = Design::new(layout.design, rows);
    let most = (ALL_TARGETS / folds.count()).clamp(LEAST_TARGETS, MOST_TARGETS)
        + TARGETS_PER_COVARIATE * (design.width() - 1);

    let mut fits: Vec<Option<(O, Fit)>> = collected((0..folds.count()).map(|_| None))?;
    each_row(&mut fits, job, |fold| {
        let targets = folds.some_others(fold, most)?;
        let Some(others) = others(fold, &targets) else { return Ok(None) };
        let patch = |&target: &usize| {
            let allowed = |row: usize| row != target && folds.of(row) != fold;
            Patch::new(&places.nearest(target, fit::NEIGHBOURS, allowed), target, &places, &others)
        };
        let fit = fit::fit(collected(targets.iter().map(patch))?, design, &others, job)?;
        Ok(fit.map(|fit| (others, fit)))
    })?;

    let mut predictions = filled(None, rows)?;
    each_row(&mut predictions, job, |row| {
        Ok(fits[folds.of(row)].as_ref().and_then(|(others, fit)| {
            let neighbours = places.nearest(row, NEIGHBOURS, |other| other != row);
            let patch = Patch::new(&neighbours, row, &places, others);
            let Prediction { mean, sd } = others.restore(fit.predict(patch, design, others));
            (mean.is_finite() && sd.is_normal()).then_some(Prediction { mean, sd })
        }))
    })?;
    Ok(predictions)
}

#[cfg(test)]
mod tests;
