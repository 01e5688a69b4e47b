"""Statics in three dimensions, from nothing but a design's document."""

import math

import numpy as np
import pytest

X = np.array([1.0, 0.0, 0.0])
OPPOSED = ("tapered_roller", "angular_contact_ball")
# ISO 281 for deep-groove bearings: f0 Fa / C0, e, Y
DEEP_GROOVE = (
    (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89),
    (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44),
    (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00),
)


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


def ring_mass(x, outer, inner):
    return 7.85e-6 * np.pi / 4 * (outer**2 - inner**2) * (x[1] - x[0])
