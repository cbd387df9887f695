"""Priors N(0, tau^2) with a random tau, as finite mixtures by the trapezoid rule in log(tau^2)."""

from dataclasses import dataclass

import numpy as np
from scipy import special, stats

from .search import Floats

# For an integrand like a gamma density of shape s, the relative error of the rule is about
# 2 |Gamma(s + 2 pi i / STEP)| / Gamma(s). That is 3e-12 at s = 5, and 2e-9 at s = 10.
STEP = 0.25
GREATEST_SHAPE = 5.0
# The mass beyond a node x falls like exp(-shape |x|), so these leave out about 1e-13.
LOG_NODES = np.arange(-75, 60, STEP, dtype=np.float64)
LEAST_SHAPE = 0.5


@dataclass(frozen=True)
class Mixing:
    """Values of tau^2, with their log weights."""

    variances: Floats
    log_weights: Floats


def fixed() -> Mixing:
    """The Gaussian prior: tau^2 is 1."""
    return Mixing(np.ones(1), np.zeros(1))


def beta_prime(a: float, b: float) -> Mixing:
    """The density of t = tau^2 is t^(b - 1) (1 + t)^-(a + b) / B(a, b)."""
    log_density = (b - 1) * LOG_NODES - (a + b) * np.logaddexp(0, LOG_NODES) - special.betaln(a, b)
    return _trapezoid(log_density, a, b)


def student_t(df: float) -> Mixing:
    """Student's t: tau^2 is inverse gamma, with shape and scale df / 2."""
    return _trapezoid(stats.invgamma.logpdf(np.exp(LOG_NODES), df / 2, scale=df / 2), df / 2)


def _trapezoid(log_density: Floats, *shapes: float) -> Mixing:
    if not all(LEAST_SHAPE <= shape <= GREATEST_SHAPE for shape in shapes):
        raise ValueError(
            f"the quadrature needs shapes (a, b or df / 2) from {LEAST_SHAPE} to {GREATEST_SHAPE}"
        )
    return Mixing(np.exp(LOG_NODES), log_density + LOG_NODES + np.log(STEP))
