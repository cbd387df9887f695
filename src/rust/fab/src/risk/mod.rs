//! Regions for the difference or the ratio of two risks.
//!
//! No conditioning removes the second risk, so the pivot is a [`score`], which gets the test of a
//! normal estimate, for one look or for all. `exact` ranks the tables by that of one look, and inverts
//! the largest chance of one that ranks as low as the one that was seen.

mod comparison;
mod exact;

pub mod score;

pub use comparison::Comparison;

use crate::columns::{Bounds, Summary, each_row};
use crate::normal::placed::Placed;
use crate::{Job, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Score,
    Exact,
}

impl Method {
    /// The work that one region reports to its job, beyond that of being a row.
    fn work(self) -> u64 {
        if self == Self::Exact { exact::WORK } else { 0 }
    }
}

/// A region of differences or of ratios.
struct Region {
    focal: f64,
    /// Its disjoint intervals, in order. There is at least one.
    pieces: Vec<(f64, f64)>,
}

impl Region {
    fn summary(self) -> Summary {
        let (lower, upper) = (self.pieces[0].0, self.pieces[self.pieces.len() - 1].1);
        Summary { focal: self.focal, lower, upper, pieces: self.pieces.len() }
    }
}

/// Writes the region of every row that has no missing value.
pub fn regions<'a>(
    row: impl Fn(usize) -> Option<Comparison<'a>> + Sync,
    method: Method,
    level: f64,
    out: Bounds,
    job: &Job,
) -> Result<()> {
    let solve = planned(row, out.len(), method, level, job);
    out.fill_each(job, |i| Ok(solve(i)?.map(Region::summary)))
}

/// Writes the disjoint intervals of every row.
pub fn pieces<'a>(
    row: impl Fn(usize) -> Option<Comparison<'a>> + Sync,
    method: Method,
    level: f64,
    out: &mut [Vec<(f64, f64)>],
    job: &Job,
) -> Result<()> {
    let solve = planned(row, out.len(), method, level, job);
    each_row(out, job, |i| Ok(solve(i)?.map_or_else(Vec::new, |region| region.pieces)))
}

/// Announces the work within the rows, and returns what solves one of them.
fn planned<'a>(
    row: impl Fn(usize) -> Option<Comparison<'a>> + Sync,
    rows: usize,
    method: Method,
    level: f64,
    job: &Job,
) -> impl Fn(usize) -> Result<Option<Region>> + Sync {
    job.plan(rows as u64 * method.work());
    move |i| match row(i) {
        Some(row) => region(&row, method, level, job).map(Some),
        None => job.advance(method.work()).map(|()| None),
    }
}

fn region(row: &Comparison, method: Method, level: f64, job: &Job) -> Result<Region> {
    let (measure, alpha) = (row.measure, 1.0 - level);
    let (focal, mut pieces) = if row.is_blank() {
        job.advance(method.work())?;
        (row.within_limits(row.prior.location), vec![(-measure.limit(), measure.limit())])
    } else if let Some(monitor) = row.monitor() {
        // The classical test's focal point is where the pivot is 0.
        let focal = Comparison { prior: Placed { least: 0.5, ..row.prior }, ..*row }.focal();
        (focal, row.accepted(&monitor, focal, alpha).0)
    } else {
        let focal = row.focal();
        match method {
            Method::Score => (focal, row.accepted(&row.prior, focal, alpha).0),
            Method::Exact => (focal, exact::accepted(row, alpha, job)?.0),
        }
    };
    // At a low level the region can be narrower than rounding, or empty if no p-value is 1.
    if pieces.is_empty() {
        pieces.push((focal, focal));
    }
    let focal = measure.reported(focal.clamp(pieces[0].0, pieces[pieces.len() - 1].1));
    pieces.iter_mut().for_each(|ends| *ends = (measure.reported(ends.0), measure.reported(ends.1)));
    Ok(Region { focal, pieces })
}

/// The p-value of a difference or a ratio.
pub fn p_value(row: &Comparison, method: Method, null: f64, job: &Job) -> Result<f64> {
    let theta = row.measure.theta(null);
    match (method, row.monitor()) {
        _ if row.is_blank() => Ok(1.0),
        (_, Some(monitor)) => Ok(monitor.p_value(row.measure.pivot(row.table, theta))),
        (Method::Score, _) => Ok(row.p_value(theta)),
        (Method::Exact, _) => exact::p_value(row, theta, job),
    }
}

#[cfg(test)]
mod tests;
