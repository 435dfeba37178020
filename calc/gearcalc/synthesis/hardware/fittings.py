"""Eye bolts, oil fittings and the inspection cover, each with the boss and hole that it needs of a housing.

A fitting stands on a `Face`, which is the top of its boss. The boss reaches `depth` into the housing, so add bosses
before the inside is cut out, and holes after.
"""

import math
from dataclasses import dataclass

from gearcalc.data.bolts import EyeBolt, screw
from gearcalc.data.pipe_ports import Port, port_for
from gearcalc.model.interfaces import OilPort, PortKind
from gearcalc.parts.features import Feature, Part, PartKind, Point, Prism, Turned
from gearcalc.parts.outlines import hexagon, rectangle
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, screw_in
from gearcalc.synthesis.housings.proportions import blind_depth, bolt_at_least, tapped_depth


@dataclass(frozen=True)
class FittingSeat:
    """What a fitting needs of its housing."""

    boss: Feature
    cuts: tuple[Feature, ...]


def _boss(face: Face, centre: Point, diameter: float, depth: float, label: str) -> Turned:
    start = face.span(-depth, 0.0)[0]
    return Turned((Segment(depth, diameter),), (), start, centre, face.axis, label=f"{label} boss", machined=False)


def _fitting(kind: PortKind, port: Port, lance: float = 0.0) -> Part:
    d = port.diameter
    screwed: tuple[Segment, ...] = (Segment(port.length, d, thread=port.thread), Segment(3.0, port.collar))
    if lance:
        screwed = (Segment(lance, round(0.6 * d)), *screwed)
    top = 3.0 + round(0.4 * d)
    flats = port.collar - 4 if kind == PortKind.LEVEL_GLASS else port.across_flats
    features: list[Feature] = [Turned(screwed, start=-port.length - lance), Prism(hexagon(flats), "z", 3.0, top)]
    if kind == PortKind.BREATHER:
        features.append(Turned((Segment(0.4 * d, 0.6 * d), Segment(0.6 * d, port.collar, chamfer=0.12 * d)), start=top))
    elif kind == PortKind.LEVEL_GLASS:
        features.append(Turned((Segment(2.0, 0.8 * flats),), start=top - 2, cut=True))
    elif kind != PortKind.DRAIN_PLUG:
        features.append(Turned((Segment(0.7 * d, 0.7 * d),), start=top))
    designation = (
        f"DIN 910 - {port.thread}" if kind == PortKind.DRAIN_PLUG else f"{kind.capitalize()} {port.thread}, ISO 228"
    )
    name = f"{kind} {port.thread}".lower().replace(" ", "-").replace("/", "-")
    if lance:
        name, designation = f"{name}-{lance:g}", f"{designation}, with a {lance:g} mm lance"
    return Part(name, PartKind.FITTING, tuple(features), "Steel", designation=designation)


def add_fitting(
    builder: Builder,
    kind: PortKind,
    port: Port,
    face: Face,
    centre: Point,
    depth: float,
    housing: str,
    lance: float = 0.0,
) -> FittingSeat:
    """Place an oil fitting. Its hole runs through `depth`, which must reach the inside over its whole width.

    `lance` is the length of a nozzle's pipe, beyond its thread.
    """
    part = _fitting(kind, port, lance)
    builder.place(part, face.placement(centre), touches=(housing,))
    builder.ports.append(OilPort(kind, part.name, housing, port, face.point(centre)))
    hole = face.holes((centre,), port.diameter, depth, kind.value, thread=port.thread)
    return FittingSeat(_boss(face, centre, port.boss, depth, kind), (hole,))


def eye_bolt_depth(size: EyeBolt) -> float:
    """Return the metal that an eye bolt needs under its collar, so that its hole stays blind."""
    return blind_depth(size.d, size.shank) + math.ceil(max(4, 0.3 * size.d))


def eye_bolt_boss(size: EyeBolt) -> float:
    return size.collar + 2 * round(0.1 * size.collar)


def add_eye_bolt(builder: Builder, size: EyeBolt, face: Face, centre: Point, depth: float, housing: str) -> FittingSeat:
    """Place an eye bolt. On a face that looks up, its ring lies across the shafts."""
    middle = size.height - size.eye_outer / 2
    stem = (Segment(size.shank, size.d, thread=size.thread), Segment(0.85 * size.thickness, size.collar))
    # The ring is drawn a little slimmer than it is forged, so that it stays above the collar's face.
    outer = (Segment(size.thickness, size.eye_outer - 4, chamfer=round(0.2 * size.thickness, 1)),)
    ring = Turned(outer, (Segment(size.thickness, size.eye_inner),), -size.thickness / 2, (0.0, middle + 2), "y")
    features = (Turned(stem, start=-size.shank), ring)
    part = Part(f"eye-bolt-m{size.d:g}", PartKind.FITTING, features, "C15E", designation=size.designation)
    builder.place(part, face.placement(centre), touches=(housing,))
    hole = face.holes((centre,), size.d, blind_depth(size.d, size.shank), "eye bolt", through=False, thread=size.thread)
    return FittingSeat(_boss(face, centre, eye_bolt_boss(size), depth, "eye bolt"), (hole,))


@dataclass(frozen=True)
class Hatch:
    """A rectangular inspection cover. `length` and `width` run along the first and second coordinate of its face."""

    length: float
    width: float

    @property
    def bolt(self) -> float:
        return min(16.0, bolt_at_least(max(5, min(self.length, self.width) / 30 + 2)))

    @property
    def rim(self) -> float:
        return 2 * math.ceil(1.2 * self.bolt)

    @property
    def thickness(self) -> float:
        return float(round(0.6 * self.bolt + 1))

    @property
    def least_depth(self) -> float:
        """The metal that it needs under its face, so that its screws' holes stay blind."""
        return tapped_depth(self.bolt, self.thickness) + 3

    def outline(self, centre: Point, inset: float = 0.0) -> tuple[tuple[float, float, float], ...]:
        (u, v), a, b = centre, self.length / 2 - inset, self.width / 2 - inset
        return rectangle((u - a, u + a), (v - b, v + b), self.rim / 2)

    def vent(self, port: Port) -> Port:
        """The breather in its middle: of this size if that fits between its screws, and else the smallest."""
        return port if port.boss <= min(self.length, self.width) - 2 * self.rim else port_for(0.0)

    def screws(self, centre: Point) -> tuple[Point, ...]:
        def row(size: float) -> list[float]:
            gaps = math.ceil((size - self.rim) / (14 * self.bolt))
            return [round(2 * (size - self.rim) * (i / gaps - 0.5)) / 2 for i in range(gaps + 1)]

        along, across = row(self.length), row(self.width)
        edge = [(u, v) for u in along for v in across if abs(u) == along[-1] or abs(v) == across[-1]]
        return tuple((centre[0] + u, centre[1] + v) for u, v in edge)


def add_inspection_cover(
    builder: Builder, hatch: Hatch, face: Face, centre: Point, depth: float, housing: str, breather: Port | None = None
) -> FittingSeat:
    """Place an inspection cover on a face, with a breather in its middle if one is given."""
    origin, top = (0.0, 0.0), Face("z", hatch.thickness)
    features: list[Feature] = [
        Prism(hatch.outline(origin), "z", 0.0, hatch.thickness, label="plate", machined=True),
        top.holes(hatch.screws(origin), screw(hatch.bolt).hole, hatch.thickness, "screws"),
    ]
    if breather:
        boss = Face("z", breather.length)
        features.append(_boss(boss, origin, breather.boss, breather.length, "breather"))
        features.append(boss.holes((origin,), breather.diameter, breather.length, "breather", thread=breather.thread))
    name = f"inspection-cover-{hatch.length:g}x{hatch.width:g}" + ("-vented" if breather else "")
    notes = ("Fit with liquid sealant.", *["Weld the boss on, oil-tight, or machine it from solid."] * bool(breather))
    placement = face.placement(centre, 90.0 * (face.axis == "x"))  # its length lies along the face's first coordinate
    builder.place(Part(name, PartKind.COVER, tuple(features), "S235JR", notes=notes), placement, touches=(housing,))
    if breather:
        add_fitting(builder, PortKind.BREATHER, breather, face.raised(breather.length), centre, breather.length, name)
    seat, label = face.raised(hatch.thickness), "inspection cover screws"
    screws, parts = hatch.screws(centre), (name, housing)
    _, tapped = screw_in(builder, seat, screws, hatch.bolt, hatch.thickness, parts, label, head="socket", rated=False)
    span = face.span(-depth, 0.0)
    opening = Prism(hatch.outline(centre, hatch.rim), face.axis, *span, cut=True, label="inspection opening")
    return FittingSeat(Prism(hatch.outline(centre), face.axis, *span, label="inspection pad"), (opening, tapped))
