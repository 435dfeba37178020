"""The three worked examples are those of DIN 743 Beiblatt 1, quoted second-hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearcalc.data.lock_nuts import lock_nut
from gearcalc.data.shaft_steels import shaft_steel
from gearcalc.elements.beam import BeamLoad, solve_beam
from gearcalc.elements.joints.splined import involute_spline
from gearcalc.elements.shafts import din743
from gearcalc.elements.shafts.shaft_check import check_shaft, shaft_findings
from gearcalc.geometry.form import ToothForm
from gearcalc.parts.segments import Keyway, Segment, Teeth

STEEL = shaft_steel("42CrMo4")


def safeties(notch, mean, amplitude, largest, case):
    WK, FK = np.array(din743.endurance_limits(notch)), np.array(din743.yield_limits(notch))
    fatigue = din743.fatigue_safety(np.array(mean), np.array(amplitude), WK, FK, notch.sigma_B, case)
    return [fatigue, din743.yield_safety(np.array(largest), FK)]


def near(*values):
    return pytest.approx(values, rel=2e-3)


def test_shoulder_example():
    notch = din743.shoulder(shaft_steel("34CrMo4"), 42, 50, 5, Rz=5)
    assert din743.alpha_shoulder(42, 50, 5)[1:] == near(1.557, 1.283)
    assert (*notch.beta[1:], notch.K_F, *din743.K_total(notch)[1:]) == near(1.497, 1.25, 0.902, 1.8, 1.472)
    assert (*din743.endurance_limits(notch)[1:], *din743.yield_limits(notch)[1:]) == near(241.9, 177.5, 838.7, 461.1)
    assert safeties(notch, (0, 500, 100), (0, 50, 30), (0, 550, 130), 1) == pytest.approx([2.62, 1.40], abs=0.006)


def test_keyway_example():
    notch = din743.keyway(STEEL, 50)
    assert (notch.beta[1], din743.endurance_limits(notch)[1]) == near(2.972, 140.7)
    assert din743.yield_limits(notch)[1:] == near(898.6, 518.8)
    assert safeties(notch, (0, 0, 122.2), (0, 97.8, 0), (0, 146.7, 183.3), 1) == pytest.approx([1.27, 2.57], abs=0.006)


def test_groove_example():
    notch = din743.square_groove(shaft_steel("E335"), 76.5, 80, 2.65, 0.25, Rz=25)
    assert (notch.beta[1], notch.K_F, din743.endurance_limits(notch)[1]) == near(2.823, 0.989, 85)
    assert safeties(notch, (0, 182, 0), (0, 56.9, 0), (0, 238.9, 0), 2) == pytest.approx([1.19, 1.66], abs=0.006)


def keyed_shaft(M_b, T, bore=()):
    segments = [Segment(100, 50), Segment(100, 50, keyway=Keyway(14, 5.5, 80)), Segment(100, 50)]
    loads = [BeamLoad(150, F_x=np.array(M_b) * 1000 / 75, M_z=T), BeamLoad(300, M_z=-T)]
    return solve_beam(segments, (0, 300), loads, bore=bore, gravity=(0, 0))


def section(beam, notch, **options):
    return next(s for s in check_shaft(beam, STEEL, **options) if s.notch == notch)


def test_the_keyway_example_from_segments():
    assert section(keyed_shaft(1200, 3000), "keyway", peak=1.5).S_yield == pytest.approx(2.57, abs=0.006)
    worst = section(keyed_shaft([100, -1200, 600], 0), "keyway")
    assert (worst.z, worst.M_b, worst.S_fatigue) == near(150, 1200, 140.7 / 97.8)


def test_a_bore_weakens_a_keyway_as_it_does_the_core_under_it():
    solid, hollow = (section(keyed_shaft(1200, 0, bore), "keyway") for bore in ((), [Segment(300, 30)]))
    assert hollow.S_fatigue / solid.S_fatigue == pytest.approx(1 - (30 / 39) ** 4)


def test_the_wall_under_a_keyway_is_rated_as_a_tube():
    wall = section(keyed_shaft(0, 1000, [Segment(300, 30)]), "keyway wall")
    shear = 16e6 * 39 / (np.pi * (39**4 - 30**4))
    assert wall.S_yield == pytest.approx(din743.strengths(STEEL, 39)[1] / 3**0.5 / shear)


def test_a_weak_shaft_is_reported():
    def findings(M_b):
        return list(shaft_findings("input", check_shaft(keyed_shaft(M_b, 0), STEEL), 1.2, lambda _: "Enlarge it."))

    assert [(f.code, f.severity) for f in findings(1500)] == [("shaft-strength", "error")]
    assert "keyway" in findings(1500)[0].message
    assert not findings(1200)


def test_every_kind_of_notch_is_found():
    spline, form = involute_spline(60), ToothForm(20, 4, 20, 0, 0, 88)
    segments = [
        Segment(20, 50, thread=lock_nut(50).thread, fillet=1),
        Segment(30, 55, "hub seat", fit="s6", fillet=1, relief=0.3),
        Segment(40, spline.major, spline=spline),
        Segment(40, 88, teeth=Teeth("pinion", form, 20)),
        Segment(20, 60, fillet=2),
        Segment(2.15, 57, "groove"),
        Segment(20, 60),
    ]
    beam = solve_beam(segments, (0, 170), [BeamLoad(0, M_z=500), BeamLoad(172.15, M_z=-500)])
    found = {(s.notch, s.segment): s for s in check_shaft(beam, STEEL)}
    assert {key for key in found if key[0] != "plain"} == {
        *(("thread", 0), ("shoulder", 0), ("shrink seat", 1), ("relief", 1)),
        *(("spline", 2), ("teeth", 3), ("shoulder", 4), ("groove", 5)),
    }
    assert found["teeth", 3].d == pytest.approx(70)
    assert found["relief", 1].d == pytest.approx(54.4)


def test_sharper_and_doubled_notches_are_worse():
    assert din743.shoulder(STEEL, 50, 60, 1, 6, relief=0.3).beta[1] > din743.shoulder(STEEL, 50, 60, 1, 6).beta[1]
    assert din743.keyway(STEEL, 40, keys=2).beta[1] == pytest.approx(1.15 * din743.keyway(STEEL, 40).beta[1])
    large = din743.strengths(replace(STEEL, sigma_B=1000, sigma_S=1000), 600)
    assert large == pytest.approx([1000 - slope * math.log10(300 / 16) for slope in (260, 340)])
