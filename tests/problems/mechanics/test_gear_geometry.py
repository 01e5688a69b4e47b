import numpy as np
import pytest
from pytest import approx

from gearopt.problems.mechanics import gear_geometry as geometry
from gearopt.problems.mechanics.gear_geometry import Tool, least_shift, mesh_geometry, shift_sum
from gearopt.problems.mechanics.mesh_loads import BOUNDARY_FRICTION, loss_factor, mesh_friction, pitch_curvature_radius

pytestmark = pytest.mark.filterwarnings("error")
TWENTY = np.radians(20)
SHARP_RACK = Tool(addendum=1, tip_radius=0, thinning=0)


def test_inverse_involute():
    angles = np.radians(np.linspace(2, 60, 200))
    assert geometry.inverse_involute(geometry.involute(angles)) == approx(angles, rel=1e-11)


def test_shift_sum_inverts_the_center_distance_and_clearance_is_kept():
    sums = np.linspace(-0.6, 1.5, 22)
    mesh = mesh_geometry(17, 58, TWENTY, 0.3, 0.3, sums - 0.3, Tool(thinning=0))
    assert shift_sum(17, 58, TWENTY, 0.3, mesh.center_distance) == approx(sums, abs=1e-11)
    assert mesh.center_distance - mesh.tip_radius1 - mesh.root_radius2 == approx(0.25)
    assert mesh.center_distance - mesh.tip_radius2 - mesh.root_radius1 == approx(0.25)


def test_balanced_shifts_keep_the_standard_centers():
    mesh = mesh_geometry(16, 72, TWENTY, 0, 0.3, -0.3)
    assert (mesh.center_distance, mesh.tip_radius1, mesh.tip_radius2) == approx((44, 9.3, 36.7), rel=1e-15)


def test_impossible_centers_give_nan():
    assert np.isnan(mesh_geometry(12, 12, TWENTY, 0, -1, -1).center_distance)
    assert np.isnan(shift_sum(20, 20, TWENTY, 0, 15))


@pytest.mark.parametrize("helix", [0, 0.5])
def test_a_huge_gear_has_the_tip_of_a_rack(helix):
    mesh = mesh_geometry(1e6, 1e6, TWENTY, helix)
    assert mesh.tip_thickness1 == approx(np.pi / 2 - 2 * np.tan(TWENTY) - 0.024, rel=1e-4)


def test_a_ten_tooth_pinion_comes_to_a_point_at_a_shift_of_seven_tenths():
    shifts = np.array([0.68, 0.72])
    thick, pointed = mesh_geometry(10, 60, TWENTY, 0, shifts, -shifts, SHARP_RACK).tip_thickness1
    assert thick > 0 > pointed


def test_textbook_limits_of_undercut_and_interference():
    assert least_shift(18, TWENTY, 0, SHARP_RACK) < 0 < least_shift(17, TWENTY, 0, SHARP_RACK)
    # The largest mates of 20° full-depth pinions (Shigley, chapter 13)
    pinions, largest = np.array([13, 14, 15, 16, 17]), np.array([16, 26, 45, 101, 1309])
    assert (mesh_geometry(pinions, largest, TWENTY, 0).interference_margin1 > 0).all()
    assert (mesh_geometry(pinions, largest + 1, TWENTY, 0).interference_margin1 < 0).all()


def test_a_tip_that_reaches_the_fillet_interferes():
    shallow = Tool(addendum=1.05, tip_radius=0.3, thinning=0)
    assert mesh_geometry(60, 200, TWENTY, 0, tool=shallow).interference_margin1 < 0
    assert mesh_geometry(60, 200, TWENTY, 0).interference_margin1 > 0


def test_loss_factor_is_the_mean_sliding_along_the_path_of_contact():
    mesh = mesh_geometry(19, 47, TWENTY, 0, 0.3, 0.1)
    pitch, base_pitch = mesh.base_radius1 * np.tan(mesh.operating_pressure_angle), np.pi * np.cos(TWENTY)
    end = np.sqrt(mesh.tip_radius1**2 - mesh.base_radius1**2) - pitch
    path = np.linspace(end - mesh.contact_ratio * base_pitch, end, 100_001)
    share = np.where((path < end - base_pitch) | (path > path[0] + base_pitch), 0.5, 1)
    sliding = np.abs(path) * (1 + 19 / 47) / mesh.base_radius1
    assert loss_factor(mesh) == approx(np.trapezoid(share * sliding, path) / base_pitch, rel=1e-4)


def test_friction_falls_with_speed_and_is_bounded_at_rest():
    radius = 3 * pitch_curvature_radius(mesh_geometry(20, 60, TWENTY, 0))
    assert radius == approx(1 / (1 / 30 + 1 / 90) * np.sin(TWENTY))
    at_rest, slow, fast = mesh_friction(6000, 30, np.array([0, 1, 32]), TWENTY, radius, 30, 0.5)
    assert at_rest == BOUNDARY_FRICTION
    assert fast == approx(slow / 2)
    assert 0.03 < fast < 0.04
