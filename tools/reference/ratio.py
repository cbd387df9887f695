"""The ratio of two groups: the first count, given the total, with a prior on eta = log(ratio)."""

import numpy as np
from scipy import special

from .counts import Count, FiniteLaw, log_choose
from .priors import Prior

# The trapezoid rule runs over the log of the distance from the prior's location, in scales. Its
# step is a tenth of the width there of a likelihood that is 50 se away. Even a Cauchy prior or the
# horseshoe's pole has less than 1e-14 of its mass beyond the nodes.
LOG_DISTANCES = np.arange(-36, 36, 0.002, dtype=np.float64)


def odds(x1: int, n1: int, x2: int, n2: int, prior: Prior) -> Count:
    """With the total m, h(k) = choose(n1, k) choose(n2, m - k)."""
    total = x1 + x2
    first = max(0, total - n2)
    k = np.arange(first, min(n1, total) + 1)
    return _count(x1 - first, FiniteLaw(log_choose(n1, k) + log_choose(n2, total - k)), prior)


def rate(x1: int, exposure1: float, x2: int, exposure2: float, prior: Prior) -> Count:
    """With the total m, h(k) = choose(m, k) (exposure1 / exposure2)^k."""
    k = np.arange(x1 + x2 + 1)
    return _count(x1, FiniteLaw(log_choose(x1 + x2, k) + k * np.log(exposure1 / exposure2)), prior)


def _count(x: int, law: FiniteLaw, prior: Prior) -> Count:
    """The count with c(k) = log(f(k) / h(k)), where f is the integral of P(k) over the prior."""
    if prior.log_density is None:
        raise ValueError("this prior has no density here, and a ratio needs one")
    scale = prior.scale / _sd(law, prior.location) if prior.units == "se" else prior.scale
    distances = np.exp(LOG_DISTANCES)
    log_weights = (prior.log_density(distances) + LOG_DISTANCES)[:, None]
    left, right = (
        special.logsumexp(law.log_mass(prior.location + way * distances) + log_weights, axis=0)
        for way in (-scale, scale)
    )
    return Count(x, law, np.logaddexp(left, right) - law.log_h, prior.least)


def _sd(law: FiniteLaw, eta: float) -> float:
    """The standard deviation of the count, which is 1 / se."""
    mass = np.exp(law.log_mass(np.array([eta]))[0])
    k = np.arange(mass.size)
    return float(np.sqrt(mass @ (k - mass @ k) ** 2))
