"""Carriers are shaped by their loads."""

from dataclasses import replace

import pytest

from gearcalc.design import parse
from gearcalc.evaluation import evaluate
from gearcalc.parts.features import Holes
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
