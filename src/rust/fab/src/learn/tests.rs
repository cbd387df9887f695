use super::counts::Count;
use super::*;
use crate::count::Poisson;
use crate::numeric::random::Random;

#[test]
fn a_smooth_rate_is_found_with_an_honest_spread() {
    let (rows, mut random) = (600, Random(5));
    let positions: Vec<f64> = (0..rows).map(|_| random.unit()).collect();
    let truth: Vec<f64> =
        positions.iter().map(|x| 4.0 + (15.0 * x).sin() + 0.15 * random.normal()).collect();
    let mut poisson = |eta: &f64| {
        let mut time = 0.0;
        let arrives = |_: &u32| {
            time -= random.unit().ln();
            time < eta.exp()
        };
        Count::<Poisson>::new((0..).take_while(arrives).count() as f64, 1.0)
    };
    let counts: Vec<_> = truth.iter().map(&mut poisson).collect();
    let layout = Layout { rows, width: 1, design: &vec![1.0; rows], positions: &positions };
    let found = from_counts(&counts, layout, &Job::default()).unwrap().unwrap();
    let root_mean = |unit: fn(f64) -> f64| {
        let each = found.priors.iter().map(|prior| prior.unwrap().0).zip(&truth);
        let squares = each.map(|([mean, sd], eta)| ((mean - eta) / unit(sd)).powi(2));
        (squares.sum::<f64>() / rows as f64).sqrt()
    };
    let (error, standardised) = (root_mean(|_| 1.0), root_mean(|sd| sd));
    assert!(error < 0.18, "{error}");
    assert!((0.9..1.1).contains(&standardised), "{standardised}");
}

/// Up to 100 rows each is left out in turn, so the last has the prior of a new site at its place.
#[test]
fn a_new_site_gets_the_prior_of_a_row_that_is_left_out() {
    let (n, mut random, job) = (40, Random(3), Job::default());
    let along: Vec<f64> = (0..n).map(|i| ((7 * i) % n) as f64).collect();
    let design: Vec<f64> = (0..n).flat_map(|_| [1.0, random.normal()]).collect();
    let curve = |i: usize| 5.0 * (along[i] / 5.0).sin() + design[2 * i + 1];
    let estimate: Vec<f64> = (0..n).map(|i| curve(i) + random.normal()).collect();
    let count = |y: &f64| Count::<Poisson>::new((4.0 + 0.3 * y).exp().round(), 1.0);
    let counts: Vec<_> = estimate.iter().map(count).collect();
    let last = |rows: usize, positions: &[f64]| {
        let layout = Layout { rows, width: 2, design: &design, positions };
        let (estimate, variance) = (&estimate[..rows], &vec![1.0; rows]);
        let data = Estimates { estimate, variance, known_noise: true, spectrum: None };
        [
            from_counts(&counts[..rows], layout, &job),
            from_estimates(data, Family::Laplace, layout, &job),
        ]
        .map(|learnt| learnt.unwrap().unwrap().priors.pop().flatten().unwrap().0)
    };
    let (far, near) = (last(n, &[]), last(n, &along));
    assert_eq!((last(n - 1, &[]), last(n - 1, &along)), (far, near));
    assert!(near[0][1] < 0.5 * far[0][1] && near[1][1] < 0.5 * far[1][1], "{near:?} {far:?}");
}
