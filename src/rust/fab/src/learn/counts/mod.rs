//! The learner for counts, among all the rows.
//!
//! A row's prior is one that fits the rows outside its fold, blended with a vague one that takes
//! over when its count is far from theirs. It may depend on the row's own size.

mod fit;
mod population;
mod ratio;

pub(super) use fit::{ETA_RANGE, all, centre};
pub use population::{Count, Population, VAGUE_WEIGHT};
pub use ratio::Ratio;

/// A row whose natural parameter has a prior with the centre eta and a variance near 1 / shape.
pub trait Observation: Sync {
    /// The count less its mean, and its variance, if the parameter is `eta`.
    fn residual(&self, eta: f64) -> (f64, f64);

    /// The same difference for the half event that Jeffreys's prior adds to the data.
    fn half_event(eta: f64) -> f64;

    /// The log marginal, up to a term that is the same for every prior, and its derivatives by eta
    /// and by log(shape).
    fn fitted(&self, eta: f64, shape: f64) -> (f64, [f64; 2]);

    /// The log marginal under the vague prior that stands for outliers from `eta`.
    fn vague(&self, eta: f64) -> f64;
}
