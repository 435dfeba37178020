"""Distances between points, boxes and triangles, row by row. A triangle is (3 corners, 3 coordinates)."""

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Indices = NDArray[np.intp]

_TINY = 1e-30
_CELLS = 2_000_000  # box tests at a time


def dot(a: Reals, b: Reals) -> Reals:
    return np.einsum("...k,...k->...", a, b)


def box_pairs(low: Reals, high: Reals, other_low: Reals, other_high: Reals) -> tuple[Indices, Indices]:
    """Return the numbers of the boxes of one set and of another that meet."""
    rows, columns = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    if not len(low) or not len(other_low):
        return rows[0], columns[0]
    # Neighbours along the set's longest side go together, so that each batch meets few of the others.
    order = np.argsort((low + high)[:, np.ptp(low + high, axis=0).argmax()])
    batch = min(max(_CELLS // len(other_low), 1), 256)
    for start in range(0, len(order), batch):
        own = order[start : start + batch]
        near = np.flatnonzero(((other_low <= high[own].max(axis=0)) & (other_high >= low[own].min(axis=0))).all(axis=1))
        meet = np.ones((len(own), len(near)), bool)
        for axis in range(3):
            meet &= low[own, axis, None] <= other_high[near, axis]
            meet &= high[own, axis, None] >= other_low[near, axis]
        row, column = np.nonzero(meet)
        rows.append(own[row])
        columns.append(near[column])
    return np.concatenate(rows), np.concatenate(columns)


def nearest_weights(points: Reals, corners: Reals) -> Reals:
    """Return the corners' weights at each triangle's nearest point to its point."""
    sides, offsets = corners[:, [1, 2, 0]] - corners, points[:, None] - corners
    along, lengths = dot(offsets, sides), dot(sides, sides)
    shares = np.clip(along / (lengths + _TINY), 0, 1)
    edge = (dot(offsets, offsets) - shares * (2 * along - shares * lengths)).argmin(axis=1)
    rows, on_edge = np.arange(len(points)), np.zeros((len(points), 3))
    on_edge[rows, edge], on_edge[rows, (edge + 1) % 3] = 1 - shares[rows, edge], shares[rows, edge]

    mixed, first, second = -dot(sides[:, 0], sides[:, 2]), along[:, 0], -dot(offsets[:, 0], sides[:, 2])
    determinant = lengths[:, 0] * lengths[:, 2] - mixed**2
    sound = determinant > 1e-14 * lengths[:, 0] * lengths[:, 2]
    determinant = np.where(sound, determinant, 1)
    v = (lengths[:, 2] * first - mixed * second) / determinant
    w = (lengths[:, 0] * second - mixed * first) / determinant
    within = sound & (v >= 0) & (w >= 0) & (v + w <= 1)
    return np.where(within[:, None], np.column_stack([1 - v - w, v, w]), on_edge)


def weighted(weights: Reals, corners: Reals) -> Reals:
    return np.einsum("nc,nck->nk", weights, corners)


def _nearest_on_edges(start: Reals, side: Reals, other_start: Reals, other_side: Reals) -> tuple[Reals, Reals]:
    offset = start - other_start
    a, b, c = dot(side, side) + _TINY, dot(side, other_side), dot(other_side, other_side) + _TINY
    d, e = dot(side, offset), dot(other_side, offset)
    share = np.clip((b * e - c * d) / np.maximum(a * c - b * b, _TINY), 0, 1)
    other_share = np.clip((b * share + e) / c, 0, 1)
    share = np.clip((b * other_share - d) / a, 0, 1)
    return start + share[..., None] * side, other_start + other_share[..., None] * other_side


def nearest_points(first: Reals, second: Reals) -> tuple[Reals, Reals]:
    """Return the nearest points of two triangles that do not cross."""
    sides, other_sides = first[:, [1, 2, 0]] - first, second[:, [1, 2, 0]] - second
    on_edges = _nearest_on_edges(first[:, :, None], sides[:, :, None], second[:, None], other_sides[:, None])

    def feet(points: Reals, corners: Reals) -> Reals:
        return np.stack([weighted(nearest_weights(points[:, i], corners), corners) for i in range(3)], axis=1)

    here = np.concatenate([on_edges[0].reshape(-1, 9, 3), first, feet(second, first)], axis=1)
    there = np.concatenate([on_edges[1].reshape(-1, 9, 3), feet(first, second), second], axis=1)
    best = np.arange(len(first)), dot(here - there, here - there).argmin(axis=1)
    return here[best], there[best]
