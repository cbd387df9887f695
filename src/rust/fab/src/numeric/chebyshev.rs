//! Polynomial interpolation on [-1, 1].

use std::array::from_fn;
use std::f64::consts::PI;

/// The extrema of the Chebyshev polynomial of degree N - 1, from 1 down to -1. They include
/// the ends, so that a break near the edge of a panel cannot go unseen.
pub fn nodes<const N: usize>() -> [f64; N] {
    from_fn(|i| (0.5 * PI * ((N - 1) as f64 - 2.0 * i as f64) / (N - 1) as f64).sin())
}

/// Chebyshev coefficients of the polynomial through `values` at [`nodes`].
pub fn interpolate<const N: usize>(values: [f64; N]) -> [f64; N] {
    let (nodes, degree) = (nodes::<N>(), N - 1);
    let cosine = |m: usize| nodes[degree - degree.abs_diff(m % (2 * degree))];
    let weight = |i: usize| if i == 0 || i == degree { 0.5 } else { 1.0 };
    // Taking out a constant keeps its rounding error out of the high coefficients.
    let base = values[N / 2];
    let mut series: [f64; N] = from_fn(|j| {
        let sum: f64 = (0..N).map(|i| weight(i) * (values[i] - base) * cosine(i * j)).sum();
        2.0 * weight(j) * sum / degree as f64
    });
    series[0] += base;
    series
}

/// Coefficients of 1, x, x^2, ... of a Chebyshev series.
pub fn to_powers<const N: usize>(series: [f64; N]) -> [f64; N] {
    let mut powers = [0.0; N];
    // T(-1) = T(1) = x starts the recurrence T(j + 1) = 2 x T(j) - T(j - 1).
    let mut before: [f64; N] = from_fn(|i| f64::from(i == 1));
    let mut current: [f64; N] = from_fn(|i| f64::from(i == 0));
    for coefficient in series {
        powers = from_fn(|i| powers[i] + coefficient * current[i]);
        let next = from_fn(|i| if i == 0 { 0.0 } else { 2.0 * current[i - 1] } - before[i]);
        (before, current) = (current, next);
    }
    powers
}

/// A polynomial and its first two derivatives.
#[inline]
pub fn evaluate<const N: usize>(powers: &[f64; N], x: f64) -> [f64; 3] {
    let [value, first, half_second] =
        powers.iter().rev().fold([0.0; 3], |[v, f, s], c| [v * x + c, f * x + v, s * x + f]);
    [value, first, 2.0 * half_second]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reproduces_the_exponential_and_its_derivatives() {
        let powers = to_powers(interpolate(nodes::<16>().map(f64::exp)));
        for x in [-1.0f64, -0.3, 0.77] {
            assert!(evaluate(&powers, x).iter().all(|value| (value - x.exp()).abs() < 1e-11));
        }
    }
}
