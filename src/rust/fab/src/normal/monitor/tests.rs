use super::*;
use crate::normal::many::TABLE_FROM;
use crate::normal::rows::Rows;
use crate::numeric::random::Random;
use crate::prior::elementary::Flat;
use crate::prior::mixture::Mixture;
use crate::prior::tests::gallery;
use crate::prior::{Prior, Remembered};

/// One look, with a standard error of 1 and a prior at 0.
#[derive(Clone, Copy, Debug)]
struct Case {
    /// The estimate, df, scale, guard and planned standard error.
    numbers: [f64; 5],
    data_units: bool,
    level: f64,
}

impl Case {
    fn any(random: &mut Random) -> Self {
        let (scale, df) = (random.log_uniform(0.05, 20.0), random.log_uniform(2.0, 200.0));
        let numbers = [
            random.pick(&[-1.0, 1.0]) * random.log_uniform(0.3, 100.0),
            random.pick(&[f64::INFINITY, df]),
            random.pick(&[1.0, scale]),
            random.pick(&[0.0, 0.0, 0.0, 0.001, 0.05, 0.3]),
            random.log_uniform(0.05, 5.0),
        ];
        let level = random.pick(&[0.05, 0.5, 0.8, 0.95, 0.95, 0.999]);
        Self { numbers, data_units: random.unit() < 0.4, level }
    }

    fn looks<'a>(&'a self, prior: &'a dyn Prior, plans: &'a Plans) -> Looks<'a> {
        let [estimate, df, scale, least] = [0, 1, 2, 3].map(|k| Column(&self.numbers[k..=k]));
        let (se, location, data_units) = (Column(&[1.0]), Column(&[0.0]), self.data_units);
        let rows = Rows {
            len: 1,
            prior,
            estimate,
            se,
            df,
            location,
            scale,
            data_units,
            moderated: false,
            least,
            cutoff: None,
        };
        Looks { rows, plans }
    }
}

/// Runs `check` on random looks under each prior. The spending is that of this many `rows`.
/// `FAB_CASES` asks for a longer run.
fn with_cases(cases: usize, rows: usize, mut check: impl FnMut(&str, Case, Looks)) {
    let cases = std::env::var("FAB_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let (mut random, mut priors) = (Random(11), gallery());
    priors.extend([("flat", Box::new(Flat) as _), ("point", Box::new(Mixture::atom()) as _)]);
    for (name, prior) in priors {
        Remembered::with(&*prior, usize::MAX, |prior| {
            let cases: Vec<Case> = (0..cases).map(|_| Case::any(&mut random)).collect();
            let (planned_se, fraction) = (Column(&[]), Column(&[f64::NAN]));
            let mut plans = Plans { planned_se, fraction, spending: Spending::new(rows) };
            for case in &cases {
                plans.planned_se = Column(&case.numbers[4..]);
                check(name, *case, case.looks(prior, &plans));
            }
        });
    }
}

#[test]
fn a_region_is_where_the_p_value_exceeds_alpha() {
    let mut with_gaps = 0;
    with_cases(60, 1, |name, case, looks| {
        let (pieces, [y, .., planned]) = (looks.pieces(0, case.level), case.numbers);
        with_gaps += usize::from(pieces.len() > 1);
        let hair = |x: f64| 1e-8 + 1e-9 * (x - y).abs();
        let ends = pieces.iter().flat_map(|&(from, to)| [from, to]);
        let beside = ends.flat_map(|end| [end - hair(end), end + hair(end)]);
        let spread = (-300..=300).map(|i| (0.025 * f64::from(i) + 0.001).sinh());
        let between = (0..=300).map(|i| y * (f64::from(i) + 0.1) / 290.0);
        let nulls = spread.flat_map(|x| [y + x, planned * x]).chain(beside).chain(between);
        for null in nulls.filter(|null| null.abs() < 1e12) {
            let excess = looks.p_value(0, null).unwrap() / (1.0 - case.level) - 1.0;
            let inside = pieces.iter().any(|&(from, to)| from <= null && null <= to);
            let agrees = inside == (excess > 0.0) || excess.abs() < 1e-10;
            assert!(agrees, "{name} {case:?} {pieces:?} at {null}: {excess}");
        }
    });
    assert!(with_gaps > 10, "only {with_gaps} cases had gaps");
}

#[test]
fn a_remembered_spending_is_the_direct_one() {
    with_cases(8, TABLE_FROM, |name, case, looks| {
        let direct = Plans { spending: Spending::new(1), ..*looks.plans };
        let direct = Looks { plans: &direct, ..looks };
        for null in [-2.3, -0.4, 0.0, 1.1, 9.0].map(|x| x * case.numbers[4]) {
            let [a, b] = [&looks, &direct].map(|looks| looks.p_value(0, null).unwrap());
            assert!((a - b).abs() <= 1e-9 * b, "{name} {case:?} at {null}: {a} {b}");
        }
    });
}
