//! Priors learnt from the rows that lie nearby.
//!
//! The rows' parameters are taken to be a regression on their covariates, plus a Matern 3/2 process
//! over their positions, plus an independent nugget. A row's parameter is predicted from its nearest
//! neighbours, under a model that was fitted without its fold. Neither step reads its own data, so
//! coverage stays exact.
//!
//! Where the positions predict no better than the covariates alone, a row gets no prediction.

mod counts;
mod estimates;
mod fit;
mod objective;
mod others;
mod patch;
mod places;

use super::counts::{Observation, centre};
use super::estimates::Estimates;
use super::{Folds, Form, Learning, Prediction};
use crate::Result;
use crate::memory::collected;
use counts::Counts;
use estimates::Scaled;
use others::Others;
use patch::Patch;
use places::Places;

/// A row is predicted from this many neighbours. More make no interval narrower.
const NEIGHBOURS: usize = 20;

/// A fit is judged on at most this many rows, and this many more for each covariate.
const MOST_TARGETS: usize = 1000;
const TARGETS_PER_COVARIATE: usize = 20;

/// Where the folds are many, they share this many targets, but each keeps the least.
const ALL_TARGETS: usize = 30_000;
const LEAST_TARGETS: usize = 100;

pub(super) fn estimates(work: Learning, data: Estimates) -> Result<()> {
    let cut = if data.spectrum.is_some() { Folds::each } else { Folds::few };
    learn(&cut(work.layout)?, work, |fold, targets| Scaled::new(data, fold, targets))
}

pub(super) fn counts(work: Learning, rows: &[impl Observation]) -> Result<()> {
    let read = |_, targets: &[usize]| Some(Counts { rows, centre: centre(rows, targets) });
    learn(&Folds::few(work.layout)?, work, read)
}

/// `read(fold, targets)` gives the rows as that fold may see them, in units that the `targets` set,
/// or `None` if they set none.
fn learn<O: Others>(
    folds: &Folds,
    work: Learning,
    read: impl Fn(usize, &[usize]) -> Option<O> + Sync,
) -> Result<()> {
    let (layout, job, places) = (work.layout, work.job, &Places::new(work.layout)?);
    let most = (ALL_TARGETS / folds.count).clamp(LEAST_TARGETS, MOST_TARGETS)
        + TARGETS_PER_COVARIATE * (layout.width - 1);
    work.cross_fit(folds, |fold| {
        let targets = folds.some_others(fold, most)?;
        let Some(others) = read(fold, &targets) else { return Ok(None) };
        let patch = |&target: &usize| {
            let allowed = |row: usize| row != target && folds.of(row) != fold;
            Patch::new(&places.nearest(target, fit::NEIGHBOURS, allowed), target, places, &others)
        };
        let patches = collected(targets.iter().map(patch))?;
        let Some(fit) = fit::fit(patches, layout, &others, job)? else { return Ok(None) };
        let predict = move |site: usize| {
            let neighbours = places.nearest(site, NEIGHBOURS, |row| row != site);
            let patch = Patch::new(&neighbours, site, places, &others);
            let [mean, sd] = others.restore(fit.predict(patch, layout, &others));
            (mean.is_finite() && sd.is_normal()).then_some([mean, sd])
        };
        Ok(Some((Form::Moments, predict)))
    })
}

#[cfg(test)]
mod tests;
