//! A Gaussian prior by marginal likelihood: estimate ~ N(columns * coefficients, noise * variance
//! + spread), which is the Fay-Herriot model.

use super::sample::{Sample, median};
use crate::linear::{add_scaled, dot};
use crate::memory::{copied, filled};
use crate::numeric::root::maximum;
use crate::{Column, Result};

/// The grid on log(spread / noise) that brackets the best value.
const GRID_STEP: f64 = 1.5;
const MAX_GRID: f64 = 60.0;

/// The grid starts at this share of the smallest variances. A smaller spread is taken as 0.
const NEGLIGIBLE: f64 = 1e-4;

/// The likelihood is flat to rounding within this distance of its peak, in log(spread).
const TOLERANCE: f64 = 1e-6;

/// A covariate that the others explain to within this share of its squared length is left out.
const ALIASED_BELOW: f64 = 1e-14;

/// With an unknown noise factor, the fit takes the largest ratio of spread to noise whose log
/// likelihood is within this of the best: the upper end of a 95% interval.
const PLAUSIBLE: f64 = 1.92;

/// What is known of the sample beyond its numbers.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// Whether the variances are right as they stand, and not only up to a common factor.
    pub known_noise: bool,
    /// Whether the first column is a direction that was projected out of the estimates. Its
    /// coefficient is integrated over, which gives the likelihood of what remains.
    pub projected: bool,
}

pub(super) struct GaussianFit {
    pub coefficients: Vec<f64>,
    /// The prior's variance.
    pub spread: f64,
    pub noise: f64,
}

/// A weighted regression, with the weights 1 / (variance + ratio).
struct Regression {
    coefficients: Vec<f64>,
    squares: f64,
    log_determinant: f64,
}

/// What a regression works in: the roots of the weights, and the weighted columns and estimates.
struct Room {
    roots: Vec<f64>,
    work: Vec<Vec<f64>>,
}

impl Room {
    fn new(sample: &Sample) -> Result<Self> {
        let column = || filled(0.0, sample.len());
        let work = (0..=sample.columns.len()).map(|_| column()).collect::<Result<_>>()?;
        Ok(Self { roots: column()?, work })
    }
}

/// By modified Gram-Schmidt, which is stable for the residuals and passes over aliased columns.
fn regress(sample: &Sample, ratio: f64, setting: Setting, room: &mut Room) -> Regression {
    let Room { roots, work } = room;
    roots.iter_mut().zip(&sample.variance).for_each(|(root, v)| *root = 1.0 / (v + ratio).sqrt());
    let mut log_determinant = -2.0 * sum_of_logs(roots);
    for (weighted, values) in work.iter_mut().zip(sample.columns.iter().chain([&sample.estimate])) {
        weighted.iter_mut().zip(values).zip(&*roots).for_each(|((out, x), r)| *out = x * r);
    }
    let floors: Vec<f64> = work.iter().map(|column| ALIASED_BELOW * dot(column, column)).collect();
    let q = sample.columns.len();
    let mut loadings = vec![vec![0.0; q + 1]; q];
    for j in 0..q {
        let (done, rest) = work.split_at_mut(j + 1);
        let squares = dot(&done[j], &done[j]);
        if squares <= floors[j] {
            continue;
        }
        if j == 0 && setting.projected {
            log_determinant += squares.ln();
        }
        for (later, loading) in rest.iter_mut().zip(&mut loadings[j][j + 1..]) {
            *loading = dot(&done[j], later) / squares;
            add_scaled(later, -*loading, &done[j]);
        }
    }
    let mut coefficients = vec![0.0; q];
    for j in (0..q).rev() {
        coefficients[j] = loadings[j][q] - dot(&coefficients[j + 1..], &loadings[j][j + 1..]);
    }
    Regression { coefficients, squares: dot(&work[q], &work[q]), log_determinant }
}

/// One logarithm serves each run of values whose product stays in range.
fn sum_of_logs(values: &[f64]) -> f64 {
    let of_run = |run: &[f64]| match run.iter().product::<f64>() {
        product if product.is_normal() => product.ln(),
        _ => run.iter().map(|value| value.ln()).sum(),
    };
    values.chunks(8).map(of_run).sum()
}

pub(super) fn fit(sample: &Sample, setting: Setting) -> Result<GaussianFit> {
    let n = (sample.len() - usize::from(setting.projected)) as f64;
    let mut room = Room::new(sample)?;
    let mut log_likelihood = |log_ratio: f64| {
        let Regression { squares, log_determinant, .. } =
            regress(sample, log_ratio.exp(), setting, &mut room);
        let fit =
            if setting.known_noise { squares } else { n * squares.max(f64::MIN_POSITIVE).ln() };
        -0.5 * (log_determinant + fit)
    };
    let [least, most] = Column(&sample.variance).range();
    let [low, high] = Column(&sample.estimate).range();
    let bottom = (NEGLIGIBLE * least.max(NEGLIGIBLE * median(copied(&sample.variance)?))).ln();
    let top = if setting.known_noise { most.max((high - low).powi(2)) } else { most / NEGLIGIBLE };
    let top = top.min(f64::MAX).ln() + GRID_STEP;
    let steps = ((top - bottom) / GRID_STEP).ceil().min(MAX_GRID);
    let grid: Vec<(f64, f64)> = (0..=steps as u32)
        .map(|i| bottom + (top - bottom) * f64::from(i) / steps)
        .map(|x| (x, log_likelihood(x)))
        .collect();
    let best = (0..grid.len()).max_by(|&i, &j| grid[i].1.total_cmp(&grid[j].1)).unwrap_or(0);

    let log_ratio = if !setting.known_noise {
        // Noise and spread are hard to tell apart. Too small a spread can make an interval very
        // wide, while too large a one costs a percent or two.
        let floor = grid[best].1 - PLAUSIBLE;
        let last = grid.iter().rposition(|point| point.1 >= floor).unwrap_or(best);
        grid.get(last + 1).map_or(top, |&(x, beyond)| {
            let (from, within) = grid[last];
            from + (x - from) * (within - floor) / (within - beyond)
        })
    } else if best == 0 {
        f64::NEG_INFINITY
    } else if let Some(&after) = grid.get(best + 1) {
        maximum(log_likelihood, [grid[best - 1], grid[best], after], TOLERANCE).0
    } else {
        top
    };
    let ratio = log_ratio.exp();
    let Regression { coefficients, squares, .. } = regress(sample, ratio, setting, &mut room);
    let noise = if setting.known_noise { 1.0 } else { squares / n };
    Ok(GaussianFit { coefficients, spread: noise * ratio, noise })
}

/// The coefficients for a prior with no spread.
pub(super) fn fit_point(sample: &Sample) -> Result<Vec<f64>> {
    let setting = Setting { known_noise: true, projected: false };
    Ok(regress(sample, 0.0, setting, &mut Room::new(sample)?).coefficients)
}
