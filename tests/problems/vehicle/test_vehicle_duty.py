"""What the gearbox search relies on: windows that meet the targets, and loads and energy that bound the true ones."""

import numpy as np
import pytest
from pytest import approx
from vehicles import CYCLES, on_leaf_map, sedan, vehicle

from gearopt.problems.errors import InputError
from gearopt.problems.mechanics.gear_life import bending_curve, contact_curve, miner_damage, miner_strength
from gearopt.problems.mechanics.gear_rating import dynamic_factor, pitch_line_speed
from gearopt.problems.vehicle import duty
from gearopt.problems.vehicle.units import RPM

TWO_SPEEDS = {"layout.kind": "two-shaft", "layout.speeds": 2}
CURVES = [(bending_curve(steel, 250), 1.0) for steel in ("carburized", "through-hardened", "nitrided")]
CURVES += [(contact_curve(steel), 0.5) for steel in ("carburized", "nitrided")]
CURVES += [(bending_curve("carburized", 0, "critical"), 1.0), (contact_curve("carburized", "critical"), 0.5)]


def second_by_second(path, ratio):
    """The sedan's input torque (N·mm), rpm and hours in each second of a cycle, worked out afresh."""
    trace = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]
    speed, acceleration, radius = (trace[1:] + trace[:-1]) / 2, np.diff(trace), 0.31595
    force = 0.009 * 1600 * 9.80665 + 0.6 * 0.28 * 2.3 * speed**2 + (1600 + 3.3 / radius**2) * acceleration
    omega, rotor = speed * ratio / radius, 0.03 * acceleration * ratio / radius
    motor = np.where(force > 0, force / 0.97, force * 0.97) * radius / ratio + rotor
    limit = np.minimum(280, 80e3 / np.maximum(omega, 1e-9))
    motor = np.where(motor > 0, motor, np.maximum(0.6 * motor, -limit))
    return 1000 * (motor - rotor), omega / RPM, np.full(len(speed), 168e6 / speed.sum() / 3600)


def damage_ratios(binned, exact):
    """Binned over exact damage on each flank, for bearings and for teeth sized to just last."""
    for sign in (1, -1):
        sides = [(np.maximum(sign * t, 0), rpm, 60 * rpm * hours) for t, rpm, hours in (binned, exact)]
        if not sides[1][0].any():
            continue
        for exponent in (3, 10 / 3):
            yield np.divide(*(turns @ torque**exponent for torque, _, turns in sides))
        for curve, power in CURVES:
            for quality, slower in ((12, 1), (11, 1), (9, 3), (7, 8), (11, 300)):
                stresses = [
                    (
                        (torque * dynamic_factor(pitch_line_speed(60, rpm / slower**0.5), quality)) ** power,
                        turns / slower,
                    )
                    for torque, rpm, turns in sides
                ]
                scale = 0.999 * miner_strength(*stresses[1], curve)
                yield np.divide(*(miner_damage(scale * stress, turns, curve) for stress, turns in stresses))


@pytest.mark.parametrize("cycle", CYCLES)
def test_binned_damage_is_up_to_two_percent_over_the_sum_of_seconds(shared, cycle):
    spec = sedan(on_leaf_map(shared, cycle) | {"mission.full_throttle": None})
    cases, exact = duty.load_cases(spec, [7.843]), second_by_second(shared / f"data/cycles/{cycle}.csv", 7.843)
    ratios = list(damage_ratios((cases.torque, cases.speed, cases.hours), exact))
    assert 1 - 1e-9 <= min(ratios) <= max(ratios) <= 1.02
    assert cases.hours.sum() == approx(exact[2].sum(), rel=1e-3)
    assert cases.torque.max() == approx(exact[0].max())
    assert cases.peak_torque == approx(280_000)
    assert len(cases) < len(exact[0]) / 4


@pytest.mark.parametrize(
    "spec",
    [
        lambda: sedan(),
        lambda: sedan(TWO_SPEEDS | {"mission.regeneration": 1, "motor.power": "60 kW", "targets": {}}),
        lambda: vehicle("two-speed-ev"),
        lambda: vehicle("four-speed-ev"),
    ],
)
def test_bins_for_a_box_cover_every_ratio_in_it(spec):
    spec = spec()
    low, high = np.array(duty.ratio_windows(spec)).T
    high = np.minimum(high, 1.03 * low)
    cases = duty.load_bins(spec, low, high)
    assert len(cases) < len(duty.load_cases(spec, low)) / 2
    for ratios in (low, high, np.random.default_rng(0).uniform(low, high)):
        for gear, (torque, speed, seconds) in enumerate(duty.step_loads(spec, ratios, ratios)):
            mine = cases.gear == gear
            binned = (cases.torque[mine], cases.speed[mine], cases.hours[mine])
            assert min(damage_ratios(binned, (1000 * torque, speed / RPM, seconds / 3600)), default=1) >= 1 - 1e-9


def test_full_throttle_runs_add_their_time_at_peak_torque():
    with_runs, without = duty.load_cases(sedan(), [8]), duty.load_cases(sedan({"mission.full_throttle": None}), [8])
    assert with_runs.hours.sum() - without.hours.sum() == approx(4400 * 10 / 3600)
    assert with_runs.torque.max() == approx(280_000)
    assert without.torque.max() < 120_000
    assert without.speed.max() == approx(10_390)
    assert without.torque.min() < 0 <= duty.load_cases(vehicle("two-speed-ev"), [1.4, 0.714]).torque.min()


def test_one_window_is_all_that_meets_the_targets():
    ((low, high),) = duty.ratio_windows(sedan())
    assert all(duty.performance(sedan(), [ratio])["meets_targets"] for ratio in np.linspace(low, high, 9))
    assert duty.performance(sedan(), [low * 0.999])["gradeability_percent"] < 40
    assert high == approx(10_390 * RPM * 0.31595 / (145 / 3.6), rel=3e-4)


@pytest.mark.parametrize("name", ["two-speed-ev", "four-speed-ev"])
def test_targets_hold_throughout_several_windows(name):
    low, high = np.array(duty.ratio_windows(vehicle(name))).T
    assert ((high / low > 1.02) & (high / low < 1.062)).all()
    for ratios in (low, high, *np.random.default_rng(0).uniform(low, high, (12, len(low)))):
        assert duty.performance(vehicle(name), ratios)["meets_targets"]


def test_stated_ratios_win_but_one_speed_must_meet_the_targets():
    assert duty.ratio_windows(sedan({"ratio.range": [7.5, 8]})) == ((7.5, 8),)
    assert duty.ratio_windows(sedan({"ratio.range": [8, 10]}))[0] == approx((8, 8.535), rel=1e-3)
    stated = vehicle("two-speed-ev", {"ratio.speeds": [1.4, 0.714]})
    assert duty.ratio_windows(stated) == stated.ratio_windows()
    with pytest.raises(InputError, match=r"misses targets.top_speed = 145 km/h .* met from 6.93\d to 8.53\d"):
        duty.ratio_windows(sedan({"ratio.target": 10}))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"targets.top_speed": "250 km/h"}, "targets.top_speed = 250 km/h cannot be met with one gear"),
        ({"targets.gradeability": "80 %"}, "targets.gradeability = 80 % cannot be met .* nearest is 43.4"),
        ({"targets.acceleration_time": "6 s"}, "acceleration_time = 6 s cannot be met .* nearest is 10.2"),
        ({"targets.range": "500 km"}, "targets.range = 500 km cannot be met .* larger vehicle.battery"),
        (
            {"targets.top_speed": "190 km/h"},
            "top_speed = 190 km/h and targets.gradeability = 40 % cannot be met together",
        ),
        ({"targets.gear_end_speeds": ["50 km/h"], **TWO_SPEEDS}, "lists 1 speeds for 2 gears"),
        ({"mission": None}, "mission is missing"),
    ],
)
def test_unmet_targets_name_their_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        duty.ratio_windows(sedan(changes))


@pytest.mark.parametrize("changes", [{}, TWO_SPEEDS])
def test_energy_falls_with_efficiency_and_its_bound_is_true_and_tight(shared, changes):
    spec = sedan(on_leaf_map(shared, "udds") | changes)
    low, high = np.array(duty.ratio_windows(spec)).T
    ratios = np.vstack([low, high, np.random.default_rng(0).uniform(low, high, (3000, len(low)))])
    levels = np.array([0.9412, 0.95, 0.97, 0.9871, 1.0])
    energy = np.array([duty.cycle_energy(spec, ratios, np.full(len(ratios), level)) for level in levels])
    least = duty.least_cycle_energy(spec, low, high, levels)
    assert (np.diff(energy, axis=0) < 0).all()
    assert (least <= energy.min(axis=1)).all()
    assert least == approx(energy.min(axis=1), rel=3e-5)
    assert energy[2, 5] == approx(duty.performance(spec, ratios[5])["energy_kwh"], rel=2e-4)
    assert duty.cycle_energy(spec, ratios[5:6], [0.97]) == energy[2, 5]
    assert np.isnan(duty.cycle_energy(spec, ratios[:2], [np.nan, 0.97])).tolist() == [True, False]


def test_a_mix_of_cycles_is_weighted_by_distance():
    mix = sedan({"mission.cycles": [{"name": "nedc", "share": "75 %"}, {"name": "commute", "share": "25 %"}]})
    alone = [sedan({"mission.cycles": [{"name": name}]}) for name in ("nedc", "commute")]
    both, *each = (duty.performance(spec, [8])["consumption_kwh_per_100km"] for spec in (mix, *alone))
    assert both == approx(0.75 * each[0] + 0.25 * each[1])


def test_a_long_log_is_merged_with_little_loss(tmp_path):
    time = np.arange(30_000.0)
    speed = np.maximum(14 + 12 * np.sin(time / 23.7) + 5 * np.sin(time / 9.1), 0)
    np.savetxt(tmp_path / "log.csv", np.column_stack([time, speed]), delimiter=",", header="t [s],v [m/s]", comments="")
    spec = sedan({"mission.cycles": [{"file": str(tmp_path / "log.csv")}]})
    assert duty.cycle_energy(spec, [[8]], [0.97]) == approx(duty.performance(spec, [8])["energy_kwh"], rel=1e-3)


def test_the_default_peak_torque_is_listed_as_the_motors():
    spec = sedan()
    assert spec.defaults()["duty.peak_torque"] == "that of the motor"
    assert duty.load_cases(spec, [8]).peak_torque == approx(280e3, rel=0.01)
