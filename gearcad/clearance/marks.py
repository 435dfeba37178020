"""Shows where parts collide: the overlaps as solids, and a 3D picture of them within their parts."""

from collections.abc import Iterable
from pathlib import Path

import trimesh

from gearcad.clearance.records import Clearance
from gearcad.solids.plain import Tessellation

SOLIDS, PICTURE = "collisions.stl", "collisions.glb"

_METRES = 0.001  # glTF's unit
_RED, _GLASS = (1.0, 0.02, 0.02, 1.0), (0.55, 0.62, 0.7, 0.25)


def _coloured(mesh: Tessellation, colour: tuple[float, ...]) -> trimesh.Trimesh:
    mode = "BLEND" if colour[3] < 1 else "OPAQUE"
    material = trimesh.visual.material.PBRMaterial(baseColorFactor=colour, metallicFactor=0.0, alphaMode=mode)
    visual = trimesh.visual.TextureVisuals(material=material)
    return trimesh.Trimesh(mesh.vertices * _METRES, mesh.triangles, visual=visual, process=False)


def write_collisions(clearances: Iterable[Clearance], folder: Path) -> None:
    """Write both files in the assembly's coordinates, if anything overlaps."""
    overlaps = [(gap, gap.solid) for gap in clearances if gap.solid]
    if not overlaps:
        return
    scene = trimesh.Scene()
    for gap, solid in overlaps:
        scene.add_geometry(_coloured(solid, _RED), geom_name=" into ".join(gap.between))
    for name, part in {n: part for gap, _ in overlaps for n, part in zip(gap.between, gap.parts, strict=True)}.items():
        scene.add_geometry(_coloured(part, _GLASS), geom_name=name)
    solids = [trimesh.Trimesh(solid.vertices, solid.triangles, process=False) for _, solid in overlaps]
    (folder / SOLIDS).write_bytes(trimesh.util.concatenate(solids).export(file_type="stl"))
    (folder / PICTURE).write_bytes(scene.export(file_type="glb"))
