"""Many steps of load as a few cases that never do less damage, and little more.

A bin keeps its steps' revolutions, runs at their greatest speed, and carries their mean torque of order 57. Damage
grows with torque no faster than that on any life curve in use, so by Jensen's inequality the bin does at least the
steps' damage. Bins are split until they do little more, on a spread of trial curves.
"""

from typing import NamedTuple

import numpy as np

from gearopt.problems.vehicle.step_loads import Loads
from gearopt.problems.vehicle.units import Array

STEEPEST = 57  # AGMA's long-life bending curve has 1 / 0.0178

# Trial curves: an exponent, and how much the dynamic factor has grown at the motor's top speed.
_TRIALS = [(3.0, 0.0), (10 / 3, 0.0)] + [(p, growth) for p in (6.7, 9, 14, 22, 36, 56.2) for growth in (0.0, 0.5)]
_EXPONENT, _GROWTH = np.array(_TRIALS).T
# Under 2 % on each, with room for the curves between them and for the knees of the teeth's curves.
_EXCESS = np.where(_EXPONENT < 4, 0.018, 0.008)
_COASTING = 4  # times the slack for the braking flank, which seldom governs
_FLOOR = 1e-4  # of the greatest torque; below it, powers underflow


class _Bin(NamedTuple):
    steps: np.ndarray
    torque: float
    speed: float
    turns: float
    excess: Array  # on each trial curve, as a share of the whole damage


def binned(loads: Loads, top_speed: float, slack: float = 0.0) -> Loads:
    """`slack` is a share by which the torque may in effect be overstated besides: it buys fewer bins."""
    turning = loads.speed * loads.seconds > 0
    parts = []
    for flank, leeway in ((turning & (loads.torque >= 0), slack), (turning & (loads.torque < 0), _COASTING * slack)):
        if flank.any():
            torque, speed, seconds = (values[flank] for values in loads)
            scale = torque[np.argmax(np.abs(torque))]
            relative = np.maximum(torque / (scale or 1), _FLOOR)
            bins = _Splitter(relative, speed / top_speed, speed * seconds).bins(_EXCESS + leeway * _EXPONENT)
            parts += [(one.torque * scale, one.speed * top_speed, one.turns / (one.speed * top_speed)) for one in bins]
    return Loads(*np.array(sorted(parts, reverse=True)).reshape(-1, 3).T)


def _damage(torque: Array | float, speed: Array | float, trial: int | slice) -> Array:
    return (torque * (1 + _GROWTH[trial] * np.sqrt(speed))) ** _EXPONENT[trial]


class _Splitter:
    def __init__(self, torque: Array, speed: Array, turns: Array) -> None:
        self.torque, self.speed, self.turns, self.steep = torque, speed, turns, turns * torque**STEEPEST
        self.damage = turns[:, None] * _damage(torque[:, None], speed[:, None], slice(None))
        self.total = self.damage.sum(axis=0)
        self.top = int(np.argmax(torque))

    def bins(self, allowed: Array) -> list[_Bin]:
        # The greatest torque stays as it is, for checks that read the top of the spectrum.
        rest = np.delete(np.arange(len(self.torque)), self.top)
        bins = [self._bin(steps) for steps in (np.array([self.top]), rest) if len(steps)]
        while True:
            excess = np.array([one.excess for one in bins]) / allowed
            trial = int(np.argmax(excess.sum(axis=0)))
            if excess[:, trial].sum() <= 1:
                return bins
            bins += map(self._bin, self._split(bins.pop(int(np.argmax(excess[:, trial]))).steps, trial))

    def _bin(self, steps: np.ndarray) -> _Bin:
        turns, speed = self.turns[steps].sum(), self.speed[steps].max()
        torque = (self.steep[steps].sum() / turns) ** (1 / STEEPEST) * (1 + 1e-14)
        excess = (turns * _damage(torque, speed, slice(None)) - self.damage[steps].sum(axis=0)) / self.total
        return _Bin(steps, torque, speed, turns, excess)

    def _split(self, steps: np.ndarray, trial: int) -> tuple[np.ndarray, np.ndarray]:
        """The cut, by torque or by speed, after which the two bins do least damage on a trial curve."""
        by_torque, by_speed = steps[np.argsort(self.torque[steps])], steps[np.argsort(self.speed[steps])]
        orders = np.array([by_torque, by_speed, by_torque[::-1], by_speed[::-1]])
        turns = np.cumsum(self.turns[orders], axis=1)
        torque = (np.cumsum(self.steep[orders], axis=1) / turns) ** (1 / STEEPEST)
        damage = turns * _damage(torque, np.maximum.accumulate(self.speed[orders], axis=1), trial)
        way, cut = divmod(int(np.argmin(damage[:2, :-1] + damage[2:, -2::-1])), len(steps) - 1)
        return orders[way, : cut + 1], orders[way, cut + 1 :]
