"""Planet loads, the choice of their bearings, and each finding of a round housing."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from gearcalc.data.bolts import screw
from gearcalc.design import parse
from gearcalc.elements.carriers import pin_stress
from gearcalc.elements.joints.bolted import clamp_force
from gearcalc.evaluation import evaluate
from gearcalc.findings import DesignError
from gearcalc.rating import rate_stages
from gearcalc.stages.planetary.carrier import Carrier, keeper_for
from gearcalc.stages.planetary.loads import centrifugal_force, lever, planet_loads
from gearcalc.stages.planetary.planet_room import planet_bearing_margin
from gearcalc.synthesis.housings.round.casing import design_casing
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.layout.estimates import torsion_diameter
from gearcalc.train import connect, load_states, stage_ratio

MODELS = Path(__file__).parents[3] / "models"
WIND = (MODELS / "wind-turbine.toml").read_text(encoding="utf-8")
MARINE = (MODELS / "marine-reducer-published.toml").read_text(encoding="utf-8")


def small(power=20, speed=1000, teeth=(24, 30, 84), planets=3, module=2.5, width=40, more=""):
    return (
        f'[duty]\npower = {power}\nspeed = {speed}\n[[stage]]\ntype = "planetary"\nteeth = {list(teeth)}\n'
        f"planets = {planets}\nmodule = {module}\nface_width = {width}\nshift = 0\n{more}\n"
    )


def rated(text):
    design = parse(text)
    train = connect(design)
    states = load_states(design, train, [float(stage_ratio(stage)) for stage in design.stage])
    return design, states, rate_stages(design, train, states)


def casing_of(text, index=0, shafts=1.0):
    """With shafts of about the usual size, or `shafts` times that."""
    design, states, stages = rated(text)
    load, ends = states[0].stages[index], []
    for gear, torque in zip(
        design.stage[index].kind.on_shafts(design.stage[index]), (load.from_torque, load.to_torque), strict=True
    ):
        d = round(shafts * max(12, float(torsion_diameter(torque, 80))))
        ends.append(End(d, 0, 0, 0, 0) if gear == 0 else End(1.1 * d, d, 1.5 * d, 10, 1.1 * d))
    return design_casing(design, index, stages[index], states, tuple(ends))


def errors(casing):
    return {(finding.code, finding.subject) for finding in casing.findings if finding.severity == "error"}


def test_the_marine_planets_carry_151_8_kN_of_centrifugal_force():
    assert centrifugal_force(43.46, 273, 1080) == pytest.approx(151_800, rel=1e-3)
    _, states, stages = rated(MARINE)
    assert 43.46 * planet_loads(stages[0], 0, states).acceleration[0] == pytest.approx(151_800, rel=1e-3)


def test_the_pins_take_the_carriers_whole_torque():
    """381 972 N·m on four pins at 355 mm is the load of both meshes."""
    _, states, (stage,) = rated(WIND)
    loads, mesh = planet_loads(stage, 0, states), stage.meshes[0]
    assert loads.tangential[0] == pytest.approx(381_972e3 / 4 / 355 * 1.25 * 1.25, rel=1e-5)
    assert mesh.K_gamma == 1.25  # 1 + 0.25 √(4 − 3), as the sun floats
    assert loads.speed[0] == pytest.approx(25 * 78 / 28)
    assert loads.moment[0] == 0


def test_a_plain_bearing_is_rated_for_both_meshes_and_the_centrifugal_force():
    casing = casing_of(MARINE)
    K_gamma = rated(MARINE)[2][0].meshes[0].K_gamma
    meshes, flung = 93_725e3 / 4 / 273 * 1.5 * K_gamma, 151_800 * casing.internals.seat.mass / 43.46
    assert casing.internals.seat.mass == pytest.approx(43.46, rel=0.2)
    assert casing.internals.seat.result.F_r * casing.internals.seat.rows == pytest.approx(
        math.hypot(meshes, flung), rel=2e-3
    )


@pytest.mark.parametrize("index", [0, 1])
def test_the_marine_planets_get_plain_bearings_as_no_rolling_one_lasts(index):
    assert casing_of(MARINE, index).internals.seat.bearing.type == "plain"
    rolling = casing_of(MARINE.replace("gap = 25", 'gap = 25\nplanet_bearing = "rolling"'), index)
    assert ("bearing-life", f"stage{index + 1}-planet-bearing") in errors(rolling)


def test_the_wind_turbines_planets_get_rolling_bearings_that_last():
    casing = casing_of(WIND)
    result = casing.internals.seat.result
    assert not casing.findings
    assert result.L_10h == pytest.approx((result.C / result.F_r) ** (10 / 3) * 1e6 / 60 / (25 * 78 / 28))
    assert result.L_10h >= 12_500
    assert result.quantity == 4 * casing.internals.seat.rows


def test_a_slow_planet_that_no_rolling_bearing_carries_gets_a_finding_and_no_plain_bearing():
    casing = casing_of(WIND.replace("bearing_life = 12500", "bearing_life = 500000"))
    assert casing.internals.seat.bearing.type != "plain"
    assert ("bearing-life", "stage1-planet-bearing") in errors(casing)


def test_a_stated_plain_bearing_at_low_speed_is_kept_with_a_warning():
    casing = casing_of(WIND + 'planet_bearing = "plain"\n')
    assert casing.internals.seat.bearing.type == "plain"
    assert any(f.code == "bearing-life" and f.severity == "warning" for f in casing.findings)


def test_a_single_helix_tilts_its_planet_and_a_double_one_does_not():
    single, double = (casing_of(small(more=f"helix_angle = 20\ndouble_helical = {flag}")) for flag in ("false", "true"))
    _, states, (stage,) = rated(small(more="helix_angle = 20"))
    loads = planet_loads(stage, 0, states)
    # Each mesh's thrust is its tangential force times tan β, and the two are a planet's diameter apart.
    expected = loads.tangential[0] / 2 * math.tan(math.radians(20)) * 30 * 2.5 / math.cos(math.radians(20))
    assert loads.moment[0] == pytest.approx(expected)
    seat = single.internals.seat
    across = seat.mass * loads.acceleration[0] / 2 + expected / (seat.centres[1] - seat.centres[0])
    assert seat.result.F_r == pytest.approx(math.hypot(loads.tangential[0] / 2, across))
    assert double.internals.seat.result.F_r * double.internals.seat.rows == pytest.approx(loads.tangential[0], rel=0.01)


def test_four_rows_share_a_moment_by_their_distances():
    # Rows at ±40 and ±20: forces F and F/2 give a moment of 2 (40 F + 20 F / 2).
    assert lever(4, 20.0, 100.0) == pytest.approx(100.0)


def test_a_pin_is_a_beam_loaded_at_its_bearings():
    # Ø50 with two rows 30 wide, 5 from the cheeks: the arm is 10 + 5 + 15.
    bending, shear = 50_000 * 30 / (math.pi * 50**3 / 32), 50_000 / (math.pi * 25**2)
    assert pin_stress(100_000, 50, 2, 30, 5) == pytest.approx(math.hypot(bending, math.sqrt(3) * shear))


def test_a_posts_section_agrees_with_a_count_of_points():
    carrier = Carrier("c", 4, 355, 150, 138, 53, 533, 355, 215, 330, 1, keeper_for(150, 355, 170))
    x, y = np.meshgrid(np.arange(0.25, 540, 0.5), np.arange(-299.75, 300, 0.5))
    inside = (np.hypot(x, y) < 533) & (np.hypot(x, y) > carrier.post_start) & ((x - np.abs(y)) / math.sqrt(2) > 215)
    area, modulus = inside.sum() / 4, (y[inside] ** 2).sum() / 4 / y[inside].max()
    posts = carrier.posts
    assert (posts.area, posts.modulus, posts.radius) == pytest.approx((area, modulus, x[inside].mean()), rel=5e-3)
    force = 50_000 * 355 / x[inside].mean()
    assert carrier.posts.stresses(100_000) == pytest.approx((force * 276 / 2 / modulus, 1.5 * force / area), rel=5e-3)


def test_the_rings_screws_hold_its_torque_with_realistic_friction():
    bolts = casing_of(WIND).ring_bolts
    held = 2 * 0.12 * bolts.count * clamp_force(screw(bolts.d), "10.9") * bolts.circle / 2000
    assert held >= 1.3 * 1.25 * 297_938


def test_stated_sizes_are_kept():
    assert casing_of(WIND + "outer_diameter = 1320\n").ring_diameter == 1320
    assert casing_of(WIND + 'bore = ["auto", 240, "auto"]\n').internals.seat.bearing.D == 240
    assert casing_of(WIND + "pin_diameter = 120\n").internals.seat.bearing.d == 120
    assert casing_of(WIND + 'planet_bearing = "NUP 322"\n').internals.seat.bearing.designation == "NUP 322"


@pytest.mark.parametrize("text", [WIND, MARINE, small(more='fixed = "carrier"')])
def test_stating_what_was_chosen_gives_the_same_casing(text):
    design, *_ = rated(text)
    index = len(design.stage) - 1
    casing = casing_of(text, index)
    stated = f'bore = ["auto", {casing.bores[1]}, "auto"]\nouter_diameter = {casing.ring_diameter}\n'
    again = casing_of(text + stated, index)
    assert replace(again, findings=()) == replace(casing, findings=())
    assert bool(errors(again)) == bool(errors(casing))


@pytest.mark.parametrize(
    ("line", "key"),
    [
        ("outer_diameter = 1170", "outer_diameter"),
        ('planet_bearing = "NU 322"', "planet_bearing"),
        ('planet_bearing = "X1"', "planet_bearing"),
        ('planet_bearing = "6360"', "planet_bearing"),
        ('planet_bearing = "NUP 322"\npin_diameter = 100', "pin_diameter"),
        ("pin_diameter = 400", "pin_diameter"),
        ('bore = ["auto", 0, "auto"]', "bore"),
    ],
)
def test_a_stated_size_that_cannot_be_built_is_refused(line, key):
    with pytest.raises(DesignError, match=f"stage.0.{key}"):
        casing_of(f"{WIND}{line}\n")


@pytest.mark.parametrize(
    ("text", "shafts", "code", "subject"),
    [
        (WIND, 2.2, "clearance", "stage1"),
        (small(more='fixed = "sun"\ninput = "ring"'), 1.6, "clearance", "stage1"),
        (small(teeth=(18, 48, 114), planets=8), 1, "clearance", "stage1"),
        (small(1, teeth=(30, 12, 54), module=0.8, width=8), 1, "planet-rim", "stage1-planet"),
    ],
)
def test_each_check_can_fail(text, shafts, code, subject):
    assert (code, subject) in errors(casing_of(text, shafts=shafts))


@pytest.mark.parametrize(
    ("line", "code", "subject"),
    [
        ("pin_diameter = 40", "shaft-strength", "stage1-carrier-pins"),
        ("outer_diameter = 1200", "joint", "stage1-housing-screws"),
    ],
)
def test_a_stated_size_can_fail_its_joint(line, code, subject):
    assert (code, subject) in errors(evaluate(parse(f"{WIND}{line}\n")))


def test_a_casing_too_heavy_for_any_eye_bolt_is_to_be_slung():
    text = WIND.replace("module = 14", "module = 70").replace("= 355", "= 1775").replace("= 265", "= 1500")
    casing = casing_of(text)
    assert casing.mass > 2 * 29_000
    assert [f.severity for f in casing.findings if f.subject == "stage1-housing-eye-bolts"] == ["warning"]


def test_the_stub_of_a_fixed_sun_lets_the_carriers_shaft_through():
    casing = casing_of(small(teeth=(48, 24, 96), more='fixed = "sun"\ninput = "ring"'))
    ring_carrier, carrier = casing.ports
    assert not errors(casing)
    assert carrier.hub_at < -casing.internals.carrier.inside
    assert ring_carrier.hub_at > -carrier.hub_at + 20  # beyond both nuts


def test_a_box_stands_off_by_its_covers():
    design, states, (stage,) = rated(small())
    ends = End(25, 40, 40, 5, 25), End(45, 40, 60, 10, 45)
    near, far = (
        design_casing(design, 0, stage, states, (replace(ends[0], standoff=height), ends[1])).ports[0].wall_at
        for height in (10, 35)
    )
    assert far - near == 25


def estimate(text, index=0):
    design, states, stages = rated(text)
    stage, loads = stages[index], planet_loads(stages[index], index, states)
    planet = stage.gears[1]
    return planet_bearing_margin(
        design,
        design.stage[index],
        stage.oil,
        root_diameter=np.array([planet.d_f, 0.5 * planet.d_f]),
        module=planet.m_n,
        width=planet.total_width,
        centre_distance=stage.meshes[0].a,
        force=loads.tangential[0],
        speed=loads.speed[0],
        carrier_speed=states[0].stages[index].carrier_speed,
        moment=loads.moment[0],
    )


@pytest.mark.parametrize("text", [WIND, MARINE, small(more="helix_angle = 15")])
def test_the_estimate_accepts_planets_that_have_bearings_and_refuses_them_at_half_the_size(text):
    whole, half = estimate(text)
    assert casing_of(text).internals.seat.result.passed
    assert whole >= 1 > half
