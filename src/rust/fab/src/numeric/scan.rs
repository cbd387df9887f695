//! Every sign change of a smooth function over a range.
//!
//! Samples are added until each panel is settled: by the curvature of its neighbourhood, the
//! function there either keeps away from zero or is monotone. A dip that is about to touch zero,
//! or a wiggle that is about to fold, is therefore refined until it is decided.

use super::root::bracketed;

/// Panels narrower than this are not split. The depth of a dip this narrow is rounding noise.
const NARROWEST: f64 = 1e-7;

/// Bounds the work where the function is noise.
const MAX_SAMPLES: usize = 4000;

/// A sample of the function, with whatever else the caller wants to keep.
pub trait Point: Copy {
    fn x(&self) -> f64;
    fn value(&self) -> f64;
}

/// A point that keeps only its `x` and its value.
#[derive(Clone, Copy)]
pub struct Sample(pub f64, pub f64);

impl Point for Sample {
    fn x(&self) -> f64 {
        self.0
    }

    fn value(&self) -> f64 {
        self.1
    }
}

/// Refines `samples`, which are in order, and yields the roots in that order, to `tolerance`.
/// `too_far` marks neighbours between which a feature could hide.
pub fn roots<P: Point>(
    mut samples: Vec<P>,
    f: impl Fn(f64) -> P,
    too_far: impl Fn(&P, &P) -> bool,
    tolerance: f64,
) -> impl Iterator<Item = f64> {
    let split = |samples: &mut Vec<P>, i: usize| {
        let (a, b) = (samples[i].x(), samples[i + 1].x());
        let room = (b - a).abs() > NARROWEST + 1e-14 * a.abs() && samples.len() < MAX_SAMPLES;
        if room {
            samples.insert(i + 1, f(0.5 * (a + b)));
        }
        room
    };
    let mut i = 0;
    while i + 1 < samples.len() {
        let coarse = samples.len() < 3 || too_far(&samples[i], &samples[i + 1]);
        if !(coarse && split(&mut samples, i)) {
            i += 1;
        }
    }
    // An outer panel has no neighbour to reveal its slope at the end, so it is given one.
    if samples.len() > 2 {
        for (end, inner) in [(samples.len() - 1, samples.len() - 2), (0, 1)] {
            let (a, b) = (samples[end], samples[inner]);
            if !is_clear(&a, &b, (b.value() - a.value()).abs()) {
                samples.insert(end.max(inner), f(a.x() + (b.x() - a.x()) / 32.0));
            }
        }
    }
    i = 0;
    while i + 1 < samples.len() {
        if !is_settled(&samples, i) && split(&mut samples, i) {
            // The new sample changes the curvature that the previous panel was judged by.
            i = i.saturating_sub(1);
        } else {
            i += 1;
        }
    }
    (1..samples.len()).filter_map(move |i| {
        let [a, b] = [samples[i - 1], samples[i]].map(|p| (p.x(), p.value()));
        ((a.1 > 0.0) != (b.1 > 0.0)).then(|| bracketed(|x| f(x).value(), a, b, tolerance))
    })
}

/// Whether a panel's ends are on one side of zero, and at least `margin` from it.
fn is_clear<P: Point>(a: &P, b: &P, margin: f64) -> bool {
    (a.value() > 0.0) == (b.value() > 0.0) && a.value().abs().min(b.value().abs()) >= margin
}

fn is_settled<P: Point>(samples: &[P], i: usize) -> bool {
    let (a, b) = (&samples[i], &samples[i + 1]);
    let (width, rise) = (b.x() - a.x(), b.value() - a.value());
    // The curvature times the squared width, as each neighbour's slope suggests it. The whole
    // change of slope might be a kink in this panel, so a wide neighbour does not dilute it.
    let bend = [i.checked_sub(1), Some(i + 1)]
        .into_iter()
        .filter_map(|j| samples.get(j?..j? + 2))
        .map(|p| {
            let other = p[1].x() - p[0].x();
            let change = (p[1].value() - p[0].value()) * width / other - rise;
            change.abs() * (2.0 * width / (width + other)).max(1.25)
        })
        .fold(0.0, f64::max);
    // With this bend the function strays bend / 8 from its chord, and is monotone if it rises by
    // bend / 2. The bend is an estimate, so the tests allow four and two times as much.
    is_clear(a, b, 0.5 * bend) || rise.abs() >= bend || rise.is_nan()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_roots(f: impl Fn(f64) -> f64) -> Vec<f64> {
        let start = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|x| Sample(x, f(x))).to_vec();
        roots(start, |x| Sample(x, f(x)), |_, _| false, 1e-14).collect()
    }

    #[test]
    fn finds_a_shallow_dip_and_a_new_fold() {
        let dip = all_roots(|x| (x - 0.37).powi(2) - 1e-10);
        assert!(dip.len() == 2 && (dip[1] - dip[0] - 2e-5).abs() < 1e-12);
        assert_eq!(all_roots(|x| (x - 0.37).powi(3) - 1e-8 * (x - 0.37)).len(), 3);
        assert!(all_roots(|x| (x - 0.37).powi(2) + 1e-10).is_empty());
    }
}
