"""Bisection, and the scan that turns a test into a region."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Predicate: TypeAlias = Callable[[Floats], Flags]

# A double has 53 bits, so this also exhausts a bracket 2000 times as wide as its root.
HALVINGS = 64


def bisect(is_past: Predicate, low: Floats, high: Floats) -> Floats:
    """The point of each bracket at which `is_past` turns true."""
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        past = is_past(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return (low + high) / 2


def changes(holds: Predicate, grid: Floats) -> Floats:
    """Every point at which `holds` changes. Two changes within one step of the grid are missed."""
    at = holds(grid)
    i = np.flatnonzero(at[1:] != at[:-1])
    return bisect(lambda x: holds(x) == at[i + 1], grid[i], grid[i + 1])


def pieces(accepts: Predicate, grid: Floats) -> Floats:
    """The accepted set, one (lower, upper) a row. A piece that leaves the grid is unbounded."""
    first, last = accepts(grid[[0, -1]])
    ends = np.concatenate([[-np.inf] * int(first), changes(accepts, grid), [np.inf] * int(last)])
    if not ends.size:
        raise ValueError("the scan found no value that is accepted")
    return ends.reshape(-1, 2)
