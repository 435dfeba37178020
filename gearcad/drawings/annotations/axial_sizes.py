"""The diameters and lengths of a round part, each given once, on its view along the axis."""

from collections import defaultdict
from collections.abc import Iterator

from gearcad.drawings.annotations.limits import diameter_template, is_ring_groove
from gearcad.drawings.geometry.surfaces import CLOSE, Cylinder, Surfaces
from gearcad.drawings.paper.dimensions import Side
from gearcad.drawings.paper.items import tolerance
from gearcad.drawings.paper.view import View
from gearcalc.parts.features import Part, PartKind
from gearcalc.parts.segments import Surface

_WIDE = 11.0  # mm on paper: a bore this long has room for its own dimension
_SPACER_TOLERANCE = tolerance(0.05, -0.05)
_GROOVE_TOLERANCE = tolerance(0.1, 0.0)  # a circlip must always go in, and leave little play

_Stacks = dict[tuple[float, str, bool], list[Cylinder]]  # by diameter, template, and whether they are outer


def _add_cone(view: View, surfaces: Surfaces, cylinder: Cylinder, template: str) -> None:
    """Give each end of a cone that no cylinder sizes."""
    segment = cylinder.segment
    for z, diameter in ((cylinder.start, segment.diameter), (cylinder.end, segment.end_diameter or 0.0)):
        plain = (c for c in surfaces.cylinders if c.segment.end_diameter is None and z in (c.start, c.end))
        if not any(abs(2 * c.radius - diameter) < CLOSE for c in plain):
            view.across(-diameter / 2, diameter / 2, (z, z), template)


def add_diameters(view: View, surfaces: Surfaces) -> None:
    """Dimension a long part across each step, and a short one beside the end from which the step is seen."""
    stacks: _Stacks = defaultdict(list)
    for cylinder in surfaces.distinct():
        segment, (low, high) = cylinder.segment, cylinder.flat
        template = diameter_template(segment, cylinder.outer)
        roomy = (high - low) * view.scale >= _WIDE and segment.diameter * view.scale >= 30
        deep = min(low - surfaces.start, surfaces.end - high) * view.scale > 25
        if segment.end_diameter is not None:
            _add_cone(view, surfaces, cylinder, template)
        elif (surfaces.slender and cylinder.outer) or (not cylinder.outer and (deep or (roomy and surfaces.slender))):
            view.across(-cylinder.radius, cylinder.radius, cylinder.flat, template)
        else:
            stacks[segment.diameter, template, cylinder.outer].append(cylinder)
    _add_stacked(view, surfaces, stacks)


def _add_stacked(view: View, surfaces: Surfaces, stacks: _Stacks) -> None:
    middle, load = (surfaces.start + surfaces.end) / 2, {"left": 0, "right": 0}
    for (diameter, template, _), alike in stacks.items():
        halves: dict[Side, list[Cylinder]] = defaultdict(list)
        for cylinder in alike:
            widest = cylinder.radius > surfaces.radius - CLOSE and len(alike) == 1
            central = widest or abs(cylinder.middle - middle) < CLOSE
            left = load["left"] < load["right"] if central else cylinder.middle < middle
            halves["left" if left else "right"].append(cylinder)
        for side, group in halves.items():
            z = group[0].flat[1] if side == "right" else group[-1].flat[0]
            count = f"{len(group)}× " if len(group) > 1 else ""
            view.dimension((z, -diameter / 2), (z, diameter / 2), side, count + template)
            load[side] += 1


class _Stations:
    """The places along the axis, and which of them are already tied together by dimensions."""

    def __init__(self, surfaces: Surfaces) -> None:
        self.radius: dict[float, float] = {}  # from which each one's extension line starts
        self.outer: set[float] = set()
        for face in surfaces.faces:
            self.radius[self.key(face.z)] = max(face.high, self.radius.get(self.key(face.z), 0.0))
        for cylinder in surfaces.cylinders:
            for z in (cylinder.start, cylinder.end):
                self.radius.setdefault(self.key(z), cylinder.radius)
                if cylinder.outer:
                    self.outer.add(self.key(z))
        self.group = {z: z for z in self.radius}

    @staticmethod
    def key(z: float) -> float:
        return round(z, 4) + 0.0

    def tie(self, first: float, second: float) -> bool:
        """Join two stations, and return whether their distance was still unknown."""
        a, b = self.group[self.key(first)], self.group[self.key(second)]
        self.group = {z: a if group == b else group for z, group in self.group.items()}
        return a != b


def _groove_reach(groove: Cylinder, surfaces: Surfaces) -> tuple[float, float] | None:
    """Return the shoulder that a circlip holds a part against, and the groove's far flank."""
    outward = 1 if groove.outer else -1
    for seat in (c for c in surfaces.cylinders if c.outer == groove.outer and c.segment.role.holds_part):
        if any(map(seat.adjoins, surfaces.of(Surface.SPACER_SEAT))):
            continue  # the spacer is ground to suit the groove
        proud = [f for f in surfaces.faces if outward * ((f.high if seat.outer else f.low) - seat.radius) > CLOSE]
        if abs(seat.end - groove.start) < CLOSE and (behind := [f.z for f in proud if f.way > 0 and f.z < seat.end]):
            return max(behind), groove.end
        if abs(seat.start - groove.end) < CLOSE and (behind := [f.z for f in proud if f.way < 0 and f.z > seat.start]):
            return min(behind), groove.start
    return None


def _working_lengths(surfaces: Surfaces) -> Iterator[tuple[Cylinder, str]]:
    """Yield the teeth and then the grooves, each with the tolerance of its length."""
    yield from ((cylinder, "") for cylinder in surfaces.cylinders if cylinder.segment.teeth)
    for groove in (cylinder for cylinder in surfaces.cylinders if cylinder.segment.role.is_groove):
        yield groove, _GROOVE_TOLERANCE * (groove.segment.role == Surface.FORK_GROOVE)


def _from_the_ends(surfaces: Surfaces, stations: _Stations) -> Iterator[tuple[float, float]]:
    """Yield each station after the end from which it is measured.

    A shaft is turned from both ends, up to its largest diameter. Any other face is measured from the end it faces.
    """
    ways = {stations.key(face.z): face.way for face in surfaces.faces}
    divide = max(surfaces.cylinders, key=lambda c: c.radius * c.outer).middle
    for z in sorted(stations.radius, key=lambda z: min(z - surfaces.start, surfaces.end - z)):
        from_start = z < divide if (z in stations.outer and surfaces.slender) or z not in ways else ways[z] < 0
        yield surfaces.start if from_start else surfaces.end, z


def add_lengths(view: View, part: Part, surfaces: Surfaces, detailed: list[Cylinder]) -> None:
    """Give working lengths directly, and all other places from one end. Grooves in `detailed` have a width."""
    stations = _Stations(surfaces)

    def tie(first: float, second: float, side: Side, template: str = "<>") -> None:
        if stations.tie(first, second):
            way = 1 if side == "above" else -1
            start, end = ((z, way * stations.radius[stations.key(z)]) for z in (first, second))
            view.dimension(start, end, side, template)

    tie(surfaces.start, surfaces.end, "below", "<>" + _SPACER_TOLERANCE * (part.kind == PartKind.SPACER))
    if len(surfaces.cylinders) == len(part.features) == 1 and part.kind != PartKind.GEAR:
        (rod,) = surfaces.cylinders  # it has nothing else to size, so its chamfer gets a dimension
        view.dimension((rod.start, rod.radius), (rod.flat[0], rod.radius), "above", "(<>)")
    for size in part.sizes:
        if size.axis == "z" and {stations.key(size.start[2]), stations.key(size.end[2])} <= stations.radius.keys():
            stations.tie(size.start[2], size.end[2])
    for groove in detailed:
        stations.tie(groove.start, groove.end)
        if is_ring_groove(groove.segment) and (reach := _groove_reach(groove, surfaces)):
            tie(*reach, "below" if groove.outer else "above", "<>" + _GROOVE_TOLERANCE)
    for cylinder, limits in _working_lengths(surfaces):
        tie(cylinder.start, cylinder.end, "below" if cylinder.outer else "above", "<>" + limits)
    for end, z in _from_the_ends(surfaces, stations):
        tie(end, z, "below" if z in stations.outer else "above")
