"""Sections of parts, worked out in 2D from their features."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
import shapely.affinity
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from gearcad.drawings.paper.items import Box, Loop, box_corners, circle_corners
from gearcad.drawings.paper.regions import GRID, Regions, flatten, polygons, transformed, union
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import bodies, own_axes
from gearcalc.parts.contours import at_root, half_section
from gearcalc.parts.features import Axis, Feature, Part, Point, Prism, Purpose, Turned, Vector
from gearcalc.parts.segments import Segment

_WIDE = 1e5  # mm, more than any part measures
NEAR = 1e-4  # mm. A face that lies in the plane counts as cut if its metal is behind the plane


@dataclass(frozen=True)
class Sight:
    """A direction of view."""

    look: Vector
    up: Vector
    cut: bool = False  # tells a section from the outside view in the same direction

    @cached_property
    def rows(self) -> NDArray[np.float64]:
        """The matrix that takes a point to (right, up, depth)."""
        return np.array([np.cross(self.look, self.up), self.up, self.look], float)

    @property
    def axis(self) -> Axis:
        return "x" if self.look[0] else "y" if self.look[1] else "z"

    def flat(self, point: Vector) -> Point:
        x, y, _ = (self.rows @ point).tolist()
        return x, y

    def depth(self, point: Vector) -> float:
        return float(self.rows[2] @ point)


# Named as first-angle views of the front view, in which X runs to the right and Y up.
FRONT = Sight((0, 0, -1), (0, 1, 0))
REAR = Sight((0, 0, 1), (0, 1, 0))
LEFT = Sight((1, 0, 0), (0, 1, 0))  # Z runs to the right
SECTION = replace(LEFT, cut=True)
TOP = Sight((0, -1, 0), (0, 0, -1))
BOTTOM = Sight((0, 1, 0), (0, 0, 1))


def is_toothed(segment: Segment) -> bool:
    return bool(segment.teeth or segment.spline)


def hatched(part: Part) -> Part:
    """Return what a lengthwise section hatches of a part: neither teeth nor ribs."""
    features = (f for f in part.features if f.purpose != Purpose.RIB)
    return replace(part, features=tuple(at_root(f, is_toothed) if isinstance(f, Turned) else f for f in features))


def mapped(loop: Loop, first: complex, second: complex, origin: complex) -> Loop:
    """Return a loop in a frame whose unit vectors and origin are given as complex numbers."""
    sense = math.copysign(1, (second / first).imag)
    points = ((origin + u * first + v * second, bulge) for u, v, bulge in loop)
    return tuple((point.real, point.imag, sense * bulge) for point, bulge in points)


def _crosswise(body: Turned | Prism, level: float) -> list[Loop]:
    """Return the loops, in the body's own plane, of its section at one place along its axis."""
    if isinstance(body, Prism):
        return [body.outline] if body.start < level < body.end else []
    return [circle_corners(body.centre, s.diameter / 2) for start, end, s, _ in body.steps() if start < level <= end]


def _lengthwise(body: Turned | Prism, normal: complex, offset: float) -> list[list[Loop]]:
    """Return the pieces of a section along the body's axis, as loops of (along the axis, along the plane's trace)."""
    if isinstance(body, Prism):
        points = [complex(*point) / normal for point in flatten(body.outline, 0.01)]
        sides = [(a, b) for a, b in pairwise(points) if (a.real > offset + NEAR) != (b.real > offset + NEAR)]
        hits = sorted(a.imag + (b - a).imag * min(1, max(0, (offset - a.real) / (b - a).real)) for a, b in sides)
        return [[box_corners(Box(body.start, a, body.end, b))] for a, b in zip(hits[::2], hits[1::2], strict=True)]
    centre = complex(*body.centre) / normal
    distance = abs(centre.real - offset)
    if distance < 10 * NEAR:
        return [[transformed(half_section(body), 1, way, 0, centre.imag)] for way in (1, -1)]
    cut = ((start, end, segment.diameter) for start, end, segment, _ in body.steps())
    chords = [(start, end, math.sqrt(d**2 / 4 - distance**2)) for start, end, d in cut if d / 2 > distance]
    return [[box_corners(Box(a, centre.imag - half, b, centre.imag + half)) for a, b, half in chords]] if chords else []


def _oblique(body: Turned | Prism, frame: NDArray[np.float64]) -> Iterator[BaseGeometry]:
    """Yield an oblique section in pieces. `frame` takes the body's (u, v, along, 1) to (right, up, off the plane)."""
    along = -frame[2, [0, 1, 3]] / frame[2, 2]  # where the plane lies along the axis, over (u, v, 1)
    (a, b, x), (c, d, y) = (frame[:2, [0, 1, 3]] + np.outer(frame[:2, 2], along)).tolist()
    rise = complex(*along[:2])
    for start, end in stretches_of(body):
        rings = [shapely.Polygon(flatten(loop, 0.01)) for loop in _crosswise(body, (start + end) / 2)]
        if rings:
            ends = [(level - along[2]) / rise.conjugate() for level in (start, end)]
            side = 1j * rise / abs(rise) * _WIDE
            strip = [ends[0] - side, ends[0] + side, ends[1] + side, ends[1] - side]
            met = (rings[0].buffer(0) - union(rings[1:])) & shapely.Polygon([(p.real, p.imag) for p in strip])
            piece = shapely.affinity.affine_transform(union(polygons(met)), (a, b, c, d, x, y))
            yield from polygons(shapely.set_precision(piece, GRID))


def stretches_of(body: Turned | Prism) -> Iterable[tuple[float, float]]:
    """Return the stretches along a body's axis over which it has one cross-section."""
    if isinstance(body, Prism):
        return [(body.start, body.end)]
    return pairwise(sorted({round(z, 6) for step in body.steps() for z in step[:2]}))


def as_seen(feature: Feature, placed: NDArray[np.float64]) -> tuple[NDArray[np.float64], list[complex], list[float]]:
    """Return the matrix from a feature's (u, v, along, 1) to (right, up, depth), given that from its part's points.

    With it come its columns, as places on the paper and as depths.
    """
    frame = np.column_stack([placed[:, :3] @ own_axes(feature).T, placed[:, 3]])
    return frame, [complex(x, y) for x, y in frame[:2].T.tolist()], frame[2].tolist()


def section(regions: Regions, part: Part, sight: Sight, depth: float, placement: Frame | None = None) -> BaseGeometry:
    """Return the area of a part in the plane at `depth`."""
    placed = sight.rows @ (placement or Frame()).matrix[:3]
    offset = depth - float(placed[2, 3])
    total: BaseGeometry = shapely.Polygon()
    for feature in part.features:
        frame, flat, deep = as_seen(feature, placed)
        pieces: list[list[Loop]] = []
        oblique: list[BaseGeometry] = []
        for body in bodies(feature):
            if abs(deep[2]) > 1 - 1e-9:
                loops = _crosswise(body, (offset + NEAR) / deep[2])
                pieces.append([mapped(loop, flat[0], flat[1], flat[3]) for loop in loops])
            elif abs(deep[2]) < 1e-9:
                trace = deep[0] * flat[1] - deep[1] * flat[0]
                found = _lengthwise(body, complex(deep[0], deep[1]), offset)
                pieces += [[mapped(loop, flat[2], trace, flat[3]) for loop in loops] for loops in found]
            else:
                oblique += _oblique(body, frame - np.outer((0, 0, depth + NEAR), (0, 0, 0, 1)))
        if areas := [regions.area(*loops) for loops in pieces if loops] + oblique:
            total = total - union(areas) if feature.cut else total | union(areas)
    return union(polygons(total))


def sharp_corners(loop: Loop) -> Iterator[Point]:
    """Yield the corners at which two lines meet at an angle: those that show as an edge round a turned part."""
    for before, corner, after in zip((loop[-1], *loop), loop, (*loop[1:], loop[0]), strict=False):
        if not before[2] and not corner[2]:
            a, b = complex(*corner[:2]) - complex(*before[:2]), complex(*after[:2]) - complex(*corner[:2])
            if abs((a * b.conjugate()).imag) > 1e-6 * abs(a * b):
                yield corner[:2]


def edges_behind(area: BaseGeometry, spokes: list[tuple[Point, Point]]) -> list[Loop]:
    """Return what a section shows of circular edges: each runs from its corner towards the axis, up to any metal."""
    if not spokes:
        return []
    rays = shapely.linestrings(spokes)
    shapely.prepare(area)
    setting_out = shapely.get_coordinates(shapely.line_interpolate_point(rays, 1e-3))
    rays = rays[~shapely.dwithin(area, shapely.points(setting_out), 1e-5)] if len(setting_out) == len(rays) else rays
    chains = []
    for ray, pieces in zip(rays, shapely.difference(rays, area), strict=True):
        start = shapely.get_point(ray, 0)
        first = [piece for piece in shapely.get_parts(pieces) if piece.distance(start) < 1e-3]
        chains += [tuple((x, y, 0.0) for x, y in shapely.get_coordinates(piece).tolist()) for piece in first]
    return list(dict.fromkeys(chains))
