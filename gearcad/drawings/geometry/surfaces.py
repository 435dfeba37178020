"""What is left of a part's turned features once all are added and cut: the cylinders, faces, chamfers and radii.

Points are (Z, radius). Dimensions are taken from these, so that none measures a surface that a later feature removed.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import shapely

from gearcad.drawings.geometry.cuts import LEFT, section
from gearcad.drawings.paper.items import Loop
from gearcad.drawings.paper.regions import Regions
from gearcalc.parts.contours import relief_width
from gearcalc.parts.features import Corner, Feature, Part, Point, Turned
from gearcalc.parts.outlines import arc, edges
from gearcalc.parts.segments import Segment, Surface

CLOSE = 1e-4  # mm
SHARP = 0.4  # the largest radius that the notes allow in a corner drawn sharp


@dataclass(frozen=True)
class Cylinder:
    """A cylinder or cone."""

    segment: Segment
    outer: bool
    start: float  # with its chamfers and radii
    end: float
    flat: tuple[float, float]  # without them
    machined: bool

    @property
    def radius(self) -> float:
        return self.segment.diameter / 2

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def adjoins(self, other: "Cylinder") -> bool:
        return min(abs(other.end - self.start), abs(other.start - self.end)) < CLOSE


@dataclass(frozen=True)
class EndFace:
    z: float
    low: float
    high: float
    way: int  # the sign of its outward normal


@dataclass(frozen=True)
class EdgeBreak:
    """A chamfer or a radius."""

    name: str
    at: Point
    normal: float  # degrees


@dataclass(frozen=True)
class Surfaces:
    loops: tuple[Loop, ...]  # with the metal on their left
    cylinders: tuple[Cylinder, ...]
    faces: tuple[EndFace, ...]
    chamfers: tuple[EdgeBreak, ...]
    radii: tuple[EdgeBreak, ...]
    start: float
    end: float
    radius: float

    @property
    def slender(self) -> bool:
        return self.end - self.start > 2.4 * self.radius

    @property
    def unusual_edges(self) -> list[EdgeBreak]:
        return [edge for kind in (self.chamfers, self.radii) for edge in kind if edge.name != usual(kind)]

    def of(self, role: Surface) -> list[Cylinder]:
        return [cylinder for cylinder in self.cylinders if cylinder.segment.role == role]

    def at(self, z: float) -> list[Cylinder]:
        return [cylinder for cylinder in self.cylinders if cylinder.start <= z < cylinder.end]

    def faces_at(self, *places: float) -> list[EndFace]:
        return [face for face in self.faces if any(abs(face.z - z) < CLOSE for z in places)]

    def distinct(self) -> Iterator[Cylinder]:
        """Yield the cylinders that need sizes and marks: not the second half of a double helix."""
        gears = set()
        for cylinder in self.cylinders:
            teeth = cylinder.segment.teeth
            if not teeth or teeth.gear not in gears:
                yield cylinder
            gears.add(teeth and teeth.gear)

    def shoulders(self, cylinder: Cylinder) -> Iterator[EndFace]:
        """Yield the faces against which something on this cylinder can abut."""
        for face in self.faces:
            facing = abs(face.z - (cylinder.start if face.way > 0 else cylinder.end)) < CLOSE
            near, far = (face.low, face.high) if cylinder.outer else (face.high, face.low)
            proud = (far - cylinder.radius) * (1 if cylinder.outer else -1) > CLOSE
            if facing and proud and abs(near - cylinder.radius) <= cylinder.segment.fillet + CLOSE:
                yield face


def usual(kind: tuple[EdgeBreak, ...]) -> str:
    """Return the commonest of several chamfers or radii, which a note gives once for all."""
    counts = Counter(edge.name for edge in kind)
    return next((name for name, count in counts.most_common(1) if count > 2), "")


def is_coaxial(feature: Feature, part: Part) -> bool:
    """Whether a feature is turned about the axis of the part's first one, and that is along Z."""
    if not (first := part.body) or not isinstance(feature, Turned):
        return False
    return first.axis == feature.axis == "z" and math.dist(first.centre, feature.centre) < CLOSE


def _cylinders(body: Turned, lines: list[tuple[Corner, Corner]], faces: list[EndFace]) -> Iterator[Cylinder]:
    for start, end, segment, outer in (step for step in body.steps() if step[2].length >= CLOSE):
        slope = 0.0 if segment.end_diameter is None else (segment.end_diameter - segment.diameter) / segment.length
        pieces = [
            (max(start, min(a[0], b[0])), min(end, max(a[0], b[0])))
            for a, b in lines
            if (b[0] < a[0]) == outer
            and all(abs(2 * r - segment.diameter - slope * (z - start)) < CLOSE for z, r, _ in (a, b))
        ]
        reach = max(segment.chamfer, segment.fillet, 0.02 * segment.diameter) + CLOSE
        beside = [face for face in faces if face.low - reach < segment.diameter / 2 < face.high + reach]
        if pieces := [(low, high) for low, high in pieces if high - low > CLOSE]:
            low, high = max(pieces, key=lambda piece: piece[1] - piece[0])
            # Where another feature has cut it short, it ends at a face, or with that feature's chamfer.
            first = max([start, *(face.z for face in beside if face.z < low + CLOSE)])
            last = min([end, *(face.z for face in beside if face.z > high - CLOSE)])
            yield Cylinder(segment, outer, round(first, 6), round(last, 6), (low, high), body.machined)


def _in_relief(z: float, radius: float, c: Cylinder) -> bool:
    width = relief_width(c.segment.fillet, c.segment.relief)
    return abs(radius - c.radius) <= c.segment.fillet and any(0 <= gap <= width for gap in (z - c.start, c.end - z))


def _without_bevels(cylinders: list[Cylinder]) -> list[Cylinder]:
    """Count a 45° cone at the end of a cylinder as that cylinder's chamfer."""
    kept = list(cylinders)
    for cone in cylinders:
        first, last = cone.segment.diameter, cone.segment.end_diameter
        if last is not None and abs(abs(last - first) - 2 * cone.segment.length) < CLOSE:
            for n, c in enumerate(kept):
                ends = ((c.end, cone.start, first), (c.start, cone.end, last))
                meets = any(abs(a - b) + abs(d - 2 * c.radius) < CLOSE for a, b, d in ends)
                if meets and c.segment.end_diameter is None:
                    kept[n] = replace(c, start=min(c.start, cone.start), end=max(c.end, cone.end))
                    kept.remove(cone)
                    break
    return kept


def _joined(cylinders: list[Cylinder]) -> tuple[Cylinder, ...]:
    """Return the cylinders from left to right, with neighbours that nothing tells apart made one."""

    def demands(c: Cylinder) -> tuple[object, ...]:
        return replace(c.segment, length=0.0, role=Surface.PLAIN, chamfer=0.0, fillet=0.0), c.outer

    kept: list[Cylinder] = []
    for c in sorted(cylinders, key=lambda c: c.start):
        plain = not (c.segment.keyway or c.segment.teeth or c.segment.end_diameter)
        before = next((o for o in kept if abs(o.flat[1] - c.flat[0]) < CLOSE and demands(o) == demands(c)), None)
        if before and plain:
            kept.remove(before)
            model = c if c.segment.role.holds_bearing else before
            c = replace(model, start=before.start, end=c.end, flat=(before.flat[0], c.flat[1]))
        kept.append(c)
    return tuple(sorted(kept, key=lambda c: (c.start, not c.outer)))


def _distinct(found: list[Cylinder]) -> list[Cylinder]:
    """Where two features give one surface, the one that states more about it stands."""
    cylinders: list[Cylinder] = []
    for c in sorted(found, key=lambda c: (not c.segment.fit, not c.machined)):
        same = (o for o in cylinders if o.outer == c.outer and abs(o.radius - c.radius) < CLOSE)
        if not any(o.flat[0] < c.flat[0] + CLOSE and c.flat[1] < o.flat[1] + CLOSE for o in same):
            cylinders.append(c)
    return cylinders


def _break(name: str, a: Corner, b: Corner) -> EdgeBreak:
    dz, dr = b[0] - a[0], b[1] - a[1]
    middle = (a[0] + b[0]) / 2 + a[2] * dr / 2, (a[1] + b[1]) / 2 - a[2] * dz / 2
    return EdgeBreak(name, middle, math.degrees(math.atan2(-dz, dr)))


def _chamfers(loops: tuple[Loop, ...], cylinders: list[Cylinder]) -> Iterator[EdgeBreak]:
    cones = [c.flat[1] - c.flat[0] for c in cylinders if c.segment.end_diameter is not None]
    for a, b in (edge for loop in loops for edge in edges(loop) if not edge[0][2]):
        length = abs(b[0] - a[0])
        if abs(length - abs(b[1] - a[1])) < CLOSE < length and not any(abs(length - cone) < CLOSE for cone in cones):
            yield _break(f"{round(length, 2):g}×45°", a, b)


def _radii(loops: tuple[Loop, ...], cylinders: list[Cylinder]) -> Iterator[EdgeBreak]:
    for a, b in (edge for loop in loops for edge in edges(loop) if edge[0][2]):
        radius = abs(arc(a, b)[1])
        rounded = _break(f"R{round(radius, 2):g}", a, b)
        if radius > SHARP + CLOSE and not any(_in_relief(*rounded.at, c) for c in cylinders if c.segment.relief):
            yield rounded


def survey(part: Part) -> Surfaces:
    """Return the surfaces of the features that are turned about the part's main axis."""
    turned = [replace(f, centre=(0.0, 0.0)) for f in part.features if isinstance(f, Turned) and is_coaxial(f, part)]
    regions = Regions()
    whole = section(regions, replace(part, features=tuple(turned)), LEFT, 0.0)
    start, _, end, radius = whole.bounds
    loops = regions.loops(shapely.orient_polygons(whole & shapely.box(start - 1, 0, end + 1, radius + 1)))
    lines = [(a, b) for loop in loops for a, b in edges(loop) if not a[2]]
    upright = [(a, b) for a, b in lines if abs(a[0] - b[0]) < CLOSE < abs(a[1] - b[1])]
    faces = [EndFace(a[0], min(a[1], b[1]), max(a[1], b[1]), 1 if b[1] > a[1] else -1) for a, b in upright]
    found = [c for body in turned for c in _cylinders(body, lines, faces)]
    cylinders = _without_bevels(_distinct(found))
    chamfers, radii = tuple(_chamfers(loops, cylinders)), tuple(_radii(loops, cylinders))
    return Surfaces(loops, _joined(cylinders), tuple(faces), chamfers, radii, start, end, radius)
