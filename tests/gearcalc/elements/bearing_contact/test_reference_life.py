from dataclasses import replace

import numpy as np
import pytest

from gearcalc.data.bearings import built_in, find, plain_bearing
from gearcalc.elements.bearing_contact import MountedBearing, bearing_laws, reference_life
from gearcalc.elements.bearing_contact.life import balanced
from gearcalc.elements.bearing_contact.mounting import clearance_group, ordered_as
from tests.gearcalc.elements.bearing_contact.published import CASES, ROLLER_BEARING


def rated(bearing, forces, speeds=1000.0, hours=1.0):
    force = np.pad(np.array(forces, float), ((0, 0), (0, 2)))
    ones = np.ones(len(force))
    return reference_life(bearing, 0 * force, speeds * ones, hours * ones, force)


@pytest.mark.parametrize("case", CASES)
def test_published_figures_are_met(case):
    figures = list(case())
    assert figures
    assert [figure for figure in figures if not figure.met] == []


def test_damage_adds_up_by_turns_and_a_case_of_no_hours_counts_for_pressure_only():
    bearing, loads = MountedBearing(find("NU 210"), (False, False)), [(5000, 0, 0), (0, -9000, 0), (30_000, 0, 0)]
    light, heavy, peak = (rated(bearing, [load]) for load in loads)
    mixed = rated(bearing, loads, np.array([-2000, 1000, 1000]), np.array([3, 1, 0]))
    assert 1 / mixed.L_10rh == pytest.approx(0.75 * 2 / light.L_10rh + 0.25 / heavy.L_10rh)
    assert (mixed.p_max, mixed.stiffness) == pytest.approx((peak.p_max, heavy.stiffness))
    assert mixed.angles[np.argmax(mixed.loads[0])] == pytest.approx(-90)


def test_an_inner_ring_that_stands_under_the_load_lasts_less():
    # With no clearance a ball's load is Q cos^1.5 φ on half the ring. The cubic mean serves the ring that turns, and
    # that of the power 10/3 the other. ISO 281 gives this inner ring (Q_ce / Q_ci)^(10/3) times the outer's damage.
    bearing = MountedBearing(replace(find("6305"), Z=200, D_w=11.5, D_pw=43.5), (True, True), clearance=0)
    load = np.maximum(np.cos(np.linspace(0, 2 * np.pi, 2000, endpoint=False)), 0) ** 1.5
    turning, still, inner = np.mean(load**3) ** (10 / 9), np.mean(load ** (10 / 3)), (18289 / 8423.2) ** (10 / 3)
    shaft, planet = (rated(replace(bearing, outer_turns=turns), [(1000, 0, 0)]).L_10rh for turns in (False, True))
    assert planet / shaft == pytest.approx(((inner * turning + still) / (inner * still + turning)) ** 0.9, rel=1e-3)


def test_a_rollers_pressure_is_that_of_its_middle_until_tilt_loads_its_edge():
    bearing, force = MountedBearing(ROLLER_BEARING, (False, False), clearance=0), np.array([[8000.0, 0, 0, 0, 0]])
    aligned, tilted = (
        reference_life(bearing, y, np.ones(1), np.ones(1), force) for y in np.outer((0, 4e-3), np.eye(5)[4])[:, None]
    )
    # The middle has no drop, so it carries c_L δ^(10/9) over the length, with δ = 16.383 µm from the cross-check.
    line_load = 35948 * 12 ** (8 / 9) * 0.016383 ** (10 / 9) / 12
    assert aligned.p_max == pytest.approx(271 * np.sqrt(line_load / (11 * (1 - 11 / 70))), rel=0.01)
    assert tilted.p_max > 1.4 * aligned.p_max


def test_two_spherical_rows_share_a_radial_load_and_thrust_moves_it_to_one():
    bearing = MountedBearing(find("22220"), (True, True))
    assert np.allclose(*rated(bearing, [(50_000, 0, 0)]).loads)
    idle, working = rated(bearing, [(0, 0, 20_000)]).loads
    assert max(idle) == 0
    assert sum(working) * np.sin(np.radians(bearing.geometry.alpha)) == pytest.approx(20_000, rel=1e-5)


def test_the_coarse_law_of_the_solver_is_as_stiff_as_the_rollers_themselves():
    bearing = MountedBearing(ROLLER_BEARING, (False, False), clearance=0.02)
    law = bearing_laws([bearing], np.ones((1, 1)), 0.03)[0][1]
    y = balanced(law, np.array([[0, 0, 0, 0, 1e-3]]), np.array([[8000.0, 0, 0]]), 0.3)
    assert (1000 * y[0, 0], law.respond(y[None])[0][0, 0, 4]) == pytest.approx((28.112, 6305.3), rel=0.05)


def test_every_type_is_balanced_at_any_displacement():
    rng = np.random.default_rng(0)
    for index, own in enumerate(built_in()[::40]):
        bearing = MountedBearing(own, (index % 3 > 0, index % 3 > 1), end_play=0.03, warmer=5)
        y = rng.normal(size=(1, 4, 5)) * (1e-3 * own.d, 1e-3 * own.d, 2e-3 * own.d, 1e-3, 1e-3)
        force = bearing_laws([bearing], np.ones((1, 4)), 0.03)[0][1].respond(y)[0]
        assert reference_life(bearing, y[0], np.ones(4), np.ones(4), force[0]).L_10rh > 0


def test_a_force_that_no_roller_can_carry_gives_no_number():
    life = rated(MountedBearing(find("32210"), (False, True)), [(1000, 0, -500)])
    assert np.isnan([life.L_10rh, life.p_max]).all()


def test_a_bearing_without_load_lasts_for_ever_and_a_plain_one_has_no_life():
    assert rated(MountedBearing(find("6210"), (True, True)), [(0, 0, 0)]).L_10rh == np.inf
    assert rated(MountedBearing(plain_bearing(50, 40), (True, True)), [(1000, 0, 0)]) is None


def test_fits_and_warmth_take_up_clearance():
    # NU 2220: CN is 50 to 85 µm. Its m6 seat is +13 to +35, and its bore 0 to -20.
    cold, warm = (MountedBearing(find("NU 2220"), (False, False), warmer=K).operating_clearance for K in (0, 10))
    assert 1000 * cold == pytest.approx(67.5 - 0.8 * (24 + 10), abs=8)
    assert cold - warm == pytest.approx(11.5e-6 * 140 * 10)


def test_a_bearing_is_ordered_with_the_clearance_that_is_rated():
    tight, named = find("6310"), replace(find("6310"), designation="6310-2RS/C4")
    assert [ordered_as(each) for each in (tight, named, find("NU 210"))] == ["6310 C3", "6310-2RS/C4", "NU 210"]
    assert [clearance_group(each) for each in (tight, named, find("32210"))] == ["C3", "C4", None]
    assert MountedBearing(tight, (True, True), warmer=5).operating_clearance > 0


def test_a_journal_stands_where_raimondi_and_boyd_put_it():
    # b/d = 1: ε = 0.6 at S = 0.121, where S = η N / (p ψ²). At rest it lies in its bush.
    d, psi, eta, speed = 100, 2e-3, 0.01, 600
    load = eta * speed / 60 / (0.121 * psi**2) * 1e-6 * d * d
    bearing = MountedBearing(plain_bearing(d, d), (False, False), clearance=psi * d)
    for turning, eccentricity in ((speed, 0.6), (0, 1)):
        law = bearing_laws([bearing], np.array([[turning]]), eta)[0][1]
        moved = balanced(law, np.zeros((1, 5)), np.array([[load, 0, 0]]), 0.1)[0, 0]
        assert moved / (psi * d / 2) == pytest.approx(eccentricity, abs=0.015)
