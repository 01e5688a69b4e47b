from itertools import count
from types import SimpleNamespace

import numba

from gearopt.solvers import compiling
from gearopt.solvers.interface import Request


def test_the_clock_is_paused_once_for_nested_compiling_and_not_for_running(monkeypatch):
    ticks = count()
    monkeypatch.setattr(compiling, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    inner = numba.njit(lambda x: x + 1)
    outer = numba.njit(lambda x: 2 * inner(x))
    request = Request(None, started=0.0)
    with compiling.clock_paused_to_compile(request):
        assert [outer(1), outer(2)] == [4, 6]
    assert request.started == next(ticks) - 1 >= 2
