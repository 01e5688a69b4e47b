"""Known designs are followed down the tree: some node must always hold each, with bounds under its true metrics."""

import numpy as np
import pytest
from small_spaces import brute_force, small_spec
from vehicles import sedan

from gearopt.problems.layouts import branching, designs
from gearopt.problems.layouts.model import Model, variables_of
from gearopt.problems.layouts.shafts.records import TRAIT_COUNT, TRAITS
from gearopt.problems.layouts.space import Space
from gearopt.problems.spec import Spec
from gearopt.solvers.exact import solve
from gearopt.solvers.interface import Request

OBJECTIVE_SETS = (("mass", "volume", "cost"), ("power_loss", "length", "inertia"))
DUTY = {"power": "11 kW", "input_speed": "1450 rpm"}
GEARS = {"modules": ["1.5 mm", "2 mm", "2.5 mm", "3 mm"], "pinion_teeth": [16, 28], "max_teeth": 90}
BELT = {"input": {"radial_load": "1200 N"}, "output": {"radial_load": "2 kN", "axial_load": "1 kN"}}
LARGE = {
    "one stage": lambda: Spec(duty=DUTY, ratio={"target": 3.5}, layout={"stages": 1}, shafts=BELT),
    "in line": lambda: Spec(duty=DUTY, ratio={"target": 9}, layout={"stages": 2, "inline": True}, gears=GEARS),
    "folded": lambda: Spec(duty=DUTY, ratio={"target": 0.12}, layout={"stages": 2, "folded": True}, gears=GEARS),
    "three stages": lambda: Spec(duty=DUTY, ratio={"target": 25}, layout={"stages": 3}, gears=GEARS),
    "vehicle": lambda: sedan(
        {"layout.stages": 2, "gears": GEARS, "differential": {"diameter": "110 mm", "length": "150 mm", "mass": "8 kg"}}
    ),
}


def neighbors(layout, rows, rng, count):
    """The rows with one to three variables moved a few places along their lists."""
    moved = rows[rng.integers(len(rows), size=count)]
    for column, variable in enumerate(variables_of(layout).values()):
        codes, order = variable.codes, np.argsort(variable.codes)
        place = order[np.searchsorted(codes[order], moved[:, column])]
        step = rng.integers(-12, 13, count) if len(codes) > 200 else rng.integers(-2, 3, count)
        moved[:, column] = codes[np.clip(place + step * (rng.random(count) < 2 / rows.shape[1]), 0, len(codes) - 1)]
    return moved


def wander(layout, rows, rng, rounds):
    """Designs that pass, ever further from the first ones."""
    for _ in range(rounds):
        near = neighbors(layout, rows, rng, 1000)
        rows = np.unique(np.concatenate([rows[:1], near[designs.rate(layout, near).violation == 0]]), axis=0)
    return rows


def table_rows(table, pairs):
    rows = [np.flatnonzero((np.column_stack(table.columns()) == pair).all(axis=1)) for pair in pairs]
    assert all(len(row) == 1 for row in rows), "a pair that passes is missing from its table"
    return np.concatenate(rows)


def follow(space, rows):
    """Down to the nodes that only a walk through the options could split further."""
    rated, (stages, dials, _) = designs.rate(space.layout, rows), designs.split(space.layout, rows)
    assert not rated.violation.any()
    true = np.column_stack([rated.metrics[name] for name in space.objectives])
    groups = [table_rows(table, own.T) for table, own in zip(space.tables, stages, strict=True)]
    places = np.column_stack([np.searchsorted(values, own) for values, own in zip(space.values, dials, strict=True)])
    traits = np.stack([shaft.out[:, :TRAIT_COUNT] for shaft in rated.shafts], axis=1)

    def holds(nodes):
        nodes = nodes[:, None]
        held = ((nodes["first"] <= places) & (places <= nodes["last"])).all(axis=2)
        held &= ((nodes["floor"] <= traits) & (traits <= nodes["cap"])).all(axis=(2, 3))
        for stage, own in enumerate(groups):
            keys, window = space.tables[stage].keys[:, own].T, nodes["window"][:, :, stage]
            held &= (nodes["group"][..., stage] <= own) & (own < nodes["end"][..., stage])
            held &= ((window[..., 0] <= keys) & (keys <= window[..., 1])).all(axis=2)
        return held

    nodes, open_, heaviest = space.root(), np.ones(len(rows), bool), rated.metrics["mass"].max() * (1 + 1e-6)
    for depth in range(1000):
        nodes = space.bound(nodes, lambda bounds: np.full(len(bounds), heaviest))
        held = holds(nodes) & open_
        lost = open_ & ~held.any(axis=0)
        assert not lost.any(), f"lost at depth {depth}: {rows[lost][0]}, with {TRAITS} of {traits[lost][0]}"
        node, design = np.nonzero(held)
        np.testing.assert_array_less(nodes["bound"][node], true[design] * (1 + 1e-9))
        ends = np.isin(nodes["move"], (branching.OPTION, branching.NONE))
        open_ &= ~held[ends].any(axis=0)
        if not open_.any():
            return
        nodes = space.branch(nodes[held.any(axis=1) & ~ends])
        nodes = nodes[(holds(nodes) & open_).any(axis=1)]
    pytest.fail("the tree has no bottom")


@pytest.mark.parametrize("name", LARGE)
def test_no_bound_exceeds_a_true_value_in_a_large_space(name):
    rng = np.random.default_rng(0)
    layout, row = solve(Request(Model(LARGE[name]())), first_only=True).entries[0].design
    rows = rng.permutation(wander(layout, row[None], rng, 8))[:40]
    assert len(rows) == 40
    space = Space(layout, OBJECTIVE_SETS[0])
    follow(space, rows)
    follow(space.for_objectives(("energy",) if name == "vehicle" else OBJECTIVE_SETS[1], {}), rows)


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 6, 9, 11, 13, 19, 24])
def test_no_bound_exceeds_a_true_value_in_a_small_space(seed):
    spec = small_spec(seed)
    passing = brute_force(spec).query("feasible").sample(frac=1, random_state=0)[:150]
    ((layout, _, rows),) = Model(spec).encode({name: passing[name].to_numpy() for name in passing})
    for objectives in OBJECTIVE_SETS:
        follow(Space(layout, objectives), rows)


def test_no_neighbor_beats_an_optimum():
    outcome = solve(Request(Model(LARGE["one stage"]()), tolerance=0.0))
    assert outcome.status == "optimal"
    (layout, row), rng = outcome.entries[0].design, np.random.default_rng(1)
    rated = designs.rate(layout, neighbors(layout, wander(layout, row[None], rng, 1), rng, 20_000))
    masses = rated.metrics["mass"][rated.violation == 0]
    assert len(np.unique(masses)) > 100
    assert masses.min() >= outcome.entries[0].metrics["mass"] * (1 - 1e-8)
