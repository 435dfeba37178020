"""Draws a gearbox, or one of its parts, as a PNG file: whole, or cut away.

python docs/scripts/render.py wind-turbine -o cut-away.png --cut quarter
"""

import argparse
from collections.abc import Collection, Iterator
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

import manifold3d
import numpy as np
from raster import Scene, picture

import gearcad
from gearcad.solids.colours import colour
from gearcad.solids.files.meshes import creased
from gearcad.solids.plain import Tessellation
from gearcad.solids.teeth.rows import toothed_rows
from gearcad.solids.tessellation import part_mesh
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part

# The axes along which each cut takes away what lies beyond `at`, on the viewer's side.
CUTS = {"half": "y", "quarter": "xy", "x": "x", "y": "y", "z": "z"}
UNCUT = ("gear", "shaft", "key")
_NUDGE = 0.01  # mm, that keeps a cut out of a split face
_mesh = cache(part_mesh)


def render(
    subject: Gearbox | Part,
    path: str | Path,
    *,
    azimuth: float = 55.0,
    elevation: float = 28.0,
    cut: str | None = None,
    at: tuple[float, float, float] = (0.0, 0.0, 0.0),
    uncut: Collection[str] = UNCUT,
    hide: Collection[str] = (),
    size: int = 1400,
) -> None:
    """Write the view from `azimuth` degrees round from +Z towards +X, and `elevation` degrees above level.

    `uncut` and `hide` hold kinds of part, or patterns of part names. Rings, and a part on its own, are always cut.
    """
    bodies = [(subject, _mesh(subject))] if isinstance(subject, Part) else _placed(subject, hide)
    turn, rise = np.radians([azimuth, elevation])
    eye = np.array([np.sin(turn) * np.cos(rise), np.sin(rise), np.cos(turn) * np.cos(rise)])
    sides = {axis: 1.0 if eye[axis] >= 0 else -1.0 for axis in map("xyz".index, CUTS[cut] if cut else "")}
    planes = {axis: at[axis] - side * _NUDGE for axis, side in sides.items()}
    columns = []
    for number, (part, mesh) in enumerate(bodies):
        ring = any(row.outward < 0 for row in toothed_rows(part))
        if cut and (ring or part is subject or not _named(part, uncut)):
            mesh = _cut_away(mesh, planes, sides)
        if len(mesh.triangles):
            columns.append(_columns(part, mesh, number, planes))
    if not columns:
        raise SystemExit("nothing is left to draw; move the cut with --at, look from another side, or hide less")
    picture(Scene(*map(np.concatenate, zip(*columns, strict=True))), eye, size).save(path, optimize=True)


def _named(part: Part, names: Collection[str]) -> bool:
    return part.kind in names or any(fnmatch(part.name, name) for name in names)


def _placed(gearbox: Gearbox, hide: Collection[str]) -> Iterator[tuple[Part, Tessellation]]:
    for instance in gearbox.instances:
        if not _named(part := gearbox.parts[instance.part], hide):
            mesh, place = _mesh(part), instance.placement.matrix
            yield part, Tessellation(mesh.vertices @ place[:3, :3].T + place[:3, 3], mesh.triangles, mesh.deflection)


def _cut_away(mesh: Tessellation, planes: dict[int, float], sides: dict[int, float]) -> Tessellation:
    low, high = mesh.vertices.min(axis=0) - 1, mesh.vertices.max(axis=0) + 1
    for axis, plane in planes.items():
        (low if sides[axis] > 0 else high)[axis] = plane
    if (low >= high).any():
        return mesh
    body = manifold3d.Manifold(manifold3d.Mesh64(mesh.vertices, mesh.triangles.astype(np.uint64)))
    left = (body - manifold3d.Manifold.cube(high - low).translate(low)).to_mesh64()
    return Tessellation(np.array(left.vert_properties)[:, :3], np.array(left.tri_verts, np.int32), mesh.deflection)


def _columns(part: Part, mesh: Tessellation, number: int, planes: dict[int, float]) -> tuple[np.ndarray, ...]:
    """Return one body's rows of the scene. Its cut faces are paler."""
    mesh, normals = creased(mesh)
    corners = mesh.vertices[mesh.triangles]
    matte = np.zeros(len(corners), bool)
    for axis, plane in planes.items():
        matte |= (abs(corners[:, :, axis] - plane) < _NUDGE / 10).all(axis=1)
    colours = np.array(colour(part)) + np.outer(matte, 0.38 * (1 - np.array(colour(part))))
    return corners, normals[mesh.triangles], colours, np.full(len(corners), number), matte


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, argument_default=argparse.SUPPRESS)
    parser.add_argument("design", help="a design file, or the name of a model")
    parser.add_argument("-o", dest="path", required=True, help="the PNG file")
    parser.add_argument("--part", help="draw only this part")
    parser.add_argument("--azimuth", type=float, help="degrees from +Z towards +X")
    parser.add_argument("--elevation", type=float, help="degrees above level")
    parser.add_argument("--cut", choices=CUTS)
    parser.add_argument("--at", type=float, nargs=3, metavar=("X", "Y", "Z"), help="a point on the cutting planes")
    parser.add_argument("--uncut", nargs="*", help=f"kinds or names left whole; by default {', '.join(UNCUT)}")
    parser.add_argument("--hide", nargs="*", help="kinds or names left out")
    parser.add_argument("--size", type=int, help="pixels on the longer side")
    options = vars(parser.parse_args())
    gearbox = gearcad.rate(gearcad.load(options.pop("design"))).gearbox
    name = options.pop("part", None)
    if name and name not in gearbox.parts:
        parser.error(f"no part is named {name}; there are {', '.join(gearbox.parts)}")
    render(gearbox.parts[name] if name else gearbox, **options)


if __name__ == "__main__":
    main()
