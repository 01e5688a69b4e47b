"""Specs are changed, stored and sent to workers without the files that they name."""

import copy
import json
import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest

from gearopt.problems.errors import InputError
from gearopt.problems.spec import Spec, load_spec

TEXT = r"""
duty = {spectrum = 'data\loads.csv', life = "5000 h"}
ratio = {target = 20}
bearings = {catalog = "data/bearings.csv"}
design = {shafts = [{bearings = ["B1", "NU 206"]}]}
"""


def write_project(folder, rows):
    (folder / "data").mkdir(parents=True)
    torques = np.random.default_rng(1).uniform(-50, 200, rows)
    loads = "".join(f"{torque!r},1450,0.5\n" for torque in torques.tolist())
    (folder / "data" / "loads.csv").write_text("torque [Nm],speed [rpm],duration [h]\n" + loads)
    parts = "".join(f"B{row},deep groove,30,62,16,{15 + row / 100:.2f}\n" for row in range(rows))
    (folder / "data" / "bearings.csv").write_text("Part No.,Type,d [mm],D [mm],B [mm],Cr [kN]\n" + parts)
    (folder / "spec.toml").write_text(TEXT)
    return folder / "spec.toml"


@pytest.fixture(params=[3, 300], ids=["listed", "packed"])
def orphan(request, tmp_path):
    """A spec whose files are gone."""
    spec = load_spec(write_project(tmp_path / "project", request.param))
    shutil.rmtree(tmp_path / "project")
    return spec


def through_toml(spec, folder):
    (folder / "stored.toml").write_text(spec.to_toml(), "utf-8")
    return load_spec(folder / "stored.toml")


WAYS = {
    "toml": through_toml,
    "json": lambda spec, _: Spec(**json.loads(json.dumps(spec.to_dict(), allow_nan=False))),
    "pickle": lambda spec, _: pickle.loads(pickle.dumps(spec)),
    "deepcopy": lambda spec, _: copy.deepcopy(spec),
    "replace": lambda spec, _: spec.replace({"name": "Other"}).replace({"name": None}),
}


@pytest.mark.parametrize("way", WAYS)
def test_round_trips(orphan, tmp_path, way):
    again = WAYS[way](orphan, tmp_path)
    assert again.fingerprint() == orphan.fingerprint()
    assert len({again, orphan}) == 1
    assert again.defaults() == orphan.defaults()
    assert again.bearing_catalog() == orphan.bearing_catalog()
    assert again.design.shafts[0].bearings == ("B1", "NU 206")
    assert np.array_equal(again.load_cases().torque, orphan.load_cases().torque)


def test_a_pickled_spec_works_in_another_process(tmp_path):
    spec = load_spec(write_project(tmp_path / "project", 3))
    shutil.rmtree(tmp_path / "project")
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).replace({'ratio.target': 9}).fingerprint())"
    run = subprocess.run([sys.executable, "-c", code], input=pickle.dumps(spec), cwd=tmp_path, capture_output=True)
    assert run.stdout.decode().strip() == spec.replace({"ratio.target": 9}).fingerprint()


def test_the_fingerprint_follows_a_files_content_and_not_its_place(tmp_path):
    first, second = (write_project(tmp_path / name, 3) for name in "ab")
    assert load_spec(first).fingerprint() == load_spec(second).fingerprint()
    with (second.parent / "data" / "loads.csv").open("a") as loads:
        loads.write("10,1450,1\n")
    assert load_spec(first).fingerprint() != load_spec(second).fingerprint()


@pytest.fixture
def spec():
    return Spec(duty={"power": "15 kW", "input_speed": "1450 rpm"}, ratio={"range": [19, 21]}, limits={"mass": "90 kg"})


def test_a_spec_shares_nothing_with_its_caller(spec):
    tables = spec.to_dict()
    again = Spec(**tables)
    tables["ratio"]["range"][0] = 1
    spec.replace({"ratio.range.0": 2})
    assert again.to_dict()["ratio"] == spec.to_dict()["ratio"] == {"range": [19, 21]}
    with pytest.raises(ValueError, match="frozen"):
        spec.duty.power = 1


def test_replace_drops_the_keys_that_a_new_one_excludes(spec):
    changed = spec.replace({"duty.torque": "80 Nm", "ratio.target": 5, "limits.mass.min": "10 kg"})
    assert (changed.duty.power, changed.duty.torque, changed.ratio.range) == (None, 80e3, None)
    assert changed.limits["mass"] == (10, 90)


def test_replace_fixes_and_frees_parts_of_a_design(spec):
    fixed = spec.replace({"design.stages.1.diametral_pitch": 8, "design.shafts.0.bearings.1": "6206"})
    assert [stage.module for stage in fixed.design.stages] == [None, 3.175]
    assert fixed.design.shafts[0].bearings == (None, "6206")
    assert fixed.replace({"design.stages.1.module": "2 mm"}).design.stages[1].module == 2
    assert [stage.module for stage in fixed.replace({"design.stages.1": None}).design.stages] == [None, None]


@pytest.mark.parametrize(
    ("key", "words"),
    [("duty.powr", "Did you mean power?"), ("duty.power.x", "Set it as a whole"), ("ratio.range.5", "past the end")],
)
def test_replace_refuses_a_bad_key(spec, key, words):
    with pytest.raises(InputError) as caught:
        spec.replace({key: 1})
    assert words in str(caught.value)
