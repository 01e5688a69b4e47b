"""The hub drive's example, its published brief and its published design."""

import pytest
from drawn_parts import assert_sound
from pytest import approx

import gearopt


def test_the_published_motor_shaft_fails_in_fatigue():
    design = gearopt.check("hub-drive-published").best.to_dict()
    fatigue = next(check for check in design["checks"] if check["name"] == "shaft1.fatigue")
    assert (fatigue["passed"], fatigue["source"], fatigue["inputs"]["section"]) == (False, "AS 1403", "journal b")
    assert fatigue["inputs"]["T_n_m"] == approx(20.3, abs=0.005)
    # 20.3 N·m on a 12 mm radius at 20°, 23 mm from the bearing. The source has 44.33 N·m, from its own pressure angle.
    assert fatigue["inputs"]["M_n_m"] == approx(20.3 / 12 / 0.93969 * 23, rel=1e-3)


@pytest.mark.parametrize(
    "fixed",
    [
        {"design.shafts.0.diameter": "10 mm"},
        {"design.shafts.1.diameter": "20 mm"},
        {"shafts.output.diameter": "20 mm"},
    ],
)
def test_each_published_diameter_rules_out_every_design(fixed):
    assert gearopt.optimize(gearopt.load("hub-drive").replace(fixed), diagnose=False).status == "infeasible"


def test_the_relaxed_brief_is_met(tmp_path):
    result = gearopt.optimize("hub-drive", time_limit=None)
    assert result.status == "optimal"
    assert_sound(result.best.to_dict())
    result.write(tmp_path)
    again = gearopt.check(tmp_path / "best.toml")
    assert again.passed
    assert again.best.variables == result.best.variables
    assert again.best.metrics == approx(result.best.metrics)


def test_the_twins_have_the_same_rules_and_steels():
    specs = [gearopt.load(name) for name in ("hub-drive", "hub-drive-published")]
    twins = [spec.replace({"name": "", "design": None, "shafts.output.diameter": None}).to_dict() for spec in specs]
    assert twins[0] == twins[1]
    for own, published in zip(*(spec.design.shafts for spec in specs), strict=True):
        assert (own.material, own.span) == (published.material, published.span)
