"""Constants that turn SI into the units of specs and reports."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRAVITY = 9.80665
RPM = math.pi / 30  # rad/s
KMH = 1 / 3.6  # m/s
MPH = 0.44704  # m/s
MILE = 1609.344  # m
KWH = 3.6e6  # J


def speed_text(speed: float, units: str) -> str:
    return f"{speed / MPH:.4g} mph" if units == "us" else f"{speed / KMH:.4g} km/h"


def distance_text(distance: float, units: str) -> str:
    return f"{distance / MILE:,.0f} mi" if units == "us" else f"{distance / 1000:,.0f} km"
