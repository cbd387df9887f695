"""The guard, which holds each tail's share of the error between `least` and 1 - `least`."""

import numpy as np

from .search import Flags, Floats


def guarded(p: Floats, below: Floats, above: Floats, faces_up: Flags, least: float) -> Floats:
    """min(1, below / least, above / least, max(p, own / (1 - least))), for the unguarded `p`.

    `below` and `above` are the tails from the observation. `own` is the one that points away from
    the outcomes that rank before it, which are the greater ones where it `faces_up`.
    """
    if least > 0:
        own = np.where(faces_up, below, above)
        p = np.minimum(np.minimum(below, above) / least, np.maximum(p, own / (1 - least)))
    return np.minimum(p, 1)
