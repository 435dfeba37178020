"""Finds places on a split box for its spray nozzles, eye bolts, inspection cover, level glass and drain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gearcalc.data.pipe_ports import Port, feed_flow, port_for, suction_flow
from gearcalc.design.schema.lubricant import Supply
from gearcalc.model.interfaces import PortKind
from gearcalc.parts.features import Point
from gearcalc.parts.outlines import Circle, clear_above, heights
from gearcalc.rating.results import Oil
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.hardware.fittings import (
    Hatch,
    add_eye_bolt,
    add_fitting,
    add_inspection_cover,
    eye_bolt_boss,
    eye_bolt_depth,
)
from gearcalc.synthesis.housings.castings import Half
from gearcalc.synthesis.housings.split.lifting import Lifting
from gearcalc.synthesis.housings.split.plan import SplitBox
from gearcalc.synthesis.housings.split.roof import (
    Nozzles,
    Range,
    breather_place,
    eye_ranges,
    free_ranges,
    nearest_place,
    plan_nozzles,
    port_reach,
    roof_top,
)
from gearcalc.synthesis.housings.split.walls import Roof
from gearcalc.synthesis.housings.sump import NO_INLET, NO_OUTLET, NOZZLE_WALL, NOZZLES

_LARGEST_HATCH = (600.0, 400.0)
_SMALLEST_HATCH = (50.0, 45.0)
_UNRIBBED_WIDTH = 40  # in walls


@dataclass(frozen=True)
class RoofPlan:
    nozzles: Nozzles
    lifting: Lifting
    hatch: Hatch | None
    breather_x: float  # it stands in the middle of the inspection cover, if there is one


def _hatch(box: SplitBox, top: Range, roof: Roof, width: float, taken: Sequence[Range]) -> tuple[Hatch, float] | None:
    """Return the inspection cover with its X, beside the crown if it can be. Its pad stays clear of the joint."""
    (first, last), (crown_x, radius) = box.ends, roof.crown
    wanted = crown_x + (0.0 if roof.slope else math.copysign(0.45 * radius, first + last - 2 * crown_x))
    longest = max(_SMALLEST_HATCH[0], 10.0 * round(min(0.4 * (last - first), 1.3 * radius, _LARGEST_HATCH[0]) / 10))
    free = free_ranges((top[0] + roof.wall, top[1] - roof.wall), taken)
    near = [span for span in free if span[0] < wanted + radius / 2 and span[1] > wanted - radius / 2]
    for spans in (near, free):
        room = 10.0 * math.floor(max((b - a - 1 for a, b in spans), default=0) / 10)
        if room >= _SMALLEST_HATCH[0] and (x := nearest_place(wanted, min(room, longest) / 2, spans)) is not None:
            for length in range(round(min(room, longest)), round(_SMALLEST_HATCH[0]) - 1, -10):
                span = x - length / 2, x + length / 2
                if not roof.slope or heights(roof.inner, *span)[0] > roof.joint_under(*span) + roof.wall:
                    return Hatch(float(length), width), x
    return None


def plan_roof(box: SplitBox, roof: Roof, supply: Supply, lifting: Lifting) -> RoofPlan:
    """Put the inspection cover over the largest wheel, in the room that the nozzles and the eye bolts leave.

    A roof that is too small for it has its breather without a cover.
    """
    wall, nozzles, top = box.proportions.wall, plan_nozzles(box, roof, supply), roof_top(box, roof)
    roof = replace(roof, slope=box.slope)
    width = min(box.width + 2 * wall - 2, 1.2 * roof.crown[1], _LARGEST_HATCH[1])
    width = max(_SMALLEST_HATCH[1], 5.0 * math.floor(width / 5))
    taken = eye_ranges(lifting.eye_bolt, lifting.places) if lifting.eye_bolt else []
    if hatch := _hatch(box, top, roof, width, taken + nozzles.within(width / 2)):
        return RoofPlan(nozzles, lifting, *hatch)
    if (x := breather_place(top, box, nozzles, taken, roof.crown[0])) is None:
        # Nozzles fill the roof from end to end. No mesh lies as far out as the end wall.
        x = top[0] + math.floor(port_reach(port_for(wall))) - 2
    return RoofPlan(nozzles, lifting, None, x)


def level_roof(roof: Roof, fittings: RoofPlan, box: SplitBox) -> Roof:
    """Return the roof made level under the inspection cover, unless the joint slopes."""
    if fittings.hatch is None or box.slope:
        return roof
    x, half = fittings.breather_x, fittings.hatch.length / 2
    return roof.flat_to(x + math.copysign(half, x - roof.crown[0]), box.ends)


def rib_places(fittings: RoofPlan, box: SplitBox, end_bolts: Sequence[float]) -> list[float]:
    """Return the Z of the ribs that a wide box needs: between its end bolts, and clear of the dowels and fittings."""
    wall, middle = box.proportions.wall, box.middle
    if box.width < _UNRIBBED_WIDTH * wall:
        return []
    boss = port_for(wall).boss / 2
    taken = [(middle, fittings.hatch.width / 2 if fittings.hatch else boss)]
    taken += [(z, boss) for _, z in fittings.nozzles.places]
    gaps = [(a + b) / 2 for a, b in pairwise(end_bolts[1:-1])]
    places: list[float] = []
    for z in sorted(gaps, key=lambda z: abs(z - middle)):
        if all(abs(z - at) > reach + wall for at, reach in taken):
            places.append(z)
            taken.append((z, _UNRIBBED_WIDTH / 2 * wall))
    return places


def _nozzle_tip(box: SplitBox, centre: Point, reach: float, others: Sequence[Circle]) -> float:
    """Return the lowest height at which a nozzle is clear of the gears beside it, and of the `others`."""
    x, z = centre
    near = [gear for gear in box.enclosed if abs(gear.plane - z) < gear.width / 2 + reach]
    circles = [(gear.x, 0.0, gear.tip_diameter / 2 + box.proportions.tip_gap) for gear in near] + list(others)
    return clear_above(circles, x, reach)


def add_nozzles(
    builder: Builder, upper: Half, box: SplitBox, roof: Roof, nozzles: Nozzles, others: Sequence[Circle]
) -> None:
    """Place the nozzles, which stop short of the circles in `others`."""
    wall, port = box.proportions.wall, nozzles.port
    for centre in nozzles.places:
        face, depth = roof.seat(centre[0] - port.boss / 2, centre[0] + port.boss / 2, port.length)
        room = face.at - port.length - _nozzle_tip(box, centre, port.diameter / 2, others)
        lance = 10.0 * math.floor(max(0.0, room - wall) / 10)
        upper.mount(add_fitting(builder, NOZZLES[nozzles.supply], port, face, centre, depth, upper.name, lance))


def add_roof_fittings(builder: Builder, upper: Half, box: SplitBox, roof: Roof, fittings: RoofPlan) -> None:
    """Place the eye bolts, inspection cover and breather that `plan_roof` found room for, in the standing frame."""
    wall, middle, roof = box.proportions.wall, box.middle, replace(roof, slope=box.slope)
    if size := fittings.lifting.eye_bolt:
        for x in fittings.lifting.places:
            face, depth = roof.seat(x - eye_bolt_boss(size) / 2, x + eye_bolt_boss(size) / 2, eye_bolt_depth(size))
            upper.mount(add_eye_bolt(builder, size, face, (x, middle), depth, upper.name))
    hatch, x, breather = fittings.hatch, fittings.breather_x, port_for(wall)
    if hatch is None:
        face, depth = roof.seat(x - breather.boss / 2, x + breather.boss / 2, breather.length)
        upper.mount(add_fitting(builder, PortKind.BREATHER, breather, face, (x, middle), depth, upper.name))
        return
    face, depth = roof.seat(x - hatch.length / 2, x + hatch.length / 2, hatch.least_depth)
    upper.mount(add_inspection_cover(builder, hatch, face, (x, middle), depth, upper.name, hatch.vent(breather)))


def oil_level(box: SplitBox, supply: Supply) -> float:
    """Return the height of the oil at rest. Sprayed gears run clear of it."""
    if supply == Supply.BATH:
        return float(round(box.bath_level))
    return box.floor + box.fall + math.ceil(port_for(box.proportions.wall).diameter / 2)


def _outlets(box: SplitBox, drain: float, eave: float, flow: float, ribs: Sequence[float]) -> tuple[Port, list[Point]]:
    """Return the size and the places, as (Y, Z), of the outlets that pass `flow`, or of as many as have room."""
    sizes, middle, plug = box.proportions, box.middle, port_for(box.proportions.wall)
    options = []
    for port in dict.fromkeys(port_for(size * sizes.wall) for size in (1.5, 2, 3, math.inf)):
        step, wanted = math.ceil((plug.boss + port.boss) / 2 + 4), math.ceil(flow / suction_flow(port.diameter))
        reach = math.ceil(box.inside[1] - sizes.wall - port.boss / 2 - middle)
        row = [middle + way * z for z in range(step, reach, math.ceil(2 * port.collar)) for way in (1, -1)]
        row = [z for z in row if all(abs(z - rib) > (port.boss + sizes.wall) / 2 for rib in ribs)]
        centres = [(box.floor + math.ceil(port.boss / 2), z) for z in row[:wanted]] or [(drain + step, middle)]
        options.append((port, [centre for centre in centres if centre[0] + port.boss / 2 < eave]))
    return max(options, key=lambda each: (min(flow, len(each[1]) * suction_flow(each[0].diameter)), -len(each[1])))


def _inlet(box: SplitBox, glass: float, eave: float, flow: float) -> tuple[Port, float] | None:
    """Return the size and the height of an inlet over or under the level glass: the least that passes `flow`."""
    sizes, options = box.proportions, []
    for port in dict.fromkeys(port_for(size * sizes.wall) for size in (NOZZLE_WALL, 1, 1.5, 2, 3)):
        step = math.ceil((port_for(sizes.wall).boss + port.boss) / 2 + 4)
        heights = (glass + step, glass - step)
        options += [(port, y) for y in heights if box.floor + box.fall + port.diameter / 2 <= y < eave - port.boss / 2]
    return max(options, key=lambda each: min(flow, feed_flow(each[0].diameter)), default=None)


def add_sump_fittings(
    builder: Builder, lower: Half, box: SplitBox, oil: Oil, flow: float, ribs: Sequence[float]
) -> list[str]:
    """Place the drain and any outlets to a pump at the low end of the floor, and the level glass at the other end.

    Cooled oil that is not injected comes back at the glass's end, and so passes along the whole floor.
    `flow` is in l/min, and `ribs` are the Z of those on the end walls. Return the notes for the lower half's sheet.
    """
    sizes, middle, port = box.proportions, box.middle, port_for(box.proportions.wall)
    faces = Face("x", float(math.floor(box.floor_ends[0])), -1), Face("x", float(math.ceil(box.floor_ends[1])), 1)
    ends = [(face, wall.eave) for face, wall in zip(faces, box.end_walls, strict=True)]
    (other, eave), (drained, low_eave) = ends[:: box.drain_side]
    # The drain's hole dips just below the floor, so that the last of the oil leaves.
    drain = box.floor + math.floor(port.diameter / 2) - 1
    glass = min(oil_level(box, oil.supply), math.floor(eave - port.collar / 2 - 1))
    places = [(PortKind.DRAIN_PLUG, port, drained, (drain, middle))]
    places += [(PortKind.LEVEL_GLASS, port, other, (glass, middle))]
    notes = []
    if oil.pumped:
        outlet, centres = _outlets(box, drain, low_eave, flow, ribs)
        places += [(PortKind.OIL_OUTLET, outlet, drained, centre) for centre in centres]
        if not centres:
            notes.append(NO_OUTLET)
    if oil.pumped and oil.supply != Supply.INJECTION:
        if inlet := _inlet(box, glass, eave, flow):
            places.append((PortKind.OIL_INLET, inlet[0], other, (inlet[1], middle)))
        else:
            notes.append(NO_INLET)
    for kind, size, inner, centre in places:
        thickness = max(sizes.wall + 3, size.length + 1)
        face = inner.raised(thickness)
        lower.mount(add_fitting(builder, kind, size, face, centre, thickness + sizes.wall, lower.name))
    return notes
