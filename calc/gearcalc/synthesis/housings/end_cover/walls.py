"""The shell, end walls, bosses, ribs and feet of a case and its end cover."""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise, product

from gearcalc.data.bolts import tool_radius
from gearcalc.model.interfaces import Feet
from gearcalc.parts.features import Prism, Purpose, Turned
from gearcalc.parts.outlines import hull, polygon, rectangle
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.housings.bosses import Flat
from gearcalc.synthesis.housings.castings import Half, rib
from gearcalc.synthesis.housings.end_cover.plan import SET_BACK, Aspect, CasePlan
from gearcalc.synthesis.housings.feet import feet_of, foot_holes
from gearcalc.synthesis.layout.topology import Side

_LEAST_RIB = 4  # its length, in walls


def _rib_height(plan: CasePlan, side: Side) -> float:
    """Return how far a rib stands from the wall's inside, at a boss. A thin, deep one would not fill."""
    boss = abs(plan.faces[side > 0] - plan.wall(side).at)
    return min(boss - SET_BACK, 6 * plan.proportions.wall)


def _ties(plan: CasePlan, side: Side) -> Iterator[Prism]:
    """Yield a rib from each boss to each neighbour, along which the forces of their mesh pass."""
    bosses, span = plan.bosses[side], plan.wall(side).span(0.0, _rib_height(plan, side))
    wall, thin = plan.proportions.wall, plan.proportions.rib
    for a, b in combinations(bosses, 2):
        distance = math.dist(a.centre, b.centre)
        gap = distance - a.radius - b.radius
        nearer = (max(math.dist(c.centre, a.centre), math.dist(c.centre, b.centre)) < distance for c in bosses)
        if not any(nearer):
            # Close bosses run into each other, so that no thin blade of sand stands between them.
            width = thin if gap > 2 * wall else max(thin, min(a.radius, b.radius))
            line = Flat(0.0, math.degrees(math.atan2(b.y - a.y, b.x - a.x)))
            yield Prism(line.beyond(a.centre, distance, width), "z", *span, label="rib", purpose=Purpose.RIB)


def _spokes(plan: CasePlan, side: Side) -> Iterator[Prism]:
    """Yield the ribs that run level or upright from a boss to the shell, where no other boss is in their way."""
    wall, half, inner = plan.proportions.wall, plan.proportions.rib / 2, plan.wall(side)
    for boss, aspect in product(plan.bosses[side], Aspect):
        across, start = aspect.seen(*boss.centre)
        root, toe = math.floor(start + boss.radius - 2), math.floor(plan.shell.inside(aspect, across, across)[0] - half)
        others = ((*aspect.seen(*other.centre), other.radius) for other in plan.bosses[side] if other is not boss)
        if toe - root < _LEAST_RIB * wall or any(v > start and abs(u - across) < r + 2 * wall for u, v, r in others):
            continue
        corners = ((root, 0.0), (root, _rib_height(plan, side)), (toe, plan.proportions.flange), (toe, 0.0))
        outline = polygon(*((aspect.outward * at, inner.level(height)) for at, height in corners))
        yield rib(outline, "x" if aspect.axis == "y" else "y", across, 2 * half)


def on_wall(plan: CasePlan, side: Side) -> Iterator[Turned | Prism]:
    """Yield the bosses and ribs of the front or back wall."""
    start, end = sorted((plan.wall(side).at, plan.faces[side > 0]))
    for boss in plan.bosses[side]:
        contour = (Segment(end - start, 2 * boss.radius),)
        yield Turned(contour, (), start, boss.centre, label=f"boss {boss.support.name}", machined=False)
    yield from _ties(plan, side)
    yield from _spokes(plan, side)


def add_walls(case: Half, cover: Half, plan: CasePlan) -> None:
    sizes, shell, joint = plan.proportions, plan.shell, plan.wall(plan.open_side)
    flange, (start, end) = shell.outline(plan.flange_reach), joint.span(0.0, -plan.width - sizes.wall)
    case.body += [
        Prism(shell.outline(sizes.wall), "z", start, end, label="walls"),
        Prism(flange, "z", *joint.span(-plan.rim, 0.0), label="flange"),
        *on_wall(plan, plan.closed_side),
    ]
    case.hollow.append(Prism(shell.outline(), "z", *plan.inside, cut=True, label="inside"))
    cover.body.append(Prism(flange, "z", *joint.span(0.0, sizes.flange), label="flange"))
    cover.hollow.append(Prism(shell.outline(), "z", *joint.span(sizes.wall, sizes.flange), cut=True, label="recess"))
    cover.inside += on_wall(plan, plan.open_side)


def gussets(plan: CasePlan, base: float) -> Iterator[Prism]:
    """Yield the ribs that tie each foot to its side wall: in line with the closed wall, and between the foot bolts."""
    sizes, rows = plan.proportions, sorted({z for _, z in plan.feet})
    half, tool, top = sizes.rib / 2, tool_radius(sizes.foot_bolt), base + sizes.foot
    places = [plan.deep(plan.width + sizes.wall - half)]
    middles = (round((a + b) / 2) for a, b in pairwise(rows))
    places += [z for z in middles if abs(z - places[0]) > 10 * sizes.wall and len(rows) > 2]
    for aspect, x, (hole, _) in zip((Aspect.LEFT, Aspect.RIGHT), plan.ends, plan.feet, strict=False):
        upright = max(y for at, y, r in plan.shell.circles if abs(at + aspect.outward * r - x) < 1e-6)
        toe, outside = hole + aspect.outward * (tool - 2), x + aspect.outward * sizes.wall
        head = math.floor(min(upright, plan.floor + 3 * abs(toe - outside)))
        outline = polygon((x, top), (toe, top), (outside, head), (x, head))
        yield from (rib(outline, "z", z, sizes.rib) for z in places)


def plan_feet(plan: CasePlan, base: float) -> Feet:
    """Return a rail along each side, which stops short of the joint."""
    wall, tool = plan.shell.wall, tool_radius(plan.proportions.foot_bolt)
    far, pads = max((z for _, z in plan.feet), key=lambda z: abs(z - plan.deep(0.0))), []
    for way, x, (hole, _) in zip((-1, 1), plan.ends, plan.feet, strict=False):
        heel = [(x - way * wall, z, 0.0) for z in (plan.deep(SET_BACK), far + plan.closed_side * tool)]
        pads.append(hull(heel + [(hole, z, tool) for z in (plan.deep(SET_BACK + tool), far)]))
    return feet_of(plan, plan.castings[0], plan.feet, min(base, -plan.depth), tuple(pads))


def add_feet(case: Half, plan: CasePlan, feet: Feet) -> None:
    """Carry the four walls down to the rails."""
    wall, (left, right), end = plan.shell.wall, plan.ends, plan.width + plan.shell.wall
    skirts = [((left - wall, right + wall), (depth - wall, depth)) for depth in (plan.rim, end)]
    skirts += [(x, (plan.rim, end)) for x in ((left - wall, left), (right, right + wall))]
    heights = feet.base + wall, plan.floor + plan.fall + wall
    case.body += [
        Prism(rectangle(x, (plan.deep(a), plan.deep(b))), "y", *heights, label="skirt") for x, (a, b) in skirts
    ]
    soles = feet.base, feet.base + feet.thickness
    case.body += [Prism(pad, "y", *soles, label="foot", purpose=Purpose.FOOT, machined=True) for pad in feet.pads]
    case.body += gussets(plan, feet.base)
    case.cuts.append(foot_holes(feet))
