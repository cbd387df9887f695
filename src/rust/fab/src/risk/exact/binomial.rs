//! The probabilities of one arm's counts, without the tails that cannot matter.

use crate::Result;
use crate::memory::{collected, filled};

/// A risk, and 1 less that with its own digits.
pub(super) type Risk = [f64; 2];

pub(super) struct Binomial {
    /// The counts that are kept, from the first to the last.
    pub window: [usize; 2],
    mode: usize,
    /// (n - x) / (x + 1)
    growth: Vec<f64>,
    /// Within the window: the weight of each count, of those below it, and of it and those above.
    weight: Vec<f64>,
    below: Vec<f64>,
    onwards: Vec<f64>,
}

impl Binomial {
    pub fn new(n: usize) -> Result<Self> {
        let growth = collected((0..=n).map(|x| (n - x) as f64 / (x + 1) as f64))?;
        let room = || filled(0.0, n + 2);
        Ok(Self {
            window: [0; 2],
            mode: 0,
            growth,
            weight: room()?,
            below: room()?,
            onwards: room()?,
        })
    }

    /// Takes this risk, and leaves out at most the chance `tail` on each side.
    pub fn set(&mut self, [q, not_q]: Risk, tail: f64) {
        let n = self.growth.len() - 1;
        self.mode = (((n + 1) as f64 * q) as usize).min(n);
        self.weight[self.mode] = 1.0;
        // From the mode the ratios fall, so a geometric series bounds what is left.
        let mut walk = |odds: f64, start: usize, place: &dyn Fn(usize) -> usize| {
            let (mut x, mut term) = (start, 1.0);
            while x < n {
                let ratio = odds * self.growth[x];
                term *= ratio;
                if term <= tail * (1.0 - ratio) {
                    break;
                }
                x += 1;
                self.weight[place(x)] = term;
            }
            place(x)
        };
        let (last, first) =
            (walk(q / not_q, self.mode, &|x| x), walk(not_q / q, n - self.mode, &|x| n - x));
        self.window = [first, last];
        (self.below[first], self.onwards[last + 1]) = (0.0, 0.0);
        let (mut rising, mut falling) = (0.0, 0.0);
        for (up, down) in (first..=last).zip((first..=last).rev()) {
            rising += self.weight[up];
            falling += self.weight[down];
            (self.below[up + 1], self.onwards[down]) = (rising, falling);
        }
    }

    /// What the weights are divided by to give probabilities.
    pub fn total(&self) -> f64 {
        self.onwards[self.window[0]]
    }

    /// Of a count within the window.
    #[inline]
    pub fn weight(&self, x: usize) -> f64 {
        self.weight[x]
    }

    /// The weight of `from..to`, as a difference of the smaller tails.
    #[inline]
    pub fn weight_of(&self, from: usize, to: usize) -> f64 {
        let [from, to] = [from, to].map(|x| x.max(self.window[0]).min(self.window[1] + 1));
        if from > self.mode {
            self.onwards[from] - self.onwards[to]
        } else {
            self.below[to] - self.below[from]
        }
    }
}
