"""The plan of a case with an end cover: its shell, its flange and its feet. Lengths are mm."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from gearcalc.data.bolts import tool_radius
from gearcalc.data.pipe_ports import port_for
from gearcalc.model.bodies import Beyond
from gearcalc.parts.features import Axis, Point
from gearcalc.parts.outlines import Circle, Outline, flatten, heights, hull
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.housings.bosses import Boss, wall_bosses
from gearcalc.synthesis.housings.feet import FOOT_PITCH, centre_height
from gearcalc.synthesis.housings.gear_case import GearCase
from gearcalc.synthesis.housings.proportions import tapped_depth
from gearcalc.synthesis.housings.sump import floor_fall, wetting
from gearcalc.synthesis.layout.topology import Side, opposite

_SCREW_PITCH = 10  # greatest distance between the cover's screws, in diameters, for an oil-tight joint
_LEAST_SCREWS = 8
SET_BACK = 4.0  # of a rib or a foot from a machined face, so that the cutter clears it
_OFF_THE_GROUND = 3.0  # of the flange, so that the case stands on its feet alone


class Aspect(Enum):
    """A way in which the shell faces. Its `across` is the other of X and Y."""

    ROOF = ("y", 1)
    LEFT = ("x", -1)
    RIGHT = ("x", 1)
    FLOOR = ("y", -1)

    def __init__(self, axis: Axis, outward: Side) -> None:
        self.axis, self.outward = axis, outward

    def seen(self, x: float, y: float) -> Point:
        """Return a point as (across, outwards)."""
        return (x, self.outward * y) if self.axis == "y" else (y, self.outward * x)


@dataclass(frozen=True)
class SideWalls:
    """The walls that run along the shafts. Their inside is a belt round circles, the same at every Z."""

    circles: tuple[Circle, ...]
    wall: float

    def outline(self, offset: float = 0.0) -> Outline:
        return hull([(x, y, r + offset) for x, y, r in self.circles])

    def reach(self, aspect: Aspect) -> float:
        """Return the X or Y of the inside's farthest point."""
        return aspect.outward * max(aspect.seen(x, y)[1] + r for x, y, r in self.circles)

    @cached_property
    def _turned(self) -> dict[Aspect, Outline]:
        return {aspect: hull([(*aspect.seen(x, y), r) for x, y, r in self.circles]) for aspect in Aspect}

    def inside(self, aspect: Aspect, first: float, last: float) -> tuple[float, float]:
        """Return how far outwards the inside lies over a range across, at least and at most."""
        return heights(self._turned[aspect], first, last)

    def seat(self, aspect: Aspect, first: float, last: float, metal: float) -> tuple[Face, float]:
        """Return a flat face over a range across, with `metal` under all of it, and its depth to the inside."""
        lowest, highest = self.inside(aspect, first, last)
        slope = min(1.0, (highest - lowest) / (last - first))
        top = math.ceil(highest + max(metal, self.wall * math.hypot(1, slope) + 2))
        return Face(aspect.axis, float(aspect.outward * top), aspect.outward), float(top - math.floor(lowest - 1))

    def spread(self, offset: float, count: int) -> list[Point]:
        """Return evenly spaced points round it, on whole millimetres."""
        points = flatten(self.outline(offset))
        points = np.vstack([points, points[:1]])
        run = np.concatenate([[0.0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
        x, y = (np.interp(np.arange(count) * run[-1] / count, run, column).round() + 0.0 for column in points.T)
        return list(zip(x.tolist(), y.tolist(), strict=True))

    def girth(self, offset: float = 0.0) -> float:
        points = flatten(self.outline())
        return float(np.hypot(*(points - np.roll(points, 1, axis=0)).T).sum()) + math.tau * offset

    def area(self, below: float = math.inf) -> float:
        """Return the inside's area in mm², up to a height."""
        x, y = flatten(self.outline()).T
        x, y = (np.interp(np.arange(0, len(x), 0.01), np.arange(len(x) + 1), np.append(v, v[0])) for v in (x, y))
        y = np.minimum(y, below)
        return abs(float(x @ np.roll(y, -1) - y @ np.roll(x, -1))) / 2


@dataclass(frozen=True)
class CasePlan(GearCase):
    @property
    def castings(self) -> tuple[str, str]:
        return f"{self.name}-case", f"{self.name}-end-cover"

    @cached_property
    def bosses(self) -> dict[Side, tuple[Boss, ...]]:
        return {-1: wall_bosses(self.shafts, 0), 1: wall_bosses(self.shafts, 1)}

    @cached_property
    def open_side(self) -> Side:
        """That of the cover. The case's own wall carries a round housing, or else the thickest shaft end."""

        def burden(side: Side) -> tuple[bool, float]:
            ends = [shaft.closures[side > 0] for shaft in self.shafts]
            return any(end.kind == Beyond.OVERHUNG for end in ends), max(end.passage for end in ends)

        return -1 if burden(-1) <= burden(1) else 1

    @property
    def closed_side(self) -> Side:
        return opposite(self.open_side)

    def wall(self, side: Side) -> Face:
        """The inner face of the front or back wall, looking out. The cover's is the joint."""
        return Face("z", self.inside[side > 0], side)

    def deep(self, depth: float) -> float:
        """Return the Z that lies `depth` from the joint, in the case."""
        return self.wall(self.open_side).level(-depth)

    @property
    def screw_line(self) -> float:
        """How far out from the inside the cover's screws stand: beyond the wall, and a socket from the bosses."""
        sizes = self.proportions
        return max(sizes.wall + math.ceil(sizes.split_bolt / 2), tool_radius(sizes.split_bolt) + 2)

    @property
    def flange_reach(self) -> float:
        return self.screw_line + tool_radius(self.proportions.split_bolt) - 1

    @property
    def rim(self) -> float:
        """The thickness of the case's flange, in which the threads stay blind."""
        return tapped_depth(self.proportions.split_bolt, self.proportions.flange) + 3

    @cached_property
    def _round_gears(self) -> tuple[Circle, ...]:
        """On each axis, the circle that clears its gears and backs its bosses."""
        reaches = [((gear.x, gear.y), gear.tip_diameter / 2 + self.proportions.tip_gap) for gear in self.enclosed]
        reaches += [(boss.centre, boss.radius) for bosses in self.bosses.values() for boss in bosses]
        return tuple((x, y, float(math.ceil(radius))) for (x, y), radius in dict(sorted(reaches)).items())

    @cached_property
    def ends(self) -> tuple[float, float]:
        """X of the inside of the upright side walls. Each is a tangent to a circle."""
        return min(x - r for x, _, r in self._round_gears), max(x + r for x, _, r in self._round_gears)

    @property
    def fall(self) -> float:
        return floor_fall(self.ends, self.proportions.wall)

    @property
    def drained(self) -> Aspect:
        """The side to which the floor falls: that of the gear which reaches lowest."""
        x = min(self.enclosed, key=lambda gear: gear.y - gear.tip_diameter / 2).x
        return Aspect.RIGHT if 2 * x >= sum(self.ends) else Aspect.LEFT

    @property
    def _under_floor(self) -> float:
        """From the floor to the foot plane: room for the flange, and for the drain plug above the foot."""
        sizes = self.proportions
        return max(self.flange_reach + _OFF_THE_GROUND, sizes.foot + sizes.wall)

    @cached_property
    def depth(self) -> float:
        """How far below Y = 0 it needs the foot plane."""
        lowest = min(y - r for _, y, r in self._round_gears) - self.proportions.tip_gap
        return centre_height(self._under_floor + self.fall - lowest)

    @property
    def floor(self) -> float:
        """The height of its inside, at the drain."""
        return self._under_floor - self.depth

    @cached_property
    def shell(self) -> SideWalls:
        r, sides = self.proportions.wall, zip((Aspect.LEFT, Aspect.RIGHT), self.ends, strict=True)
        corners = [(x - side.outward * r, self.floor + r + self.fall * (side != self.drained), r) for side, x in sides]
        return SideWalls((*self._round_gears, *corners), r)

    @cached_property
    def _on_flange(self) -> list[Point]:
        """Each second place is a screw's."""
        pitch = _SCREW_PITCH * self.proportions.split_bolt
        count = max(_LEAST_SCREWS, math.ceil(self.shell.girth(self.screw_line) / pitch))
        return self.shell.spread(self.screw_line, 2 * count)

    @property
    def screws(self) -> list[Point]:
        return self._on_flange[::2]

    @cached_property
    def dowels(self) -> tuple[Point, Point]:
        """Between screws, as far apart as can be."""
        free = self._on_flange[1::2]
        return max(((a, b) for a in free for b in free), key=lambda pair: math.dist(*pair))

    @property
    def jacks(self) -> list[Point]:
        """The threads that press the cover off: one beside each dowel, on opposite hands."""
        return [self._on_flange[self._on_flange.index(dowel) - 2] for dowel in self.dowels]

    @cached_property
    def feet(self) -> tuple[Point, ...]:
        """(X, Z) of the foot holes, in a row along each side. Those of a narrow case lie beyond its flange."""
        sizes, port = self.proportions, port_for(self.proportions.wall)
        tool = tool_radius(sizes.foot_bolt) + 1
        narrow = self.width - self.rim < 2 * tool + port.boss + 2 * sizes.wall
        out = tool + (max(self.flange_reach, port.length + port.diameter) if narrow else sizes.wall)
        left = 5 * math.floor((self.ends[0] - out) / 5)
        first, last = (SET_BACK if narrow else self.rim) + tool, self.width + sizes.wall + tool
        gaps = math.ceil((last - first) / (FOOT_PITCH * sizes.foot_bolt))
        pitch = 5 * math.ceil((last - first) / gaps / 5)
        rows = sorted(self.deep(first + pitch * i) for i in range(gaps + 1))
        return tuple((float(x), z) for z in rows for x in (left, 5 * math.ceil((self.ends[1] + out) / 5)))

    @cached_property
    def bath_level(self) -> float:
        """The lowest wheel dips. So do all others, if that leaves the level below the middle of the lowest roller."""
        stages = ([gear for gear in self.enclosed if gear.stage == stage] for stage in self.stages)
        wheels = (max(gears, key=lambda gear: gear.tip_diameter) for gears in stages)
        dipped = [wetting(gear.y, gear.tip_diameter) for gear in wheels]
        roller = min(boss.y - boss.support.catalogue.d_m / 2 for bosses in self.bosses.values() for boss in bosses)
        return float(round(max(min(dipped), min(max(dipped), roller))))
