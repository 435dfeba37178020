"""One view at one scale. It takes sizes in the part's millimetres, and lays out all that annotates them."""

from collections.abc import Iterable, Sequence
from itertools import count, pairwise

from gearcad.drawings.paper import dimensions, leaders
from gearcad.drawings.paper.dimensions import Measure, Side
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import (
    LARGE,
    MEDIUM,
    Box,
    Circle,
    Hatching,
    Layer,
    Loop,
    Stroke,
    Text,
    arrowhead,
    line,
    number,
)
from gearcad.drawings.paper.leaders import Callout
from gearcad.drawings.paper.regions import transformed
from gearcad.drawings.paper.symbols import Mark
from gearcalc.parts.features import Point

Target = tuple[Point, float | None]  # a point of the part, and the direction away from its surface in degrees
_Across = tuple[Measure, tuple[float, float]]
_GAPS: dict[Side, float] = {"left": 9.0, "right": 11.0, "above": 9.0, "below": 11.0}  # to the first dimension line
RUN_ON = 2.5  # of a centre line past the outline


def scale_name(scale: float) -> str:
    return f"{number(scale)}:1" if scale >= 1 else f"1:{number(1 / scale)}"


class View(Figure):
    """Draw first, then ask for dimensions and callouts in any order; `finish` places them all."""

    def __init__(self, scale: float) -> None:
        super().__init__()
        self.scale = scale
        self.outline = Box(0.0, 0.0, 0.0, 0.0)  # of the geometry alone, once finished
        self._stacks: dict[Side, list[Measure]] = {"below": [], "above": [], "left": [], "right": []}
        self._across: list[_Across] = []
        self._callouts: list[Callout] = []
        # Each with its letter, its points, the side towards which it is seen (1 is left), and where its marks start.
        self._cuts: list[tuple[str, list[complex], int, float | None]] = []

    def at(self, point: Point) -> Point:
        return point[0] * self.scale, point[1] * self.scale

    def _scaled(self, loop: Loop) -> Loop:
        return transformed(loop, self.scale, self.scale)

    def chains(self, chains: Iterable[Loop], layer: Layer = Layer.OUTLINE, closed: bool = False) -> None:
        self.add(*(Stroke(self._scaled(chain), layer, closed) for chain in chains if len(chain) > 1))

    def line(self, *points: Point, layer: Layer = Layer.OUTLINE) -> None:
        self.add(line(*map(self.at, points), layer=layer))

    def circle(self, centre: Point, diameter: float, layer: Layer = Layer.OUTLINE) -> None:
        self.add(Circle(self.at(centre), diameter * self.scale / 2, layer))

    def hatch(self, loops: Sequence[Loop], angle: float = 45.0, spacing: float = 2.5) -> None:
        if loops:
            self.add(Hatching(tuple(map(self._scaled, loops)), angle, spacing))

    def centre_line(self, start: Point, end: Point, *, run_on: float = RUN_ON) -> None:
        a, b = complex(*self.at(start)), complex(*self.at(end))
        step = (b - a) / abs(b - a) * run_on
        self.add(line(*((p.real, p.imag) for p in (a - step, b + step)), layer=Layer.CENTRE))

    def cross(self, centre: Point, diameter: float) -> None:
        (x, y), radius = centre, diameter / 2
        run_on = min(RUN_ON, max(1.0, radius * self.scale / 3))
        self.centre_line((x - radius, y), (x + radius, y), run_on=run_on)
        self.centre_line((x, y - radius), (x, y + radius), run_on=run_on)

    def dimension(self, start: Point, end: Point, side: Side, template: str = "<>") -> None:
        """Ask for a dimension in the stack on one side: a height to the left or right, else a width."""
        measure = Measure(self.at(start), self.at(end), side in ("left", "right"), 1 / self.scale, template)
        if measure.length > 1e-6 * self.scale:
            self._stacks[side].append(measure)

    def across(
        self, low: float, high: float, span: tuple[float, float], template: str = "<>", *, upright: bool = True
    ) -> None:
        """Ask for the height between two level edges that run over `span`, on those edges; or else for a width."""
        start, end = (self.at((span[0], edge) if upright else (edge, span[0])) for edge in (low, high))
        measure = Measure(start, end, upright, 1 / self.scale, template)
        self._across.append((measure, (span[0] * self.scale, span[1] * self.scale)))

    def callout(self, mark: Mark, targets: Iterable[Target], end: leaders.End = "arrow") -> None:
        self._callouts.append(Callout(mark, [(self.at(point), normal) for point, normal in targets], end))

    def cutting_plane(self, letter: str, upright: bool, position: float, look: int, reach: float | None = None) -> None:
        """Mark a section's plane beside the view, or `reach` from its axis. `look` is the sign of its sight."""
        start, way = (position * self.scale + 0j, 1j) if upright else (position * self.scale * 1j, 1 + 0j)
        self._cuts.append((letter, [start, start + way], -look if upright else look, reach and reach * self.scale))

    def cutting_line(self, letter: str, points: Sequence[Point]) -> None:
        """Mark a section that runs through these points and on out of the view, and is seen towards their right.

        As ISO 128-3 has it, the line is a thin chain, and thick where it ends and where it bends.
        """
        corners, box = [complex(*self.at(point)) for point in points], self.box
        ways = [(b - a) / abs(b - a) for a, b in pairwise(corners)]
        ends = _leaving(box, corners[0], -ways[0]), _leaving(box, corners[-1], ways[-1])
        self.add(line(*map(_xy, (ends[0], *corners[1:-1], ends[1])), layer=Layer.CENTRE))
        for corner, (before, after) in zip(corners[1:-1], pairwise(ways), strict=True):
            if abs(after - before) > 1e-6:
                self.add(line(*map(_xy, (corner - 5 * before, corner, corner + 5 * after)), layer=Layer.OUTLINE))
        self._cuts.append((letter, corners, -1, None))

    def finish(self, title: str = "") -> "View":
        self.outline, geometry = self.box, list(self.items)
        favoured: list[Callout | _Across] = []
        while walled_in := self._annotate(favoured):
            favoured += walled_in
            self.start_with(geometry)
        if title:
            self.entitle(title)
        return self

    def _annotate(self, favoured: Sequence[Callout | _Across]) -> Sequence[Callout | _Across]:
        """Place everything, keeping a corridor free for each favoured request. Return others that found no way out."""
        callouts = [request for request in favoured if isinstance(request, Callout)]
        corridors = [side for callout in callouts for side in leaders.corridor(callout)]
        stacked = ((measure, side) for side, stack in self._stacks.items() for measure in stack)
        rays = [ray for request in stacked for ray in dimensions.extension_rays(*request)]
        waiting = sorted(self._across, key=lambda request: request[1][0] - request[1][1])
        while waiting:
            kept_free = [side for request in waiting if request in favoured for side in dimensions.corridor(*request)]
            self.reserved, request = corridors + rays + kept_free, waiting.pop()
            if not dimensions.across(self, *request, insist=request in favoured):
                return [request]
        self.reserved = corridors + rays
        for side, measures in self._stacks.items():
            dimensions.stack(self, measures, side, self.outline, _GAPS[side])
        self.reserved = corridors
        for cut in self._cuts:
            self._mark_line(*cut)
        for callout in sorted(callouts, key=lambda callout: callout.targets[0][0]):
            self.reserved = [side for side in self.reserved if side not in leaders.corridor(callout)]
            leaders.place(self, callout, insist=True)
        return [c for c in self._callouts if c not in favoured and not leaders.place(self, c, insist=False)]

    def entitle(self, title: str) -> None:
        height = LARGE if len(title) < 12 else MEDIUM
        self.add(Text(title, (self.outline.middle[0], self.box.top + 2 + height), height, "centre"))

    def _mark_end(self, letter: str, start: complex, way: complex, look: complex) -> None:
        """Draw the end of a cutting line, at the first free place from `start` along `way`."""

        def point(along: float, off: float = 0.0) -> Point:
            return _xy(start + along * way + off * look)

        for first in count(1.0, 2.5):
            stroke, tail, tip = (point(first), point(first + 6)), point(first + 4), point(first + 4, 7)
            label = Text(letter, point(first + 4, 10), MEDIUM, "centre")
            if self.has_room(label.box.grown(0.5), [(*stroke[0], *stroke[1]), (*tail, *tip)]):
                self.add(line(*stroke, layer=Layer.OUTLINE), line(tail, tip), arrowhead(tip, tail), label)
                return

    def _mark_line(self, letter: str, points: Sequence[complex], look: int, reach: float | None) -> None:
        for end, inner, side in ((points[0], points[1], -look), (points[-1], points[-2], look)):
            way = (end - inner) / abs(end - inner)
            start = _leaving(self.outline, end, way) if reach is None else end + way * (reach - (end / way).real)
            self._mark_end(letter, start, way, way * 1j * side)


def _xy(point: complex) -> Point:
    return point.real, point.imag


def _leaving(box: Box, start: complex, way: complex) -> complex:
    """Return where the line through `start` leaves a box, going along `way`."""
    ahead = ((box[n + 2 * (step > 0)] - _xy(start)[n]) / step for n, step in enumerate(_xy(way)) if abs(step) > 1e-9)
    return start + way * min(ahead)
