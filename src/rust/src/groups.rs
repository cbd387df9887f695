//! Rows that share a prior are a group, and one call answers for any number of groups.

use crate::bridge::supervise;
use extendr_api::prelude::*;
use fab::columns::Bounds;
use fab::{Column, Job, Result};
use rayon::prelude::*;

/// A question, and the place for one group's answers.
pub enum Task<'a> {
    Regions(f64, Bounds<'a>),
    Pieces(f64, &'a mut [Vec<(f64, f64)>]),
    PValues(Column<'a>, &'a mut [f64]),
}

type Solve<'a> = dyn Fn(Task, &Job) -> Result<()> + Sync + 'a;

pub struct Group<'a> {
    pub rows: usize,
    /// Whether its regions are found without the workers.
    pub quick: bool,
    pub solve: Box<Solve<'a>>,
}

/// Up to this many rows with a cheap prior are done about as soon as the workers would have woken.
pub const QUICK_ROWS: usize = 32;

/// `out`, cut into a part for each group.
pub fn parts<'a, T>(groups: &[Group], mut out: &'a mut [T]) -> impl Iterator<Item = &'a mut [T]> {
    groups.iter().map(move |group| {
        let part;
        (part, out) = std::mem::take(&mut out).split_at_mut(group.rows);
        part
    })
}

pub fn solve(groups: &[Group], tasks: Vec<Task>, control: &List) -> Result<()> {
    let rows: usize = groups.iter().map(|group| group.rows).sum();
    let is_quick =
        |(group, task): (&Group, &Task)| group.quick && matches!(task, Task::Regions(..));
    if rows <= QUICK_ROWS && groups.iter().zip(&tasks).all(is_quick) {
        return groups.iter().zip(tasks).try_for_each(|(g, task)| (g.solve)(task, &Job::default()));
    }
    supervise(control, |job| {
        // A group plans its work only when it starts, so progress also counts those that wait.
        let waiting = |rows: usize| if groups.len() > 1 { rows as u64 } else { 0 };
        job.plan(waiting(rows));
        groups.par_iter().zip(tasks).try_for_each(|(group, task)| {
            (group.solve)(task, job)?;
            job.advance(waiting(group.rows))
        })
    })
}
