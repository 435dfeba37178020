"""Shafts and what sits on them, measured on their solids."""

import math
from itertools import pairwise, product

import numpy as np
import pytest

from gearcad.solids.interop import cadquery_solid
from gearcalc.data.fits import deviations
from gearcalc.data.seals import at_speed, seal_for
from gearcalc.parts.contours import outer_contour
from gearcalc.parts.metal import contains
from gearcalc.parts.segments import spans
from gearcalc.synthesis.hardware.bought import retainer_part
from gearcalc.synthesis.housings.covers import seal_part
from tests.gearboxes import laid_out, rated

REDUCER = """
[duty]
power = 45
speed = 980
[[stage]]
teeth = [21, 104]
module = 4
helix_angle = 10
face_width = 70
"""
BARE = """
scope = "gears"
[duty]
power = 5
speed = 1000
[[stage]]
type = "planetary"
planets = 3
teeth = [21, 24, 69]
module = 2
face_width = 25
[[stage]]
teeth = [20, 41]
module = 3
face_width = 40
"""


def cylinders(solid):
    """The diameter of each round face that is centred on Z, with its extent along Z."""
    boxes = (face.BoundingBox() for face in solid.Faces() if face.geomType() == "CYLINDER")
    return [(box.xlen, box.zmin, box.zmax) for box in boxes if abs(box.center.x) < 1e-3]


def test_each_bearing_lies_on_a_seat_of_its_bore_and_against_a_shoulder_or_spacer():
    gearbox = laid_out(REDUCER)
    for shaft in rated(REDUCER).gearbox.shafts.values():
        solid = cadquery_solid(gearbox.parts[shaft.part])
        assert solid.BoundingBox().zlen == pytest.approx(shaft.end - shaft.start, abs=1e-3)
        for support in shaft.bearings:
            middle = (support.start + support.end) / 2 - shaft.start
            assert [d for d, low, high in cylinders(solid) if low < middle < high] == pytest.approx(
                [support.catalogue.d], abs=1e-3
            )


def test_a_spacer_slides_over_a_bearing_seat_of_its_size_at_the_worst_tolerances():
    parts = laid_out("wind-turbine").parts.values()
    seats = [s for part in parts if part.kind == "shaft" for s in part.features[0].outer if s.role == "bearing seat"]
    bores = [part.features[0].inner[0] for part in parts if part.name.startswith("spacer-")]
    pairs = [(seat, bore) for seat in seats for bore in bores if seat.diameter == bore.diameter]
    assert pairs
    assert all(deviations(bore.diameter, bore.fit)[1] > deviations(seat.diameter, seat.fit)[0] for seat, bore in pairs)


def test_the_beam_weighs_what_the_solid_does():
    results, gearbox = rated(REDUCER), laid_out(REDUCER)
    output = results.shafts[1]
    assert cadquery_solid(gearbox.parts[output.part]).Volume() * 7850e-9 == pytest.approx(
        output.mass, rel=0.03
    )  # keyways


def test_a_large_wheel_has_a_web_with_holes_and_keeps_its_rim():
    gear, part = rated(REDUCER).stages[0].gears[1], laid_out(REDUCER).parts["stage1-wheel"]
    disc = math.pi / 4 * (gear.d**2 - gear.bore**2) * gear.b
    assert 0.4 * disc < cadquery_solid(part).Volume() < 0.8 * disc
    turns = np.exp(2j * np.pi * np.arange(72) / 72)

    def metal(radius, z):
        return contains(part, np.column_stack([radius * turns.real, radius * turns.imag, np.full(72, z)]))

    assert metal(gear.d_f / 2 - 3 * gear.m_n, 0.49 * gear.b).all()
    web = (gear.d_f + 1.6 * gear.bore) / 4 - 2 * gear.m_n
    assert not metal(web, 0.4 * gear.b).any()
    assert 0.3 < metal(web, 0.0).mean() < 0.9


def test_every_key_lies_in_a_keyway_of_its_size():
    gearbox = laid_out(REDUCER)
    keyways = [
        s.keyway for shaft in gearbox.shafts.values() for s in shaft.segments if s.keyway for _ in s.keyway.angles
    ]
    keys = [cadquery_solid(gearbox.parts[i.part]).BoundingBox() for i in gearbox.instances if i.part.startswith("key-")]
    assert sorted((round(k.xlen), round(k.zlen)) for k in keys) == sorted((k.width, k.length) for k in keyways)


def test_each_of_two_pinions_on_one_shaft_has_a_part_for_its_teeth():
    gearbox = laid_out("twin-output-reducer-published")
    cut = [s.teeth.gear for s in gearbox.parts["third-shaft"].features[0].outer if s.teeth]
    assert sorted(cut) == ["stage3-pinion", "stage4-pinion"]
    assert not {instance.part for instance in gearbox.instances} & set(cut)
    assert cadquery_solid(gearbox.parts["stage3-pinion"]).BoundingBox().zlen == pytest.approx(131, abs=0.01)


def test_a_lock_nut_bears_on_the_inner_ring_only():
    shaft = rated("wind-turbine").gearbox.shafts["output"]
    nut = next(ring for ring in shaft.retainers if ring.nut)
    face = cadquery_solid(retainer_part(nut)).faces("<Z").BoundingBox()
    assert face.xlen < shaft.bearings[1].catalogue.D_a - 10 or face.xlen <= shaft.bearings[1].catalogue.d_m


def test_gears_alone_are_laid_out_in_mesh():
    gearbox = laid_out(BARE)
    assert {part.kind for part in gearbox.parts.values()} == {"gear"}
    assert (len(gearbox.instances), len(gearbox.meshes)) == (7, 7)
    assert gearbox.rotors["output"].turns[""] == pytest.approx(-21 / 90 * 20 / 41)
    assert abs(gearbox.rotors["output"].centre[0]) == pytest.approx(91.5)


@pytest.mark.parametrize("design", [REDUCER, "twin-output-reducer-published"], ids=["reducer", "twin"])
def test_a_shaft_is_drawn_with_the_fillets_that_were_rated(design):
    for shaft in rated(design).gearbox.shafts.values():
        contour = outer_contour(laid_out(design).parts[shaft.part].features[0])
        arcs = [sorted((a[0], b[0])) for a, b in pairwise(contour) if a[2]]
        for low, high, segment in spans(shaft.segments):
            radii = [end - start for start, end in arcs if low - 1e-6 < start and end < high + 1e-6]
            assert segment.role == "run-out" or radii == pytest.approx([segment.fillet] * len(radii))
        assert (shaft.end - shaft.start) % 0.5 == pytest.approx(0, abs=1e-6)


def test_a_circlips_groove_has_its_standard_width_and_sharp_edges():
    design = f'{REDUCER}[[shaft]]\nname = "output"\nbearings = "22216"'
    body = laid_out(design).parts["output-shaft"].features[0]
    ((low, high, _),) = (span for span in spans(body.outer) if span[2].role == "groove")
    corners = [(z - low, 2 * r) for z, r, _ in outer_contour(body) if low - 0.6 < z < high + 0.6]
    assert np.array(corners) == pytest.approx(np.array([(0, 80), (0, 76.5), (2.65, 76.5), (2.65, 80)]))  # DIN 471


def test_a_thread_runs_into_a_groove_below_its_root():
    """DIN 76-1 form B for a pitch of 2: 5 wide, and 3 under the diameter."""
    design = f'{REDUCER}[[shaft]]\nname = "output"\nbearings = "22216"'
    part = laid_out(design).parts["output-shaft"]
    threads = [(low, high) for low, high, segment in spans(part.features[0].outer) if str(segment.thread) == "M80x2"]
    grooves = [(low, high) for d, low, high in cylinders(cadquery_solid(part)) if d == pytest.approx(77, abs=1e-3)]
    assert len(threads) == len(grooves) > 0
    for thread, groove in zip(threads, sorted(grooves), strict=True):
        assert min(abs(sum(groove) / 2 - end) for end in thread) == pytest.approx(2.5, abs=1e-3)


@pytest.mark.parametrize("design", ["twin-output-reducer-published", "boring-mill-published"])
def test_a_spacer_meets_only_the_inner_ring_of_its_bearing(design):
    met = 0
    for shaft in rated(design).gearbox.shafts.values():
        for ring, support in product(shaft.retainers, shaft.bearings):
            gaps = abs(ring.start - support.end), abs(ring.end - support.start)
            if ring.kind == "spacer" and min(gaps) < 0.01:
                face = cadquery_solid(retainer_part(ring)).faces("<Z" if gaps[0] < 0.01 else ">Z").BoundingBox()
                assert support.catalogue.d_a - 0.01 <= face.xlen < support.catalogue.d_m
                met += 1
    assert met


def test_a_row_that_no_cover_or_nut_sets_has_a_spacer_to_grind():
    """Tapered bearings on two pedestals, and a spacer and a bearing behind one circlip."""
    gearbox = laid_out("boring-mill-published")
    for shaft, purpose in (("final-idler", "end play"), ("spindle", "circlip")):
        own = [gearbox.parts[i.part] for i in gearbox.instances if i.rotor == shaft and i.part.startswith("spacer")]
        assert sum(purpose in note for part in own for note in part.notes) == 1


def test_the_length_between_two_bearings_shoulders_is_held_directly():
    shaft, gearbox = rated(REDUCER).gearbox.shafts["input"], laid_out(REDUCER)
    (size,) = gearbox.parts[shaft.part].sizes
    rings = sum(ring.end - ring.start for ring in (*shaft.hubs, *shaft.retainers))
    assert size.end[2] - size.start[2] == pytest.approx(shaft.bearings[1].start - shaft.bearings[0].end - rings)
    assert size.tolerance == (0.1, -0.1)


@pytest.mark.parametrize(
    ("diameter", "rpm", "material", "kind"),
    [(40, 1450, "NBR", "DIN 3760"), (80, 3000, "FKM", "DIN 3760"), (170, 3840, "Bronze", "Labyrinth")],
)
def test_a_seal_suits_its_rubbing_speed(diameter, rpm, material, kind):
    """3, 12.6 and 34 m/s."""
    part = seal_part(at_speed(seal_for(diameter), rpm))
    assert part.material == material and part.designation.startswith(kind)
