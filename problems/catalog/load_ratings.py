"""Basic load ratings of single-row radial bearings from their internal geometry (ISO 281, ISO 76).

Dw is the diameter of a ball or roller, Lwe a roller's effective length and Dpw the pitch diameter, all in mm; Z counts
the rolling elements; alpha is the contact angle in radians. Ratings are in N.
"""

import math

import numpy as np

# ISO 76's f0 for radial and angular-contact ball bearings, against Dw cos α / Dpw.
_F0_GAMMAS = (0.0, 0.05, 0.09, 0.10, 0.15, 0.20, 0.25, 0.30, 0.35, 0.40)
_F0_VALUES = (14.7, 15.7, 16.5, 16.4, 15.2, 14.0, 12.8, 11.6, 10.5, 9.4)


def ball_ratings(*, Dw: float, Z: float, Dpw: float, alpha: float) -> tuple[float, float, float]:
    """C, C0 and f0 of a ball bearing: C = 1.3 fc cos^0.7 α Z^(2/3) Dw^1.8 and C0 = f0 Z Dw² cos α.

    fc is in the closed form of Lundberg and Palmgren, for groove radii of 0.52 Dw.
    """
    cos = math.cos(alpha)
    gamma = Dw * cos / Dpw
    ring_balance = (1 + (1.04 * ((1 - gamma) / (1 + gamma)) ** 1.72) ** (10 / 3)) ** -0.3
    fc = 145.2 * gamma**0.3 * (1 - gamma) ** 1.39 / (1 + gamma) ** (1 / 3) * ring_balance
    size = Dw**1.8 if Dw <= 25.4 else 3.647 * Dw**1.4
    f0 = float(np.interp(gamma, _F0_GAMMAS, _F0_VALUES))
    return 1.3 * fc * cos**0.7 * Z ** (2 / 3) * size, f0 * Z * Dw**2 * cos, f0


def roller_ratings(*, Dw: float, Lwe: float, Z: float, Dpw: float, alpha: float) -> tuple[float, float]:
    """C and C0 of a roller bearing: C = 1.1 fc (Lwe cos α)^(7/9) Z^(3/4) Dw^(29/27), C0 = 44 (1 − γ) Z Lwe Dw cos α."""
    cos = math.cos(alpha)
    gamma = Dw * cos / Dpw
    ring_balance = (1 + (1.04 * ((1 - gamma) / (1 + gamma)) ** (143 / 108)) ** 4.5) ** (-2 / 9)
    fc = 172.5 * gamma ** (2 / 9) * (1 - gamma) ** (29 / 27) / (1 + gamma) ** 0.25 * ring_balance
    return 1.1 * fc * (Lwe * cos) ** (7 / 9) * Z**0.75 * Dw ** (29 / 27), 44 * (1 - gamma) * Z * Lwe * Dw * cos
