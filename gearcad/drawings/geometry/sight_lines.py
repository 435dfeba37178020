"""Which points of a part a view really shows. A point can lie on a view's edge and still be hidden behind it."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from gearcad.drawings.geometry.cuts import Sight
from gearcad.drawings.paper.items import circle_corners
from gearcalc.parts.axes import ORDER, own_axes
from gearcalc.parts.features import Holes, Part, Prism, Turned
from gearcalc.parts.metal import Mask, Points, contains
from gearcalc.parts.outlines import flatten

_BESIDE = 0.4  # mm round a line of sight that must be free: an edge that it grazes on the way is the one drawn
_OWN = 2.0  # metal this close in front of a point is the slope of its own surface
_SKIN = 0.05  # how far from a surface the metal is probed


def _crossings(body: Turned | Prism, points: Points, n: int) -> Iterator[tuple[NDArray[np.intp], Points]]:
    """Yield the lines along coordinate `n` that may pass through a body's surface, and that coordinate there."""
    if isinstance(body, Prism):
        pieces = [(flatten(body.outline), body.start, body.end)]
    else:
        pieces = [(flatten(circle_corners(body.centre, s.diameter / 2)), a, b) for a, b, s, _ in body.steps()]
    axes = own_axes(body)
    own, (du, dv, dw) = points @ axes.T, axes[:, n].tolist()
    for outline, start, end in pieces:
        for level in (start, end) if dw else ():
            run = (level - own[:, 2]) / dw
            across = own[:, :2] + run[:, None] * (du, dv)
            lines = np.flatnonzero(((outline.min(axis=0) < across) & (across < outline.max(axis=0))).all(axis=1))
            yield lines, points[lines, n] + run[lines]
        if du or dv:
            # Coordinates along the lines, in their own measure, and across them.
            along_lines = np.array([[du, -dv], [dv, du]]) / (du**2 + dv**2)
            lines = np.flatnonzero(bool(dw) | ((start < own[:, 2]) & (own[:, 2] < end)))
            a, (first, height) = outline @ along_lines, (own[lines, :2] @ along_lines).T
            b = np.roll(a, -1, axis=0)
            line, edge = np.nonzero((a[:, 1] > height[:, None]) != (b[:, 1] > height[:, None]))
            met = a[edge, 0] + (height[line] - a[edge, 1]) * (b - a)[edge, 0] / (b - a)[edge, 1]
            yield lines[line], points[lines[line], n] + met - first[line]


def _is_clear(part: Part, points: Points, sight: Sight, nearest: float) -> Mask:
    """Return whether no metal lies between each point and the depth `nearest`."""
    n = ORDER[sight.axis][2]
    found = [hit for f in part.features if not isinstance(f, Holes) for hit in _crossings(f, points, n)]
    lines, places = (np.concatenate(column) for column in zip(*found, strict=True))
    lines, places = np.tile(lines, 2), np.concatenate([places - _SKIN, places + _SKIN])
    way = sight.look[n]
    between = (nearest < way * places) & (way * places < way * points[lines, n] - _OWN)
    lines, probes = lines[between], points[lines[between]]
    probes[:, n] = places[between]
    blocked = contains(part, points - _OWN * sight.rows[2]) & (way * points[:, n] - _OWN > nearest)
    blocked[lines[contains(part, probes)]] = True
    return ~blocked


def in_sight(part: Part, points: Points, sight: Sight, cut: float | None = None) -> Mask:
    """Return which points lie on the part's surface with nothing in front. A section removes all before `cut`."""
    nearest, corners = -np.inf if cut is None else cut, np.array(list(product((-_BESIDE, _BESIDE), repeat=3)))
    metal = contains(part, (points[:, None] + corners).reshape(-1, 3)).reshape(-1, len(corners))
    seen: Mask = metal.any(axis=1) & ~metal.all(axis=1) & (points @ sight.rows[2] > nearest - _BESIDE)
    beside = points[seen, None] + corners[::2, :2] @ sight.rows[:2]
    seen[seen] = _is_clear(part, beside.reshape(-1, 3), sight, nearest).reshape(-1, 4).all(axis=1)
    return seen
