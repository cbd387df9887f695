//! The table of likelihoods, and the entry points that serve them all. Each of `inputs` is the list
//! that a likelihood's `input()` makes in R for one group. The answers run from group to group.

use crate::bridge::{column, malformed, respond, text};
use crate::groups::{Group, Task, parts, solve};
use crate::{count, learn, normal, risk, vectors};
use extendr_api::prelude::*;
use fab::columns::Bounds;
use fab::count::ratio::{Odds, Rates};
use fab::count::{Binomial, Poisson};
use fab::memory::{collected, filled};
use fab::risk::score::Measure;
use fab::{Error, Result};

type Solver = fn(input: &List) -> Result<Group>;
type Learner = fn(input: &List, control: &List) -> Result<Robj>;

fn named(input: &List) -> Result<(Solver, Learner)> {
    Ok(match text(input, "likelihood")?.as_str() {
        "normal" => (normal::group, learn::estimates),
        "binomial" => (count::conjugate::<Binomial>, learn::counts::<Binomial>),
        "poisson" => (count::conjugate::<Poisson>, learn::counts::<Poisson>),
        "odds_ratio" => (count::comparison::<Odds>, learn::ratios::<Odds>),
        "rate_ratio" => (count::comparison::<Rates>, learn::ratios::<Rates>),
        "risk_difference" => (|input| risk::group(input, Measure::Difference), learn::estimates),
        "risk_ratio" => (|input| risk::group(input, Measure::Ratio), learn::estimates),
        name => return Err(Error::Refused(format!("There is no likelihood named {name:?}."))),
    })
}

/// `body` gets the lists, their groups and the number of rows in all.
fn with_groups(inputs: &List, body: impl FnOnce(&[List], &[Group], usize) -> Result<Robj>) -> Robj {
    respond(|| {
        let lists = inputs.values().map(|input| input.as_list().ok_or_else(|| malformed("input")));
        let lists: Vec<List> = lists.collect::<Result<_>>()?;
        let groups: Vec<_> =
            lists.iter().map(|input| named(input)?.0(input)).collect::<Result<_>>()?;
        body(&lists, &groups, groups.iter().map(|group| group.rows).sum())
    })
}

#[extendr]
fn rust_regions(inputs: List, level: f64, control: List) -> Robj {
    with_groups(&inputs, |_, groups, rows| {
        vectors::bounds(rows, |out| {
            let ends = parts(groups, out.lower).zip(parts(groups, out.upper));
            let all = parts(groups, out.focal).zip(ends).zip(parts(groups, out.pieces));
            let task = |((focal, (lower, upper)), pieces)| {
                Task::Regions(level, Bounds { focal, lower, upper, pieces })
            };
            solve(groups, collected(all.map(task))?, &control)
        })
    })
}

#[extendr]
fn rust_pieces(inputs: List, level: f64, control: List) -> Robj {
    with_groups(&inputs, |_, groups, rows| {
        let mut out = filled(Vec::new(), rows)?;
        let tasks = collected(parts(groups, &mut out).map(|out| Task::Pieces(level, out)))?;
        solve(groups, tasks, &control)?;
        vectors::pieces(&out)
    })
}

#[extendr]
fn rust_p_values(inputs: List, control: List) -> Robj {
    with_groups(&inputs, |lists, groups, rows| {
        let p = vectors::doubles(rows, |out| {
            let tasks = parts(groups, out)
                .zip(lists)
                .map(|(out, input)| Ok(Task::PValues(column(input, "null", out.len())?, out)));
            solve(groups, tasks.collect::<Result<_>>()?, &control)
        })?;
        Ok(list!(p = p).into())
    })
}

#[extendr]
fn rust_learn(input: List, control: List) -> Robj {
    respond(|| named(&input)?.1(&input, &control))
}

extendr_module! {
    mod likelihood;
    fn rust_regions;
    fn rust_pieces;
    fn rust_p_values;
    fn rust_learn;
}
