"""Published and independent figures for rolling bearings, beside what the laws give. docs/validation.md lists them."""

import math
from dataclasses import replace

import numpy as np

from gearcalc.data.bearings import BearingType, CatalogueBearing, find
from gearcalc.elements.bearing_contact import MountedBearing, reference_life
from gearcalc.elements.bearing_contact.balls import BallRow, Balls, PointContact, point_contact
from gearcalc.elements.bearing_contact.geometry import TYPES, InnerGeometry
from gearcalc.elements.bearing_contact.life import balanced, ball_damage, roller_damage
from gearcalc.elements.bearing_contact.rollers import Rollers, laminae, profile_drop
from tests.gearcalc.figures import Figure

MILLION_TURNS_AN_HOUR = np.array([1e6 / 60])
PLACES = np.linspace(-29 / 30, 29 / 30, 30)
ROLLER_BEARING = CatalogueBearing("NU", BearingType.CYLINDRICAL, 50, 90, 20, 1, 57, 83, 60_000, 60_000)
ROLLER_BEARING = replace(ROLLER_BEARING, Z=14, D_w=11, D_pw=70, L_we=12)


def around(count):
    return np.arange(count) * math.tau / count


def under(law, force, y=(0, 0, 0, 0, 0)):
    """The displacement, (1, 1, 5), at which one bearing carries (F_x, F_y, F_z) at the tilt of `y`."""
    return balanced(law, np.array([y], float), np.array([force], float), 0.3)[None]


def hamrock():
    """A ball bearing under a radial load

    Hamrock and Anderson, Rolling-Element Bearings, NASA RP-1105 (1983), section 14.2, quoted second-hand. Nine balls of
    12.7 mm with 15 µm of clearance carry 8900 N. The source uses curve fits for the elliptic integrals.
    """
    inner = InnerGeometry(9, 12.7, 65)
    law = Balls([BallRow(inner, point_contact(inner, (0.52, 0.52), 200_000 / 0.91), 0.015)], around(9))
    y = under(law, (8900, 0, 0))
    yield Figure("Greatest ball load, N", 4513, law.loads(y).max(), 0.005)
    yield Figure("Its compression, µm", 54.38, 1000 * y[0, 0, 0] - 7.5, 0.005)
    yield Figure("Z Q_max / F_r", 4.564, 9 * law.loads(y).max() / 8900, 0.005)


def hernot():
    """Balls at a fixed angle under radial load and thrust

    Hernot, Sartor and Guillot, J. Mech. Des. 122 (2000), table 1, quoted second-hand: 16 balls at 40° under 17 800 N
    each way. Grooves whose centres lie very far apart keep the angle fixed here.
    """
    reach, alpha = 1e6, math.radians(40)
    row = BallRow(InnerGeometry(16, 22, 125), PointContact(423_000, 0, reach), 2 * reach * (1 - math.cos(alpha)))
    law, touching = Balls([row], around(360)), reach * math.sin(alpha)
    y = under(law, (17_800, 0, 17_800), (0, 0, touching, 0, 0))
    radial, axial = y[0, 0, 0], y[0, 0, 2] - touching
    yield Figure("Greatest ball load, N", 6544, law.loads(y).max() * 360 / 16, 0.001)
    yield Figure("Radial displacement, µm", 88.82, 1000 * radial, 0.001)
    yield Figure("Axial displacement, µm", -9.26, 1000 * axial, 0.001)
    yield Figure("Load zone ε", 0.45627, (1 + axial * math.tan(alpha) / radial) / 2, 0.001)


# ε, and J_r and J_a of point contact and of line contact.
INTEGRALS = (
    (0.2, 0.159, 0.1707, 0.1737, 0.1885),
    (0.3, 0.1892, 0.211, 0.2055, 0.2334),
    (0.4, 0.2117, 0.2462, 0.2286, 0.2728),
    (0.5, 0.2288, 0.2782, 0.2453, 0.309),
    (0.6, 0.2416, 0.3084, 0.2568, 0.3433),
    (0.7, 0.2505, 0.3374, 0.2636, 0.3766),
    (0.8, 0.2559, 0.3658, 0.2658, 0.4098),
    (0.9, 0.2576, 0.3945, 0.2628, 0.4439),
    (1, 0.2546, 0.4244, 0.2523, 0.4817),
    (1.25, 0.2289, 0.5044, 0.2078, 0.5775),
    (5 / 3, 0.1871, 0.606, 0.1589, 0.679),
    (2.5, 0.1339, 0.724, 0.1075, 0.7837),
    (5, 0.0711, 0.8558, 0.0544, 0.8909),
)


def harris():
    """The load zone's integrals

    Harris and Kotzalas, Rolling Bearing Analysis, 5th edition, table 7.4, quoted second-hand. The balls' zone is set by
    clearance or preload, and the tapered rollers' by their axial place. The table's rollers have the exponent 1.1, and
    those of ISO/TS 16281 have 10/9. Of its 13 zones, each column's worst is shown.
    """
    inner, cone, count = InnerGeometry(8, 10, 60), MountedBearing(find("32210"), (False, True)), 720
    rollers, alpha = Rollers([laminae(cone, around(count), np.zeros(1), np.ones(1))]), math.radians(cone.geometry.alpha)
    rows = []
    for epsilon, *published in INTEGRALS:
        balls = Balls([BallRow(inner, point_contact(inner), 0.02 * (1 - 2 * epsilon))], around(count))
        y = np.array([[[0.01, 0, 0, 0, 0]]])
        point = np.array([balls.respond(y)[0][0, 0, 0], balls.loads(y).sum()]) / balls.loads(y).max() / count
        y[..., 2] = 0.01 * (2 * epsilon - 1) / math.tan(alpha)
        line = rollers.respond(y)[0][0, 0, [0, 2]] / (math.cos(alpha), math.sin(alpha)) / rollers.loads(y).max() / count
        names = (f"{J} of {kind} at ε = {epsilon:.3g}" for kind in ("balls", "rollers") for J in ("J_r", "J_a"))
        rows.append(list(map(Figure, names, published, (*point, *line), (0.001, 0.001, 0.01, 0.01))))
    for column in zip(*rows, strict=True):
        yield max(column, key=lambda figure: abs(figure.computed / figure.published - 1))


# Clearance, F_x, F_z and M_x; then the radial and axial displacement in µm, the tilt in mrad, and L_10r.
BALL_CASES = (
    ((0, 1000, 0, 0), (15.1101, None, None, 13163.019)),
    ((0, 0, 1000, 0), (None, 133.5381, None, 2222.7318)),
    ((0.01, 1000, 0, 0), (21.223, None, None, 10795.7948)),
    ((0.01, 0, 1000, 0), (None, 149.1717, None, 3115.8781)),
    ((0.01, 1000, 1000, 0), (19.5923, 146.4603, 2.6872, 1630.5367)),
    ((0, 0, 0, 1000), (None, None, 3.6957, 785144.7521)),
    ((0.01, 1000, 1000, 1000), (19.7144, 146.3084, 2.7239, 1627.7479)),
)


def ball_life():
    """The reference life of a 6305

    The reference values in the tests of the open program minzhun/ISO16281, whose origin is not stated: no published
    figures. All five displacements are free. The loads are clearance in µm, F_r and F_a in N, and the moment in N·mm.
    """
    inner = InnerGeometry(7, 11.5, 43.5)
    for (clearance, F_x, F_z, M_x), expected in BALL_CASES:
        law = Balls([BallRow(inner, point_contact(inner, modulus=210_000 / 0.91), clearance)], around(7))
        y = np.array([[[0.02 * bool(F_x), 0, 0.15 * bool(F_z), 0.005 * bool(M_x), 0]]])
        for _ in range(40):
            force, tangent = (each[0, 0] for each in law.respond(y))
            y += np.linalg.solve(tangent + np.eye(5), (F_x, 0, F_z, M_x, 0) - force) / 2
        x, across, z, *tilt = 1000 * y[0, 0]
        computed = math.hypot(x, across), z, math.hypot(*tilt), 1 / ball_damage(law.loads(y)[0, 0], inner, 23_400)
        names = "radial, µm", "axial, µm", "tilt, mrad", "L_10r, million turns"
        for name, published, ours in zip(names, expected, computed, strict=True):
            if published:
                yield Figure(f"{1000 * clearance:g}, {F_x}, {F_z}, {M_x}: {name}", published, ours, 0.002)


def identities():
    """What the standards themselves demand

    With many elements, no clearance and no profile, the reference life must return the load rating, and the greatest
    load Stribeck's constant. Under C0 a ball's pressure must be near that which defines C0 in ISO 76. The profile's
    points are an example in the KISSsoft 2025 manual.
    """
    inner = InnerGeometry(200, 11.5, 43.5)
    balls = Balls([BallRow(inner, point_contact(inner), 0)], around(200))
    loads = balls.loads(under(balls, (1000, 0, 0)))[0, 0]
    yield Figure("Balls: (C / P)³", 12813, 1 / ball_damage(loads, inner, 23_400), 0.01)
    yield Figure("Balls: Z Q_max / F_r", 4.37, 200 * loads.max() / 1000, 0.002)
    bearing = MountedBearing(replace(ROLLER_BEARING, Z=200), (False, False), clearance=0)
    rollers = Rollers([laminae(bearing, around(200), np.zeros(30), np.full(30, 1 / 30))])
    y = under(rollers, (8000, 0, 0))
    loads = rollers.loads(y)[0, 0, :6000].reshape(200, 30)
    # The standard's constants are rounded to 0.4 % in load.
    yield Figure("Rollers: 6667 at C / P = 7.5", 6667, 1 / roller_damage(loads.T[None], bearing.geometry, 60_000), 0.02)
    yield Figure("Rollers: Z Q_max / F_r", 4.08, 200 * loads.sum(axis=1).max() / 8000, 0.002)
    yield Figure("Rollers: k δ / F_r", 1.1111, rollers.respond(y)[1][0, 0, 0, 0] * y[0, 0, 0] / 8000, 0.002)
    for x, drop in {0.45: 0.581256, 0.41: 0.390587, 0.37: 0.277616, 0.33: 0.200197}.items():
        computed = 1000 * profile_drop(np.array(x), 1, 1, TYPES[BearingType.CYLINDRICAL])
        yield Figure(f"Profile drop at {x} L_we, ‰ of D_we", drop, computed, 0.002)
    # ISO 76 takes Stribeck's constant as 5; this bearing has its own clearance.
    bearing, force = MountedBearing(find("6310"), (True, True)), np.array([[find("6310").C0, 0, 0, 0, 0]])
    life = reference_life(bearing, np.zeros((1, 5)), MILLION_TURNS_AN_HOUR, np.ones(1), force)
    yield Figure("Pressure in a 6310 under C0, MPa", 4200, life.p_max, 0.06)


# Clearance, F_r and tilt in mrad; then the displacement in µm, Q_max, the moment, the stiffness in N/µm and L_10r.
ROLLER_CASES = (
    ((0, 8000, 0), (16.383, 2467.6, None, 692.0, 2800.2)),
    ((0.02, 8000, 0), (28.283, 2866.7, None, 671.97, 2061.4)),
    ((0.02, 8000, 0.5), (28.256, 2864.7, 3181.4, 673.19, 1979.7)),
    ((0.02, 8000, 1), (28.112, 2860.8, 6305.3, 655.96, 1794.2)),
    ((0.02, 8000, 2), (27.47, 2843.1, 12163.0, 631.35, 1294.1)),
    ((0.02, 20000, 0), (44.316, 6610.1, None, 800.37, 90.133)),
)


def roller_life():
    """The reference life of a tilted roller bearing

    A separate calculation from the same formulas, for 14 rollers of 11 × 12 mm: a cross-check, and no validation. No
    published case of a roller bearing was found. The loads are clearance in µm, F_r in N, and the tilt in mrad.
    """
    for (clearance, F_r, tilt), expected in ROLLER_CASES:
        bearing = MountedBearing(ROLLER_BEARING, (False, False), clearance=clearance)
        law = Rollers([laminae(bearing, around(14), PLACES, np.full(30, 1 / 30))])
        y = under(law, (F_r, 0, 0), (0, 0, 0, 0, tilt / 1000))
        force = law.respond(y)[0][0]
        life = reference_life(bearing, y[0] * (0, 0, 0, 1, 1), MILLION_TURNS_AN_HOUR, np.ones(1), force)
        computed = 1000 * y[0, 0, 0], max(life.loads[0]), force[0, 4], life.stiffness, life.L_10rh
        names = "radial, µm", "greatest roller load, N", "moment, N·mm", "stiffness, N/µm", "L_10r, million turns"
        for name, published, ours in zip(names, expected, computed, strict=True):
            if published:
                yield Figure(f"{1000 * clearance:g}, {F_r}, {tilt:g}: {name}", published, ours, 0.001)


CASES = (hamrock, hernot, harris, identities, ball_life, roller_life)
