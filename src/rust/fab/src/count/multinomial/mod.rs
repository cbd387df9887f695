//! Multinomial counts with a Dirichlet prior.

mod bounds;
mod sum;

pub use bounds::{Bound, simultaneous_bounds};

use crate::{Job, Result};
use sum::{Share, TailSum};

/// Counts in two or more categories, and the prior's parameter for each.
#[derive(Clone, Debug)]
pub struct Multinomial {
    pub counts: Vec<usize>,
    pub alpha: Vec<f64>,
}

impl Multinomial {
    /// The probabilities whose log odds are the posterior means.
    pub fn focal(&self) -> Vec<f64> {
        let mean_log = |(&x, alpha): (&usize, &f64)| xsf::digamma(alpha + x as f64);
        let logs: Vec<f64> = self.counts.iter().zip(&self.alpha).map(mean_log).collect();
        let top = logs.iter().copied().fold(f64::MIN, f64::max);
        let total: f64 = logs.iter().map(|log| (log - top).exp()).sum();
        logs.iter().map(|log| (log - top).exp() / total).collect()
    }

    /// The exact p-value of a probability vector.
    pub fn p_value(&self, null: &[f64], job: &Job) -> Result<f64> {
        if null.iter().zip(&self.counts).any(|(&p, &x)| p == 0.0 && x > 0) {
            return Ok(0.0);
        }
        let possible: Vec<usize> = (0..null.len()).filter(|&i| null[i] > 0.0).collect();
        let Some((&last, others)) = possible.split_last().filter(|(_, rest)| !rest.is_empty())
        else {
            return Ok(1.0);
        };
        let (mut rest, mut shares) = (null[last], Vec::new());
        for &i in others.iter().rev() {
            shares.push([Share::from_odds(null[i], rest); 2]);
            rest += null[i];
        }
        shares.reverse();
        Ok(TailSum::new(&self.select(&possible)).bound(&shares, job)?.0)
    }

    fn select(&self, categories: &[usize]) -> Self {
        let (counts, alpha) = categories.iter().map(|&i| (self.counts[i], self.alpha[i])).unzip();
        Self { counts, alpha }
    }
}

#[cfg(test)]
mod tests;
