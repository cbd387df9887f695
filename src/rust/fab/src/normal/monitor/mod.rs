//! The test that holds at every look at a growing sample.
//!
//! With t = (planned se / se)^2, the score z sqrt(t) is close to a Brownian motion in t, which ever
//! crosses the line u (1 + t) / 2 with the probability exp(-u^2 / 2). There is one such line on each
//! side of the null, and they share the error as the prior's [`Spending`] does:
//!
//!   U = 2 z sqrt(t) / (1 + t),   p = min(1, exp(-U^2 / 2) / (the share of U's tail)).

mod estimates;
mod spending;

pub use estimates::Looks;
pub use spending::Spending;

use super::placed::{Pivot, Placed, is_long};
use super::search::Test;
use crate::Column;

/// Where a tail gets no share, the margin is infinite. A scan needs only to know that it is large.
const WIDEST_MARGIN: f64 = 1e3;

/// An acceptance interval reads the marginal about this many standard errors from its null.
const ACCEPTANCE_REACH: f64 = 2.0;

/// This many standard errors beyond the prior's last hump, the marginal falls across the whole of
/// an equal-tailed acceptance interval.
const CLEAR_OF_HUMPS: f64 = 40.0;

/// Standard errors within this factor of one another leave no room for U to turn between them.
const SE_STEP: f64 = 1.5;

/// The plans of some rows. Each has a planned standard error or a fraction, and the other is NaN.
pub struct Plans<'a> {
    pub planned_se: Column<'a>,
    pub fraction: Column<'a>,
    pub spending: Spending,
}

impl Plans<'_> {
    /// That of row `i`, unless it is missing.
    pub fn at(&self, i: usize) -> Option<Plan<'_>> {
        let size = match (self.planned_se.at(i), self.fraction.at(i)) {
            (se, _) if !se.is_nan() => Size::Se(se),
            (_, fraction) if !fraction.is_nan() => Size::Relative(fraction.sqrt()),
            _ => return None,
        };
        Some(Plan { size, spending: &self.spending })
    }
}

/// The planned standard error: as it stands, or over that of this look.
#[derive(Clone, Copy, Debug)]
enum Size {
    Se(f64),
    Relative(f64),
}

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    size: Size,
    spending: &'a Spending,
}

impl Plan<'_> {
    /// Whether none of the planned sample is in.
    pub fn is_unstarted(&self) -> bool {
        matches!(self.size, Size::Relative(0.0))
    }
}

/// U / z, given sqrt(t).
fn damping(root: f64) -> f64 {
    2.0 / (root + root.recip())
}

/// The size of U at which a tail with this share has the p-value `alpha`.
fn critical(alpha: f64, log_share: f64) -> f64 {
    (-2.0 * (alpha.ln() + log_share)).sqrt()
}

#[derive(Clone, Copy)]
pub struct Monitor<'a> {
    prior: Placed<'a>,
    plan: Plan<'a>,
    largest_se: f64,
}

impl<'a> Monitor<'a> {
    /// Against a planned standard error, one beyond `largest_se` counts as that.
    pub fn new(prior: Placed<'a>, plan: Plan<'a>, largest_se: f64) -> Self {
        Self { prior, plan, largest_se }
    }

    /// U, with the planned standard error.
    #[inline]
    fn planned(&self, at: Pivot) -> Pivot {
        let (root, se) = match self.plan.size {
            Size::Se(se) => (se / at.se.min(self.largest_se), se),
            Size::Relative(root) => (root, root * at.se),
        };
        Pivot { z: if at.z.is_finite() { damping(root) * at.z } else { at.z }, se, ..at }
    }

    fn log_share(&self, planned: Pivot) -> f64 {
        self.plan.spending.log_share(self.prior, planned)
    }

    pub fn p_value(&self, at: Pivot) -> f64 {
        let planned = self.planned(at);
        let log_tail = -0.5 * planned.z * planned.z;
        if at.z.is_infinite() { 0.0 } else { (log_tail - self.log_share(planned)).exp().min(1.0) }
    }

    /// The tail that faces the prior has at least half of the error at any null below the first of
    /// these, or above the second.
    fn clear_of_humps(&self, planned_se: f64) -> [f64; 2] {
        let Placed { prior, location, scale, data_units, .. } = self.prior;
        let scale = if data_units { scale } else { scale * planned_se };
        match prior.humps().map(|humps| Column(humps).range()) {
            None => [location; 2],
            Some([low, high]) if low > high => [f64::NEG_INFINITY, f64::INFINITY],
            Some([low, high]) => [(low, -CLEAR_OF_HUMPS), (high, CLEAR_OF_HUMPS)]
                .map(|(hump, clearance)| location + hump * scale + clearance * planned_se),
        }
    }
}

impl Test for Monitor<'_> {
    #[inline]
    fn margin(&self, at: Pivot, alpha: f64) -> f64 {
        if at.z.is_infinite() {
            return -WIDEST_MARGIN;
        }
        let planned = self.planned(at);
        (critical(alpha, self.log_share(planned)) - planned.z.abs()).min(WIDEST_MARGIN)
    }

    /// U falls with the pivot only where t is the same at every null.
    fn p_value_range(&self, from: Pivot, to: Pivot) -> [f64; 2] {
        if matches!(self.plan.size, Size::Se(_)) && from.se.min(to.se) < self.largest_se {
            return [0.0, 1.0];
        }
        let [from, to] = [from, to].map(|at| self.planned(at));
        let clear = self.clear_of_humps(from.se.max(to.se));
        self.prior.tail_range(|u| (-0.5 * u * u).exp(), clear, [from, to])
    }

    fn hides_feature(&self, from: Pivot, to: Pivot) -> bool {
        let [p, q] = [from, to].map(|at| self.planned(at));
        let can_turn = matches!(self.plan.size, Size::Se(se) if {
            let [a, b] = [from, to].map(|at| at.se.min(self.largest_se).hypot(se));
            a > SE_STEP * b || b > SE_STEP * a || is_long(p.z, q.z)
        });
        let nulls = [p, q].map(|at| self.prior.standardised(Pivot { z: 0.0, ..at }).1);
        can_turn
            || self.prior.passes_feature(nulls, &[[-ACCEPTANCE_REACH; 2], [ACCEPTANCE_REACH; 2]])
    }
}

#[cfg(test)]
mod tests;
