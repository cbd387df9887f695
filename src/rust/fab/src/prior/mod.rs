//! Priors for a normal estimate, standardised to se = 1 and location 0.
//!
//! A prior knows its marginal density f and nothing of intervals. Each takes a `scale`: the
//! length, in standard errors, of the unit that its own parameters are measured in.
//!
//! The families are the public modules. Each implements [`Prior`], which is all that a solver sees.

mod density;
mod interface;
mod marginal;
mod remembered;
mod scale_mixture;

pub mod beta_prime;
pub mod blend;
pub mod custom;
pub mod elementary;
pub mod laplace;
pub mod mixture;
pub mod student;

pub use density::{Density, Term};
pub use interface::{Prior, SCALE_RANGE, Shrinkage};
pub use marginal::Marginal;
pub(crate) use remembered::Memory;
pub use remembered::Remembered;

#[cfg(test)]
pub(crate) mod tests;
