"""Rolling bearings by type. The outside is the catalog's; the inside has typical proportions.

A profile runs from the face toward the shaft's other bearing (0) to the far face (the width), and from the bore (0)
to the outside (the height). So opposed pairs stand face to face, as they are rated.
"""

import math
from collections.abc import Iterator

from gearopt.problems.catalog import designations as types
from gearopt.results.drawing.shapes import Document, Loop, Shape, arc, both_sides, rectangle

Profile = tuple[Loop, Loop, list[Loop]]  # inner ring, outer ring, rolling elements

_GROOVE_STEPS = 4


def bearing_shapes(name: str, bearing: Document, mate: Document) -> Iterator[Shape]:
    (left, right), bore = bearing["x_mm"], bearing["bore_mm"] / 2
    width, height, kind = right - left, bearing["outer_mm"] / 2 - bore, bearing["type"]
    start, sign = (left, 1) if mate["x_mm"][0] < left else (right, -1)
    balls = kind in (types.DEEP_GROOVE, types.ANGULAR_CONTACT)
    if balls:
        inner, outer, elements = _balls(width, height, angular=kind == types.ANGULAR_CONTACT)
    else:
        inner, outer, elements = _rollers(kind, types.compact(bearing["designation"]))
    along, across = (sign, 1.0) if balls else (sign * width, height)

    def placed(*loops: Loop) -> list[Loop]:
        return both_sides(*([(start + along * u, bore + across * t) for u, t in loop] for loop in loops))

    yield Shape(f"{name}.inner_ring", "race", placed(inner))
    yield Shape(f"{name}.outer_ring", "race", placed(outer))
    yield Shape(f"{name}.elements", "ball" if balls else "roller", placed(*elements))


def _balls(width: float, height: float, *, angular: bool) -> Profile:
    """In mm, since a ball must stay round."""
    center, radius = (width / 2, height / 2), min(0.29 * height, 0.37 * width)
    land = 0.3 if angular else 0.6  # the angle from the ball's equator to a ring's shoulder
    last = math.pi / 2 + 0.2 if angular else math.pi - land
    # The chords of the groove must pass outside the ball.
    groove = arc(center, radius / math.cos((last - land) / _GROOVE_STEPS / 2), land, last, _GROOVE_STEPS)
    relief = groove[-1][1] + (0.06 * height if angular else 0.0)
    outer = [(0.0, height), (width, height), (width, groove[0][1]), *groove, (0.0, relief)]
    inner = [(width - u, height - t) for u, t in outer]
    return inner, outer, [arc(center, radius, 0.0, 2 * math.pi, 12)[:-1]]


def _rollers(kind: str, designation: str) -> Profile:
    """In shares of the width and the height."""
    if kind == types.TAPERED:
        return _TAPERED
    if kind == types.SPHERICAL:
        return _SPHERICAL
    end, track = (0.12, 0.36) if kind == types.NEEDLE else (0.19, 0.25)
    # Ribs on the near and far side: of the inner ring, then of the outer.
    prefix = next((prefix for prefix in _RIBS if designation.startswith(prefix)), "NU")
    inner, outer = _RIBS["NU" if kind == types.NEEDLE else prefix]
    rings = _ribbed(end, track, *inner), [(u, 1 - t) for u, t in _ribbed(end, track, *outer)]
    return *rings, [rectangle(end, 1 - end, track, 1 - track)]


def _ribbed(end: float, track: float, near: bool, far: bool) -> Loop:
    rib = track + 0.22 * (1 - 2 * track)
    far_side = [(1.0, rib), (1 - end, rib), (1 - end, track)] if far else [(1.0, track)]
    near_side = [(end, track), (end, rib), (0.0, rib)] if near else [(0.0, track)]
    return [(0.0, 0.0), (1.0, 0.0), *far_side, *near_side]


_RIBS = {
    "NUP": ((True, True), (True, True)),
    "NU": ((False, False), (True, True)),
    "NJ": ((True, False), (True, True)),
    "NH": ((True, True), (True, True)),
    "NF": ((True, True), (False, True)),
    "NCF": ((True, True), (False, True)),
    "N": ((True, True), (False, False)),
}
_TAPERED: Profile = (
    [(0, 0), (0.92, 0), (0.92, 0.24), (0.82, 0.27), (0.8, 0.19), (0.15, 0.37), (0.17, 0.48), (0, 0.48)],
    [(0.2, 1), (1, 1), (1, 0.57), (0.2, 0.89)],
    [[(0.15, 0.37), (0.8, 0.19), (0.875, 0.62), (0.25, 0.87)]],
)
_BARREL: Loop = [(0.14, 0.22), (0.3, 0.24), (0.46, 0.32), (0.42, 0.79), (0.25, 0.77), (0.09, 0.68)]
_INNER_TRACK: Loop = [(0, 0.3), (0.12, 0.3), *_BARREL[:3]]
_OUTER_TRACK: Loop = [(0, 0.66), (0.1, 0.73), (0.25, 0.78), (0.42, 0.81)]


def _with_twin(half: Loop) -> Loop:
    return [*half, *((1 - u, t) for u, t in reversed(half))]


_SPHERICAL: Profile = (
    _with_twin([(0, 0), *_INNER_TRACK]),
    _with_twin([(0, 1), *_OUTER_TRACK]),
    [_BARREL, [(1 - u, t) for u, t in _BARREL]],
)
