"""The shaft loops, compiled on first use and cached on disk."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any

from gearopt.problems.layouts import checks, pairs
from gearopt.problems.layouts.shafts import rating, records, response, seats, sizing, stiffness, strength, supports
from gearopt.problems.mechanics import beam, bearings, critical_speed, fatigue, notches

_MODULES: tuple[ModuleType, ...] = (
    *(rating, response, seats, sizing, stiffness, strength, supports),
    *(beam, bearings, critical_speed, fatigue, notches),
)
# The loops allocate nothing, so they can do without reference counts, which would cost more than the arithmetic.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}

SIZE, LIST, RATE = range(3)


@cache
def kernel() -> Callable[..., int]:
    """One entry point, so that the loops that rating and sizing share are compiled once."""
    import numba
    from numba.extending import register_jitable

    for module in _MODULES:
        for function in vars(module).values():
            if inspect.isfunction(function) and function.__module__ == module.__name__:
                register_jitable(**_OPTIONS)(function)
    sources = "".join(inspect.getsource(module) for module in (*_MODULES, records, checks, pairs))
    version = int(hashlib.sha256(sources.encode()).hexdigest()[:12], 16)
    rate_all, size_all = rating.rate_all, sizing.size_all

    def run(task: int, parts: Any, jobs: Any, seats: Any, rows: Any, work: Any, quiet: Any, out: Any) -> int:
        # Numba's cache watches this file and this closure alone, so the closure holds a digest of the others.
        if task == RATE or version < 0:
            rate_all(parts, jobs, seats, rows, work, quiet, out)
            return 0
        return size_all(parts, jobs, seats, task == LIST, quiet, out)

    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(run)
    except RuntimeError:  # no folder for the cache can be written
        return numba.njit(nogil=True, **_OPTIONS)(run)
