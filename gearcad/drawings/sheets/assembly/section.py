"""The section through a gearbox's shafts. Shafts and fasteners are left uncut, as ISO 128-3 asks."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from gearcad.drawings.geometry.cuts import SECTION, TOP, Sight, hatched, section
from gearcad.drawings.geometry.facing import Scene, slabs
from gearcad.drawings.paper.items import Loop, straight
from gearcad.drawings.paper.regions import Regions, polygons, union
from gearcad.drawings.sheets.assembly.cutting_lines import BEYOND, CuttingLine, DevelopedLine, middle_of, swing
from gearcalc.model.bodies import Instance
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.contours import inner_contour, outer_contour
from gearcalc.parts.features import Part, PartKind, Point, Turned
from gearcalc.parts.metal import bounds

PLAN = replace(TOP, cut=True)
_FASTENERS = (PartKind.KEY, PartKind.BOLT, PartKind.NUT, PartKind.DOWEL, PartKind.FITTING)
_TRIFLE = 1e-3  # mm² of overlap, left by rounding


@dataclass(frozen=True)
class Plane:
    sight: Sight
    depth: float

    def frame(self, placement: Frame) -> np.ndarray:
        return self.sight.rows @ placement.matrix[:3]

    def meets(self, part: Part, placement: Frame) -> bool:
        row, box = self.frame(placement)[2], bounds(part)
        middle, reach = row[:3] @ box.mean(axis=0) + row[3], np.abs(row[:3]) @ (box[1] - box[0]) / 2
        return bool(middle - reach - 1e-6 <= self.depth < middle + reach - 1e-3)

    def holds_axis(self, part: Part, placement: Frame) -> bool:
        """Whether the axis of the part's first feature, or for a prism its own Z, lies in the plane."""
        body, row = part.body, self.frame(placement)[2]
        axis, centre = (body.axis, body.centre) if body else ("z", (0.0, 0.0))
        return axis == "z" and abs(row[2]) < 1e-9 and abs(row @ (*centre, 0, 1) - self.depth) < 1e-3

    def turn_to(self, point: complex, axis: complex) -> float:
        """Return the angle about an axis in the plane that brings a point into the plane, above or right of it."""
        return (90.0 if self.sight.axis == "x" else 0.0) - math.degrees(cmath.phase(point - axis))


@dataclass
class Cut:
    """One instance in the plane."""

    plane: Plane
    instance: Instance
    part: Part
    area: BaseGeometry
    hatched: BaseGeometry | None  # None if it is left uncut
    lines: list[Loop] = field(default_factory=list)  # edges within its outline

    @property
    def rank(self) -> int:
        """Where two parts share an area, the one of lower rank is in front."""
        return 0 if self.part.kind in _FASTENERS else 1 if self.hatched is None else 2

    @property
    def lengthwise(self) -> Turned | None:
        """Its turned body, if the plane holds the axis of that."""
        return self.part.body if self.plane.holds_axis(self.part, self.instance.placement) else None

    def at(self, z: float, radius: float) -> Point:
        """Return where a point of that body's half section lies."""
        frame = self.plane.frame(self.instance.placement)
        x, y, _ = (frame @ (*(self.part.body.centre if self.part.body else (0, 0)), z, 1)).tolist()
        return x - radius * frame[1, 2], y + radius * frame[0, 2]

    def spokes(self) -> Iterator[tuple[Point, Point]]:
        """Yield a line towards the axis from each corner of a cut ring."""
        if self.hatched is not None and (body := self.lengthwise):
            first, *_, last = outer_contour(body)
            for z, r in sorted({(z, r) for z, r, _ in (*inner_contour(body), first, last) if r}):
                yield from ((self.at(z, way * r), self.at(z, 0.0)) for way in (1, -1))


def _swung(instance: Instance, axis: complex, degrees: float) -> Instance:
    """Return the instance turned about an axis that is parallel to Z."""
    return replace(instance, placement=swing(axis, degrees, axis).holding(instance.placement))


def _with_planets_in(plane: Plane, gearbox: Gearbox) -> list[Instance]:
    """Return the instances with each carrier turned so that one of its planets lies in the plane."""
    instances = list(gearbox.instances)
    for name, carrier in gearbox.rotors.items():
        if planets := [rotor for rotor in gearbox.rotors.values() if rotor.carrier == name]:
            axis, family = complex(*carrier.centre), {name, *(planet.name for planet in planets)}
            angle = min((plane.turn_to(complex(*planet.centre), axis) for planet in planets), key=abs)
            instances = [_swung(i, axis, angle) if i.rotor in family and abs(angle) > 1e-6 else i for i in instances]
    return instances


def plane_of(line: CuttingLine) -> Plane:
    """Return the plane of a section. That of a developed one is the plane into which it is laid out."""
    if isinstance(line, DevelopedLine):
        return Plane(PLAN, 0.0)
    return Plane(SECTION, line.axes[0].real) if line.upright else Plane(PLAN, -line.axes[0].imag)


def _is_uncut(part: Part) -> bool:
    if part.kind in (PartKind.NUT, PartKind.SHAFT, PartKind.PIN):
        return all(outer for _, outer in part.segments)
    return part.kind in _FASTENERS


def _sliced(plane: Plane, instance: Instance, part: Part, area: Callable[[Part], BaseGeometry]) -> Cut:
    whole = area(part)
    return Cut(plane, instance, part, whole, whole if hatched(part) == part else area(hatched(part)))


def _cut(regions: Regions, plane: Plane, instance: Instance, part: Part) -> Cut:
    def area(of: Part) -> BaseGeometry:
        return section(regions, of, plane.sight, plane.depth, instance.placement)

    if not (_is_uncut(part) and (plane.holds_axis(part, instance.placement) or part.kind == PartKind.KEY)):
        return _sliced(plane, instance, part, area)
    if part.kind in _FASTENERS or not part.body:
        scene = Scene(slabs(regions, part, plane.sight, instance.placement))
        whole = union(shapely.Polygon(piece.exterior) for piece in polygons(union(face.area for face in scene.faces)))
        return Cut(plane, instance, part, whole, None, list(scene.edges(regions, whole.boundary.buffer(1e-3, 1))))
    cut = Cut(plane, instance, part, area(replace(part, features=(part.body,))), None)
    contour = outer_contour(part.body)
    rims = dict(sorted((z, r) for before, (z, r, bulge) in pairwise(contour[:-1]) if not before[2] and not bulge))
    return replace(cut, lines=[straight(cut.at(z, -r), cut.at(z, r)) for z, r in rims.items()])


def _cut_by_legs(regions: Regions, line: DevelopedLine, original: Instance, instance: Instance, part: Part) -> Cut:
    """Cut a part that stands still by each leg in turn, and join the pieces."""

    def area(of: Part) -> BaseGeometry:
        pieces = (
            section(regions, of, PLAN, 0.0, leg.unfolding.holding(original.placement))
            & shapely.box(round(leg.low, 6), -BEYOND, round(leg.high, 6), BEYOND)
            for leg in line.legs
        )
        return union(polygon for piece in pieces for polygon in polygons(piece))

    return _sliced(plane_of(line), instance, part, area)


def _has_room(gearbox: Gearbox, screw: Cut, cuts: Sequence[Cut]) -> bool:
    """Whether a screw that is turned into the plane meets all that it holds there, and nothing else."""
    touches = screw.instance.touches
    near = [c for c, hit in zip(cuts, shapely.intersects([c.area for c in cuts], screw.area), strict=True) if hit]
    overlapped = [c.part for c in near if (c.area & screw.area).area > _TRIFLE]
    nut = screw.part.kind == PartKind.NUT
    foreign = any(p.name not in touches or (p.kind in _FASTENERS and not nut) for p in overlapped)
    # A cover's screw need meet only one half of a split housing. One that joins castings must meet them all.
    held = {name for name in touches if gearbox.parts[name].kind != PartKind.HOUSING} or set(touches)
    return bool(near) and not foreign and held <= {c.part.name for c in near}


def _swung_in(regions: Regions, plane: Plane, gearbox: Gearbox, left: Sequence[Instance], cuts: list[Cut]) -> None:
    """Add one of each ring of keys and screws that the plane misses, turned into it where there is room."""
    axes = [complex(*rotor.centre) for rotor in gearbox.rotors.values() if not rotor.carrier]
    done = {(c.part.name, round(middle_of(gearbox, c.instance)[1], 3)) for c in cuts}
    tried = set()
    for instance in left:
        part = gearbox.parts[instance.part]
        if part.kind != PartKind.KEY and not (part.kind in _FASTENERS and abs(instance.placement.direction[2]) == 1):
            continue
        point, z = middle_of(gearbox, instance)
        own = gearbox.rotors.get(instance.rotor or "") if part.kind == PartKind.KEY else None
        axis = complex(*own.centre) if own else min(axes, key=lambda axis: abs(axis - point))
        if (part.name, round(z, 3)) in done or (ring := (part.name, round(z, 3), axis)) in tried:
            continue
        tried.add(ring)
        turns = (plane.turn_to(point, axis) + half_turn for half_turn in (0.0, 180.0))
        trials = (_cut(regions, plane, _swung(instance, axis, turn), part) for turn in turns)
        if fitting := next((cut for cut in trials if part.kind == PartKind.KEY or _has_room(gearbox, cut, cuts)), None):
            cuts.append(fitting)


def _cut_plainly(regions: Regions, plane: Plane, instance: Instance, part: Part) -> Cut | None:
    """Return None for a part that the plane misses, and for a screw that it only grazes or slices."""
    crosswise = abs(plane.frame(instance.placement)[2, 2]) > 1 - 1e-9
    screw = part.kind in _FASTENERS and part.kind != PartKind.KEY
    grazed = screw and not crosswise and not plane.holds_axis(part, instance.placement)
    return _cut(regions, plane, instance, part) if plane.meets(part, instance.placement) and not grazed else None


def cut_assembly(regions: Regions, line: CuttingLine, gearbox: Gearbox, laid_out: Gearbox) -> list[Cut]:
    """Return what a section shows of each instance, with nothing drawn over anything else.

    `laid_out` is the gearbox with the line's axes in one plane.
    """
    plane, originals = plane_of(line), {instance.name: instance for instance in gearbox.instances}
    cuts, left = [], []
    for instance in _with_planets_in(plane, laid_out):
        part, cut = gearbox.parts[instance.part], None
        if isinstance(line, DevelopedLine) and instance.rotor is None and part.made and not _is_uncut(part):
            cut = _cut_by_legs(regions, line, originals[instance.name], instance, part)
        cut = cut or _cut_plainly(regions, plane, instance, part)
        if cut and not cut.area.is_empty:
            cuts.append(cut)
        else:
            left.append(instance)
    _swung_in(regions, plane, laid_out, left, cuts)
    return _uncovered(cuts)


def _uncovered(cuts: list[Cut]) -> list[Cut]:
    """Take from each cut what lies behind another."""
    cuts = sorted((cut for cut in cuts if not cut.area.is_empty), key=lambda cut: (cut.rank, cut.area.area))
    originals = [cut.area for cut in cuts]
    for back, front in shapely.STRtree(originals).query(originals).T.tolist():
        cut = cuts[back]
        if front < back and (cut.area & originals[front]).area > _TRIFLE:
            cut.area = union(polygons(cut.area - originals[front]))
            cut.hatched = None if cut.hatched is None else union(polygons(cut.hatched - originals[front]))
    return [cut for cut in cuts if not cut.area.is_empty]
