//! Risk differences and risk ratios. `input` is the list that their `input()` makes in R.

use crate::bridge::{column, flag, number, sublist};
use crate::groups::{Group, Task};
use crate::{normal, prior};
use extendr_api::prelude::*;
use fab::columns::{MISSING, each_row};
use fab::normal::placed::Placed;
use fab::prior::{Prior, Remembered};
use fab::risk::score::{Measure, Table};
use fab::risk::{self, Comparison, Method};
use fab::{Job, Result};

pub fn group(input: &List, measure: Measure) -> Result<Group<'_>> {
    let rows = number(input, "rows")? as usize;
    let [x1, n1, x2, n2, location, scale, least] =
        ["x1", "size1", "x2", "size2", "location", "scale", "least"]
            .map(|name| column(input, name, rows));
    let columns = [x1?, n1?, x2?, n2?, location?, scale?, least?];
    let (prior, data_units) =
        (prior::build(&sublist(input, "prior")?)?, flag(input, "data_units")?);
    let method = if flag(input, "exact")? { Method::Exact } else { Method::Score };
    let plans = normal::plans(input, rows)?;
    let answer = move |prior: &dyn Prior, task: Task, job: &Job| {
        let row = |i: usize| {
            let values @ [x1, n1, x2, n2, location, scale, least] =
                columns.map(|column| column.at(i));
            let (table, prior) = (
                Table { x: [x1, x2], n: [n1, n2] },
                Placed { prior, location, scale, data_units, least },
            );
            let plan = match &plans {
                Some(plans) => Some(plans.at(i)?),
                None => None,
            };
            let is_known = !values.iter().any(|value| value.is_nan());
            is_known.then_some(Comparison { measure, table, prior, plan })
        };
        match task {
            Task::Regions(level, out) => risk::regions(row, method, level, out, job),
            Task::Pieces(level, out) => risk::pieces(row, method, level, out, job),
            Task::PValues(null, out) => each_row(out, job, |i| {
                let known = row(i).filter(|_| !null.at(i).is_nan());
                known.map_or(Ok(MISSING), |row| risk::p_value(&row, method, null.at(i), job))
            }),
        }
    };
    // An exact test reads the marginal for as many tables as a long result has rows.
    let tests = if method == Method::Exact { usize::MAX } else { rows };
    let solve = move |task: Task, job: &Job| {
        Remembered::with(&*prior, tests, |prior| answer(prior, task, job))
    };
    Ok(Group { rows, quick: false, solve: Box::new(solve) })
}
