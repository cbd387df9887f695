//! A beta-binomial or gamma-Poisson regression, by penalised marginal likelihood.
//!
//! The likelihood is that of the blend, so an outlier is put down to the vague component and does
//! not widen the others' priors. Weak penalties keep the fit finite when all counts are 0, when
//! covariates separate or are aliased, and when the rows differ by no more than their noise.

use super::{Counts, Population, VAGUE_WEIGHT};
use crate::numeric::root::bracketed;
use crate::numeric::special::softplus;
use crate::{Job, Result};
use nalgebra::{DMatrix, DVector, DVectorView};

const MAX_STEPS: usize = 100;
const MAX_HALVINGS: i32 = 10;

/// The search ends when a step promises to gain less than this in log likelihood. The fit is then
/// within a hundredth of its own standard error.
const CONVERGED: f64 = 1e-4;

/// A step changes log(k), and any coefficient, by at most this.
const LONGEST_STEP: f64 = 2.0;

/// The prior sd of each coefficient, on the logit or log scale.
const COEFFICIENT_SD: f64 = 3.0;

/// In the search for a starting point, no row pulls harder than this many typical rows.
const OUTLYING: f64 = 3.0;

/// eta is kept within this of 0. Any rate that counts and exposures can show is inside.
const ETA_RANGE: f64 = 220.0;

/// The starting point is found to rounding, so that a change of units changes no result.
const CENTRE_TOLERANCE: f64 = 1e-13;

/// Directions with less than this share of their information left by the others count as aliased.
const RIDGE: f64 = 1e-12;

pub(super) struct Fit {
    coefficients: DVector<f64>,
    log_shape: f64,
    /// The inverse of the information about the coefficients.
    covariance: DMatrix<f64>,
}

impl Fit {
    /// eta and k for a new row. Its spread includes the doubt about the fitted mean.
    pub fn predict(&self, covariates: &[f64]) -> (f64, f64) {
        let row = DVectorView::from_slice(covariates, covariates.len());
        let doubt = (&self.covariance * row).dot(&row).max(0.0);
        (eta_of(&self.coefficients, covariates), 1.0 / ((-self.log_shape).exp() + doubt))
    }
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

pub(super) fn fit<F: Population>(counts: &Counts, rows: &[usize], job: &Job) -> Result<Fit> {
    let mut start = DVector::zeros(counts.coefficients());
    start[0] = centre::<F>(counts, rows);
    let vague = |&row: &usize| {
        let (x, size) = (counts.x[row], counts.size[row]);
        VAGUE_WEIGHT.ln() + F::new(x, size, F::vague(start[0], size)).log_marginal()
    };
    let vague: Vec<f64> = rows.iter().map(vague).collect();
    let evaluate = |coefficients, log_shape| {
        evaluate::<F>(counts, rows.iter().copied().zip(&vague), &start, coefficients, log_shape)
    };

    // From a wide start, the rows that agree draw the fit in, and the others are let go.
    let mut best = evaluate(start.clone(), 0.0);
    for _ in 0..MAX_STEPS {
        job.advance(0)?;
        if best.promise.is_nan() || best.promise < CONVERGED {
            break;
        }
        let (Fit { coefficients, log_shape, .. }, (step, shape_step)) = (&best.fit, &best.step);
        let longest = (LONGEST_STEP / step.amax()).min(1.0);
        let shape_step = shape_step.clamp(-LONGEST_STEP, LONGEST_STEP);
        let mut tries = (0..MAX_HALVINGS).map(|halvings| {
            let length = 0.5f64.powi(halvings);
            evaluate(coefficients + length * longest * step, log_shape + length * shape_step)
        });
        match tries.find(|next| next.objective > best.objective) {
            Some(next) => best = next,
            None => break,
        }
    }
    Ok(best.fit)
}

/// A common eta for all rows, which neither an outlier nor one very large row can drag far.
fn centre<F: Population>(counts: &Counts, rows: &[usize]) -> f64 {
    let pull = |eta: f64| {
        let each = |&row: &usize| {
            let (mean, variance) = F::moments(eta, counts.size[row]);
            ((counts.x[row] - mean) / (1.0 + variance)).clamp(-OUTLYING, OUTLYING)
        };
        rows.iter().map(each).sum::<f64>() + 0.5 - F::moments(eta, F::HALF_EVENT_SIZE).0
    };
    let [low, high] = [-ETA_RANGE, ETA_RANGE].map(|eta| (eta, pull(eta)));
    bracketed(pull, low, high, CENTRE_TOLERANCE)
}

/// `rows` come with their log marginals under the weighted vague component.
fn evaluate<'a, F: Population>(
    counts: &Counts,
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
        let covariates = counts.covariates(row);
        let eta = eta_of(&coefficients, covariates);
        let count = F::new(counts.x[row], counts.size[row], F::prior(eta, shape));
        let log_odds = (1.0 - VAGUE_WEIGHT).ln() + count.log_marginal() - vague;
        objective += softplus(log_odds);

        let (share, score) = (xsf::expit(log_odds), count.score());
        let reliability = 1.0 / (1.0 + shape / F::moments(eta, counts.size[row]).1);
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
