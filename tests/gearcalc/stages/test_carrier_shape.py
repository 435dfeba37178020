"""Carriers are shaped by their loads."""

from dataclasses import replace

import pytest

from gearcalc.analysis.structures import rate_structures
from gearcalc.design import parse
from gearcalc.evaluation import evaluate, service_of
from gearcalc.model.couplings import Cage
from gearcalc.parts.features import Holes
from tests.gearboxes import rated
from tests.gearcalc.stages.test_planet_bearings import TINY
from tests.gearcalc.synthesis.test_casing import WIND, casing_of, small

FORCE = 381_972e3 / 4 / 355 * 1.25  # on each pin of the wind turbine, without K_γ


def test_a_large_carrier_is_as_light_as_its_twist_allows():
    posts = casing_of(WIND).internals.carrier.posts
    assert posts.twist(FORCE) < 1e-3 < replace(posts, cheek=0.7 * posts.cheek).twist(FORCE)
    assert posts.depth < 0.15 * posts.centre_distance and posts.weld < 1


def test_a_lighter_load_gives_a_lighter_carrier_round_the_same_planets():
    stated = WIND + 'planet_bearing = "NCF 2230"\n'
    full, third = (casing_of(stated.replace("power = 1000", f"power = {power}")).internals for power in (1000, 300))
    assert sum(mass for mass, _ in third.carrier.masses()) < 0.9 * sum(mass for mass, _ in full.carrier.masses())


@pytest.mark.parametrize(("text", "fit", "made"), [(small(**TINY), "R7", "One piece"), (WIND, "K6", "Build it up")])
def test_small_pins_are_pressed_in_and_large_ones_have_keepers(text, fit, made):
    parts = evaluate(parse(text)).gearbox.parts
    carrier = parts["stage1-carrier"]
    (bores,) = (f for f in carrier.features if isinstance(f, Holes) and f.label == "pin bore")
    assert bores.fit == fit and ("stage1-keeper" in parts) == (fit == "K6")
    assert any(note.startswith(made) for note in carrier.notes)


def test_a_carrier_is_rated_as_a_structure_and_warned_of_when_it_twists():
    results = rated("wind-turbine")
    (whole,), rows = results.structures, {row.name: row for row in results.joints}
    assert whole.safety == min(rows[f"stage1-carrier-{part}"].safety for part in ("posts", "cheek")) >= whole.required
    (cage,) = (each for each in results.gearbox.couplings if isinstance(each, Cage))
    force = FORCE * results.stages[0].meshes[0].K_gamma
    assert whole.deflection == pytest.approx(force * cage.posts.compliance, rel=1e-3) and not whole.findings
    thin = replace(cage, posts=replace(cage.posts, cheek=0.6 * cage.posts.cheek))
    (soft,) = rate_structures(replace(results.gearbox, couplings=(thin,)), service_of(results.design), results.stages)
    assert [finding.code for finding in soft.findings] == ["carrier-twist"]
