"""A build's design.toml gives the same gearbox, and any one of its keys can be changed."""

import math
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
import tomlkit

import gearcad
from gearcalc.design import parse
from gearcalc.recording import design_text
from gearcalc.records import plain
from tests import gearboxes

DUTY = "[duty]\npower = 11\nspeed = 1450\nratio_tolerance = 15\n"
PAIR = DUTY + "ratio = 4"
PLANETARY = DUTY + 'ratio = 5\n[[stage]]\ntype = "planetary"\nplanets = 3\nmodule = 3'
COAXIAL = (
    'scope = "gears"\n' + DUTY + 'ratio = 9\n[layout]\ncoaxial = ["input", "output"]\n[[stage]]\n[[stage]]\nmodule = 3'
)
MARINE = f"""scope = "gears"\n{DUTY}
[rating]
method = "IACS UR M56"
drive = "diesel"
[[stage]]
teeth = [21, 67]
module = 3
face_width = 40
"""
STATED = f"""{DUTY}
[lubricant]
viscosity_40 = 200
viscosity_100 = 18
[[stage]]
teeth = [21, 67]
module = 3
face_width = 40
centre_distance = 133
tip_diameter = [69.5, "auto"]
[[shaft]]
name = "output"
diameter = 50
"""
# The strength of changed gears is for the rating to judge; no other error may follow from a change.
STRENGTH = {"root-strength", "flank-strength", "bearing-life"}


@cache
def rated(design):
    if "=" in design:
        return gearcad.rate(parse(design))
    return replace(gearboxes.rated(design), given=gearcad.load(design))  # a model, which other tests size too


@cache
def written(design):
    return design_text(rated(design), Path())


def changed(design, table, key, change):
    """The results of the written file with one key changed, in the last table of that name."""
    data = tomllib.loads(written(design))
    keys = data[table][-1] if isinstance(data[table], list) else data[table]
    keys[key] = change(keys[key]) if callable(change) else change
    return rated(tomlkit.dumps(data))


def as_built(gearbox):
    """Without the stages' tables, which tell what was stated and what was left open."""
    return replace(gearbox, stages=tuple(replace(stage, table=None) for stage in gearbox.stages))


def faults(results):
    return [f for f in results.findings if f.severity == "error" and f.code not in STRENGTH]


@pytest.mark.parametrize("design", [PAIR, PLANETARY, COAXIAL, MARINE, STATED, "boring-mill"], ids=range(6))
def test_unchanged_it_gives_the_same_gearbox_and_is_written_the_same(design):
    first, again = rated(design), rated(written(design))
    assert as_built(again.gearbox) == as_built(first.gearbox)
    assert [plain((s.gears, s.meshes)) for s in again.stages] == [plain((s.gears, s.meshes)) for s in first.stages]
    assert design_text(again, Path()) == written(design)
    assert "span_teeth" not in written(design)


def test_what_was_stated_is_kept():
    data = tomllib.loads(written(STATED))
    assert data["lubricant"] == {"viscosity_40": 200, "viscosity_100": 18}
    assert (data["stage"][0]["centre_distance"], data["stage"][0]["tip_diameter"]) == (133, [69.5, "auto"])
    assert data["shaft"][-1]["diameter"] == 50
    assert changed(STATED, "shaft", "diameter", 55).design.shaft[-1].diameter == 55


def test_the_results_still_hold_every_value():
    design = rated(PAIR).design
    assert all((design.lubricant.viscosity_100, design.shaft[0].diameter, *design.stage[0].tip_diameter))


@pytest.mark.parametrize(
    ("design", "key", "change"),
    [
        (PAIR, "teeth", lambda z: [z[0] - 1, z[1]]),
        (PAIR, "teeth", lambda z: [z[0], z[1] + 1]),
        (PAIR, "module", lambda m: 1.5 * m),
        (PAIR, "face_width", 60),
        (PAIR, "helix_angle", 0),
        (PAIR, "helix_angle", 25),
        (PAIR, "pressure_angle", 25),
        (PAIR, "shift", [0.3, 0]),
        (PAIR, "material", "31CrMoV9"),
        (PAIR, "accuracy", 8),
        (PLANETARY, "teeth", lambda z: [z[0] + 1, z[1], z[2] + 2]),
        (PLANETARY, "module", 4),
        (PLANETARY.replace("planets = 3", "teeth = [24, 36, 96]"), "planets", lambda count: 7 - count),
        (PLANETARY, "planet_bearing", "plain"),
        (COAXIAL, "teeth", lambda z: [z[0], z[1] + 1]),
    ],
    ids=lambda value: value if isinstance(value, str) and "=" not in value else "",
)
def test_a_key_of_a_stage_can_be_changed(design, key, change):
    results = changed(design, "stage", key, change)
    assert faults(results) == []
    # The teeth mesh without slack: inv α_wt = inv α_t + 2 tan α_n (x_1 + x_2) / (z_1 + z_2).
    (first, second, *_), mesh = results.stages[-1].gears, results.stages[-1].meshes[0]
    working, alpha_t = math.acos((first.d_b + second.d_b) / 2 / mesh.a), math.acos(first.d_b / first.d)
    spread = 2 * math.tan(math.radians(first.alpha_n)) * (first.x + second.x) / (first.z + second.z)
    assert math.tan(working) - working == pytest.approx(math.tan(alpha_t) - alpha_t + spread, abs=1e-6)


def test_the_oil_follows_its_grade_and_base():
    """Makers list about 15 mm²/s at 100 °C for a mineral VG 150, and 1000 kg/m³ for a polyglycol."""
    assert changed(PAIR, "lubricant", "grade", "ISO VG 150").stages[0].oil.viscosity_100 == pytest.approx(15, abs=0.5)
    assert changed(PAIR, "lubricant", "base", "polyglycol").stages[0].oil.density == pytest.approx(1000, abs=20)


@pytest.mark.parametrize(("bearing", "bore"), [("32212", 60), ("22213", 65), ("6314", 70)])
def test_a_shaft_and_its_hub_follow_a_new_bearing(bearing, bore):
    results = changed(PAIR + "\n[[stage]]\ncentre_distance = 125", "shaft", "bearings", bearing)
    assert faults(results) == []
    assert results.design.shaft[-1].diameter == bore < results.stages[-1].gears[1].bore


def test_what_the_marine_rule_sets_follows_the_drive_and_the_method():
    assert changed(MARINE, "rating", "drive", "turbine").design.duty.application_factor == 1
    assert (
        changed(MARINE, "rating", "service", "auxiliary").design.rating.min_root < rated(MARINE).design.rating.min_root
    )
    assert changed(PAIR, "rating", "method", "DIN 3990").design.rating.root_thickness == "nominal"
