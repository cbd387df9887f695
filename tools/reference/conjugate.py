"""Binomial and Poisson counts, under a conjugate prior or a blend of several.

Each function gives the pieces of the region, and the focal point: the parameter at the posterior
mean of eta.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special, stats

from . import counts
from .counts import Count, Counts, FiniteLaw
from .search import Floats

# A Poisson count is followed up to top = FACTOR * (x + shape + MARGIN). A greater outcome k ties
# with x at a mean below shape + (x + k) / 2 < 0.6 k, where its tail holds less than 1e-25.
TOP_FACTOR = 12
TOP_MARGIN = 50


@dataclass(frozen=True)
class PoissonLaw:
    """Poisson, with the mean exp(eta)."""

    top: int

    def tails(self, eta: Floats, low: Counts, high: Counts) -> tuple[Floats, Floats]:
        """P(k <= low) and P(k >= high). A tail that starts beyond `top` counts for nothing."""
        law = stats.poisson(np.exp(eta))
        return law.cdf(low), np.where(high > self.top, 0, law.sf(high - 1))


def binomial(
    x: int, n: int, weights: Floats, a: Floats, b: Floats, level: float
) -> tuple[Floats, float]:
    """For the probability, under beta priors: exp c(k) = sum of w B(a + k, b + n - k) / B(a, b)."""
    _check_blend(weights, a, b)
    outcomes = np.arange(n + 1)
    k = outcomes[:, None]
    terms = np.log(weights) + special.betaln(a + k, b + n - k) - special.betaln(a, b)
    law = FiniteLaw(counts.log_choose(n, outcomes))
    eta = counts.region(Count(x, law, special.logsumexp(terms, axis=1)), level)
    mean = special.softmax(terms[x]) @ (special.digamma(a + x) - special.digamma(b + n - x))
    return special.expit(eta), float(special.expit(mean))


def poisson(
    x: int, exposure: float, weights: Floats, shape: Floats, rate: Floats, level: float
) -> tuple[Floats, float]:
    """For the rate per unit of exposure, under gamma priors.

    With r = rate / exposure, exp c(k) = sum of w r^shape Gamma(shape + k) / Gamma(shape) /
    (1 + r)^(shape + k). A lone prior needs no constant, so it may have a rate of 0.
    """
    _check_blend(weights, shape, rate)
    top = int(TOP_FACTOR * (x + shape.max() + TOP_MARGIN))
    k, log_growth = np.arange(top + 1)[:, None], np.log1p(rate / exposure)
    terms = special.gammaln(shape + k) - k * log_growth
    if weights.size > 1:
        if np.any(rate <= 0):
            raise ValueError("each rate of a blend must be positive")
        terms += np.log(weights) - special.gammaln(shape) - shape * np.log1p(exposure / rate)
    eta = counts.region(Count(x, PoissonLaw(top), special.logsumexp(terms, axis=1)), level)
    mean = special.softmax(terms[x]) @ (special.digamma(shape + x) - log_growth)
    return np.exp(eta) / exposure, float(np.exp(mean)) / exposure


def _check_blend(weights: Floats, first: Floats, second: Floats) -> None:
    if not weights.size == first.size == second.size:
        raise ValueError("each weight needs one value of each parameter")
