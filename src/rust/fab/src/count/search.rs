//! Everything that one side accepts.
//!
//! The two tails are monotone, which bounds the p-value over any run of ties. So whole runs are
//! accepted or rejected at once, and no gap is missed. Cheap bounds on the tails decide nearly
//! everything; the exact distribution function is needed only within a few ties of an end.

use super::Family;
use super::side::Bound::{Lower, Upper};
use super::side::{Side, between};
use crate::numeric::root::bracketed;

/// The accuracy of an end in eta, which is its relative accuracy in the parameter.
const ROOT_TOLERANCE: f64 = 1e-13;

/// Up to this many ties are cheaper to step through than to bound exactly.
const CROWD: f64 = 4.0;

/// After this many guessed splits, runs are halved, which bounds the depth.
const GUESSES: u32 = 16;

/// Tie `j`, with lower and upper bounds just beyond it.
#[derive(Clone, Copy)]
struct Tie {
    j: f64,
    t: f64,
    near: (f64, f64),
    p_value: (f64, f64),
    /// How far the p-value is above alpha, as a normal deviate. This is nearly linear in j.
    score: f64,
}

struct Search<'a, F> {
    side: &'a Side<'a, F>,
    alpha: f64,
    alpha_score: f64,
    found: Vec<(f64, f64)>,
    /// The latest exact near tail and its position. Neighbouring steps share one.
    latest_near: (f64, f64),
}

fn score(p_value: f64) -> f64 {
    -(-2.0 * p_value.clamp(1e-300, 1.0).ln()).sqrt()
}

/// The accepted stretches of t, in order. The first starts at minus infinity.
pub(super) fn accepted<F: Family>(side: &Side<F>, alpha: f64) -> Vec<(f64, f64)> {
    let reach = side.reach(alpha);
    if reach == 0.0 {
        return vec![(f64::NEG_INFINITY, f64::INFINITY)];
    }
    let latest_near = (f64::NAN, f64::NAN);
    let mut search = Search { side, alpha, alpha_score: score(alpha), found: vec![], latest_near };
    let (first, last) = (search.tie(1.0), search.tie(reach));
    search.accept(f64::NEG_INFINITY, first.t);
    search.run(first, last, 0);
    if last.near.1 > alpha {
        search.last_stretch(last.t);
    }
    search.found
}

impl<F: Family> Search<'_, F> {
    fn tie(&self, j: f64) -> Tie {
        let t = self.side.position(j);
        let tails = |bound| (self.side.near_bound(t, bound), self.side.far_bound(j, t, bound));
        let high = tails(Upper);
        let low = if high.0 + high.1 > self.alpha { tails(Lower) } else { (0.0, 0.0) };
        let p_value = (low.0 + low.1, high.0 + high.1);
        Tie { j, t, near: (low.0, high.0), p_value, score: score(p_value.1) - self.alpha_score }
    }

    fn accept(&mut self, from: f64, to: f64) {
        match self.found.last_mut() {
            Some(last) if from <= last.1 => last.1 = last.1.max(to),
            _ if to - from > ROOT_TOLERANCE => self.found.push((from, to)),
            _ => {}
        }
    }

    /// Decides every t between two ties.
    fn run(&mut self, from: Tie, to: Tie, depth: u32) {
        let (side, alpha) = (self.side, self.alpha);
        // With the first block for all, the p-value is too large, and is largest at an end.
        let rejected =
            || from.p_value.1 <= alpha && to.near.1 + side.far_bound(from.j, to.t, Upper) <= alpha;
        if to.j <= from.j || rejected() {
            return;
        }
        let least = || to.near.0 + side.far_bound(to.j - 1.0, from.t, Lower);
        if to.near.0 > alpha || (from.p_value.0 > alpha && least() > alpha) {
            return self.accept(from.t, to.t);
        }
        // The cheap bounds are a count apart. A strong prior can pack any number of ties into that.
        let crowded = to.j - from.j > CROWD && to.near.1 > side.near_bound(from.t, Lower);
        if crowded && self.excess(from.j, from.t).max(self.excess(from.j, to.t)) <= 0.0 {
            return;
        } else if crowded && side.near(to.t) + side.far(to.j - 1.0, from.t) > alpha {
            return self.accept(from.t, to.t);
        }
        let share = if crowded || depth > GUESSES { 0.5 } else { split(from.score, to.score) };
        let Some(middle) = between(from.j, to.j, share) else {
            return self.step(from, to);
        };
        let middle = self.tie(middle);
        self.run(from, middle, depth + 1);
        self.run(middle, to, depth + 1);
    }

    /// The exact p-value less alpha, with the block of tie `j`.
    fn excess(&mut self, j: f64, t: f64) -> f64 {
        if self.latest_near.0 != t {
            self.latest_near = (t, self.side.near(t));
        }
        self.latest_near.1 + self.side.far(j, t) - self.alpha
    }

    /// Decides every t between two neighbouring ties, where the p-value falls and then rises.
    fn step(&mut self, from: Tie, to: Tie) {
        let (side, alpha, j) = (self.side, self.alpha, from.j);
        let trough = side.trough(j).max(from.t).min(to.t);
        if side.near_bound(trough, Lower) + side.far_bound(j, trough, Lower) > alpha {
            return self.accept(from.t, to.t);
        }
        let least = (trough, self.excess(j, trough));
        if least.1 > 0.0 {
            return self.accept(from.t, to.t);
        }
        let end_bound = to.near.1 + side.far_bound(j, to.t, Upper);
        for (end, bound) in [(from.t, from.p_value.1), (to.t, end_bound)] {
            let excess = if end != trough && bound > alpha { self.excess(j, end) } else { 0.0 };
            if excess > 0.0 {
                let root = bracketed(|t| self.excess(j, t), (end, excess), least, ROOT_TOLERANCE);
                self.accept(end.min(root), end.max(root));
            }
        }
    }

    /// Beyond the last tie only the near tail is left.
    fn last_stretch(&mut self, from: f64) {
        let (side, alpha) = (self.side, self.alpha);
        let sample = |t: f64| (t, side.near(t) - alpha);
        let (mut inside, mut stride) = (sample(from), 1.0);
        while inside.1 > 0.0 && inside.0.is_finite() {
            let next = sample(inside.0 + stride);
            inside = if next.1 > 0.0 {
                next
            } else {
                (bracketed(|t| sample(t).1, inside, next, ROOT_TOLERANCE), 0.0)
            };
            stride *= 2.0;
        }
        self.accept(from, inside.0);
    }
}

/// Where to split a run, given the scores of its ends: at the crossing of alpha, or else at the
/// distance from the nearer end that the bounds can be expected to decide at once.
fn split(a: f64, b: f64) -> f64 {
    let share = if a * b <= 0.0 {
        a / (a - b)
    } else if a.abs() < b.abs() {
        (1.5 * a / (b - a)).min(0.5)
    } else {
        1.0 - (1.5 * b / (a - b)).min(0.5)
    };
    if share.is_nan() { 0.5 } else { share.clamp(0.01, 0.99) }
}
