//! The map between Student's t and the normal deviate with the same tail probability.
//!
//! Both directions go through w = sqrt(df log(1 + t^2 / df)), which is close to the deviate for
//! every df, and through log tails, so that nothing underflows.

use super::root::bracketed;
use super::special::{LOG_ROOT_2PI, log_gamma_slope};
use super::surface::Surface;
use std::f64::consts::LN_2;
use std::sync::LazyLock;

/// A t quantile beyond this stands for infinity.
pub const LARGEST_T: f64 = 1e300;

/// Beyond this t the tail's series gains a factor of about 900 with each of its first terms.
const SERIES_FROM: f64 = 30.0;

/// Beyond this df the t and the normal distributions agree wherever a double can tell.
const NORMAL_FROM: f64 = 1e250;

/// w over (z / 2, 4 / df), for z < 16 and df > 0.8, to a few times the noise of the t cdf.
static W: LazyLock<Surface> = LazyLock::new(|| Surface::new([8, 5], 2e-14, 2e-15));

/// qnorm(pt(t, df))
pub fn z_from_t(t: f64, df: f64) -> f64 {
    if df > NORMAL_FROM || t == 0.0 {
        return t;
    }
    let ratio = t.abs().min(LARGEST_T) / df.sqrt();
    let growth = if ratio < 1e100 { (ratio * ratio).ln_1p() } else { 2.0 * ratio.ln() };
    deviate(growth, df).copysign(t)
}

/// qt(pnorm(z), df), capped at [`LARGEST_T`].
pub fn t_from_z(z: f64, df: f64) -> f64 {
    if df > NORMAL_FROM || z == 0.0 {
        return z;
    }
    let tabled = W.get(0.5 * z.abs(), 4.0 / df, |x, y| solve_w(2.0 * x, 4.0 / y));
    let w = tabled.map_or_else(|| solve_w(z.abs(), df), |[w, ..]| w);
    t_from_growth(w * w / df, df).min(LARGEST_T).copysign(z)
}

/// t, given growth = log(1 + t^2 / df).
fn t_from_growth(growth: f64, df: f64) -> f64 {
    if growth < 100.0 { (df * growth.exp_m1()).sqrt() } else { df.sqrt() * (0.5 * growth).exp() }
}

fn solve_w(z: f64, df: f64) -> f64 {
    if df > NORMAL_FROM || z == 0.0 {
        return z;
    }
    // w runs from z at infinite df to sqrt(-2 log(2 pnorm(-z))) as df vanishes.
    let (low, high) = (z, (-2.0 * (LN_2 + xsf::log_ndtr(-z))).sqrt().max(z));
    let excess = |w: f64| deviate(w * w / df, df) - z;
    match (excess(low), excess(high)) {
        (below, _) if below >= 0.0 => low,
        (_, above) if above <= 0.0 => high,
        (below, above) => bracketed(excess, (low, below), (high, above), 0.0),
    }
}

/// The positive normal deviate, given growth = log(1 + t^2 / df).
fn deviate(growth: f64, df: f64) -> f64 {
    let t = t_from_growth(growth, df);
    if t < SERIES_FROM {
        return -xsf::ndtri(xsf::stdtr(df, -t));
    }
    // tail = density * (1 + t^2 / df) / t * 2F1(1/2, 1; df / 2 + 1; -df / t^2)
    let (mut term, mut series) = (1.0, 1.0);
    for j in (1..24).step_by(2).map(f64::from) {
        term *= -j * df / (df + j + 1.0) / (t * t);
        series += term;
    }
    let constant = 0.5 * (log_gamma_slope(0.5 * df, 0.5) - (0.5 * df).ln()) - LOG_ROOT_2PI;
    let log_t_less_growth = 0.5 * (df * -(-growth).exp_m1()).ln();
    -xsf::ndtri_exp(constant - 0.5 * df * growth - log_t_less_growth + series.ln())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::Random;
    use std::f64::consts::PI;

    #[test]
    fn matches_the_closed_forms_for_one_and_two_df() {
        for z in [0.01, 0.5, 1.96, 4.0, 6.1, 15.0, 30.0] {
            let p: f64 = xsf::ndtr(-z);
            let (one, two) = (1.0 / (PI * p).tan(), (1.0 - 2.0 * p) / (2.0 * p * (1.0 - p)).sqrt());
            assert!((t_from_z(z, 1.0) / one - 1.0).abs() < 1e-12, "{z}");
            assert!((t_from_z(-z, 2.0) / two + 1.0).abs() < 1e-12, "{z}");
        }
    }

    #[test]
    fn the_two_directions_are_inverse() {
        let mut random = Random(1);
        for _ in 0..3000 {
            let (t, df) = (random.log_uniform(1e-3, 1e9), random.log_uniform(0.05, 1e20));
            let back = t_from_z(z_from_t(t, df), df);
            assert!((back - t).abs() < 1e-13 + 2e-11 * t, "{t} {df} {back}");
        }
    }

    #[test]
    fn the_series_joins_the_library_cdf() {
        for df in [0.3, 3.0, 50.0, 1572.0, 1e9] {
            let expected = -xsf::ndtri(xsf::stdtr(df, -31.0));
            assert!((z_from_t(31.0, df) / expected - 1.0).abs() < 1e-13, "{df}");
        }
    }
}
