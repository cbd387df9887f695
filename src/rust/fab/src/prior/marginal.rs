//! The marginal density at a point, and sums of such densities.

use crate::numeric::special::LOG_ROOT_2PI;

/// log f(y) and its derivatives. The posterior has mean y + slope and variance 1 + curvature.
#[derive(Clone, Copy, Debug)]
pub struct Marginal {
    pub log: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Marginal {
    pub fn normal(y: f64, variance: f64) -> Self {
        let precision = 1.0 / variance;
        Self {
            log: -0.5 * (y * precision * y + variance.ln()) - LOG_ROOT_2PI,
            slope: -y * precision,
            curvature: -precision,
        }
    }

    pub fn constant(log: f64) -> Self {
        Self { log, slope: 0.0, curvature: 0.0 }
    }

    /// The same density times exp(`log_weight`).
    pub fn weighted(self, log_weight: f64) -> Self {
        Self { log: self.log + log_weight, ..self }
    }

    /// With `sign` = -1, the density of -y.
    pub fn mirrored(self, sign: f64) -> Self {
        Self { slope: sign * self.slope, ..self }
    }
}

/// Below this the exponential is 0, and slow to say so.
const UNDERFLOW: f64 = -700.0;

/// A running sum of densities, kept relative to its largest term.
pub(super) struct Sum {
    top: f64,
    /// f, f' and f'' over exp(top).
    moments: [f64; 3],
}

impl Sum {
    pub fn new() -> Self {
        Self { top: f64::MIN, moments: [0.0; 3] }
    }

    /// The log of the largest term so far, leaving out its factor.
    pub fn top(&self) -> f64 {
        self.top
    }

    /// Adds `factor` times a density. A factor saves its caller a logarithm.
    #[inline]
    pub fn add(&mut self, factor: f64, term: Marginal) {
        self.add_values(factor, term.log, [term.slope, term.curvature + term.slope * term.slope]);
    }

    /// Adds two values, with the weight `factor` times exp(`log`).
    #[inline]
    pub fn add_values(&mut self, factor: f64, log: f64, values: [f64; 2]) {
        let mut weight = factor;
        if log > self.top {
            let change = self.top - log;
            let shrink = if change < UNDERFLOW { 0.0 } else { change.exp() };
            self.moments = self.moments.map(|moment| moment * shrink);
            self.top = log;
        } else if log - self.top < UNDERFLOW {
            return;
        } else {
            weight *= (log - self.top).exp();
        }
        self.moments[0] += weight;
        self.moments[1] += weight * values[0];
        self.moments[2] += weight * values[1];
    }

    /// The weighted means of the two values.
    pub fn means(&self) -> [f64; 2] {
        [self.moments[1] / self.moments[0], self.moments[2] / self.moments[0]]
    }

    pub fn total(&self) -> Marginal {
        let [slope, second] = self.means();
        let curvature = (second - slope * slope).max(-1.0);
        Marginal { log: self.top + self.moments[0].ln(), slope, curvature }
    }
}
