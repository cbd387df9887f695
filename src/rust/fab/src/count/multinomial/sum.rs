//! The multinomial p-value at a point, or an upper bound on it over a box.
//!
//! The probabilities are written as shares: category i takes the share q[i] of what the earlier
//! ones leave, so the counts are a chain of binomials. An outcome's cost is its log ratio of
//! marginal to null probability, less that of the observed counts; it is a sum along the chain.
//! The p-value is the probability of a cost of 0 or more. The cheaper outcomes form a convex set,
//! and only that set is walked: a branch that cannot enter it is added whole, and the last link
//! adds two binomial tails. All terms are positive, so tiny p-values keep their digits.
//!
//! Over a box of shares, each link takes its largest cost and its largest probability.

use super::Multinomial;
use crate::count::binomial::{above, at_most};
use crate::{Job, Result};

/// Costs within this of 0 are ties. It covers the rounding of sums of 10^4 logarithms.
const TIE_TOLERANCE: f64 = 1e-9;

/// log(q) and log(1 - q).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Share {
    log: f64,
    log_rest: f64,
}

impl Share {
    /// The share `part / (part + rest)`. A share of 0 or 1 stands for the nearest that has a log.
    pub fn from_odds(part: f64, rest: f64) -> Self {
        let log = |x: f64| (x / (part + rest)).max(f64::from_bits(1)).ln();
        Self { log: log(part), log_rest: log(rest) }
    }

    fn logit(&self) -> f64 {
        self.log - self.log_rest
    }

    fn log_power(&self, successes: f64, failures: f64) -> f64 {
        successes * self.log + failures * self.log_rest
    }
}

/// The lowest and the highest share of one link.
pub(super) type Range = [Share; 2];

/// The largest value of successes log(q) + failures log(1 - q) over a range. Either may be negative.
pub(super) fn largest_log_power([low, high]: Range, successes: f64, failures: f64) -> f64 {
    let [at_low, at_high] = [low, high].map(|share| share.log_power(successes, failures));
    if successes > 0.0 && failures > 0.0 && low != high {
        let best = Share::from_odds(successes, failures);
        if low.logit() < best.logit() && best.logit() < high.logit() {
            return best.log_power(successes, failures);
        }
    }
    at_low.max(at_high)
}

/// What does not depend on the null.
pub(super) struct TailSum {
    counts: Vec<f64>,
    /// The observed total of the categories after each.
    later: Vec<f64>,
    /// log Gamma(alpha[i] + x) - log Gamma(alpha[i] + counts[i])
    prior_cost: Vec<Vec<f64>>,
    log_factorial: Vec<f64>,
    total: usize,
}

impl TailSum {
    pub fn new(model: &Multinomial) -> Self {
        let total: usize = model.counts.iter().sum();
        let prior_cost = |(&observed, alpha): (&usize, &f64)| {
            let slope = crate::numeric::special::log_gamma_slope;
            let cost = |x: usize| {
                let steps = x as f64 - observed as f64;
                if x == observed {
                    0.0
                } else {
                    steps * slope(alpha + x.min(observed) as f64, steps.abs())
                }
            };
            (0..=total).map(cost).collect()
        };
        let counts: Vec<f64> = model.counts.iter().map(|&x| x as f64).collect();
        Self {
            later: (1..=counts.len()).map(|i| counts[i..].iter().sum()).collect(),
            counts,
            prior_cost: model.counts.iter().zip(&model.alpha).map(prior_cost).collect(),
            log_factorial: (0..=total).map(|x| xsf::gammaln(x as f64 + 1.0)).collect(),
            total,
        }
    }

    /// The largest log likelihood of the observed counts over a box, without its coefficient.
    pub fn largest_log_likelihood(&self, ranges: &[Range]) -> f64 {
        let link =
            |(i, &range): (usize, &Range)| largest_log_power(range, self.counts[i], self.later[i]);
        ranges.iter().enumerate().map(link).sum()
    }

    /// The bound, which is the p-value if every range is a point, and the work that it took.
    pub fn bound(&self, ranges: &[Range], job: &Job) -> Result<(f64, u64)> {
        let links = ranges.iter().map(|_| (0..=self.total).map(|_| None).collect()).collect();
        let mut walk = Walk { sum: self, ranges, links, work: 0, job };
        let bound = walk.tail(0, self.total, -TIE_TOLERANCE)?;
        Ok((bound.min(1.0), walk.work))
    }
}

/// One link with `m` trials left.
struct Link {
    /// The least cost of this link and all later ones.
    least: f64,
    /// For the last link, the count at which the cost is least.
    cheapest: usize,
    /// For each count: on the last link the tail from there away from `cheapest`, on the others its
    /// probability. Filled on demand.
    probabilities: Vec<f64>,
}

struct Walk<'a> {
    sum: &'a TailSum,
    ranges: &'a [Range],
    links: Vec<Vec<Option<Link>>>,
    /// In units of about one evaluation of a cost.
    work: u64,
    job: &'a Job,
}

/// The first number in `low..high` that passes, or `high`. Once true, `passes` stays true.
fn first_where(mut low: usize, mut high: usize, passes: impl Fn(usize) -> bool) -> usize {
    while low < high {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

impl Walk<'_> {
    const CDF_WORK: u64 = 60;

    fn is_last(&self, i: usize) -> bool {
        i + 1 == self.ranges.len()
    }

    fn cost(&self, i: usize, m: usize, x: usize) -> f64 {
        let TailSum { counts, later, prior_cost, .. } = self.sum;
        let null =
            largest_log_power(self.ranges[i], counts[i] - x as f64, later[i] - (m - x) as f64);
        null + prior_cost[i][x] + if self.is_last(i) { prior_cost[i + 1][m - x] } else { 0.0 }
    }

    fn link(&mut self, i: usize, m: usize) -> &mut Link {
        let link = self.links[i][m].take().unwrap_or_else(|| {
            let (mut least, mut cheapest) = (f64::INFINITY, 0);
            if self.is_last(i) {
                cheapest = first_where(0, m, |x| self.cost(i, m, x + 1) >= self.cost(i, m, x));
                least = self.cost(i, m, cheapest);
                self.work += 16;
            } else {
                for x in 0..=m {
                    least = least.min(self.cost(i, m, x) + self.link(i + 1, m - x).least);
                }
                self.work += m as u64;
            }
            Link { least, cheapest, probabilities: Vec::new() }
        });
        self.links[i][m].insert(link)
    }

    /// The probability, given `m` trials at link `i`, that the rest cost at least `budget`.
    fn tail(&mut self, i: usize, m: usize, budget: f64) -> Result<f64> {
        self.work += 1;
        let Link { least, cheapest, .. } = *self.link(i, m);
        if least >= budget {
            return Ok(1.0);
        }
        if self.is_last(i) {
            let first = first_where(0, cheapest, |x| self.cost(i, m, x) < budget);
            let past = first_where(cheapest + 1, m + 1, |x| self.cost(i, m, x) >= budget);
            self.work += 8;
            let below = if first > 0 { self.probability(i, m, first - 1) } else { 0.0 };
            return Ok(below + if past <= m { self.probability(i, m, past) } else { 0.0 });
        }
        self.job.advance(0)?;
        let mut total = 0.0;
        for x in 0..=m {
            let rest = self.tail(i + 1, m - x, budget - self.cost(i, m, x))?;
            total += self.probability(i, m, x) * rest;
        }
        Ok(total.min(1.0))
    }

    fn probability(&mut self, i: usize, m: usize, x: usize) -> f64 {
        let link = self.link(i, m);
        let cheapest = link.cheapest;
        if let Some(&known) = link.probabilities.get(x).filter(|known| !known.is_nan()) {
            return known;
        }
        let (range, k, n) = (self.ranges[i], x as f64, m as f64);
        self.work += if self.is_last(i) { Self::CDF_WORK } else { 4 };
        let value = if !self.is_last(i) {
            let factorial = &self.sum.log_factorial;
            (factorial[m] - factorial[x] - factorial[m - x] + largest_log_power(range, k, n - k))
                .exp()
        } else if x < cheapest {
            at_most(k, n, range[0].logit())
        } else {
            above(k - 1.0, n, range[1].logit())
        };
        // Only from the third link on can the same number of trials come up twice.
        if i >= 2 {
            let link = self.link(i, m);
            link.probabilities.resize(m + 1, f64::NAN);
            link.probabilities[x] = value;
        }
        value
    }
}
