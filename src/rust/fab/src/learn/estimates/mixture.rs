//! A flexible prior: normal components at the quantiles of the estimates, and a horseshoe that
//! keeps the tails heavy. Only the weights are fitted, by EM, so the problem is concave.

use super::sample::{Sample, median};
use crate::Result;
use crate::learn::Form;
use crate::linear::{add_scaled, dot};
use crate::memory::{collected, copied, reserve};
use crate::prior::beta_prime::Horseshoe;
use crate::prior::mixture::Component;
use crate::prior::{Marginal, Prior, SCALE_RANGE};

/// There are about sqrt(n) quantiles, within these limits.
const QUANTILES: (f64, f64) = (3.0, 30.0);

/// Components closer than this many typical se cannot be told apart.
const CLOSEST: f64 = 0.5;

/// Rounded data have gaps of exactly that size, which rounding error must not put on either side.
const GAP_SLACK: f64 = 1e-4;

/// A component's sd over the distance to its neighbour: wide enough for their sum to be smooth.
const OVERLAP: f64 = 0.6;

/// The horseshoe keeps at least this weight, and at least that of one row.
const LEAST_TAIL: f64 = 1e-3;

/// Lighter components than this are dropped: they cost time and change no interval visibly.
const LEAST_WEIGHT: f64 = 1e-3;

/// EM stops when no weight would grow by more than this share in a step. The mean log likelihood
/// is then within the same amount of its maximum.
const CONVERGED: f64 = 2e-3;
const MAX_STEPS: usize = 300;

pub(super) fn fit(residuals: &[f64], sample: &Sample) -> Result<Form> {
    let typical_se = sample.typical_se()?;
    let tail_scale = median(collected(residuals.iter().map(|r| r.abs()))?).max(typical_se);
    let mut components = place_components(copied(residuals)?, CLOSEST * typical_se);
    let size = components.len() + 1;

    // Each row's likelihood under the horseshoe and then under every component, up to a factor.
    let mut likelihoods = Vec::new();
    reserve(&mut likelihoods, size * residuals.len())?;
    for (residual, variance) in residuals.iter().zip(&sample.variance) {
        let (se, start) = (variance.sqrt(), likelihoods.len());
        let y = (residual / se).clamp(-SCALE_RANGE.1, SCALE_RANGE.1);
        let scale = (tail_scale / se).clamp(SCALE_RANGE.0, SCALE_RANGE.1);
        likelihoods.push(Horseshoe.marginal(y, scale).log - se.ln());
        let log = |c: &Component| Marginal::normal(residual - c.mean, variance + c.sd * c.sd).log;
        likelihoods.extend(components.iter().map(log));
        let top = likelihoods[start..].iter().copied().fold(f64::MIN, f64::max);
        // The floor spares the sums from subnormal numbers, which are slow.
        likelihoods[start..].iter_mut().for_each(|log| *log = (*log - top).max(-200.0).exp());
    }

    let n = residuals.len() as f64;
    let mut weights = vec![1.0 / size as f64; size];
    for _ in 0..MAX_STEPS {
        let mut growth = vec![0.0; size];
        for row in likelihoods.chunks_exact(size) {
            add_scaled(&mut growth, 1.0 / (n * dot(row, &weights)), row);
        }
        weights.iter_mut().zip(&growth).for_each(|(w, growth)| *w = (*w * growth).max(1e-30));
        if growth.iter().all(|&growth| growth < 1.0 + CONVERGED) {
            break;
        }
    }

    components.iter_mut().zip(&weights[1..]).for_each(|(c, &weight)| c.weight = weight);
    let heaviest = weights[1..].iter().copied().fold(0.0, f64::max);
    components.retain(|c| c.weight >= LEAST_WEIGHT.min(heaviest));
    let tail_weight = weights[0].max(LEAST_TAIL).max(1.0 / (n + 1.0)).min(1.0 - LEAST_WEIGHT);
    let total: f64 = components.iter().map(|c| c.weight).sum();
    components.iter_mut().for_each(|c| c.weight *= (1.0 - tail_weight) / total);
    Ok(Form::Mixture { components, tail_weight, tail_scale })
}

/// Quantiles that are at least `closest` apart, in order. They are taken in pairs from the middle
/// outwards, so that negating the residuals negates them.
fn spaced_quantiles(residuals: Vec<f64>, closest: f64) -> Vec<f64> {
    let mut sorted = residuals;
    sorted.sort_unstable_by(f64::total_cmp);
    let n = sorted.len();
    let count = (n as f64).sqrt().clamp(QUANTILES.0, QUANTILES.1).round() as usize;
    let mut pairs = (0..count.div_ceil(2)).rev().map(|i| {
        // Cosine spacing reaches further into the tails than even spacing does.
        let share = 0.5 - 0.5 * (std::f64::consts::PI * (i as f64 + 0.5) / count as f64).cos();
        let rank = if 2 * i + 1 == count { (n - 1) / 2 } else { (share * n as f64) as usize };
        (sorted[rank], sorted[n - 1 - rank])
    });
    let are_apart = |low: f64, high: f64| high - low >= (1.0 - GAP_SLACK) * closest;
    let mut means = match pairs.next() {
        Some((low, high)) if count % 2 == 0 && are_apart(low, high) => vec![low, high],
        middle => middle.map(|(low, high)| 0.5 * (low + high)).into_iter().collect(),
    };
    for (low, high) in pairs {
        if are_apart(low, means[0]) {
            means.insert(0, low);
        }
        if are_apart(means[means.len() - 1], high) {
            means.push(high);
        }
    }
    means
}

fn place_components(residuals: Vec<f64>, closest: f64) -> Vec<Component> {
    let means = spaced_quantiles(residuals, closest);
    let component = |(i, &mean): (usize, &f64)| {
        let neighbours = [i.checked_sub(1), Some(i + 1)].into_iter().filter_map(|j| means.get(j?));
        let gap = neighbours.map(|other| (other - mean).abs()).reduce(f64::min).unwrap_or(closest);
        Component { weight: 0.0, mean, sd: OVERLAP * gap }
    };
    means.iter().enumerate().map(component).collect()
}
