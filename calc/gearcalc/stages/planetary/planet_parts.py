"""Planets on their pins, with bearings, spacers and keepers.

Each of these parts has its origin on the pin's axis in the gears' middle plane, and X outward from the sun.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.data.bolts import EYE_BOLTS, screw
from gearcalc.data.fits import tolerance
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.geometry.form import Hand
from gearcalc.model.frame import Frame
from gearcalc.model.gears import MountedGear
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Point, Prism, Size, Turned
from gearcalc.parts.outlines import on_circle, rectangle
from gearcalc.parts.segments import Segment, Surface
from gearcalc.stages.planetary.carrier import Carrier
from gearcalc.stages.planetary.meshing import planet_angles
from gearcalc.stages.planetary.planet_bearings import PlanetSeat, pin_steel
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.bought import bearing_part
from gearcalc.synthesis.hardware.fasteners import screw_in
from gearcalc.synthesis.hardware.handling import lifting_thread
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK, core_treatment
from gearcalc.synthesis.housings.proportions import blind_depth
from gearcalc.synthesis.housings.round.unit import RoundUnit, edge, step
from gearcalc.synthesis.shafts.toothing import clear_of_roots, toothed_segments
from gearcalc.synthesis.shafts.wheels import gear_part

BRONZE, BRONZE_DENSITY = "CuSn12Ni2-C", 8600.0
_END_PLAY = 0.2  # of a planet between thrust washers, on each side
_CASE_DEPTH = 0.052  # of a raceway, in diameters of its rollers
_HARD_STEEL, _HARD_FACES = "100Cr6", "Harden to 58 to 62 HRC, and grind both faces flat and parallel within 0.02."
_PULLED_FROM = 30.0  # the pin that gets a thread, by which it is drawn out or lifted
_SLOT_PLAY = 0.5  # of a keeper in its slot: more than the general tolerances of the two take away
# The land between the bearings is always longer than the spacer between their inner rings, which is held to ±0.05.
_LAND = (0.15, 0.05)


def _raceway(bearing: CatalogueBearing, what: str) -> tuple[float, str]:
    """Return the least depth of a raceway's case, and its note. The figures are bearing makers', from memory."""
    depth = max(0.3, math.ceil(10 * _CASE_DEPTH * bearing.D_w) / 10)
    return depth, (
        f"{what} is a raceway: case harden it to 58 to 62 HRC, CHD 550 HV at least {depth:g} after grinding. Grind and "
        "hone it, free of cracks and grinding burn."
    )


def _planet(unit: RoundUnit, seat: PlanetSeat) -> Part:
    gear, bearing = unit.stage.gears[1], seat.bearing
    beyond = (seat.width - gear.total_width) / 2
    boss = (Segment(beyond, clear_of_roots(gear), chamfer=min(beyond / 2, edge(gear.m_n))),) if beyond > 1e-6 else ()
    # The outer rings turn against the load, so they are held tightly.
    fit = "H7" if bearing.type == BearingType.PLAIN else "P6"
    length = seat.width if seat.rows == 1 else bearing.B * seat.rows / 2
    bore = Segment(length, bearing.D, Surface.BEARING_BORE, fit=fit, roughness=0.8, chamfer=edge(gear.m_n))
    inner = (bore,) if seat.rows == 1 else (bore, Segment(seat.middle, bearing.D_a, Surface.SHOULDER), bore)
    notes = ["Harden the teeth only: keep the bore soft."] if gear.case_depth else []
    if bearing.ringless:
        inner = (replace(bore, length=seat.width, fit="F6", roughness=0.2, chamfer=bearing.r),)
        depth, raceway = _raceway(bearing, "The bore")
        notes = [
            raceway,
            f"Case harden both faces too. Give each two radial oil grooves, {max(1, round(bearing.D / 16))} wide and "
            f"{bearing.r:g} deep, rounded.",
        ]
        if gear.case_depth and depth > gear.case_depth[1]:
            notes.append("Carburise in two runs, with the teeth masked during the first.")
    body = Turned((*boss, *toothed_segments(gear), *boss), inner, -seat.width / 2, label="body")
    if bearing.type == BearingType.PLAIN or bearing.ringless:
        notes.append(f"Both faces run on thrust washers: grind them to Ra 0.8, and the width {seat.width:g} to 0/-0.1.")
        return gear_part(gear, body, notes=tuple(notes))
    ends = ((0.0, bearing.D / 2, way * seat.middle / 2) for way in (-1, 1))
    land = Size("land between the bearings", "z", next(ends), next(ends), _LAND)
    return replace(gear_part(gear, body, notes=tuple(notes)), sizes=(land,))


def _pin(unit: RoundUnit, carrier: Carrier, seat: PlanetSeat) -> Part:
    """Return a pin whose Z runs towards its keeper, or the other way if the assembly's does."""
    local = replace(unit, place=replace(unit.place, plane=0.0))
    side, keeper, d = carrier.entry, carrier.keeper, carrier.pin
    plain = seat.bearing.type == BearingType.PLAIN
    end = carrier.back + keeper.height
    fit, roughness = ("h5", 0.2) if plain or seat.bearing.ringless else ("h6", 0.8)
    journal = step(d, Surface.BEARING_SEAT, fit=fit, roughness=roughness, chamfer=edge(d / 3))
    slot = local.span(side, carrier.back, carrier.back + keeper.thickness + _SLOT_PLAY)
    # Its thread stays short of a plain bearing's oil feed, and a bore stays short of its thread.
    room, thread = end - carrier.inside + (0 if plain else carrier.inside), []
    fitting = [eye for eye in EYE_BOLTS if eye.d <= 0.3 * d and blind_depth(eye.d, eye.shank) < room]
    if fitting and d >= _PULLED_FROM:
        eye = min(fitting, key=lambda eye: abs(eye.d - d / 6))
        thread = [lifting_thread(eye, ((0.0, 0.0),), local.z(side, end), local.outward(side))]
    floor = end - sum(abs(holes.end - holes.start) for holes in thread) - 5
    inner = [(floor, step(carrier.pin_bore)), (end, step(0.0))] if carrier.pin_bore else []
    body = local.turned(side, -carrier.back, [(end, journal)], inner, centre=(0.0, 0.0), label="pin")
    features: list[Feature] = [body, *thread]
    if keeper.screws:
        outline = rectangle((-d, d), (keeper.y[0] - _SLOT_PLAY, d))
        features.append(Prism(outline, "z", *slot, cut=True, label="keeper slot", machined=True))
    notes = [*core_treatment(pin_steel(seat.bearing), d)]
    if seat.bearing.ringless:
        notes.append(_raceway(seat.bearing, f"Ø{d:g}")[1])
    if plain:
        depth = max(0.5, round(d / 80, 1))
        notes.append(f"Induction harden the journal to 52 to 57 HRC, SHD {depth:g} to {2 * depth:g}, up to the slot.")
        # Oil comes out on the side away from the sun, where neither the teeth nor the centrifugal force press.
        last = max(abs(centre) for centre in seat.centres) + carrier.oil_hole
        ends = local.z(side, -carrier.back), local.z(side, last)
        features.append(Holes(((0.0, 0.0),), "z", *ends, carrier.oil_hole, through=False, label="oil feed"))
        outlets = tuple((0.0, centre) for centre in seat.centres)
        features.append(
            Holes(outlets, "x", d / 2, 0.0, math.ceil(1.5 * carrier.oil_hole) / 2, through=False, label="oil outlet")
        )
        notes.append("Blend the oil outlets into the journal with R1, polished. Flush the drillings.")
    if carrier.catcher:
        notes.append(
            f"Deliver the drilled end {FITTING_STOCK:g} longer: it is ground at assembly, for an end play of "
            "0.02 to 0.1 between the keeper and the oil catcher."
        )
    return Part(
        f"{unit.stage.name}-pin",
        PartKind.PIN,
        tuple(features),
        pin_steel(seat.bearing),
        notes=tuple(notes),
        stock=bool(carrier.catcher),
    )


def _sleeve(
    name: str, kind: PartKind, length: float, outside: Segment, bore: Segment, *notes: str, material: str = "C45E"
) -> Part:
    body = Turned((replace(outside, length=length),), (replace(bore, length=length),), -length / 2, label="body")
    return Part(name, kind, (body,), material, BRONZE_DENSITY if material == BRONZE else DENSITY, notes=notes)


def _rows(seat: PlanetSeat) -> list[tuple[Part, Frame]]:
    return [(bearing_part(seat.bearing), Frame((0.0, 0.0, z - seat.bearing.B / 2))) for z in seat.centres]


def _rolling(unit: RoundUnit, carrier: Carrier, seat: PlanetSeat) -> list[tuple[Part, Frame]]:
    """Return the bearings, and the spacers that hold their inner rings between the cheeks."""
    bearing, name = seat.bearing, unit.stage.name
    outside, bore = step(bearing.d_a), step(bearing.d, fit="F8")
    length = carrier.inside - seat.width / 2
    note = f"Deliver {FITTING_STOCK:g} longer: it is ground at assembly, for a planet's end play of 0.1 to 0.3."
    outer = replace(_sleeve(f"{name}-cheek-spacer", PartKind.SPACER, length, outside, bore, note), stock=True)
    parts = [(_sleeve(f"{name}-bearing-spacer", PartKind.SPACER, seat.middle, outside, bore), Frame())]
    parts += [(outer, Frame((0.0, 0.0, way * (carrier.inside - length / 2)))) for way in (-1, 1)]
    return parts + _rows(seat)


def _plain(unit: RoundUnit, carrier: Carrier, seat: PlanetSeat) -> list[tuple[Part, Frame]]:
    """Return the bushes, and the thrust washers between the planet and the cheeks."""
    bearing, name = seat.bearing, unit.stage.name
    outside = step(bearing.D, Surface.HUB_SEAT, fit="s6", roughness=0.8, chamfer=0.5)
    # Bore and pin are both held to IT5, and the middle of their tolerances gives the clearance that was rated.
    least = max(seat.clearance - tolerance(bearing.d, 5), seat.clearance / 2)
    bore = step(round(bearing.d + least, 3), Surface.BEARING_BORE, fit="H5", roughness=0.4, chamfer=0.5)
    note = (
        f"Leave the bore {FITTING_STOCK:g} undersize. Shrink into the planet, then finish it true to the teeth, and "
        "face it back to 0.2 to 0.5 below the planet's faces."
    )
    bush = _sleeve(f"{name}-bush", PartKind.BUSH, bearing.B, outside, bore, note, material=BRONZE)
    return _washers(unit, carrier, seat) + [(bush, Frame((0.0, 0.0, z))) for z in seat.centres]


def _ringless(unit: RoundUnit, carrier: Carrier, seat: PlanetSeat) -> list[tuple[Part, Frame]]:
    """Return the rows, the rings that guide them on the pin, and the thrust washers."""
    bearing, parts, single = seat.bearing, _washers(unit, carrier, seat) + _rows(seat), seat.rows == 1
    if (room := seat.middle / 2 if single else seat.middle) < 2:
        return parts
    outside, bore = step(bearing.d_a, roughness=0.8), step(bearing.d, fit="E8")
    name, length = f"{unit.stage.name}-bearing-spacer", round(room - _END_PLAY, 3)
    ring = _sleeve(name, PartKind.SPACER, length, outside, bore, _HARD_FACES, material=_HARD_STEEL)
    places = [way * (seat.width - room) / 2 for way in (-1, 1)] if single else [0.0]
    return parts + [(ring, Frame((0.0, 0.0, z))) for z in places]


def _washers(unit: RoundUnit, carrier: Carrier, seat: PlanetSeat) -> list[tuple[Part, Frame]]:
    """Return the thrust washers between a planet and the cheeks. They are hard where they guide rollers too."""
    bearing, gear = seat.bearing, unit.stage.gears[1]
    length = carrier.inside - seat.width / 2 - _END_PLAY
    rim: float = min(math.floor(gear.d_f - 2 * unit.casing.gap), round(1.2 * bearing.D))
    rim = max(rim, math.ceil(bearing.D + gear.m_n)) if bearing.ringless else max(rim, bearing.d + 2)
    faces = step(rim, roughness=0.8), step(bearing.d, fit="F8")
    width, depth = max(1.5, round(bearing.d / 16)), max(0.2, round(length / 4, 1))
    notes = [
        f"Four radial oil grooves, 90° apart, in the face towards the planet: {width:g} wide, {depth:g} deep, rounded."
    ]
    if bearing.ringless:  # a groove would catch the rollers' ends, so the planet has them
        notes = [_HARD_FACES]
    # A double helix holds the planet where the ring is, whatever the place of the carrier.
    if double := gear.hand == Hand.DOUBLE:
        notes.append(
            f"Deliver {FITTING_STOCK:g} thicker: its back is ground at assembly, to 0.15 to 0.4 from the planet."
        )
    name, material = f"{unit.stage.name}-thrust-washer", _HARD_STEEL if bearing.ringless else BRONZE
    washer = replace(_sleeve(name, PartKind.SPACER, length, *faces, *notes, material=material), stock=double)
    return [(washer, Frame((0.0, 0.0, way * (carrier.inside - length / 2)))) for way in (-1, 1)]


def _keeper(unit: RoundUnit, carrier: Carrier) -> Part:
    keeper = carrier.keeper
    plate = Prism(rectangle(keeper.x, keeper.y), "z", 0.0, keeper.thickness, label="plate", machined=True)
    holes = Holes(keeper.screws, "z", keeper.thickness, 0.0, screw(keeper.screw).hole, label="screws")
    notes = ("Secure its screws with thread-locking compound.",)
    return Part(f"{unit.stage.name}-keeper", PartKind.SPACER, (plate, holes), "S235JR", notes=notes)


def _about(centre: Point, angle: float, point: Point) -> Point:
    """Return where a point of a pin's own coordinates lies in the assembly."""
    return on_circle(on_circle(centre, 2 * point[0], [angle])[0], 2 * point[1], [angle + 90])[0]


def add_planets(
    builder: Builder, unit: RoundUnit, carrier: Carrier, seat: PlanetSeat, gears: Sequence[MountedGear]
) -> Holes:
    """Place each planet with all that carries it. Return the tapped holes for the keepers."""
    shaft = unit.shaft_of(carrier.name)
    rotor, plane, side = shaft.name if shaft else None, unit.place.plane, carrier.entry
    planet, pin, keeper = _planet(unit, seat), _pin(unit, carrier, seat), _keeper(unit, carrier)
    plain = seat.bearing.type == BearingType.PLAIN
    within = (_plain if plain else _ringless if seat.bearing.ringless else _rolling)(unit, carrier, seat)
    names = sorted({part.name for part, _ in within})
    carrying = [*names, *[pin.name] * seat.bearing.ringless]  # needles may be thinner than a running gap
    angles = planet_angles(carrier.planets)
    centres = on_circle(unit.centre, 2 * carrier.centre_distance, angles)
    keeper_z = unit.span(side, carrier.back, carrier.back + carrier.keeper.thickness)[0]
    for centre, angle, gear in zip(centres, angles, gears, strict=True):
        own = gear.body
        builder.place(planet, Frame((*centre, plane), turn=gear.phase), rotor=own, touches=carrying)
        builder.place(pin, Frame((*centre, plane), turn=angle), rotor=rotor, touches=(carrier.name, *names))
        for part, at in within:
            placement = replace(at, origin=(*centre, plane + at.origin[2]))
            touches = (*names, carrier.name) if part.kind == PartKind.SPACER else names
            builder.place(part, placement, rotor=own if part.kind == PartKind.BUSH else rotor, touches=touches)
    if not carrier.keeper.screws:
        return Holes((), "z", plane, plane, 0.0)
    for centre, angle in zip(centres, angles, strict=True):
        builder.place(keeper, Frame((*centre, keeper_z), turn=angle), rotor=rotor, touches=(carrier.name, pin.name))
    screws = [_about(c, angle, p) for c, angle in zip(centres, angles, strict=True) for p in carrier.keeper.screws]
    _, tapped = screw_in(
        builder,
        unit.face(side, carrier.back + carrier.keeper.thickness),
        screws,
        carrier.keeper.screw,
        carrier.keeper.thickness,
        touches=(keeper.name, carrier.name, pin.name),
        label="keeper screws",
        rated=False,
        head="socket",
        rotor=rotor,
    )
    return replace(tapped, end=unit.z(side, carrier.inside), through=True)
