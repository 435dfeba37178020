"""The space that one turning part sweeps, and its gap or overlap with one other part."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from manifold3d import CrossSection
from shapely import Geometry

from gearcad.clearance.measuring import profiles
from gearcad.clearance.measuring.pairs import Meeting
from gearcad.clearance.measuring.placed import PlacedSolid, as_manifold, as_mesh
from gearcad.clearance.measuring.shadows import Shadow
from gearcad.clearance.measuring.triangles import Reals
from gearcad.clearance.members import PlacedPart
from gearcad.clearance.records import TOUCH
from gearcad.solids.teeth.rows import toothed_rows
from gearcalc.model.bodies import Body
from gearcalc.parts.features import Point

_FACETS = 720  # round the solid that shows a collision
_FAR = 1e7  # mm
_TOP = math.pi / 2  # where a gap that is the same all round is said to be


@dataclass(frozen=True, eq=False)
class Sweep:
    region: Geometry
    centre: Point

    def about(self, centre: Point) -> "Sweep":
        return Sweep(profiles.orbit(self.region, round(math.dist(self.centre, centre), 6)), centre)

    def shifted(self, along_z: float) -> "Sweep":
        return Sweep(shapely.transform(self.region, lambda p: p + np.array([0, along_z])), self.centre)

    def at(self, in_region: Sequence[float], angle: float) -> Reals:
        r, z = in_region
        plan = complex(*self.centre) + cmath.rect(r, angle)
        return np.array([plan.real, plan.imag, z])


def sweep(member: PlacedPart, rotors: Sequence[Body], teeth_of: str | None = None) -> Sweep:
    """Return what a member sweeps as it turns with some rotors, or about its own axis if there are none.

    With `teeth_of`, that gear's teeth are left out, and all that lies behind their roots.
    """
    part, matrix = member.part, member.body.matrix
    centre = rotors[0].centre if rotors else profiles.axis_of(part.features[0], matrix)
    assert centre
    region = profiles.swept(part, matrix, centre)
    for row in (row for row in toothed_rows(part) if row.name == teeth_of):
        low, high = sorted(matrix[2, 2] * z + matrix[2, 3] for z in (row.start, row.end))
        behind = sorted((row.outline.root_radius + TOUCH * row.outward, -_FAR * row.outward))
        region = region.difference(shapely.box(-1, low - 1e-6, _FAR, high + 1e-6))
        region = region.difference(shapely.box(behind[0], -_FAR, behind[1], _FAR))
    result = Sweep(region, centre)
    for rotor in rotors[1:]:
        result = result.about(rotor.centre)
    return result


def _entered(own: Sweep, metal: Geometry, angle: float) -> Meeting | None:
    """Return the ring of its sweep that another body's metal enters."""
    shared = [piece for piece in shapely.get_parts(own.region.intersection(metal)) if piece.area > 0]
    if not shared:
        return None
    circles = [shapely.maximum_inscribed_circle(piece, piece.area / piece.length / 200) for piece in shared]
    deepest = max(circles, key=lambda circle: circle.length)
    if 2 * deepest.length <= TOUCH:
        return None
    loops = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shared)]
    ring = CrossSection.even_odd(loops).revolve(_FACETS).translate((*own.centre, 0))
    volume = sum(math.tau * piece.centroid.x * piece.area for piece in shared)
    return Meeting(-2 * deepest.length, own.at(deepest.coords[0], angle), volume, as_mesh(ring))


def _gap(own: Sweep, other: Geometry, angle: float) -> Meeting:
    line = shapely.shortest_line(own.region, other)
    return Meeting(line.length, own.at(shapely.get_coordinates(line).mean(axis=0), angle))


def against_round(own: Sweep, other: Sweep, reach: float) -> Meeting | None:
    offset = complex(*other.centre) - complex(*own.centre)
    region = other.about(own.centre).region
    if own.region.is_empty or region.is_empty or not shapely.dwithin(own.region, region, reach):
        return None
    # Inside a ring on another axis, the narrow side is the one away from that axis.
    towards = -offset if other.region.bounds[0] > abs(offset) else offset
    angle = cmath.phase(towards) if abs(offset) > profiles.ON_AXIS else _TOP
    return _entered(own, region, angle) or _gap(own, region, angle)


def against_shadow(own: Sweep, shadow: Shadow, reach: float, body: PlacedSolid) -> tuple[Meeting, float] | None:
    """Return how `body`, which sweeps `own`, stands to one that is still, and how uncertain that gap is."""
    nearest = shadow.nearest(own.region, reach)
    gap = nearest and _gap(own, nearest[0], nearest[1])
    if gap and gap.gap < TOUCH:
        metal = shadow.within(own.region)
    elif shadow.body.encloses(body):
        angle = cmath.phase(complex(*body.vertices[0, :2]) - complex(*own.centre))
        metal = shadow.section(angle), angle
    else:
        metal = None
    if metal and (entered := _entered(own, *metal)):
        assert entered.solid
        struck = as_manifold(entered.solid) ^ shadow.body.manifold
        return entered if struck.is_empty() else replace(entered, volume=struck.volume(), solid=as_mesh(struck)), 0.0
    return (gap, nearest[2]) if gap and nearest else None


def window_of(body: PlacedSolid, centre: Point) -> Reals:
    """Return the bounds in (radius, Z) of a body's box."""
    low, high = body.box[:, :2] - centre
    least, most = np.hypot(*np.maximum(np.maximum(low, -high), 0)), np.hypot(*np.maximum(abs(low), abs(high)))
    return np.array([least, body.box[0, 2], most, body.box[1, 2]])


def apart(a: Sequence[float] | Reals, b: Sequence[float] | Reals) -> float:
    return math.hypot(max(a[0] - b[2], b[0] - a[2], 0), max(a[1] - b[3], b[1] - a[3], 0))


def against_still(member: PlacedPart, shift: float, body: PlacedSolid, reach: float) -> Meeting | None:
    """Return how a turning member, slid by `shift`, stands to any body."""
    own = sweep(member, member.rotors).shifted(shift)
    window = np.array(own.region.bounds) + reach * np.array([-1, -1, 1, 1])
    if apart(window, window_of(body, own.centre)):
        return None
    found = against_shadow(own, Shadow(body, own.centre, window), reach, member.body.shifted(shift))
    return found and found[0]
