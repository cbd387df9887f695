use super::*;
use crate::count::tests::{brute_force, check};
use crate::count::{Family, Guard, pieces};
use crate::learn::counts::{Observation, Ratio};
use crate::numeric::random::Random;
use crate::prior::beta_prime::Horseshoe;
use crate::prior::elementary::Gaussian;
use crate::prior::laplace::Laplace;
use crate::prior::mixture::{Component, Mixture};
use crate::prior::student::StudentT;
use crate::prior::{Prior, Term};
use xsf::gammaln;

fn log_choose(n: f64, k: f64) -> f64 {
    gammaln(n + 1.0) - gammaln(k + 1.0) - gammaln(n - k + 1.0)
}

fn log_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = logs.clone().fold(f64::MIN, f64::max);
    top + logs.map(|log| (log - top).exp()).sum::<f64>().ln()
}

fn log_masses(log_h: &[f64], eta: f64) -> Vec<f64> {
    let terms = log_h.iter().zip(0..).map(|(log_h, k)| log_h + eta * f64::from(k));
    let total = log_sum(terms.clone());
    terms.map(|term| term - total).collect()
}

/// The log marginal of each outcome, by the trapezoid rule in the log of the distance.
fn log_marginals(log_h: &[f64], terms: &[Term]) -> Vec<f64> {
    const STEP: f64 = 0.02;
    let mut nodes = vec![];
    for term in terms {
        if term.scale == 0.0 {
            nodes.push((term.weight.ln(), log_masses(log_h, term.centre)));
            continue;
        }
        for s in (-1800..1800).map(|i| STEP * f64::from(i)) {
            let weight = (term.weight * STEP).ln() + term.density.log_density(s);
            let distance = (term.scale * s.exp()).min(100.0);
            let sides = [-distance, distance].map(|step| log_masses(log_h, term.centre + step));
            nodes.extend(sides.map(|masses| (weight, masses)));
        }
    }
    (0..log_h.len()).map(|k| log_sum(nodes.iter().map(|node| node.0 + node.1[k]))).collect()
}

fn gallery() -> Vec<Box<dyn Prior>> {
    let component = |(weight, mean, sd)| Component { weight, mean, sd };
    let humps = [(0.5, 0.0, 0.0), (0.3, -2.0, 0.3), (0.2, 1.0, 2.0)].map(component);
    vec![
        Box::new(Gaussian),
        Box::new(Laplace),
        Box::new(Horseshoe),
        Box::new(StudentT::new(1.0)),
        Box::new(StudentT::new(6.0)),
        Box::new(Mixture::new(humps.to_vec())),
    ]
}

/// Checks the flat prior and one other against the definition, and returns their gaps.
fn check_law<L: Conditional>(law: impl Fn() -> L, log_h: &[f64], random: &mut Random) -> usize {
    let (priors, level) = (gallery(), random.pick(&[0.55, 0.9, 0.95, 0.999]));
    let terms = priors[random.pick(&[0, 1, 2, 3, 4, 5])].terms().unwrap();
    let (location, scale) = (random.normal(), random.log_uniform(0.05, 3.0));
    let placed: Vec<_> = terms.iter().map(|term| term.placed(location, scale)).collect();
    let assisted = Comparison::new(law(), &terms, Placement { location, scale, data_units: true });
    let cases = [
        (Comparison::flat(law()), vec![0.0; log_h.len()]),
        (assisted, log_marginals(log_h, &placed)),
    ];
    let gaps = cases.iter().map(|(family, marginals)| {
        check(family, level, |ratio| {
            let masses = log_masses(log_h, ratio.ln());
            let (marginal, null) = (|k| marginals[k as usize], |k| masses[k as usize]);
            brute_force(family.observed(), family.top(), marginal, null)
        })
    });
    gaps.sum()
}

#[test]
fn odds_ratios_match_the_definition() {
    let (mut random, mut gaps) = (Random(21), 0);
    for _ in 0..120 {
        let [n1, n2] = [0; 2].map(|_| random.log_uniform(1.0, 90.0).round());
        let [x1, x2] = [n1, n2].map(|n| random.uniform(-0.5, n + 0.5).round().abs());
        let outcomes = ((x1 + x2 - n2).max(0.0) as u32..=n1.min(x1 + x2) as u32).map(f64::from);
        let log_h: Vec<_> =
            outcomes.map(|k| log_choose(n1, k) + log_choose(n2, x1 + x2 - k)).collect();
        if log_h.len() > 1 {
            gaps += check_law(|| Odds::new([x1, n1], [x2, n2]), &log_h, &mut random);
        }
    }
    assert!(gaps > 0);
}

#[test]
fn rate_ratios_match_the_definition() {
    let mut random = Random(22);
    for _ in 0..50 {
        let total = random.log_uniform(1.0, 60.0).round();
        let x1 = random.uniform(-0.5, total + 0.5).round().abs();
        let exposure = random.log_uniform(0.1, 10.0);
        let outcomes = (0..=total as u32).map(f64::from);
        let log_h: Vec<_> = outcomes.map(|k| log_choose(total, k) + k * exposure.ln()).collect();
        check_law(|| Rates::new([x1, exposure], [total - x1, 1.0]), &log_h, &mut random);
    }
}

/// The normal marginal is computed in another way for each family.
#[test]
fn the_densities_are_those_of_the_normal_marginals() {
    const STEP: f64 = 0.01;
    for prior in gallery().iter().take(5) {
        let (density, y) = (prior.terms().unwrap()[0].density, 1.7);
        let term = |s: f64| {
            let normal = |z: f64| crate::prior::Marginal::normal(y - z, 1.0).log.exp();
            STEP * density.log_density(s).exp() * (normal(s.exp()) + normal(-s.exp()))
        };
        let marginal: f64 = (-4000..400).map(|i| term(STEP * f64::from(i))).sum();
        assert!((marginal.ln() - prior.marginal(y, 1.0).log).abs() < 1e-11);
    }
}

/// The likelihood is then normal, and the ties of a Gaussian prior have a closed form.
#[test]
fn huge_tables_have_the_ties_of_a_normal_estimate() {
    let law = Odds::new([5.001e8, 1e9], [5e8, 1e9]);
    let (estimate, terms) = (estimate(&law), Gaussian.terms().unwrap());
    let information = law.moments(estimate).1;
    let family =
        Comparison::new(law, &terms, Placement { location: 0.0, scale: 1.0, data_units: false });
    for steps in [-3e4, -1.0, 1.0, 100.0, 5e4] {
        let expected = 0.5 * (estimate + 0.5 * steps / information);
        assert!((family.tie(steps) - expected).abs() < 3e-10, "{steps}");
    }
}

/// Swapping the groups inverts the region, however extreme the table or the prior.
#[test]
fn extreme_comparisons_are_mirror_images() {
    fn mirrored<L: Conditional>(groups: [[f64; 2]; 2], terms: &[Term], placement: Placement) {
        let ends = |first: usize, location: f64| {
            let law = L::new(groups[first], groups[1 - first]);
            let family = Comparison::new(law, terms, Placement { location, ..placement });
            let pieces = pieces(&family, Guard(0.0), 0.95);
            [pieces[0].0.ln(), pieces[pieces.len() - 1].1.ln()]
        };
        let (one, other) = (ends(0, placement.location), ends(1, -placement.location));
        for (end, image) in [(one[0], -other[1]), (one[1], -other[0])] {
            let context = (groups, placement.location, placement.scale, one, other);
            assert!(end == image || (end - image).abs() < 1e-7, "{context:?}");
        }
    }
    let (mut random, priors) = (Random(23), gallery());
    for _ in 0..150 {
        let groups = [0; 2].map(|_| {
            let n = random.log_uniform(1.0, 1e6).round();
            [(n * random.unit().powi(random.pick(&[1, 10]))).round(), n]
        });
        let terms = priors[random.pick(&[0, 1, 2, 3, 4])].terms().unwrap();
        let location = random.pick(&[0.0, 1.0, 100.0]) * random.normal();
        let scale = random.pick(&[0.0, 1e-30, 1e-4, 1.0, 1.0, 1e3, 1e200]);
        let placement = Placement { location, scale, data_units: random.unit() < 0.5 };
        mirrored::<Odds>(groups, &terms, placement);
        mirrored::<Rates>(groups, &terms, placement);
    }
}

/// Laplace's method and the learner's likelihood are both close to the real thing.
#[test]
fn the_learner_has_the_marginal_of_a_table_and_its_own_derivatives() {
    const STEP: f64 = 1e-5;
    let mut random = Random(24);
    for _ in 0..40 {
        let [n1, n2] = [0; 2].map(|_| random.log_uniform(5.0, 60.0).round());
        let (x1, x2) = ((n1 * random.unit().powi(2)).floor(), (n2 * random.unit()).ceil());
        let law = Odds::new([x1, n1], [x2, n2]);
        let (row, shape) = (Ratio::new(&law), random.log_uniform(0.5, 20.0));
        let eta = law.centre() + 0.5 * random.normal();
        let at = |d: f64, e: f64| row.fitted(eta + d, shape * e.exp()).0;
        let slope = |d, e| (at(d, e) - at(-d, -e)) / (2.0 * STEP);
        let [by_eta, by_shape] = row.fitted(eta, shape).1;
        assert!((by_eta - slope(STEP, 0.0)).abs() + (by_shape - slope(0.0, STEP)).abs() < 1e-7);

        let exact = |eta: f64| {
            let normal = (-60..=60).map(|i| 0.1 * f64::from(i));
            log_sum(normal.map(|z| law.log_likelihood(eta + z / shape.sqrt()) - 0.5 * z * z))
        };
        let error = at(0.5, 0.0) - at(0.0, 0.0) - (exact(eta + 0.5) - exact(eta));
        assert!(error.abs() < 0.05, "{x1} {n1} {x2} {n2} {error}");
    }
}

/// Their totals take strides, and their tails add up every term.
#[test]
fn the_tails_of_wide_tables_add_up_to_one() {
    for first in [[9e4, 5e5], [3e6, 1e7], [2e5, 1e9]] {
        let law = Odds::new(first, [4e5, 9e5]);
        let (x, eta) = (law.observed(), estimate(&law));
        let [low, high] = [x - 5.0, x + 5.0].map(|k| law.at_most(k, eta));
        let mass = |d: i32| {
            let other = Odds::new([first[0] + f64::from(d), first[1]], [4e5 - f64::from(d), 9e5]);
            other.log_likelihood(eta).exp()
        };
        assert!((high - low - (-4..=5).map(mass).sum::<f64>()).abs() < 1e-11, "{first:?}");
    }
}
