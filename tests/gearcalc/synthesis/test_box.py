from functools import cache

import manifold3d
import numpy as np
import pytest

from gearcad.solids.shapes import part_volume
from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.data.bolts import tool_radius
from gearcalc.design import parse
from gearcalc.evaluation import service_of
from gearcalc.findings import DesignError
from gearcalc.parts.features import Holes
from gearcalc.parts.metal import contains
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.split.joints import size_joints
from gearcalc.synthesis.housings.split.lifting import lifted_mass
from tests.gearboxes import laid_out, rated
from tests.gearcalc.synthesis.drafts import box_of
from tests.planted import mesh_of

TINY = """
[duty]
power = 0.1
speed = 1450
[layout]
housing_material = "aluminium"
[[stage]]
type = "pair"
teeth = [20, 61]
module = 1.25
face_width = 10
"""
ON_A_BOX = """
duty = { power = 800, speed = 20 }
stage = [
  { type = "planetary", input = "carrier", planets = 3, teeth = [21, 36, 93], module = 14, face_width = 300 },
  { teeth = [95, 22], module = 10, face_width = 200, helix_angle = 10 },
  { teeth = [97, 25], module = 6, face_width = 130, helix_angle = 12 },
]
"""
# Between them: trimmed covers, bath, injection and mist, pedestals, forks, ribs, and a round housing on a box.
BOXES = {
    "tiny": TINY,
    "conveyor": "conveyor",
    "twin": "twin-output-reducer-published",
    "mill": "boring-mill-published",
    "planetary": ON_A_BOX,
}
every_box = pytest.mark.parametrize("design", BOXES.values(), ids=BOXES)
small_boxes = pytest.mark.parametrize("design", [TINY, "conveyor"], ids=["tiny", "conveyor"])


def halves(design):
    return [laid_out(design).parts[name] for name in laid_out(design).split_faces[0].parts]


@cache
def body(part):
    mesh = mesh_of(part)
    return manifold3d.Manifold(manifold3d.Mesh64(mesh.vertices, mesh.triangles.astype(np.uint64)))


def closed_spaces(design, without=""):
    """The spaces that the written solids shut in. No bolt is there, so a hole that breaks through leaks."""
    gearbox, (lower, upper) = laid_out(design), halves(design)
    shut = [body(lower), body(upper).translate((0, -0.01, 0))]
    for instance in gearbox.instances:
        part = gearbox.parts[instance.part]
        if part.kind in ("cover", "seal", "fitting") and not (without and without in part.name):
            # A seal has its shaft in it, and everything is pressed 0.1 home.
            solid = body(part) if part.kind == "cover" else body(part).hull().scale((1.02, 1.02, 1))
            shut.append(solid.translate((0, 0, -0.1)).transform(instance.placement.matrix[:3]))
    air = manifold3d.Manifold.batch_boolean(
        [manifold3d.Manifold.cube((1e4,) * 3, True), *shut], manifold3d.OpType.Subtract
    )
    return sorted(piece.volume() for piece in air.decompose())[:-1]


@small_boxes
def test_the_solids_shut_the_gears_in(design):
    gears = sum(np.pi / 4 * gear.tip_diameter**2 * gear.width for gear in rated(design).gearbox.gears.values())
    assert max(closed_spaces(design)) > gears
    for missing in ("drain", "level-glass", "breather", "blind-cover", "seal-"):
        assert max(closed_spaces(design, missing), default=0) < gears / 10


@small_boxes
def test_each_bearing_lies_in_a_bore_of_its_size_in_both_solids(design):
    for shaft in rated(design).gearbox.shafts.values():
        for support in shaft.bearings:
            for half in halves(design):
                outline = np.vstack(body(half).slice((support.start + support.end) / 2).to_polygons())
                radii = np.hypot(outline[:, 0] - shaft.x, outline[:, 1])
                assert radii.min() == pytest.approx(support.catalogue.D / 2, abs=0.06)
                assert np.ptp(outline[radii < support.catalogue.D / 2 + 0.01, 0]) == pytest.approx(support.catalogue.D)


@small_boxes
def test_the_mass_for_the_eye_bolts_errs_high(design):
    gearbox = laid_out(design)
    masses = {name: part.mass or part_volume(part) * part.density * 1e-9 for name, part in gearbox.parts.items()}
    assert sum(masses[instance.part] for instance in gearbox.instances) < lifted_mass(
        box_of(design), gearbox.feet[0].base
    )


@every_box
def test_no_blind_hole_breaks_out_or_into_another(design):
    angles = np.radians(np.arange(0, 360, 30))
    for half in halves(design):
        blind = [holes for holes in half.features if isinstance(holes, Holes) and not holes.through]
        assert blind
        for holes in blind:
            face = Face(holes.axis, holes.start, 1 if holes.start > holes.end else -1)
            depth, ring = abs(holes.end - holes.start), (holes.diameter / 2 + 1.2) * np.exp(1j * angles)
            around = [(u + step.real, v + step.imag) for u, v in holes.centres for step in ring]
            points = [face.point(centre, -down) for centre in around for down in (0.3, depth / 2, depth + 1.2)]
            points += [face.point(centre, -depth - 1.2) for centre in holes.centres]
            assert contains(half, np.array(points)).all(), holes.label


@every_box
def test_every_bolt_can_be_reached(design):
    assert check_reach(laid_out(design)) == ()


@every_box
def test_a_nut_and_spanner_fit_on_every_foot(design):
    lower, _ = halves(design)
    (feet,) = (feet for feet in laid_out(design).feet if feet.parts == (lower.name,))
    (holes,) = (feature for feature in lower.features if feature.label == "foot bolts")
    assert holes.centres == feet.holes
    size = feet.bolt
    ring = (tool_radius(size) - 0.3) * np.exp(1j * np.radians(np.arange(0, 360, 15)))
    around = [(x + step.real, z + step.imag) for x, z in holes.centres for step in ring]
    assert contains(lower, np.array([(x, holes.start - 0.5, z) for x, z in around])).all()
    above = [(x, holes.start + up, z) for x, z in around for up in (0.5, size, 2.4 * size)]
    assert not contains(lower, np.array(above)).any()


def test_a_fork_and_its_rod_travel_with_their_sleeve():
    couplings = laid_out("boring-mill-published").clutches
    assert couplings
    for coupling in couplings:
        moving = [i for i in laid_out("boring-mill-published").instances if i.part.startswith(coupling.name)]
        assert {instance.part.removeprefix(coupling.name) for instance in moving} == {"", "-fork", "-rod"}
        assert all(instance.travel == coupling.travel for instance in moving)


def test_centre_distances_carry_their_meshes_tolerance():
    meshes = [stage.meshes[0] for stage in rated("conveyor").stages]
    for half in halves("conveyor"):
        sizes = sorted((s.end[0] - s.start[0], *s.tolerance) for s in half.sizes if s.label == "centre distance")
        assert np.array(sizes) == pytest.approx(np.array(sorted((m.a, m.a_tolerance, -m.a_tolerance) for m in meshes)))


def loaded(force):
    results = rated(TINY)
    forces = {s.name: np.array([force]) for shaft in results.gearbox.shafts.values() for s in shaft.bearings}
    site = Site(results.gearbox, service_of(results.design), results.stages, forces, 0.0)
    box, couplings = size_joints(site, box_of(TINY))
    return box, [row for coupling in couplings for row in site.rate(coupling)]


def test_bolts_get_stronger_with_the_load():
    light, _ = loaded((0, 100, 0))
    heavy, rows = loaded((0, 6000, 0))
    assert light.proportions.bolt_class == "8.8"
    assert heavy.proportions.bolt_class == "10.9"
    assert all(row.passed for row in rows)


@pytest.mark.parametrize(
    ("force", "joint"),
    [
        ((0, 3e4, 0), "bearing bolts"),
        ((1e4, 0, 0), "split face"),
        ((0, 0, 1e5), "cover screws"),
    ],
)
def test_each_joint_can_fail(force, joint):
    row = min((row for row in loaded(force)[1] if row.name.endswith(joint)), key=lambda row: row.margin)
    assert [finding.code for finding in row.findings] == ["joint"]


def test_the_stated_casting_is_used_and_an_unknown_one_refused():
    assert {(half.material, half.density) for half in halves(TINY)} == {("EN AC-42100-T6", 2680)}
    with pytest.raises(DesignError, match=r"housing_material.*wood.*grey iron"):
        parse(TINY.replace("aluminium", "wood"))


def test_the_halves_are_listed_before_their_caps_and_covers():
    names = list(laid_out("twin-output-reducer-published").parts)
    assert names[:3] == ["housing-lower", "housing-upper", "housing-cap-1"]


@pytest.mark.parametrize("supply", ["bath", "injection"])
def test_the_smallest_box_can_be_filled_vented_read_and_drained(supply):
    design = TINY.replace("[20, 61]", "[19, 20]").replace("1.25", "2") + f'[lubricant]\nsupply = "{supply}"'
    fittings = " ".join(name for name, part in laid_out(design).parts.items() if part.kind == "fitting")
    wanted = ["breather", "level-glass", "drain-plug", *["spray-nozzle"] * (supply == "injection")]
    assert any("pump" in note for note in halves(design)[0].notes) == (supply == "injection")
    assert [name for name in wanted if name not in fittings] == []
    assert max(closed_spaces(design)) > 10 * max(closed_spaces(design, "breather"), default=0)
