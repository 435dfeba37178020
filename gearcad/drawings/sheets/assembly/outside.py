"""Outside views of an assembly, and views of parts of it that show what its section and its front view hide."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from gearcad.drawings.geometry.cuts import FRONT, REAR, TOP, Sight, section
from gearcad.drawings.geometry.facing import Scene, Slab, slabs
from gearcad.drawings.paper.items import Loop
from gearcad.drawings.paper.regions import Regions
from gearcad.drawings.sheets.assembly.cutting_lines import middle_of
from gearcalc.model.bodies import Instance
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import PartKind, Point
from gearcalc.parts.segments import Surface

_RINGS = (PartKind.BEARING, PartKind.SEAL, PartKind.SPACER, PartKind.BUSH, PartKind.CIRCLIP)
_INSIDE = (*_RINGS, PartKind.PIN, PartKind.COUPLING)
_HOSTS = (PartKind.CARRIER, PartKind.HOUSING)
_FIXINGS = (PartKind.COVER, PartKind.BOLT, PartKind.NUT, PartKind.DOWEL, PartKind.FITTING)
_IN_FRONT = 1e5  # mm, more than any gearbox measures
_WAYS = {FRONT: "from the front", REAR: "from behind", TOP: "from above"}

Targets = dict[str, list[Point]]  # points on parts, by their names


def inner_point(piece: shapely.Polygon) -> Point:
    point = piece.centroid if piece.contains(piece.centroid) else piece.representative_point()
    return point.x, point.y


def _is_outside(gearbox: Gearbox, instance: Instance) -> bool:
    part = gearbox.parts[instance.part]
    if not any(other.kind == PartKind.HOUSING for other in gearbox.parts.values()):
        return True
    shaft = part.kind == PartKind.KEY or any(segment.role == Surface.SHAFT_END for segment, _ in part.segments)
    if instance.travel:  # of the shift gear, only the rods come out
        return part.kind == PartKind.PIN
    return shaft or (instance.rotor is None and part.kind not in _INSIDE)


@dataclass(frozen=True)
class Look:
    """Some of an assembly's instances, seen along one axis."""

    title: str
    sight: Sight
    instances: tuple[Instance, ...]
    gearbox: Gearbox
    regions: Regions
    opened: str = ""  # a lower half, of which the split face is drawn
    depth: float | None = None  # of the plane, if it is a section

    @cached_property
    def scene(self) -> Scene:
        faces = []
        for i in self.instances:
            part = self.gearbox.parts[i.part]
            if self.depth is not None or i.part == self.opened:
                area = section(self.regions, part, self.sight, self.depth or 0.0, None if self.opened else i.placement)
                faces += [] if area.is_empty else [Slab(area, 0.0, 1.0, owner=i.part)]
            else:
                own = slabs(self.regions, part, self.sight, i.placement, i.part)
                # A sloping roof is one slab at the height of its crown, and would hide the fittings that stand on it.
                upright = part.kind == PartKind.FITTING and self.sight is TOP and i.placement.direction[1] == 1
                faces += [replace(face, near=face.near - _IN_FRONT) for face in own] if upright else own
        return Scene(faces)

    @cached_property
    def edges(self) -> tuple[Loop, ...]:
        return self.scene.edges(self.regions)

    @property
    def hatched(self) -> list[tuple[Loop, ...]]:
        """What a section cuts of the made parts."""
        faces = self.scene.faces if self.depth is not None else ()
        return [self.regions.loops(face.area) for face in faces if self.gearbox.parts[face.owner].made]

    @property
    def size(self) -> float:
        left, bottom, right, top = shapely.total_bounds([face.area for face in self.scene.faces]).tolist()
        return float(max(right - left, top - bottom))

    def area_of(self, name: str) -> float:
        """Return the area of the largest piece that is seen of a part."""
        return max((float(piece.area) for piece in self.scene.seen_of(name)), default=0.0)

    def targets(self, names: Iterable[str]) -> Targets:
        """Return points on each of these parts that is seen."""
        seen = ((name, pieces) for name in names if (pieces := self.scene.seen_of(name)[:8]))
        return {name: [inner_point(p) for p in pieces if p.area > 0.3 * pieces[0].area] for name, pieces in seen}


def outside_look(gearbox: Gearbox, regions: Regions, sight: Sight) -> Look:
    instances = tuple(instance for instance in gearbox.instances if _is_outside(gearbox, instance))
    return Look(f"Seen {_WAYS[sight]}", sight, instances, gearbox, regions)


def _fixed_to(gearbox: Gearbox, host: str, kinds: Sequence[PartKind]) -> list[Instance]:
    """Return a part's instances, those of these kinds that touch it, and those that touch them in turn."""
    loose = [i for i in gearbox.instances if gearbox.parts[i.part].kind in kinds]
    names = {host, *(i.part for i in loose if host in i.touches and gearbox.parts[i.part].made)}
    return [i for i in gearbox.instances if i.part == host] + [i for i in loose if names & set(i.touches)]


def _opened_boxes(gearbox: Gearbox, regions: Regions) -> Iterator[Look]:
    for lower, upper in (face.parts for face in gearbox.split_faces):
        lifted = {instance.name for instance in _fixed_to(gearbox, upper, _FIXINGS)}
        # It is seen square to the split face, which is Y = 0 of the lower half.
        joint = next(instance.placement for instance in gearbox.instances if instance.part == lower)
        level = Frame(turn=-joint.turn).holding(Frame((0.0, -joint.origin[1], 0.0)))
        left = (instance for instance in gearbox.instances if instance.name not in lifted)
        rest = tuple(replace(instance, placement=level.holding(instance.placement)) for instance in left)
        yield Look(f"Seen from above, with item {gearbox.items[upper]} off", TOP, rest, gearbox, regions, lower)


def _hosts(gearbox: Gearbox, regions: Regions) -> Iterator[Look]:
    """Yield each carrier and housing from both ends, with what is fixed to it."""
    kinds = tuple({part.kind for part in gearbox.parts.values()} - {*_HOSTS, PartKind.GEAR, PartKind.SHAFT})
    for host in (part.name for kind in _HOSTS for part in gearbox.placed.values() if part.kind == kind):
        group = tuple(_fixed_to(gearbox, host, kinds))
        for sight in (FRONT, REAR):
            yield Look(f"Item {gearbox.items[host]}, {_WAYS[sight]}", sight, group, gearbox, regions)


def _sections(gearbox: Gearbox, regions: Regions, names: Iterable[str]) -> Iterator[Look]:
    """Yield a section across the shafts through each of these parts, with those that it touches."""
    for name in names:
        first = next(instance for instance in gearbox.instances if instance.part == name)
        group = (first, *(instance for instance in gearbox.instances if instance.part in first.touches))
        title = f"Section through item {gearbox.items[name]}"
        yield Look(title, FRONT, group, gearbox, regions, depth=-middle_of(gearbox, first)[1])


def _fewest(looks: Sequence[Look], left: list[str]) -> Iterator[tuple[Look, Targets]]:
    """Yield the view that shows most of the parts that are `left`, strike them off, and go on while any shows one."""
    while True:
        best: tuple[Look, Targets] | None = None
        for look in looks:
            placed = {instance.part for instance in look.instances}
            held, most = [name for name in left if name in placed], len(best[1]) if best else 0
            if len(held) > most and len(seen := look.targets(held)) > most:
                best = look, seen
        if best is None:
            return
        left[:] = [name for name in left if name not in best[1]]
        yield best


def further_looks(gearbox: Gearbox, regions: Regions, missing: Sequence[str]) -> Iterator[tuple[Look, Targets]]:
    """Yield few views that between them show the missing parts, each with points on those that it is to name."""
    left = list(missing)
    yield from _fewest(list(_opened_boxes(gearbox, regions)), left)
    yield from _fewest([outside_look(gearbox, regions, sight) for sight in (REAR, TOP)], left)
    yield from _fewest(list(_hosts(gearbox, regions)), left)
    yield from _fewest(list(_sections(gearbox, regions, left)), left)
