//! Priors learnt from related estimates.
//!
//! Coverage stays exact as long as a row's prior depends only on what is independent of its pivot.
//! So no row helps to fit its own prior, and a variance estimate that all rows share is not used.

mod correlated;
mod gaussian;
mod independent;
mod mixture;
mod robust;
mod sample;

pub use correlated::{Spectrum, learn_correlated};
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
        let with_tails = |prior| robust::fit(prior, sample, &start);
        match self {
            Self::Gaussian => {
                Model { coefficients: start.coefficients, scale: start.spread.sqrt(), shape: None }
            }
            Self::Laplace => with_tails(&crate::prior::Laplace),
            Self::Horseshoe => with_tails(&crate::prior::Horseshoe),
            Self::Mixture => {
                // The Laplace fit gives a location that outliers do not drag, and only one.
                let Model { coefficients, .. } = with_tails(&crate::prior::Laplace);
                let shape = mixture::fit(&sample.residuals(&coefficients), &sample.variance);
                Model { coefficients, scale: 1.0, shape: Some(shape) }
            }
        }
    }
}

#[cfg(test)]
mod tests;
