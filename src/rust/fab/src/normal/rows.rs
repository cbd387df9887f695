//! Rows in the data's own units: their standardisation, their limits, and one answer for each.

use super::placed::Placed;
use super::single::acceptance::acceptance;
use super::single::level::Level;
use super::single::problem::Problem;
use super::single::pvalue::p_value;
use super::single::region::Region;
use super::single::selection::Selection;
use super::single::solve::solve;
use crate::columns::{Column, Summary};
use crate::numeric::student::{t_from_z, z_from_t};
use crate::prior::elementary::Gaussian;
use crate::prior::{Marginal, Prior};

/// An estimate further than this many se from the location is solved as if it were this far.
/// By then each offset has either settled, below `SETTLED`, or is proportional to the distance.
pub(super) const FURTHEST: f64 = 1e100;
const SETTLED: f64 = 1e60;

/// Why the rows were reported: their classical p-value for `reference` is below that of this t
/// statistic, and their estimate is more than `size` from it.
#[derive(Clone, Copy)]
pub struct Cutoff<'a> {
    pub statistic: f64,
    pub df: f64,
    pub reference: Column<'a>,
    pub size: f64,
    /// For hybrid regions, the share of all rows that were chosen.
    pub hybrid: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub len: usize,
    pub prior: &'a dyn Prior,
    /// The estimate; or, for acceptance intervals and expected widths, the parameter.
    pub estimate: Column<'a>,
    pub se: Column<'a>,
    pub df: Column<'a>,
    pub location: Column<'a>,
    pub scale: Column<'a>,
    pub data_units: bool,
    pub moderated: bool,
    /// The guard: the least share of the error that a tail may spend.
    pub least: Column<'a>,
    pub cutoff: Option<Cutoff<'a>>,
}

impl<'a> Rows<'a> {
    /// The acceptance intervals that the first row can choose from. The solver guards them anew
    /// for any row that differs.
    pub fn level(&self, level: f64) -> Level {
        Level::new(level, self.least.at(0))
    }

    /// Whether a row has no answer.
    pub(super) fn is_missing(&self, i: usize) -> bool {
        let inputs = [self.se, self.df, self.location, self.scale];
        !self.estimate.at(i).is_finite() || inputs.iter().any(|column| column.at(i).is_nan())
    }

    /// Whether all rows reduce to the same standardised problem.
    pub(super) fn are_alike(&self) -> bool {
        let same_se = || self.se.is_constant() && self.se.at(0).is_normal();
        // A size is in the data's units, and a hybrid's cut has kinks that a table could miss.
        let is_plain = |Cutoff { reference, size, hybrid, .. }: Cutoff| {
            let centred = || (0..self.len).all(|i| self.location.at(i) == reference.at(i));
            size == 0.0 && hybrid.is_none() && centred()
        };
        self.df.is_constant()
            && self.scale.is_constant()
            && self.least.is_constant()
            && (!self.data_units || same_se())
            && self.cutoff.is_none_or(is_plain)
    }

    pub(super) fn placed(&self, i: usize) -> Placed<'a> {
        Placed {
            prior: self.prior,
            location: self.location.at(i),
            scale: self.scale.at(i),
            data_units: self.data_units,
            least: self.least.at(i),
        }
    }

    pub(super) fn problem(&self, i: usize, se: f64) -> Problem<'a> {
        let problem =
            Problem { df: self.df.at(i), moderated: self.moderated, ..self.placed(i).problem(se) };
        let selection = self.cutoff.map(|cutoff| self.selection(i, cutoff, problem.rescales()));
        Problem { selection, ..problem }
    }

    fn selection(&self, i: usize, rule: Cutoff, rescales: bool) -> Selection {
        let Cutoff { statistic, df, reference, size, hybrid } = rule;
        let own_df = self.df.at(i);
        let cutoff =
            if own_df == df { statistic } else { t_from_z(z_from_t(statistic, df), own_df) };
        // An estimate that is solved as if it were nearer takes its cutoff along.
        let (estimate, se, reference) = (self.estimate.at(i), self.se.at(i), reference.at(i));
        let unit = se.max(ratio(estimate, reference, FURTHEST).abs());
        let cutoff = if unit > se { cutoff * (se / unit) } else { cutoff };
        let size = if size > 0.0 { size / unit } else { 0.0 };
        let (cutoff, size) = if rescales { (cutoff, size) } else { (cutoff.max(size), 0.0) };
        let is_needed = self.location.at(i) != reference || size > 0.0;
        let statistic = is_needed.then(|| ratio(estimate, reference, unit));
        Selection { hybrid, ..Selection::new(cutoff.min(FURTHEST), size, own_df, statistic) }
    }

    /// The se that row `i` is solved at, which keeps it and `other` within [`FURTHEST`].
    fn working_se(&self, i: usize, other: f64) -> f64 {
        let distance = |x: f64| (x / FURTHEST - self.location.at(i) / FURTHEST).abs();
        self.se.at(i).max(distance(self.estimate.at(i))).max(distance(other))
    }

    /// The standardised problem and estimate of row `i`, and the se that they are measured in.
    pub(super) fn standardised(&self, i: usize) -> (Problem<'a>, f64, f64) {
        let se = self.working_se(i, self.location.at(i));
        (self.problem(i, se), ratio(self.estimate.at(i), self.location.at(i), se), se)
    }

    /// The region of row `i`, in the data's units. `find` gets the standardised row.
    pub(super) fn region(
        &self,
        i: usize,
        find: impl FnOnce(Problem, f64) -> Region,
    ) -> Option<Region> {
        let (estimate, se) = (self.estimate.at(i), self.se.at(i));
        if self.is_missing(i) {
            return None;
        } else if se == 0.0 {
            return Some(Region::whole(estimate, estimate, estimate));
        } else if se.is_infinite() {
            return Some(Region::whole(estimate, -se, se));
        }
        let (problem, y, working_se) = self.standardised(i);
        let place = |offset: f64| {
            if offset == -y && y != 0.0 {
                // A point prior's end is the location itself, not a rounded copy.
                self.location.at(i)
            } else {
                estimate + offset * if offset.abs() < SETTLED { se } else { working_se }
            }
        };
        let Region { focal, lower, upper, mut gaps } = find(problem, y);
        gaps.iter_mut().for_each(|gap| *gap = (place(gap.0), place(gap.1)));
        Some(Region { gaps, ..Region::whole(place(focal), place(lower), place(upper)) })
    }

    /// The focal point, the ends and the number of pieces of row `i`, solved directly.
    pub fn summary(&self, i: usize, level: &Level) -> Option<Summary> {
        self.region(i, |problem, y| solve(problem, level, y)).map(Region::summary)
    }

    /// The disjoint intervals of row `i`.
    pub fn pieces(&self, i: usize, level: &Level) -> Vec<(f64, f64)> {
        let region = self.region(i, |problem, y| solve(problem, level, y));
        region.map_or_else(Vec::new, |region| region.pieces().collect())
    }

    pub fn p_value(&self, i: usize, null: f64) -> Option<f64> {
        let (estimate, se) = (self.estimate.at(i), self.se.at(i));
        if self.is_missing(i) || null.is_nan() {
            return None;
        } else if se == 0.0 || se.is_infinite() || null.is_infinite() {
            return Some(f64::from(se.is_infinite() || null == estimate));
        }
        let working_se = self.working_se(i, null);
        let theta = ratio(null, self.location.at(i), working_se);
        let pivot = Some(ratio(estimate, null, se)).filter(|pivot| pivot.abs() < SETTLED);
        let pivot = pivot.unwrap_or_else(|| ratio(estimate, null, working_se));
        Some(p_value(self.problem(i, working_se), theta, pivot))
    }

    /// The acceptance interval of row `i`'s parameter, and the share of the error below it.
    /// The se must be positive and finite.
    pub fn acceptance(&self, i: usize, level: &Level) -> Option<[f64; 3]> {
        (!self.is_missing(i)).then(|| {
            let (problem, theta, _) = self.standardised(i);
            let (a, b) = acceptance(problem, level, theta);
            let [lower, upper] = [a, b].map(|end| self.estimate.at(i) + end * self.se.at(i));
            let spending = if a + b > 0.0 { 1.0 - level.spending(-b) } else { level.spending(a) };
            [lower, upper, spending]
        })
    }

    /// The log marginal density of row `i`'s estimate. The se must be positive and finite.
    pub fn log_marginal(&self, i: usize) -> Option<f64> {
        (!self.is_missing(i)).then(|| {
            let se = self.se.at(i);
            let (problem, y) =
                (self.problem(i, se), ratio(self.estimate.at(i), self.location.at(i), se));
            let Marginal { log, .. } = if problem.is_point() {
                Gaussian.marginal(y, 0.0)
            } else {
                problem.marginal(y, problem.null(y, 0.0).scale)
            };
            log - se.ln()
        })
    }
}

/// (a - b) / unit, also where a - b overflows.
pub(super) fn ratio(a: f64, b: f64, unit: f64) -> f64 {
    if (a - b).is_finite() { (a - b) / unit } else { a / unit - b / unit }
}
