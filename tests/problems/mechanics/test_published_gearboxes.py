"""Figures from the reports on the five example gearboxes. Where a report has a misprint, the corrected value."""

import numpy as np
import pytest
from pytest import approx
from shaft_beams import bent

from gearopt.problems.mechanics import beam, bearings, fatigue, joints, wheel_loads
from gearopt.problems.mechanics import gear_rating as rating
from gearopt.problems.mechanics.critical_speed import GRAVITY
from gearopt.problems.mechanics.gear_geometry import least_shift, overlap_ratio, pitch_diameter
from gearopt.problems.mechanics.gear_life import bending_curve, life_factor
from gearopt.problems.mechanics.mesh_loads import mesh_forces

INCH, LBF = 25.4, 4.4482216
PSI = LBF / INCH**2
TWENTY = np.radians(20)


def printed(value):
    """Three or four digits, from inputs rounded likewise."""
    return approx(value, rel=2e-3)


class TestSpeedReducer:
    module = INCH / 6
    pinion, gear = pitch_diameter(np.array([16, 72]), module, 0)
    input_force = 20 * 745.69987 / rating.pitch_line_speed(pinion, 1750)
    torque, speed = input_force * gear / 2, 1750 * 16 / 72

    def test_torques_and_speed(self):
        assert self.input_force * self.pinion / 2 / (12 * LBF * INCH) == printed(60.0)
        assert (self.speed, self.torque / (LBF * INCH)) == printed((389, 3240))

    def test_second_pinion_in_bending(self):
        force = mesh_forces(self.torque, self.pinion, TWENTY, 0).tangential
        kv = rating.dynamic_factor(rating.pitch_line_speed(self.pinion, self.speed), 7)
        km = rating.load_distribution_factor(2 * INCH, self.pinion, "commercial")
        stress = rating.bending_stress(force, 2 * INCH, self.module, 0.27, kv * km)
        yn = life_factor(2.8e8, bending_curve("carburized", 253, "critical"))
        # Km is 1.22 by the formula; the published stress implies 1.21.
        assert stress / PSI == approx(38_570, rel=0.01)
        assert yn == approx(0.9, abs=0.005)
        assert rating.safety_factor(stress, 65_000 * PSI, yn, 1) == approx(1.52, rel=0.015)

    def test_reactions_and_moments(self):
        first, second = (mesh_forces(self.torque, d, TWENTY, 0) for d in (self.gear, self.pinion))
        x = np.array([0.75, 2.75, 7.5, 8.5, 10.75]) * INCH
        force = np.array([0, first.tangential - 1j * first.radial, 0, -second.tangential - 1j * second.radial, 0])
        a, b = np.array(beam.reactions(force.sum(), force @ x, x[0], x[-1])) / LBF
        assert [a.real, a.imag, b.real, b.imag] == printed([115.0, 356.7, 1776.0, 725.3])
        moments = np.abs(bent(x, np.ones(5), force, np.zeros(5), (0, 4))[beam.MOMENT_AFTER])
        assert moments[2:4] / (LBF * INCH) == printed([3651, 4316])

    @pytest.mark.parametrize(
        ("load", "exponent", "needed"), [(1918, 3, 20_820), (1918, 10 / 3, 16_400), (375, 3, 4070)]
    )
    def test_bearing_ratings(self, load, exponent, needed):
        factor = bearings.weibull_life_factor(0.99, 0.02, 4.459, 1.483)
        assert bearings.required_rating(load, 2.8e8, exponent, factor) == printed(needed)

    def test_key(self):
        assert joints.key_force(self.torque, 1.625 * INCH) / LBF == printed(3988)
        length = joints.key_crushing_length(self.torque, 1.625 * INCH, 3 / 8 * INCH, 57_000 * PSI, 2)
        assert length / INCH == approx(0.75, abs=0.005)

    def test_sixteen_teeth_are_undercut(self):
        assert least_shift(16, TWENTY, 0) > 0


class TestEvDriveUnit:
    diameters = pitch_diameter(np.array([17, 40, 18, 60]), 4, TWENTY)
    forces = mesh_forces(280e3 * np.array([1, 40 / 17]), diameters[::2], TWENTY, TWENTY)

    def test_geometry_and_forces(self):
        assert self.diameters == approx([72.36, 170.27, 76.62, 255.4], abs=0.005)
        assert self.forces.tangential == printed([7739, 17_197])
        assert self.forces.axial == printed([2817, 6260])
        assert overlap_ratio(52 / 4, TWENTY) == approx(1.415, abs=5e-4)

    def test_bearing_lives(self):
        life = bearings.rating_life(74.1e3, 6410, bearings.BALL_EXPONENT)
        assert (life, life / (60 * 10_500)) == printed((1547e6, 2455))
        assert bearings.rating_life(136e3, 8630, bearings.ROLLER_EXPONENT) == printed(9798e6)

    def test_first_pinion_in_bending_on_the_normal_module_as_published(self):
        assert rating.bending_stress(self.forces.tangential[0], 52, 4, 0.44, 1.25 * 1.7 / 0.9034) == printed(198.9)


class TestTwoSpeedEv:
    def test_pitch_diameters(self):
        assert pitch_diameter(np.array([38, 53]), 1 / 20, TWENTY) == approx([2.022, 2.820], abs=5e-4)

    def test_dog(self):
        side = joints.square_dog_side(180 * 12 * LBF * INCH, 0.709 * INCH, 4, 0.18 * INCH, 143_000 * PSI, 5)
        assert side / INCH == approx(0.306, abs=5e-4)


class TestHubDrive:
    def test_wheel_loads(self):
        assert wheel_loads.cornering_wheel_load(390, 0.5, 1.3, 295, 1260) / GRAVITY == printed(156.85)
        braking = wheel_loads.braking_wheel_load(390, 0.5, 1.3, 295, 1535)
        assert braking / GRAVITY == printed(146.2)
        assert wheel_loads.grip_torque(braking, 0.72, 260) == printed(268.5e3)

    @pytest.mark.parametrize(
        ("safety", "tensile", "actual", "notch", "moment", "thrust", "torque", "needed"),
        [
            (2, 500, 20, 2.31, 37.61e3, 12_522, 127.56e3, 27.53),
            (1, 1140, 20, 2.16, 38.86e3, 12_522, 131.69e3, 16.43),
            (1.5, 1140, 20, 2.16, 38.86e3, 12_522, 131.69e3, 18.8),
            (1, 500, 10, 2.49, 44.33e3, 0, 19.85e3, 17.06),
        ],
    )
    def test_shafts(self, safety, tensile, actual, notch, moment, thrust, torque, needed):
        given = moment, torque, thrust, notch, fatigue.as1403_size_factor(actual), tensile, actual
        assert fatigue.as1403_diameter(*given, safety) == printed(needed)
        assert (fatigue.as1403_factor(*given, 0) >= safety) == (needed < actual)

    def test_spline(self):
        assert joints.spline_shear(127.56e3, 19.2, 12, np.pi * 1.6 / 2, 23, 3.75) == printed(143.7)
        assert joints.spline_pressure(127.56e3, 19.2, 12, 1.44, 23, 3.75) == printed(125.4)

    def test_lewis_stress(self):
        assert rating.lewis_stress(1645, 16, 2, np.array([0.415, 0.615])) == printed([123.9, 83.6])
        assert rating.lewis_form_factor(12) == 0.245


class TestFourSpeedEv:
    def test_first_pair(self):
        forces = mesh_forces(5229.5e3, pitch_diameter(120, INCH / 8, 0), np.radians(14.5), 0)
        assert forces[:2] == printed((27_452, 7099))
        load = forces.tangential + 1j * forces.radial
        assert np.abs(beam.reactions(load, 0, -63.5, 266.7)) == printed([22_902, 5453])

    @pytest.mark.parametrize(
        ("load", "speed", "needed"), [(2289.3, 4239.9, 19_550), (22_902, 132.5, 69_130), (13_540, 1060, 76_270)]
    )
    def test_roller_ratings(self, load, speed, needed):
        assert bearings.required_rating(load, 60 * 5000 * speed, bearings.ROLLER_EXPONENT, 1) == printed(needed)

    def test_goodman_diameter(self):
        a, m = (fatigue.von_mises(*load, 1.7, 1.5, INCH, 0) for load in [(3003e3, 0), (0, 700e3)])
        assert (2 / fatigue.fatigue_factor(fatigue.GOODMAN, a, m, 495.05, 1770, 1640)) ** (1 / 3) == printed(2.379)

    def test_finest_pitch(self):
        force = mesh_forces(709e3, pitch_diameter(15, 1, 0), np.radians(14.5), 0).tangential
        at_module_one = rating.lewis_stress(
            force, 3 * INCH, 1, rating.lewis_form_factor(15), rating.barth_factor(2.643)
        )
        assert 1000 / np.sqrt(at_module_one / (1470 / 2)) == printed(346.2)  # the stress goes as 1 / module²
