use super::patch::{Model, SPREADS};
use super::*;
use crate::learn::Layout;
use crate::learn::estimates::Spectrum;
use crate::numeric::random::Random;
use nalgebra::{DMatrix, DVector};

#[test]
fn the_tree_finds_what_sorting_finds() {
    let mut random = Random(1);
    for (dimensions, values) in [(1, 300.0), (1, 3.0), (2, 12.0), (3, 5.0), (2, 1.0)] {
        let rows = 400;
        let grid: Vec<f64> =
            (0..rows * dimensions).map(|_| random.uniform(0.0, values).floor()).collect();
        // Whole numbers this small have squared distances that differ in the first four digits.
        let square = |a: usize, b: usize| -> u64 {
            let side = |k| grid[a * dimensions + k] - grid[b * dimensions + k];
            (0..dimensions).map(|k| side(k).powi(2) as u64).sum()
        };
        for (origin, unit) in [(0.0, 1.0), (1987.3, 0.1), (-1e308, 5e305), (0.0, -1e-300)] {
            let positions: Vec<f64> = grid.iter().map(|x| origin + unit * x).collect();
            let places =
                Places::new(Layout { rows, width: 1, design: &[1.0; 400], positions: &positions })
                    .unwrap();
            for row in (0..rows).step_by(7) {
                let allowed = |other: usize| other != row && other % 5 != 0;
                let mut sorted: Vec<usize> = (0..rows).filter(|&other| allowed(other)).collect();
                sorted.sort_by_key(|&other| square(row, other));
                assert_eq!(places.nearest(row, 20, allowed), sorted[..20], "{dimensions} {unit}");
            }
        }
    }
}

const ROWS: usize = 9;
const ANCHOR: usize = 4;
const PARAMETERS: [f64; 6] = [0.3, -1.0, -1.5, -0.7, 0.2, -0.4];

struct Case {
    positions: Vec<f64>,
    design: Vec<f64>,
    estimate: Vec<f64>,
    covariance: DMatrix<f64>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut random = Random(seed);
        let root = DMatrix::from_fn(ROWS, ROWS, |_, _| 0.3 * random.normal());
        Self {
            positions: (0..2 * ROWS).map(|_| random.unit()).collect(),
            design: (0..ROWS).flat_map(|_| [1.0, random.normal()]).collect(),
            estimate: (0..ROWS).map(|_| 0.3 * random.normal()).collect(),
            covariance: &root * root.transpose(),
        }
    }

    fn layout(&self) -> Layout<'_> {
        Layout { rows: ROWS, width: 2, design: &self.design, positions: &self.positions }
    }

    fn patch(&self, target: usize) -> (Patch, Scaled<'_>, Places, Vec<usize>) {
        let spectrum =
            Some(Spectrum { covariance: self.covariance.as_slice(), values: &[], vectors: &[] });
        let data =
            Estimates { estimate: &self.estimate, variance: &[], known_noise: true, spectrum };
        let others = Scaled::raw(data, ANCHOR);
        let places = Places::new(self.layout()).unwrap();
        let neighbours = places.nearest(target, 6, |row| row != target && row != ANCHOR);
        (Patch::new(&neighbours, target, &places, &others), others, places, neighbours)
    }
}

#[test]
fn a_forecast_is_the_conditional_normal() {
    for (seed, target) in [(1, ANCHOR), (2, ANCHOR), (3, 0), (4, 7)] {
        let case = Case::new(seed);
        let (mut patch, others, places, neighbours) = case.patch(target);
        let model = Model::new(&PARAMETERS, case.layout());
        let forecast = patch.settle(model, &others).forecast;

        let [amplitude, range, nugget, noise] = std::array::from_fn(|k| PARAMETERS[k].exp());
        let truths = DMatrix::from_fn(ROWS, ROWS, |a, b| {
            let t = places.distance(a, b) / range;
            amplitude * (1.0 + t) * (-t).exp() + if a == b { nugget } else { 0.0 }
        });
        let mut residuals = DMatrix::identity(ROWS, ROWS);
        let slopes = case.covariance.column(ANCHOR) / case.covariance[(ANCHOR, ANCHOR)];
        residuals.column_mut(ANCHOR).axpy(-1.0, &slopes, 1.0);
        let errors = noise * &residuals * &case.covariance * residuals.transpose();
        let seen = &residuals * DVector::from(case.estimate.clone());
        residuals[(ANCHOR, ANCHOR)] = 1.0;
        let all = &residuals * truths * residuals.transpose() + &errors;
        let means = residuals
            * DMatrix::from_row_slice(ROWS, 2, &case.design)
            * DVector::from_row_slice(&PARAMETERS[SPREADS..]);

        let among = all.select_rows(&neighbours).select_columns(&neighbours);
        let with = all.column(target).select_rows(&neighbours);
        let weights = among.try_inverse().unwrap() * &with;
        let mean = means[target] + weights.dot(&(seen - &means).select_rows(&neighbours));
        let variance = all[(target, target)] - errors[(target, target)] - weights.dot(&with);
        assert!((forecast.mean - mean).abs() < 1e-8, "{seed}: {} {mean}", forecast.mean);
        assert!((forecast.variance - variance).abs() < 1e-8, "{seed}");
    }
}

#[test]
fn the_slopes_are_those_of_the_forecast() {
    const STEP: f64 = 1e-5;
    for seed in 1..5 {
        let mut case = Case::new(seed);
        case.estimate[2] = 40.0;
        let (mut patch, others, ..) = case.patch(7);
        let model = Model::new(&PARAMETERS, case.layout());
        let solved = patch.settle(model, &others);
        let slopes = patch.slopes(model, &solved);
        for k in 0..PARAMETERS.len() {
            let [up, down] = [STEP, -STEP].map(|step| {
                let mut moved = PARAMETERS;
                moved[k] += step;
                patch.solve(Model::new(&moved, case.layout())).forecast
            });
            let by_variance = slopes.variance.get(k).unwrap_or(&0.0);
            assert!(((up.mean - down.mean) / (2.0 * STEP) - slopes.mean[k]).abs() < 1e-7, "{k}");
            assert!(
                ((up.variance - down.variance) / (2.0 * STEP) - by_variance).abs() < 1e-7,
                "{k}"
            );
        }
    }
}
