//! Many rows at once, through a table where they are alike and a cloud where they are not.

use super::cloud;
use super::table::Table;
use super::width::Width;
use crate::columns::{Bounds, MISSING, Summary, each_row};
use crate::normal::rows::Rows;
use crate::normal::single::level::Level;
use crate::normal::single::region::Region;
use crate::prior::Remembered;
use crate::{Job, Result};

/// Filling the table takes about this many direct solutions for well-behaved estimates.
pub(crate) const TABLE_FROM: usize = 1000;

/// Writes the region of every row.
pub fn regions(rows: Rows, level: &Level, out: Bounds, job: &Job) -> Result<()> {
    Remembered::with(rows.prior, rows.len, |prior| {
        let rows = Rows { prior, ..rows };
        let many = rows.len >= TABLE_FROM;
        let alike = many && rows.are_alike();
        if many
            && !alike
            && rows.cutoff.is_none()
            && !rows.problem(0, 1.0).is_classical()
            && prior.support() != (0.0, 0.0)
        {
            return cloud::regions(&rows, level, out, job);
        }
        match alike.then(|| rows.problem(0, rows.se.at(0))).filter(|problem| !problem.is_point()) {
            Some(problem) => {
                let table = Table::new(problem, level);
                out.fill(job, |first, mut block| look_up(&rows, &table, first, &mut block, job))
            }
            None => out.fill_each(job, |i| Ok(rows.summary(i, level))),
        }
    })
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
    // Each loop over a batch does one thing, on data in the fastest cache, so it vectorises.
    const BATCH: usize = 256;
    let [mut estimate, mut se, mut y] = [[0.0; BATCH]; 3];
    let mut offsets = [[0.0; 4]; BATCH];
    for start in (0..block.len()).step_by(BATCH) {
        let size = BATCH.min(block.len() - start);
        let (estimate, se, y) = (&mut estimate[..size], &mut se[..size], &mut y[..size]);
        rows.estimate.copy_from(first + start, estimate);
        rows.se.copy_from(first + start, se);
        rows.location.copy_from(first + start, y);
        for ((y, estimate), se) in y.iter_mut().zip(&*estimate).zip(&*se) {
            // An infinite se gives NaN, which no panel holds.
            *y = (estimate - *y) / se * (1.0 + 0.0 * se);
        }
        let mut missed = false;
        for (offsets, &y) in offsets.iter_mut().zip(&*y) {
            match table.peek(y) {
                Some(found) => *offsets = found,
                None => (*offsets, missed) = ([f64::NAN; 4], true),
            }
        }
        let Bounds { focal, lower, upper, pieces } = block;
        for (lane, column) in [focal, lower, upper].into_iter().enumerate() {
            for (i, end) in column[start..start + size].iter_mut().enumerate() {
                *end = estimate[i] + se[i] * offsets[i][lane];
            }
        }
        pieces[start..start + size].fill(1);
        for i in (0..if missed { size } else { 0 }).filter(|&i| offsets[i][0].is_nan()) {
            block.set(start + i, look_up_slowly(rows, table, first + start + i));
            job.advance(0)?;
        }
    }
    Ok(())
}

#[inline(never)]
fn look_up_slowly(rows: &Rows, table: &Table, i: usize) -> Option<Summary> {
    rows.region(i, |problem, y| table.region(problem, y)).map(Region::summary)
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
