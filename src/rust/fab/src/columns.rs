//! Columns of inputs and results, and the threaded loops over their rows.

use crate::error::Result;
use crate::job::Job;
use crate::memory::ensure_spare;
use rayon::prelude::*;

/// A NaN with the payload that statistical software reads as "not available".
pub const MISSING: f64 = f64::from_bits(0x7FF8_0000_0000_07A2);
const MISSING_COUNT: i32 = i32::MIN;

/// One value for each row, or one for all.
#[derive(Clone, Copy)]
pub struct Column<'a>(pub &'a [f64]);

impl Column<'_> {
    #[inline(always)]
    pub fn at(&self, row: usize) -> f64 {
        self.0[row.min(self.0.len() - 1)]
    }

    /// Fills `out` with the values from row `first` on.
    #[inline(always)]
    pub(crate) fn copy_from(&self, first: usize, out: &mut [f64]) {
        match self.0 {
            [value] => out.fill(*value),
            values => out.copy_from_slice(&values[first..first + out.len()]),
        }
    }

    /// The least and the greatest value, leaving out NaN.
    pub fn range(&self) -> [f64; 2] {
        // Separate lanes and bare comparisons vectorise, where `f64::min` does not.
        const LANES: usize = 8;
        let (mut low, mut high) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
        let mut take = |values: &[f64]| {
            for ((low, high), &value) in low.iter_mut().zip(&mut high).zip(values) {
                *low = if value < *low { value } else { *low };
                *high = if value > *high { value } else { *high };
            }
        };
        let runs = self.0.chunks_exact(LANES);
        take(runs.remainder());
        runs.for_each(take);
        [low.into_iter().fold(low[0], f64::min), high.into_iter().fold(high[0], f64::max)]
    }

    /// Whether all values are the same number.
    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|&value| value == self.0[0])
    }
}

/// What is reported of one region.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub focal: f64,
    pub lower: f64,
    pub upper: f64,
    pub pieces: usize,
}

/// The columns that summaries are written to. They have one length.
pub struct Bounds<'a> {
    pub focal: &'a mut [f64],
    pub lower: &'a mut [f64],
    pub upper: &'a mut [f64],
    pub pieces: &'a mut [i32],
}

impl Bounds<'_> {
    pub(crate) fn len(&self) -> usize {
        self.focal.len()
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, summary: Option<Summary>) {
        (self.focal[row], self.lower[row], self.upper[row], self.pieces[row]) = match summary {
            Some(Summary { focal, lower, upper, pieces }) => (focal, lower, upper, pieces as i32),
            None => (MISSING, MISSING, MISSING, MISSING_COUNT),
        };
    }

    /// Writes `summary(row)` to every row.
    pub fn fill_each(
        self,
        job: &Job,
        summary: impl Fn(usize) -> Result<Option<Summary>> + Sync,
    ) -> Result<()> {
        self.fill(job, |first, mut block| {
            (0..block.len()).try_for_each(|i| {
                block.set(i, summary(first + i)?);
                job.advance(0)
            })
        })
    }

    /// Hands each block of rows to `write`, with the index of its first row.
    pub(crate) fn fill(
        self,
        job: &Job,
        write: impl Fn(usize, Bounds) -> Result<()> + Sync,
    ) -> Result<()> {
        let size = block_size(self.len());
        job.plan(self.len() as u64);
        let Self { focal, lower, upper, pieces } = self;
        let [focal, lower, upper] = [focal, lower, upper].map(|column| column.par_chunks_mut(size));
        (focal, lower, upper, pieces.par_chunks_mut(size)).into_par_iter().enumerate().try_for_each(
            |(block, (focal, lower, upper, pieces))| {
                let rows = focal.len() as u64;
                write(block * size, Bounds { focal, lower, upper, pieces })?;
                job.advance(rows)
            },
        )
    }
}

/// Enough blocks to share the work evenly and to move a progress bar, and few enough to be free.
fn block_size(rows: usize) -> usize {
    (rows / 256).clamp(1, 1 << 15)
}

/// Writes `answer(row)` to every row of `out`.
pub fn each_row<T: Send>(
    out: &mut [T],
    job: &Job,
    answer: impl Fn(usize) -> Result<T> + Sync,
) -> Result<()> {
    let size = block_size(out.len());
    job.plan(out.len() as u64);
    out.par_chunks_mut(size).enumerate().try_for_each(|(block, out)| {
        // Answers that own memory add up, however small each is.
        if std::mem::needs_drop::<T>() {
            ensure_spare()?;
        }
        for (i, slot) in out.iter_mut().enumerate() {
            *slot = answer(block * size + i)?;
            job.advance(0)?;
        }
        job.advance(out.len() as u64)
    })
}
