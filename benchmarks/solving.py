"""One timed run of a gearopt solver, and the guard that holds every other design against its bound."""

import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import gearopt
from benchmarks import specs

Figures = dict[str, Any]

MASS, FRONT = ("mass",), ("mass", "volume")
COLUMNS = {"mass": "mass_kg", "volume": "volume_l"}
ROUNDING = 1e-9


class FalseProof(AssertionError):
    """A design passes that the exact solver had ruled out."""


def warm_up(solver: str = "exact") -> None:
    """Imports and compiled loops, on a spec whose tables no other shares."""
    gearopt.optimize(specs.tiny(), solver=solver, **({"trials": 3} if solver == "bayes" else {}))


def solve(spec: gearopt.Spec, limit: float, objectives: Sequence[str] = MASS, **options: Any) -> Figures:
    """The time is that of the whole call: tables, search, and the second rating of what it found."""
    started = time.perf_counter()
    result = gearopt.optimize(spec, objectives, time_limit=limit, diagnose=False, **options)
    seconds = time.perf_counter() - started
    points = [[design.metrics[COLUMNS[name]] for name in objectives] for design in result.designs]
    steps = [step for step in result.to_dict()["history"] if step["best"] is not None]
    return {
        "status": result.status,
        "proved": result.status in ("optimal", "infeasible"),
        "seconds": seconds,
        "gap": result.gap,
        "bound": result.bound,
        "mass": points[0][0] if points else None,
        "points": points,
        "history": [[step["seconds"], step["best"]] for step in steps],
    }


def guard(proof: Figures, points: ArrayLike, who: str) -> None:
    """Raises FalseProof unless the passing designs `points`, a row each with mass first, agree with the proof."""
    found = np.asarray(points, float) * (1 + ROUNDING)
    if not found.size:
        return
    if proof["status"] == "infeasible":
        raise FalseProof(f"{who} found a design that passes, where none was proved to.")
    if proof["bound"] is not None and found[:, 0].min() < proof["bound"]:
        raise FalseProof(f"{who} found {found[:, 0].min():.6g} kg, under the bound of {proof['bound']:.6g} kg.")
    front = np.asarray(proof["points"], float)
    if proof["gap"] is not None and front.shape[1] == found.shape[1] > 1:
        covered = (front[None] <= found[:, None] * (1 + proof["gap"])).all(axis=2).any(axis=1)
        if not covered.all():
            raise FalseProof(f"{who} found {found[~covered][0].tolist()}, beyond the front by more than its gap.")


def apart(function: Callable[..., Figures], *arguments: Any) -> Figures:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def solve_with_memory(name: str, limit: float, objectives: Sequence[str] = MASS) -> Figures:
    """For a process of its own. `name` is an example's, or one of the varied set."""
    warm_up()
    spec = gearopt.load(name) if name in specs.SYSTEMS else specs.varied()[name]
    return solve(spec, limit, objectives) | {"peak_mb": peak_bytes() / 1e6}


def peak_bytes() -> int:
    if sys.platform == "linux":  # where getrusage would count the parent's peak too
        return 1024 * int(Path("/proc/self/status").read_text("utf-8").partition("VmHWM:")[2].split()[0])
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
