//! Which rows are left out together. That depends on their order alone, never on their data.

use super::layout::Layout;
use crate::Result;
use crate::memory::collected;

/// Each row is its own fold up to this many rows, or this many where a fit is costly.
const LEAVE_ONE_OUT_TO: usize = 500;
const COSTLY_LEAVE_ONE_OUT_TO: usize = 100;

/// With this many folds a fit sees nine tenths of the rows.
const FOLDS: usize = 10;

/// A step of a fit takes about rows * coefficients^2 multiplications. With many covariates, the
/// folds are as many as keep one step of them all within this: a tenth of a second or so.
const MOST_WORK: usize = 100_000_000;

/// More rows than this do not change a fitted prior enough to matter, so they are thinned.
const MOST_ROWS: usize = 50_000;

pub(super) struct Folds {
    rows: usize,
    pub count: usize,
    /// The rows that are learnt from.
    pool: Vec<usize>,
}

/// A number in [0, 1) that depends on the row's number alone. Multiples of the golden ratio spread
/// evenly, and have no period that the order of the rows could share.
pub(super) fn scatter(row: usize) -> f64 {
    ((row as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11) as f64 / (1u64 << 53) as f64
}

impl Folds {
    pub fn new(layout: Layout) -> Result<Self> {
        Self::at_most(layout, if layout.rows <= LEAVE_ONE_OUT_TO { layout.rows } else { FOLDS })
    }

    /// Fewer folds, for a costly fit. Each leaves out under a tenth of the rows, until the rows are
    /// so many that half of them are enough.
    pub fn few(layout @ Layout { rows, .. }: Layout) -> Result<Self> {
        let affordable = (COSTLY_LEAVE_ONE_OUT_TO.pow(2) / rows.max(1)).max(FOLDS).min(rows);
        Self::at_most(layout, if rows >= MOST_ROWS { 2 } else { affordable })
    }

    /// Each row is its own fold.
    pub fn each(Layout { rows, .. }: Layout) -> Result<Self> {
        Ok(Self { rows, count: rows, pool: collected(0..rows)? })
    }

    fn at_most(Layout { rows, width, .. }: Layout, count: usize) -> Result<Self> {
        let count = count.min((MOST_WORK / (rows * width.pow(2)).max(1)).max(FOLDS));
        let share = MOST_ROWS as f64 / rows as f64;
        let pool = (0..rows).filter(|&row| (scatter(row) * FOLDS as f64).fract() < share);
        Ok(Self { rows, count, pool: collected(pool)? })
    }

    /// The fold that holds `site`. New sites have one more to themselves, which leaves out no row.
    pub fn of(&self, site: usize) -> usize {
        let alone = self.count == self.rows || site >= self.rows;
        if alone { site.min(self.count) } else { (scatter(site) * self.count as f64) as usize }
    }

    /// The rows that the prior of `fold` is learnt from.
    pub fn others(&self, fold: usize) -> Result<Vec<usize>> {
        collected(self.pool.iter().copied().filter(|&row| self.of(row) != fold))
    }

    /// At most this many of those, evenly spread.
    pub fn some_others(&self, fold: usize, most: usize) -> Result<Vec<usize>> {
        let others = self.others(fold)?;
        let kept = others.len().min(most);
        collected((0..kept).map(|i| others[i * others.len() / kept]))
    }
}
