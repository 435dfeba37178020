"""Flank modifications in REXS files."""

import math

import pytest

from gearcalc.exchange.format import files
from gearcalc.exchange.format.vocabulary import Kind
from gearcalc.exchange.reading import rate_graph
from gearcalc.exchange.writing import rexs_text
from gearcalc.sizing import size
from tests.gearcalc.rating.stages import PAIR, design_of
from tests.rexs_models import pair

CROWNED = {"helix_crowning_amount_datum_face": 0.008, "helix_crowning_amount_non_datum_face": 0.008}


def pinion(left, right=None, **attributes):
    """The pinion of another program's file, with these components on its flanks, and what was assumed."""
    model = pair()
    model.set("pinion", **attributes)
    for side, parts in (("left", left), ("right", left if right is None else right)):
        for kind, values in parts.items():
            model.add(f"{side} {kind}", kind, **values)
            model.relate("reference", f"pinion {side}", f"{side} {kind}")
    results = rate_graph(files.parse(model.xml().encode()), "box")
    return results.stages[0].gears[0], " ".join(results.imported.assumed)


def test_a_file_holds_the_amounts_in_the_standard_s_components():
    keys = {"tip_relief": [20, 0], "tip_relief_start": [99, "auto"], "crowning": [6, 0], "helix_correction": [0, -11]}
    graph = files.parse(rexs_text(size(design_of({**PAIR, **keys})), "1.0").encode())
    for kind, name, value in (
        (Kind.TIP_RELIEF, "tip_relief_depth", 0.02),
        (Kind.TIP_RELIEF, "tip_relief_datum_diameter", 99),
        (Kind.CROWNING, "helix_crowning_amount_non_datum_face", 0.006),
        (Kind.HELIX_SLOPE, "helix_slope", -0.011),
    ):
        assert [part.number(name) for part in graph.of_kind(kind)] == [value, value]
    first, second = rate_graph(graph, "box").stages[0].gears
    assert (first.tip_relief_start, first.crowning, second.crowning, second.helix_correction) == (99, 6, 0, -11)


@pytest.mark.parametrize(("face", "correction"), [("negative", 12), ("positive", -12)])
def test_a_slope_counts_from_the_datum_face(face, correction):
    gear, _ = pinion({"helix_slope": {"helix_slope": 0.012}, "helix_crowning": CROWNED}, datum_face_orientation=face)
    assert (gear.helix_correction, gear.crowning) == (correction, 8)


def test_an_uneven_crowning_keeps_the_relief_at_both_ends_but_for_a_constant():
    gear, _ = pinion({"helix_crowning": CROWNED | {"helix_crowning_amount_non_datum_face": 0.014}})
    assert (gear.crowning, gear.helix_correction) == (11, 6)


def test_the_length_of_a_tip_relief_is_a_roll_length():
    relief = {"tip_relief_depth": 0.015, "tip_relief_datum_length": 4.0, "shape_of_relief": "parabolic"}
    gear, assumed = pinion({"tip_relief": relief}, tip_diameter=66.0)
    rolls = [math.sqrt(diameter**2 - gear.d_b**2) / 2 for diameter in (66, gear.tip_relief_start)]
    assert (gear.tip_relief, rolls[0] - rolls[1]) == pytest.approx((15, 4))
    assert "in place of the parabolic one" in assumed


@pytest.mark.parametrize(("other", "correction"), [({}, 12), ({"helix_slope": {"helix_slope": -0.004}}, 4)])
def test_flanks_that_differ_are_rated_as_one_and_named(other, correction):
    gear, assumed = pinion({"helix_slope": {"helix_slope": 0.012}}, other)
    assert gear.helix_correction == correction and "pinion: its flanks' modifications differ" in assumed
