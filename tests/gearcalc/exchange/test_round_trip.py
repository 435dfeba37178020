"""Rating the REXS file of a design gives that design's safeties."""

import re
from functools import cache

import pytest

from gearcalc.design import parse
from gearcalc.evaluation import evaluate
from gearcalc.exchange.format import files
from gearcalc.exchange.format.vocabulary import CUSTOM, Kind
from gearcalc.exchange.reading import rate_graph
from gearcalc.exchange.stating import design_file
from gearcalc.exchange.writing import rexs_text
from gearcalc.records import plain
from tests.gearboxes import rated

PAIR = "[[stage]]\nteeth = [21, 64]\nmodule = 3\nface_width = 45\n"
PLANETS = '[[stage]]\ntype = "planetary"\nteeth = [24, 27, 78]\nplanets = 3\nmodule = 3\nface_width = 45\n'
RATED_JOINTS = ("pin", "post", "cheek", "key", "spline", "straight spline", "shrink fit", "stop ring")
DUTY = "[duty]\npower = 20\nspeed = 1450\n"
DESIGNS = {
    "planetaries": "wind-turbine",
    "speed ranges and an idler": "boring-mill-published",
    "two outputs": "twin-output-reducer-published",
    "double helical planets on plain bearings": "marine-reducer-published",
    "end loads, a peak and reversing": f"""{DUTY}peak_torque = 400\nreversing = true\nbearing_life = 9000
        {PAIR}helix_angle = 15\nefficiency = 0.97
        [[shaft]]\nname = "output"\nradial_load = 5000\naxial_load = 900\njoint = "shrink fit"
        bearing_type = "tapered"\nend_play = 0.0
    """,
    "plain bearings and splines": f"""[duty]\npower = 60\nspeed = 6000\n{PAIR}
        [[shaft]]\nname = "output"\nbearing_type = "plain"\njoint = "straight spline"\nend = "spline"\nbore = 12
    """,
    "a spectrum with a static and an overrunning load": f"""{DUTY}{PAIR}
        [[load]]\nspeed = 0\ntorque = 300\nhours = 1\n[[load]]\nspeed = 900\ntorque = -100\nhours = 500
        [[load]]\nspeed = -1400\ntorque = -120\nhours = 7000
    """,
    "an internal pair": f'{DUTY}{PAIR}type = "internal-pair"\nhelix_angle = 10\n',
    "a held carrier": f"""{DUTY}[layout]\nhousing_material = "aluminium"\nhousing_temperature = 30
        {PLANETS}fixed = "carrier"\nhelix_angle = 12\npin_errors = [10, -5, 0]
    """,
    "a stack": DUTY + PLANETS + PLANETS.replace("module = 3", "module = 4"),
    "a held sun": f'{DUTY}[rating]\nface_load = "standard"\n{PLANETS}fixed = "sun"\ninput = "ring"\n',
    "gears alone, with much stated": f"""scope = "gears"\n{DUTY}
        [rating]\nmethod = "IACS UR M56"\ndrive = "diesel"\nlimited_pitting = true
        [lubricant]\nbase = "PAO"\ngrade = "VG 150"\npermissible_film = 0.3
        [material.own]\ntreatment = "through hardened carbon steel"\nquality = "ME"\nhardness = "190 HB"
        {PAIR}material = ["16MnCr5", "own"]\naccuracy = 12\nallowance = {{ upper = -0.05, lower = -0.11 }}
        rack = {{ dedendum = 1.3, root_radius = 0 }}\nlead_modification = "end relief"\ntip_relief = 0
        mounting = {{ arrangement = "b", bearing_span = 150, offset = 20, shaft_diameter = 40 }}
        deviations = {{ f_pb = 9 }}\nfactors = {{ K_A = 1.1, K_v = 1.2, Y_F = [1.3, "auto"], Y_M = 0.8, Y_X = 0.9 }}
        {PLANETS}lead_modification = "helix correction and crowning"\nfactors = {{ K_gamma = 1.3, f_sh = [3, 4] }}
    """,
}


@cache
def written(case):
    return rexs_text(rated(DESIGNS[case]), "1.0")


def figures(record, path=""):
    """Every number of a record, by its path."""
    if not isinstance(record, dict | list):
        return {path: record} if isinstance(record, float | int) and not isinstance(record, bool) else {}
    items = record.items() if isinstance(record, dict) else enumerate(record)
    return {inner: value for key, item in items for inner, value in figures(item, f"{path}.{key}").items()}


def reread(text):
    return rate_graph(files.parse(text.encode()), "box")


@pytest.mark.parametrize("case", DESIGNS)
def test_the_file_gives_the_same_results(case):
    built, again = rated(DESIGNS[case]), reread(written(case))
    for key in ("stages", "shafts", "bearings", "structures", "modes", "torsional_stiffness"):
        expected = figures(plain(getattr(built, key)))
        assert figures(plain(getattr(again, key))) == pytest.approx(expected, rel=1e-6, abs=1e-7)
    on_shafts = {joint.name: joint.safety for joint in built.joints if joint.kind in RATED_JOINTS}
    assert {joint.name: joint.safety for joint in again.joints} == pytest.approx(on_shafts, rel=1e-6)
    assert (again.imported.assumed, again.imported.ignored) == ((), ())


@pytest.mark.parametrize("case", ["speed ranges and an idler", "gears alone, with much stated"])
def test_the_design_file_of_a_rexs_file_has_the_same_gears_and_loads(case):
    built, again = rated(DESIGNS[case]), rated(design_file(reread(written(case))))
    for ours, theirs in zip(built.stages, again.stages, strict=True):
        assert [(gear.z, gear.x, gear.d_a) for gear in ours.gears] == [(g.z, g.x, g.d_a) for g in theirs.gears]
        assert pytest.approx(theirs.meshes[0].N_L) == ours.meshes[0].N_L
        assert ours.meshes[0].F_t == pytest.approx(theirs.meshes[0].F_t)


def changed(case, kind, attribute, factor):
    """The results with one attribute of the first component of a kind multiplied."""
    graph = files.parse(written(case).encode())
    component = next(each for each in graph.components.values() if each.kind == kind and attribute in each.attributes)
    component.set(**{attribute: factor * component.number(attribute)})
    return rate_graph(graph, "box")


def test_the_rating_follows_the_standard_attributes():
    case = "an internal pair"
    built = rated(DESIGNS[case])
    mesh = built.stages[0].meshes[0]
    assert changed(case, Kind.LOAD, "torque_around_u_axis", 2).stages[0].meshes[0].F_t == pytest.approx(2 * mesh.F_t)
    assert changed(case, Kind.GEAR, "face_width", 0.5).stages[0].meshes[0].S_F[0] < 0.8 * mesh.S_F[0]
    exponent = 3 if built.bearings[0].type == "deep groove" else 10 / 3
    stronger = changed(case, Kind.ROLLING, "radial_dynamic_load_rating", 2).bearings[0]
    assert stronger.L_10h == pytest.approx(2**exponent * built.bearings[0].L_10h)
    weaker = changed(case, Kind.MATERIAL, "yield_strength", 0.5).shafts[0]
    assert weaker.S_yield == pytest.approx(built.shafts[0].S_yield / 2)


def test_the_load_along_the_face_follows_the_carrier_and_the_housing():
    def K_Hbeta(results):
        return results.stages[0].meshes[0].K_Hbeta

    assert K_Hbeta(changed("planetaries", Kind.CARRIER, CUSTOM + "post_inertia", 0.02)) > 1.1 * K_Hbeta(
        rated("wind-turbine")
    )
    graph = files.parse(written("a held carrier").encode())
    graph.part(graph.of_kind(Kind.CASING)[0], Kind.MATERIAL).set(elastic_modulus=200_000)
    stiffer = rate_graph(graph, "box")
    assert stiffer.torsional_stiffness > rated(DESIGNS["a held carrier"]).torsional_stiffness
    assert "as one of cast steel" in stiffer.imported.assumed[0]


def test_a_carrier_without_its_posts_is_rigid_and_says_so():
    again = reread(re.sub(rf'<attribute id="{CUSTOM}post_.*?</attribute>', "", written("a held sun"), flags=re.S))
    assert not again.structures and "its carrier does not twist" in again.imported.assumed[0]


def test_a_double_helical_gear_is_written_as_two_gears_of_opposite_hands():
    graph = files.parse(written("double helical planets on plain bearings").encode())
    low, high = graph.of_kind(Kind.GEAR)[:2]
    assert low.number("helix_angle_reference_diameter") == -high.number("helix_angle_reference_diameter") != 0
    assert high.number("u_coordinate_on_shaft") - low.number("u_coordinate_on_shaft") == pytest.approx(80 + 25)


def test_a_file_stripped_of_gearcads_own_attributes_is_still_rated():
    text = re.sub(rf'<attribute id="{CUSTOM}.*?</attribute>', "", written("speed ranges and an idler"), flags=re.S)
    built, again = rated("boring-mill-published"), reread(text)
    assert [stage.ratio for stage in again.stages] == pytest.approx([stage.ratio for stage in built.stages])
    assert [s.S_yield for s in again.shafts] == pytest.approx([s.S_yield for s in built.shafts], rel=0.5)


def test_the_date_is_the_drawings_and_never_the_clocks():
    assert 'date="1970-01-01T00:00:00+00:00"' in written("an internal pair")
    dated = parse(f'scope = "gears"\n{DUTY}[drawing]\ndate = "2025-03-04"\n{PAIR}')
    assert 'date="2025-03-04T00:00:00+00:00"' in rexs_text(evaluate(dated), "1.0")
