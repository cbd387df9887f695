//! The squared distance Q from a null to the estimate, which over the dimension is F distributed,
//! and the chi-square with the same tail probability. Tails are logs, so that nothing underflows.

use crate::numeric::root::{bracketed, newton};
use crate::numeric::special::{LogGamma, log_gamma_slope};
use std::f64::consts::LN_2;

/// Beyond this df the variance is known, as far as a double can tell.
const KNOWN_FROM: f64 = 1e19;

/// Below this a beta probability is in danger of underflow, and its series is short.
const SERIES_BELOW: f64 = 1e-250;
const MOST_TERMS: u32 = 2000;

/// Newton's error in the log of a chi-square is about the square of its last step.
const LAST_STEP: f64 = 1e-8;

/// This many times its mean out, a gamma's hazard is 1 more nearly than its formula can show.
const FAR_TAIL: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    dimension: f64,
    /// Infinite for a known variance.
    pub df: f64,
}

impl Pivot {
    pub fn new(dimension: f64, df: f64) -> Self {
        Self { dimension, df: if df < KNOWN_FROM { df } else { f64::INFINITY } }
    }

    /// The standard error estimated under the null, which is independent of Q.
    pub fn null_se(&self, square: f64) -> f64 {
        if self.df.is_infinite() {
            return 1.0;
        }
        (self.df + square).sqrt() / (self.df + self.dimension).sqrt()
    }

    /// log P(Q > `square`)
    pub fn log_tail(&self, square: f64) -> f64 {
        if self.df.is_infinite() {
            return xsf::log_gammaincc(0.5 * self.dimension, 0.5 * square);
        }
        log_beta_below(0.5 * self.df, 0.5 * self.dimension, self.df, square)
    }

    /// The radius of the classical region, or `None` if it is beyond `limit`.
    pub fn radius(&self, alpha: f64, limit: f64) -> Option<f64> {
        let excess = |log: f64| self.log_tail((2.0 * log).exp()) - alpha.ln();
        let [low, high] = [-limit.ln(), limit.ln()].map(|log| (log, excess(log)));
        let log = if low.1 > 0.0 { bracketed(excess, low, high, 0.0) } else { low.0 };
        (high.1 < 0.0).then(|| log.exp())
    }

    /// qchisq(pf(`square` / d, d, df), d)
    pub fn chi_square(&self, square: f64) -> f64 {
        if self.df.is_infinite() || square == 0.0 {
            return square;
        }
        // The smaller tail has all its digits.
        let (shape, upper) = (0.5 * self.dimension, self.log_tail(square));
        let is_upper = upper < -LN_2;
        let target =
            if is_upper { upper } else { log_beta_below(shape, 0.5 * self.df, square, self.df) };
        let law = LogGamma::new(shape);
        let excess = |log: f64| {
            let half = shape * log.exp();
            let (sign, tail) = match is_upper {
                true => (-1.0, xsf::log_gammaincc(shape, half)),
                false => (1.0, xsf::log_gammainc(shape, half)),
            };
            let is_far = half > FAR_TAIL * shape;
            (
                sign * (tail - target),
                if is_far { half } else { (law.log_density(log) - tail).exp() },
            )
        };
        // Wilson and Hilferty's cube, or the first term of either tail.
        let spread = 1.0 / (9.0 * shape);
        let deviate = xsf::ndtri_exp(target) * if is_upper { -1.0 } else { 1.0 };
        let cube = 3.0 * (1.0 - spread + deviate * spread.sqrt()).max(0.0).ln();
        let start = match is_upper {
            true => cube.min((2.0 - 2.0 * target / shape).ln()),
            false => cube.max((target + xsf::gammaln(shape + 1.0)) / shape - shape.ln()),
        };
        self.dimension * newton(excess, (f64::NEG_INFINITY, f64::INFINITY), start, LAST_STEP).exp()
    }
}

/// log P(B < x) for a Beta(a, b) variable, where x = part / (part + rest).
fn log_beta_below(a: f64, b: f64, part: f64, rest: f64) -> f64 {
    let (x, y) = (part / (part + rest), rest / (part + rest));
    let probability = if x <= y { xsf::betainc(a, b, x) } else { xsf::betaincc(b, a, y) };
    if probability > SERIES_BELOW && x.is_normal() {
        return probability.ln();
    }
    // x^a y^(b - 1) / (a B(a, b)) 2F1(1 - b, 1; a + 1; -x / y)
    let (mut term, mut series) = (1.0f64, 1.0);
    for n in (1..MOST_TERMS).map(f64::from) {
        term *= (b - n) / (a + n) * (part / rest);
        series += term;
        if term.abs() < f64::EPSILON * series {
            break;
        }
    }
    let (log_x, log_y) = match x <= y {
        true => (part.ln() - (part + rest).ln(), (-x).ln_1p()),
        false => ((-y).ln_1p(), y.ln()),
    };
    let log_beta = xsf::gammaln(a.min(b)) - a.min(b) * log_gamma_slope(a.max(b), a.min(b));
    a * log_x + (b - 1.0) * log_y - a.ln() - log_beta + series.ln()
}
