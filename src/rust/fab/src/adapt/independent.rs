//! Independent rows: each gets the prior that was fitted without it, or without its fold.

use super::gaussian::{self, Setting};
use super::{Family, Folds, Learnt, Model, Sample};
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
    let folds = if family == Family::Robust { Folds::few(n) } else { Folds::new(n) };
    let mut models: Vec<Option<Model>> = (0..folds.count()).map(|_| None).collect();
    each_row(&mut models, job, |left_out| {
        let mut others = sample.select(&folds.others(left_out));
        let start = gaussian::fit(&others, Setting { known_noise, projected: false });
        others.scale_variances(start.noise);
        Ok(Some(family.fit(&others, start)))
    })?;
    let models: Vec<Model> = models.into_iter().flatten().collect();

    let (mut location, mut scale, mut group) = (filled(0.0, n)?, filled(0.0, n)?, filled(0, n)?);
    for row in 0..n {
        let model = &models[folds.of(row)];
        (location[row], scale[row]) = (sample.location(row, &model.coefficients), model.scale);
        group[row] = folds.of(row);
    }
    let shapes = models.into_iter().filter_map(|model| model.shape).collect();
    Ok(Learnt { location, scale, group, shapes })
}
