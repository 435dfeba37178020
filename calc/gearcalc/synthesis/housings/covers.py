"""Bearing covers, lip seals and retaining rings, with the bore and tapped holes that they need of a housing.

A cover's own Z points out of the housing, and is 0 on the face where it sits.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from gearcalc.data.bolts import screw
from gearcalc.data.seals import Seal
from gearcalc.model.bearings import Bearing, Role
from gearcalc.model.bodies import Beyond, Closure
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Point, Prism, Size, Turned
from gearcalc.parts.outlines import on_circle
from gearcalc.parts.segments import Segment, Surface
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, screw_in, tapped_holes
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK
from gearcalc.synthesis.housings.bosses import Boss, CoverPattern, Flange, Flat, cover_pattern
from gearcalc.synthesis.housings.castings import cast_part
from gearcalc.synthesis.housings.gear_case import GearCase
from gearcalc.synthesis.housings.proportions import end_room

_LEAST_SPIGOT = 1.5  # wall of a spigot
_SEAL_LIP = 2.0  # thickness of the shoulder behind a seal
_SEAL_DEPTH = (0.5, 0.3)  # so that a seal of the greatest width still goes in flush
_SEAL_FILL = 2500.0  # kg/m³ of a lip seal's envelope; an estimate


def steps(start: float, ends: Iterable[tuple[float, Segment]]) -> tuple[Segment, ...]:
    """Return segments that run from `start` to the given positions, without those that have no length."""
    segments = []
    for end, segment in ends:
        if end > start + 1e-6:
            segments.append(replace(segment, length=end - start))
            start = end
    return tuple(segments)


def named_apart(builder: Builder, part: Part) -> Part:
    """Return the part under its own name, or under a numbered one if a different part has that."""
    variants = (replace(part, name=part.name if i == 1 else f"{part.name}-{i}") for i in count(1))
    return next(variant for variant in variants if builder.parts.get(variant.name, variant) == variant)


def bearing_seat(support: Bearing, end: float, shoulders: tuple[bool, bool]) -> list[tuple[float, Segment]]:
    """Return the `steps` of a bore as far as `end`, with a shoulder on the bearing's low-Z or high-Z side as asked."""
    seat = Segment(0, support.catalogue.D, Surface.BEARING_BORE, fit=support.fit, roughness=1.6)
    lip = Segment(0, support.catalogue.D_a, Surface.SHOULDER)
    before = [(support.start, lip)] if shoulders[0] else []
    return before + ([(support.end, seat), (end, lip)] if shoulders[1] else [(end, seat)])


def bearing_bore(centre: Point, support: Bearing, start: float, end: float, shoulders: tuple[bool, bool]) -> Turned:
    """Return the cut for one bearing, from `start` to `end`."""
    contour = steps(start, bearing_seat(support, end, shoulders))
    return Turned(contour, (), start, centre, cut=True, label=f"bearing bore {support.name}")


def screw_centres(centre: Point, pattern: CoverPattern) -> tuple[Point, ...]:
    return on_circle(centre, pattern.size.bolt_circle, pattern.angles)


def _body(support: Bearing, end: Closure, pattern: CoverPattern, flange: float, gap: float) -> Turned:
    bearing, size = support.catalogue, pattern.size

    def height(z: float) -> float:
        return round(end.side * (z - end.face), 6)

    ring, top = height(support.end if end.side > 0 else support.start), height(end.cover_end)
    held = support.held[end.side > 0]
    start = ring if held else min(0.0, max(ring + min(end_room(bearing.d), -ring / 2), -1.5 * flange))
    bore = min(max(bearing.D_a, math.ceil(end.clear_diameter + 2 * gap)), bearing.D - 2 * _LEAST_SPIGOT)
    hub = min(
        size.bolt_circle - screw(size.bolt).socket_head - 2, max(bore, end.seal.D if end.seal else 0) + 2 * flange
    )
    outer = [
        (0.0, Segment(0, bearing.D, Surface.SPIGOT, fit="h8", roughness=3.2, chamfer=0.5)),
        (flange, Segment(0, size.diameter, Surface.FLANGE, chamfer=0.5 if flange < 8 else 1.0)),
        (top, Segment(0, hub, chamfer=min(1.0, (top - flange) / 2))),
    ]
    if end.seal:
        seat, lead_in = top - end.seal.b, round(0.1 * end.seal.b, 1)
        inner = [
            (seat - _SEAL_LIP, Segment(0, bore)),
            (seat, Segment(0, min(max(end.passage + 2 * gap, end.seal.D - 6), end.seal.D - 1))),
            (top, Segment(0, end.seal.D, Surface.SEAL_SEAT, fit="H8", roughness=3.2, chamfer=lead_in)),
        ]
    elif end.kind == Beyond.CLOSED:
        inner = [(top - flange, Segment(0, bore)), (top, Segment(0, 0.0))]
    else:
        inner = [(top, Segment(0, max(bore, min(end.passage + 2 * gap, bearing.D - 2 * _LEAST_SPIGOT))))]
    return Turned(steps(start, outer), steps(start, inner), start, label="body")


def _facing(pattern: CoverPattern) -> float:
    """Return the direction of a cover's own +X: that of its nearest flat, so that both walls may share a part."""
    return min(pattern.flats).direction if pattern.flats else 0.0


def _cover(builder: Builder, support: Bearing, end: Closure, pattern: CoverPattern, flange: float) -> Part:
    def own(direction: float) -> float:
        return round(end.side * (direction - _facing(pattern)), 9) % 360

    size = pattern.size
    centres = tuple(sorted(on_circle((0.0, 0.0), size.bolt_circle, [own(angle) for angle in pattern.angles])))
    body = _body(support, end, pattern, flange, builder.running_gap)
    features: list[Feature] = [body, Face("z", flange).holes(centres, screw(size.bolt).hole, flange, "screws")]
    top = abs(end.cover_end - end.face)
    for direction, distance in sorted(((own(flat.direction), flat.distance) for flat in pattern.flats), reverse=True):
        outline = Flat(distance, direction).beyond((0.0, 0.0), size.diameter, 2 * size.diameter)
        features.append(Prism(outline, "z", 0.0, top, cut=True, label="flat", machined=True))
    kind = "seal-cover" if end.seal else "blind-cover" if end.kind == Beyond.CLOSED else "retaining-ring"
    notes = [] if kind == "retaining-ring" else ["Fit with liquid sealant under the flange."]
    if support.held[end.side > 0]:
        purpose = (
            "to set the bearings' end play" if support.role == Role.OPPOSED else "to leave the outer ring 0 to 0.1"
        )
        notes.append(f"Deliver the spigot {FITTING_STOCK:g} longer: it is faced at assembly, {purpose}.")
    sizes = []
    if end.seal:
        bottom, mouth = ((0.0, end.seal.D / 2, round(z, 6)) for z in (top - end.seal.b, top))
        sizes.append(Size("depth of the seal's bore", "z", bottom, mouth, _SEAL_DEPTH))
    part = cast_part(
        builder, f"{kind}-{support.catalogue.D:g}".replace(".", "-"), PartKind.COVER, features, sizes, notes
    )
    return replace(part, stock=support.held[end.side > 0])


def seal_part(seal: Seal) -> Part:
    body = Turned((Segment(seal.b, seal.D),), (Segment(seal.b, seal.d),), -seal.b)
    mass = math.pi / 4 * (seal.D**2 - seal.d**2) * seal.b * _SEAL_FILL * 1e-9
    name = f"seal-{seal.d:g}x{seal.D:g}x{seal.b:g}".replace(".", "-")
    name += "" if seal.lip == "NBR" else f"-{seal.lip.lower() or f'labyrinth-{math.ceil(seal.speed)}'}"
    return Part(name, PartKind.SEAL, (body,), seal.lip or "Bronze", _SEAL_FILL, seal.designation, mass)


def add_cover(
    builder: Builder,
    centre: Point,
    support: Bearing,
    end: Closure,
    housings: Iterable[str],
    shaft_part: str,
    pattern: CoverPattern | None = None,
    grade: str = "8.8",
) -> Holes:
    """Place the cover at a shaft's end, with its seal and screws, and return the housing's tapped holes.

    A `closed` end gets a blind cover, an end with a seal a seal cover, and any other a retaining ring.
    """
    pattern, housings = pattern or cover_pattern(support, end), tuple(housings)
    face = Face("z", end.face, end.side)
    flange = min(pattern.size.thickness, abs(end.cover_end - end.face))
    cover = named_apart(builder, _cover(builder, support, end, pattern, flange))
    holds = (support.part,) if support.held[end.side > 0] else ()
    # On the low-Z side a cover is turned over, which reverses its X.
    turn = _facing(pattern) if end.side > 0 else (180 - _facing(pattern)) % 360
    builder.place(cover, face.placement(centre, turn), touches=housings + holds)
    if end.seal:
        outermost = Face("z", end.cover_end, end.side)
        builder.place(seal_part(end.seal), outermost.placement(centre), touches=(cover.name, shaft_part))
    seat, centres, label = face.raised(flange), screw_centres(centre, pattern), f"cover screws {support.name}"
    parts = (cover.name, *housings)
    return screw_in(builder, seat, centres, pattern.size.bolt, flange, parts, label, head="socket", grade=grade)[1]


def close_boss(builder: Builder, case: GearCase, boss: Boss, castings: tuple[str, ...]) -> tuple[Turned, Holes]:
    """Place a boss's cover, or offer its face to the next housing. Return its bore and its threads."""
    support, end, size, grade = boss.support, boss.end, boss.pattern.size, case.proportions.cover_class
    shoulders = (support.held[0] and end.side > 0, support.held[1] and end.side < 0)
    low, high = sorted((case.inside[end.side > 0], end.face))
    bore = bearing_bore(boss.centre, support, low, high, shoulders)
    if end.kind != Beyond.OVERHUNG:
        shaft = case.shaft(boss.shaft).part
        return bore, add_cover(builder, boss.centre, support, end, castings, shaft, boss.pattern, grade)
    builder.flanges[boss.shaft, end.side] = Flange(boss, castings, grade)
    face, centres = Face("z", end.face, end.side), screw_centres(boss.centre, boss.pattern)
    return bore, tapped_holes(face, centres, size.bolt, size.thickness, f"flange screws {support.name}")
