"""Slopes, deflections and the critical speed of a shaft, as a stepped beam. Gears and collars add no stiffness."""

import math

from gearopt.problems.layouts.shafts import records as r
from gearopt.problems.layouts.shafts.records import Record, Work
from gearopt.problems.layouts.shafts.response import exceeds, fails, least_response, sense_of
from gearopt.problems.mechanics.beam import DEFLECTION, SLOPE, bend
from gearopt.problems.mechanics.critical_speed import lumped_speed, uniform_shaft_speed


def _rigidity(shaft: Record, d: float, hole: float) -> float:
    return shaft.modulus * math.pi / 64 * max(d**4 - hole**4, 1e-9)


def bend_units(shaft: Record, job: Record, seats: Record, d: float, a: Record, b: Record, work: Work) -> None:
    """Each seat's unit force (real part) and unit couple (imaginary part); last, the same for the outside load.

    The nodes are bearing A, its shoulder, the seats, the other shoulder and bearing B.
    """
    count = len(seats)
    nodes = count + 4
    work.x[0], work.x[1], work.x[count + 2], work.x[count + 3] = (
        job.x_a - a.support,
        job.x_a,
        job.x_b,
        job.x_b + b.support,
    )
    for node in range(nodes):
        work.rigidity[node] = _rigidity(shaft, d, shaft.bore)
        if 2 <= node < count + 2:
            work.x[node] = seats[node - 2].x
    work.rigidity[0], work.rigidity[count + 2] = _rigidity(shaft, a.bore, a.hole), _rigidity(shaft, b.bore, b.hole)
    for load in range(count + 1):
        node, lever = load + 2, 0.0
        if load == count:
            node, lever = (nodes - 1, b.reach - b.support) if shaft.driven_end == r.END_B else (0, a.support - a.reach)
        work.force[node], work.couple[node] = 1.0, complex(lever, 1.0)
        center_a, center_b = job.x_a - a.center, job.x_b + b.center
        bend(work.x, work.rigidity, work.force, work.couple, nodes, 0, nodes - 1, center_a, center_b, work.beams[load])
        work.force[node], work.couple[node] = 0.0, 0.0


def _worst(shaft: Record, state: Record, seats: Record, row: int, node: int, work: Work) -> float:
    for seat in range(len(seats)):
        unit = work.beams[seat, row, node]
        work.weights[seat, 0] = work.weights[seat, 1] = unit.real
        work.weights[seat, 2] = work.weights[seat, 3] = unit.imag
    found = 0.0
    for rotation in range(shaft.first_sense, shaft.last_sense + 1):
        found = max(found, least_response(seats, state, sense_of(state, rotation), work))
    outside = work.beams[len(seats), row, node]
    return found * state.torque + abs(outside.real) * state.radial + abs(outside.imag) * state.moment


def stiffness_fails(
    shaft: Record, states: Record, job: Record, seats: Record, d: float, a: Record, b: Record, work: Work
) -> bool:
    """A longer shaft can have less slope at a gear, so a job that may stretch is not checked."""
    if job.stretch > 0:
        return False
    bend_units(shaft, job, seats, d, a, b, work)
    count = len(seats)
    for state in states:
        for seat in (state.first_seat, state.second_seat):
            if seat >= 0:
                slope = _worst(shaft, state, seats, SLOPE, seat + 2, work)
                if exceeds(work, r.GEAR_SLOPE + seat, slope, shaft.gear_slope):
                    return True
                sag = _worst(shaft, state, seats, DEFLECTION, seat + 2, work)
                if exceeds(work, r.DEFLECTION + seat, sag, seats[seat].deflection):
                    return True
        for end in range(2):
            slope = _worst(shaft, state, seats, SLOPE, end * (count + 3), work)
            if exceeds(work, r.BEARING_SLOPE + end, slope, b.slope if end else a.slope):
                return True
    softness = 0.0
    for seat in range(count):
        softness += seats[seat].mass * abs(work.beams[seat, DEFLECTION, seat + 2].real)
    span = work.x[count + 3] - work.x[0]
    bare = uniform_shaft_speed(min(a.bore, b.bore), span, shaft.modulus, shaft.density)
    speed, needed = lumped_speed(softness, bare), shaft.critical_margin * job.slowest
    return fails(work, r.CRITICAL_SPEED, needed / speed, (speed, needed, job.slowest, bare, softness, 0.0, 0.0, 0.0))
