//! Bounds on each category's probability that contain the whole region.
//!
//! The region need not be convex or connected, so each bound is a branch and bound over boxes of
//! shares, with the category first in the chain. A box is discarded only when the p-value is
//! provably at most alpha throughout it. The outermost box left gives the bound, and the outermost
//! accepted point seen tells how tight that is.

use super::Multinomial;
use super::sum::{Range, Share, TailSum};
use crate::columns::each_row;
use crate::numeric::quadrature::Ranked;
use crate::numeric::special::log_gamma_slope;
use crate::{Job, Result};
use std::collections::BinaryHeap;

/// The work for all bounds together at an effort of 1: about two seconds of one core.
const BUDGET: f64 = 4e8;

/// Halvings along a line, enough for any resolution that the search can reach.
const LINE_STEPS: usize = 30;

/// The region's extreme lies between `inner`, which it reaches, and `outer`, which it does not pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bound {
    pub inner: f64,
    pub outer: f64,
}

/// The lower bounds and then the upper ones. Each search stops at `resolution`, or when its part of
/// `effort` times the usual work is spent.
pub fn simultaneous_bounds(
    model: &Multinomial,
    level: f64,
    resolution: f64,
    effort: f64,
    job: &Job,
) -> Result<Vec<Bound>> {
    let k = model.counts.len();
    let mut bounds = vec![Bound::default(); 2 * k];
    each_row(&mut bounds, job, |row| {
        let order: Vec<usize> = (0..k).map(|i| (row + i) % k).collect();
        let mut search = Search::new(model.select(&order), 1.0 - level, row >= k, job);
        search.run(resolution, effort * BUDGET / (2 * k) as f64)
    })?;
    Ok(bounds)
}

/// The lowest and the highest share of each link.
type Cell = Vec<[f64; 2]>;

struct Search<'a> {
    model: Multinomial,
    sum: TailSum,
    alpha: f64,
    upper: bool,
    /// The log marginal probability of the observed counts, without its coefficient.
    log_marginal: f64,
    work: u64,
    job: &'a Job,
}

impl<'a> Search<'a> {
    fn new(model: Multinomial, alpha: f64, upper: bool, job: &'a Job) -> Self {
        let rising = |from: f64, x: usize| {
            if x == 0 { 0.0 } else { x as f64 * log_gamma_slope(from, x as f64) }
        };
        let each: f64 = model.alpha.iter().zip(&model.counts).map(|(&a, &x)| rising(a, x)).sum();
        let log_marginal = each - rising(model.alpha.iter().sum(), model.counts.iter().sum());
        Self { sum: TailSum::new(&model), model, alpha, upper, log_marginal, work: 0, job }
    }

    /// Orders first shares so that further out is larger.
    fn outwards(&self, share: f64) -> f64 {
        if self.upper { share } else { -share }
    }

    fn ranges(cell: &Cell) -> Vec<Range> {
        cell.iter().map(|range| range.map(|q| Share::from_odds(q, 1.0 - q))).collect()
    }

    /// By Markov's inequality the p-value is at most the likelihood over the marginal.
    fn passes_screen(&self, ranges: &[Range]) -> bool {
        self.sum.largest_log_likelihood(ranges) - self.log_marginal > self.alpha.ln()
    }

    /// For a point, whether it is in the region.
    fn may_hold_some(&mut self, cell: &Cell) -> Result<bool> {
        let ranges = Self::ranges(cell);
        self.work += 20 * cell.len() as u64;
        if !self.passes_screen(&ranges) {
            return Ok(false);
        }
        let (bound, work) = self.sum.bound(&ranges, self.job)?;
        self.work += work;
        Ok(bound > self.alpha)
    }

    fn run(&mut self, resolution: f64, budget: f64) -> Result<Bound> {
        let edge = f64::from(self.upper);
        let mut inner = self.along_focal_line(edge)?;
        let mut whole: Cell = vec![[0.0, 1.0]; self.model.counts.len() - 1];
        let screened = bisect(inner, edge, |share| {
            whole[0] = [share.min(edge), share.max(edge)];
            Ok(self.passes_screen(&Self::ranges(&whole)))
        })?;
        whole[0] = [inner.min(screened.1), inner.max(screened.1)];

        let side = usize::from(self.upper);
        let mut cells = BinaryHeap::from([Ranked(self.outwards(whole[0][side]), whole)]);
        while let Some(Ranked(reach, cell)) = cells.pop() {
            if reach <= self.outwards(inner) {
                break;
            } else if reach - self.outwards(inner) <= resolution || self.work as f64 > budget {
                return Ok(Bound { inner, outer: cell[0][side] });
            } else if !self.may_hold_some(&cell)? {
                continue;
            }
            let centre: Cell = cell.iter().map(|&range| [middle(range); 2]).collect();
            let further = self.outwards(centre[0][0]) > self.outwards(inner);
            if further && self.may_hold_some(&centre)? {
                inner = centre[0][0];
            }
            let link = widest_link(&cell);
            for end in 0..2 {
                let mut half = cell.clone();
                half[link][end] = centre[link][0];
                cells.push(Ranked(self.outwards(half[0][side]), half));
            }
        }
        Ok(Bound { inner, outer: inner })
    }

    /// An accepted first share, far out along the line on which the others keep their focal ratios.
    fn along_focal_line(&mut self, edge: f64) -> Result<f64> {
        let focal = self.model.focal();
        let share =
            |i: usize| [focal[i] / focal[i..].iter().sum::<f64>().max(f64::MIN_POSITIVE); 2];
        let mut point: Cell = (0..focal.len() - 1).map(share).collect();
        let mut accepts = |share: f64| {
            point[0] = [share; 2];
            self.may_hold_some(&point)
        };
        Ok(if accepts(edge)? { edge } else { bisect(focal[0], edge, accepts)?.0 })
    }
}

/// A point that passes and a near one that fails, or is `outside` itself.
fn bisect(
    mut inside: f64,
    mut outside: f64,
    mut passes: impl FnMut(f64) -> Result<bool>,
) -> Result<(f64, f64)> {
    for _ in 0..LINE_STEPS {
        let middle = 0.5 * (inside + outside);
        *(if passes(middle)? { &mut inside } else { &mut outside }) = middle;
    }
    Ok((inside, outside))
}

/// A share on the scale where its standard error is constant.
fn angle(share: f64) -> f64 {
    share.sqrt().asin()
}

fn middle([low, high]: [f64; 2]) -> f64 {
    (0.5 * (angle(low) + angle(high))).sin().powi(2).clamp(low, high)
}

/// The link whose range spans the most standard errors.
fn widest_link(cell: &Cell) -> usize {
    let (mut left, mut widest) = (1.0f64, (0.0, 0));
    for (link, &[low, high]) in cell.iter().enumerate() {
        let width = (angle(high) - angle(low)) * left.sqrt();
        if width > widest.0 {
            widest = (width, link);
        }
        left *= 1.0 - low;
    }
    widest.1
}
