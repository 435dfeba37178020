"""Small helpers on the kernel's shapes: walking, moving, measuring and combining them."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearcad.solids import kernel as occ
from gearcad.solids.plain import SolidError

Shape = Any  # a TopoDS_Shape; the kernel's bindings carry no types
_CASTS = {
    occ.TopAbs_EDGE: occ.TopoDS.Edge,
    occ.TopAbs_WIRE: occ.TopoDS.Wire,
    occ.TopAbs_FACE: occ.TopoDS.Face,
    occ.TopAbs_SHELL: occ.TopoDS.Shell,
    occ.TopAbs_SOLID: occ.TopoDS.Solid,
}
BUILDER = occ.BRep_Builder()


def each(shape: Shape, kind: occ.TopAbs_ShapeEnum) -> Iterator[Shape]:
    """Yield a shape's sub-shapes of one kind, once for each use."""
    explorer, cast = occ.TopExp_Explorer(shape, kind), _CASTS[kind]
    while explorer.More():
        yield cast(explorer.Current())
        explorer.Next()


def filled(container: Shape, members: Iterable[Shape]) -> Shape:
    for member in members:
        BUILDER.Add(container, member)
    return container


def compound(shapes: Iterable[Shape]) -> Shape:
    result = occ.TopoDS_Compound()
    BUILDER.MakeCompound(result)
    return filled(result, shapes)


def wire(edges: Iterable[Shape]) -> Shape:
    """Return the closed wire of edges that already share their vertices."""
    result = occ.TopoDS_Wire()
    BUILDER.MakeWire(result)
    filled(result, edges).Closed(True)
    return result


def copied(shape: Shape) -> Shape:
    return occ.BRepBuilderAPI_Copy(shape, False).Shape()


def location(matrix: NDArray[np.float64]) -> occ.TopLoc_Location:
    transform = occ.gp_Trsf()
    transform.SetValues(*matrix[:3].ravel())
    return occ.TopLoc_Location(transform)


def bounds(shape: Shape) -> NDArray[np.float64]:
    """Return the low and the high corner of a box that holds the shape, not always tightly."""
    box = occ.Bnd_Box()
    occ.BRepBndLib.Add_s(shape, box, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def volume(shape: Shape) -> float:
    properties = occ.GProp_GProps()
    occ.BRepGProp.VolumeProperties_s(shape, properties)
    return float(properties.Mass())


def area(shape: Shape) -> float:
    properties = occ.GProp_GProps()
    occ.BRepGProp.SurfaceProperties_s(shape, properties)
    return float(properties.Mass())


def points_on(surface: occ.BRepAdaptor_Surface, parameters: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the points of a surface at rows of (u, v). The kernel gives one at a time, so it is the last resort."""
    u, v = parameters.T
    match surface.GetType():
        case occ.GeomAbs_Cylinder:
            turned = surface.Cylinder()
            radius, height = turned.Radius(), v
        case occ.GeomAbs_Cone:
            turned = surface.Cone()
            radius, height = turned.RefRadius() + v * np.sin(turned.SemiAngle()), v * np.cos(turned.SemiAngle())
        case occ.GeomAbs_Torus:
            turned = surface.Torus()
            radius, height = turned.MajorRadius() + turned.MinorRadius() * np.cos(v), turned.MinorRadius() * np.sin(v)
        case _:
            return np.array([surface.Value(*pair).Coord() for pair in parameters.tolist()])
    frame = turned.Position()
    axes = np.array([frame.XDirection().Coord(), frame.YDirection().Coord(), frame.Direction().Coord()])
    return np.column_stack([radius * np.cos(u), radius * np.sin(u), height]) @ axes + np.array(frame.Location().Coord())


def boolean(kind: type, body: Shape, tools: Iterable[Shape], fuzz: float = 0.0) -> Shape:
    """Apply all the tools in one operation, on one thread, and leave the arguments as they were.

    Faces and edges that lie within `fuzz` mm of each other count as one.
    """
    operation, arguments, others = kind(), occ.TopTools_ListOfShape(), occ.TopTools_ListOfShape()
    arguments.Append(body)
    for tool in tools:
        others.Append(tool)
    operation.SetArguments(arguments)
    operation.SetTools(others)
    operation.SetFuzzyValue(fuzz)
    operation.SetNonDestructive(True)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    if not operation.IsDone():
        raise SolidError("the kernel's boolean operation failed")
    return operation.Shape()


def merged(shape: Shape) -> Shape:
    """Return the shape with neighbouring faces on one surface, and edges on one curve, made one."""
    unifier = occ.ShapeUpgrade_UnifySameDomain(shape, True, True, False)
    unifier.Build()
    return unifier.Shape()
