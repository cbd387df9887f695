"""Priors on the real line, with the names and arguments that they have in R."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from scipy import special, stats

from . import mixing
from .search import Floats

LogMarginal: TypeAlias = Callable[[Floats, Floats], Floats]

LOG_ROOT_2PI = float(np.log(2 * np.pi) / 2)
# exp(u) overflows at 710. From here on, five terms of the series for exp(u) E1(u) err by 4e-12.
SERIES_FROM = 500.0


@dataclass(frozen=True)
class Prior:
    """The law of theta = location + scale * x, where the scale is in `units`.

    Attributes:
        log_marginal: log f(z, s), where f is the density of z ~ N(s x, 1).
        scale: In standard errors, or in the units of the data.
        location: In the units of the data.
        units: "se" or "data".
        log_density: That of x, up to a constant, where x > 0. Only ratios need it.
        least: The guard, or 0 for none.
    """

    log_marginal: LogMarginal
    scale: float = 1
    location: float = 0
    units: str = "se"
    log_density: Callable[[Floats], Floats] | None = None
    least: float = 0

    def __post_init__(self) -> None:
        """Refuses what would otherwise be read as some other prior."""
        if self.units not in ("se", "data"):
            raise ValueError(f"units must be 'se' or 'data', not {self.units!r}")
        if self.scale <= 0:
            raise ValueError("scale must be positive")
        if not 0 <= self.least <= 1 / 2:
            raise ValueError("least must be from 0 to 0.5")


def prior_gaussian(scale: float = 1, location: float = 0, units: str = "se") -> Prior:
    """The standard normal, whose marginal is N(0, 1 + s^2)."""
    return Prior(
        lambda z, s: _log_normal(z, 1 + s**2), scale, location, units, lambda x: -x * x / 2
    )


def prior_laplace(scale: float = 1, location: float = 0, units: str = "se") -> Prior:
    """The density exp(-|x|) / 2."""

    def log_marginal(z: Floats, s: Floats) -> Floats:
        rate = 1 / s
        right, left = special.log_ndtr(z - rate) - rate * z, special.log_ndtr(-z - rate) + rate * z
        return np.log(rate / 2) + rate * rate / 2 + np.logaddexp(right, left)

    return Prior(log_marginal, scale, location, units, lambda x: -x)


def prior_beta_prime(
    a: float, b: float, scale: float = 1, location: float = 0, units: str = "se"
) -> Prior:
    """A normal with a beta prime variance. At a scale of 1 se, the marginal is Kummer's 1F1."""
    if scale != 1 or units != "se":
        return Prior(_scale_mixture(mixing.beta_prime(a, b)), scale, location, units)
    constant = float(special.betaln(a + 0.5, b) - special.betaln(a, b) - LOG_ROOT_2PI)

    def log_marginal(z: Floats, _s: Floats) -> Floats:
        return constant + np.log(special.hyp1f1(a + 0.5, a + b + 0.5, -z * z / 2))

    return Prior(log_marginal, scale, location, units)


def prior_horseshoe(scale: float = 1, location: float = 0, units: str = "se") -> Prior:
    """Beta prime (1/2, 1/2), whose density is proportional to exp(u) E1(u) at u = x^2 / 2."""

    def log_density(x: Floats) -> Floats:
        u = x * x / 2
        near, far = np.minimum(u, SERIES_FROM), np.maximum(u, SERIES_FROM)
        series = (1 - (1 - (2 - (6 - 24 / far) / far) / far) / far) / far
        return np.log(np.where(u < SERIES_FROM, np.exp(near) * special.exp1(near), series))

    return replace(prior_beta_prime(0.5, 0.5, scale, location, units), log_density=log_density)


def prior_student_t(df: float, scale: float = 1, location: float = 0, units: str = "se") -> Prior:
    """Student's t."""
    log_marginal = _scale_mixture(mixing.student_t(df))
    return Prior(log_marginal, scale, location, units, lambda x: stats.t.logpdf(x, df))


def prior_spike_slab(spike: float, slab: Prior) -> Prior:
    """The slab's location with probability `spike`, and otherwise the slab."""

    def log_marginal(z: Floats, s: Floats) -> Floats:
        at_spike: Floats = np.log(spike) + _log_normal(z, 1)
        in_slab: Floats = np.log1p(-spike) + slab.log_marginal(z, s)
        return np.logaddexp(at_spike, in_slab)

    return Prior(log_marginal, slab.scale, slab.location, slab.units)


def prior_flat_spike(gamma: float, location: float = 0, units: str = "se") -> Prior:
    """A unit mass at the location, plus the constant density `gamma`."""
    return Prior(
        lambda z, s: np.logaddexp(np.log(gamma / s), _log_normal(z, 1)), 1, location, units
    )


def prior_tilt(xi: float, units: str = "se") -> Prior:
    """The improper density exp(-xi x)."""
    return Prior(lambda z, s: -xi / s * z + (xi / s) ** 2 / 2, units=units)


def prior_flat() -> Prior:
    """The constant density."""
    return prior_tilt(0)


def prior_mixture(
    weights: Sequence[float], means: Sequence[float], sds: Sequence[float], units: str = "se"
) -> Prior:
    """A finite mixture of normals."""

    def log_marginal(z: Floats, s: Floats) -> Floats:
        terms = [
            np.log(weight / sum(weights)) + _log_normal(z - mean * s, 1 + (sd * s) ** 2)
            for weight, mean, sd in zip(weights, means, sds, strict=True)
        ]
        return _log_sum(np.stack(terms, axis=1))

    return Prior(log_marginal, units=units)


def prior_guarded(prior: Prior, least: float = 0.05) -> Prior:
    """The same prior, with a guard."""
    return replace(prior, least=least)


def _log_normal(z: Floats, variance: Floats | float) -> Floats:
    return -z * z / (2 * variance) - np.log(variance) / 2 - LOG_ROOT_2PI


def _log_sum(terms: Floats) -> Floats:
    """The log of each row's sum of exponentials. SciPy's is too slow for the innermost loop."""
    top: Floats = terms.max(axis=1)
    total: Floats = np.exp(terms - top[:, None]).sum(axis=1)
    return top + np.log(total)


def _scale_mixture(tau: mixing.Mixing) -> LogMarginal:
    def log_marginal(z: Floats, s: Floats) -> Floats:
        variances = 1 + s[:, None] ** 2 * tau.variances
        return _log_sum(tau.log_weights + _log_normal(z[:, None], variances))

    return log_marginal
