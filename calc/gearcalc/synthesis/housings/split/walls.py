"""The walls, bosses, ribs and feet of a split box's two halves."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from gearcalc.data.bolts import tool_radius
from gearcalc.model.interfaces import Feet
from gearcalc.parts.axes import tilted
from gearcalc.parts.features import Point, Prism, Purpose
from gearcalc.parts.outlines import Circle, Outline, heights, hull, polygon, rectangle, swung, swung_outline, upper_hull
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.housings.castings import Half, rib
from gearcalc.synthesis.housings.feet import feet_of, foot_holes
from gearcalc.synthesis.housings.split.plan import SplitBox, Wall


@contextmanager
def upright(builder: Builder, box: SplitBox, half: Half) -> Iterator[Half]:
    """Yield a half that takes features in the standing frame. What is placed meanwhile is in that frame too."""
    own = Half(half.name)
    with builder.about((0.0, 0.0, 0.0), -box.slope):
        yield own
    half.body += [tilted(feature, -box.slope) for feature in own.body]
    half.cuts += [tilted(feature, -box.slope) for feature in own.cuts]


@dataclass(frozen=True)
class Roof:
    """The upper half across the shafts: a belt round circles on the inside, and a wall's thickness beyond."""

    circles: tuple[Circle, ...]
    wall: float
    slope: float = 0.0  # the joint's, for the roof in the standing frame. The circles stay in the joint's frame

    @property
    def inner(self) -> Outline:
        return swung_outline(upper_hull(self.circles), self.slope)

    @property
    def outer(self) -> Outline:
        return swung_outline(upper_hull([(x, y, r + self.wall) for x, y, r in self.circles]), self.slope)

    @property
    def crown(self) -> Point:
        """The X of the circle that reaches farthest from the joint, and how far it does."""
        x, y, r = max(self.circles, key=lambda circle: circle[1] + circle[2])
        return swung((x, y), self.slope)[0], y + r

    def joint_under(self, first: float, last: float) -> float:
        """Return the greatest height of the split face over a range of X."""
        return max(x * math.tan(math.radians(self.slope)) for x in (first, last))

    def seat(self, first: float, last: float, metal: float = 0.0) -> tuple[Face, float]:
        """Return a level face over a range of X, with `metal` under all of it, and the depth from it to the inside."""
        lowest, highest = heights(self.inner, first, last)
        top = math.ceil(max(highest + metal, heights(self.outer, first, last)[1] + 2))
        return Face("y", float(top)), float(top - max(math.ceil(self.joint_under(first, last)), math.floor(lowest - 1)))

    def flat_to(self, x: float, ends: tuple[float, float]) -> "Roof":
        """Return this roof with its crown carried on level as far as `x`."""
        crown_x, height = self.crown
        radius = float(math.floor(min(height / 3, x - ends[0], ends[1] - x)))
        if abs(x - crown_x) < self.wall or radius < 1:
            return self
        return Roof((*self.circles, (x, height - radius, radius)), self.wall)


def roof_over(box: SplitBox, others: list[Circle]) -> Roof:
    """Return the lowest roof that clears the gears, backs the bosses and holds the `others`."""
    sizes, (first, last) = box.proportions, box.ends
    radii: dict[float, float] = {}
    reaches = [(gear.x, gear.tip_diameter / 2 + sizes.tip_gap) for gear in box.enclosed]
    reaches += [(coupling.x, coupling.outer_diameter / 2 + sizes.tip_gap) for coupling in box.clutches]
    reaches += [(boss.x, boss.radius) for boss in box.bosses]
    for x, radius in reaches:
        radii[x] = max(radii.get(x, 0.0), radius)
    # The circles at the ends grow to meet the end walls of the lower half.
    left, right = min(radii, key=lambda x: x - radii[x]), max(radii, key=lambda x: x + radii[x])
    half = (last - first) / 2
    left_radius, right_radius = min(left - first, half), min(last - right, half)
    circles = [(first + left_radius, 0.0, left_radius), (last - right_radius, 0.0, right_radius)]
    circles += [(x, 0.0, min(math.ceil(r), x - first, last - x)) for x, r in radii.items() if x not in (left, right)]
    circles += [(x, y, min(r, x - first, last - x)) for x, y, r in others]
    return Roof(tuple(circles), sizes.wall)


def _knee(box: SplitBox, side: int, offset: float) -> Point:
    """Return where an end wall bends, `offset` out from its inside, in the joint's frame."""
    mitre = side * offset * math.tan(math.radians(box.slope) / 2)
    return box.ends[side > 0] + side * offset, 0.0 - box.end_walls[side > 0].knee - mitre


def _trough(box: SplitBox, offset: float) -> Outline:
    """Return the lower half across the shafts, `offset` out from its inside."""
    radius, floor = box.proportions.wall, box.floor
    circles: list[Circle] = []
    for side, x in zip((-1, 1), box.floor_ends, strict=True):
        rise = 0.0 if side == box.drain_side else box.fall
        corner = swung((x - side * radius, floor + rise + radius), -box.slope)
        circles += [(*_knee(box, side, offset), 0.0), (*corner, radius + offset)]
    outline = hull(circles)
    if not box.slope:
        return outline
    (left, _, _), _, right, _ = circles
    after = 1 + min(range(len(outline)), key=lambda n: math.dist(outline[n], right))
    return (*outline[:after], (right[0], 0.0, 0.0), (left, 0.0, 0.0), *outline[after:])


def add_boss(lower: Half, upper: Half, wall: Wall, x: float, radius: float, label: str) -> None:
    start, end = sorted((wall.inside, wall.face))
    for half, r in ((upper, radius), (lower, -radius)):
        half.body.append(Prism(((x + r, 0.0, 1.0), (x - r, 0.0, 0.0)), "z", start, end, label=label))


def add_walls(lower: Half, upper: Half, box: SplitBox, roof: Roof) -> None:
    outside = box.walls[0].outside, box.walls[1].outside
    lower.body.insert(0, Prism(_trough(box, box.proportions.wall), "z", *outside, label="walls"))
    lower.hollow.append(Prism(_trough(box, 0.0), "z", *box.inside, cut=True, label="inside"))
    upper.body.insert(0, Prism(roof.outer, "z", *outside, label="walls"))
    upper.hollow.append(Prism(roof.inner, "z", *box.inside, cut=True, label="inside"))
    for wall in box.walls:
        for boss in wall.bosses:
            add_boss(lower, upper, wall, boss.x, boss.radius, f"boss {boss.support.name}")


def add_skirt(lower: Half, box: SplitBox, base: float) -> None:
    """Carry the four walls on down from the sump to feet at `base`."""
    sizes, (front, back) = box.proportions, box.walls
    first, last = box.floor_ends
    x0, x1 = first - sizes.wall, last + sizes.wall
    top = box.floor + box.fall + sizes.wall
    plates = [rectangle((x0, x1), (wall.inside, wall.outside)) for wall in box.walls]
    plates += [rectangle(x, (front.inside, back.inside)) for x in ((x0, first), (last, x1))]
    lower.body += [Prism(plate, "y", base + sizes.wall, top, label="skirt") for plate in plates]


def add_hoop_ribs(lower: Half, upper: Half, box: SplitBox, roof: Roof, base: float, places: Sequence[float]) -> None:
    """Add a rib at each of these Z, which runs over the roof and down both end walls."""
    sizes = box.proportions
    reach = sizes.wall + min(2.5 * sizes.wall, 2 * tool_radius(sizes.split_bolt) - 4)
    foot = base + box.under_floor + box.fall + sizes.wall
    for z in places:
        upper.body.append(rib(replace(roof, wall=reach).outer, "z", z, sizes.rib))
        for side, x, end in zip((-1, 1), box.ends, box.floor_ends, strict=True):
            toe = (swung((at, foot), -box.slope) for at in (end + side * (sizes.wall + 2), end))
            outer, inner = ([_knee(box, side, offset)] if box.slope else [] for offset in (reach, sizes.wall / 2))
            outline = polygon((x, 0.0), (x + side * reach, 0.0), *outer, *toe, *inner)
            lower.body.append(rib(outline, "z", z, sizes.rib))


def plan_feet(box: SplitBox, base: float) -> Feet:
    """Return a rail under the front and the back wall."""
    sizes, tool = box.proportions, tool_radius(box.proportions.foot_bolt)
    (x0, front), (x1, back) = box.feet[0], box.feet[-1]
    x0, x1 = min(x0, box.floor_ends[0] - sizes.wall + tool), max(x1, box.floor_ends[1] + sizes.wall - tool)
    inward = min(sizes.wall, math.floor(box.width / 4))
    rails = zip((wall.inside - wall.side * inward for wall in box.walls), (front, back), strict=True)
    pads = (hull([(x0 - tool, heel, 0.0), (x1 + tool, heel, 0.0), (x0, z, tool), (x1, z, tool)]) for heel, z in rails)
    return feet_of(box, box.castings[0], box.feet, base, tuple(pads))


def add_feet(lower: Half, box: SplitBox, feet: Feet) -> None:
    """Add the rails, and a rib from each boss down to them."""
    base = feet.base - box.height
    tool, top = tool_radius(feet.bolt), base + feet.thickness
    for wall, pad, (_, z) in zip(box.walls, feet.pads, (feet.holes[0], feet.holes[-1]), strict=True):
        lower.body.append(Prism(pad, "y", base, top, label="foot", purpose=Purpose.FOOT, machined=True))
        for boss in wall.bosses:
            x, y = box.standing(boss.x)
            root, toe = -math.floor(boss.radius - 2 - y), z + wall.side * (tool - 2)
            outline = polygon((root, wall.inside), (root, wall.face - 3 * wall.side), (top, toe), (top, wall.inside))
            lower.body.append(rib(outline, "x", x, box.proportions.rib))
    lower.cuts.append(foot_holes(replace(feet, base=base)))


def add_roof_ribs(upper: Half, box: SplitBox, roof: Roof) -> None:
    """Add a rib above each boss that has enough wall over it, but for those where shift rods come out."""
    thin, rods = box.proportions.rib, {coupling.x for coupling in box.clutches}
    for wall in box.walls:
        for boss in wall.bosses:
            root = math.floor(boss.radius - 2)
            top = math.floor(heights(roof.inner, boss.x - thin, boss.x + thin)[0])
            if top - root > 4 * box.proportions.wall and boss.x not in rods:
                on_boss = (root, wall.inside), (root, wall.face - 3 * wall.side)
                upper.body.append(rib(polygon(*on_boss, (top, wall.outside), (top, wall.inside)), "x", boss.x, thin))
