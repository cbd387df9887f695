//! A region, put together from what its two tails reject.

use crate::columns::Summary;

/// Gaps and pieces narrower than this, in standard errors, are rounding noise.
const NARROWEST: f64 = 1e-10;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub focal: f64,
    pub lower: f64,
    pub upper: f64,
    pub gaps: Vec<(f64, f64)>,
}

impl Region {
    pub fn whole(focal: f64, lower: f64, upper: f64) -> Self {
        // At a tiny level, rounding can put an end on the wrong side of the focal point.
        Self { focal, lower: lower.min(focal), upper: upper.max(focal), gaps: Vec::new() }
    }

    /// Each list alternates between the starts and the ends of what one tail rejects, outwards.
    pub fn from_edges(focal: f64, down: &[f64], up: &[f64]) -> Self {
        if let ([lower], [upper]) = (down, up) {
            return Self::whole(focal, -lower, *upper);
        }
        let stretch = |pair: &[f64]| (pair[0], pair.get(1).copied().unwrap_or(f64::INFINITY));
        let below = down.chunks(2).map(stretch).map(|(from, to)| (-to, -from));
        let mut rejected: Vec<_> = below.chain(up.chunks(2).map(stretch)).collect();
        rejected.retain(|&(from, to)| is_wide(from, to));
        rejected.sort_by(|a, b| a.0.total_cmp(&b.0));
        rejected.push((f64::INFINITY, f64::INFINITY));

        let (mut pieces, mut start) = (Vec::new(), f64::NEG_INFINITY);
        for (from, to) in rejected {
            if is_wide(start, from) {
                pieces.push((start, from));
            }
            start = start.max(to);
        }
        Self::from_pieces(focal, &pieces)
    }

    pub fn from_pieces(focal: f64, pieces: &[(f64, f64)]) -> Self {
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else {
            return Self::whole(focal, focal, focal);
        };
        let gaps = pieces.windows(2).map(|pair| (pair[0].1, pair[1].0)).collect();
        Self { gaps, ..Self::whole(focal, first.0, last.1) }
    }

    /// The part within `reach` of 0, with the focal point moved into it. If there is none, the ends
    /// are those of the reach, with one gap from end to end.
    pub fn within(self, reach: f64) -> Self {
        let cut = self.pieces().map(|(from, to)| (from.max(-reach), to.min(reach)));
        let pieces: Vec<_> = cut.filter(|&(from, to)| from <= to).collect();
        let nearest = pieces.iter().map(|&(from, to)| self.focal.clamp(from, to));
        match nearest.min_by(|a, b| (a - self.focal).abs().total_cmp(&(b - self.focal).abs())) {
            Some(focal) => Self::from_pieces(focal, &pieces),
            None => {
                let focal = self.focal.clamp(-reach, reach);
                Self { focal, lower: -reach, upper: reach, gaps: vec![(-reach, reach)] }
            }
        }
    }

    fn is_empty(&self) -> bool {
        self.lower < self.upper && self.gaps == [(self.lower, self.upper)]
    }

    pub fn summary(self) -> Summary {
        let Self { focal, lower, upper, .. } = self;
        Summary { focal, lower, upper, pieces: self.pieces().count() }
    }

    pub fn pieces(&self) -> impl Iterator<Item = (f64, f64)> {
        let starts = [self.lower].into_iter().chain(self.gaps.iter().map(|gap| gap.1));
        let count = if self.is_empty() { 0 } else { self.gaps.len() + 1 };
        starts.zip(self.gaps.iter().map(|gap| gap.0).chain([self.upper])).take(count)
    }
}

fn is_wide(from: f64, to: f64) -> bool {
    to - from > NARROWEST + 16.0 * f64::EPSILON * from.abs().min(to.abs()).min(f64::MAX)
}
