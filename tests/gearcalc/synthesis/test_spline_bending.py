"""A spline is rated, and sized, for the force and the moment that it carries beside its torque."""

import math

import numpy as np
import pytest

from gearcalc.elements.joints import splined
from gearcalc.parts.segments import spans
from tests.gearboxes import MODELS, rated
from tests.gearcalc.synthesis.test_shaft_sizing import with_output


def test_the_pressure_is_that_of_a_rigid_hub_on_a_bed_of_springs():
    spline, length, slices = splined.involute_spline(120, 3), 100, 400
    radius, height = (spline.major + spline.hub_minor) / 4, (spline.major - spline.hub_minor) / 2
    angle, z = np.meshgrid(np.arange(38) * 2 * np.pi / 38, ((np.arange(slices) + 0.5) / slices - 0.5) * length)
    normal, lever = np.cos(angle.ravel()), math.cos(math.radians(30))
    modes = np.array([np.full(normal.shape, radius * lever), normal, normal * z.ravel()])  # turn, shift and tilt
    forces = np.linalg.solve(modes @ modes.T, [8e6, 20e3, 0.9e6]) @ modes
    pressure = forces.max() / (height / lever * length / slices) / 0.75
    assert splined.spline_pressure(8000, spline, length, 20e3, 900) == pytest.approx(pressure, rel=0.002)


def test_a_spline_that_holds_its_torque_fails_in_bending():
    spline = splined.involute_spline(320)
    assert splined.check_spline("hub", 477_000, spline, 133).result.passed
    assert not splined.check_spline("hub", 477_000, spline, 133, moment=30_000).result.passed


def joint_and_spline(results, name, shaft, role):
    shaft = results.gearbox.shafts[shaft]
    ((low, high, seat),) = (span for span in spans(shaft.segments, shaft.start) if span[2].role == role)
    return next(joint for joint in results.joints if joint.name == name), seat, (low + high) / 2


def test_a_carriers_spline_is_sized_for_the_moment_of_its_overhang():
    text = (MODELS / "wind-turbine.toml").read_text(encoding="utf-8")
    results = rated(f'{text}floating = "none"\n[[shaft]]\nname = "input"\njoint = "spline"\n')
    joint, seat, middle = joint_and_spline(results, "input-hub1", "input", "hub seat")
    carrier, torque = results.gearbox.stages[0].members[0], 1.25 * 381_972
    excess = (1.32 - 1) * 2 * 2000 * 1.25 * 84_034 / (22 * 14 * 4)
    # That K_γ is AGMA 6123's for four planets where nothing floats, by which the shafts are loaded.
    arm, weight = abs(carrier.plane - middle), 9.81 * carrier.mass
    moment = (excess * arm + weight * abs(carrier.centre - middle)) / 1000
    by_hand = splined.spline_pressure(torque, seat.spline, seat.length, excess + weight, moment)
    assert moment > 30_000
    assert joint.value == pytest.approx(by_hand, rel=0.002)
    assert results.passed


def test_a_helical_wheels_spline_carries_its_tilting_moment():
    results = with_output('joint = "spline"')
    joint, seat, _ = joint_and_spline(results, "stage1-wheel", "output", "hub seat")
    torque, mesh = results.shafts[1].torque * results.design.duty.application_factor, results.stages[0].meshes[0]
    force = 2000 * torque / mesh.d_w[1] / math.cos(math.radians(mesh.alpha_wt))
    by_hand = splined.spline_pressure(torque, seat.spline, seat.length, force, torque * math.tan(math.radians(12)))
    assert joint.value == pytest.approx(by_hand, rel=0.05)  # the spline lies a little off the wheel's middle


def test_a_splined_end_carries_its_radial_load():
    results = with_output('end = "spline"\nradial_load = 15000')
    joint, seat, _ = joint_and_spline(results, "output-end", "output", "shaft end")
    torque = results.shafts[1].torque * results.design.duty.application_factor
    assert joint.value == pytest.approx(splined.spline_pressure(torque, seat.spline, seat.length, 15_000))
    assert joint.passed
