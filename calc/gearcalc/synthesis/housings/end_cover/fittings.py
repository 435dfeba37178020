"""Finds places on a case for its nozzles, eye bolts, inspection cover, breather and the ports of its sump."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from gearcalc.data.bolts import EyeBolt, tool_radius
from gearcalc.data.pipe_ports import Port, feed_flow, port_for, suction_flow
from gearcalc.design.schema.lubricant import Supply
from gearcalc.model.interfaces import PortKind
from gearcalc.parts.features import Point, Turned, Vector
from gearcalc.parts.metal import Points, extent
from gearcalc.parts.outlines import Circle, clear_above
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
from gearcalc.synthesis.housings.end_cover.assembly_order import envelopes
from gearcalc.synthesis.housings.end_cover.plan import Aspect, CasePlan
from gearcalc.synthesis.housings.end_cover.walls import gussets, on_wall
from gearcalc.synthesis.housings.sump import NO_INLET, NO_OUTLET, NOZZLE_WALL, NOZZLES

_SIDES = (Aspect.LEFT, Aspect.RIGHT)
_LARGEST_HATCH, _SMALLEST_HATCH = 400.0, 45.0
_HATCH_RISE = 0.2  # of the shell under an inspection cover, over the cover's length
_LANCE_COST = 0.2  # what a millimetre of lance counts, against one between its tip and its target


@dataclass(frozen=True)
class Spot:
    face: Face
    centre: Point
    depth: float  # from the face to the inside
    box: Points  # the corners of the room that the boss and its fitting take


def _spot(face: Face, centre: Point, depth: float, size: Point, height: float) -> Spot:
    (u, v), a, b = centre, size[0] / 2 + 1, size[1] / 2 + 1
    corners = [face.point((u - a, v - b), -depth), face.point((u + a, v + b), height)]
    return Spot(face, centre, depth, np.sort(corners, axis=0))


def _outwards(middle: float, low: float, high: float, step: float) -> list[float]:
    """Return whole numbers between two limits, the nearest to `middle` first."""
    low, high = math.ceil(low), math.floor(high)
    start, steps = min(max(round(middle), low), high), math.ceil((high - low) / step)
    places = {float(min(max(start + round(i * step), low), high)) for i in range(-steps, steps + 1)}
    return sorted(places, key=lambda place: (abs(place - middle), place)) if low <= high else []


class Outside:
    """The outside of a case, on which fittings take their room in turn."""

    def __init__(self, plan: CasePlan, base: float) -> None:
        sizes, self.plan = plan.proportions, plan
        tool, top = tool_radius(sizes.foot_bolt), Face("y", base + sizes.foot)
        self.taken = [extent(gusset) for gusset in gussets(plan, base)]
        self.taken += [_spot(top, hole, 0.0, (2 * tool - 2,) * 2, 4 * sizes.foot_bolt).box for hole in plan.feet]

    def is_free(self, spot: Spot) -> bool:
        return not any((spot.box[0] < high).all() and (low < spot.box[1]).all() for low, high in self.taken)

    def take(self, spots: Iterable[Spot]) -> Spot | None:
        """Return the first that is free."""
        if spot := next(filter(self.is_free, spots), None):
            self.taken.append(spot.box)
        return spot

    def along(self, wanted: float, width: float, opening: float) -> list[float]:
        """Return the Z for a boss of this width, behind the flange, whose opening lies between the end walls."""
        low, high = self.plan.rim + width / 2 + 1, self.plan.width - opening / 2
        ends = sorted((self.plan.deep(low), self.plan.deep(high)))
        return _outwards(wanted, ends[0], ends[1], width / 3) if low <= high else []

    def on_shell(self, aspect: Aspect, across: float, places: Iterable[float], port: Port) -> Iterator[Spot]:
        face, depth = self.plan.shell.seat(aspect, across - port.boss / 2, across + port.boss / 2, port.length + 1)
        return (_spot(face, (across, z), depth, (port.boss,) * 2, 2 * port.diameter) for z in places)

    def at_height(self, aspect: Aspect, y: float, port: Port) -> Iterator[Spot]:
        """Yield places in a side wall, and then in the closed wall from that side on."""
        plan = self.plan
        yield from self.on_shell(aspect, y, self.along(plan.middle, port.boss, port.diameter), port)
        depth, reach = max(plan.shell.wall + 3, port.length + 1), port.boss / 2
        face, standing = plan.wall(plan.closed_side).raised(depth), list(on_wall(plan, plan.closed_side))
        bosses = [(each.centre, each.outer[0].diameter / 2) for each in standing if isinstance(each, Turned)]
        ribs = [extent(each)[:, :2] for each in standing if not isinstance(each, Turned)]
        first, last = (side.outward * (plan.shell.inside(side, y, y)[0] - port.diameter / 2 - 1) for side in _SIDES)
        for x in _outwards(plan.ends[aspect.outward > 0], first, last, reach / 2):
            on_rib = any(((low - reach < (x, y)) & (high + reach > (x, y))).all() for low, high in ribs)
            if not on_rib and all(math.dist((x, y), centre) > r + reach for centre, r in bosses):
                yield _spot(face, (x, y), depth, (port.boss,) * 2, 2 * port.diameter)


def _targets(plan: CasePlan, supply: Supply) -> Iterator[Vector]:
    """Yield each mesh. Jets also serve the bearings of a shaft that lies above its meshes: no oil runs down to them."""
    highest: dict[str, float] = {}
    for a, b in plan.meshes:
        share = a.tip_diameter / (a.tip_diameter + b.tip_diameter)
        x, y = a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)
        highest |= {gear.body: max(y, highest.get(gear.body, y)) for gear in (a, b)}
        yield x, y, a.plane
    for side, bosses in plan.bosses.items():
        for boss in bosses:
            bore = boss.support.catalogue.D / 2
            if supply == Supply.INJECTION and boss.y - bore > highest[boss.shaft]:
                yield boss.x, boss.y + bore, plan.wall(side).at


def _turning(plan: CasePlan, z: float, reach: float) -> Iterator[Circle]:
    """Yield circles round all that turns within `reach` of a plane, with the gap that a wall keeps."""
    gap = plan.proportions.tip_gap
    for shaft in plan.shafts:
        near = (r for low, high, r, _ in envelopes(plan, shaft) if low - gap - reach < z < high + gap + reach)
        yield shaft.x, shaft.y, max(near, default=0.0) + gap


def _lances(outside: Outside, target: Vector, port: Port) -> Iterator[tuple[float, Spot, float]]:
    """Yield the places from which a nozzle may aim at a target: how badly it does, its spot, and its lance."""
    plan, reach = outside.plan, 0.3 * port.diameter
    for aspect, z in product((Aspect.ROOF, *_SIDES), outside.along(target[2], port.boss, port.diameter)[:3]):
        aim, height = aspect.seen(*target[:2])
        circles = [(*aspect.seen(x, y), r) for x, y, r in _turning(plan, z, reach)]
        for across in (float(round(aim + step * (port.boss + 3))) for step in (0, -1, 1)):
            (spot,) = outside.on_shell(aspect, across, [z], port)
            tip = clear_above(circles, across, reach, height)
            lance = 10.0 * math.floor(max(0.0, aspect.outward * spot.face.at - port.length - tip) / 10)
            if spot.depth < 2 * port.boss + port.length and outside.is_free(spot):
                miss = math.hypot(tip - height, 2 * (across - aim), 2 * (z - target[2]))
                yield miss + _LANCE_COST * lance, spot, lance


def place_nozzles(outside: Outside, supply: Supply) -> list[tuple[Spot, float] | None]:
    """Return the spot and the lance of each nozzle, or None for one that has no room."""
    port, nozzles = port_for(NOZZLE_WALL * outside.plan.shell.wall), list[tuple[Spot, float] | None]()
    for target in _targets(outside.plan, supply) if supply != Supply.BATH else ():
        best = min(_lances(outside, target, port), key=lambda option: option[0], default=None)
        nozzles.append(best[1:] if best and outside.take([best[1]]) else None)
    return nozzles


def place_eyes(outside: Outside, eye: EyeBolt, centre: Point) -> tuple[Spot, ...]:
    """Return two spots on the roof, on a line through the (X, Z) of the centre of mass; or none.

    That line runs across the shafts, in the plane of the rings, wherever the roof is wide enough.
    """
    plan, boss = outside.plan, eye_bolt_boss(eye)
    if not (places := outside.along(centre[1], boss, 0.0)):
        return ()
    x, z = centre[0], places[0]
    room = min(z - min(places), max(places) - z)
    span = min(x - plan.ends[0], plan.ends[1] - x) - boss / 2

    def spot(way: int, dx: float, dz: float) -> Spot:
        at = float(round(x + way * dx))
        face, depth = plan.shell.seat(Aspect.ROOF, at - boss / 2, at + boss / 2, eye_bolt_depth(eye))
        return _spot(face, (at, z + way * math.floor(dz)), depth, (eye.eye_outer, boss), eye.height)

    for dz, share in product((0.0, room, -room, room / 2, -room / 2), (0.6, 0.45, 0.3, 0.15, 0.0)):
        pair = spot(-1, share * span, dz), spot(1, share * span, dz)
        apart = 2 * share * span > eye.eye_outer + 4 or 2 * abs(dz) > boss + 4
        if apart and all(outside.is_free(each) and each.depth < eye_bolt_depth(eye) + 1.2 * boss for each in pair):
            outside.taken += [each.box for each in pair]
            return pair
    return ()


def _hatches(outside: Outside, level: float) -> Iterator[tuple[Hatch, Spot]]:
    """Yield inspection covers over the gears, the largest first: in the roof, or in a side wall above the oil."""
    plan, shell, wheel = outside.plan, outside.plan.shell, outside.plan.wheel
    wanted = min(0.5 * wheel.tip_diameter, _LARGEST_HATCH)
    for scale, aspect in product((1.0, 0.8, 0.6, 0.45, 0.0), (Aspect.ROOF, *_SIDES)):
        sizes = (scale * wanted, scale * min(1.2 * wanted, plan.width - plan.rim - 4))
        hatch = Hatch(*(max(_SMALLEST_HATCH, 5.0 * math.floor(size / 5)) for size in sizes))
        low, high = plan.ends if aspect == Aspect.ROOF else (level + 2 * shell.wall, shell.reach(Aspect.ROOF))
        half, places = hatch.length / 2, outside.along(wheel.plane, hatch.width, hatch.width - 2 * hatch.rim)
        for across in _outwards(aspect.seen(wheel.x, wheel.y)[0], low + half, high - half, half / 2):
            lowest, highest = shell.inside(aspect, across - half, across + half)
            if highest - lowest <= _HATCH_RISE * hatch.length:
                face, depth = shell.seat(aspect, across - half, across + half, hatch.least_depth)
                size = (hatch.length, hatch.width)
                yield from ((hatch, _spot(face, (across, z), depth, size, hatch.rim)) for z in places)


def _add_openings(builder: Builder, case: Half, outside: Outside, level: float) -> Iterator[str]:
    """Place the inspection cover and the breather, which stands in that cover if it lies in the roof."""
    plan, port = outside.plan, port_for(outside.plan.shell.wall)
    hatch, spot = next((pair for pair in _hatches(outside, level) if outside.take(pair[1:])), (None, None))
    if hatch and spot:
        vent = hatch.vent(port) if spot.face.axis == "y" else None
        case.mount(add_inspection_cover(builder, hatch, spot.face, spot.centre, spot.depth, case.name, vent))
        if vent:
            return
    else:
        yield "There is no room for an inspection cover. Take the end cover off to look at the teeth."
    crown, half = max(plan.shell.circles, key=lambda circle: circle[1] + circle[2])[0], port.boss / 2
    places = outside.along(plan.middle, port.boss, 0.0)
    across = _outwards(crown, plan.ends[0] + half, plan.ends[1] - half, half)
    roof = (spot for x in across for spot in outside.on_shell(Aspect.ROOF, x, places, port))
    high = outside.at_height(Aspect.LEFT, math.floor(plan.shell.reach(Aspect.ROOF) - port.boss), port)
    if not _add_port(builder, case, PortKind.BREATHER, port, outside.take(roof) or outside.take(high)):
        yield "There is no room for a breather. Vent the case through a tee in an oil pipe."


def _add_port(builder: Builder, case: Half, kind: PortKind, port: Port, spot: Spot | None, lance: float = 0.0) -> bool:
    if spot:
        case.mount(add_fitting(builder, kind, port, spot.face, spot.centre, spot.depth, case.name, lance))
    return spot is not None


def oil_level(plan: CasePlan, supply: Supply) -> float:
    """Return the height of the oil at rest. Sprayed gears run clear of it."""
    if supply == Supply.BATH:
        return plan.bath_level
    return plan.floor + plan.fall + math.ceil(port_for(plan.shell.wall).diameter / 2)


def _add_sump_ports(builder: Builder, case: Half, outside: Outside, oil: Oil, flow: float) -> Iterator[str]:
    """The drain and any outlets lie at the low side of the floor, and the glass and any inlet at the other."""
    plan, port = outside.plan, port_for(outside.plan.shell.wall)
    low, high = sorted(_SIDES, key=lambda side: side != plan.drained)
    level, sizes = oil_level(plan, oil.supply), (NOZZLE_WALL, 1, 1.5, 2, 3, math.inf)
    ports = list(dict.fromkeys(port_for(size * plan.shell.wall) for size in sizes))

    def add(kind: PortKind, size: Port, side: Aspect, y: float) -> bool:
        return _add_port(builder, case, kind, size, outside.take(outside.at_height(side, y, size)))

    # The drain's hole dips just below the floor, so that the last of the oil leaves.
    if not add(PortKind.DRAIN_PLUG, port, low, plan.floor + math.floor(port.diameter / 2) - 1):
        yield "There is no room for a drain. Draw the oil off through the breather's hole."
    if not (add(PortKind.LEVEL_GLASS, port, high, level) or add(PortKind.LEVEL_GLASS, port, low, level)):
        yield "There is no room for a level glass. Fill by quantity."
    if not oil.pumped:
        return
    outlet = next((size for size in ports[1:] if suction_flow(size.diameter) >= flow), ports[-1])
    wanted = max(1, math.ceil(flow / suction_flow(outlet.diameter)))
    if not sum(add(PortKind.OIL_OUTLET, outlet, low, plan.floor + math.ceil(outlet.boss / 2)) for _ in range(wanted)):
        yield NO_OUTLET
    inlet = next((size for size in ports if feed_flow(size.diameter) >= flow), ports[-1])
    if oil.supply != Supply.INJECTION and not add(PortKind.OIL_INLET, inlet, high, level + port.boss + inlet.boss):
        yield NO_INLET


def add_fittings(
    builder: Builder, case: Half, outside: Outside, oil: Oil, flow: float, eye: EyeBolt | None, centre: Point
) -> list[str]:
    """Place all fittings, and return the notes for the case's sheet. `flow` is pumped, in l/min."""
    for spot, lance in filter(None, place_nozzles(outside, oil.supply)):
        _add_port(builder, case, NOZZLES[oil.supply], port_for(NOZZLE_WALL * outside.plan.shell.wall), spot, lance)
    if eye:
        for spot in place_eyes(outside, eye, centre):
            case.mount(add_eye_bolt(builder, eye, spot.face, spot.centre, spot.depth, case.name))
    notes = list(_add_sump_ports(builder, case, outside, oil, flow))
    return [*notes, *_add_openings(builder, case, outside, oil_level(outside.plan, oil.supply))]
