//! The location and scale of a heavy-tailed prior, by marginal likelihood.
//!
//! A marginal solves the heat equation and is homogeneous in (y, scale, se). So the derivative of
//! its log by log(scale) is -1 - y g' - g'' - g'^2, and one pass gives the whole gradient.

use super::Model;
use super::gaussian::{self, GaussianFit, Setting};
use super::sample::{Sample, median};
use crate::prior::{Marginal, Prior, SCALE_RANGE};
use nalgebra::{DMatrix, DVector};

const MAX_STEPS: usize = 100;
const MAX_HALVINGS: usize = 30;

/// The search ends when a step promises to gain less than this in log likelihood.
const CONVERGED: f64 = 1e-9;

/// A step changes log(scale) by at most this.
const LONGEST_STEP: f64 = 2.0;

/// Estimates this many robust sds from the median are pulled in to get a starting point.
const OUTLYING: f64 = 4.0;

/// The median absolute deviation of a normal distribution, in sds.
const MAD: f64 = 0.6745;

/// The parameters are the coefficients and then log(scale - least scale).
struct Point {
    at: DVector<f64>,
    log_likelihood: f64,
    gradient: DVector<f64>,
}

pub(super) fn fit(
    prior: &dyn Prior,
    least_scale: f64,
    sample: &Sample,
    normal: &GaussianFit,
) -> Model {
    let q = sample.columns.len();
    let errors: Vec<f64> = sample.variance.iter().map(|variance| variance.sqrt()).collect();
    // Calls `each` with every row's score, and returns the log likelihood.
    let pass = |at: &DVector<f64>, each: &mut dyn FnMut(&DVector<f64>)| {
        let (scale, mut score, mut total) = (least_scale + at[q].exp(), DVector::zeros(q + 1), 0.0);
        let free = if least_scale > 0.0 { 1.0 - least_scale / scale } else { 1.0 };
        for (i, residual) in sample.residuals(at.as_slice()).into_iter().enumerate() {
            let y = (residual / errors[i]).clamp(-SCALE_RANGE.1, SCALE_RANGE.1);
            let Marginal { log, slope, curvature } =
                prior.marginal(y, (scale / errors[i]).clamp(SCALE_RANGE.0, SCALE_RANGE.1));
            for (j, column) in sample.columns.iter().enumerate() {
                score[j] = -slope * column[i] / errors[i];
            }
            score[q] = free * (-1.0 - y * slope - curvature - slope * slope);
            each(&score);
            total += log;
        }
        total
    };
    let evaluate = |at: DVector<f64>| {
        let mut gradient = DVector::zeros(q + 1);
        let log_likelihood = pass(&at, &mut |score| gradient += score);
        Point { at, log_likelihood, gradient }
    };
    let start = starting_point(sample, normal);
    let mut information = DMatrix::zeros(q + 1, q + 1);
    pass(&start, &mut |score| information.ger(1.0, score, score, 1.0));
    let best = climb(evaluate(start), regularised_inverse(information), evaluate);

    // The search can only approach a scale of 0, so that case is fitted apart.
    let point = gaussian::fit_point(sample);
    let at_point = |(r, se): (&f64, &f64)| Marginal::normal(r / se, 1.0).log;
    let log_likelihood: f64 = sample.residuals(&point).iter().zip(&errors).map(at_point).sum();
    if least_scale == 0.0 && log_likelihood >= best.log_likelihood {
        return Model { coefficients: point, scale: 0.0, shape: None };
    }
    let scale = least_scale + best.at[q].exp();
    Model { coefficients: best.at.as_slice()[..q].to_vec(), scale, shape: None }
}

/// The Gaussian fit, redone without the pull of any outliers.
fn starting_point(sample: &Sample, normal: &GaussianFit) -> DVector<f64> {
    let centre = median(sample.estimate.iter().copied());
    let typical_se = sample.typical_se();
    let sd = (median(sample.estimate.iter().map(|y| (y - centre).abs())) / MAD).max(typical_se);
    let pull_in = |y: &f64| y.max(centre - OUTLYING * sd).min(centre + OUTLYING * sd);
    let tamed =
        Sample { estimate: sample.estimate.iter().map(pull_in).collect(), ..sample.clone() };
    let refit = (tamed.estimate != sample.estimate)
        .then(|| gaussian::fit(&tamed, Setting { known_noise: true, projected: false }));
    let GaussianFit { coefficients, spread, .. } = refit.as_ref().unwrap_or(normal);
    let log_scale = (0.5 * spread.sqrt().max(0.5 * typical_se)).ln();
    DVector::from_iterator(coefficients.len() + 1, coefficients.iter().copied().chain([log_scale]))
}

/// A ridge keeps aliased covariates, and samples with hardly more rows than parameters, in check.
fn regularised_inverse(mut information: DMatrix<f64>) -> DMatrix<f64> {
    let size = information.nrows();
    for j in 0..size {
        information[(j, j)] = (1.001 * information[(j, j)]).max(f64::MIN_POSITIVE.sqrt());
    }
    let diagonal = DMatrix::from_diagonal(&information.diagonal().map(f64::recip));
    information.cholesky().map_or(diagonal, |factor| factor.inverse())
}

/// BFGS with backtracking, from an approximate inverse of the information.
fn climb(
    mut best: Point,
    mut inverse: DMatrix<f64>,
    evaluate: impl Fn(DVector<f64>) -> Point,
) -> Point {
    for _ in 0..MAX_STEPS {
        let direction = &inverse * &best.gradient;
        let promise = direction.dot(&best.gradient);
        if promise.is_nan() || promise < CONVERGED {
            break;
        }
        let longest = (LONGEST_STEP / direction[direction.len() - 1].abs()).min(1.0);
        let lengths = (0..MAX_HALVINGS).map(|halvings| longest * 0.5f64.powi(halvings as i32));
        let Some(next) = lengths
            .map(|length| (length, evaluate(&best.at + length * &direction)))
            .find(|(length, next)| {
                next.log_likelihood > best.log_likelihood + 1e-4 * length * promise
            })
            .map(|(_, next)| next)
        else {
            break;
        };
        let (step, change) = (&next.at - &best.at, &best.gradient - &next.gradient);
        let (bend, image) = (step.dot(&change), &inverse * &change);
        if bend > 0.0 {
            inverse.ger((1.0 + change.dot(&image) / bend) / bend, &step, &step, 1.0);
            inverse.ger(-1.0 / bend, &image, &step, 1.0);
            inverse.ger(-1.0 / bend, &step, &image, 1.0);
        }
        best = next;
    }
    best
}
