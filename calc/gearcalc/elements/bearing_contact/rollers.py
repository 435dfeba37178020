"""Roller bearings: each roller is cut into laminae, and each lamina is a spring that only pushes (ISO/TS 16281)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.elements.bearing_contact.geometry import TYPES, UsualGeometry
from gearcalc.elements.bearing_contact.mounting import MountedBearing, beyond

EXPONENT = 10 / 9
_LONG = 2.5  # diameters, beyond which a roller is straight in its middle
_LONG_PROFILE = 0.0005
_RIB = 0.025  # an estimate of the ribs' spring constant, as a share of all rollers' together
_RIB_PLAY = (0.025, 0.0005)  # each way, and for each mm of bore


def line_constant(length: float) -> float:
    """c_L of a steel roller between two raceways: its load is c_L δ^(10/9)."""
    return 35948 * length ** (8 / 9)


def profile_drop(x: Numbers, length: float, diameter: float, usual: UsualGeometry) -> Numbers:
    """How far a roller's profile lies below its middle, at `x` from there."""
    straight = length - _LONG * diameter
    if straight <= 0 or usual.angled:
        return -usual.profile * diameter * np.log(1 - (2 * x / length) ** 2)
    return -_LONG_PROFILE * diameter * np.log(1 - (np.maximum(2 * np.abs(x) - straight, 0) / (_LONG * diameter)) ** 2)


@dataclass(frozen=True)
class Springs:
    """One bearing's springs, each of which carries c (g·y - gap)^(10/9) once it touches."""

    g: Numbers  # (springs, 5)
    gap: Numbers
    c: Numbers
    stops: tuple[float, float] = (0.0, 0.0)  # the z between which the bearing slides freely


def laminae(bearing: MountedBearing, angles: Numbers, places: Numbers, shares: Numbers) -> Springs:
    """The springs by row, angle and lamina, and then those of the ribs, if it has any.

    A row's rollers are spread over `angles`. The laminae lie at `places` from -1 to 1, with `shares` of the length.
    """
    own, inner, usual = bearing.catalogue, bearing.geometry, TYPES[bearing.catalogue.type]
    length, alpha = inner.L_we or 0.0, math.radians(inner.alpha)
    x = places * length / 2
    sides = np.array([bearing.side] if inner.rows == 1 else [-1, 1])[:, None, None]
    # A cone's normals meet the axis at its load centre.
    centre = bearing.side * (own.B / 2 - own.a) if bearing.single_cone else 0.0
    arm = 0 * x if usual.aligning else centre * math.cos(alpha) + x
    cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
    g = np.empty((inner.rows, len(angles), len(x), 5))
    g[..., 0], g[..., 1], g[..., 2] = math.cos(alpha) * cos, math.cos(alpha) * sin, math.sin(alpha) * sides
    g[..., 3], g[..., 4] = -arm * sin, arm * cos
    drop = profile_drop(x, length, inner.D_w, usual)
    gap = np.tile(bearing.operating_clearance / 2 * math.cos(alpha) + 2 * drop, inner.rows * len(angles))
    whole = line_constant(length) * inner.Z
    c = np.tile(whole / len(angles) * shares, inner.rows * len(angles))
    if usual.angled:
        return Springs(g.reshape(-1, 5), gap, c, (0.0, 0.0) if bearing.single_cone else bearing.stops())
    ribs = np.outer((-1, 1), np.eye(5)[2])
    stops = bearing.stops(_RIB_PLAY[0] + _RIB_PLAY[1] * own.d)
    return Springs(np.vstack([g.reshape(-1, 5), ribs]), np.append(gap, (0, 0)), np.append(c, [_RIB * whole] * 2), stops)


class Rollers:
    """Several bearings at once."""

    def __init__(self, bearings: Sequence[Springs]) -> None:
        count, most = len(bearings), max(len(each.c) for each in bearings)
        self._g = np.zeros((count, most, 5))
        self._gap, self._c = np.zeros((2, count, 1, most))
        for index, each in enumerate(bearings):
            own = slice(len(each.c))
            self._g[index, own], self._gap[index, 0, own], self._c[index, 0, own] = each.g, each.gap, each.c
        self._low, self._high = np.array([each.stops for each in bearings]).T[..., None]
        self._g_t = np.ascontiguousarray(self._g.transpose(0, 2, 1))
        self._gg = EXPONENT * (self._g[..., :, None] * self._g[..., None, :]).reshape(count, most, 25)

    def _state(self, y: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        y = y.copy()
        y[..., 2], stopped = beyond(y[..., 2], self._low, self._high)
        approach = y @ self._g_t - self._gap
        secant = self._c * np.power(approach, EXPONENT - 1, out=np.zeros_like(approach), where=approach > 0)
        return secant * approach, secant, stopped

    def loads(self, y: Numbers) -> Numbers:
        """(bearings, cases, springs)."""
        return self._state(y)[0]

    def respond(self, y: Numbers) -> tuple[Numbers, Numbers]:
        load, secant, stopped = self._state(y)
        force, tangent = load @ self._g, (secant @ self._gg).reshape(*y.shape, 5)
        force[..., 2] *= stopped
        tangent[..., 2, :] *= stopped[..., None]
        tangent[..., :, 2] *= stopped[..., None]
        return force, tangent
