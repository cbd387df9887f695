use super::*;
use crate::numeric::random::Random;
use xsf::gammaln;

fn outcomes(n: usize, k: usize) -> Vec<Vec<usize>> {
    if k == 1 {
        return vec![vec![n]];
    }
    let extend = |x| outcomes(n - x, k - 1).into_iter().map(move |rest| [rest, vec![x]].concat());
    (0..=n).flat_map(extend).collect()
}

fn brute_force(model: &Multinomial, null: &[f64]) -> f64 {
    let n: usize = model.counts.iter().sum();
    let sum = |x: &[usize], term: &dyn Fn(f64, usize) -> f64| -> f64 {
        x.iter().enumerate().map(|(i, &x)| term(x as f64, i) - x as f64 * null[i].ln()).sum()
    };
    let ratio = |x: &[usize]| sum(x, &|x, i| gammaln(model.alpha[i] + x));
    let probability =
        |x: &[usize]| (gammaln(n as f64 + 1.0) - sum(x, &|x, _| gammaln(x + 1.0))).exp();
    let all = outcomes(n, null.len());
    all.iter().filter(|x| ratio(x) >= ratio(&model.counts) - 1e-10).map(|x| probability(x)).sum()
}

fn random_model(random: &mut Random, k: usize) -> Multinomial {
    let counts = (0..k).map(|_| random.pick(&[0, 1, 2, 4, 7])).collect();
    Multinomial { counts, alpha: (0..k).map(|_| random.pick(&[0.2, 1.0, 1.0, 6.0])).collect() }
}

fn random_null(random: &mut Random, k: usize) -> Vec<f64> {
    let weights: Vec<f64> = (0..k).map(|_| random.unit().ln().powi(2)).collect();
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

#[test]
fn p_values_match_the_sum_over_all_outcomes() {
    let mut random = Random(9);
    for case in 0..120 {
        let k = random.pick(&[2, 3, 4, 5]);
        let model = random_model(&mut random, k);
        // Equal probabilities make exact ties.
        let null =
            if case % 4 == 0 { vec![1.0 / k as f64; k] } else { random_null(&mut random, k) };
        let p = model.p_value(&null, &Job::default()).unwrap();
        assert!((p / brute_force(&model, &null) - 1.0).abs() < 1e-11, "{model:?} {null:?}");
    }
}

#[test]
fn bounds_contain_the_region_and_are_tight() {
    let (mut random, job) = (Random(10), Job::default());
    for k in [2, 3, 3, 3, 4] {
        let model = random_model(&mut random, k);
        let bounds = simultaneous_bounds(&model, 0.9, 1e-3, 0.05, &job).unwrap();
        let slack = if k < 4 { 1e-3 } else { 0.1 };
        assert!(bounds.iter().all(|b| (b.outer - b.inner).abs() <= slack), "{model:?} {bounds:?}");
        for _ in 0..4000 {
            let null = random_null(&mut random, k);
            let within =
                (0..k).all(|i| bounds[i].outer <= null[i] && null[i] <= bounds[k + i].outer);
            assert!(within || model.p_value(&null, &job).unwrap() <= 0.1, "{model:?} {null:?}");
        }
    }
}
