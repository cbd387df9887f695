//! The nulls that a test accepts, where its p-value is continuous but for a few jumps.
//!
//! The range is halved until each panel is decided by the test's own bounds, or is too short to
//! hide a feature. The panels that are left are scanned. Nothing here knows what the test is.

use crate::normal::placed::Pivot;
use crate::numeric::scan::{self, Sample};

/// The accuracy of an end, in the `unit` of the search.
const ROOT_TOLERANCE: f64 = 1e-9;

/// A root within this many tolerances of a knot is at the knot: the p-value jumps there.
const AT_KNOT: f64 = 4.0;

/// The result of one test.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub pivot: Pivot,
    /// The normal deviate whose two-sided p-value is the test's. It is positive if the data lie
    /// above what the null expects, and so passes smoothly through 0 where the p-value is 1.
    pub deviate: f64,
}

/// The size of the deviate with this p-value. It is finite also where that has underflowed.
pub fn deviate_of(p: f64) -> f64 {
    -xsf::ndtri(0.5 * p.clamp(f64::MIN_POSITIVE, 1.0))
}

pub trait Test {
    fn read(&self, theta: f64) -> Reading;

    /// Bounds on the p-value over the nulls from one to a higher one.
    fn p_value_range(&self, from: &Reading, to: &Reading) -> [f64; 2];

    /// Whether the p-value could rise and fall unseen between the two.
    fn hides_feature(&self, from: &Reading, to: &Reading) -> bool;
}

/// Disjoint intervals, in order.
#[derive(Default)]
pub struct Pieces(pub Vec<(f64, f64)>);

impl Pieces {
    /// Adds a stretch above the others. It joins the last unless they are more than `gap` apart.
    pub fn add(&mut self, (from, to): (f64, f64), gap: f64) {
        match self.0.last_mut() {
            Some(last) if from - last.1 <= gap => last.1 = to,
            _ => self.0.push((from, to)),
        }
    }
}

/// The shortest distance that is told from 0 near `theta`, given the `tolerance` near 0.
pub fn resolution(theta: f64, tolerance: f64) -> f64 {
    tolerance + 4.0 * f64::EPSILON * theta.abs()
}

/// `theta`, or the knot that it cannot be told from.
pub fn snapped(theta: f64, knots: &[f64], unit: f64) -> f64 {
    let reach = AT_KNOT * resolution(theta, ROOT_TOLERANCE * unit);
    knots.iter().copied().find(|knot| (knot - theta).abs() <= reach).unwrap_or(theta)
}

struct Search<'a, T> {
    test: &'a T,
    knots: &'a [f64],
    unit: f64,
    alpha: f64,
    critical: f64,
    /// The ends of the latest panels, which are undecided and adjoin.
    open: Vec<Sample>,
    found: Pieces,
}

/// The nulls with a p-value above `alpha`, from the first of the `knots` to the last. Those are in
/// order, and hold every null at which the p-value may jump. `unit` is a power of two, and nothing
/// changes much within it.
pub fn accepted(test: &impl Test, knots: &[f64], unit: f64, alpha: f64) -> Pieces {
    let (critical, found) = (deviate_of(alpha), Pieces::default());
    let mut search = Search { test, knots, unit, alpha, critical, open: Vec::new(), found };
    let mut from = test.read(knots[0]);
    for &knot in &knots[1..] {
        let to = test.read(knot);
        search.panel(&from, &to);
        from = to;
    }
    search.scan();
    search.found
}

impl<T: Test> Search<'_, T> {
    /// The null in units, and how far its deviate is inside the critical one.
    fn sample(&self, reading: &Reading) -> Sample {
        Sample(reading.pivot.theta / self.unit, self.critical - reading.deviate.abs())
    }

    fn panel(&mut self, from: &Reading, to: &Reading) {
        let (a, b) = (from.pivot.theta, to.pivot.theta);
        let [least, most] = self.test.p_value_range(from, to);
        if least > self.alpha || most <= self.alpha {
            self.scan();
            if least > self.alpha {
                self.found.add((a, b), 0.0);
            }
        } else if b - a > resolution(a, ROOT_TOLERANCE * self.unit)
            && self.test.hides_feature(from, to)
        {
            let middle = self.test.read(0.5 * (a + b));
            self.panel(from, &middle);
            self.panel(&middle, to);
        } else {
            if self.open.is_empty() {
                self.open.push(self.sample(from));
            }
            self.open.push(self.sample(to));
        }
    }

    /// Decides the open panels.
    fn scan(&mut self) {
        let samples = std::mem::take(&mut self.open);
        let (Some(&first), Some(&last)) = (samples.first(), samples.last()) else { return };
        let at = |x: f64| self.sample(&self.test.read(x * self.unit));
        let roots = scan::roots(samples, at, |_, _| false, ROOT_TOLERANCE)
            .map(|x| snapped(x * self.unit, self.knots, self.unit));
        let [start, end] = [first, last].map(|end| (end.1 > 0.0).then_some(end.0 * self.unit));
        let edges: Vec<f64> = start.into_iter().chain(roots).chain(end).collect();
        for pair in edges.chunks_exact(2) {
            self.found.add((pair[0], pair[1]), resolution(pair[0], ROOT_TOLERANCE * self.unit));
        }
    }
}
