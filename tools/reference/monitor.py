"""The test that holds at every look, for an estimate with a known variance."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from . import normal
from .priors import Prior
from .search import Floats, pieces

# At every level, the tails share the error as they do at this one.
SPENDING_ALPHA = 0.05


@dataclass(frozen=True)
class Look:
    """An estimate, in an experiment that is to reach the standard error `planned_se`."""

    estimate: normal.Estimate
    planned_se: float
    prior: Prior

    def pvalues(self, theta: Floats) -> Floats:
        """exp(-U^2 / 2) over the share of U's tail, where U = 2 z sqrt(t) / (1 + t)."""
        t = (self.planned_se / self.estimate.se) ** 2
        u = 2 * np.sqrt(t) / (1 + t) * (self.estimate.y - theta) / self.estimate.se
        planned = normal.tests_of(theta, replace(self.estimate, se=self.planned_se), self.prior)
        lower, upper = planned.acceptance(SPENDING_ALPHA)
        log_share = special.log_ndtr(np.where(u < 0, lower, -upper)) - np.log(SPENDING_ALPHA)
        if self.prior.least > 0:
            log_share = np.clip(log_share, np.log(self.prior.least), np.log1p(-self.prior.least))
        p: Floats = np.exp(np.minimum(-u * u / 2 - log_share, 0))
        return p

    def region(self, level: float) -> Floats:
        """The pieces of the set of nulls whose p-value is above 1 - level."""
        grid = normal.scan_grid(self.estimate, self.prior)
        return pieces(lambda theta: self.pvalues(theta) > 1 - level, grid)
