//! Looks at normal estimates. The search runs over minus the deviate, in which U is linear.

use super::{Monitor, Plan, Plans, Size, critical, damping};
use crate::columns::Summary;
use crate::normal::placed::{Pivot, Placed};
use crate::normal::rows::{Rows, ratio};
use crate::normal::search::{self, Data};
use crate::normal::single::boundary::offset;
use crate::normal::single::problem::Problem;
use crate::normal::single::region::Region;
use crate::numeric::student::{LARGEST_T, t_from_z, z_from_t};

/// The unit of the search, which finds a deviate to about 1e-12.
const UNIT: f64 = 1.0 / 1024.0;

/// A knot stands this share beyond the flat prior's end, so that a bound on the p-value decides the
/// panel past it despite rounding.
const BEYOND_BOUND: f64 = 1e-3;

/// Rows that are each one look.
pub struct Looks<'a> {
    pub rows: Rows<'a>,
    pub plans: &'a Plans<'a>,
}

impl Looks<'_> {
    pub fn summary(&self, i: usize, level: f64) -> Option<Summary> {
        self.region(i, level).map(Region::summary)
    }

    pub fn pieces(&self, i: usize, level: f64) -> Vec<(f64, f64)> {
        self.region(i, level).map_or_else(Vec::new, |region| region.pieces().collect())
    }

    pub fn p_value(&self, i: usize, null: f64) -> Option<f64> {
        let root = self.root(i).filter(|_| !null.is_nan())?;
        if damping(root) == 0.0 {
            return Some(1.0);
        }
        let (estimate, se) = (self.rows.estimate.at(i), self.rows.se.at(i));
        let z = z_from_t(ratio(estimate, null, se), self.rows.df.at(i));
        let z = if null.is_infinite() { -null } else { z };
        Some(self.monitor(self.rows.placed(i), root).p_value(Pivot { theta: null, z, se }))
    }

    /// sqrt(t), unless the row is missing. Data that have not varied yet, and so have a standard
    /// error of 0, say as little as none.
    fn root(&self, i: usize) -> Option<f64> {
        let se = self.rows.se.at(i);
        Some(match self.plans.at(i).filter(|_| !self.rows.is_missing(i))?.size {
            _ if se == 0.0 || se.is_infinite() => 0.0,
            Size::Se(planned) => planned / se,
            Size::Relative(root) => root,
        })
    }

    fn monitor<'b>(&'b self, prior: Placed<'b>, root: f64) -> Monitor<'b> {
        let plan = Plan { size: Size::Relative(root), spending: &self.plans.spending };
        Monitor::new(prior, plan, f64::INFINITY)
    }

    fn region(&self, i: usize, level: f64) -> Option<Region> {
        let root = self.root(i)?;
        if damping(root) == 0.0 {
            let estimate = self.rows.estimate.at(i);
            return Some(Region::whole(estimate, f64::NEG_INFINITY, f64::INFINITY));
        }
        self.rows.region(i, |Problem { scale, df, .. }, y| {
            let prior = Placed { location: 0.0, scale, ..self.rows.placed(i) };
            look_region(&self.monitor(prior, root), root, y, df, 1.0 - level)
        })
    }
}

/// The region of an estimate `y` with a standard error of 1, as offsets from it.
fn look_region(monitor: &Monitor, root: f64, y: f64, df: f64, alpha: f64) -> Region {
    let reach = |share: f64| critical(alpha, share.ln()) / damping(root);
    if monitor.prior.is_classical() {
        let half = offset(t_from_z(-reach(0.5), df));
        return Region::whole(0.0, -half, half);
    }
    let limit = (df * 2.0 * (LARGEST_T / df.sqrt().min(1.0)).ln()).sqrt().min(LARGEST_T);
    // Every null within `inner` is accepted, and none beyond `outer`. Between them the guard
    // decides nothing, and its kinks could hide a piece from the scan.
    let least = monitor.prior.least;
    let [inner, outer] = [1.0 - least, least].map(|share| reach(share).min(limit));
    let unguarded = Monitor { prior: Placed { least: 0.0, ..monitor.prior }, ..*monitor };

    // A deviate is nearer 0 than its t.
    let knot = |theta: f64| ((theta - y).abs() > inner).then(|| z_from_t(theta - y, df));
    let look = Look { y, df, limit, location: knot(0.0) };
    let humps = monitor.clear_of_humps(root).map(|at| if at == 0.0 { None } else { knot(at) });
    let side = |sign: f64| {
        let even = sign * (1.0 + BEYOND_BOUND) * reach(0.5);
        let between = [Some(even), look.location].into_iter().chain(humps).flatten();
        let mut knots = Vec::with_capacity(6);
        knots.extend([sign * inner, sign * outer]);
        knots.extend(between.filter(|x| inner < sign * x && sign * x < outer));
        knots.sort_unstable_by(f64::total_cmp);
        search::accepted(&look, &unguarded, &knots, UNIT, alpha)
    };
    let mut found = side(-1.0);
    for piece in [(-inner, inner)].into_iter().chain(side(1.0).0) {
        found.add(piece, 0.0);
    }
    let mut pieces = found.0;
    let place = |x: f64| offset(-look.step(x));
    pieces.iter_mut().for_each(|ends| *ends = (place(ends.0), place(ends.1)));
    Region::from_pieces(0.0, &pieces)
}

struct Look {
    y: f64,
    df: f64,
    /// Every `x` from here on is that of a t that stands for infinity.
    limit: f64,
    /// The `x` of the prior's location, where the p-value may jump.
    location: Option<f64>,
}

impl Look {
    /// theta - y
    #[inline]
    fn step(&self, x: f64) -> f64 {
        if Some(x) == self.location {
            -self.y
        } else if x.abs() < self.limit {
            t_from_z(x, self.df)
        } else {
            LARGEST_T.copysign(x)
        }
    }
}

impl Data for Look {
    #[inline]
    fn pivot(&self, x: f64) -> Pivot {
        Pivot { theta: self.y + self.step(x), z: -x, se: 1.0 }
    }
}
