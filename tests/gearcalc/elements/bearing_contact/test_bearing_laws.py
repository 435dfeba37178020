"""Every law is the gradient of a convex energy, and holds what its bearing holds."""

import numpy as np
import pytest

from gearcalc.data.bearings import CatalogueBearing, find, plain_bearing
from gearcalc.elements.bearing_contact import MountedBearing, bearing_laws, nominal_stiffness

SUPPORT = CatalogueBearing("support", "cylindrical", 50, 90, 20, 0, 50, 90)
CATALOGUE = [*map(find, ("6210", "NU 210", "NUP 2210", "NCF 3010", "32210", "22210")), plain_bearing(50, 40), SUPPORT]
HOLDS = [(False, False), (True, False), (False, True), (True, True)]
MOUNTED = [MountedBearing(bearing, holds, end_play=0.02, warmer=5) for bearing in CATALOGUE for holds in HOLDS]
SCALE = np.array([0.05, 0.05, 0.2, 1e-3, 1e-3])


def respond(bearings, y, speed=1000.0):
    force, tangent = np.zeros(y.shape), np.zeros((*y.shape, 5))
    for own, law in bearing_laws(bearings, np.broadcast_to(speed, y.shape[:2]), 0.03):
        force[own], tangent[own] = law.respond(y[own])
    return force, tangent


def displacements(cases, seed=1):
    return np.random.default_rng(seed).normal(size=(len(MOUNTED), cases, 5)) * SCALE


def test_each_tangent_is_the_derivative_of_its_force():
    y, speeds = displacements(12), np.linspace(0, 3000, 12)
    tangent = respond(MOUNTED, y, speeds)[1] * np.outer(SCALE, SCALE)
    for freedom, step in enumerate(1e-7 * np.diag(SCALE)):
        change = (respond(MOUNTED, y + step, speeds)[0] - respond(MOUNTED, y - step, speeds)[0]) * SCALE / 2e-7
        assert (np.abs(change - tangent[..., freedom]).max(axis=-1) <= 1e-5 * np.abs(tangent).max(axis=(-1, -2))).all()


@pytest.mark.parametrize("size", [0, 1, 30, 1e6])
def test_each_energy_is_convex_however_far_the_rings_move(size):
    one, other = size * displacements(20), size * displacements(20, seed=2)
    force, tangent = respond(MOUNTED, one)
    tangent = tangent * np.outer(SCALE, SCALE)
    assert np.allclose(tangent, tangent.swapaxes(-1, -2))
    values = np.linalg.eigvalsh(tangent)
    assert (values[..., 0] >= -1e-9 * values[..., -1]).all()
    assert (((force - respond(MOUNTED, other)[0]) * (one - other)).sum(axis=-1) >= 0).all()


def test_a_bearing_takes_thrust_only_the_ways_that_it_holds():
    y = np.tile([[0, 0, -1.0, 0, 0], [0, 0, 1.0, 0, 0]], (len(MOUNTED), 1, 1))
    thrust = respond(MOUNTED, y)[0][..., 2] * (-1, 1)
    assert (thrust >= 0).all()
    assert [tuple(each) for each in thrust > 0] == [bearing.holds for bearing in MOUNTED]


def test_the_nominal_stiffness_is_zero_just_where_a_bearing_never_resists():
    resists = np.abs(respond(MOUNTED, 5 * displacements(40))[0]).max(axis=1) > 0
    assert ((np.array([nominal_stiffness(bearing) for bearing in MOUNTED]) > 0) == resists).all()


@pytest.mark.parametrize("side", [-1, 1])
def test_a_tapered_bearing_acts_through_its_load_centre(side):
    own = find("32210")
    force = respond([MountedBearing(own, (side < 0, side > 0))], np.array([[[0.03, 0, 0, 0, 0]]]))[0][0, 0]
    assert force[4] / force[0] == pytest.approx(side * (own.B / 2 - own.a))
    # With half of its rollers loaded it induces about 1.26 F_r tan α (Harris, table 7.4).
    assert side * force[2] / force[0] == pytest.approx(1.26 * own.e / 1.5, rel=0.04)
