"""Rolling bearings and lip seals in section. Their solids are plain rings, so the sheet adds what tells them apart."""

import math
from collections.abc import Iterator

import shapely
import shapely.affinity

from gearcad.drawings.paper.items import Box, Layer, Loop, box_corners, circle_corners, straight
from gearcad.drawings.paper.regions import Regions, transformed
from gearcad.drawings.paper.view import View
from gearcad.drawings.sheets.assembly.section import Cut
from gearcalc.data.bearings import BearingType
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import PartKind
from gearcalc.parts.metal import bounds
from gearcalc.parts.outlines import swung_outline
from gearcalc.results import Results


def _elements(kind: str, width: float, height: float) -> Iterator[Loop]:
    """Yield the rolling elements about the middle of the section, in proportions that only suggest them."""
    if kind == BearingType.DEEP_GROOVE:
        yield circle_corners((0.0, 0.0), min(0.29 * height, 0.42 * width))
        return
    rows = ((-0.23 * width, 10.0), (0.23 * width, -10.0)) if kind == BearingType.SPHERICAL else ((0.0, 0.0),)
    half = 0.32 * width / len(rows)
    for shift, tilt in rows:
        roller = tuple((x * half, y * 0.24 * height, 0.0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
        yield transformed(swung_outline(roller, tilt), 1, 1, shift)


def _widening(cut: Cut, gearbox: Gearbox) -> int:
    """Return the way, along a tapered bearing's own Z, in which its raceways widen: away from what holds the cup."""
    (x, y, z), direction = cut.instance.placement.origin, cut.instance.placement.direction[2]
    for shaft in gearbox.shafts.values():
        for support in shaft.bearings:
            here = math.dist(shaft.centre, (x, y)) < 1e-4 and support.start - 1e-6 < z < support.end + 1e-6
            if here and support.part == cut.part.name:
                return round(direction) * (support.held[0] - support.held[1])
    return 0


def draw(view: View, cut: Cut, results: Results) -> bool:
    """Fill in a bearing's or a seal's outline, and return whether the cut is one."""
    part, body = cut.part, cut.lengthwise
    if part.kind not in (PartKind.BEARING, PartKind.SEAL) or not body:
        return False
    (_, _, start), (outer, _, end) = bounds(part).tolist()
    inner = min(segment.diameter for segment in body.inner) / 2
    width, height, middle = end - start, outer - inner, ((start + end) / 2, (inner + outer) / 2)

    def placed(loop: Loop, way: int) -> Loop:
        return tuple((*cut.at(middle[0] + z, way * (middle[1] + r)), way * bulge) for z, r, bulge in loop)

    bearing = next((rated for rated in results.bearings if rated.bearing.part_name == part.name), None)
    if part.kind == PartKind.SEAL:  # ISO 9222-1 gives it a diagonal cross
        arms = [straight((-0.35 * width, -b * height), (0.35 * width, b * height)) for b in (0.35, -0.35)]
        view.chains(placed(arm, way) for way in (1, -1) for arm in arms)
        return True
    if bearing is None or bearing.type == BearingType.PLAIN:
        return False  # it is hatched like any other ring
    if bearing.bearing.ringless:  # a roller fills the section
        roller = box_corners(Box(-bearing.bearing.L_we / 2, -height / 2, bearing.bearing.L_we / 2, height / 2))
        view.chains((placed(roller, way) for way in (1, -1)), Layer.THIN, closed=True)
        return True
    regions, tilt = Regions(0.01), 12.0 * (bearing.type == BearingType.TAPERED) * _widening(cut, results.gearbox)
    elements = [swung_outline(element, tilt) for element in _elements(bearing.type, width, height)]
    gap = shapely.affinity.rotate(shapely.box(-width, -0.15 * height, width, 0.15 * height), tilt, (0, 0))
    rings = regions.loops(shapely.box(-width / 2, -height / 2, width / 2, height / 2) - gap - regions.area(*elements))
    for way in (1, -1):
        view.hatch([placed(loop, way) for loop in rings], 45.0, 0.8)
        view.chains((placed(loop, way) for loop in (*rings, *elements)), Layer.THIN, closed=True)
    return True
