//! The rows' positions, and which rows are nearest to each: a k-d tree.
//!
//! Distances are compared to about four digits, and ties go to the earlier row. So the neighbours
//! on a regular grid do not depend on how its origin and its unit happen to round.

use crate::learn::Layout;
use crate::memory::{collected, filled};
use crate::{Column, Result};

const DIMENSIONS: usize = 3;
type Point = [f64; DIMENSIONS];

/// A box with at most this many rows is searched row by row.
const LEAF: usize = 16;

/// Of a squared distance's 52 binary digits, this many are ignored.
const IGNORED_BITS: u32 = 40;

/// A squared distance below this, in units of the whole extent, is rounding error.
const SAME_PLACE: f64 = 1e-26;

/// A rounded squared distance, and a row.
type Rank = (u64, usize);

pub(super) struct Places {
    /// Those of all sites. Over the rows each coordinate starts at 0, and the longest ends at 1.
    points: Vec<Point>,
    /// The rows, with those of each box together.
    order: Vec<(Point, usize)>,
    /// The boxes below the whole. Below any box come its two halves, the boxes below the first, and
    /// those below the second. The first has half of its rows, rounded down.
    below: Vec<Node>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    low: Point,
    high: Point,
    first_row: usize,
}

impl Places {
    pub fn new(layout @ Layout { rows, positions, .. }: Layout) -> Result<Self> {
        // Halves cannot overflow when they are subtracted.
        let half = |at: &[f64]| std::array::from_fn(|k| at.get(k).map_or(0.0, |x| 0.5 * x));
        let mut points: Vec<Point> =
            collected(positions.chunks_exact(positions.len() / layout.sites()).map(half))?;
        let mut order = collected(points.iter().copied().zip(0..rows))?;
        let (low, high) = corners(&order);
        let extent = Column(&sides(low, high)).range()[1].max(f64::MIN_POSITIVE);
        points.iter_mut().for_each(|point| *point = sides(low, *point).map(|side| side / extent));
        order.iter_mut().for_each(|(point, row)| *point = points[*row]);
        let leaves = rows.div_ceil(LEAF).next_power_of_two();
        let mut below = filled(Node::default(), 2 * leaves - 2)?;
        Node::new(&mut order, &mut below);
        Ok(Self { points, order, below })
    }

    pub fn distance(&self, a: usize, b: usize) -> f64 {
        square(sides(self.points[a], self.points[b])).sqrt()
    }

    /// The `count` rows nearest to `site`, among those `allowed`, the nearest first.
    pub fn nearest(
        &self,
        site: usize,
        count: usize,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut found = Vec::with_capacity(count + 1);
        Node::search(&self.order, &self.below, self.points[site], count, &allowed, &mut found);
        found.into_iter().map(|(_, row)| row).collect()
    }
}

impl Node {
    fn new(rows: &mut [(Point, usize)], below: &mut [Self]) -> Self {
        let (low, high) = corners(rows);
        let first_row = rows.iter().map(|(_, row)| *row).min().unwrap_or(0);
        if rows.len() > LEAF {
            let sides = sides(low, high);
            let k = (0..DIMENSIONS).fold(0, |k, j| if sides[j] > sides[k] { j } else { k });
            let middle = rows.len() / 2;
            rows.select_nth_unstable_by(middle, |a, b| {
                a.0[k].total_cmp(&b.0[k]).then(a.1.cmp(&b.1))
            });
            let (left, right) = rows.split_at_mut(middle);
            let (halves, rest) = below.split_at_mut(2);
            let (first, second) = rest.split_at_mut(rest.len() / 2);
            (halves[0], halves[1]) =
                rayon::join(|| Self::new(left, first), || Self::new(right, second));
        }
        Self { low, high, first_row }
    }

    /// No row in this box ranks before this.
    fn best(&self, from: Point) -> Rank {
        let closest = std::array::from_fn(|k| from[k].clamp(self.low[k], self.high[k]));
        rank(from, closest, self.first_row)
    }

    fn search(
        rows: &[(Point, usize)],
        below: &[Self],
        from: Point,
        count: usize,
        allowed: &impl Fn(usize) -> bool,
        found: &mut Vec<Rank>,
    ) {
        let improves = |found: &[Rank], rank: Rank| found.len() < count || rank < found[count - 1];
        if rows.len() <= LEAF {
            for &(point, row) in rows {
                let rank = rank(from, point, row);
                if improves(found, rank) && allowed(row) {
                    found.insert(found.partition_point(|other| *other < rank), rank);
                    found.truncate(count);
                }
            }
            return;
        }
        let (rows, rest) =
            (rows.split_at(rows.len() / 2), below[2..].split_at(below.len() / 2 - 1));
        let left = (below[0].best(from), rows.0, rest.0);
        let right = (below[1].best(from), rows.1, rest.1);
        for (best, rows, below) in if right.0 < left.0 { [right, left] } else { [left, right] } {
            if improves(found, best) {
                Self::search(rows, below, from, count, allowed, found);
            }
        }
    }
}

/// The irrational factor keeps the distances of a grid off the points at which rounding turns.
fn rank(from: Point, to: Point, row: usize) -> Rank {
    let key = (square(sides(from, to)) + SAME_PLACE) * std::f64::consts::PI;
    (key.to_bits() >> IGNORED_BITS, row)
}

fn sides(from: Point, to: Point) -> Point {
    std::array::from_fn(|k| to[k] - from[k])
}

fn square(sides: Point) -> f64 {
    sides.iter().map(|side| side * side).sum()
}

fn corners(rows: &[(Point, usize)]) -> (Point, Point) {
    let corner = |pick: fn(f64, f64) -> f64| {
        std::array::from_fn(|k| rows.iter().map(|(point, _)| point[k]).fold(f64::NAN, pick))
    };
    (corner(f64::min), corner(f64::max))
}
