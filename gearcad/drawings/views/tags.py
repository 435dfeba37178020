"""Views of a part, with numbered tags that lead from its features to their rows in the tables."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from gearcad.drawings.annotations import holes
from gearcad.drawings.annotations.feature_tables import axis_name
from gearcad.drawings.annotations.stated_sizes import AXES
from gearcad.drawings.geometry.cuts import Sight, hatched, is_toothed, section
from gearcad.drawings.geometry.facing import Scene, slabs
from gearcad.drawings.geometry.sight_lines import in_sight
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import Circle, Layer, Loop, Text, arrowhead, circle_corners, line
from gearcad.drawings.paper.regions import Regions, flatten, polar, transformed
from gearcad.drawings.paper.view import Target, View
from gearcad.drawings.views.axial_view import Picture
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import located
from gearcalc.parts.contours import at_root
from gearcalc.parts.features import Feature, Holes, Part, Point, Prism, Turned, Vector
from gearcalc.parts.metal import Mask
from gearcalc.parts.outlines import edges


@dataclass
class PartView:
    """What one direction of view shows of a part. It is worked out once, and then drawn at any scale."""

    sight: Sight
    picture: Picture
    holes: list[tuple[Holes, Point, bool]] = field(default_factory=list)  # each with its place, and whether it is seen
    tags: dict[tuple[Target, ...], list[str]] = field(default_factory=dict)
    hidden: list[Loop] = field(default_factory=list)
    cut: float | None = None  # the depth of a section's plane, if that is not 0

    @cached_property
    def lines(self) -> shapely.MultiLineString:
        return _line_set(self.picture.edges)

    def draw(self, scale: float) -> View:
        view = View(scale)
        view.hatch(self.picture.cut)
        view.chains(self.picture.edges)
        view.chains(self.picture.thin, Layer.THIN)
        for start, end in self.picture.axes:
            view.centre_line(start, end, run_on=1.5)
        view.chains(self.hidden, Layer.HIDDEN)
        drawn: set[tuple[Point, float]] = set()
        for pattern, at, seen in self.holes:
            if (at, pattern.diameter) not in drawn:
                holes.draw(view, pattern, at, seen=seen)
                drawn.add((at, pattern.diameter))
        return view

    def add_unseen(self, pattern: Holes) -> None:
        """Have those holes of a pattern that the view does not show drawn hidden."""
        shown = {at for other, at, _ in self.holes if other is pattern}
        self.holes += [(pattern, at, False) for at in holes.places(pattern, self.sight) if at not in shown]

    def add_tags(self, view: View) -> None:
        for targets, names in self.tags.items():
            view.callout(symbols.note(", ".join(names)), targets)


def _with_holes(sight: Sight, chains: Sequence[Loop], patterns: Iterable[Holes]) -> PartView:
    facing = [pattern for pattern in patterns if pattern.axis == sight.axis]
    kept, found = holes.take_out(chains, facing, sight)
    visible = [(p, at, True) for p in facing for at in holes.places(p, sight) if (at, p.diameter) in found]
    return PartView(sight, Picture(tuple(kept)), visible)


def layered_aspect(part: Part, sight: Sight, patterns: Iterable[Holes]) -> PartView:
    """Return an outside view in which no cut across the line of sight shows."""
    regions = Regions(0.04)
    return _with_holes(sight, Scene(slabs(regions, part, sight)).edges(regions), patterns)


def kernel_aspect(
    part: Part, sight: Sight, patterns: Iterable[Holes], placement: Frame | None = None, cut: float | None = None
) -> PartView:
    """Return a hidden-line view or a section, with splines shown only by their roots.

    `patterns` are the part's holes, in the coordinates that the placement gives.
    """
    from gearcad.solids.views import project  # late, as loading the kernel takes seconds

    blank = replace(part, features=(at_root(part.body, is_toothed), *part.features[1:])) if part.body else part
    seen = project(blank, placement or Frame(), sight.look, sight.up, cut)
    if cut is None:
        return _with_holes(sight, seen.visible, patterns)
    axes = tuple(axis for pattern in patterns for axis in holes.axes_in_plane(pattern, sight, cut))
    if len(hatched(part).features) == len(part.features):
        return PartView(sight, Picture(seen.visible, seen.regions, axes=axes), cut=cut)
    regions = Regions()
    area = section(regions, hatched(part), sight, cut, placement)
    beside_ribs = regions.chains(area.boundary - regions.area(*seen.regions).boundary.buffer(0.05, 1))
    return PartView(sight, Picture(seen.visible + beside_ribs, regions.loops(area), axes=axes), cut=cut)


def _edge_samples(body: Turned | Prism) -> list[Vector]:
    """Return points that lie on a feature's edges, unless another feature has covered or removed them."""
    if isinstance(body, Turned):
        rims = [circle_corners(body.centre, segment.diameter / 2) for segment in (body.outer[0], body.outer[-1])]
    else:
        rims = [body.outline] * 2
    points = []
    for loop, level in zip(rims, (body.start, body.end), strict=True):
        for a, b in edges(loop):
            path = flatten((a, b), 0.2, closed=False) if a[2] else np.linspace(a[:2], b[:2], 6).tolist()
            points += [located(body, (u, v), level) for u, v in path[1 : -1 : 1 + len(path) // 8]]
    return points


def _line_set(chains: Iterable[Loop]) -> shapely.MultiLineString:
    """Return a view's edges, ready for many questions of distance."""
    lines = shapely.MultiLineString([flatten(chain, 0.02, closed=False) for chain in chains])
    shapely.prepare(lines)
    return lines


def _real_outline(part: Part, prism: Prism, sight: Sight) -> tuple[Loop, ...]:
    """Return the pieces of a prism's outline that are a surface of the part, and not buried in other metal."""
    regions = Regions(0.02)
    metal = section(regions, part, sight, sight.depth((0.0, 0.0, (prism.start + prism.end) / 2)))
    outline = regions.area(transformed(prism.outline, -sight.look[2], 1)).boundary
    chains = regions.chains(outline & metal.boundary.buffer(0.03, 1))
    return tuple(chain for chain in chains if len(chain) > 2 or math.dist(chain[0][:2], chain[1][:2]) > 0.5)


def _shown(part: Part, aspect: PartView, samples: Sequence[Vector]) -> Mask:
    """Return which points of a part lie on the edges that a view draws of them."""
    points = np.reshape(samples, (-1, 3))
    flat = shapely.points(points @ aspect.sight.rows[:2].T)
    shown: Mask = shapely.dwithin(aspect.lines, flat, 0.05)
    shown[shown] = in_sight(part, points[shown], aspect.sight, (aspect.cut or 0.0) if aspect.picture.cut else None)
    return shown


def assign_tags(part: Part, tagged: Mapping[str, Feature], aspects: Sequence[PartView]) -> None:
    """Give each feature's tag to the view that shows most of it. A hole, or an outline in the front view, that
    none shows is drawn hidden. Any other feature that none shows has no tag.
    """
    samples = {tag: _edge_samples(feature) for tag, feature in tagged.items() if not isinstance(feature, Holes)}
    ends, every = np.cumsum([len(own) for own in samples.values()]), [p for own in samples.values() for p in own]
    shown = [dict(zip(samples, np.split(_shown(part, a, every), ends), strict=False)) for a in aspects if samples]
    for tag, feature in tagged.items():
        if isinstance(feature, Holes):
            _tag_holes(tag, feature, aspects)
            continue
        best = (0.0, aspects[0], list[Point]())
        facing = next((aspect for aspect in aspects if aspect.sight.axis == feature.axis == "z"), None)
        for aspect, masks in zip(aspects, shown, strict=True):
            points = np.array(samples[tag]) @ aspect.sight.rows[:2].T
            hits = points[masks[tag]]
            if aspect is facing and isinstance(feature, Prism):
                drawn = shapely.dwithin(aspect.lines, shapely.points(points), 0.05)
                if drawn.mean() < 0.5 and (real := _real_outline(part, feature, aspect.sight)):
                    aspect.hidden += [chain for chain in real if chain not in aspect.hidden]
                    hits = points[shapely.dwithin(_line_set(real), shapely.points(points), 0.1)]
            score = len(hits) * (2 if aspect.sight.axis == feature.axis else 1)
            if score > best[0]:
                best = score, aspect, list(dict.fromkeys((round(x, 3), round(y, 3)) for x, y in hits.tolist()))
        if places := best[2]:
            best[1].tags.setdefault(tuple((at, None) for at in places[:: 1 + len(places) // 5]), []).append(tag)


def _tag_holes(tag: str, pattern: Holes, aspects: Sequence[PartView]) -> None:
    def merit(aspect: PartView) -> tuple[bool, bool]:
        entering = aspect.sight.depth(located(pattern, (0.0, 0.0), pattern.end - pattern.start)) > 0
        return any(p is pattern and seen for p, _, seen in aspect.holes), entering

    facing = [aspect for aspect in aspects if aspect.sight.axis == pattern.axis and not aspect.picture.cut]
    aspect = max(facing or aspects[:1], key=merit)
    if facing:
        aspect.add_unseen(pattern)
        centres = holes.places(pattern, aspect.sight)[:: 1 + len(pattern.centres) // 4]
        targets = tuple((polar(pattern.diameter / 2, a, at), a) for at in centres for a in (45.0, 135.0, 225.0, 315.0))
        aspect.tags.setdefault(targets, []).append(tag)
    else:
        aspect = next((each for each in aspects if each.sight.axis != pattern.axis and not each.picture.cut), aspect)
        outlines = [_from_the_side(pattern, centre, aspect.sight) for centre in pattern.centres]
        aspect.hidden += [outline for outline in outlines if outline not in aspect.hidden]
        sides = (((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for outline in outlines[:2] for a, b in pairwise(outline))
        aspect.tags.setdefault(tuple((at, None) for at in sides), []).append(tag)


def _from_the_side(pattern: Holes, centre: Point, sight: Sight) -> Loop:
    """Return the outline of one hole, for a view that shows no such hole end on."""
    start, end = (complex(*sight.flat(located(pattern, centre, at))) for at in (pattern.start, pattern.end))
    if abs(end - start) < 1e-6:
        circle = circle_corners((start.real, start.imag), pattern.diameter / 2)
        return (*circle, circle[0])
    side = 0.5j * pattern.diameter * (end - start) / abs(end - start)
    return tuple((p.real, p.imag, 0.0) for p in (start + side, end + side, end - side, start - side))


def add_captions(captions: Mapping[Feature, str], aspects: Sequence[PartView]) -> None:
    """Put a text on each feature, in the view that faces it."""
    for feature, text in captions.items():
        if isinstance(feature, Holes):
            _tag_holes(text, feature, aspects)
        elif isinstance(feature, Turned):
            aspect = next(aspect for aspect in aspects if aspect.sight.axis == feature.axis)
            centre = aspect.sight.flat(located(feature, feature.centre, 0.0))
            rim = [(polar(feature.outer[0].diameter / 2, a, centre), a) for a in (60.0, 120.0, 30.0, 240.0, 300.0)]
            seen = [target for target in rim if aspect.lines.distance(shapely.Point(target[0])) < 0.05]
            aspect.tags.setdefault(tuple(seen or rim), []).append(text)


def add_origin(view: View, sight: Sight, origin: Vector, primed: bool = False) -> None:
    """Mark the origin of the tables' coordinates, and show beside the finished view which way its axes run."""
    view.add(Circle(view.at(sight.flat(origin)), 1.5, Layer.NOTES))
    x, y = view.box.left - 3, view.box.bottom - 3
    for row, (dx, dy) in zip(sight.rows[:2].tolist(), ((1, 0), (0, 1)), strict=True):
        name = "-" * (min(row) < 0) + axis_name(AXES[int(np.argmax(np.abs(row)))], primed)
        tip = (x + 9 * dx, y + 9 * dy)
        label = Text(name, (x + 7, y - 3.2), align="centre") if dx else Text(name, (x - 1.5, y + 7), align="right")
        view.add(line((x, y), tip), arrowhead(tip, (x, y)), label)
