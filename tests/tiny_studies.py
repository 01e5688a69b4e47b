"""A spec that is proved in a moment, for the tests of studies."""

import time

import pandas as pd

import gearopt

TABLES = {
    "duty": {"power": "5 kW", "input_speed": "1450 rpm"},
    "ratio": {"target": 3, "tolerance": "1 %"},
    "layout": {"stages": 1},
    "gears": {"modules": "2 mm", "helix_angles": "0 deg", "pinion_teeth": [20, 20], "face_step": "2 mm"},
    "bearings": {"types": "deep_groove_ball"},
}


def tiny_spec(changes=None):
    return gearopt.Spec(**TABLES).replace(changes or {})


def assert_same_table(one, other):
    pd.testing.assert_frame_equal(*(pd.DataFrame(table).drop(columns="seconds") for table in (one, other)))


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "what was waited for did not happen"
        time.sleep(0.01)
