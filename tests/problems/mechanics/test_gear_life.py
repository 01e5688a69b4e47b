import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from gearopt.problems.mechanics import gear_rating as rating
from gearopt.problems.mechanics.gear_life import (
    LifeCurve,
    bending_curve,
    contact_curve,
    life_factor,
    miner_damage,
    miner_strength,
)

pytestmark = pytest.mark.filterwarnings("error")
STEELS = [("through-hardened", 160), ("induction", 300), ("through-hardened", 400), ("carburized", 0), ("nitrided", 0)]
CURVES = [
    curve
    for service in ("general", "critical")
    for curve in (
        *(bending_curve(*steel, service) for steel in STEELS),
        *(contact_curve(treatment, service) for treatment in ("carburized", "nitrided")),
    )
]
CARBURIZED = bending_curve("carburized", 253)


@pytest.mark.parametrize(
    ("curve", "static"),
    [
        *((bending_curve("through-hardened", hb), top) for hb, top in [(160, 1.6), (250, 2.4), (400, 3.4)]),
        (CARBURIZED, 2.7),
        (bending_curve("nitrided", 300), 2.0),
        (contact_curve("carburized"), 1.4723),
        (contact_curve("nitrided"), 1.0999),
    ],
)
def test_published_static_levels(curve, static):
    assert life_factor(np.array([0, 1, 1000]), curve) == approx(static, rel=5e-4)


@pytest.mark.parametrize("curve", CURVES)
def test_curves_fall_without_a_jump_through_one_at_ten_million(curve):
    steps = np.diff(np.log(life_factor(np.logspace(0, 12, 20_000), curve)))
    assert steps.max() <= 0
    assert steps.min() > -3e-4
    assert life_factor(1e7, curve) == approx(1, abs=0.02)


def test_critical_service_at_ten_billion_cycles():
    assert life_factor(1e10, bending_curve("carburized", 0, "critical")) == approx(0.8, abs=1e-3)
    assert life_factor(1e10, contact_curve("carburized", "critical")) == approx(0.68, abs=1e-3)


@pytest.mark.parametrize("curve", CURVES)
def test_strength_uses_up_the_life_or_reaches_the_static_level(curve):
    rng = np.random.default_rng(0)
    stress, cycles = (
        rng.uniform(0.6, 1, (3000, 6)),
        10 ** rng.uniform(-3, 0, (3000, 6)) * np.logspace(1, 10, 3000)[:, None],
    )
    scaled = stress * miner_strength(stress, cycles, curve)[:, None]
    damage, top = miner_damage(scaled, cycles, curve), scaled.max(axis=1) / life_factor(0, curve)
    assert top.max() <= 1 + 1e-14
    assert damage.max() < 1 + 1e-9
    assert damage[top < 1 - 1e-12] == approx(1, rel=1e-9)


def test_damage_counts_cycles_against_the_life_curve():
    lives = np.array([brentq(lambda n, s=s: life_factor(n, CARBURIZED) - s, 1e3, 1e14) for s in (1.5, 1.0, 0.9)])
    assert miner_damage([1.5, 1.0, 0.9], lives * [0.1, 0.2, 0.3], CARBURIZED) == approx(0.6)
    assert miner_damage([2.8, 1.0], [1, 1], CARBURIZED) == np.inf
    assert miner_damage([2.8, 0.0], [0, 1e9], CARBURIZED) == 0


@pytest.mark.parametrize("cycles", [10, 1e5, 3e6, 1e9])
def test_idle_and_split_cases_change_nothing(cycles):
    alone = life_factor(cycles, CARBURIZED) / 0.5
    assert miner_strength([0.5], [cycles], CARBURIZED) == alone
    assert miner_strength([0.5, 0, 9], [cycles, 1e9, 0], CARBURIZED) == approx(alone, rel=1e-12)
    assert miner_strength([0.5] * 100, [cycles / 100] * 100, CARBURIZED) == approx(alone, rel=1e-9)


def test_no_load_is_infinitely_safe_and_nan_stays_nan():
    strength = miner_strength([[0, 0], [0, 1], [np.nan, 0], [1, 1]], [1e6, 0], CARBURIZED)
    np.testing.assert_allclose(strength, [np.inf, np.inf, np.nan, life_factor(1e6, CARBURIZED)])
    assert miner_strength([0, 0], [1, 1], CARBURIZED) == np.inf


def test_each_row_may_have_its_own_curve():
    stress, cycles = [1, 0.9, 0.8], [1e5, 1e6, 1e7]
    together = miner_strength(stress, cycles, LifeCurve(*np.transpose(CURVES)))
    assert together == approx([miner_strength(stress, cycles, curve) for curve in CURVES], rel=1e-9)


def test_rating_factors_that_no_worked_example_reaches():
    assert rating.reliability_factor(np.array([0.5, 0.9999])) == approx([0.7, 1.5])
    assert rating.max_pitch_line_speed(np.array([6, 11])) * 196.85 == approx([3940, 10_000], rel=1e-3)
    assert rating.elastic_coefficient(30e6, 0.3, 30e6, 0.3) == approx(2291, abs=0.5)
    assert rating.rim_factor(np.array([0.5, 1.199, 1.2, 5])) == approx([2.4, 1, 1, 1], abs=2e-3)
    assert rating.hardness_ratio_factor(np.array([200, 400]), 200, 11) == approx([1, 1.0698])
    assert rating.work_hardening_factor(250, np.array([0, 1.7])) == approx([1.15, 1])
    assert rating.size_factor(5, 0.5, 0.3) == 1


@pytest.mark.parametrize("enclosure", rating.ENCLOSURES)
def test_load_distribution_branches_join(enclosure):
    km = rating.load_distribution_factor(np.arange(5, 1000, 0.25), 500, enclosure)
    assert np.abs(np.diff(km)).max() < 1e-3
    assert rating.mesh_alignment_factor(50, enclosure) >= rating.mesh_alignment_factor(50, "extra-precision") > 0.05
