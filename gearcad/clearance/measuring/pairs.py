"""The overlap or the gap between two bodies, free of the error of their triangles.

At any point, the depths below the two true surfaces add up to no more than the depth of the overlap, and to 0 in an
exact fit. So the triangles only say where to look, and that sum decides.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from manifold3d import Manifold, OpType

from gearcad.clearance.measuring.placed import PlacedSolid, as_mesh
from gearcad.clearance.measuring.triangles import Reals, box_pairs, nearest_points
from gearcad.clearance.records import TOUCH, Clearance, GapKind, point
from gearcad.solids.plain import Tessellation

_SAMPLES = 200  # of an overlap's facets
_AROUND = np.array([step for step in product((-1.0, 0.0, 1.0), repeat=3) if any(step)])
_PROBES = 40  # of a body's vertices
_PIECES = 3  # of one overlap, that are measured on their own
_BATCH = 4000  # pairs of triangles at a time
_STEPS = (4.0, 2.0, 1.0, 0.5, 0.25)  # mm, of the search for the narrowest place between two curved faces


@dataclass(frozen=True)
class Meeting:
    gap: float  # negative for the depth of an overlap
    at: Reals
    volume: float = 0.0
    solid: Tessellation | None = None

    def moved(self, matrix: Reals) -> "Meeting":
        turn, shift = matrix[:3, :3].T, matrix[:3, 3]
        solid = self.solid and replace(self.solid, vertices=self.solid.vertices @ turn + shift)
        return replace(self, at=self.at @ turn + shift, solid=solid)

    def record(
        self, kind: GapKind, names: tuple[str, str], limit: float | None, passed: bool, speed_range: str | None = None
    ) -> Clearance:
        found = Clearance(kind, names, self.gap, limit, passed, at=point(self.at), range=speed_range)
        return replace(found, volume=self.volume or None, solid=self.solid)


def _blur(a: PlacedSolid, b: PlacedSolid) -> float:
    """How far the triangles may misjudge a gap."""
    return a.mesh.deflection + b.mesh.deflection + TOUCH


def _facets(solid: Manifold) -> tuple[Reals, Reals, Reals]:
    """Return the middle, the area and the outward normal of each facet that has an area."""
    mesh = as_mesh(solid)
    corners = mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1) / 2
    kept = areas > 1e-9
    return corners[kept].mean(axis=1), areas[kept], normals[kept] / (2 * areas[kept, None])


def _sample(areas: Reals, normals: Reals) -> np.ndarray:
    """Choose facets by their area, and the largest that looks each way, lest a small face be lost among slivers."""
    by_area = np.searchsorted(np.cumsum(areas), (np.arange(_SAMPLES) + 0.5) / _SAMPLES * areas.sum())
    order = np.argsort(-areas)
    _, firsts = np.unique(np.round(2 * normals[order]) @ [1, 5, 25], return_index=True)
    return np.union1d(by_area, order[firsts])


def _depths(a: PlacedSolid, b: PlacedSolid, points: Reals, reach: float) -> Reals:
    return a.distances(points, reach, inside=True) + b.distances(points, reach, inside=True)


def _deepest(points: Reals, depths: Reals) -> Meeting:
    """Of places that are equally deep, take the one in the middle."""
    deepest = points[depths > depths.max() - TOUCH / 5]
    return Meeting(-float(depths.max()), deepest[np.linalg.norm(deepest - deepest.mean(axis=0), axis=1).argmin()])


def _climbed(a: PlacedSolid, b: PlacedSolid, piece: Manifold, points: Reals, reach: float) -> Meeting:
    """Return the deepest place of a thick overlap, sought from the best of some points in it."""
    while (depths := _depths(a, b, points, reach)).max() > reach - _blur(a, b):
        reach *= 3
    best = _deepest(points, depths)
    step = max(-best.gap, float(np.ptp(points, axis=0).max()) / 8)
    while (step := step / 2) > TOUCH:
        tries = best.at + step * _AROUND
        tries = tries[np.array(piece.winding_number(tries), bool)]
        if len(tries) and (depths := _depths(a, b, tries, 4 * step - best.gap + _blur(a, b))).max() > 1e-4 - best.gap:
            best, step = _deepest(tries, depths), 2 * step
    return best


def _measured(a: PlacedSolid, b: PlacedSolid, piece: Manifold) -> Meeting | None:
    """Return what one piece that the two meshes share comes to on the true solids."""
    middles, areas, normals = _facets(piece)
    if not len(areas):
        return None
    chosen, reach, volume = _sample(areas, normals), 2 * _blur(a, b), abs(piece.volume())
    points = middles[chosen]
    depths, thickness = _depths(a, b, points, reach), 2 * volume / areas.sum()
    if max(depths.max(), thickness) >= reach / 2:
        sunk = np.concatenate([points - share * thickness * normals[chosen] for share in (0.5, 1.0, 1.5)])
        points = np.concatenate([points, sunk[np.array(piece.winding_number(sunk), bool)]])
        return replace(_climbed(a, b, piece, points, max(reach, 2 * thickness)), volume=volume)
    if depths.max() > TOUCH:
        # So thin a shell is measured by its true thickness, over the area of one of its two sides.
        volume = float(areas @ np.maximum(_depths(a, b, middles, reach), 0)) / 2
    return replace(_deepest(points, depths), volume=volume)


def _overlap(a: PlacedSolid, b: PlacedSolid, shared: Manifold | None) -> Meeting | None:
    """Return how the true solids stand where their meshes overlap, or None if the meshes do not."""
    shared = a.manifold ^ b.manifold if shared is None else shared
    if shared.is_empty() or (whole := _measured(a, b, shared)) is None:
        return None
    if whole.gap > -TOUCH:
        return replace(whole, volume=0.0)
    pieces = [piece for piece in shared.decompose() if piece.volume() > 0]
    if len(pieces) > 1 and -whole.gap > _blur(a, b):
        # The slivers that an exact fit leaves elsewhere are no part of it.
        pieces = [piece for piece in pieces if 2 * piece.volume() > _blur(a, b) / 4 * piece.surface_area()] or pieces
        shared = Manifold.batch_boolean(pieces, OpType.Add)
        thickest = sorted(pieces, key=lambda piece: piece.surface_area() / piece.volume())[:_PIECES]
        found = [meeting for piece in thickest if (meeting := _measured(a, b, piece))]
        whole = replace(min([whole, *found], key=lambda meeting: meeting.gap), volume=shared.volume())
    return replace(whole, solid=as_mesh(shared))


def _nearest(a: PlacedSolid, b: PlacedSolid, reach: float) -> tuple[Reals, Reals] | None:
    """Return the nearest points of two meshes that lie within `reach`."""
    own, other = a.near(b.box[0] - reach, b.box[1] + reach), b.near(a.box[0] - reach, a.box[1] + reach)
    (low, high), (other_low, other_high) = a.boxes, b.boxes
    rows, columns = box_pairs(low[own] - reach, high[own] + reach, other_low[other], other_high[other])
    own, other = own[rows], other[columns]
    apart = np.maximum(np.maximum(low[own] - other_high[other], other_low[other] - high[own]), 0)
    least = np.linalg.norm(apart, axis=1)
    order, best, found = np.argsort(least), reach, None
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        if not len(batch := batch[least[batch] < best - 1e-6]):
            break
        here, there = nearest_points(a.corners[own[batch]], b.corners[other[batch]])
        gaps = np.linalg.norm(here - there, axis=1)
        if gaps.min() < best:
            best, found = gaps.min(), (here[gaps.argmin()], there[gaps.argmin()])
    return found


def _narrowed(a: PlacedSolid, b: PlacedSolid, here: Reals, there: Reals) -> Meeting:
    """Return the gap between the true surfaces, sought across the gap between the meshes."""
    gap, at = float(np.linalg.norm(there - here)), (here + there) / 2
    if gap < 1e-6:
        return Meeting(0.0, at)
    # The grid is askew, so that its points do not fall into the plane of a face.
    across = np.array([[0.92, 0.39], [-0.39, 0.92]]) @ np.linalg.svd((there - here)[None])[2][1:]
    grid = np.array([(u, v) for u in (0, -1, 1, -2, 2) for v in (0, -1, 1, -2, 2)]) @ across
    reach = gap + 2 * _blur(a, b)
    for step in _STEPS:
        points = at + step * grid
        gaps = a.distances(points, reach, inside=False) + b.distances(points, reach, inside=False)
        best = int(np.argmax(gaps < gaps.min() + 1e-6))
        gap, at = float(gaps[best]), points[best]
    return Meeting(gap, at)


def _by_size(a: PlacedSolid, b: PlacedSolid) -> tuple[PlacedSolid, PlacedSolid]:
    return (a, b) if np.prod(a.box[1] - a.box[0]) <= np.prod(b.box[1] - b.box[0]) else (b, a)


def may_meet(a: PlacedSolid, b: PlacedSolid, reach: float) -> bool:
    small, large = _by_size(a, b)
    near = large.near(small.box[0] - reach, small.box[1] + reach)
    if len(near):
        low, high = large.boxes[0][near].min(axis=0), large.boxes[1][near].max(axis=0)
        if len(small.near(low - reach, high + reach)):
            return True
    return large.encloses(small) or small.encloses(large)


def overlap(a: PlacedSolid, b: PlacedSolid, shared: Manifold | None = None) -> Meeting | None:
    """Return how two bodies stand if their meshes overlap: in contact, with a small gap, or in each other's metal.

    `shared` is the intersection of the meshes, if that is known.
    """
    return _overlap(a, b, shared) if shared is not None or may_meet(a, b, 0.0) else None


def _lies_on(small: PlacedSolid, large: PlacedSolid, reach: float) -> Meeting | None:
    """Return a vertex of one body that is within `reach` of another's true surface, if a few tries find one."""
    points = small.vertices[((large.box[0] <= small.vertices) & (small.vertices <= large.box[1])).all(axis=1)]
    points = points[:: len(points) // _PROBES + 1]
    gaps = large.distances(points, reach + _blur(small, large), inside=False) if len(points) else np.full(1, np.inf)
    return Meeting(0.0, points[gaps.argmin()]) if gaps.min() <= reach else None


def within(a: PlacedSolid, b: PlacedSolid, reach: float) -> bool:
    """Whether two bodies may come as near as `reach`. This is quicker than finding where."""
    search = reach + _blur(a, b)
    if not may_meet(a, b, search):
        return False
    return bool(_lies_on(*_by_size(a, b), reach + TOUCH)) or a.manifold.min_gap(b.manifold, search) < search


def meeting(a: PlacedSolid, b: PlacedSolid, reach: float, shared: Manifold | None = None) -> Meeting | None:
    """Return the overlap of two bodies, or else their least gap if that is no more than `reach`."""
    if not may_meet(a, b, search := reach + _blur(a, b)):
        return None
    found = _overlap(a, b, shared) or _lies_on(*_by_size(a, b), TOUCH / 2)
    if found is None and (gap := a.manifold.min_gap(b.manifold, search)) < search:
        points = _nearest(a, b, gap + 1e-5)
        found = points and _narrowed(a, b, *points)
    return found if found and found.gap <= reach else None
