"""The calculated table against a maker's catalog, and its formulas against the standards' tables."""

import csv

import numpy as np
import pytest

from gearopt.problems.catalog.bearings import BearingCatalog, builtin_bearings
from gearopt.problems.catalog.load_ratings import ball_ratings, roller_ratings

OURS = builtin_bearings()


@pytest.fixture(scope="module")
def maker(shared):
    """The maker's part for each built-in one, in the same order."""
    with open(shared / "data" / "maker_bearings.csv", encoding="utf-8", newline="") as file:
        catalog = BearingCatalog.from_rows(csv.DictReader(file))
    rows = [catalog.find(name) for name in OURS.designation]
    assert None not in rows
    return catalog.take(rows)


def test_range():
    assert OURS.generic
    assert len(set(zip(OURS.type, OURS.bore, OURS.outer, OURS.width, strict=True))) >= 300
    assert (OURS.bore.min(), OURS.bore.max()) == (8, 120)
    assert set(OURS.type) == {"deep_groove_ball", "angular_contact_ball", "cylindrical_roller", "tapered_roller"}


@pytest.mark.parametrize("name", ["608", "619/9", "6206", "6305", "6311", "33111", "32017", "NU 2306", "NJ 2306"])
def test_holds(name):
    assert OURS.designation[OURS.find(name)] == name


@pytest.mark.parametrize("column", ["type", "bore", "outer", "width", "one_way_locating"])
def test_sizes_equal_the_makers(maker, column):
    assert np.array_equal(getattr(OURS, column), getattr(maker, column))


@pytest.mark.parametrize("column", ["dynamic", "static", "limiting_speed"])
def test_ratings_are_just_under_the_makers(maker, column):
    share = getattr(OURS, column) / getattr(maker, column)
    assert share.max() <= 1.0
    assert share.min() > 0.6
    for kind in set(OURS.type):
        assert np.median(share[OURS.type == kind]) > 0.85


def test_masses(maker):
    error = np.abs(OURS.mass / maker.mass - 1)
    assert np.quantile(error, 0.9) < 0.06
    assert error.max() < 0.2


def test_fillets_and_shoulders_err_on_the_safe_side(maker):
    assert np.all(OURS.fillet <= maker.fillet)
    assert np.mean(OURS.fillet / maker.fillet) > 0.8
    assert np.all(OURS.shoulder >= maker.shoulder)
    assert np.median(OURS.shoulder / maker.shoulder) < 1.04


@pytest.mark.parametrize(
    ("kind", "column", "tolerance"),
    [
        ("deep_groove_ball", "f0", 0.16),
        ("angular_contact_ball", "load_center", 0.04),
        ("tapered_roller", "load_center", 0.08),
        ("tapered_roller", "e", 0.2),
        ("tapered_roller", "Y", 0.16),
        ("tapered_roller", "Y0", 0.16),
    ],
)
def test_thrust_data_in_19_of_20(maker, kind, column, tolerance):
    rows = OURS.type == kind
    assert np.quantile(np.abs(getattr(OURS, column)[rows] / getattr(maker, column)[rows] - 1), 0.95) < tolerance


def test_rows_pass_the_checks_on_users_rows():
    assert BearingCatalog.from_rows(OURS.to_rows()) == OURS


@pytest.mark.parametrize(("gamma", "fc"), [(0.05, 46.7), (0.1, 55.5), (0.2, 59.9), (0.3, 56.0), (0.4, 48.4)])
def test_ball_fc_of_iso_281(gamma, fc):
    rating, _, _ = ball_ratings(Dw=1, Z=1, Dpw=1 / gamma, alpha=0)
    assert rating / 1.3 == pytest.approx(fc, abs=0.1)


@pytest.mark.parametrize(("gamma", "fc"), [(0.05, 74.1), (0.1, 84.2), (0.2, 88.7), (0.3, 83.8)])
def test_roller_fc_of_iso_281(gamma, fc):
    rating, _ = roller_ratings(Dw=1, Lwe=1, Z=1, Dpw=1 / gamma, alpha=0)
    assert rating / 1.1 == pytest.approx(fc, abs=0.1)


def test_ratings_of_a_real_6206():
    """Nine balls of 3/8 in on a 46 mm circle are catalogued at C 19.5 kN and C0 11.3 kN."""
    dynamic, static, f0 = ball_ratings(Dw=9.525, Z=9, Dpw=46, alpha=0)
    assert (dynamic, static, round(f0)) == pytest.approx((19_500, 11_300, 14), rel=0.005)
