//! The score of a risk difference, or of the log of a risk ratio rho.
//!
//! With the shares p, the likeliest risks q under the null, and r = 1 or rho,
//! V = (q1 (1 - q1) / n1 + r^2 q2 (1 - q2) / n2) N / (N - 1). The pivot of a difference is
//! (p1 - p2 - theta) / sqrt(V). That of a ratio is (p1 - rho p2) / sqrt(V), corrected for skewness.
//!
//! Swapping the arms negates theta and the pivot, so each formula is written for one sign of theta.

use crate::normal::placed::Pivot;

/// The variance of a ratio this far from 1, in logs, is still a normal double with 1e9 in each arm.
const LARGEST_LOG_RATIO: f64 = 600.0;

/// Beyond this a correction for skewness is no longer a small one.
const MOST_SKEW: f64 = 0.5;

/// The correction leaves a pivot of this size as it is. A larger one falls as theta rises. A
/// smaller one need not: near a full arm, the skewness can change faster than the excess.
pub(super) const STEADY_FROM: f64 = 1.0;

/// A Newton step below this share of the root leaves an error below rounding.
const LAST_STEP: f64 = 1e-9;

/// Far from a double root a step at least halves the error, so this many reach any.
const MAX_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Difference,
    /// Its theta is the logarithm.
    Ratio,
}

/// The events `x` among the `n` trials of each arm, as whole numbers up to 1e9.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub x: [f64; 2],
    pub n: [f64; 2],
}

impl Table {
    fn swapped(self) -> Self {
        Self { x: [self.x[1], self.x[0]], n: [self.n[1], self.n[0]] }
    }

    /// p1 - p2, with all its digits where both are near 1.
    pub(super) fn difference(&self) -> f64 {
        let Self { x, n } = self;
        (x[0] as i64 * n[1] as i64 - x[1] as i64 * n[0] as i64) as f64 / (n[0] * n[1])
    }

    /// N / (N - 1)
    fn inflation(&self) -> f64 {
        let total = self.n[0] + self.n[1];
        total / (total - 1.0)
    }
}

impl Measure {
    /// Theta lies within this of 0. For a ratio it stands for infinity.
    pub fn limit(self) -> f64 {
        match self {
            Self::Difference => 1.0,
            Self::Ratio => LARGEST_LOG_RATIO,
        }
    }

    /// The theta of a difference or a ratio.
    pub fn theta(self, reported: f64) -> f64 {
        let theta = if self == Self::Ratio { reported.ln() } else { reported };
        theta.clamp(-self.limit(), self.limit())
    }

    pub fn reported(self, theta: f64) -> f64 {
        match self {
            Self::Difference => theta,
            Self::Ratio if theta.abs() < self.limit() => theta.exp(),
            Self::Ratio => (theta * f64::INFINITY).exp(),
        }
    }

    /// Whether the table says nothing of theta.
    pub fn is_blank(self, Table { x, n }: Table) -> bool {
        n.contains(&0.0) || (self == Self::Ratio && x == [0.0; 2])
    }

    /// A finite theta near the estimate, and roughly its standard error.
    pub fn centre(self, table: Table) -> (f64, f64) {
        let Table { x, n } = table;
        let [p1, p2] = [0, 1].map(|arm| (x[arm] + 0.5) / (n[arm] + 1.0));
        let [v1, v2] = [p1 * (1.0 - p1) / n[0], p2 * (1.0 - p2) / n[1]];
        match self {
            Self::Difference => (table.difference(), (v1 + v2).sqrt()),
            Self::Ratio => ((p1 / p2).ln(), (v1 / (p1 * p1) + v2 / (p2 * p2)).sqrt()),
        }
    }

    /// For a table with no empty arm, and a `theta` within the limit.
    #[inline]
    pub fn pivot(self, table: Table, theta: f64) -> Pivot {
        let Score { plain, skew, se } = self.score(table, theta);
        if skew == 0.0 {
            return Pivot { theta, z: plain, se };
        }
        // The root of z + skew (z^2 - 1) = plain.
        let shifted = plain + skew;
        Pivot { theta, z: 2.0 * shifted / (1.0 + (1.0 + 4.0 * skew * shifted).max(0.0).sqrt()), se }
    }

    /// The pivot before its correction. It rises with x1, and falls with x2 and with theta. The
    /// corrected one need not follow the counts, where an arm is small.
    pub(super) fn plain_pivot(self, table: Table, theta: f64) -> f64 {
        self.score(table, theta).plain
    }

    /// A sixth of the skewness that the pivot is corrected for.
    pub(super) fn skew(self, table: Table, theta: f64) -> f64 {
        self.score(table, theta).skew
    }

    /// The least size of a plain pivot whose corrected one has this `size`, or more.
    ///
    /// The likeliest risks split the excess between the arms by their variances, and no share lies
    /// outside [0, 1]. So skew times the plain pivot is at least -1/6.
    pub(super) fn least_plain(self, size: f64) -> f64 {
        match self {
            Self::Difference => size,
            Self::Ratio if size < STEADY_FROM => 0.0,
            Self::Ratio => 0.5 * (size + ((size * size + 2.0) / 3.0).sqrt()),
        }
    }

    #[inline]
    fn score(self, table: Table, theta: f64) -> Score {
        let swaps = (theta < 0.0) == (self == Self::Difference);
        let (sign, table) = if swaps { (-1.0, table.swapped()) } else { (1.0, table) };
        let Score { plain, skew, se } = match self {
            Self::Difference => difference(table, sign * theta),
            Self::Ratio => ratio(table, sign * theta),
        };
        Score { plain: sign * plain, skew: sign * skew, se }
    }
}

struct Score {
    plain: f64,
    /// A sixth of the plain pivot's skewness, where that is corrected for.
    skew: f64,
    se: f64,
}

impl Score {
    /// Where the variance is 0.
    fn certain(excess: f64) -> Self {
        Self { plain: if excess == 0.0 { 0.0 } else { excess * f64::INFINITY }, skew: 0.0, se: 0.0 }
    }
}

/// For theta >= 0. Then q2 and 1 - q1 add up to 1 - theta, and the smaller is solved for.
fn difference(table: Table, theta: f64) -> Score {
    let Table { x, n } = table;
    let (events, others, room) = ([x[1], x[0]], [n[0] - x[0], n[1] - x[1]], 1.0 - theta);
    let rises = (events[0] - others[0]) * (1.0 + theta) + (events[1] - others[1]) * room > 0.0;
    let (q2, not_q1) = if room == 0.0 {
        (0.0, 0.0)
    } else if rises {
        let not_q1 = likeliest(others, events, theta);
        (room - not_q1, not_q1)
    } else {
        let q2 = likeliest(events, others, theta);
        (q2, room - q2)
    };
    let variance = (theta + q2) * not_q1 / n[0] + q2 * (theta + not_q1) / n[1];
    let (excess, se) = (table.difference() - theta, (variance * table.inflation()).sqrt());
    if se > 0.0 { Score { plain: excess / se, skew: 0.0, se } } else { Score::certain(excess) }
}

/// The q in [0, (1 - theta) / 2] that maximises q^x0 (theta + q)^x1 (1 - theta - q)^y0 (1 - q)^y1.
///
/// The cubic's closed form loses a small root. But q times the slope of the log is concave, so
/// Newton's method falls to its root from above. It starts where the pull of the y is held at
/// its least, which leaves a quadratic.
fn likeliest(x: [f64; 2], y: [f64; 2], theta: f64) -> f64 {
    let room = 1.0 - theta;
    let pull = y[0] / room + y[1];
    let linear = x[0] + x[1] - pull * theta;
    let root = (linear * linear + 4.0 * pull * x[0] * theta).sqrt();
    let start = if linear >= 0.0 {
        0.5 * (linear + root) / pull
    } else {
        2.0 * x[0] * theta / (root - linear)
    };
    let mut q = start.min(0.5 * room);
    for _ in 0..if q > 0.0 { MAX_STEPS } else { 0 } {
        let [a, b, c] = [theta + q, room - q, 1.0 - q].map(f64::recip);
        let value = x[0] + q * (x[1] * a - y[0] * b - y[1] * c);
        let step = value / (x[1] * theta * a * a - y[0] * room * b * b - y[1] * c * c);
        // Only rounding can send a step upwards, or past 0.
        if !(step > 0.0 && step < q) {
            break;
        }
        q -= step;
        if step < LAST_STEP * q {
            break;
        }
    }
    q
}

/// For theta <= 0. Both q2 and 1 - q2 are roots of quadratics with one discriminant.
fn ratio(table: Table, theta: f64) -> Score {
    let Table { x, n } = table;
    let (rho, not_rho, total) = (theta.exp(), -theta.exp_m1(), n[0] + n[1]);
    let y = [n[0] - x[0], n[1] - x[1]];
    let linear = (x[0] + n[1]) * not_rho - rho * (y[0] + y[1]);
    let root = (linear * linear + 4.0 * total * rho * y[1] * not_rho).sqrt();
    let q2 = 2.0 * (x[0] + x[1]) / (rho * (n[0] + x[1]) + x[0] + n[1] + root);
    let not_q2 = if linear > 0.0 {
        2.0 * y[1] * not_rho / (linear + root)
    } else {
        0.5 * (root - linear) / (total * rho)
    };
    let (q1, not_q1) = (rho * q2, not_rho + rho * not_q2);
    let parts = [q1 * not_q1 / n[0], rho * q1 * not_q2 / n[1]];
    let variance = (parts[0] + parts[1]) * table.inflation();
    let p2 = x[1] / n[1];
    let excess = if rho > 0.5 { table.difference() + not_rho * p2 } else { x[0] / n[0] - rho * p2 };
    if variance == 0.0 {
        return Score::certain(excess);
    }
    let third = parts[0] * (not_q1 - q1) / n[0] - parts[1] * rho * (not_q2 - q2) / n[1];
    let sd = variance.sqrt();
    let skew = (third / variance / (6.0 * sd)).clamp(-MOST_SKEW, MOST_SKEW);
    Score { plain: excess / sd, skew, se: sd / q1 }
}
