"""Shares out the length of a box's roof: nozzles over the meshes, then eye bolts near the ends. Lengths are mm.

Nozzles stand square to the joint. All else stands upright, and so ranges are of the standing X.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearcalc.data.bolts import EyeBolt
from gearcalc.data.pipe_ports import Port, port_for
from gearcalc.design.schema.lubricant import Supply
from gearcalc.parts.features import Point
from gearcalc.parts.outlines import swung
from gearcalc.synthesis.housings.split.forks import Rod, plan_rods
from gearcalc.synthesis.housings.split.pedestals import cap_envelope
from gearcalc.synthesis.housings.split.plan import SplitBox
from gearcalc.synthesis.housings.split.walls import Roof, roof_over
from gearcalc.synthesis.housings.sump import NOZZLE_WALL

Range = tuple[float, float]

_STEEPEST = 55.0  # degrees: on a steeper flank, a boss grows tall and a sling rubs on the roof


def plan_shell(box: SplitBox) -> tuple[Roof, list[Rod]]:
    """Return the roof over gears, caps and shift rods, in the joint's frame, and those rods."""
    caps = [circle for pedestal in box.pedestals for circle in cap_envelope(pedestal, box.proportions.tip_gap)]
    rods = plan_rods(box, caps)
    return roof_over(box, caps + [rod.envelope for rod in rods]), rods


def roof_top(box: SplitBox, roof: Roof) -> Range:
    """Return the range over which the roof can carry what stands upright."""
    if not box.slope:
        return box.ends

    def edge(side: int) -> float:
        du, dv = swung((0.0, 1.0), -side * min(_STEEPEST, 90 - _STEEPEST / 3 - side * box.slope) - box.slope)
        x, y, r = max(roof.circles, key=lambda circle: circle[0] * du + circle[1] * dv + circle[2])
        return box.standing(x + r * du, y + r * dv)[0]

    return edge(-1), edge(1)


def free_ranges(whole: Range, taken: Sequence[Range]) -> list[Range]:
    free, start = [], whole[0]
    for first, last in [*sorted(taken), (whole[1], whole[1])]:
        if min(first, whole[1]) > start:
            free.append((start, min(first, whole[1])))
        start = max(start, last)
    return free


def nearest_place(x: float, reach: float, free: Sequence[Range]) -> float | None:
    """Return the whole number nearest to `x` that has `reach` of room on both sides."""
    limits = [(math.ceil(first + reach), math.floor(last - reach)) for first, last in free]
    places = [float(min(max(round(x), first), last)) for first, last in limits if first <= last]
    return min(places, key=lambda place: abs(place - x), default=None)


def port_reach(port: Port) -> float:
    return port.boss / 2 + 2


def eye_ranges(eye_bolt: EyeBolt, places: Sequence[float]) -> list[Range]:
    return [(x - _eye_reach(eye_bolt), x + _eye_reach(eye_bolt)) for x in places]


def _eye_reach(eye_bolt: EyeBolt) -> float:
    return eye_bolt.eye_outer / 2 + 2


@dataclass(frozen=True)
class Nozzles:
    supply: Supply
    port: Port
    places: tuple[Point, ...]  # (X, Z)
    ranges: tuple[Range, ...]  # that each covers, with its pipe
    middle: float  # Z of the roof's middle line, on which the other fittings stand

    def within(self, reach: float) -> list[Range]:
        """Return the ranges of X that they deny to a fitting with this reach."""
        near = reach + port_reach(self.port)
        return [span for span, (_, z) in zip(self.ranges, self.places, strict=True) if abs(z - self.middle) < near]


def _meshes(box: SplitBox) -> Iterator[Point]:
    for a, b in box.meshes:
        towards = math.copysign(1.0, b.x - a.x)
        yield float(round((a.x + b.x + towards * (a.tip_diameter - b.tip_diameter) / 2) / 2)), a.plane


def _covered(box: SplitBox, roof: Roof, port: Port, x: float) -> Range:
    sides = x - port_reach(port), x + port_reach(port)
    if not box.slope:
        return sides
    face, depth = roof.seat(*sides, port.length)
    corners = [box.standing(side, y)[0] for side in sides for y in face.span(-depth, 1.5 * port.boss)]
    return min(corners), max(corners)


def plan_nozzles(box: SplitBox, roof: Roof, supply: Supply) -> Nozzles:
    """Return a nozzle over each mesh, unless there is a bath. Close meshes share one."""
    port, places = port_for(NOZZLE_WALL * box.proportions.wall), list[Point]()
    for mesh in _meshes(box) if supply != Supply.BATH else ():
        if all(math.dist(mesh, other) > 2 * port_reach(port) for other in places):
            places.append(mesh)
    return Nozzles(supply, port, tuple(places), tuple(_covered(box, roof, port, x) for x, _ in places), box.middle)


def breather_place(top: Range, box: SplitBox, nozzles: Nozzles, taken: Sequence[Range], wanted: float) -> float | None:
    """Return the X nearest to `wanted` at which the breather can stand on the roof itself."""
    reach = port_reach(port_for(box.proportions.wall))
    return nearest_place(wanted, reach, free_ranges(top, [*taken, *nozzles.within(reach)]))


def eye_places(top: Range, box: SplitBox, nozzles: Nozzles, eye_bolt: EyeBolt) -> tuple[float, ...]:
    """Return the X of two eye bolts near the ends, or none if they do not fit beside the nozzles and the breather."""
    (first, last), wall, reach, eyes = top, box.proportions.wall, _eye_reach(eye_bolt), list[float]()
    inset = 0.0 if box.slope else 0.11 * (last - first)
    for wanted in (first + inset, last - inset):
        free = free_ranges((first - wall, last + wall), nozzles.within(reach) + eye_ranges(eye_bolt, eyes))
        if (x := nearest_place(wanted, reach, free)) is None:
            return ()
        eyes.append(x)
    return () if breather_place(top, box, nozzles, eye_ranges(eye_bolt, eyes), first) is None else tuple(eyes)
