//! The exact unconditional test.
//!
//! A table is *extreme* at a null if its score p-value there is at most that of the one that was
//! seen. The exact p-value is the largest chance of an extreme table, over the risks that the null
//! allows. It jumps whenever a table joins or leaves, so its region is found by branch and bound.

mod binomial;
mod chance;
mod region;
mod tables;

pub(super) use region::{WORK, accepted};

use super::comparison::Comparison;
use crate::{Job, Result};
use chance::{Cell, Chance, Fate};
use tables::Tables;

/// Score p-values within this share of one another are tied. That is far above their rounding.
const TIED_WITHIN: f64 = 1e-7;

/// The p-value is found to within this share of itself.
const PEAK_TOLERANCE: f64 = 1e-7;

/// Each tail of an arm that is left out of a sum holds at most this share of the p-value or of
/// alpha.
const NEGLIGIBLE: f64 = 1e-10;

/// What is left out is well within the tolerance of a p-value that is this share of its guess.
const PEAK_SHARE: f64 = 0.1;

/// Smaller chances would be summed from terms that have underflowed.
const LEAST_CHANCE: f64 = 1e-290;

/// The score p-value up to which a table is extreme, if that of the one that was seen is `p`.
fn tied_with(p: f64) -> f64 {
    p.max(f64::MIN_POSITIVE) * (1.0 + TIED_WITHIN)
}

pub(super) fn p_value(row: &Comparison, theta: f64, job: &Job) -> Result<f64> {
    let most = tied_with(row.p_value(theta));
    if most >= 1.0 {
        return Ok(1.0);
    }
    let candidates = Tables::candidates(row, [theta; 2], most)?;
    // The sums are cut by a guess at the p-value, and again if that was too high to serve.
    let mut guess = most.max(LEAST_CHANCE);
    loop {
        let mut chance = Chance::new(row, NEGLIGIBLE * guess)?;
        let none = Tables::default();
        let cells = chance.refine([theta; 2], [&none; 2], &[[0.0, 1.0]], job, |cell, _| {
            if cell.is_coarse(1.0) { Fate::Split } else { Fate::Keep }
        })?;
        let mut extreme = Tables::default();
        for at in candidates.likely_in(&cells)?.iter() {
            job.advance(0)?;
            if tables::with_counts(row, at).p_value(theta) <= most {
                extreme.push(at)?;
            }
        }
        let mut largest = 0.0;
        let spans = Cell::spans(&cells)?;
        chance.refine([theta; 2], [&extreme, &none], &spans, job, |cell, best| {
            largest = best.attained;
            let enough = largest.max(PEAK_SHARE * guess) * (1.0 + PEAK_TOLERANCE);
            if cell.most().min(1.0) > enough { Fate::Split } else { Fate::Drop }
        })?;
        if largest >= PEAK_SHARE * guess || guess == LEAST_CHANCE {
            return Ok(largest.min(1.0));
        }
        guess = largest.max(guess * NEGLIGIBLE).max(LEAST_CHANCE);
    }
}
