"""The difference of two risks, or the log of their ratio, by its score or by the exact test."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from . import normal
from .priors import Prior
from .search import Flags, Floats, bisect, pieces

MOST_SKEW = 0.5
# Score p-values within this share of one another are tied.
TIED_WITHIN = 1e-7
# A scan has this many nulls, thinning out to this far from the estimate. A ratio that is accepted
# so far out is taken to be unbounded. A difference stops just short of 1, where the se is 0.
SCAN_POINTS = 400
SCAN_REACH = 14.0
LARGEST_DIFFERENCE = 1 - 1e-9
# The largest chance is sought on a grid of this many risks, and then on as many around the best.
RISK_POINTS = 201
# The exact p-value is read this far to either side of a jump. Ties last longer than that.
BESIDE_JUMP = 1e-10
# An exact region is sought where the observed pivot is below this. In the small tables that this
# program can take, the exact p-value beyond it is below any usual level.
FURTHEST_PIVOT = 6.0


@dataclass(frozen=True)
class Arms:
    """The events `x1` and `x2`, one pair or many, among `n1` and `n2` trials."""

    x1: Floats
    n1: int
    x2: Floats
    n2: int
    is_ratio: bool

    def first_risk(self, q2: Floats, theta: Floats) -> Floats:
        """The first risk under the null `theta`, given the second."""
        return np.clip(q2 * np.exp(theta) if self.is_ratio else q2 + theta, 0, 1)

    def second_risks(self, theta: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest second risk that the null allows."""
        if self.is_ratio:
            return np.zeros_like(theta), np.minimum(1, np.exp(-theta))
        return np.maximum(0, -theta), np.minimum(1, 1 - theta)

    def every_table(self) -> "Arms":
        """All the counts that these arms can have, with `x2` running fastest."""
        x1, x2 = np.indices((self.n1 + 1, self.n2 + 1), dtype=np.float64).reshape(2, -1)
        return replace(self, x1=x1, x2=x2)


def _pivot(arms: Arms, theta: Floats) -> tuple[Floats, Floats]:
    """The score z and its standard error, with the likeliest risks found by bisection."""
    x1, n1, x2, n2 = arms.x1, arms.n1, arms.x2, arms.n2
    r = np.exp(theta) if arms.is_ratio else np.ones_like(theta)

    def pull(x: Floats, n: int, q: Floats) -> Floats:
        with np.errstate(all="ignore"):  # A count of 0 has no pull, even at a risk of 0.
            return np.where(x > 0, x / q, 0) - np.where(x < n, (n - x) / (1 - q), 0)

    def falls(q2: Floats) -> Flags:
        return r * pull(x1, n1, arms.first_risk(q2, theta)) + pull(x2, n2, q2) < 0

    q2 = bisect(falls, *arms.second_risks(theta))
    q1 = arms.first_risk(q2, theta)
    v1, v2 = q1 * (1 - q1) / n1, r * r * q2 * (1 - q2) / n2
    sd = np.sqrt((v1 + v2) * (n1 + n2) / (n1 + n2 - 1))
    if not arms.is_ratio:
        return (x1 / n1 - x2 / n2 - theta) / sd, sd
    third = v1 * (1 - 2 * q1) / n1 - r * v2 * (1 - 2 * q2) / n2
    g = np.clip(third / (6 * sd**3), -MOST_SKEW, MOST_SKEW)
    shifted = (x1 / n1 - r * x2 / n2) / sd + g
    return 2 * shifted / (1 + np.sqrt(np.maximum(0, 1 + 4 * g * shifted))), sd / q1


def score_pvalues(arms: Arms, prior: Prior, theta: Floats) -> Floats:
    """That of the normal estimate theta + z se. Tables and nulls are paired, or one serves all."""
    theta, events = np.broadcast_arrays(theta, arms.x1 + arms.x2)
    z, se = _pivot(arms, theta)
    null = (theta - prior.location) / se
    scale = prior.scale / se if prior.units == "data" else np.full_like(se, prior.scale)
    tests = normal.Tests(lambda outcome: prior.log_marginal(null + outcome, scale), z)
    p = normal.pvalues(tests, prior.least, lambda low, high: np.exp(normal.log_mass(low, high)))
    is_blank = (events == 0) & (arms.is_ratio | (theta == 0))
    return np.where(is_blank | ((events == arms.n1 + arms.n2) & (theta == 0)), 1, p)


def _are_extreme(arms: Arms, tables: Arms, prior: Prior, theta: Floats) -> Flags:
    most = score_pvalues(arms, prior, theta) * (1 + TIED_WITHIN)
    return score_pvalues(tables, prior, theta) <= most


def _largest_chance(arms: Arms, extreme: Flags, theta: Floats) -> float:
    """Of the tables that are `extreme`, over the risks of one null."""
    low, high = arms.second_risks(theta)
    angles = np.linspace(0, np.pi / 2, RISK_POINTS)
    for _ in range(2):
        q2 = np.minimum(low + (high - low) * np.sin(angles) ** 2, 1)
        first = stats.binom.pmf(np.c_[: arms.n1 + 1], arms.n1, arms.first_risk(q2, theta))
        second = stats.binom.pmf(np.c_[: arms.n2 + 1], arms.n2, q2)
        chances = (first * (extreme.reshape(arms.n1 + 1, -1) @ second)).sum(axis=0)
        best = int(chances.argmax())
        around = np.clip([best - 1, best + 1], 0, RISK_POINTS - 1)
        angles = np.linspace(angles[around[0]], angles[around[1]], RISK_POINTS)
    return float(chances.max())


def exact_pvalues(arms: Arms, prior: Prior, theta: Floats) -> Floats:
    """The largest chance of a table whose score p-value is at most the observed one."""
    tables = arms.every_table()
    return np.array(
        [_largest_chance(arms, _are_extreme(arms, tables, prior, at), at) for at in theta[:, None]]
    )


def _scan_grid(arms: Arms, furthest: float) -> Floats:
    """The nulls at which a scan looks, whose pivots are below `furthest` in size."""
    p1, p2 = (arms.x1[0] + 0.5) / (arms.n1 + 1), (arms.x2[0] + 0.5) / (arms.n2 + 1)
    centre = np.log(p1 / p2) if arms.is_ratio else p1 - p2
    finest = 1 / max(arms.n1, arms.n2)
    limit = np.inf if arms.is_ratio else LARGEST_DIFFERENCE
    reach = np.arcsinh((SCAN_REACH if arms.is_ratio else 2) / finest)
    steps = finest * np.sinh(np.linspace(-reach, reach, SCAN_POINTS))
    grid: Floats = np.unique(np.clip(centre + steps, -limit, limit))
    return grid[np.abs(_pivot(arms, grid)[0]) < furthest]


def score_region(arms: Arms, prior: Prior, level: float) -> Floats:
    """The pieces of the set of nulls whose score p-value is above 1 - level."""
    grid = _scan_grid(arms, normal.SCAN_FAR)
    return pieces(lambda theta: score_pvalues(arms, prior, theta) > 1 - level, grid)


def exact_region(arms: Arms, prior: Prior, level: float) -> Floats:
    """The same for the exact p-value.

    That jumps where a table becomes extreme or ceases to be, and a piece can be as short as the
    distance between two jumps. So each table's jumps are found first, and the scan looks on both
    sides of every one.
    """
    tables, grid = arms.every_table(), _scan_grid(arms, FURTHEST_PIVOT)
    extreme = np.array([_are_extreme(arms, tables, prior, at) for at in grid[:, None]])
    step, table = np.nonzero(extreme[1:] != extreme[:-1])
    changing = replace(tables, x1=tables.x1[table], x2=tables.x2[table])
    jumps = bisect(
        lambda theta: _are_extreme(arms, changing, prior, theta) == extreme[step + 1, table],
        grid[step],
        grid[step + 1],
    )

    def is_accepted(theta: Floats) -> bool:
        turns = np.bincount(table[jumps < theta], minlength=tables.x1.size)
        return _largest_chance(arms, extreme[0] ^ (turns % 2 == 1), theta) > 1 - level

    nulls = np.unique(np.concatenate([grid, jumps - BESIDE_JUMP, jumps + BESIDE_JUMP]))
    return pieces(lambda theta: np.array([is_accepted(at) for at in theta[:, None]], bool), nulls)
