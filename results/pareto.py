"""Figures of a Pareto front. Points have a row for each design and a column for each objective, all minimized."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

_MARGIN = 0.1


def knee(points: ArrayLike) -> int | None:
    """The index of the best compromise: the least sum of the objectives, each scaled from 0 to 1 over the front.

    With two objectives that is the point farthest below the line between the ends. Of equal points, the one nearest
    the ideal is taken. None for one objective or fewer than three points.

    >>> knee([[1, 9], [2, 3], [8, 2]])
    1
    """
    table = np.asarray(points, float)
    if table.ndim != 2 or len(table) < 3 or table.shape[1] < 2:
        return None
    spread = np.ptp(table, axis=0)
    scaled = (table - table.min(axis=0)) / np.where(spread > 0, spread, 1)
    return int(np.lexsort(((scaled**2).sum(axis=1), scaled.sum(axis=1).round(12)))[0])


def hypervolume(points: ArrayLike, reference: ArrayLike | None = None) -> dict[str, Any] | None:
    """The volume that the points dominate, as {"value", "reference"}. None for one objective or no points.

    By default the reference lies 10 % beyond the worst value of each objective. To compare fronts, give both the same.

    >>> hypervolume([[1, 3], [2, 1]], reference=[4, 4])["value"]
    7.0
    """
    table = np.asarray(points, float)
    if table.ndim != 2 or not len(table) or table.shape[1] < 2:
        return None
    import moocore

    worst = table.max(axis=0)
    corner = worst + _MARGIN * np.where(worst, np.abs(worst), 1) if reference is None else np.asarray(reference, float)
    return {"value": float(moocore.hypervolume(table, ref=corner)), "reference": corner.tolist()}
