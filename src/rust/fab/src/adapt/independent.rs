//! Independent rows: each gets the prior that was fitted without it, or without its fold.

use super::gaussian::{self, Setting};
use super::{Family, Learnt, Model, Sample};
use crate::columns::each_row;
use crate::memory::{ensure, filled};
use crate::{Job, Result};

/// Up to this many rows, each is its own fold.
const LEAVE_ONE_OUT_TO: usize = 500;
const FOLDS: usize = 10;

/// More rows than this do not change a fitted prior enough to matter, so they are thinned.
const MOST_ROWS: usize = 50_000;

/// A number in [0, 1) that depends on the position alone. Multiples of the golden ratio spread
/// evenly, and have no period that the order of the rows could share.
fn scatter(row: usize) -> f64 {
    ((row as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11) as f64 / (1u64 << 53) as f64
}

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
    let folds = if n <= LEAVE_ONE_OUT_TO { n } else { FOLDS };
    let fold = |row: usize| if folds == n { row } else { (scatter(row) * FOLDS as f64) as usize };
    let kept_share = MOST_ROWS as f64 / n as f64;
    let pool: Vec<usize> =
        (0..n).filter(|&row| (scatter(row) * FOLDS as f64).fract() < kept_share).collect();

    let mut models: Vec<Option<Model>> = (0..folds).map(|_| None).collect();
    each_row(&mut models, job, |left_out| {
        let rows: Vec<usize> = pool.iter().copied().filter(|&row| fold(row) != left_out).collect();
        let mut others = sample.select(&rows);
        let start = gaussian::fit(&others, Setting { known_noise, projected: false });
        others.scale_variances(start.noise);
        Ok(Some(family.fit(&others, start)))
    })?;
    let models: Vec<Model> = models.into_iter().flatten().collect();

    let (mut location, mut scale, mut group) = (filled(0.0, n)?, filled(0.0, n)?, filled(0, n)?);
    for row in 0..n {
        let model = &models[fold(row)];
        (location[row], scale[row]) = (sample.location(row, &model.coefficients), model.scale);
        group[row] = fold(row);
    }
    let shapes = models.into_iter().filter_map(|model| model.shape).collect();
    Ok(Learnt { location, scale, group, shapes })
}
