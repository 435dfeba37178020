"""Places linear dimensions: in stacks beside a view, or across the thing that they measure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Literal

import numpy as np

from gearcad.drawings.paper.figure import FAR, Figure, Four
from gearcad.drawings.paper.items import (
    ARROW,
    DESCENT,
    MEDIUM,
    SMALL,
    Box,
    Dimension,
    Layer,
    Stroke,
    Text,
    Triangle,
    arrowhead,
    line,
    number,
)
from gearcad.drawings.paper.lettering import text_width
from gearcalc.parts.features import Point

Side = Literal["left", "right", "above", "below"]

TIER = 7.5  # between the lines of a stack
OVERSHOOT = 1.5  # of an extension line past its dimension line
LIFT = (0.5 + DESCENT) * MEDIUM + 0.15  # from a dimension line to the middle of its text
CLEAR = 0.8  # from a text's ends to any line
_DEVIATIONS = (5.5, 2.2)  # from a dimension line to the middles of the upper and the lower deviation


@dataclass(frozen=True)
class Measure:
    """A dimension that is yet to be placed. Its points are on paper."""

    start: Point
    end: Point
    upright: bool
    factor: float
    template: str

    @property
    def ends(self) -> tuple[float, float]:
        low, high = sorted((self.start[self.upright], self.end[self.upright]))
        return low, high

    @property
    def length(self) -> float:
        return self.ends[1] - self.ends[0]

    @property
    def tail(self) -> float:
        """How far its line runs on at each end, to carry arrows for which there is no room inside."""
        return ARROW + 1.5 if self.length < 2 * ARROW + 1 else 0.0

    @property
    def text(self) -> str:
        return self.template.partition("^")[0].replace("<>", number(self.length * self.factor))

    @property
    def deviations(self) -> list[str]:
        return self.template.split("^")[1:]

    @property
    def suffix(self) -> float:
        """The length of its deviations."""
        return max((text_width(text, SMALL) for text in self.deviations), default=0.0)

    @property
    def room(self) -> float:
        """Half the length that its text needs."""
        return (text_width(self.text, MEDIUM) + self.suffix) / 2 + CLEAR

    def point(self, along: float, level: float) -> Point:
        return (level, along) if self.upright else (along, level)


def _reach(measure: Measure, text_at: float, room: float) -> tuple[float, float]:
    """Return how far the dimension line runs, with outside arrows and out to its text."""
    low, high = measure.ends
    tail = measure.tail
    return min(low - tail, text_at - room + CLEAR), max(high + tail, text_at + room - CLEAR)


def _first_free(
    figure: Figure, measure: Measure, places: Sequence[tuple[float, float]], span: tuple[float, float] | None = None
) -> tuple[float, float] | None:
    """Return the first (level of the line, middle of the text) at which a dimension meets no text.

    With a `span`, extension lines run from there to the level. Without, they have been reserved beforehand.
    """
    level, at = np.array(places).T
    room, (low, high) = measure.room, measure.ends
    near, far = level + 0.2, level + (_DEVIATIONS[0] + 0.6 * SMALL if measure.deviations else LIFT + 0.6 * MEDIUM) + 0.2
    if measure.upright:
        near, far = 2 * level - far, 2 * level - near
    tail = measure.tail
    order = [1, 0, 3, 2] if measure.upright else [0, 1, 2, 3]
    boxes = np.array([at - room, near, at + room, far])[order].T
    lines = np.array([np.minimum(low - tail, at - room), level, np.maximum(high + tail, at + room), level])[order].T
    taken = figure.blocked(boxes) | figure.strikes_text(lines)
    arrows = np.array([np.full_like(level, low - tail), level, np.full_like(level, high + tail), level])
    taken |= figure.strikes_text(arrows[order].T, ARROW / 6)  # the heads are wider than their line
    if span:
        origin = np.clip(level, span[0], span[1])
        past = level + np.sign(level - origin) * OVERSHOOT
        for end in (np.full_like(level, low), np.full_like(level, high)):
            taken |= figure.strikes_text(np.array([end, origin, end, past])[order].T, ARROW / 6)
    free = np.flatnonzero(~taken)
    return places[free[0]] if len(free) else None


def _draw(figure: Figure, measure: Measure, level: float, text_at: float) -> None:
    layer, point, (low, high) = Layer.DIMENSIONS, measure.point, measure.ends
    reach = (point(end, level) for end in _reach(measure, text_at, measure.room))
    strokes: list[Stroke | Triangle | Text] = [line(*reach, layer=layer)]
    inward = -1 if measure.tail else 1
    for end, way in ((low, inward), (high, -inward)):
        strokes.append(arrowhead(point(end, level), point(end + way, level), layer))
    for origin in (measure.start, measure.end):
        if abs(offset := level - origin[not measure.upright]) > 1e-6:
            past = point(origin[measure.upright], level + np.sign(offset) * OVERSHOOT)
            strokes.append(line(origin, past, layer=layer))
    up = -1 if measure.upright else 1
    for text, lift in zip(measure.deviations, _DEVIATIONS, strict=False):
        start = point(text_at + measure.room - CLEAR - measure.suffix + 0.2, level + up * lift)
        strokes.append(Text(text, start, SMALL, "left", measure.upright, layer))
    at = point(text_at - measure.suffix / 2, level + up * LIFT)
    label = Text(measure.text, at, MEDIUM, "centre", measure.upright, layer)
    through = point(measure.end[measure.upright], level)
    figure.add(Dimension(**vars(measure), through=through, label=label, strokes=tuple(strokes)))


def _outside(measure: Measure, distance: float) -> tuple[float, float]:
    """Return the middles of a text that stands `distance` past either end."""
    low, high = measure.ends
    return high + measure.room + distance, low - measure.room - distance


def extension_rays(measure: Measure, side: Side) -> Iterator[Four]:
    """Yield the lines along which a stacked dimension's extension lines will run."""
    for origin in (measure.start, measure.end):
        yield (*origin, *measure.point(origin[measure.upright], FAR if side in ("right", "above") else -FAR))


def stack(figure: Figure, measures: Sequence[Measure], side: Side, outline: Box, gap: float) -> None:
    """Place dimensions in tiers beside a view, each outside the shorter ones that it overlaps."""
    way = 1 if side in ("right", "above") else -1
    edge = {"left": outline.left, "right": outline.right, "above": outline.top, "below": outline.bottom}[side]
    stations = sorted({end for measure in measures for end in measure.ends})
    taken: list[tuple[float, float, int]] = []
    for measure in sorted(measures, key=lambda measure: measure.length):
        (low, high), room = measure.ends, measure.room
        gaps = [(a + b) / 2 for a, b in pairwise(stations) if low <= a and b <= high and b - a > 2 * room]
        inside = [(low + high) / 2, *gaps] if high - low > 2 * room else []
        for attempt in count(1):
            outside = [at for step in range(6 * attempt**2) for at in _outside(measure, ARROW + 3 * step)]
            costs = {}
            for at in inside + outside:
                start, end = _reach(measure, at, room)
                first = max((tier + 1 for a, b, tier in taken if a < end - 1e-6 and b > start + 1e-6), default=0)
                stray = 0 if at in inside else 1 + (end - start - measure.length - 2 * room) / TIER
                for tier in range(first, first + 4 * attempt):
                    costs[edge + way * (gap + tier * TIER), at] = tier + stray, tier
            if place := _first_free(figure, measure, sorted(costs, key=costs.__getitem__)):
                taken.append((*_reach(measure, place[1], room), costs[place][1]))
                _draw(figure, measure, *place)
                break


def corridor(measure: Measure, span: tuple[float, float]) -> list[Four]:
    """Return the strips along which a dimension between two edges can always leave, if they are kept free of text."""
    sides = (end + way * ARROW / 5 for end in measure.ends for way in (-1, 0, 1))
    return [(*measure.point(side, span[0]), *measure.point(side, FAR)) for side in sides]


def across(figure: Figure, measure: Measure, span: tuple[float, float], *, insist: bool) -> bool:
    """Place a dimension between two parallel edges that run over `span`: on them if there is room, else beside.

    Return False if text walls it in. With `insist` it goes as far out as it must.
    """
    (low, high), room, (first, last) = measure.ends, measure.room, span
    middle, centre = (first + last) / 2, (low + high) / 2
    shift = min(LIFT / 2 + 0.5, (last - first) / 4) * (1 if measure.upright else -1)
    levels = {middle + shift: 0.0} | {first + (last - first) * share: 1.0 for share in (0.85, 0.7, 0.3, 0.15)}
    inside = [at for at in (centre, centre + room + 0.5, centre - room - 0.5) if low + room <= at <= high - room]
    for attempt in count(1) if insist else range(1, 4):
        steps = range(1, 5 * attempt)
        beside = {at: 6 + 2.0 * step for step in steps for at in (last + 2.5 * step, first - 2.5 * step)}
        texts = dict.fromkeys(inside, 0.0)
        for step in range(5 * attempt**2):
            upper, lower = _outside(measure, 1 + 4 * step)
            texts |= {upper: 2.0 + step, lower: 5.0 + step}
        costs = {(level, at): a + b for level, a in (levels | beside).items() for at, b in texts.items()}
        if place := _first_free(figure, measure, sorted(costs, key=costs.__getitem__), span):
            origin = min(max(place[0], first), last)
            _draw(figure, replace(measure, start=measure.point(low, origin), end=measure.point(high, origin)), *place)
            return True
    return False
