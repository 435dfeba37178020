"""Each feature of a part as the simple solids that are added or cut."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from gearcad.solids import kernel as occ
from gearcad.solids.topology import BUILDER, Shape
from gearcalc.parts.axes import located
from gearcalc.parts.contours import SAME, half_section, keyway_plan, spline_outline
from gearcalc.parts.features import Corner, Prism, Turned, Vector
from gearcalc.parts.segments import Segment

# How far a spline's tool reaches past the blank, so that no face of the tool lies on one of the blank.
_OVERRUN = 0.01


def revolved(turned: Turned) -> Shape:
    """Return the body of revolution, without its keyways and splines."""
    a, b = turned.centre
    face = _face(half_section(turned), lambda along, radius: located(turned, (a + radius, b), along))
    axis = occ.gp_Ax1(occ.gp_Pnt(*located(turned, turned.centre, 0)), occ.gp_Dir(*located(turned, (0, 0), 1)))
    return occ.BRepPrimAPI_MakeRevol(face, axis).Shape()


def slots(turned: Turned) -> Iterator[Shape]:
    """Yield the tools that cut a turned feature's keyways and splines."""
    for start, end, segment, outer in turned.steps():
        if segment.keyway:
            yield from _keyways(turned, segment, start, end, not outer)
        if segment.spline:
            yield _spline(turned, segment, start, end, not outer)


def extruded(prism: Prism) -> Shape:
    face = _face(prism.outline, lambda a, b: located(prism, (a, b), prism.start))
    return _swept(face, located(prism, (0, 0), prism.end - prism.start))


def _keyways(turned: Turned, segment: Segment, start: float, end: float, bore: bool) -> Iterator[Shape]:
    keyway, radius = segment.keyway, segment.diameter / 2
    assert keyway
    half = keyway.width / 2
    if bore:
        plan: Sequence[Corner] = [(-half, start, 0), (half, start, 0), (half, end, 0), (-half, end, 0)]
        floor, rise = radius + keyway.depth, -radius - keyway.depth
    else:
        plan, floor, rise = keyway_plan(keyway, (start + end) / 2), radius - keyway.depth, 2 * keyway.depth
    for angle in keyway.angles:
        outward = complex(math.cos(math.radians(angle)), math.sin(math.radians(angle)))

        def place(across: float, along: float, outward: complex = outward) -> Vector:
            point = complex(*turned.centre) + complex(floor, across) * outward
            return located(turned, (point.real, point.imag), along)

        yield _swept(_face(plan, place), located(turned, (rise * outward.real, rise * outward.imag), 0))


def _spline(turned: Turned, segment: Segment, start: float, end: float, bore: bool) -> Shape:
    assert segment.spline

    def place(a: float, b: float) -> Vector:
        return located(turned, (turned.centre[0] + a, turned.centre[1] + b), start)

    outline = spline_outline(segment.spline, hub=bore, overrun=_OVERRUN)
    if bore:
        face = _face(outline, place)
    else:
        radius = segment.spline.major / 2 + 1
        face = _face([(radius, 0, 1), (-radius, 0, 1)], place)
        BUILDER.Add(face, _wire(outline, place).Reversed())
    return _swept(face, located(turned, (0, 0), end - start))


def _wire(outline: Sequence[Corner], place: Callable[[float, float], Vector]) -> Shape:
    maker = occ.BRepBuilderAPI_MakeWire()
    for (x0, y0, bulge), (x1, y1, _) in pairwise([*outline, outline[0]]):
        if math.dist((x0, y0), (x1, y1)) < SAME:
            continue
        start, end = occ.gp_Pnt(*place(x0, y0)), occ.gp_Pnt(*place(x1, y1))
        if abs(bulge) * math.dist((x0, y0), (x1, y1)) < SAME:
            maker.Add(occ.BRepBuilderAPI_MakeEdge(start, end).Edge())
        else:
            middle = occ.gp_Pnt(*place((x0 + x1 + bulge * (y1 - y0)) / 2, (y0 + y1 - bulge * (x1 - x0)) / 2))
            maker.Add(occ.BRepBuilderAPI_MakeEdge(occ.GC_MakeArcOfCircle(start, middle, end).Value()).Edge())
    return maker.Wire()


def _face(outline: Sequence[Corner], place: Callable[[float, float], Vector]) -> Shape:
    origin, first, second = (occ.gp_Pnt(*place(*point)) for point in ((0, 0), (1, 0), (0, 1)))
    across = occ.gp_Vec(origin, first)
    frame = occ.gp_Ax3(origin, occ.gp_Dir(across.Crossed(occ.gp_Vec(origin, second))), occ.gp_Dir(across))
    return occ.BRepBuilderAPI_MakeFace(occ.gp_Pln(frame), _wire(outline, place), True).Face()


def _swept(face: Shape, vector: Vector) -> Shape:
    return occ.BRepPrimAPI_MakePrism(face, occ.gp_Vec(*vector)).Shape()
