"""A group of items that knows which room it takes, so that more can be added without collisions."""

from array import array
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from gearcad.drawings.paper.items import Box, Circle, Dimension, Hatching, Item, Text, circle_corners
from gearcad.drawings.paper.regions import flatten

Rows = NDArray[np.float64]  # one box (left, bottom, right, top) or one line (x0, y0, x1, y1) a row
Four = tuple[float, float, float, float]
FAR = 1e4  # mm; beyond any sheet
SAG = 0.15  # mm on paper, by which chords stand in for arcs


def _rows(numbers: "array[float]") -> Rows:
    return np.array(numbers).reshape(-1, 4)


def _bounds(lines: Rows) -> Rows:
    return np.hstack([np.minimum(lines[:, :2], lines[:, 2:]), np.maximum(lines[:, :2], lines[:, 2:])])


def _near(first: Rows, second: Rows) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the indices of the pairs of boxes that overlap."""
    if not len(first) or not len(second):
        return np.empty(0, np.intp), np.empty(0, np.intp)
    low, high = first[:, :2].min(axis=0), first[:, 2:].max(axis=0)
    kept = np.flatnonzero(((second[:, :2] < high) & (second[:, 2:] > low)).all(axis=1))
    a, b = first.T[:, :, None], np.ascontiguousarray(second[kept].T)[:, None, :]
    i, j = np.nonzero((a[0] < b[2]) & (a[2] > b[0]) & (a[1] < b[3]) & (a[3] > b[1]))
    return i, kept[j]


def _cuts(lines: Rows, boxes: Rows) -> NDArray[np.bool_]:
    """For pairs whose bounds overlap: whether the line passes through the box."""
    along, half = lines[:, 2:] - lines[:, :2], (boxes[:, 2:] - boxes[:, :2]) / 2
    offset = boxes[:, :2] + half - lines[:, :2]
    distance = np.abs(along[:, 0] * offset[:, 1] - along[:, 1] * offset[:, 0])
    return distance <= np.abs(along[:, 0]) * half[:, 1] + np.abs(along[:, 1]) * half[:, 0]


def _straddles(first: Rows, second: Rows) -> NDArray[np.bool_]:
    """Whether the ends of each second line lie on different sides of the first."""
    along = first[:, 2:] - first[:, :2]
    a, b = second[:, :2] - first[:, :2], second[:, 2:] - first[:, :2]
    return (along[:, 0] * a[:, 1] - along[:, 1] * a[:, 0]) * (along[:, 0] * b[:, 1] - along[:, 1] * b[:, 0]) < -1e-9


class Figure:
    """Items with their occupancy: the lines drawn, the boxes that hold text, and the hatched areas."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.start_with(items)

    def start_with(self, items: Iterable[Item]) -> None:
        """Forget all but these items."""
        self.items: list[Item] = []
        self.reserved: list[Four] = []  # lines yet to be drawn, which text must already avoid
        self._lines, self._boxes = array("d"), array("d")
        self._hatches: list[Hatching] = []
        self._areas: list[shapely.Polygon] = []
        self.add(*items)

    def add(self, *items: Item) -> None:
        self.items.extend(items)
        for item in items:
            self._occupy(item)

    def claim(self, box: Box) -> None:
        """Keep lines and text out of a box, as if it held text."""
        self._boxes.extend(box)

    def _occupy(self, item: Item) -> None:
        if isinstance(item, Text):
            self.claim(item.box)
        elif isinstance(item, Dimension):
            for part in (item.label, *item.strokes):
                self._occupy(part)
        elif isinstance(item, Hatching):
            self._hatches.append(item)
        else:
            corners = circle_corners(item.centre, item.radius) if isinstance(item, Circle) else item.corners
            points = flatten(corners, SAG, getattr(item, "closed", True))
            self._lines.extend([value for a, b in pairwise(points) for value in (*a, *b)])

    @property
    def box(self) -> Box:
        rows = _rows(self._lines + self._boxes).reshape(-1, 2)
        return Box(*rows.min(axis=0).tolist(), *rows.max(axis=0).tolist())

    def moved(self, dx: float, dy: float) -> list[Item]:
        return [item.moved(dx, dy) for item in self.items]

    def blocked(self, boxes: Rows) -> NDArray[np.bool_]:
        """Return for each box whether it meets text, a line or hatching."""
        hit = np.zeros(len(boxes), bool)
        hit[_near(boxes, _rows(self._boxes))[0]] = True
        lines = np.vstack([_rows(self._lines), np.reshape(self.reserved, (-1, 4))])
        free = np.flatnonzero(~hit)
        i, j = _near(boxes[free], _bounds(lines))
        hit[free[i[_cuts(lines[j], boxes[free[i]])]]] = True
        free = np.flatnonzero(~hit)
        if len(free) and (self._hatches or self._areas):
            hit[free] = self._hatched((boxes[free, :2] + boxes[free, 2:]) / 2)
        return hit

    def _hatched(self, points: Rows) -> NDArray[np.bool_]:
        loops = (flatten(loop, SAG) for hatch in self._hatches for loop in hatch.loops)
        self._areas += [shapely.Polygon(loop) for loop in loops if len(loop) > 3]
        self._hatches = []
        inside = shapely.contains_xy(np.array(self._areas)[:, None], points[:, 0], points[:, 1])
        return inside.sum(axis=0) % 2 == 1

    def strikes_text(self, lines: Rows, margin: float = 0.0) -> NDArray[np.bool_]:
        """Return for each line whether it runs through text, or within a margin of it."""
        boxes = _rows(self._boxes) + np.array([-margin, -margin, margin, margin])
        i, j = _near(_bounds(lines), boxes)
        return np.bincount(i[_cuts(lines[i], boxes[j])], minlength=len(lines)) > 0

    def has_room(self, box: Box, lines: list[Four]) -> bool:
        """Return whether a text, and the lines that go with it, can be added."""
        return not self.blocked(np.array([box])).any() and not self.strikes_text(np.array(lines)).any()

    def crossings(self, lines: Rows) -> NDArray[np.intp]:
        """Return for each line how many others it crosses."""
        drawn = _rows(self._lines)
        i, j = _near(_bounds(lines), _bounds(drawn))
        return np.bincount(i[_straddles(lines[i], drawn[j]) & _straddles(drawn[j], lines[i])], minlength=len(lines))
