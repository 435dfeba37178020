"""Dimensions and notes on the views for the features of a simple part, which then needs no tables."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from gearcad.drawings.annotations import holes
from gearcad.drawings.annotations.limits import diameter_text
from gearcad.drawings.annotations.stated_sizes import AXES, add_sizes
from gearcad.drawings.geometry.cuts import Sight
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.view import View
from gearcalc.parts.axes import ORDER, point_on
from gearcalc.parts.features import Axis, Corner, Feature, Holes, Part, Prism, Size, Turned, Vector
from gearcalc.parts.outlines import arc, edges
from gearcalc.parts.segments import spans

_MOST_FEATURES = 8
_SAME = 1e-4


def _direction(start: Corner, end: Corner, at_end: bool) -> complex:
    chord = complex(*end[:2]) - complex(*start[:2])
    return cmath.rect(1, cmath.phase(chord) + 2 * math.atan(start[2]) * (1 if at_end else -1))


def _is_plain(prism: Prism) -> bool:
    """Whether each straight side is square to an axis or runs on from arcs, and so needs no angle."""
    sides = list(edges(prism.outline))
    for before, (a, b), after in zip((sides[-1], *sides), sides, (*sides[1:], sides[0]), strict=False):
        way = _direction(a, b, False)
        smooth = abs(_direction(*before, True) - way) + abs(_direction(*after, False) - way) < 1e-3
        if not a[2] and min(abs(way.real), abs(way.imag)) > 1e-9 and not smooth:
            return False
    return True


def is_simple(features: Sequence[Feature]) -> bool:
    return len(features) <= _MOST_FEATURES and all(_is_plain(f) for f in features if isinstance(f, Prism))


def _is_corner(start: Corner, end: Corner) -> bool:
    """Whether an arc only rounds off a square corner."""
    quarter = abs(abs(4 * math.atan(start[2])) - math.pi / 2) < 1e-6
    return quarter and math.isclose(abs(end[0] - start[0]), abs(end[1] - start[1]))


def _bolt_circle(pattern: Feature, features: Sequence[Feature]) -> tuple[float, list[float]] | None:
    """Return the diameter and angles of holes that follow an arc of the outline, and so need no coordinates."""
    if not isinstance(pattern, Holes) or pattern.axis != "z" or len(pattern.centres) < 2:
        return None
    outlines = (f.outline for f in features if isinstance(f, Prism) and f.axis == "z" and not f.cut)
    centres = (arc(a, b)[0] for outline in outlines for a, b in edges(outline) if a[2])
    return next(filter(None, (holes.ring_of(pattern.centres, (c.real, c.imag)) for c in centres)), None)


def _stations(feature: Feature) -> Iterator[tuple[int, Vector]]:
    """Yield the places that fix a feature, each with the number of the coordinate that counts."""
    u, v, w = ORDER[feature.axis]
    place = partial(point_on, feature.axis)
    if isinstance(feature, Holes):
        yield from ((n, place(centre, feature.start)) for centre in sorted(feature.centres) for n in (u, v))
    elif isinstance(feature, Turned):
        x, y = feature.centre
        yield from ((n, place((x, y), feature.start)) for n in (u, v))
        for start, end, segment in spans(feature.outer, feature.start):
            yield from ((w, place((x, y + segment.diameter / 2), along)) for along in (start, end))
    else:
        for a, b in edges(feature.outline):
            if a[2] and not _is_corner(a, b):
                centre = arc(a, b)[0]
                yield from ((n, place((centre.real, centre.imag), feature.start)) for n in (u, v))
            elif not a[2]:
                yield from ((n, place(a[:2], feature.start)) for i, n in enumerate((u, v)) if abs(a[i] - b[i]) < _SAME)
        lowest = min(feature.outline, key=lambda corner: corner[1])[:2]
        yield from ((w, place(lowest, along)) for along in (feature.start, feature.end))


def _sizes(part: Part, origin: Vector, overall: Sequence[Size]) -> Iterator[tuple[Size, Axis | None]]:
    """Yield each size with the direction of the view that shows its feature, or with None if the section does."""
    stations: dict[tuple[int, float], tuple[Vector, Axis | None]] = {}
    for feature in (each for each in part.features if not _bolt_circle(each, part.features)):
        for n, point in _stations(feature):
            stations.setdefault((n, round(point[n], 3)), (point, feature.axis if AXES[n] != feature.axis else None))
    given = {(n, round(origin[n], 3)) for n in range(3)}
    for size in (*overall, *part.sizes):
        n = AXES.index(size.axis)
        low, high = ((n, round(at, 3)) for at in sorted((size.start[n], size.end[n])))
        centred = abs(size.start[n] + size.end[n] - 2 * origin[n]) < _SAME
        fixes = size in part.sizes or (high in stations and (low in given or centred))
        given |= {high, low} if fixes and centred else {high} if fixes else set()
        yield size if fixes else replace(size, auxiliary=True), None if n == 2 else "z"
    for (n, at), (point, facing) in stations.items():
        if (n, at) not in given:
            yield Size("", AXES[n], origin, point), facing


def add_direct_sizes(part: Part, origin: Vector, overall: Sequence[Size], views: Mapping[Sight, View]) -> None:
    """Give the overall sizes, and from the origin each place that they and the part's own sizes leave open."""
    for size, facing in _sizes(part, origin, overall):
        order = sorted(views, key=lambda sight: (sight.axis != facing or sight.cut) if facing else not sight.cut)
        add_sizes([size], {sight: views[sight] for sight in order})
    _add_radii(part.features, views)


def caption(feature: Feature, features: Sequence[Feature], datum: str) -> str:
    """Return what a leader says of holes or of a plain round feature, and nothing for any other."""
    if isinstance(feature, Holes):
        ring = _bolt_circle(feature, features)
        place = f" on Ø{number(ring[0])} {holes.spacing(ring[1])}" if ring else ""
        return holes.describe(feature) + place + holes.position(feature, datum)
    if isinstance(feature, Turned) and not any(segment.fit for segment in feature.outer):
        return ", ".join(diameter_text(segment, not feature.cut) for segment in feature.outer)
    return ""


def _is_sized(found: tuple[complex, complex, float], prism: Prism, features: Sequence[Feature]) -> bool:
    """Whether an arc of an outline lies on a turned feature, which has its diameter."""
    turned = (f for f in features if isinstance(f, Turned) and f.axis == prism.axis)
    circles = ((complex(*f.centre), segment.diameter / 2) for f in turned for segment in f.outer)
    return any(abs(centre - found[0]) + abs(radius - abs(found[1])) < _SAME for centre, radius in circles)


def _add_radii(features: Sequence[Feature], views: Mapping[Sight, View]) -> None:
    """Name the radii of outlines, in the view that faces each."""
    for prism in (feature for feature in features if isinstance(feature, Prism)):
        sight = next(sight for sight in views if sight.axis == prism.axis)
        arcs: dict[str, list[tuple[complex, complex, float]]] = {}
        for a, b in edges(prism.outline):
            if a[2] and not _is_sized(found := arc(a, b), prism, features):
                name = "Corners" if _is_corner(a, b) else prism.label.capitalize()
                arcs.setdefault(f"{name} R{number(abs(found[1]), 2)}", []).append(found)
        for name, alike in arcs.items():
            targets = []
            for centre, spoke, sweep in sorted(alike, key=lambda each: -abs(each[2])):
                for share in (0.4, 0.6):
                    ends = (centre, centre + spoke * cmath.rect(1, share * sweep))
                    middle, rim = (sight.flat(point_on(prism.axis, (p.real, p.imag), prism.start)) for p in ends)
                    targets.append((rim, math.degrees(math.atan2(rim[1] - middle[1], rim[0] - middle[0]))))
            views[sight].callout(symbols.note(name), targets)
