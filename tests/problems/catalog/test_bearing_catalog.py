import csv
import json
import pickle
import tomllib

import numpy as np
import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from gearopt.problems.catalog.bearings import BearingCatalog, builtin_bearings
from gearopt.problems.errors import InputError

ROW = {"designation": "6206", "bore_mm": 30, "outer_mm": 62, "width_mm": 16, "dynamic_kN": 19.5}


def catalog(*changes):
    return BearingCatalog.from_rows([ROW | change for change in changes], "parts.csv")


@pytest.mark.parametrize(
    ("asked", "found"),
    [
        ("NU2306", "NU 2306"),
        ("nu-2306 ecp", "NU 2306"),
        ("6206-2RS", "6206"),
        ("62062RS", "6206"),
        ("6206ZZ", "6206"),
        ("6206/C3", "6206"),
        ("608-2Z", "608"),
        ("32017 X", "32017"),
        ("7206", "7206 B"),
        ("7206 BECBP", "7206 B"),
        ("N 303", "NU 303"),
        ("N210", "NU 210"),
        ("7206 C", None),
        ("7206 AC", None),
        ("32310 B", None),
        ("6206/25", None),
        ("62206", None),
        ("62206-2RS", None),
        ("", None),
    ],
)
def test_find(asked, found):
    row = builtin_bearings().find(asked)
    assert (None if row is None else builtin_bearings().designation[row]) == found


def test_find_prefers_the_exact_name_and_then_the_weakest():
    parts = catalog({"designation": "6206 ETN9", "dynamic_kN": 23}, {"designation": "6206-2Z"})
    assert (parts.find("6206etn9"), parts.find("6206"), parts.find("6206 M")) == (0, 1, 1)


def test_own_names_are_not_taken_for_suffixed_ones():
    assert catalog({"designation": "B1-25", "type": "ball"}).find("B1-30") is None


def test_suggest():
    assert "NU 2306" in builtin_bearings().suggest("NU 23066")


def test_take_and_concat():
    own = catalog({})
    joined = own.concat(builtin_bearings())
    assert (len(joined), joined.find("6206")) == (len(builtin_bearings()) + 1, 0)
    assert joined.generic and not own.concat(builtin_bearings().take([])).generic
    assert set(joined.take(joined.bore == 30).bore) == {30}
    with pytest.raises(ValueError, match="read-only"):
        builtin_bearings().dynamic[0] = 1


@given(st.floats(1, 100), st.floats(10, 50))
def test_round_trips(rating, bore):
    parts = catalog({"dynamic_kN": rating, "bore_mm": bore}, {"designation": "30206"}, {"designation": "NJ 206"})
    assert BearingCatalog.from_rows(json.loads(json.dumps(parts.to_rows()))) == parts
    assert BearingCatalog.from_rows(tomllib.loads(tomli_w.dumps({"rows": parts.to_rows()}))["rows"]) == parts
    assert pickle.loads(pickle.dumps(parts)) == parts != catalog({})


@pytest.mark.parametrize(
    ("words", "name", "kind"),
    [
        ("Deep groove ball bearing", "A", "deep_groove_ball"),
        ("ball", "7206 B", "angular_contact_ball"),
        ("Taper", "A", "tapered_roller"),
        ("CRB", "A", "cylindrical_roller"),
        ("roller", "22206 E", "spherical_roller"),
        ("", "NA 4906", "needle_roller"),
        ("", "16006", "deep_groove_ball"),
        ("", "320/28 X", "tapered_roller"),
    ],
)
def test_types(words, name, kind):
    assert catalog({"type": words, "designation": name}).type[0] == kind


@pytest.mark.parametrize(
    ("change", "factors"),
    [
        ({"designation": "7206"}, (1.14, 0.57, 0.26)),
        ({"designation": "7206 AC"}, (0.68, 0.87, 0.38)),
        ({"designation": "7206", "contact_angle_deg": 30}, (0.8, 0.76, 0.33)),
        ({"designation": "7206", "Y": 0.87}, (0.68, 0.87, 0.38)),
        ({"designation": "30206", "Y": 1.6}, (0.375, 1.6, 0.88)),
        ({"designation": "31306"}, (0.83, 0.72, 0.4)),
    ],
)
def test_missing_thrust_factors_follow_the_contact_angle(change, factors):
    part = catalog(change)
    assert (part.e[0], part.Y[0], part.Y0[0]) == pytest.approx(factors, abs=0.01)


def test_estimates_are_safe_for_a_real_catalog(shared):
    with open(shared / "data" / "maker_bearings.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    real = BearingCatalog.from_rows(rows)
    bare = BearingCatalog.from_rows([{column: row[column] for column in ROW} for row in rows])
    assert np.array_equal(bare.type, real.type)
    for column in ("static", "limiting_speed", "fillet"):
        assert np.all(getattr(bare, column) <= getattr(real, column)), column
    assert np.all(bare.shoulder >= real.shoulder)
    assert np.mean(bare.mass >= real.mass) > 0.95


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"bore_mm": 62}, "bore_mm = 62 is not less than outer_mm"),
        ({"width_mm": -16}, "width_mm = -16"),
        ({"static_kN": float("nan")}, "static_kN = nan"),
        ({"mass_kg": "heavy"}, "mass_kg = 'heavy'"),
        ({"mass_kg": True}, "mass_kg = True"),
        ({"mass_kg": 200}, "Check the unit"),
        ({"dynamic_kN": 19_500}, "dynamic_kN = 19500 kN is not credible"),
        ({"dynamic_kN": ""}, "dynamic_kN is missing"),
        ({"shoulder_min_mm": 30}, "shoulder_min_mm"),
        ({"designation": "6206"}, "designation repeats row 1"),
        ({"designation": " "}, "designation is missing"),
        ({"designation": "3206"}, "type cannot be told"),
        ({"type": "thrust ball"}, "not supported"),
        ({"type": "self-aligning ball"}, "not supported"),
        ({"type": "double row angular contact"}, "not supported"),
        ({"mass": 1}, "Did you mean mass_kg?"),
    ],
)
def test_bad_rows_are_named(change, words):
    with pytest.raises(InputError) as error:
        catalog({}, {"designation": "6207"} | change)
    assert error.value.faults[0].startswith("parts.csv, row 2")
    assert words in error.value.faults[0]


def test_many_faults_are_counted_and_no_rows_are_refused():
    with pytest.raises(InputError, match="and 10 more faults"):
        catalog(*({"designation": f"62{number:02d}", "bore_mm": -1} for number in range(30)))
    with pytest.raises(InputError, match="no bearings"):
        catalog()
