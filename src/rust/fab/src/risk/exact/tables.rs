//! Sets of tables with the same two arms.

use super::binomial::Binomial;
use super::chance::Cell;
use crate::Result;
use crate::memory::{collected, filled, push};
use crate::risk::comparison::Comparison;
use crate::risk::score::Table;

/// The events in each arm.
pub(super) type Counts = [u32; 2];

/// The same comparison, had these been its counts.
pub(super) fn with_counts<'a>(row: &Comparison<'a>, at: Counts) -> Comparison<'a> {
    Comparison { table: Table { x: at.map(f64::from), ..row.table }, ..*row }
}

/// The tables with these events in the first arm, and `from..to` in the second.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    x1: u32,
    from: u32,
    to: u32,
}

/// Disjoint runs, in order.
#[derive(Default)]
pub(super) struct Tables(Vec<Run>);

impl Tables {
    /// Those that can have a score p-value up to `most`, at some null from one to a higher one.
    /// Whatever the prior, a p-value is at least the smaller tail of its pivot.
    pub fn candidates(row: &Comparison, [low, high]: [f64; 2], most: f64) -> Result<Self> {
        let [n1, n2] = row.table.n.map(|n| n as u32);
        let size = row.measure.least_plain(-xsf::ndtri(most.min(0.5)));
        let plain = |at: Counts, theta| row.measure.plain_pivot(with_counts(row, at).table, theta);
        let (mut set, mut high_to, mut low_from) = (Self::default(), 0, 0);
        for x1 in 0..=n1 {
            while high_to <= n2 && plain([x1, high_to], low) >= size {
                high_to += 1;
            }
            low_from = low_from.max(high_to);
            while low_from <= n2 && plain([x1, low_from], high) > -size {
                low_from += 1;
            }
            set.push_run(Run { x1, from: 0, to: high_to })?;
            set.push_run(Run { x1, from: low_from, to: n2 + 1 })?;
        }
        Ok(set)
    }

    /// Adds a table that comes after all the others.
    pub fn push(&mut self, [x1, x2]: Counts) -> Result<()> {
        self.push_run(Run { x1, from: x2, to: x2 + 1 })
    }

    fn push_run(&mut self, run: Run) -> Result<()> {
        match self.0.last_mut() {
            _ if run.from >= run.to => {}
            Some(last) if (last.x1, last.to) == (run.x1, run.from) => last.to = run.to,
            _ => push(&mut self.0, run)?,
        }
        Ok(())
    }

    /// These and the `others`, of which none is among these.
    pub fn joined(&self, others: &Self) -> Result<Self> {
        let (mut set, mut others) = (Self::default(), others.0.iter().copied().peekable());
        for &run in &self.0 {
            while let Some(earlier) = others.next_if(|other| *other < run) {
                set.push_run(earlier)?;
            }
            set.push_run(run)?;
        }
        others.try_for_each(|run| set.push_run(run))?;
        Ok(set)
    }

    /// Those that are not negligible everywhere in the `cells`.
    pub fn likely_in(&self, cells: &[Cell]) -> Result<Self> {
        let rows = self.0.last().map_or(0, |run| run.x1 as usize + 1);
        let mut hulls = filled((u32::MAX, 0), rows)?;
        for [[first, last], [from, to]] in cells.iter().map(Cell::windows) {
            for hull in hulls.iter_mut().take(last + 1).skip(first) {
                *hull = (hull.0.min(from as u32), hull.1.max(to as u32 + 1));
            }
        }
        let cut = |run: &Run| {
            let (from, to) = hulls[run.x1 as usize];
            Run { from: run.from.max(from), to: run.to.min(to), ..*run }
        };
        Ok(Self(collected(self.0.iter().map(cut).filter(|run| run.from < run.to))?))
    }

    pub fn iter(&self) -> impl Iterator<Item = Counts> {
        self.0.iter().flat_map(|run| (run.from..run.to).map(|x2| [run.x1, x2]))
    }

    /// The chance of one of these tables.
    pub fn chance(&self, [first, second]: &[Binomial; 2]) -> f64 {
        let start = self.0.partition_point(|run| (run.x1 as usize) < first.window[0]);
        let runs = self.0[start..].iter().take_while(|run| run.x1 as usize <= first.window[1]);
        let weight = |run: &Run| {
            first.weight(run.x1 as usize) * second.weight_of(run.from as usize, run.to as usize)
        };
        runs.map(weight).sum::<f64>() / (first.total() * second.total())
    }
}
