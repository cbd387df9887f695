//! Many rows at once, through a table where they are alike.

use super::level::Level;
use super::region::Region;
use super::rows::Rows;
use super::table::Table;
use super::width::Width;
use crate::columns::{Bounds, MISSING, Summary, each_row};
use crate::prior::Remembered;
use crate::{Job, Result};

/// Filling the table takes about this many direct solutions for well-behaved estimates.
const TABLE_FROM: usize = 1000;

/// Writes the region of every row.
pub fn regions(rows: Rows, level: &Level, out: Bounds, job: &Job) -> Result<()> {
    Remembered::with(rows.prior, rows.len, |prior| {
        let rows = Rows { prior, ..rows };
        let table = (rows.len >= TABLE_FROM && rows.are_alike())
            .then(|| rows.problem(0, rows.se.at(0)))
            .filter(|problem| !problem.is_point())
            .map(|problem| Table::new(problem, level));
        out.fill(job, |first, mut block| match &table {
            Some(table) => look_up(&rows, table, first, &mut block, job),
            None => (0..block.len()).try_for_each(|i| {
                block.set(i, region(&rows, first + i, level));
                job.advance(0)
            }),
        })
    })
}

/// The region of one row, solved directly on the calling thread.
pub fn region(rows: &Rows, i: usize, level: &Level) -> Option<Summary> {
    rows.region(i, |problem, y| Region::solve(problem, level, y)).map(summary)
}

fn summary(Region { focal, lower, upper, gaps }: Region) -> Summary {
    Summary { focal, lower, upper, pieces: gaps.len() + 1 }
}

/// Picks the widest vector instructions that this processor has. None of them fuses a multiply
/// with an add, so the results are the same.
fn look_up(rows: &Rows, table: &Table, first: usize, block: &mut Bounds, job: &Job) -> Result<()> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        unsafe fn wide(r: &Rows, t: &Table, first: usize, b: &mut Bounds, j: &Job) -> Result<()> {
            look_up_inline(r, t, first, b, j)
        }
        // SAFETY: the processor has AVX2.
        return unsafe { wide(rows, table, first, block, job) };
    }
    look_up_inline(rows, table, first, block, job)
}

#[inline(always)]
fn look_up_inline(
    rows: &Rows,
    table: &Table,
    first: usize,
    block: &mut Bounds,
    job: &Job,
) -> Result<()> {
    let Rows { estimate, se, location, .. } = *rows;
    for i in 0..block.len() {
        let (estimate, se) = (estimate.at(first + i), se.at(first + i));
        match table.peek((estimate - location.at(first + i)) / se) {
            Some(offsets) if se < f64::INFINITY => {
                let [focal, lower, upper, _] = offsets.map(|offset| estimate + se * offset);
                block.set(i, Some(Summary { focal, lower, upper, pieces: 1 }));
            }
            _ => {
                block.set(i, look_up_slowly(rows, table, first + i));
                job.advance(0)?;
            }
        }
    }
    Ok(())
}

#[inline(never)]
fn look_up_slowly(rows: &Rows, table: &Table, i: usize) -> Option<Summary> {
    rows.region(i, |problem, y| table.region(problem, y)).map(summary)
}

/// Writes `answer(rows, i)` for every row.
pub fn map<T: Send>(
    rows: Rows,
    out: &mut [T],
    job: &Job,
    answer: impl Fn(&Rows, usize) -> T + Sync,
) -> Result<()> {
    Remembered::with(rows.prior, rows.len, |prior| {
        let rows = Rows { prior, ..rows };
        each_row(out, job, |i| Ok(answer(&rows, i)))
    })
}

/// Writes the expected length of the region when the truth is each row's `estimate`.
/// The se is the true one, and must be positive and finite.
pub fn expected_widths(rows: Rows, level: &Level, out: &mut [f64], job: &Job) -> Result<()> {
    // Each row takes hundreds of regions.
    Remembered::with(rows.prior, usize::MAX, |prior| {
        let rows = Rows { prior, ..rows };
        let width = |i: usize| Width::new(rows.problem(i, rows.se.at(i)), level);
        let shared = (rows.len > 0 && rows.are_alike()).then(|| width(0));
        each_row(out, job, |i| {
            if rows.is_missing(i) {
                return Ok(MISSING);
            }
            let (_, theta, _) = rows.standardised(i);
            let expected = match &shared {
                Some(width) => width.expected(theta, job),
                None => width(i).expected(theta, job),
            };
            Ok(rows.se.at(i) * expected?)
        })
    })
}
