//! Many rows at once: the workers, and the polynomials that stand in for direct solutions.

mod batch;
mod cloud;
mod smooth;
mod width;

pub(super) mod table;

pub(super) use batch::TABLE_FROM;
pub use batch::{expected_widths, map, regions};
