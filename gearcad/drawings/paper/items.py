"""What a sheet is made of. Lengths are paper millimetres, with X to the right and Y up."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Literal, NamedTuple

from gearcad.drawings.paper.lettering import text_width
from gearcalc.parts.features import Corner, Point

Loop = tuple[Corner, ...]

SMALL, MEDIUM, LARGE = 2.5, 3.5, 5.0  # ISO 3098 text heights
ARROW = 3.0  # length of an arrowhead
DESCENT = 0.32  # how far tails hang below the base line, in text heights


class Layer(Enum):
    """The ISO 128-2 lines of line group 0.5: weight in mm, and the lengths of dashes and gaps."""

    FRAME = (0.7, (), "Frame of the sheet")
    OUTLINE = (0.5, (), "Visible edges")
    THIN = (0.25, (), "Threads, roots of teeth and limits of details")
    CENTRE = (0.25, (6.0, 1.0, 0.125, 1.0), "Axes and reference circles")
    HIDDEN = (0.25, (3.0, 1.0), "Hidden edges")
    HATCH = (0.25, (), "Cut faces")
    DIMENSIONS = (0.25, (), "Dimensions")
    NOTES = (0.25, (), "Leaders, symbols and notes")
    BALLOONS = (0.25, (), "Item references")
    TABLES = (0.25, (), "Tables and title block")

    def __init__(self, weight: float, dashes: tuple[float, ...], description: str) -> None:
        self.weight, self.dashes, self.description = weight, dashes, description


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.left + dx, self.bottom + dy, self.right + dx, self.top + dy)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def overlaps(self, other: "Box") -> bool:
        """Boxes that only touch do not overlap."""
        across = min(self.right, other.right) - max(self.left, other.left)
        return across > 1e-6 and min(self.top, other.top) - max(self.bottom, other.bottom) > 1e-6


def enclosing(boxes: Iterable[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return Box(min(lefts), min(bottoms), max(rights), max(tops))


def _shifted(loop: Loop, dx: float, dy: float) -> Loop:
    return tuple([(x + dx, y + dy, bulge) for x, y, bulge in loop])


@dataclass(frozen=True)
class Stroke:
    """A chain of lines and arcs."""

    corners: Loop
    layer: Layer
    closed: bool = False

    def moved(self, dx: float, dy: float) -> "Stroke":
        return Stroke(_shifted(self.corners, dx, dy), self.layer, self.closed)


@dataclass(frozen=True)
class Circle:
    centre: Point
    radius: float
    layer: Layer

    def moved(self, dx: float, dy: float) -> "Circle":
        return Circle((self.centre[0] + dx, self.centre[1] + dy), self.radius, self.layer)


@dataclass(frozen=True)
class Triangle:
    """A filled triangle: an arrowhead."""

    corners: Loop
    layer: Layer

    def moved(self, dx: float, dy: float) -> "Triangle":
        return Triangle(_shifted(self.corners, dx, dy), self.layer)


@dataclass(frozen=True)
class Hatching:
    """A cut face, as the area inside an odd number of its loops. A spacing of 0 fills it."""

    loops: tuple[Loop, ...]
    angle: float = 45.0
    spacing: float = 2.5
    layer: Layer = Layer.HATCH

    def moved(self, dx: float, dy: float) -> "Hatching":
        return replace(self, loops=tuple(_shifted(loop, dx, dy) for loop in self.loops))


@dataclass(frozen=True)
class Text:
    """One line of plain text. `at` is at half the height of its capitals."""

    text: str
    at: Point
    height: float = SMALL
    align: Literal["left", "centre", "right"] = "left"
    upright: bool = False  # read from the right of the sheet
    layer: Layer = Layer.NOTES

    def moved(self, dx: float, dy: float) -> "Text":
        return Text(self.text, (self.at[0] + dx, self.at[1] + dy), self.height, self.align, self.upright, self.layer)

    @property
    def lead(self) -> float:
        """The share of its length that lies before `at`."""
        return {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align]

    @property
    def box(self) -> Box:
        length, (x, y) = text_width(self.text, self.height), self.at
        start, below, above = -self.lead * length, (0.5 + DESCENT) * self.height, 0.6 * self.height
        if self.upright:
            return Box(x - above, y + start, x + below, y + start + length)
        return Box(x + start, y - below, x + start + length, y + above)


@dataclass(frozen=True)
class Dimension:
    """The distance between two points, along X or Y. Times `factor` it is the true size."""

    start: Point
    end: Point
    through: Point  # on the dimension line
    upright: bool
    factor: float
    template: str  # "<>" stands for the size; see also `tolerance`
    label: Text
    strokes: tuple[Stroke | Triangle | Text, ...]  # all else that is drawn, with any deviations
    layer: Layer = Layer.DIMENSIONS

    def moved(self, dx: float, dy: float) -> "Dimension":
        start, end, through = ((x + dx, y + dy) for x, y in (self.start, self.end, self.through))
        strokes = tuple(stroke.moved(dx, dy) for stroke in self.strokes)
        return replace(self, start=start, end=end, through=through, label=self.label.moved(dx, dy), strokes=strokes)


Item = Stroke | Circle | Triangle | Hatching | Text | Dimension


@dataclass(frozen=True)
class Sheet:
    number: int
    title: str
    size: tuple[float, float]
    items: tuple[Item, ...]


def straight(*points: Point) -> Loop:
    return tuple([(x, y, 0.0) for x, y in points])


def line(*points: Point, layer: Layer = Layer.NOTES, closed: bool = False) -> Stroke:
    return Stroke(straight(*points), layer, closed)


def box_corners(box: Box) -> Loop:
    return straight((box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top))


def rectangle(box: Box, layer: Layer = Layer.NOTES) -> Stroke:
    return Stroke(box_corners(box), layer, closed=True)


def circle_corners(centre: Point, radius: float) -> Loop:
    return (centre[0] + radius, centre[1], 1.0), (centre[0] - radius, centre[1], 1.0)


def arrowhead(tip: Point, tail: Point, layer: Layer = Layer.NOTES, length: float = ARROW) -> Triangle:
    """Return an arrowhead at `tip`, on a line that comes from `tail`."""
    reach = length / math.dist(tip, tail)
    dx, dy = (tail[0] - tip[0]) * reach, (tail[1] - tip[1]) * reach
    x, y = tip[0] + dx, tip[1] + dy
    return Triangle(((*tip, 0.0), (x - dy / 6, y + dx / 6, 0.0), (x + dy / 6, y - dx / 6, 0.0)), layer)


def number(value: float, places: int = 3) -> str:
    """Write a size without trailing zeros."""
    written = f"{round(value + math.copysign(1e-9, value), places) + 0.0:.{places}f}"
    return written.rstrip("0").rstrip(".") if places else written


def deviation(value: float, places: int = 4) -> str:
    written = number(value, places)
    return f"+{written}" if value > 0 and written != "0" else written


def tolerance(upper: float, lower: float) -> str:
    """Return the end of a dimension's template. Unequal deviations each follow a caret, and are stacked."""
    return f" ±{number(upper)}" if math.isclose(upper, -lower) else f"^{deviation(upper)}^{deviation(lower)}"
