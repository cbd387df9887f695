"""Joint tests of a vector y ~ N(theta, I), under the prior N(0, scale^2 tau^2 I)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import integrate, optimize, special, stats

from . import mixing
from .search import Floats

FAMILIES = {
    "gaussian": mixing.fixed(),
    "horseshoe": mixing.beta_prime(0.5, 0.5),
    "cauchy": mixing.student_t(1),
}

# The integral over tau has a shape of about d / 2, so its error reaches 4e-9 here: see mixing.STEP.
MOST_PARAMETERS = 20
# The coordinate along the null is integrated this far from its mean. That leaves out 4e-33, which
# is too much for a p-value below LEAST_PVALUE to keep its digits.
WINDOW = 12.0
LEAST_PVALUE = 1e-24
# A thousandth of the agreement that is asked of a p-value.
INTEGRAL_TOLERANCE = 1e-10
# Near rounding, so that the integrand is smooth to well within the tolerance of its integral.
ROOT_TOLERANCE = 1e-14


@dataclass(frozen=True)
class Marginal:
    """The marginal density f of y, which is a mixture of N(0, (1 + v) I)."""

    shrinkage: Floats
    log_weights: Floats

    def terms(self, square: float) -> Floats:
        """Each component's log share of f(y) exp(|y|^2 / 2), where |y|^2 is `square`."""
        return self.log_weights + self.shrinkage * square / 2

    def cumulant(self, square: float) -> float:
        """K = log f(y) + |y|^2 / 2, up to a constant."""
        return float(np.logaddexp.reduce(self.terms(square)))


def marginal(family: str, scale: float, d: int) -> Marginal:
    """The marginal in `d` dimensions, under one of `FAMILIES`."""
    if family not in FAMILIES:
        raise ValueError(f"the family must be one of {', '.join(FAMILIES)}")
    if not 2 <= d <= MOST_PARAMETERS:
        raise ValueError(f"there must be from 2 to {MOST_PARAMETERS} parameters")
    tau = FAMILIES[family]
    v = scale**2 * tau.variances
    return Marginal(v / (1 + v), tau.log_weights - d / 2 * np.log1p(v))


def posterior_mean(f: Marginal, y: Floats) -> Floats:
    """The focal point, for a known variance."""
    return y * float(special.softmax(f.terms(float(y @ y))) @ f.shrinkage)


def pvalue(f: Marginal, y: Floats, null: Floats, df: float) -> float:
    """The chance under the null that K - null . y is at least what was observed.

    With an estimated variance and Q = |y - null|^2, the null is measured in units whose square is
    (df + Q) / (df + d), and Q is replaced by the chi-square value with the same tails.
    """
    if y.size != null.size:
        raise ValueError("the estimate and the null must have the same length")
    d, offset = y.size, y - null
    square = float(offset @ offset)
    if np.isfinite(df):
        null = null / np.sqrt((df + square) / (df + d))
        if square > 0:
            offset = offset * np.sqrt(_chi_square(square / d, d, df) / square)
    p = _known_variance(f, null + offset, null)
    if p < LEAST_PVALUE:
        raise ValueError(f"a p-value below {LEAST_PVALUE} is beyond the quadrature")
    return p


def _chi_square(statistic: float, d: int, df: float) -> float:
    """The chi-square value with the tails of an F statistic, from the smaller of the two."""
    below, above = stats.f.cdf(statistic, d, df), stats.f.sf(statistic, d, df)
    return float(stats.chi2.ppf(below, d) if below < above else stats.chi2.isf(above, d))


def _known_variance(f: Marginal, y: Floats, null: Floats) -> float:
    """Integrates over u, the coordinate along the null. The rest of |y|^2 is a chi-square."""
    d, distance = y.size, float(np.linalg.norm(null))
    if distance == 0:
        return float(special.chdtrc(d, float(y @ y)))
    observed = f.cumulant(float(y @ y)) - float(null @ y)

    def excess(u: float, across: float = 0) -> float:
        return f.cumulant(u * u + across) - distance * u - observed

    middle = float(optimize.minimize_scalar(excess, (0, distance + 1), tol=ROOT_TOLERANCE).x)
    if excess(middle) >= 0:
        return 1.0
    low, high = _root(excess, middle, -1), _root(excess, middle, 1)
    start, end = max(low, distance - WINDOW), min(high, distance + WINDOW)
    beyond = float(special.ndtr(low - distance) + special.ndtr(distance - high))
    if end <= start:
        return beyond
    centre, half = (start + end) / 2, (end - start) / 2

    def rejected(angle: float) -> float:
        """At u = centre + half cos(angle), which smooths the square roots at the two ends."""
        u = centre + half * float(np.cos(angle))
        across = _root(lambda square: excess(u, square), 0, 1) if excess(u) < 0 else 0
        density = stats.norm.pdf(u - distance) * half * np.sin(angle)
        return float(density * special.chdtrc(d - 1, across))

    return beyond + integrate.quad(rejected, 0, np.pi, epsabs=0, epsrel=INTEGRAL_TOLERANCE)[0]


def _root(function: Callable[[float], float], start: float, step: float) -> float:
    """Where a function that is negative at `start` turns positive, in the direction of `step`."""
    while function(start + step) < 0:
        step *= 2
    return float(optimize.brentq(function, start, start + step, xtol=ROOT_TOLERANCE))
