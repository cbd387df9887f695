//! Priors learnt from related rows.
//!
//! Coverage stays exact as long as a row's prior depends only on what is independent of its pivot.
//! So no row helps to fit its own prior, and a variance estimate that all rows share is not used.

pub mod counts;
pub mod estimates;

mod folds;
mod layout;
mod learner;
mod near;

pub use layout::Layout;
pub use learner::{Form, Learnt};

use crate::{Job, Result};
use counts::Observation;
use estimates::{Estimates, Family};
use folds::Folds;
use learner::{Learning, Prediction};

/// Each site learns from those `near` it where they tell more, and otherwise from `all` the rows.
/// With too few rows, which count by their `rank`, nothing is learnt.
fn learn(
    near: impl FnOnce(Learning) -> Result<()>,
    all: impl FnOnce(Learning) -> Result<()>,
    rank: usize,
    layout: Layout,
    job: &Job,
) -> Result<Option<Learnt>> {
    if rank < layout.needed() {
        return Ok(None);
    }
    let mut learnt = Learnt::default();
    if !layout.positions.is_empty() {
        near(Learning { layout, job, learnt: &mut learnt })?;
    }
    all(Learning { layout, job, learnt: &mut learnt })?;
    Ok(Some(learnt))
}

/// Priors for normal estimates.
pub fn from_estimates(
    data: Estimates,
    family: Family,
    layout: Layout,
    job: &Job,
) -> Result<Option<Learnt>> {
    // New sites are independent of all the rows, so ignoring a correlation costs them only width.
    let spectrum = data.spectrum.filter(|_| layout.sites() == layout.rows);
    let data = Estimates { spectrum, ..data };
    let all = |work: Learning| match spectrum {
        Some(spectrum) => estimates::correlated(work, data, spectrum, family),
        None => estimates::independent(work, data, family),
    };
    let rank = spectrum.map_or(layout.rows, |spectrum| spectrum.values.len());
    learn(|work| near::estimates(work, data), all, rank, layout, job)
}

/// Priors for the logit or the log of the parameter of counts, or of comparisons of two.
pub fn from_counts(rows: &[impl Observation], layout: Layout, job: &Job) -> Result<Option<Learnt>> {
    learn(|work| near::counts(work, rows), |work| counts::all(work, rows), layout.rows, layout, job)
}

#[cfg(test)]
mod tests;
