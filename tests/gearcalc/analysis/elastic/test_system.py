"""The elastic model of whole gearboxes: what must hold for any of them, and what follows from statics."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from gearcalc.analysis.assembly.end_float import end_play
from gearcalc.analysis.elastic import details, solver, supports, system
from gearcalc.analysis.elastic.details import Details
from gearcalc.analysis.elastic.loading import ElasticLoading
from gearcalc.analysis.elastic.meshes import SLICES
from gearcalc.analysis.elastic.sampling import sample
from gearcalc.analysis.gearbox import analyse, loaded_shafts
from gearcalc.data.bearings import find
from gearcalc.design import parse
from gearcalc.elements.bearing_contact import MountedBearing
from gearcalc.evaluation import evaluate, service_of
from gearcalc.findings import Code, DesignError
from gearcalc.model.bearings import Freedom
from gearcalc.model.couplings import Cage
from gearcalc.rating import rate_stages
from gearcalc.results import detailed
from gearcalc.synthesis.drivetrain import size_drivetrain
from tests.gearboxes import rated

DUTY = "[duty]\npower = 15\nspeed = 1450\napplication_factor = 1\n"
PAIR = "[[stage]]\nteeth = [23, 71]\nmodule = 2\nface_width = 50\nshift = [0, 0]\n"
WIDE = PAIR.replace("face_width = 50", "face_width = 75")
HEAVY = "[[load]]\nspeed = 1450\ntorque = 400\nhours = 100\n"
HELIX = "helix_angle = 12\n"
SLOW = "[[stage]]\nteeth = [21, 65]\nmodule = 3\nface_width = 60\nhelix_angle = 10\ndirection = 60\n"
IDLER = '[[stage]]\ntype = "idler"\nteeth = [21, 34, 55]\nmodule = 2.5\nface_width = 30\nhelix_angle = 15\n'
INTERNAL = '[[stage]]\ntype = "internal-pair"\nteeth = [21, 85]\nmodule = 2.5\nface_width = 30\nhelix_angle = 8\n'
PLANETARY = '[[stage]]\ntype = "planetary"\nplanets = 3\nteeth = [24, 30, 84]\nmodule = 2\nface_width = 30\n'
RIGID_PLANETARY = PLANETARY + 'floating = "none"\n'
BELT = '[[shaft]]\nname = "output"\nradial_load = 3000\naxial_load = 500\n'
TRAINS = {
    "two stages and a belt": PAIR + HELIX + SLOW + BELT,
    "double helical": PAIR + "helix_angle = 25\ndouble_helical = true\n",
    "idler": IDLER,
    "internal": INTERNAL,
    "planetary": PLANETARY + HELIX,
    "star": PLANETARY + 'fixed = "carrier"\n',
    "solar": PLANETARY.replace("24, 30, 84", "48, 24, 96") + 'input = "ring"\nfixed = "sun"\n',
}
FEW = settings(derandomize=True, deadline=None, max_examples=2, phases=[Phase.generate])


@cache
def drivetrain(text):
    service = service_of(parse(DUTY + text))
    stages = rate_stages(service.design, service.train, service.states)
    return size_drivetrain(service, stages).gearbox, service, stages


def loading(text, **keys):
    gearbox, service, stages = drivetrain(text)
    return ElasticLoading(replace(gearbox, **keys), service, stages, range(len(stages)))


def mesh_of(text):
    return rated(DUTY + text).stages[0].meshes[0]


@pytest.mark.parametrize("train", TRAINS.values(), ids=TRAINS)
@FEW
@given(st.tuples(*[st.floats(-1, 1)] * 3))
def test_forces_and_moments_balance_on_every_body(train, gravity):
    """The contacts' forces and the loads leave nothing over, but for what the hinged and rigid links carry."""
    solved = loading(train, gravity=gravity)
    model, assembly = solved.system, solved.system.assembly
    links = assembly.rigid[[*assembly.links, model.ends["input"]]].T
    for solution in solved.solutions:
        for case, forces in enumerate(solution.state.forces):
            sizes = model.loads[:, case].copy()
            sizes[model.freedoms(case)] -= forces.ravel()
            left, scale = assembly.rigid.T @ sizes, np.abs(assembly.rigid.T) @ np.abs(sizes)
            carried = np.linalg.lstsq(links, left)[0]
            assert (np.abs(left - links @ carried) <= 1e-4 * scale + 0.05).all()
            assert abs(carried[-1]) < 1e-3 * 15e6 / (1450 * math.pi / 30)  # the input needs no holding


@pytest.mark.parametrize("train", TRAINS.values(), ids=TRAINS)
def test_the_meshes_carry_the_torque(train):
    solved, (_, service, stages) = loading(train), drivetrain(train)
    for number, stage in enumerate(stages):
        F_bt = 2000 * abs(service.states[0].stages[number].mesh_torque) / stage.gears[0].d_b
        for index in range(len(stage.meshes)):
            own = solved.faces.places(number, index).ravel()
            width = solved.system.helices[own[0]].width
            assert solved.drawn.line_loads[own].mean(axis=2).sum(axis=0) * width == pytest.approx(F_bt, rel=1e-4)


@pytest.mark.parametrize("train", TRAINS.values(), ids=TRAINS)
def test_halving_the_slices_changes_K_Hbeta_by_under_two_per_cent(train):
    gearbox, service, stages = drivetrain(train.replace("[[stage]]\n", '[[stage]]\nlead_modification = "none"\n'))
    coarse, usual, fine = (ElasticLoading(gearbox, service, stages, count=n) for n in (SLICES // 2, SLICES, 2 * SLICES))
    for other in (coarse, fine):
        assert other.face_loads(0, 0).max() == pytest.approx(usual.face_loads(0, 0).max(), rel=0.02)


class Pins:
    """Bearings that do not give, and let the shaft tilt. The locating one alone takes thrust."""

    def __init__(self, bearings):
        self.k = np.array([[1e10, 1e10, 1e10 * all(each.holds), 0, 0] for each in bearings])[:, None]

    def respond(self, y):
        return self.k * y, (self.k + 0 * y)[..., None] * np.eye(5)


def test_on_rigid_bearings_it_gives_the_beams_results(monkeypatch):
    monkeypatch.setattr(system, "bearing_laws", lambda each, *_: [(list(range(len(each))), Pins(each))])
    monkeypatch.setattr(system, "nominal_stiffness", lambda bearing: Pins([bearing]).k[0, 0])
    monkeypatch.setattr(supports, "seat_stiffness", lambda *_: np.full(5, 1e14))
    shafts = '[[shaft]]\nname = "{}"\nbearing_type = "deep groove"\nlocating = "a"\n'
    gearbox, service, stages = drivetrain(PAIR + HELIX + shafts.format("input") + BELT + shafts.split("\n", 2)[2])
    # Teeth that yield this much load the face evenly, as the beam takes it.
    soft = [replace(stages[0], meshes=(replace(stages[0].meshes[0], c_gamma_beta=0.002),))]
    solved, beams = ElasticLoading(gearbox, service, soft), loaded_shafts(gearbox, service, stages)
    found = [each.on_body(solved.drawn.state.forces[:, i]) for i, each in enumerate(solved.system.supports)]
    expected = np.concatenate([shaft.reactions for shaft in beams.values()])
    assert np.array([force[:, 0] + 1j * force[:, 1] for force in found]) == pytest.approx(expected, abs=1.0)
    lumps = [lump for lump in solved.system.lumps if lump.of_shaft and lump.body.name == "output"]
    line = solved.system.movement(solved.drawn.state, 0, np.concatenate([lump.columns[:2] for lump in lumps]))
    deflection = beams["output"].beam.deflection(np.array([lump.station for lump in lumps]))[:, 0]
    assert line[::2] + 1j * line[1::2] == pytest.approx(deflection, abs=0.01 * np.abs(deflection).max())


@FEW
@given(st.tuples(*[st.floats(-40, 40)] * 3))
def test_three_floating_planets_share_equally(errors):
    gearbox, service, stages = drivetrain(RIGID_PLANETARY)
    stage = replace(gearbox.stages[0], table=gearbox.stages[0].table.model_copy(update={"pin_errors": errors}))
    sun = gearbox.bodies["input"]
    # A long quill on no bearings: it hangs on the coupling at its end.
    ends = tuple(replace(end, station=end.station - 3000 * (end.shaft == "input")) for end in gearbox.shaft_ends)
    bodies = {**gearbox.bodies, "input": replace(sun, bearings=())}
    floating = replace(gearbox, bodies=bodies, stages=(stage,), interfaces=ends, gravity=(0.0, 0.0, 0.0))
    assert ElasticLoading(floating, service, stages).planet_loads(0)[0] == pytest.approx([1, 1, 1], abs=0.002)


def test_a_shaft_that_outgrows_its_housing_preloads_opposed_bearings():
    tapered = PAIR + '[[shaft]]\nname = "output"\nbearing_type = "tapered"\n'
    gearbox, service, stages = drivetrain(tapered)

    def thrust(housing):
        design = parse(f"{DUTY}[layout]\nhousing_temperature = {housing}\n{tapered}")
        solved = ElasticLoading(gearbox, replace(service, design=design), stages)
        return abs(solved.drawn.state.forces[0, len(solved.system.supports) - 1, 2])

    assert thrust(-40) > 3 * thrust(stages[0].oil.temperature)


def test_an_early_planet_carries_most_and_K_gamma_falls_with_the_torque():
    four = RIGID_PLANETARY.replace("planets = 3", "planets = 4") + "pin_errors = [0, 30, 0, 0]\n"
    loads = "".join(f"[[load]]\nspeed = 1450\ntorque = {torque}\nhours = 1000\n" for torque in (50, 200))
    stage = rated(DUTY + four + loads).stages[0]
    light, heavy = (state.K_gamma for state in stage.meshes[0].states[1:])
    assert light > heavy > 1.1
    assert np.argmax(stage.planet_loads) == 1 and np.mean(stage.planet_loads) == pytest.approx(1)
    assert max(stage.planet_loads) == pytest.approx(stage.meshes[0].K_gamma)


def test_K_gamma_has_a_floor_and_a_stated_one_wins():
    mesh = mesh_of(RIGID_PLANETARY + "pin_errors = [0, 0, 0]\n")
    assert (mesh.K_gamma, mesh.K_gamma_standard) == (1.1, 1.23)
    assert mesh_of(RIGID_PLANETARY + "[stage.factors]\nK_gamma = 1.02\n").K_gamma == 1.02


def test_three_planets_with_a_floating_sun_are_rated_within_what_was_measured():
    """Guo, Keller and others (NREL, 2020) measured 1.08 on such a stage, and 1.16 under extreme rotor moments."""
    assert 1.08 <= mesh_of(PLANETARY).K_gamma <= 1.16


def test_the_standards_own_factor_is_kept_on_request_and_a_stated_one_wins():
    elastic, standard = mesh_of(PAIR), mesh_of('[rating]\nface_load = "standard"\n' + PAIR)
    assert (elastic.face_load, standard.face_load) == ("elastic", "standard")
    assert standard.K_Hbeta == standard.K_Hbeta_standard and standard.line_load is None
    assert elastic.K_Hbeta == pytest.approx(max(elastic.line_load) / np.mean(elastic.line_load))
    assert np.mean(elastic.line_load) * 50 == pytest.approx(elastic.F_t / math.cos(math.radians(20)))
    assert mesh_of(PAIR + "[stage.factors]\nK_Hbeta = 1.07\n").K_Hbeta == 1.07


def test_the_chosen_modifications_beat_their_neighbours():
    gearbox, service, _ = drivetrain(WIDE + HEAVY)

    def rate(**amounts):
        stage = replace(gearbox.stages[0], table=gearbox.stages[0].table.model_copy(update=amounts))
        return analyse(replace(gearbox, stages=(stage,)), service).stages[0]

    best = rate()
    assert best.gears[0].helix_correction < 0  # the torque enters at low Z, where the flank must be relieved
    C, f = best.gears[0].crowning, best.gears[0].helix_correction
    for crowning, correction in ((C + 6, f), (0, f), (C, f + 8), (C, f - 8)):
        other = rate(crowning=(crowning, 0), helix_correction=(correction, 0))
        assert (other.gears[0].crowning, other.gears[0].helix_correction) == (crowning, correction)
        assert other.meshes[0].K_Hbeta > best.meshes[0].K_Hbeta


def test_modifications_suit_the_loads_that_do_the_damage():
    gearbox, _, stages = drivetrain(WIDE + HEAVY)

    def correction(*hours):
        loads = zip((400, 200), hours, strict=True)
        spectrum = "".join(f"[[load]]\nspeed = 1450\ntorque = {torque}\nhours = {h}\n" for torque, h in loads)
        return (
            ElasticLoading(gearbox, service_of(parse(DUTY + WIDE + spectrum)), stages, [0]).leads[0][0].helix_correction
        )

    assert correction(10_000, 10_000) < correction(1, 20_000) < 0


def test_states_between_the_solved_ones_come_out_as_if_they_were_solved():
    def spectrum(torques):
        loads = "".join(f"[[load]]\nspeed = 1450\ntorque = {torque}\nhours = 100\n" for torque in torques)
        gearbox, _, stages = drivetrain(PAIR)
        solved = ElasticLoading(gearbox, service_of(parse(DUTY + PAIR + loads)), stages)
        return len(solved.sample.solved), solved.sample.spread_factor(solved.face_loads(0, 0).max(axis=1))[1:]

    (count, many), (_, few) = spectrum(range(10, 101)), spectrum([35, 60, 85])
    assert count == 5
    assert many[[25, 50, 75]] == pytest.approx(few, rel=0.02)


def loads_of(*rows):
    return "".join(f"[[load]]\nspeed = {speed}\ntorque = {torque}\nhours = {hours}\n" for speed, torque, hours in rows)


def test_a_braking_state_is_never_taken_from_driving_ones():
    service = service_of(parse(DUTY + PAIR + loads_of(*((1450, T, 100) for T in (100, 90, 80, -95, -70, 60, 50)))))
    torques, picked = np.array([state.stages[0].mesh_torque for state in service.states]), sample(service)
    assert picked.weights @ torques[picked.solved] == pytest.approx(torques)


def test_a_reference_life_counts_the_turns_of_the_states_that_are_not_solved():
    """An hour's crawl is the state that is solved. The same running, whole or in five parts, wears alike."""
    gearbox, _, _ = drivetrain(PAIR)

    def lives(parts):
        service = service_of(parse(DUTY + PAIR + loads_of((15, 120, 1), *[(1450, 119, 10_000 / parts)] * parts)))
        analysis = analyse(gearbox, service)
        return [Details(analysis.elastic).bearing(bearing).L_10rh for bearing in analysis.bearings]

    assert lives(5) == pytest.approx(lives(1), rel=0.05)


def test_a_bearing_whose_elements_find_no_balance_fails_the_gearbox(monkeypatch):
    results, life = evaluate(parse(DUTY + PAIR)), details.reference_life
    monkeypatch.setattr(details, "reference_life", lambda *given: replace(life(*given), L_10rh=math.nan))
    assert results.passed and not detailed(results).passed


def test_the_standards_helix_correction_relieves_the_end_at_which_the_torque_enters():
    text = '[rating]\nface_load = "standard"\n' + WIDE + 'lead_modification = "helix correction"\n' + HEAVY
    gearbox, service, _ = drivetrain(text)
    stage = analyse(gearbox, service).stages[0]
    end = next(end for end in gearbox.shaft_ends if end.shaft == "input")
    assert stage.gears[0].helix_correction * (end.station - gearbox.stages[0].members[0].plane) > 0
    assert abs(stage.gears[0].helix_correction) == round(1.33 * stage.meshes[0].f_sh)
    assert not any("is not known" in finding.message for finding in stage.findings)


def test_a_state_that_does_not_converge_is_an_error_and_gives_no_figure(monkeypatch):
    monkeypatch.setattr(solver, "MOST_STEPS", 1)
    results = evaluate(parse(DUTY + PAIR))
    (finding,) = (each for each in results.findings if each.code == Code.NOT_CONVERGED)
    assert not results.passed and '"rated"' in finding.message
    assert results.stages[0].meshes[0].face_load == "standard" and results.elastic is None


def test_a_shaft_on_three_bearings_is_rated_and_in_balance():
    gearbox, service, _ = drivetrain(PAIR + BELT)
    shaft = gearbox.shafts["output"]
    last, end = shaft.bearings[-1], next(end for end in gearbox.shaft_ends if end.shaft == "output")
    start = end.station - 25
    third = replace(last, name="third", start=start, end=start + last.catalogue.B, holds=Freedom.RADIAL)
    bodies = {**gearbox.bodies, "output": replace(shaft, bearings=(*shaft.bearings, third))}
    two, three = analyse(gearbox, service), analyse(replace(gearbox, bodies=bodies), service)
    assert not [finding for finding in three.findings if finding.code == Code.NOT_RATED]
    loads = {bearing.name: bearing.F_r for bearing in three.bearings}
    assert 1500 < loads["third"] < 6000  # it stands beside the belt's 3000 N
    assert three.shafts[1].deflection < two.shafts[1].deflection
    assert three.shafts[1].critical_speed > two.shafts[1].critical_speed


def test_the_torsional_stiffness_is_below_that_of_shafts_and_teeth_alone():
    results = rated(DUTY + PAIR)
    (pinion, wheel), mesh = results.stages[0].gears, results.stages[0].meshes[0]
    shafts = loaded_shafts(results.gearbox, service_of(parse(DUTY + PAIR)), results.stages)
    twist = {}  # in rad for each N·mm of its own torque
    for end in results.gearbox.shaft_ends:
        shaft = shafts[end.shaft]
        angle = np.ptp(shaft.beam.twist(np.array([end.station, shaft.members[0][0].station]))[:, 0])
        twist[end.shaft] = angle / (1000 * shaft.service.torques[end.shaft])
    teeth = 1 / (1000 * mesh.c_gamma_beta * 50 * (wheel.d_b / 2) ** 2)
    alone = math.pi / 10_800 / 1000 / (twist["output"] + twist["input"] * (pinion.z / wheel.z) ** 2 + teeth)
    assert 0.6 * alone < results.torsional_stiffness < alone


def test_the_mode_of_the_teeth_lies_near_the_standards_resonance():
    results = rated(DUTY.replace("1450", "12000").replace("15", "120") + PAIR)
    frequencies, mesh = [mode.frequency for mode in results.modes], results.stages[0].meshes[0]
    assert frequencies == sorted(frequencies) and frequencies[0] > 1
    twisting = max((mode for mode in results.modes if mode.motion == "torsional"), key=lambda mode: mode.in_meshes)
    assert twisting.frequency == pytest.approx(mesh.n_E1 * 23 / 60, rel=0.2)


def test_backlash_adds_up_at_the_output():
    results = rated(f'scope = "gears"\n{DUTY}{PAIR}{SLOW}')
    fast, slow = (stage.meshes[0] for stage in results.stages)
    for found, key in zip(results.backlash, ("j_wt_min", "j_wt_max"), strict=True):
        angle = getattr(fast, key) / (fast.d_w[1] / 2) * 21 / 65 + getattr(slow, key) / (slow.d_w[1] / 2)
        assert found == pytest.approx(60 * math.degrees(angle))


def test_a_planetary_stages_backlash_is_its_planets_play_on_the_carriers_circle():
    """With sun and ring held, a planet can move along its circle by half of both meshes' backlash."""
    results = rated(f'scope = "gears"\n{DUTY}{PLANETARY}shift = [0, 0, 0]\n')
    inner, outer = results.stages[0].meshes
    assert results.backlash[1] == pytest.approx(60 * math.degrees((inner.j_wt_max + outer.j_wt_max) / 2 / inner.a))


def test_a_preload_stiffens_a_shaft_and_counts_in_its_bearings_life():
    shaft = '[[shaft]]\nname = "output"\nbearings = "32008"\nend_play = {}\n'
    loose, tight = (rated(DUTY + PAIR + shaft.format(play)) for play in (0.1, -0.06))
    assert tight.bearings[-1].F_a > 2 * loose.bearings[-1].F_a
    assert tight.bearings[-1].L_10h < loose.bearings[-1].L_10h / 2
    assert tight.bearings[-1].stiffness > loose.bearings[-1].stiffness
    assert end_play(tight.gearbox.shafts["output"]) == pytest.approx((-0.07, -0.05))


def test_a_play_is_refused_for_bearings_that_have_none_to_set():
    shaft = '[[shaft]]\nname = "output"\nend_play = 0.05\n'
    with pytest.raises(DesignError, match=r'end_play.*bearing_type = "tapered"'):
        parse(DUTY + PAIR + shaft)
    results = evaluate(parse(f'{DUTY}{PAIR}{shaft}bearings = "6208"\n'))
    assert not results.passed and Code.END_FLOAT in {finding.code for finding in results.findings}


def test_the_least_play_keeps_large_tapered_bearings_free_when_they_are_warm():
    gearbox, *_ = drivetrain(PAIR + '[[shaft]]\nname = "output"\nbearing_type = "tapered"\n')
    shaft, large = gearbox.shafts["output"], find("32952")
    shaft = replace(shaft, bearings=tuple(replace(bearing, catalogue=large) for bearing in shaft.bearings))
    warm = end_play(shaft)[0] - 11.5e-6 * 15 * (shaft.bearings[1].end - shaft.bearings[0].start)
    assert 0 < MountedBearing(large, (True, False), warm / 2, warmer=7.5).operating_clearance < 0.012


def test_a_carrier_that_is_as_stiff_as_the_solid_model_keeps_within_the_rated_face_load():
    gearbox, service, stages = drivetrain(PLANETARY + HEAVY)
    rating = ElasticLoading(gearbox, service, stages, [0])
    keys = {key: tuple(getattr(lead, key) for lead in rating.leads[0]) for key in ("crowning", "helix_correction")}
    stage = replace(gearbox.stages[0], table=gearbox.stages[0].table.model_copy(update=keys))
    couplings = tuple(
        replace(each, posts=replace(each.posts, youngs_modulus=1.74 * each.posts.youngs_modulus))
        if isinstance(each, Cage)
        else each
        for each in gearbox.couplings
    )
    real = ElasticLoading(replace(gearbox, stages=(stage,), couplings=couplings), service, stages, [0])
    for mesh in (0, 1):
        drawn = real.drawn.line_loads[real.faces.places(0, mesh).ravel(), 1]
        assert drawn.max() / drawn.mean() < rating.face_loads(0, mesh)[1].max()
