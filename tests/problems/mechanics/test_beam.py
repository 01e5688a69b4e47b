"""The integrated beam against the stiffness method, which shares none of its steps."""

import numpy as np
import pytest
from shaft_beams import bent

from gearopt.problems.mechanics import beam


def element(length, rigidity):
    shape = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    scale = np.array([1, length, 1, length])
    return rigidity / length**3 * shape * np.outer(scale, scale)


def finite_elements(x, rigidity, force, couple, supports, centers):
    """Cubic elements; a reaction is an unknown force at its load center that holds its node still."""
    size = 2 * len(x)
    elements = [element(length, ei) for length, ei in zip(np.diff(x), rigidity, strict=False)]
    system = np.zeros((size + 2, size + 2))
    for i, stiffness in enumerate(elements):
        system[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += stiffness
    for k, (node, center) in enumerate(zip(supports, centers, strict=True)):
        system[2 * node : 2 * node + 2, size + k] = -1, x[node] - center
        system[size + k, 2 * node] = 1
    solved = np.linalg.solve(system, np.append(np.column_stack([force, couple]), [0, 0]))
    ends = np.array([stiffness @ solved[2 * i : 2 * i + 4] for i, stiffness in enumerate(elements)])
    return [np.append(0, ends[:, 3]), np.append(-ends[:, 1], 0), solved[1:size:2], solved[0:size:2]], solved[size:]


@pytest.mark.parametrize("seed", range(60))
def test_random_stepped_shafts_with_overhangs_and_thrust_moments(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(3, 14)
    x, rigidity = np.cumsum(rng.uniform(10, 60, count)), 207e3 * np.pi * rng.uniform(20, 60, count) ** 4 / 64
    force, couple = (rng.normal(0, size, (count, 2)) @ [1, 1j] for size in (3e3, 1e5))
    supports = np.sort(rng.choice(count, 2, replace=False))
    centers = x[supports] + seed % 2 * rng.uniform(-4, 4, 2)
    expected, reactions = finite_elements(x, rigidity, force, couple, supports, centers)
    for ours, theirs in zip(bent(x, rigidity, force, couple, supports, centers), expected, strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-7 * np.abs(theirs).max())
    np.testing.assert_allclose(beam.reactions(force.sum(), force @ x + couple.sum(), *centers), reactions, rtol=1e-7)
