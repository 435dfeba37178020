"""Floating suns, carriers on their own shafts, and stacks: as parts, and as the rating sees them."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearcalc.analysis.couplings import CouplingRating
from gearcalc.design import parse
from gearcalc.evaluation import evaluate, service_of
from gearcalc.findings import DesignError
from gearcalc.model.couplings import Dowels
from gearcalc.parts.metal import contains
from gearcalc.parts.segments import spans
from tests.gearcalc.synthesis.drafts import casings, drafted
from tests.gearcalc.synthesis.test_round_housings import DUTY, PAIR, TRAINS, stage

STACK, HELICAL = DUTY + TRAINS["series"], DUTY + TRAINS["seven helical"]
FIRST, SECOND = stage((21, 24, 69), 3), stage((24, 21, 66), 3, module=3.5)


def floating(text):
    return [table.floating for table in service_of(parse(DUTY + text)).design.stage]


def metal(gearbox, radius, z):
    """The parts at a point above the axis."""
    points = ((i.part, (np.linalg.inv(i.placement.matrix) @ (0, radius, z, 1))[None, :3]) for i in gearbox.instances)
    return {part for part, point in points if contains(gearbox.parts[part], point)[0]}


def rated_as(design, coupling):
    results = drafted(design)[0]
    return list(CouplingRating(results.gearbox, service_of(results.design), results.stages, {}).rate(coupling))


@pytest.mark.parametrize(
    ("text", "members"),
    [
        (FIRST, ["sun"]),
        (PAIR + FIRST, [None, "sun"]),
        (TRAINS["fixed sun"], ["none"]),
        (FIRST + '[[shaft]]\nname = "input"\nbearings = "6006"\n', ["none"]),
        (FIRST + SECOND + '[[shaft]]\nname = "input"\ndiameter = 30\n', ["carrier", "sun"]),
    ],
)
def test_the_sun_floats_unless_it_is_fixed_or_its_shaft_is_stated(text, members):
    assert floating(text) == members


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (FIRST + 'floating = "ring"\n', "ring is bolted"),
        (TRAINS["fixed sun"] + 'floating = "sun"\n', "fixed sun"),
        (FIRST + 'floating = "carrier"\n', "nothing else but the sun"),
        (FIRST + 'floating = "carrier"\n' + SECOND + "helix_angle = 10\n", "helical teeth of stage.1"),
    ],
)
def test_what_cannot_float_is_refused_by_name(text, why):
    with pytest.raises(DesignError, match=rf"stage\.0\.floating: .*{why}"):
        floating(text)


def test_a_socket_that_the_stated_bearings_have_no_room_for_is_refused():
    text = "[duty]\npower = 60\nspeed = 1450\n" + FIRST + 'floating = "sun"\n[[shaft]]\nname = "input"\ndiameter = 25\n'
    with pytest.raises(DesignError, match=r'stage\.0\.floating: .*socket.*state "none"'):
        evaluate(parse(text))


def test_a_floating_sun_has_no_bearing_and_a_stop_each_way():
    results = drafted(HELICAL)[0]
    gearbox, (hinge,) = results.gearbox, results.gearbox.hinges
    sun = gearbox.shafts[gearbox.gears["stage1-sun"].body]
    assert (sun.bearings, hinge.bodies, results.stages[0].floating) == ((), (sun.name, "input"), "sun")
    mouth = next(high for _, high, segment in spans(sun.segments, sun.start) if segment.spline)
    flank = (hinge.spline.major + hinge.spline.hub_minor) / 4
    assert metal(gearbox, flank, mouth + 0.2) == {"input-shaft"}  # the socket's teeth, beside the sun's
    assert [gearbox.parts[name].kind for name in metal(gearbox, flank, mouth + 0.9)] == ["circlip"]
    assert not metal(gearbox, 2, sun.start - 0.2) and metal(gearbox, 2, sun.start - 0.9) == {"input-shaft"}
    assert next(shaft for shaft in results.shafts if shaft.name == sun.name).S_fatigue >= 1.5


def test_the_hinge_is_rated_for_the_suns_torque_and_thrust():
    results = drafted(HELICAL)[0]
    (hinge,), sun = results.gearbox.hinges, results.stages[0].gears[0]
    torque, spline = results.design.duty.application_factor * 6e6 / (1450 * math.pi / 30), hinge.spline
    depth, radius = (spline.major - spline.hub_minor) / 2, (spline.major + spline.hub_minor) / 4
    flanks, stop = rated_as(HELICAL, hinge)
    assert flanks.value == pytest.approx(torque / radius / (0.75 * spline.teeth * depth * hinge.engaged))
    thrust = 2 * torque / sun.d * math.tan(math.radians(12))
    assert stop.value == pytest.approx(thrust / (spline.teeth * spline.thickness * depth))
    assert flanks.passed and stop.passed
    assert not rated_as(HELICAL, replace(hinge, engaged=hinge.engaged / 3))[0].passed
    assert not rated_as(HELICAL, replace(hinge, spline=replace(spline, thickness=0.02)))[1].passed


def test_a_loaded_carrier_is_one_piece_with_its_shaft_on_bearings_back_to_back():
    gearbox = drafted("wind-turbine")[0].gearbox
    shaft, plane = gearbox.shafts["input"], gearbox.gears["stage1-sun"].plane
    first, second = shaft.bearings
    wall = first.catalogue.d / 2 - 5
    assert (shaft.part, shaft.hubs, gearbox.quantities["stage1-carrier"]) == ("stage1-carrier", (), 1)
    assert all(metal(gearbox, wall, z) == {shaft.part} for z in np.linspace(first.start, shaft.end - 10, 6))
    assert shaft.end < plane and not metal(gearbox, 0, shaft.start + 50)  # it is hollow
    # Each bearing's load acts outboard of its middle.
    assert first.load_centre < (first.start + first.end) / 2 and second.load_centre > (second.start + second.end) / 2


def test_in_a_stack_a_carrier_floats_with_the_next_sun():
    results = drafted(STACK)[0]
    gearbox, (small, large) = results.gearbox, casings(STACK)
    between = gearbox.shafts["shaft2"]
    assert (between.bearings, between.part, between.hubs[0].carries) == ((), "stage2-sun", "stage1-carrier")
    assert [feet.stages for feet in gearbox.feet] == [(1, 0)]
    assert {"shaft2-hub1", "stage1-sun-hinge"} <= {joint.name for joint in results.joints if joint.passed}
    # No wall stands between the two, and a pad runs half a millimetre from each neighbour.
    along = np.linspace(small.plane, large.plane, 25)
    assert not any("shaft2-housing" in metal(gearbox, small.casing.shell.radius - 2, z) for z in along)
    for number, face, way in ((1, gearbox.shafts["stage1-sun"].end, 1), (2, gearbox.shafts["output"].start, -1)):
        pad = gearbox.parts[f"stage{number}-thrust-pad"].features[0].outer[-1].diameter / 2 - 0.5
        assert metal(gearbox, pad, face - way * 0.2) and not metal(gearbox, pad, face + way * 0.2)
        assert metal(gearbox, pad, face + way * 0.7) == {f"stage{number}-thrust-pad"}


def test_a_spigot_on_each_half_centres_the_ring():
    gearbox = drafted(STACK)[0].gearbox
    for place in casings(STACK):
        ring, radius = gearbox.gears[f"stage{place.stage + 1}-ring"], place.casing.ring_diameter / 2
        for way, casting in zip((-1, 1), place.casing.castings, strict=True):
            z = ring.plane + way * (ring.width / 2 - 2)
            assert (metal(gearbox, radius - 0.1, z), metal(gearbox, radius + 0.1, z)) == ({ring.name}, {casting})


def test_the_dowels_of_a_hanging_ring_hold_twice_the_carriers_torque_in_one_face():
    gearbox, circle = drafted(STACK)[0].gearbox, casings(STACK)[0].casing.shell.bolts.circle
    dowels = next(each for each in gearbox.couplings if isinstance(each, Dowels) and each.name.startswith("stage1"))
    (row,) = rated_as(STACK, dowels)
    force = 2 * 6e6 / (1450 * math.pi / 30) * (1 + 69 / 21) / (circle / 2)
    pressure = force / (dowels.count * dowels.d * min(dowels.depth, 1.5 * dowels.d))
    assert row.passed and pressure < row.value < 1.1 * pressure  # the side force adds a little
    assert not rated_as(STACK, replace(dowels, d=2.0))[0].passed


def test_a_carrier_that_cannot_be_one_piece_with_its_shaft_is_centred_on_a_spigot():
    gearbox = drafted(DUTY + TRAINS["fixed sun"])[0].gearbox
    shaft = gearbox.shafts["output"]
    ((low, high, land),) = (each for each in spans(shaft.segments, shaft.start) if each[2].role == "spigot")
    inside, outside = (metal(gearbox, land.diameter / 2 + off, (low + high) / 2) for off in (-0.05, 0.05))
    assert (inside, outside, land.fit) == ({shaft.part}, {"stage1-carrier"}, "k6")
    assert not {finding.code for finding in drafted(DUTY + TRAINS["fixed sun"])[0].findings} & {
        "assembly",
        "axial-hold",
    }
