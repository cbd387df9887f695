//! The nulls that a test accepts, where its p-value is continuous but for a few jumps.
//!
//! The range is halved until each panel is decided by the test's own bounds, or is too short to
//! hide a feature. The panels that are left are scanned. Nothing here knows what the test is.

use super::placed::Pivot;
use crate::numeric::scan::{self, Sample};

/// The accuracy of an end, in the `unit` of the search.
const ROOT_TOLERANCE: f64 = 1e-9;

/// A root within this many tolerances of a knot is at the knot: the p-value jumps there.
const AT_KNOT: f64 = 4.0;

/// The size of the deviate with this p-value. It is finite also where that has underflowed.
pub fn deviate_of(p: f64) -> f64 {
    -xsf::ndtri(0.5 * p.clamp(f64::MIN_POSITIVE, 1.0))
}

/// What one row says of each null.
pub trait Data {
    /// The null rises with `x`, which is the null itself unless another scale is better to search.
    fn pivot(&self, x: f64) -> Pivot;

    /// The two, with pivots that bound all those between them.
    fn enclosing(&self, ends: [Pivot; 2]) -> [Pivot; 2] {
        ends
    }

    /// Whether the pivot could turn unseen between the two.
    fn hides_feature(&self, _from: Pivot, _to: Pivot) -> bool {
        false
    }
}

/// The test of a null from its pivot.
pub trait Test {
    /// Positive where the p-value is above `alpha`, and close to linear in the pivot.
    fn margin(&self, at: Pivot, alpha: f64) -> f64;

    /// Bounds on the p-value at the nulls from one to a higher one, if the pivot falls between them.
    fn p_value_range(&self, from: Pivot, to: Pivot) -> [f64; 2];

    /// Whether the p-value could rise and fall unseen between the two.
    fn hides_feature(&self, from: Pivot, to: Pivot) -> bool;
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

struct Search<'a, D, T> {
    data: &'a D,
    test: &'a T,
    knots: &'a [f64],
    unit: f64,
    alpha: f64,
    /// The ends of the latest panels, which are undecided and adjoin.
    open: Vec<Sample>,
    found: Pieces,
}

/// The `x` with a p-value above `alpha`, from the first of the `knots` to the last. Those are in
/// order, and hold every `x` at which the p-value may jump. `unit` is a power of two, and nothing
/// changes much within it.
pub fn accepted(
    data: &impl Data,
    test: &impl Test,
    knots: &[f64],
    unit: f64,
    alpha: f64,
) -> Pieces {
    let (open, found) = (Vec::new(), Pieces::default());
    let mut search = Search { data, test, knots, unit, alpha, open, found };
    let mut from = search.end(knots[0]);
    for &knot in &knots[1..] {
        let to = search.end(knot);
        search.panel(from, to);
        from = to;
    }
    search.scan();
    search.found
}

/// One end of a panel.
type End = (f64, Pivot);

impl<D: Data, T: Test> Search<'_, D, T> {
    fn end(&self, x: f64) -> End {
        (x, self.data.pivot(x))
    }

    fn sample(&self, (x, pivot): End) -> Sample {
        Sample(x / self.unit, self.test.margin(pivot, self.alpha))
    }

    fn panel(&mut self, from @ (a, p): End, to @ (b, q): End) {
        let [high, low] = self.data.enclosing([p, q]);
        let [least, most] = self.test.p_value_range(high, low);
        if least > self.alpha || most <= self.alpha {
            self.scan();
            if least > self.alpha {
                self.found.add((a, b), 0.0);
            }
        } else if b - a > resolution(a, ROOT_TOLERANCE * self.unit)
            && (self.data.hides_feature(p, q) || self.test.hides_feature(p, q))
        {
            let middle = self.end(0.5 * (a + b));
            self.panel(from, middle);
            self.panel(middle, to);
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
        let at = |x: f64| self.sample(self.end(x * self.unit));
        let roots = scan::roots(samples, at, |_, _| false, ROOT_TOLERANCE)
            .map(|x| snapped(x * self.unit, self.knots, self.unit));
        let [start, end] = [first, last].map(|end| (end.1 > 0.0).then_some(end.0 * self.unit));
        let edges: Vec<f64> = start.into_iter().chain(roots).chain(end).collect();
        for pair in edges.chunks_exact(2) {
            self.found.add((pair[0], pair[1]), resolution(pair[0], ROOT_TOLERANCE * self.unit));
        }
    }
}
