//! Exact regions for counts, with no grid and no sum over the support.
//!
//! In a discrete exponential family with natural parameter eta, the outcome k ties with the
//! observed one at a single eta, which increases with k. Between two ties, the outcomes that rank
//! before the observed one are a fixed block, and the p-value is the probability outside it.

mod binomial;
mod blend;
mod family;
mod guard;
mod poisson;
mod search;
mod side;

pub mod multinomial;
pub mod ratio;

pub use binomial::Binomial;
pub use blend::Blend;
pub use family::{Conjugate, Family};
pub use guard::Guard;
pub use poisson::Poisson;

use crate::columns::{Bounds, Summary};
use crate::{Job, Result};
use side::Side;

fn sides<F: Family>(family: &F) -> [Side<'_, F>; 2] {
    [-1.0, 1.0].map(|sign| Side::new(family, sign))
}

/// The region's disjoint intervals, in order, for the parameter that the family reports.
pub fn pieces(family: &impl Family, guard: Guard, level: f64) -> Vec<(f64, f64)> {
    let reported = |(from, to)| (family.parameter(from), family.parameter(to));
    if family.is_empty() {
        return vec![reported((f64::NEG_INFINITY, f64::INFINITY))];
    }
    let (sides, alpha, marginal) = (sides(family), 1.0 - level, family.least_marginal());
    let [below, above] = sides.each_ref().map(|side| {
        let mut found = search::accepted(side, alpha, marginal);
        guard.extend(side, alpha, &mut found);
        found
    });
    // The first stretch of each side is its half of the piece that holds the focal point.
    let outer = below[1..].iter().rev().map(|&(from, to)| (-to, -from));
    let all = outer.chain([(-below[0].1, above[0].1)]).chain(above[1..].iter().copied());
    let mut all = all.collect();
    guard.cut(&sides, alpha, &mut all);
    all.into_iter().map(reported).collect()
}

/// The p-value of a value of the reported parameter.
pub fn p_value(family: &impl Family, guard: Guard, null: f64) -> f64 {
    if family.is_empty() {
        return 1.0;
    }
    let ([below, above], eta) = (sides(family), family.natural(null));
    if eta > family.focal() {
        guard.p_value(&above, &below, eta)
    } else {
        guard.p_value(&below, &above, -eta)
    }
}

/// The posterior mean of eta, kept among the values whose p-value is 1, as a reported parameter.
fn focal(family: &impl Family, guard: Guard) -> f64 {
    let (mean, sides) = (family.focal(), sides(family));
    if family.is_empty() {
        return family.parameter(mean);
    }
    // In place of an infinite mean, take the finite end of those values.
    let finite_end = |side: &Side<_>| guard.lengthen(side, 1.0, side.position(1.0));
    let eta = match mean {
        f64::NEG_INFINITY if family.observed() == 0.0 => finite_end(&sides[1]),
        f64::INFINITY if family.observed() == family.top() => -finite_end(&sides[0]),
        _ => mean,
    };
    family.parameter(guard.focal(&sides, eta))
}

/// Writes the region of every row that `family` gives a model for.
pub fn regions<F: Family>(
    family: impl Fn(usize) -> Option<F> + Sync,
    guard: Guard,
    level: f64,
    out: Bounds,
    job: &Job,
) -> Result<()> {
    let summary = |family: F| {
        let pieces = pieces(&family, guard, level);
        let (lower, upper) = (pieces[0].0, pieces[pieces.len() - 1].1);
        let focal = focal(&family, guard).max(lower).min(upper);
        Summary { focal, lower, upper, pieces: pieces.len() }
    };
    out.fill_each(job, |row| Ok(family(row).map(summary)))
}

#[cfg(test)]
mod tests;
