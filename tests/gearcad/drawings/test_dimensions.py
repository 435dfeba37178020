"""The dimensions of written sheets, held against the STEP solids."""

import math
import re
import tempfile
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path

import cadquery as cq
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Surface

from gearcad.solids.files.step import write_part
from gearcad.solids.models import model
from gearcalc.parts.features import Turned
from gearcalc.parts.segments import spans
from tests.gearboxes import laid_out
from tests.read_back import PLANETARY, SPLIT_BOX, among, dimensions, made, read, words


@cache
def written(design, name):
    """Return a part's solid, as read back from its STEP file."""
    with tempfile.TemporaryDirectory() as folder:
        write_part(model(laid_out(design).parts[name]), path := Path(folder, "part.step"))
        return cq.importers.importStep(str(path)).val()


def measured(solid):
    """Return the diameters and the lengths that calipers find on a STEP solid."""
    box = solid.BoundingBox()
    levels = [{box.xmin, box.xmax}, {box.ymin, box.ymax}, {box.zmin, box.zmax}]
    diameters, axes = set(), set()
    for face in solid.Faces():
        if face.geomType() == "CYLINDER":
            cylinder = BRepAdaptor_Surface(face.wrapped).Cylinder()
            diameters.add(round(2 * cylinder.Radius(), 5))
            at, way = cylinder.Location().Coord(), cylinder.Axis().Direction().Coord()
            for n in (n for n in range(3) if abs(way[n]) < 1e-9):
                levels[n] |= {round(at[n] + side * cylinder.Radius(), 5) for side in (-1, 0, 1)}
            axes.add(round(2 * math.hypot(*at[:2]), 5) if abs(way[2]) > 0.99 else 0)
        elif face.geomType() == "PLANE":
            for n in (n for n in range(3) if abs(face.normalAt().toTuple()[n]) > 1 - 1e-9):
                levels[n].add(round(face.Center().toTuple()[n], 5))
    levels[2] |= {round(vertex.Z, 5) for vertex in solid.Vertices()}
    return diameters | axes, levels


def is_distance(size, levels):
    """Whether two of the levels along one axis lie this far apart."""
    for level in levels:
        steps = {round(value * 500) for value in level}
        if any(step + round(size * 500) + slip in steps for step in steps for slip in (-1, 0, 1)):
            return True
    return False


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY])
def test_every_dimension_is_found_on_the_step_solid(design):
    for part in {
        (part.kind, len(part.features) > 1): part for part in made(design) if "ring" not in part.name
    }.values():
        diameters, levels = measured(written(design, part.name))
        if part.kind in ("shaft", "carrier"):  # where only the fit changes, the solid has no edge
            placed = pairwise(spans(part.features[0].outer, part.features[0].start))
            levels[2] |= {z for (_, z, before), (_, _, after) in placed if before.diameter == after.diameter}
        depths = [abs(a - b) / 2 for a, b in combinations(diameters, 2)]
        for size, template in dimensions(read(design, part.name)[1]):
            if re.search("(Ø|M|Tr)<>", template):
                assert among(size, diameters), (part.name, template, size)
            else:  # the depth of a tooth is the one length that runs along no axis
                assert is_distance(size, levels) or (template == "(<>)" and among(size, depths)), (part.name, size)
        assert not among(max(diameters) + 0.01, diameters)
        assert not is_distance(max(levels[2]) - min(levels[2]) + 0.01, levels[2:])


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY])
def test_each_feature_of_a_shaft_is_sized_once(design):
    for part in made(design, "shaft"):
        document = read(design, part.name)[1]
        sizes, text, body = list(dimensions(document)), " ".join(words(document)), part.features[0]
        for segment in body.outer:
            assert any(among(segment.diameter, [size]) and segment.fit in template for size, template in sizes)
            if segment.keyway:
                keyway = segment.keyway
                assert all(
                    among(size, dict(sizes)) for size in (keyway.width, keyway.length, segment.diameter - keyway.depth)
                )
            if segment.fit:
                assert f"Ø{segment.diameter:.3f}".rstrip("0").rstrip(".") + f" {segment.fit}" in text
            if segment.relief:
                assert f"E {segment.fillet:g}×{segment.relief:g}" in text

        # The lengths on the main view must tie every shoulder to the ends, and none of them twice.
        level = [d for d in document.modelspace().query("DIMENSION") if not d.dxf.angle]
        whole = max(level, key=lambda d: d.get_measurement())
        factor = document.dimstyles.get(whole.dxf.dimstyle).dxf.dimlfac
        left, axis = whole.dxf.defpoint2.x, whole.dxf.defpoint2.y
        reach = max(segment.diameter for segment in body.outer) / factor
        ties = [
            [round((point.x - left) * factor + body.start, 3) for point in (d.dxf.defpoint2, d.dxf.defpoint3)]
            for d in level
            if d.dxf.dimstyle == whole.dxf.dimstyle and abs(d.dxf.defpoint2.y - axis) <= reach
        ]
        grooves = [(a, b) for a, b, s in spans(body.outer, body.start) if s.role in ("groove", "thread relief")]
        assert all(among(end - start, dict(sizes)) for start, end in grooves)
        ties += [[round(z, 3) for z in groove] for groove in grooves]
        group = {z: {z} for tie in ties for z in tie}
        for a, b in ties:
            assert group[a] is not group[b], (part.name, a, b)
            group.update(dict.fromkeys(joined := group[a] | group[b], joined))
        for (_, z, before), (_, _, after) in pairwise(spans(body.outer, body.start)):
            if (before.diameter, before.fit, before.thread) != (after.diameter, after.fit, after.thread):
                assert round(z, 3) in group[round(body.start, 3)], (part.name, z)


def turned_faces(solid, centre):
    """Return the diameter and the two ends of each cylinder about the axis, and the Z of every corner and arc."""
    cylinders = []
    for face in (face for face in solid.Faces() if face.geomType() == "CYLINDER"):
        cylinder, box = BRepAdaptor_Surface(face.wrapped).Cylinder(), face.BoundingBox()
        if abs(cylinder.Axis().Direction().Z()) > 0.99 and math.dist(cylinder.Location().Coord()[:2], centre) < 1e-6:
            cylinders.append((2 * cylinder.Radius(), box.zmin, box.zmax))
    tips = {
        z
        for edge in solid.Edges()
        if edge.geomType() == "CIRCLE"
        for z in (edge.BoundingBox().zmin, edge.BoundingBox().zmax)
    }
    return cylinders, tips | {vertex.Z for vertex in solid.Vertices()}


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY])
def test_each_dimension_of_a_section_stands_where_the_solid_has_that_size(design):
    checked = 0
    for part in made(design, "shaft", "gear", "spacer", "pin", "cover"):
        body = part.features[0]
        if not isinstance(body, Turned) or body.axis != "z":
            continue
        cylinders, corners = turned_faces(written(design, part.name), body.centre)
        start, length = min(corners), max(corners) - min(corners)
        corners |= {z for z, _, _ in spans(body.outer, body.start)} if part.kind == "shaft" else set()
        document = read(design, part.name)[1]
        drawn = list(zip(document.modelspace().query("DIMENSION"), dimensions(document), strict=True))
        whole = next(d for d, (size, _) in drawn if not d.dxf.angle and among(size, [length]))
        factor, left = length / whole.get_measurement(), min(whole.dxf.defpoint2.x, whole.dxf.defpoint3.x)
        reach = max(diameter for diameter, _, _ in cylinders) / factor
        for dimension, (size, template) in drawn:
            ends = (dimension.dxf.defpoint2, dimension.dxf.defpoint3)
            places = [start + (end.x - left) * factor for end in ends]
            if dimension.dxf.dimstyle != whole.dxf.dimstyle or not all(
                -1e-3 < z - start < length + 1e-3 and abs(end.y - whole.dxf.defpoint2.y) < reach + 1e-3
                for z, end in zip(places, ends, strict=True)
            ):
                continue  # it is on another view
            if not dimension.dxf.angle:
                assert all(among(z, corners) for z in places), (part.name, template, size)
            elif "Ø<>" in template:
                there = [diameter for diameter, low, high in cylinders if low - 1e-3 < places[0] < high + 1e-3]
                assert among(size, there), (part.name, template, size)
            checked += 1
    assert checked > 80
