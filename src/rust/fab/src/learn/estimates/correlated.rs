//! Correlated estimates b with covariance V.
//!
//! Row j learns from u = b - V[, j] b[j] / V[j, j], which is independent of b[j]. Its likelihood is
//! that of b with the direction V[, j] integrated out. In the eigenvectors of V that is a sample of
//! independent rows with one more covariate, so one decomposition serves every j.
//!
//! Where V is singular, b has no error along its null directions and the parameters have no
//! freedom there. Those directions are not data, and the sample has one row for each of the others.

use super::family::Family;
use super::gaussian::{self, GaussianFit, Setting};
use super::sample::{Estimates, Sample, Spectrum};
use super::span::Span;
use crate::Result;
use crate::learn::folds::{Folds, scatter};
use crate::learn::{Layout, Learning};
use crate::linear::{add_scaled, dot};
use crate::memory::{collected, copied};

/// Smaller eigenvalues, relative to the largest, are rounding error and are raised to this.
const LEAST_EIGENVALUE: f64 = 1e-14;

/// Rows with a larger squared correlation differ by rounding error.
const COPY_FROM: f64 = 1.0 - 1e-12;

/// The robust family is fitted anew for every row, so it takes about this many of the others.
const MOST_OTHERS: f64 = 400.0;

/// What a row may see is its own, so each fit is for one row alone.
pub fn correlated(
    work: Learning,
    data: Estimates,
    spectrum: Spectrum,
    family: Family,
) -> Result<()> {
    let (layout, p) = (work.layout, work.layout.rows);
    let sample = Sample::new(data, layout, &collected(0..p)?)?;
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

    work.cross_fit(&Folds::each(layout)?, |j| {
        let (covariances, x) = (&spectrum.covariance[j * p..(j + 1) * p], layout.covariates(j));
        let slopes = collected(covariances.iter().map(|c| c / covariances[j]))?;
        let unit = collected(spectrum.vectors[j..].iter().step_by(p).copied())?;
        let direction =
            collected(unit.iter().zip(&whole.variance).map(|(e, v)| e * v / covariances[j]))?;
        let mut rotated = whole.with_estimate(copied(&whole.estimate)?)?;
        add_scaled(&mut rotated.estimate, -data.estimate[j], &direction);
        rotated.columns.insert(0, direction);
        let setting = Setting { known_noise: data.known_noise, projected: true };
        let mut normal = gaussian::fit(&rotated, setting)?;
        let (mean, spread) = posterior(&rotated, &normal, &unit)?;
        normal.coefficients = in_range.restore(normal.coefficients.split_off(1));
        let mut rest = as_if_independent(data, layout, j, &slopes, &normal, most)?;
        let span = Span::of(&rest.columns);
        let (location, model) = if family == Family::Gaussian {
            (mean, family.fit(&rest, GaussianFit { spread, ..normal })?)
        } else {
            rest.columns = span.reduce(rest.columns)?;
            let coefficients = span.project(normal.coefficients);
            let model = family.fit(&rest, GaussianFit { coefficients, ..normal })?;
            (dot(x, &span.restore(model.coefficients.clone())), model)
        };
        Ok(span.holds(x).then_some((model.form, move |_| Some([location, model.scale]))))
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
    data @ Estimates { estimate, variance, .. }: Estimates,
    layout: Layout,
    j: usize,
    slopes: &[f64],
    fit: &GaussianFit,
    most: f64,
) -> Result<Sample> {
    let (p, location) = (layout.rows, dot(layout.covariates(j), &fit.coefficients));
    // A copy of row j, or a multiple, leaves nothing to learn from.
    let is_apart = |&i: &usize| slopes[i].powi(2) * variance[j] < COPY_FROM * variance[i];
    let apart = collected((0..p).filter(|&i| scatter(i) * (p as f64) < most).filter(is_apart))?;
    let rows = if apart.is_empty() { collected(0..p)? } else { apart };
    let mut rest = Sample::new(data, layout, &rows)?;
    for (k, &i) in rows.iter().enumerate() {
        let (own, share) = (variance[i], slopes[i] * slopes[i]);
        let given = (own - share * variance[j]).max(LEAST_EIGENVALUE * own);
        rest.estimate[k] = estimate[i] - estimate[j] * slopes[i] + location * slopes[i];
        rest.variance[k] = fit.noise * given + share * fit.spread;
    }
    rest.scale_variances(1.0);
    Ok(rest)
}
