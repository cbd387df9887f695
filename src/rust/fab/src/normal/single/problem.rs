//! One standardised problem, and the known-variance test to which each null value reduces.

use super::selection::Selection;
use crate::numeric::student::{t_from_z, z_from_t};
use crate::prior::{Marginal, Prior, SCALE_RANGE};

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub prior: &'a dyn Prior,
    /// The prior's scale in reported standard errors; 0 makes it a point.
    pub scale: f64,
    /// Whether the scale is fixed in the data's units, and so shrinks as the null se grows.
    pub data_units: bool,
    pub df: f64,
    /// Whether the pivot is independent of the reported se, as a moderated t is.
    pub moderated: bool,
    /// The guard: the least share of the error that a tail may spend, from 0 to 1/2.
    pub least: f64,
    /// The rule that picked the estimate, if one did. It is never mirrored.
    pub selection: Option<Selection>,
    /// -1 mirrors the prior, which turns a lower end into an upper one.
    pub sign: f64,
}

/// The null value and the prior's scale, in units of the se estimated under the null.
#[derive(Clone, Copy)]
pub(crate) struct Null {
    pub theta: f64,
    pub scale: f64,
}

impl Problem<'_> {
    pub fn mirrored(&self) -> Self {
        Self { sign: -self.sign, ..*self }
    }

    pub fn is_z(&self) -> bool {
        self.df.is_infinite()
    }

    /// Whether the se is estimated anew under each null.
    pub fn rescales(&self) -> bool {
        !self.is_z() && !self.moderated
    }

    /// Whether all the prior's mass is at 0.
    pub fn is_point(&self) -> bool {
        self.scale == 0.0 || self.prior.support() == (0.0, 0.0)
    }

    /// Whether every test is the equal-tailed one, where there is no selection.
    pub fn is_classical(&self) -> bool {
        self.prior.is_flat() || self.least == 0.5
    }

    /// Whether the prior is symmetric about `theta`.
    pub fn is_even_at(&self, theta: f64) -> bool {
        self.prior.is_flat() || (theta == 0.0 && self.prior.humps().is_none())
    }

    /// The furthest that the guard lets the focal point lie from the estimate, as a deviate.
    pub fn focal_limit(&self) -> f64 {
        -xsf::ndtri(self.least)
    }

    /// The pivot whose tail probability is that of the normal deviate `z`.
    pub fn pivot(&self, z: f64) -> f64 {
        t_from_z(z, self.df)
    }

    pub fn deviate(&self, pivot: f64) -> f64 {
        z_from_t(pivot, self.df)
    }

    /// The test of `theta` when the estimate is `theta + pivot`. The null se is
    /// sqrt((df + pivot^2) / (df + 1)), which is independent of the pivot under the null.
    pub fn null(&self, theta: f64, pivot: f64) -> Null {
        let se = if !self.rescales() {
            1.0
        } else if pivot.abs() < SCALE_RANGE.1 {
            ((self.df + pivot * pivot) / (self.df + 1.0)).sqrt()
        } else {
            pivot.abs() / (self.df + 1.0).sqrt()
        };
        let scale = if self.data_units { self.scale / se } else { self.scale };
        Null { theta: theta / se, scale: scale.clamp(SCALE_RANGE.0, SCALE_RANGE.1) }
    }

    #[inline]
    pub fn marginal(&self, y: f64, scale: f64) -> Marginal {
        let y = (self.sign * y).clamp(-SCALE_RANGE.1, SCALE_RANGE.1);
        self.prior.marginal(y, scale).mirrored(self.sign)
    }

    fn humps(&self) -> impl Iterator<Item = f64> {
        self.prior.humps().unwrap_or(&[0.0]).iter().map(|hump| self.sign * hump)
    }

    /// Whether the prior pulls only downwards at this null and all above it. A hump that is
    /// measured in standard errors can stay out of reach, since theta / se0 tends to sqrt(df + 1).
    pub fn is_past_humps(&self, theta: f64, scale: f64) -> bool {
        let limited = self.rescales() && !self.data_units;
        let limit = if limited { (self.df + 1.0).sqrt() } else { f64::INFINITY };
        theta.min(limit) >= self.humps().reduce(f64::max).unwrap_or(f64::INFINITY) * scale
    }

    /// Whether a feature of the prior could hide between two nulls, each with the two deviates at
    /// which its test reads the marginal.
    pub fn hides_feature(
        &self,
        (p, at_p): (Null, (f64, f64)),
        (q, at_q): (Null, (f64, f64)),
    ) -> bool {
        let passes = |hump: f64| {
            let [from, to] = [p, q].map(|null| null.theta - hump * null.scale);
            leaps(from + at_p.0, to + at_q.0) || leaps(from + at_p.1, to + at_q.1)
        };
        !(0.4..2.5).contains(&(p.scale / q.scale)) || self.humps().any(passes)
    }
}

/// Whether a step is too long for a function that varies on a scale of 1 near 0, and on that of the
/// distance further out, as a marginal does about a hump.
pub(crate) fn leaps(from: f64, to: f64) -> bool {
    let clearance = if from * to > 0.0 { from.abs().min(to.abs()) } else { 0.0 };
    (to - from).abs() > 1.0 + 0.6 * clearance
}
