//! The learners for normal estimates, among all the rows.
//!
//! Negating the estimates mirrors every fit, and rotating the covariates changes none.

mod correlated;
mod family;
mod gaussian;
mod heavy;
mod mixture;
mod sample;
mod span;

pub(super) use correlated::correlated;
pub use family::Family;
pub(super) use sample::median;
pub use sample::{Estimates, Spectrum};

use super::{Folds, Learning};
use crate::Result;
use crate::linear::dot;
use gaussian::Setting;
use sample::{Model, Sample};
use span::Span;

pub(super) fn independent(work: Learning, data: Estimates, family: Family) -> Result<()> {
    let layout = work.layout;
    let folds = if family == Family::Robust { Folds::few(layout) } else { Folds::new(layout) }?;
    work.cross_fit(&folds, |fold| {
        let mut others = Sample::new(data, layout, &folds.others(fold)?)?;
        let span = Span::of(&others.columns);
        others.columns = span.reduce(others.columns)?;
        let setting = Setting { known_noise: data.known_noise, projected: false };
        let start = gaussian::fit(&others, setting)?;
        others.scale_variances(start.noise);
        let Model { coefficients, scale, form } = family.fit(&others, start)?;
        let coefficients = span.restore(coefficients);
        let predict = move |x: &[f64]| span.holds(x).then(|| [dot(x, &coefficients), scale]);
        Ok(Some((form, move |site| predict(layout.covariates(site)))))
    })
}

#[cfg(test)]
mod tests;
