"""Times the choice of ratios over WLTC on a motor map, and measures the binned spectra.

Run as `python benchmarks/ratios.py`. It reads the cycles and the map from ../shared/data.
"""

import json
import time
from pathlib import Path

import numpy as np

from gearopt.problems.examples import load
from gearopt.problems.spec import Spec
from gearopt.problems.vehicle import duty
from gearopt.problems.vehicle.units import RPM
from gearopt.solvers.ratios import choose_ratios

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
CYCLES = ("udds", "hwfet", "us06", "wltc_3b", "nedc")
RATIO = 7.843


def sedan(cycle: str, name: str) -> Spec:
    """A name of its own keeps each measurement from the caches of the one before."""
    tables = load("ev-drive-unit").to_dict()
    return Spec(name=name, **{key: tables[key] for key in ("vehicle", "motor", "mission", "targets")}).replace(
        {
            "motor.losses": None,
            "motor.efficiency_map": str(DATA / "leaf_efficiency_map.csv"),
            "mission.cycles": [{"file": str(DATA / "cycles" / f"{cycle}.csv")}],
            "mission.full_throttle": None,
        }
    )


def choice_seconds(speeds: int) -> float:
    spec, started = sedan("wltc_3b", f"{speeds} at {time.time()}"), time.perf_counter()
    choose_ratios(spec, speeds=speeds).to_dict()
    return time.perf_counter() - started


def spectrum(cycle: str) -> dict[str, float]:
    spec = sedan(cycle, cycle)
    cases, (steps,) = duty.load_cases(spec, [RATIO]), duty.step_loads(spec, [RATIO], [RATIO])
    exponents = np.linspace(3, 56.2, 200)[:, None]
    binned = np.abs(cases.torque / 1e5) ** exponents @ (cases.speed * RPM * cases.hours * 3600)
    excess = 100 * (binned / (np.abs(steps.torque / 100) ** exponents @ (steps.speed * steps.seconds)) - 1)
    return {
        "cases": len(cases),
        "least_excess_percent": round(float(excess.min()), 3),
        "most_excess_percent": round(float(excess.max()), 3),
        "cases_for_a_2_percent_range": len(duty.load_bins(spec, [RATIO], [1.02 * RATIO])),
    }


def run() -> dict:
    if not DATA.is_dir():
        return {"skipped": "the reference data folder ../shared is absent"}
    first = choice_seconds(1)
    seconds = {speeds: min(choice_seconds(speeds) for _ in range(3)) for speeds in (1, 2)}
    return {
        "first_call_with_imports_s": round(first, 2),
        "one_ratio_s": round(seconds[1], 2),
        "two_ratios_s": round(seconds[2], 2),
        "two_over_one": round(seconds[2] / seconds[1], 2),
        "target_s": 2,
        "spectra": {cycle: spectrum(cycle) for cycle in CYCLES},
    }


if __name__ == "__main__":
    print(json.dumps(run(), indent=2))
