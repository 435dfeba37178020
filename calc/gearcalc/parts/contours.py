"""The exact 2D outlines of turned parts, keyways and splines. Solids and sheets are both made from these.

A contour's corners are (position along the axis, radius, bulge). A chamfer, fillet or relief that has no room is
made the largest usual size that fits.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from gearcalc.data.tables import figures
from gearcalc.geometry.outline import tooth_outline
from gearcalc.parts.features import Corner, Turned
from gearcalc.parts.segments import Keyway, Segment, Spline, SplineKind, Surface, spans

SAME = 1e-6  # mm; closer sizes are one
QUARTER = math.tan(math.pi / 8)  # the bulge of a quarter circle
SPLINE_PRESSURE_ANGLE = math.radians(30)
RELIEF_RUN_OUT = math.radians(15)  # DIN 509 form E
_EDGE_SIZES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.2, 1.6, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0)
_RELIEF_WIDTHS = {(row["r"], row["t1"]): row["f"] for row in figures(__file__, "reliefs")}


def outer_contour(turned: Turned) -> tuple[Corner, ...]:
    """Return the open outer contour, from the start to the end. Teeth are shown by their tips."""
    return _contour(turned.outer, turned.start, -1 if turned.cut else 1, _walls(turned))


def inner_contour(turned: Turned) -> tuple[Corner, ...]:
    """Return the open contour of the bore, from the start to the end. Where the body is solid, it is the axis."""
    segments = turned.inner or (Segment(sum(segment.length for segment in turned.outer), 0.0),)
    return _contour(segments, turned.start, 1 if turned.cut else -1, _walls(turned))


def half_section(turned: Turned) -> tuple[Corner, ...]:
    """Return the closed outline that is revolved: along the bore, then back along the outside."""
    return _tidy([*inner_contour(turned), *backwards(outer_contour(turned))])


def at_root(turned: Turned, which: Callable[[Segment], object] = lambda segment: False) -> Turned:
    """Return the body with its gear teeth, and the splines that `which` picks, turned off to their roots."""

    def bare(segment: Segment) -> Segment:
        if segment.teeth or which(segment):
            return Segment(segment.length, 2 * sound_radius(segment, 0), Surface.ROOTS)
        return segment

    return replace(turned, outer=tuple(map(bare, turned.outer)), inner=tuple(map(bare, turned.inner)))


def sound_radius(segment: Segment, along: float) -> float:
    """Return the radius up to which a segment is a full ring of metal: that of the roots, where it has teeth."""
    if segment.teeth:
        return tooth_outline(segment.teeth.form).root_radius
    if spline := segment.spline:
        in_hub = abs(segment.diameter - spline.hub_minor) < abs(segment.diameter - spline.major)
        return (spline.hub_major if in_hub else spline.minor) / 2
    return _radius(segment, along)


def backwards(path: Sequence[Corner]) -> tuple[Corner, ...]:
    """Return an open path run the other way."""
    bulges = [0.0, *(-corner[2] for corner in path[:-1])]
    return tuple((x, y, bulge) for (x, y, _), bulge in zip(path, bulges, strict=True))[::-1]


def tip_chamfer(segment: Segment) -> float:
    """Return the chamfer on the tips of a gear's or a spline's teeth. It never reaches the foot of the flank."""
    height = abs(segment.diameter / 2 - sound_radius(segment, 0))
    if segment.teeth:
        curves = tooth_outline(segment.teeth.form).curves
        foot, tip = curves[len(curves) // 2 - 2].ends
        height = abs(abs(tip) - abs(foot))
    return min(segment.chamfer, 0.8 * height, segment.length / 3)


def relief_width(radius: float, depth: float) -> float:
    """Return the width of a form E undercut. A size outside the standard gets a floor as wide as its radius."""
    return _RELIEF_WIDTHS.get((radius, depth), 2 * radius + depth / math.tan(RELIEF_RUN_OUT))


def keyway_plan(keyway: Keyway, middle: float) -> tuple[Corner, ...]:
    """Return a shaft's round-ended keyway seen from above, as (across, along the axis, bulge)."""
    half, reach = keyway.width / 2, max(keyway.length - keyway.width, 0) / 2
    low, high = middle - reach, middle + reach
    return _tidy([(half, low, 0.0), (half, high, 1.0), (-half, high, 0.0), (-half, low, 1.0)])


def cross_section(segment: Segment, *, bore: bool) -> tuple[Corner, ...]:
    """Return a segment's closed outline across the axis, with its keyways or spline, as (x, y, bulge)."""
    if segment.spline:
        return spline_outline(segment.spline, hub=bore)
    radius, keyway = segment.diameter / 2, segment.keyway
    if not keyway:
        return (radius, 0.0, 1.0), (-radius, 0.0, 1.0)
    half = keyway.width / 2
    edge, floor = math.sqrt(radius**2 - half**2), radius + (keyway.depth if bore else -keyway.depth)
    angles = sorted(math.radians(angle % 360) for angle in keyway.angles)
    corners = []
    for angle, following in pairwise([*angles, angles[0] + math.tau]):
        arc = math.tan((following - angle - 2 * math.asin(half / radius)) / 4)
        for x, y, bulge in ((edge, -half, 0.0), (floor, -half, 0.0), (floor, half, 0.0), (edge, half, arc)):
            corners.append(_corner(complex(x, y) * cmath.rect(1, angle), bulge))
    return tuple(corners)


def spline_outline(spline: Spline, *, hub: bool, overrun: float = 0.0) -> tuple[Corner, ...]:
    """Return the closed outline of a splined shaft or bore, with its tips drawn out by `overrun`.

    An involute flank is one circular arc, the same on the shaft and in the hub.
    """
    low, high = (spline.hub_minor, spline.hub_major) if hub else (spline.minor, spline.major)
    low, high = (low / 2 - overrun, high / 2) if hub else (low / 2, high / 2 + overrun)
    foot, top, bulge = (
        _involute_flank(spline, low, high) if spline.kind == SplineKind.INVOLUTE else _side(spline, low, high)
    )
    pitch = math.tau / spline.teeth
    tooth = (
        (foot.conjugate(), bulge),
        (top.conjugate(), math.tan(cmath.phase(top) / 2)),
        (top, bulge),
        (foot, math.tan((pitch - 2 * cmath.phase(foot)) / 4)),
    )
    return tuple(_corner(p * cmath.rect(1, k * pitch), b) for k in range(spline.teeth) for p, b in tooth)


def _side(spline: Spline, low: float, high: float) -> tuple[complex, complex, float]:
    half = spline.thickness / 2
    return complex(math.sqrt(low**2 - half**2), half), complex(math.sqrt(high**2 - half**2), half), 0.0


def _involute_flank(spline: Spline, low: float, high: float) -> tuple[complex, complex, float]:
    """Return the ends and bulge of the arc through three points of the involute on the working depth."""
    reference = spline.module * spline.teeth / 2
    base = reference * math.cos(SPLINE_PRESSURE_ANGLE)
    at_base = spline.thickness / reference / 2 + math.tan(SPLINE_PRESSURE_ANGLE) - SPLINE_PRESSURE_ANGLE

    def on_involute(radius: float) -> complex:
        angle = math.acos(min(base / radius, 1))
        return cmath.rect(radius, at_base - math.tan(angle) + angle)

    a, b, c = (on_involute((spline.hub_minor + t * (spline.major - spline.hub_minor)) / 2) for t in (0.07, 0.5, 0.93))
    ratio = (c - a) / (b - a)
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)

    def on_arc(radius: float) -> complex:
        cosine = (radius**2 + abs(centre) ** 2 - abs(a - centre) ** 2) / (2 * radius * abs(centre))
        angle = cmath.phase(centre) + math.acos(min(cosine, 1))
        # Neighbouring flanks must not cross.
        return cmath.rect(radius, min(max(angle, 0.02 / spline.teeth), (math.pi - 0.02) / spline.teeth))

    foot, top = on_arc(low), on_arc(high)
    return foot, top, math.tan(math.asin(min(abs(top - foot) / abs(a - centre) / 2, 1)) / 2)


def _corner(point: complex, bulge: float) -> Corner:
    return point.real, point.imag, bulge


def _radius(segment: Segment, along: float) -> float:
    taper = 0.0 if segment.end_diameter is None else segment.end_diameter - segment.diameter
    return (segment.diameter + taper * along / segment.length) / 2


def _walls(turned: Turned) -> tuple[float, float]:
    """Return the radial width of the body's two end faces."""
    first, last = turned.outer[0], turned.outer[-1]
    start, end = sound_radius(first, 0), sound_radius(last, last.length)
    if turned.inner:
        start -= sound_radius(turned.inner[0], 0)
        end -= sound_radius(turned.inner[-1], turned.inner[-1].length)
    return start, end


def _contour(segments: Sequence[Segment], start: float, side: int, walls: tuple[float, float]) -> tuple[Corner, ...]:
    """Trace one contour. `side` is 1 if the metal lies inside it, and -1 if outside."""
    placed = [span for span in spans(segments, start) if span[2].length > SAME]
    corners: list[Corner] = []
    for index, (low, high, segment) in enumerate(placed):
        before = placed[index - 1][2] if index else None
        after = placed[index + 1][2] if index + 1 < len(placed) else None
        for room in (segment.length, 0.45 * segment.length):  # each end gets less only if the two would meet
            head = _end(segment, 0, before, side, walls[0], room)
            tail = backwards(_end(segment, 1, after, side, walls[1], room))
            if head[-1][0] + tail[0][0] <= 0.95 * segment.length:
                break
        corners += [(low + x, r, bulge) for x, r, bulge in head]
        corners += [(high - x, r, -bulge) for x, r, bulge in tail]
    return _tidy(corners)


def _fitted(size: float, *limits: float) -> float:
    """Return a chamfer or a radius as it is, or else the largest usual size within the limits."""
    limit = min(limits) + SAME
    return size if size <= limit else max((usual for usual in _EDGE_SIZES if usual <= limit), default=0.0)


def _end(segment: Segment, end: int, neighbour: Segment | None, side: int, wall: float, room: float) -> list[Corner]:
    """Trace a segment's start (`end` 0) or end (1), as (distance into the segment, radius, bulge)."""

    def radius(distance: float) -> float:
        return _radius(segment, segment.length - distance if end else distance)

    r = radius(0)
    if r < SAME:
        return [(0.0, 0.0, 0.0)]
    meeting = neighbour.length * (1 - end) if neighbour else 0.0
    step = side * (r - _radius(neighbour, meeting)) if neighbour else math.inf
    if step > SAME:
        sharp = neighbour and neighbour.role == Surface.GROOVE  # a circlip needs the whole of its groove's wall
        size = 0.0 if sharp else _fitted(segment.chamfer, room, 0.45 * (step if neighbour else wall))
        if segment.teeth or (segment.spline and (not neighbour or step > tip_chamfer(segment))):
            size = tip_chamfer(segment)
        return [(0.0, r - side * size, 0.0), (size, radius(size), 0.0)]
    if neighbour is None or step > -SAME or segment.teeth:
        return [(0.0, r, 0.0)]
    shoulder = max(side * (sound_radius(neighbour, meeting) - r), 0)
    # Teeth stand on a face, so some of that must be left below their roots.
    toothed = neighbour.teeth or neighbour.spline or neighbour.role == Surface.ROOTS
    shoulder -= 0.05 * shoulder if toothed else _fitted(neighbour.chamfer, 0.45 * shoulder)
    width = min(relief_width(segment.fillet, segment.relief), room)
    depth = min(segment.relief, 0.7 * width * math.tan(RELIEF_RUN_OUT))
    run_out = depth / math.tan(RELIEF_RUN_OUT)
    size = _fitted(segment.fillet, shoulder + depth, width - run_out if depth else room)
    if not depth:
        return [(0.0, r + side * size, side * QUARTER), (size, radius(size), 0.0)]
    floor = r - side * depth
    return [
        (0.0, floor + side * size, side * QUARTER),
        (size, floor, 0.0),
        (width - run_out, floor, 0.0),
        (width, radius(width), 0.0),
    ]


def _tidy(corners: Sequence[Corner]) -> tuple[Corner, ...]:
    """Drop edges of no length, and corners at which two lines run on in one."""
    kept: list[Corner] = []
    for x, y, bulge in corners:
        if kept and math.dist(kept[-1][:2], (x, y)) < SAME:
            kept.pop()
        if len(kept) > 1 and not kept[-1][2] and not kept[-2][2]:
            (x0, y0, _), (x1, y1, _) = kept[-2:]
            if abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) <= SAME * math.dist((x0, y0), (x, y)):
                kept.pop()
        kept.append((x, y, bulge))
    return tuple(kept)
