//! The ways in which a computation can decline to answer.

use std::fmt;

#[derive(Debug, Clone, PartialEq)]
pub enum Error {
    /// The caller cancelled the job.
    Interrupted,
    /// The job needs this many more bytes than can be had.
    OutOfMemory(f64),
    /// The input cannot be answered; the text is a sentence for the user.
    Refused(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted => write!(f, "The computation was interrupted."),
            Self::OutOfMemory(bytes) => write!(
                f,
                "This job needs a further {:.2} GB of memory, which is not available.",
                (bytes / 1e7).ceil() / 100.0
            ),
            Self::Refused(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}
