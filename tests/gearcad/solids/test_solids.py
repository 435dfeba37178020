"""Parts as solids, meshes, views and files. Expected volumes are worked out from the features' own sizes."""

import io
import pickle
import subprocess
import sys
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
import shapely
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

from gearcad.solids import models, shapes, views
from gearcad.solids.colours import colour
from gearcad.solids.files import meshes, step
from gearcad.solids.interop import cadquery_assembly, cadquery_solid
from gearcad.solids.plain import SolidError, Tessellation
from gearcad.solids.shapes import part_volume
from gearcad.solids.tessellation import part_mesh
from gearcalc.geometry.form import ShaperCutter, ToothForm
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Holes, Part, Prism, Turned
from gearcalc.parts.outlines import rectangle
from gearcalc.parts.segments import Keyway, Segment, Spline, Teeth
from gearcalc.synthesis.builder import Builder
from tests.gearcalc.geometry.outlines import gear_points
from tests.planted import empty

INVOLUTE = Spline("involute", "W40x2x18", 18, 39.6, 35.6, 40, 36, 4.18, 2)
STRAIGHT = Spline("straight", "8x32x38", 8, 38, 32, 38.5, 32, 6)


def part(*features, name="part", kind="shaft"):
    return Part(name, kind, features, "steel")


def solid_of(*features):
    solid = cadquery_solid(part(*features))
    assert solid.isValid()
    assert part_volume(part(*features)) == pytest.approx(solid.Volume(), rel=1e-5)
    return solid


def toothed(z, module, beta, length, internal=False, chamfer=0.0, phase=0.0):
    d_a = z * module / np.cos(np.radians(beta)) + (-2 if internal else 2) * module
    form = ToothForm(
        z, module, 20, beta, 0, d_a, internal=internal, cutter=ShaperCutter(20, 0, 0.2) if internal else None
    )
    return Segment(length, d_a, chamfer=chamfer, teeth=Teeth("gear", form, length / 2, phase))


def outline_area(segment):
    return shapely.Polygon(gear_points(segment.teeth.form, 1e-5)).area


def disc(diameter, length):
    return np.pi * diameter**2 / 4 * length


def strip(radius, width):
    """The area of half a circle that lies within a central strip."""
    half = width / 2
    return half * np.sqrt(radius**2 - half**2) + radius**2 * np.arcsin(half / radius)


CASE = (
    Prism(((-100, 0, 0), (100, 0, 0), (100, 50, 1), (-100, 50, 0)), "z", 0, 80),
    Prism(((-120, 0, 0), (120, 0, 0), (120, 80, 0), (-120, 80, 0)), "y", 0, 12),
    Prism(((-90, 0, 0), (90, 0, 0), (90, 50, 1), (-90, 50, 0)), "z", 10, 70, cut=True),
    Turned((Segment(100, 40),), start=-10, centre=(0, 60), cut=True),
    Holes(((-110, 10), (110, 10)), "y", 12, 0, 7, counterbore=(11, 3)),
)


def test_chamfers_fillets_and_cones_of_a_shaft():
    shaft = Turned((Segment(20, 30, fillet=2), Segment(10, 40, chamfer=1), Segment(30, 30, end_diameter=24)))
    chamfers = 2 * np.pi * (20 - 1 / 3)
    fillet = 4 * (1 - np.pi / 4) * 2 * np.pi * (15 + 2 * (10 - 3 * np.pi) / (12 - 3 * np.pi))
    cone = np.pi * 30 * (15**2 + 15 * 12 + 12**2) / 3
    assert solid_of(shaft).Volume() == pytest.approx(disc(30, 20) + disc(40, 10) + cone + fillet - chamfers)


def test_a_relief_undercuts_the_seat_beside_its_shoulder():
    solid = solid_of(Turned((Segment(20, 30, fillet=0.8, relief=0.3), Segment(10, 40))))
    corners = {(round(vertex.Z, 2), round(vertex.X, 2)) for vertex in solid.Vertices()}
    assert {(17.5, 15), (18.62, 14.7), (19.2, 14.7), (20, 15.5)} < corners  # DIN 509 E 0.8 × 0.3 is 2.5 wide


def test_a_chamfer_on_a_cut_widens_the_mouth_of_the_bore():
    solid = solid_of(Turned((Segment(10, 60),)), Turned((Segment(5, 20, chamfer=1), Segment(5, 20)), cut=True))
    assert solid.Volume() == pytest.approx(disc(60, 10) - disc(20, 10) - np.pi * (10 + 1 / 3))


def test_keyways():
    hub = solid_of(Turned((Segment(30, 80),), (Segment(30, 40, keyway=Keyway(12, 3.3, 30, (90, 210))),)))
    assert hub.Volume() == pytest.approx(disc(80, 30) - disc(40, 30) - 2 * 30 * (12 * 23.3 - strip(20, 12)))
    shaft = solid_of(Turned((Segment(60, 40, keyway=Keyway(12, 5, 50)),)))
    (floor,) = (face for face in shaft.Faces() if face.geomType() == "PLANE" and face.normalAt().y > 0.9)
    assert floor.Center().toTuple() == pytest.approx((0, 15, 30))
    assert floor.Area() == pytest.approx(38 * 12 + np.pi * 36)


@pytest.mark.parametrize("spline", [INVOLUTE, STRAIGHT])
def test_a_spline_is_the_same_grafted_or_cut_and_fits_its_hub(spline):
    teeth, bore = Segment(20, spline.major, spline=spline), Segment(20, spline.hub_minor, spline=spline)
    shaft, hub = solid_of(Turned((teeth,))), solid_of(Turned((Segment(20, 60),), (bore,)))
    beside_a_shoulder = solid_of(Turned((teeth, Segment(5, 50))))
    assert beside_a_shoulder.Volume() - disc(50, 5) == pytest.approx(shaft.Volume())
    assert solid_of(Turned((Segment(20, 60),)), Turned((bore,), cut=True)).Volume() == pytest.approx(hub.Volume())
    chamfered = solid_of(Turned((replace(teeth, chamfer=1),)))
    assert chamfered.Volume() < shaft.Volume()
    assert {face.geomType() for face in chamfered.Faces()} == {"PLANE", "CYLINDER", "CONE"}
    for across, inside in ((spline.thickness / 2 - 0.02, True), (spline.thickness / 2 + 0.02, False)):
        angle = across / 18 if spline.kind == "involute" else np.arcsin(across / 18)
        point = (18.001 * np.cos(angle), 18.001 * np.sin(angle), 10)
        assert (shaft.isInside(point), hub.isInside(point)) == (inside, not inside)


def test_a_hole_through_a_spline_is_cut():
    plain = Turned((Segment(20, 38, spline=STRAIGHT),))
    drilled = solid_of(plain, Holes(((0, 10),), "x", 0, 30, 4))
    assert solid_of(plain).Volume() - drilled.Volume() == pytest.approx(disc(4, 19), rel=0.005)


def test_prisms_and_holes_with_their_coplanar_faces_merged():
    solid = solid_of(*CASE)
    walls = 80 * (10000 + np.pi * 5000) - 60 * (9000 + np.pi * 4050) + 40 * 80 * 12
    assert solid.Volume() == pytest.approx(walls - disc(40, 20) - 2 * (disc(7, 9) + disc(11, 3)))
    assert len(solid.faces("<Y").Faces()) == len(solid.faces("<Z").Faces()) == 1
    assert solid.isInside((114.5, 8, 10)) and not solid.isInside((114.5, 10, 10))


def test_a_pinion_shaft_with_two_gears_and_a_keyway():
    first, second = toothed(15, 3, 12, 40, phase=5), toothed(17, 4, -20, 30)
    plain = (Segment(50, 30, keyway=Keyway(8, 4, 40)), Segment(40, 30), Segment(10, 35), Segment(30, 30))
    teeth = 40 * outline_area(first) + 30 * outline_area(second) - disc(30, 70)
    shaft = solid_of(Turned((plain[0], first, plain[2], second), (Segment(130, 10),)))
    assert shaft.Volume() == pytest.approx(solid_of(Turned(plain, (Segment(130, 10),))).Volume() + teeth, rel=1e-5)


def test_a_webbed_wheel_and_a_bolted_ring():
    rim, ring = toothed(30, 6, 10, 40), toothed(40, 3, -15, 20, internal=True)
    wheel = solid_of(
        Turned((rim,), (Segment(40, 30),)),
        Turned((Segment(15, 140),), (Segment(15, 50),), cut=True),
        Holes(((48, 0), (-48, 0)), "z", 0, 40, 25),
    )
    taken = disc(30, 40) + disc(140, 15) - disc(50, 15) + 2 * disc(25, 25)
    assert wheel.Volume() == pytest.approx(40 * outline_area(rim) - taken, rel=1e-5)
    bolted = solid_of(Turned((Segment(20, 180),), (ring,)), Holes(((80, 0), (0, 80)), "z", 0, 20, 9))
    assert bolted.Volume() == pytest.approx(disc(180, 20) - 20 * outline_area(ring) - 2 * disc(9, 20), rel=1e-5)


@pytest.mark.parametrize(
    ("features", "words"),
    [
        ((Turned((Segment(5, 10),)), Turned((Segment(5, 10),), start=6)), "2 solids"),
        ((Turned((Segment(5, 10),), cut=True),), "first feature is a cut"),
        ((Turned((toothed(20, 2, 0, 10),)), Holes(((17, 0),), "z", 0, 10, 4)), "reaches the root circle"),
        ((Turned((toothed(20, 2, 0, 10), toothed(20, 2, 0, 10, phase=3))),), "their teeth do not"),
        ((Turned((toothed(20, 2, 0, 10),), axis="x"),), "own Z axis"),
    ],
)
def test_features_that_make_no_sound_solid_are_refused(features, words):
    with pytest.raises(SolidError, match=words):
        models.model(part(*features))


def test_a_mesh_of_the_wrong_volume_is_refused(monkeypatch):
    pin = part(Turned((Segment(20, 10),)))
    mesh = part_mesh(pin)
    assert not Tessellation(mesh.vertices, mesh.triangles[1:], 0.05).watertight
    monkeypatch.setattr(models, "part_mesh", lambda *_: Tessellation(mesh.vertices, mesh.triangles[:, ::-1], 0.05))
    with pytest.raises(SolidError, match="encloses"):
        models.model(pin)


@settings(derandomize=True, deadline=None, max_examples=8)
@given(st.integers(8, 25), st.sampled_from([1, 6, 20]), st.floats(-35, 35), st.sampled_from([0, 0.3]), st.booleans())
def test_meshed_teeth_are_closed_and_within_the_deflection(z, module, beta, chamfer, internal):
    row = toothed(z + 35 * internal, module, beta, 8 * module, internal, chamfer * module, phase=4)
    form, rim = row.teeth.form, Segment(8 * module, row.diameter + 12 * module)
    gear = part(Turned((rim,), (row,)) if internal else Turned((row,)))
    mesh = part_mesh(gear, 0.1)
    assert trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False).is_volume
    assert abs(mesh.volume - part_volume(gear)) < 0.1 * mesh.area / 2
    x, y, z = mesh.vertices[mesh.triangles[::7]].mean(axis=1).T
    on_teeth = (abs(z - 4 * module) < 3.6 * module) & (np.hypot(x, y) < row.diameter / 2 + 3 * module)
    turn = np.radians(4) + 2 * (z - 4 * module) * np.sin(np.radians(beta)) / (form.z * module)
    flat = ((x + 1j * y) * np.exp(-1j * turn))[on_teeth][:300]
    assert shapely.distance(shapely.LinearRing(gear_points(form)), shapely.points(flat.real, flat.imag)).max() < 0.1


def test_a_drilled_ring_carrier_is_meshed_within_the_deflection():
    ring_carrier = part(Turned((Segment(300, 1200),)), Holes(((0, 100), (200, 150)), "x", 400, 700, 60))
    mesh = part_mesh(ring_carrier)
    radii = np.hypot(*mesh.vertices[:, :2].T)
    facets = mesh.vertices[mesh.triangles[(radii[mesh.triangles] > 599.99).all(axis=1)]]
    middles = (facets + facets[:, [1, 2, 0]])[np.ptp(facets[:, :, 2], axis=1) > 0] / 2
    assert np.hypot(middles[..., 0], middles[..., 1]).min() > 600 - 0.051


@pytest.fixture(scope="module")
def gearbox():
    builder = Builder()
    planet, case = part(Turned((toothed(12, 2, 0, 10),)), name="planet", kind="gear"), part(*CASE, name="case")
    for angle in (0, 120, 240):
        builder.place(planet, Frame((angle, 20, 5), turn=angle))
    builder.place(replace(case, kind="housing"), Frame((1, 2, 3), (1, 0, 0), 90))
    gearbox = builder.finish(replace(empty(), name="Müller's #1 drive"))
    return gearbox, pickle.loads(pickle.dumps({name: models.model(p) for name, p in gearbox.parts.items()}))


def test_the_assembly_loads_again_with_its_names_places_and_colours(gearbox, tmp_path):
    gearbox, built = gearbox
    step.write_assembly(gearbox, built, tmp_path / "a.step")
    text = (tmp_path / "a.step").read_text()
    assert "AP242" in text and ".MILLI.,.METRE." in text and text.count("MANIFOLD_SOLID_BREP") == 2
    for loaded in (cq.Assembly.load(str(tmp_path / "a.step")), cadquery_assembly(gearbox)):
        found = {name: (shape.moved(place), tint) for shape, name, place, tint in loaded}
        assert list(found) == [f"{gearbox.name}/{instance.name}" for instance in gearbox.instances]
        *planets, (case, tint) = found.values()
        assert tint.toTuple()[:3] == pytest.approx(colour(gearbox.parts["case"]), abs=1e-4)
        assert planets[2][0].Center().toTuple() == pytest.approx((240, 20, 10), abs=1e-4)
        box = case.BoundingBox()  # its X has gone to Y, its Y to Z, and its Z to X
        assert (box.xmin, box.xmax, box.ymin, box.zmax) == pytest.approx((1, 81, -118, 153), abs=1e-3)


def test_a_part_with_no_instance_stays_out_of_the_assembly(gearbox, tmp_path):
    gearbox, built = gearbox
    planets = replace(gearbox, instances=gearbox.instances[:-1])
    step.write_assembly(planets, built, tmp_path / "a.step")
    assert len(list(cq.Assembly.load(str(tmp_path / "a.step")))) == len(planets.instances)


def test_step_is_the_same_each_time_and_written_in_silence(gearbox, tmp_path, capfd):
    gearbox, built = gearbox
    step.write_assembly(gearbox, built, tmp_path / "a.step")
    step.write_assembly(gearbox, {name: models.model(p) for name, p in gearbox.parts.items()}, tmp_path / "b.step")
    assert (tmp_path / "a.step").read_bytes() == (tmp_path / "b.step").read_bytes()
    assert capfd.readouterr().out == ""


def test_gltf_and_stl(gearbox, tmp_path):
    gearbox, built = gearbox
    meshes.write_gltf(gearbox, built, tmp_path / "a.glb")
    scene = trimesh.load(io.BytesIO((tmp_path / "a.glb").read_bytes()), "glb")
    assert set(scene.graph.nodes_geometry) == {instance.name for instance in gearbox.instances}
    assert len(scene.geometry) == 2 and scene.bounds[1][2] == pytest.approx(0.153, abs=1e-4)
    meshes.write_stl(built["case"], tmp_path / "case.stl")
    stl = trimesh.load(tmp_path / "case.stl")
    assert stl.is_watertight and stl.volume == pytest.approx(built["case"].volume, rel=1e-3)
    assert built["case"].mass == pytest.approx(stl.volume * 7.85e-6, rel=1e-3)


def test_normals_are_smooth_round_a_cylinder_and_sharp_at_its_ends():
    mesh, normals = meshes.creased(part_mesh(part(Turned((Segment(20, 10),)))))
    on_ends = abs(normals[:, 2]) > 0.5
    assert abs(normals[on_ends, 2]) == pytest.approx(1)
    assert normals[~on_ends, :2] == pytest.approx(mesh.vertices[~on_ends, :2] / 5, abs=1e-6)


def signed_area(loop):
    total = 0.0
    for (x0, y0, bulge), (x1, y1, _) in zip(loop, [*loop[1:], loop[0]], strict=True):
        angle, chord = 4 * np.arctan(bulge), np.hypot(x1 - x0, y1 - y0)
        segment = bulge and (chord / np.sin(angle / 2)) ** 2 * (angle - np.sin(angle)) / 8
        total += (x0 * y1 - x1 * y0) / 2 + segment
    return total


def test_a_section_keeps_its_arcs():
    (loop,) = views.project(part(*CASE), Frame((0, 0, 100)), (0, 0, -1), (0, 1, 0), -140).regions
    assert abs(signed_area(loop)) == pytest.approx(1000 + np.pi * 950 + 480)
    assert views.project(part(*CASE), Frame(), (0, 0, -1), (0, 1, 0), 5).regions == ()


def test_a_view_tells_seen_from_hidden():
    def tops(paths):
        return {round(max(y for _, y, _ in path), 3) for path in paths if np.ptp([y for _, y, _ in path]) < 1e-6}

    side = views.project(part(*CASE), Frame(), (1, 0, 0), (0, 1, 0))
    assert tops(side.visible) == {0, 12, 150} and not side.regions
    opened = views.project(part(*CASE), Frame(), (1, 0, 0), (0, 1, 0), cut=0)
    assert sorted(abs(signed_area(loop)) for loop in opened.regions) == pytest.approx([400, 400, 2000])
    assert {40, 80, 140} < tops(opened.visible)


def test_a_missing_system_library_is_named():
    script = """
import sys
class Broken:
    def find_spec(self, name, *rest):
        if name == "OCP":
            raise ImportError("libGL.so.1: cannot open shared object file: No such file or directory")
sys.meta_path.insert(0, Broken())
from gearcad.gear import Gear
Gear(teeth=20, module=2, face_width=5).solid()
"""
    errors = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "DesignError: the CAD kernel needs the system library libGL.so.1" in errors and "libgl1" in errors


@pytest.mark.parametrize("half_disc", [False, True])
def test_a_cast_boss_that_only_touches_a_flange_still_gives_a_closed_solid(half_disc):
    wall = Prism(((-30, -30, 0), (30, -30, 0), (30, 30, 0), (-30, 30, 0)), "z", 0, 6)
    flange = Prism(((-30, 10, 0), (30, 10, 0), (30, 20, 0), (-30, 20, 0)), "z", 6, 20)
    boss = Turned((Segment(8, 20),), start=6, machined=False)
    boss = Prism(((10, 0, 1), (-10, 0, 0)), "z", 6, 14) if half_disc else boss
    casting = part(wall, flange, boss)
    assert part_mesh(casting).watertight
    assert part_volume(casting) == pytest.approx(21_600 + 8400 + disc(20, 8) / (1 + half_disc), abs=0.1)


def test_a_sliver_where_a_rounded_pad_leaves_a_flange_between_two_touching_bosses_is_closed():
    def casting(second_boss):
        flange, pad = rectangle((-100, 140), (2, 60), 10), rectangle((-47, 56), (2, 29), 10)
        bosses = [Prism(((x + r, 0, 1), (x - r, 0, 0)), "z", 0, 29) for x, r in ((0, 46), (second_boss, 41))]
        return part(Prism(flange, "y", 0, 9), *bosses, Prism(pad, "y", 0, 39))

    assert part_mesh(casting(87)).watertight
    assert part_volume(casting(87)) == pytest.approx(part_volume(casting(87.5)), rel=2e-3)

    def section(z):
        def block(low, high, far, height):  # with corners of radius 10, from z = 2 to `far`
            inset = 10 - np.sqrt(max(100 - max(12 - z, z - far + 10, 0) ** 2, 0))
            return [shapely.box(low + inset, 0, high - inset, height)] * bool(2 < z < far)

        discs = [shapely.Point(x, 0).buffer(r, quad_segs=128) for x, r in ((0, 46), (87, 41)) if z < 29]
        metal = shapely.union_all([*block(-100, 140, 60, 9), *block(-47, 56, 29, 39), *discs])
        return (metal & shapely.box(-200, 0, 200, 99)).area

    assert part_volume(casting(87)) == pytest.approx(0.1 * sum(map(section, np.arange(0.05, 60, 0.1))), rel=1e-4)


def test_a_valid_solid_that_has_lost_a_feature_is_refused(monkeypatch):
    plate = Prism(rectangle((0, 100), (0, 100)), "z", 0, 10)
    bosses = [Turned((Segment(5, 10),), start=10, centre=(x, 50)) for x in (20, 70)]
    whole = shapes.boolean
    monkeypatch.setattr(shapes, "boolean", lambda kind, body, tools, fuzz: whole(kind, body, tools[:1], fuzz))
    with pytest.raises(SolidError, match="has 100393 mm³, and its features have 100785"):
        part_volume(part(plate, *bosses))


def test_a_fillet_as_high_as_the_step_to_a_splines_roots_leaves_the_teeth_a_face():
    shaft = Turned((Segment(6, INVOLUTE.minor - 0.6, fillet=1.6), Segment(20, INVOLUTE.major, spline=INVOLUTE)))
    assert part_mesh(part(shaft)).watertight
