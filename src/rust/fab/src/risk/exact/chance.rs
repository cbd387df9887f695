//! Bounds on the chance P of a set of tables, over a panel of nulls and a span of their risks.
//!
//! The risks that a null allows lie on a line, and `place` runs along it from 0 to 1. At a fixed
//! place they move along a line with the null too, as long as that keeps its sign. Take either line
//! from one end of a cell to the other in unit time, so that a risk q moves by d. Then
//!
//! * |P''| <= 2 (n1 d1 + n2 d2)^2, as for any polynomial with Bernstein coefficients in [0, 1];
//! * (log P)'' is the mean over the set of each table's own, which is minus the sum over the arms
//!   of x (d / q)^2 + (n - x) (d / (1 - q))^2, plus the variance of their first derivatives.
//!
//! A function strays from its chord by at most an eighth of its second derivative. So the corners
//! of a cell bound P inside it, and no peak can be missed.

use super::binomial::{Binomial, Risk};
use super::tables::Tables;
use crate::memory::{collected, push, reserve};
use crate::risk::comparison::Comparison;
use crate::risk::score::Measure;
use crate::{Job, Result};

/// Two tails of two arms are left out of a sum, and as many out of the tables that are listed.
const TAILS_LEFT_OUT: f64 = 8.0;

/// A span is coarse until log P can stray from its chord by at most this: about three standard
/// deviations of the counts.
const COARSE_BEND: f64 = 1.0;

/// Doubles tell no places apart that are closer than this, near 1.
const SHORTEST_SPAN: f64 = 4.0 * f64::EPSILON;

/// The risks of both arms.
fn risks(measure: Measure, theta: f64, place: f64) -> [Risk; 2] {
    let (size, rest) = (theta.abs(), 1.0 - place);
    let [larger, smaller] = match measure {
        Measure::Difference => {
            let (q, not_q) = (place * (1.0 - size), rest * (1.0 - size));
            [[size + q, not_q], [q, size + not_q]]
        }
        Measure::Ratio => [[place, rest], [place * (-size).exp(), rest - place * (-size).exp_m1()]],
    };
    if theta >= 0.0 { [larger, smaller] } else { [smaller, larger] }
}

/// The first and the last count of each arm that are not negligible.
type Windows = [[usize; 2]; 2];

fn hull(a: Windows, b: Windows) -> Windows {
    [0, 1].map(|arm| [a[arm][0].min(b[arm][0]), a[arm][1].max(b[arm][1])])
}

/// How far P can stray from its chord along some lines.
#[derive(Clone, Copy)]
struct Stray {
    either_way: f64,
    log_up: f64,
    log_down: f64,
}

impl Stray {
    /// Along two `lines`, each from some risks to others, and along any between the two. Each
    /// d / q is a ratio of linear functions, and so is largest on one of the two.
    fn along(lines: [[[Risk; 2]; 2]; 2], n: [f64; 2], windows: Windows) -> Self {
        let (mut moved, mut bend, mut spread) = (0.0, 0.0, 0.0);
        for arm in 0..2 {
            let (mut most, mut shares) = (0.0, [0.0; 2]);
            for [from, to] in lines.map(|line| line.map(|risks| risks[arm])) {
                for k in 0..2 {
                    let step = (to[k] - from[k]).abs();
                    most = step.max(most);
                    // A risk that stays at 0 gives NaN, which `max` passes over.
                    shares[k] = (step / from[k].min(to[k])).max(shares[k]);
                }
            }
            let [first, last] = windows[arm].map(|x| x as f64);
            let times = |count: f64, value: f64| if count > 0.0 { count * value } else { 0.0 };
            moved += n[arm] * most;
            bend += times(last, shares[0].powi(2)) + times(n[arm] - first, shares[1].powi(2));
            // A standard deviation is at most half the range.
            spread += times(0.5 * (last - first), shares[0] + shares[1]);
        }
        Self {
            either_way: moved * moved / 4.0,
            log_up: bend / 8.0,
            log_down: spread * spread / 8.0,
        }
    }

    /// The most that P can be, if it is at most `ends` at the ends. The bounds on a log are for the
    /// tables in the windows, and the others have at most the chance `left_out`. They hold for the
    /// tables outside the set too, which tells more where P is near 1.
    fn above(&self, ends: f64, left_out: f64) -> f64 {
        let by_rest = ends + left_out - (1.0 - ends) * (-self.log_down).exp_m1();
        (ends * self.log_up.exp() + left_out).min(ends + self.either_way).min(by_rest)
    }

    /// The least, if it is at least `ends`.
    fn below(&self, ends: f64, left_out: f64) -> f64 {
        let by_rest = ends - 2.0 * left_out - (1.0 - ends + left_out) * self.log_up.exp_m1();
        (ends * (-self.log_down).exp()).max(ends - self.either_way).max(by_rest)
    }
}

/// One place, at both ends of the panel.
#[derive(Clone, Copy)]
struct Node {
    place: f64,
    risks: [[Risk; 2]; 2],
    windows: Windows,
    /// The larger chance of a table that may be extreme, at the two ends.
    high: f64,
    /// The least chance of one that must be, over the whole panel.
    low: f64,
}

/// The panel, by a span of places.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    nodes: [Node; 2],
    by_place: Stray,
    by_null: Stray,
    left_out: f64,
}

impl Cell {
    pub fn windows(&self) -> Windows {
        hull(self.nodes[0].windows, self.nodes[1].windows)
    }

    pub fn spans(cells: &[Self]) -> Result<Vec<[f64; 2]>> {
        collected(cells.iter().map(|cell| cell.nodes.map(|node| node.place)))
    }

    fn corners(&self) -> f64 {
        (self.nodes[0].high.max(self.nodes[1].high) + self.left_out).min(1.0)
    }

    /// An upper bound on the chance of a table that may be extreme.
    pub fn most(&self) -> f64 {
        self.by_null.above(self.by_place.above(self.corners(), self.left_out), self.left_out)
    }

    /// Whether the span is too long to tell anything of a chance of this size.
    pub fn is_coarse(&self, chance: f64) -> bool {
        self.by_place.log_up > COARSE_BEND && self.by_place.either_way > chance
    }

    /// Whether a shorter span would help to tell the chance from `alpha`, more than a shorter
    /// panel.
    pub fn is_too_long(&self, alpha: f64) -> bool {
        let corners = self.corners();
        let [by_place, by_null] =
            [self.by_place, self.by_null].map(|s| s.above(corners, self.left_out));
        // Above alpha the cell cannot be dropped, and is halved only to find a higher lower bound.
        let aim = if corners > alpha { self.nodes[0].low.max(self.nodes[1].low) } else { corners };
        self.is_coarse(alpha) || by_place - corners > 0.5 * (by_null - aim)
    }
}

/// What becomes of a cell.
pub(super) enum Fate {
    Drop,
    Keep,
    Split,
}

/// What all the places so far have shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Best {
    /// The largest chance of a table that may be extreme, at an end of the panel.
    pub attained: f64,
    /// At every null of the panel, the p-value is at least this.
    pub assured: f64,
}

pub(super) struct Chance {
    measure: Measure,
    n: [f64; 2],
    tail: f64,
    arms: [Binomial; 2],
}

impl Chance {
    /// Each tail of an arm that is left out has at most the chance `tail`.
    pub fn new(row: &Comparison, tail: f64) -> Result<Self> {
        let n = row.table.n;
        let arms = [Binomial::new(n[0] as usize)?, Binomial::new(n[1] as usize)?];
        Ok(Self { measure: row.measure, n, tail, arms })
    }

    fn node(&mut self, panel: [f64; 2], [sure, doubtful]: [&Tables; 2], place: f64) -> Node {
        let risks = panel.map(|theta| risks(self.measure, theta, place));
        let (mut windows, mut high, mut low) = ([[usize::MAX, 0]; 2], 0.0, 1.0);
        for end in &risks[..if panel[0] < panel[1] { 2 } else { 1 }] {
            self.arms.iter_mut().zip(end).for_each(|(arm, &risk)| arm.set(risk, self.tail));
            windows = hull(windows, self.arms.each_ref().map(|arm| arm.window));
            let chance = sure.chance(&self.arms);
            (low, high) = (chance.min(low), (chance + doubtful.chance(&self.arms)).max(high));
        }
        let low = Stray::along([risks; 2], self.n, windows).below(low, TAILS_LEFT_OUT * self.tail);
        Node { place, risks, windows, high, low }
    }

    fn cell(&self, nodes @ [a, b]: [Node; 2]) -> Cell {
        let stray = |lines| Stray::along(lines, self.n, hull(a.windows, b.windows));
        Cell {
            nodes,
            by_place: stray([0, 1].map(|end| [a.risks[end], b.risks[end]])),
            by_null: stray([a.risks, b.risks]),
            left_out: TAILS_LEFT_OUT * self.tail,
        }
    }

    /// The cells that `judge` keeps, in order, starting from these `spans` of places. `sets` are
    /// the tables that must be extreme throughout the `panel`, and the others that may be.
    pub fn refine(
        &mut self,
        panel: [f64; 2],
        sets: [&Tables; 2],
        spans: &[[f64; 2]],
        job: &Job,
        mut judge: impl FnMut(&Cell, Best) -> Fate,
    ) -> Result<Vec<Cell>> {
        let mut best = Best::default();
        let mut node = |chance: &mut Self, place: f64| {
            let node = chance.node(panel, sets, place);
            best = Best {
                attained: best.attained.max(node.high),
                assured: best.assured.max(node.low),
            };
            job.advance(0).map(|()| (node, best))
        };
        let (mut cells, mut kept, mut best) = (Vec::<Cell>::new(), Vec::new(), Best::default());
        reserve(&mut cells, spans.len())?;
        for &[from, to] in spans {
            let shared = cells.last().map(|cell| cell.nodes[1]).filter(|node| node.place == from);
            let (first, last);
            (first, _) = shared.map_or_else(|| node(self, from), |node| Ok((node, best)))?;
            (last, best) = node(self, to)?;
            cells.push(self.cell([first, last]));
        }
        // All cells are halved in step, so that each is judged against the best of them all.
        while !cells.is_empty() {
            let mut halves = Vec::new();
            for cell in cells {
                let [a, b] = cell.nodes;
                match judge(&cell, best) {
                    Fate::Drop => {}
                    Fate::Split if b.place - a.place > SHORTEST_SPAN * b.place => {
                        let middle;
                        (middle, best) = node(self, 0.5 * (a.place + b.place))?;
                        push(&mut halves, self.cell([a, middle]))?;
                        push(&mut halves, self.cell([middle, b]))?;
                    }
                    _ => push(&mut kept, cell)?,
                }
            }
            cells = halves;
        }
        kept.sort_unstable_by(|a, b| a.nodes[0].place.total_cmp(&b.nodes[0].place));
        Ok(kept)
    }
}
