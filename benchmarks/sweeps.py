"""Measures how a study scales with its workers and with its points.

Run as `python benchmarks/sweeps.py` on an idle machine with two cores or more. It takes some four minutes, and writes
its figures into docs/studies.md. `--quick` tries it at a small size and writes nothing.
"""

import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

import gearopt

PAGE = Path(__file__).resolve().parents[1] / "docs" / "studies.md"
SPEC = {
    "duty": {"power": "5 kW", "input_speed": "1450 rpm"},
    "ratio": {"target": 3},
    "layout": {"stages": 1},
    "gears": {"modules": ["1.5 mm", "2 mm"], "helix_angles": "0 deg", "pinion_teeth": [18, 22]},
    "bearings": {"types": "deep_groove_ball"},
}
PROJECTED_WORKERS, PROJECTED_POINTS, PROJECTED_SECONDS = 100, 10_000, 10


def measure(points: int, workers: int) -> dict:
    """One study in this process, from its workers' start to its table."""
    me, peaks, over = psutil.Process(), {"own": 0, "worker": 0}, threading.Event()

    def watch() -> None:
        while not over.wait(2):
            with suppress(psutil.Error):
                peaks["own"] = max(peaks["own"], me.memory_info().rss)
                peaks["worker"] = max([peaks["worker"], *(child.memory_info().rss for child in me.children())])

    spec, sweep, ended = gearopt.Spec(**SPEC), gearopt.sweep, []
    watcher = threading.Thread(target=watch)
    watcher.start()
    with tempfile.TemporaryDirectory() as folder:
        store, vary = Path(folder, "study.sqlite"), {"duty.power": f"2 kW to 8 kW in {points} points"}
        started, busy = time.perf_counter(), time.process_time()
        try:
            study = sweep(
                spec, vary, workers=workers, store=store, progress=lambda *_: ended.append(time.perf_counter())
            )
        finally:
            seconds, busy = time.perf_counter() - started, time.process_time() - busy
            over.set()
        if set(study["status"]) != {"optimal"}:
            raise RuntimeError(f"Not every point was proved: {set(study['message'])}")
        return {
            "points": points,
            "workers": workers,
            "seconds": round(seconds, 2),
            "first_point_seconds": round(ended[0] - started, 2),
            "own_ms_per_point": round(1000 * busy / points, 1),
            "own_mb": round((max(peaks["own"], me.memory_info().rss) - study.memory_usage(deep=True).sum()) / 1e6, 1),
            "worker_mb": round(peaks["worker"] / 1e6, 1),
            "store_kb_per_point": round(store.stat().st_size / points / 1000, 1),
        }


def measured_apart(points: int, workers: int) -> dict:
    """In a fresh process, so that no run inherits memory or workers from the one before."""
    command = [sys.executable, __file__, "--measure", str(points), str(workers)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def run(few: int = 100, many: int = 1000) -> dict:
    measured_apart(2, 1)  # compiles the kernel, if need be
    small, large, alone = measured_apart(few, 2), measured_apart(many, 2), measured_apart(many, 1)
    # The process that conducts a study is its one serial part.
    work = PROJECTED_POINTS * PROJECTED_SECONDS
    projected = (
        work / PROJECTED_WORKERS + PROJECTED_POINTS * large["own_ms_per_point"] / 1000 + large["first_point_seconds"]
    )
    return {
        "machine": f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}",
        "runs": [small, large, alone],
        "speedup_of_two_workers": round(alone["seconds"] / large["seconds"], 2),
        "time_per_point_large_over_small": round(large["seconds"] / many / (small["seconds"] / few), 2),
        "own_memory_large_over_small": round(large["own_mb"] / small["own_mb"], 2),
        "worker_memory_large_over_small": round(large["worker_mb"] / small["worker_mb"], 2),
        "projected_minutes": round(projected / 60, 1),
        "projected_speedup": round(work / projected),
    }


def markdown(figures: dict) -> str:
    small, large, _ = figures["runs"]
    head = "| Points | Workers | Time | Memory beyond the table | Memory of a worker |\n|---:|---:|---:|---:|---:|\n"
    rows = "".join(
        "| {points} | {workers} | {seconds:.1f} s | {own_mb:.0f} MB | {worker_mb:.0f} MB |\n".format(**one)
        for one in figures["runs"]
    )
    return f"""{head}{rows}
Measured on {figures["machine"]}. Two workers are {figures["speedup_of_two_workers"]} times as fast as one.
From {small["points"]} to {large["points"]} points, the time per point changes by a factor of \
{figures["time_per_point_large_over_small"]}, the study's memory by {figures["own_memory_large_over_small"]}, and a \
worker's by {figures["worker_memory_large_over_small"]}.
Each point takes {large["own_ms_per_point"]} ms of the process that conducts the study, and \
{large["store_kb_per_point"]} kB of the store.

**A projection, not a measurement.** With all of that process's time counted as serial, {PROJECTED_WORKERS} workers \
would solve {PROJECTED_POINTS:,} points
of {PROJECTED_SECONDS} s each in {figures["projected_minutes"]} minutes, {figures["projected_speedup"]} times as fast \
as one. This leaves out Dask's scheduler and the network.
"""


def publish(figures: dict) -> None:
    marks = r"(?<=<!-- sweeps:start -->\n).*(?=<!-- sweeps:end -->)"
    page = re.sub(marks, lambda _: markdown(figures), PAGE.read_text(encoding="utf-8"), flags=re.DOTALL)
    PAGE.write_text(page, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        print(json.dumps(measure(*map(int, sys.argv[2:]))))
    elif sys.argv[1:] == ["--quick"]:
        print(markdown(run(4, 20)))
    else:
        publish(found := run())
        print(json.dumps(found, indent=2))
