//! The law of the estimate, given that it was reported because |estimate| / se exceeded a cutoff.
//!
//! With an estimated variance the sum of squares about the null, R^2 = df + pivot^2, is held fixed.
//! Each pivot t then has its own se, and is selected if |t + rho sqrt(df + t^2)| exceeds the cutoff,
//! where rho = theta / R. In every case the pivots that are not selected form one interval.

use super::problem::Problem;
use crate::numeric::student::z_from_t;

#[derive(Clone, Copy, Debug)]
pub(super) struct Selection {
    pub cutoff: f64,
    /// The cutoff as a normal deviate.
    pub deviate: f64,
    /// estimate / se, which the rule looks at, if the prior's location is not 0. Adding that location
    /// back to the standardised estimate could lose every digit.
    pub statistic: Option<f64>,
}

/// A standard normal deviate, given that it does not lie between `low` and `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Law {
    pub low: f64,
    pub high: f64,
    /// The logs of the conditional probabilities below `low` and above `high`.
    log_tails: [f64; 2],
    /// The log probability of selection.
    log_total: f64,
}

impl Selection {
    pub fn new(cutoff: f64, df: f64, statistic: Option<f64>) -> Self {
        Self { cutoff, deviate: z_from_t(cutoff, df), statistic }
    }

    /// The log of the least probability of selection, which the null 0 has.
    pub fn log_least_chance(&self) -> f64 {
        std::f64::consts::LN_2 + xsf::log_ndtr(-self.deviate)
    }

    /// The pivots at which the law changes abruptly: where |rho| = 1 and one side of the selection
    /// vanishes in a cusp, and where |rho| is largest and the least is left out.
    pub fn turning_points(&self, problem: Problem, y: f64) -> Option<[f64; 2]> {
        let (statistic, df) = (self.statistic.unwrap_or(y), problem.df);
        problem.rescales().then(|| [0.5 * (statistic - df / statistic), -df / statistic])
    }

    /// The null's distance from 0.
    pub fn uncentred(&self, theta: f64, pivot: f64) -> f64 {
        self.statistic.map_or(theta, |statistic| statistic - pivot)
    }

    /// The law under the null `theta`, for the estimate `theta + pivot`.
    pub fn law(&self, problem: Problem, theta: f64, pivot: f64) -> Law {
        let (c, df, theta) = (self.cutoff, problem.df, self.uncentred(theta, pivot));
        let (low, high) = if problem.rescales() {
            let rho = theta.abs() / df.sqrt().hypot(pivot);
            let lead = (1.0 - rho) * (1.0 + rho);
            let discriminant = c * c + df * lead;
            let wide = c + rho * discriminant.sqrt();
            if discriminant > 0.0 {
                (-wide / lead.abs(), (c * c - rho * rho * df) / wide)
            } else {
                (0.0, 0.0)
            }
        } else {
            (-c - theta.abs(), c - theta.abs())
        };
        let [low, high] = [low, high].map(|edge| problem.deviate(edge));
        let tails = [low, -high].map(xsf::log_ndtr);
        let log_total = tails[0].max(tails[1]) + (-(tails[0] - tails[1]).abs()).exp().ln_1p();
        let log_tails = tails.map(|tail| tail - log_total);
        Law { low, high, log_tails, log_total }.mirrored(1f64.copysign(theta))
    }
}

impl Law {
    /// With `sign` = -1, the law of minus the deviate.
    pub fn mirrored(self, sign: f64) -> Self {
        let [below, above] = self.log_tails;
        if sign > 0.0 {
            return self;
        }
        Self { low: -self.high, high: -self.low, log_tails: [above, below], ..self }
    }

    pub fn below(&self, z: f64) -> f64 {
        let log_share = |z: f64| xsf::log_ndtr(z) - self.log_total;
        if z <= self.low {
            return log_share(z).exp();
        }
        // What lies between `high` and z, as a difference of the smaller tails.
        let (larger, smaller) = if z <= self.high {
            (f64::NEG_INFINITY, 0.0)
        } else if self.high > -z {
            (self.log_tails[1], log_share(-z))
        } else {
            (log_share(z), log_share(self.high))
        };
        let between =
            if larger > smaller { larger.exp() * -(smaller - larger).exp_m1() } else { 0.0 };
        self.log_tails[0].exp() + between
    }

    pub fn above(&self, z: f64) -> f64 {
        self.mirrored(-1.0).below(-z)
    }
}
