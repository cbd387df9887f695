"""Regions for a count k with the law P(k) = h(k) exp(eta k - A(eta)).

A prior enters through c(k) = log(f(k) / h(k)), where f is the marginal. The test of eta accepts
outcomes in rising order of c(k) - eta k. Outcomes are numbered from 0, the least that is possible.
"""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .guard import guarded
from .search import Floats, pieces

Counts: TypeAlias = NDArray[np.intp]

# Outcomes this close in rank are tied. Rounding in c(k) parts those that a symmetry makes equal.
TIE = 1e-11
# Between two ties the p-value is smooth, with few turns. The scan looks at this many points.
SCAN_POINTS = 60
# This far beyond the outermost ties, a p-value is within about exp(-40) = 4e-18 of its limit.
SCAN_MARGIN = 40.0
# At this eta an extreme outcome has all the mass, and a greater one would only round log h away.
GREATEST_ETA = 1e4


class Law(Protocol):
    """The distribution of a count."""

    def tails(self, eta: Floats, low: Counts, high: Counts) -> tuple[Floats, Floats]:
        """P(k <= low) and P(k >= high), for each eta."""


@dataclass(frozen=True)
class FiniteLaw:
    """A law with few enough outcomes to sum over."""

    log_h: Floats

    def log_mass(self, eta: Floats) -> Floats:
        """The log of P(k), with a row for each eta and a column for each k."""
        eta = np.clip(eta, -GREATEST_ETA, GREATEST_ETA)
        return special.log_softmax(self.log_h + np.outer(eta, np.arange(self.log_h.size)), axis=1)

    def tails(self, eta: Floats, low: Counts, high: Counts) -> tuple[Floats, Floats]:
        """P(k <= low) and P(k >= high), for each eta."""
        mass, k = np.exp(self.log_mass(eta)), np.arange(self.log_h.size)
        return (mass * (k <= low[:, None])).sum(axis=1), (mass * (k >= high[:, None])).sum(axis=1)


@dataclass(frozen=True)
class Count:
    """An observed outcome `x`, with its law, c(k) for every outcome, and the guard."""

    x: int
    law: Law
    cumulant: Floats
    least: float = 0

    def __post_init__(self) -> None:
        """Refuses a count that cannot be, or that says nothing of eta."""
        if not 0 <= self.x < self.cumulant.size or self.cumulant.size == 1:
            raise ValueError("the count must be one of two or more possible outcomes")

    def ties(self, slack: float = 0) -> Floats:
        """For each other outcome k, the eta at which it ranks `slack` before x.

        With no slack that is (c(k) - c(x)) / (k - x), which rises with k because c is convex.
        """
        k = np.delete(np.arange(self.cumulant.size), self.x)
        ties: Floats = (self.cumulant[k] - self.cumulant[self.x] + slack) / (k - self.x)
        if not np.all(np.diff(ties) > 0):
            raise ValueError("the prior's c(k) is not convex, as computed")
        return ties

    def pvalues(self, eta: Floats, slack: float = 0) -> Floats:
        """The chance of an outcome that does not rank before x, after the guard."""
        ties, x = self.ties(slack), np.full(eta.size, self.x)
        lesser = self.x - np.searchsorted(ties[: self.x], eta, side="right")
        greater = np.searchsorted(ties[self.x :], eta, side="left")
        # The outcomes that rank before x are a run on one side of it, which may be empty.
        low = np.where(lesser > 0, x - lesser - 1, x)
        p = np.add(*self.law.tails(eta, low, low + lesser + greater + 1))
        below, above = self.law.tails(eta, x, x)
        return guarded(p, below, above, greater > 0, self.least)


def region(count: Count, level: float) -> Floats:
    """The pieces of the set of eta whose p-value exceeds 1 - level."""
    ties = count.ties()
    cuts = np.concatenate([ties[:1] - SCAN_MARGIN, ties, ties[-1:] + SCAN_MARGIN])
    # The p-value jumps at a tie, so the scan looks just to each side of it.
    starts, ends = np.nextafter(cuts[:-1], np.inf), np.nextafter(cuts[1:], -np.inf)
    grid = np.linspace(starts, ends, SCAN_POINTS, axis=1).ravel()
    return pieces(lambda eta: count.pvalues(eta) > 1 - level, grid)


def pvalue(count: Count, eta: float) -> float:
    """The p-value of one null."""
    return float(count.pvalues(np.array([eta]), TIE)[0])


def log_choose(n: int, k: Counts) -> Floats:
    """The log of the binomial coefficient."""
    return np.asarray(special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1))
