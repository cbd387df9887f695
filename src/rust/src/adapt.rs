//! The entry points for learnt priors. `input` is the list that `learn()` makes in R.

use crate::bridge::{flag, malformed, numbers, respond, sublist, supervise, text};
use crate::vectors::{copy_of, doubles, doubles_from};
use extendr_api::prelude::*;
use fab::Result;
use fab::adapt::{Family, Learnt, Sample, Shape, Spectrum, learn_correlated, learn_independent};
use fab::memory::{collected, copied};
use fab::near::{self, Layout};
use fab::prior::mixture::Component;
use rayon::prelude::*;
use twox_hash::XxHash3_64;

#[extendr]
fn rust_learn(input: List, control: List) -> Robj {
    respond(|| {
        let family = match text(&input, "family")?.as_str() {
            "gaussian" => Family::Gaussian,
            "laplace" => Family::Laplace,
            "horseshoe" => Family::Horseshoe,
            "mixture" => Family::Mixture,
            "robust" => Family::Robust,
            _ => return Err(malformed("family")),
        };
        let (estimate, design) = (numbers(&input, "estimate")?, numbers(&input, "design")?);
        fab::memory::ensure(8.0 * (design.len() + 2 * estimate.len()) as f64)?;
        let sample = Sample {
            estimate: copied(estimate)?,
            variance: copied(numbers(&input, "variance")?)?,
            columns: design.chunks_exact(estimate.len()).map(copied).collect::<Result<_>>()?,
        };
        let known = flag(&input, "known_noise")?;
        to_list(match sublist(&input, "spectrum") {
            Ok(parts) => {
                let spectrum = Spectrum {
                    covariance: numbers(&parts, "covariance")?,
                    values: numbers(&parts, "values")?,
                    vectors: numbers(&parts, "vectors")?,
                };
                supervise(&control, |job| learn_correlated(family, &sample, &spectrum, known, job))?
            }
            Err(_) => supervise(&control, |job| learn_independent(family, &sample, known, job))?,
        })
    })
}

// The mean and the sd that each row's neighbours predict, one row after another, or NaN.
#[extendr]
fn rust_learn_near(input: List, control: List) -> Robj {
    respond(|| {
        let (estimate, variance) = (numbers(&input, "estimate")?, numbers(&input, "variance")?);
        let layout = layout(&input)?.ok_or_else(|| malformed("near"))?;
        let (known, spectrum) = (flag(&input, "known_noise")?, sublist(&input, "spectrum").ok());
        let covariance = spectrum.as_ref().map(|parts| numbers(parts, "covariance")).transpose()?;
        let predictions = supervise(&control, |job| match covariance {
            Some(covariance) => near::from_correlated(estimate, covariance, known, &layout, job),
            None => near::from_independent(estimate, variance, known, &layout, job),
        })?;
        doubles(2 * predictions.len(), |out| {
            for (out, found) in out.chunks_mut(2).zip(predictions) {
                out.copy_from_slice(&found.map_or([f64::NAN; 2], |found| [found.mean, found.sd]));
            }
            Ok(())
        })
    })
}

/// What `layout_input()` adds to a learner's input in R, if the rows have positions.
pub fn layout(input: &List) -> Result<Option<Layout<'_>>> {
    let Ok(positions) = numbers(input, "positions") else { return Ok(None) };
    Ok(Some(Layout { positions, design: numbers(input, "design_rows")? }))
}

// The positions of `names`, from 1, in an order that depends on their bytes alone. Equal names keep
// their own order. Hashes sort several times as fast as text does, and need no locale.
#[extendr]
fn rust_name_order(names: Robj, control: List) -> Robj {
    respond(|| {
        let names = names.as_str_iter().ok_or_else(|| malformed("names"))?;
        let hashes = names.map(|name| XxHash3_64::oneshot(name.as_bytes()));
        let mut keys = collected(hashes.zip(1usize..))?;
        supervise(&control, |_| {
            keys.par_sort_unstable();
            Ok(())
        })?;
        doubles_from(keys.len(), keys.iter().map(|key| key.1 as f64))
    })
}

fn to_list(Learnt { location, scale, group, shapes }: Learnt) -> Result<Robj> {
    let describe = |shape: &Shape| {
        let each =
            |pick: fn(&Component) -> f64| shape.components.iter().map(pick).collect::<Vec<_>>();
        list!(
            weights = each(|c| c.weight),
            means = each(|c| c.mean),
            sds = each(|c| c.sd),
            tail_weight = shape.tail_weight,
            tail_scale = shape.tail_scale
        )
    };
    Ok(list!(
        location = copy_of(&location)?,
        scale = copy_of(&scale)?,
        group = doubles_from(group.len(), group.iter().map(|&group| group as f64 + 1.0))?,
        shapes = List::from_values(collected(shapes.iter().map(describe))?)
    )
    .into())
}

extendr_module! {
    mod adapt;
    fn rust_learn;
    fn rust_learn_near;
    fn rust_name_order;
}
