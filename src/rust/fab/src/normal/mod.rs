//! Regions for a normal estimate, with a known or an estimated variance.
//!
//! Everything below [`rows`] is standardised to se = 1 and location 0, and reports positions as
//! offsets from the estimate, so that a large estimate costs no digits.

mod acceptance;
mod boundary;
mod chord;
mod cloud;
mod level;
mod problem;
mod pvalue;
mod region;
mod selected;
mod selection;
mod smooth;
mod table;
mod width;

pub mod batch;
pub mod rows;

pub use level::Level;

#[cfg(test)]
mod tests;
