//! The location and scale of a heavy-tailed prior, by marginal likelihood.
//!
//! A marginal solves the heat equation and is homogeneous in (y, scale, se). So the derivative of
//! its log by log(scale) is -1 - y g' - g'' - g'^2, and one pass gives the whole gradient.

use super::gaussian::{self, GaussianFit, Setting};
use super::sample::{Model, Sample, median};
use crate::Result;
use crate::learn::Form;
use crate::linear::dot;
use crate::memory::{collected, copied, filled, reserve};
use crate::numeric::ascent::{Ascent, Tangent};
use crate::prior::{Marginal, Prior, SCALE_RANGE};
use nalgebra::{DMatrix, DVector};

/// A gain of 1e-9 in log likelihood leaves the fit within 1e-4 of its own standard error. The
/// information is only approximate, so a step may be far too long, and must show a real gain.
const ASCENT: Ascent = Ascent { converged: 1e-9, tries: 30, least_gain: 1e-4 };

/// A step changes log(scale) by at most this.
const LONGEST_STEP: f64 = 2.0;

/// A row's information about its location is the bend of its log marginal, but at least this share
/// of its squared score: a heavy tail bends the wrong way.
const LEAST_BEND: f64 = 0.05;

/// Estimates this many robust sds from the median are pulled in to get a starting point.
const OUTLYING: f64 = 4.0;

/// The median absolute deviation of a normal distribution, in sds.
const MAD: f64 = 0.6745;

/// The parameters are the coefficients and then log(scale - least scale).
pub(super) fn fit(
    prior: &dyn Prior,
    least_scale: f64,
    sample: &Sample,
    normal: &GaussianFit,
) -> Result<Model> {
    let q = sample.columns.len();
    let errors = collected(sample.variance.iter().map(|variance| variance.sqrt()))?;
    let start = starting_point(sample, normal)?;
    let mut residuals = filled(0.0, sample.len())?;
    // Calls `each` with every row's score and information, and returns the log likelihood.
    let mut pass = |at: &DVector<f64>, each: &mut dyn FnMut(&DVector<f64>, f64)| {
        let (scale, mut score, mut total) = (least_scale + at[q].exp(), DVector::zeros(q + 1), 0.0);
        let free = if least_scale > 0.0 { 1.0 - least_scale / scale } else { 1.0 };
        residuals.copy_from_slice(&sample.estimate);
        sample.subtract_fit(at.as_slice(), &mut residuals);
        for (i, residual) in residuals.iter().enumerate() {
            let y = (residual / errors[i]).clamp(-SCALE_RANGE.1, SCALE_RANGE.1);
            let Marginal { log, slope, curvature } =
                prior.marginal(y, (scale / errors[i]).clamp(SCALE_RANGE.0, SCALE_RANGE.1));
            for (j, column) in sample.columns.iter().enumerate() {
                score[j] = -slope * column[i] / errors[i];
            }
            score[q] = free * (-1.0 - y * slope - curvature - slope * slope);
            each(&score, (-curvature).max(LEAST_BEND * slope * slope) / sample.variance[i]);
            total += log;
        }
        total
    };
    let (mut by_row, mut by_scale) = (Vec::new(), 0.0);
    reserve(&mut by_row, sample.len())?;
    pass(&start, &mut |score, information| {
        by_row.push(information);
        by_scale += score[q] * score[q];
    });
    let inverse = inverse_information(sample, &by_row, by_scale)?;
    let evaluate = |at: DVector<f64>| {
        let mut gradient = DVector::zeros(q + 1);
        let value = pass(&at, &mut |score, _| gradient += score);
        Tangent { at, value, gradient }
    };
    let longest = |step: &DVector<f64>| LONGEST_STEP / step[q].abs();
    let best = ASCENT.bfgs(evaluate, start, inverse, longest);

    // The search can only approach a scale of 0, so that case is fitted apart.
    let point = gaussian::fit_point(sample)?;
    let at_point = |(r, se): (&f64, &f64)| Marginal::normal(r / se, 1.0).log;
    let log_likelihood: f64 = sample.residuals(&point)?.iter().zip(&errors).map(at_point).sum();
    if least_scale == 0.0 && log_likelihood >= best.value {
        return Ok(Model { coefficients: point, scale: 0.0, form: Form::Family });
    }
    let scale = least_scale + best.at[q].exp();
    Ok(Model { coefficients: best.at.as_slice()[..q].to_vec(), scale, form: Form::Family })
}

/// The Gaussian fit, redone without the pull of any outliers.
fn starting_point(sample: &Sample, normal: &GaussianFit) -> Result<DVector<f64>> {
    let centre = median(copied(&sample.estimate)?);
    let typical_se = sample.typical_se()?;
    let deviations = collected(sample.estimate.iter().map(|y| (y - centre).abs()))?;
    let sd = (median(deviations) / MAD).max(typical_se);
    let pull_in = |y: &f64| y.max(centre - OUTLYING * sd).min(centre + OUTLYING * sd);
    let tamed = sample.with_estimate(collected(sample.estimate.iter().map(pull_in))?)?;
    let refit = (tamed.estimate != sample.estimate)
        .then(|| gaussian::fit(&tamed, Setting { known_noise: true, projected: false }))
        .transpose()?;
    let GaussianFit { coefficients, spread, .. } = refit.as_ref().unwrap_or(normal);
    let log_scale = (0.5 * spread.sqrt().max(0.5 * typical_se)).ln();
    Ok(DVector::from([&coefficients[..], &[log_scale]].concat()))
}

/// The inverse information, from each row's about its location and all rows' about log(scale).
/// The priors are symmetric, so the two are uncorrelated.
fn inverse_information(sample: &Sample, by_row: &[f64], by_scale: f64) -> Result<DMatrix<f64>> {
    let q = sample.columns.len();
    let mut information = DMatrix::zeros(q + 1, q + 1);
    information[(q, q)] = by_scale.max(f64::MIN_POSITIVE.sqrt());
    for (j, column) in sample.columns.iter().enumerate() {
        let weighted = collected(column.iter().zip(by_row).map(|(x, weight)| x * weight))?;
        (j..q).for_each(|i| information[(i, j)] = dot(&sample.columns[i], &weighted));
    }
    let cautious = DMatrix::identity(q + 1, q + 1) / information.trace();
    Ok(information.cholesky().map_or(cautious, |factor| factor.inverse()))
}
