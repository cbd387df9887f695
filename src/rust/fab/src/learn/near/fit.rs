//! Fitting the model by Fisher's scoring: first without the process, and then with it.

use super::Prediction;
use super::objective::{Objective, Point};
use super::others::{Forecast, Others};
use super::patch::{AMPLITUDE, Model, NOISE, NUGGET, Patch, RANGE, SPREADS};
use crate::learn::Layout;
use crate::learn::estimates::median;
use crate::numeric::ascent::{Ascent, MAX_STEPS};
use crate::{Job, Result};
use nalgebra::{DMatrix, DVector};

/// In a fit, each row is forecast from this many neighbours.
pub(super) const NEIGHBOURS: usize = 10;

/// A gain of 0.01 leaves the fit within a tenth of its own standard error.
const ASCENT: Ascent = Ascent { converged: 1e-2, tries: 10, least_gain: 0.0 };

/// A step changes no parameter by more than this.
const LONGEST_STEP: f64 = 2.0;

/// The nugget is expected to be this share of the typical noise, and the range this many times the
/// distance to the last neighbour. On real series, widths hardly depend on either.
const EXPECTED_NUGGET: f64 = 0.2;
const EXPECTED_RANGE: f64 = 2.0;

/// The process must raise the score by this much, which chance seldom does, and by this much more
/// for each row, below which no interval would be narrower.
const LEAST_GAIN: f64 = 3.0;
const LEAST_GAIN_PER_ROW: f64 = 0.01;

pub(super) struct Fit {
    parameters: DVector<f64>,
    /// The inverse of the information about the coefficients.
    covariance: DMatrix<f64>,
}

impl Fit {
    /// The spread includes the doubt about the coefficients.
    pub fn predict(&self, mut patch: Patch, layout: Layout, others: &impl Others) -> Prediction {
        let solved = patch.settle(Model::new(self.parameters.as_slice(), layout), others);
        let slopes = DVector::from(patch.by_coefficients(layout, &solved));
        let doubt = (&self.covariance * &slopes).dot(&slopes);
        [solved.forecast.mean, (solved.forecast.variance + doubt).sqrt()]
    }
}

/// A fit with a process, or `None` if that forecasts little better than a fit without one.
pub(super) fn fit(
    mut patches: Vec<Patch>,
    layout: Layout,
    others: &impl Others,
    job: &Job,
) -> Result<Option<Fit>> {
    let alone: Vec<Patch> = patches.iter().map(|patch| patch.alone(others)).collect();
    let vague = Forecast { mean: 0.0, variance: 1.0 };
    let noises = patches.iter().map(|patch| others.reading(patch.target(), vague).variance);
    let noise = median(noises.collect()).min(1.0);
    let mut objective = Objective { layout, others, alone: &alone, centres: [None; SPREADS] };
    objective.centres[NUGGET] = Some((EXPECTED_NUGGET * noise).ln());
    objective.centres[NOISE] = others.fits_noise().then_some(0.0);

    let mut start = DVector::zeros(SPREADS + layout.width);
    start[AMPLITUDE] = f64::NEG_INFINITY;
    let plain = ascend(&objective, &alone, start, job)?.parameters;
    // With no process, neighbours still tell of errors that they share, and so of the noise's size.
    settle(&objective, &mut patches, &plain);
    let plain = if others.fits_noise() {
        ascend(&objective, &patches, plain, job)?
    } else {
        objective.at(plain, &patches)
    };

    let reaches: Vec<f64> = patches.iter().map(Patch::reach).filter(|&reach| reach > 0.0).collect();
    let reach = if reaches.is_empty() { 1.0 } else { median(reaches) };
    let mut start = plain.parameters;
    start[AMPLITUDE] = (start[NUGGET].exp() + start[NOISE].exp() * noise).ln();
    start[RANGE] = (EXPECTED_RANGE * reach).ln();
    for k in [AMPLITUDE, RANGE] {
        objective.centres[k] = Some(start[k]);
    }
    // The readings are settled at the start, and again under the fit that those give.
    settle(&objective, &mut patches, &start);
    let first = ascend(&objective, &patches, start, job)?.parameters;
    settle(&objective, &mut patches, &first);
    let best = ascend(&objective, &patches, first, job)?;

    let needed = LEAST_GAIN + LEAST_GAIN_PER_ROW * patches.len() as f64;
    Ok((best.score - plain.score > needed).then(|| Fit {
        covariance: best.inverse.view_range(SPREADS.., SPREADS..).into(),
        parameters: best.parameters,
    }))
}

fn settle<O: Others>(objective: &Objective<O>, patches: &mut [Patch], parameters: &DVector<f64>) {
    let model = Model::new(parameters.as_slice(), objective.layout);
    for patch in patches {
        patch.settle(model, objective.others);
    }
}

fn ascend<O: Others>(
    objective: &Objective<O>,
    patches: &[Patch],
    start: DVector<f64>,
    job: &Job,
) -> Result<Point> {
    let mut best = objective.at(start, patches);
    for _ in 0..MAX_STEPS {
        job.advance(0)?;
        let step = &best.inverse * &best.gradient;
        let size = step.rows(0, SPREADS).amax().max(step.rows_range(SPREADS..).norm());
        let along = |length: f64| objective.at(&best.parameters + length * &step, patches);
        match ASCENT.step(&best, step.dot(&best.gradient), (LONGEST_STEP / size).min(1.0), along) {
            Some(next) => best = next,
            None => break,
        }
    }
    Ok(best)
}
