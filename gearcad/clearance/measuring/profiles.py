"""The space that a part sweeps about an axis parallel to Z, as a region of (radius, Z).

The gap between a swept body and anything else is the gap between their two regions about that axis. The regions here
come from the parts' features, so they have no error of triangles. Cuts that are not concentric are left filled.
"""

import math
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from gearcad.clearance.measuring.triangles import Reals
from gearcalc.parts.axes import drill
from gearcalc.parts.contours import half_section
from gearcalc.parts.features import Feature, Holes, Part, Point, Prism, Turned
from gearcalc.parts.metal import corners_of
from gearcalc.parts.outlines import flatten

ON_AXIS = 1e-6  # mm
_ARC_STEP = 6.0  # degrees; the chords of a 5 mm fillet then stray by 0.007 mm
_OUTLINE_STEP = 0.5  # degrees, for the far larger arcs across the axis


@lru_cache(maxsize=512)
def _section(turned: Turned) -> Reals:
    return flatten(half_section(turned), _ARC_STEP)


def orbit(profile: Geometry, distance: float) -> Geometry:
    """Return a body of revolution's region about another axis, `distance` from its own."""
    if distance < ON_AXIS or profile.is_empty:
        return profile
    # A circle of radius r covers the radii from |distance - r| to distance + r, and so does each piece of outline.
    far = 1e9
    pieces = []
    for side in (shapely.box(-1, -far, distance, far), shapely.box(distance, -far, far, far)):
        for ring in shapely.get_rings(shapely.get_parts(shapely.intersection(profile, side))):
            r, z = shapely.get_coordinates(ring).T
            inner, outer = np.column_stack([abs(distance - r), z]), np.column_stack([distance + r, z])
            quads = np.stack([inner[:-1], outer[:-1], outer[1:], inner[1:]], axis=1)
            pieces.append(shapely.polygons(quads[abs(np.diff(z)) > 0]))
    quads = np.concatenate(pieces)
    return shapely.simplify(shapely.union_all(quads[shapely.area(quads) > 0], grid_size=ON_AXIS), ON_AXIS)


def _upright(matrix: Reals) -> bool:
    return bool(abs(abs(matrix[2, 2]) - 1) < 1e-9)


def axis_of(feature: Feature, matrix: Reals) -> Point | None:
    """Return the axis of a round feature, if it is parallel to Z."""
    if isinstance(feature, Prism) or feature.axis != "z" or not _upright(matrix):
        return None
    centres = feature.centres if isinstance(feature, Holes) else (feature.centre,)
    x, y = matrix[:2, :2] @ centres[0] + matrix[:2, 3] if len(centres) == 1 else (math.nan, math.nan)
    return None if math.isnan(x) else (float(x), float(y))


def _revolved(feature: Turned | Holes, matrix: Reals) -> Geometry:
    z, r = _section(drill(feature) if isinstance(feature, Holes) else feature).T
    return shapely.make_valid(shapely.polygons(np.column_stack([r, np.round(matrix[2, 2] * z + matrix[2, 3], 7)])))


def _block(feature: Turned | Prism, matrix: Reals, centre: Point) -> Geometry:
    """Return the rectangle that a feature sweeps: exactly for a prism along Z, and otherwise that of its box."""
    if isinstance(feature, Prism) and feature.axis == "z" and _upright(matrix):
        plan = shapely.polygons(flatten(feature.outline, _OUTLINE_STEP) @ matrix[:2, :2].T + matrix[:2, 3])
        heights = matrix[2, 2] * np.array([feature.start, feature.end]) + matrix[2, 3]
    else:
        corners = corners_of(feature) @ matrix[:3, :3].T + matrix[:3, 3]
        plan, heights = shapely.convex_hull(shapely.multipoints(corners[:, :2])), corners[:, 2]
    farthest = np.linalg.norm(shapely.get_coordinates(plan) - centre, axis=1).max()
    return shapely.box(plan.distance(shapely.points(centre)), heights.min(), farthest, heights.max())


def swept(part: Part, matrix: Reals, centre: Point) -> Geometry:
    """Return the region that a placed part sweeps about `centre`. Teeth fill their tip circle."""
    region = shapely.Polygon()
    for feature in part.features:
        axis = axis_of(feature, matrix)
        offset = math.inf if axis is None else math.dist(axis, centre)
        if isinstance(feature, Holes) or feature.cut:
            if offset < ON_AXIS and not isinstance(feature, Prism):
                region = region.difference(_revolved(feature, matrix))
        elif axis and isinstance(feature, Turned):
            region = region.union(orbit(_revolved(feature, matrix), offset))
        else:
            region = region.union(_block(feature, matrix, centre))
    return region


def is_round(part: Part, matrix: Reals) -> bool:
    """Whether a part is a body of revolution about an axis parallel to Z, but for keyways and teeth."""
    return len(part.features) == 1 and axis_of(part.features[0], matrix) is not None
