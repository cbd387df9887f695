//! The entry point for learnt priors. `input` is the list that `learn()` makes in R.

use crate::bridge::{flag, malformed, numbers, respond, sublist, supervise, text};
use crate::vectors::copy_of;
use extendr_api::prelude::*;
use fab::Result;
use fab::adapt::{Family, Learnt, Sample, Shape, Spectrum, learn_correlated, learn_independent};
use fab::prior::Component;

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
            estimate: estimate.to_vec(),
            variance: numbers(&input, "variance")?.to_vec(),
            columns: design.chunks_exact(estimate.len()).map(<[f64]>::to_vec).collect(),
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
        group = copy_of(&group.into_iter().map(|group| group as f64 + 1.0).collect::<Vec<_>>())?,
        shapes = List::from_values(shapes.iter().map(describe).collect::<Vec<_>>())
    )
    .into())
}

extendr_module! {
    mod adapt;
    fn rust_learn;
}
