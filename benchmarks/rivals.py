"""Sets the rivals and gearopt's other solvers against the exact solver, on the same specs and in the same run."""

import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple
from unittest.mock import patch

import gearopt
from benchmarks import searches, specs
from benchmarks.rivals_report import ALL_VARIABLES, CLOSE, GEARS_MULTIPLE, MULTIPLE, section, targets
from benchmarks.solving import FRONT, MASS, Figures, guard, solve, warm_up

__all__ = ["run", "section", "targets"]

SEEDS, WORKERS = 5, 2
SPECS = ("1d", "1i", "2g")  # unless the run is full
PROOF_LIMIT = 120.0
# The time allowed, in times ours.
MULTIPLES = dict.fromkeys((*ALL_VARIABLES, "milp"), MULTIPLE) | {"gears": 3 * GEARS_MULTIPLE, "bayes": GEARS_MULTIPLE}
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Job(NamedTuple):
    spec: gearopt.Spec
    method: str
    seed: int
    seconds: float
    optimum: float


def perform(job: Job) -> Figures:
    if job.method == "milp":
        return solve(job.spec, job.seconds, solver="milp", threads=1)
    if job.method == "bayes":
        return solve(job.spec, job.seconds, solver="bayes", threads=1, seed=job.seed, trials=100_000)
    if job.method == "gears":
        return searches.gears_only(job.spec, job.seconds, job.seed, (1 + CLOSE) * job.optimum)
    return getattr(searches, job.method)(job.spec, job.seconds, job.seed)


def warm_up_all() -> None:
    for solver in ("exact", "milp", "bayes"):
        warm_up(solver)
    for method in ("ga", "de", "nsga2", "gears"):
        perform(Job(specs.tiny(), method, 0, 0.05, 0.0))


def proofs_of(spec: gearopt.Spec, limit: float) -> Figures:
    """Of a quick proof, the median of three."""
    found = {}
    for name, objectives in (("proof", MASS), ("front", FRONT)):
        runs = [solve(spec, limit, objectives)]
        runs += [solve(spec, limit, objectives) for _ in range(2 if runs[0]["seconds"] < 1 else 0)]
        found[name] = sorted(runs, key=lambda one: one["seconds"])[len(runs) // 2]
    return found


def seeds_of(method: str) -> range:
    return range(1 if method == "milp" else SEEDS)


def jobs_of(spec: gearopt.Spec, ours: Figures) -> list[Job]:
    jobs = []
    for method, multiple in MULTIPLES.items():
        seconds = multiple * ours["front" if method == "nsga2" else "proof"]["seconds"]
        jobs += [Job(spec, method, seed, seconds, ours["proof"]["mass"] or 0.0) for seed in seeds_of(method)]
    return jobs


def record(contest: Figures, job: Job, found: Figures) -> None:
    who = f"{job.method} (seed {job.seed}) on {job.spec.name}"
    guard(contest["proof"], found["points"], who)
    guard(contest["front"], found["points"], who)
    contest.setdefault("runs", {}).setdefault(job.method, []).append(found | {"allowed": job.seconds})


def run(full: bool = False) -> Figures:
    warm_up()
    every = specs.varied() | {name: gearopt.load(name).replace({"name": name}) for name in specs.SYSTEMS}
    contests = {name: proofs_of(every[name], PROOF_LIMIT) for name in (every if full else SPECS)}
    jobs = [job for name, ours in contests.items() for job in jobs_of(every[name], ours)]
    jobs.sort(key=lambda job: -job.seconds)
    with patch.dict(os.environ, _ONE_THREAD):
        pool = ProcessPoolExecutor(WORKERS, get_context("spawn"), warm_up_all)
        try:
            for job, found in zip(jobs, pool.map(perform, jobs), strict=True):
                record(contests[job.spec.name], job, found)
        finally:
            pool.shutdown(cancel_futures=True)
    return {"contests": contests}
