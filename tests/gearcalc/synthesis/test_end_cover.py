"""The case with an end cover, measured on its parts."""

import math
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.analysis.couplings import CouplingRating
from gearcalc.analysis.oil.splash import Bath
from gearcalc.findings import DesignError
from gearcalc.model.couplings import BoltedJoint, WallLoad
from gearcalc.model.interfaces import OilPort, PortKind
from gearcalc.parts.features import Holes
from gearcalc.parts.metal import bounds, contains
from gearcalc.parts.outlines import on_circle
from gearcalc.synthesis.housings.bosses import wall_bosses
from tests.blind_holes import thread_faults
from tests.gearboxes import rated


def two_stages(first, second, more="", speed=1470, helix="helix_angle = 12"):
    return f"""format = 1
name = "Two stages"
duty = {{ power = {speed / 200}, speed = {speed} }}
stage = [
  {{ teeth = [23, 81], module = 2.5, face_width = 40, {helix}, direction = {first} }},
  {{ teeth = [21, 73], module = 3.5, face_width = 55, {helix}, direction = {second} }},
]
{more}
"""


FOLDED, STACK, DOWN = "folded-reducer", two_stages(90, 90), two_stages(-60, -130)
cases = pytest.mark.parametrize("design", [FOLDED, STACK, DOWN], ids=["folded", "stack", "down"])


def castings(design):
    parts = rated(design).gearbox.parts
    return parts["housing-case"], parts["housing-end-cover"]


def ring(centre, diameter, z):
    return np.array([(x, y, z) for x, y in on_circle(centre, diameter, range(5, 360, 10))])


def ports(design, kind):
    return [each for each in rated(design).gearbox.interfaces if isinstance(each, OilPort) and each.kind == kind]


def oil_findings(results):
    return [(each.severity, each.message) for each in results.findings if each.code == "oil-supply"]


@cases
def test_it_passes_with_every_bolt_in_reach_and_every_thread_in_metal(design):
    results = rated(design)
    assert results.passed
    assert check_reach(results.gearbox) == ()
    assert thread_faults(results.gearbox) == []


@cases
def test_every_bearing_is_ringed_by_one_casting(design):
    shafts = rated(design).gearbox.shafts.values()
    for index, part in enumerate(castings(design)[::-1]):  # the cover is at low Z
        seats = [(s.centre, b.catalogue.D, (b.start + b.end) / 2) for s in shafts for b in [s.bearings[index]]]
        assert contains(part, np.vstack([ring(centre, d + 1, z) for centre, d, z in seats])).all()
        assert not contains(part, np.vstack([ring(centre, d - 0.1, z) for centre, d, z in seats])).any()


@cases
def test_every_gear_has_its_gap_all_the_way_out_of_the_case(design):
    gearbox, (case, cover) = rated(design).gearbox, castings(design)
    way_out = [(gear, z) for gear in gearbox.gears.values() for z in np.linspace(gear.plane, bounds(cover)[0, 2], 12)]
    gaps = [ring(gearbox.shafts[gear.body].centre, gear.tip_diameter + 11.9, z) for gear, z in way_out]
    assert not contains(case, np.vstack(gaps)).any()


@cases
def test_the_castings_holes_match_and_the_cover_fits_one_way(design):
    def holes(part, label):
        return next(f.centres for f in part.features if isinstance(f, Holes) and f.label == label)

    case, cover = castings(design)
    assert holes(case, "end cover screws") == holes(cover, "end cover screws")
    assert holes(case, "dowel") == holes(cover, "dowel")
    (joint,) = (each for each in rated(design).gearbox.couplings if each.name == "housing end cover screws")
    assert joint.carries.places == holes(case, "end cover screws") and joint.count == len(joint.carries.places)
    for x, y in holes(cover, "jacking screws"):
        assert contains(case, np.array([(x, y, joint.carries.z - joint.carries.side)])).all()


@cases
def test_it_stands_on_its_feet_alone_with_room_for_a_socket_on_each_bolt(design):
    (feet,), (case, cover) = rated(design).gearbox.feet, castings(design)
    assert bounds(case)[0, 1] == feet.base < bounds(cover)[0, 1]
    seats = np.vstack([ring(hole, 2.2 * feet.bolt, feet.base + feet.thickness) for hole in feet.holes])[:, [0, 2, 1]]
    assert contains(case, seats - (0, 1, 0)).all()
    assert not contains(case, np.vstack([seats + np.array([0, up, 0]) for up in range(1, int(4 * feet.bolt), 4)])).any()


@cases
def test_bores_within_their_tolerances_keep_the_centre_distances(design):
    results = rated(design)
    for mesh in results.gearbox.meshes:
        axes = {results.gearbox.shafts[results.gearbox.gears[name].body].centre for name in mesh.gears}
        rating = results.stages[mesh.stage].meshes[mesh.index]
        for part in castings(design):
            sizes = [size for size in part.sizes if {size.start[:2], size.end[:2]} == axes]
            steps = [abs(np.subtract(s.end, s.start)["xy".index(s.axis)]) + s.tolerance[0] for s in sizes]
            assert 0.9 * rating.a_tolerance < math.hypot(*steps) - rating.a < rating.a_tolerance + 1e-5


def test_the_glass_shows_a_level_into_which_the_lowest_wheel_dips():
    design = two_stages(0, 70)
    gearbox, (glass,) = rated(design).gearbox, ports(design, PortKind.LEVEL_GLASS)
    assert "housing-end-cover" in gearbox.parts
    lowest = min(gearbox.shafts[gear.body].y - gear.tip_diameter / 2 for gear in gearbox.gears.values())
    assert rated(design).losses.supply == "bath" and oil_findings(rated(design)) == []
    assert ports(design, PortKind.DRAIN_PLUG)[0].place[1] < lowest < glass.place[1] - 10 == gearbox.sumps[0].level - 10


def test_a_wheel_throws_oil_to_half_the_height_of_a_free_flight():
    results = rated(FOLDED)
    bath, v = Bath(results.gearbox.sumps[0], results.gearbox, results.stages), results.stages[0].meshes[0].states[0].v
    assert bath.reach + bath.sump.level == pytest.approx(1000 * v**2 / (4 * 9.81), rel=1e-3)


def test_shafts_that_no_splash_reaches_get_nozzles_or_else_an_error():
    assert rated(DOWN).losses.supply == "injection"
    assert len(ports(DOWN, PortKind.SPRAY_NOZZLE)) >= 2 + 2  # the meshes, and the bearings of the topmost shaft
    assert ports(DOWN, PortKind.OIL_OUTLET)
    ((severity, message),) = oil_findings(rated(two_stages(-60, -130, 'lubricant.supply = "bath"')))
    assert severity == "error" and "Shaft input lies" in message and 'supply = "injection"' in message


def test_no_lance_reaches_a_gear():
    gearbox = rated(DOWN).gearbox
    for nozzle in (each for each in gearbox.instances if each.part.startswith("spray-nozzle")):
        pipe = np.array(
            [nozzle.placement.point((0, 0, z)) for z in np.linspace(bounds(gearbox.parts[nozzle.part])[0, 2], 0)]
        )
        for gear in gearbox.gears.values():
            beside = pipe[abs(pipe[:, 2] - gear.plane) < gear.width / 2 + 5]
            assert (np.hypot(*(beside[:, :2] - gearbox.shafts[gear.body].centre).T) > gear.tip_diameter / 2 + 6).all()


def test_a_seal_under_the_oil_is_remarked():
    ((severity, message),) = oil_findings(rated(two_stages(90, 90, 'lubricant.supply = "bath"', speed=2940)))
    assert severity == "warning" and "shaft input lies" in message


def insertions(design):
    steps = rated(design).gearbox.notes[0].partition("mesh: ")[2].split("; then ")
    names = {rated(design).gearbox.items[shaft.part]: name for name, shaft in rated(design).gearbox.shafts.items()}
    return [[names[int(item)] for item in re.findall(r"item (\d+)", step)] for step in steps]


def test_of_two_wheels_that_overlap_the_deeper_goes_in_first():
    gearbox, order = rated(FOLDED).gearbox, insertions(FOLDED)
    step = {shaft: number for number, shafts in enumerate(order) for shaft in shafts}
    assert step.keys() == gearbox.shafts.keys() and len(order) > 1
    overlapping = [
        sorted((a, b), key=lambda gear: -gear.plane)  # the cover is at low Z
        for a, b in combinations(gearbox.gears.values(), 2)
        if a.stage != b.stage and a.body != b.body
        if math.dist(*(gearbox.shafts[g.body].centre for g in (a, b))) < (a.tip_diameter + b.tip_diameter) / 2 - 25
    ]
    assert overlapping and all(step[deep.body] <= step[near.body] for deep, near in overlapping)


def wall_load(forces, places, z):
    gearbox = rated(FOLDED).gearbox
    rating = CouplingRating(gearbox, None, (), {"input-bearing-a": np.array([forces], float)})
    return rating, WallLoad(("input-bearing-a",), places, z, -1)


def test_the_load_on_an_end_cover_is_that_of_a_rigid_plate():
    bearing = rated(FOLDED).gearbox.shafts["input"].bearings[0]
    z, square = (bearing.start + bearing.end) / 2, tuple((x, y) for x in (-50, 150) for y in (-100, 100))
    # The bearing lies 50 off the middle of four bolts, which lie 100 from it each way.
    for forces, joint, pull, shear in (
        ((0, 0, -1000), z, 250 + 1000 * 50 / 400, 0),
        ((0, 0, 1000), z, -250 + 1000 * 50 / 400, 0),
        ((1000, 0, 0), z + 20, 1000 * 20 / 400, 250),
        ((0, 1000, 0), z, 0, math.hypot(250 + 1000 * 50 / 800, 1000 * 50 / 800)),
    ):
        rating, load = wall_load(forces, square, joint)
        assert rating.load(load) == pytest.approx((4 * pull, 4 * shear), abs=1e-6)


def test_an_end_cover_on_too_few_screws_fails():
    rating, load = wall_load((30_000, 0, 0), ((-50, -50), (50, -50), (0, 50)), 50.0)
    joint = BoltedJoint(name="screws", parts=(), d=8, count=3, carries=load)
    assert not rating.passes([joint]) and rating.passes([replace(joint, d=30)])


@pytest.mark.parametrize("degrees", [0, 35, 90, 200])
def test_close_covers_are_trimmed_towards_each_other_and_their_screws_move_away(degrees):
    first, second = (rated(FOLDED).gearbox.shafts[name] for name in ("input", "shaft2"))
    distance = (first.bearings[0].catalogue.D + second.bearings[0].catalogue.D) / 2 + 12
    ((x, y),) = on_circle(first.centre, 2 * distance, [degrees])
    bosses = wall_bosses([first, replace(second, frame=replace(second.frame, origin=(x, y, 0.0)))], 0)
    assert sum(boss.pattern.flats[0].distance for boss in bosses) <= distance - 1
    for boss, other in (bosses, bosses[::-1]):
        size, (flat,) = boss.pattern.size, boss.pattern.flats
        assert on_circle(boss.centre, 2 * distance, [flat.direction])[0] == pytest.approx(other.centre, abs=1e-4)
        nearest = max(math.cos(math.radians(angle - flat.direction)) for angle in boss.pattern.angles)
        assert len(boss.pattern.angles) == size.bolts and nearest * size.bolt_circle / 2 + size.bolt < flat.distance


def test_shafts_in_line_over_each_other_are_refused_by_their_directions():
    text = two_stages(90, 270, 'layout.coaxial = [["input", "output"]]')
    text = text.replace("[21, 73], module = 3.5", "[23, 81], module = 2.5")
    with pytest.raises(DesignError, match=r"stage\.0\.direction.*pedestals"):
        rated(text)


@cases
def test_the_inspection_cover_has_a_hole_for_each_screw_in_whichever_wall_it_lies(design):
    gearbox = rated(design).gearbox
    (plate,) = (each for each in gearbox.instances if each.part.startswith("inspection-cover"))
    holes = next(f for f in gearbox.parts[plate.part].features if isinstance(f, Holes))
    screws = [each for each in gearbox.instances if each.part.startswith("screw") and plate.part in each.touches]
    drilled = [plate.placement.point((*centre, holes.start)) for centre in holes.centres]
    assert np.array(sorted(drilled)) == pytest.approx(np.array(sorted(each.placement.origin for each in screws)))
