"""Transmission error by slices, and the tip reliefs that are chosen with it."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearcalc.findings import DesignError
from gearcalc.geometry.outline import tooth_outline
from gearcalc.rating import GearLoad, gear_set, rate_gear_set
from gearcalc.rating.contact.slices import Slices, corner_contact
from gearcalc.records import plain
from gearcalc.sizing import size
from tests.gearcalc.rating.korta_mundo import spur_pair
from tests.gearcalc.rating.stages import HELICAL, IDLER, INTERNAL, PAIR, PLANETARY, design_of, mesh_of, rated

approx = pytest.approx
DUTY = {"torque": 1000, "speed": 1450}
PLAIN = {"tip_relief": 0, "crowning": 0}


def error(stage, **tables):
    return mesh_of(stage, **{"duty": DUTY} | tables).loaded.peak_to_peak


def finely(loaded):
    slices = Slices(loaded.pair, 200, 40)
    return slices.approach(loaded.force, loaded.reliefs, slices.sampled(loaded.gap))


def with_overlap(ratio, width=60):
    return {**PAIR, "face_width": width, "helix_angle": math.degrees(math.asin(ratio * math.pi * 4 / width))}


def test_published_finite_element_results():
    """One is missed, by as much as a separate calculation with the same formulas misses it: that gives 2.217 µm."""
    (missed,) = (figure for figure in spur_pair() if not figure.met)
    assert (missed.published, missed.computed) == (2.434, approx(2.217, rel=0.02))


@pytest.mark.parametrize("kind", [{}, {"double_helical": True}, {"type": "internal-pair"}])
def test_the_error_vanishes_at_a_whole_overlap_ratio(kind):
    """The lines of contact then cover each point of the path equally often in every position."""
    half, one, two = (error({**with_overlap(ratio), **PLAIN, **kind}) for ratio in (0.5, 1, 2))
    assert max(one, two) < 0.01 * half


@pytest.mark.parametrize("ratio", [0.3, 0.6, 1.5])
def test_overlap_filters_the_first_harmonic_as_a_moving_mean_does(ratio):
    """Under so light a load no corner touches, and the stiffness is the spur pair's, averaged over the overlap."""
    meshes = (
        mesh_of({**stage, **PLAIN}, duty={**DUTY, "torque": 500})
        for stage in ({**PAIR, "face_width": 600}, with_overlap(ratio, 600))
    )
    spur, helical = (np.abs(np.fft.rfft(1 / finely(mesh.loaded))) for mesh in meshes)
    assert helical[1] / helical[0] == approx(spur[1] / spur[0] * abs(np.sinc(ratio)), rel=0.03)


@pytest.mark.parametrize("stage", [PAIR, HELICAL, {**PAIR, "helix_angle": 25}, INTERNAL])
def test_the_mean_stiffness_is_near_that_of_iso_6336(stage):
    """The standard takes 0.8 of the theoretical stiffness, and a ring is scaled to that."""
    measured = 1 if stage is INTERNAL else 0.8
    mesh = mesh_of({**stage, **PLAIN}, duty=DUTY)
    assert mesh.loaded.force / 60 / mesh.loaded.curve.mean() == approx(mesh.c_gamma_alpha / measured, rel=0.15)


@pytest.mark.parametrize("stage", [INTERNAL, {**PAIR, "factors": {"c_prime": 9}}])
def test_a_ring_and_a_stated_stiffness_scale_the_pair(stage):
    mesh = mesh_of(stage, duty=DUTY)
    pair = mesh.loaded.pair
    first = np.linspace(pair.mesh.root_rolls[0], pair.mesh.tip_rolls[0], 50)
    compliance = pair.compliance((first, pair.mesh.line - first)) - pair.hertz * math.log(300)
    assert 1 / (1000 * compliance.min()) == approx(mesh.c_prime, rel=0.002)


def test_two_helices_act_as_one_under_half_the_load():
    single = {**with_overlap(1.4), "tip_relief": 15, "tip_relief_start": [104, 300], "crowning": 4}
    doubled = error({**single, "double_helical": True}, duty={**DUTY, "torque": 2000})
    assert doubled == approx(error(single), rel=0.01)


@pytest.mark.parametrize("stage", [PAIR, INTERNAL])
@pytest.mark.parametrize("side", [0, 1])
def test_the_gap_at_a_tip_corner_is_its_distance_from_the_generated_flank(stage, side):
    loaded = mesh_of(stage).loaded.pair
    mesh, flank = loaded.mesh, tooth_outline(loaded.forms[side]).curves[1].at(np.linspace(0, 1, 20_001))
    own, mate = (gear.sign * gear.d_b / 2 for gear in (mesh.gears[side], mesh.gears[1 - side]))
    start, back = mesh.root_rolls[side], 0.2 * mesh.p_bt
    # The line of action is the real axis. Both gears are turned back from where the mate's tip lies on it.
    centre, other = -1j * own, mesh.line + 1j * mate
    flank = flank if own > 0 else np.conj(flank)
    flank = centre + flank * (start - centre) / flank[np.abs(np.abs(flank) - abs(start - centre)).argmin()]
    flank = centre + (flank - centre) * np.exp(1j * back / own)
    corner = other + (start - other) * np.exp(-1j * back / mate)
    assert corner_contact(mesh, side, start - back)[0] == approx(np.abs(flank - corner).min(), rel=0.01)


def test_the_pressure_at_the_pitch_point_is_hertz_s_and_follows_the_gap():
    mesh = mesh_of({**PAIR, **PLAIN}, duty={**DUTY, "torque": 300})
    _, path, pressure = mesh.loaded.pressure_map
    pitch = mesh.loaded.pair.mesh.eps_tip[1] * mesh.loaded.pair.mesh.p_bt
    assert np.interp(pitch, path, pressure[3]) == approx(mesh.sigma_H0 / mesh.Z_eps, rel=0.005)
    tilted = mesh_of({**PAIR, **PLAIN, "helix_correction": [40, 0]}, duty=DUTY).loaded.pressure_map.pressure
    assert tilted[0].max() > 1.3 * pressure.max() and (np.diff(tilted[:, 16]) <= 0).all()


def test_a_coarser_class_raises_only_the_error_with_deviations():
    stage = {**HELICAL, "tip_relief": 20, "tip_relief_start": [103, 298], "crowning": 5, "allowance": "cd25"}
    fine, coarse = (mesh_of({**stage, "accuracy": grade}, duty=DUTY).loaded for grade in (4, 8))
    assert coarse.peak_to_peak == fine.peak_to_peak
    assert coarse.with_deviations > 1.5 * fine.with_deviations > 1.5 * fine.peak_to_peak


def test_without_load_the_error_is_the_profile_slope_over_a_pitch():
    """Each pair then hands over to the next by a step of that height."""
    stage = rated({**PAIR, **PLAIN, "deviations": {"f_Hbeta": 0.01}}, duty={**DUTY, "torque": 0.01})
    slope = math.hypot(*(gear.f_HalphaT for gear in stage.gears))
    assert stage.meshes[0].loaded.with_deviations == approx(slope / stage.meshes[0].eps_alpha, rel=0.08)


def test_the_results_that_are_handed_out_have_the_error():
    for mesh in plain(size(design_of(PLANETARY)))["stages"][0]["meshes"]:
        curve = mesh["transmission_curve"]
        assert mesh["transmission_error_max"] >= mesh["transmission_error"] == approx(np.ptp(curve))
        assert 0 < mesh["transmission_harmonics"][0] < 2 / math.pi * mesh["transmission_error"]  # a square wave's


@pytest.mark.parametrize("stage", [PAIR, HELICAL, INTERNAL, IDLER, PLANETARY])
def test_chosen_reliefs_just_clear_the_heaviest_load(stage):
    result = rated(
        stage, load=[{"torque": 1000, "speed": 900, "hours": 1}, {"torque": 400, "speed": 900, "hours": 900}]
    )
    for index, mesh in enumerate(result.meshes):
        force = max(state.F_t for state in mesh.states) / mesh.F_t * mesh.loaded.force * mesh.K_A * mesh.K_gamma
        approach = replace(mesh.loaded, force=force).curve.max()
        assert approach - 0.3 <= min(gear.tip_relief for gear in result.gears[index : index + 2]) < 1.1 * approach + 1


@pytest.mark.parametrize("share", [0.3, 0.6, 1.0])
def test_the_relief_is_as_long_as_the_usual_load_asks(share):
    """At constant stiffness, a share f of the clearing load runs evenly with 1 / (2 − f) of the long relief.

    Real teeth are softer near their tips, and need somewhat less.
    """
    load = [{"torque": 1000, "speed": 900, "hours": 1}, {"torque": 1000 * share, "speed": 900, "hours": 900}]
    mesh = mesh_of({**PAIR, "crowning": 0}, duty={**DUTY, "application_factor": 1}, load=load)
    long = (mesh.eps_alpha - 1) * mesh.loaded.pair.mesh.p_bt
    assert all(0.8 < relief.length / long * (2 - share) < 1.05 for relief in mesh.loaded.reliefs)


@pytest.mark.parametrize("stage", [PAIR, HELICAL])
def test_a_finer_grid_changes_little(stage):
    loaded = mesh_of(stage, duty=DUTY).loaded
    assert loaded.peak_to_peak == approx(np.ptp(finely(loaded)), rel=0.05)


@pytest.mark.parametrize(("helix", "start"), [(0, [101.5, 290]), (20, [108.5, 308])])
def test_teeth_with_a_short_relief_still_share_the_whole_load(helix, start):
    """For scuffing and micropitting: the area under the share of the load is one base pitch."""
    design = design_of({**PAIR, "helix_angle": helix, "tip_relief_start": start})
    rating = rate_gear_set(design, design.stage[0], gear_set(design.stage[0]), [GearLoad(1000.0, 1450.0, 1e4)])
    contact, inwards = rating.meshes[0].contact, np.linspace(0, 1, 1001)
    from_A, middle, from_E = contact.sharing(1 / 3, float(helix > 0), 0.1)
    ends = np.trapezoid(from_A.at(inwards) + from_E.at(inwards), inwards) * contact.t_B
    assert from_A.at(0) == 0 and max(contact.relief_length) < 0.7 * contact.t_B * contact.mesh.p_bt
    assert ends + middle * (contact.mesh.eps_alpha - 2 * contact.t_B) == approx(1, rel=1e-4)


@pytest.mark.parametrize("stage", [PAIR, HELICAL])
def test_relief_quietens_the_teeth_and_most_for_noise(stage):
    assert error(stage, sizing={"objective": "noise"}) < error(stage) < error({**stage, "tip_relief": 0})


def test_a_shorter_relief_is_not_chosen_at_the_cost_of_a_limit():
    stage = {**HELICAL, "factors": {"K_Halpha": 1}}
    short, long = mesh_of(stage, duty=DUTY), mesh_of({**stage, "relief_matches_load": True}, duty=DUTY)
    limit = (short.S_B + long.S_B) / 2
    assert short.S_B < limit < mesh_of(stage, duty=DUTY, rating={"min_scuffing": limit}).S_B


@pytest.mark.parametrize(("stage", "start"), [(PAIR, [99.5, "auto"]), (INTERNAL, ["auto", 281.5])])
def test_a_stated_start_is_kept(stage, start):
    gears = rated({**stage, "tip_relief_start": start}).gears
    assert all(stated in ("auto", gear.tip_relief_start) for stated, gear in zip(start, gears, strict=True))


@pytest.mark.parametrize(
    ("stage", "start", "tip"),
    [(PAIR, [104, "auto"], "104"), (PAIR, [90, "auto"], "104"), (INTERNAL, ["auto", 270], "27.")],
)
def test_a_start_off_the_active_flank_is_refused(stage, start, tip):
    with pytest.raises(DesignError, match=rf"stage.0.tip_relief_start: .* runs from Ø\d+\.\d+ to its tip at Ø{tip}\."):
        rated({**stage, "tip_relief_start": start})


def test_the_estimate_ranks_candidates_as_the_slices_do():
    angles, design = np.array([0.0, 8, 20, 35]), design_of(duty=DUTY)
    gears = gear_set(design.stage[0], helix_angle=angles)
    estimates = rate_gear_set(design, design.stage[0], gears, [GearLoad(1000.0, 1450.0, 1e4)]).transmission_error
    exact = [error({**PAIR, "helix_angle": angle}, sizing={"objective": "noise"}) for angle in angles.tolist()]
    assert (np.diff(estimates) < 0).all() and np.abs(np.log(estimates / exact)).max() < math.log(2.5)
