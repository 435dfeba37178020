"""Backlash and end float as a gearbox warms, and the space that it may take."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearcad import pipeline
from gearcad.clearance.members import members
from gearcad.solids.plain import Occurrence
from gearcalc.analysis.assembly.end_float import stack
from gearcalc.design import parse
from gearcalc.model.bearings import Role
from gearcalc.parts.features import Part
from gearcalc.synthesis.housings.proportions import cover_size
from tests.benchmarks.duties import duty
from tests.gearboxes import laid_out, rated
from tests.planted import GEARS, PAIR, added, block, checked, codes, disc, gap_of, mesh_of, only


def test_heat_changes_the_backlash():
    results = rated(PAIR)
    mesh, oil = results.stages[0].meshes[0], results.stages[0].oil.temperature
    gears = max(mesh.theta_M, oil)
    for material, expansion, housing in (("grey iron", 10.5e-6, 30.0), ("aluminium", 22e-6, 60.0)):
        result = checked(
            PAIR, only(laid_out(PAIR), "stage1-wheel.1"), housing_material=material, housing_temperature=housing
        )
        closing = 85 * (11.5e-6 * (gears - 20) - expansion * (housing - 20))
        expected = mesh.j_wt_min - 2 * closing * math.tan(math.radians(20))
        assert gap_of(result, "backlash hot").gap == pytest.approx(expected, abs=0.0005)


@pytest.mark.parametrize(
    ("keys", "ambient", "found"),
    [
        ({"housing_temperature": 65.0}, 20, False),
        ({"housing_temperature": 0.0}, 20, True),
        ({"housing_material": "aluminium"}, 10, False),
        ({"housing_material": "aluminium"}, -40, True),
    ],
)
def test_a_cold_housing_takes_up_a_small_backlash(keys, ambient, found):
    fine = "allowance = { upper = -0.015, lower = -0.03 }\ncentre_distance_tolerance = 'js5'\n"
    design = GEARS + PAIR.replace("speed", f"ambient = {ambient}\nspeed") + fine + "[lubricant]\ntemperature = 70"
    assert [(f.code, f.severity) for f in checked(design, **keys).findings] == [("thermal-backlash", "error")] * found


def test_end_float_adds_up_its_chain():
    shaft = rated(PAIR).gearbox.shafts["output"]
    low, high = shaft.bearings
    low, high = (
        replace(low, start=5.0, end=25.0, holds=Role.LOCATING.holds(0)),
        replace(high, start=185.0, end=205.0, holds=Role.FLOATING.holds(0)),
    )
    shaft = replace(
        shaft,
        bearings=(low, high),
        closures=(replace(shaft.closures[0], face=0.0), replace(shaft.closures[1], face=213.0)),
    )
    assert low.catalogue.d <= 50
    # A bore 25 deep ±0.2, a spigot 5 long ±0.1, and a ring up to 0.12 narrow.
    chain = stack(shaft, 1e-4)
    assert (chain.least, chain.greatest, chain.growth) == pytest.approx((-0.3, 0.42, 0.02))
    # Spigots of 5 and 8, a housing 213 wide ±0.5, shoulders 160 apart ±0.5, and two rings.
    chain = stack(
        replace(
            shaft, bearings=(replace(low, holds=Role.OPPOSED.holds(-1)), replace(high, holds=Role.OPPOSED.holds(1)))
        ),
        0.0,
    )
    assert (chain.least, chain.greatest) == pytest.approx((-1.3, 1.54))


@pytest.mark.parametrize(("gap", "found"), [(1.5, False), (0.2, True)])
def test_end_float_that_uses_up_a_gap(gap, found):
    shaft = rated(PAIR).gearbox.shafts["output"]
    stop = disc(9, shaft.end + gap, shaft.end + 9, (shaft.x, 0.0))
    result = checked(PAIR, added(only(laid_out(PAIR), f"{shaft.part}.1"), "stop", stop), running_gap=0.1)
    assert codes(result) - {"loose-part"} == ({"end-float"} if found else set())


@pytest.mark.parametrize(("limits", "found"), [((174, 126, 20), 0), ((173.9, 126, 20), 1), ((174, 125, 19), 2)])
def test_the_overall_size(limits, found):
    assert [finding.code for finding in checked(GEARS + PAIR, max_size=limits).findings] == ["envelope"] * found


@pytest.mark.parametrize(("length", "passed"), [(174, True), (173, False)])
def test_a_rating_of_stated_gears_knows_their_overall_size(length, passed):
    results = pipeline.rate(parse(GEARS + PAIR + f"[layout]\nmax_size = [{length}, 200, 200]"))
    assert (results.passed, "envelope" not in codes(results)) == (passed, passed)


@pytest.mark.parametrize("gap", [0.5, -0.5])
@pytest.mark.parametrize("design", [GEARS + PAIR, PAIR], ids=range(2))
def test_a_keep_out_body(design, gap):
    gearbox = laid_out(design)
    placed = members(gearbox, {one.part: mesh_of(gearbox.parts[one.part]) for one in gearbox.instances})
    floor = round(min(member.body.vertices[:, 1].min() for member in placed), 1) - gap
    ground = mesh_of(Part("ground", "", (block((-900, 900), (floor - 50, floor), (-900, 900)),), ""))
    result = checked(design, keep_out=[Occurrence("ground", ground, np.eye(4))])
    assert codes(result) == ({"envelope"} if gap < 0 else set())
    assert gap_of(result, "keep-out").gap == pytest.approx(gap, abs=0.02)


def test_the_covers_of_bearings_a_metre_across_leave_room_for_the_end_float():
    results = rated(duty(1, 7))
    shaft = results.gearbox.shafts["shaft2"]
    travel = stack(shaft, 3e-4).travel
    assert travel > 2
    for end, tip in zip(shaft.closures, (shaft.start, shaft.end), strict=True):
        support = shaft.bearings[end.side > 0]
        assert abs(end.cover_end - tip) - cover_size(support.catalogue.D).thickness > travel
        assert min(abs(end.face - z) for z in (support.start, support.end)) > 2 * travel
