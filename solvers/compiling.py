"""Keeps the first run's compiling off a search's clock, where it could use up the whole time limit."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

from gearopt.solvers.interface import Request


class _Pause(event.Listener):
    def __init__(self, request: Request) -> None:
        self._request = request
        self._starts: list[float] = []  # compiling nests, under numba's own lock

    def on_start(self, _: Any) -> None:
        self._starts.append(time.monotonic())

    def on_end(self, _: Any) -> None:
        if self._starts:  # another thread may have begun before we listened
            start = self._starts.pop()
            if not self._starts:
                self._request.started += time.monotonic() - start


@contextmanager
def clock_paused_to_compile(request: Request) -> Iterator[None]:
    with event.install_listener("numba:compile", _Pause(request)):
        yield
