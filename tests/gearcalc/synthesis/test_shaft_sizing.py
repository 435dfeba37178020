"""What is open is sized until it passes, and what is stated is kept and checked."""

import math
from dataclasses import replace

import pytest

from gearcalc.design import parse
from gearcalc.design.writing import dumps
from gearcalc.evaluation import evaluate, service_of
from gearcalc.findings import DesignError
from gearcalc.model.bearings import Freedom
from gearcalc.model.bodies import Planet
from gearcalc.model.couplings import ShaftJoint
from gearcalc.parts.segments import spans
from gearcalc.records import plain
from gearcalc.synthesis.drivetrain import size_drivetrain
from gearcalc.synthesis.shafts.mounting import mounting_findings
from tests.benchmarks.duties import duty
from tests.gearboxes import rated

PAIR = """
[duty]
power = 30
speed = 1450
[[stage]]
teeth = [23, 82]
module = 3
helix_angle = 12
face_width = 55
"""
TWO_SPEEDS = """
[duty]
power = 10
speed = 1450
[[stage]]
from = "input"
to = "slow"
teeth = [20, 80]
module = 2.5
face_width = 35
[[stage]]
from = "input"
to = "fast"
teeth = [40, 60]
module = 2.5
face_width = 25
[[range]]
name = "low"
couple = ["slow", "output"]
[[range]]
name = "high"
couple = ["fast", "output"]
"""
STATED = ["wind-turbine", "marine-reducer-published", "twin-output-reducer-published", "boring-mill-published"]


def with_output(keys):
    return rated(f'{PAIR}[[shaft]]\nname = "output"\n{keys}')


def errors(results):
    return {(finding.code, finding.subject) for finding in results.findings if finding.severity == "error"}


def test_an_open_gearbox_passes_without_much_to_spare():
    results = rated(PAIR)
    assert results.passed
    assert all(bearing.L_10h >= 20_000 for bearing in results.bearings)
    assert all(1.5 <= min(shaft.S_fatigue, shaft.S_yield) < 8 for shaft in results.shafts)


@pytest.mark.parametrize("model", STATED)
def test_every_shaft_and_bearing_is_in_the_results(model):
    results = rated(model)
    written, suns = plain(results), [stage.gears[0].name for stage in results.stages if stage.floating == "sun"]
    assert [shaft["name"] for shaft in written["shafts"]] == [*results.train.shafts, *suns]
    assert {name for shaft in written["shafts"] for name in shaft["bearings"]} <= {
        b["name"] for b in written["bearings"]
    }
    assert all(shaft["S_fatigue"] > 0 and shaft["critical_speed"] > 0 for shaft in written["shafts"])
    sized = {"assembly", "axial-hold", "bearing-life", "joint", "clearance"}
    assert {error for error in errors(results) if error[0] in sized} == set()


def as_built(gearbox):
    """Without what tells stated keys from open ones: the stages' tables, and the advice for a joint that fails."""
    stages = tuple(replace(stage, table=None) for stage in gearbox.stages)
    couplings = tuple(replace(each, mend="") if isinstance(each, ShaftJoint) else each for each in gearbox.couplings)
    return replace(gearbox, stages=stages, couplings=couplings)


@pytest.mark.parametrize("design", [*STATED, PAIR, TWO_SPEEDS], ids=[*STATED, "pair", "two-speeds"])
def test_the_written_design_gives_the_same_machine(design):
    first = rated(design)
    again = evaluate(parse(dumps(first.design)))
    assert as_built(again.gearbox) == as_built(first.gearbox)
    assert plain(again.shafts) == plain(first.shafts)
    assert dumps(again.design) == dumps(first.design)


@pytest.mark.parametrize(
    ("keys", "code", "subject"),
    [
        ("diameter = 25", "shaft-strength", "output"),
        ("diameter = 35", "joint", "output-end"),
        ('bearings = "6010"', "bearing-life", "output-bearing-a"),
        ('bearings = "22340"', "clearance", "stage1"),
        ('diameter = 45\nmaterial = "S235JR"', "shaft-strength", "output"),
    ],
)
def test_what_is_stated_and_too_weak_gives_a_finding(keys, code, subject):
    assert (code, subject) in errors(with_output(keys))


@pytest.mark.parametrize(("load", "severity"), [(7000, "warning"), (15000, "error")])
def test_a_bearing_that_is_tilted_too_far(load, severity):
    results = with_output(f'bearings = "30206"\nbody_diameter = 36\nradial_load = {load}')
    assert {finding.severity for finding in results.findings if finding.code == "bearing-tilt"} == {severity}


def test_a_shaft_that_would_whirl_gives_a_finding():
    fast = PAIR.replace("speed = 1450", "speed = 40000").replace("face_width = 55", "face_width = 150")
    assert ("critical-speed", "output") in errors(
        rated(f'{fast}[[shaft]]\nname = "output"\ndiameter = 20\nbody_diameter = 20')
    )
    assert ("critical-speed", "output") not in errors(rated(fast))


@pytest.mark.parametrize("joint", ["key", "spline", "straight spline", "shrink fit"])
def test_a_stated_joint_is_built(joint):
    results = with_output(f'joint = "{joint}"')
    assert results.passed
    assert [hub.joint for hub in results.gearbox.shafts["output"].hubs] == [joint]


@pytest.mark.parametrize("kind", ["deep groove", "cylindrical", "tapered", "spherical"])
def test_a_stated_type_of_bearing_is_chosen(kind):
    results = rated(f'{PAIR.replace("helix_angle = 12", "")}[[shaft]]\nname = "output"\nbearing_type = "{kind}"')
    assert results.passed
    assert {support.catalogue.type for support in results.gearbox.shafts["output"].bearings} == {kind}


def test_the_other_keys_of_a_shaft_are_kept():
    results = with_output('material = "1.6582"\ndiameter = 70\nbody_diameter = 90\nbore = 25\nlocating = "b"')
    shaft = results.gearbox.shafts["output"]
    assert shaft.steel.name == "34CrNiMo6"
    assert [(support.catalogue.d, support.role) for support in shaft.bearings] == [(70, "floating"), (70, "locating")]
    assert results.stages[0].gears[1].bore == 90
    assert [segment.diameter for segment in shaft.bore] == [0, 25]  # closed at the end that is in the oil
    integral = with_output('joint = "integral"').gearbox
    assert integral.hub_of(integral.gears["stage1-wheel"]) is None


def test_a_free_end_is_keyed_unless_a_spline_is_stated():
    keyed, splined = (r.gearbox.shafts["output"].segments[-1] for r in (rated(PAIR), with_output('end = "spline"')))
    assert (keyed.role, bool(keyed.keyway), bool(keyed.spline)) == ("shaft end", True, False)
    assert (splined.role, bool(splined.keyway), bool(splined.spline)) == ("shaft end", False, True)


def test_a_higher_least_safety_gives_a_thicker_shaft():
    strict = rated(PAIR + "[rating]\nmin_shaft = 5")
    assert min(strict.shafts[1].S_fatigue, strict.shafts[1].S_yield) >= 5
    assert strict.shafts[1].diameter > rated(PAIR).shafts[1].diameter


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('bearings = "6099"', "not in the bearing catalogue"),
        ("diameter = 53", "standard bore"),
        ('diameter = 50\nbearings = "6212"', "not the bore"),
        ('bearings = ["30212", "NU 212"]', "go together"),
        ('bearings = "NU 212"', "locate it"),
        ('bearings = "6212"\nbearing_type = "tapered"', "deep groove"),
        ('material = "42CrMo5"', "42CrMo4"),
    ],
)
def test_a_shaft_that_cannot_be_built_is_refused(keys, words):
    with pytest.raises(DesignError, match=words):
        with_output(keys)


def test_an_end_load_on_a_shaft_with_no_free_end_is_refused():
    with pytest.raises(DesignError, match="has no free end"):
        rated(TWO_SPEEDS + '[[shaft]]\nname = "slow"\nradial_load = 100')


def test_axes_that_cannot_meet_are_refused():
    with pytest.raises(DesignError, match=r"centre distances 125 .*, 127.5"):
        rated(TWO_SPEEDS.replace("[40, 60]", "[42, 60]"))


def test_a_coupling_engages_in_its_own_range_only():
    gearbox = rated(TWO_SPEEDS).gearbox
    assert len(gearbox.clutches) == 2
    for sleeve in gearbox.clutches:
        other = gearbox.shafts[sleeve.other]
        engaged = {"slow": "low", "fast": "high"}[sleeve.other]
        for name, shift in sleeve.travel.items():
            overlap = min(sleeve.end + shift, other.end) - max(sleeve.start + shift, other.start)
            assert overlap >= sleeve.spline.major / 2 - 1 if name == engaged else overlap < -2


def test_a_double_helix_lets_one_of_its_shafts_float():
    shafts = rated(PAIR.replace("helix_angle = 12", "helix_angle = 25\ndouble_helical = true")).shafts
    assert shafts[0].bearing_roles == ("floating", "floating")
    assert shafts[1].bearing_roles != ("floating", "floating")


def test_a_shaft_too_fast_for_rolling_bearings_gets_plain_ones():
    assert {bearing.type for bearing in rated("marine-reducer-published").bearings[:2]} == {"plain"}


class TestMounting:
    @pytest.fixture
    def shaft(self):
        return with_output('bearing_type = "spherical"').gearbox.shafts["output"]

    def codes(self, shaft):
        return {finding.code for finding in mounting_findings(shaft, floats=False)}

    def test_a_sized_shaft_can_be_put_together(self, shaft):
        assert not self.codes(shaft)

    def test_a_missing_retainer_of_any_kind_is_found(self, shaft):
        assert {ring.kind for ring in shaft.retainers} == {"spacer", "lock nut", "circlip"}
        for ring in shaft.retainers:
            others = tuple(other for other in shaft.retainers if other is not ring)
            assert self.codes(replace(shaft, retainers=others)) == {"axial-hold"}

    def test_a_shaft_that_no_bearing_locates_is_found(self, shaft):
        loose = tuple(replace(support, holds=Freedom.RADIAL) for support in shaft.bearings)
        assert self.codes(replace(shaft, bearings=loose)) == {"axial-hold"}

    def test_an_end_that_a_bearing_cannot_pass_is_found(self, shaft):
        d = shaft.bearings[1].catalogue.d
        for diameter, codes in ((d + 0.5, {"assembly"}), (d - 0.5, set())):
            segments = (*shaft.segments[:-1], replace(shaft.segments[-1], diameter=diameter))
            assert self.codes(replace(shaft, segments=segments)) == codes


def test_a_suns_shaft_stays_below_its_roots_as_far_as_the_planets_reach():
    gears = 'type = "planetary"\nplanets = 3\nteeth = [21, 42, 105]\nmodule = 6\nface_width = 30\nfloating = "none"'
    results = rated(f'[duty]\npower = 50\nspeed = 980\n[[stage]]\n{gears}\nplanet_bearing = "22316"')
    gearbox, sun = results.gearbox, results.stages[0].gears[0]
    place, shaft = gearbox.gears[sun.name], gearbox.shafts[gearbox.gears[sun.name].body]
    half = next(body for body in gearbox.bodies.values() if isinstance(body, Planet)).width / 2
    assert half > sun.b / 2 + 30  # the planets' bearings are far wider than their teeth
    beside = [s for _, high, s in spans(shaft.segments, shaft.start) if high > place.plane - half - 2 and not s.teeth]
    assert max(segment.diameter for segment in beside) < sun.d_f


def test_small_planets_keep_the_running_gap_between_their_tips():
    stage = rated(duty(41)).stages[0]
    assert 2 * stage.meshes[0].a * math.sin(math.pi / stage.planets) - stage.gears[1].d_a >= 2


def test_the_nut_that_holds_a_sun_stays_below_the_planets_teeth():
    results = rated(duty(102))
    suns = [stage.gears[0] for stage in results.stages if stage.type == "planetary"]
    assert suns
    for sun in suns:
        place = results.gearbox.gears[sun.name]
        rings = results.gearbox.shafts[place.body].retainers
        beside = [r for r in rings if min(abs(r.start - place.plane), abs(r.end - place.plane)) < place.width / 2 + 1]
        assert all(ring.outer_diameter + 4 <= sun.d_f for ring in beside if ring.nut)


def test_dowels_leave_metal_at_the_edge_of_a_rings_flange():
    results = rated(duty(127))
    bolts = size_drivetrain(service_of(results.design), results.stages).casings[0].casing.shell.bolts
    assert (bolts.outside - bolts.circle - bolts.dowel) / 2 >= 0.2 * bolts.dowel


def test_a_fast_and_heavily_loaded_idler_gets_plain_bearings_on_a_shaft_stiff_enough_for_them():
    gears = 'type = "idler"\nteeth = [79, 64, 51]\nmodule = 8\nhelix_angle = 10\nface_width = 145'
    results = rated(f"[duty]\npower = 14500\nspeed = 3792\napplication_factor = 1.75\n[[stage]]\n{gears}")
    assert {bearing.type for bearing in results.bearings} == {"plain"}
    assert all(bearing.passed for bearing in results.bearings)
    assert max(shaft.slope_at_bearings for shaft in results.shafts) <= 0.3


def test_a_shaft_through_a_hollow_one_and_facing_ends_keep_the_stated_running_gap():
    shafts = rated(TWO_SPEEDS + "[layout]\nrunning_gap = 6").gearbox.shafts
    (sleeve,) = (shaft for shaft in shafts.values() if shaft.bore)
    passing = [s for low, high, s in spans(shafts["output"].segments, shafts["output"].start) if s.role == "seal seat"]
    assert sleeve.bore[0].diameter - passing[0].diameter >= 12
    (solid,) = (shafts[name] for name in ("slow", "fast") if name != sleeve.name)
    assert max(solid.start - shafts["output"].end, shafts["output"].start - solid.end) >= 6


def test_a_bearing_housings_cover_screws_are_rated_against_thrust():
    """VDI 2230 preloads an M8 to 18.6, 27.3 and 32 kN by class. So four open safely up to 33, 48 and 56 kN."""
    gears = 'type = "planetary"\nplanets = 3\nteeth = [21, 24, 69]\nmodule = 2\nface_width = 25'
    text = f'[duty]\npower = 1\nspeed = 500\n[[stage]]\n{gears}\n[[shaft]]\nname = "output"\n'
    text += 'bearings = "6208"\nlocating = "b"\n'
    rows = {}
    for thrust in (2000, 40_000, 90_000):
        results = rated(f"{text}axial_load = {thrust}")
        (rows[thrust],) = (joint for joint in results.joints if joint.name == "output cover screws")
        (grade,) = {each.grade for each in results.gearbox.couplings if each.name == "output cover screws"}
        assert rows[thrust].designation == f"4 x M8 - {grade}"
    assert [(row.designation[9:], row.passed) for row in rows.values()] == [
        ("8.8", True),
        ("10.9", True),
        ("12.9", False),
    ]


def test_three_pairs_cannot_return_to_their_axis_in_one_plane():
    stages = "".join(f"[[stage]]\nteeth = [20, 60]\nmodule = {module}\nface_width = 30\n" for module in (2, 3, 5))
    with pytest.raises(DesignError, match=r"layout.coaxial: with all shafts in one plane"):
        rated(f'[duty]\npower = 1\nspeed = 1450\n[layout]\ncoaxial = ["input", "output"]\n{stages}')


def test_the_neck_beside_a_small_pinion_may_lie_as_near_its_wheel_as_the_roots_do():
    gears = "teeth = [17, 81]\nmodule = 1\nface_width = [13, 11]"
    assert rated(f"[duty]\npower = 0.1\nspeed = 1450\n[[stage]]\n{gears}").passed


def test_a_weak_neck_beside_an_overhung_pinion_does_not_swell_the_bearings():
    stages = "teeth = [52, 121]\nmodule = 2\nface_width = 45", "teeth = [17, 126]\nmodule = 4.5\nface_width = 51"
    text = duty(6).replace("helix_angle = 15", f"helix_angle = 15\n{stages[0]}") + f"\nhelix_angle = 10\n{stages[1]}\n"
    results = rated(text.replace("ratio = 17.76\n", ""))
    assert "shaft-strength" in {finding.code for finding in results.findings}
    assert max(support.catalogue.d for support in results.gearbox.shafts["shaft2"].bearings) < 200


def test_the_bolts_beside_an_overhung_pinion_do_not_force_larger_gears():
    # The teeth themselves set their size: each stage lies near the least safety of its roots or its flanks.
    for stage in rated(duty(6)).stages:
        (mesh,), limits = stage.meshes, stage.limits
        assert min(min(mesh.S_F) / limits["min_root"], min(mesh.S_H) / limits["min_flank"]) < 1.15
