"""How near a stored value must be. The fixtures' README states these, and the R tests ask them."""

from dataclasses import dataclass

import numpy as np

from .cells import Inputs, Value, parse


@dataclass(frozen=True)
class Agreement:
    """A difference of at most `in_se * se + relative * |stored value|`."""

    in_se: float = 0
    relative: float = 0

    def share(self, stored: str, value: Value, inputs: Inputs) -> float:
        """The worst difference in a cell, over what is allowed. Above 1, the cell is out."""
        if value is None:
            return 0 if stored == "NA" else np.inf
        try:
            old, new = parse(stored), np.atleast_1d(value)
        except ValueError:
            return np.inf
        if old.shape != new.shape:
            return np.inf
        absolute = self.in_se * inputs.number("se") if self.in_se else 0
        with np.errstate(all="ignore"):  # Where nothing is allowed, or a value is not finite.
            shares = np.abs(new - old) / (absolute + self.relative * np.abs(old))
        return float(np.where(new == old, 0, np.where(np.isnan(shares), np.inf, shares)).max())


# A number of pieces is whole.
EQUAL = Agreement()
# An end may be 0, so it is measured in se. The relative part covers the rounding of a distant one.
NORMAL_END = Agreement(in_se=1e-8, relative=1e-12)
# The conditional p-value can be nearly flat at an end, which magnifies its error.
SELECTED_END = Agreement(in_se=1e-7)
# A normal tail at z magnifies an error in z about z times. A joint one also takes a quadrature.
NORMAL_PVALUE = Agreement(relative=1e-7)
# A quadrature over tau, whose error is about 4e-9 at worst.
JOINT_FOCAL = Agreement(relative=1e-7)
# Closed forms and finite sums, which lose only what differences of log Gamma do.
CONJUGATE = Agreement(relative=1e-8)
# An end can be a difference of two quadratures.
RATIO = Agreement(relative=1e-6)
