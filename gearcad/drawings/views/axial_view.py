"""A round part seen from the side: in section, unless it is solid. Z runs to the right, and the axis is at height 0."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import shapely

from gearcad.drawings.annotations.controls import Control
from gearcad.drawings.annotations.holes import size as hole_size
from gearcad.drawings.annotations.limits import core_diameter
from gearcad.drawings.geometry.cuts import LEFT, edges_behind, hatched, section, sharp_corners
from gearcad.drawings.geometry.surfaces import Cylinder, EdgeBreak, EndFace, Surfaces, is_coaxial
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import Layer, Loop, number, straight, tolerance
from gearcad.drawings.paper.regions import Regions, opened, transformed
from gearcad.drawings.paper.view import Target, View
from gearcad.drawings.views.details import DetailSpot
from gearcad.drawings.views.slots import as_slot
from gearcalc.geometry.outline import tooth_outline, transverse
from gearcalc.parts.axes import drilled
from gearcalc.parts.contours import keyway_plan, sound_radius
from gearcalc.parts.features import Feature, Holes, Part, Point, Prism, Turned

_SHARES = (0.5, 0.3, 0.7, 0.12, 0.88)  # where along a surface a leader may end


@dataclass(frozen=True)
class Picture:
    """The lines of a view, in the part's millimetres."""

    edges: tuple[Loop, ...]  # open chains
    cut: tuple[Loop, ...] = ()
    thin: tuple[Loop, ...] = ()
    axes: tuple[tuple[Point, Point], ...] = ()


def is_solid(part: Part, surfaces: Surfaces) -> bool:
    """Whether a part has nothing inside to show, and so is left uncut."""
    return len(part.features) == 1 and all(cylinder.outer for cylinder in surfaces.cylinders)


def _turned_into_plane(part: Part) -> Iterator[Feature]:
    """Yield the features, with one hole of each pattern turned into the plane where it has room."""
    taken: list[tuple[float, Holes]] = []
    for feature in part.features:
        if isinstance(feature, Prism) or is_coaxial(feature, part):
            yield feature
        elif isinstance(feature, Holes) and feature.centres and feature.axis == "z":
            radius = math.hypot(*feature.centres[0])
            for height in (-radius, radius):
                if not any(_collide(height, feature, *other) for other in taken):
                    taken.append((height, feature))
                    yield replace(feature, centres=((0.0, height),))
                    break
        elif isinstance(feature, Holes):
            places = tuple(dict.fromkeys((0.0, z) for _, z in feature.centres))
            yield replace(feature, axis="y", centres=places)


def _collide(height: float, holes: Holes, other_height: float, other: Holes) -> bool:
    (a, b), (c, d) = sorted((holes.start, holes.end)), sorted((other.start, other.end))
    return height != 0 and abs(height - other_height) < (holes.diameter + other.diameter) / 2 and a < d and c < b


def _hole_lines(holes: Holes) -> Iterator[tuple[tuple[Point, Point], list[Loop]]]:
    """Yield each hole's axis, with the thin lines of its thread."""
    for hole in drilled(holes):
        ends, level = (hole.start, hole.end), hole.centre[1]
        offsets = (0.0, -holes.diameter / 2, holes.diameter / 2) if holes.thread else (0.0,)
        lines = [[(at, level + off) if holes.axis == "z" else (level + off, at) for at in ends] for off in offsets]
        yield (lines[0][0], lines[0][1]), [straight(*points) for points in lines[1:]]


def _cored(feature: Feature) -> Feature:
    """Return the feature with its inside threads at their core diameter, which is what a section shows thick."""
    if isinstance(feature, Holes):
        return replace(feature, diameter=core_diameter(feature))
    if isinstance(feature, Turned) and not feature.cut:
        return replace(feature, inner=tuple(replace(s, diameter=core_diameter(s)) for s in feature.inner))
    return feature


def with_cores(part: Part) -> Part:
    """Return the part with its turned inside threads at their core diameter."""
    return replace(part, features=tuple(_cored(f) if isinstance(f, Turned) else f for f in part.features))


def _solid_picture(surfaces: Surfaces) -> Picture:
    corners = {corner for loop in surfaces.loops for corner in sharp_corners(loop) if corner[1] > 0}
    rims = [straight((z, -r), (z, r)) for z, r in sorted(dict(sorted(corners)).items())]
    contour = [tuple(c for c in loop if c[1] > 0) for loop in map(_from_axis, surfaces.loops)]
    return Picture((*contour, *(transformed(chain, 1, -1) for chain in contour), *rims))


def _keyways(surfaces: Surfaces) -> Iterator[tuple[shapely.Polygon, shapely.Polygon, Loop]]:
    """Yield what each keyway takes out of the section, the strip of surface that goes with it, and its edge behind."""
    for c in surfaces.cylinders:
        if keyway := c.segment.keyway:
            half = keyway.length / 2 if c.outer else (c.end - c.start) / 2
            low, high = (c.radius - keyway.depth, 2 * c.radius) if c.outer else (0.0, c.radius + keyway.depth)
            start, end, rim = c.middle - half, c.middle + half, math.sqrt(c.radius**2 - keyway.width**2 / 4)
            inset, top = 0.0 if c.outer else 1e-3, c.radius + c.segment.chamfer + 1e-3
            strip = shapely.box(start + inset, c.radius - 1e-3, end - inset, top)
            yield shapely.box(start, low, end, high), strip, straight((start, rim), (end, rim))


def own_picture(part: Part, surfaces: Surfaces) -> Picture:
    """Return the side of a part that is turned, drilled and slotted. Teeth are left uncut, as in ISO 2203."""
    if is_solid(part, surfaces):
        return _solid_picture(surfaces)

    features = list(_turned_into_plane(part))
    holes = [feature for feature in features if isinstance(feature, Holes)]
    cored = [_cored(feature) for feature in features]
    regions, shown = Regions(), replace(part, features=tuple(cored))
    narrow = [slot.prism for f in features if (slot := as_slot(f, surfaces)) and slot.width]
    turned = replace(part, features=tuple(f for f in cored if not isinstance(f, Holes) and f not in narrow))
    body, whole, cut = (section(regions, each, LEFT, 0.0) for each in (turned, shown, hatched(shown)))
    keyways = list(_keyways(surfaces))
    outline = body.boundary
    for slot, strip, _ in keyways:
        whole, cut, outline = whole - slot, cut - slot, outline - strip
    spokes = [((z, r), (z, 0.0)) for loop in regions.loops(body) for z, r in sharp_corners(loop) if r]
    cut_loops = regions.loops(cut)
    # Where a hole or a keyway opens the section, the part's outline goes on behind it.
    around = regions.chains(shapely.union_all([whole.boundary, outline]) - cut.buffer(1e-5))
    lines = [line for feature in holes for line in _hole_lines(feature)]
    thin = tuple(chain for _, chains in lines for chain in chains)
    edges = (*opened(cut_loops), *around, *(rim for *_, rim in keyways), *edges_behind(body, spokes))
    return Picture(edges, cut_loops, thin, tuple(axis for axis, _ in lines))


def _from_axis(loop: Loop) -> Loop:
    start = next(n for n, corner in enumerate(loop) if corner[1] == 0)
    return loop[start:] + loop[:start]


def _spline_tips(view: View, c: Cylinder) -> None:
    for way in (1, -1):
        root, tip = way * sound_radius(c.segment, 0.0), way * c.radius
        ends = [
            [(z, root), (z, tip + math.copysign(flat - z, root - tip)), (flat, tip)]
            for z, flat in zip((c.start, c.end), c.flat, strict=True)
        ]
        view.line(*dict.fromkeys((*ends[0], *reversed(ends[1]))))


def _add_teeth_and_threads(view: View, c: Cylinder, solid: bool, bare_splines: bool) -> None:
    segment, thin = c.segment, None
    if segment.teeth:
        form = segment.teeth.form
        for way in (1, -1):
            view.centre_line((c.start, way * transverse(form)[0]), (c.end, way * transverse(form)[0]), run_on=1.5)
        thin = tooth_outline(form).root_radius if solid else None
        if form.beta and (solid or not c.outer):
            _helix_lines(view, c, form.beta)
    elif segment.spline and solid:
        thin = segment.spline.minor / 2
    elif segment.spline and bare_splines:
        _spline_tips(view, c)
    elif segment.thread:
        thin = c.radius - max(c.radius - core_diameter(segment) / 2, 0.7 / view.scale) * c.outer
    for way in (1, -1) if thin else ():
        view.line((c.start, way * (thin or 0)), (c.end, way * (thin or 0)), layer=Layer.THIN)


def add_conventions(view: View, surfaces: Surfaces, solid: bool, bare_splines: bool) -> None:
    """Add the axis, and the lines that stand for teeth, splines, threads and keyways.

    `bare_splines` says that the picture shows splines only by their roots.
    """
    view.centre_line((surfaces.start, 0.0), (surfaces.end, 0.0))
    previous: dict[bool, Cylinder] = {}
    for c in surfaces.cylinders:
        segment = c.segment
        _add_teeth_and_threads(view, c, solid, bare_splines)
        if segment.keyway and solid:
            plan = tuple((z, across, -bulge) for across, z, bulge in keyway_plan(segment.keyway, c.middle))
            view.chains([plan], closed=True)
        before = previous.get(c.outer)
        if before and before.end == c.start and before.radius == c.radius and (solid or not c.outer):
            view.line((c.start, -c.radius), (c.start, c.radius), layer=Layer.THIN)  # where the tolerance changes
        previous[c.outer] = c


def _helix_lines(view: View, cylinder: Cylinder, beta: float) -> None:
    """Show the hand by three thin lines. A right hand falls to the right on the near side, and rises on the far."""
    half = min((cylinder.end - cylinder.start) / 2, 0.3 * cylinder.radius / math.tan(math.radians(abs(beta))))
    rise = half * math.tan(math.radians(beta)) * (-1 if cylinder.outer else 1)
    for step in (-1, 0, 1):
        level = -0.5 * cylinder.radius + step * min(1.5 / view.scale, 0.12 * cylinder.radius)
        view.line((cylinder.middle - half, level - rise), (cylinder.middle + half, level + rise), layer=Layer.THIN)


def add_keyway_sizes(view: View, surfaces: Surfaces, solid: bool) -> None:
    for c in surfaces.cylinders:
        if (keyway := c.segment.keyway) and c.outer:
            level, half = 0.0 if solid else c.radius, keyway.length / 2
            view.dimension((c.middle - half, level), (c.middle + half, level), "above", "<>" + tolerance(0.5, 0.0))
            way = -1 if c.middle < (surfaces.start + surfaces.end) / 2 else 1
            view.dimension((c.end if way > 0 else c.start, c.radius), (c.middle + way * half, level), "above")


def add_radial_sizes(view: View, surfaces: Surfaces, holes: Holes) -> None:
    """Size holes that run through the axis, which the section shows upright."""
    for _, z in holes.centres:
        top = math.copysign(max(c.radius for c in surfaces.at(z)), holes.start)
        view.dimension((surfaces.start, 0.0), (z, top), "above" if top > 0 else "below")
        size = f"Ø{number(holes.diameter)}, to the axis" if holes.end == 0 else hole_size(holes)
        rims = [((z + way * holes.diameter / 2, top), math.copysign(90, top)) for way in (1, -1)]
        view.callout(symbols.note(size), rims)


def targets(surface: Cylinder | EndFace, solid: bool) -> list[Target]:
    if isinstance(surface, EndFace):
        radii = [surface.low + share * (surface.high - surface.low) for share in (*_SHARES, 0.94)]
        return [((surface.z, way * r), 90 - 90 * surface.way) for way in (1, -1) for r in radii]
    (low, high), outward = surface.flat, 90 if surface.outer else -90
    ways = (-1,) if surface.segment.keyway and not solid else (1, -1)
    return [((low + share * (high - low), way * surface.radius), way * outward) for way in ways for share in _SHARES]


def _on_metal(places: list[Target], rings: Sequence[Holes]) -> list[Target]:
    """Return the targets that do not lie in the mouth of a hole, if there are any."""

    def in_hole(z: float, height: float, holes: Holes) -> bool:
        low, high = sorted((holes.start, holes.end))
        off = abs(abs(height) - math.hypot(*holes.centres[0]))
        return low - 1e-6 < z < high + 1e-6 and off < 0.52 * holes.diameter

    return [place for place in places if not any(in_hole(*place[0], holes) for holes in rings)] or places


def add_controls(view: View, controls: Iterable[Control], solid: bool, rings: Sequence[Holes]) -> None:
    for surface, mark in controls:
        view.callout(mark, _on_metal(targets(surface, solid), rings))


def add_edge_breaks(view: View, surfaces: Surfaces, spots: Iterable[Sequence[DetailSpot]]) -> None:
    """Point out the chamfers and radii that no note or detail covers."""
    alike: dict[tuple[object, ...], list[EdgeBreak]] = defaultdict(list)
    edges = surfaces.unusual_edges
    # A detail shows the first of its places, and stands for the like edges at the others.
    detailed = {(spot, e.name) for group in spots for e in edges if group[0].holds(e.at) for spot in group}
    for edge in edges:
        if not any(name == edge.name and spot.holds(edge.at) for spot, name in detailed):
            on = [c for c in surfaces.cylinders if c.start <= edge.at[0] <= c.end]
            owner = min(on, key=lambda c: abs(c.radius - edge.at[1]), default=None)
            alike[edge.name, owner, round(edge.at[1], 3)].append(edge)
    for group in alike.values():
        places = [((e.at[0], way * e.at[1]), way * e.normal) for e in group for way in (1, -1)]
        view.callout(symbols.note(group[0].name + ", both ends" * (len(group) == 2)), places)
