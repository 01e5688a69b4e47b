"""One gear's share of the mission's energy, as a surface over its ratio and the gearbox's efficiency.

The surface is bilinear between nodes that are worked out when first needed. So it is quick for many designs, and its
least value over a range of ratios is known exactly.
"""

import numpy as np

from gearopt.problems.vehicle.drivetrain import Drivetrain, Points
from gearopt.problems.vehicle.units import KWH, Array

EFFICIENCY_STEPS = 200  # from 0 to 1; the energy is linear in the efficiency within each

_RATIO_STEP = 0.005  # of its logarithm
_ROUNDING = 1e-12


class EnergySurface:
    def __init__(self, drive: Drivetrain, points: Points, weight: Array) -> None:
        self._drive, self._points, self._weight = drive, points, weight
        self._nodes: dict[int, float] = {}

    def at(self, ratio: Array, efficiency: Array) -> Array:
        """kWh a pass."""
        return self._between_nodes(_place(ratio), efficiency)

    def least(self, low: Array, high: Array, efficiency: Array) -> Array:
        first, last = _place(low), _place(high)
        least = self._between_nodes(last, efficiency)
        for step in range(int((np.ceil(last) - np.floor(first)).max(initial=0))):
            least = np.minimum(least, self._between_nodes(np.clip(np.floor(first) + step, first, last), efficiency))
        return least - _ROUNDING * np.abs(least)

    def _between_nodes(self, place: Array, efficiency: Array) -> Array:
        level = np.clip(efficiency * EFFICIENCY_STEPS, 1, EFFICIENCY_STEPS)
        left, below = np.floor(place), np.minimum(np.floor(level), EFFICIENCY_STEPS - 1)
        row = EFFICIENCY_STEPS + 1
        cells, cell = np.unique((left * row + below).astype(np.int64), return_inverse=True)
        corners = self._values(cells + np.array([[0], [1], [row], [row + 1]]))[:, cell]
        near, far = (corners[at] + (level - below) * (corners[at + 1] - corners[at]) for at in (0, 2))
        return near + (place - left) * (far - near)

    def _values(self, keys: np.ndarray) -> Array:
        missing = np.array(sorted(set(keys.ravel().tolist()) - self._nodes.keys()), dtype=np.int64)
        for at in range(0, len(missing), 64):
            place, level = np.divmod(missing[at : at + 64, None], EFFICIENCY_STEPS + 1)
            power = self._drive.battery_power(np.exp(place * _RATIO_STEP), self._points, level / EFFICIENCY_STEPS)
            self._nodes.update(
                zip(missing[at : at + 64].tolist(), (power * self._weight).sum(axis=1) / KWH, strict=True)
            )
        return np.array([self._nodes[key] for key in keys.ravel().tolist()]).reshape(keys.shape)


def _place(ratio: Array) -> Array:
    return np.log(np.clip(ratio, 1e-6, 1e6)) / _RATIO_STEP
