"""The force with which each kind of bearing answers a displacement, for the solver of a whole gearbox.

A row of balls or rollers is spread evenly over a fixed number of places, which gives its mean over the cage's turn.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Protocol

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.data.bearings import BearingType
from gearcalc.elements.bearing_contact.balls import BallRow, Balls, point_contact
from gearcalc.elements.bearing_contact.films import Films, thrust_stiffness
from gearcalc.elements.bearing_contact.geometry import TYPES
from gearcalc.elements.bearing_contact.mounting import MountedBearing, beyond
from gearcalc.elements.bearing_contact.rollers import Rollers, Springs, laminae

_ANGLES = np.arange(24) * math.pi / 12
_LAMINAE = 6  # at Gauss's points, in all rows together
_SUPPORT = 10_000.0  # N/mm for each mm of bore: about that of a roller bearing
_SIZELESS = 1000.0  # the bore for which a support without a size stands
_USUAL_APPROACH = 2e-3  # of a ball or roller under a usual load, as a share of its diameter


class Law(Protocol):
    """Several bearings at once."""

    def respond(self, y: Numbers) -> tuple[Numbers, Numbers]:
        """From displacements (bearings, cases, 5), the gradient of a convex energy and its derivative (..., 5, 5).

        The gradient is the force and moment that the inner ring puts on the outer.
        """


def _support_stiffness(bearing: MountedBearing) -> Numbers:
    k = _SUPPORT * (bearing.catalogue.d or _SIZELESS)
    return k * np.array([bearing.radial, bearing.radial, any(bearing.holds), 0.0, 0.0])


class _Supports:
    """Linear springs, for bearings of which no more than the size is known."""

    def __init__(self, bearings: Sequence[MountedBearing]) -> None:
        self._k = np.array([[_support_stiffness(bearing)] for bearing in bearings])
        self._low, self._high = np.array([bearing.stops() for bearing in bearings]).T[..., None]

    def respond(self, y: Numbers) -> tuple[Numbers, Numbers]:
        y, touching = y.copy(), np.ones_like(y)
        y[..., 2], touching[..., 2] = beyond(y[..., 2], self._low, self._high)
        return self._k * y, (self._k * touching)[..., None] * np.eye(5)


def _kind(bearing: MountedBearing) -> type[Law]:
    own = bearing.catalogue
    if not (own.rated and bearing.radial):
        return _Supports
    return Films if own.type == BearingType.PLAIN else Rollers if TYPES[own.type].profile else Balls


@lru_cache(maxsize=256)
def _springs(bearing: MountedBearing) -> Springs:
    places, weights = np.polynomial.legendre.leggauss(_LAMINAE // bearing.geometry.rows)
    return laminae(bearing, _ANGLES, places, weights / 2)


def _ball_row(bearing: MountedBearing) -> BallRow:
    return BallRow(bearing.geometry, point_contact(bearing.geometry), bearing.operating_clearance, bearing.stops())


def _law(bearings: Sequence[MountedBearing], speeds: Numbers, viscosity: float) -> Law:
    kind = _kind(bearings[0])
    if kind is Rollers:
        return Rollers([_springs(bearing) for bearing in bearings])
    if kind is Balls:
        return Balls([_ball_row(bearing) for bearing in bearings], _ANGLES)
    return Films(bearings, speeds, viscosity) if kind is Films else _Supports(bearings)


def bearing_laws(bearings: Sequence[MountedBearing], speeds: Numbers, viscosity: float) -> list[tuple[list[int], Law]]:
    """A law for each kind of bearing, with the indices that it covers. `speeds` (bearings, cases) in rpm; Pa·s."""
    kinds = defaultdict(list)
    for index, bearing in enumerate(bearings):
        kinds[_kind(bearing)].append(index)
    return [(own, _law([bearings[index] for index in own], speeds[own], viscosity)) for own in kinds.values()]


@lru_cache(maxsize=256)
def _nominal(bearing: MountedBearing) -> tuple[float, float, float]:
    """Radial, axial and tilting."""
    kind, own = _kind(bearing), bearing.catalogue
    if kind is _Supports:
        return tuple(_support_stiffness(bearing)[1:4])
    if kind is Films:
        return _SUPPORT * own.B, thrust_stiffness(bearing), _SUPPORT * own.B**3 / 12
    inner = bearing.geometry
    approach = _USUAL_APPROACH * inner.D_w
    if kind is Balls:
        radial = point_contact(inner).c_p * inner.Z * math.sqrt(approach) / 4
        return radial, radial / 5, any(bearing.holds) * radial / 10 * (inner.D_pw / 2) ** 2
    springs = _springs(bearing)
    k = approach ** (1 / 9) / 2 * springs.c @ springs.g**2
    return k[0], k[2], k[3]


def nominal_stiffness(bearing: MountedBearing) -> Numbers:
    """(5,), right to an order of magnitude under a usual load, and exactly 0 for a freedom that it never resists."""
    radial, axial, tilting = _nominal(bearing)
    return np.array([radial, radial, axial * any(bearing.holds), tilting, tilting])
