//! Every null that the exact test accepts, by branch and bound over the whole range.
//!
//! A panel of nulls is rejected if the tables that may be extreme in it have a chance of at most
//! alpha at all its risks. It is accepted if those that must be have more at some. Otherwise it is
//! halved, and its halves inherit the tables and the risks that are still in doubt. One that is
//! too short to halve is accepted, so the region errs outwards.
//!
//! Far from the estimate the pivots alone say which tables may be extreme. Nearer, each table's
//! deviate is followed from null to null. That it does not cross the observed one and return
//! between two nulls is judged from its curvature, and is the one step that is not a proof.

use super::chance::{Cell, Chance, Fate};
use super::tables::{Counts, Tables, with_counts};
use super::{NEGLIGIBLE, tied_with};
use crate::memory::{collected, push, reserve};
use crate::normal::search::{Data, Pieces, Test, deviate_of, resolution};
use crate::risk::comparison::{Comparison, Reading};
use crate::{Job, Result};
use rayon::prelude::*;

/// The units of work that one region reports.
pub const WORK: u64 = 1000;

/// A panel this short, in the comparison's unit, is not halved.
const SHORTEST_PANEL: f64 = 1e-8;

/// A gap of up to this many such panels is rounding noise.
const SHORTEST_GAP: f64 = 4.0;

/// A p-value within this share of alpha is accepted. That is above what the sums leave out, so
/// every null is decided one way or the other.
const UNDECIDED_WITHIN: f64 = 100.0 * NEGLIGIBLE;

/// Tables are followed across a panel in which the observed pivot moves by at most this.
const LONGEST_MOVE: f64 = 1.0;

/// Beyond this a pivot's tail has underflowed, so its moves change nothing.
const FAR: f64 = 39.0;

/// Nor is a panel too long if it is shorter than this many units: no chance changes much in it.
const SHORT_ENOUGH: f64 = 0.25;

/// Some nulls, and the spans of places at which they may yet be accepted.
struct Panel {
    nulls: [f64; 2],
    spans: Vec<[f64; 2]>,
}

/// A short panel that the pivots alone do not reject.
struct Open {
    panel: Panel,
    /// Those that may be extreme in it, and matter.
    tables: Tables,
    /// The least that the observed score p-value is in it.
    least: f64,
}

/// A table that may or may not be extreme.
#[derive(Clone, Copy)]
struct Doubt {
    at: Counts,
    /// Its deviate at each end of the panel.
    deviates: [f64; 2],
    /// The second differences that its two margins are expected to have across the panel.
    bends: [f32; 2],
}

/// A table is extreme where these have one sign. Unlike their product, each is nearly linear.
fn margins(deviate: f64, cutoff: f64) -> [f64; 2] {
    [deviate - cutoff, deviate + cutoff]
}

struct Search<'a> {
    row: &'a Comparison<'a>,
    alpha: f64,
    chance: Chance,
    job: &'a Job,
    found: Pieces,
}

pub fn accepted(row: &Comparison, alpha: f64, job: &Job) -> Result<Pieces> {
    let start = || {
        let chance = Chance::new(row, NEGLIGIBLE * alpha)?;
        Ok(Search { row, alpha, chance, job, found: Pieces::default() })
    };
    let (mut search, mut open) = (start()?, Vec::new());
    for ends in row.knots(&[]).windows(2) {
        search.sift([row.read(ends[0]), row.read(ends[1])], &[[0.0, 1.0]], &mut open)?;
    }
    let share = WORK / (open.len() as u64).max(1);
    job.advance(WORK - share * open.len() as u64)?;
    let mut parts = collected(open.iter().map(|_| Pieces::default()))?;
    open.par_iter().zip(&mut parts).with_max_len(1).try_for_each(|(open, part)| {
        let mut search = start()?;
        search.follow(open)?;
        *part = search.found;
        job.advance(share)
    })?;
    parts.into_iter().flat_map(|part| part.0).for_each(|stretch| search.accept(stretch));
    Ok(search.found)
}

impl Search<'_> {
    fn shortest(&self, theta: f64) -> f64 {
        resolution(theta, SHORTEST_PANEL * self.row.unit())
    }

    fn accept(&mut self, stretch: (f64, f64)) {
        self.found.add(stretch, SHORTEST_GAP * self.shortest(stretch.0));
    }

    /// The deviate from which a table is extreme, with the sign of the observed one.
    fn cutoff(&self, theta: f64) -> f64 {
        deviate_of(tied_with(self.row.p_value(theta))).copysign(self.row.read(theta).deviate)
    }

    /// The cells in which the chance may exceed alpha, or `None` if it does at every null.
    fn bound(
        &mut self,
        nulls: [f64; 2],
        sets: [&Tables; 2],
        spans: &[[f64; 2]],
    ) -> Result<Option<Vec<Cell>>> {
        let (alpha, mut is_accepted) = (self.alpha, false);
        let cells = self.chance.refine(nulls, sets, spans, self.job, |cell, best| {
            is_accepted = best.assured > alpha * (1.0 - UNDECIDED_WITHIN);
            if is_accepted || cell.most() <= alpha {
                Fate::Drop
            } else if cell.is_too_long(alpha) {
                Fate::Split
            } else {
                Fate::Keep
            }
        })?;
        Ok((!is_accepted).then_some(cells))
    }

    /// Rejects what the pivots alone can, and adds the rest to `open` in short panels.
    fn sift(
        &mut self,
        [from, to]: [Reading; 2],
        spans: &[[f64; 2]],
        open: &mut Vec<Open>,
    ) -> Result<()> {
        let (row, nulls @ [a, b]) = (self.row, [from, to].map(|end| end.pivot.theta));
        let middle = row.read(0.5 * (a + b));
        let [p, q] = [from.pivot, to.pivot];
        let is_short = b - a <= SHORT_ENOUGH * row.unit();
        let is_smooth = is_short || !(row.hides_feature(p, q) || row.prior.hides_feature(p, q));
        let [mut least, mut most] = row.p_values_between(p, q);
        if is_smooth {
            let [d0, d1, d2] = [from, middle, to].map(|reading| reading.deviate);
            let bend = (d0 - 2.0 * d1 + d2).abs();
            let (low, high) = (d0.min(d1).min(d2) - bend, d0.max(d1).max(d2) + bend);
            most = most.min(2.0 * xsf::ndtr(-low.max(-high)));
            least = least.max(2.0 * xsf::ndtr(-high.max(-low)));
        }
        let candidates = Tables::candidates(row, nulls, tied_with(most))?;
        let cells =
            self.bound(nulls, [&Tables::default(), &candidates], spans)?.unwrap_or_default();
        let spans = Cell::spans(&cells)?;
        let moved = from.pivot.z.clamp(-FAR, FAR) - to.pivot.z.clamp(-FAR, FAR);
        if cells.is_empty() {
            Ok(())
        } else if is_short || (is_smooth && moved <= LONGEST_MOVE) {
            let tables = candidates.likely_in(&cells)?;
            push(open, Open { panel: Panel { nulls, spans }, tables, least })
        } else {
            self.sift([from, middle], &spans, open)?;
            self.sift([middle, to], &spans, open)
        }
    }

    /// Decides a short panel.
    fn follow(&mut self, Open { panel, tables, least }: &Open) -> Result<()> {
        let (mut sure, mut doubts) = (Tables::default(), Vec::new());
        for at in tables.iter() {
            self.job.advance(0)?;
            let other = with_counts(self.row, at);
            let pivots @ [from, to] =
                panel.nulls.map(|theta| other.measure.pivot(other.table, theta));
            if other.p_values_between(from, to)[1] <= *least {
                sure.push(at)?;
            } else {
                let deviates = pivots.map(|pivot| other.deviate(pivot));
                push(&mut doubts, Doubt { at, deviates, bends: [0.0; 2] })?;
            }
        }
        self.halve(panel, &sure, &doubts)
    }

    /// Decides each half of a panel, throughout which the `sure` tables are extreme.
    fn halve(&mut self, panel: &Panel, sure: &Tables, doubts: &[Doubt]) -> Result<()> {
        let nulls = [panel.nulls[0], 0.5 * (panel.nulls[0] + panel.nulls[1]), panel.nulls[1]];
        let cutoffs = nulls.map(|theta| self.cutoff(theta));
        let mut middles = Vec::new();
        reserve(&mut middles, doubts.len())?;
        for doubt in doubts {
            self.job.advance(0)?;
            middles.push(with_counts(self.row, doubt.at).read(nulls[1]).deviate);
        }
        for half in 0..2 {
            let (mut settled, mut doubtful, mut left) =
                (Tables::default(), Tables::default(), Vec::new());
            let nulls @ [a, b] = [nulls[half], nulls[half + 1]];
            let is_last = b - a <= self.shortest(a);
            for (doubt, &middle) in doubts.iter().zip(&middles) {
                match doubt.in_half(half, middle, cutoffs, is_last) {
                    Ok(false) => {}
                    Ok(true) => settled.push(doubt.at)?,
                    Err(doubt) => {
                        doubtful.push(doubt.at)?;
                        push(&mut left, doubt)?;
                    }
                }
            }
            let sure = sure.joined(&settled)?;
            match self.bound(nulls, [&sure, &doubtful], &panel.spans)?.as_deref() {
                Some([]) => {}
                Some(cells) if !is_last => {
                    self.halve(&Panel { nulls, spans: Cell::spans(cells)? }, &sure, &left)?;
                }
                _ => self.accept((a, b)),
            }
        }
        Ok(())
    }
}

impl Doubt {
    /// Whether the table is extreme throughout one half of the panel, or the doubt that is left.
    ///
    /// A smooth margin strays from its chord there by an eighth of its second difference, and one
    /// with a kink by a half. All of it is allowed for, or what the wider panel's leads one to
    /// expect, since a second difference can vanish by chance. The last panel is only its two ends,
    /// or a deviate that jumps there would keep its table in doubt.
    fn in_half(
        &self,
        half: usize,
        middle: f64,
        cutoffs: [f64; 3],
        is_last: bool,
    ) -> std::result::Result<bool, Self> {
        let deviates = [self.deviates[0], middle, self.deviates[1]];
        let at = [0, 1, 2].map(|i| margins(deviates[i], cutoffs[i]));
        let bends = [0, 1].map(|k| (at[0][k] - 2.0 * at[1][k] + at[2][k]).abs());
        let (from, to) = (at[half], at[half + 1]);
        let is_clear = |k: usize| {
            let clearance = from[k].min(to[k]).max(-from[k].max(to[k]));
            clearance > bends[k].max(f64::from(self.bends[k]))
        };
        let is_extreme = |margins: [f64; 2]| margins[0] * margins[1] >= 0.0;
        if is_extreme(from) == is_extreme(to) && (is_last || is_clear(0) && is_clear(1)) {
            return Ok(is_extreme(from));
        }
        let deviates = [deviates[half], deviates[half + 1]];
        Err(Self { at: self.at, deviates, bends: bends.map(|bend| 0.25 * bend as f32) })
    }
}
