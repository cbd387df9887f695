//! Priors learnt from related estimates.
//!
//! Coverage stays exact as long as a row's prior depends only on what is independent of its pivot.
//! So no row helps to fit its own prior, and a variance estimate that all rows share is not used.

mod correlated;
mod folds;
mod gaussian;
mod heavy;
mod independent;
mod mixture;
mod sample;

pub use correlated::{Spectrum, learn_correlated};
pub use folds::Folds;
pub use independent::learn_independent;
pub use mixture::Shape;
pub use sample::Sample;

use gaussian::GaussianFit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Gaussian,
    Laplace,
    Horseshoe,
    Mixture,
    /// The mixture, fitted at less cost. Its guard is no part of the fit.
    Robust,
}

/// The prior for each row, in the data's units.
#[derive(Debug, PartialEq)]
pub struct Learnt {
    pub location: Vec<f64>,
    pub scale: Vec<f64>,
    /// For the mixture family, each row's index in `shapes`.
    pub group: Vec<usize>,
    pub shapes: Vec<Shape>,
}

/// One prior, whose location is linear in the covariates.
struct Model {
    coefficients: Vec<f64>,
    scale: f64,
    shape: Option<Shape>,
}

impl Family {
    /// Fits the family to a sample with known variances, starting from its Gaussian fit.
    fn fit(self, sample: &Sample, start: GaussianFit) -> Model {
        let with_tails = |prior, least_scale| heavy::fit(prior, least_scale, sample, &start);
        match self {
            Self::Gaussian => {
                Model { coefficients: start.coefficients, scale: start.spread.sqrt(), shape: None }
            }
            Self::Laplace => with_tails(&crate::prior::Laplace, 0.0),
            // n rows cannot rule out one large effect in n, which is what this scale allows for.
            Self::Horseshoe => {
                with_tails(&crate::prior::Horseshoe, sample.typical_se() / sample.len() as f64)
            }
            Self::Mixture | Self::Robust => {
                // The Laplace fit gives a location that outliers do not drag, and only one.
                let Model { coefficients, .. } = with_tails(&crate::prior::Laplace, 0.0);
                let shape = mixture::fit(&sample.residuals(&coefficients), &sample.variance);
                Model { coefficients, scale: 1.0, shape: Some(shape) }
            }
        }
    }
}

#[cfg(test)]
mod tests;
