"""The planet carrier and a fixed sun as parts."""

import math
from collections.abc import Sequence

from gearcalc.analysis.elastic.errors import axis_skew
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Prism, Purpose, Size, Turned
from gearcalc.parts.outlines import bolt_circle, on_circle
from gearcalc.parts.segments import Segment, Surface
from gearcalc.stages.planetary.carrier import Carrier
from gearcalc.stages.planetary.carrier_sizes import FixedSun
from gearcalc.stages.planetary.meshing import planet_angles
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import dowel_in, screw_in
from gearcalc.synthesis.hardware.treatment import REAMED_LATER, core_treatment
from gearcalc.synthesis.housings.round.unit import RoundUnit, between, edge, place_about, step
from gearcalc.synthesis.internals.plates import STEEL
from gearcalc.synthesis.internals.ring_parts import plate_contours
from gearcalc.synthesis.shafts.seats import radius_within
from gearcalc.synthesis.shafts.toothing import clear_of_roots, toothed_segments
from gearcalc.synthesis.shafts.wheels import gear_part


def _posts(unit: RoundUnit, carrier: Carrier) -> list[Prism]:
    posts = []
    for angle in planet_angles(carrier.planets):
        middle, corners = angle + 180 / carrier.planets, []
        for radius, way in ((carrier.radius, 1), (carrier.post_start, -1)):
            half = way * carrier.post_angle(radius)
            first, last = on_circle(unit.centre, 2 * radius, (middle - math.degrees(half), middle + math.degrees(half)))
            corners += [(*first, math.tan(half / 2)), (*last, 0.0)]
        span = unit.span(1, -carrier.inside, carrier.inside)
        posts.append(Prism(tuple(corners), "z", *span, label="post", purpose=Purpose.POST, machined=True))
    return posts


def _add_catcher(builder: Builder, unit: RoundUnit, carrier: Carrier, rotor: str) -> Holes:
    """Place the oil catcher with its screws between the pins, and return the cheek's tapped holes."""
    catcher, name = carrier.catcher, f"{unit.stage.name}-oil-catcher"
    assert catcher
    side, back, wall, end = -carrier.entry, carrier.back, catcher.wall, carrier.back + catcher.length
    each, pitch = max(1, 5 - carrier.planets), 360 / carrier.planets
    angles = [pin + pitch * (i + 1) / (each + 1) for pin in planet_angles(carrier.planets) for i in range(each)]
    centres, seat = on_circle(unit.centre, catcher.circle, angles), unit.face(side, back + wall)
    clear, tapped = screw_in(
        builder,
        seat,
        centres,
        catcher.screw,
        wall,
        touches=(name, carrier.name),
        label="oil catcher screws",
        rated=False,
        head="socket",
        rotor=rotor,
    )
    outer = [(back + wall, step(catcher.outside, Surface.FLANGE)), (end, step(catcher.floor + 2 * wall))]
    inner = [(end - wall, step(catcher.floor)), (end, step(catcher.mouth))]
    notes = (
        "The flange's face is flat within 0.05. Fit it with liquid sealant, running true within 0.2, and secure its "
        "screws with thread-locking compound.",
    )
    part = Part(name, PartKind.COVER, (unit.turned(side, back, outer, inner, label="body"), clear), "C45E", notes=notes)
    place_about(builder, part, unit.origin, rotor=rotor, touches=(carrier.name, f"{unit.stage.name}-pin"))
    return tapped


def _anchor(unit: RoundUnit, carrier: Carrier) -> tuple[Turned, Holes]:
    """Return a fixed carrier's closed cheek with the flange that the housing clamps, and the holes that pass oil."""
    side, shell = carrier.closed, unit.casing.shell
    near, far = -shell.end(-side).joint, shell.end(side).joint
    flange = step(2 * shell.flange_radius, Surface.FLANGE, fit="h6", roughness=1.6, chamfer=edge(far - near))
    outer = [(near, step(2 * carrier.radius, chamfer=edge(carrier.cheek))), (far, flange)]
    cheek = unit.turned(side, carrier.inside, outer, [(far, step(carrier.opening))], label="closed cheek")
    size = math.floor(0.6 * (shell.radius - carrier.radius))
    centres = bolt_circle(unit.centre, 2 * shell.radius - size - 2, 4, 90)
    return cheek, Holes(centres, "z", unit.z(side, far), unit.z(side, near), size, label="oil passage")


def add_carrier(
    builder: Builder,
    unit: RoundUnit,
    carrier: Carrier,
    planet_width: float,
    holes: Sequence[Holes],
    touches: Sequence[str],
) -> None:
    """Place the carrier, with the holes that its keepers and the housing need."""
    shaft = None
    side = carrier.closed
    if carrier.plate:
        shaft = unit.shaft_of(carrier.name)
        outer, inner = plate_contours(unit, side, carrier.plate, carrier.name)
        closed, far = unit.turned(side, carrier.inside, outer, inner, label="closed cheek"), carrier.back
    else:
        closed, passages = _anchor(unit, carrier)
        holes, far = [*holes, passages], unit.casing.shell.end(side).joint
    chamfer = edge(carrier.cheek)
    rim, opening = step(2 * carrier.radius, chamfer=chamfer), step(carrier.opening, chamfer=chamfer)
    features: list[Feature] = [
        closed,
        *_posts(unit, carrier),
        unit.turned(-side, carrier.inside, [(carrier.back, rim)], [(carrier.back, opening)], label="open cheek"),
    ]
    centres = on_circle(unit.centre, 2 * carrier.centre_distance, planet_angles(carrier.planets))
    tolerance = unit.stage.meshes[0].a_tolerance
    ends = unit.z(-side, carrier.back), unit.z(side, far)
    fit = "K6" if carrier.keeper.screws else "R7"
    features.append(Holes(centres, "z", *ends, carrier.pin, fit=fit, position_tolerance=tolerance, label="pin bore"))
    if shaft and carrier.catcher:
        features.append(_add_catcher(builder, unit, carrier, shaft.name))
    low, high = unit.span(1, -carrier.inside, carrier.inside)
    sizes = (
        Size("centre distance", "y", unit.origin, (*centres[0], unit.place.plane), (tolerance, -tolerance)),
        Size("between the cheeks", "z", (*centres[0], low), (*centres[0], high), (0.2, 0.0)),
    )
    corner = round(carrier.inside - planet_width / 2, 1)  # clear of a planet
    treatment = core_treatment(STEEL, carrier.ruling_section)
    making = (
        "Build it up from the two cheeks and the posts, which are cut from one ring. Weld all round with full "
        "penetration and matching filler, preheated to 300 °C, before it is hardened. Test the welds by ultrasound "
        f"(ISO 17640), to level B of ISO 5817. Then mill the windows, with corners of R{corner:g} at most."
        if carrier.built_up
        else f"One piece: mill out the windows between the posts, with corners of R{corner:g} at most."
    )
    skew, face = axis_skew(unit.stage, 0) / 1000, unit.stage.gears[1].b
    notes = [
        *(f"For the cheeks: {note}" if shaft and shaft.part == carrier.name else note for note in treatment),
        making,
        f"Bore both cheeks for the pins in one setting, parallel to the axis within {skew:.3f} over {face:g}.",
    ]
    if not shaft:
        notes.append(f"The flange's rim runs true to the pins' circle within {tolerance:g}: it is centred by that rim.")
        notes.append(f"{REAMED_LATER}.")
    part = Part(
        carrier.name,
        PartKind.CARRIER,
        (*features, *(each for each in holes if each.centres)),
        STEEL,
        sizes=sizes,
        notes=tuple(notes),
    )
    rotor, touches = (shaft.name, (shaft.part,)) if shaft else (None, touches)
    place_about(builder, part, unit.origin, rotor=rotor, touches=touches)


def add_fixed_sun(builder: Builder, unit: RoundUnit, stub: FixedSun, housing: str) -> list[Holes]:
    """Place a sun that is a hollow stub on the housing's end wall. Return the holes in that wall."""
    gear = unit.stage.gears[0]
    side, bolts, half = stub.side, stub.bolts, gear.total_width / 2
    wall = unit.casing.shell.end(side).inside
    seat, touches = unit.face(side, wall - stub.flange, inward=True), (gear.name, housing)
    clear, tapped = screw_in(
        builder, seat, unit.bolts(bolts), bolts.d, stub.flange, touches=touches, label="sun screws", **bolts.keys
    )
    overrun = math.ceil(bolts.dowel / 2)  # beyond a dowel, for the reamer's lead and the drill's point
    reach = min(stub.flange, unit.casing.shell.end(side).wall - 3 - overrun)
    face = unit.face(side, wall - reach, inward=True)
    dowels = dowel_in(builder, face, unit.dowels(bolts), bolts.dowel, 2 * reach, touches=touches, label="sun dowels")
    beyond = (
        Segment(
            wall - stub.flange - half,
            clear_of_roots(gear),
            Surface.CUTTER_CLEARANCE,
            fillet=radius_within(0.4 * gear.m_n),
        ),
        Segment(stub.flange, stub.flange_diameter, Surface.FLANGE, chamfer=edge(stub.flange), roughness=1.6),
    )
    outer = (*toothed_segments(gear), *beyond) if unit.outward(side) > 0 else (*beyond[::-1], *toothed_segments(gear))
    bore = (Segment(wall + half, stub.bore, chamfer=edge(stub.flange)),)
    body = Turned(outer, bore, unit.span(side, -half, wall)[0], unit.centre, label="body")
    notes = ["Harden the teeth only: keep the neck, the flange and the bore soft."] * bool(gear.case_depth)
    notes.append(f"{REAMED_LATER}, with the teeth running true to the shaft that passes through them.")
    part = gear_part(gear, body, clear, between(dowels, seat.at, unit.z(side, wall)), notes=tuple(notes))
    in_wall = between(dowels, unit.z(side, wall), unit.z(side, wall + reach + overrun), through=False)
    place_about(builder, part, unit.origin, touches=(housing,))
    return [tapped, in_wall]
