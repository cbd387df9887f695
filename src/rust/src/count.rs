//! Entry points for counts. `input` is the list that `count_input()` makes in R.

use crate::bridge::{column, flag, malformed, number, numbers, respond, sublist, supervise};
use crate::vectors;
use extendr_api::prelude::*;
use fab::columns::{MISSING, each_row};
use fab::count::learn::{Counts, VAGUE_WEIGHT, learn};
use fab::count::multinomial::{Multinomial, simultaneous_bounds};
use fab::count::{self, Binomial, Blend, Conjugate, Family, Poisson};
use fab::memory::filled;
use fab::{Column, Result};

enum Question<'a> {
    Regions(f64),
    Pieces(f64),
    PValues(Column<'a>),
}

fn ask(input: &List, question: Question, control: &List) -> Result<Robj> {
    if flag(input, "binomial")? {
        ask_about::<Binomial>(input, question, control)
    } else {
        ask_about::<Poisson>(input, question, control)
    }
}

fn ask_about<F: Conjugate>(input: &List, question: Question, control: &List) -> Result<Robj> {
    let rows = number(input, "rows")? as usize;
    let (x, size) = (column(input, "x", rows)?, column(input, "size", rows)?);
    let lists: Option<Vec<List>> = sublist(input, "parts")?.values().map(|p| p.as_list()).collect();
    let lists = lists.filter(|lists| !lists.is_empty()).ok_or_else(|| malformed("prior"))?;
    let read = |part| {
        Ok((number(part, "weight")?, [column(part, "first", rows)?, column(part, "second", rows)?]))
    };
    let parts: Vec<_> = lists.iter().map(read).collect::<Result<_>>()?;
    let count = |prior: &[Column; 2], i: usize| {
        let [x, size, first, second] = [x, size, prior[0], prior[1]].map(|column| column.at(i));
        let known = ![x, size, first, second].iter().any(|value| value.is_nan());
        known.then(|| F::new(x, size, [first, second]))
    };
    if let [(_, prior)] = &parts[..] {
        return answer(rows, |i| count(prior, i), question, control);
    }
    let blend = |i: usize| {
        let weighted = parts.iter().map(|(weight, prior)| Some((*weight, count(prior, i)?)));
        weighted.collect::<Option<_>>().map(Blend::new)
    };
    answer(rows, blend, question, control)
}

fn answer<F: Family>(
    rows: usize,
    family: impl Fn(usize) -> Option<F> + Sync,
    question: Question,
    control: &List,
) -> Result<Robj> {
    match question {
        Question::Regions(level) => vectors::bounds(rows, |out| {
            supervise(control, |job| count::regions(&family, level, out, job))
        }),
        Question::Pieces(level) => {
            let mut out = filled(Vec::new(), rows)?;
            let pieces =
                |i: usize| Ok(family(i).map_or_else(Vec::new, |f| count::pieces(&f, level)));
            supervise(control, |job| each_row(&mut out, job, pieces))?;
            vectors::pieces(&out)
        }
        Question::PValues(null) => {
            let p_value = |i: usize| {
                let known = family(i).filter(|_| !null.at(i).is_nan());
                Ok(known.map_or(MISSING, |family| count::p_value(&family, null.at(i))))
            };
            vectors::doubles(rows, |out| supervise(control, |job| each_row(out, job, p_value)))
        }
    }
}

#[extendr]
fn rust_count_regions(input: List, level: f64, control: List) -> Robj {
    respond(|| ask(&input, Question::Regions(level), &control))
}

#[extendr]
fn rust_count_pieces(input: List, level: f64, control: List) -> Robj {
    respond(|| ask(&input, Question::Pieces(level), &control))
}

#[extendr]
fn rust_count_p_values(input: List, control: List) -> Robj {
    respond(|| {
        let null = column(&input, "null", number(&input, "rows")? as usize)?;
        ask(&input, Question::PValues(null), &control)
    })
}

// The parameters of each row's fitted and vague components, one row after another.
#[extendr]
fn rust_count_learn(input: List, control: List) -> Robj {
    respond(|| {
        let [x, size, design] = ["x", "size", "design"].map(|name| numbers(&input, name));
        let counts = Counts { x: x?, size: size?, design: design? };
        let learn = if flag(&input, "binomial")? { learn::<Binomial> } else { learn::<Poisson> };
        let priors = supervise(&control, |job| learn(&counts, job))?;
        let parameters = vectors::copy_of(priors.as_flattened().as_flattened())?;
        Ok(list!(parameters = parameters, vague_weight = VAGUE_WEIGHT).into())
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
            supervise(&control, |job| model.p_values(nulls, out, job))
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
    fn rust_count_regions;
    fn rust_count_pieces;
    fn rust_count_p_values;
    fn rust_count_learn;
    fn rust_multinomial_focal;
    fn rust_multinomial_p_values;
    fn rust_multinomial_bounds;
}
