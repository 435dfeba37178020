"""How holes are described, and drawn when seen along their axis."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from gearcad.drawings.annotations.limits import core_diameter, thread_name
from gearcad.drawings.geometry.cuts import Sight
from gearcad.drawings.paper.items import Layer, Loop, number
from gearcad.drawings.paper.regions import polar
from gearcad.drawings.paper.view import View
from gearcalc.data.bolts import tap_overrun
from gearcalc.parts.axes import located
from gearcalc.parts.features import Corner, Holes, Point
from gearcalc.parts.outlines import arc

_THREE_QUARTERS = math.tan(math.radians(270) / 4)


def size(holes: Holes) -> str:
    """Return what a shop must know of one hole, but for its place."""
    depth = abs(holes.end - holes.start)
    text = thread_name(holes.thread, False) if holes.thread else f"Ø{number(holes.diameter)} {holes.fit}".rstrip()
    if holes.through:
        text += " through"
    elif holes.thread:  # the solid's hole is as deep as the drill goes; the tap stops short of that
        full = depth - tap_overrun(holes.diameter, holes.thread.pitch)
        text += f", thread {number(full, 1)} min, drilled {number(depth, 1)}"
    else:
        text += f", {number(depth, 2)} deep"
    if holes.counterbore:
        text += f", counterbore Ø{number(holes.counterbore[0])} × {number(holes.counterbore[1])}"
    return text


def describe(holes: Holes) -> str:
    return f"{len(holes.centres)}× {size(holes)}" if len(holes.centres) > 1 else size(holes)


def position(holes: Holes, datum: str) -> str:
    """Return the position tolerance, to follow the size. It needs a datum, or other holes, to hold the holes to."""
    if not holes.position_tolerance or not (datum or len(holes.centres) > 1):
        return ""
    return f"; position Ø{number(holes.position_tolerance)}" + f" to {datum}" * bool(datum)


def ring_of(points: Sequence[Point], centre: Point = (0.0, 0.0)) -> tuple[float, list[float]] | None:
    """Return the diameter and the sorted angles of points that all lie on one circle about the centre."""
    radii = [math.dist(point, centre) for point in points]
    if max(radii) - min(radii) > 1e-4:
        return None
    angles = (round(math.degrees(math.atan2(y - centre[1], x - centre[0])), 5) % 360 for x, y in points)
    return round(2 * radii[0], 4), sorted(angles)


def spacing(angles: Sequence[float]) -> str:
    """Return where holes lie on their circle, from their sorted angles."""
    steps = [round((b - a) % 360, 3) for a, b in pairwise([*angles, angles[0]])]
    first, last = (f"{number(angle, 2)}°" for angle in (angles[0], angles[-1]))
    if len(angles) > 1 and len(set(steps)) == 1:
        return f"equally spaced from {first}"
    if len(angles) > 4 and len(set(steps[:-1])) == 1:
        return f"every {number(steps[0], 3)}° from {first} to {last}"
    return "at " + ", ".join(f"{number(angle, 2)}°" for angle in angles)


def places(holes: Holes, sight: Sight) -> list[Point]:
    return [sight.flat(located(holes, centre, 0.0)) for centre in holes.centres]


def axes_in_plane(holes: Holes, sight: Sight, depth: float) -> Iterator[tuple[Point, Point]]:
    """Yield the centre line of each hole that a section cuts lengthwise."""
    for centre in holes.centres if holes.axis != sight.axis else ():
        start, end = (located(holes, centre, along) for along in (holes.start, holes.end))
        if all(abs(sight.depth(point) - depth) < holes.diameter / 4 for point in (start, end)):
            yield sight.flat(start), sight.flat(end)


def take_out(
    chains: Sequence[Loop], patterns: Sequence[Holes], sight: Sight
) -> tuple[list[Loop], set[tuple[Point, float]]]:
    """Return a view's edges without the circles of threaded holes, and each hole's place and size if seen."""
    holes = [(point, each) for each in patterns for point in places(each, sight)]
    if not holes:
        return list(chains), set()
    centres = np.array([complex(*point) for point, _ in holes])
    radii = np.array([each.diameter / 2 for _, each in holes])
    kept: list[Loop] = []
    seen: set[tuple[Point, float]] = set()

    def on_thread(start: Corner, end: Corner) -> bool:
        if not start[2]:
            return False
        centre, spoke, _ = arc(start, end)
        on = [holes[n] for n in np.flatnonzero(np.abs(centres - centre) + np.abs(radii - abs(spoke)) < 5e-3)]
        seen.update((point, pattern.diameter) for point, pattern in on)
        return any(pattern.thread for _, pattern in on)

    for chain in chains:
        for threaded, group in groupby(pairwise(chain), key=lambda edge: on_thread(*edge)):
            if not threaded:
                run = list(group)
                kept.append((*(start for start, _ in run), (*run[-1][1][:2], 0.0)))
    return kept, seen


def add_thread_circle(view: View, at: Point, radius: float) -> None:
    """Draw the thin three-quarter circle of ISO 6410."""
    view.chains([((*polar(radius, 80, at), _THREE_QUARTERS), (*polar(radius, 350, at), 0.0))], Layer.THIN)


def draw(view: View, holes: Holes, at: Point, *, seen: bool) -> None:
    """Add what a picture lacks of a hole."""
    radius = holes.diameter / 2
    if not seen:
        view.circle(at, holes.diameter, Layer.HIDDEN)
    elif holes.thread:
        view.circle(at, min(core_diameter(holes), max(radius, 2 * radius - 1.2 / view.scale)))
        add_thread_circle(view, at, radius)
    if holes.diameter * view.scale >= 2:
        view.cross(at, holes.diameter)
