"""Parts as watertight triangle meshes."""

from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from gearcad.solids import kernel as occ
from gearcad.solids.plain import SolidError, Tessellation
from gearcad.solids.shapes import root_blank
from gearcad.solids.teeth.tooth_mesh import with_teeth
from gearcad.solids.topology import Shape, copied, each, points_on
from gearcalc.parts.features import Part

DEFLECTION = 0.05  # mm
_ANGLE = 0.7  # radians; the kernel keeps neighbouring facets within half of this, which governs small radii
# The kernel's other triangulator, Delabella, is faster, but ends the process with a segmentation fault on some solids.
_TRIANGULATOR = occ.IMeshTools_MeshAlgoType.IMeshTools_MeshAlgoType_Watson
_REFINEMENTS = 12


def part_mesh(part: Part, deflection: float = DEFLECTION) -> Tessellation:
    """Return the part's surface, within `deflection` mm."""
    blank, rows = root_blank(part)
    for mesh in closed_meshes(blank, deflection):
        if (mesh := reduce(with_teeth, rows, mesh)).watertight:
            return mesh
    raise SolidError(f"{part.name}: its triangles do not close")


def closed_meshes(solid: Shape, deflection: float) -> Iterator[Tessellation]:
    """Yield ever finer meshes: the kernel's mesher sometimes fails on a face at one spacing and not at another."""
    for finer in (1.0, 0.7, 0.3):
        # It keeps its triangles on the solid, and would use them again for a coarser request.
        copy = copied(solid)
        settings = occ.IMeshTools_Parameters()
        settings.Deflection, settings.Angle, settings.MeshAlgo = deflection * finer, _ANGLE * finer, _TRIANGULATOR
        occ.BRepMesh_IncrementalMesh(copy, settings)
        if (mesh := _gathered(copy, deflection)) and mesh.watertight:
            yield mesh


def is_faceted(shape: Shape) -> bool:
    """Return whether a shape has triangles in place of surfaces, as a tessellated STEP file gives."""
    return not any(occ.BRep_Tool.IsGeometric_s(face) for face in each(shape, occ.TopAbs_FACE))


def faceted_mesh(shape: Shape, deflection: float) -> Tessellation | None:
    """Return a faceted shape's own triangles, if they close."""
    mesh = _gathered(shape, deflection)
    return mesh if mesh and mesh.watertight else None


def _gathered(solid: Shape, deflection: float) -> Tessellation | None:
    vertices, triangles, bulges, count = [], [], [], 0
    for face in each(solid, occ.TopAbs_FACE):
        place = occ.TopLoc_Location()
        if (patch := occ.BRep_Tool.Triangulation_s(face, place)) is None or not patch.NbTriangles():
            continue
        corners = np.array([patch.Triangle(i).Get() for i in range(1, patch.NbTriangles() + 1)]) - 1
        corners = corners[:, ::-1] if face.Orientation() == occ.TopAbs_REVERSED else corners
        nodes = [patch.Node(i) for i in range(1, patch.NbNodes() + 1)]
        if not place.IsIdentity():
            nodes = [node.Transformed(place.Transformation()) for node in nodes]
        points = np.array([node.Coord() for node in nodes])
        points, corners, standing = _refined(face, patch, points, corners, deflection)
        vertices.append(points)
        triangles.append(corners + count)
        bulges.append(standing)
        count += len(vertices[-1])
    if not count:
        return None
    return Tessellation.welded(np.concatenate(vertices), np.concatenate(triangles), deflection, np.concatenate(bulges))


def _refined(
    face: Shape, patch: occ.Poly_Triangulation, nodes: NDArray[np.float64], corners: NDArray[np.int_], deflection: float
) -> tuple[NDArray[np.float64], NDArray[np.int_], NDArray[np.float64]]:
    """Return the nodes and triangles, and how far the face stands out beyond the middle of each triangle's edges.

    The kernel holds only a face's border to the deflection, so an inner edge that strays further is halved.
    """
    if is_faceted(face) or (surface := occ.BRepAdaptor_Surface(face, False)).GetType() == occ.GeomAbs_Plane:
        return nodes, corners, np.zeros(corners.shape)
    parameters = np.array([patch.UVNode(i).Coord() for i in range(1, len(nodes) + 1)])
    for remaining in range(_REFINEMENTS, -1, -1):
        ahead = corners[:, [1, 2, 0]]
        keys = np.minimum(corners, ahead) << 32 | np.maximum(corners, ahead)
        edges, numbers, uses = np.unique(keys, return_inverse=True, return_counts=True)
        middles = (parameters[edges >> 32] + parameters[edges & 0xFFFFFFFF]) / 2
        exact = points_on(surface, middles)
        sides = nodes[ahead] - nodes[corners]
        normals = np.cross(sides[:, 0], sides[:, 1])
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
        bulges = np.einsum("tek,tk->te", exact[numbers] - nodes[corners] - sides / 2, normals)
        straying = np.unique(numbers[(abs(bulges) > deflection) & (uses[numbers] == 2)])
        if not len(straying) or not remaining:
            break
        lengths = np.linalg.norm(nodes[edges[straying] >> 32] - nodes[edges[straying] & 0xFFFFFFFF], axis=1)
        halved, corners = _halved(corners, numbers, straying[np.argsort(-lengths)], len(nodes))
        nodes, parameters = np.concatenate([nodes, exact[halved]]), np.concatenate([parameters, middles[halved]])
    return nodes, corners, bulges


def _halved(
    corners: NDArray[np.int_], numbers: NDArray[np.int_], edges: NDArray[np.int_], count: int
) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
    """Halve as many of the edges as share no triangle. Return those, whose new nodes count on from `count`."""
    order = np.argsort(numbers, axis=None, kind="stable")
    first = np.searchsorted(numbers.ravel()[order], edges)
    uses = np.column_stack([order[first], order[first + 1]])
    rows, columns = uses // 3, uses % 3  # the two triangles of each edge, and its place in them
    taken, chosen = set[int](), []
    for index, pair in enumerate(rows.tolist()):
        if taken.isdisjoint(pair):
            taken.update(pair)
            chosen.append(index)
    rows, columns, middles = rows[chosen].ravel(), columns[chosen].ravel(), count + np.arange(len(chosen)).repeat(2)
    corners, added = corners.copy(), corners[rows]
    added[np.arange(len(rows)), columns] = corners[rows, (columns + 1) % 3] = middles
    return edges[chosen], np.concatenate([corners, added])
