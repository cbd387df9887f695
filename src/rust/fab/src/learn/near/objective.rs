//! How well a model forecasts each row from its own neighbours.
//!
//! The sum of those log densities takes the place of a likelihood. It costs the same for each row,
//! and it rewards just what a prior is for. But it hardly sees the level and the size of a smooth
//! process, so the forecasts without neighbours count a little too. Weak penalties steady a fit to
//! few rows.

use super::others::Others;
use super::patch::{Model, NOISE, NUGGET, Patch, SPREADS};
use crate::learn::Layout;
use crate::numeric::ascent::{Height, RIDGE};
use nalgebra::{DMatrix, DVector};

/// The forecasts without neighbours weigh as much as this many rows, in all.
const ALONE_WEIGHT: f64 = 2.0;

/// The prior sds of the intercept, of the other coefficients, and of each logarithm.
const INTERCEPT_SD: f64 = 100.0;
const COEFFICIENT_SD: f64 = 3.0;
const LOG_SD: f64 = 2.0;

pub(super) struct Objective<'a, O> {
    pub layout: Layout<'a>,
    pub others: &'a O,
    /// Each target without its neighbours.
    pub alone: &'a [Patch],
    /// Where each of the model's logarithms is expected, or `None` if it is not fitted. That of the
    /// nugget is measured from that of the noise.
    pub centres: [Option<f64>; SPREADS],
}

pub(super) struct Point {
    pub parameters: DVector<f64>,
    /// The sum of the log densities with neighbours.
    pub score: f64,
    pub gradient: DVector<f64>,
    /// The inverse of Fisher's information.
    pub inverse: DMatrix<f64>,
    value: f64,
}

impl Height for Point {
    fn height(&self) -> f64 {
        self.value
    }
}

/// A function's value and gradient, and the lower triangle of its information.
struct Sums {
    value: f64,
    gradient: DVector<f64>,
    information: DMatrix<f64>,
}

impl<O: Others> Objective<'_, O> {
    pub fn at(&self, parameters: DVector<f64>, patches: &[Patch]) -> Point {
        let model = Model::new(parameters.as_slice(), self.layout);
        let mut sums = self.penalty(&parameters);
        let score = self.add(&mut sums, model, patches, 1.0);
        self.add(&mut sums, model, self.alone, ALONE_WEIGHT / self.alone.len() as f64);

        let Sums { value, mut gradient, mut information } = sums;
        for k in (0..SPREADS).filter(|&k| self.centres[k].is_none()) {
            information.fill_row(k, 0.0);
            information.fill_column(k, 0.0);
            (information[(k, k)], gradient[k]) = (1.0, 0.0);
        }
        information.set_diagonal(&(information.diagonal() * (1.0 + RIDGE)));
        let unknown = || DMatrix::from_element(gradient.len(), gradient.len(), f64::NAN);
        let inverse = information.cholesky().map_or_else(unknown, |factor| factor.inverse());
        Point { parameters, score, gradient, inverse, value }
    }

    /// Adds the log densities of the targets with this weight, and returns their plain sum.
    fn add(&self, sums: &mut Sums, model: Model, patches: &[Patch], weight: f64) -> f64 {
        let mut sum = 0.0;
        for patch in patches {
            let solved = patch.solve(model);
            let score = self.others.score(patch.target(), solved.forecast, model.noise);
            let total = solved.forecast.variance + score.noise;
            let mut slopes = patch.slopes(model, &solved);
            slopes.variance[NOISE] += score.noise;
            let (mean, variance) = (DVector::from(slopes.mean), slopes.variance.into());

            sum += score.value;
            sums.gradient.axpy(weight * score.by_mean, &mean, 1.0);
            sums.information.syger(weight * score.trust / total, &mean, &mean, 1.0);
            let mut spreads = sums.gradient.fixed_rows_mut::<SPREADS>(0);
            spreads.axpy(weight * score.by_variance, &variance, 1.0);
            let mut corner = sums.information.fixed_view_mut::<SPREADS, SPREADS>(0, 0);
            corner.syger(0.5 * weight / (total * total), &variance, &variance, 1.0);
        }
        sums.value += weight * sum;
        sum
    }

    /// A logarithm that is z sds from its centre costs sqrt(1 + z^2): like a normal prior nearby,
    /// and never a stronger pull than one row has.
    fn penalty(&self, parameters: &DVector<f64>) -> Sums {
        let size = parameters.len();
        let mut sums = Sums {
            value: 0.0,
            gradient: DVector::zeros(size),
            information: DMatrix::zeros(size, size),
        };
        for (k, centre) in self.centres.iter().enumerate() {
            let Some(centre) = centre else { continue };
            let from_noise = if k == NUGGET { 1.0 } else { 0.0 };
            let z = (parameters[k] - from_noise * parameters[NOISE] - centre) / LOG_SD;
            let mut slopes = DVector::zeros(size);
            slopes[NOISE] = -from_noise / LOG_SD;
            slopes[k] = 1.0 / LOG_SD;
            let cost = z.hypot(1.0);
            sums.value -= cost;
            sums.gradient.axpy(-z / cost, &slopes, 1.0);
            sums.information.syger(1.0 / cost, &slopes, &slopes, 1.0);
        }
        for k in SPREADS..size {
            let precision = if k == SPREADS { INTERCEPT_SD } else { COEFFICIENT_SD }.powi(-2);
            sums.value -= 0.5 * precision * parameters[k] * parameters[k];
            (sums.gradient[k], sums.information[(k, k)]) = (-precision * parameters[k], precision);
        }
        sums
    }
}
