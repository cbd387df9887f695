//! Multinomial counts with a Dirichlet prior.

mod bounds;
mod category;
mod chain;
mod half;
mod sum;

pub use bounds::{Bound, simultaneous_bounds};

use crate::numeric::special::log_gamma_slope;
use crate::{Job, Result};
use rayon::prelude::*;
use sum::TailSum;

/// Costs within this of the observed one are ties. It covers the rounding of sums of 10^4 logarithms.
const TIE_TOLERANCE: f64 = 1e-9;

/// The units of progress in one p-value or bound.
const TICKS: f64 = 200.0;

/// Counts in two or more categories, and the prior's parameter for each.
#[derive(Clone, Debug)]
pub struct Multinomial {
    pub counts: Vec<usize>,
    pub alpha: Vec<f64>,
}

impl Multinomial {
    /// The probabilities whose log odds are the posterior means.
    pub fn focal(&self) -> Vec<f64> {
        let mean_log = |(&x, alpha): (&usize, &f64)| xsf::digamma(alpha + x as f64);
        let logs: Vec<f64> = self.counts.iter().zip(&self.alpha).map(mean_log).collect();
        let top = logs.iter().copied().fold(f64::MIN, f64::max);
        let total: f64 = logs.iter().map(|log| (log - top).exp()).sum();
        logs.iter().map(|log| (log - top).exp() / total).collect()
    }

    /// The exact p-values of the probability vectors that follow each other in `nulls`.
    pub fn p_values(&self, nulls: &[f64], out: &mut [f64], job: &Job) -> Result<()> {
        job.plan(TICKS as u64 * out.len() as u64);
        out.par_iter_mut().zip(nulls.par_chunks(self.counts.len())).try_for_each(|(out, null)| {
            let mut shown = 0;
            let mut show = |share: f64| {
                let ticks = (share * TICKS) as u64;
                job.advance(ticks - std::mem::replace(&mut shown, ticks))
            };
            *out = TailSum::new(self, null).p_value(&mut show)?;
            show(1.0)
        })
    }

    fn total(&self) -> usize {
        self.counts.iter().sum()
    }

    /// The log marginal probability of the observed counts, without its coefficient.
    fn log_marginal(&self) -> f64 {
        let each: f64 =
            self.alpha.iter().zip(&self.counts).map(|(&a, &x)| rise(a, 0, x, 0.0)).sum();
        each - rise(self.alpha.iter().sum(), 0, self.total(), 0.0)
    }

    fn select(&self, categories: &[usize]) -> Self {
        let (counts, alpha) = categories.iter().map(|&i| (self.counts[i], self.alpha[i])).unzip();
        Self { counts, alpha }
    }
}

/// The change in log Gamma(alpha + x) - slope * x, from one x to another.
fn rise(alpha: f64, from: usize, to: usize, slope: f64) -> f64 {
    if from == to {
        return 0.0;
    }
    let steps = to as f64 - from as f64;
    steps * (log_gamma_slope(alpha + from.min(to) as f64, steps.abs()) - slope)
}

/// The first number in `low..high` that passes, or `high`. Once true, `passes` stays true.
fn first_where(mut low: usize, mut high: usize, mut passes: impl FnMut(usize) -> bool) -> usize {
    while low < high {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

/// The numbers in `range` at which a convex `cost` is below `budget`, given where it is least.
fn below(
    range: std::ops::Range<usize>,
    cheapest: usize,
    budget: f64,
    cost: impl Fn(usize) -> f64,
) -> std::ops::Range<usize> {
    let cheapest = cheapest.min(range.end).max(range.start);
    first_where(range.start, cheapest, |x| cost(x) < budget)
        ..first_where(cheapest, range.end, |x| cost(x) >= budget)
}

#[cfg(test)]
mod tests;
