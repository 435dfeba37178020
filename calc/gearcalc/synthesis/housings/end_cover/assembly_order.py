"""The order in which shafts go into a case along their axes, found by drawing them out again. Lengths are mm.

They go in with their wheels and without their bearings, which follow from outside. Until then each has play in its
bore, by which it may pass a neighbour and then move sideways into mesh. Shafts that cannot pass each other go in
together. As the case has the same inside at every depth, all of them together always can.
"""

import cmath
import math
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import NamedTuple

from gearcalc.model.bodies import Shaft
from gearcalc.parts.segments import spans
from gearcalc.synthesis.housings.end_cover.plan import CasePlan
from gearcalc.synthesis.housings.gear_case import GearCase

_PASSING = 0.5  # least gap between parts that pass each other
_WAYS = [cmath.rect(1, math.tau * i / 24) for i in range(24)]


class Envelope(NamedTuple):
    """The cylinder round something on a shaft."""

    low: float
    high: float
    radius: float
    stage: int | None = None  # whose teeth it has


class Insertion(NamedTuple):
    shafts: tuple[str, ...]
    aside: float  # how far off their axes they go in


def envelopes(case: GearCase, shaft: Shaft) -> Iterator[Envelope]:
    """Yield the shaft, and what is on it between its bearings."""
    yield from (Envelope(a, b, s.diameter / 2) for a, b, s in spans(shaft.segments, shaft.start) if not s.teeth)
    inner = (ring for ring in shaft.retainers if shaft.bearings[0].start < ring.start < shaft.bearings[1].start)
    yield from (Envelope(r.start, r.end, max(r.outer_diameter, r.collar[0] if r.collar else 0.0) / 2) for r in inner)
    for gear in (gear for gear in case.gears if gear.body == shaft.name and gear.stage in case.stages):
        yield Envelope(gear.plane - gear.width / 2, gear.plane + gear.width / 2, gear.tip_diameter / 2, gear.stage)
        if gear.hub:
            yield Envelope(gear.hub.start, gear.hub.end, min(gear.hub.outer_diameter, gear.tip_diameter) / 2)


def _least_distance(plan: CasePlan, moving: Shaft, standing: Shaft, double_helical: Collection[int]) -> float:
    """Return how far apart two axes must lie for one shaft to be drawn out past the other."""
    least = 0.0
    for a, b in product(envelopes(plan, moving), list(envelopes(plan, standing))):
        if b.high > a.low if plan.open_side > 0 else b.low < a.high:
            slide = a.stage is not None and a.stage == b.stage and a.stage not in double_helical
            least = max(least, math.dist(moving.centre, standing.centre) if slide else a.radius + b.radius + _PASSING)
    return least


def _play(plan: CasePlan, shaft: Shaft) -> float:
    """Return how far a shaft can move sideways in the closed wall's empty bore, and within the shell."""
    side, own = plan.closed_side, list(envelopes(plan, shaft))
    wall, support = plan.wall(side).at, shaft.bearings[side > 0]
    within = max(each.radius for each in own if (each.high > wall if side > 0 else each.low < wall))
    bore = support.catalogue.D_a if support.held[side < 0] else support.catalogue.D
    axis, circles = complex(*shaft.centre), plan.shell.circles
    shell = min(max(((complex(x, y) - axis) / way).real + r for x, y, r in circles) for way in _WAYS)
    return max(0.0, min(bore / 2 - within, shell - max(each.radius for each in own)) - 2 * _PASSING)


def assembly_order(plan: CasePlan, double_helical: Collection[int]) -> Sequence[Insertion]:
    """`double_helical` are the stages whose teeth do not slide into each other along their axes."""
    left = {shaft.name: shaft for shaft in plan.shafts}
    least = {(a, b): _least_distance(plan, left[a], left[b], double_helical) for a, b in permutations(left, 2)}
    play = {name: _play(plan, shaft) for name, shaft in left.items()}
    axes = {name: complex(*shaft.centre) for name, shaft in left.items()}

    def free() -> Iterator[Insertion]:
        for count in range(1, len(left) + 1):
            for aside, group in product(range(1 + int(max(play.values()))), combinations(left, count)):
                pairs = list(product(group, left.keys() - group))
                if all(aside <= play[name] for name in group) and any(
                    all(abs(axes[a] + aside * way - axes[b]) >= least[a, b] - 1e-6 for a, b in pairs) for way in _WAYS
                ):
                    yield Insertion(group, aside)

    steps = []
    while left:
        steps.append(next(free()))
        left = {name: shaft for name, shaft in left.items() if name not in steps[-1].shafts}
    return steps[::-1]
