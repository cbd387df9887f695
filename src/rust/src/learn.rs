//! Learning. `input` is the list that `learn()` makes in R.

use crate::bridge::{column, flag, malformed, number, numbers, supervise, text};
use crate::count::laws;
use crate::vectors::doubles_from;
use extendr_api::prelude::*;
use fab::Result;
use fab::columns::each_row;
use fab::count::ratio::Conditional;
use fab::learn::counts::{Count, Population, Ratio};
use fab::learn::estimates::{Estimates, Family, Spectrum};
use fab::learn::{Form, Layout, Learnt, from_counts, from_estimates};
use fab::memory::{collected, filled};
use fab::prior::mixture::Component;

pub fn estimates(input: &List, control: &List) -> Result<Robj> {
    let family = Family::named(&text(input, "family")?).ok_or_else(|| malformed("family"))?;
    let (estimate, variance) = (numbers(input, "estimate")?, numbers(input, "variance")?);
    let [covariance, values, vectors] =
        ["covariance", "values", "vectors"].map(|name| numbers(input, name).unwrap_or(&[]));
    let spectrum = (!values.is_empty()).then_some(Spectrum { covariance, values, vectors });
    let (known_noise, layout) = (flag(input, "known_noise")?, layout(input)?);
    let data = Estimates { estimate, variance, known_noise, spectrum };
    let learnt = supervise(control, |job| from_estimates(data, family, layout, job))?;
    to_list(layout, learnt, |_, at| at)
}

/// A prior may depend on the size of its own row, which is among the `wanted_sizes`.
pub fn counts<F: Population>(input: &List, control: &List) -> Result<Robj> {
    let (x, size, layout) = (numbers(input, "x")?, numbers(input, "size")?, layout(input)?);
    let rows = collected((0..layout.rows).map(|i| Count::<F>::new(x[i], size[i])))?;
    let learnt = supervise(control, |job| from_counts(&rows, layout, job))?;
    let wanted = column(input, "wanted_sizes", layout.wanted().len())?;
    to_list(layout, learnt, |i, [mean, sd]| F::components(mean, sd, wanted.at(i)))
}

pub fn ratios<L: Conditional>(input: &List, control: &List) -> Result<Robj> {
    let (law, layout) = (laws::<L>(input)?, layout(input)?);
    let mut rows = filled(Ratio::default(), layout.rows)?;
    let row = |i: usize| law(i).map(|law| Ratio::new(&law)).ok_or_else(|| malformed("counts"));
    let learnt = supervise(control, |job| {
        each_row(&mut rows, job, row)?;
        from_counts(&rows, layout, job)
    })?;
    to_list(layout, learnt, |_, at| at)
}

fn layout(input: &List) -> Result<Layout<'_>> {
    let (rows, width) = (number(input, "rows")? as usize, number(input, "width")? as usize);
    let (design, positions) = (numbers(input, "design")?, numbers(input, "positions")?);
    Ok(Layout { rows, width, design, positions })
}

/// Each wanted site's `form` among the `forms`, from 1 or NaN, and a column for each of the `parameters`
/// of its location and scale. If nothing is learnt, the number of rows that are `needed`.
fn to_list<const N: usize>(
    layout: Layout,
    learnt: Option<Learnt>,
    parameters: impl Fn(usize, [f64; 2]) -> [f64; N],
) -> Result<Robj> {
    let Some(Learnt { priors, forms }) = learnt else {
        return Ok(list!(needed = layout.needed()).into());
    };
    let describe = |form: &Form| match form {
        Form::Moments => list!(kind = "moments"),
        Form::Family => list!(kind = "family"),
        Form::Mixture { components, tail_weight, tail_scale } => {
            let each =
                |pick: fn(&Component) -> f64| components.iter().map(pick).collect::<Vec<_>>();
            list!(
                kind = "mixture",
                weights = each(|c| c.weight),
                means = each(|c| c.mean),
                sds = each(|c| c.sd),
                tail_weight = *tail_weight,
                tail_scale = *tail_scale
            )
        }
    };
    let form = priors.iter().map(|prior| prior.map_or(f64::NAN, |(_, form)| form as f64 + 1.0));
    let column = |k: usize| {
        let each = priors.iter().enumerate().map(|(i, p)| p.map_or(0.0, |p| parameters(i, p.0)[k]));
        doubles_from(priors.len(), each)
    };
    let values = List::from_values((0..N).map(column).collect::<Result<Vec<_>>>()?);
    let forms = List::from_values(collected(forms.iter().map(describe))?);
    Ok(list!(form = doubles_from(priors.len(), form)?, forms = forms, parameters = values).into())
}
