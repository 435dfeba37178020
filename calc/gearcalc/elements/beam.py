"""A stepped, hollow shaft on two rigid supports as a Timoshenko beam, for many load cases at once.

The axis is Z. Units are N, mm, N·m and radians. A lateral quantity is one complex number,
x + iy, so `abs()` gives its resultant. The last axis of every result runs over the load cases.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gearcalc.arrays import Numbers
from gearcalc.data.shaft_steels import DENSITY, POISSON, YOUNGS_MODULUS
from gearcalc.parts.segments import Segment, total_length

GRAVITY = 9.80665
SHEAR_MODULUS = YOUNGS_MODULUS / (2 * (1 + POISSON))
_STEPS = 24  # the least number of intervals, which lump the shaft's own mass
_SPREAD = np.linspace(-0.5, 0.5, 9)  # a wide load acts at these shares of its width ...
_SHARES = np.array([1, 2, 2, 2, 2, 2, 2, 2, 1]) / 16  # ... in these parts


@dataclass(frozen=True)
class BeamLoad:
    """A force and a right-handed moment on the axis, spread evenly over `width` about `z`.

    Each component is a number, or an array with one value for each load case. `M_z` is torque: the loads' must balance.
    """

    z: float
    F_x: ArrayLike = 0.0
    F_y: ArrayLike = 0.0
    F_z: ArrayLike = 0.0
    M_x: ArrayLike = 0.0
    M_y: ArrayLike = 0.0
    M_z: ArrayLike = 0.0
    width: float = 0.0


def core_diameter(segment: Segment) -> float:
    """The diameter under a shaft segment's teeth or spline, which carries its stress."""
    if segment.teeth:
        form = segment.teeth.form
        return form.m_n * (form.z / math.cos(math.radians(form.beta)) - 2 * (form.dedendum - form.x_E))
    return segment.spline.minor if segment.spline else segment.diameter


class ToothShares(NamedTuple):
    """The shares of their height by which teeth that are cut on a shaft thicken it, in bending and in twist."""

    bending: float
    twist: float


QUARTER = ToothShares(0.25, 0.25)  # about halfway to the reference circle
ANNEX_E = ToothShares(0.5, 0.4 / 4.5)  # ISO 6336-1:2019 E.2.3 and E.3.3: (d_a + d_f) / 2, and d_f + 0.4 m_n


def bore_diameter(segment: Segment) -> float:
    return segment.spline.hub_major if segment.spline else max(segment.diameter, segment.end_diameter or 0.0)


@dataclass(frozen=True)
class Sections:
    """A shaft's nodes, and a column of section figures for the intervals between them."""

    z: Numbers
    length: Numbers
    EI: Numbers
    GA: Numbers  # with the shear coefficient
    GJ: Numbers
    EA: Numbers
    mass: Numbers  # kg at each node
    inertia: Numbers  # kg·mm² about the axis, at each node

    def nodes(self, z: ArrayLike) -> Numbers:
        return np.searchsorted(self.z, np.asarray(z) - 1e-6)


def sections(
    segments: Sequence[Segment], bore: Sequence[Segment], start: float, at: ArrayLike, teeth: ToothShares = QUARTER
) -> Sections:
    """With a node at every step of the contour, and at each station in `at`."""
    edges = start + np.cumsum([0.0, *(s.length for s in segments)])
    bore_edges = start + np.cumsum([0.0, *(s.length for s in bore)])
    grid = start + total_length(segments) / _STEPS * np.arange(_STEPS)
    z = np.unique(np.round(np.concatenate([edges, bore_edges, grid, np.ravel(at)]), 6))
    middle, length = (z[:-1] + z[1:]) / 2, np.diff(z)
    # A load or load centre beyond the shaft's end acts through an arm as stiff as the last segment, without mass.
    index = np.clip(np.searchsorted(edges, middle) - 1, 0, len(segments) - 1)
    core, tips, taper = np.array(
        [
            (core_diameter(s), s.diameter, 0.0 if s.end_diameter is None else (s.end_diameter - s.diameter) / s.length)
            for s in segments
        ]
    )[index].T
    on_shaft = np.clip(middle, edges[0], edges[-1])
    outer, twisting = (core + share * (tips - core) + taper * (on_shaft - edges[index]) for share in teeth)
    inner = np.array([*map(bore_diameter, bore), 0.0])[np.maximum(np.searchsorted(bore_edges, on_shaft) - 1, 0)]
    if np.any(inner >= twisting):
        raise ValueError("A shaft's bore must be smaller than its outside")
    area = math.pi / 4 * (outer**2 - inner**2)
    m2 = (inner / outer) ** 2
    ring = (1 + m2) ** 2
    kappa = 6 * (1 + POISSON) * ring / ((7 + 6 * POISSON) * ring + (20 + 12 * POISSON) * m2)  # Cowper, 1966
    half, gyration = area * length * (on_shaft == middle) * DENSITY * 0.5e-9, (outer**2 + inner**2) / 8
    mass, inertia = (np.append(each, 0.0) + np.append(0.0, each) for each in (half, half * gyration))
    EI, GJ = YOUNGS_MODULUS * area * gyration / 2, SHEAR_MODULUS * math.pi / 32 * (twisting**4 - inner**4)
    GA, EA = kappa * SHEAR_MODULUS * area, YOUNGS_MODULUS * area
    return Sections(z, length[:, None], EI[:, None], GA[:, None], GJ[:, None], EA[:, None], mass, inertia)


def _running(steps: Numbers) -> Numbers:
    """Sum interval values into node values that start from zero."""
    return np.concatenate([np.zeros_like(steps[:1]), np.cumsum(steps, axis=0)])


def _bend(
    model: Sections, supports: tuple[float, float], force: Numbers, couple: Numbers
) -> tuple[Numbers, Numbers, Numbers, Numbers, Numbers]:
    """Return the reactions, each interval's shear and first moment, and each node's slope and deflection."""
    if abs(supports[1] - supports[0]) < 1e-3:
        raise ValueError("A beam's two supports must lie apart")
    (a, b), h = model.nodes(supports), model.length
    arm = (model.z - model.z[a])[:, None]
    second = -(force * arm + couple).sum(axis=0) / arm[b]
    reactions = np.array([-force.sum(axis=0) - second, second])
    force = force.copy()
    force[[a, b]] += reactions
    shear = np.cumsum(force, axis=0)[:-1]
    moment = (_running(shear * h) - np.cumsum(couple, axis=0))[:-1]
    slope = _running((moment + shear * h / 2) * h / model.EI)
    deflection = _running(slope[:-1] * h + (moment / 2 + shear * h / 6) * h**2 / model.EI - shear * h / model.GA)
    tilt = (deflection[b] - deflection[a]) / arm[b]
    return reactions, shear, moment, slope - tilt, deflection - deflection[a] - tilt * arm


@dataclass(frozen=True)
class Beam:
    """A solved shaft. Its methods take one position or an array of them; at a load they give the high-Z side."""

    segments: Sequence[Segment]
    bore: Sequence[Segment]
    start: float
    reactions: Numbers  # (2, cases): each support's lateral force on the shaft
    thrust: Numbers  # (cases,): the sum of the loads' F_z
    _model: Sections
    _shear: Numbers
    _moment: Numbers
    _slope: Numbers
    _deflection: Numbers
    _torque: Numbers
    _axial: Numbers

    @property
    def mass(self) -> float:
        return float(self._model.mass.sum())

    @property
    def largest_deflection(self) -> Numbers:
        return np.abs(self._deflection).max(axis=0)

    def _locate(self, z: ArrayLike) -> tuple[Numbers, Numbers]:
        nodes = self._model.z
        i = np.searchsorted(nodes[1:-1], np.asarray(z) + 1e-6)
        return i, np.asarray(z - nodes[i])[..., None]

    def moment(self, z: ArrayLike) -> Numbers:
        """Bending moment, with the sign of the curvature."""
        i, s = self._locate(z)
        return (self._moment[i] + self._shear[i] * s) / 1000

    def torque(self, z: ArrayLike) -> Numbers:
        return self._torque[self._locate(z)[0]] / 1000

    def axial_force(self, z: ArrayLike) -> Numbers:
        """Positive in tension."""
        return self._axial[self._locate(z)[0]]

    def slope(self, z: ArrayLike) -> Numbers:
        """The tilt of the cross-section, as dx/dz + i dy/dz: what a hub or a bearing's ring follows."""
        i, s = self._locate(z)
        return self._slope[i] + (self._moment[i] + self._shear[i] * s / 2) * s / self._model.EI[i]

    def deflection(self, z: ArrayLike) -> Numbers:
        i, s = self._locate(z)
        bending = (self._moment[i] / 2 + self._shear[i] * s / 6) * s**2 / self._model.EI[i]
        return self._deflection[i] + self._slope[i] * s + bending - self._shear[i] * s / self._model.GA[i]

    def twist(self, z: ArrayLike) -> Numbers:
        """The rotation about +Z, from that of the low-Z end."""
        i, s = self._locate(z)
        rate = self._torque / self._model.GJ
        return _running(rate * self._model.length)[i] + rate[i] * s


def solve_beam(
    segments: Sequence[Segment],
    supports: tuple[float, float],
    loads: Sequence[BeamLoad],
    *,
    bore: Sequence[Segment] = (),
    start: float = 0.0,
    thrust_at: tuple[int, int] = (0, 0),
    gravity: tuple[complex, float] = (-1j, 0.0),
) -> Beam:
    """Solve a shaft that begins at `start`. `thrust_at` names the support that takes thrust along +Z, and along -Z.

    `gravity` is the direction of the shaft's own weight: across its axis, and along it.
    """
    places = [load.z + load.width * _SPREAD if load.width else np.array([load.z]) for load in loads]
    model = sections(segments, bore, start, np.concatenate([supports, *places]))
    parts = [(load.F_x, load.F_y, load.F_z, load.M_x, load.M_y, load.M_z) for load in loads]
    values = np.zeros((len(loads), 6, max((np.size(value) for part in parts for value in part), default=1)))
    shares = np.zeros((len(model.z), len(loads)))
    for k, (part, place) in enumerate(zip(parts, places, strict=True)):
        np.add.at(shares[:, k], model.nodes(np.round(place, 6)), _SHARES if len(place) > 1 else 1.0)
        for component, value in enumerate(part):
            values[k, component] = value
    F_x, F_y, F_z, M_x, M_y, M_z = shares @ values.transpose(1, 0, 2)
    weight = GRAVITY * model.mass[:, None]
    F_z += gravity[1] * weight
    reactions, *bending = _bend(model, supports, F_x + 1j * F_y + gravity[0] * weight, 1000 * (M_y - 1j * M_x))
    thrust = F_z.sum(axis=0)
    F_z[model.nodes(supports[thrust_at[0]])] -= np.maximum(thrust, 0)
    F_z[model.nodes(supports[thrust_at[1]])] -= np.minimum(thrust, 0)
    shear, moment, slope, deflection = bending
    torque, axial = -1000 * np.cumsum(M_z, axis=0)[:-1], -np.cumsum(F_z, axis=0)[:-1]
    return Beam(segments, bore, start, reactions, thrust, model, shear, moment, slope, deflection, torque, axial)


def critical_speed(
    segments: Sequence[Segment],
    supports: tuple[float, float],
    masses: Sequence[tuple[float, float]] = (),
    *,
    bore: Sequence[Segment] = (),
    start: float = 0.0,
    between: Sequence[float] = (),
) -> float:
    """The first bending critical speed in rpm on rigid supports, and any more `between`. Masses are (z, kg)."""
    model = sections(segments, bore, start, [*supports, *between, *(z for z, _ in masses)])
    mass = model.mass.copy()
    for z, kg in masses:
        mass[model.nodes(round(z, 6))] += kg
    unit = np.eye(len(mass))
    flexibility = _bend(model, supports, unit, 0 * unit)[-1] / 1000  # m/N
    for node in model.nodes(np.round(between, 6)):
        flexibility = flexibility - np.outer(flexibility[node], flexibility[node]) / (flexibility[node, node] + 1e-30)
    root = np.sqrt(mass)
    return 30 / math.pi / math.sqrt(np.linalg.eigvalsh(root[:, None] * flexibility * root)[-1])
