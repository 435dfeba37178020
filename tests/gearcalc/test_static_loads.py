"""Torque at standstill and `peak_torque`: loads that count in the static checks, and in no others."""

import json
from pathlib import Path

import pytest
from pytest import approx

from gearcalc.design import parse, read
from gearcalc.findings import DesignError
from gearcalc.records import plain
from gearcalc.train import connect, life, load_states
from tests.gearboxes import rated

PAIR = "[[stage]]\nteeth = [24, 71]\nmodule = 4\nface_width = 60\n"
PLANETS = '[[stage]]\ntype = "planetary"\nteeth = [24, 30, 84]\nplanets = 3\nmodule = 4\nface_width = 60\n'
SHAFTS = """
[[shaft]]
name = "input"
bearings = ["6212", "6212"]
[[shaft]]
name = "output"
bearings = ["6218", "6218"]
"""


def design(duty="", rest=PAIR, scope="gears"):
    return f'scope = "{scope}"\n[duty]\ntorque = 500\nspeed = 1450\napplication_factor = 1.25\n{duty}\n{rest}'


def load(speed, torque, hours=1000, more=""):
    return f"[[load]]\nspeed = {speed}\ntorque = {torque}\nhours = {hours}\n{more}\n"


def mesh_of(text):
    return rated(text).stages[0].meshes[0]


def test_a_peak_is_rated_against_the_static_limits_without_the_application_factor():
    mesh = mesh_of(design("peak_torque = 4000", PAIR + "factors = { K_Hbeta = 1, K_Halpha = 1, K_Falpha = 1 }"))
    peak, rise = mesh.states[-1], 4000 / 500
    assert (peak.name, peak.v, peak.K_v, peak.loss, peak.S_B, peak.N_L) == ("peak", 0, 1, 0, None, (0, 0))
    assert peak.sigma_F == approx([rise * nominal for nominal in mesh.sigma_F0])
    assert peak.sigma_H == approx([Z * mesh.sigma_H0 * rise**0.5 for Z in mesh.Z_BD])
    assert (peak.S_H, peak.S_F) == (mesh.S_H, mesh.S_F)
    # ISO 6336, case hardened: Z_NT = 1.6, Y_NT = 2.5 and Y_δrelT = 0.44 Y_S + 0.12.
    assert mesh.S_H[0] == approx(1.6 * 1500 / peak.sigma_H[0])
    assert mesh.S_F[0] == approx(2 * 461 * 2.5 * (0.44 * mesh.Y_S[0] + 0.12) / peak.sigma_F[0])


def test_a_peak_that_breaks_the_teeth_is_named():
    errors = [finding for finding in rated(design("peak_torque = 9000")).findings if finding.severity == "error"]
    assert {finding.code for finding in errors} == {"root-strength", "flank-strength"}
    assert all('static load "peak"' in finding.message for finding in errors)


def test_a_static_load_leaves_the_running_teeth_as_they_are():
    running = PAIR + load(1450, 500)
    before, after = (rated(design(rest=running + more)).stages[0] for more in ("", load(0, -900)))
    assert plain(after.gears) == plain(before.gears)
    for key in ("S_F", "S_H", "Y_M", "K_Hbeta", "S_B", "S_lambda"):
        assert getattr(after.meshes[0], key) == getattr(before.meshes[0], key)
    assert after.meshes[0].states[-1].reversed


def test_torque_at_standstill_passes_through_the_train():
    state = rated(design(rest=PAIR + load(1450, 500) + load(0, 7100, more='shaft = "output"'))).states[-1]
    assert state.at_rest and state.hours == 0
    assert (state.torques["input"], abs(state.torques["output"])) == approx((2400, 7100))


def test_a_state_at_rest_without_torque_counts_for_nothing():
    before, after = (rated(design(rest=PAIR + load(1450, 500) + more, scope="gearbox")) for more in ("", load(0, 0)))
    assert life(after.design) == 1000
    assert plain([after.stages, after.bearings, after.losses]) == plain([before.stages, before.bearings, before.losses])


def test_a_peak_loads_bearings_shafts_and_joints_but_does_not_wear_them():
    light, heavy = (rated(design(f"peak_torque = {peak}", PAIR + SHAFTS, "gearbox")) for peak in (500, 2500))
    for before, after in zip(light.bearings, heavy.bearings, strict=True):
        assert approx(before.S_0 * 1.25 * 500 / 2500, rel=0.1) == after.S_0
        assert after.L_10h == approx(before.L_10h, rel=0.02)
    assert {f.code for f in heavy.findings} - {f.code for f in light.findings} >= {"bearing-static", "joint"}
    before, after = light.shafts[0], heavy.shafts[0]
    assert after.S_yield == approx(before.S_yield * 2 * 500 / 2500, rel=0.05)  # without a peak, twice the load
    assert after.S_fatigue > 0.8 * before.S_fatigue
    keys = [next(joint for joint in results.joints if joint.name == "input-end") for results in (light, heavy)]
    assert keys[1].value == approx(keys[0].value * 2500 / (1.25 * 500) / 1.5)  # on two keys


def test_open_shafts_and_bearings_are_sized_for_a_peak():
    results = rated(design("peak_torque = 2500", scope="gearbox"))
    assert results.passed
    assert results.shafts[0].diameter > rated(design(scope="gearbox")).shafts[0].diameter


def test_planets_carry_the_peak_and_nothing_divides_by_its_speed():
    results = rated(design("peak_torque = 1500\nreversing = true", PLANETS + 'planet_bearing = "plain"', "gearbox"))
    json.dumps(plain(results), allow_nan=False)
    bush = next(bearing for bearing in results.bearings if "planet" in bearing.name)
    on_pin = (
        1500 * (1 + 84 / 24) * 1000 / results.stages[0].meshes[0].a / 3 * 1.1
    )  # K_γ of three planets, as the sun floats
    assert bush.F_r * bush.quantity / 3 == approx(on_pin, rel=0.01)
    assert [state.total for state in results.losses.states[-2:]] == [0, 0]


def test_the_search_sizes_the_teeth_for_a_peak():
    plain_duty, jammed = (rated(design(f"ratio = 3\n{peak}", "[[stage]]")) for peak in ("", "peak_torque = 5000"))
    assert jammed.passed
    assert jammed.gear_mass > 1.5 * plain_duty.gear_mass


def test_a_peak_below_the_rated_torque_is_refused():
    with pytest.raises(DesignError, match=r"peak_torque = 2\.5 must be at least the rated torque of 500 N·m"):
        parse(design("peak_torque = 2.5"))


def test_a_duty_of_static_loads_alone_runs_at_its_rated_load():
    results = rated(design("life = 5000", PAIR + load(0, 900)))
    assert [(state.name, state.hours) for state in results.states] == [("rated", 5000), ("load 1", 0)]
    with pytest.raises(DesignError, match="needs `power` or `torque`"):
        parse("[duty]\nspeed = 1450\n" + PAIR + load(0, 900))


@pytest.mark.parametrize(
    ("duty", "state", "excess"),
    [
        ("max_speed = 2900", load(2900, 100), None),
        ("", load(5000, 100), None),
        ("max_speed = 2900", load(-3000, 100), '3000 rpm at shaft "input", which exceeds max_speed = 2900'),
        ("max_speed = 2900\nreversing = true", load(1008, 100, more='shaft = "output"'), "2982 rpm"),
        ("peak_torque = 800", load(0, 900), '900 N·m at shaft "input", which exceeds peak_torque = 800'),
    ],
)
def test_a_state_beyond_a_limit_of_the_duty_is_reported(duty, state, excess):
    found = [f for f in rated(design(duty, PAIR + load(1450, 500) + state)).findings if f.code == "load-state"]
    assert [(f.severity, f'"load 2" needs {excess}' in f.message) for f in found] == [("warning", True)] * bool(excess)


def test_a_vehicles_drive_cycle_may_stand_still():
    vehicle = read(Path(__file__).parents[1] / "faults/stall.toml")
    states = load_states(vehicle, connect(vehicle), [3.2, 3.0])
    assert [(state.name, state.torques["input"]) for state in states if state.at_rest] == [("load 1", approx(200))]
    assert sum(state.hours for state in states) == life(vehicle) == 8 * 600
