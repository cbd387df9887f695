//! A body of revolution: its volume, its reach in any direction and its outline.

use crate::numeric::chebyshev::evaluate;
use crate::numeric::quadrature::integrate;
use crate::numeric::root::maximum;
use crate::numeric::special::log_gamma_slope;
use std::f64::consts::PI;

/// Odd, so that a piece has a node at its middle.
pub(super) const ORDER: usize = 17;

/// A piece is searched for maxima at this many steps, which is more than its polynomials can turn.
const STEPS: usize = 32;

/// An error of this in the place of a maximum is its square in the value.
const PLACE_TOLERANCE: f64 = 1e-7;

const VOLUME_ERROR: f64 = 1e-10;

/// The position along the axis and the squared distance from it, as polynomials on [-1, 1].
pub(super) struct Piece(pub [[f64; ORDER]; 2]);

/// A curve from the axis to the axis, with the body on its right.
pub(super) struct Arc(pub Vec<Piece>);

impl Arc {
    pub fn sphere(from: f64, to: f64) -> Self {
        let (mut powers, radius) = ([[0.0; ORDER]; 2], 0.5 * (to - from));
        powers[0][..2].copy_from_slice(&[0.5 * (from + to), radius]);
        powers[1][..3].copy_from_slice(&[radius * radius, 0.0, -radius * radius]);
        Self(vec![Piece(powers)])
    }

    /// The position, the distance from the axis and the position's derivative, a share of the way
    /// along. The path slows towards the ends of each piece, where the distance can be a square root.
    fn at(&self, share: f64) -> [f64; 3] {
        let count = self.0.len() as f64;
        let index = (share * count).floor().clamp(0.0, count - 1.0);
        let (sine, cosine) = (PI * (share * count - index)).sin_cos();
        let [[x, slope, _], [height, ..]] =
            self.0[index as usize].0.each_ref().map(|powers| evaluate(powers, -cosine));
        let is_end = share <= 0.0 || share >= 1.0;
        [x, if is_end { 0.0 } else { height.max(0.0).sqrt() }, slope * sine * PI * count]
    }

    /// Even steps from end to end, with their shares.
    fn samples(&self, steps: usize) -> impl Iterator<Item = (f64, [f64; 3])> {
        (0..=steps).map(move |i| i as f64 / steps as f64).map(|share| (share, self.at(share)))
    }

    /// The greatest value of `cosine` times the position plus `sine` times the distance.
    fn reach(&self, samples: &[(f64, [f64; 3])], cosine: f64, sine: f64) -> f64 {
        let value = |[x, distance, _]: [f64; 3]| cosine * x + sine * distance;
        let mut best = f64::NEG_INFINITY;
        for i in 0..samples.len() {
            // Past either end the curve goes on as its mirror image, which reaches less far.
            let beside = [i.saturating_sub(1), i, (i + 1).min(samples.len() - 1)];
            let three = beside.map(|j| (samples[j].0, value(samples[j].1)));
            if three[1].1 >= three[0].1 && three[1].1 >= three[2].1 {
                best = best.max(maximum(|share| value(self.at(share)), three, PLACE_TOLERANCE).1);
            }
        }
        best
    }
}

pub struct Body {
    pub(super) dimension: f64,
    pub(super) arcs: Vec<Arc>,
}

impl Body {
    /// How far the body reaches in each direction, given by its cosine with the axis.
    pub fn reaches(&self, cosines: &[f64]) -> Vec<f64> {
        let mut reaches = vec![f64::NEG_INFINITY; cosines.len()];
        for arc in &self.arcs {
            let samples: Vec<_> = arc.samples(STEPS * arc.0.len()).collect();
            for (reach, &cosine) in reaches.iter_mut().zip(cosines) {
                let sine = ((1.0 - cosine) * (1.0 + cosine)).max(0.0).sqrt();
                *reach = reach.max(arc.reach(&samples, cosine, sine));
            }
        }
        reaches
    }

    /// The log of the volume over that of a ball of this radius. Each cross section is a ball of one
    /// dimension less, and is taken relative to the widest.
    pub fn log_volume_ratio(&self, radius: f64) -> f64 {
        let (power, widest) = (self.dimension - 1.0, self.reaches(&[0.0])[0]);
        if widest == 0.0 {
            return f64::NEG_INFINITY;
        }
        let length = |arc: &Arc| {
            let section = |share: f64| {
                let [_, distance, slope] = arc.at(share);
                (distance / widest).powf(power) * slope
            };
            let breaks: Vec<f64> = arc.samples(4 * arc.0.len()).map(|sample| sample.0).collect();
            integrate(section, &breaks, VOLUME_ERROR)
        };
        let length: f64 = self.arcs.iter().map(length).sum();
        let log_ball = 0.5 * (PI.ln() - log_gamma_slope(0.5 * (self.dimension + 1.0), 0.5));
        (length.max(0.0) / radius).ln() + power * (widest / radius).ln() - log_ball
    }

    /// For each arc, the position and the distance from the axis at `steps` steps along each piece.
    pub fn outline(&self, steps: usize) -> Vec<Vec<(f64, f64)>> {
        let points = |arc: &Arc| {
            arc.samples(steps * arc.0.len()).map(|(_, [x, distance, _])| (x, distance)).collect()
        };
        self.arcs.iter().map(points).collect()
    }
}
