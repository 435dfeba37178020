"""Outside views along an axis, by laying flat faces one over another.

What runs along the line of sight is exact. What runs across it is shown by its outline, and cuts across it are left
out. That suits the end of a gearbox, where the kernel's hidden lines take seconds over circles that coincide.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from gearcad.drawings.geometry.cuts import Sight, as_seen, mapped, stretches_of
from gearcad.drawings.paper.items import Box, Loop, box_corners, circle_corners
from gearcad.drawings.paper.regions import Regions, flatten, polygons, transformed, union
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import bodies
from gearcalc.parts.contours import cross_section, outer_contour
from gearcalc.parts.features import Part, Prism, Turned
from gearcalc.parts.segments import Segment

_SAME = 1e-6


@dataclass(frozen=True)
class Slab:
    """An area that is metal from one depth to another."""

    area: BaseGeometry
    near: float
    far: float
    flat: bool = True  # whether its front is a plane square to the line of sight
    owner: str = ""


def _rim(segment: Segment, centre: tuple[float, float], bore: bool) -> Loop:
    if segment.spline or (bore and segment.keyway):
        return transformed(cross_section(segment, bore=bore), 1, 1, *centre)
    diameter = (min if bore else max)(segment.diameter, segment.end_diameter or segment.diameter)
    return circle_corners(centre, diameter / 2)


def _end_on(body: Turned | Prism, level: float) -> list[Loop]:
    """Return the loops that a body shows from its end, at one place along its axis."""
    if isinstance(body, Prism):
        return [body.outline]
    return [_rim(segment, body.centre, not outer) for low, high, segment, outer in body.steps() if low < level < high]


def _side_on(body: Turned | Prism, normal: complex) -> Iterator[tuple[Loop, float, float]]:
    """Yield the strips that a body shows from the side, as (along its axis, across), each with its depths."""
    if isinstance(body, Turned):
        centre = complex(*body.centre) / normal
        for (start, first, _), (end, last, _) in pairwise(outer_contour(body)):
            if end - start < _SAME:
                continue
            reach = (first + last) / 2
            corners = ((start, -first), (end, -last), (end, last), (start, first))
            yield tuple((z, centre.imag + r, 0.0) for z, r in corners), centre.real - reach, centre.real + reach
        return
    points = [complex(*point) / normal for point in flatten(body.outline, 0.05)]
    deepest, rounded = max(point.real for point in points), any(bulge for _, _, bulge in body.outline)
    for run in [points] if rounded else pairwise(points):
        low, high = min(point.imag for point in run), max(point.imag for point in run)
        depth = min(point.real for point in run) if rounded else (run[0].real + run[1].real) / 2
        if high - low > _SAME:
            yield box_corners(Box(body.start, low, body.end, high)), depth, deepest + 2 * _SAME


def _cut_by(slab: Slab, cut: Slab) -> Iterator[Slab]:
    if cut.far < slab.near + _SAME or cut.near > slab.far - _SAME or not slab.area.intersects(cut.area):
        yield slab
        return
    inside, rest = union(polygons(slab.area & cut.area)), union(polygons(slab.area - cut.area))
    before, behind = replace(slab, area=inside, far=cut.near), replace(slab, area=inside, near=cut.far, flat=True)
    pieces = replace(slab, area=rest), before, behind
    yield from (piece for piece in pieces if piece.far - piece.near > _SAME and piece.area.area > _SAME)


def slabs(regions: Regions, part: Part, sight: Sight, placement: Frame | None = None, owner: str = "") -> list[Slab]:
    """Return the faces that a part turns towards the viewer, hidden ones too."""
    frame = sight.rows @ (placement or Frame()).matrix[:3]
    found: list[Slab] = []
    for feature in part.features:
        (_, flat, deep), cutting = as_seen(feature, frame), feature.cut
        stretches: dict[tuple[float, ...], list[BaseGeometry]] = defaultdict(list)
        for body in bodies(feature):
            if abs(deep[2]) > 1 - 1e-9:
                for ends in stretches_of(body):
                    loops = _end_on(body, sum(ends) / 2)
                    area = regions.area(*(mapped(loop, flat[0], flat[1], flat[3]) for loop in loops))
                    stretches[tuple(sorted(deep[3] + deep[2] * end for end in ends))].append(area)
            elif not cutting:
                trace = deep[0] * flat[1] - deep[1] * flat[0]
                for loop, near, far in _side_on(body, complex(deep[0], deep[1])):
                    area = regions.area(mapped(loop, flat[2], trace, flat[3]))
                    found.append(Slab(area, deep[3] + near, deep[3] + far, False, owner))
        for (near, far), areas in stretches.items():
            slab = Slab(union(areas), near, far, True, owner)
            found = [piece for old in found for piece in _cut_by(old, slab)] if cutting else [*found, slab]
    faces: dict[tuple[float, float], list[Slab]] = defaultdict(list)
    for slab in found:  # what lies in one plane is one face, and what was split by a cut is one again
        faces[round(slab.near, 5), 0.0 if slab.flat else 1.0].append(slab)
    return [replace(same[0], area=union(s.area for s in same), far=max(s.far for s in same)) for same in faces.values()]


class Scene:
    """Faces in order of depth."""

    def __init__(self, faces: Iterable[Slab]) -> None:
        self.faces = sorted(faces, key=lambda face: face.near)
        self._areas = [face.area for face in self.faces]
        self._tree = shapely.STRtree(self._areas)

    def _uncovered(self, shape: BaseGeometry, index: int) -> BaseGeometry:
        fronts = [self._areas[n] for n in self._tree.query(shape).tolist() if n < index]
        for front in sorted(fronts, key=lambda area: -area.area):
            shapely.prepare(front)
            if front.covers(shape):
                return shapely.LineString()
            if front.intersects(shape):
                shape = shape - front
        return shape

    def edges(self, regions: Regions, but: BaseGeometry | None = None) -> tuple[Loop, ...]:
        """Return the edges that are seen, outside the area `but`."""
        rims = (area.boundary - but if but else area.boundary for area in self._areas)
        lines = (self._uncovered(rim, n) for n, rim in enumerate(rims))
        return tuple(chain for seen in lines if not seen.is_empty for chain in regions.chains(seen))

    def seen_of(self, owner: str) -> Sequence[shapely.Polygon]:
        """Return the pieces that are seen of one owner's faces, largest first."""
        seen = (self._uncovered(face.area, n) for n, face in enumerate(self.faces) if face.owner == owner)
        return sorted((piece for area in seen for piece in polygons(area) if piece.area > 0.01), key=lambda p: -p.area)
