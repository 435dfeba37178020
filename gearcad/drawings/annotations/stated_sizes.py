"""Dimensions for the sizes that a part or an assembly states between two points, and for its overall extents."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from gearcad.drawings.geometry.cuts import Sight
from gearcad.drawings.paper.dimensions import Side
from gearcad.drawings.paper.items import Loop, tolerance
from gearcad.drawings.paper.regions import flatten
from gearcad.drawings.paper.view import View
from gearcalc.parts.features import Axis, Size

AXES: tuple[Axis, ...] = ("x", "y", "z")


def size_of(size: Size) -> float:
    along = AXES.index(size.axis)
    return abs(size.end[along] - size.start[along])


def template(size: Size) -> str:
    limits = tolerance(*size.tolerance) if size.tolerance else f" {size.fit}"
    return "(<>)" if size.auxiliary else f"{'Ø' * size.diameter}<>{limits}".rstrip()


def add_sizes(sizes: Iterable[Size], views: Mapping[Sight, View]) -> None:
    """Put each size on the first view that shows its direction, on the side to which it lies nearest."""
    given = set()
    for size in sizes:
        if size.diameter and all(sight.axis == size.axis for sight in views):  # any diameter will do
            (x0, y0, z), (x1, y1, _) = size.start, size.end
            x, y, radius = (x0 + x1) / 2, (y0 + y1) / 2, size_of(size) / 2
            size = replace(size, axis="y", start=(x, y - radius, z), end=(x, y + radius, z))
        along = AXES.index(size.axis)
        key = (size.axis, *sorted(round(point[along], 4) for point in (size.start, size.end)))
        sight = next((sight for sight in views if sight.axis != size.axis), None)
        if sight is None or (key in given and not size.diameter):
            continue
        given.add(key)
        view, start, end = views[sight], sight.flat(size.start), sight.flat(size.end)
        upright = bool(sight.up[along])
        low = view.at(start)[not upright] + view.at(end)[not upright] < 2 * view.box.middle[not upright] + 1e-6
        side: Side = ("left" if low else "right") if upright else ("below" if low else "above")
        view.dimension(start, end, side, template(size))


def extents(edges: Mapping[Sight, Iterable[Loop]]) -> Iterator[Size]:
    """Yield the overall size along each axis, between the farthest points of the first view that shows it."""
    done = set()
    for sight, chains in edges.items():
        points = np.array([point for chain in chains for point in flatten(chain, 1.0, closed=False)])
        for n, row in enumerate(sight.rows[:2]):
            axis = AXES[int(np.argmax(np.abs(row)))]
            if axis not in done:
                done.add(axis)
                # Of several farthest points, the one nearest to the dimension line: lowest, or leftmost.
                along = points[:, n]
                rims = (points[np.abs(along - limit) < 1e-4] for limit in (along.min(), along.max()))
                start, end = (tuple((rim[np.argmin(rim[:, 1 - n])] @ sight.rows[:2]).tolist()) for rim in rims)
                yield Size("overall", axis, start, end)
