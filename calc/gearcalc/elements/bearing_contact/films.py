"""Plain bearings as springs: slices of the oil film, each in series with its share of the bush.

The force is taken along the displacement. The film's cross stiffness, which has no energy, is left out.
"""

import math
from collections.abc import Sequence

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.elements.bearing_contact.mounting import MountedBearing, beyond
from gearcalc.elements.journal import usual_clearance
from gearcalc.elements.reynolds import load_curve

# Estimates.
_BUSH = 40_000.0  # N/mm for each mm of width, of a journal that lies in its bush: a fifth of steel's modulus
_THRUST_FILM = 100.0  # MPa/mm: 2 MPa on 20 µm
_THRUST_PLAY = 0.1  # each way

_PLACES, _SHARES = (each / 2 for each in np.polynomial.legendre.leggauss(4))
_KNOTS = 160
_AT_REST = 1e-6  # rpm


def thrust_stiffness(bearing: MountedBearing) -> float:
    own = bearing.catalogue
    d = own.journal or own.d
    return _THRUST_FILM * math.pi / 4 * max(own.D_a**2 - d**2, 0.2 * d**2)


def _curve(bearing: MountedBearing, speeds: Numbers, viscosity: float) -> tuple[Numbers, Numbers]:
    """The displacement and the force at each knot, (cases, knots). Past the film's last, the bush alone gives way."""
    own = bearing.catalogue
    d, speeds = own.journal or own.d, np.maximum(np.abs(speeds), _AT_REST)
    psi = bearing.clearance / d if bearing.clearance else usual_clearance(d, float(speeds.max()))
    eccentricity, So = (np.append(0.0, each) for each in load_curve(own.B / d, _KNOTS - 2))
    force = np.outer(1e-6 * viscosity * speeds * math.pi / 30 * own.B * d / psi**2, So)
    moved = psi * d / 2 * eccentricity + force / (_BUSH * own.B)
    return np.column_stack([moved, moved[:, -1] + 1]), np.column_stack([force, force[:, -1] + _BUSH * own.B])


class Films:
    """Several bearings at once, each with its own speed in each case."""

    def __init__(self, bearings: Sequence[MountedBearing], speeds: Numbers, viscosity: float) -> None:
        curves = [_curve(bearing, own, viscosity) for bearing, own in zip(bearings, speeds, strict=True)]
        moved, force = (np.array(each) for each in zip(*curves, strict=True))
        slope = np.diff(force) / np.diff(moved)
        self._slope, self._intercept = slope.ravel(), (force[..., :-1] - slope * moved[..., :-1]).ravel()
        # All curves lie end to end on one scale, so that one search finds every slice's knot.
        self._span = moved[..., -1:]
        self._start = np.arange(speeds.size).reshape(*speeds.shape, 1)
        self._knots = (self._start + moved[..., :-1] / self._span).ravel()
        self._last = (moved[..., -2:-1] / self._span + 1) / 2
        self._z = np.array([[bearing.catalogue.B * _PLACES] for bearing in bearings])
        g = np.zeros((len(bearings), 2, len(_PLACES), 5))  # how each freedom moves each slice, in x and in y
        g[:, 0, :, 0], g[:, 0, :, 4], g[:, 1, :, 1], g[:, 1, :, 3] = 1, self._z[:, 0], 1, -self._z[:, 0]
        gg = np.einsum("bisf,bjsg,s->ijbsfg", g, g, _SHARES)
        self._gg = np.hstack([gg[0, 0], gg[1, 1], gg[0, 1] + gg[1, 0]]).reshape(len(bearings), -1, 25)
        self._g = (g * _SHARES[:, None]).reshape(len(bearings), -1, 5)
        thrust = [(thrust_stiffness(bearing), *bearing.stops(_THRUST_PLAY)) for bearing in bearings]
        self._thrust, self._low, self._high = np.array(thrust).T[..., None]

    def respond(self, y: Numbers) -> tuple[Numbers, Numbers]:
        u, v = y[..., 0:1] + self._z * y[..., 4:5], y[..., 1:2] - self._z * y[..., 3:4]
        moved = np.maximum(np.sqrt(u**2 + v**2), 1e-30)
        knot = self._knots.searchsorted(self._start + np.minimum(moved / self._span, self._last), "right") - 1
        slope, softer = self._slope[knot], self._intercept[knot] / moved
        secant, cos, sin = slope + softer, u / moved, v / moved
        force = np.concatenate([secant * u, secant * v], axis=-1) @ self._g
        parts = np.concatenate([secant - softer * cos**2, secant - softer * sin**2, -softer * cos * sin], axis=-1)
        tangent = (parts @ self._gg).reshape(*y.shape, 5)
        pressed, stopped = beyond(y[..., 2], self._low, self._high)
        force[..., 2], tangent[..., 2, 2] = self._thrust * pressed, self._thrust * stopped
        return force, tangent
