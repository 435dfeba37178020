"""What joins a housing's end wall to its shaft's bearings: a housing for both, or a flange onto a box."""

import math
from collections.abc import Sequence

from gearcalc.data.bolts import LENGTHS, screw, tool_radius
from gearcalc.data.pipe_ports import port_for
from gearcalc.design.schema.lubricant import Supply
from gearcalc.model.bodies import Shaft
from gearcalc.model.interfaces import PortKind
from gearcalc.parts.features import Prism, Purpose, Size, Turned
from gearcalc.parts.outlines import hull, polygon, rectangle
from gearcalc.parts.segments import Surface
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, screw_in
from gearcalc.synthesis.hardware.fittings import add_fitting
from gearcalc.synthesis.housings.bosses import Flange
from gearcalc.synthesis.housings.covers import add_cover, bearing_bore, screw_centres, steps
from gearcalc.synthesis.housings.proportions import ENGAGEMENT
from gearcalc.synthesis.housings.round.bearing_housing_plan import covered, opening, plan_bearing_housing
from gearcalc.synthesis.housings.round.fittings import add_eye, add_flange_eye
from gearcalc.synthesis.housings.round.footing import Prop
from gearcalc.synthesis.housings.round.halves import Casting
from gearcalc.synthesis.housings.round.unit import RoundUnit, between, step

Half = tuple[RoundUnit, int]  # a housing, and one of its sides

_COVER_GAP = 2.0  # on the diameter, between a flange and the bore that it goes into
_PORT_LAND = 3.0  # between an oil inlet's hole and a step in the bore, and from that step to a bearing


def _tube(half: Half, flange: float, floor: float, casting: Casting) -> float:
    """Carry the end wall on to the distance `floor`, around a hub and a bearing's flange. Return its outer diameter."""
    unit, side = half
    shell, centre = unit.casing.shell, unit.shaft(side).centre
    end = shell.end(side)
    bore = max(end.tube, flange + _COVER_GAP)
    if floor <= end.inside:
        return flange
    outside = step(bore + 2 * shell.wall)
    if floor + shell.wall > end.inside + end.wall:
        body = unit.turned(
            side, end.inside, [(floor + shell.wall, outside)], centre=centre, label="tube", machined=False
        )
        casting.metal.append(body)
    casting.cavities.append(
        unit.turned(side, end.inside, [(floor, step(bore))], centre=centre, cut=True, label="recess")
    )
    return outside.diameter


def _ribs(half: Half, diameter: float, tube: float, limit: float, casting: Casting, *, top: bool = True) -> None:
    """Add four ribs from the end wall down to a diameter, no farther than `limit`, if they stand out from the tube."""
    unit, side = half
    shell, (x, y) = unit.casing.shell, unit.shaft(side).centre
    wall, rib = shell.end(side).inside + shell.end(side).wall, shell.rib
    radius, inner = shell.radius + 0.5 * shell.wall, math.floor(diameter / 2 - rib / 2)
    height = math.floor(math.sqrt(max(radius**2 - (abs(x - unit.place.x) + rib) ** 2, 0.0)))
    far = min(limit, wall + math.floor(1.2 * (radius - inner)))
    if far - wall < 2 * shell.wall or radius - max(inner, tube / 2) < 3 * shell.wall:
        return
    # A rib that would dive into the tube, and come out again behind it, ends on the tube.
    step_at = unit.distance(side, unit.shaft(side).closures[unit.outward(side) < 0].face) + shell.wall
    sunk = radius - (radius - inner) * (step_at - wall) / (far - wall) < tube / 2
    if sunk and wall + 2 * shell.wall <= step_at < far:
        far, inner = step_at, math.floor(tube / 2 - rib / 2)
    near, far = unit.z(side, wall - 1), unit.z(side, far)
    chord = math.sqrt(radius**2 - y**2)
    low, high = min(unit.place.x - chord, x - inner), max(unit.place.x + chord, x + inner)
    across = polygon((low, near), (high, near), (x + inner, far), (x - inner, far))
    casting.metal.append(Prism(across, "y", y - rib / 2, y + rib / 2, label="rib", purpose=Purpose.RIB))
    if height > inner:
        low, high = min(-height, y - inner), max(height, y + inner) if top else y
        upright = polygon((low, near), (high, near), (y + inner * top, far), (y - inner, far))
        casting.metal.append(Prism(upright, "x", x - rib / 2, x + rib / 2, label="rib", purpose=Purpose.RIB))


def _prop(builder: Builder, half: Half, diameter: float, prop: Prop, casting: Casting) -> None:
    """Add a bearing housing's own foot."""
    unit, side = half
    shell, (x, y), base = unit.casing.shell, unit.shaft(side).centre, unit.footing.base
    feet, (tip, back, far), ((left, row), (right, _)) = shell.feet, (prop.tip, prop.back, prop.far), prop.holes
    tool, top, rib = tool_radius(feet.bolt), base + feet.thickness, shell.rib
    corners = [(left - tool, top - 1, 0.0), (right + tool, top - 1, 0.0)]
    web = hull([(x, y, diameter / 2 - 1), *corners])
    casting.metal.append(Prism(web, "z", *unit.span(side, back, far), label="leg"))
    casting.metal.append(Prism(prop.pad, "y", base, top, label="outer foot", purpose=Purpose.FOOT, machined=True))
    keel = rectangle((top - 1, y + 1 - diameter / 2), unit.span(side, tip, far))
    casting.metal.append(Prism(keel, "x", x - rib / 2, x + rib / 2, label="gusset", purpose=Purpose.RIB))
    casting.holes.append(
        Face("y", top).holes(prop.holes, screw(feet.bolt).hole, feet.thickness, "outer foot", purpose=Purpose.FOOT)
    )
    inner = unit.footing.pads[side > 0][-1][1]
    builder.sizes.append(Size("foot holes", "x", (left, base, row), (right, base, row), purpose=Purpose.FOOT))
    builder.sizes.append(
        Size("foot holes", "z", (unit.place.x - feet.x, base, inner), (left, base, row), purpose=Purpose.FOOT)
    )


def _body(shaft: Shaft, wall: float) -> tuple[Turned, float, list[float]]:
    """Return the outside, with a boss for each cover. Also its diameter between them, and where they begin."""
    plan, (low, high) = plan_bearing_housing(shaft, wall), (end.face for end in shaft.closures)
    contour = [(plan.free[0], step(plan.bosses[0])), (plan.free[1], step(plan.slim)), (high, step(plan.bosses[1]))]
    if max(plan.bosses) == plan.slim:
        contour = [(high, step(plan.slim))]
    body = Turned(steps(low, contour), (), low, shaft.centre, label="bearing housing", machined=False)
    return body, plan.slim, list(plan.free)


def _inlet(builder: Builder, half: Half, diameter: float, free: Sequence[float], casting: Casting) -> float | None:
    """Feed oil between a bearing housing's bearings, if they have no bath and there is room.

    Return the place along Z at which the bores of the two bearings meet clear of its hole, or None if there is none.
    """
    unit, side = half
    shaft, port, supply = unit.shaft(side), port_for(0.6 * unit.casing.shell.wall), unit.stage.oil.supply
    first, second = shaft.bearings
    beside = port.diameter / 2 + _PORT_LAND
    low = max(free[0] + port.boss / 2, first.end + port.diameter / 2)
    high = min(free[1] - port.boss / 2, second.start - beside - _PORT_LAND)
    if supply == Supply.BATH or low > high:
        return None
    top = math.ceil(max(diameter / 2 + 2, max(first.catalogue.D, second.catalogue.D) / 2 + port.length + 1))
    bore = min(first.catalogue.D_a, second.catalogue.D_a)
    depth = top - math.floor(math.sqrt(max(bore**2 - port.diameter**2, 0.0)) / 2) + 1
    kind = PortKind.MIST_INLET if supply == Supply.MIST else PortKind.OIL_INLET
    face, centre = Face("y", shaft.y + top), (shaft.x, (low + high) / 2)
    casting.mount(add_fitting(builder, kind, port, face, centre, depth, casting.name))
    return (low + high) / 2 + beside


def add_bearing_housing(builder: Builder, shaft: Shaft, halves: Sequence[Half], casting: Casting, grade: str) -> float:
    """Add the housing of a shaft's two bearings, with its covers, on one round housing or two. Return its diameter.

    A bearing housing that needs a foot also takes its half's eye bolt, so that the slings straddle the centre of
    gravity.
    """
    body, slim, free = _body(shaft, max(unit.casing.shell.wall for unit, _ in halves))
    casting.metal.append(body)
    tubes = []
    for unit, side in halves:
        index, shell = unit.outward(side) < 0, unit.casing.shell
        end, floor = shell.end(side), unit.distance(side, shaft.closures[index].face)
        flange = opening(shaft, index)
        tubes.append(_tube((unit, side), flange, floor, casting))
        taken = unit.z(side, max(floor + shell.wall, end.inside + end.wall))
        free[index] = min(free[index], taken) if index else max(free[index], taken)
    for unit, side in halves:
        way, room = unit.outward(side), unit.casing.shell.eye_room
        if prop := unit.footing.props[side > 0]:
            _prop(builder, (unit, side), slim, prop, casting)
        if prop and free[1] - free[0] >= (room if unit.stage.oil.supply == Supply.BATH else 2.5 * room):
            bore = max(support.catalogue.D for support in shaft.bearings)
            centre, joined = (shaft.x, free[way > 0] - way * room / 2), free[way > 0] + way
            add_eye(builder, unit, centre, (bore / 2, slim / 2), casting, joined, shaft.y)
            free[way > 0] -= way * room
        else:
            add_flange_eye(builder, unit, side, casting)
    past_inlet = _inlet(builder, halves[0], slim, free, casting)
    for (unit, side), tube in zip(halves, tubes, strict=True):
        _ribs(
            (unit, side),
            slim,
            tube,
            unit.distance(side, free[unit.outward(side) > 0]),
            casting,
            top=past_inlet is None,
        )

    (low, high), (first, second) = (end.face for end in shaft.closures), shaft.bearings
    middle = (first.end + second.start) / 2 if past_inlet is None else float(math.ceil(past_inlet))
    casting.holes.append(bearing_bore(shaft.centre, first, low, middle, (False, first.held[1])))
    casting.holes.append(bearing_bore(shaft.centre, second, middle, high, (second.held[0], False)))
    for support, shaft_end in covered(shaft):
        threads = add_cover(builder, shaft.centre, support, shaft_end, (casting.name,), shaft.part, grade=grade)
        casting.holes.append(threads)
    casting.touches += (support.part for support in shaft.bearings)
    return max(*tubes, *(segment.diameter for segment in body.outer))


def add_adapter(builder: Builder, half: Half, onto: Flange, casting: Casting) -> None:
    """Add the flange that takes the place of a box's cover. Its screws go in from inside the housing."""
    (unit, side), boss, housings, grade = half, onto.boss, onto.castings, onto.grade
    shell, size, bearing, centre = unit.casing.shell, boss.pattern.size, boss.support.catalogue, unit.shaft(side).centre
    floor, face = shell.end(side).seat, unit.distance(side, boss.end.face)
    ring = min(unit.distance(side, z) for z in (boss.support.start, boss.support.end))
    held = boss.support.held[boss.end.side > 0]
    tip = ring if held else min(ring - min(2.0, (ring - face) / 2), face + 1.5 * size.thickness)
    add_flange_eye(builder, unit, side, casting)
    tube = _tube(half, size.diameter, floor, casting)
    _ribs(half, tube, tube, floor + shell.wall, casting)
    spigot = step(bearing.D, Surface.SPIGOT, fit="h8", roughness=3.2, chamfer=0.5)
    contour = [(face, step(size.diameter, Surface.FLANGE)), (tip, spigot)]
    casting.metal.append(unit.turned(side, floor, contour, centre=centre, label="flange onto the box"))
    for flat in boss.pattern.flats:
        outline, span = flat.beyond(centre, boss.radius + 1, size.diameter), unit.span(side, floor + shell.wall, face)
        casting.cavities.append(Prism(outline, "z", *span, cut=True, label="flat", machined=True))
    turning = max(boss.end.clear_diameter, boss.end.passage)
    bore = max(min(bearing.D_a, bearing.D - 4), math.ceil(turning + 2 * builder.running_gap))
    casting.holes.append(unit.turned(side, floor, [(tip, step(bore))], centre=centre, cut=True, label="passage"))
    # The heads are sunk by what a screw of standard length lacks.
    thread = math.ceil(ENGAGEMENT * size.bolt)
    grip = max(length for length in LENGTHS if length - thread <= face - floor) - thread
    touches, seat = (casting.name, *housings), unit.face(side, face - grip, inward=True)
    centres = screw_centres(centre, boss.pattern)
    clear, _ = screw_in(
        builder, seat, centres, size.bolt, grip, touches=touches, label="box screws", head="socket", grade=grade
    )
    sunk = (screw(size.bolt).socket_head + 2, face - floor - grip) if face - floor > grip else None
    casting.holes.append(between(clear, unit.z(side, floor), clear.end, counterbore=sunk))
    casting.touches += [*housings, *([boss.support.part] if held else [])]
