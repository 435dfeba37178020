"""Foot bolts and eye bolts are rated where they are laid out, and only there."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.analysis.feet import rate_feet
from gearcalc.data.bolts import screw
from gearcalc.elements.joints.bolted import clamp_force
from gearcalc.evaluation import service_of
from gearcalc.parts.features import Holes
from gearcalc.parts.segments import spans
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.round.foot_bolts import size_feet
from tests.gearboxes import laid_out, rated
from tests.gearcalc.synthesis.drafts import casings, drafted

OVERHUNG = (Path(__file__).parents[2] / "faults/foot-bolts.toml").read_text(encoding="utf-8")
DUTY = "[duty]\npower = 6\nspeed = 1450\n"
PAIR = "[[stage]]\nteeth = [25, 61]\nmodule = 3\nface_width = 30\n"
PLANETARY = '[[stage]]\ntype = "planetary"\nplanets = 3\nteeth = [21, 24, 69]\nmodule = {}\nface_width = 30\n'
INTERNAL = '[[stage]]\ntype = "internal-pair"\nteeth = [21, 71]\nmodule = 3\nface_width = 30\n'
LOAD = '[[shaft]]\nname = "{}"\nradial_load = {}\naxial_load = {}\n'
# Each with the stage whose housing holds the loaded shaft.
LOADED = {
    "alone": (OVERHUNG, 0),
    "offset": (DUTY + INTERNAL + LOAD.format("input", 4000, 1000), 0),
    "in a row": (DUTY + PLANETARY.format(2.5) + PLANETARY.format(3.5) + LOAD.format("output", 40_000, 8000), 1),
    "on a box": (DUTY + PAIR + PLANETARY.format(3) + LOAD.format("output", 25_000, 5000), 1),
    "raised box": (DUTY + PAIR + PLANETARY.format(7) + LOAD.format("input", 0, 3000), 0),
}


def drilled(design, stage):
    """The underside of each foot hole in a stage's housing, as (X, Y, Z), and their diameters."""
    gearbox, found = drafted(design)[0].gearbox, []
    planes = {place.stage: place.plane for place in casings(design)}
    standing = [place.stage for place in casings(design) if not place.casing.shell.hangs]
    for instance in gearbox.instances:
        for holes in gearbox.parts[instance.part].features:
            if isinstance(holes, Holes) and "foot" in holes.label:
                own = np.array([(x, min(holes.start, holes.end), z, 1) for x, z in holes.centres])
                points = (own @ instance.placement.matrix.T)[:, :3]
                nearest = min(standing, key=lambda number: np.abs(points[:, 2] - planes[number]).min())
                if stage not in planes if holes.label == "foot bolts" else nearest == stage:
                    found += [(*point, holes.diameter) for point in points]
    return np.array(found)[:, :3], {row[3] for row in found}


def worst_bolt(points, torque, end, radial, axial):
    """Solve a rigid body on equal springs, with the loads in every direction. Return the most pull and shear."""
    moves = [np.hstack([np.eye(3), np.cross(np.eye(3), point).T]) for point in points]
    stiffness, forces = sum(move.T @ move for move in moves), []
    for angle in np.radians(np.arange(0, 360, 2)):
        for sense, way in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
            force = np.array([radial * np.cos(angle), radial * np.sin(angle), way * axial])
            moment = np.cross(end, force) + np.array([0, 0, 1000 * sense * torque])
            forces.append(np.vstack(moves) @ np.linalg.solve(stiffness, [*force, *moment]))
    x, y, z = np.reshape(forces, (-1, 3)).T
    return y.max(), np.hypot(x, z).max()


def row_of(design, stage):
    rows = {joint.name: joint for joint in drafted(design)[0].joints}
    return rows.get(f"stage{stage + 1}-housing-foot-bolts") or rows["housing foot bolts"]


@pytest.mark.parametrize(("design", "stage"), LOADED.values(), ids=LOADED)
def test_the_rating_is_the_statics_of_the_holes_that_are_drilled(design, stage):
    results, row, (points, diameters) = drafted(design)[0], row_of(design, stage), drilled(design, stage)
    count, _, thread, _, grade = row.designation.split()
    stated = next(shaft for shaft in results.design.shaft if shaft.radial_load or shaft.axial_load)
    # The first of two planetary stages has no feet, and hangs on the second.
    stages = [n for n, each in enumerate(results.stages) if n == stage or (n < stage and each.planets)]
    bolt, loads = screw(float(thread[1:])), [results.states[0].stages[number] for number in stages]
    assert (int(count), {bolt.hole}) == (len(points), diameters)
    shaft = results.gearbox.shafts[stated.name]
    z = next((low + high) / 2 for low, high, each in spans(shaft.segments, shaft.start) if each.role == "shaft end")
    torque = results.design.duty.application_factor * abs(sum(load.from_torque + load.to_torque for load in loads))
    pull, shear = worst_bolt(points, torque, (shaft.x, 0, z), stated.radial_load, stated.axial_load)
    assert row.criterion == "the load against friction"
    assert row.value == pytest.approx(len(points) * shear / 1000, rel=1e-3)
    # An overhanging weight may add a little to the pull.
    grip = 0.12 * len(points) * (clamp_force(bolt, grade) - 0.85 * pull) / 1000
    assert 0.99 * grip < row.limit < 1.0001 * grip
    assert row.passed
    assert check_reach(results.gearbox) == ()


def test_a_round_housings_feet_take_the_rings_torque_as_a_couple():
    design = OVERHUNG.replace("200 kN", "0 kN")
    row, (points, _) = row_of(design, 0), drilled(design, 0)
    torque = drafted(design)[0].design.duty.application_factor * 55_000 / (80 * np.pi / 30) * 86 / 16
    pull = 1000 * torque * points[:, 0].max() / (points[:, 0] ** 2).sum()
    assert row.value == pytest.approx(0.85 * len(points) * pull / 1000, rel=0.03)


def test_feet_that_cannot_be_made_to_hold_name_the_load():
    design, stage = LOADED["alone"]
    results, draft = drafted(design)
    ends = tuple(replace(end, radial_load=50 * end.radial_load) for end in results.gearbox.shaft_ends)
    site = Site(replace(results.gearbox, interfaces=ends), service_of(results.design), results.stages, {}, 0.0)
    _, feet = size_feet(draft.drivetrain.casings[stage], site, draft.base, 0.0)
    (finding,) = rate_feet(feet, site.gearbox, site.service).findings
    assert (finding.severity, "radial_load" in finding.message) == ("error", True)


@pytest.mark.parametrize(("supply", "eyes"), [("bath", 2), ("injection", 0)])
def test_eye_bolts_are_rated_only_where_the_roof_has_room_for_them(supply, eyes):
    design = DUTY + f'[[stage]]\nteeth = [19, 20]\nmodule = 3\nface_width = 200\n[lubricant]\nsupply = "{supply}"\n'
    gearbox = laid_out(design)
    assert sum(instance.part.startswith("eye-bolt") for instance in gearbox.instances) == eyes
    assert sum(joint.quantity for joint in rated(design).joints if joint.kind == "eye bolts") == eyes
    assert any("no room for eye bolts" in note for note in gearbox.parts["housing-upper"].notes) == (not eyes)
