"""Set-up shared by the tests that bend a shaft."""

import numpy as np

from gearopt.problems.mechanics import beam


def bent(x, rigidity, force, couple, supports, centers=None):
    """The four rows of `beam.bend`, for supports at two node indices."""
    out = np.zeros((4, len(x)), dtype=complex)
    centers = x[list(supports)] if centers is None else centers
    beam.bend(x, rigidity, force.astype(complex), couple.astype(complex), len(x), *supports, *centers, out)
    return out
