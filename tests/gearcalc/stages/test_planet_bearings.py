"""Planets that run on needle cages and loose rollers."""

import math
import re

import numpy as np
import pytest

from gearcalc.data.bearings.ringless import loose_rollers, needle_cages
from gearcalc.design import parse
from gearcalc.evaluation import evaluate
from gearcalc.findings import DesignError
from gearcalc.parts.metal import bounds
from gearcalc.parts.segments import Surface
from tests.gearcalc.synthesis.test_casing import WIND, casing_of, errors, estimate, small

TINY = {"power": 0.3, "speed": 500, "teeth": (27, 39, 105), "module": 0.5, "width": 14}
NEEDLE, LOOSE = 'planet_bearing = "needle"\n', 'planet_bearing = "loose rollers"\n'


def seat_of(text):
    return casing_of(text).internals.seat


def test_a_needle_cages_ratings_are_cautious_estimates():
    """NTN gives C = 27.1 kN and C0 = 32.5 kN for this size."""
    (cage,) = (cage for cage in needle_cages() if cage.designation == "K 20x28x25")
    assert cage.estimated and 0.85 * 27_100 < cage.C < 27_100 and 0.85 * 32_500 < cage.C0 < 32_500


def test_loose_rollers_go_round_their_pin_and_leave_no_room_for_another():
    for row in loose_rollers():
        assert pytest.approx(row.d + 2 * row.D_w) == row.D
        assert math.sin(math.pi / (row.Z + 1)) < row.D_w / (row.d + row.D_w) < math.sin(math.pi / row.Z)


def test_a_planet_too_small_for_any_ring_runs_on_needles():
    casing = casing_of(small(**TINY))
    assert casing.internals.seat.bearing.type == "needle" and casing.internals.seat.width == 14
    assert "stage1-planet-bearing" not in {subject for _, subject in errors(casing)}
    assert estimate(small(**TINY))[0] >= 1


def test_loose_rollers_serve_where_no_bearing_with_rings_lasts():
    text = WIND.replace("bearing_life = 12500", "bearing_life = 60000")
    seat = seat_of(text)
    assert seat.bearing.type == "loose rollers" and seat.width == 265 and seat.result.passed
    assert estimate(text)[0] >= 1
    assert seat_of(text.replace('"18CrNiMo7-6"', '"42CrMo4"')).bearing.type == "full complement"


def test_a_tilted_planet_has_two_rows():
    assert seat_of(small(**TINY, more=NEEDLE + "helix_angle = 15")).rows == 2


def test_stated_sizes_and_designations_are_kept():
    assert seat_of(WIND + LOOSE + "pin_diameter = 175").bearing.d == 175
    assert seat_of(WIND + LOOSE + 'bore = ["auto", 270, "auto"]').bearing.D == 270
    assert seat_of(small(more='planet_bearing = "k20x26x17"')).bearing.designation == "K 20x26x17"


@pytest.mark.parametrize(
    ("more", "words"),
    [(NEEDLE + 'material = "42CrMo4"', "too soft"), (NEEDLE + "pin_diameter = 21", "no bearing of the kind")],
)
def test_needles_that_cannot_be_are_refused(more, words):
    with pytest.raises(DesignError, match=f"stage.0.planet_bearing.*{words}"):
        casing_of(small(more=more))


@pytest.mark.parametrize("asked", [NEEDLE, LOOSE])
def test_both_raceways_are_hard_fine_and_close_and_the_rollers_have_end_play(asked):
    results = evaluate(parse(small(more=asked)))
    parts = results.gearbox.parts
    (row,) = (result for result in results.bearings if "planet" in result.name)
    assert row.estimated and row.L_10h == pytest.approx((row.C / row.F_r) ** (10 / 3) * 1e6 / 60 / row.speed)
    (bore,), (journal,) = parts["stage1-planet"].features[0].inner, parts["stage1-pin"].features[0].outer
    assert (bore.diameter, bore.fit, bore.role) == (row.D, "F6", Surface.BEARING_BORE)
    assert (journal.diameter, journal.fit, journal.roughness, bore.roughness) == (row.d, "h5", 0.2, 0.2)
    for name in ("stage1-planet", "stage1-pin"):
        assert re.search(r"raceway.*58 to 62 HRC, CHD", " ".join(parts[name].notes))
    on_pin = [i.part for i in results.gearbox.instances if i.part.endswith(("washer", "bearing-spacer"))]
    on_pin = [name for name in on_pin if name.startswith("stage1")] + [row.bearing.part_name] * row.quantity
    between = next(size for size in parts["stage1-carrier"].sizes if size.label == "between the cheeks")
    play = between.end[2] - between.start[2] - sum(np.ptp(bounds(parts[name])[:, 2]) for name in on_pin) / 3
    assert 0.3 < play < 1


def test_a_planet_on_thin_needles_may_run_close_to_its_pin():
    gearbox = evaluate(parse(small(**TINY))).gearbox
    planet = next(one for one in gearbox.instances if one.part == "stage1-planet")
    assert "stage1-pin" in planet.touches and "stage1-carrier" not in planet.touches
