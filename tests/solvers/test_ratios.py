import json
from itertools import product

import numpy as np
import pytest
import typer
from pytest import approx
from typer.testing import CliRunner
from vehicles import on_leaf_map, sedan, vehicle

from gearopt.cli.ratios import ratios as command
from gearopt.problems.errors import InputError
from gearopt.problems.spec import Spec
from gearopt.problems.vehicle.duty import performance
from gearopt.problems.vehicle.judge import Judge
from gearopt.problems.vehicle.model import model_of
from gearopt.solvers.ratios import choose_ratios

FIGURE = {"energy": "energy_kwh", "acceleration": "acceleration_time_s"}


def best_on_grid(spec, axes, objective):
    """The best of every combination that meets the targets, and follows the cycles if any does."""
    judge, sets = Judge(model_of(spec), len(axes)), np.array(list(product(*axes)))
    steps = sets[:, :-1] / sets[:, 1:]
    scores = judge.score(sets[((steps >= 1.15) & (steps <= 3)).all(axis=1)])
    follows = scores.meets((*judge.targets, "follow"))
    return (scores.energy if objective == "energy" else scores.time)[
        follows if follows.any() else scores.meets(judge.targets)
    ].min()


@pytest.mark.parametrize(
    ("name", "published", "axes"),
    [
        ("two-speed-ev", [1.40, 0.714], [np.geomspace(0.8, 3, 260), np.geomspace(0.5, 1.2, 90)]),
        (
            "four-speed-ev",
            [32, 12.875, 6.385, 3.606],
            [np.geomspace(10, 36, 20), np.geomspace(6, 13, 60), np.geomspace(4, 7.6, 40), [3.606]],
        ),
    ],
)
def test_published_vehicles_get_ratios_that_no_grid_beats(name, published, axes):
    spec = vehicle(name)
    result = choose_ratios(spec)
    theirs, ours = performance(spec, published), result.performance[FIGURE[result.objective]]
    assert result.performance["meets_targets"] and theirs["meets_targets"]
    assert ours <= theirs[FIGURE[result.objective]]
    near = [ratio * np.linspace(0.98, 1.02, 41 if len(axes) == 2 else 9) for ratio in result.ratios]
    assert ours <= 1.001 * min(best_on_grid(spec, grid, result.objective) for grid in (axes, near))


@pytest.mark.parametrize("objective", FIGURE)
@pytest.mark.parametrize("axes", [[np.geomspace(5, 12, 900)], [np.geomspace(6, 22, 120), np.geomspace(3, 9, 100)]])
def test_no_grid_beats_the_choice_on_a_map(shared, objective, axes):
    spec = sedan(on_leaf_map(shared, "wltc_3b") | {"vehicle.shift_time": "0.2 s"})
    result = choose_ratios(spec, speeds=len(axes), objective=objective)
    assert result.performance["meets_targets"] and result.performance["follows_cycles"]
    assert result.performance[FIGURE[objective]] <= 1.001 * best_on_grid(spec, axes, objective)
    front = result.front
    assert front.acceleration_time_s.is_monotonic_increasing and front.energy_kwh.is_monotonic_decreasing
    assert front[FIGURE[objective]].min() == approx(result.performance[FIGURE[objective]], rel=1e-4)


def test_six_gears_do_no_worse_than_two_and_two_than_one():
    result = choose_ratios(sedan(), speeds=6)
    energy = result.comparison.set_index("choice").energy_kwh
    assert energy["chosen"] < energy["two gears"] < energy["one gear"]
    assert (np.array(result.ratios[:-1]) / result.ratios[1:] >= 1.15).all()
    assert result.gears.driving_time_percent.sum() == approx(100)
    assert result.gears.full_throttle_shift_kmh.dropna().is_monotonic_increasing


def test_a_slow_vehicle_needs_no_mission_or_targets():
    spec = Spec(
        vehicle={"mass": "450 kg", "drag_coefficient": 0.8, "frontal_area": "2 m^2", "tire_diameter": "18 in"},
        motor={"torque": "30 Nm", "power": "3 kW", "max_speed": "5000 rpm"},
    )
    result = choose_ratios(spec)
    assert result.objective == "acceleration"
    assert result.performance["acceleration_speed_kmh"] < result.performance["top_speed_kmh"] < 60
    assert result.performance["energy_kwh"] is None and result.front.empty
    assert all(plot().data for plot in (result.plot_tractive_force, result.plot_shifts, result.plot_motor_map))
    with pytest.raises(InputError, match="mission is missing"):
        choose_ratios(spec, objective="energy")


def test_a_result_shows_itself():
    result = choose_ratios(sedan({"name": "<b>mine</b>", "ratio.target": 7.87}))
    page = result._repr_html_()
    assert "&lt;b&gt;mine" in page and "a second gear saves" in page
    assert result.comparison.choice.tolist() == ["chosen", "two gears", "stated"]
    pull = next(trace for trace in result.plot_tractive_force().data if trace.name.startswith("Gear 1"))
    assert pull.y[0] == approx(280 * result.ratios[0] * 0.97 / 0.31595)
    assert max(result.plot_shifts().data[-1].y) == approx(10_390, rel=1e-4)
    assert len(result.plot_front().data[0].x) == len(result.front)
    assert max(result.plot_motor_map().data[-1].x) == approx(120 / 3.6 * result.ratios[0] / 0.31595 * 30 / np.pi)


@pytest.mark.parametrize("options", [{"speeds": 7}, {"speeds": True}, {"speeds": "2"}, {"objective": "mass"}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        choose_ratios(sedan(), **options)


def test_the_command_prints_one_document_and_exits_1_without_ratios(tmp_path):
    app = typer.Typer()
    app.command()(command)
    done = CliRunner().invoke(app, ["ev-drive-unit", "--json"])
    assert done.exit_code == 0 and json.loads(done.stdout)["status"] == "feasible"
    path = tmp_path / "fast.toml"
    path.write_text(sedan({"targets.top_speed": "190 km/h", "name": "[/x]"}).to_toml(), encoding="utf-8")
    failed, shown = (CliRunner().invoke(app, [str(path), *flags]) for flags in (["--json"], []))
    assert failed.exit_code == shown.exit_code == 1
    assert json.loads(failed.stdout)["comparison"][0]["choice"] == "two gears"
    assert "[/x]" in shown.stdout and "cannot be met together" in shown.stdout
