"""Runs calls side by side. It pays for compiled loops and large arrays, which let go of the interpreter."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

T = TypeVar("T")

_state = threading.local()


def free_threads(threads: int) -> int:
    """One, within a call that already runs beside others."""
    return 1 if getattr(_state, "shares", False) else threads


def side_by_side(calls: Sequence[Callable[[], T]], threads: int) -> list[T]:
    """The calls' results, in order. This thread takes part, so that Ctrl-C reaches the work."""
    count = min(free_threads(threads), len(calls))
    if count < 2:
        return [call() for call in calls]
    results: dict[int, T] = {}
    waiting = iter(list(enumerate(calls)))

    def work() -> None:
        _state.shares = True
        try:
            for index, call in waiting:
                results[index] = call()
        finally:
            _state.shares = False
            list(waiting)  # after a failure, nothing more is started

    others = [_pool().submit(work) for _ in range(count - 1)]
    try:
        work()
    finally:
        wait(others)
    for other in others:
        other.result()
    return [results[index] for index in range(len(calls))]


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor()


if hasattr(os, "register_at_fork"):  # a forked process has none of its parent's threads
    os.register_at_fork(after_in_child=_pool.cache_clear)
