//! FAB ("frequentist, assisted by Bayes") confidence regions.
//!
//! Functions that take a [`Job`] may use rayon, and run inside [`threads::watch`].

pub mod columns;
pub mod count;
pub mod joint;
pub mod learn;
pub mod linear;
pub mod memory;
pub mod normal;
pub mod numeric;
pub mod prior;
pub mod risk;
pub mod threads;

mod error;
mod job;

pub use columns::Column;
pub use error::{Error, Result};
pub use job::Job;
