//! The share of the error that each tail of a monitored test gets.
//!
//! It is that of one look at the planned standard error. It may not change from look to look, and
//! it does not change with the level, so that the regions nest.

use crate::Column;
use crate::normal::many::TABLE_FROM;
use crate::normal::placed::{Pivot, Placed};
use crate::normal::single::acceptance::acceptance;
use crate::normal::single::level::Level;
use crate::normal::single::problem::Problem;
use crate::prior::Memory;
use std::f64::consts::LN_2;

/// The level whose spending serves them all.
const LEVEL: f64 = 0.95;

/// The error of a remembered log share. An end moves by less than it, in standard errors, over
/// U / z.
const ABSOLUTE_ERROR: f64 = 1e-11;
const RELATIVE_ERROR: f64 = 1e-12;

/// Further than this many standard errors past the prior, an acceptance interval is lost in the
/// rounding of its null. The share of the tail that faces the prior has settled by then. A first
/// look with 1 df can end further out.
const SETTLED_FROM: f64 = 1e12;

/// For rows whose priors differ only in their location, scale and guard.
pub struct Spending {
    level: Level,
    /// The log shares of the lower and the upper tail, before any guard.
    memories: Option<[Memory; 2]>,
}

impl Spending {
    pub fn new(rows: usize) -> Self {
        let memory = |_| Memory::within(ABSOLUTE_ERROR, RELATIVE_ERROR);
        let memories = (rows >= TABLE_FROM).then(|| std::array::from_fn(memory));
        Self { level: Level::new(LEVEL, 0.0), memories }
    }

    /// The log of the share of the tail that the pivot is in.
    #[inline]
    pub(super) fn log_share(&self, prior: Placed, at: Pivot) -> f64 {
        if prior.is_classical() {
            return -LN_2;
        }
        let (problem, null, _) = prior.standardised(Pivot { z: 0.0, ..at });
        let problem = Problem { least: 0.0, ..problem };
        // Under a symmetric prior, each tail at one null has the share of the other at its mirror.
        let centred = prior.prior.humps().is_none();
        let is_upper = (at.z >= 0.0) != (centred && null.theta < 0.0);
        let theta = if centred { null.theta.abs() } else { null.theta };
        let theta = if theta.abs() > SETTLED_FROM && is_upper == (theta < 0.0) {
            let [low, high] = Column(prior.prior.humps().unwrap_or(&[])).range();
            let settled = SETTLED_FROM + problem.scale * high.max(-low).max(0.0);
            theta.clamp(-settled, settled)
        } else {
            theta
        };
        let direct = |theta: f64, scale: f64| {
            let (a, b) = acceptance(Problem { scale, ..problem }, &self.level, theta);
            xsf::log_ndtr(if is_upper { -b } else { a }) - (1.0 - LEVEL).ln()
        };
        let memory = self.memories.as_ref().map(|both| &both[usize::from(is_upper)]);
        let found = memory.and_then(|memory| memory.get(centred, theta, problem.scale, direct));
        let share = found.map_or_else(|| direct(theta, problem.scale), |[share, ..]| share);
        if prior.least > 0.0 {
            share.clamp(prior.least.ln(), (-prior.least).ln_1p())
        } else {
            share.min(0.0)
        }
    }
}
