"""A round part seen along its axis, and the sections across its keyways and splines."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcad.drawings.annotations.holes import add_thread_circle, describe, ring_of, spacing
from gearcad.drawings.annotations.limits import standard_tolerance
from gearcad.drawings.geometry.cuts import Sight
from gearcad.drawings.geometry.surfaces import Cylinder, Surfaces
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import Layer, Loop, number, tolerance
from gearcad.drawings.paper.regions import opened, polar, transformed
from gearcad.drawings.paper.view import View
from gearcad.drawings.views.axial_view import Picture
from gearcalc.geometry.outline import transverse
from gearcalc.parts.axes import point_on
from gearcalc.parts.contours import cross_section, sound_radius
from gearcalc.parts.features import Holes, Part, Prism, Purpose, Size
from gearcalc.parts.outlines import edges, swung_outline

# DIN 6885-1: the radius between a keyway's floor and its sides, up to each width.
_KEYWAY_CORNERS = {4: (0.08, 0.16), 8: (0.16, 0.25), 18: (0.25, 0.4), 32: (0.4, 0.6), 50: (0.7, 1.0), 70: (1.2, 1.6)}


def add_axes(view: View, surfaces: Surfaces) -> None:
    view.cross((0.0, 0.0), 2 * surfaces.radius)
    for diameter in {2 * transverse(c.segment.teeth.form)[0] for c in surfaces.cylinders if c.segment.teeth}:
        view.circle((0.0, 0.0), diameter, Layer.CENTRE)
    bores = [c for c in surfaces.cylinders if not c.outer]
    if bores and (narrowest := min(bores, key=lambda c: c.radius)).segment.thread:
        add_thread_circle(view, (0.0, 0.0), narrowest.radius)


def with_splines(picture: Picture, surfaces: Surfaces, sight: Sight) -> Picture:
    """Put the teeth of each spline in place of its root circle, where a picture shows that."""
    chains = list(picture.edges)
    for c in (c for c in surfaces.cylinders if c.segment.spline):
        root = sound_radius(c.segment, 0.0)
        arcs = (chain for chain in chains if chain[0][2])
        if circles := [chain for chain in arcs if all(abs(math.hypot(u, v) - root) < 1e-3 for u, v, _ in chain)]:
            teeth = transformed(cross_section(c.segment, bore=not c.outer), -sight.look[2], 1)
            chains = [*(chain for chain in chains if chain not in circles), *opened([teeth])]
    return replace(picture, edges=tuple(chains))


def window_widths(part: Part) -> Iterator[Size]:
    """Yield the width between the two posts of a carrier that stand on either side of its upright centre line."""
    posts = [feature for feature in part.features if isinstance(feature, Prism) and feature.purpose == Purpose.POST]
    lines = [(a, b) for post in posts for a, b in edges(post.outline) if not a[2]]
    sides = [max(a, b, key=lambda corner: corner[1]) for a, b in lines if abs(a[0] - b[0]) < 1e-6 < a[1]]
    if len(sides) == 2:
        yield Size("", "x", (*sides[0][:2], 0.0), (*sides[1][:2], 0.0), auxiliary=True)


def add_hole_rings(view: View, rings: Sequence[Holes], sight: Sight, datum: str, far: Sequence[Holes]) -> None:
    """Size patterns of holes about the axis. Those in `far` are drilled from the other end."""
    circles: set[float] = set()
    several = len({round(math.hypot(*holes.centres[0]), 3) for holes in rings}) > 1
    for holes in rings:
        points = [sight.flat((x, y, 0.0)) for x, y in holes.centres]
        diameter, angles = ring_of(points) or (0.0, [])
        if diameter and diameter not in circles:
            view.circle((0.0, 0.0), diameter, Layer.CENTRE)
            view.dimension((-diameter / 2, 0.0), (diameter / 2, 0.0), "below", "Ø<>")
            circles.add(diameter)
        from_behind = holes in far and (not holes.through or bool(holes.counterbore))
        lines = [describe(holes) + ", from the far side" * from_behind]
        if diameter:
            lines.append(f"on Ø{number(diameter)}, " * several + spacing(angles))
        marks = [symbols.note(text) for text in lines]
        if holes.position_tolerance and diameter:
            marks.append(symbols.frame("position", f"Ø{number(holes.position_tolerance)}", *filter(None, [datum])))
        outward = [(point, math.degrees(math.atan2(point[1], point[0]))) for point in points]
        outward.sort(key=lambda pair: abs(pair[1] - 80))
        view.callout(symbols.pile(*marks), [(polar(holes.diameter / 2, a, p), a) for p, a in outward[:6]])


def add_radial_holes(view: View, holes: Holes, sight: Sight) -> None:
    """Show by hidden lines which way holes across the axis run, as the section turns them into its plane."""
    for side in sorted({across + way * holes.diameter / 2 for across, _ in holes.centres for way in (-1, 1)}):
        ends = (sight.flat(point_on(holes.axis, (side, 0.0), along)) for along in (holes.start, holes.end))
        view.line(*ends, layer=Layer.HIDDEN)


def add_keyway_sizes(view: View, cylinder: Cylinder, angle: float, datum: str) -> None:
    """Size a keyway that is drawn at 90° or at 0°: its width, and its floor from the far side of the cylinder."""
    keyway, radius = cylinder.segment.keyway, cylinder.radius
    assert keyway

    def point(along: float, across: float) -> tuple[float, float]:
        return (across, along) if angle else (along, across)

    floor, half = radius + (-keyway.depth if cylinder.outer else keyway.depth), keyway.width / 2
    mouth = math.sqrt(radius**2 - half**2) if cylinder.outer else floor
    # DIN 6885-1 lets the depth grow by 0.1, 0.2 or 0.3 mm, by the size of the key.
    play = 0.1 if keyway.width <= 6 else 0.2 if keyway.width <= 32 else 0.3
    view.dimension(point(mouth, -half), point(mouth, half), "above" if angle else "right", f"<> {keyway.fit}")
    depth = "<>" + (tolerance(0.0, -play) if cylinder.outer else tolerance(play, 0.0))
    view.dimension(point(-radius, 0.0), point(floor, -half), "left" if angle else "below", depth)
    least, most = next((radii for widest, radii in _KEYWAY_CORNERS.items() if keyway.width <= widest), (2.0, 2.5))
    marks = [symbols.note(f"Corners R{number(least)} to {number(most)}"), symbols.finish(3.2)]
    if len(keyway.angles) > 1:
        apart = ", ".join(f"{number((a - keyway.angles[0]) % 360)}°" for a in keyway.angles[1:])
        marks.insert(0, symbols.note(f"{len(keyway.angles)} keyways, {apart} apart, theoretically exact"))
    if datum:
        zone = number(standard_tolerance(keyway.width, 9))
        marks.append(symbols.frame("position" if len(keyway.angles) > 1 else "symmetry", zone, datum))
    side = point((floor + math.sqrt(radius**2 - half**2)) / 2, half)
    view.callout(symbols.pile(*marks), [(side, None)])


def removed_section(cylinder: Cylinder, surfaces: Surfaces, scale: float, angle: float, datum: str) -> View:
    """Return the cut across a keyway or a spline, seen towards +Z, with its first keyway at `angle`."""
    view, segment = View(scale), cylinder.segment

    def outline(c: Cylinder) -> Loop:
        loop = transformed(cross_section(replace(c.segment, teeth=None), bore=not c.outer), -1, 1)
        return swung_outline(loop, angle - (180 - segment.keyway.angles[0])) if segment.keyway else loop

    present = surfaces.at(cylinder.middle)
    loops = [outline(c) for c in present]
    view.hatch(loops)
    view.chains(loops, closed=True)
    view.cross((0.0, 0.0), 2 * max(c.radius for c in present))
    if segment.keyway:
        add_keyway_sizes(view, cylinder, angle, datum)
    return view
