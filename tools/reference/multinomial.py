"""Multinomial counts under a Dirichlet prior, by a sum over every outcome."""

from itertools import combinations

import numpy as np
from scipy import special

from .counts import TIE, Counts
from .search import Floats


def focal(x: Counts, alpha: Floats) -> Floats:
    """The probabilities at the posterior mean of their logs."""
    return special.softmax(special.digamma(alpha + x))


def pvalue(x: Counts, alpha: Floats, null: Floats) -> float:
    """The chance of an outcome k whose marginal is at least as great as that of x, next to P(k).

    Up to a constant, the log of that ratio is the sum of log Gamma(alpha + k) - k log(null).
    """
    if null.size != x.size or np.any(null <= 0) or abs(null.sum() - 1) > TIE:
        raise ValueError(
            "the null must have a positive probability for each count, with a sum of 1"
        )

    def rank(k: Counts) -> Floats:
        return np.asarray((special.gammaln(alpha + k) - k * np.log(null)).sum(axis=-1))

    total = int(x.sum())
    k = _outcomes(total, x.size)
    log_mass = special.gammaln(total + 1) + (k * np.log(null) - special.gammaln(k + 1)).sum(axis=1)
    return float(np.exp(log_mass[rank(k) >= rank(x) - TIE]).sum())


def _outcomes(total: int, cells: int) -> Counts:
    """Every way to share `total` among `cells`, one a row, by stars and bars."""
    places = total + cells - 1
    bars = np.array(list(combinations(range(places), cells - 1)))
    return np.diff(bars, prepend=-1, append=places) - 1
