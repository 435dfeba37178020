"""Each shaft with all that sits on it: gears, keys, bearings, spacers, nuts and coupling sleeves."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearcalc.data.keys import key_for
from gearcalc.data.seals import Seal
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.model.bodies import Retainer, Shaft
from gearcalc.model.couplings import Cage, Clutch, Hinge
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part, PartKind, Prism, Size, Turned
from gearcalc.parts.outlines import rectangle
from gearcalc.parts.segments import Segment, Surface, spans
from gearcalc.rating.results import GearResult, StageResult
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.bought import bearing_part, key_part, retainer_part, washer_part
from gearcalc.synthesis.hardware.treatment import core_treatment
from gearcalc.synthesis.housings.covers import named_apart, seal_part
from gearcalc.synthesis.shafts.stacks import TOUCHING, between_shoulders, shoulder_notes, spacer_notes
from gearcalc.synthesis.shafts.wheels import gear_part, wheel_part

_TAB_PLAY = 0.5  # of a lock washer's tab in its slot
_WEARING = 4.0  # m/s, from which a lip wears a groove into soft steel
_HINGE_TILT = 5e-3  # rad at which the contact of a crowned spline reaches the ends of its teeth


def _hinge_notes(shaft: Shaft, hinges: Sequence[Hinge]) -> Iterator[str]:
    for hinge in hinges:
        if hinge.bodies[0] == shaft.name:
            drop = math.ceil(1000 * hinge.engaged * _HINGE_TILT / 4) / 1000
            yield f"Crown each flank of the spline by {drop:g} at its ends, so that the sun can tilt in its socket."
        elif hinge.bodies[1] == shaft.name:
            yield "Nitride the socket's spline to 550 HV at least."


def _notes(shaft: Shaft, cut: list[GearResult], seals: Sequence[Seal]) -> Iterator[str]:
    worn = any(seal.lip and seal.speed > _WEARING for seal in seals)
    if cut and cut[0].case_depth:
        also = " and the spline" if not shaft.bearings else " and the seal seat" * worn
        yield f"Harden the teeth{also} only: keep all else soft."
    else:
        yield from core_treatment(shaft.steel.name, *(segment.diameter for segment in shaft.segments))
        yield from ["Harden the seal seat to 45 HRC at least, 0.3 deep, clear of its fillet."] * worn
    if seals:
        yield "Plunge grind the seal seat, free of lead. Round and polish the edges that the seal passes over."
    yield from shoulder_notes(shaft)
    if {Surface.BORE, Surface.PLAIN} <= {segment.role for segment in shaft.bore}:
        yield "The blind bore may end in a cone or a radius, if no point of it is deeper than drawn."


def _at_high_end(shaft: Shaft, ring: Retainer) -> bool:
    return ring.start + ring.end > shaft.start + shaft.end


def _washer_slots(shaft: Shaft) -> Iterator[Prism]:
    """Each runs from under a lock washer out through the shaft's tip."""
    for ring in shaft.retainers:
        if ring.nut and (washer := ring.nut.washer):
            low, high, length = (round(z - shaft.start, 6) for z in (ring.start, ring.end, shaft.end))
            span = (low - _TAB_PLAY, length) if _at_high_end(shaft, ring) else (0.0, high + _TAB_PLAY)
            half = (washer.tab_width + _TAB_PLAY) / 2
            outline = rectangle((-half, half), (washer.tab_radius - _TAB_PLAY, washer.d))
            yield Prism(outline, "z", *span, cut=True, label="washer slot", machined=True)


def _retaining(shaft: Shaft, ring: Retainer) -> Iterator[tuple[float, float, Part]]:
    """Yield a retainer's parts after their ends: a lock washer lies between its nut and what that holds."""
    if ring.nut and (washer := ring.nut.washer):
        t, high = washer.thickness, _at_high_end(shaft, ring)
        start = ring.start if high else ring.end - t
        yield start, start + t, washer_part(ring.nut)
        start = ring.start + t * high
        ring = replace(ring, start=start, end=start + ring.nut.width, outer_diameter=ring.nut.outer_diameter)
    yield ring.start, ring.end, retainer_part(ring, tuple(spacer_notes(shaft, ring)))


def _shaft_part(shaft: Shaft, gears: Mapping[str, GearResult], seals: Sequence[Seal]) -> Part:
    cut = [gears[segment.teeth.gear] for segment in shaft.segments if segment.teeth]
    material, density = (cut[0].material.name, cut[0].material.density) if cut else (shaft.steel.name, DENSITY)
    body = Turned(shaft.segments, shaft.bore, label="body")
    sizes, notes = tuple(between_shoulders(shaft)), tuple(_notes(shaft, cut, seals))
    return Part(
        shaft.part,
        PartKind.SHAFT,
        (body, *_washer_slots(shaft)),
        material,
        density,
        sizes=sizes,
        notes=notes,
        stock=any(shoulder_notes(shaft)),
    )


def _toothed_lengths(shaft: Shaft, gears: Mapping[str, GearResult]) -> Iterator[Part]:
    """Every gear has a part of its name. For one of several on a shaft, that is its teeth alone, with no instance."""
    for name in dict.fromkeys(s.teeth.gear for s in shaft.segments if s.teeth and s.teeth.gear != shaft.part):
        ranks = [rank for rank, segment in enumerate(shaft.segments) if segment.teeth and segment.teeth.gear == name]
        body = Turned(shaft.segments[ranks[0] : ranks[-1] + 1], (), -gears[name].total_width / 2, label="teeth")
        yield gear_part(gears[name], body, notes=(f"Not a part of its own: these teeth are cut on {shaft.part}.",))


def _add_keys(builder: Builder, shaft: Shaft) -> None:
    for low, high, segment in spans(shaft.segments, shaft.start):
        key = key_for(segment.diameter)
        if not (segment.keyway and key):
            continue
        hubs = [hub.carries for hub in shaft.hubs if hub.start < (low + high) / 2 < hub.end]
        radius = segment.diameter / 2 - segment.keyway.depth
        for angle in segment.keyway.angles:
            x, y = (radius * f(math.radians(angle)) for f in (math.cos, math.sin))
            placement = Frame((shaft.x + x, shaft.y + y, (low + high) / 2), turn=angle - 90)
            builder.place(key_part(key, segment.keyway), placement, rotor=shaft.name, touches=(shaft.part, *hubs))


def _add_rings(builder: Builder, shaft: Shaft) -> None:
    """Place bearings and retainers. Each touches the shaft, and what lies against its faces."""
    rings = [(s.start, s.end, bearing_part(s.catalogue), None) for s in shaft.bearings]
    held = [(*placed, shaft.name) for ring in shaft.retainers for placed in _retaining(shaft, ring)]
    row = [(low, high, part.name) for low, high, part, _ in (*rings, *held)]
    row += [(hub.start, hub.end, hub.carries) for hub in shaft.hubs]
    for low, high, part, rotor in (*rings, *held):
        beside = [name for a, b, name in row if min(abs(a - high), abs(b - low)) < TOUCHING]
        builder.place(
            named_apart(builder, part), Frame((*shaft.centre, low)), rotor=rotor, touches=(shaft.part, *beside)
        )


def _connection_sizes(shaft: Shaft) -> Iterator[Size]:
    for low, high, segment in spans(shaft.segments, shaft.start):
        if segment.role == Surface.SHAFT_END:
            r, z, x = segment.diameter / 2, (low + high) / 2, shaft.x
            yield Size(
                f"{shaft.name} end", "x", (x - r, shaft.y, z), (x + r, shaft.y, z), fit=segment.fit, diameter=True
            )
            yield Size(f"{shaft.name} end length", "z", (x + r, shaft.y, low), (x + r, shaft.y, high))


def _sleeve_part(coupling: Clutch) -> Part:
    length, spline = round(coupling.end - coupling.start, 6), coupling.spline
    collar = Segment((length - coupling.groove_width) / 2, coupling.outer_diameter, Surface.COLLAR, chamfer=1.0)
    groove = Segment(coupling.groove_width, coupling.groove_diameter, Surface.FORK_GROOVE, roughness=0.8)
    body = Turned(
        (collar, groove, collar), (Segment(length, spline.hub_minor, Surface.BORE, fit="H11", spline=spline),)
    )
    notes = (
        "Case harden all over to 58 to 62 HRC; case depth CHD 550 HV 0.4 to 0.7.",
        f"Round both ends of the spline's teeth across their thickness, "
        f"R{0.4 * spline.thickness:.1f}, so that they find their way in at rest.",
    )
    return Part(coupling.name, PartKind.COUPLING, (replace(body, label="body"),), "16MnCr5", notes=notes)


def lay_out_shafts(builder: Builder, gearbox: Gearbox, stages: Sequence[StageResult]) -> None:
    """Place every shaft and what it carries, but for the carriers of planets and rings."""
    gears = {gear.name: gear for stage in stages for gear in stage.gears}
    carriers = {coupling.name for coupling in gearbox.couplings if isinstance(coupling, Cage)}
    for shaft in gearbox.shafts.values():
        # A shaft that passes through a hollow one runs in that one's seal.
        seats = {segment.diameter for segment in shaft.segments if segment.role == Surface.SEAL_SEAT}
        ends = [end for other in gearbox.shafts.values() if other.centre == shaft.centre for end in other.closures]
        seals = [end.seal for end in ends if end.seal and end.seal.d in seats]
        touches = [*(hub.carries for hub in shaft.hubs), *(seal_part(seal).name for seal in seals)]
        hinges = [hinge for hinge in gearbox.hinges if shaft.name in hinge.bodies]
        touches += [name for hinge in hinges for name in hinge.parts if name != shaft.part]
        part = _shaft_part(shaft, gears, seals)
        part = replace(part, notes=(*part.notes, *_hinge_notes(shaft, hinges)))
        place = builder.join if shaft.part in carriers else builder.place
        place(part, Frame((*shaft.centre, shaft.start)), rotor=shaft.name, touches=touches)
        for gear in (gear for gear in gearbox.gears.values() if gear.body == shaft.name):
            if hub := gearbox.hub_of(gear):
                builder.place(
                    wheel_part(gears[gear.name], hub, gear.phase), Frame((*shaft.centre, gear.plane)), rotor=shaft.name
                )
        builder.parts |= {teeth.name: teeth for teeth in _toothed_lengths(shaft, gears)}
        _add_keys(builder, shaft)
        _add_rings(builder, shaft)
        builder.sizes += _connection_sizes(shaft)
    for sleeve in gearbox.clutches:
        joined = [gearbox.shafts[name].part for name in (sleeve.home, sleeve.other)]
        placement = Frame((*gearbox.shafts[sleeve.home].centre, sleeve.start))
        builder.place(_sleeve_part(sleeve), placement, rotor=sleeve.home, touches=joined, travel=sleeve.travel)
