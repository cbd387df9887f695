//! A region, put together from what its two tails reject.

use super::boundary::{Boundary, offset};
use super::level::Level;
use super::problem::Problem;
use super::selected;

/// Gaps and pieces narrower than this, in standard errors, are rounding noise.
const NARROWEST: f64 = 1e-10;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Region {
    pub focal: f64,
    pub lower: f64,
    pub upper: f64,
    pub gaps: Vec<(f64, f64)>,
}

impl Region {
    pub fn whole(focal: f64, lower: f64, upper: f64) -> Self {
        // At a tiny level, rounding can put an end on the wrong side of the focal point.
        Self { focal, lower: lower.min(focal), upper: upper.max(focal), gaps: Vec::new() }
    }

    /// The region for the estimate `y`, as offsets from it.
    pub fn solve(problem: Problem, level: &Level, y: f64) -> Self {
        if let Some(rule) = problem.selection {
            return selected::region(problem, rule, level, y);
        }
        if problem.is_classical() {
            let half = offset(problem.pivot(-level.two_sided));
            return Self::whole(0.0, -half, half);
        }
        if problem.is_point() {
            // Pratt's interval: tests that face the location as far as they may, closed there.
            let (a, b) = level.ends(level.limit);
            let [near, far, pull] =
                [-a, b, problem.focal_limit()].map(|z| offset(problem.pivot(-z)));
            return Self::whole(
                (-y).clamp(-pull, pull),
                -y.max(near).min(far),
                (-y).max(near).min(far),
            );
        }
        let up = Boundary::new(problem, Some(level), y);
        let down = up.mirrored();
        if let (Some(lower), Some(upper)) = (down.only_edge(), up.only_edge()) {
            return Self::whole(up.focal(), -lower, upper);
        }
        Self::from_edges(up.focal(), &down.edges(level), &up.edges(level))
    }

    /// Each list alternates between the starts and the ends of what one tail rejects, outwards.
    pub fn from_edges(focal: f64, down: &[f64], up: &[f64]) -> Self {
        if let ([lower], [upper]) = (down, up) {
            return Self::whole(focal, -lower, *upper);
        }
        let stretch = |pair: &[f64]| (pair[0], pair.get(1).copied().unwrap_or(f64::INFINITY));
        let below = down.chunks(2).map(stretch).map(|(from, to)| (-to, -from));
        let mut rejected: Vec<_> = below.chain(up.chunks(2).map(stretch)).collect();
        rejected.retain(|&(from, to)| is_wide(from, to));
        rejected.sort_by(|a, b| a.0.total_cmp(&b.0));
        rejected.push((f64::INFINITY, f64::INFINITY));

        let (mut pieces, mut start) = (Vec::new(), f64::NEG_INFINITY);
        for (from, to) in rejected {
            if is_wide(start, from) {
                pieces.push((start, from));
            }
            start = start.max(to);
        }
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else {
            return Self::whole(focal, focal, focal);
        };
        let gaps = pieces.windows(2).map(|pair| (pair[0].1, pair[1].0)).collect();
        Self { gaps, ..Self::whole(focal, first.0, last.1) }
    }

    pub fn pieces(&self) -> impl Iterator<Item = (f64, f64)> {
        let starts = [self.lower].into_iter().chain(self.gaps.iter().map(|gap| gap.1));
        starts.zip(self.gaps.iter().map(|gap| gap.0).chain([self.upper]))
    }
}

fn is_wide(from: f64, to: f64) -> bool {
    to - from > NARROWEST + 16.0 * f64::EPSILON * from.abs().min(to.abs()).min(f64::MAX)
}
