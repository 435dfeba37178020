"""Sections and hidden-line views as plain 2D paths. A gear is shown as its blank, by the tips of its teeth.

`look` is the direction of sight. A point p is drawn at x = p · (look × up), y = p · up, and lies at the depth p · look.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearcad.solids import kernel as occ
from gearcad.solids.overdrawn import Path, drawn_once
from gearcad.solids.shapes import tip_blank
from gearcad.solids.topology import Shape, boolean, bounds, compound, each, location
from gearcalc.model.frame import Frame
from gearcalc.parts.contours import SAME, backwards
from gearcalc.parts.features import Corner, Part, Vector

_DEFLECTION = 0.01  # mm, of the polyline for a curve that is neither a line nor an arc
# A plane that only grazes a face, or lies in one, makes a frail boolean. So the cut lies this far beyond it.
_NUDGE = 1e-4
_TANGENT = 1e-4  # radians
# Circles that lie exactly behind one another cost the kernel up to thirty times as long. So what is hidden is
# settled from this direction, and the edges that remain are then projected straight.
_ASKEW = (1e-4, 7e-5, 1.0)


@dataclass(frozen=True)
class Projection:
    visible: tuple[Path, ...]  # open paths
    regions: tuple[Path, ...]  # the cut faces' closed loops; a point inside an odd number of them is metal


def project(part: Part, placement: Frame, look: Vector, up: Vector, cut: float | None = None) -> Projection:
    """Return the edges and outlines of a part, with everything nearer than the depth `cut` taken away."""
    body, regions = _facing(part, placement, look, up), list[Path]()
    if cut is not None:
        body = _behind(body, -cut - _NUDGE)
        regions += _loops(body, -cut - _NUDGE)
    algorithm = occ.HLRBRep_Algo()
    algorithm.Add(compound([body]))
    algorithm.Projector(occ.HLRAlgo_Projector(occ.gp_Ax2(occ.gp_Pnt(), occ.gp_Dir(*_ASKEW))))
    algorithm.Update()
    algorithm.Hide()
    lines = occ.HLRBRep_HLRToShape(algorithm)
    seen = (lines.CompoundOfEdges(kind, True, True) for kind in (occ.HLRBRep_Sharp, occ.HLRBRep_OutLine))
    edges = (edge for shape in seen if not shape.IsNull() for edge in each(shape, occ.TopAbs_EDGE))
    return Projection(drawn_once(map(_path, edges)), tuple(regions))


def _facing(part: Part, placement: Frame, look: Vector, up: Vector) -> Shape:
    """Return the part, turned so that the view is along -Z with +Y up."""
    towards = -np.array(look, float) / np.linalg.norm(look)
    right = np.cross(up, towards)
    right /= np.linalg.norm(right)
    camera = np.eye(4)
    camera[:3, :3] = right, np.cross(towards, right), towards
    blank = tip_blank(part)
    # Marked as smooth, seams and tangent edges are drawn only where they are also outlines.
    occ.BRepLib.EncodeRegularity_s(blank, _TANGENT)
    return blank.Moved(location(camera @ placement.matrix))


def _behind(shape: Shape, z: float) -> Shape:
    low, high = bounds(shape)
    if not low[2] < z < high[2]:
        return shape if high[2] <= z else compound([])
    plane = occ.gp_Pln(occ.gp_Ax3(occ.gp_Pnt(0, 0, z), occ.gp_Dir(0, 0, 1), occ.gp_Dir(1, 0, 0)))
    face = occ.BRepBuilderAPI_MakeFace(plane, low[0] - 1, high[0] + 1, low[1] - 1, high[1] + 1).Face()
    block = occ.BRepPrimAPI_MakePrism(face, occ.gp_Vec(0, 0, low[2] - z - 1)).Shape()
    return boolean(occ.BRepAlgoAPI_Common, shape, [block])


def _loops(shape: Shape, z: float) -> Iterator[Path]:
    """Yield the boundaries of the shape's faces that lie in the plane at `z`."""
    for face in each(shape, occ.TopAbs_FACE):
        surface = occ.BRepAdaptor_Surface(face, False)
        if surface.GetType() != occ.GeomAbs_Plane:
            continue
        plane = surface.Plane()
        if abs(plane.Axis().Direction().Z()) < 1 - SAME or abs(plane.Location().Z() - z) > SAME:
            continue
        for wire in each(face, occ.TopAbs_WIRE):
            explorer, loop = occ.BRepTools_WireExplorer(wire, face), list[Corner]()
            while explorer.More():
                path = _path(explorer.Current())
                loop += (backwards(path) if explorer.Current().Orientation() == occ.TopAbs_REVERSED else path)[:-1]
                explorer.Next()
            yield tuple(loop)


def _path(edge: Shape) -> Path:
    curve = occ.BRepAdaptor_Curve(edge)
    first, last = curve.FirstParameter(), curve.LastParameter()

    def corner(t: float, bulge: float = 0.0) -> Corner:
        x, y, _ = curve.Value(t).Coord()
        return x, y, bulge

    if curve.GetType() == occ.GeomAbs_Line:
        return corner(first), corner(last)
    if curve.GetType() == occ.GeomAbs_Circle and abs(curve.Circle().Axis().Direction().Z()) > 1 - SAME:
        pieces = 2 if last - first > math.pi + SAME else 1
        bulge = math.copysign(math.tan((last - first) / pieces / 4), curve.Circle().Axis().Direction().Z())
        steps = np.linspace(first, last, pieces + 1)
        return tuple(corner(t, bulge if t < last else 0.0) for t in steps)
    sampler = occ.GCPnts_QuasiUniformDeflection(curve, _DEFLECTION)
    points = np.array([sampler.Value(i).Coord()[:2] for i in range(1, sampler.NbPoints() + 1)])
    return tuple((x, y, 0.0) for x, y in _straightened(points).tolist())


def _straightened(points: np.ndarray) -> np.ndarray:
    """Reduce a curve that is seen edge-on to the ends of its line."""
    offsets = (points - points[0]) @ np.array([1, 1j])
    longest = offsets[np.argmax(abs(offsets))]
    along = offsets * np.conj(longest)
    if np.abs(along.imag).max() > _NUDGE * abs(longest):
        return points
    return points[sorted([np.argmin(along.real), np.argmax(along.real)])]
