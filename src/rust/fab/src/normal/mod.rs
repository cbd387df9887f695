//! Regions for a normal estimate, with a known or an estimated variance.
//!
//! There are three layers, each of which uses only those before it. `single` solves one standardised
//! row, [`rows`] takes a row from the data's units and back, and [`many`] shares work among rows.
//! [`placed`] lends the test of one null to likelihoods whose pivot is close to normal, and [`search`]
//! inverts such a test. [`monitor`] has the test that holds at every look.

mod single;

pub mod many;
pub mod monitor;
pub mod placed;
pub mod rows;
pub mod search;

pub use single::level::Level;
pub(crate) use single::problem::leaps;

#[cfg(test)]
mod tests;
