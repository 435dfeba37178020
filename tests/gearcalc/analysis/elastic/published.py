"""The solver and its elements, put together by hand as the published and the derived cases describe them.

docs/validation.md lists the figures.
"""

import cmath
import math

import numpy as np

from gearcalc.analysis.elastic.meshes import face_columns, flank_force, slices
from gearcalc.analysis.elastic.modes import SHIFT, natural_frequencies
from gearcalc.analysis.elastic.solver import Condensed, Contacts, solve
from gearcalc.analysis.elastic.structure import RIGID, Mount, Structure
from gearcalc.elements.beam import Sections
from gearcalc.model.frame import Frame
from tests.gearcalc.figures import Figure

E, G = 206_000, 206_000 / 2.6
AXES, GROUND, Z = np.eye(6), Mount("ground"), np.array([0.0, 0.0, 1.0])
NONE = np.zeros(0, int), np.zeros((0, 0))


def euler_bernoulli(d, shear_modulus=G):
    def sections(stations):
        z = np.unique(stations)
        length, inertia = np.diff(z)[:, None], math.pi / 64 * d**4
        figures = (E * inertia, np.inf, shear_modulus * 2 * inertia, np.inf)
        return Sections(z, length, *(figure + 0 * length for figure in figures), 0 * z, 0 * z)

    return sections


def settled(structure, elements, stiffness, gaps, loads):
    """The force on each slice of each element, for slices (elements, slices) in N/mm and loads by column."""
    assembly, columns, count = structure.assembled(), np.concatenate(elements), np.shape(gaps)[1]
    reference = np.outer(np.multiply(stiffness, count), 1 / (2 * np.arange(5) + 1))
    sizes = np.zeros((structure.size, 1))
    for column, size in loads:
        sizes[column] = size
    moved = assembly.flexibility(
        columns, np.diag(reference.ravel()), columns, np.hstack([assembly.unit(columns), sizes])
    )
    law = Contacts(slices(count)[1], np.reshape(stiffness, (-1, 1, 1)), np.array(gaps)[:, None])
    state = solve(Condensed(reference, moved[None, :, :-1], moved[:, -1:].T), [(range(len(elements)), law)])
    assert state.converged.all()
    return law.loads(state.movement.swapaxes(0, 1))[:, 0]


def three_bearings():
    """A shaft on three bearings

    Harris and Kotzalas, Rolling Bearing Analysis (2007), vol. 2, eqs 9.42 to 9.44, quoted second-hand. A plain shaft on
    three pins, 100 and 150 mm apart, carries 1000 N at 40 mm from the first.
    """
    structure, shaft = Structure(), Mount("shaft")
    structure.add("shaft", Frame(), euler_bernoulli(10))
    pins = np.concatenate([structure.on(shaft, (0, 0, z), AXES[:, :1]) for z in (0, 100, 250)])
    load = structure.on(shaft, (0, 0, 40), AXES[:, :1])
    assembly = structure.assembled()
    moved = assembly.flexibility(pins, 1e9 * np.eye(3), pins, 1000 * assembly.unit(load))
    for number, (expected, own) in enumerate(zip((532.8, 512.0, -44.8), moved[:, 0], strict=True), 1):
        yield Figure(f"Reaction {number}, N", expected, 1e9 * own, 0.0001)


def pinion(beam, r_b=37.588):
    """A face of 100 mm in the middle of a span of 200, against a rigid wheel. The torque enters at low Z."""
    structure, shaft = Structure(), Mount("shaft")
    structure.add("shaft", Frame(), beam)
    for z in (-100, 100):
        structure.link(structure.on(shaft, (0, 0, z), AXES[:, :3]), RIGID)
    pitch_point = np.array([r_b, 0, 0])
    face = face_columns(
        structure, [(shaft, pitch_point), (GROUND, pitch_point)], 100 * Z, flank_force(Frame(), 1, 0, 0, 1)
    )
    return structure, face, structure.on(shaft, (0, 0, -100), AXES[:, 5:])


def line_load(beam, count, misalignment, crowning):
    structure, face, torque = pinion(beam)
    along = slices(count)[0]
    gaps = (misalignment * along / 2 + crowning * along**2) / 1000
    return settled(structure, [face], [20_000 * 100 / count], [gaps], [(torque, 40_000 * 37.588)])[0] * count / 100


def closed_forms():
    """The load along a face, in closed form

    ISO 6336-1:2019, formulas C.3 to C.5, D.2 and D.5, for 400 N/mm and 20 N/(mm·µm). The shafts are rigid, but for the
    last two rows: a pinion of Ø80 × 100 in the middle of a span of 200, under an even load.
    """
    for crowning, misalignment, K_Hbeta in (
        *((0, 10, 1.25), (0, 30, 1.75), (0, 60, 2.4495), (0, 100, 3.1623), (10, 0, 1.1667)),
        *((10, 10, 1.1979), (15, 8, 1.2633), (40, 0, 1.651), (60, 20, 1.8899)),
    ):
        name = f"K_Hβ, misaligned by {misalignment} µm and crowned by {crowning}"
        yield Figure(name, K_Hbeta, line_load(None, 4000, misalignment, crowning).max() / 400, 0.001)
    # With the load on the axis there is no twist, and bending leaves both ends alike.
    for name, r_b, start, expected in (("Twist", 40, -1, 9.9051), ("Bending", 1e-9, 0, 4.2754)):
        structure, face, torque = pinion(euler_bernoulli(80, 0.39 * E), r_b)
        structure.link(torque, RIGID * 1e6)
        assembly = structure.assembled()
        terms = assembly.flexibility(*NONE, face, 40_000 * assembly.unit(face[:1]))[:, 0]
        moved = np.polynomial.Legendre(1000 * terms)
        yield Figure(f"{name} over the face, µm", expected, abs(moved(1) - moved(start)), 0.01)


def pinion_on_its_shaft():
    """The same pinion, with the load that its deflection gives

    Computed apart from gearcad by the steps of ISO 6336-1 annex E. **It is not a published case.**
    """
    for count, misalignment, crowning, K_Hbeta, loaded in (
        *((10, 0, 0, 1.3328, 10), (100, 0, 0, 1.4044, 100), (100, 15, 0, 1.744, 100)),
        *((100, -15, 0, 1.3425, 100), (100, 15, 10, 1.4281, 100), (100, 60, 0, 2.7304, 82)),
    ):
        loads = line_load(euler_bernoulli(80), count, misalignment, crowning)
        name = f"{count} slices, misaligned by {misalignment} µm and crowned by {crowning}"
        yield Figure(f"{name}: K_Hβ", K_Hbeta, loads.max() / 400, 0.005)
        yield Figure(f"{name}: slices that carry", loaded, np.count_nonzero(loads), 0)


def planar_stage(planets, alpha, r_sun, r_planet):
    """Bodies in one plane, with the freedoms of each sun mesh and ring mesh, and of each planet on its pin."""
    structure, meshes, pins = Structure(), [], []
    for name in ("sun", "ring", "carrier"):
        structure.add(name, Frame())
    for i in range(planets):
        towards, planet = cmath.rect(1, i * math.tau / planets), Mount(f"planet {i}")
        inner, centre, outer = (np.array([towards.real, towards.imag, 0]) * (r_sun + n * r_planet) for n in range(3))
        structure.add(planet.body, Frame(tuple(centre)))
        for ends, point, flank in (((Mount("sun"), planet), inner, 1), ((planet, Mount("ring")), outer, -1)):
            force = flank_force(Frame(), towards, alpha, 0, flank)
            meshes.append(face_columns(structure, [(end, point) for end in ends], 1e-3 * Z, force))
        pins.append(structure.between(planet, Mount("carrier"), centre, AXES[:, :2]))
    return structure, meshes, pins


# The sun's support in N/mm; each pin's error in µm, which is radial if it is imaginary; and the force on each pin.
PIN_CASES = [
    (RIGID, [20, 0, 0], [48962.7, 35518.7, 35518.7]),
    (200e3, [20, 0, 0], [43634.3, 38182.8, 38182.8]),
    (0, [20, 0, 0], [40000, 40000, 40000]),
    (RIGID, [20, 0, 0, 0], [50083.0, 36639.0, 36639.0, 36639.0]),
    (200e3, [20, 0, 0, 0], [45635.9, 36639.0, 41086.1, 36639.0]),
    (0, [20, 0, 0, 0], [43361.0, 36639.0, 43361.0, 36639.0]),
    (RIGID, [20, 0, 0, 0, 0], [50755.2, *[37311.2] * 4]),
    (200e3, [20, 0, 0, 0, 0], [46939.2, 36132.0, 40398.4, 40398.4, 36132.0]),
    (0, [20, 0, 0, 0, 0], [45377.6, 35649.4, 41661.8, 41661.8, 35649.4]),
    (RIGID, [20, *[0] * 5], [51203.3, *[37759.3] * 5]),
    (200e3, [20, *[0] * 5], [47861.6, 36088.5, 39430.2, 41101.0, 39430.2, 36088.5]),
    (0, [20, *[0] * 5], [46722.0, 35518.7, 40000.0, 42240.7, 40000.0, 35518.7]),
    (RIGID, [20, *[0] * 6], [51523.4, *[38079.4] * 6]),
    (200e3, [20, *[0] * 6], [48551.1, 36226.2, 38740.8, 40757.4, 40757.4, 38740.8, 36226.2]),
    (0, [20, *[0] * 6], [47682.3, 35684.5, 38934.2, 41540.2, 41540.2, 38934.2, 35684.5]),
    (0, [12, -8, 3, 15, -10], [48637.7, 35001.5, 39450.1, 45888.2, 31022.5]),
    (0, [10, -10, 10, -10], [46722.0, 33278.0, 46722.0, 33278.0]),
    (RIGID, [50j, 0, 0, 0], [40000] * 4),
    (0, [400, 0, 0, 0], [80000, 0, 80000, 0]),
    (RIGID, [400, 0, 0], [120000, 0, 0]),
    (0, [400, 0, 0, 0, 0], [89442.7, 0, 55278.6, 55278.6, 0]),
]


def pin_forces(support, errors):
    alpha = math.radians(22)
    structure, meshes, pins = planar_stage(len(errors), alpha, 50, 70)
    for name, stiffness in (("ring", RIGID), ("carrier", RIGID), ("sun", support)):
        held = structure.on(Mount(name), (0, 0, 0), AXES[:, [0, 1, 5]])
        structure.link(held, [stiffness, stiffness, 1e6 * RIGID * (name != "sun")])
    structure.link(np.concatenate(pins), 1200e3)
    early = [e.real * math.cos(alpha) + way * e.imag * math.sin(alpha) for e in map(complex, errors) for way in (-1, 1)]
    gaps, torque = -np.outer(early, np.ones(8)) / 1000, len(errors) * 20_000 * 50
    loads = settled(structure, meshes, [800e3 / 8, 1000e3 / 8] * len(errors), gaps, [(held[2], torque)])
    return loads.sum(axis=1).reshape(-1, 2).sum(axis=1) * math.cos(alpha)


def pin_errors():
    """Planets on pins that are out of place

    A closed form of the kind that Ligata, Kahraman and Singh published (J. Mech. Des. 131, 2009), derived apart from
    gearcad. **Its figures are not published ones.** Each pin carries 40 kN on average.
    """
    for support, errors, forces in PIN_CASES:
        sun = {RIGID: "rigid", 0: "floating"}.get(support, "sprung")
        shown = ", ".join(f"{e.imag:g} radial" if e.imag else f"{e:g}" for e in errors)
        yield Figure(
            f"Greatest force, N; {sun} sun, errors {shown} µm", max(forces), max(pin_forces(support, errors)), 1e-5
        )


# For sun, ring, carrier and planet: kg, I / r² in kg, support in N/m; the central members' torsion; a mesh; the angle.
LIN_PARKER = (0.4, 2.35, 5.43, 0.66), (0.39, 3.0, 6.29, 0.61), (1e8,) * 4, (0, 1e9, 0), 5e8, 24.6
COOLEY_PARKER = (3, 7.64, 12, 1.86), (1.75, 8.09, 6.8, 1.25), (2e7, 1e8, 5e7, 1e7), (2e7, 1e8, 1e8), 1e8, 20
LIN_PLANET, COOLEY_PLANET = [1808.2, 5963.8, 6981.7], [0.9617, 4.32, 5.672]


def frequencies(planets, masses, inertias, supports, torsions, k_mesh, degrees):
    alpha = math.radians(degrees)
    structure, meshes, pins = planar_stage(planets, alpha, 40, 50)
    radii = [40 * math.cos(alpha), 140 * math.cos(alpha), 90, 50 * math.cos(alpha)]
    structure.link(np.array(meshes)[:, 0], k_mesh / 1000)
    structure.link(np.concatenate(pins), supports[3] / 1000)
    columns, lumps = [], []
    for i, name in enumerate(["sun", "ring", "carrier", *(f"planet {i}" for i in range(planets))]):
        kind, centre = min(i, 3), cmath.rect(90 * (i > 2), (i - 3) * math.tau / planets)
        columns += [*structure.on(Mount(name), (centre.real, centre.imag, 0), AXES[:, [0, 1, 5]])]
        lumps += [masses[kind], masses[kind], inertias[kind] * radii[kind] ** 2]
        if i < 3:
            held = structure.on(Mount(name), (0, 0, 0), AXES[:, [0, 1, 5]])
            structure.link(held, np.array([supports[i], supports[i], torsions[i] * radii[i] ** 2]) / 1000)
    assembly, columns = structure.assembled(), np.array(columns)
    flexibility = assembly.flexibility(columns, SHIFT * np.diag(lumps), columns, assembly.unit(columns))
    return natural_frequencies(flexibility, np.array(lumps))[0]


def _modes(stage, table, of_planets, unit, within):
    for planets, rotational, translational in table:
        expected = sorted(rotational + 2 * translational + (planets - 3) * of_planets)
        found = dict(zip(expected, frequencies(planets, *stage) / unit, strict=True))
        assert found.pop(0, 0) < 0.5  # the free turning of the whole
        for number, (published, own) in enumerate(found.items(), 1):
            yield Figure(f"{planets} planets, mode {number}", published, own, within)


def lin_and_parker():
    """The natural frequencies of a planetary stage, in Hz

    Lin and Parker, J. Vib. Acoust. 121 (1999) 316-321, quoted second-hand. Modes of one frequency stand once.
    """
    yield from _modes(
        LIN_PARKER,
        [
            (3, [0, 1475.7, 1930.3, 2658.3, 7462.8, 11775.3], [743.2, 1102.4, 1896.0, 2276.4, 6986.3, 9647.9]),
            (4, [0, 1536.6, 1970.6, 2625.7, 7773.6, 13071.1], [727.0, 1091.0, 1892.8, 2342.5, 7189.9, 10437.6]),
            (5, [0, 1567.4, 2006.1, 2614.8, 8065.4, 14253.1], [710.0, 1072.0, 1888.1, 2425.3, 7382.4, 11172.3]),
        ],
        LIN_PLANET,
        1,
        0.0005,
    )


def cooley_and_parker():
    """Those of another, over the frequency of a planet on its bearing

    Cooley and Parker, J. Vib. Acoust. 134 (2012), at rest, quoted second-hand.
    """
    yield from _modes(
        COOLEY_PARKER,
        [
            (3, [0.9296, 1.09, 1.358, 1.931, 5.566, 7.741], [0.7432, 1.018, 1.265, 1.487, 4.976, 6.282]),
            (4, [0.9077, 1.046, 1.317, 2.013, 5.809, 8.383], [0.7199, 1.001, 1.317, 1.481, 5.153, 6.488]),
            (5, [0.8802, 1.019, 1.281, 2.09, 6.03, 8.986], [0.6992, 0.9863, 1.344, 1.496, 5.317, 6.693]),
        ],
        COOLEY_PLANET,
        369.03,
        0.0006,
    )


CASES = (three_bearings, closed_forms, pinion_on_its_shaft, pin_errors, lin_and_parker, cooley_and_parker)
