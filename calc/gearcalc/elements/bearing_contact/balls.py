"""Deep groove ball bearings: Hertz's point contact, and each ball's load at the angle that it finds (ISO/TS 16281)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.elements.bearing_contact.geometry import InnerGeometry
from gearcalc.elements.bearing_contact.mounting import beyond

PLANE_MODULUS = 207_000 / (1 - 0.3**2)  # MPa: E / (1 - ν²) of bearing steel
GROOVES = (0.52, 0.53)  # the radii of the inner and the outer groove, in ball diameters


def _elliptic(m: float) -> tuple[float, float]:
    """The complete integrals K and E, by the arithmetic-geometric mean. scipy's are too slow to import."""
    a, b, lost = 1.0, math.sqrt(1 - m), m / 2
    for step in range(8):
        lost += 2**step * ((a - b) / 2) ** 2
        a, b = (a + b) / 2, math.sqrt(a * b)
    return math.pi / (2 * a), math.pi / (2 * a) * (1 - lost)


@dataclass(frozen=True)
class PointContact:
    """A ball between its two grooves."""

    c_p: float  # its load is c_p δ^1.5
    pressure: float  # the greater of its two pressures under 1 N; they rise with the cube root of the load
    reach: float  # A: how far apart the grooves' centres lie when it just touches both


@lru_cache(maxsize=256)
def point_contact(
    inner: InnerGeometry, grooves: tuple[float, float] = GROOVES, modulus: float = PLANE_MODULUS
) -> PointContact:
    compliance, pressures = 0.0, []
    for t, groove in zip((inner.gamma / (1 - inner.gamma), -inner.gamma / (1 + inner.gamma)), grooves, strict=True):
        curvature = 2 / inner.D_w * (2 + t - 0.5 / groove)
        difference, chi = (t + 0.5 / groove) / (2 + t - 0.5 / groove), 8.0
        for _ in range(12):
            K, E = _elliptic(1 - chi**-2)
            chi = math.sqrt(1 + 2 * (K / E - 1) / (1 - difference))
        compliance += K * (curvature / (chi**2 * E)) ** (1 / 3)
        semi_axis = (6 * chi**2 * E / (math.pi * modulus * curvature)) ** (1 / 3)
        pressures.append(1.5 * chi / (math.pi * semi_axis**2))
    return PointContact(1.48 * modulus * compliance**-1.5, max(pressures), (sum(grooves) - 1) * inner.D_w)


@dataclass(frozen=True)
class BallRow:
    inner: InnerGeometry
    contact: PointContact
    clearance: float
    stops: tuple[float, float] = (0.0, 0.0)  # between which its outer ring slides, and its balls keep to the bottom


class Balls:
    """Several bearings at once. Each one's balls are spread over the same `angles`."""

    def __init__(self, rows: Sequence[BallRow], angles: Numbers) -> None:
        table = [
            (row.contact.c_p * row.inner.Z / len(angles), row.contact.reach, row.clearance / 2, *row.stops)
            for row in rows
        ]
        self._c_p, self._reach, self._gap, self._low, self._high = np.array(table).T[..., None, None]
        cos, sin, radius = np.cos(angles), np.sin(angles), np.array([[row.inner.D_pw / 2] for row in rows])
        # How each freedom parts the grooves' centres, outward and along the axis.
        outward, along = np.zeros((2, len(rows), len(angles), 5))
        outward[..., 0], outward[..., 1] = cos, sin
        along[..., 2], along[..., 3], along[..., 4] = 1, radius * sin, -radius * cos
        self._g = np.concatenate([outward, along], axis=1)
        self._g_t = np.ascontiguousarray(self._g.transpose(0, 2, 1))
        mixed = outward[..., :, None] * along[..., None, :]
        squares = self._g[..., :, None] * self._g[..., None, :]
        self._gg = np.concatenate([squares, mixed + mixed.swapaxes(-1, -2)], axis=1).reshape(len(rows), -1, 25)

    def _state(self, y: Numbers) -> tuple[Numbers, ...]:
        moved = y @ self._g_t
        count = moved.shape[-1] // 2
        outward = np.maximum(moved[..., :count] + (self._reach - self._gap), 0)
        along, stopped = beyond(moved[..., count:], self._low, self._high)
        apart = np.maximum(np.sqrt(outward**2 + along**2), self._reach)
        return apart - self._reach, apart, outward / apart, along / apart, stopped

    def loads(self, y: Numbers) -> Numbers:
        """(bearings, cases, angles)."""
        return self._c_p * self._state(y)[0] ** 1.5

    def respond(self, y: Numbers) -> tuple[Numbers, Numbers]:
        approach, apart, cos, sin, stopped = self._state(y)
        secant = self._c_p * np.sqrt(approach)
        load = secant * approach
        turning = load / apart
        pressing = 1.5 * secant - turning
        outward, along = pressing * cos**2 + turning * (cos > 0), pressing * sin**2 + turning * stopped
        tangent = np.concatenate([outward, along, pressing * cos * sin], axis=-1) @ self._gg
        return np.concatenate([load * cos, load * sin], axis=-1) @ self._g, tangent.reshape(*y.shape, 5)
