"""Planets on their pins, with bearings, spacers and keepers.

Each of these parts has its origin on the pin's axis in the gears' middle plane, and X outward from the sun.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearcalc.data.bearings import BearingType
from gearcalc.data.bolts import screw
from gearcalc.data.fits import tolerance
from gearcalc.geometry.form import Hand
from gearcalc.model.frame import Frame
from gearcalc.model.gears import Gear
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Point, Prism, Size, Turned
from gearcalc.parts.outlines import on_circle, rectangle
from gearcalc.parts.segments import Segment, Surface
from gearcalc.stages.planetary.carrier import Carrier
from gearcalc.stages.planetary.meshing import planet_angles
from gearcalc.stages.planetary.planet_bearings import PIN_STEEL, PlanetSeat
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.bought import bearing_part
from gearcalc.synthesis.hardware.fasteners import screw_in
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK, core_treatment
from gearcalc.synthesis.housings.round.unit import RoundUnit, edge, step
from gearcalc.synthesis.shafts.toothing import clear_of_roots, toothed_segments
from gearcalc.synthesis.shafts.wheels import gear_part

BRONZE, BRONZE_DENSITY = "CuSn12Ni2-C", 8600.0
_END_PLAY = 0.2  # of a planet on plain bearings, on each side
_SLOT_PLAY = 0.5  # of a keeper in its slot: more than the general tolerances of the two take away
# The land between the bearings is always longer than the spacer between their inner rings, which is held to ±0.05.
_LAND = (0.15, 0.05)


def _planet(unit: RoundUnit, seat: PlanetSeat) -> Part:
    gear, bearing = unit.stage.gears[1], seat.bearing
    beyond = (seat.width - gear.total_width) / 2
    boss = (Segment(beyond, clear_of_roots(gear), chamfer=min(beyond / 2, edge(gear.m_n))),) if beyond > 1e-6 else ()
    # The outer rings turn against the load, so they are held tightly.
    fit = "H7" if bearing.type == BearingType.PLAIN else "P6"
    length = seat.width if seat.rows == 1 else bearing.B * seat.rows / 2
    bore = Segment(length, bearing.D, Surface.BEARING_BORE, fit=fit, roughness=0.8, chamfer=edge(gear.m_n))
    inner = (bore,) if seat.rows == 1 else (bore, Segment(seat.middle, bearing.D_a, Surface.SHOULDER), bore)
    body = Turned((*boss, *toothed_segments(gear), *boss), inner, -seat.width / 2, label="body")
    notes = ["Harden the teeth only: keep the bore soft."] if gear.case_depth else []
    if bearing.type == BearingType.PLAIN:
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
    journal = step(
        d, Surface.BEARING_SEAT, fit="h5" if plain else "h6", roughness=0.2 if plain else 0.8, chamfer=edge(d / 3)
    )
    slot = local.span(side, carrier.back, carrier.back + keeper.thickness + _SLOT_PLAY)
    features: list[Feature] = [
        local.turned(side, -carrier.back, [(end, journal)], centre=(0.0, 0.0), label="pin"),
        Prism(
            rectangle((-d, d), (keeper.y[0] - _SLOT_PLAY, d)), "z", *slot, cut=True, label="keeper slot", machined=True
        ),
    ]
    notes = [*core_treatment(PIN_STEEL, d)]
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
        PIN_STEEL,
        notes=tuple(notes),
        stock=bool(carrier.catcher),
    )


def _sleeve(
    name: str, kind: PartKind, length: float, outside: Segment, bore: Segment, *notes: str, bronze: bool
) -> Part:
    body = Turned((replace(outside, length=length),), (replace(bore, length=length),), -length / 2, label="body")
    material, density = (BRONZE, BRONZE_DENSITY) if bronze else ("C45E", 7850.0)
    return Part(name, kind, (body,), material, density, notes=notes)


def _rolling(unit: RoundUnit, carrier: Carrier, seat: PlanetSeat) -> list[tuple[Part, Frame]]:
    """Return the bearings, and the spacers that hold their inner rings between the cheeks."""
    bearing, name = seat.bearing, unit.stage.name
    outside, bore = step(bearing.d_a), step(bearing.d, fit="F8")
    length = carrier.inside - seat.width / 2
    note = f"Deliver {FITTING_STOCK:g} longer: it is ground at assembly, for a planet's end play of 0.1 to 0.3."
    outer = replace(
        _sleeve(f"{name}-cheek-spacer", PartKind.SPACER, length, outside, bore, note, bronze=False), stock=True
    )
    parts = [(_sleeve(f"{name}-bearing-spacer", PartKind.SPACER, seat.middle, outside, bore, bronze=False), Frame())]
    parts += [(outer, Frame((0.0, 0.0, way * (carrier.inside - length / 2)))) for way in (-1, 1)]
    return parts + [(bearing_part(bearing), Frame((0.0, 0.0, z - bearing.B / 2))) for z in seat.centres]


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
    bush = _sleeve(f"{name}-bush", PartKind.BUSH, bearing.B, outside, bore, note, bronze=True)
    length = carrier.inside - seat.width / 2 - _END_PLAY
    rim = min(math.floor(unit.stage.gears[1].d_f - 2 * unit.casing.gap), round(1.2 * bearing.D))
    faces = step(max(rim, bearing.d + 2), roughness=0.8), step(bearing.d, fit="F8")
    width, depth = max(1.5, round(bearing.d / 16)), max(0.2, round(length / 4, 1))
    note = (
        f"Four radial oil grooves, 90° apart, in the face towards the planet: {width:g} wide, {depth:g} deep, rounded."
    )
    # A double helix holds the planet where the ring is, whatever the place of the carrier.
    fitted = (
        f"Deliver {FITTING_STOCK:g} thicker: its back is ground at assembly, for a gap of 0.15 to 0.4 to the planet."
    )
    double = unit.stage.gears[1].hand == Hand.DOUBLE
    notes = (note, fitted) if double else (note,)
    washer = replace(
        _sleeve(f"{name}-thrust-washer", PartKind.SPACER, length, *faces, *notes, bronze=True), stock=double
    )
    parts = [(washer, Frame((0.0, 0.0, way * (carrier.inside - length / 2)))) for way in (-1, 1)]
    return parts + [(bush, Frame((0.0, 0.0, z))) for z in seat.centres]


def _keeper(unit: RoundUnit, carrier: Carrier) -> Part:
    keeper = carrier.keeper
    plate = Prism(rectangle(keeper.x, keeper.y), "z", 0.0, keeper.thickness, label="plate", machined=True)
    holes = Holes(keeper.screws, "z", keeper.thickness, 0.0, screw(keeper.screw).hole, label="screws")
    notes = ("Secure its screws with thread-locking compound.",)
    return Part(f"{unit.stage.name}-keeper", PartKind.SPACER, (plate, holes), "S235JR", notes=notes)


def _about(centre: Point, angle: float, point: Point) -> Point:
    """Return where a point of a pin's own coordinates lies in the assembly."""
    return on_circle(on_circle(centre, 2 * point[0], [angle])[0], 2 * point[1], [angle + 90])[0]


def add_planets(builder: Builder, unit: RoundUnit, carrier: Carrier, seat: PlanetSeat, gears: Sequence[Gear]) -> Holes:
    """Place each planet with all that carries it. Return the tapped holes for the keepers."""
    shaft = unit.shaft_of(carrier.name)
    rotor, plane, side = shaft.name if shaft else None, unit.place.plane, carrier.entry
    planet, pin, keeper = _planet(unit, seat), _pin(unit, carrier, seat), _keeper(unit, carrier)
    within = (_plain if seat.bearing.type == BearingType.PLAIN else _rolling)(unit, carrier, seat)
    names = sorted({part.name for part, _ in within})
    angles = planet_angles(carrier.planets)
    centres = on_circle(unit.centre, 2 * carrier.centre_distance, angles)
    keeper_z = unit.span(side, carrier.back, carrier.back + carrier.keeper.thickness)[0]
    for centre, angle, gear in zip(centres, angles, gears, strict=True):
        own = gear.body
        builder.place(planet, Frame((*centre, plane), turn=gear.phase), rotor=own, touches=names)
        builder.place(pin, Frame((*centre, plane), turn=angle), rotor=rotor, touches=(carrier.name, *names))
        builder.place(keeper, Frame((*centre, keeper_z), turn=angle), rotor=rotor, touches=(carrier.name, pin.name))
        for part, at in within:
            placement = replace(at, origin=(*centre, plane + at.origin[2]))
            touches = (*names, carrier.name) if part.kind == PartKind.SPACER else names
            builder.place(part, placement, rotor=own if part.kind == PartKind.BUSH else rotor, touches=touches)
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
