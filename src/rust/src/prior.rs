//! From an R prior to a Rust one. The location and the scale travel apart, as columns.

use crate::bridge::{flag, malformed, number, numbers, sublist, text};
use extendr_api::prelude::*;
use fab::Result;
use fab::prior::blend::{Blend, Part};
use fab::prior::mixture::{Component, Mixture};
use fab::prior::*;

pub fn build(prior: &List) -> Result<Box<dyn Prior>> {
    let value = |name: &str| number(prior, name);
    Ok(match text(prior, "family")?.as_str() {
        "gaussian" => Box::new(elementary::Gaussian),
        "laplace" => Box::new(laplace::Laplace),
        "horseshoe" => Box::new(beta_prime::Horseshoe),
        "flat" => Box::new(elementary::Flat),
        "tilt" => Box::new(elementary::Tilt { xi: value("xi")? }),
        "flat_spike" => Box::new(elementary::FlatSpike { gamma: value("gamma")? }),
        "student_t" if value("df")?.is_infinite() => Box::new(elementary::Gaussian),
        "student_t" => Box::new(student::StudentT::new(value("df")?)),
        "beta_prime" => match (value("a")?, value("b")?) {
            (0.5, 0.5) => Box::new(beta_prime::Horseshoe),
            (a, b) => Box::new(beta_prime::BetaPrime::new(a, b)),
        },
        "spike_slab" => {
            let spike =
                Part { weight: value("spike")?, scale: 1.0, prior: Box::new(Mixture::atom()) };
            blend(spike, build(&sublist(prior, "slab")?)?)
        }
        "mixture" => mixture(prior)?,
        "custom" => {
            let fit = sublist(prior, "fit")?;
            let part = |name: &str| numbers(&fit, name);
            let (lower, upper, series) = (part("lower")?, part("upper")?, part("series")?);
            if lower.is_empty() || series.len() != custom::Custom::ORDER * lower.len() {
                return Err(malformed("fit"));
            }
            let (humps, proper) = (part("humps")?, flag(&fit, "proper")?);
            Box::new(custom::Custom::new(lower, upper, series, humps, proper))
        }
        _ => return Err(malformed("family")),
    })
}

/// `part`, with the rest of the weight on `rest`.
fn blend(part: Part, rest: Box<dyn Prior>) -> Box<dyn Prior> {
    let rest = Part { weight: 1.0 - part.weight, scale: 1.0, prior: rest };
    Box::new(Blend::new(vec![part, rest]))
}

fn mixture(prior: &List) -> Result<Box<dyn Prior>> {
    let (weights, means) = (numbers(prior, "weights")?, numbers(prior, "means")?);
    let parts = weights.iter().zip(means).zip(numbers(prior, "sds")?);
    let components = parts.map(|((&weight, &mean), &sd)| Component { weight, mean, sd });
    let normals = Box::new(Mixture::new(components.collect()));
    let Ok(tail) = sublist(prior, "tail") else {
        return Ok(normals);
    };
    let (weight, scale) = (number(&tail, "weight")?, number(&tail, "scale")?);
    Ok(blend(Part { weight, scale, prior: Box::new(beta_prime::Horseshoe) }, normals))
}
