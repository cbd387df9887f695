use super::*;
use crate::Job;
use crate::learn::{Form, Layout, Learnt, from_estimates};
use crate::numeric::random::Random;
use crate::prior::Prior;
use crate::prior::beta_prime::Horseshoe;
use crate::prior::laplace::Laplace;
use nalgebra::DMatrix;

const FAMILIES: [Family; 4] =
    [Family::Gaussian, Family::Laplace, Family::Horseshoe, Family::Mixture];

fn sample(n: usize, seed: u64) -> Sample {
    let mut random = Random(seed);
    let variance: Vec<f64> = (0..n).map(|_| random.log_uniform(0.2, 3.0)).collect();
    let x: Vec<f64> = (0..n).map(|_| random.normal()).collect();
    let draw = |i: usize| 3.0 + x[i] + (4.0 + variance[i]).sqrt() * random.normal();
    Sample { estimate: (0..n).map(draw).collect(), variance, columns: vec![vec![1.0; n], x] }
}

fn learn(family: Family, sample: &Sample, spectrum: Option<Spectrum>) -> Learnt {
    let Sample { estimate, variance, columns } = sample;
    let (rows, width) = (sample.len(), columns.len());
    let design: Vec<f64> = (0..rows * width).map(|k| columns[k % width][k / width]).collect();
    let layout = Layout { rows, width, design: &design, positions: &[] };
    let data = Estimates { estimate, variance, known_noise: true, spectrum };
    from_estimates(data, family, layout, &Job::default()).unwrap().unwrap()
}

fn placed(learnt: Learnt) -> impl Iterator<Item = [f64; 2]> {
    learnt.priors.into_iter().map(|prior| prior.unwrap().0)
}

#[test]
fn fits_are_maxima_of_the_marginal_likelihood() {
    let priors: [&dyn Prior; 3] = [&crate::prior::elementary::Gaussian, &Laplace, &Horseshoe];
    for (seed, (family, prior)) in FAMILIES.into_iter().zip(priors).cycle().take(12).enumerate() {
        let sample = sample(40, seed as u64);
        let start =
            gaussian::fit(&sample, gaussian::Setting { known_noise: true, projected: false })
                .unwrap();
        let model = family.fit(&sample, start).unwrap();
        let log_likelihood = |[a, b, scale]: [f64; 3]| -> f64 {
            let row = |(r, v): (&f64, &f64)| prior.marginal(r / v.sqrt(), scale / v.sqrt()).log;
            sample.residuals(&[a, b]).unwrap().iter().zip(&sample.variance).map(row).sum()
        };
        let best = [model.coefficients[0], model.coefficients[1], model.scale];
        for (i, step) in (0..3).flat_map(|i| [(i, -1e-3), (i, 1e-3)]) {
            let mut moved = best;
            moved[i] += step;
            assert!(log_likelihood(moved) < log_likelihood(best), "{family:?} {i}");
        }
    }
}

#[test]
fn estimates_that_agree_give_the_least_scale() {
    let mut sample = sample(30, 1);
    sample.estimate = (0..30).map(|i| 0.01 * f64::from(i)).collect();
    let scales = |family| placed(learn(family, &sample, None)).map(|at| at[1]).collect::<Vec<_>>();
    assert_eq!(scales(Family::Gaussian), vec![0.0; 30]);
    assert_eq!(scales(Family::Laplace), vec![0.0; 30]);
    assert!(scales(Family::Horseshoe).iter().all(|scale| (0.02..0.05).contains(scale)));
}

#[test]
fn uncorrelated_rows_learn_the_same_on_both_routes() {
    let sample = sample(25, 2);
    let covariance = DMatrix::from_fn(25, 25, |i, j| if i == j { sample.variance[i] } else { 0.0 });
    let axes = DMatrix::<f64>::identity(25, 25);
    let spectrum = Spectrum {
        covariance: covariance.as_slice(),
        values: &sample.variance,
        vectors: axes.as_slice(),
    };
    for family in FAMILIES {
        let [one, other] = [None, Some(spectrum)].map(|spectrum| learn(family, &sample, spectrum));
        let mut pairs = placed(one).flatten().zip(placed(other).flatten());
        assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-4), "{family:?}");
    }
}

/// Each row's prior as numbers, with the signs that it would have if the estimates were negated.
fn describe(learnt: &Learnt, row: usize, sign: f64) -> Vec<f64> {
    let ([location, scale], form) = learnt.priors[row].unwrap();
    let mut values = vec![sign * location, scale];
    if let Form::Mixture { components, tail_weight, tail_scale } = &learnt.forms[form] {
        let mut components = components.clone();
        components.sort_by(|a, b| (sign * a.mean).total_cmp(&(sign * b.mean)));
        values.extend(components.iter().flat_map(|c| [c.weight, sign * c.mean, c.sd]));
        values.extend([tail_weight, tail_scale]);
    }
    values
}

#[test]
fn fits_mirror_with_the_estimates_and_ignore_a_rotation_of_the_covariates() {
    for (n, family) in [6, 15, 16, 30].into_iter().flat_map(|n| FAMILIES.map(|f| (n, f))) {
        let [mut sample, mut other] = [0; 2].map(|_| sample(n, n as u64));
        // Nothing says where the first row lies, since it has a covariate to itself.
        sample.columns.push((0..n).map(|i| f64::from(i == 0)).collect());
        other.columns.clone_from(&sample.columns);
        other.estimate.iter_mut().for_each(|y| *y = -*y);
        for i in 0..n {
            let [x, z] = [sample.columns[1][i], sample.columns[2][i]];
            [other.columns[1][i], other.columns[2][i]] = [0.6 * x + 0.8 * z, 0.6 * z - 0.8 * x];
        }
        let [one, other] = [sample, other].map(|s| learn(family, &s, None));
        assert!(one.priors[0].is_none() && other.priors[0].is_none());
        for row in 1..n {
            let (a, b) = (describe(&one, row, 1.0), describe(&other, row, -1.0));
            let close = a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| (a - b).abs() < 1e-5);
            assert!(close, "{family:?}, row {row} of {n}: {a:?} {b:?}");
        }
    }
}
