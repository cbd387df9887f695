//! The maximum of a smooth function of several variables, such as a log likelihood.
//!
//! With the gradient g and an inverse information V, the step V g promises the gain g' V g. It is
//! halved until the function rises. [`Ascent::bfgs`] learns V as it goes; a caller that knows V takes
//! each [`Ascent::step`] itself.

use nalgebra::{DMatrix, DVector};

/// Bounds the work where the function has no peak, or is noise.
pub const MAX_STEPS: usize = 100;

/// Directions with less than this share of their information left by the others count as aliased.
pub const RIDGE: f64 = 1e-12;

/// When a step is good enough, and when the search ends.
pub struct Ascent {
    /// The search ends when a step promises to gain less than this.
    pub converged: f64,
    /// It also ends when this many lengths of one step have failed.
    pub tries: i32,
    /// A step must gain more than this share of what it promised (Armijo's rule).
    pub least_gain: f64,
}

/// The function's value at a point, with whatever else the caller wants to keep.
pub trait Height {
    fn height(&self) -> f64;
}

/// A point, with the function's value and gradient there.
pub struct Tangent {
    pub at: DVector<f64>,
    pub value: f64,
    pub gradient: DVector<f64>,
}

impl Height for Tangent {
    fn height(&self) -> f64 {
        self.value
    }
}

impl Ascent {
    /// The next point, or `None` if the search has ended. `along` gives the point at a share of the
    /// full step, which makes this `promise`. The first share to be tried is `longest`.
    pub fn step<P: Height>(
        &self,
        from: &P,
        promise: f64,
        longest: f64,
        mut along: impl FnMut(f64) -> P,
    ) -> Option<P> {
        if promise.is_nan() || promise < self.converged {
            return None;
        }
        (0..self.tries).find_map(|halvings| {
            let length = longest * 0.5f64.powi(halvings);
            let needed = from.height() + self.least_gain * length * promise;
            Some(along(length)).filter(|next| next.height() > needed)
        })
    }

    /// The method of Broyden, Fletcher, Goldfarb and Shanno, from an approximate `inverse` of the
    /// information at `start`. `longest` gives the largest multiple of a step that is safe to take.
    pub fn bfgs(
        &self,
        mut evaluate: impl FnMut(DVector<f64>) -> Tangent,
        start: DVector<f64>,
        mut inverse: DMatrix<f64>,
        longest: impl Fn(&DVector<f64>) -> f64,
    ) -> Tangent {
        let mut best = evaluate(start);
        for _ in 0..MAX_STEPS {
            let direction = &inverse * &best.gradient;
            let promise = direction.dot(&best.gradient);
            let along = |length: f64| evaluate(&best.at + length * &direction);
            let Some(next) = self.step(&best, promise, longest(&direction).min(1.0), along) else {
                break;
            };
            let (step, change) = (&next.at - &best.at, &best.gradient - &next.gradient);
            let (bend, image) = (step.dot(&change), &inverse * &change);
            if bend > 0.0 {
                inverse.ger((1.0 + change.dot(&image) / bend) / bend, &step, &step, 1.0);
                inverse.ger(-1.0 / bend, &image, &step, 1.0);
                inverse.ger(-1.0 / bend, &step, &image, 1.0);
            }
            best = next;
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ASCENT: Ascent = Ascent { converged: 1e-14, tries: 30, least_gain: 1e-4 };

    /// Rosenbrock's curved valley, upside down. Its peak is at (1, 1).
    fn ridge(at: DVector<f64>) -> Tangent {
        let (along, across) = (1.0 - at[0], at[1] - at[0] * at[0]);
        let gradient = vec![2.0 * along + 400.0 * at[0] * across, -200.0 * across].into();
        Tangent { value: -along * along - 100.0 * across * across, gradient, at }
    }

    #[test]
    fn bfgs_follows_a_curved_ridge() {
        let start = vec![-1.2, 1.0].into();
        let best = ASCENT.bfgs(ridge, start, DMatrix::identity(2, 2), |step| 0.5 / step.amax());
        assert!(best.at.iter().all(|x| (x - 1.0).abs() < 1e-6), "{}", best.at);
    }

    #[test]
    fn no_step_goes_down_or_to_an_undefined_point() {
        let peak = ridge(vec![1.0, 1.0].into());
        for offset in [1.0, f64::NAN] {
            let along = |length: f64| ridge(peak.at.add_scalar(length * offset));
            assert!(ASCENT.step(&peak, 1.0, 1.0, along).is_none());
        }
    }
}
