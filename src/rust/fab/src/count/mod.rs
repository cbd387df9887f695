//! Exact regions for counts, with no grid and no sum over the support.
//!
//! In a discrete exponential family with natural parameter eta, the outcome k ties with the
//! observed one at a single eta, which increases with k. Between two ties, the outcomes that rank
//! before the observed one are a fixed block, and the p-value is the probability outside it.

mod binomial;
mod blend;
mod family;
mod poisson;
mod search;
mod side;

pub mod learn;
pub mod multinomial;

pub use binomial::Binomial;
pub use blend::Blend;
pub use family::{Conjugate, Family};
pub use poisson::Poisson;

use crate::columns::{Bounds, Summary};
use crate::{Job, Result};
use side::Side;

/// The region's disjoint intervals, in order, for the parameter that the family reports.
pub fn pieces(family: &impl Family, level: f64) -> Vec<(f64, f64)> {
    let [below, above] = [-1.0, 1.0].map(|sign| {
        if family.is_empty() {
            return vec![(0.0, f64::INFINITY)];
        }
        search::accepted(&Side::new(family, sign), 1.0 - level)
    });
    // The first stretch of each side is its half of the piece that holds the focal point.
    let outer = below[1..].iter().rev().map(|&(from, to)| (-to, -from));
    let all = outer.chain([(-below[0].1, above[0].1)]).chain(above[1..].iter().copied());
    all.map(|(from, to)| (family.parameter(from), family.parameter(to))).collect()
}

/// The p-value of a value of the reported parameter.
pub fn p_value(family: &impl Family, null: f64) -> f64 {
    if family.is_empty() {
        return 1.0;
    }
    let eta = family.natural(null);
    let sign = if eta > family.focal() { 1.0 } else { -1.0 };
    Side::new(family, sign).p_value(sign * eta)
}

/// Writes the region of every row that `family` gives a model for.
pub fn regions<F: Family>(
    family: impl Fn(usize) -> Option<F> + Sync,
    level: f64,
    out: Bounds,
    job: &Job,
) -> Result<()> {
    let summary = |family: F| {
        let pieces = pieces(&family, level);
        let (lower, upper) = (pieces[0].0, pieces[pieces.len() - 1].1);
        let focal = family.parameter(family.focal()).max(lower).min(upper);
        Summary { focal, lower, upper, pieces: pieces.len() }
    };
    out.fill(job, |first, mut block| {
        (0..block.len()).try_for_each(|i| {
            block.set(i, family(first + i).map(summary));
            job.advance(0)
        })
    })
}

#[cfg(test)]
mod tests;
