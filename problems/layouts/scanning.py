"""The spans of the sizes of those pairs in a table that meet a node's conditions, in one compiled pass."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from gearopt.problems.mechanics.arrays import Array

KEYS = 4  # ratio, center distance, module and kind: what a node sets windows on
SIZES = 32  # columns of single precision, padded to a width that the processor takes in whole steps


def _scan(
    sizes: Array, keys: Array, runs: Array, first_face: Array, last_face: Array,
    windows: Array, places: Array, found: Array,
) -> None:  # fmt: skip
    """Narrows each node's windows and places (first row, end row, first face, last face, level) to what it admits.

    The rows ascend in ratio within each run, and `runs` holds the end of each row's run.
    """
    ratios, centers, modules, kinds = keys[0], keys[1], keys[2], keys[3]
    for node in range(len(places)):
        place, window, low, high = places[node], windows[node], found[node, 0], found[node, 1]
        row, end, first, last, needed = place[0], place[1], place[2], place[3], first_face[place[4]]
        least = window[0, 0], window[1, 0], window[2, 0], window[3, 0]
        most = window[0, 1], window[1, 1], window[2, 1], window[3, 1]
        place[0], place[1], place[2], place[3] = end, row, last + 1, first - 1
        for column in range(SIZES):
            low[column], high[column] = np.inf, -np.inf
        for key in range(KEYS):
            window[key, 0], window[key, 1] = np.inf, -np.inf
        while row < end:
            stop = above = min(runs[row], end)
            while row < above:
                middle = (row + above) // 2
                row, above = (middle + 1, above) if ratios[middle] < least[0] else (row, middle)
            while row < stop and ratios[row] <= most[0]:
                own_first, own_last = max(needed[row], first), min(last_face[row], last)
                admitted = (own_first <= own_last) & (least[1] <= centers[row]) & (centers[row] <= most[1])
                if admitted and least[2] <= modules[row] <= most[2] and least[3] <= kinds[row] <= most[3]:
                    place[0], place[1] = min(place[0], row), row + 1
                    place[2], place[3] = min(place[2], own_first), max(place[3], own_last)
                    for key in range(KEYS):
                        window[key, 0] = min(window[key, 0], keys[key, row])
                        window[key, 1] = max(window[key, 1], keys[key, row])
                    own = sizes[row]
                    for column in range(len(own)):
                        value = own[column]
                        low[column] = value if value < low[column] else low[column]
                        high[column] = value if value > high[column] else high[column]
                row += 1
            row = stop


@cache
def scanner() -> Callable[..., None]:
    import numba

    options: dict[str, Any] = {"nogil": True, "_nrt": False, "no_cfunc_wrapper": True}
    try:
        return numba.njit(cache=True, **options)(_scan)
    except RuntimeError:  # no folder for the cache can be written
        return numba.njit(**options)(_scan)
