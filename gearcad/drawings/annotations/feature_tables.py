"""Tables that give the size and place of features by coordinates, where dimensions would crowd the views."""

import cmath
import math
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass

from gearcad.drawings.annotations import holes as hole_text
from gearcad.drawings.annotations.limits import diameter_text
from gearcad.drawings.annotations.stated_sizes import AXES
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import Loop, number
from gearcad.drawings.paper.regions import flatten
from gearcad.drawings.paper.tables import WIDTH, table
from gearcalc.parts.axes import ORDER
from gearcalc.parts.features import Axis, Feature, Holes, Point, Prism, Turned, Vector
from gearcalc.parts.outlines import arc, edges, swung

NBSP = "\u00a0"  # keeps a pair of coordinates on one line


def axis_name(axis: Axis, primed: bool) -> str:
    """X' and Y' are the axes of tilted features."""
    return axis.upper() + "'" * (primed and axis != "z")


@dataclass(frozen=True)
class ZeroPoint:
    """Writes coordinates from the sheet's datum."""

    at: Vector
    primed: bool = False

    def of(self, feature: Feature) -> "ZeroPoint":
        """The same datum in the coordinates of a feature, which may be tilted."""
        return ZeroPoint((*swung(self.at[:2], -feature.tilt), self.at[2]), bool(feature.tilt))

    def plane(self, axis: Axis) -> str:
        first, second = (axis_name(AXES[n], self.primed) for n in ORDER[axis][:2])
        return f"({first},{NBSP}{second})"

    def stretch(self, axis: Axis, start: float, end: float, places: int = 2) -> str:
        first, last = (number(value - self.at[ORDER[axis][2]], places) for value in (start, end))
        return f"{axis_name(axis, self.primed)} {first} to {last}".replace(" ", NBSP)

    def point(self, axis: Axis, point: Point, places: int = 3) -> str:
        u, v = (number(value - self.at[n], places) for value, n in zip(point, ORDER[axis], strict=False))
        return f"({u},{NBSP}{v})"


def _outline(prism: Prism, origin: ZeroPoint) -> str:
    """Describe an outline as a circle, half circle or rectangle if it is one, and otherwise corner by corner."""
    loop: Loop = prism.outline
    places = 2 if prism.machined else 1
    arcs = [arc(a, b) for a, b in edges(loop) if a[2]]
    lines = [(a, b) for a, b in edges(loop) if not a[2]]
    radii = {round(abs(spoke), places) for _, spoke, _ in arcs}
    us, vs = zip(*flatten(loop, 1.0), strict=True)
    first, second = (AXES[n] for n in ORDER[prism.axis][:2])
    if not lines and len({(round(c.real, 3), round(c.imag, 3)) for c, _, _ in arcs}) == 1:
        centre = arcs[0][0]
        about = origin.point(prism.axis, (centre.real, centre.imag))
        return f"Ø{number(2 * radii.pop())} about {origin.plane(prism.axis)} {about}"
    square = all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-6 for a, b in lines)
    rounded = len(arcs) == 4 and len(radii) == 1 and all(abs(abs(sweep) - math.pi / 2) < 1e-6 for _, _, sweep in arcs)
    if square and len(lines) == 4 and (rounded or not arcs):
        sides = f"{origin.stretch(first, min(us), max(us), places)}, {origin.stretch(second, min(vs), max(vs), places)}"
        return sides + (f", corners R{number(radii.pop())}" if arcs else "")
    steps = [origin.plane(prism.axis) + ":"]
    for a, b in edges(loop):
        steps.append(origin.point(prism.axis, a[:2], places))
        if a[2]:
            centre, spoke, _ = arc(a, b)
            about = origin.point(prism.axis, (centre.real, centre.imag), places)
            steps.append(f"arc R{number(abs(spoke), places)} about {about}".replace(" ", NBSP))
    return " ".join(steps)


def _repeat(prism: Prism, tag: str, earlier: Prism) -> str:
    """Describe an outline by an earlier one, if it is that one turned about Z."""
    if prism.axis != "z" or earlier.axis != "z" or prism.label != earlier.label:
        return ""
    own, other = ([complex(u, v) for u, v, _ in each.outline] for each in (prism, earlier))
    if len(own) != len(other) or not own[0] or not other[0]:
        return ""
    turn = cmath.rect(1, cmath.phase(own[0] / other[0]))
    bulges = all(abs(a[2] - b[2]) < 1e-6 for a, b in zip(prism.outline, earlier.outline, strict=True))
    if not bulges or abs(turn - 1) < 1e-6 or any(abs(a - b * turn) > 1e-4 for a, b in zip(own, other, strict=True)):
        return ""
    return f"as {tag}, turned by {number(math.degrees(cmath.phase(turn)) % 360)}° about (0,{NBSP}0)"


def _hole_places(holes: Holes, origin: ZeroPoint, axes: Sequence[Point]) -> str:
    if len(holes.centres) > 1 and holes.axis == "z":
        for axis in axes:
            if (ring := hole_text.ring_of(holes.centres, axis)) and ring[0] == round(ring[0], 1):
                return f"on Ø{number(ring[0])} about {origin.point('z', axis)} {hole_text.spacing(ring[1])}"
    return f"{origin.plane(holes.axis)}: " + " ".join(origin.point(holes.axis, centre, 2) for centre in holes.centres)


def _steps(body: Turned, origin: ZeroPoint, drawn: bool) -> Iterator[str]:
    for start, end, s, outer in body.steps():
        size = diameter_text(s, outer) + ("" if s.end_diameter is None else f" to Ø{number(s.end_diameter)}")
        size = (f"({size})" if drawn and s.fit else size) + " inside" * (outer == body.cut)
        extras = {f"Ra{NBSP}": s.roughness, f"chamfer{NBSP}": s.chamfer, "R": s.fillet}
        stated = (name + number(value) for name, value in extras.items() if value)
        yield ", ".join([size, origin.stretch(body.axis, start, end), *stated])


def _making(body: Turned | Prism) -> str:
    return ("cut" if body.cut else "add") + ", machined" * body.machined


def feature_tables(
    tagged: Mapping[str, Feature], datum: ZeroPoint, datums: str, drawn: Container[Feature] = ()
) -> list[Figure]:
    """Return the tables of shapes, round features and holes. The fits of those in `drawn` also have a dimension."""
    axes = [datum.at[:2], *(f.centre for f in tagged.values() if isinstance(f, Turned) and f.axis == "z")]
    shapes, rounds, drillings = [], [], []
    described: dict[str, Prism] = {}
    on_axis = datum.at[:2] == (0.0, 0.0)
    for tag, f in tagged.items():
        origin = datum.of(f)
        extent = origin.stretch(f.axis, f.start, f.end)
        if isinstance(f, Prism):
            outline = next(filter(None, (_repeat(f, *earlier) for earlier in described.items() if on_axis)), "")
            described |= {} if outline else {tag: f}
            shapes.append((tag, f.label, _making(f), extent, outline or _outline(f, origin)))
        elif isinstance(f, Turned):
            centre = f"{origin.plane(f.axis)} {origin.point(f.axis, f.centre)}"
            rounds.append((tag, f.label, _making(f), centre, "; ".join(_steps(f, origin, f in drawn))))
        else:
            size = hole_text.describe(f) + hole_text.position(f, datums)
            drillings.append((tag, f.label, size, extent, _hole_places(f, origin, axes)))
    return [
        *table("Bores and round features", ("No.", "Feature", "Metal", "Axis at", "Sizes"), rounds, WIDTH),
        *table("Holes", ("No.", "For", "Size", "Drilled", "Centres"), drillings, WIDTH),
        *table("Shapes", ("No.", "Feature", "Metal", "Extent", "Outline"), shapes, WIDTH),
    ]
