//! The expected length of the region, gaps left out, when the true se is 1.

use super::level::Level;
use super::problem::Problem;
use super::region::Region;
use super::table::Table;
use crate::numeric::quadrature::integrate;
use crate::prior::Marginal;
use crate::{Job, Result};

/// A normal density is negligible this far out, even times a length that grows linearly.
const REACH: f64 = 8.0;

/// The relative error of each integral, as its own pessimistic estimate has it.
const TOLERANCE: f64 = 1e-8;

/// The share of the estimated se's distribution that each end of its range leaves out.
const LEFT_OUT: f64 = 1e-13;

pub(super) struct Width<'a> {
    problem: Problem<'a>,
    level: &'a Level,
    /// Present where the standardised problem is the same for every estimated se.
    table: Option<Table<'a>>,
}

impl<'a> Width<'a> {
    pub fn new(problem: Problem<'a>, level: &'a Level) -> Self {
        let shared = problem.is_z() || !problem.data_units;
        Self { problem, level, table: shared.then(|| Table::new(problem, level)) }
    }

    pub fn expected(&self, theta: f64, job: &Job) -> Result<f64> {
        if self.problem.is_z() {
            return Ok(self.given_se(theta, 1.0));
        }
        // The estimated variance is gamma with shape and rate df / 2. Integrate over its normal
        // score, which keeps the integrand in one place for every df.
        let shape = 0.5 * self.problem.df;
        let integrand = |score: f64| {
            let tail = xsf::ndtr(-score.abs());
            let quantile = if score < 0.0 { xsf::gammaincinv } else { xsf::gammainccinv };
            let se = (quantile(shape, tail) / shape).sqrt().max(1e-50);
            let density = Marginal::normal(score, 1.0).log.exp();
            job.advance(0).map_or(0.0, |()| density * self.given_se(theta, se))
        };
        let edge = -xsf::ndtri(LEFT_OUT);
        let mean = integrate(integrand, &[-edge, 0.0, edge], 10.0 * TOLERANCE);
        job.advance(0).map(|()| mean)
    }

    fn given_se(&self, theta: f64, se: f64) -> f64 {
        let length = |noise: f64| {
            let y = (theta + noise) / se;
            let region = self.table.as_ref().map_or_else(
                || {
                    let problem = Problem { scale: self.problem.scale / se, ..self.problem };
                    Region::solve(problem, self.level, y)
                },
                |table| table.region(self.problem, y),
            );
            let length: f64 = region.pieces().map(|(from, to)| to - from).sum();
            se * length * Marginal::normal(noise, 1.0).log.exp()
        };
        // The length changes fastest within a few estimated se of the prior's location.
        let near = [-8.0, 0.0, 8.0].map(|k| k * se - theta).into_iter().filter(|x| x.abs() < REACH);
        let breaks: Vec<f64> = [-REACH].into_iter().chain(near).chain([REACH]).collect();
        let mean = integrate(length, &breaks, TOLERANCE);
        // Only an unbounded region makes the error estimate, and so the sum, undefined.
        if mean.is_nan() { f64::INFINITY } else { mean }
    }
}
