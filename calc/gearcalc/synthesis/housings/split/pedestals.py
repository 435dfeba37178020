"""Pedestals with bolted caps, for the bearings that lie inside a box."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearcalc.data.bolts import DOWEL_DIAMETERS, screw
from gearcalc.parts.features import Feature, Part, PartKind, Point, Prism, Size, Turned
from gearcalc.parts.outlines import Circle, clear_above, clipped, polygon, rectangle, upper_hull
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, dowel_in, screw_in
from gearcalc.synthesis.housings.castings import Half, cast_part
from gearcalc.synthesis.housings.covers import bearing_seat, steps
from gearcalc.synthesis.housings.split.plan import Pedestal, SplitBox

_GROOVE_PLAY = (0.2, 0.1)  # deviations of the width between two shoulders that hold one outer ring


def _arches(pedestal: Pedestal) -> list[Circle]:
    return [(x, 0.0, float(math.ceil(seat.catalogue.D / 2 + 1.3 * pedestal.bolt))) for x, seat in pedestal.seats]


def _lug_height(pedestal: Pedestal) -> float:
    """Return the height of the cap's screw seats, at which the heads stand clear of its arch."""
    clear = (clear_above(_arches(pedestal), x, pedestal.bolt) for x, _ in pedestal.bolts)
    return float(math.ceil(max(2 * pedestal.bolt, *clear)))


def cap_envelope(pedestal: Pedestal, gap: float) -> list[Circle]:
    """Return circles that hold a cap and its screws' heads, with a gap round them."""
    head = _lug_height(pedestal) + pedestal.bolt
    return [(x, y, r + gap) for x, y, r in _arches(pedestal)] + [(x, head, gap) for x in pedestal.x]


def _bores(pedestal: Pedestal) -> list[Turned]:
    bores = []
    for x in sorted({x for x, _ in pedestal.seats}):
        supports = [support for at, support in pedestal.seats if at == x]
        ends: list[tuple[float, Segment]] = []
        for support, following in zip(supports, [*supports[1:], None], strict=True):
            limit = (support.end + following.start) / 2 if following else pedestal.z[1]
            ends += bearing_seat(support, limit, support.held)
        label = "bearing bore " + ", ".join(support.name for support in supports)
        bores.append(Turned(steps(pedestal.z[0], ends), (), pedestal.z[0], (x, 0.0), cut=True, label=label))
    return bores


def groove_widths(pedestal: Pedestal) -> Iterator[Size]:
    """Yield the width of each groove that holds an outer ring on both sides."""
    for x, support in pedestal.seats:
        if all(support.held):
            edge = x + support.catalogue.D / 2
            yield Size("bearing groove", "z", (edge, 0.0, support.start), (edge, 0.0, support.end), _GROOVE_PLAY)


def plan_dowels(pedestal: Pedestal) -> tuple[float, list[Point], Pedestal]:
    """Return the diameter and the places of a cap's two dowels, and the pedestal with room for them.

    Both lie along one edge, so that the cap does not fit turned round. They are as large as the outer corners allow.
    In a narrow cap they lie between the bore and the screws, which move outwards if they must.
    """
    hole, (x0, x1), (z0, _) = screw(pedestal.bolt).hole, pedestal.x, pedestal.z
    bores = [x + way * seat.catalogue.D / 2 for x, seat in pedestal.seats for way in (-1, 1)]
    pins = [float(d) for d in reversed(DOWEL_DIAMETERS) if d <= max(DOWEL_DIAMETERS[0], pedestal.bolt / 2)]
    for pin, first, last, way in (*((pin, x0, x1, 1) for pin in pins), (pins[-1], min(bores), max(bores), -1)):
        inset = pin - 0.5  # from an edge, or from a screw's hole, to a dowel's axis
        dowels = [(first + way * inset, z0 + inset), (last - way * inset, z0 + inset)]
        needed = math.sqrt(max(0.0, (hole / 2 + inset) ** 2 - (pedestal.bolts[0][1] - z0 - inset) ** 2))
        lack = needed - min(abs(x - at) for x, _ in dowels for at, _ in pedestal.bolts)
        if lack <= 0:
            return pin, dowels, pedestal
    move = math.ceil(2 * lack) / 2
    bolts = tuple((x + math.copysign(move, 2 * x - x0 - x1), z) for x, z in pedestal.bolts)
    longer = max(0.0, move - 1)
    return pin, dowels, replace(pedestal, x=(x0 - longer, x1 + longer), bolts=bolts)


def _column(pedestal: Pedestal, box: SplitBox) -> list[Feature]:
    """Return the saddle, and the web and ribs on which it stands. Near an end wall the saddle runs into it."""
    (x0, x1), (z0, z1), sizes = pedestal.x, pedestal.z, box.proportions
    x0 = box.ends[0] - sizes.wall / 2 if x0 - box.ends[0] < 3 * sizes.wall + sizes.tip_gap else x0
    x1 = box.ends[1] + sizes.wall / 2 if box.ends[1] - x1 < 3 * sizes.wall + sizes.tip_gap else x1
    level, (cos, sin) = box.floor, box.standing(1.0)
    floor, nearest = sorted((level - x * sin) / cos for x in (x0, x1))
    saddle = -max(4 * pedestal.bolt, *(r for _, _, r in _arches(pedestal)))
    web, rib = 1.5 * sizes.wall, sizes.rib

    def block(x: tuple[float, float], z: tuple[float, float], y: tuple[float, float], label: str) -> Prism:
        if not box.slope:
            return Prism(rectangle(x, z), "y", *y, label=label)
        # It stays square to the joint, clear of the other shafts' gears, and ends in the floor or the high end wall.
        high = 1 if box.slope > 0 else -1
        corners = clipped([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], (-sin, -cos), -level)
        corners = clipped(corners, (high * cos, -high * sin), high * box.floor_ends[high > 0] + 1)
        return Prism(polygon(*corners), "z", *z, label=label)

    if z1 - z0 < web + 2 * sizes.wall or saddle - nearest < 3 * sizes.wall:
        return [block((x0, x1), (z0, z1), (floor, 0.0), "pedestal")]
    middle = (z0 + z1) / 2
    return [
        block((x0, x1), (z0, z1), (saddle, 0.0), "pedestal"),
        block(pedestal.x, (middle - web / 2, middle + web / 2), (floor, saddle), "pedestal web"),
        *(block((x, x + rib), (z0, z1), (floor, saddle), "pedestal rib") for x in (pedestal.x[0], pedestal.x[1] - rib)),
    ]


def add_pedestal(builder: Builder, lower: Half, box: SplitBox, index: int) -> Part:
    """Add one of the pedestals to the lower half, and place its screws and dowels. Return its cap."""
    name, (pin, dowels, pedestal) = box.cap_name(index), plan_dowels(box.pedestals[index])
    (x0, x1), lug, bores = pedestal.x, _lug_height(pedestal), _bores(pedestal)
    joined, seat = (name, lower.name), Face("y", lug)
    size, grade = pedestal.bolt, box.proportions.bolt_class
    clear, tapped = screw_in(builder, seat, pedestal.bolts, size, lug, joined, "cap screws", head="socket", grade=grade)
    reamed = dowel_in(builder, Face("y", 2 * pin), dowels, pin, 4 * pin, touches=joined, through=False, rated=False)
    # Beside the bore a dowel's hole comes out in the arch.
    rises = (r**2 - (abs(at - x) - pin / 2) ** 2 for x, _, r in _arches(pedestal) for at, _ in dowels)
    top = max(lug, math.ceil(math.sqrt(max(0.0, *rises))))
    lower.inside += _column(pedestal, box)
    lower.cuts += [*bores, tapped, replace(reamed, start=0.0)]

    features: tuple[Feature, ...] = (
        Prism(upper_hull(_arches(pedestal)), "z", *pedestal.z, label="arch"),
        Prism(polygon((x0, 0.0), (x1, 0.0), (x1, lug), (x0, lug)), "z", *pedestal.z, label="lugs", machined=True),
        *bores,
        clear,
        replace(reamed, start=top, end=0.0, through=True),
    )
    notes = (f"Screw to {lower.name} and ream the dowel holes together. Fit the dowels, bore together, and mark both.",)
    return cast_part(builder, name, PartKind.HOUSING, features, groove_widths(pedestal), notes)
