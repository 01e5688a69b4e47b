"""Vehicle specs that several test files use."""

from gearopt.problems.examples import load
from gearopt.problems.spec import Spec

CYCLES = ("udds", "hwfet", "us06", "wltc_3b", "nedc")


def vehicle(name, changes=None):
    """An example's vehicle alone, whatever its file says of the gearbox."""
    tables = load(name).to_dict()
    kept = {key: tables[key] for key in ("name", "units", "vehicle", "motor", "mission", "targets") if key in tables}
    shifted = {"two-speed-ev": {"kind": "two-shaft", "speeds": 2}, "four-speed-ev": {"kind": "countershaft"}}
    return Spec(**kept, layout=shifted.get(name, {})).replace(changes or {})


def sedan(changes=None):
    return vehicle("ev-drive-unit", changes)


def on_leaf_map(shared, cycle):
    """Changes that put a vehicle on a standard cycle, with the Leaf's map."""
    return {
        "motor.losses": None,
        "motor.efficiency_map": str(shared / "data/leaf_efficiency_map.csv"),
        "mission.cycles": [{"file": str(shared / f"data/cycles/{cycle}.csv")}],
    }
