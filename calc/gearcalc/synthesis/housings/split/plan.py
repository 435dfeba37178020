"""The plan of a split box: where its walls, bosses, bolts and feet lie. The rating and the layout both read it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from gearcalc.data.bolts import SCREWS, screw, tool_radius
from gearcalc.data.pipe_ports import port_for
from gearcalc.model.bearings import Bearing
from gearcalc.parts.features import Point
from gearcalc.synthesis.housings.bosses import Boss, wall_bosses
from gearcalc.synthesis.housings.feet import FOOT_PITCH, centre_height
from gearcalc.synthesis.housings.proportions import Proportions, tapped_depth
from gearcalc.synthesis.housings.split.shift_rods import rods_reach
from gearcalc.synthesis.housings.split.slope import SplitCase
from gearcalc.synthesis.housings.sump import floor_fall, wetting
from gearcalc.synthesis.layout.topology import SIDES, Side

_SPANNER_ROOM = 2.5  # over the seat of a bolt's head or nut, in diameters


@dataclass(frozen=True)
class Wall:
    """The front or back wall."""

    side: Side
    inside: float
    outside: float
    face: float
    bosses: tuple[Boss, ...]  # by X
    bolts: tuple[float, ...]  # X of the bolts beside the bearings
    thin_bolts: tuple[tuple[float, float], ...]  # X and size of those between close bearings, which are not rated
    rows: tuple[float, ...]  # Z of those bolts, outermost last; long bosses have two rows


@dataclass(frozen=True)
class Pedestal:
    """A capped block inside the box. Bearings that lie too close for one each share it."""

    seats: tuple[tuple[float, Bearing], ...]  # each with its X
    x: tuple[float, float]
    z: tuple[float, float]
    bolt: float
    bolts: tuple[tuple[float, float], ...]  # (X, Z)


@dataclass(frozen=True)
class EndWall:
    """An end wall of the lower half. It leaves the joint squarely, and is upright from its knee down to the floor."""

    knee: float  # how far from the joint; 0 if that is level
    x: float  # of its inner face below the knee, standing
    eave: float  # the standing height under which it is free for fittings


def _bolt_offset(boss: Boss, side: int, bolt: float, setback: float, sizes: Proportions) -> float:
    """Return how near to a bearing's axis a bolt can stand, `setback` behind the face.

    It keeps clear of the bore, of the rib, and of the cover's screws if they reach as deep.
    """
    size, hole = boss.pattern.size, screw(bolt).hole
    metal = boss.support.catalogue.D / 2 + max(2.0, 0.25 * bolt)
    if setback - hole / 2 < tapped_depth(size.bolt, size.thickness) + 2:
        screws = max(side * math.cos(math.radians(angle)) for angle in boss.pattern.angles) * size.bolt_circle / 2
        metal = max(metal, screws + size.bolt / 2 + 2)
    return math.ceil(max(metal + hole / 2, sizes.rib / 2 + tool_radius(bolt) + 1))


def _bolt_rows(bosses: Sequence[Boss], outside: float, face: float, bolt: float) -> tuple[float, ...]:
    """Return how far out from the wall the bolts stand: by the largest bearing, or at both ends of a long boss."""
    tool = tool_radius(bolt)
    threads = max((tapped_depth(boss.pattern.size.bolt, boss.pattern.size.thickness) for boss in bosses), default=0)
    nearest = tool + 1
    farthest = float(math.floor(abs(face - outside) - max(tool + 2, threads + 2 + screw(bolt).hole / 2)))
    if farthest <= nearest or not bosses:
        return (nearest,)
    if farthest - nearest >= 2 * tool:
        return nearest, farthest
    largest = max(bosses, key=lambda boss: boss.radius).support
    return (min(max(float(round(abs((largest.start + largest.end) / 2 - outside))), nearest), farthest),)


def _wall(box: SplitCase, index: int) -> Wall:
    """Put a bolt on each side of each bearing. Close neighbours share one, which is thinner if it must be."""
    side, sizes, bosses = SIDES[index], box.proportions, wall_bosses(box.shafts, index)
    full, outside = sizes.bearing_bolt, box.inside[index] + side * sizes.wall
    rows = tuple(outside + side * row for row in _bolt_rows(bosses, outside, box.faces[index], full))

    def beside(boss: Boss, towards: int, bolt: float) -> float:
        offset = _bolt_offset(boss, towards, bolt, abs(box.faces[index] - rows[-1]), sizes)
        return boss.x + towards * max(offset, math.ceil(rods_reach(box, boss.x) + tool_radius(bolt) + 1))

    bolts = [beside(bosses[0], -1, full), beside(bosses[-1], 1, full)] if bosses else []
    thin = []
    for a, b in pairwise(bosses):
        for bolt in (size.d for size in reversed(SCREWS) if max(6, full / 3) <= size.d <= full):
            low, high = beside(a, 1, bolt), beside(b, -1, bolt)
            if high < low:
                continue
            middle = low + math.floor(high - low) / 2
            if bolt < full:
                thin.append((middle, bolt))
            else:
                bolts += [low, high] if high - low >= 2 * tool_radius(full) + 2 else [middle]
            break
    return Wall(side, box.inside[index], outside, box.faces[index], bosses, tuple(sorted(bolts)), tuple(thin), rows)


def _pedestal(seats: Sequence[tuple[float, Bearing]], sizes: Proportions) -> Pedestal:
    bolt = sizes.cap_bolt(max(support.catalogue.D for _, support in seats))
    x0 = min(x - sizes.pedestal_reach(support.catalogue.D) for x, support in seats)
    x1 = max(x + sizes.pedestal_reach(support.catalogue.D) for x, support in seats)
    z0 = math.ceil(2 * min(support.start for _, support in seats)) / 2 - sizes.shoulder
    z1 = math.floor(2 * max(support.end for _, support in seats)) / 2 + sizes.shoulder
    rows = {round(support.start + support.end) / 2 for _, support in seats}
    if max(rows) - min(rows) < 2 * bolt:
        rows = {round(z0 + z1) / 2}
    bolts = tuple((x, z) for z in sorted(rows) for x in (x0 + bolt, x1 - bolt))
    return Pedestal(tuple(sorted(seats, key=lambda seat: seat[1].start)), (x0, x1), (z0, z1), bolt, bolts)


def _pedestals(box: SplitCase) -> tuple[Pedestal, ...]:
    def close(a: Pedestal, b: Pedestal) -> bool:
        return all(p[0] < q[1] + 1 and q[0] < p[1] + 1 for p, q in ((a.x, b.x), (a.z, b.z)))

    pedestals: list[Pedestal] = []
    for shaft in box.shafts:
        for support in (support for support in shaft.bearings if support.pedestal):
            new = _pedestal([(shaft.x, support)], box.proportions)
            while neighbour := next((other for other in pedestals if close(new, other)), None):
                pedestals.remove(neighbour)
                new = _pedestal(neighbour.seats + new.seats, box.proportions)
            pedestals.append(new)
    return tuple(sorted(pedestals, key=lambda pedestal: pedestal.z))


def _end_wall(box: SplitCase, side: Side, end: float, spans: Sequence[tuple[float, float]]) -> EndWall:
    """At the high end the knee lies beyond the gears. At the low end it leaves room for a spanner on the nuts."""
    sizes, slope = box.proportions, math.radians(box.slope)
    if not slope:
        return EndWall(0.0, end, -sizes.flange)
    if side * slope > 0:
        widest = max(side * box.standing(x)[0] + radius for x, radius in spans)
        knee = max(sizes.flange, (widest - side * box.standing(end)[0]) / math.sin(abs(slope)))
    else:
        knee = sizes.flange + _SPANNER_ROOM * sizes.split_bolt + sizes.wall
    knee = float(math.ceil(knee))
    reach = sizes.wall + sizes.flange_width(sizes.split_bolt)
    nuts = box.standing(end + side * reach, -sizes.flange - sizes.split_bolt)
    return EndWall(knee, box.standing(end, -knee)[0], min(nuts[1], box.standing(end, -knee - sizes.wall)[1]))


def _feet(box: SplitCase, walls: Sequence[Wall], ends: tuple[float, float]) -> tuple[tuple[float, float], ...]:
    """Return two equal rows of holes, which keep clear of the ribs under the bosses."""
    sizes, tool = box.proportions, tool_radius(box.proportions.foot_bolt)
    ribs = [box.standing(boss.x)[0] for wall in walls for boss in wall.bosses]
    clear = sizes.rib / 2 + tool + 1
    first = math.floor(min(ends[0] - sizes.wall + tool, *(x - clear for x in ribs)))
    length = 5 * math.ceil((max(ends[1] + sizes.wall - tool, *(x + clear for x in ribs)) - first) / 5)
    gaps = math.ceil(length / (FOOT_PITCH * sizes.foot_bolt))
    row = [first, first + length]
    for i in range(1, gaps):
        free = [x for x in range(first, first + length, 5) if all(abs(x - other) >= clear for other in ribs)]
        free = [x for x in free if all(abs(x - other) >= 3 * tool for other in row)]
        row += sorted(free, key=lambda x: abs(x - first - length * i / gaps))[:1]
    front = walls[0].outside - tool - 1
    back = front + math.ceil(walls[1].outside + tool + 1 - front)
    return tuple((float(x), z) for z in (front, back) for x in sorted(row))


@dataclass(frozen=True, kw_only=True)
class SplitBox(SplitCase):
    """A split case with the plan that follows from it."""

    @property
    def castings(self) -> tuple[str, str]:
        return f"{self.name}-lower", f"{self.name}-upper"

    def cap_name(self, index: int) -> str:
        return f"{self.name}-cap-{index + 1}"

    @cached_property
    def walls(self) -> tuple[Wall, Wall]:
        return _wall(self, 0), _wall(self, 1)

    @property
    def bosses(self) -> list[Boss]:
        return [boss for wall in self.walls for boss in wall.bosses]

    @cached_property
    def pedestals(self) -> tuple[Pedestal, ...]:
        return _pedestals(self)

    def circles(self, gap: float = 0.0) -> list[tuple[float, float]]:
        """The X and the radius of each gear, clutch and pedestal with a gap round it, and of each boss."""
        inner = [(gear.x, gear.tip_diameter / 2) for gear in self.enclosed]
        inner += [(clutch.x, clutch.outer_diameter / 2) for clutch in self.clutches]
        inner += [(x, self.proportions.pedestal_reach(b.catalogue.D)) for one in self.pedestals for x, b in one.seats]
        return [(x, radius + gap) for x, radius in inner] + [(boss.x, boss.radius) for boss in self.bosses]

    @property
    def radius(self) -> float:
        """The farthest that a gear, or a bearing's housing, reaches from the split face."""
        return max(radius for _, radius in self.circles())

    @property
    def _spans(self) -> list[tuple[float, float]]:
        room = tool_radius(self.proportions.bearing_bolt) - self.proportions.wall
        return self.circles(self.proportions.tip_gap) + [(x, room) for wall in self.walls for x in wall.bolts]

    @cached_property
    def ends(self) -> tuple[float, float]:
        """X of the inner faces of the end walls, in the joint."""
        spans = self._spans
        return float(math.floor(min(x - r for x, r in spans))), float(math.ceil(max(x + r for x, r in spans)))

    @cached_property
    def end_walls(self) -> list[EndWall]:
        return [_end_wall(self, side, end, self._spans) for side, end in zip(SIDES, self.ends, strict=True)]

    @property
    def floor_ends(self) -> tuple[float, float]:
        return self.end_walls[0].x, self.end_walls[1].x

    @cached_property
    def feet(self) -> tuple[Point, ...]:
        """The standing (X, Z) of the foot holes."""
        return _feet(self, self.walls, self.floor_ends)

    @property
    def fall(self) -> float:
        return floor_fall(self.ends, self.proportions.wall)

    @property
    def drain_side(self) -> int:
        """The end, along X, towards which the floor falls: the joint's low end, or else that of the largest gear."""
        if self.slope:
            return -1 if self.slope > 0 else 1
        return 1 if 2 * self.wheel.x >= sum(self.ends) else -1

    @property
    def under_floor(self) -> float:
        """The height of the inside of the floor above the foot plane, at the drain."""
        return self.proportions.wall + round(0.5 * self.proportions.wall) + 2

    @cached_property
    def depth(self) -> float:
        """How far below its origin it needs its foot plane: for the sump, and for a spanner on the foot bolts."""
        sizes = self.proportions
        sump = -min(self.standing(x)[1] - r for x, r in self.circles()) + 2 * sizes.tip_gap + self.fall
        overhead = max(max(3 * sizes.bearing_bolt, boss.radius) - self.standing(boss.x)[1] for boss in self.bosses)
        if self.slope:  # the joint's low end hangs over the drain and over the first foot bolts
            eave = min(end.eave for end in self.end_walls)
            sump, overhead = max(sump, port_for(sizes.wall).boss + sizes.wall - eave), max(overhead, -eave)
        return centre_height(max(sump + self.under_floor, overhead + sizes.foot + _SPANNER_ROOM * sizes.foot_bolt))

    @property
    def floor(self) -> float:
        """The standing height of its inside, at the drain. Beside a larger unit, a skirt reaches down to the feet."""
        return self.under_floor - self.depth

    @property
    def bath_level(self) -> float:
        """The standing height at which a gear of every stage dips; but no higher than the lowest roller.

        Under a sloping joint it also stays below that, and where the level glass can show it, as long as one gear dips.
        """
        wet = [(gear.stage, wetting(self.standing(gear.x)[1], gear.tip_diameter)) for gear in self.enclosed]
        dipped = [min(level for own, level in wet if own == stage) for stage in self.stages]
        level = min(max(dipped), *(self.standing(b.x)[1] - b.support.catalogue.d_m / 2 for b in self.bosses))
        if not self.slope:
            return level
        glass = max(end.eave for end in self.end_walls) - port_for(self.proportions.wall).collar / 2 - 3
        return max(min(dipped), min(level, self.brim - 1, glass))

    @property
    def brim(self) -> float:
        """The standing height up to which the lower half holds oil by itself."""
        return min(self.standing(end)[1] for end in self.ends)
