import math

import pytest

from gearcalc.data.bolts import screw
from gearcalc.elements.joints import bolted, keyed, shrunk, splined
from gearcalc.records import plain


@pytest.mark.parametrize(
    ("size", "torque", "length", "pressure"),
    [((175, 8, 21), 26_360, 151, 18.6), ((255, 8, 31), 93_725, 220, 20.8)],
)
def test_the_marine_reducers_splines(size, torque, length, pressure):
    assert splined.spline_pressure(torque, splined.involute_spline(*size), length) == pytest.approx(pressure, rel=0.01)


@pytest.mark.parametrize(("name", "torque", "length"), [("10x82x88", 2600, 48.4), ("10x102x108", 5800, 87.7)])
def test_the_boring_mills_splines(name, torque, length):
    (spline,) = (each for each in splined.STRAIGHT_SPLINES if each.designation.endswith(name))
    assert splined.needed_length(torque, spline, 60) == pytest.approx(length, rel=0.005)


def test_involute_splines_of_the_standard():
    spline = splined.involute_spline(120, 3)  # the standard's own example of a designation: 120 x 3 x 38
    assert (spline.teeth, spline.major, spline.hub_minor) == (38, 119.4, 114)
    assert spline.thickness == pytest.approx(6.271, abs=1e-3)


def test_sizing_a_spline():
    joint = splined.size_spline("s", 5800, 110, kind="straight", pressure=splined.SLIDING)
    assert (joint.spline.major, joint.length, joint.result.passed) == (108, 88, True)
    assert splined.size_spline("s", 5800, 110, 80, "straight", splined.SLIDING).result.findings[0].code == "joint"
    assert splined.size_spline("s", 5800, 200, kind="straight") is None
    assert not splined.check_spline("s", 1e4, splined.involute_spline(50), 5000).result.passed


def test_the_marine_reducers_key():
    """Its 171.5 MPa follows from a flank of 8.5 x 350 mm. DIN 6885 gives 9 mm, and the round ends carry nothing."""
    torque = 1.5 * 26_360
    assert keyed.key_pressure(torque, 155, 8.5, 350) == pytest.approx(171.5, abs=0.05)
    assert keyed.check_key("k", torque, 155, 220).result.value == pytest.approx(171.5 * 8.5 / 9 * 350 / 180, rel=1e-3)
    assert keyed.check_key("k", torque, 155, 350).result.value == pytest.approx(2000 * torque / (155 * 9 * 1.3 * 155))


@pytest.mark.parametrize(("torque", "keys", "passed"), [(700, 1, True), (1000, 2, True), (1400, 2, False)])
def test_a_second_key_is_added_when_one_fails(torque, keys, passed):
    joint = keyed.size_key("k", torque, 50, 60)
    assert (joint.result.designation, len(joint.keyway.angles)) == ("DIN 6885 A 14x9x56", keys)
    assert (joint.result.passed, not joint.result.findings) == (passed, passed)
    assert plain(joint.result)["safety"] == pytest.approx(
        306 * 50 * 3.5 * 42 * (1.5 if keys == 2 else 1) / 2000 / torque
    )


def test_no_key_fits():
    assert keyed.size_key("k", 1, 50, 10) is None
    assert keyed.size_key("k", 1, 600, 500) is None


SEAT = shrunk.ShrinkSeat(200, 150, 400, hub_yield=600, shaft_yield=600)


def test_shrink_pressure_is_lames():
    assert shrunk.pressure(SEAT, 0.2) == pytest.approx(206_000 * 0.001 / 2 * (1 - 0.25))
    joint = shrunk.check_shrink_fit("s", 10_000, SEAT, "H7/s6")  # 76 to 151 µm
    assert joint.pressure == pytest.approx([386.25 * (U - 0.00824) for U in (0.076, 0.151)])
    assert joint.result.limit == pytest.approx(0.14 * joint.pressure[0] * math.pi * 200 * 150 / 1000)


def test_shrink_fits_tighten_with_the_torque_until_none_holds():
    joints = [shrunk.size_shrink_fit("s", torque, SEAT) for torque in (5000, 20_000, 200_000)]
    assert [joint.shaft_fit for joint in joints[:2]] == ["r6", "s6"]
    assert [joint.result.passed for joint in joints] == [True, True, False]


def test_a_shrink_fit_can_yield_overheat_or_spin_loose():
    def failure(seat, fit):
        result = shrunk.check_shrink_fit("s", 10_000, seat, fit).result
        return None if result.passed else result.criterion

    assert failure(shrunk.ShrinkSeat(200, 150, 400, 100, 600), "H7/s6") == "joint pressure"
    assert failure(SEAT, "H7/u6") == "joining temperature"
    assert failure(shrunk.ShrinkSeat(200, 150, 400, 600, 600, speed=6000), "H7/s6") == "the load on the seat"


@pytest.mark.parametrize(("d", "grade", "kN", "Nm"), [(12, "8.8", 43.0, 84), (16, "10.9", 118.8, 302)])
def test_preloads_of_vdi_2230(d, grade, kN, Nm):
    """Its table A1, at a friction of 0.12."""
    assert bolted.preload(screw(d), grade) == pytest.approx(1000 * kN, rel=0.005)
    assert bolted.tightening_torque(screw(d), grade) == pytest.approx(Nm, rel=0.015)


def test_friction_is_realistic():
    """A joint that a friction coefficient of 0.8 would pass twice over must fail."""
    shear = 0.4 * 12 * bolted.clamp_force(screw(16))
    assert bolted.check_bolts("b", screw(16), 12, shear=shear).findings[0].code == "joint"
    bolt, sized = bolted.size_bolts("b", 24, shear=shear)
    assert (bolt.d, sized.quantity, sized.passed) == (24, 24, True)


def test_tension_opens_a_joint_and_loosens_its_grip():
    assert bolted.check_bolts("b", screw(12), 4, tension=60e3).passed
    assert not bolted.check_bolts("b", screw(12), 4, tension=100e3).passed
    assert bolted.check_bolts("b", screw(12), 4, shear=8e3).passed
    assert not bolted.check_bolts("b", screw(12), 4, shear=8e3, tension=40e3).passed


def test_dowels_and_eye_bolts():
    assert bolted.check_dowels("d", 20, 4, 400e3, 30, 900).value == pytest.approx(1e5 / (math.pi * 100))
    assert not bolted.check_dowels("d", 20, 4, 200e3, 10, 250).passed
    assert bolted.size_dowels("d", 4, 400e3, 60, 900)[0] == 30
    assert [bolted.size_eye_bolts("e", count, 3980)[0].d for count in (1, 2, 4)] == [36, 30, 30]
    assert not bolted.size_eye_bolts("e", 2, 1e5)[1].passed
