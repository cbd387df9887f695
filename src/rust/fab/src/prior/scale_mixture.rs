//! The marginal of N(0, scale^2 tau^2) mixed over x = log(tau^2), by the trapezoid rule.
//!
//! The rule converges geometrically. The mixing density and the likelihood are each unimodal in
//! x, which bounds the integrand over any run of nodes, so only the runs that matter are summed.

use super::Marginal;
use super::marginal::Sum;
use crate::numeric::quadrature::{Ranked, Visit, visit_weighty};
use crate::numeric::special::{LOG_ROOT_2PI, softplus};
use std::f64::consts::TAU;

/// Runs of at most this many nodes are summed and not split.
const RUN: f64 = 16.0;

/// Right of both modes the integrand falls at least as exp(-x / 2): by exp(-40) over this reach.
const RIGHT_REACH: f64 = 80.0;

pub(super) trait Mixing {
    /// The log density of x, which is concave.
    fn log_density(&self, x: f64) -> f64;

    fn mode(&self) -> f64;

    /// A bound on the curvature of `log_density` where the posterior can peak.
    fn sharpness(&self) -> f64;

    /// The first node, given the x below which the likelihood is flat, and the rate r for which
    /// the density left of that node is proportional to exp(r x). An infinite r means no mass.
    fn left_tail(&self, flat_below: f64) -> (f64, f64);
}

pub(super) fn marginal(mixing: &impl Mixing, y: f64, scale: f64) -> Marginal {
    // The rule's error is the integrand's Fourier transform at 2 pi / step. For a log-gamma
    // density of shape s that is below 1e-13 at a frequency of sqrt(600 + 64 s).
    let step = TAU / (600.0 + 64.0 * (mixing.sharpness() + 1.5)).sqrt();
    let shift = 2.0 * scale.ln();
    let likelihood = |x: f64| {
        let log_variance = softplus(x + shift);
        let precision = (-log_variance).exp();
        let log = -0.5 * (y * precision * y + log_variance);
        Marginal { log, slope: -y * precision, curvature: -precision }
    };
    let (mode, likeliest) = (mixing.mode(), (y * y - 1.0).max(0.0).ln() - shift);
    let (left, rate) = mixing.left_tail(-shift - (y * y).ln_1p());
    let (first, last) =
        ((left / step).floor(), ((mode.max(likeliest) + RIGHT_REACH) / step).ceil());

    let run = |from: f64, to: f64| {
        let nearest = |x: f64| x.max(from * step).min(to * step);
        Ranked(mixing.log_density(nearest(mode)) + likelihood(nearest(likeliest)).log, (from, to))
    };
    let term = |node: f64| likelihood(node * step).weighted(mixing.log_density(node * step));
    let mut sum = Sum::new();
    if rate.is_finite() {
        sum.add(1.0, term(first).weighted(-(rate * step).exp_m1().ln()));
    }
    visit_weighty(vec![run(first, last)], |(from, to)| {
        if to - from >= RUN {
            let middle = (0.5 * (from + to)).floor();
            return Visit::Split([run(from, middle), run(middle + 1.0, to)]);
        }
        (0..=(to - from) as u32).for_each(|i| sum.add(1.0, term(from + f64::from(i))));
        Visit::Summed(sum.top())
    });
    sum.total().weighted(step.ln() - LOG_ROOT_2PI)
}
