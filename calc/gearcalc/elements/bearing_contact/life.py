"""The basic reference life of a rolling bearing to ISO/TS 16281, with its greatest pressure and its stiffness."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.elements.bearing_contact.balls import GROOVES, PLANE_MODULUS, BallRow, Balls, point_contact
from gearcalc.elements.bearing_contact.geometry import TYPES, InnerGeometry
from gearcalc.elements.bearing_contact.laws import Law
from gearcalc.elements.bearing_contact.mounting import MountedBearing, beyond, clearance_group
from gearcalc.elements.bearing_contact.rollers import Rollers, laminae
from gearcalc.records import INTERNAL

LAMINAE = 30
_PLACES = (2 * np.arange(LAMINAE) + 1) / LAMINAE - 1
# The standard's estimate of how the stress rises towards a roller's ends, as a factor on each lamina's load.
_EDGE = 1 - 0.01 / np.log(1.985 * np.abs(_PLACES) * LAMINAE / (2 * LAMINAE - 2))
_LONGEST_STEP = 0.03  # of the rings in one Newton step, as a share of an element's diameter
_MOST_STEPS = 80


@dataclass(frozen=True)
class ReferenceLife:
    """Life is over all cases, and loads, pressure and tilt are their greatest. The rest is of the heaviest case."""

    L_10rh: float  # h; NaN, like `p_max`, if its elements cannot balance the force
    F_r: float
    F_a: float
    p_max: float  # MPa
    stiffness: float  # N/µm, along the radial load
    axial_stiffness: float  # N/µm
    tilting_stiffness: float  # N·m/mrad, in the plane of the load, about the load centre
    tilt: float  # mrad
    operating_clearance: float  # µm, on the diameter
    clearance_group: str | None
    geometry: InnerGeometry
    angles: tuple[float, ...] = field(metadata=INTERNAL)  # of each ball or roller, in degrees from X towards Y
    loads: tuple[tuple[float, ...], ...] = field(metadata=INTERNAL)  # N on each of them, row by row


def balanced(law: Law, y: Numbers, force: Numbers, longest: float) -> Numbers:
    """Move one bearing's rings from `y` (cases, 5), at the same tilt, until they carry `force` (cases, 3), or NaN."""
    y, near = y.copy(), 1e-6 * np.linalg.norm(force, axis=-1) + 1e-4
    open_cases, (carried, tangent) = np.arange(len(y)), (each[0] for each in law.respond(y[None]))
    for _ in range(_MOST_STEPS):
        lacking = force[open_cases] - carried[:, :3]
        size = np.linalg.norm(lacking, axis=-1)
        if not (far := size > near[open_cases]).any():
            return y
        open_cases, lacking = open_cases[far], lacking[far]
        # The weak spring bridges an open clearance, and fades as the balance nears.
        stiffness = tangent[far, :3, :3] + (size[far] / longest)[:, None, None] * np.eye(3)
        step, trial = np.linalg.solve(stiffness, lacking[..., None])[..., 0], y[open_cases]
        for _ in range(40):
            trial[:, :3] = y[open_cases, :3] + step
            carried, tangent = (each[0] for each in law.respond(trial[None]))
            if not (over := ((carried[:, :3] - force[open_cases] - 0.7 * lacking) * step).sum(axis=-1) > 0).any():
                break
            step[over] /= 2
        y[open_cases] = trial
    y[open_cases] = np.nan
    return y


def _damage(loads: Numbers, capacities: tuple[float, float], powers: tuple[float, float], outer_turns: bool) -> Numbers:
    """The sum of both rings' (Q_e / Q_c)^w, from loads by element in the last axis.

    `powers` give the mean load of a ring that turns against the load, and of one that does not; the latter is also w.
    """
    turning, still = (np.mean(loads**power, axis=-1) ** (powers[1] / power) for power in powers)
    inner, outer = (still, turning) if outer_turns else (turning, still)
    return inner / capacities[0] ** powers[1] + outer / capacities[1] ** powers[1]


def ball_damage(loads: Numbers, inner: InnerGeometry, C: float, outer_turns: bool = False) -> Numbers:
    """1 / L_10r, in million turns, of one row whose balls carry `loads` (..., Z)."""
    (r_i, r_e), gamma = GROOVES, inner.gamma
    rings = 1.044 * ((1 - gamma) / (1 + gamma)) ** 1.72 * (r_i / r_e * (2 * r_e - 1) / (2 * r_i - 1)) ** 0.41
    Q_ci, Q_ce = (C * (1 + rings**power) ** 0.3 / (k * inner.Z) for power, k in ((10 / 3, 0.407), (-10 / 3, 0.389)))
    return _damage(loads, (Q_ci, Q_ce), (3, 10 / 3), outer_turns) ** 0.9


def roller_damage(loads: Numbers, inner: InnerGeometry, C: float, outer_turns: bool = False) -> Numbers:
    """1 / L_10r, in million turns, under `loads` (..., rows, laminae, Z)."""
    rings = 1.038 * ((1 - inner.gamma) / (1 + inner.gamma)) ** (143 / 108)
    share = C / (0.83 * inner.Z * math.cos(math.radians(inner.alpha)) * (inner.rows * loads.shape[-2]) ** (7 / 9))
    q_ci, q_ce = (share * (1 + rings**power) ** (2 / 9) / k for power, k in ((4.5, 0.378), (-4.5, 0.364)))
    return _damage(loads, (q_ci, q_ce), (4, 4.5), outer_turns).sum(axis=(-1, -2)) ** (8 / 9)


def _turned(vectors: Numbers, angle: Numbers) -> Numbers:
    """(cases, 5) in frames that are turned about Z by each case's angle."""
    radial, tilt = ((vectors[:, at] + 1j * vectors[:, at + 1]) * np.exp(-1j * angle) for at in (0, 3))
    return np.column_stack([radial.real, radial.imag, vectors[:, 2], tilt.real, tilt.imag])


def _elements(bearing: MountedBearing, angles: Numbers, y: Numbers, force: Numbers) -> tuple[Numbers, ...]:
    """Each case's damage, greatest pressure, loads (rows, Z) and tangent."""
    inner, C = bearing.geometry, bearing.catalogue.C
    law: Balls | Rollers
    # The force says what thrust it takes, so it has no need of stops.
    if inner.L_we is None:
        law, stops = Balls([BallRow(inner, point_contact(inner), bearing.operating_clearance)], angles), bearing.stops()
    else:
        springs = laminae(bearing, angles, _PLACES, np.full(LAMINAE, 1 / LAMINAE))
        law, stops = Rollers([replace(springs, stops=(0.0, 0.0))]), springs.stops
    y[:, 2] = beyond(y[:, 2], *np.array(stops))[0]
    y = balanced(law, y, force[:, :3], _LONGEST_STEP * inner.D_w)[None]
    loads, tangent = law.loads(y)[0], law.respond(y)[1][0]
    if inner.L_we is None:
        pressure = point_contact(inner).pressure * np.cbrt(loads.max(axis=-1))
        return ball_damage(loads, inner, C, bearing.outer_turns), pressure, loads[:, None], tangent
    loads = loads[:, : inner.rows * inner.Z * LAMINAE].reshape(-1, inner.rows, inner.Z, LAMINAE)
    stressed = _EDGE * np.abs(loads)
    line_load = stressed.max(axis=(1, 2, 3)) * LAMINAE / inner.L_we
    pressure = np.sqrt(line_load * PLANE_MODULUS / (math.pi * inner.D_w * (1 - inner.gamma)))
    return roller_damage(stressed.swapaxes(-1, -2), inner, C, bearing.outer_turns), pressure, loads.sum(-1), tangent


def reference_life(
    bearing: MountedBearing, y: Numbers, speeds: Numbers, hours: Numbers, force: Numbers
) -> ReferenceLife | None:
    """Rate a bearing that its law found at `y` under `force`, both (cases, 5). None if it has no rolling elements.

    Its own balls or rollers, one of them under the load, are balanced anew to that force at that tilt.
    `speeds` are of one ring against the other, in rpm. Of the `hours` only the shares matter.
    """
    own = bearing.catalogue
    if not (own.type in TYPES and own.rated and bearing.radial):
        return None
    angles, towards = np.arange(bearing.geometry.Z) * math.tau / bearing.geometry.Z, np.arctan2(*force[:, 1::-1].T)
    damage, pressure, loads, tangent = _elements(bearing, angles, _turned(y, towards), _turned(force, towards))
    turns = 60e-6 * np.abs(speeds) * hours / max(hours.sum(), 1e-30)  # millions, in an average hour
    heaviest = np.lexsort((loads.max(axis=(1, 2)), turns > 0))[-1]
    K, wear = tangent[heaviest], float(turns @ damage)
    return ReferenceLife(
        L_10rh=1 / wear if wear else math.inf,
        F_r=float(np.hypot(force[:, 0], force[:, 1]).max()),
        F_a=float(np.abs(force[:, 2]).max()),
        p_max=float(pressure.max()),
        stiffness=float(K[0, 0]) / 1000,
        axial_stiffness=float(K[2, 2]) / 1000 if force[heaviest, 2] else 0.0,
        tilting_stiffness=float(K[4, 4] - K[0, 4] ** 2 / K[0, 0]) / 1e6 if K[0, 0] else 0.0,
        tilt=1000 * float(np.hypot(y[:, 3], y[:, 4]).max()),
        operating_clearance=1000 * bearing.operating_clearance,
        clearance_group=clearance_group(own),
        geometry=bearing.geometry,
        angles=tuple(np.degrees(angles + towards[heaviest]).tolist()),
        loads=tuple(map(tuple, loads[heaviest].tolist())),
    )
