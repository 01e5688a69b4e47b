"""Cycles, torque curves and maps as people save them."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from pytest import approx
from vehicles import on_leaf_map, sedan

from gearopt.problems.errors import InputError
from gearopt.problems.examples import example_names, example_text, load
from gearopt.problems.spec import Spec
from gearopt.problems.spec.vehicle_files import read_cycle, read_efficiency_map, read_torque_curve
from gearopt.problems.vehicle.duty import performance


def saved(folder, text, encoding="utf-8"):
    (folder / "table.csv").write_bytes(text.encode(encoding))
    return folder / "table.csv"


@pytest.mark.parametrize(
    ("name", "miles"), [("uddscol.txt", 7.45), ("udds.csv", 7.451), ("hwfet.csv", 10.257), ("us06.csv", 8.008)]
)
def test_standard_cycles_have_their_published_lengths(shared, name, miles):
    spec = sedan({"mission.cycles": [{"file": str(shared / "data/cycles" / name)}]})
    assert performance(spec, [8])["distance_km"] / 1.609344 == approx(miles, abs=0.001)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("time [s],speed [km/h],grade [%]\n0,0,0\n10,36.9,2.5\n", "utf-8-sig"),
        ("Zeit (s);Geschwindigkeit (km/h);Steigung (%)\r\n0;0;0\r\n10;36,9;2,5\r\n", "cp1252"),
        ("My route\n\nSLOPE\tVelocity\tTime\n-\tm/s\ts\n0\t0\t0\n0.025\t10.25\t10\n", "utf-16"),
        ("time,km/h,grade\n00:00:00,0,0%\n00:00:10,36.9,2.5%\n", "utf-8"),
    ],
)
def test_forms_of_a_cycle(tmp_path, text, encoding):
    cycle, _ = read_cycle(saved(tmp_path, text, encoding))
    assert [cycle[name][1] for name in ("time", "speed", "grade")] == approx([10, 10.25, 0.025])


@pytest.mark.parametrize(
    ("heading", "typed", "grade", "guess"),
    [
        ("grade [%]", 0.3, 0.003, None),
        ("grade [-]", 0.3, 0.3, None),
        ("grade", 0, 0, None),
        ("grade", 0.06, 0.06, "fractions"),
        ("grade", 6, 0.06, "percentages"),
    ],
)
def test_a_grade_is_read_by_its_unit_or_with_a_note(tmp_path, heading, typed, grade, guess):
    cycle, notes = read_cycle(saved(tmp_path, f"time [s],speed [mph],{heading}\n0,0,0\n1,5,{typed}\n"))
    assert cycle["grade"][1] == approx(grade)
    assert [kind for kind in ("fractions", "percentages") if kind in " ".join(notes)] == [guess] * bool(guess)


@pytest.mark.parametrize(
    "text",
    [
        "speed_rpm,torque_Nm,efficiency\n1000,50,0.8\n1000,100,0.85\n2000,50,0.9\n2000,100,0.95\n",
        "Eta [%];Drehmoment [Nm];n [1/min]\n95;100;2000\n80;50;1000\n90;50;2000\n85;100;1000\n",
        "Torque [Nm] \\ Speed [rpm],0,1000,2000\n0,0,0,0\n50,0,80,90\n100,0,85,95\n150,,,\n",
        "Speed [rpm] \\ Torque [Nm],50,100\n1000,0.8,0.85\n2000,0.9,0.95\n",
    ],
)
def test_forms_of_a_map(tmp_path, text):
    table, _ = read_efficiency_map(saved(tmp_path, text))
    assert table["efficiency"] == approx([0.8, 0.85, 0.9, 0.95])
    assert table["speed"] == approx([1000, 1000, 2000, 2000])
    assert table["torque"] == approx([5e4, 1e5, 5e4, 1e5])


def test_forms_of_a_torque_curve(tmp_path):
    book = Workbook()
    for row in (["Dyno run"], ["RPM", "Peak torque (ft-lbs)", "Power (hp)"], [6000, 50, 57.1], [1000, 100, 19]):
        book.active.append(row)
    book.save(tmp_path / "curve.xlsx")
    curve, notes = read_torque_curve(tmp_path / "curve.xlsx")
    assert curve["torque"] == approx([135_582, 67_791], rel=1e-5)
    assert "hold down to a standstill" in notes[-1]
    by_power, _ = read_torque_curve(saved(tmp_path, "speed [rad/s],power [kW]\n100,20\n400,40\n"))
    assert by_power["torque"] == approx([200_000, 100_000])


@pytest.mark.parametrize(
    ("reader", "text", "cause"),
    [
        (read_cycle, "time [s],speed [mph]\n0,0\n2,5\n1,9\n", "row 4: time runs backward"),
        (read_cycle, "time [s],speed [mph]\n0,0\n1,5\n1,9\n", "row 4: the time is the same"),
        (read_cycle, "time [s],speed\n0,0\n1,5\n", "no unit is given"),
        (read_cycle, "time [s],speed [mph]\n0,0\n1,-5\n", "row 3: the speed is negative"),
        (read_cycle, "time [s],speed [m/s]\n0,0\n1,180\n", "Check its unit"),
        (read_cycle, "time [s],speed [mph]\n0,0\n1,0\n", "never moves"),
        (read_cycle, "time [s],speed [mph],grade\n0,0,0.2\n1,5,0.5\n", r"may be 0.5 % or 50 %.*grade \[%\]"),
        (read_cycle, "time [s],speed [mph],grade\n0,0,0\n1,5,-0.3\n", "may be 0.3 % or 30 %"),
        (read_cycle, "time [s],speed [mph],grade [-]\n0,0,0.2\n1,5,0.8\n", "the grade is over 45 %"),
        (read_torque_curve, "rpm,torque\n0,100\n5000,50\n", "no unit is given"),
        (read_torque_curve, "rpm,torque [Nm]\n0,100\n0,40\n5000,50\n", "given again with another torque"),
        (read_torque_curve, "rpm,torque [Nm]\n0,0\n5000,50\n", "cannot start"),
        (read_efficiency_map, "rpm,T [Nm],eta\n1,1,0.9\n1,2,1.05\n2,1,0.9\n", "above 1"),
        (read_efficiency_map, "rpm,T [Nm],eta [%]\n1,1,90\n1,2,105\n2,1,90\n", "row 3: the efficiency is over 1"),
        (read_efficiency_map, "rpm,T [Nm],eta\n1,1,0.9\n2,2,0.9\n3,3,0.9\n", "do not span an area"),
    ],
)
def test_bad_files_name_the_cause(tmp_path, reader, text, cause):
    with pytest.raises(InputError, match=f"(?s)table.csv.*{cause}"):
        reader(saved(tmp_path, text))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"vehicle.mass": 1600}, "vehicle.mass = 1600 .*unit"),
        ({"vehicle.gearbox_efficiency": 1.02}, "vehicle.gearbox_efficiency = 1.02 is too high"),
        ({"vehicle.tire": "205/55"}, "is not a tire size"),
        ({"mission.cycles": [{"name": "wltc"}]}, "is not a built-in cycle"),
        ({"motor.torque_curve": [[0, "200 Nm"], ["9000 rpm", 90]]}, "motor.torque_curve .*unit"),
        ({"motor.torque_curve": [["0 rpm", "200 Nm"], ["9000 rpm", "90 Nm"]]}, "past the end of torque_curve"),
    ],
)
def test_bad_keys_name_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        sedan(changes)


CELLS = st.sampled_from(["0", "1", "2", "0.5", "90", "-3", "7000", "1e300", "1e-9", "", "x"])


@settings(max_examples=80)
@given(st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=6))
def test_any_table_is_read_or_refused(tmp_path_factory, rows):
    folder, body = tmp_path_factory.getbasetemp(), "".join(",".join(row) + "\n" for row in rows)
    for reader, head in (
        (read_cycle, "time [s],speed [km/h],grade [%]"),
        (read_torque_curve, "rpm,torque [Nm],power [kW]"),
        (read_efficiency_map, "rpm,torque [Nm],efficiency"),
    ):
        try:
            columns, _ = reader(saved(folder, f"{head}\n{body}"))
        except InputError:
            continue
        assert all(len(column) > 1 and np.isfinite(column).all() for column in columns.values())


def test_files_travel_inside_the_spec(shared):
    spec = sedan(on_leaf_map(shared, "us06"))
    assert performance(Spec(**json.loads(json.dumps(spec.to_dict()))), [8]) == performance(spec, [8])


def test_examples_load_by_name_unless_a_file_has_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert {"ev-drive-unit", "two-speed-ev", "four-speed-ev"} <= set(example_names())
    (tmp_path / "two-speed-ev").write_text(example_text("ev-drive-unit"), encoding="utf-8")
    assert load("two-speed-ev") == load("ev-drive-unit")
    with pytest.raises(InputError, match=r"no such file or example\. Did you mean four-speed-ev"):
        load("for-speed-ev")
    with pytest.raises(InputError, match="no such example"):
        example_text("../spec/spec")
