"""Closed outlines of lines and true arcs, for prisms. All run anticlockwise."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gearcalc.parts.features import Corner, Point

Circle = tuple[float, float, float]  # centre and radius; a radius of 0 is a sharp corner
Outline = tuple[Corner, ...]

_TINY = 1e-7


def edges(corners: Sequence[Corner], closed: bool = True) -> Iterator[tuple[Corner, Corner]]:
    return pairwise((*corners, corners[0]) if closed else corners)


def arc(start: Corner, end: Corner) -> tuple[complex, complex, float]:
    """Return the centre of a bulged edge, the vector from there to its start, and its signed sweep in radians."""
    a, b, bulge = complex(*start[:2]), complex(*end[:2]), start[2]
    centre = (a + b) / 2 + 1j * (b - a) * (1 - bulge**2) / (4 * bulge)
    return centre, a - centre, 4 * math.atan(bulge)


def polygon(*points: Point) -> Outline:
    area = sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise((*points, points[0])))
    return tuple((u, v, 0.0) for u, v in (points if area > 0 else reversed(points)))


def on_circle(centre: Point, diameter: float, angles: Sequence[float]) -> tuple[Point, ...]:
    """Return the points of a circle at these angles, in degrees."""
    turns = [diameter / 2 * complex(math.cos(math.radians(a)), math.sin(math.radians(a))) for a in angles]
    return tuple((centre[0] + round(turn.real, 9), centre[1] + round(turn.imag, 9)) for turn in turns)


def swung(point: Point, degrees: float) -> Point:
    """Return a point swung anticlockwise about the origin."""
    if not degrees:
        return point
    moved = complex(*point) * cmath.rect(1, math.radians(degrees))
    return moved.real, moved.imag


def swung_outline(outline: Sequence[Corner], degrees: float) -> Outline:
    return tuple((*swung((u, v), degrees), bulge) for u, v, bulge in outline)


def bolt_circle(centre: Point, diameter: float, count: int, first: float | None = None) -> tuple[Point, ...]:
    """Return equally spaced points, which straddle the first coordinate axis unless `first` gives an angle."""
    start = 180 / count if first is None else first
    return on_circle(centre, diameter, [start + 360 * i / count for i in range(count)])


def hexagon(across_flats: float) -> Outline:
    return polygon(*bolt_circle((0.0, 0.0), across_flats / math.cos(math.pi / 6), 6))


def rectangle(first: Point, second: Point, radius: float = 0.0) -> Outline:
    """Return the rectangle that spans two ranges, one in each coordinate, with rounded corners."""
    (u0, u1), (v0, v1) = sorted(first), sorted(second)
    r = min(radius, (u1 - u0) / 2, (v1 - v0) / 2)
    return hull([(u, v, r) for u in (u0 + r, u1 - r) for v in (v0 + r, v1 - r)])


def hull(circles: Sequence[Circle]) -> Outline:
    """Return the convex hull of circles: the path of a belt round them."""
    runs = list(_belt(circles))
    if len(runs) > 1 and runs[0][0] == runs[-1][0]:
        circle, start, _ = runs.pop()
        runs[0] = (circle, start - math.tau, runs[0][2])
    if len(runs) == 1:
        u, v, r = runs[0][0]
        return ((u + r, v, 1.0), (u - r, v, 1.0))
    corners: list[Corner] = []
    for (u, v, r), start, end in runs:
        if r > 0:
            corners.append((*on_circle((u, v), 2 * r, [math.degrees(start)])[0], math.tan((end - start) / 4)))
        corners.append((*on_circle((u, v), 2 * r, [math.degrees(end)])[0], 0.0))
    return _without_repeats(corners)


def _belt(circles: Sequence[Circle]) -> Iterator[tuple[Circle, float, float]]:
    """Yield each circle on the hull, with the range of directions in which it reaches farthest."""
    changes = {0.0, math.tau}
    for u0, v0, r0 in circles:
        for u1, v1, r1 in circles:
            if (distance := math.hypot(u1 - u0, v1 - v0)) > abs(r1 - r0):
                changes.add((math.atan2(v1 - v0, u1 - u0) - math.acos((r0 - r1) / distance)) % math.tau)
    run = None
    for start, end in pairwise(sorted(changes)):
        if end - start < _TINY:
            continue
        cos, sin = math.cos((start + end) / 2), math.sin((start + end) / 2)
        farthest = max(circles, key=lambda c: c[0] * cos + c[1] * sin + c[2])
        if run and run[0] != farthest:
            yield run
            run = None
        run = (farthest, run[1] if run else start, end)
    if run:
        yield run


def _without_repeats(corners: Sequence[Corner]) -> Outline:
    return tuple(a for a, b in pairwise((*corners, corners[0])) if math.dist(a[:2], b[:2]) > 1e-5)


def upper_hull(circles: Sequence[Circle]) -> Outline:
    """Return the hull of circles that lie on or above the first axis, carried straight down and closed on that axis."""
    corners: list[Corner] = []
    for (u, v, r), start, end in _belt(circles):
        if start < math.pi - _TINY:
            first, last = on_circle((u, v), 2 * r, [math.degrees(start), math.degrees(min(end, math.pi))])
            corners += [(*first, math.tan((min(end, math.pi) - start) / 4)), (*last, 0.0)]
    return _without_repeats([(corners[0][0], 0.0, 0.0), *corners, (corners[-1][0], 0.0, 0.0)])


def flatten(outline: Sequence[Corner], step: float = 5.0) -> NDArray[np.float64]:
    """Return the outline as points, with each arc in chords of at most `step` degrees."""
    points: list[complex] = []
    for start, end in edges(outline):
        points.append(complex(*start[:2]))
        if start[2]:
            centre, spoke, sweep = arc(start, end)
            count = math.ceil(abs(math.degrees(sweep)) / step)
            points += (centre + spoke * np.exp(1j * sweep * np.arange(1, count) / count)).tolist()
    return np.array(points).view(np.float64).reshape(-1, 2)


def clipped(points: Sequence[Point], normal: Point, limit: float) -> list[Point]:
    """Return the part of a convex polygon that reaches no farther than `limit` in the direction `normal`."""
    kept = []
    for a, b in pairwise((*points, points[0])):
        over_a, over_b = (u * normal[0] + v * normal[1] - limit for u, v in (a, b))
        kept += [a] * (over_a <= 0)
        if over_a * over_b < 0:
            share = over_a / (over_a - over_b)
            kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    return kept


def clear_above(circles: Iterable[Circle], at: float, reach: float, least: float = 0.0) -> float:
    """Return the least height at which something that reaches to both sides of `at` lies above these circles."""
    gaps = ((v, r, max(0.0, abs(u - at) - reach)) for u, v, r in circles)
    return max([least, *(v + math.sqrt(r**2 - gap**2) for v, r, gap in gaps if gap < r)])


@lru_cache(maxsize=64)  # a place for a fitting is sought all along one roof
def _top(outline: Outline) -> NDArray[np.float64]:
    """Return the points of a convex outline's top, from left to right."""
    start = flatten(outline, 2.0)
    end = np.roll(start, -1, axis=0)
    top = end[:, 0] < start[:, 0] - _TINY
    points = np.concatenate([start[top], end[top]])
    return points[np.argsort(points[:, 0])]


def heights(outline: Sequence[Corner], first: float, last: float) -> tuple[float, float]:
    """Return the least and greatest height of a convex outline's top, over a range of its first coordinate."""
    values = np.interp(np.linspace(first, last, 9), *_top(tuple(outline)).T)
    return float(values.min()), float(values.max())
