"""Published figures, and closed forms where nothing is published."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from vehicles import sedan, vehicle

from gearopt.problems.spec import Spec
from gearopt.problems.vehicle import cycles
from gearopt.problems.vehicle.drivetrain import Points
from gearopt.problems.vehicle.duty import performance
from gearopt.problems.vehicle.model import model_of
from gearopt.problems.vehicle.motor_map import EfficiencyMap
from gearopt.problems.vehicle.units import GRAVITY, KMH, MILE, MPH, RPM


@pytest.mark.parametrize("whole_curve", [False, True])
def test_two_speed_car_gives_its_published_figures(whole_curve, request):
    changes = {}
    if whole_curve:
        changes["motor.torque_curve"] = str(request.getfixturevalue("shared") / "data/ac50_peak_torque.csv")
    found = performance(vehicle("two-speed-ev", changes), [1.40, 0.714])
    assert found["acceleration_time_s"] == approx(8.12, rel=0.01)
    assert found["full_throttle_speed_kmh"] * KMH / MPH == approx(93.36, rel=0.01)
    assert found["energy_kwh"] == approx(16.04, rel=0.01)
    assert found["distance_km"] * 1000 / MILE == approx(40.3, abs=0.05)


def test_four_speed_car_gives_its_published_figures():
    drive = model_of(vehicle("four-speed-ev")).drive
    speed = np.array([15, 180]) * KMH
    points = Points(speed, speed, np.array([12, 0.085]), np.array([0.02, 0]))
    motor = drive.demand([32, 3.6], points)
    assert drive.chassis.force(speed, points.acceleration, points.grade) == approx([16_543.6, 1375.9], rel=0.002)
    assert motor.speed / RPM == approx([4239.9, 5723.9], rel=0.002)
    assert motor.torque[0] == approx(192.3, rel=0.002)
    assert motor.torque[0] * motor.speed[0] == approx(85_400, rel=0.002)
    assert drive.strains([32, 3.6], points)[2][0] > 2  # the source's 12 m/s² is far beyond the grip


def test_built_in_nedc_is_the_published_one(shared):
    published = np.loadtxt(shared / "data/cycles/nedc.csv", delimiter=",", skiprows=1)[:, 1]
    cycle = cycles.nedc()
    ours = np.interp(np.arange(1, 1181), np.cumsum(cycle.duration), cycle.end)
    assert cycle.duration.sum() == approx(1180)
    assert cycle.distance == approx(11_013, abs=1)
    assert ours == approx(published, abs=0.01)


@pytest.mark.parametrize(
    ("drive", "force"), [("front", 0.58 / (1 + 0.9 * 0.53 / 2.7)), ("rear", 0.58 / (1 - 0.9 * 0.53 / 2.7)), ("all", 1)]
)
def test_grip_follows_load_transfer(drive, force):
    chassis = model_of(sedan({"vehicle.drive": drive})).drive.chassis
    assert chassis.grip(0.0) == approx(0.9 * 1600 * GRAVITY * force)
    assert chassis.radius == approx(0.205 * 0.55 + 8 * 0.0254)


def test_coast_down_coefficients_and_a_steady_climb():
    spec = Spec(
        vehicle={
            "mass": "1500 kg",
            "tire_radius": "0.3 m",
            "road_load": {"A": "30 lbf", "B": "0.2 lbf/mph", "C": "0.02 lbf/mph^2"},
            "gearbox_efficiency": 0.95,
            "accessories": "500 W",
            "battery": "30 kWh",
        },
        motor={"torque": "250 Nm", "power": "90 kW", "max_speed": "12000 rpm", "efficiency": 0.9},
        mission={"cycles": [{"segments": [{"duration": "1 h", "speed": "50 mph"}]}], "distance": "1e5 km"},
        targets={"range": "100 mi"},
    )
    energy = (30 + 10 + 50) * 4.448222 * 50 * MPH / 0.95 / 0.9 / 1000 + 0.5
    found = performance(spec, [8])
    assert found["energy_kwh"] == approx(energy, rel=1e-6)
    assert found["battery_kwh"] == approx(2 * energy, rel=1e-6)
    assert found["range_km"] == approx(30 / energy * 50 * MILE / 1000, rel=1e-6)
    slope, speed = np.arctan(found["gradeability_percent"] / 100), 10 * KMH / MPH
    climbing = 1500 * GRAVITY * np.sin(slope) + 4.448222 * (30 * np.cos(slope) + 0.2 * speed + 0.02 * speed**2)
    assert climbing == approx(250 * 8 * 0.95 / 0.3, rel=1e-5)


def test_a_run_with_shifts_agrees_with_integration_in_time():
    ratios, spec = [32, 12.875, 6.385, 3.606], vehicle("four-speed-ev")
    drive, clock, speed = model_of(spec).drive, 0.0, 0.0
    for gear, end in enumerate(np.array([25, 70, 100]) * KMH):
        if gear:
            clock, speed = clock + 0.4, speed - 0.4 * float(drive.chassis.resistance(speed, 0)) / 1345

        def arrives(_, v, end=end):
            return v[0] - end

        def gains(_, v, ratio=ratios[gear], end=end):
            return drive.full_acceleration(ratio, np.minimum(v, end), 0)

        arrives.terminal = True
        clock, speed = solve_ivp(gains, (clock, 60), [speed], events=arrives, max_step=0.05).t[-1], end
    assert performance(spec, ratios)["acceleration_time_s"] == approx(clock, rel=1e-3)


def test_a_map_returns_its_own_points(shared):
    speed, torque, efficiency = np.loadtxt(shared / "data/leaf_efficiency_map.csv", delimiter=",", skiprows=1).T
    table = EfficiencyMap(speed, torque, efficiency)
    assert speed * torque / table.draw(speed, torque) == approx(efficiency)
    assert table.draw(speed, -torque) / (-speed * torque) == approx(efficiency)
    assert table.covers(speed, torque).all()
    assert not table.covers(np.array([9000.0]), np.array([200.0])).any()


def test_a_scattered_map_is_interpolated():
    speed, torque = np.random.default_rng(1).uniform([[50], [5]], [[900], [250]], (2, 400))
    table = EfficiencyMap(speed, torque, 0.8 + 1e-4 * speed + 2e-4 * torque)
    assert 400 * 100 / table.draw(np.array([400.0]), np.array([100.0])) == approx(0.86, rel=1e-3)


def test_downshifts_do_not_charge_the_battery():
    heavy_rotor = sedan({"motor.inertia": "0.2 kg*m^2", "mission.regeneration": 1})
    no_rotor = heavy_rotor.replace({"motor.inertia": "0 kg*m^2"})
    assert performance(heavy_rotor, [30, 6])["energy_kwh"] > performance(no_rotor, [30, 6])["energy_kwh"]


def test_what_cannot_be_followed_or_lies_off_the_map_is_reported(shared):
    too_short = performance(sedan(), [11])
    assert too_short["follows_cycles"] is False
    assert too_short["meets_targets"] is False
    assert "the motor's top speed" in " ".join(too_short["notes"])
    mapped = sedan({"motor.losses": None, "motor.efficiency_map": str(shared / "data/leaf_efficiency_map.csv")})
    assert "lie off motor.efficiency_map" in " ".join(performance(mapped, [8])["notes"])
    assert performance(sedan(), [8])["notes"] == []
    assert performance(sedan(), [20])["acceleration_time_s"] is None
