"""The toothed surface of a gear or a spline, built face by face.

One pitch is built, and every other is the same faces at a turned location, so the work hardly grows with the
number of teeth. Only the root that closes the ring is built a second time. Faces point away from the axis.
"""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearcad.solids import kernel as occ
from gearcad.solids.teeth import patches
from gearcad.solids.teeth.curves import Bend, BSpline, fit
from gearcad.solids.teeth.patches import Edge, Side
from gearcad.solids.teeth.rows import Helix, ToothRow
from gearcad.solids.topology import Shape, wire
from gearcalc.geometry.outline import CurveKind, Points, Reals, crossing

FLANK_TOLERANCE = 1e-4  # mm, off the exact involute
FILLET_TOLERANCE = 5e-4  # mm, off the exact generated root
_SMALL_TOOTH = 5.0  # mm deep; smaller teeth are fitted more closely, so that their faces still meet smoothly
_EDGE_FIT = patches.TOLERANCE / 4


@dataclass(frozen=True)
class Band:
    """The faces of one row of teeth, and the anticlockwise wires in which they end."""

    faces: list[Shape]
    bottom: Shape
    top: Shape


def band(row: ToothRow) -> Band:
    profile, helices = _Profile(row), row.helices
    rims = [
        _Rim(profile, helices[0], row.start, row.chamfers[0]),
        *(_Rim(profile, helix, helix.end, 0.0) for helix in helices[:-1]),
        _Rim(profile, helices[-1], row.end, -row.chamfers[1]),
    ]
    pitch = [rim.chamfer_face() for rim in (rims[0], rims[-1]) if rim.rise]
    closing = []
    for helix, (bottom, top) in zip(helices, pairwise(rims), strict=True):
        tooth, root, last_root = _faces(profile, helix, bottom, top)
        pitch += tooth
        closing.append((root, last_root))
    faces = profile.repeated(pitch, closing)
    bottom, top = (wire(profile.repeated(rim.end_edges(), [rim.root_edges()])) for rim in (rims[0], rims[-1]))
    return Band(faces, bottom, top)


class _Sweep:
    """The curves and surfaces that an outline's points and curves sweep along a helix."""

    def __init__(self, helix: Helix, radius: float) -> None:
        self.twist, self.angle = helix.twist, helix.angle
        self.turns = fit(lambda z: np.exp(1j * helix.angle(z)), helix.start, helix.end, _EDGE_FIT / radius)

    def surface(self, profile: BSpline | Bend) -> occ.Geom_Surface:
        if self.twist and isinstance(profile, BSpline):
            return patches.helicoid(profile, self.turns)
        return patches.extrusion(profile, cmath.rect(1, self.angle(0)))

    def rail(self, point: complex) -> occ.Geom_Curve:
        """Return the curve along which a point of the outline runs, with Z as its parameter."""
        if self.twist:
            return patches.spline_curve(self.turns, point * self.turns.poles, self.turns.abscissae)
        return patches.upright(point * cmath.rect(1, self.angle(0)))


class _Profile:
    """One tooth's curves as the kernel takes them, numbered anticlockwise. Corner k is the start of curve k."""

    def __init__(self, row: ToothRow) -> None:
        curves = row.outline.curves[:-1]
        self.z, self.tip, self.outward = row.outline.z, len(row.rising), row.outward
        self.corners = [curve.ends[0] for curve in curves] + [curves[-1].ends[1]]
        self.curves: dict[int, BSpline | Bend] = {}
        scale = min(abs(row.outline.tip_radius - row.outline.root_radius) / _SMALL_TOOTH, 1)
        for k, curve in enumerate(row.rising):
            tolerance = scale * (FILLET_TOLERANCE if curve.kind == CurveKind.FILLET else FLANK_TOLERANCE)
            side = (
                Bend.through(*curve.at(np.linspace(0, 1, 3))) if row.segment.spline else fit(curve.at, 0, 1, tolerance)
            )
            self.curves[k], self.curves[2 * self.tip - k] = side, side.mirrored()
        turn = occ.gp_Trsf()
        turn.SetRotation(occ.gp_Ax1(), math.tau / self.z)
        # Powers of one location cancel exactly, which is what lets neighbouring pitches share their edges.
        step = occ.TopLoc_Location(turn)
        self.places = [step.Powered(k) for k in range(self.z)]

    def repeated(self, tooth: list[Shape], roots: list[tuple[Shape, Shape]]) -> list[Shape]:
        """Return the shapes of every pitch in order, from those of a tooth and each (root, closing root)."""
        pitch = [*tooth, *(root for root, _ in roots)]
        shapes = [shape.Moved(place) for place in self.places[:-1] for shape in pitch]
        return shapes + [shape.Moved(self.places[-1]) for shape in tooth] + [closing for _, closing in roots]


@dataclass(frozen=True)
class _Arc:
    """An edge on a circle about the axis, between two angles."""

    edge: Edge
    start: float
    end: float

    @staticmethod
    def between(radius: float, z: float, start: float, end: float, first: Shape, last: Shape) -> "_Arc":
        return _Arc(patches.edge(patches.circle(radius, z, start), 0, end - start, first, last), start, end)

    def side(self, zero: float, v: float, forwards: bool) -> Side:
        return self.edge, self.edge.straight(complex(self.start - zero, v), complex(self.end - zero, v)), forwards


class _Rim:
    """The vertices and edges of one pitch where a helix ends. A chamfer sets the tip's back by `rise` along Z."""

    def __init__(self, profile: _Profile, helix: Helix, z: float, rise: float) -> None:
        self.profile, self.helix, self.z, self.rise = profile, helix, z, rise
        tip, corners = profile.tip, profile.corners
        self.heights = [z + self.rise * (k in (tip, tip + 1)) for k in range(len(corners))]
        self.angles = [cmath.phase(p) + helix.angle(h) for p, h in zip(corners, self.heights, strict=True)]
        self.vertices = [
            patches.vertex(cmath.rect(abs(p), angle), h)
            for p, angle, h in zip(corners, self.angles, self.heights, strict=True)
        ]
        land = slice(tip, tip + 2)
        self.tip = self.end_tip = _Arc.between(abs(corners[tip]), z + rise, *self.angles[land], *self.vertices[land])
        # The edges of each curve in anticlockwise order, with their traces on the curve's surface.
        self.edges: dict[int, list[tuple[Edge, BSpline]]] = {
            k: [self._flat(k, side.start, side.end, *self.vertices[k : k + 2])]
            for k, side in profile.curves.items()
            if not self.rise or abs(k - tip) > 1
        }
        if self.rise:
            self._chamfer()
        radius, pitch, after = abs(corners[0]), math.tau / profile.z, self.vertices[-1]
        start, end = self.angles[-1], self.angles[0] + pitch
        self.root = _Arc.between(radius, z, start, end, after, self.vertices[0].Moved(profile.places[1]))
        before = after.Moved(profile.places[-1])
        self.closing = _Arc.between(radius, z, start - pitch, end - pitch, before, self.vertices[0])

    def _flat(self, k: int, start: float, end: float, first: Shape, last: Shape) -> tuple[Edge, BSpline]:
        curve = patches.level_curve(self.profile.curves[k], cmath.rect(1, self.helix.angle(self.z)), self.z)
        edge = patches.edge(curve, start, end, first, last)
        return edge, edge.straight(complex(start, self.z), complex(end, self.z))

    def _chamfer(self) -> None:
        """Cut the corner of both flanks with the chamfer's cone."""
        tip, curves = self.profile.tip, self.profile.curves
        outward = self.profile.outward
        radius = abs(self.profile.corners[tip]) - outward * abs(self.rise)
        low, high = curves[tip - 1].start, curves[tip - 1].end
        split = crossing(lambda u: outward * (abs(curves[tip - 1].at(u)) - radius) > 0, low, high)
        half = -cmath.phase(curves[tip - 1].at(np.array([split]))[0])
        middle = self.helix.angle(self.z)
        left, right = (patches.vertex(cmath.rect(radius, middle + angle), self.z) for angle in (-half, half))
        self.end_tip = _Arc.between(radius, self.z, middle - half, middle + half, left, right)
        self._slope = outward * math.copysign(1, self.rise)
        self._cone = patches.cone(radius, self.z, self._slope * math.pi / 4, middle - math.pi)
        self._cone_sides: list[tuple[Edge, BSpline]] = []

        def slanted(k: int, start: float, end: float, first: Shape, last: Shape) -> tuple[Edge, BSpline]:
            def columns(u: Reals) -> Points:
                """The point across Z, its (u, v) on the flank, and its (u, v) on the cone with u scaled to mm."""
                points = curves[k].at(u)
                climb = self._slope * (abs(points) - radius)
                angle = np.angle(points) + self.helix.angle(self.z + climb)
                on_cone = (angle - middle + math.pi) * radius + 1j * math.sqrt(2) * climb
                return np.column_stack([abs(points) * np.exp(1j * angle), u + 1j * (self.z + climb), on_cone])

            path = fit(columns, start, end, _EDGE_FIT)
            across, on_flank, on_cone = path.poles.T
            edge = patches.edge(patches.spline_curve(path, across, on_flank.imag), start, end, first, last)
            self._cone_sides.append((edge, BSpline(path.degree, on_cone.real / radius + 1j * on_cone.imag, start, end)))
            return edge, BSpline(path.degree, on_flank, start, end)

        before, start, end, after = self.vertices[tip - 1 : tip + 3]
        image = low + high - split
        flat = self._flat(tip - 1, low, split, before, left)
        self.edges[tip - 1] = [flat, slanted(tip - 1, split, high, left, start)]
        self.edges[tip + 1] = [slanted(tip + 1, low, image, end, right), self._flat(tip + 1, image, high, right, after)]

    def chamfer_face(self) -> Shape:
        zero, at_bottom = self.helix.angle(self.z) - math.pi, self.rise > 0
        rising, falling = self._cone_sides
        sides = [
            self.end_tip.side(zero, 0, at_bottom),
            (*falling, not at_bottom),
            self.tip.side(zero, math.sqrt(2) * self.rise, not at_bottom),
            (*rising, not at_bottom),
        ]
        return patches.face(self._cone, sides if at_bottom else sides[::-1])

    def end_edges(self) -> list[Shape]:
        """Return the edges of a tooth that lie in the end face."""
        tip = self.profile.tip
        rising = [self.edges[k][0][0] for k in range(tip)]
        falling = [self.edges[k][-1][0] for k in range(tip + 1, 2 * tip + 1)]
        return [edge.shape for edge in (*rising, self.end_tip.edge, *falling)]

    def root_edges(self) -> tuple[Shape, Shape]:
        return self.root.edge.shape, self.closing.edge.shape


def _faces(profile: _Profile, helix: Helix, bottom: _Rim, top: _Rim) -> tuple[list[Shape], Shape, Shape]:
    """Return the faces of one tooth between two rims, the root after it, and the root that closes the ring."""
    sweep = _Sweep(helix, max(map(abs, profile.corners)))
    rails = [
        patches.edge(sweep.rail(point), bottom.heights[k], top.heights[k], bottom.vertices[k], top.vertices[k])
        for k, point in enumerate(profile.corners)
    ]

    def curved(k: int) -> Shape:
        def along(rail: Edge, u: float, forwards: bool) -> Side:
            return rail, rail.straight(complex(u, rail.start), complex(u, rail.end)), forwards

        sides = [(*side, True) for side in bottom.edges[k]] + [along(rails[k + 1], profile.curves[k].end, True)]
        sides += [(*side, False) for side in reversed(top.edges[k])] + [along(rails[k], profile.curves[k].start, False)]
        return patches.face(sweep.surface(profile.curves[k]), sides)

    def land(radius: float, low: _Arc, high: _Arc, left: Edge, right: Edge) -> Shape:
        zero = (low.start + high.end) / 2 - math.pi
        sides = [
            low.side(zero, left.start, True),
            (right, right.straight(complex(low.end - zero, left.start), complex(high.end - zero, left.end)), True),
            high.side(zero, left.end, False),
            (left, left.straight(complex(low.start - zero, left.start), complex(high.start - zero, left.end)), False),
        ]
        return patches.face(patches.cylinder(radius, zero), sides)

    tip, root_radius = profile.tip, abs(profile.corners[0])
    tooth = [curved(k) for k in sorted(profile.curves)]
    tooth.append(land(abs(profile.corners[tip]), bottom.tip, top.tip, *rails[tip : tip + 2]))
    root = land(root_radius, bottom.root, top.root, rails[-1], rails[0].moved(profile.places[1]))
    closing = land(root_radius, bottom.closing, top.closing, rails[-1].moved(profile.places[-1]), rails[0])
    return tooth, root, closing
