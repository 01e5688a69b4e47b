"""The motor and the vehicle joined by a ratio. Ratios broadcast against road speeds."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gearopt.problems.vehicle.motor import Machine
from gearopt.problems.vehicle.road import Chassis
from gearopt.problems.vehicle.units import Array


class Points(NamedTuple):
    """States of motion that the vehicle must be able to hold."""

    speed: Array
    peak_speed: Array  # the fastest instant of a step
    acceleration: Array
    grade: Array

    @classmethod
    def steady(cls, speed: Array, grade: float) -> "Points":
        return cls(speed, speed, np.zeros(len(speed)), np.full(len(speed), grade))

    def take(self, which: np.ndarray) -> "Points":
        return Points(*(values[which] for values in self))


class Operation(NamedTuple):
    """The motor's speed and torque, and the torque that enters the gearbox once the rotor has taken its share."""

    speed: Array
    torque: Array
    shaft_torque: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Drivetrain:
    chassis: Chassis
    motor: Machine
    gearbox_efficiency: float = 1.0
    axle_efficiency: float = 1.0
    shift_time: float = 0.0
    regeneration: float = 0.0
    accessories: float = 0.0
    shifts: bool = False

    @property
    def efficiency(self) -> float:
        return self.gearbox_efficiency * self.axle_efficiency

    def road_speed_limit(self, ratio: ArrayLike) -> Array:
        """Road speed at the motor's top speed."""
        return self.motor.top_speed / self.chassis.reach(ratio)

    def demand(self, ratio: ArrayLike, points: Points, gearbox_efficiency: Array | None = None) -> Operation:
        """What the motor must do at each point if it alone drives and brakes, whether or not it can."""
        efficiency = self.efficiency if gearbox_efficiency is None else self.axle_efficiency * gearbox_efficiency
        reach = self.chassis.reach(ratio)
        # At rest the brakes hold the vehicle.
        force = self.chassis.force(points.speed, points.acceleration, points.grade) * (points.peak_speed > 0)
        shaft = np.maximum(force / efficiency, force * efficiency) / reach
        return Operation(points.speed * reach, shaft + self.rotor_torque(ratio, points), shaft)

    def rotor_torque(self, ratio: ArrayLike, points: Points) -> Array:
        """In a box that shifts, a slowing rotor gives nothing back: else each downshift would spin it up for free."""
        acceleration = np.maximum(points.acceleration, 0) if self.shifts else points.acceleration
        return self.motor.inertia * acceleration * self.chassis.reach(ratio)

    def operation(self, ratio: ArrayLike, points: Points, gearbox_efficiency: Array | None = None) -> Operation:
        """The demand, with braking cut to the motor's share and envelope."""
        speed, needed, shaft = self.demand(ratio, points, gearbox_efficiency)
        if self.regeneration:
            torque = np.maximum(
                needed, np.maximum(self.regeneration * np.minimum(needed, 0), -self.motor.full_torque(speed))
            )
        else:
            torque = np.maximum(needed, 0)
        return Operation(speed, torque, shaft + (torque - needed))

    def battery_power(self, ratio: ArrayLike, points: Points, gearbox_efficiency: Array | None = None) -> Array:
        speed, torque, _ = self.operation(ratio, points, gearbox_efficiency)
        return self.motor.losses.draw(speed, torque) + self.accessories

    def strains(self, ratio: ArrayLike, points: Points) -> tuple[Array, Array, Array]:
        """Shares used of the motor's torque, of its top speed and of the tires' grip."""
        speed, torque, _ = self.demand(ratio, points)
        tires = self.chassis.resistance(points.speed, points.grade) + self.chassis.mass * points.acceleration
        return (
            torque / np.maximum(self.motor.full_torque(speed), 1e-9),
            points.peak_speed / self.road_speed_limit(ratio),
            tires * (points.peak_speed > 0) / self.chassis.grip(points.grade),
        )

    def shortfall(self, ratio: ArrayLike, points: Points) -> Array:
        """By what share each point is out of reach; zero or less where it can be held."""
        torque, speed, grip = self.strains(ratio, points)
        return np.maximum(np.maximum(torque, speed), grip) - 1

    def full_force(self, ratio: ArrayLike, speed: ArrayLike) -> Array:
        """Steady force at the wheels at full throttle, before the tires' limit; zero past the motor's top speed."""
        reach = self.chassis.reach(ratio)
        turning = reach * np.asarray(speed, dtype=float)
        force = self.motor.full_torque(turning) * reach * self.efficiency
        return np.where(turning <= self.motor.top_speed, force, 0.0)

    def full_acceleration(self, ratio: ArrayLike, speed: ArrayLike, grade: float) -> Array:
        """Acceleration at full throttle within the tires' grip; minus infinity past the motor's top speed."""
        chassis, resistance = self.chassis, self.chassis.resistance(speed, grade)
        mass = chassis.inertial_mass + self.motor.inertia * chassis.reach(ratio) ** 2 * self.efficiency
        by_motor = (self.full_force(ratio, speed) - resistance) / mass
        acceleration = np.minimum(by_motor, (chassis.grip(grade) - resistance) / chassis.mass)
        return np.where(np.asarray(speed) <= self.road_speed_limit(ratio), acceleration, -np.inf)

    def acceleration_range(self, low: Array, high: Array, speed: Array, grade: float) -> tuple[Array, Array]:
        """Bounds on `full_acceleration` for any ratio from low to high, where the vehicle gains speed at all."""
        chassis, resistance = self.chassis, self.chassis.resistance(speed, grade)
        reach = chassis.reach([low, high])
        force = np.array(self.motor.torque_range(*(reach * speed))) * reach * self.efficiency
        mass = chassis.inertial_mass + self.motor.inertia * reach[::-1] ** 2 * self.efficiency
        acceleration = np.minimum((force - resistance) / mass, (chassis.grip(grade) - resistance) / chassis.mass)
        least, most = np.where(reach[::-1] * speed <= self.motor.top_speed, acceleration, -np.inf)
        return least, most
