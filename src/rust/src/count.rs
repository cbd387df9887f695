//! Counts. `input` is the list that a likelihood's `input()` makes in R.

use crate::bridge::{column, flag, malformed, number, numbers, respond, sublist, supervise};
use crate::groups::{Group, Task};
use crate::{prior, vectors};
use extendr_api::prelude::*;
use fab::columns::{MISSING, each_row};
use fab::count::multinomial::{Multinomial, p_values, simultaneous_bounds};
use fab::count::ratio::{self, Comparison, Conditional, Odds, Placement};
use fab::count::{self, Blend, Conjugate, Family, Guard};
use fab::{Column, Job, Result};

pub fn conjugate<F: Conjugate>(input: &List) -> Result<Group<'_>> {
    let (rows, guard) = (number(input, "rows")? as usize, Guard(number(input, "least")?));
    let (x, size) = (column(input, "x", rows)?, column(input, "size", rows)?);
    let shape = |k: usize| column(input, &format!("shape{k}"), rows);
    let read = |(&weight, k): (_, usize)| Ok((weight, [shape(2 * k - 1)?, shape(2 * k)?]));
    let parts = numbers(input, "weights")?.iter().zip(1..).map(read).collect::<Result<Vec<_>>>()?;
    let count = move |prior: &[Column; 2], i: usize| {
        let [x, size, first, second] = [x, size, prior[0], prior[1]].map(|column| column.at(i));
        let known = ![x, size, first, second].iter().any(|value| value.is_nan());
        known.then(|| F::new(x, size, [first, second]))
    };
    let solve = move |task: Task, job: &Job| {
        let blend = |i: usize| {
            let weighted = parts.iter().map(|(weight, prior)| Some((*weight, count(prior, i)?)));
            weighted.collect::<Option<_>>().map(Blend::new)
        };
        match &parts[..] {
            [] => Err(malformed("prior")),
            [(_, prior)] => answer(|i| count(prior, i), guard, task, job),
            _ => answer(blend, guard, task, job),
        }
    };
    Ok(Group { rows, quick: false, solve: Box::new(solve) })
}

/// Each row's two groups, unless it has a missing value.
pub fn laws<L: Conditional>(input: &List) -> Result<impl Fn(usize) -> Option<L> + Sync> {
    let rows = number(input, "rows")? as usize;
    let [x1, size1, x2, size2] =
        ["x1", "size1", "x2", "size2"].map(|name| column(input, name, rows));
    let groups = [[x1?, size1?], [x2?, size2?]];
    Ok(move |i: usize| {
        let [first, second] = groups.map(|group| group.map(|column| column.at(i)));
        (!first.iter().chain(&second).any(|value| value.is_nan())).then(|| L::new(first, second))
    })
}

pub fn comparison<L: Conditional + 'static>(input: &List) -> Result<Group<'_>> {
    let (rows, guard) = (number(input, "rows")? as usize, Guard(number(input, "least")?));
    let (law, prior) = (laws::<L>(input)?, prior::build(&sublist(input, "prior")?)?);
    let (location, scale) = (column(input, "location", rows)?, column(input, "scale", rows)?);
    let data_units = flag(input, "data_units")?;
    let solve = move |task: Task, job: &Job| {
        if prior.is_flat() {
            return answer(|i| law(i).map(Comparison::flat), guard, task, job);
        }
        let terms = prior.terms().ok_or_else(|| malformed("prior"))?;
        let comparison = |i: usize| {
            let placement = Placement { location: location.at(i), scale: scale.at(i), data_units };
            let known =
                law(i).filter(|_| !(placement.location.is_nan() || placement.scale.is_nan()));
            known.map(|law| Comparison::new(law, &terms, placement))
        };
        answer(comparison, guard, task, job)
    };
    Ok(Group { rows, quick: false, solve: Box::new(solve) })
}

fn answer<F: Family>(
    family: impl Fn(usize) -> Option<F> + Sync,
    guard: Guard,
    task: Task,
    job: &Job,
) -> Result<()> {
    match task {
        Task::Regions(level, out) => count::regions(family, guard, level, out, job),
        Task::Pieces(level, out) => each_row(out, job, |i| {
            Ok(family(i).map_or_else(Vec::new, |family| count::pieces(&family, guard, level)))
        }),
        Task::PValues(null, out) => each_row(out, job, |i| {
            let known = family(i).filter(|_| !null.at(i).is_nan());
            Ok(known.map_or(MISSING, |family| count::p_value(&family, guard, null.at(i))))
        }),
    }
}

// The conditional maximum likelihood estimates.
#[extendr]
fn rust_odds_ratios(input: List, control: List) -> Robj {
    respond(|| {
        let law = laws::<Odds>(&input)?;
        let estimate = |i: usize| {
            let estimate = law(i).map(|law| ratio::estimate(&law)).filter(|eta| !eta.is_nan());
            Ok(estimate.map_or(MISSING, f64::exp))
        };
        vectors::doubles(number(&input, "rows")? as usize, |out| {
            supervise(&control, |job| each_row(out, job, estimate))
        })
    })
}

fn multinomial(model: &List) -> Result<Multinomial> {
    let (counts, alpha) = (numbers(model, "counts")?, numbers(model, "alpha")?);
    if counts.len() < 2 || counts.len() != alpha.len() {
        return Err(malformed("counts"));
    }
    Ok(Multinomial { counts: counts.iter().map(|&x| x as usize).collect(), alpha: alpha.to_vec() })
}

#[extendr]
fn rust_multinomial_focal(model: List) -> Robj {
    respond(|| vectors::copy_of(&multinomial(&model)?.focal()))
}

// `nulls` holds one probability vector after another.
#[extendr]
fn rust_multinomial_p_values(model: List, nulls: &[f64], control: List) -> Robj {
    respond(|| {
        let model = multinomial(&model)?;
        let k = model.counts.len();
        vectors::doubles(nulls.len() / k, |out| {
            supervise(&control, |job| p_values(&model, nulls, out, job))
        })
    })
}

// The outer and the inner value of every lower bound, and then of every upper bound.
#[extendr]
fn rust_multinomial_bounds(
    model: List,
    level: f64,
    resolution: f64,
    effort: f64,
    control: List,
) -> Robj {
    respond(|| {
        let model = multinomial(&model)?;
        let bounds =
            supervise(&control, |job| simultaneous_bounds(&model, level, resolution, effort, job))?;
        vectors::copy_of(&bounds.iter().flat_map(|b| [b.outer, b.inner]).collect::<Vec<_>>())
    })
}

extendr_module! {
    mod count;
    fn rust_odds_ratios;
    fn rust_multinomial_focal;
    fn rust_multinomial_p_values;
    fn rust_multinomial_bounds;
}
