"""A ring and its ring carrier as parts."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from gearcalc.geometry.form import Hand
from gearcalc.parts.axes import from_origin
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Turned
from gearcalc.parts.outlines import bolt_circle, on_circle
from gearcalc.parts.segments import Segment, Surface
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, dowel_in, screw_in
from gearcalc.synthesis.hardware.treatment import REAMED_LATER, core_treatment
from gearcalc.synthesis.housings.round.bolt_circles import BoltRing
from gearcalc.synthesis.housings.round.unit import RoundUnit, Steps, between, edge, place_about, step
from gearcalc.synthesis.internals.plates import STEEL, Plate
from gearcalc.synthesis.shafts.toothing import toothed_segments
from gearcalc.synthesis.shafts.wheels import gear_part


def ring_names(unit: RoundUnit) -> tuple[str, ...]:
    """Return the ring's part name, or those of its halves from low Z."""
    ring = unit.stage.gears[-1]
    return (f"{ring.name}-a", f"{ring.name}-b") if ring.hand == Hand.DOUBLE else (ring.name,)


def _within(holes: Holes, low: float, high: float) -> Holes | None:
    """Return what lies of these holes between two planes. One that leaves too thin a floor goes right through."""
    first, last = sorted((holes.start, holes.end))
    if min(last, high) - max(first, low) < 1e-6:
        return None
    if holes.through or high - low - (min(last, high) - max(first, low)) < 0.3 * holes.diameter:
        ends = (low, high) if holes.start < holes.end else (high, low)
        return between(holes, *ends, through=True)
    return between(holes, min(max(holes.start, low), high), min(max(holes.end, low), high))


def add_ring(
    builder: Builder, unit: RoundUnit, phase: float, holes: Sequence[Holes], bolts: BoltRing, touches: Sequence[str]
) -> None:
    """Place the ring with these holes in its rim.

    The halves of a double helix are parts of their own. The part that is named as the gear is then the matched pair:
    it has a STEP file and the sheet with the gear's data, but no instance.
    """
    gear, names, plane = unit.stage.gears[-1], ring_names(unit), unit.place.plane
    ring_carrier = unit.casing.ring_carrier
    rotor = unit.shaft(ring_carrier.side).name if ring_carrier else None
    teeth, half = toothed_segments(gear, phase), gear.total_width / 2

    def part(bore: tuple[Segment, ...], low: float, high: float, *notes: str) -> Part:
        outside = Segment(
            high - low,
            unit.casing.ring_diameter,
            Surface.RIM,
            fit="h8" if ring_carrier else "h6",
            chamfer=edge(gear.m_n * 3),
        )
        body = Turned((outside,), bore, low, unit.centre, label="rim")
        return gear_part(gear, body, *filter(None, (_within(item, low, high) for item in holes)), notes=notes)

    centred = "nothing: by it the ring is run true on its ring carrier" if ring_carrier else "the housing's spigots"
    making = [f"Datum A fits into {centred}. {REAMED_LATER}."]
    making += ["Harden the teeth only: keep the faces, the outside and the holes soft."] * bool(gear.case_depth)
    if len(names) == 1:
        whole = part(teeth, plane - half, plane + half, *making)
        place_about(builder, whole, unit.origin, rotor=rotor, touches=touches)
        return
    depth = min(gear.total_width, 4 * bolts.dowel)
    centres = on_circle(unit.centre, bolts.circle, (0, 180))
    face = Face("z", plane + depth / 2)
    holes = [
        *holes,
        dowel_in(builder, face, centres, bolts.dowel, depth, touches=names, label="match", rated=False, rotor=rotor),
    ]
    note = (
        f"This sheet is for joining and inspecting {' and '.join(names)}, whose teeth are cut apart. Clamp them with "
        f"their outsides flush, and line up their teeth in the joint face within {gear.f_pT / 1000:.3f}. Ream and "
        "dowel the holes at 0° and 180°, then inspect the teeth as one gear."
    )
    builder.parts[gear.name] = from_origin(part(teeth, plane - half, plane + half, note), unit.origin)
    groove = tuple(replace(segment, length=gear.gap / 2) for segment in teeth[1:-1])
    note = (
        f"One half of {gear.name}: mark it with its mate. Seen from the right of the section, the middle of a tooth, "
        f"carried on to the joint face, lies at {phase % (360 / gear.z):.3f}°, within 0.1 along the reference circle."
    )
    halves = (
        part((teeth[0], *groove), plane - half, plane, note, *making),
        part((*groove, teeth[-1]), plane, plane + half, note, *making),
    )
    for item, name, other in zip(halves, names, names[::-1], strict=True):
        place_about(builder, replace(item, name=name), unit.origin, rotor=rotor, touches=(*touches, other))


def _round_root(plate: Plate) -> tuple[Steps, Steps]:
    """Return the steps of a disc that is one piece with its shaft, whose end is its hub. The two overlap a little."""
    rounded = partial(step, chamfer=edge(plate.thickness), fillet=plate.fillet)
    within = min(plate.hub_diameter, 2 * plate.radius) - 2
    steps = [plate.steps[0], *(each for each in plate.steps[1:] if each[1] > plate.hub_diameter)]
    outer = [(end, rounded(diameter)) for end, diameter in steps]
    return outer, [(plate.hub[0], step(plate.recess, Surface.RECESS)), (outer[-1][0], step(within))]


def plate_contours(unit: RoundUnit, side: int, plate: Plate, member: str) -> tuple[Steps, Steps]:
    """Return the outer and inner steps of a disc with its hub, from the disc's face."""
    if unit.casing.internals.setting.end(side).integral:
        return _round_root(plate)
    hub = unit.hub(member)
    near, far = sorted(unit.distance(side, z) for z in (hub.start, hub.end))
    bore = hub.bore[:: unit.outward(side)]
    ends = list(accumulate((segment.length for segment in bore), initial=near))[1:]
    rounded = partial(step, chamfer=edge(plate.thickness), fillet=plate.fillet)
    outer = [(min(end, far), rounded(diameter)) for end, diameter in plate.steps[:-1]]
    outer.append((far, rounded(plate.steps[-1][1])))
    return outer, [(near, step(plate.recess, Surface.RECESS)), *zip(ends, bore, strict=True)]


def add_ring_carrier(builder: Builder, unit: RoundUnit) -> list[Holes]:
    """Place the ring carrier with its screws and dowels, and return the holes that they need in the ring."""
    ring_carrier, bolts, rings = unit.casing.ring_carrier, unit.casing.ring_bolts, ring_names(unit)
    assert ring_carrier
    side, shaft, plate = ring_carrier.side, unit.shaft(ring_carrier.side), ring_carrier.plate
    seat, touches = unit.face(side, ring_carrier.face + ring_carrier.flange), (ring_carrier.name, *rings)
    # The screws pass through the near half of a ring in two, and clamp it.
    grip = ring_carrier.flange + (ring_carrier.face if len(rings) == 2 else 0.0)
    centres = unit.bolts(bolts)
    clear, tapped = screw_in(
        builder, seat, centres, bolts.d, grip, touches=touches, label="ring screws", rotor=shaft.name, **bolts.keys
    )
    reach = min(ring_carrier.flange, 2 * ring_carrier.face / len(rings))
    face = unit.face(side, ring_carrier.face + reach)
    dowels = dowel_in(builder, face, unit.dowels(bolts), bolts.dowel, 2 * reach, touches=touches, rotor=shaft.name)
    outer, inner = plate_contours(unit, side, plate, ring_carrier.name)
    flange = step(2 * ring_carrier.flange_radius, Surface.FLANGE, roughness=1.6, chamfer=edge(ring_carrier.flange))
    outer = [
        (ring_carrier.face + ring_carrier.flange, flange),
        (outer[0][0], step(2 * plate.radius, chamfer=edge(ring_carrier.flange))),
        *outer[1:],
    ]
    fillet = round(0.3 * plate.thickness)
    inner = [(plate.face, step(ring_carrier.bore, fillet=fillet)), *inner]
    joint = unit.z(side, ring_carrier.face)
    features: list[Feature] = [unit.turned(side, ring_carrier.face, outer, inner, label="body")]
    features += [between(clear, seat.at, joint), between(dowels, seat.at, joint)]
    boss = max(plate.boss_diameter, plate.recess)
    flat = ring_carrier.bore - 2 * fillet - 1  # the diameter within which a hole keeps off the fillet
    if (size := math.floor(min(0.25 * (ring_carrier.bore - boss), 0.4 * (flat - boss)))) >= 5:
        windows = bolt_circle(unit.centre, min(round((ring_carrier.bore + boss) / 2 + 0.4 * size), flat - size), 6)
        features.append(unit.face(side, plate.back).holes(windows, size, plate.thickness, "oil passage"))
    notes = (
        *core_treatment(STEEL, ring_carrier.ruling_section),
        f"{REAMED_LATER}, with the ring running true to the hub's bore.",
    )
    part = Part(ring_carrier.name, PartKind.CARRIER, tuple(features), STEEL, notes=notes)
    place_about(builder, part, unit.origin, rotor=shaft.name, touches=(shaft.part, *rings))
    return [replace(clear, through=False), tapped, between(dowels, joint, dowels.end)]
