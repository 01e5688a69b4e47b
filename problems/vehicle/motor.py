"""What a motor can give, and what it draws from the battery."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from gearopt.problems.vehicle.units import Array


class Losses(Protocol):
    def draw(self, speed: Array, torque: Array) -> Array:
        """Battery power in W, negative when charging. It never falls as the signed torque rises."""

    def covers(self, speed: Array, torque: Array) -> NDArray[np.bool_]:
        """Where `draw` rests on data and not on extrapolation."""


@dataclass(frozen=True, kw_only=True)
class LossModel:
    """A constant efficiency, and losses of kc T² + ki ω + kw ω³ + C while the motor turns."""

    efficiency: float = 1.0
    copper: float = 0.0
    iron: float = 0.0
    windage: float = 0.0
    constant: float = 0.0

    def draw(self, speed: Array, torque: Array) -> Array:
        if self.copper:  # Braking harder than this would recover less, so the brakes take the rest.
            torque = np.maximum(torque, -speed * self.efficiency / (2 * self.copper))
        power = speed * torque
        spinning = speed * (self.iron + self.windage * speed**2) + self.constant * (speed > 0)
        return np.maximum(power / self.efficiency, power * self.efficiency) + self.copper * torque**2 + spinning

    def covers(self, speed: Array, torque: Array) -> NDArray[np.bool_]:
        return np.ones(np.broadcast(speed, torque).shape, dtype=bool)


@dataclass(frozen=True, kw_only=True, eq=False)
class Machine:
    """A motor with its inverter. The same envelope holds for driving and for braking."""

    top_speed: float
    torque_limit: float = np.inf
    power_limit: float = np.inf
    curve: tuple[Array, Array] | None = None  # speeds and full-throttle torques
    inertia: float = 0.0
    losses: Losses

    def full_torque(self, speed: Array) -> Array:
        """Torque at full throttle. Callers check the top speed: past it, the last torque is held."""
        torque = self._rated_torque(speed)
        return torque if self.curve is None else np.minimum(torque, np.interp(speed, *self.curve))

    def torque_range(self, slow: Array, fast: Array) -> tuple[Array, Array]:
        """Bounds on the full-throttle torque at any speed from slow to fast."""
        least, most = self._rated_torque(fast), self._rated_torque(slow)
        if self.curve is None or not len(slow):
            return least, most
        ends = np.interp([slow, fast], *self.curve)
        spans = np.searchsorted(self.curve[0], [slow, fast])
        corners = np.append(self.curve[1], 0.0)
        valley, crest = (
            np.where(spans[0] < spans[1], pick.reduceat(corners, spans.T.ravel())[::2], ends[0])
            for pick in (np.minimum, np.maximum)
        )
        return np.minimum.reduce([least, valley, *ends]), np.minimum(most, np.maximum.reduce([crest, *ends]))

    @cached_property
    def peak_torque(self) -> float:
        return float(self.full_torque(self._speeds).max())

    @cached_property
    def peak_power(self) -> float:
        return float((self._speeds * self.full_torque(self._speeds)).max())

    @property
    def _speeds(self) -> Array:
        speeds = np.linspace(0, self.top_speed, 2001)
        return speeds if self.curve is None else np.append(speeds, np.minimum(self.curve[0], self.top_speed))

    def _rated_torque(self, speed: Array) -> Array:
        return np.minimum(self.torque_limit, self.power_limit / np.clip(speed, 1e-9, self.top_speed))
