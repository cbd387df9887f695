//! A costly smooth function of two variables, remembered as polynomials on unit squares.

use super::chebyshev::{evaluate, interpolate, nodes, to_powers};
use super::patchwork::Cell;
use std::array::from_fn;

const ORDER: usize = 12;

/// A square that needs more halvings than this is not smooth enough to be worth fitting.
const HALVINGS: usize = 3;

/// `patch[j][i]` multiplies y^j x^i.
type Patch = [[f64; ORDER]; ORDER];

pub struct Surface {
    size: [usize; 2],
    /// The last two coefficients in each direction must be below `absolute + relative * |f|`.
    absolute: f64,
    relative: f64,
    cells: Box<[Cell<Patch, 2>]>,
}

impl Surface {
    /// An empty surface over [0, size[0]) by [0, size[1]).
    pub fn new(size: [usize; 2], absolute: f64, relative: f64) -> Self {
        Self { size, absolute, relative, cells: Cell::many(size[0] * size[1]) }
    }

    /// `f(x, y)` and its first two derivatives in x, or nothing outside the fitted area.
    /// Every call must pass the same `f`.
    #[inline]
    pub fn get(&self, x: f64, y: f64, f: impl Fn(f64, f64) -> f64) -> Option<[f64; 3]> {
        if !(x >= 0.0 && x < self.size[0] as f64 && y >= 0.0 && y < self.size[1] as f64) {
            return None;
        }
        let (i, j) = (x as usize, y as usize);
        let (left, bottom) = (i as f64, j as f64);
        let fit = |[dx, dy]: [f64; 2], width: f64| self.fit(&f, left + dx, bottom + dy, width);
        let found = self.cells[i * self.size[1] + j].find([x - left, y - bottom], HALVINGS, fit)?;
        let [u, v] = found.at;
        // Even and odd powers of v apart, which halves the chain of dependent operations.
        let (mut even, mut odd, square) = ([0.0; ORDER], [0.0; ORDER], v * v);
        for pair in found.patch.chunks_exact(2).rev() {
            for i in 0..ORDER {
                even[i] = even[i] * square + pair[0][i];
                odd[i] = odd[i] * square + pair[1][i];
            }
        }
        let powers: [f64; ORDER] = from_fn(|i| even[i] + v * odd[i]);
        let [value, first, second] = evaluate(&powers, u);
        let stretch = 2.0 / found.width;
        Some([value, first * stretch, second * stretch * stretch])
    }

    #[cold]
    fn fit(&self, f: &dyn Fn(f64, f64) -> f64, x: f64, y: f64, width: f64) -> Option<Patch> {
        let steps = nodes::<ORDER>().map(|node| 0.5 * width * (node + 1.0));
        let series = both_ways(steps.map(|dy| steps.map(|dx| f(x + dx, y + dy))), interpolate);
        let tolerance = self.absolute + self.relative * series[0][0].abs();
        let small = |i: usize, j: usize| series[i][j].abs() <= tolerance;
        let converged = (ORDER - 2..ORDER).all(|i| (0..ORDER).all(|j| small(i, j) && small(j, i)));
        converged.then(|| both_ways(series, to_powers))
    }
}

/// Applies a linear map to the rows and then to the columns.
fn both_ways(patch: Patch, map: fn([f64; ORDER]) -> [f64; ORDER]) -> Patch {
    let transposed = |patch: Patch| -> Patch { from_fn(|i| from_fn(|j| patch[j][i])) };
    transposed(transposed(patch.map(map)).map(map))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fits_smooth_parts_and_declines_a_kink() {
        let f = |x: f64, y: f64| (2.0 * x + y).sin() + (y - 1.3).abs();
        let surface = Surface::new([2, 2], 1e-13, 0.0);
        let [value, first, _] = surface.get(1.4, 0.6, f).unwrap();
        assert!((value - f(1.4, 0.6)).abs() < 1e-13);
        assert!((first - 2.0 * 3.4f64.cos()).abs() < 1e-11);
        assert!(surface.get(0.5, 1.3, f).is_none() && surface.get(2.0, 0.0, f).is_none());
    }
}
