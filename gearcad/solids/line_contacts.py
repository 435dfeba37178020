"""Finds where a round cast feature only touches its neighbour, along a line, and presses it into that neighbour.

Sizes in whole millimetres do this now and then. Four faces then share an edge, which no mesh or CAD system accepts.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gearcad.solids import kernel as occ
from gearcad.solids.topology import Shape, each
from gearcalc.parts.axes import own_axes
from gearcalc.parts.features import Feature, Holes, Prism, Turned, Vector
from gearcalc.parts.outlines import arc, edges

_OVERLAP = 0.01  # mm, far within a casting's tolerance
_ON = 1e-4  # mm


def line_contacts(solid: Shape) -> list[Vector]:
    """Return the middle of each edge that more than two faces share."""
    known = occ.TopTools_IndexedMapOfShape()
    uses = Counter(known.Add(edge) for edge in each(solid, occ.TopAbs_EDGE))
    curves = [occ.BRepAdaptor_Curve(occ.TopoDS.Edge(known.FindKey(i))) for i, count in uses.items() if count > 2]
    return [curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).Coord() for curve in curves]


def _circles(feature: Turned | Prism) -> list[tuple[complex, float]]:
    if isinstance(feature, Turned):
        return [(complex(*feature.centre), segment.diameter / 2) for segment in feature.outer]
    return [(centre, abs(spoke)) for centre, spoke, _ in (arc(a, b) for a, b in edges(feature.outline) if a[2] > 0)]


def _pressed(feature: Feature, point: Vector) -> Feature | None:
    """Return a cast feature moved towards a point of its round side, or None if it has no such point."""
    if isinstance(feature, Holes) or feature.cut or feature.machined:
        return None
    u, v, along = (own_axes(feature) @ point).tolist()
    across = complex(u, v)
    ways = [(across - centre) / r for centre, r in _circles(feature) if abs(abs(across - centre) - r) < _ON]
    if not (ways and feature.start < along < feature.end):
        return None
    du, dv = round(_OVERLAP * ways[0].real, 6), round(_OVERLAP * ways[0].imag, 6)
    if isinstance(feature, Turned):
        return replace(feature, centre=(feature.centre[0] + du, feature.centre[1] + dv))
    return replace(feature, outline=tuple((u + du, v + dv, bulge) for u, v, bulge in feature.outline))


def pressed_in(features: Sequence[Feature], contacts: Sequence[Vector]) -> tuple[Feature, ...]:
    """Return the features, with one moved for each contact that lies on the round side of any."""
    moved, done = list(features), set[int]()
    for point in contacts:
        touching = [(i, pressed) for i, feature in enumerate(features) if (pressed := _pressed(feature, point))]
        if touching and done.isdisjoint(i for i, _ in touching):
            index, pressed = touching[0]
            moved[index] = pressed
            done.add(index)
    return tuple(moved)
