//! Normal estimates. `input` is the list that `normal_input()` makes in R.

use crate::bridge::{column, field, flag, number, numbers, respond, sublist, supervise};
use crate::groups::{Group, QUICK_ROWS, Task};
use crate::{prior, vectors};
use extendr_api::prelude::*;
use fab::columns::{MISSING, each_row};
use fab::memory::filled;
use fab::normal::many;
use fab::normal::monitor::{Looks, Plans, Spending};
use fab::normal::rows::{Cutoff, Rows};
use fab::prior::{Prior, Remembered, elementary::Flat};
use fab::{Job, Result};

/// The prior, and the rows that it is to be put in.
fn read(input: &List) -> Result<(Box<dyn Prior>, Rows<'_>)> {
    let len = number(input, "rows")? as usize;
    let column = |name: &str| column(input, name, len);
    let rows = Rows {
        len,
        prior: &Flat,
        estimate: column("estimate")?,
        se: column("se")?,
        df: column("df")?,
        location: column("location")?,
        scale: column("scale")?,
        data_units: flag(input, "data_units")?,
        moderated: flag(input, "moderated")?,
        least: column("least")?,
        cutoff: cutoff(input, len)?,
    };
    Ok((prior::build(&sublist(input, "prior")?)?, rows))
}

/// The rule that the regions allow for, unless it leaves them as they are.
fn cutoff(input: &List, len: usize) -> Result<Option<Cutoff<'_>>> {
    let Ok(&[statistic, df]) = numbers(input, "cutoff") else { return Ok(None) };
    let (reference, size) = (column(input, "reference", len)?, number(input, "size")?);
    let hybrid = numbers(input, "hybrid")?.first().copied();
    let matters = statistic > 0.0 || size > 0.0 || hybrid.is_some();
    Ok(matters.then_some(Cutoff { statistic, df, reference, size, hybrid }))
}

/// The plans of the rows, if they are monitored.
pub fn plans(input: &List, rows: usize) -> Result<Option<Plans<'_>>> {
    if field(input, "planned_se").is_err() {
        return Ok(None);
    }
    let [planned_se, fraction] = ["planned_se", "fraction"].map(|name| column(input, name, rows));
    Ok(Some(Plans { planned_se: planned_se?, fraction: fraction?, spending: Spending::new(rows) }))
}

fn monitored<'a>(prior: Box<dyn Prior>, rows: Rows<'a>, plans: Plans<'a>) -> Group<'a> {
    let solve = move |task: Task, job: &Job| {
        Remembered::with(&*prior, rows.len, |prior| {
            let looks = Looks { rows: Rows { prior, ..rows }, plans: &plans };
            match task {
                Task::Regions(level, out) => out.fill_each(job, |i| Ok(looks.summary(i, level))),
                Task::Pieces(level, out) => each_row(out, job, |i| Ok(looks.pieces(i, level))),
                Task::PValues(null, out) => {
                    each_row(out, job, |i| Ok(looks.p_value(i, null.at(i)).unwrap_or(MISSING)))
                }
            }
        })
    };
    Group { rows: rows.len, quick: false, solve: Box::new(solve) }
}

pub fn group(input: &List) -> Result<Group<'_>> {
    let (prior, rows) = read(input)?;
    if let Some(plans) = plans(input, rows.len)? {
        return Ok(monitored(prior, rows, plans));
    }
    let quick = rows.len <= QUICK_ROWS && !prior.is_costly() && rows.cutoff.is_none();
    let solve = move |task: Task, job: &Job| {
        let rows = Rows { prior: &*prior, ..rows };
        match task {
            Task::Regions(level, mut out) if quick => {
                let level = rows.level(level);
                (0..rows.len).for_each(|i| out.set(i, rows.summary(i, &level)));
                Ok(())
            }
            Task::Regions(level, out) => many::regions(rows, &rows.level(level), out, job),
            Task::Pieces(level, out) => {
                let level = rows.level(level);
                many::map(rows, out, job, |rows, i| rows.pieces(i, &level))
            }
            Task::PValues(null, out) => {
                many::map(rows, out, job, |rows, i| rows.p_value(i, null.at(i)).unwrap_or(MISSING))
            }
        }
    };
    Ok(Group { rows: rows.len, quick, solve: Box::new(solve) })
}

fn with_rows(input: &List, body: impl FnOnce(Rows) -> Result<Robj>) -> Robj {
    respond(|| read(input).and_then(|(prior, rows)| body(Rows { prior: &*prior, ..rows })))
}

// The lower end, the upper end and the spending of each row in turn.
#[extendr]
fn rust_acceptance(input: List, level: f64, control: List) -> Robj {
    with_rows(&input, |rows| {
        let (level, mut out) = (rows.level(level), filled([0.0; 3], rows.len)?);
        let answer = |rows: &Rows, i: usize| rows.acceptance(i, &level).unwrap_or([MISSING; 3]);
        supervise(&control, |job| many::map(rows, &mut out, job, answer))?;
        vectors::copy_of(out.as_flattened())
    })
}

#[extendr]
fn rust_log_marginal(input: List, control: List) -> Robj {
    let answer = |rows: &Rows, i: usize| rows.log_marginal(i).unwrap_or(MISSING);
    with_rows(&input, |rows| {
        vectors::doubles(rows.len, |out| {
            supervise(&control, |job| many::map(rows, out, job, answer))
        })
    })
}

#[extendr]
fn rust_expected_widths(input: List, level: f64, control: List) -> Robj {
    with_rows(&input, |rows| {
        let level = rows.level(level);
        vectors::doubles(rows.len, |out| {
            supervise(&control, |job| many::expected_widths(rows, &level, out, job))
        })
    })
}

extendr_module! {
    mod normal;
    fn rust_acceptance;
    fn rust_log_marginal;
    fn rust_expected_widths;
}
