"""Spans of the slopes and deflections of a shaft whose lengths are not settled.

Three lengths matter: from the nearer bearing to the point, on to the load, and from there to the other bearing. By the
moment-area rule, a response times the two spans (of the load centers and of the supports) is one polynomial in them less
another. Their derivatives are convex and only grow, so their values at the two ends bound the response between.
"""

from gearopt.problems.layouts.shafts.records import Record, Work
from gearopt.problems.mechanics.beam import advance

Terms = tuple[float, float, float, float]  # a value, and its derivative by each of the three lengths


def lies_between(job: Record, seats: Record, a: Record, b: Record) -> bool:
    """Whether every seat lies between the load centers, as the bound needs."""
    return bool(job.x_a - a.center < seats[0].x and seats[len(seats) - 1].x < job.x_b + b.center)


def _areas(diameter: Record, bearing: Record, length: float) -> tuple[float, float]:
    """The area of curvature from a support to `length` past its shoulder, and the area's moment about that far end.

    The bending moment rises by 1 for each mm from the load center.
    """
    center = bearing.center
    area, moment = advance(0.0, 0.0, center - bearing.support, center, bearing.support, bearing.flexibility)
    return advance(area, moment, center, center + length, length, diameter.flexibility)


def _polynomials(
    diameter: Record, near: Record, far: Record, at_bearing: bool, part: int,
    before: float, between: float, after: float,
) -> tuple[tuple[Terms, Terms, Terms, Terms], float]:  # fmt: skip
    """What is added and what is taken away for a force, and then for a couple.

    A load center inside its bearing can make an area negative, and a derivative fall. Also gives the size of such
    areas: each is the factor of a mere square term, so times the growth squared it covers the error.
    """
    soft, start, held = diameter.flexibility, near.center + before, after + far.support
    near_lever, far_lever = start + between, after + far.center
    # The moment of each length's area of curvature, about the support on its side of the point.
    area, moment = _areas(diameter, near, before)
    first, first_by_before = (before + near.support) * area - moment, soft * start * (before + near.support)
    if at_bearing:
        first = 0.0
    else:
        area = moment = 0.0
    area, moment = advance(area, moment, start, near_lever, between, soft)
    middle = (moment + held * area, soft * between * (between / 2 + held), area + soft * near_lever * held, area)
    area, moment = _areas(diameter, far, after)
    last, last_by_after = held * area - moment, soft * far_lever * held
    force = (
        far_lever * middle[0] + near_lever * last,
        far_lever * middle[1] + last,
        far_lever * middle[2] + last,
        far_lever * middle[3] + middle[0] + near_lever * last_by_after,
    )
    against = far_lever * first, far_lever * first_by_before, 0.0, first
    if not part:
        return (force, against, (first + last, first_by_before, 0.0, last_by_after), middle), max(-middle[3], 0.0)
    none, reaches = (0.0, 0.0, 0.0, 0.0), (before + near.support, between + held)
    ahead = _levered(reaches, (last, 0.0, 0.0, last_by_after), none)
    behind = _levered(reaches, middle, (first, first_by_before, 0.0, 0.0))
    return (_levered(reaches, force, against), none, ahead, behind), max(-first, 0.0) + max(-last, 0.0)


def _levered(reaches: tuple[float, float], one: Terms, other: Terms) -> Terms:
    """`one` times the point's distance from the near support, plus `other` times that from the far one."""
    near, far = reaches
    return (
        near * one[0] + far * other[0],
        near * one[1] + far * other[1] + one[0],
        near * one[2] + far * other[2] + other[0],
        near * one[3] + far * other[3] + other[0],
    )


def weigh_stretched(
    job: Record, seats: Record, diameter: Record, a: Record, b: Record, point: int, part: int, index: int, work: Work
) -> None:
    """Sets one seat's weights for the slope (part 0) or the deflection (1) at a point.

    A point is the index of a seat. Bearing A is −1, and B follows the last seat.
    """
    seat, from_a, at_bearing = seats[index], point <= index, point < 0 or point == len(seats)
    if from_a:
        near, far, after = a, b, job.x_b - seat.x
        before, drift = (0.0, 0.0) if at_bearing else (seats[point].x - job.x_a, seats[point].drift_a)
        more = (drift, seat.drift_a - drift, seat.drift_b)
    else:
        near, far, after = b, a, seat.x - job.x_a
        before, drift = (0.0, 0.0) if at_bearing else (job.x_b - seats[point].x, seats[point].drift_b)
        more = (drift, seat.drift_b - drift, seat.drift_a)
    length = job.x_b - job.x_a
    span, held, between = length + a.center + b.center, length + a.support + b.support, length - before - after
    low, negative = _polynomials(diameter, near, far, at_bearing, part, before, between, after)
    high, _ = _polynomials(diameter, near, far, at_bearing, part, before + more[0], between + more[1], after + more[2])
    for column in range(0, 4, 2):
        plus, minus, scale = low[column], low[column + 1], 1 / (span * held)
        stated = (plus[0] - minus[0]) * scale
        # How fast the numerator must grow for the response to stay as it is.
        even, latest = stated * (span + held), stated * (span + held + job.stretch)
        rise = negative * (more[0] + more[1] + more[2]) ** 2 * (column == 0)
        fall = -rise
        for by in range(1, 4):
            most_plus, most_minus = (plus[by] + high[column][by]) / 2, (minus[by] + high[column + 1][by]) / 2
            fall += more[by - 1] * min(plus[by] - most_minus - max(even, latest), 0.0)
            rise += more[by - 1] * max(most_plus - minus[by] - min(even, latest), 0.0)
        turn = 1.0 if from_a or (column > 0) != (part > 0) else -1.0
        work.weights[index, column] = turn * (stated + fall * scale)
        work.weights[index, column + 1] = turn * (stated + rise * scale)
