use super::score::{Measure, STEADY_FROM, Table};
use super::*;
use crate::Column;
use crate::normal::monitor::{Plans, Spending};
use crate::normal::placed::Placed;
use crate::numeric::random::Random;
use crate::prior::Prior;
use crate::prior::beta_prime::Horseshoe;
use crate::prior::elementary::{Flat, FlatSpike, Gaussian, Tilt};
use crate::prior::laplace::Laplace;
use crate::prior::mixture::{Component, Mixture};

const MEASURES: [Measure; 2] = [Measure::Difference, Measure::Ratio];

/// `FAB_CASES` makes the random tests longer.
fn cases(usual: usize) -> usize {
    std::env::var("FAB_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(1).max(usual)
}

fn priors() -> Vec<Box<dyn Prior>> {
    let hump = |weight, mean, sd| Component { weight, mean, sd };
    vec![
        Box::new(Horseshoe),
        Box::new(Horseshoe),
        Box::new(Flat),
        Box::new(Gaussian),
        Box::new(Laplace),
        Box::new(Tilt { xi: -0.7 }),
        Box::new(FlatSpike { gamma: 0.001 }),
        Box::new(Mixture::new(vec![hump(0.7, -1.0, 0.0), hump(0.3, 3.0, 0.5)])),
    ]
}

/// Empty and full cells are as likely as the rest.
fn any_table(random: &mut Random, largest: f64) -> Table {
    let n = [(); 2].map(|()| random.log_uniform(1.0, largest).round());
    let x = n.map(|n| {
        let rare = (random.log_uniform(0.5, n + 1.0).floor()).min(n);
        let any = (random.unit() * (n + 1.0)).floor();
        random.pick(&[0.0, n, rare, n - rare, any, any])
    });
    Table { x, n }
}

fn any_row<'a>(random: &mut Random, priors: &'a [Box<dyn Prior>], largest: f64) -> Comparison<'a> {
    let (measure, table) = (random.pick(&MEASURES), any_table(random, largest));
    let prior = &*priors[(random.unit() * priors.len() as f64) as usize];
    let data_units = random.unit() < 0.5;
    let scale = random.log_uniform(0.02, 2.0) * if data_units { 0.3 } else { 1.0 };
    let location = random.pick(&[0.0, 0.3, -0.1]);
    let least = random.pick(&[0.0, 0.0, 0.05]);
    let prior = Placed { prior, location, scale, data_units, least };
    let row = Comparison { measure, table, prior, plan: None };
    if measure.is_blank(table) { any_row(random, priors, largest) } else { row }
}

fn any_theta(random: &mut Random, measure: Measure) -> f64 {
    let most = if measure == Measure::Ratio { 12.0 } else { 1.0 };
    let (near, any) = (random.log_uniform(1e-4, most), random.uniform(0.0, most));
    random.pick(&[near, any]) * random.pick(&[-1.0, 1.0])
}

fn describe(row: &Comparison) -> String {
    let Placed { location, scale, data_units, least, prior } = row.prior;
    let mark = prior.marginal(1.0, 1.0).log;
    format!("{:?} {:?} {location} {scale} {data_units} {least} {mark}", row.measure, row.table)
}

/// The first risk of a null, from the second.
fn first_risk(measure: Measure, theta: f64, q2: f64) -> f64 {
    (if measure == Measure::Ratio { q2 * theta.exp() } else { q2 + theta }).clamp(0.0, 1.0)
}

/// The second risks that a null allows.
fn second_risks(measure: Measure, theta: f64) -> (f64, f64) {
    match measure {
        Measure::Difference => ((-theta).max(0.0), (1.0 - theta).min(1.0)),
        Measure::Ratio => (0.0, (-theta).exp().min(1.0)),
    }
}

#[test]
fn the_standard_error_is_that_of_the_likeliest_risks() {
    let mut random = Random(1);
    for _ in 0..cases(20_000) {
        let (measure, table @ Table { x, n }) =
            (random.pick(&MEASURES), any_table(&mut random, 1e5));
        let theta = any_theta(&mut random, measure);
        let rho = if measure == Measure::Ratio { theta.exp() } else { 1.0 };
        let slope = |arm: usize, q: f64| {
            let part = |count: f64, risk: f64| if count > 0.0 { count / risk } else { 0.0 };
            part(x[arm], q) - part(n[arm] - x[arm], 1.0 - q)
        };
        let (mut low, mut high) = second_risks(measure, theta);
        for _ in 0..100 {
            let q2 = 0.5 * (low + high);
            let rises = rho * slope(0, first_risk(measure, theta, q2)) + slope(1, q2) > 0.0;
            *(if rises { &mut low } else { &mut high }) = q2;
        }
        let (q1, q2, total) = (first_risk(measure, theta, low), low, n[0] + n[1]);
        let variance = q1 * (1.0 - q1) / n[0] + rho * rho * q2 * (1.0 - q2) / n[1];
        let sd = (variance * total / (total - 1.0)).sqrt();
        let expected = if measure == Measure::Ratio { sd / q1 } else { sd };
        let se = measure.pivot(table, theta).se;
        let agrees = (se / expected - 1.0).abs() < 1e-6 || measure.is_blank(table);
        assert!(agrees, "{measure:?} {table:?} {theta}: {se} {expected}");
    }
}

/// Both searches rest on this.
#[test]
fn a_large_pivot_falls_with_the_null() {
    let mut random = Random(2);
    for _ in 0..cases(3000) {
        let largest = random.pick(&[30.0, 1e3, 1e9]);
        let (measure, table) = (random.pick(&MEASURES), any_table(&mut random, largest));
        let (centre, se) = measure.centre(table);
        let near = (-200..=200).map(|i| centre + se * (f64::from(i) / 25.0).sinh() / 4.0);
        let nulls = near.map(|theta| theta.clamp(-measure.limit(), measure.limit()));
        let both = |theta| (measure.plain_pivot(table, theta), measure.pivot(table, theta).z);
        for pair in nulls.map(both).collect::<Vec<_>>().windows(2) {
            let [(plain_from, from), (plain_to, to)] = [pair[0], pair[1]];
            let is_small = from.abs().max(to.abs()) < STEADY_FROM;
            let falls = plain_to <= plain_from && (to <= from || is_small);
            assert!(falls || measure.is_blank(table), "{measure:?} {table:?}: {pair:?}");
        }
    }
}

/// The candidates for extreme tables rest on this.
#[test]
fn a_plain_pivot_follows_the_counts_and_bounds_the_corrected_one() {
    let mut random = Random(3);
    for _ in 0..cases(200_000) {
        let (measure, table) = (random.pick(&MEASURES), any_table(&mut random, 2000.0));
        let (centre, se) = measure.centre(table);
        let near = (centre + 3.0 * se * random.normal()).clamp(-measure.limit(), measure.limit());
        let theta = if random.unit() < 0.5 { near } else { any_theta(&mut random, measure) };
        let (arm, sign) = random.pick(&[(0, 1.0), (1, -1.0)]);
        let mut more = table;
        more.x[arm] = (more.x[arm] + 1.0).min(more.n[arm]);
        let [from, to] = [table, more].map(|table| sign * measure.plain_pivot(table, theta));
        assert!(to >= from, "{measure:?} {table:?} {theta} {arm}: {from} {to}");
        let z = measure.pivot(table, theta).z;
        let least = measure.least_plain(z.abs()) * (1.0 - 1e-12);
        assert!(from.abs() >= least, "{measure:?} {table:?} {theta}: {from} {z}");
    }
}

/// Nulls across the whole range, and closely around each end of a piece.
fn probes(row: &Comparison, pieces: &[(f64, f64)], count: i32, random: &mut Random) -> Vec<f64> {
    let (centre, se) = row.measure.centre(row.table);
    let mut nulls = vec![0.0, row.prior.location];
    for i in -count..=count {
        let step = (f64::from(i) + random.unit()) / f64::from(count);
        nulls.extend([centre + 5.0 * se * step, centre + se * (12.0 * step).sinh()]);
        for &(from, to) in pieces {
            let offset = se * step.signum() * 10f64.powf(-6.0 * step.abs());
            nulls.extend(
                [from, to].map(|end| row.measure.theta(end) + offset).iter().filter(|_| i % 8 == 0),
            );
        }
    }
    nulls.retain(|theta| theta.abs() < row.measure.limit());
    nulls
}

/// Fails if a null is in the region and rejected by `p_value`, or the other way round.
fn check_region(
    row: &Comparison,
    method: Method,
    count: i32,
    random: &mut Random,
    p_value: impl Fn(f64) -> f64,
) {
    let level = random.pick(&[0.3, 0.8, 0.95, 0.95, 0.999]);
    let Region { pieces, .. } = region(row, method, level, &Job::default()).unwrap();
    // However short a piece is, something in it is accepted.
    for &(from, to) in pieces.iter().filter(|(from, to)| from < to) {
        let [from, to] = [from, to].map(|end| row.measure.theta(end));
        let mut within = (0..=8).map(|i| from + (to - from) * f64::from(i) / 8.0);
        let mut is_accepted = |theta| p_value(theta) > (1.0 - level) * (1.0 - 1e-5);
        assert!(within.any(&mut is_accepted), "{} at {level}: {from} {pieces:?}", describe(row));
    }
    for theta in probes(row, &pieces, count, random) {
        let ends = || pieces.iter().map(|&(from, to)| [from, to].map(|end| row.measure.theta(end)));
        let inside = ends().any(|[from, to]| from <= theta && theta <= to);
        let at_end = ends().flatten().any(|end| (end - theta).abs() < 1e-7 * row.unit() + 1e-15);
        let p = p_value(theta) / (1.0 - level);
        let agrees = inside == (p > 1.0) || (p - 1.0).abs() < 1e-5 || at_end;
        assert!(agrees, "{} at {level}: {theta} has {p}, {pieces:?}", describe(row));
    }
}

#[test]
fn a_score_region_is_where_the_p_value_is_large() {
    let (mut random, priors) = (Random(4), priors());
    for _ in 0..cases(1500) {
        let largest = random.pick(&[30.0, 1e3, 1e9]);
        let row = any_row(&mut random, &priors, largest);
        check_region(&row, Method::Score, 200, &mut random, |theta| row.p_value(theta));
    }
}

#[test]
fn a_monitored_region_is_where_the_p_value_is_large() {
    let (mut random, priors, job) = (Random(9), priors(), Job::default());
    for _ in 0..cases(800) {
        let largest = random.pick(&[30.0, 1e3, 1e9]);
        let row = any_row(&mut random, &priors, largest);
        let fraction = random.log_uniform(1e-3, 30.0);
        let planned_se = row.measure.centre(row.table).1 * fraction.sqrt();
        let (planned_se, fraction) = ([random.pick(&[planned_se, f64::NAN])], [fraction]);
        let (planned_se, fraction) = (Column(&planned_se), Column(&fraction));
        let plans = Plans { planned_se, fraction, spending: Spending::new(1) };
        let row = Comparison { plan: plans.at(0), ..row };
        let reported = |theta: f64| row.measure.reported(theta);
        let p = |theta: f64| p_value(&row, Method::Score, reported(theta), &job).unwrap();
        check_region(&row, Method::Score, 200, &mut random, p);
    }
}

#[test]
fn no_null_has_a_larger_p_value_than_the_focal_point() {
    // Next to the mixture's atom the p-value all but jumps, and rounding decides where it is 1.
    let (mut random, mut priors) = (Random(5), priors());
    priors.pop();
    for _ in 0..cases(1500) {
        let row = any_row(&mut random, &priors, 1e4);
        let best = row.p_value(row.focal());
        for theta in probes(&row, &[], 30, &mut random) {
            assert!(row.p_value(theta) <= best + 1e-6, "{}: {theta} {best}", describe(&row));
        }
    }
}

/// By the definition: every table, and a fine grid of risks.
fn plain_exact_p_value(row: &Comparison, theta: f64) -> f64 {
    const GRID: usize = 1500;
    let [n1, n2] = row.table.n.map(|n| n as usize);
    let most = row.p_value(theta).max(f64::MIN_POSITIVE) * (1.0 + 1e-7);
    let is_extreme = |&(x1, x2): &(usize, usize)| {
        let table = Table { x: [x1 as f64, x2 as f64], ..row.table };
        Comparison { table, ..*row }.p_value(theta) <= most
    };
    let all = (0..=n1).flat_map(|x1| (0..=n2).map(move |x2| (x1, x2)));
    let extreme: Vec<_> = all.filter(is_extreme).collect();
    let masses = |n: usize, q: f64| -> Vec<f64> {
        let mut ways = 1.0;
        let mass = |x: usize| {
            let mass = ways * q.powi(x as i32) * (1.0 - q).powi((n - x) as i32);
            ways *= (n - x) as f64 / (x + 1) as f64;
            mass
        };
        (0..=n).map(mass).collect()
    };
    let (low, high) = second_risks(row.measure, theta);
    let chance = |i: usize| {
        let q2 = low
            + (high - low) * (std::f64::consts::FRAC_PI_2 * i as f64 / GRID as f64).sin().powi(2);
        let (first, second) = (masses(n1, first_risk(row.measure, theta, q2)), masses(n2, q2));
        extreme.iter().map(|&(x1, x2)| first[x1] * second[x2]).sum::<f64>()
    };
    (0..=GRID).map(chance).fold(0.0, f64::max)
}

#[test]
fn an_exact_p_value_is_the_largest_chance_of_an_extreme_table() {
    let (mut random, priors) = (Random(6), priors());
    for _ in 0..cases(400) {
        let row = any_row(&mut random, &priors, 70.0);
        let theta = any_theta(&mut random, row.measure);
        let found = exact::p_value(&row, theta, &Job::default()).unwrap();
        let plain = plain_exact_p_value(&row, theta);
        // The grid can only fall short.
        let agrees = (-2e-7..1e-4).contains(&(found / plain - 1.0)) || found.max(plain) < 1e-250;
        assert!(agrees, "{}: {theta} has {found}, not {plain}", describe(&row));
    }
}

#[test]
fn an_exact_region_is_where_the_p_value_is_large() {
    let (mut random, priors) = (Random(7), priors());
    for _ in 0..cases(25) {
        let row = any_row(&mut random, &priors, 40.0);
        let p_value = |theta| exact::p_value(&row, theta, &Job::default()).unwrap();
        check_region(&row, Method::Exact, 200, &mut random, p_value);
    }
}

/// The pivot of the table that is all events jumps at a ratio of 1, where that table is likely.
#[test]
fn a_jump_in_a_deviate_leaves_no_speck_of_region() {
    let priors = priors();
    let prior = &*priors[priors.len() - 1];
    let prior = Placed { prior, location: -0.1, scale: 0.17, data_units: false, least: 0.0 };
    let table = Table { x: [0.0, 2.0], n: [4.0, 5.0] };
    let row = Comparison { measure: Measure::Ratio, table, prior, plan: None };
    let Region { pieces, .. } = region(&row, Method::Exact, 0.8, &Job::default()).unwrap();
    assert!(plain_exact_p_value(&row, 0.0) < 0.2 && plain_exact_p_value(&row, -1e-9) < 0.2);
    assert!(pieces.iter().all(|piece| piece.1 < 0.99), "{pieces:?}");
}

#[test]
fn an_exact_region_reports_its_work_and_can_be_cancelled() {
    let prior = Placed { prior: &Flat, location: 0.0, scale: 1.0, data_units: false, least: 0.0 };
    let row = Comparison {
        plan: None,
        measure: Measure::Difference,
        table: Table { x: [9.0, 4.0], n: [30.0; 2] },
        prior,
    };
    let job = Job::default();
    job.plan(2 * Method::Exact.work());
    region(&row, Method::Exact, 0.95, &job).unwrap();
    assert_eq!(job.progress(), 0.5);
    job.cancel();
    assert!(matches!(region(&row, Method::Exact, 0.95, &job), Err(crate::Error::Interrupted)));
}
