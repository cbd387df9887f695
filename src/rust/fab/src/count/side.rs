//! The parameters on one side of the focal point.
//!
//! Positions are t = sign * eta, and outcome j is the one j steps from the observed count in the
//! same direction. Between tie j and tie j + 1 the p-value is near(t) + far(j, t): the tail that
//! holds the observed count, which falls with t, and the tail beyond outcome j, which rises with t
//! and falls with j. Those three facts bound the p-value over any run of ties, so whole runs are
//! accepted or rejected at once, and no gap is missed.

use super::Family;
use crate::numeric::root::bracketed;

/// A null this near a tie, relative to 1 + |eta|, is that tie: this is the rounding error of both.
const TIE_TOLERANCE: f64 = 1e-13;

/// The accuracy of an end in eta, which is its relative accuracy in the parameter.
const ROOT_TOLERANCE: f64 = 1e-13;

pub(super) struct Side<'a, F> {
    family: &'a F,
    sign: f64,
    /// The number of outcomes on this side.
    outcomes: f64,
}

/// Tie `j`, and the two tails just beyond it.
#[derive(Clone, Copy)]
struct Tie {
    j: f64,
    t: f64,
    near: f64,
    far: f64,
}

impl Tie {
    fn p_value(&self) -> f64 {
        self.near + self.far
    }
}

impl<'a, F: Family> Side<'a, F> {
    pub fn new(family: &'a F, sign: f64) -> Self {
        let outcomes =
            if sign > 0.0 { family.top() - family.observed() } else { family.observed() };
        Self { family, sign, outcomes }
    }

    fn position(&self, j: f64) -> f64 {
        let x = self.family.observed();
        if self.sign > 0.0 { self.family.tie(x, x + j) } else { -self.family.tie(x - j, x) }
    }

    fn near(&self, t: f64) -> f64 {
        let x = self.family.observed();
        if self.sign > 0.0 { self.family.at_most(x, t) } else { self.family.above(x - 1.0, -t) }
    }

    fn far(&self, j: f64, t: f64) -> f64 {
        let x = self.family.observed();
        if j >= self.outcomes {
            0.0
        } else if self.sign > 0.0 {
            self.family.above(x + j, t)
        } else {
            self.family.at_most(x - j - 1.0, -t)
        }
    }

    /// Where near + far(j) is least.
    fn trough(&self, j: f64) -> f64 {
        let x = self.family.observed();
        if self.sign > 0.0 {
            self.family.mode_of_block(x, x + j)
        } else {
            -self.family.mode_of_block(x - j - 1.0, x - 1.0)
        }
    }

    fn tie(&self, j: f64) -> Tie {
        let t = self.position(j);
        Tie { j, t, near: self.near(t), far: self.far(j, t) }
    }

    pub fn p_value(&self, t: f64) -> f64 {
        if t == f64::INFINITY {
            return f64::from(self.outcomes == 0.0);
        }
        // Count the outcomes that rank strictly before the observed one.
        let is_before =
            |j: f64| j <= self.outcomes && self.position(j) < t - TIE_TOLERANCE * (1.0 + t.abs());
        let (mut before, mut after) = (0.0, 1.0);
        while is_before(after) {
            (before, after) = (after, 2.0 * after);
        }
        while let Some(middle) = between(before, after, 0.5) {
            *(if is_before(middle) { &mut before } else { &mut after }) = middle;
        }
        if before == 0.0 { 1.0 } else { (self.near(t) + self.far(before, t)).min(1.0) }
    }

    /// The accepted stretches of t, in order. The first starts at minus infinity.
    pub fn accepted(&self, alpha: f64) -> Vec<(f64, f64)> {
        if self.outcomes == 0.0 {
            return vec![(f64::NEG_INFINITY, f64::INFINITY)];
        }
        let x = self.family.observed();
        let reach = if self.sign > 0.0 { self.family.horizon(alpha) - x } else { x };
        let (first, last) = (self.tie(1.0), self.tie(reach));
        let mut search = Search { side: self, alpha, found: vec![(f64::NEG_INFINITY, first.t)] };
        search.run(first, last);
        if last.near > alpha {
            search.last_stretch(last);
        }
        search.found
    }
}

/// A whole number strictly between two others, about `share` of the way along.
fn between(low: f64, high: f64, share: f64) -> Option<f64> {
    let inside = |middle: &f64| low < *middle && *middle < high;
    let at = |share: f64| (low + share * (high - low)).round().max(low + 1.0).min(high - 1.0);
    Some(at(share)).filter(inside).or(Some(at(0.5)).filter(inside))
}

struct Search<'a, F> {
    side: &'a Side<'a, F>,
    alpha: f64,
    found: Vec<(f64, f64)>,
}

impl<F: Family> Search<'_, F> {
    fn accept(&mut self, from: f64, to: f64) {
        match self.found.last_mut() {
            Some(last) if from <= last.1 => last.1 = last.1.max(to),
            _ if to - from > ROOT_TOLERANCE => self.found.push((from, to)),
            _ => {}
        }
    }

    /// Decides every t between two ties.
    fn run(&mut self, from: Tie, to: Tie) {
        let (side, alpha) = (self.side, self.alpha);
        if to.j <= from.j {
            return;
        }
        let Some(middle) = between(from.j, to.j, self.split(from, to)) else {
            return self.step(from, to);
        };
        // With the first block for all, the p-value is too large, and is largest at an end.
        if from.p_value() <= alpha && to.near + side.far(from.j, to.t) <= alpha {
            return;
        }
        let accepted = from.p_value().min(to.p_value()) > alpha;
        if accepted && (to.near > alpha || to.near + side.far(to.j - 1.0, from.t) > alpha) {
            return self.accept(from.t, to.t);
        }
        let middle = side.tie(middle);
        self.run(from, middle);
        self.run(middle, to);
    }

    /// Where to split a run. The normal score of the p-value is nearly linear in j, so this aims at
    /// its crossing of alpha; without a crossing, it leans towards the end that is nearest to one.
    fn split(&self, from: Tie, to: Tie) -> f64 {
        let score = |p: f64| xsf::ndtri((0.5 * p).clamp(1e-300, 0.5));
        let [a, b] = [from, to].map(|tie| score(tie.p_value()) - score(self.alpha));
        let share =
            if a * b < 0.0 { a / (a - b) } else { 3.0 * a / (3.0 * a + b + b.signum() * 1e-9) };
        let share = if a * b > 0.0 && a.abs() > b.abs() { a / (a + 3.0 * b) } else { share };
        if share.is_nan() { 0.5 } else { share.clamp(0.01, 0.99) }
    }

    /// Decides every t between two neighbouring ties, where the p-value falls and then rises.
    fn step(&mut self, from: Tie, to: Tie) {
        let (side, alpha) = (self.side, self.alpha);
        let excess = |t: f64| side.near(t) + side.far(from.j, t) - alpha;
        let start = (from.t, from.p_value() - alpha);
        let end = (to.t, to.near + side.far(from.j, to.t) - alpha);
        if start.1 <= 0.0 && end.1 <= 0.0 {
            return;
        }
        let least = match side.trough(from.j) {
            t if t <= from.t => start,
            t if t >= to.t => end,
            t => (t, excess(t)),
        };
        if least.1 > 0.0 && start.1 > 0.0 && end.1 > 0.0 {
            return self.accept(from.t, to.t);
        }
        // Rounding can leave the trough a hair above a rejected end.
        let least = [start, end].into_iter().fold(least, |a, b| if b.1 < a.1 { b } else { a });
        if start.1 > 0.0 {
            self.accept(from.t, bracketed(excess, start, least, ROOT_TOLERANCE));
        }
        if end.1 > 0.0 {
            self.accept(bracketed(excess, least, end, ROOT_TOLERANCE), to.t);
        }
    }

    /// Beyond the last tie only the near tail is left.
    fn last_stretch(&mut self, last: Tie) {
        let (side, alpha) = (self.side, self.alpha);
        let excess = |t: f64| side.near(t) - alpha;
        let (mut inside, mut stride) = ((last.t, last.near - alpha), 1.0);
        let end = loop {
            let next = (inside.0 + stride, excess(inside.0 + stride));
            if next.1 <= 0.0 {
                break bracketed(excess, inside, next, ROOT_TOLERANCE);
            } else if !next.0.is_finite() {
                break next.0;
            }
            (inside, stride) = (next, 2.0 * stride);
        };
        self.accept(last.t, end);
    }
}
