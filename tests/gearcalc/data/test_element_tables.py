import math

import pytest

from gearcalc.data import bearings, bolts, circlips, fits, keys, lock_nuts, seals, shaft_ends
from gearcalc.data.bearings import ratings as bearing_ratings
from gearcalc.data.shaft_steels import shaft_steel


@pytest.mark.parametrize(
    ("size", "fit", "microns"),  # from the tables of limits in ISO 286-2
    [
        (50, "k6", (18, 2)),
        (50.1, "k6", (21, 2)),
        (50, "H7", (25, 0)),
        (100, "f7", (-36, -71)),
        (100, "F8", (90, 36)),
        (100, "js7", (17.5, -17.5)),
        (100, "j6", (13, -9)),
        (100, "J7", (22, -13)),
        (100, "K7", (10, -25)),
        (100, "M7", (0, -35)),
        (100, "N7", (-10, -45)),
        (100, "P7", (-24, -59)),
        (100, "u6", (146, 124)),
        (20, "P9", (-22, -74)),
        (20, "N9", (0, -52)),
        (2, "N9", (-4, -29)),
        (300, "M6", (-9, -41)),
        (600, "M7", (-26, -96)),
        (3150, "H7", (210, 0)),
    ],
)
def test_limits(size, fit, microns):
    assert [1000 * value for value in fits.deviations(size, fit)] == pytest.approx(microns)


@pytest.mark.parametrize(("size", "fit"), [(3200, "H7"), (0, "H7"), (20, "t6"), (20, "Q7"), (20, "7H"), (20, "h25")])
def test_undefined_fits_are_refused(size, fit):
    with pytest.raises(ValueError, match="ISO 286"):
        fits.deviations(size, fit)


@pytest.mark.parametrize(("gamma", "ball", "roller"), [(0.05, 46.7, 74.1), (0.1, 55.5, 84.2), (0.2, 59.9, 88.7)])
def test_f_c_meets_the_tables_of_iso_281(gamma, ball, roller):
    assert bearing_ratings.f_c_ball(gamma) == pytest.approx(ball, abs=0.1)
    assert bearing_ratings.f_c_roller(gamma) == pytest.approx(roller, abs=0.1)


def test_a_6205_from_its_true_geometry():
    """Nine balls of 7.938 mm on a 39.04 mm circle, which makers rate at 14.0 and 7.85 kN."""
    assert bearing_ratings.ball_ratings(7.938, 39.04, 9) == pytest.approx((14_000, 7850), rel=0.01)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("6204", (20, 47, 14)), ("61856 MA", (280, 350, 33)), ("nu234", (170, 310, 52)), ("32016 X", (80, 125, 29))],
)
def test_boundary_dimensions(name, sizes):
    bearing = bearings.find(name)
    assert (bearing.d, bearing.D, bearing.B) == sizes
    assert bearing.estimated


def test_every_bearing_can_be_mounted():
    assert len({b.designation for b in bearings.built_in()}) == len(bearings.built_in())
    for b in bearings.built_in():
        assert b.d + 2 * b.r < b.d_a < b.D_a < b.D - 2 * b.r, b.designation
        assert b.type != "tapered" or b.cup_width < b.cone_width <= b.B + 1, b.designation


def test_circlips_grow_with_their_shafts():
    rings = [ring for d in range(8, 301) if (ring := circlips.shaft_circlip(d))]
    for sizes in ([ring.radial_width for ring in rings], [ring.thickness for ring in rings]):
        assert sizes == sorted(sizes)


@pytest.mark.parametrize(("name", "height"), [("30202", 2.1), ("30302", 2.8), ("32924", 3.5), ("6202", 2.1)])
def test_a_shoulder_is_as_high_as_din_5418_asks_for_the_diameter_series(name, height):
    bearing = bearings.find(name)
    assert min(bearing.d_a - bearing.d, bearing.D - bearing.D_a) >= 2 * height


def test_small_parts():
    assert (keys.key_for(170).b, keys.key_for(170.5).b, keys.key_for(501)) == (40, 45, None)
    assert (circlips.shaft_circlip(80).groove_diameter, circlips.shaft_circlip(81)) == (76.5, None)
    assert (lock_nuts.lock_nut(52).designation, str(lock_nuts.lock_nut(52).thread)) == ("KM 10", "M50x1.5")
    assert [lock_nuts.lock_nut(d).by_rule for d in (280, 1060)] == [False, True]
    assert [(seals.seal_for(d).D, seals.seal_for(d).by_rule) for d in (50, 600)] == [(72, False), (650, True)]
    assert (shaft_ends.shaft_end(56).d, shaft_ends.shaft_end(56).length) == (60, 140)
    assert [bolts.screw(d).stress_area for d in (12, 24)] == pytest.approx([84.3, 353], rel=2e-3)  # ISO 898-1
    assert [bolts.screw_length(least) for least in (41, 505)] == [45, 520]
    assert math.isclose(bolts.screw(11).d, 12)


def test_steels_by_name_and_number():
    assert shaft_steel("42 CrMo 4+QT") is shaft_steel("1.7225") is not None
    assert shaft_steel("C45").name == "C45E"
    assert shaft_steel("cheese") is None
