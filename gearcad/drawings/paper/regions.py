"""Areas bounded by lines and arcs. Shapely combines them as polygons, and the arcs are put back afterwards."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from gearcad.drawings.paper.items import Loop
from gearcalc.parts.features import Corner, Point
from gearcalc.parts.outlines import arc, edges

GRID = 1e-6  # mm; corners are rounded to this, so that edges which should meet do


def opened(loops: Sequence[Loop]) -> tuple[Loop, ...]:
    return tuple((*loop, (*loop[0][:2], 0.0)) for loop in loops)


def _arc_points(start: Corner, end: Corner, sag: float) -> list[Point]:
    """Return the points after `start`. The extreme points to the left, right, top and bottom are among them."""
    centre, spoke, sweep = arc(start, end)
    step = math.pi / 2 / math.ceil(math.pi / 2 / math.sqrt(8 * sag / max(abs(spoke), 2 * sag)))
    first = cmath.phase(spoke)
    low, high = sorted((first / step, (first + sweep) / step))
    steps = range(math.floor(low + 1e-3) + 1, math.ceil(high - 1e-3))
    points = [centre + cmath.rect(abs(spoke), n * step) for n in (steps if sweep > 0 else reversed(steps))]
    return [*((point.real, point.imag) for point in points), end[:2]]


def flatten(corners: Loop, sag: float, closed: bool = True) -> list[Point]:
    """Return points along a chain, whose chords are within `sag` of its arcs."""
    points = [corners[0][:2]]
    for start, end in edges(corners, closed):
        points += _arc_points(start, end, sag) if start[2] else [end[:2]]
    return points


def transformed(corners: Loop, x_factor: float, y_factor: float, dx: float = 0.0, dy: float = 0.0) -> Loop:
    """Scale or mirror a chain, then move it. The factors are equal but for their signs."""
    sense = 1 if x_factor * y_factor > 0 else -1
    return tuple([(x * x_factor + dx, y * y_factor + dy, bulge * sense) for x, y, bulge in corners])


def polar(radius: float, degrees: float, centre: Point = (0.0, 0.0)) -> Point:
    return centre[0] + radius * math.cos(math.radians(degrees)), centre[1] + radius * math.sin(math.radians(degrees))


def polygons(area: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(area) if isinstance(part, shapely.Polygon) and not part.is_empty]


def _snapped(point: Point) -> Point:
    return round(point[0] * 1e6) / 1e6, round(point[1] * 1e6) / 1e6  # round(x, 6) is slow, as it goes through text


class Regions:
    """Turns loops into shapely areas and back, remembering which chords stand for which arc."""

    def __init__(self, sag: float = 0.005) -> None:
        self._sag = sag
        self._arcs: dict[frozenset[Point], Point] = {}

    def area(self, *loops: Loop) -> BaseGeometry:
        """Return the area inside an odd number of the loops."""
        total: BaseGeometry = shapely.Polygon()
        for loop in loops:
            points = [_snapped(loop[0][:2])]
            for start, end in edges(loop):
                chain = [_snapped(p) for p in (_arc_points(start, end, self._sag) if start[2] else [end[:2]])]
                if start[2]:
                    centre = arc(start, end)[0]
                    chords = map(frozenset, pairwise([points[-1], *chain]))
                    self._arcs.update(dict.fromkeys(chords, _snapped((centre.real, centre.imag))))
                points += chain
            if len(points) > 3:
                polygon = shapely.polygons(points)
                polygon = polygon if polygon.is_valid else polygon.buffer(0)
                total = polygon if total.is_empty else total ^ polygon
        return total

    def loops(self, area: BaseGeometry) -> tuple[Loop, ...]:
        rings = (ring for part in polygons(area) if part.area > GRID for ring in (part.exterior, *part.interiors))
        return tuple(self._chain(ring)[:-1] for ring in rings)

    def chains(self, lines: BaseGeometry) -> tuple[Loop, ...]:
        """Return the open chains of a set of lines, such as the part of a boundary that lies in a window."""
        strings = [part for part in shapely.get_parts(lines) if part.length > GRID]
        return tuple(map(self._chain, shapely.get_parts(shapely.line_merge(shapely.MultiLineString(strings)))))

    def _chain(self, string: BaseGeometry) -> Loop:
        points = [_snapped(point) for point in shapely.get_coordinates(string).tolist()]
        corners: list[Corner] = []
        for centre, run in groupby(pairwise(points), key=lambda chord: self._arcs.get(frozenset(chord))):
            chords = list(run)
            if centre is None:
                corners += [(*start, 0.0) for start, end in chords if start != end]
                continue
            middle = complex(*centre)
            sweeps = [cmath.phase((complex(*end) - middle) / (complex(*start) - middle)) for start, end in chords]
            half = len(chords) // 2 if abs(sum(sweeps)) > 1.01 * math.pi else 0  # a bulge cannot give a whole circle
            pieces = ((0, half), (half, len(chords))) if half else ((0, len(chords)),)
            corners += [(*chords[i][0], math.tan(sum(sweeps[i:j]) / 4)) for i, j in pieces]
        return (*corners, (*points[-1], 0.0))


def union(areas: Iterable[BaseGeometry]) -> BaseGeometry:
    return shapely.union_all(list(areas))
