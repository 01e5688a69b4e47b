"""The forces between a vehicle and the road."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gearopt.problems.vehicle.units import GRAVITY, Array


@dataclass(frozen=True, kw_only=True)
class Chassis:
    """Everything downstream of the gearbox. Road load is A + B v + C v², plus a rolling term in any power of v."""

    mass: float
    radius: float
    a: float
    b: float = 0.0
    c: float
    rolling_rise: float = 0.0  # N at 1 m/s
    rolling_exponent: float = 1.0
    wheel_inertia: float = 0.0
    final_drive: float = 1.0
    friction: float | None = None
    driven_share: float = 1.0  # of the weight, at rest
    transfer: float = 0.0  # h / L: positive where traction unloads the driven axle

    @property
    def inertial_mass(self) -> float:
        return self.mass + self.wheel_inertia / self.radius**2

    def resistance(self, speed: ArrayLike, grade: ArrayLike) -> Array:
        """Force that holds a steady speed on a grade (rise over run), in N."""
        v, slope = np.asarray(speed, dtype=float), np.arctan(grade)
        rolling = (self.a + self.rolling_rise * v**self.rolling_exponent) * np.cos(slope)
        return rolling + self.b * v + self.c * v**2 + self.mass * GRAVITY * np.sin(slope)

    def force(self, speed: ArrayLike, acceleration: ArrayLike, grade: ArrayLike) -> Array:
        """Torque at the driven wheels over their radius, in N."""
        return self.resistance(speed, grade) + self.inertial_mass * np.asarray(acceleration)

    def grip(self, grade: ArrayLike) -> Array:
        """Most force that the driven tires pass: μ m g cos θ · share / (1 ± μ h / L), and never over μ m g cos θ."""
        weight = self.mass * GRAVITY * np.cos(np.arctan(grade))
        if self.friction is None:
            return weight * np.inf
        relief = max(1 + self.friction * self.transfer, self.driven_share)
        return self.friction * weight * self.driven_share / relief

    def reach(self, ratio: ArrayLike) -> Array:
        """Radians that the motor turns for each meter of road. A force over this is the lossless motor torque."""
        return np.asarray(ratio, dtype=float) * self.final_drive / self.radius
