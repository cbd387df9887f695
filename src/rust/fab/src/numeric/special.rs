//! Combinations of special functions that would cancel if they were formed naively.

/// log(sqrt(2 pi))
pub const LOG_ROOT_2PI: f64 = 0.918_938_533_204_672_8;

/// log(1 + exp(x))
pub fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

/// (log Gamma(x + d) - log Gamma(x)) / d for x > 0 and d > 0. For a whole d it is the mean of
/// log(x), ..., log(x + d - 1).
pub fn log_gamma_slope(x: f64, d: f64) -> f64 {
    /// From here on, six terms of Stirling's series are exact to double precision.
    const STIRLING_FROM: f64 = 12.0;
    const STIRLING: [f64; 6] =
        [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360_360.0];

    if x < STIRLING_FROM {
        return (xsf::gammaln(x + d) - xsf::gammaln(x)) / d;
    }
    let remainder = |x: f64| {
        let square = 1.0 / (x * x);
        STIRLING.iter().rev().fold(0.0, |sum, term| sum * square + term) / x
    };
    (x + d).ln() - 1.0 + ((x - 0.5) * (d / x).ln_1p() + remainder(x + d) - remainder(x)) / d
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gamma_slope_is_a_mean_of_logs() {
        for x in [1e-9, 0.5, 11.9, 12.0, 300.0, 1e9, 1e15] {
            for d in [1, 2, 50] {
                let rises: f64 = (0..d).map(|j| (f64::from(j) / x).ln_1p()).sum();
                let mean = f64::ln(x) + rises / f64::from(d);
                assert!((log_gamma_slope(x, f64::from(d)) - mean).abs() < 3e-14, "{x} {d}");
            }
        }
    }
}
