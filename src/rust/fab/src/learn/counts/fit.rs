//! A regression of counts with a random effect for each row, by penalised marginal likelihood.
//!
//! The likelihood is that of the blend, so an outlier is put down to the vague component and does
//! not widen the others' priors. Weak penalties keep the fit finite when all counts are 0, when
//! covariates separate or are aliased, and when the rows differ by no more than their noise.

use super::Observation;
use super::population::VAGUE_WEIGHT;
use crate::learn::{Folds, Form, Layout, Learning};
use crate::memory::collected;
use crate::numeric::ascent::{Ascent, Height, MAX_STEPS, RIDGE};
use crate::numeric::root::bracketed;
use crate::numeric::special::softplus;
use crate::{Job, Result};
use nalgebra::{DMatrix, DVector, DVectorView};

/// A gain of 1e-4 in log likelihood leaves the fit within a hundredth of its own standard error.
/// Fisher's scoring steps are about the right length, so any gain will do.
const ASCENT: Ascent = Ascent { converged: 1e-4, tries: 10, least_gain: 0.0 };

/// A step changes log(k), and the root mean square of the rows' eta, by at most this.
const LONGEST_STEP: f64 = 2.0;

/// The prior sd of each coefficient, on the logit or log scale.
const COEFFICIENT_SD: f64 = 3.0;

/// In the search for a starting point, no row pulls harder than this many typical rows.
const OUTLYING: f64 = 3.0;

/// eta is kept within this of 0. Any rate that counts and exposures can show is inside.
pub const ETA_RANGE: f64 = 220.0;

/// The starting point is found to rounding, so that a change of units changes no result.
const CENTRE_TOLERANCE: f64 = 1e-13;

/// A fit uses about this many rows, and this many more for each covariate. The doubt that is
/// left is then slight beside the noise of one row.
const MOST_ROWS: usize = 5000;
const ROWS_PER_COVARIATE: usize = 200;

struct Fit {
    coefficients: DVector<f64>,
    log_shape: f64,
    /// The inverse of the information about the coefficients.
    covariance: DMatrix<f64>,
}

pub fn all(work: Learning, counts: &[impl Observation]) -> Result<()> {
    let (layout, job, folds) = (work.layout, work.job, Folds::new(work.layout)?);
    let most = MOST_ROWS + ROWS_PER_COVARIATE * (layout.width - 1);
    work.cross_fit(&folds, |fold| {
        let fit = fit(counts, layout, &folds.some_others(fold, most)?, job)?;
        // The spread includes the doubt about the fitted mean.
        let predict = move |x: &[f64]| {
            let row = DVectorView::from_slice(x, x.len());
            let doubt = (&fit.covariance * row).dot(&row).max(0.0);
            [eta_of(&fit.coefficients, x), ((-fit.log_shape).exp() + doubt).sqrt()]
        };
        Ok(Some((Form::Moments, move |site| Some(predict(layout.covariates(site))))))
    })
}

fn eta_of(coefficients: &DVector<f64>, covariates: &[f64]) -> f64 {
    let eta: f64 = coefficients.iter().zip(covariates).map(|(c, z)| c * z).sum();
    eta.clamp(-ETA_RANGE, ETA_RANGE)
}

/// A fit, with its objective and Fisher's scoring step from it.
struct Point {
    fit: Fit,
    objective: f64,
    step: (DVector<f64>, f64),
    promise: f64,
}

impl Height for Point {
    fn height(&self) -> f64 {
        self.objective
    }
}

fn fit(counts: &[impl Observation], layout: Layout, rows: &[usize], job: &Job) -> Result<Fit> {
    let mut start = DVector::zeros(layout.width);
    start[0] = centre(counts, rows);
    let vague = |&row: &usize| VAGUE_WEIGHT.ln() + counts[row].vague(start[0]);
    let vague = collected(rows.iter().map(vague))?;
    let evaluate = |coefficients, log_shape| {
        evaluate(counts, layout, rows.iter().copied().zip(&vague), &start, coefficients, log_shape)
    };

    // From a wide start, the rows that agree draw the fit in, and the others are let go.
    let mut best = evaluate(start.clone(), 0.0);
    for _ in 0..MAX_STEPS {
        job.advance(0)?;
        let (Fit { coefficients, log_shape, .. }, (step, shape_step)) = (&best.fit, &best.step);
        let longest = (LONGEST_STEP / step.norm()).min(1.0);
        let shape_step = shape_step.clamp(-LONGEST_STEP, LONGEST_STEP);
        let along = |length: f64| {
            evaluate(coefficients + length * longest * step, log_shape + length * shape_step)
        };
        match ASCENT.step(&best, best.promise, 1.0, along) {
            Some(next) => best = next,
            None => break,
        }
    }
    Ok(best.fit)
}

/// A common eta for all rows, which neither an outlier nor one very large row can drag far.
pub fn centre<O: Observation>(counts: &[O], rows: &[usize]) -> f64 {
    let pull = |eta: f64| {
        let each = |&row: &usize| {
            let (residual, variance) = counts[row].residual(eta);
            (residual / (1.0 + variance)).clamp(-OUTLYING, OUTLYING)
        };
        rows.iter().map(each).sum::<f64>() + O::half_event(eta)
    };
    let [low, high] = [-ETA_RANGE, ETA_RANGE].map(|eta| (eta, pull(eta)));
    bracketed(pull, low, high, CENTRE_TOLERANCE)
}

/// `rows` come with their log marginals under the weighted vague component.
fn evaluate<'a, O: Observation>(
    counts: &[O],
    layout: Layout,
    rows: impl Iterator<Item = (usize, &'a f64)>,
    start: &DVector<f64>,
    coefficients: DVector<f64>,
    log_shape: f64,
) -> Point {
    // The spread sd = 1 / sqrt(k) has the penalty log(sd) - sd, which keeps it off 0.
    let (shape, sd) = (log_shape.exp(), (-0.5 * log_shape).exp());
    let (size, precision) = (start.len(), COEFFICIENT_SD.powi(-2));
    let mut gradient = precision * (start - &coefficients);
    let mut information = DMatrix::identity(size, size) * precision;
    let mut objective = sd.ln() - sd - 0.5 * gradient.norm_squared() / precision;
    let (mut by_shape, mut shape_information) = (0.5 * (sd - 1.0), 0.5 + 0.25 * sd);
    for (row, vague) in rows {
        let covariates = layout.covariates(row);
        let eta = eta_of(&coefficients, covariates);
        let (log_marginal, score) = counts[row].fitted(eta, shape);
        let log_odds = (1.0 - VAGUE_WEIGHT).ln() + log_marginal - vague;
        objective += softplus(log_odds);

        let share = xsf::expit(log_odds);
        let reliability = 1.0 / (1.0 + shape / counts[row].residual(eta).1);
        let covariates = DVectorView::from_slice(covariates, size);
        gradient.axpy(share * score[0], &covariates, 1.0);
        information.syger(share * shape * reliability, &covariates, &covariates, 1.0);
        by_shape += share * score[1];
        shape_information += 0.5 * share * reliability * reliability;
    }
    information.set_diagonal(&(information.diagonal() * (1.0 + RIDGE)));
    let unknown = || DMatrix::identity(size, size) / precision;
    let covariance = information.cholesky().map_or_else(unknown, |factor| factor.inverse());
    let step = (&covariance * &gradient, by_shape / shape_information);
    let promise = step.0.dot(&gradient) + step.1 * by_shape;
    Point { fit: Fit { coefficients, log_shape, covariance }, objective, step, promise }
}
