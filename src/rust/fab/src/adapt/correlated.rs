//! Correlated estimates b with covariance V.
//!
//! Row j learns from u = b - V[, j] b[j] / V[j, j], which is independent of b[j]. Its likelihood is
//! that of b with the direction V[, j] integrated out. In the eigenvectors of V that is a sample of
//! independent rows with one more covariate, so one decomposition serves every j.
//!
//! Where V is singular, b has no error along its null directions and the parameters have no
//! freedom there. Those directions are not data, and the sample has one row for each of the others.

use super::family::Family;
use super::folds::scatter;
use super::gaussian::{self, GaussianFit, Setting};
use super::model::{Learnt, Model};
use super::sample::Sample;
use super::span::Span;
use crate::columns::each_row;
use crate::linear::{add_scaled, dot};
use crate::memory::{collected, copied};
use crate::{Job, Result};

/// Smaller eigenvalues, relative to the largest, are rounding error and are raised to this.
const LEAST_EIGENVALUE: f64 = 1e-14;

/// Rows with a larger squared correlation differ by rounding error.
const COPY_FROM: f64 = 1.0 - 1e-12;

/// The robust family is fitted anew for every row, so it takes about this many of the others.
const MOST_OTHERS: f64 = 400.0;

/// A p by p covariance matrix and as many eigenvalues and eigenvectors as its rank, all stored
/// by columns.
pub struct Spectrum<'a> {
    pub covariance: &'a [f64],
    pub values: &'a [f64],
    pub vectors: &'a [f64],
}

/// Learns a prior for every row of `sample`, whose variances are the diagonal of the covariance.
/// Without `known_noise`, the covariance is known only up to a factor.
pub fn learn_correlated(
    family: Family,
    sample: &Sample,
    spectrum: &Spectrum,
    known_noise: bool,
    job: &Job,
) -> Result<Learnt> {
    let p = sample.len();
    let rotate = |values: &Vec<f64>| {
        collected(spectrum.vectors.chunks_exact(p).map(|vector| dot(vector, values)))
    };
    let least = LEAST_EIGENVALUE * spectrum.values.iter().copied().fold(0.0, f64::max);
    let variance = collected(spectrum.values.iter().map(|value| value.max(least)))?;
    let columns: Vec<Vec<f64>> = sample.columns.iter().map(rotate).collect::<Result<_>>()?;
    let in_range = Span::of(&columns);
    let columns = in_range.reduce(columns)?;
    let whole = Sample { estimate: rotate(&sample.estimate)?, variance, columns };

    let most = if family == Family::Robust { MOST_OTHERS } else { f64::INFINITY };

    let mut priors: Vec<Option<(f64, Model)>> = collected((0..p).map(|_| None))?;
    each_row(&mut priors, job, |j| {
        let covariances = &spectrum.covariance[j * p..(j + 1) * p];
        let slopes = collected(covariances.iter().map(|c| c / covariances[j]))?;
        let mut others = copied(&sample.estimate)?;
        add_scaled(&mut others, -sample.estimate[j], &slopes);

        let unit = collected(spectrum.vectors[j..].iter().step_by(p).copied())?;
        let direction =
            collected(unit.iter().zip(&whole.variance).map(|(e, v)| e * v / covariances[j]))?;
        let mut rotated = whole.with_estimate(copied(&whole.estimate)?)?;
        add_scaled(&mut rotated.estimate, -sample.estimate[j], &direction);
        rotated.columns.insert(0, direction);
        let mut normal = gaussian::fit(&rotated, Setting { known_noise, projected: true })?;
        let (mean, spread) = posterior(&rotated, &normal, &unit)?;
        normal.coefficients = in_range.restore(normal.coefficients.split_off(1));
        let mut rest = as_if_independent(sample, j, others, &slopes, &normal, most)?;
        let span = Span::of(&rest.columns);
        let (location, model) = if family == Family::Gaussian {
            (mean, family.fit(&rest, GaussianFit { spread, ..normal })?)
        } else {
            rest.columns = span.reduce(rest.columns)?;
            let coefficients = span.project(normal.coefficients);
            let model = family.fit(&rest, GaussianFit { coefficients, ..normal })?;
            (sample.location(j, &span.restore(model.coefficients.clone())), model)
        };
        Ok(Some((if span.holds(&sample.columns, j) { location } else { f64::NAN }, model)))
    })?;

    Ok(Learnt {
        location: collected(priors.iter().flatten().map(|(location, _)| *location))?,
        scale: collected(priors.iter().flatten().map(|(_, model)| model.scale))?,
        group: collected(0..p)?,
        shapes: collected(priors.into_iter().flatten().filter_map(|(_, model)| model.shape))?,
    })
}

/// The prior mean and variance of the jth parameter given u, which holds a share of it. `unit` is
/// the jth axis in the rotated sample.
fn posterior(rotated: &Sample, fit: &GaussianFit, unit: &[f64]) -> Result<(f64, f64)> {
    // The fitted value of u[j], which is 0, less that of the projected direction.
    let residuals = rotated.residuals(&fit.coefficients)?;
    let direction = &rotated.columns[0];
    let mean = -dot(unit, &residuals) - fit.coefficients[0] * dot(unit, direction);
    if fit.spread == 0.0 {
        return Ok((mean, 0.0));
    }
    let shrinkage = |variance: &f64| fit.spread / (fit.noise * variance + fit.spread);
    let weights = collected(rotated.variance.iter().map(shrinkage))?;
    let inner = |a: &[f64], b: &[f64]| -> f64 {
        a.iter().zip(b).zip(&weights).map(|((a, b), w)| a * b * w).sum()
    };
    let learnt = inner(unit, unit) - inner(unit, direction).powi(2) / inner(direction, direction);
    Ok((mean + inner(unit, &residuals), fit.spread * (dot(unit, unit) - learnt).max(0.0)))
}

/// The other families have no tractable joint likelihood, so they take the entries of u one by
/// one, and count the jth parameter's share in each as noise. That costs width, never coverage.
fn as_if_independent(
    sample: &Sample,
    j: usize,
    mut others: Vec<f64>,
    slopes: &[f64],
    fit: &GaussianFit,
    most: f64,
) -> Result<Sample> {
    add_scaled(&mut others, sample.location(j, &fit.coefficients), slopes);
    let variance = |(&own, slope): (&f64, &f64)| {
        let given = (own - slope * slope * sample.variance[j]).max(LEAST_EIGENVALUE * own);
        fit.noise * given + slope * slope * fit.spread
    };
    let variance = collected(sample.variance.iter().zip(slopes).map(variance))?;
    let all = Sample { variance, ..sample.with_estimate(others)? };
    // A copy of row j, or a multiple, leaves nothing to learn from.
    let is_apart =
        |&i: &usize| slopes[i].powi(2) * sample.variance[j] < COPY_FROM * sample.variance[i];
    let is_kept = |&i: &usize| scatter(i) * (sample.len() as f64) < most;
    let apart = collected((0..sample.len()).filter(is_kept).filter(is_apart))?;
    let mut rest = if apart.is_empty() { all } else { all.select(&apart)? };
    rest.scale_variances(1.0);
    Ok(rest)
}
