//! The boundary of a region, as curves in a half plane beside its axis.
//!
//! Positions are measured from the estimate, along the axis away from the prior's centre. The nulls
//! with one length in units of their own standard error lie on a sphere, centred on the axis, which
//! is here called a shell. They share an acceptance set. From the shell's pole nearest the estimate
//! to its far pole, the estimate's distance from the null grows and its part along the null falls,
//! so the p-value falls too: the region holds a cap of each shell. So the boundary's crossings of
//! the axis, in the order of their shells, are the ends of its arcs, and one root in each shell
//! between them traces an arc.

use super::body::{Arc, Body, ORDER, Piece};
use super::problem::Problem;
use crate::numeric::chebyshev::{interpolate, nodes, to_powers};
use crate::numeric::root::first_root;
use crate::numeric::scan::{self, Sample};
use crate::numeric::special::p_value_score;
use crate::{Error, Job, Result};
use std::iter::successors;
use std::ops::RangeInclusive;

/// The estimate, and the edge of the classical region, may be this many standard errors out.
/// Products of three such lengths are finite.
const FARTHEST: f64 = 1e100;

/// The scan starts from this many even steps across the classical region, and as many across the
/// nulls near the prior's centre. Between those, and close to the centre, steps grow by this factor.
const EVEN_STEPS: u32 = 16;
const GROWTH: f64 = 1.5;

/// The prior's hold on a null has faded by this many standard errors beyond the root of the dimension.
const CENTRE_REACH: f64 = 8.0;

/// The error of a root, as a share of the classical radius or of the root's bracket.
const ROOT_TOLERANCE: f64 = 1e-13;

/// Crossings are found to rounding, since a sharp prior at a low level can leave a tiny region.
const CROSSING_TOLERANCE: f64 = 1e-26;

/// The error allowed in a whole arc, as a share of its size. Its parts are allowed more in
/// proportion, which ends the halving where there is a corner or noise.
const ARC_ERROR: f64 = 1e-9;

/// An arc whose shells differ by less than this share of its size is a sphere, to the square of that
/// share. Rounding would blur its points by as much.
const THIN: f64 = 1e-4;

pub struct Region {
    /// The focal point, as a share of the way from the prior's centre to the estimate.
    pub focal: f64,
    pub classical_radius: f64,
    /// The number of stretches of the axis in the region.
    pub pieces: usize,
    pub body: Body,
}

/// The region of an estimate at this `distance` from the prior's centre.
pub fn region(problem: Problem, distance: f64, level: f64, job: &Job) -> Result<Region> {
    let refuse =
        |what: &str| Error::Refused(format!("{what} more than {FARTHEST:e} standard errors."));
    if !(0.0..=FARTHEST).contains(&distance) {
        return Err(refuse("The estimates differ from the prior's location by"));
    }
    let radius = problem.pivot().radius(1.0 - level, FARTHEST);
    let radius = radius.ok_or_else(|| refuse("With so small a `df`, the region would reach"))?;
    let tracer = Tracer { problem, distance, radius, level, job };
    let focal = tracer.focal();
    let crossings = tracer.crossings((focal - 1.0) * distance);
    let body = Body { dimension: problem.table.dimension, arcs: tracer.arcs(&crossings)? };
    Ok(Region { focal, classical_radius: radius, pieces: crossings.len() / 2, body })
}

struct Tracer<'a> {
    problem: Problem<'a>,
    distance: f64,
    radius: f64,
    level: f64,
    job: &'a Job,
}

impl Tracer<'_> {
    /// Positive in the region, for the null at `x` and this squared distance from the axis.
    fn margin(&self, x: f64, height: f64) -> f64 {
        // A root everywhere ends each search at once, and then the cancellation is reported.
        if self.job.advance(0).is_err() {
            return 0.0;
        }
        let from_centre = self.distance + x;
        let length = from_centre.hypot(height.sqrt());
        let (along, across) = match length > 0.0 {
            true => (
                -(x * from_centre + height) / length,
                (self.distance * (height.sqrt() / length)).powi(2),
            ),
            false => (self.distance, 0.0),
        };
        p_value_score(self.problem.test(length, along, across)) - p_value_score(1.0 - self.level)
    }

    /// Where the null is the posterior mean for the observation that tests it. With a small df several
    /// nulls can be: this is the first on the way from the estimate to the prior's centre.
    fn focal(&self) -> f64 {
        let (table, pivot, distance) = (self.problem.table, self.problem.pivot(), self.distance);
        let known = table.exact(distance * distance).kept;
        if pivot.df.is_infinite() || table.is_flat() || distance == 0.0 {
            return known;
        }
        let excess = |x: f64| {
            let length = (distance + x) / pivot.null_se(x * x);
            let error = pivot.chi_square(x * x).sqrt().copysign(-x);
            let shares = table.mean((length + error).powi(2), (length + error).powi(2));
            length * shares.lost - error * shares.kept
        };
        let tolerance = ROOT_TOLERANCE * distance.min(1.0);
        let roots = self.roots(excess, -distance..=table.dimension.sqrt(), &[0.0], tolerance);
        roots.last().map_or(known, |x| 1.0 + x / distance)
    }

    /// Where the boundary crosses the axis, in order. Beyond the estimate, and behind the prior's
    /// centre, the p-value is at most the classical one.
    fn crossings(&self, focal: f64) -> Vec<f64> {
        if self.problem.table.is_flat() {
            return vec![-self.radius, self.radius];
        }
        let reach = GROWTH * self.radius;
        let range = -self.distance.max(reach)..=reach;
        let crossings = self.roots(|x| self.margin(x, 0.0), range, &[focal], CROSSING_TOLERANCE);
        // At a level too small to tell from 0, the region is its focal point.
        if crossings.len() < 2 { vec![focal; 2] } else { crossings }
    }

    /// The roots in a range of the axis that ends beyond the estimate, in order. The scan starts from
    /// the points `also` too.
    fn roots(
        &self,
        f: impl Fn(f64) -> f64,
        range: RangeInclusive<f64>,
        also: &[f64],
        tolerance: f64,
    ) -> Vec<f64> {
        let (distance, reach) = (self.distance, *range.end());
        let near_centre = (self.problem.table.dimension.sqrt() + CENTRE_REACH)
            * self.problem.pivot().null_se(distance * distance);
        let even = || (0..=EVEN_STEPS).map(|i| f64::from(i) / f64::from(EVEN_STEPS));
        let growing = |from: f64, to: f64| {
            successors(Some(from), |x| Some(x * GROWTH)).take_while(move |&x| x < to)
        };
        let first_step = near_centre / f64::from(EVEN_STEPS);
        let from_centre = even()
            .map(|share| share * near_centre)
            .chain(growing(first_step / GROWTH.powi(EVEN_STEPS as i32), first_step))
            .chain(growing(GROWTH * near_centre, distance));
        let mut starts: Vec<f64> = even()
            .map(|share| (2.0 * share - 1.0) * reach)
            .chain(growing(GROWTH * reach, distance).map(|x| -x))
            .chain(from_centre.map(|x| x - distance))
            .chain(also.iter().copied())
            .filter(|x| range.contains(x))
            .collect();
        starts.sort_by(f64::total_cmp);
        starts.dedup();
        let sample = |x: f64| Sample(x, f(x));
        let samples = starts.into_iter().map(sample).collect();
        scan::roots(samples, sample, |_, _| false, tolerance).collect()
    }

    /// The near pole of the shell through the point `x` of the axis.
    fn near_pole(&self, x: f64) -> f64 {
        let (distance, df) = (self.distance, self.problem.pivot().df);
        if -distance <= x && x * distance <= df {
            return x;
        }
        let excess = distance * distance / df - 1.0;
        (2.0 * distance - x * excess) / (excess + 2.0 * distance * x / df)
    }

    fn arcs(&self, crossings: &[f64]) -> Result<Vec<Arc>> {
        let mut order: Vec<usize> = (0..crossings.len()).collect();
        let table = self.problem.table;
        let is_round = table.is_flat()
            || table.dimension == 1.0
            || self.distance < ROOT_TOLERANCE * self.radius.min(1.0);
        if !is_round {
            order.sort_by(|&i, &j| {
                self.near_pole(crossings[i]).total_cmp(&self.near_pole(crossings[j]))
            });
        }
        let arc = |pair: &[usize]| {
            let ends = [crossings[pair[0]], crossings[pair[1]]];
            let poles = ends.map(|x| self.near_pole(x));
            if is_round || poles[1] - poles[0] <= THIN * (ends[1] - ends[0]).abs() {
                // An arc runs upwards around a part of the region, and downwards around a hole.
                let [low, high] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
                let is_hole = pair[0].min(pair[1]) % 2 == 1;
                return Ok(if is_hole { Arc::sphere(high, low) } else { Arc::sphere(low, high) });
            }
            self.trace(poles, ends.map(|x| [x, 0.0]))
        };
        self.job.advance(0)?;
        order.chunks_exact(2).map(arc).collect()
    }

    /// The arc between two crossings, as polynomials in the near pole of the shell.
    fn trace(&self, poles: [f64; 2], ends: [[f64; 2]; 2]) -> Result<Arc> {
        let (mut pieces, mut sizes) = (Vec::new(), [0.0f64; 2]);
        let mut guess = self.radius * self.radius;
        let mut waiting = vec![(poles, ends)];
        while let Some(([from, to], ends)) = waiting.pop() {
            self.job.advance(0)?;
            let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
            let points = nodes::<ORDER>().map(|node| match node {
                1.0 => ends[1],
                -1.0 => ends[0],
                _ => self.on_shell(middle + node * half, &mut guess),
            });
            let series = [0, 1].map(|i| interpolate(points.map(|point| point[i])));
            sizes[1] = points.iter().fold(sizes[1], |size, point| size.max(point[1]));
            sizes[0] = sizes[0].max(series[0][1].abs()).max(sizes[1].sqrt());
            // Positions are rounded, which shows in a tiny arc far from the estimate. So are p-values,
            // which shows at a tiny level.
            let remoteness = from.abs().max(to.abs()) / (poles[1] - poles[0]);
            let blur = ROOT_TOLERANCE * (remoteness + 1.0 / self.level);
            let allowed = (ARC_ERROR + blur) * (poles[1] - poles[0]) / (to - from);
            let is_rough = |i: usize| {
                series[i][ORDER - 1].abs() + series[i][ORDER - 2].abs() > allowed * sizes[i]
            };
            if is_rough(0) || is_rough(1) {
                let centre = points[ORDER / 2];
                waiting.extend([
                    ([middle, to], [centre, ends[1]]),
                    ([from, middle], [ends[0], centre]),
                ]);
            } else {
                pieces.push(Piece(series.map(to_powers)));
            }
        }
        Ok(Arc(pieces))
    }

    /// The boundary's position and squared height on the shell with this near pole. The search is over
    /// the squared distance from the estimate, less the pole's. It starts at `guess`, and updates it.
    fn on_shell(&self, pole: f64, guess: &mut f64) -> [f64; 2] {
        let ratio = (self.distance + pole).powi(2) / (self.problem.pivot().df + pole * pole);
        let slope = 0.5 * (ratio - 1.0) / self.distance;
        let point = |extra: f64| {
            let shift = slope * extra;
            [pole + shift, (extra - shift * (2.0 * pole + shift)).max(0.0)]
        };
        let margin = |extra: f64| {
            let [x, height] = point(extra);
            self.margin(x, height)
        };
        let most = ((1.0 / slope - 2.0 * pole) / slope).clamp(0.0, f64::MAX.sqrt() * FARTHEST);
        let start = (guess.min(most), margin(guess.min(most)));
        let is_inside = start.1 > 0.0;
        let edge = if is_inside { most } else { 0.0 };
        let points = successors(Some((start.0, GROWTH)), |&(extra, factor)| {
            let next = if is_inside { (extra * factor).min(most) } else { extra / factor };
            (extra != edge).then_some((next, factor * factor))
        });
        let points = points.skip(1).map(|(extra, _)| extra);
        let extra = first_root(margin, start, points, |lower| ROOT_TOLERANCE * lower);
        if extra > 0.0 {
            *guess = extra;
        }
        point(extra)
    }
}
