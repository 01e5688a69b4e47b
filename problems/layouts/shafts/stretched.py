"""Spans of the slopes and deflections of a shaft whose lengths are not settled.

Between two points, the curvature from one load is a straight line times the flexibility. By the moment-area rule each
response is then a sum of terms, whose every factor moves one way as a length grows. Each factor is taken at both ends.
"""

from gearopt.problems.layouts.shafts.records import Record, Work
from gearopt.problems.layouts.shafts.response import product
from gearopt.problems.mechanics.beam import advance


def is_regular(job: Record, seats: Record, diameter: Record, a: Record, b: Record) -> bool:
    """Whether the factors do move one way. A load center far inside its bearing could undo that."""
    first, last = seats[0].x - job.x_a, job.x_b - seats[len(seats) - 1].x
    inside = min(first + a.center, last + b.center) > 0
    return inside and min(_areas(diameter, a, first)[0], _areas(diameter, b, last)[0]) >= 0


def _areas(diameter: Record, bearing: Record, length: float) -> tuple[float, float]:
    """For a moment that rises by 1 a mm from a load center: the area of the curvature, from the support to `length`
    past the shoulder, and its moment about that far end."""
    center = bearing.center
    area, moment = advance(0.0, 0.0, center - bearing.support, center, bearing.support, bearing.flexibility)
    return advance(area, moment, center, center + length, length, diameter.flexibility)


def _moments(
    diameter: Record, near: Record, far: Record, at_bearing: bool, before: float, between: float, after: float
) -> tuple[float, float, float]:
    """Of three areas of curvature, each about its nearer support: to the point, on to the load, and beyond that."""
    area, moment = _areas(diameter, near, before)
    first = (before + near.support) * area - moment
    if at_bearing:
        first = 0.0
    else:
        area = moment = 0.0
    start = near.center + before
    area, moment = advance(area, moment, start, start + between, between, diameter.flexibility)
    last_area, last_moment = _areas(diameter, far, after)
    return first, moment + (after + far.support) * area, (after + far.support) * last_area - last_moment


def weigh_stretched(
    job: Record, seats: Record, diameter: Record, a: Record, b: Record, point: int, part: int, work: Work
) -> None:
    """Sets the weights for the slope (part 0) or the deflection (1) at a seat; −1 is bearing A, and the last + 1 B."""
    at_bearing = point < 0 or point == len(seats)
    x, drift_a, drift_b = (job.x_a, 0.0, job.stretch) if point < 0 else (job.x_b, job.stretch, 0.0)
    if not at_bearing:
        x, drift_a, drift_b = seats[point].x, seats[point].drift_a, seats[point].drift_b
    span, held = job.x_b - job.x_a + a.center + b.center, job.x_b - job.x_a + a.support + b.support
    for index in range(len(seats)):
        seat, from_a = seats[index], point <= index
        near, far, turn = (a, b, 1.0) if from_a else (b, a, -1.0)
        before, more_before = (x - job.x_a, drift_a) if from_a else (job.x_b - x, drift_b)
        after, more_after = (job.x_b - seat.x, seat.drift_b) if from_a else (seat.x - job.x_a, seat.drift_a)
        between, more_to_load = abs(seat.x - x), seat.drift_a if from_a else seat.drift_b
        more_between = max(more_to_load - more_before, 0.0)
        low = _moments(diameter, near, far, at_bearing, before, between, after)
        high = _moments(
            diameter, near, far, at_bearing, before + more_before, between + more_between, after + more_after
        )
        lever = after + far.center
        share = lever / (span + more_to_load), (lever + more_after) / (span + more_after)
        place = (
            (before + near.support) / (held + more_between + more_after),
            (before + more_before + near.support) / (held + more_before),
        )
        for kind in range(2):
            rise = (turn / span, turn / (span + job.stretch)) if kind else (-share[0], -share[1])
            fall = (-rise[0], -rise[1]) if kind else (share[0] - 1, share[1] - 1)
            left = product(rise[0], rise[1], low[0], high[0])
            on, beyond = product(rise[0], rise[1], low[1], high[1]), product(fall[0], fall[1], low[2], high[2])
            right = on[0] + beyond[0], on[1] + beyond[1]
            if part:
                left = product(place[0] - 1, place[1] - 1, left[0], left[1])
                right = product(-place[0], -place[1], right[0], right[1])
                found = left[0] + right[0], left[1] + right[1]
            else:
                found = product(turn / held, turn / (held + job.stretch), left[0] - right[1], left[1] - right[0])
            work.weights[index, 2 * kind], work.weights[index, 2 * kind + 1] = found
