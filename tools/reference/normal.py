"""Regions for a normal estimate, whose variance is known or estimated."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from .guard import guarded
from .priors import Prior
from .search import Flags, Floats, bisect, changes, pieces

# A normal tail underflows just beyond this deviate.
FURTHEST_DEVIATE = 38.0
# The spending w is sought as s, where logit(w) = sinh(s). At this s the far end of the acceptance
# interval is a million se away, which is beyond the scan.
SPENDING_REACH = 28.0
# The partner is sought between these log distances. Rounding hides a nearer one, so a p-value of
# 1 comes out within about 1e-8 of it. The further is a million se, which is beyond the scan.
LOG_GAPS = (-20.0, 14.0)
# Central differences of order 8 err by about step^8 = 3e-14, and rounding by 1e-16 |log f| / step.
SLOPE_STEP = 0.02
SLOPE_WEIGHTS = (4 / 5, -1 / 5, 4 / 105, -1 / 280)
# The scan has two grids of this many nulls. One is even, from MARGIN se outside the estimate to as
# far outside the prior, where the gaps are. The other thins out to FAR se, past any finite end.
SCAN_POINTS = 300
SCAN_MARGIN = 4.0
SCAN_FAR = 1e4


@dataclass(frozen=True)
class Estimate:
    """An estimate `y`, with a standard error on `df` degrees of freedom."""

    y: float
    se: float
    df: float


@dataclass(frozen=True)
class Tests:
    """For each null, a problem in which z ~ N(0, 1) under the null, and has the marginal f."""

    log_f: Callable[[Floats], Floats]
    z: Floats

    def ranks_after(self, a: Floats, b: Floats) -> Flags:
        """Whether f / phi is greater at `a` than at `b`, so that `a` is rejected first."""
        return self.log_f(a) - self.log_f(b) + (a - b) * (a + b) / 2 > 0

    def faces_up(self) -> Flags:
        """Whether f / phi falls as z rises, so that the null is above the posterior mean."""
        rise = sum(
            weight * (self.log_f(self.z + i * SLOPE_STEP) - self.log_f(self.z - i * SLOPE_STEP))
            for i, weight in enumerate(SLOPE_WEIGHTS, 1)
        )
        return self.z + rise / SLOPE_STEP < 0

    def partner(self) -> Floats:
        """The other outcome at which f / phi is what it is at z."""
        way = np.where(self.faces_up(), 1.0, -1.0)

        def at(log_gap: Floats) -> Floats:
            outcome: Floats = self.z + way * np.exp(log_gap)
            return outcome

        near, far = (np.full_like(self.z, log_gap) for log_gap in LOG_GAPS)
        return at(bisect(lambda log_gap: self.ranks_after(at(log_gap), self.z), near, far))

    def acceptance(self, alpha: float) -> tuple[Floats, Floats]:
        """The interval with the probability 1 - alpha that has the same f / phi at both ends."""

        def ends(s: Floats) -> tuple[Floats, Floats]:
            log_tails = np.log(alpha) + special.log_expit(np.sinh([s, -s]))
            lower, minus_upper = special.ndtri_exp(log_tails)
            return lower, -minus_upper

        def is_too_high(s: Floats) -> Flags:
            lower, upper = ends(s)
            return self.ranks_after(upper, lower)

        reach = np.full_like(self.z, SPENDING_REACH)
        return ends(bisect(is_too_high, -reach, reach))


def deviate(t: Floats, df: float) -> Floats:
    """The normal deviate with the same tails as Student's t."""
    return t if np.isinf(df) else -np.sign(t) * special.ndtri(special.stdtr(df, -np.abs(t)))


def tests_of(theta: Floats, estimate: Estimate, prior: Prior) -> Tests:
    """The tests of the nulls `theta`.

    With an estimated variance, the pivot T = (y - theta) / se becomes its deviate, and the prior is
    measured in the standard error under the null, se sqrt((df + T^2) / (df + 1)).
    """
    z = (estimate.y - theta) / estimate.se
    se = np.full_like(theta, estimate.se)
    if np.isfinite(estimate.df):
        se = se * np.sqrt((estimate.df + z * z) / (estimate.df + 1))
        z = np.clip(deviate(z, estimate.df), -FURTHEST_DEVIATE, FURTHEST_DEVIATE)
    null = (theta - prior.location) / se
    scale = prior.scale / se if prior.units == "data" else np.full_like(se, prior.scale)
    return Tests(lambda outcome: prior.log_marginal(null + outcome, scale), z)


def scan_grid(estimate: Estimate, prior: Prior) -> Floats:
    """The nulls at which a scan looks."""
    y, se = estimate.y, estimate.se
    low, high = sorted([y, prior.location])
    even = np.linspace(low - SCAN_MARGIN * se, high + SCAN_MARGIN * se, SCAN_POINTS)
    reach = np.arcsinh(2 * (high - low) / se + SCAN_FAR)
    thinning = y + se * np.sinh(np.linspace(-reach, reach, SCAN_POINTS))
    return np.unique(np.concatenate([even, thinning]))


def region(estimate: Estimate, prior: Prior, level: float) -> Floats:
    """The pieces of the set of nulls whose acceptance interval holds the estimate."""
    alpha = 1 - level
    far, near = special.ndtri(alpha * np.array([prior.least, 1 - prior.least]))

    def accepts(theta: Floats) -> Flags:
        tests = tests_of(theta, estimate, prior)
        lower, upper = tests.acceptance(alpha)
        lower, upper = np.clip(lower, far, near), np.clip(upper, -near, -far)
        return (lower <= tests.z) & (tests.z <= upper)

    return pieces(accepts, scan_grid(estimate, prior))


def focal(estimate: Estimate, prior: Prior) -> float:
    """The null whose p-value is 1. Of several, it is the nearest to the estimate."""
    limit = float(-special.ndtri(prior.least))

    def is_above(theta: Floats) -> Flags:
        tests = tests_of(theta, estimate, prior)
        return (tests.z < -limit) | ((tests.z < limit) & tests.faces_up())

    found = changes(is_above, scan_grid(estimate, prior))
    return float(found[np.abs(found - estimate.y).argmin()])


def pvalues(tests: Tests, least: float, mass: Callable[[Floats, Floats], Floats]) -> Floats:
    """The chance of an outcome outside the interval from z to its partner, after the guard.

    `mass(low, high)` is the probability of an interval under each null.
    """
    z, partner, end = tests.z, tests.partner(), np.full_like(tests.z, np.inf)
    p = mass(-end, np.minimum(z, partner)) + mass(np.maximum(z, partner), end)
    return guarded(p, mass(-end, z), mass(z, end), partner > z, least)


def log_mass(low: Floats, high: Floats) -> Floats:
    """The log of P(low < Z < high), accurate far out in either tail."""
    flip = low > -high
    low, high = np.where(flip, -high, low), np.where(flip, -low, high)
    top = special.log_ndtr(high)
    with np.errstate(all="ignore"):  # An empty interval gives NaN here, and is replaced.
        return np.where(low < high, top + np.log(-np.expm1(special.log_ndtr(low) - top)), -np.inf)


def pvalue(estimate: Estimate, prior: Prior, null: float) -> float:
    """The p-value of one null."""
    tests = tests_of(np.array([null]), estimate, prior)
    return float(pvalues(tests, prior.least, lambda low, high: np.exp(log_mass(low, high)))[0])
