//! A prior with its location, scale and guard, and its test of one null value.
//!
//! The test needs only a pivot and a standard error, and both may depend on the null.

use super::rows::FURTHEST;
use super::search::{Test, deviate_of};
use super::single::problem::{Null, Problem, leaps};
use super::single::pvalue::p_value;
use crate::prior::Prior;

/// No marginal has a feature this many standard errors from every hump.
const FEATURELESS: f64 = 1e6;

/// Where the prior's scale and its distance from the null are both below this many standard errors,
/// the test has all but reached a limit that depends on their ratio, and further on it would be
/// rounding noise. So they are magnified to this. A risk ratio's se grows without bound.
const FAINTEST: f64 = 1e-6;

/// A larger pivot would swamp so faint a prior by its rounding. It is tested as this one, with the
/// standard error that keeps its estimate in place.
const LARGEST_PIVOT: f64 = 1e8;

#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub prior: &'a dyn Prior,
    pub location: f64,
    pub scale: f64,
    pub data_units: bool,
    /// The guard: the least share of the error that a tail may spend.
    pub least: f64,
}

/// What the data say of the null `theta`: as much as the estimate `theta + z * se` would.
///
/// An `se` of 0 says that the null allows one outcome. Then `z` is 0 if that is the one that was
/// seen, and otherwise infinite.
#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub theta: f64,
    pub z: f64,
    pub se: f64,
}

impl<'a> Placed<'a> {
    /// The problem of an estimate with this known standard error.
    pub(super) fn problem(&self, se: f64) -> Problem<'a> {
        let scale = self.scale;
        let relative = if self.data_units && scale > 0.0 { scale / se } else { scale };
        Problem {
            prior: self.prior,
            // Only a scale of exactly 0 is a point.
            scale: if scale > 0.0 { relative.clamp(f64::MIN_POSITIVE, f64::MAX) } else { 0.0 },
            data_units: self.data_units,
            df: f64::INFINITY,
            moderated: false,
            least: self.least,
            selection: None,
            sign: 1.0,
        }
    }

    /// The problem, and the null and the pivot in its units.
    pub(super) fn standardised(&self, at: Pivot) -> (Problem<'a>, Null, f64) {
        let distance = at.theta - self.location;
        let z = at.z.clamp(-LARGEST_PIVOT, LARGEST_PIVOT);
        let se = if z == at.z { at.se } else { at.se * (at.z / z) };
        let se = se.max(distance.abs() / FURTHEST).max(f64::MIN_POSITIVE);
        let problem = self.problem(se);
        let largest = problem.scale.max(distance.abs() / se).max(f64::MIN_POSITIVE);
        let zoom = (FAINTEST / largest).max(1.0);
        let problem = Problem { scale: zoom * problem.scale, ..problem };
        (problem, problem.null(zoom * (distance / se), 0.0), z)
    }

    pub fn p_value(&self, at: Pivot) -> f64 {
        if at.se == 0.0 {
            return f64::from(at.z == 0.0);
        }
        let (problem, null, z) = self.standardised(at);
        p_value(problem, null.theta, z)
    }

    /// How far the posterior mean lies above the null, in standard errors, within what the guard
    /// allows. The p-value is 1 where this is 0, and elsewhere its sign is the tail of the pivot.
    pub fn lean(&self, at: Pivot) -> f64 {
        let (problem, null, z) = self.standardised(at);
        if at.se == 0.0 || problem.is_classical() {
            return z;
        }
        let mean = if problem.is_point() {
            -null.theta
        } else {
            z + problem.marginal(null.theta + z, null.scale).slope
        };
        let limit = problem.focal_limit();
        mean.min(z + limit).max(z - limit)
    }

    /// Whether every test is the equal-tailed one.
    pub(super) fn is_classical(&self) -> bool {
        self.problem(1.0).is_classical()
    }

    /// A [`Test::p_value_range`], where the p-value is the pivot's own `tail` over the share of the
    /// error that this tail gets. At a null `below` or `above`, that which faces the prior has at
    /// least half.
    #[inline]
    pub(super) fn tail_range(
        &self,
        tail: impl Fn(f64) -> f64,
        [below, above]: [f64; 2],
        [from, to]: [Pivot; 2],
    ) -> [f64; 2] {
        let least = if self.is_classical() { 0.5 } else { self.least };
        let (nearest, faces) =
            if to.z > 0.0 { (to.z, to.theta <= below) } else { (-from.z, from.theta >= above) };
        let share = if faces { 0.5 } else { least };
        let most = if nearest > 0.0 && share > 0.0 { tail(nearest) / share } else { 1.0 };
        [tail(from.z.abs().max(to.z.abs())) / (1.0 - least), most].map(|p| p.min(1.0))
    }

    /// Whether a feature of the marginal could hide between two nulls, whose tests read it at each
    /// of these pairs of `deviates`.
    pub(super) fn passes_feature(&self, nulls: [Null; 2], deviates: &[[f64; 2]]) -> bool {
        let passes = |hump: &f64| {
            let [from, to] = nulls.map(|null| null.theta - hump * null.scale);
            deviates.iter().any(|[a, b]| is_long(from + a, to + b))
        };
        let [p, q] = nulls.map(|null| null.scale);
        !self.is_classical()
            && (p != q && is_long(p.ln(), q.ln())
                || self.prior.humps().unwrap_or(&[0.0]).iter().any(passes))
    }
}

impl Test for Placed<'_> {
    #[inline]
    fn margin(&self, at: Pivot, alpha: f64) -> f64 {
        deviate_of(alpha) - deviate_of(self.p_value(at))
    }

    /// A symmetric prior gives at least half of the error to the tail that faces it.
    fn p_value_range(&self, from: Pivot, to: Pivot) -> [f64; 2] {
        let centred = self.prior.humps().is_none();
        let clear = if centred { [self.location; 2] } else { [f64::NEG_INFINITY, f64::INFINITY] };
        self.tail_range(|z| xsf::ndtr(-z), clear, [from, to])
    }

    /// The test reads the marginal at the estimate, and at a partner that matters only near the null.
    fn hides_feature(&self, from: Pivot, to: Pivot) -> bool {
        let [(_, p, z_p), (_, q, z_q)] = [from, to].map(|at| self.standardised(at));
        is_long(z_p, z_q) || self.passes_feature([p, q], &[[0.0; 2], [z_p, z_q]])
    }
}

/// [`leaps`], for steps that may go on without end.
pub(super) fn is_long(from: f64, to: f64) -> bool {
    let near = |x: f64| x.clamp(-FEATURELESS, FEATURELESS);
    leaps(near(from), near(to))
}
