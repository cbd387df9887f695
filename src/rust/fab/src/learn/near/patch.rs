//! One row's forecast from its neighbours: kriging.
//!
//! The readings have the covariance C = A P A' + noise N. P is that of the parameters, A takes each
//! reading's share of the anchor's parameter from its own, and N is that of the errors. C is factored
//! row by row, the nearest neighbour first and the target last, which forecasts each from those
//! before it. So a neighbour that contradicts the nearer ones, because it is wild or lies beyond a
//! jump, is seen in time to be given less weight.

use super::others::{Forecast, Others, Reading};
use super::places::Places;
use crate::learn::Layout;
use crate::linear::{add_scaled, dot};

/// A neighbour loses weight once it is this many standard deviations from its forecast.
const WILD: f64 = 3.5;

/// This share of each variance is added to it, so that no rounding can make a pivot negative.
const JITTER: f64 = 1e-11;

/// The model's parameters are these logarithms, and then its coefficients.
pub(super) const AMPLITUDE: usize = 0;
pub(super) const RANGE: usize = 1;
pub(super) const NUGGET: usize = 2;
pub(super) const NOISE: usize = 3;
pub(super) const SPREADS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    /// The process has the covariance amplitude (1 + t) exp(-t), where t is distance / range.
    amplitude: f64,
    range: f64,
    nugget: f64,
    /// It multiplies the errors' covariance.
    pub noise: f64,
    coefficients: &'a [f64],
    layout: Layout<'a>,
}

impl<'a> Model<'a> {
    pub fn new(parameters: &'a [f64], layout: Layout<'a>) -> Self {
        let [amplitude, range, nugget, noise] = std::array::from_fn(|k| parameters[k].exp());
        Self { amplitude, range, nugget, noise, coefficients: &parameters[SPREADS..], layout }
    }

    fn mean(&self, row: usize) -> f64 {
        dot(self.coefficients, self.layout.covariates(row))
    }
}

/// The row i of a triangle that is stored row by row starts here.
fn start(i: usize) -> usize {
    i * (i + 1) / 2
}

pub(super) struct Patch {
    /// The neighbours, the target, and the anchor. Independent rows have no shares, and any anchor.
    rows: Vec<usize>,
    /// A triangle over all of those.
    distances: Vec<f64>,
    /// For all but the anchor: their shares, and the triangle of N without its diagonal.
    shares: Vec<f64>,
    covariances: Vec<f64>,
    /// For each neighbour, its reading and the variance that is added for being wild.
    readings: Vec<(Reading, f64)>,
}

/// A forecast, and what its derivatives need.
pub(super) struct Solved {
    pub forecast: Forecast,
    /// exp(-t) for each pair of rows.
    decay: Vec<f64>,
    factor: Vec<f64>,
    /// The neighbours' standardised departures from their forecasts.
    surprises: Vec<f64>,
}

/// The derivatives of a forecast by the model's parameters.
pub(super) struct Slopes {
    pub mean: Vec<f64>,
    pub variance: [f64; SPREADS],
}

impl Patch {
    pub fn new(neighbours: &[usize], target: usize, places: &Places, others: &impl Others) -> Self {
        let rows = [neighbours, &[target, others.anchor().unwrap_or(target)]].concat();
        let read = &rows[..=neighbours.len()];
        Self {
            distances: triangle(&rows, |a, b| places.distance(a, b)),
            shares: read.iter().map(|&row| others.share(row)).collect(),
            covariances: triangle(read, |a, b| others.covariance(a, b)),
            readings: vec![],
            rows,
        }
    }

    pub fn target(&self) -> usize {
        self.rows[self.shares.len() - 1]
    }

    /// The distance from the target to the last neighbour.
    pub fn reach(&self) -> f64 {
        self.distances[start(self.shares.len()) - 2]
    }

    /// The same target with no neighbours.
    pub fn alone(&self, others: &impl Others) -> Self {
        let rows = self.rows[self.shares.len() - 1..].to_vec();
        let shares = vec![others.share(rows[0])];
        Self { rows, distances: vec![0.0; 3], shares, covariances: vec![0.0], readings: vec![] }
    }

    /// Reads the neighbours and judges which are wild, and solves.
    pub fn settle(&mut self, model: Model, others: &impl Others) -> Solved {
        let mut readings = Vec::with_capacity(self.shares.len());
        let solved = self.factorise(model, |i, expected| {
            let reading = others.reading(self.rows[i], expected);
            let total = expected.variance + model.noise * reading.variance;
            let excess = ((reading.value - expected.mean).powi(2) - WILD * WILD * total).max(0.0);
            readings.push((reading, excess));
            (reading, excess)
        });
        self.readings = readings;
        solved
    }

    /// Solves with the readings that were last settled, which keeps the forecast smooth.
    pub fn solve(&self, model: Model) -> Solved {
        self.factorise(model, |i, _| self.readings[i])
    }

    fn factorise(
        &self,
        model: Model,
        mut read: impl FnMut(usize, Forecast) -> (Reading, f64),
    ) -> Solved {
        let (anchor, shares) = (self.shares.len(), &self.shares);
        let decay: Vec<f64> = self.distances.iter().map(|d| (-d / model.range).exp()).collect();
        let p = |i: usize, k: usize| {
            let nugget = if self.rows[i] == self.rows[k] { model.nugget } else { 0.0 };
            let at = start(i) + k;
            model.amplitude * (1.0 + self.distances[at] / model.range) * decay[at] + nugget
        };
        let with_anchor: Vec<f64> = (0..=anchor).map(|k| p(anchor, k)).collect();
        let anchor_mean = model.mean(self.rows[anchor]);

        let (mut factor, mut surprises) = (Vec::with_capacity(start(anchor)), vec![]);
        loop {
            let i = surprises.len();
            let own = with_anchor[i] - shares[i] * with_anchor[anchor];
            let c = |k: usize| p(i, k) - shares[i] * with_anchor[k] - shares[k] * own;
            for k in 0..i {
                let known = dot(&factor[start(i)..], &factor[start(k)..]);
                let entry = c(k) + model.noise * self.covariances[start(i) + k] - known;
                factor.push(entry / factor[start(k + 1) - 1]);
            }
            let row = &factor[start(i)..];
            let forecast = Forecast {
                mean: model.mean(self.rows[i]) - shares[i] * anchor_mean + dot(row, &surprises),
                variance: c(i) + JITTER * p(i, i) - dot(row, row),
            };
            if i + 1 == anchor {
                return Solved { forecast, decay, factor, surprises };
            }
            let (reading, excess) = read(i, forecast);
            let noise = model.noise * reading.variance * (1.0 + JITTER);
            factor.push((forecast.variance + noise + excess).sqrt());
            surprises.push((reading.value - forecast.mean) / factor[start(i + 1) - 1]);
        }
    }

    /// A' L^-T `values`, with `last` for the target: a weight for each of the rows.
    fn weights(&self, solved: &Solved, values: &[f64], last: f64) -> Vec<f64> {
        let mut weights = values.to_vec();
        for i in (0..values.len()).rev() {
            let (row, weight) = (&solved.factor[start(i)..], weights[i]);
            weights[i] = weight / row[i];
            add_scaled(&mut weights[..i], -weight / row[i], row);
        }
        weights.push(last);
        weights.push(-dot(&weights, &self.shares));
        weights
    }

    /// The weights with which the rows make up the error of the forecast.
    fn error_weights(&self, solved: &Solved) -> Vec<f64> {
        let last = &solved.factor[start(solved.surprises.len())..];
        self.weights(solved, &last.iter().map(|entry| -entry).collect::<Vec<_>>(), 1.0)
    }

    fn weighted_covariates(&self, layout: Layout, weights: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; layout.width];
        self.rows
            .iter()
            .zip(weights)
            .for_each(|(&row, &w)| add_scaled(&mut sum, w, layout.covariates(row)));
        sum
    }

    /// The derivatives of the forecast's mean by the coefficients.
    pub fn by_coefficients(&self, layout: Layout, solved: &Solved) -> Vec<f64> {
        self.weighted_covariates(layout, &self.error_weights(solved))
    }

    /// With the error's weights a, and b = C^-1 (readings - means), a change in C moves the mean by
    /// a' dC b and the variance by a' dC a.
    pub fn slopes(&self, model: Model, solved: &Solved) -> Slopes {
        let (a, b) = (self.error_weights(solved), self.weights(solved, &solved.surprises, 0.0));
        let (mut mean, mut variance) = ([0.0; SPREADS], [0.0; SPREADS]);
        for i in 0..self.rows.len() {
            for k in 0..=i {
                let at = start(i) + k;
                let (t, decay) = (self.distances[at] / model.range, solved.decay[at]);
                let error = match (i == k, self.readings.get(i)) {
                    (true, own) => own.map_or(0.0, |(reading, _)| reading.variance),
                    (false, _) => self.covariances.get(at).copied().unwrap_or(0.0),
                };
                let change = [
                    model.amplitude * (1.0 + t) * decay,
                    model.amplitude * t * t * decay,
                    if self.rows[i] == self.rows[k] { model.nugget } else { 0.0 },
                    model.noise * error,
                ];
                let pairs = if i == k { 1.0 } else { 2.0 };
                add_scaled(&mut mean, 0.5 * pairs * (a[i] * b[k] + a[k] * b[i]), &change);
                add_scaled(&mut variance, pairs * a[i] * a[k], &change);
            }
        }
        Slopes { mean: [&mean[..], &self.weighted_covariates(model.layout, &a)].concat(), variance }
    }
}

fn triangle(rows: &[usize], entry: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut entries = Vec::with_capacity(start(rows.len()));
    for (i, &a) in rows.iter().enumerate() {
        entries.extend(rows[..i].iter().map(|&b| entry(a, b)));
        entries.push(0.0);
    }
    entries
}
