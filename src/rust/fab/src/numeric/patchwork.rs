//! A cell of a table, fitted when it is first needed and halved until the fit is good.
//!
//! What a cell holds depends on its position alone, so results do not depend on the order of
//! the requests or on the number of threads.

use std::array::from_fn;
use std::sync::OnceLock;

/// A cube of dimension `D`, with its patch `P`.
pub struct Cell<P, const D: usize>(OnceLock<State<P, D>>);

enum State<P, const D: usize> {
    Fitted(Box<P>),
    Split(Box<[Cell<P, D>]>),
}

/// A patch, a point in its own coordinates on [-1, 1], and its width in cells.
pub struct Found<'a, P, const D: usize> {
    pub patch: &'a P,
    pub at: [f64; D],
    pub width: f64,
}

impl<P, const D: usize> Cell<P, D> {
    pub fn many(count: usize) -> Box<[Self]> {
        (0..count).map(|_| Self(OnceLock::new())).collect()
    }

    /// The patch of a cell that is already fitted in one piece.
    #[inline]
    pub fn whole(&self) -> Option<&P> {
        match self.0.get() {
            Some(State::Fitted(patch)) => Some(patch),
            _ => None,
        }
    }

    /// The patch that holds `at`, a point of the unit cube. `fit(corner, width)` tries to fit a
    /// smaller cube. Where that still fails after `halvings`, there is no patch.
    #[inline]
    pub fn find(
        &self,
        at: [f64; D],
        halvings: usize,
        fit: impl Fn([f64; D], f64) -> Option<P>,
    ) -> Option<Found<'_, P, D>> {
        let (mut cell, mut corner, mut width, mut at) = (self, [0.0; D], 1.0, at);
        for _ in 0..=halvings {
            let state = cell.0.get_or_init(|| match fit(corner, width) {
                Some(patch) => State::Fitted(Box::new(patch)),
                None => State::Split(Self::many(1 << D)),
            });
            match state {
                State::Fitted(patch) => {
                    return Some(Found { patch, at: at.map(|x| 2.0 * x - 1.0), width });
                }
                State::Split(parts) => {
                    let upper = at.map(|x| x >= 0.5);
                    cell = &parts[upper.iter().fold(0, |index, &bit| 2 * index + usize::from(bit))];
                    width *= 0.5;
                    corner = from_fn(|i| corner[i] + width * f64::from(upper[i]));
                    at = from_fn(|i| 2.0 * at[i] - f64::from(upper[i]));
                }
            }
        }
        None
    }
}
