import pytest

import gearopt

SMALL = """
name = "Small reducer"

[duty]
power = "5 kW"
input_speed = "1450 rpm"

[ratio]
range = [2.9, 3.1]

[layout]
stages = 1

[gears]
modules = ["1.5 mm", "2 mm", "2.5 mm"]
helix_angles = ["0 deg"]
pinion_teeth = [19, 24]
max_teeth = 72

[bearings]
types = ["deep_groove_ball"]
"""


@pytest.fixture(scope="session")
def small_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("spec") / "small.toml"
    path.write_text(SMALL, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def small(small_file):
    return gearopt.load(small_file)


@pytest.fixture(scope="session")
def lightest(small):
    return gearopt.optimize(small)
