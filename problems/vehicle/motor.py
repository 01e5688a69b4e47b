"""What a motor can give, and what it draws from the battery."""

from dataclasses import dataclass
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
        torque = np.minimum(self.torque_limit, self.power_limit / np.clip(speed, 1e-9, self.top_speed))
        return torque if self.curve is None else np.minimum(torque, np.interp(speed, *self.curve))

    @property
    def peak_torque(self) -> float:
        speeds = np.linspace(0, self.top_speed, 2001)
        if self.curve is not None:
            speeds = np.append(speeds, np.minimum(self.curve[0], self.top_speed))
        return float(self.full_torque(speeds).max())
