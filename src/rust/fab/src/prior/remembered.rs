//! A costly marginal, remembered as a surface over y and log(scale).

use super::interface::Prior;
use super::marginal::Marginal;
use crate::numeric::surface::Surface;

/// Cells along y. For a centred prior they are one se wide up to `LINEAR_TO`, and two to each
/// factor of e beyond. Other priors can have features anywhere, so all theirs are one se wide.
const Y_CELLS: usize = 56;
const LINEAR_TO: f64 = 8.0;

/// Cells along log(scale), centred on 0.
const SCALE_CELLS: usize = 48;

/// The slope is the derivative of the fit, which can be 300 times less accurate than the fit.
const ABSOLUTE_ERROR: f64 = 4e-13;
const RELATIVE_ERROR: f64 = 1e-14;

/// A smooth function of y and the scale.
pub struct Memory(Surface);

impl Memory {
    pub(super) fn new() -> Self {
        Self::within(ABSOLUTE_ERROR, RELATIVE_ERROR)
    }

    pub fn within(absolute: f64, relative: f64) -> Self {
        Self(Surface::new([Y_CELLS, SCALE_CELLS], absolute, relative))
    }

    /// Every call must pass the same prior.
    pub(super) fn marginal(&self, prior: &dyn Prior, y: f64, scale: f64) -> Marginal {
        match self.get(prior.humps().is_none(), y, scale, |y, scale| prior.marginal(y, scale).log) {
            Some([log, slope, curvature]) => Marginal { log, slope, curvature },
            None => prior.marginal(y, scale),
        }
    }

    /// `f` and its first two derivatives in y, where it is remembered. If it is `centred`, it is
    /// read at |y|. Every call must pass the same `centred` and `f`.
    #[inline]
    pub fn get(
        &self,
        centred: bool,
        y: f64,
        scale: f64,
        f: impl Fn(f64, f64) -> f64,
    ) -> Option<[f64; 3]> {
        let (y_middle, scale_middle) = (0.5 * Y_CELLS as f64, 0.5 * SCALE_CELLS as f64);
        // The cell coordinate of y, with its first two derivatives.
        let (x, dx, ddx) = if !centred {
            (y + y_middle, 1.0, 0.0)
        } else if y.abs() < LINEAR_TO {
            (y.abs(), if y == 0.0 { 0.0 } else { y.signum() }, 0.0)
        } else {
            (LINEAR_TO + 2.0 * (y.abs() / LINEAR_TO).ln(), 2.0 / y, -2.0 / (y * y))
        };
        let exact = |x: f64, v: f64| {
            let y = match centred {
                false => x - y_middle,
                true if x < LINEAR_TO => x,
                true => LINEAR_TO * (0.5 * (x - LINEAR_TO)).exp(),
            };
            f(y, (v - scale_middle).exp())
        };
        let [value, first, second] = self.0.get(x, scale.ln() + scale_middle, exact)?;
        let stretch = if x < LINEAR_TO { 1.0 } else { dx * dx };
        Some([value, first * dx, second * stretch + first * ddx])
    }
}

/// A prior with a memory of its own. Filling that pays once there are some dozens of rows.
pub struct Remembered<'a> {
    prior: &'a dyn Prior,
    memory: Memory,
}

impl Remembered<'_> {
    /// Calls `work` with the prior, remembered if it is costly and `rows` are enough.
    pub fn with<T>(prior: &dyn Prior, rows: usize, work: impl FnOnce(&dyn Prior) -> T) -> T {
        const WORTH_FROM: usize = 100;
        if prior.is_costly() && rows >= WORTH_FROM {
            work(&Remembered { prior, memory: Memory::new() })
        } else {
            work(prior)
        }
    }
}

impl Prior for Remembered<'_> {
    fn marginal(&self, y: f64, scale: f64) -> Marginal {
        self.memory.marginal(self.prior, y, scale)
    }

    fn humps(&self) -> Option<&[f64]> {
        self.prior.humps()
    }

    fn support(&self) -> (f64, f64) {
        self.prior.support()
    }

    fn variance_bound(&self, scale: f64) -> f64 {
        self.prior.variance_bound(scale)
    }

    fn is_proper(&self) -> bool {
        self.prior.is_proper()
    }
}
