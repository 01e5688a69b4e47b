"""A progress bar with the time left. Plain text, so that it also works in a notebook without widgets, and in a log."""

import sys
import time

_WIDTH = 24


class Bar:
    def __init__(self, done: int, total: int) -> None:
        self._done_before, self._started, self._shown = done, time.monotonic(), -float("inf")
        self._in_place = "ipykernel" in sys.modules or sys.stderr.isatty()
        self.show(done, total)

    def show(self, done: int, total: int) -> None:
        now = time.monotonic()
        if done < total and now < self._shown + (0.2 if self._in_place else 10):
            return
        self._shown, spent, filled = now, now - self._started, _WIDTH * done // total
        line = f"[{'#' * filled:-<{_WIDTH}}] {done}/{total} points"
        if done == total:
            line += f" in {_clock(spent)}"
        elif done > self._done_before:
            line += f", {_clock(spent / (done - self._done_before) * (total - done))} left"
        print(f"\r{line:<70}" if self._in_place else line + "\n", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._in_place:
            print(file=sys.stderr)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"
