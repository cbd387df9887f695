//! Entry points for counts. `input` is the list that `count_input()` makes in R.

use crate::bridge::{column, flag, malformed, number, numbers, respond, supervise};
use crate::vectors;
use extendr_api::prelude::*;
use fab::Result;
use fab::columns::{MISSING, each_row};
use fab::count::multinomial::{Multinomial, simultaneous_bounds};
use fab::count::{self, Binomial, Family, Poisson};
use fab::memory::filled;

enum Question<'a> {
    Regions(f64),
    Pieces(f64),
    PValues(fab::Column<'a>),
}

fn ask(input: &List, question: Question, control: &List) -> Result<Robj> {
    let rows = number(input, "rows")? as usize;
    let [x, size, first, second] =
        ["x", "size", "first", "second"].map(|name| column(input, name, rows));
    let columns = [x?, size?, first?, second?];
    let row =
        |i: usize| Some(columns.map(|c| c.at(i))).filter(|row| !row.iter().any(|v| v.is_nan()));
    if flag(input, "binomial")? {
        answer(rows, |i| row(i).map(|[x, n, a, b]| Binomial { x, n, a, b }), question, control)
    } else {
        let poisson = |[x, exposure, shape, rate]: [f64; 4]| Poisson { x, exposure, shape, rate };
        answer(rows, |i| row(i).map(poisson), question, control)
    }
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
            supervise(&control, |job| {
                each_row(out, job, |i| model.p_value(&nulls[i * k..][..k], job))
            })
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
    fn rust_multinomial_focal;
    fn rust_multinomial_p_values;
    fn rust_multinomial_bounds;
}
