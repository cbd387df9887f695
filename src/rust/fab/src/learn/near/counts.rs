//! Counts, and comparisons of two, as neighbours. Their parameter is a log or a logit.

use super::Prediction;
use super::others::{Forecast, Others, Reading, Score};
use crate::learn::counts::{ETA_RANGE, Observation, VAGUE_WEIGHT};
use crate::numeric::root::newton;
use crate::numeric::special::softplus;

/// Newton's method leaves an error of about the square of its last step.
const LAST_STEP: f64 = 1e-6;

/// A row with less information than this tells nothing, and its reading must still be finite.
const LEAST_INFORMATION: f64 = 1e-12;

pub(super) struct Counts<'a, O> {
    pub rows: &'a [O],
    pub centre: f64,
}

impl<O> Counts<'_, O> {
    fn eta(&self, mean: f64) -> f64 {
        (self.centre + mean).clamp(-ETA_RANGE, ETA_RANGE)
    }
}

impl<O: Observation> Others for Counts<'_, O> {
    /// The normal likelihood that has this one's slope and curvature at the posterior mode. A count
    /// of 0 needs no correction.
    fn reading(&self, row: usize, expected: Forecast) -> Reading {
        let (eta, shape) = (self.eta(expected.mean), expected.variance.recip());
        let gradient = |at: f64| {
            let (residual, information) = self.rows[row].residual(at);
            (shape * (at - eta) - residual, shape + information)
        };
        let mode = newton(gradient, (-ETA_RANGE, ETA_RANGE), eta, LAST_STEP);
        let (residual, information) = self.rows[row].residual(mode);
        let variance = information.max(LEAST_INFORMATION).recip();
        Reading { value: mode + residual * variance - self.centre, variance }
    }

    /// Under the blend that the prior will be, with a vague component that stays at the centre.
    fn score(&self, row: usize, forecast: Forecast, _: f64) -> Score {
        let (row, eta, shape) =
            (&self.rows[row], self.eta(forecast.mean), forecast.variance.recip());
        let (fitted, [by_eta, by_log_shape]) = row.fitted(eta, shape);
        let log_odds = fitted - row.vague(self.centre) - xsf::logit(VAGUE_WEIGHT);
        let trust = xsf::expit(log_odds);
        Score {
            value: softplus(log_odds),
            by_mean: trust * by_eta,
            by_variance: -trust * by_log_shape * shape,
            noise: row.residual(eta).1.max(LEAST_INFORMATION).recip(),
            trust,
        }
    }

    fn restore(&self, [mean, sd]: Prediction) -> Prediction {
        [self.eta(mean), sd]
    }
}
