use super::*;
use crate::numeric::random::Random;
use xsf::gammaln;

/// The definition: add up the outcomes that are no better for the null than the observed one.
/// With that p-value come the observed count's own tail, and the smaller of its two tails.
pub(super) fn brute_force(
    x: f64,
    top: f64,
    log_marginal: impl Fn(f64) -> f64,
    log_null: impl Fn(f64) -> f64,
) -> [f64; 3] {
    let ratio = |k: f64| log_marginal(k) - log_null(k);
    let sum = |keep: &dyn Fn(f64) -> bool| -> f64 {
        (0..=top as u32).map(f64::from).filter(|&k| keep(k)).map(|k| log_null(k).exp()).sum()
    };
    let (low, high, observed) = (sum(&|k| k <= x), sum(&|k| k >= x), ratio(x));
    let own = if x < top && ratio(x + 1.0) < observed { low } else { high };
    [sum(&|k| ratio(k) >= observed), own, low.min(high)]
}

/// Compares regions and p-values with `exact`, under several guards. Returns the number of gaps
/// without one.
pub(super) fn check(family: &impl Family, level: f64, exact: impl Fn(f64) -> [f64; 3]) -> usize {
    let count = (family.observed(), family.top());
    let regions = [0.0, 0.05, 0.3].map(|least| (least, pieces(family, Guard(least), level)));
    let ends = regions.iter().flat_map(|region| &region.1).flat_map(|&(from, to)| [from, to]);
    let beside = ends.map(|end| family.natural(end)).flat_map(|eta| [eta - 1e-8, eta + 1e-8]);
    let centre = family.natural(focal(family, Guard(0.0)));
    let grid = (-300..=300).map(|i| centre + 0.0101 * f64::from(i) + 1e-6);
    for eta in beside.chain(grid).filter(|eta| eta.abs() < 6.0) {
        let null = family.parameter(eta);
        let [unguarded, own, smaller] = exact(null);
        for (least, pieces) in &regions {
            let context = (count, least, level, eta, pieces);
            let expected = unguarded.max(own / (1.0 - least)).min(smaller / least).min(1.0);
            let error = p_value(family, Guard(*least), null) - expected;
            assert!(error.abs() <= 1e-9 * expected + 1e-290, "{context:?}");
            let inside = pieces.iter().any(|&(from, to)| from <= null && null <= to);
            assert_eq!(inside, expected > 1.0 - level, "{context:?}");
        }
    }
    for (least, pieces) in &regions {
        let focal = focal(family, Guard(*least));
        assert!(pieces.iter().any(|&(from, to)| from <= focal && focal <= to), "{count:?}");
        let has_digits = family.natural(focal).abs() < 6.0;
        assert!(!has_digits || p_value(family, Guard(*least), focal) > 1.0 - 1e-9, "{count:?}");
    }
    regions[0].1.len() - 1
}

#[test]
fn binomial_regions_match_the_definition() {
    let (mut random, mut gaps) = (Random(7), 0);
    for _ in 0..300 {
        let n = random.log_uniform(1.0, 150.0).round();
        let x = random.uniform(-0.5, n + 0.5).round().abs();
        let (a, b) = (random.log_uniform(0.02, 90.0), random.log_uniform(0.02, 90.0));
        let choose = |k: f64| gammaln(n + 1.0) - gammaln(k + 1.0) - gammaln(n - k + 1.0);
        let marginal = |k: f64| choose(k) + xsf::betaln(a + k, b + n - k);
        let exact = |p: f64| {
            brute_force(x, n, marginal, |k| choose(k) + k * p.ln() + (n - k) * (-p).ln_1p())
        };
        gaps += check(&Binomial { x, n, a, b }, random.pick(&[0.1, 0.5, 0.9, 0.95, 0.9999]), exact);
    }
    assert!(gaps > 10, "only {gaps} gaps");
}

#[test]
fn poisson_regions_match_the_definition() {
    let (mut random, mut gaps) = (Random(8), 0);
    for _ in 0..40 {
        let (x, exposure) = (random.log_uniform(0.2, 40.0).round(), random.uniform(0.2, 0.8));
        let (shape, rate) = (random.log_uniform(0.05, 30.0), random.pick(&[0.0, 0.1, 0.7]));
        let marginal =
            |k: f64| gammaln(shape + k) - gammaln(k + 1.0) - k * (rate / exposure).ln_1p();
        let exact = |mu: f64| {
            let mean = mu * exposure;
            brute_force(x, 1500.0, marginal, |k| k * mean.ln() - mean - gammaln(k + 1.0))
        };
        gaps += check(&Poisson { x, exposure, shape, rate }, random.pick(&[0.5, 0.9, 0.99]), exact);
    }
    assert!(gaps > 0);
}

/// Two or three weights and priors, with parameters from `draw`.
fn random_parts(
    random: &mut Random,
    draw: impl Fn(&mut Random) -> [f64; 2],
) -> Vec<(f64, [f64; 2])> {
    (0..random.pick(&[2, 3])).map(|_| (random.log_uniform(1e-3, 1.0), draw(random))).collect()
}

fn blend<F: Conjugate>(x: f64, size: f64, parts: &[(f64, [f64; 2])]) -> Blend<F> {
    Blend::new(parts.iter().map(|&(weight, prior)| (weight, F::new(x, size, prior))).collect())
}

fn log_mean(parts: &[(f64, [f64; 2])], log: impl Fn([f64; 2]) -> f64) -> f64 {
    let top = parts.iter().map(|part| log(part.1)).fold(f64::MIN, f64::max);
    top + parts.iter().map(|part| part.0 * (log(part.1) - top).exp()).sum::<f64>().ln()
}

#[test]
fn binomial_blends_match_the_definition() {
    let (mut random, mut gaps) = (Random(13), 0);
    for _ in 0..100 {
        let n = random.log_uniform(1.0, 150.0).round();
        let x = random.uniform(-0.5, n + 0.5).round().abs();
        let parts = random_parts(&mut random, |r| [0; 2].map(|_| r.log_uniform(0.05, 300.0)));
        let choose = |k: f64| gammaln(n + 1.0) - gammaln(k + 1.0) - gammaln(n - k + 1.0);
        let marginal = |k: f64| {
            choose(k) + log_mean(&parts, |[a, b]| xsf::betaln(a + k, b + n - k) - xsf::betaln(a, b))
        };
        let exact = |p: f64| {
            brute_force(x, n, marginal, |k| choose(k) + k * p.ln() + (n - k) * (-p).ln_1p())
        };
        gaps += check(&blend::<Binomial>(x, n, &parts), random.pick(&[0.5, 0.95, 0.9999]), exact);
    }
    assert!(gaps > 10, "only {gaps} gaps");
}

#[test]
fn poisson_blends_match_the_definition() {
    let mut random = Random(14);
    for _ in 0..15 {
        let (x, exposure) = (random.log_uniform(0.2, 40.0).round(), random.uniform(0.2, 0.8));
        let parts =
            random_parts(&mut random, |r| [r.log_uniform(0.05, 30.0), r.uniform(0.01, 0.7)]);
        let marginal = |k: f64| {
            let each = |[shape, rate]: [f64; 2]| {
                gammaln(shape + k)
                    - gammaln(shape)
                    - shape * (exposure / rate).ln_1p()
                    - k * (rate / exposure).ln_1p()
            };
            log_mean(&parts, each) - gammaln(k + 1.0)
        };
        let marginals: Vec<f64> = (0..=1500).map(|k| marginal(f64::from(k))).collect();
        let exact = |mu: f64| {
            let (mean, marginal) = (mu * exposure, |k: f64| marginals[k as usize]);
            brute_force(x, 1500.0, marginal, |k| k * mean.ln() - mean - gammaln(k + 1.0))
        };
        check(&blend::<Poisson>(x, exposure, &parts), random.pick(&[0.5, 0.9, 0.99]), exact);
    }
}

/// With so many observations the marginal is the prior's density at the estimate.
#[test]
fn the_weights_of_a_blend_keep_their_digits_for_huge_counts() {
    let (x, n, p) = (3e14, 1e15, 0.3f64);
    let beta = |a: f64, b: f64| a * p.ln() + b * (1.0 - p).ln() - xsf::betaln(a, b);
    let marginal = |a, b| Binomial { x, n, a, b }.log_marginal();
    assert!(
        (marginal(2.0, 30.0) - marginal(5.0, 1.0) - beta(2.0, 30.0) + beta(5.0, 1.0)).abs() < 1e-9
    );
    let gamma = |shape: f64, rate: f64| shape * (rate * p).ln() - rate * p - gammaln(shape);
    let marginal = |shape, rate| Poisson { x, exposure: n, shape, rate }.log_marginal();
    assert!(
        (marginal(2.0, 9.0) - marginal(0.5, 0.1) - gamma(2.0, 9.0) + gamma(0.5, 0.1)).abs() < 1e-9
    );
}

#[test]
fn the_scores_are_the_derivatives_of_the_marginal() {
    fn check<F: crate::learn::counts::Population>(x: f64, size: f64, eta: f64, shape: f64) {
        const STEP: f64 = 1e-5;
        let at = |d: f64, e: f64| F::new(x, size, F::prior(eta + d, shape * e.exp()));
        let slope = |d, e| (at(d, e).log_marginal() - at(-d, -e).log_marginal()) / (2.0 * STEP);
        for (score, slope) in at(0.0, 0.0).score().iter().zip([slope(STEP, 0.0), slope(0.0, STEP)])
        {
            assert!((score - slope).abs() < 1e-6 * (1.0 + slope.abs()), "{x} {size} {eta} {shape}");
        }
    }
    let mut random = Random(15);
    for _ in 0..500 {
        let n = random.log_uniform(1.0, 1e4).round();
        let (x, eta) = ((n * random.unit()).round(), 2.0 * random.normal());
        let shape = random.log_uniform(0.05, 1e4);
        check::<Binomial>(x, n, eta, shape);
        check::<Poisson>(x, n, eta, shape);
    }
}

#[test]
fn the_cheap_bounds_enclose_the_distribution_function() {
    fn encloses(family: &impl Family, k: f64, eta: f64) -> bool {
        let [low, high] = [k, k + 1.0].map(|k| xsf::ndtr(family.root_deviance(k, eta).unwrap()));
        (low * (1.0 - 1e-12)..=high * (1.0 + 1e-12)).contains(&family.at_most(k, eta))
    }
    let mut random = Random(11);
    for _ in 0..20_000 {
        let n = random.log_uniform(1.0, 1e10).round();
        let k = (n * random.unit().powi(3)).floor();
        let noise = 3.0 * random.normal() * (1.0 / (k + 1.0) + 1.0 / (n - k)).sqrt();
        let binomial = Binomial { x: 0.0, n, a: 1.0, b: 1.0 };
        assert!(encloses(&binomial, k, ((k + 0.5) / (n - k)).ln() + noise), "{k} {n} {noise}");
        let poisson = Poisson { x: 0.0, exposure: 1.0, shape: 1.0, rate: 0.0 };
        let eta = (k + 0.5).ln() + (noise * (k + 1.0).sqrt()).clamp(-3.0, 3.0) / (k + 1.0).sqrt();
        assert!(encloses(&poisson, k, eta), "{k} {eta}");
    }
}

#[test]
fn summed_tails_match_the_beta_function() {
    let mut random = Random(16);
    for _ in 0..20_000 {
        let n = random.log_uniform(1.0, 1e12).round();
        let mean = random.log_uniform(1e-6, 3000.0).min(0.5 * n);
        let k = (mean + 4.0 * random.normal() * (mean + 1.0).sqrt()).round().clamp(0.0, n - 1.0);
        let eta = xsf::logit(mean / n).min(0.0);
        let expected = [xsf::betainc, xsf::betaincc].map(|f| f(k + 1.0, n - k, xsf::expit(eta)));
        let tails = [binomial::above(k, n, eta), binomial::at_most(k, n, eta)];
        for (tail, expected) in tails.into_iter().zip(expected) {
            assert!((tail - expected).abs() <= 1e-12 * expected, "{k} {n} {eta} {tail} {expected}");
        }
    }
}

#[test]
fn the_least_marginal_is_half_the_beta_binomial_probability() {
    let mut random = Random(17);
    for _ in 0..2000 {
        let n = random.log_uniform(1.0, 300.0).round();
        let x = random.uniform(-0.5, n + 0.5).round().abs();
        let (a, b) = (random.log_uniform(1e-3, 300.0), random.log_uniform(1e-3, 300.0));
        let choose = gammaln(n + 1.0) - gammaln(x + 1.0) - gammaln(n - x + 1.0);
        let expected = (choose + xsf::betaln(a + x, b + n - x) - xsf::betaln(a, b)).exp();
        let least = Binomial { x, n, a, b }.least_marginal();
        assert!((2.0 * least / expected - 1.0).abs() < 1e-10, "{x} {n} {a} {b}");
    }
    assert_eq!(Binomial { x: 3.0, n: 9.0, a: 0.0, b: 1.0 }.least_marginal(), 0.0);
}

#[test]
fn a_blend_ignores_a_prior_whose_mean_underflows() {
    let (x, n, lost) = (90.0, 190.0, [1e-235, 1e123]);
    let both =
        pieces(&blend::<Binomial>(x, n, &[(0.5, lost), (0.5, [2.0, 3.0])]), Guard(0.05), 0.9);
    let alone = pieces(&Binomial::new(x, n, [2.0, 3.0]), Guard(0.05), 0.9);
    assert!((both[0].0 - alone[0].0).abs() + (both[0].1 - alone[0].1).abs() < 1e-12);
}
