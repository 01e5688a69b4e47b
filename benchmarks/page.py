"""Markdown for the docs, and its place between a page's marker comments."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import psutil

from gearopt.results.files import write_whole

ROOT = Path(__file__).resolve().parents[1]

Target = tuple[str, str, str, bool | None]  # the job, its target, the figure, and whether it is met, if that is known
VERDICTS = {True: "met", False: "**missed**", None: "not shown"}


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])


def number(value: float | None, unit: str = "") -> str:
    """Three figures, with no exponent."""
    if value is None:
        return "–"
    return f"{float(f'{value:.3g}'):,f}".rstrip("0").rstrip(".") + (f" {unit}" if unit else "")


def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:z.{2 if abs(share) < 0.1 else 0}f} %"


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", info.read_text("utf-8")) if info.exists() else None
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "scipy", "pymoo"))
    return (
        f"{os.cpu_count()} cores of {named[1] if named else platform.machine()}, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}, {libraries}"
    )


def publish(page: Path, section: str, text: str) -> None:
    start, end = f"<!-- {section}:start -->\n", f"<!-- {section}:end -->"
    before, opened, rest = page.read_text("utf-8").partition(start)
    _, closed, after = rest.partition(end)
    if not (opened and closed):
        raise ValueError(f"{page} lacks the markers of its section {section}.")
    write_whole(page, f"{before}{start}{text.strip()}\n{end}{after}")
