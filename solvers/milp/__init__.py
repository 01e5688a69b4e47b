"""The mixed-integer solver, for constraints that tie parts together. Pyomo is imported when it is first used."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearopt.problems.spec import Spec
    from gearopt.solvers.interface import Outcome, Request

__all__ = ["needed", "solve"]


def needed(spec: "Spec") -> bool:
    """Whether the spec ties parts together."""
    return spec.constraints.max_distinct_bearings is not None or spec.constraints.same_module


def solve(
    request: "Request",
    *,
    constraints: Sequence[Callable[[Any], Any]] = (),
    solver: str = "highs",
    write: str | os.PathLike[str] | None = None,
) -> "Outcome":
    """Each constraint is called once, with a `rules.Gearbox`. Ctrl-C ends the search as a time limit does."""
    from gearopt.solvers.milp.run import run

    return run(request, constraints, solver, write)
