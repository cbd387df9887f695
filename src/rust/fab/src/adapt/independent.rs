//! Independent rows: each gets the prior that was fitted without it, or without its fold.

use super::family::Family;
use super::folds::Folds;
use super::gaussian::{self, Setting};
use super::model::{Learnt, Model};
use super::sample::Sample;
use super::span::Span;
use crate::columns::each_row;
use crate::memory::{ensure, filled};
use crate::{Job, Result};

/// Learns a prior for every row of `sample`. Without `known_noise`, the variances are known only
/// up to a common factor.
pub fn learn_independent(
    family: Family,
    sample: &Sample,
    known_noise: bool,
    job: &Job,
) -> Result<Learnt> {
    let n = sample.len();
    ensure(24.0 * n as f64)?;
    let cut = if family == Family::Robust { Folds::few } else { Folds::new };
    let folds = cut(n, sample.columns.len())?;
    let mut models: Vec<Option<(Model, Span)>> = (0..folds.count()).map(|_| None).collect();
    each_row(&mut models, job, |left_out| {
        let mut others = sample.select(&folds.others(left_out)?)?;
        let span = Span::of(&others.columns);
        others.columns = span.reduce(others.columns)?;
        let start = gaussian::fit(&others, Setting { known_noise, projected: false })?;
        others.scale_variances(start.noise);
        let model = family.fit(&others, start)?;
        Ok(Some((Model { coefficients: span.restore(model.coefficients), ..model }, span)))
    })?;
    let models: Vec<(Model, Span)> = models.into_iter().flatten().collect();

    let (mut location, mut scale, mut group) =
        (filled(f64::NAN, n)?, filled(0.0, n)?, filled(0, n)?);
    for row in 0..n {
        let (model, span) = &models[folds.of(row)];
        if span.holds(&sample.columns, row) {
            location[row] = sample.location(row, &model.coefficients);
        }
        (scale[row], group[row]) = (model.scale, folds.of(row));
    }
    let shapes = models.into_iter().filter_map(|(model, _)| model.shape).collect();
    Ok(Learnt { location, scale, group, shapes })
}
