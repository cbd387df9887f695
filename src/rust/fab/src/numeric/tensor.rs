//! Polynomial interpolation of several functions at once, on a box of up to three dimensions.

use super::chebyshev::{interpolate, nodes, to_powers};
use std::array::from_fn;

/// The nodes along each side that has any length.
const ORDER: usize = 12;

pub type Place = [f64; 3];

/// The least and the greatest coordinates.
#[derive(Clone, Copy)]
pub struct Span(pub Place, pub Place);

impl Span {
    /// The smallest box that holds all `places`.
    pub fn around(places: impl Iterator<Item = Place>) -> Self {
        places.fold(Self([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]), |Self(low, high), at| {
            let low = from_fn(|d| if at[d] < low[d] { at[d] } else { low[d] });
            Self(low, from_fn(|d| if at[d] > high[d] { at[d] } else { high[d] }))
        })
    }

    pub fn width(&self, d: usize) -> f64 {
        self.1[d] - self.0[d]
    }

    fn sizes(&self) -> [usize; 3] {
        from_fn(|d| if self.width(d) > 0.0 { ORDER } else { 1 })
    }

    /// The places to interpolate at, with the first coordinate running fastest.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Place> {
        let (sizes, steps) = (self.sizes(), nodes::<ORDER>());
        (0..sizes.iter().product()).map(move |n| {
            from_fn(|d| self.0[d] + 0.5 * self.width(d) * (steps[digit(n, sizes, d)] + 1.0))
        })
    }
}

fn stride(sizes: [usize; 3], d: usize) -> usize {
    sizes[..d].iter().product()
}

fn digit(n: usize, sizes: [usize; 3], d: usize) -> usize {
    n / stride(sizes, d) % sizes[d]
}

/// `L` polynomials on a box.
pub struct Tensor<const L: usize> {
    span: Span,
    powers: Vec<[f64; L]>,
    /// For each side, the size of the last two Chebyshev terms: a generous estimate of the error.
    pub errors: [[f64; L]; 3],
}

impl<const L: usize> Tensor<L> {
    /// `values` are those at the span's nodes.
    pub fn new(span: Span, mut values: Vec<[f64; L]>) -> Self {
        let sizes = span.sizes();
        transform(&mut values, sizes, interpolate);
        let errors = from_fn(|d| {
            let last = || (0..values.len()).filter(|&n| digit(n, sizes, d) >= ORDER - 2);
            from_fn(|lane| last().map(|n| values[n][lane].abs()).sum())
        });
        transform(&mut values, sizes, to_powers);
        Self { span, powers: values, errors }
    }

    pub fn at(&self, place: Place) -> [f64; L] {
        let span = &self.span;
        let x: Place = from_fn(|d| match span.width(d) {
            0.0 => 0.0,
            width => 2.0 * (place[d] - span.0[d]) / width - 1.0,
        });
        let [first, second, _] = span.sizes();
        // The first side is summed last, so that the inner loop has no chain of dependence.
        let plane = |plane: &[[f64; L]]| {
            let mut line = [[0.0; L]; ORDER];
            for terms in plane.chunks_exact(first).rev() {
                let pairs = line.as_flattened_mut().iter_mut().zip(terms.as_flattened());
                pairs.for_each(|(sum, term)| *sum = *sum * x[1] + term);
            }
            horner(line.into_iter(), x[0])
        };
        horner(self.powers.chunks_exact(first * second).map(plane), x[2])
    }
}

#[inline(always)]
fn horner<const L: usize>(terms: impl DoubleEndedIterator<Item = [f64; L]>, x: f64) -> [f64; L] {
    terms.rev().fold([0.0; L], |sum, term| from_fn(|lane| sum[lane] * x + term[lane]))
}

/// Applies a linear map along every side.
fn transform<const L: usize>(
    values: &mut [[f64; L]],
    sizes: [usize; 3],
    map: fn([f64; ORDER]) -> [f64; ORDER],
) {
    for d in (0..3).filter(|&d| sizes[d] > 1) {
        let step = stride(sizes, d);
        for (start, lane) in (0..values.len())
            .filter(|&n| digit(n, sizes, d) == 0)
            .flat_map(|start| (0..L).map(move |lane| (start, lane)))
        {
            let mapped = map(from_fn(|i| values[start + i * step][lane]));
            (0..ORDER).for_each(|i| values[start + i * step][lane] = mapped[i]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reproduces_a_smooth_function_and_locates_a_kink() {
        let f = |[x, y, z]: Place| [(x + 2.0 * y).sin() * z, (z - 1.2).abs()];
        for span in [Span([0.0, 0.1, 1.0], [1.0, 0.5, 2.0]), Span([0.0, 0.3, 1.0], [1.0, 0.3, 2.0])]
        {
            let tensor = Tensor::new(span, span.nodes().map(f).collect());
            assert!((tensor.at([0.7, 0.3, 1.9])[0] - f([0.7, 0.3, 1.9])[0]).abs() < 1e-13);
            assert!(tensor.errors[0][1] < 1e-13 && tensor.errors[2][1] > 1e-4);
        }
    }
}
