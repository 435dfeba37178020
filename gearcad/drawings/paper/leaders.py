"""Finds room for a mark, and joins it to its feature by a leader that runs through no text."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal

import numpy as np

from gearcad.drawings.paper.figure import FAR, Figure, Four
from gearcad.drawings.paper.items import Box, Layer, Triangle, arrowhead, line
from gearcad.drawings.paper.regions import polar
from gearcad.drawings.paper.symbols import Mark
from gearcalc.parts.features import Point

End = Literal["arrow", "plain"]
STUB = 2.0  # the level piece of a leader next to its mark
_ATTEMPTS = 5  # each looks farther out
_BERTH = 0.3  # between a leader and any text
CROSSING_COST = 7.0  # a leader is rather this much longer than that it crosses one more line
# Directions to try, from the surface's normal. A tolerance frame's arrow should stand square on its surface.
_SQUARE = np.radians([0, 20, -20, 40, -40, 60, -60, 75, -75])
_SLANTED = np.radians([25, -25, 45, -45, 10, -10, 65, -65, 80, -80, 0])
_ANY = np.radians([45, 135, -45, -135, 65, 115, -65, -115, 25, 155, -25, -155, 80, 100, -80, -100, 8, 172, 90])


@dataclass(frozen=True)
class Callout:
    mark: Mark
    # Points on paper at which the leader may end, best first, each with its outward normal in degrees, if it has one
    targets: Sequence[tuple[Point, float | None]]
    end: End = "arrow"


def corridor(callout: Callout) -> list[Four]:
    """Return the sides of a way out for a leader: if it is kept free of text, the callout can always be placed."""
    point, normal = callout.targets[0]
    way = 90.0 if normal is None else normal
    starts = (polar(2 * _BERTH, way + turn, point) for turn in (-135, 135))
    return [(*start, *polar(FAR, way, start)) for start in starts]


def place(figure: Figure, callout: Callout, *, insist: bool) -> bool:
    """Add the callout, unless text walls its targets in. With `insist`, its leader then runs through that text."""
    mark = callout.mark
    rays = [
        (*point, turn + np.radians(normal or 0), 0.5 * rank + (0.3 * order if mark.shelf else 20 * abs(turn)))
        for rank, (point, normal) in enumerate(callout.targets)
        for order, turn in enumerate(_ANY if normal is None else _SLANTED if mark.shelf else _SQUARE)
    ]
    for attempt in count() if insist else range(_ATTEMPTS):
        lengths = 5.0 + 4.0 * np.arange(5 * attempt, 5 * attempt + 6) * (1 + attempt / 4)
        x, y, angle, cost = np.repeat(rays, 2 * len(lengths), axis=0).T
        length, way = np.tile(np.repeat(lengths, 2), len(rays)), np.tile([1.0, -1.0], len(rays) * len(lengths))
        cost = cost + 8.0 * mark.shelf * (np.abs(np.sin(2 * angle)) < 0.3)  # a square leader passes for an edge
        knee_x, knee_y = x + length * np.cos(angle), y + length * np.sin(angle)
        left = np.where(way > 0, knee_x + STUB, knee_x - STUB - mark.width)
        bottom = knee_y - mark.anchor
        boxes = np.column_stack([left - 0.8, bottom - 0.8, left + mark.width + 0.8, bottom + mark.height + 0.6])
        stubs = np.column_stack([knee_x, knee_y, knee_x + way * STUB, knee_y])
        leaders = np.column_stack([x + 0.2 * np.cos(angle), y + 0.2 * np.sin(angle), knee_x, knee_y])
        free = np.flatnonzero(way * np.cos(angle) > -1e-6)  # the mark lies on the far side of the knee
        free = free[~figure.blocked(boxes[free])]
        if attempt < 2 * _ATTEMPTS:
            free = free[~figure.strikes_text(leaders[free], _BERTH) & ~figure.strikes_text(stubs[free], _BERTH)]
        if len(free):
            best = free[np.argmin(cost[free] + length[free] + CROSSING_COST * figure.crossings(leaders[free]))]
            tip, knee = (float(x[best]), float(y[best])), (float(knee_x[best]), float(knee_y[best]))
            _draw(figure, callout, tip, knee, float(way[best]), (float(left[best]), float(bottom[best])))
            return True
    return False


def _draw(figure: Figure, callout: Callout, tip: Point, knee: Point, way: float, corner: Point) -> None:
    mark = callout.mark
    reach = STUB + (mark.width if mark.shelf else mark.inset * (way < 0))
    figure.add(line(tip, knee, (knee[0] + way * reach, knee[1])), *(item.moved(*corner) for item in mark.items))
    figure.claim(Box(0.0, 0.0, mark.width, mark.height).moved(*corner))
    if mark.foot:
        out = complex(knee[0] - tip[0], knee[1] - tip[1])
        corners = (complex(*tip) + out / abs(out) * offset for offset in (1.4j, -1.4j, 2.3))
        figure.add(Triangle(tuple((point.real, point.imag, 0.0) for point in corners), Layer.NOTES))
    elif callout.end == "arrow":
        figure.add(arrowhead(tip, knee))
