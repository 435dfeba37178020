"""The joint between a box's halves: the flange with its bolts and dowels, and the pads beside the bearings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gearcalc.data.bolts import screw, tool_radius
from gearcalc.data.pipe_ports import port_for
from gearcalc.parts.features import Holes, Point, Prism
from gearcalc.parts.outlines import clear_above, hull, rectangle
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, dowel_in, screw_in
from gearcalc.synthesis.housings.bosses import Boss
from gearcalc.synthesis.housings.castings import Half
from gearcalc.synthesis.housings.proportions import Proportions
from gearcalc.synthesis.housings.split.openings import Opening
from gearcalc.synthesis.housings.split.plan import SplitBox, Wall

_BOLT_PITCH = 12  # greatest distance between flange bolts, in diameters, for an oil-tight joint


@dataclass(frozen=True)
class _Pad:
    first: float  # X of the centres of its rounded ends
    last: float
    height: float


def _between(first: float, last: float, pitch: float) -> list[float]:
    gaps = math.ceil((last - first) / pitch)
    return [first + round((last - first) * i / gaps) for i in range(1, gaps)]


def _end_row(first: float, last: float, pitch: float, clear: float) -> list[float]:
    """Return the bolts across an end wall. They keep `clear` of its middle, where the level glass may be."""
    if last - first <= 1.25 * pitch:
        return [first, last]
    gaps = math.ceil((last - first) / pitch) | 1
    inner = first + math.floor((last - first) / 2 - max(clear, (last - first) / gaps / 2))
    half = [first, *_between(first, inner, pitch), inner]
    return half + [first + last - z for z in reversed(half)]


def _side_row(first: float, last: float, pitch: float, tool: float, openings: Sequence[Opening]) -> list[float]:
    """Return the flange bolts between two others, with one on each side of an opening if there is room."""
    fixed = [first]
    for x in sorted(each.x + way * (each.radius + tool + 1) for each in openings for way in (-1, 1)):
        free = all(abs(x - other.x) > other.radius + tool for other in openings)
        if free and fixed[-1] + 4 * tool <= x <= last - 4 * tool:
            fixed.append(x)
    spans = ((a, b) for a, b in pairwise((*fixed, last)) if not any(a < each.x < b for each in openings))
    return sorted(fixed[1:] + [x for a, b in spans for x in _between(a, b, pitch)])


def add_flange(builder: Builder, lower: Half, upper: Half, box: SplitBox, openings: Sequence[Opening]) -> list[float]:
    """Add the flange with its bolts and dowels. Return the Z of the bolts across its ends."""
    sizes = box.proportions
    thickness, tool = sizes.flange, tool_radius(sizes.split_bolt)
    x0, x1 = box.ends[0] - sizes.wall - tool - 1, box.ends[1] + sizes.wall + tool + 1
    z0, z1 = (wall.outside + wall.side * (tool + 1) for wall in box.walls)
    outline = rectangle((x0 - tool, x1 + tool), (z0 - tool, z1 + tool), tool)
    upper.body.append(Prism(outline, "y", 0.0, thickness, label="split flange", machined=True))
    lower.body.append(Prism(outline, "y", -thickness, 0.0, label="split flange", machined=True))

    pitch = _BOLT_PITCH * sizes.split_bolt
    across = _end_row(z0, z1, pitch, port_for(sizes.wall).boss / 2 + tool)
    centres: list[Point] = [(x, z) for x in (x0, x1) for z in across]
    for wall, z in zip(box.walls, (z0, z1), strict=True):
        for first, last in pairwise((x0, *wall.bolts, x1)):
            if not any(first < boss.x < last for boss in wall.bosses):
                own = [opening for opening in openings if opening.wall is wall]
                centres += [(x, z) for x in _side_row(first, last, pitch, tool, own)]
    top, halves = Face("y", thickness), (lower.name, upper.name)
    size, grade = screw(sizes.split_bolt), sizes.bolt_class
    above, below = screw_in(
        builder, top, centres, size.d, thickness, halves, "flange bolts", grade=grade, rated=False, far=thickness
    )

    # The dowels lie on one diagonal, and two threads that part the halves on the other.
    inset = float(math.floor(min(2.2 * tool, (across[1] - z0) / 2)))
    reamed = dowel_in(builder, top, [(x0, z0 + inset), (x1, z1 - inset)], sizes.dowel, 2 * thickness, halves)
    jacks = top.holes([(x0, z1 - inset), (x1, z0 + inset)], size.d, thickness, "jacking screws", thread=size.thread)
    upper.cuts += [above, replace(reamed, end=0.0), jacks]
    lower.cuts += [below, replace(reamed, start=0.0)]
    return across


def _clear_height(bosses: Sequence[Boss], x: float, tool: float) -> float:
    """Return the height above which a socket at `x` is clear of the bosses."""
    return clear_above([(boss.x, 0.0, boss.radius) for boss in bosses], x, tool)


def _pads(wall: Wall, sizes: Proportions) -> list[_Pad]:
    """Return a pad for each boss, from the bolt before it to the bolt after."""
    tool, least = tool_radius(sizes.bearing_bolt), sizes.flange + sizes.wall
    pads = []
    for first, last in pairwise(wall.bolts):
        if bosses := [boss for boss in wall.bosses if first < boss.x < last]:
            clear = max(_clear_height(bosses, x, tool) for x in (first, last))
            pads.append(_Pad(first, last, float(math.ceil(max(least, clear + 1)))))
    # No narrow slot is left between neighbours: the lower pad runs into the higher.
    for i in range(len(pads) - 1):
        a, b = pads[i : i + 2]
        if b.first - a.last < 2 * tool + 4 * sizes.wall:
            if a.height < b.height:
                pads[i] = replace(a, last=b.first + tool)
            else:
                pads[i + 1] = replace(b, first=a.last - tool)
    return pads


def _pad_prism(pad: _Pad, wall: Wall, tool: float, start: float, end: float) -> Prism:
    corners = [(pad.first - tool, wall.inside, 0.0), (pad.last + tool, wall.inside, 0.0)]
    outline = hull([*corners, (pad.first, wall.rows[-1], tool), (pad.last, wall.rows[-1], tool)])
    return Prism(outline, "y", start, end, label="bolt pad")


def add_bearing_bolts(builder: Builder, lower: Half, upper: Half, box: SplitBox) -> None:
    sizes, tool = box.proportions, tool_radius(box.proportions.bearing_bolt)
    alike: dict[tuple[float, float], list[Point]] = {}  # by size, and height of the seat
    for wall in box.walls:
        pads = _pads(wall, sizes)
        upper.body += [_pad_prism(pad, wall, tool, 0.0, pad.height) for pad in pads]
        for x, size in (*((x, sizes.bearing_bolt) for x in wall.bolts), *wall.thin_bolts):
            height = max(pad.height for pad in pads if pad.first <= x <= pad.last)
            if (clear := math.ceil(_clear_height(wall.bosses, x, tool_radius(size)) + 1)) > height:
                height = float(clear)
                upper.body.append(_pad_prism(_Pad(x, x, height), wall, tool_radius(size) + 1, 0.0, height))
            alike.setdefault((size, height), []).extend((x, z) for z in wall.rows)

    tapped: dict[float, list[Holes]] = {}
    for (size, height), centres in alike.items():
        seat, rated = Face("y", height), size == sizes.bearing_bolt
        through, threads = screw_in(
            builder, seat, centres, size, height, box.castings, "bearing bolts", grade=sizes.bolt_class, rated=rated
        )
        upper.cuts.append(through)
        tapped.setdefault(size, []).append(threads)
    for group in tapped.values():
        centres = sorted(centre for holes in group for centre in holes.centres)
        lower.cuts.append(replace(min(group, key=lambda holes: holes.end), centres=tuple(centres)))

    deepest = min(holes.end for group in tapped.values() for holes in group)
    bottom = min(deepest - math.ceil(0.5 * sizes.bearing_bolt), -sizes.flange - 2)
    for wall in box.walls:
        runs: list[_Pad] = []
        for pad in _pads(wall, sizes):
            joined = runs and pad.first <= runs[-1].last
            runs.append(replace(runs.pop(), last=pad.last) if joined else pad)
        lower.body += [_pad_prism(run, wall, tool, bottom, 0.0) for run in runs]
