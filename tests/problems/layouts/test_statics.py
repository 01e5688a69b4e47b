"""Rated shafts against statics in three dimensions, worked out from nothing but the design's document."""

import math
import random
from functools import cache
from itertools import product

import numpy as np
import pytest
from small_spaces import BEARINGS, small_spec

from gearopt.problems.layouts.model import Model
from gearopt.problems.layouts.working.document import describe

X = np.array([1.0, 0.0, 0.0])
OPPOSED = ("tapered_roller", "angular_contact_ball")
# ISO 281 for deep-groove bearings: f0 Fa / C0, e, Y
DEEP_GROOVE = (
    (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89),
    (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44),
    (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00),
)
SEEDS = range(30)
WITH_DIFFERENTIAL = (9,)


@cache
def any_design(seed, *, pulled=True):
    """It need not pass, but its bearings suit each other."""
    rng = random.Random(seed)
    spec = small_spec(seed, most=math.inf, bearings={"catalog": list(BEARINGS.values())})
    spec = spec if pulled else spec.replace({"shafts.input": None, "shafts.output": None})
    model = Model(spec)
    chosen = {name: rng.choice(values) for name, values in model.variables().items()}
    for shaft in range(1, spec.layout.stages[0] + 2):
        pair = rng.choice((["taper-s", "taper-m"], ["angular-s", "angular-m"], ["ball-m", "roller"], ["ball-s"] * 2))
        rng.shuffle(pair)
        chosen |= {f"shaft{shaft}.bearing_a": pair[0], f"shaft{shaft}.bearing_b": pair[1]}
        chosen[f"shaft{shaft}.diameter_mm"] = 32.0
    for stage, name in product(
        range(spec.layout.stages[0]), ("driver_teeth", "driven_teeth", "module_mm", "helix_deg")
    ):
        if spec.layout.inline:  # equal stages always close on the axis
            chosen[f"stage{stage + 1}.{name}"] = chosen[f"stage1.{name}"]
    return spec, describe(model.design(chosen))


def slowing(document, shaft):
    return math.prod(stage["teeth"][1] / stage["teeth"][0] for stage in document["stages"][:shaft])


def mesh_loads(document, shaft, torque):
    """Points and forces. The torque is that on the input shaft, about +x."""
    axes = [np.array([0, own["y_mm"], own["z_mm"]]) for own in document["shafts"]]
    for index, stage in enumerate(document["stages"]):
        for gear, mate in (stage["gears"], stage["gears"][::-1]):
            if gear["shaft"] != shaft + 1:
                continue
            out = axes[mate["shaft"] - 1] - axes[shaft]
            assert np.linalg.norm(out) == pytest.approx(stage["center_distance_mm"], abs=0.006)
            out, radius = out / np.linalg.norm(out), gear["pitch_diameter_mm"] / 2
            own = torque * slowing(document, shaft) * (-1) ** shaft
            along = (-own if index == shaft else own) / radius
            # The force is square to the tooth's line, which on a right-hand gear advances along x as it winds about x.
            lead = math.tan(math.radians(stage["helix_angle_deg"])) * 2 * radius / gear["reference_diameter_mm"]
            thrust = -along * lead * {"right": 1, "left": -1, None: 0}[gear["hand"]]
            apart = abs(along) * math.tan(math.radians(stage["operating_pressure_angle_deg"]))
            yield np.mean(gear["x_mm"]) * X + radius * out, along * np.cross(X, out) + thrust * X - apart * out


def catalog_row(spec, bearing):
    catalog = spec.bearing_catalog()
    row = list(catalog.designation).index(bearing["designation"])
    return {name: getattr(catalog, name)[row] for name in ("load_center", "e", "Y", "f0")}


def load_centers(spec, shaft):
    """An opposed pair stands face to face, so its load centers lie toward the gears."""
    return [
        own["x_mm"][end] + (1 - 2 * end) * catalog_row(spec, own)["load_center"]
        if own["type"] in OPPOSED
        else np.mean(own["x_mm"])
        for end, own in enumerate(shaft["bearings"])
    ]


def reactions(loads, centers):
    turning = sum(np.cross(point - centers[0] * X, force) for point, force in loads)
    at_b = np.cross(X, turning) / (centers[1] - centers[0])
    return -sum(force for _, force in loads) * (1 - X) - at_b, at_b


def senses(spec):
    return {"either": (1, -1), "ccw": (1,), "cw": (-1,)}[spec.duty.rotation]


def outside_loads(spec, shaft):
    """The pull on the middle of the extension, in many directions."""
    extension = shaft["extension"]
    end = extension and (spec.shafts.input if extension["end"] == "a" else spec.shafts.output)
    if not end or not end.radial_load:
        return [[]]
    x = extension["x_mm"][extension["end"] == "b"] if extension["kind"] == "bore" else np.mean(extension["x_mm"])
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    return [[(x * X, end.radial_load * np.array([0, np.cos(angle), np.sin(angle)]))] for angle in angles]


class Bent:
    """A shaft between the middles of its bearings, integrated in small steps."""

    def __init__(self, shaft, loads, centers):
        self.loads, self.first = loads, (centers[0] * X, reactions(loads, centers)[0])
        ends = [np.mean(bearing["x_mm"]) for bearing in shaft["bearings"]]
        breaks = [
            x for x in (*(s["x_mm"][0] for s in shaft["steps"]), *(p[0] for p, _ in loads)) if ends[0] < x < ends[1]
        ]
        self.x = np.unique([*np.linspace(*ends, 400), *breaks])
        middle, step = (self.x[1:] + self.x[:-1]) / 2, np.diff(self.x)[:, None]
        rigidity = np.zeros(len(middle))
        for own in shaft["steps"]:
            d = shaft["diameter_mm"] if own["kind"] == "collar" else own["diameter_mm"]
            rigidity[middle > own["x_mm"][0]] = 207e3 * np.pi * (d**4 - own["bore_mm"] ** 4) / 64
        self.slope = np.vstack([0 * X, np.cumsum(self.moment(middle) / rigidity[:, None] * step, axis=0)])
        self.sag = np.vstack([0 * X, np.cumsum((self.slope[1:] + self.slope[:-1]) / 2 * step, axis=0)])
        tilt = self.sag[-1] / (ends[1] - ends[0])
        self.slope, self.sag = self.slope - tilt, self.sag - np.outer(self.x - ends[0], tilt)

    def moment(self, x):
        at = np.outer(x, X)
        total = np.cross(self.first[0] - at, self.first[1])
        return (total + sum(np.cross(p - at, force) * (p[0] < at[:, :1]) for p, force in self.loads)) * (1 - X)

    def size(self, name, x):
        return np.linalg.norm(getattr(self, name)[np.argmin(np.abs(self.x - x))])


@pytest.mark.parametrize("seed", SEEDS)
def test_moments_slopes_and_deflections(seed):
    spec, document = any_design(seed)
    values, torques = {check["name"]: check["value"] for check in document["checks"]}, spec.load_cases().torque
    torques = {torques.max(), min(torques.min(), 0) or torques.max()}
    for index, shaft in enumerate(document["shafts"]):
        cases = product(senses(spec), torques, outside_loads(spec, shaft))
        loads = [[*mesh_loads(document, index, s * t * spec.duty.overload), *pull] for s, t, pull in cases]
        beams = [Bent(shaft, own, load_centers(spec, shaft)) for own in loads]
        places = {f"bearing_{end}.slope": ("slope", own) for end, own in zip("ab", shaft["bearings"], strict=True)}
        for gear in (gear for stage in document["stages"] for gear in stage["gears"] if gear["shaft"] == index + 1):
            places |= {f"{gear['name']}.slope": ("slope", gear), f"{gear['name']}.deflection": ("sag", gear)}
        for name, (kind, part) in places.items():
            expected = max(beam.size(kind, np.mean(part["x_mm"])) for beam in beams)
            assert values.get(f"{shaft['name']}.{name}", 0) == pytest.approx(expected, rel=0.003, abs=1e-8), name
        if len(torques) == 1:  # else a section's worst case need not have its largest moment
            for section in (own for own in shaft["sections"] if own["section"] != "extension"):
                sides = section["x_mm"] + np.array([-1e-6, 1e-6])
                expected = max(np.linalg.norm(beam.moment(sides), axis=1).max() for beam in beams)
                found = 1000 * section["M_n_m"]
                if len(beams) > 2 and section["section"] == f"journal {shaft['extension']['end']}":
                    assert 0.997 * expected <= found <= 1.25 * expected  # the pull's moment is taken at the load center
                else:
                    assert found == pytest.approx(expected, rel=0.003, abs=0.1), section["section"]


def equivalent_loads(spec, shaft, loads):
    """By the makers' tables: P is Fr up to Fa / Fr = e, and X Fr + Y Fa beyond."""
    radial = [np.linalg.norm(force) for force in reactions(loads, load_centers(spec, shaft))]
    toward_b, rows = sum(force[0] for _, force in loads), [catalog_row(spec, own) for own in shaft["bearings"]]
    kind = shaft["bearings"][0]["type"]
    if kind in OPPOSED:
        ratios = [0.5 / row["Y"] if kind == "tapered_roller" else row["e"] for row in rows]
        a, b = np.multiply(ratios, radial)
        axial = (a, a + toward_b) if a + toward_b > b else (b - toward_b, b)
    else:
        axial = [abs(toward_b) * (shaft["locating"] == end) for end in "ab"]
    for own, row, fr, fa in zip(shaft["bearings"], rows, radial, axial, strict=True):
        x, e, y = 0.4 if kind == "tapered_roller" else 0.35, row["e"], row["Y"]
        if own["type"] == "deep_groove_ball":
            relative = row["f0"] * fa / (1000 * own["static_kn"])
            x, e, y = 0.56, *(np.interp(relative, DEEP_GROOVE[0], column) for column in DEEP_GROOVE[1:])
        yield x * fr + y * fa if fa > 0 and fa > e * fr else fr


@pytest.mark.parametrize("seed", SEEDS)
def test_the_ratings_that_bearings_need_case_by_case(seed):
    spec, document = any_design(seed, pulled=False)
    cases = spec.load_cases()
    for index, shaft in enumerate(document["shafts"]):
        turns, needed = 60 * cases.speed * cases.hours / slowing(document, index), []
        exponents = np.array([3 if "ball" in own["type"] else 10 / 3 for own in shaft["bearings"]])
        for sense in senses(spec):
            loads = [list(mesh_loads(document, index, sense * t * spec.duty.overload)) for t in cases.torque]
            equivalent = np.array([list(equivalent_loads(spec, shaft, own)) for own in loads])
            needed.append((turns @ equivalent**exponents / 1e6) ** (1 / exponents))
        found = [1000 * own["required_dynamic_kn"] for own in shaft["bearings"]]
        # A deep-groove bearing's Y falls with its thrust, so one mean load in place of the cases errs a little high.
        assert found == pytest.approx(np.max(needed, axis=0), rel=0.05 if len(cases) > 1 else 0.005)
        assert (found >= 0.995 * np.max(needed, axis=0)).all()


def ring_mass(x, outer, inner):
    return 7.85e-6 * np.pi / 4 * (outer**2 - inner**2) * (x[1] - x[0])


@pytest.mark.parametrize("seed", [seed for seed in SEEDS if seed not in WITH_DIFFERENTIAL])
def test_masses_follow_from_the_geometry(seed):
    _, document = any_design(seed)
    assert sum(document["mass_by_part_kg"].values()) == pytest.approx(document["metrics"]["mass_kg"])
    steel = [ring_mass(s["x_mm"], s["diameter_mm"], s["bore_mm"]) for own in document["shafts"] for s in own["steps"]]
    for shaft in document["shafts"]:
        spacers = [part for part in shaft["parts"] if part["kind"] == "spacer"]
        steel += [ring_mass(part["x_mm"], part["diameter_mm"], part["bore_mm"]) for part in spacers]
    for gear in (gear for stage in document["stages"] for gear in stage["gears"]):
        middle = (gear["tip_diameter_mm"] + gear["root_diameter_mm"]) / 2
        steel.append(ring_mass(gear["x_mm"], middle, document["shafts"][gear["shaft"] - 1]["diameter_mm"]))
        if web := gear["web"]:
            steel.append(-ring_mass([web["thickness_mm"], np.ptp(gear["x_mm"])], *web["diameters_mm"][::-1]))
    parts = document["mass_by_part_kg"]
    assert parts["gears"] + parts["shafts"] == pytest.approx(sum(steel), rel=0.04)

    housing, bearings = document["housing"], [one for own in document["shafts"] for one in own["bearings"]]
    wall, width, height = housing["wall_mm"], np.ptp(housing["y_mm"]), np.ptp(housing["z_mm"])
    cavity, inside = housing["cavity_x_mm"][1], (width - 2 * wall) * (height - 2 * wall)
    volume = width * height * (cavity + 2 * wall) - inside * (cavity - wall * ("support_x_mm" in housing))
    for own in bearings:
        seat = np.ptp(own["boss_x_mm"]) - wall * (own["wall"] != "support")
        volume += np.pi / 4 * (own["boss_diameter_mm"] ** 2 - own["outer_mm"] ** 2) * seat
    assert parts["housing"] == pytest.approx(7.2e-6 * volume)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_gear_and_bearing_lies_within_the_housing(seed):
    _, document = any_design(seed)
    housing, metrics = document["housing"], document["metrics"]
    sides = [np.ptp(housing[f"{axis}_mm"]) for axis in "xyz"]
    assert sorted(sides) == pytest.approx(sorted(metrics[f"{side}_mm"] for side in ("length", "width", "height")))
    gears = [gear for stage in document["stages"] for gear in stage["gears"]]
    circles = [(gear["shaft"] - 1, gear["tip_diameter_mm"] / 2 + housing["gap_mm"]) for gear in gears]
    circles += [(k, own["outer_mm"] / 2) for k, shaft in enumerate(document["shafts"]) for own in shaft["bearings"]]
    for (shaft, radius), axis in product(circles, ("y_mm", "z_mm")):
        room = np.abs(np.array(housing[axis]) - document["shafts"][shaft][axis]).min()
        assert room >= radius + housing["wall_mm"] - 1e-9
