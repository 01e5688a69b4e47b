"""The load on the input shaft at each step of the mission, bounded over a range of ratios.

Each step gets the greatest torque and the greatest speed that any ratio in the range gives it. Every later shaft's
torque and speed are multiples of these, so they are bounded too. With one ratio, the bounds are the loads.
"""

from typing import NamedTuple

import numpy as np

from gearopt.problems.vehicle.drivetrain import Drivetrain, Points
from gearopt.problems.vehicle.units import Array

_SPEED_CELLS = 1000
_RUN_STEPS = 400


class Loads(NamedTuple):
    torque: Array  # N·m; negative loads the other flank
    speed: Array  # rad/s
    seconds: Array


def cycle_loads(drive: Drivetrain, points: Points, seconds: Array, low: float, high: float) -> Loads:
    """A step whose torque could have either sign counts on both flanks."""
    motor, share = drive.motor, drive.regeneration
    ends = np.array([[low], [high]])
    speed, _, shaft = drive.demand(ends, points)
    rotor = drive.rotor_torque(ends, points)
    weakest, strongest = motor.torque_range(*speed) if share else (0.0, 0.0)
    # The shaft's torque is the greatest of three: all that is needed, the motor's share of braking, and its limit.
    # Each is made of terms that move one way with the ratio, so their ends bound it.
    most, least = (
        np.maximum.reduce(
            [
                end(shaft, axis=0),
                share * end(shaft, axis=0) + (1 - share) * end(-rotor, axis=0),
                end(-rotor, axis=0) - limit,
            ]
        )
        for end, limit in ((np.max, weakest), (np.min, strongest))
    )
    driving, braking = most >= 0, least < 0
    torque = np.concatenate([np.minimum(most[driving], motor.peak_torque), least[braking]])
    fastest = np.minimum(speed[1], motor.top_speed)
    return Loads(torque, *(np.concatenate([values[driving], values[braking]]) for values in (fastest, seconds)))


def full_throttle_loads(
    drive: Drivetrain, box: Array, shifts: Array, *, duration: float, grade: float, ceiling: float
) -> list[Loads]:
    """For each gear, one run from rest, with the motor's full torque throughout and shifts at these road speeds."""
    edges = np.linspace(0, ceiling, _SPEED_CELLS + 1)
    middle = (edges[:-1] + edges[1:]) / 2
    low, high = box[np.searchsorted(shifts, middle)].T
    instants = duration * np.linspace(0, 1, _RUN_STEPS + 1) ** 3  # closest at the start, where the torque is greatest
    slow, fast = (
        np.interp((instants[:-1] + instants[1:]) / 2, _arrivals(edges, acceleration), edges)
        for acceleration in drive.acceleration_range(low, high, middle, grade)
    )
    loads = []
    for ratios, begins, ends in zip(box, [-np.inf, *shifts], [*shifts, np.inf], strict=True):
        here = (fast > begins) & (slow <= ends)
        road = np.clip([slow[here], fast[here]], begins, ends)
        speed = np.minimum(road * drive.chassis.reach(ratios)[:, None], drive.motor.top_speed)
        loads.append(Loads(drive.motor.torque_range(*speed)[1], speed[1], np.diff(instants)[here]))
    return loads


def _arrivals(edges: Array, acceleration: Array) -> Array:
    return np.append(0, np.cumsum(np.diff(edges) / np.maximum(acceleration, 1e-9)))
