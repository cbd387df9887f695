//! The families that can be learnt, and how each is fitted.

use super::gaussian::GaussianFit;
use super::sample::{Model, Sample};
use super::{heavy, mixture};
use crate::Result;
use crate::learn::Form;
use crate::prior::beta_prime::Horseshoe;
use crate::prior::laplace::Laplace;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Gaussian,
    Laplace,
    Horseshoe,
    Mixture,
    /// The mixture, fitted at less cost. Its guard is no part of the fit.
    Robust,
}

impl Family {
    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::Gaussian, Self::Laplace, Self::Horseshoe, Self::Mixture, Self::Robust];
        all.into_iter().find(|family| format!("{family:?}").eq_ignore_ascii_case(name))
    }

    /// Fits the family to a sample with known variances, starting from its Gaussian fit.
    pub(super) fn fit(self, sample: &Sample, start: GaussianFit) -> Result<Model> {
        let with_tails = |prior, least_scale| heavy::fit(prior, least_scale, sample, &start);
        match self {
            Self::Gaussian => {
                let scale = start.spread.sqrt();
                Ok(Model { coefficients: start.coefficients, scale, form: Form::Family })
            }
            Self::Laplace => with_tails(&Laplace, 0.0),
            // n rows cannot rule out one large effect in n, which is what this scale allows for.
            Self::Horseshoe => with_tails(&Horseshoe, sample.typical_se()? / sample.len() as f64),
            Self::Mixture | Self::Robust => {
                // The Laplace fit gives a location that outliers do not drag, and only one.
                let Model { coefficients, .. } = with_tails(&Laplace, 0.0)?;
                let form = mixture::fit(&sample.residuals(&coefficients)?, sample)?;
                Ok(Model { coefficients, scale: 1.0, form })
            }
        }
    }
}
