//! One table under one prior: the FAB test of its score, and the focal point.

use super::score::{Measure, STEADY_FROM, Table};
use crate::normal::leaps;
use crate::normal::monitor::{Monitor, Plan};
use crate::normal::placed::{Pivot, Placed};
use crate::normal::search::{self, Data, Pieces, Test, deviate_of, snapped};
use crate::numeric::root::{first_root, maximum, strides};

/// The accuracy of the focal point, in the comparison's unit.
const FOCAL_TOLERANCE: f64 = 1e-10;

/// A p-value is flat to rounding within this many standard errors of a smooth peak.
const PEAK_TOLERANCE: f64 = 1e-7;

/// The ends of the classical interval are near these many standard errors from the estimate, at
/// the usual levels. Samples there only save time.
const LIKELY_ENDS: [f64; 4] = [-2.4, -1.4, 1.4, 2.4];

/// This many units from a jump, the p-value is all but its limit on that side.
const BESIDE: f64 = 1e-6;

/// A change in the skew moves a small pivot by at most as much, and this is too little to hide a
/// turn.
const SKEW_STEP: f64 = 0.05;

/// As a null ratio goes to 0 or infinity, its standard error outgrows the corrected score. Against a
/// planned standard error, every look would then seem too early to reject it. So the standard error
/// that says how early a look is stops at this many times that at the estimate. With equal arms and
/// an estimate near 1, that is at a null of about 30 or 1/30.
const MOST_GROWTH: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub measure: Measure,
    pub table: Table,
    pub prior: Placed<'a>,
    /// That of the experiment, if its test is to hold at every look.
    pub plan: Option<Plan<'a>>,
}

/// The result of one test.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub pivot: Pivot,
    /// The normal deviate whose two-sided p-value is the test's. It is positive if the data lie
    /// above what the null expects, and so passes smoothly through 0 where the p-value is 1.
    pub deviate: f64,
}

impl Comparison<'_> {
    /// Whether no null can be rejected.
    pub(super) fn is_blank(&self) -> bool {
        self.measure.is_blank(self.table) || self.plan.is_some_and(|plan| plan.is_unstarted())
    }

    pub(super) fn monitor(&self) -> Option<Monitor<'_>> {
        let largest_se = || match self.measure {
            Measure::Difference => f64::INFINITY,
            Measure::Ratio => MOST_GROWTH * self.measure.centre(self.table).1,
        };
        self.plan.map(|plan| Monitor::new(self.prior, plan, largest_se()))
    }

    /// A power of two below the change in theta that one event makes.
    pub(super) fn unit(&self) -> f64 {
        1.0 / (self.table.n[0].max(self.table.n[1]) as u64).next_power_of_two() as f64
    }

    pub(super) fn within_limits(&self, theta: f64) -> f64 {
        theta.clamp(-self.measure.limit(), self.measure.limit())
    }

    /// The limits of theta, the nulls at which the test can turn sharply, and `more`, in order.
    pub(super) fn knots(&self, more: &[f64]) -> Vec<f64> {
        let own = [f64::NEG_INFINITY, 0.0, self.prior.location, f64::INFINITY];
        let mut knots: Vec<f64> = own.iter().chain(more).map(|&x| self.within_limits(x)).collect();
        knots.sort_unstable_by(f64::total_cmp);
        knots.dedup();
        knots
    }

    pub(super) fn p_value(&self, theta: f64) -> f64 {
        self.prior.p_value(self.pivot(theta))
    }

    /// That of a [`Reading`].
    pub(super) fn deviate(&self, pivot: Pivot) -> f64 {
        deviate_of(self.prior.p_value(pivot)).copysign(self.prior.lean(pivot))
    }

    #[inline]
    pub(super) fn read(&self, theta: f64) -> Reading {
        let pivot = self.pivot(theta);
        Reading { pivot, deviate: self.deviate(pivot) }
    }

    /// Bounds on the p-value from one null to a higher one.
    pub(super) fn p_values_between(&self, from: Pivot, to: Pivot) -> [f64; 2] {
        let [from, to] = self.enclosing([from, to]);
        self.prior.p_value_range(from, to)
    }

    /// The null that allows no other table, if there is one. Its p-value is 1, whatever it is
    /// nearby.
    fn certain_null(&self) -> Option<f64> {
        let Pivot { theta, z, se } = self.pivot(self.table.difference());
        (z == 0.0 && se == 0.0).then_some(theta)
    }

    /// The nulls to whose score `test` gives a p-value above `alpha`.
    pub(super) fn accepted(&self, test: &impl Test, focal: f64, alpha: f64) -> Pieces {
        let (centre, se) = self.measure.centre(self.table);
        let mut more = vec![focal];
        more.extend(LIKELY_ENDS.map(|steps| centre + steps * se));
        if let Some(theta) = self.certain_null() {
            more.extend([-BESIDE, BESIDE].map(|step| theta + step * self.unit()));
        }
        search::accepted(self, test, &self.knots(&more), self.unit(), alpha)
    }

    /// The null nearest to the estimate that is its own posterior mean, and so has a p-value of 1.
    pub(super) fn focal(&self) -> f64 {
        if let Some(theta) = self.certain_null() {
            return theta;
        }
        let (centre, se) = self.measure.centre(self.table);
        let lean = |theta: f64| self.prior.lean(self.pivot(theta));
        let start = lean(centre);
        if start == 0.0 {
            return centre;
        }
        let end = self.measure.limit().copysign(start);
        let outwards = self.steps(centre, se.copysign(start));
        let root = first_root(lean, (centre, start), outwards, |_| FOCAL_TOLERANCE * self.unit());
        if root == end && lean(end) * start > 0.0 {
            return self.peak();
        }
        snapped(root, &self.knots(&[]), self.unit())
    }

    /// Ever longer steps from `centre`, up to the limit of theta.
    fn steps(&self, centre: f64, first: f64) -> impl Iterator<Item = f64> + use<> {
        let limit = self.measure.limit();
        let inside = move |theta: &f64| theta.abs() < limit;
        strides(centre, first, 2.0, f64::INFINITY).take_while(inside).chain([limit.copysign(first)])
    }

    /// The null with the largest p-value, where none has a p-value of 1. That takes an arm with no
    /// events, whose pivot is bounded, and a prior that leans further than that.
    fn peak(&self) -> f64 {
        let (centre, se) = self.measure.centre(self.table);
        let mut nulls: Vec<f64> = self.steps(centre, -se).chain(self.steps(centre, se)).collect();
        nulls.push(centre);
        nulls.sort_unstable_by(f64::total_cmp);
        let samples: Vec<_> = nulls.into_iter().map(|theta| (theta, self.p_value(theta))).collect();
        let higher = |&i: &usize, &j: &usize| samples[i].1.total_cmp(&samples[j].1);
        let best = (0..samples.len()).max_by(higher).unwrap_or(0);
        match samples.get(best.wrapping_sub(1)..best + 2) {
            Some(&[a, b, c]) if b.1 > a.1.max(c.1) => {
                maximum(|theta| self.p_value(theta), [a, b, c], PEAK_TOLERANCE * se).0
            }
            _ => samples[best].0,
        }
    }
}

impl Data for Comparison<'_> {
    #[inline]
    fn pivot(&self, theta: f64) -> Pivot {
        self.measure.pivot(self.table, theta)
    }

    fn enclosing(&self, [from, to]: [Pivot; 2]) -> [Pivot; 2] {
        let outer =
            |at: Pivot, z: f64| if at.z.abs() < STEADY_FROM { Pivot { z, ..at } } else { at };
        [outer(from, STEADY_FROM), outer(to, -STEADY_FROM)]
    }

    /// Towards a ratio of 0 or infinity the pivot can settle while the standard error still grows.
    /// And a small pivot can turn back where the skewness changes.
    fn hides_feature(&self, from: Pivot, to: Pivot) -> bool {
        let (centre, _) = self.measure.centre(self.table);
        let skew = |at: Pivot| self.measure.skew(self.table, at.theta);
        let can_turn =
            self.measure == Measure::Ratio && from.z > -STEADY_FROM && to.z < STEADY_FROM;
        leaps(from.theta - centre, to.theta - centre)
            || (can_turn && (skew(from) - skew(to)).abs() > SKEW_STEP)
    }
}
