//! The p-value of a null: the two tails beyond the estimate and its partner, the other point at
//! which the likelihood ratio of the marginal to the null takes the same value.

use super::chord::Chord;
use super::problem::Problem;
use crate::numeric::root::bracketed;

/// A normal tail beyond this is 0 in double precision.
const FAR: f64 = 39.0;

/// The relative error of a tail is at most `FAR` times that of its end.
const TOLERANCE: f64 = 1e-13;

/// The p-value of `theta`, for the estimate `theta + pivot`.
pub(super) fn p_value(problem: Problem, theta: f64, pivot: f64) -> f64 {
    let z = problem.deviate(pivot);
    let null = problem.null(theta, pivot);
    let (low, high) = if problem.is_point() { (0.0, 0.0) } else { problem.prior.support() };
    let (low, high) = (low * null.scale, high * null.scale);
    // At a point prior's location every spending is as good as any other; it is taken as 1/2.
    if problem.is_classical() || (low == high && null.theta == low) {
        return 2.0 * xsf::ndtr(-z.abs());
    } else if null.theta >= high {
        return guarded(z, f64::INFINITY, problem.least);
    } else if null.theta <= low {
        return guarded(-z, f64::INFINITY, problem.least);
    }

    // Mirror the problem if need be, so that the partner lies above the estimate.
    let at_y = problem.marginal(null.theta + z, null.scale);
    let sign = if z + at_y.slope > 0.0 { -1.0 } else { 1.0 };
    let problem = Problem { sign: sign * problem.sign, ..problem };
    let (theta, z, at_y) = (sign * null.theta, sign * z, at_y.mirrored(sign));
    let balance = |b: f64| {
        let at_b = problem.marginal(theta + b, null.scale);
        0.5 * (z + b) + Chord::new(at_y, at_b, (theta + b) - (theta + z)).slope
    };
    let [first, last] = [z.max(-FAR), z.max(FAR)].map(|b| (b, balance(b)));
    let partner = if first.1 >= 0.0 {
        first.0
    } else if last.1 <= 0.0 {
        last.0
    } else {
        bracketed(balance, first, last, TOLERANCE)
    };
    guarded(z, partner, problem.least)
}

/// The probability below `z` and above `partner`, with neither tail's share under `least`.
fn guarded(z: f64, partner: f64, least: f64) -> f64 {
    let own = xsf::ndtr(z);
    let p = (own + xsf::ndtr(-partner)).max(own / (1.0 - least)).min(1.0);
    if least > 0.0 { p.min(xsf::ndtr(-z.abs()) / least) } else { p }
}
