"""Item references, set in rows and columns round a finished view."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from gearcad.drawings.paper.figure import Figure, Rows
from gearcad.drawings.paper.items import MEDIUM, SMALL, Box, Circle, Hatching, Layer, Text, circle_corners, line
from gearcalc.parts.features import Point

RADIUS = 4.6
_DOT = 0.55  # radius of the dot in which a leader ends
_PITCH = 2 * RADIUS + 2.5
_THROUGH_TEXT = 1e4  # the cost of a leader that strikes out text, in mm of length


def _slots(box: Box) -> Rows:
    """Return the places for balloons round a box, each with the direction in which it looks inward."""
    left, bottom, right, top = box.grown(RADIUS + 3)
    xs = np.linspace(box.left, box.right, max(2, int(box.width / _PITCH) + 1))
    ys = np.linspace(box.bottom + 3, box.top - 3, max(2, int((box.height - 6) / _PITCH) + 1))
    rows = [(x, y, 0, way) for x in xs for y, way in ((top, -1), (bottom, 1))]
    return np.array(rows + [(x, y, way, 0) for y in ys for x, way in ((left, 1), (right, -1))])


def _assign(costs: Rows) -> list[int]:
    """Give each row its own column, swapping until no swap lowers the sum. Leaders that cross can always be swapped."""
    padded = np.vstack([costs, np.zeros((costs.shape[1] - len(costs), costs.shape[1]))])
    owner, everyone = np.arange(len(padded)), np.arange(len(padded))
    improved = True
    while improved:
        improved = False
        for row in range(len(costs)):
            gains = padded[row, owner[row]] + padded[everyone, owner] - padded[row, owner] - padded[:, owner[row]]
            if gains[other := int(np.argmax(gains))] > 1e-6:
                owner[[row, other]], improved = owner[[other, row]], True
    return owner[: len(costs)].tolist()


def add_balloons(figure: Figure, targets: Mapping[str, Sequence[Point]]) -> None:
    """Add one balloon for each label, with a leader to the nearest of its points."""
    if not targets:
        return
    box = figure.box
    while len(slots := _slots(box)) < 1.3 * len(targets):
        box = box.grown(_PITCH / 2)
    costs, choices = [], []
    for points in targets.values():
        leaders = np.hstack([np.repeat(points, len(slots), axis=0), np.tile(slots[:, :2], (len(points), 1))])
        along = leaders[:, :2] - leaders[:, 2:]
        length = np.hypot(*along.T)
        # A leader that leaves its row at a flat angle would run through the next balloon.
        flat = (along * np.tile(slots[:, 2:], (len(points), 1))).sum(axis=1) < 0.45 * length
        square = np.abs(along).min(axis=1) < 0.08 * length  # would pass for an edge or an extension line
        barred = flat / 2 + figure.strikes_text(leaders)
        cost = (length + 8 * square + _THROUGH_TEXT * barred).reshape(len(points), -1)
        costs.append(cost.min(axis=0))
        choices.append(cost.argmin(axis=0))
    for (label, points), choice, slot in zip(targets.items(), choices, _assign(np.array(costs)), strict=True):
        tip, (x, y) = points[choice[slot]], slots[slot, :2].tolist()
        share = RADIUS / math.dist(tip, (x, y))
        figure.add(
            line(tip, (x + (tip[0] - x) * share, y + (tip[1] - y) * share), layer=Layer.BALLOONS),
            Hatching((circle_corners(tip, _DOT),), spacing=0.0, layer=Layer.BALLOONS),
            Circle((x, y), RADIUS, Layer.BALLOONS),
            Text(label, (x, y), MEDIUM if len(label) < 3 else SMALL, "centre", layer=Layer.BALLOONS),
        )
