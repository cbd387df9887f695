//! A comparison of two groups as a row to learn from, with a normal prior on its log ratio.
//!
//! Its conditional likelihood is taken as (x z - top softplus(z)) / w, where z is linear in eta
//! with slope w. That is exact for rates. For odds it has the right slope in both tails, and the
//! right slope and curvature near the estimate, and it costs no sum. Zeros need no correction.

use super::Observation;
use crate::count::ratio::Conditional;
use crate::numeric::root::newton;
use crate::numeric::special::softplus;

/// The weights and the sds of normal distributions that add up to about a standard Cauchy one.
const VAGUE: [(f64, f64); 3] = [(0.65, 1.0), (0.27, 4.0), (0.08, 16.0)];

/// Newton's method leaves an error of about the square of its last step.
const LAST_STEP: f64 = 1e-7;

#[derive(Clone, Copy, Default)]
pub struct Ratio {
    x: f64,
    top: f64,
    /// An eta near the estimate, and z and the variance there.
    centre: f64,
    logit: f64,
    variance: f64,
    /// w
    slope: f64,
}

impl Ratio {
    /// For a `law` with more than one outcome.
    pub fn new(law: &impl Conditional) -> Self {
        let (x, top, centre) = (law.observed(), law.top(), law.centre());
        let (excess, variance) = law.moments(centre);
        let (mean, rest) = (x + excess, top - x - excess);
        let slope = variance * top / (mean * rest);
        Self { x, top, centre, logit: (mean / rest).ln(), variance, slope }
    }

    fn z(&self, eta: f64) -> f64 {
        self.logit + self.slope * (eta - self.centre)
    }
}

impl Observation for Ratio {
    fn residual(&self, eta: f64) -> (f64, f64) {
        let (p, q) = (xsf::expit(self.z(eta)), xsf::expit(-self.z(eta)));
        (self.x * q - (self.top - self.x) * p, self.slope * self.top * p * q)
    }

    fn half_event(eta: f64) -> f64 {
        0.5 - xsf::expit(eta)
    }

    /// By Laplace's method. With I the information at the mode, that moves with eta at the rate
    /// shape / (shape + I), and with log(shape) at -score / (shape + I).
    fn fitted(&self, eta: f64, shape: f64) -> (f64, [f64; 2]) {
        let gradient = |at: f64| {
            let (residual, variance) = self.residual(at);
            (shape * (at - eta) - residual, shape + variance)
        };
        let start = eta + (self.centre - eta) * self.variance / (self.variance + shape);
        let mode = newton(gradient, (f64::NEG_INFINITY, f64::INFINITY), start, LAST_STEP);
        let (z, information) = (self.z(mode), self.residual(mode).1);
        let likelihood = -(self.x * softplus(-z) + (self.top - self.x) * softplus(z)) / self.slope;
        let (score, total) = (shape * (mode - eta), shape + information);
        let misfit = 0.5 * score * (mode - eta);
        // Half the derivative of I, over the square of shape + I.
        let skew = -0.5 * information * self.slope * (0.5 * z).tanh() / (total * total);
        (
            likelihood - misfit - 0.5 * (information / shape).ln_1p(),
            [score - skew * shape, 0.5 * information / total - misfit + skew * score],
        )
    }

    fn vague(&self, eta: f64) -> f64 {
        let logs = VAGUE.map(|(weight, sd)| weight.ln() + self.fitted(eta, sd.powi(-2)).0);
        logs.into_iter().reduce(|a, b| a.max(b) + softplus(-(a - b).abs())).unwrap_or(f64::NAN)
    }
}
