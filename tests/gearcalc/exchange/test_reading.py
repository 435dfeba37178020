"""Files of other programs. Expected values follow from the lever rule and ISO 281."""

import math

import pytest

from gearcalc.exchange.format import files
from gearcalc.exchange.reading import rate_graph
from gearcalc.exchange.stating import design_file
from gearcalc.findings import DesignError
from tests.gearboxes import rated
from tests.rexs_models import pair, planetary

F_T = 2000 * 100 / 60
F_R = F_T * math.tan(math.radians(20))
F_N = math.hypot(F_T, F_R)


def rate(model):
    return rate_graph(files.parse(model.xml().encode()), "box")


def by_name(rows):
    return {row.name: row for row in rows}


def codes(results):
    return {(finding.code, finding.subject) for finding in results.findings}


def test_a_pair_is_rated_with_its_shafts_and_bearings():
    results = rate(pair())
    assert (results.stages[0].ratio, results.stages[0].meshes[0].F_t) == pytest.approx((3, F_T))
    assert by_name(results.shafts)["in"].reactions == pytest.approx((F_N * 2 / 3, F_N / 3))
    life = (20_000 / (F_N * 2 / 3)) ** 3 * 1e6 / (60 * 1000)
    assert by_name(results.bearings)["in a"].L_10h == pytest.approx(life)
    middle = F_N * (2 / 3 * 0.040 - 0.030 / 8)  # the gear spreads its force over its 30 mm
    assert max(section.M_b for section in results.shafts[0].sections) == pytest.approx(middle, rel=1e-4)
    assert [gear.bore for gear in results.stages[0].gears] == [30, 45]
    assert results.imported.names["stage1-wheel"] == "wheel"


def test_it_lists_what_it_assumed_and_ignored():
    model = pair().set("pinion", tip_diameter=1.0, chamfer_at_tooth_end=0.5).add("hole", "transverse_bore", "in", d=3)
    record = rate(model).imported
    assert "stage1-pinion, stage1-wheel: 18CrNiMo7-6, case hardened, as no material is given" in record.assumed
    assert set(record.ignored) == {
        "pinion: a tip_diameter of 1 mm, which does not fit its teeth",
        "transverse_bore: 1 component, whole",
        "cylindrical_gear: chamfer_at_tooth_end",
    }


def test_load_cases_bring_their_hours_and_outside_forces():
    model = pair().set("unit", operating_time=(1000, "h"))
    model.add("belt", "external_load", "in", u_coordinate_on_shaft=10, transmits_torque=False)
    model.cases = [
        {"unit": {"operating_time_fraction": 25}, "belt": {"force_w_direction": (2, "kN")}},
        {"unit": {"operating_time_fraction": 75}, "motor": {"torque_around_u_axis": 50}},
    ]
    results = rate(model)
    assert [state.hours for state in results.states[1:]] == [250, 750]
    assert [state.torques["in"] for state in results.states[1:]] == pytest.approx([100, 50])
    # The wheel lies towards +w, so the mesh pushes the pinion against the belt, which overhangs by a quarter span.
    loads = math.hypot(F_T * 2 / 3, 2000 * 1.25 - F_R * 2 / 3), F_N / 3
    mean = (0.25 * loads[0] ** 3 + 0.75 * loads[1] ** 3) ** (1 / 3)
    assert (by_name(results.bearings)["in a"].F_r, by_name(results.bearings)["in a"].P) == pytest.approx(
        (loads[0], mean)
    )


@pytest.mark.parametrize(("sense", "loaded"), [(1, "in a"), (-1, "in b")])
def test_the_sense_of_rotation_and_the_hand_say_which_bearing_takes_the_thrust(sense, loaded):
    """A right-handed pinion that drives about +u is pushed along +u, as a screw would be."""
    model = pair(beta=15).set("in", rotational_speed=1000 * sense).set("motor", torque_around_u_axis=100 * sense)
    model.set("in a", axial_force_absorption="positive").set("in b", axial_force_absorption="negative")
    thrusts = {name: bearing.F_a for name, bearing in by_name(rate(model).bearings).items()}
    assert thrusts[loaded] == pytest.approx(F_T * math.sin(math.radians(15)))
    assert thrusts["in a"] + thrusts["in b"] == pytest.approx(thrusts[loaded])


def test_thrust_that_no_bearing_holds_fails():
    assert ("bearing-thrust", "in") in codes(rate(pair(beta=15).set("in a", axial_force_absorption="no_direction")))


def test_a_shaft_whose_u_axis_points_the_other_way_gives_the_same():
    turned = pair(beta=15).set("out", support_vector=[200, 0, 120], u_axis_vector=[-1, 0, 0])
    turned.set("wheel", u_coordinate_on_shaft=120).set("machine", u_coordinate_on_shaft=10)
    turned.set("out a", u_coordinate_on_shaft_inner_side=160).set("out b", u_coordinate_on_shaft_inner_side=40)
    lives = [{b.name: b.L_10h for b in rate(model).bearings} for model in (turned, pair(beta=15))]
    assert lives[0] == pytest.approx(lives[1])


def test_the_input_is_where_the_power_enters():
    model = pair().set("motor", defines_torque=False).set("machine", defines_torque=True, torque_around_u_axis=-300)
    results = rate(model)
    assert (results.train.input, results.stages[0].ratio) == ("out", pytest.approx(1 / 3))
    assert results.stages[0].meshes[0].F_t == pytest.approx(F_T)


def test_version_1_0_places_a_gear_by_its_face():
    model = pair().set("pinion", u_coordinate_on_shaft=65).set("wheel", u_coordinate_on_shaft=65)
    model.version = "1.0"
    assert rate(model).shafts[0].reactions == pytest.approx((F_N * 2 / 3, F_N / 3))


def test_a_shaft_on_three_bearings_is_read_and_rated():
    results = rate(pair().bearing("out c", "out", 120))
    assert len(results.gearbox.shafts["out"].bearings) == 3
    assert ("not-rated", "out") not in codes(results)
    assert [len(shaft.reactions) for shaft in results.shafts] == [2, 3]


def test_a_bearing_without_ratings_only_supports():
    model = pair()
    model.kinds["in b"] = "concept_bearing"
    results = rate(model)
    assert ("not-rated", "in") in codes(results) and "in b" not in by_name(results.bearings)
    assert results.shafts[0].reactions[1] == pytest.approx(F_N / 3)


def test_a_shaft_that_runs_in_another_loads_it_and_turns_against_it():
    model = pair().shaft("tail", (150, 0, 0), (200, 80, 62)).gear("tail gear", "tail", 100, 60)
    model.set("out 0", length=300).gear("back", "out", 250, 20).mesh("second", "back", "tail gear")
    model.relations = [
        r for r in model.relations if r not in [("side", ("in b", "in", "casing")), ("assembly", ("out", "machine"))]
    ]
    model.relate("side", "in b", "in", "tail").relate("assembly", "tail", "machine")
    results = rate(model.bearing("tail a", "tail", 50, "both_directions").bearing("tail b", "tail", 150))
    assert by_name(results.bearings)["in b"].speed == pytest.approx(1000 - 1000 / 9)
    # Its own gear, with three times the force, lies midway. The pilot bearing overhangs by 0.4 spans.
    far = 3 / 2 * complex(-F_T, F_R) - 0.4 / 3 * complex(F_T, F_R)
    assert by_name(results.bearings)["tail b"].F_r == pytest.approx(abs(far))


@pytest.mark.parametrize(("held", "ratio"), [("ring", 4), ("carrier", 3)])
def test_the_held_member_of_a_planetary_stage_is_the_one_coupled_to_the_casing(held, ratio):
    (stage,) = rate(planetary(held)).stages
    assert (stage.planets, stage.ratio, stage.meshes[0].F_t) == pytest.approx((3, ratio, 2000 * 100 / 63 / 3))
    assert (stage.gears[1].bore, stage.gears[2].outer_diameter) == (32, 240)


@pytest.mark.parametrize("written", [-0.3, 0.3])
def test_the_centre_distance_tells_the_sign_of_a_rings_shift(written):
    model = planetary()
    shifts = {"sun gear": -0.3, "ring gear": written} | {f"planet{n} gear": 0.3 for n in range(3)}
    for gear, x in shifts.items():
        for side in ("left", "right"):
            model.set(f"{gear} {side}", addendum_modification_coefficient=x)
    assert rate(model).stages[0].gears[2].x == -0.3


def test_gears_that_overlap_in_part_are_rated_by_what_they_share():
    assert min(gear.b for gear in rate(pair().set("wheel", u_coordinate_on_shaft=90)).stages[0].gears) == 20


def test_the_design_file_states_the_directions_of_shafts_off_the_plane():
    model = pair().shaft("last", (0, 120, 120), (200, 60)).gear("back", "out", 130, 20).gear("end", "last", 130, 60)
    model.relations.remove(("assembly", ("out", "machine")))
    model.mesh("second", "back", "end").relate("assembly", "last", "machine")
    model.set("unit", account_for_gravity=True, direction_vector_gravity_w=-1)
    results = rated(design_file(rate(model)))
    assert [stage.direction for stage in results.posed.stage] == [90, 0]


REFUSALS = {
    "word for a number": (pair().set("pinion", face_width="wide"), '"pinion": face_width = "wide" is not a number'),
    "wrong unit": (pair().set("pinion", face_width=(30, "kg")), 'face_width is in "kg"'),
    "no teeth": (pair().set("wheel", number_of_teeth=None), '"wheel": has no number_of_teeth'),
    "two modules": (pair().set("wheel", normal_module=4), '"wheel": its module of 4.0 differs'),
    "one hand": (pair(15).set("wheel", helix_angle_reference_diameter=15), "helices of one hand"),
    "no speed": (pair().set("in", rotational_speed=None), "gives no speed"),
    "no torque": (pair().set("motor", defines_torque=False), 'no torque at the shafts "in" and "out"'),
    "skew shafts": (pair().set("out", u_axis_vector=[1, 1, 0]), '"out": is not parallel'),
    "one axis": (pair().set("out", support_vector=[0, 0, 0]), "lie on one axis"),
    "gears apart": (pair().set("wheel", u_coordinate_on_shaft=150), "miss each other"),
    "no wall": (pair().set("in 0", inner_diameter_begin=30), '"in 0": its inner diameter'),
    "bearings together": (pair().set("in b", u_coordinate_on_shaft_inner_side=40), "act at one place"),
    "differential": (planetary().set("hold", rotational_stiffness=0), "coupled to the casing"),
    "unlike planets": (planetary().set("planet2 gear", number_of_teeth=22), '"planet2 gear": its teeth of 22'),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_what_cannot_be_rated_is_refused_by_name(case):
    model, words = REFUSALS[case]
    with pytest.raises(DesignError, match=words):
        rate(model)
