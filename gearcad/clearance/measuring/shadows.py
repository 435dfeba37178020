"""A body that stands still, as seen by one that turns: its surface in (radius, Z) about the other's axis.

Each triangle is cut into level bands, until each band's image is a trapezium. Across the axis, points are complex.
"""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from gearcad.clearance.measuring.placed import PlacedSolid
from gearcad.clearance.measuring.triangles import Reals
from gearcad.clearance.records import TOUCH
from gearcalc.parts.features import Point

Plan = NDArray[np.complex128]

_STRAY = 0.01  # mm, of a trapezium's side from the curve that it stands for
_LEVEL = 1e-7  # mm


def _foot(p: Plan, q: Plan) -> Plan:
    """Return the point of each segment that is nearest to the axis."""
    side = q - p
    return p + side * np.clip(-(p * side.conj()).real / (abs(side) ** 2 + 1e-30), 0, 1)


def _radii(ends: Plan) -> Reals:
    """Return the least and the greatest radius of segments, whose two ends are the last dimension."""
    p, q = ends[..., 0], ends[..., 1]
    return np.stack([abs(_foot(p, q)), np.maximum(abs(p), abs(q))], axis=-1)


def _least_radius(plan: Plan) -> Reals:
    ahead = plan[:, [1, 2, 0]]
    turning = (plan.conj() * ahead).imag
    around = (turning > 0).all(axis=1) | (turning < 0).all(axis=1)
    return np.where(around, 0, abs(_foot(plan, ahead)).min(axis=1))


def _concentric(plan: Plan, z: Reals, slack: float) -> NDArray[np.bool_]:
    """Return which triangles, with corners in rising order, are facets of a cylinder or a cone about the axis."""
    r, rise = np.abs(plan), z[:, 2] - z[:, 0] + 1e-30

    def off_line(radius: Reals, height: Reals) -> Reals:
        widening = r[:, 2] - r[:, 0]
        return abs((radius - r[:, 0]) * rise - (height - z[:, 0]) * widening) / np.hypot(rise, widening)

    return (off_line(r[:, 1], z[:, 1]) < 1e-5) & (off_line(abs(plan.mean(axis=1)), z.mean(axis=1)) < slack)


def _bands(plan: Plan, z: Reals) -> tuple[Plan, Reals]:
    """Return bands as (n, lower and upper edge, two ends), with the heights of those edges."""
    across = plan[:, 0] + (plan[:, 2] - plan[:, 0]) * (z[:, 1] - z[:, 0]) / (z[:, 2] - z[:, 0])
    waist = np.column_stack([plan[:, 1], across])
    ends = np.concatenate([np.stack([plan[:, [0, 0]], waist], axis=1), np.stack([waist, plan[:, [2, 2]]], axis=1)])
    heights = np.concatenate([z[:, :2], z[:, 1:]])
    kept = heights[:, 1] - heights[:, 0] > _LEVEL
    ends, heights, done = ends[kept], heights[kept], []
    while True:
        radii, middle, level = _radii(ends), ends.mean(axis=1), heights.mean(axis=1)
        rise = np.diff(heights)
        stray = abs(radii.mean(axis=1) - _radii(middle)) * rise / np.hypot(rise, radii[:, 1] - radii[:, 0])
        coarse = stray.max(axis=1, initial=0) > _STRAY
        done.append((ends[~coarse], heights[~coarse]))
        if not coarse.any():
            return np.concatenate([pair[0] for pair in done]), np.concatenate([pair[1] for pair in done])
        ends, heights, middle, level = ends[coarse], heights[coarse], middle[coarse], level[coarse]
        ends = np.concatenate([np.stack([ends[:, 0], middle], axis=1), np.stack([middle, ends[:, 1]], axis=1)])
        heights = np.concatenate([np.column_stack([heights[:, 0], level]), np.column_stack([level, heights[:, 1]])])


class Shadow:
    """The part of a body's surface that lies within `window`: least radius and Z, then greatest radius and Z."""

    def __init__(self, body: PlacedSolid, centre: Point, window: Reals) -> None:
        self.body, self.centre = body, centre
        (x, y), reach, slack = centre, window[2], body.mesh.deflection
        corners = body.corners[body.near(np.array([x - reach, y - reach, window[1]]), window[[2, 2, 3]] + [x, y, 0])]
        corners = np.take_along_axis(corners, corners[:, :, 2].argsort(axis=1)[:, :, None], axis=1)
        plan, z = corners[:, :, 0] - x + 1j * (corners[:, :, 1] - y), corners[:, :, 2]
        least = _least_radius(plan)
        near = (least <= reach) & (abs(plan).max(axis=1) >= window[0])
        plan, z, least = plan[near], z[near], least[near]

        # The true surface runs through the corners, so chords of circles about the axis are put back on them.
        r, level = abs(plan), z[:, 2] - z[:, 0] <= _LEVEL
        round_ = ~level & _concentric(plan, z, 1.5 * slack)
        spans = np.column_stack([np.where(r.min(axis=1) - least <= 1.5 * slack, r.min(axis=1), least), r.max(axis=1)])
        ends, heights = _bands(plan[~level & ~round_], z[~level & ~round_])
        outermost = np.take_along_axis(plan, r.argsort(axis=1), axis=1)[:, [[0, 2], [0, 2]]]
        ends = np.concatenate([outermost[level], plan[round_][:, [[0, 0], [2, 2]]], ends])
        heights = np.concatenate([z[level][:, [0, 2]], z[round_][:, [0, 2]], heights])
        radii = _radii(ends)
        radii[: level.sum()] = spans[level, None]
        exact = np.arange(len(ends)) < level.sum() + round_.sum()

        rows = np.round(np.column_stack([radii.reshape(-1, 4), heights]) * 1e4)
        _, kept = np.unique(rows @ np.sqrt([2, 3, 5, 7, 11, 13]), return_index=True)
        self._ends, self._heights, self._exact = ends[kept], heights[kept], exact[kept]
        outline = np.stack([radii[kept].reshape(-1, 4)[:, [0, 1, 3, 2]], heights[kept][:, [0, 0, 1, 1]]], axis=-1)
        # A hair's breadth keeps the images of level and of concentric facets valid polygons.
        outline += _LEVEL * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        self._tree = shapely.STRtree(shapely.polygons(outline))

    def nearest(self, profile: Geometry, reach: float) -> tuple[Geometry, float, float] | None:
        """Return the piece that is nearest to a profile, the angle at which it lies, and how uncertain its gap is."""
        found = self._tree.query_nearest(profile, max_distance=reach, all_matches=False)
        if not len(found):
            return None
        piece = self._tree.geometries[number := found[0]]
        r, z = shapely.get_coordinates(shapely.shortest_line(piece, profile))[0]
        return piece, self._angle(number, r, z), 0.0 if self._exact[number] else self.body.mesh.deflection

    def within(self, profile: Geometry) -> tuple[Geometry, float] | None:
        """Return the metal that reaches into a profile beyond doubt, and the angle at which it lies."""
        hit = self._tree.query(profile.buffer(-TOUCH), "intersects")
        if len(hit) and not self._exact[hit].any():
            hit = self._tree.query(profile.buffer(-self.body.mesh.deflection), "intersects")
        if not len(hit):
            return None
        pieces = shapely.make_valid(self._tree.geometries[hit])
        inside = shapely.intersection(pieces, profile)
        points, owners = shapely.get_coordinates(np.append(inside, shapely.centroid(inside)), return_index=True)
        deepest = int(shapely.distance(shapely.points(points), profile.boundary).argmax())
        angle = self._angle(hit[owners[deepest] % len(hit)], *points[deepest])
        return shapely.union_all([*pieces, self.section(angle)]), angle

    def section(self, angle: float) -> Geometry:
        """Return the body's cut through the axis."""
        (x, y), cos, sin = self.centre, np.cos(angle), np.sin(angle)
        view = np.array([[cos, sin, 0, -x * cos - y * sin], [0, 0, 1, 0], [sin, -cos, 0, y * cos - x * sin]])
        region = shapely.Polygon()
        for loop in self.body.manifold.transform(view).slice(1e-4).to_polygons():
            region = region.symmetric_difference(shapely.make_valid(shapely.polygons(loop)))
        return region

    def _angle(self, number: int, r: float, z: float) -> float:
        (lower, upper), (low, high) = self._ends[number], self._heights[number]
        ends = lower + (upper - lower) * np.clip((z - low) / (high - low + _LEVEL), 0, 1)
        points = np.concatenate([_foot(ends[:1], ends[1:]), np.linspace(ends[0], ends[1], 33)])
        return float(np.angle(points[abs(abs(points) - r).argmin()]))
