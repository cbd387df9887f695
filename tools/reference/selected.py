"""Regions for a normal estimate, given that it was reported because |y| / se exceeded a cutoff."""

import numpy as np
from scipy import special

from . import normal
from .normal import Estimate
from .priors import Prior
from .search import Flags, Floats, pieces


def region(estimate: Estimate, prior: Prior, cutoff: float, level: float) -> Floats:
    """The pieces of the set of nulls whose conditional p-value exceeds 1 - level."""
    return pieces(
        lambda theta: _pvalues(theta, estimate, prior, cutoff) > 1 - level,
        normal.scan_grid(estimate, prior),
    )


def pvalue(estimate: Estimate, prior: Prior, cutoff: float, null: float) -> float:
    """P(selected, and outside the interval from the estimate to its partner) / P(selected)."""
    return float(_pvalues(np.array([null]), estimate, prior, cutoff)[0])


def _pvalues(theta: Floats, estimate: Estimate, prior: Prior, cutoff: float) -> Floats:
    if abs(estimate.y) <= cutoff * estimate.se:
        raise ValueError("the estimate does not pass the cutoff")
    lows, highs, is_selected = _stretches(theta, estimate, cutoff)

    def log_selected(low: Floats, high: Floats) -> Floats:
        parts = normal.log_mass(np.maximum(lows, low), np.minimum(highs, high))
        return np.asarray(special.logsumexp(np.where(is_selected, parts, -np.inf), axis=0))

    log_total = log_selected(lows[0], highs[-1])
    tests = normal.tests_of(theta, estimate, prior)
    return normal.pvalues(tests, prior.least, lambda a, b: np.exp(log_selected(a, b) - log_total))


def _stretches(theta: Floats, estimate: Estimate, cutoff: float) -> tuple[Floats, Floats, Flags]:
    """The line of deviates, cut at each possible edge of the selection: (lows, highs, selected).

    A pivot t is selected if |t + shift(t)| > cutoff. For a known variance, the shift is theta / se.
    For an estimated one the sum of squares about the null is held fixed, so the se moves with t:
    the shift is rho sqrt(df + t^2), and the edges are among the roots of two quadratics.
    """
    y, se, df = estimate.y, estimate.se, estimate.df
    if np.isinf(df):
        edges = np.stack([-cutoff - theta / se, cutoff - theta / se])
        inner = _inner_points(edges)
        shift = theta / se
    else:
        rho = theta / np.sqrt(df * se * se + (y - theta) ** 2)
        lead = 1 - rho * rho
        wide = cutoff + np.abs(rho) * np.sqrt(np.maximum(cutoff**2 + df * lead, 0))
        near = (cutoff**2 - rho * rho * df) / wide
        edges = np.sort(np.stack([wide / lead, -wide / lead, near, -near]), axis=0)
        inner = _inner_points(edges)
        shift = rho * np.sqrt(df + inner * inner)
    cuts, end = normal.deviate(edges, df), np.full_like(edges[:1], np.inf)
    return np.concatenate([-end, cuts]), np.concatenate([cuts, end]), np.abs(inner + shift) > cutoff


def _inner_points(edges: Floats) -> Floats:
    """One point in each stretch that the sorted `edges` leave."""
    first, last = edges[:1], edges[-1:]
    middles = (edges[1:] + edges[:-1]) / 2
    return np.concatenate([first - 1 - np.abs(first), middles, last + 1 + np.abs(last)])
