"""Builds a stage's gears from its keys, choosing the racks, allowances, cutter, tips and bores that are open."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data import fits
from gearcalc.data.gears.allowances import allowances
from gearcalc.data.gears.racks import RACKS, BasicRack
from gearcalc.data.gears.rims import ASSUMED_PLANET_RIM, RING_RIM
from gearcalc.design.schema.stage import Cutter, Stage
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.gearset import GearSet
from gearcalc.geometry.involute import inv
from gearcalc.geometry.mesh import MeshGeometry, reference_distance
from gearcalc.geometry.shifts import solve_shifts
from gearcalc.geometry.tools import least_groove

DEFAULT_RACK = "ISO 53 A"
_CUTTER_RADIUS = 0.2  # modules, where the tip of a shaper cutter has room for it
_POINTED, _BLUNT = 0.0035, 0.05  # modules of room for that radius: too little to cut with, and enough
_ROLL_RESERVE = 0.1  # modules along the line of action, between a ring's tip and its mate's form circle


def full_radius(dedendum: float, alpha_n: float) -> float:
    """The greatest root radius that a basic rack has room for, for α_n in radians."""
    return (math.pi / 4 - dedendum * math.tan(alpha_n)) * math.cos(alpha_n) / (1 - math.sin(alpha_n))


def basic_rack(stage: Stage, gear: int) -> BasicRack:
    """An open root radius is that of ISO 53 A, or the most that fits."""
    stated = stage.rack[gear]
    if isinstance(stated, str):
        return RACKS[stated]
    rack = RACKS[DEFAULT_RACK] if stated is None else BasicRack(stated.addendum, stated.dedendum, stated.root_radius)
    if stated is not None and stated.stated("root_radius"):
        return rack
    fitting = math.floor(100 * full_radius(rack.dedendum, math.radians(stage.pressure_angle))) / 100
    return rack._replace(root_radius=max(min(rack.root_radius, fitting), 0.0))


def default_series(stage: Stage, gear: int) -> tuple[str, str, str]:
    """The DIN 3967 series for modules below 1, below 2, and from 2. A coarser class needs a wider tolerance."""
    grade = stage.accuracy[gear] or 6
    tolerance = 25 if grade <= 7 else 26 if grade <= 9 else 27
    return f"f{tolerance - 1}", f"e{tolerance}", f"cd{tolerance}"


def module_range(m_n: Array) -> Array:
    return np.add(m_n >= 1, m_n >= 2, dtype=int)


def _allowances(stage: Stage, index: int, gear: GearGeometry) -> tuple[Array, Array]:
    stated = stage.allowance[index]
    if isinstance(stated, str):
        return allowances(stated, gear.d)
    if stated is not None:
        return stated.upper, stated.lower
    uppers, lowers = zip(*(allowances(series, gear.d) for series in default_series(stage, index)), strict=True)
    return np.choose(module_range(gear.m_n), uppers), np.choose(module_range(gear.m_n), lowers)


def pointed_cutter(ring: GearGeometry) -> Array:
    return ring.full_cutter_radius() < _POINTED


def _unpointed(ring: GearGeometry, stated: Cutter) -> GearGeometry:
    """The ring, with what is open of its cutter changed if that is pointed: to less shift, or else to other teeth."""
    pointed = np.asarray(pointed_cutter(ring))
    if not pointed.any():
        return ring
    names = ("z", "m_n", "beta", "x", "A_sne", "A_sni", "z_0", "x_0")
    some = replace(ring, **{n: np.broadcast_to(getattr(ring, n), pointed.shape)[pointed][:, None] for n in names})
    shares = (1.0,) if stated.teeth else (1.0, 1.25, 0.8, 1.5, 0.6)
    drops = np.arange(16) / 10 if stated.shift is None else (0.0,)
    share, drop = np.array(list(itertools.product(shares, drops))).T
    some = some.changed(z_0=np.round(some.z_0 * share).astype(int), x_0=np.round(some.x_0 - drop, 6) + 0.0)
    with np.errstate(all="ignore"):
        radius = np.minimum(some.full_cutter_radius(), some.changed(A_sni=some.A_sne).full_cutter_radius())
        free_of_undercut = some.x_0 >= 1 - some.z_0 * (1 - some.cos_alpha_t**2) / (2 * some.cos_beta)
        radius = np.where(np.isfinite(some.root_roll + radius) & (some.z_0 < some.z) & free_of_undercut, radius, 0.0)
    best = np.minimum(radius, _BLUNT).argmax(axis=1)  # the first that is blunt enough, or else the bluntest
    chosen = {}
    for name in ("z_0", "x_0"):
        values = np.array(np.broadcast_to(getattr(ring, name), pointed.shape), dtype=getattr(some, name).dtype)
        values[pointed] = getattr(some, name)[np.arange(len(best)), best]
        chosen[name] = values[()]
    return ring.changed(**chosen)


def with_cutter(stated: Cutter, ring: GearGeometry) -> GearGeometry:
    """Half the ring's teeth, within the usual cutter sizes, and unshifted unless the ring's shift forbids that."""
    usual = np.clip(np.floor(360 * ring.cos_beta / ring.m_n), 25, 40)
    z_0 = stated.teeth or np.minimum(ring.z // 2, usual).astype(int)
    greatest_sum = inv(ring.alpha_t) * (ring.z - z_0) / (4 * np.tan(ring.alpha_n))
    x_0 = np.minimum(np.floor(10 * (greatest_sum - ring.x)) / 10, 0) + 0.0 if stated.shift is None else stated.shift
    ring = _unpointed(ring.changed(z_0=z_0, x_0=x_0), stated)
    if stated.tip_radius is not None:
        return ring.changed(rho_0=stated.tip_radius)
    return ring.changed(
        rho_0=np.minimum(np.floor(100 * ring.full_cutter_radius()) / 100, min(_CUTTER_RADIUS, ring.root_radius))
    )


def _tips(stage: Stage, gears: list[GearGeometry], distances: Sequence[Array]) -> list[GearGeometry]:
    """Shorten open tips to keep the rack's clearance, and a ring's to keep off its mate's root fillet."""
    changes: list[Array] = [0.0] * len(gears)
    for index, a in enumerate(distances if stage.tip_shortening else ()):
        first, second = gears[index : index + 2]
        k_m = second.sign * (a - reference_distance(first, second)) - (first.x + second.x) * first.m_n
        changes[index : index + 2] = (np.minimum(change, k_m) for change in changes[index : index + 2])
    tipped: list[GearGeometry] = []
    for index, (gear, change) in enumerate(zip(gears, changes, strict=True)):
        d_a = gear.d + 2 * gear.sign * (gear.m_n * (basic_rack(stage, index).addendum + gear.x) + change)
        if gear.internal and stage.tip_shortening:
            line = MeshGeometry(tipped[-1], gear, distances[-1]).line
            d_a = np.maximum(d_a, gear.diameter(tipped[-1].root_roll + _ROLL_RESERVE * gear.m_n - line))
        tipped.append(gear.changed(d_a=stage.tip_diameter[index] or np.round(d_a, 3)))
    return tipped


def _inner(stage: Stage, index: int, gear: GearGeometry, given: Array) -> Array:
    """The bore, or a ring's outer diameter. Only a planet has a bore unless one is given."""
    stated = stage.outer_diameter if gear.internal else stage.bore[index]
    if stated is not None or given is not None:
        return given if stated is None else stated
    if gear.internal:
        return np.ceil(gear.d_f + 2 * RING_RIM * gear.m_n)
    if index in stage.kind.pinned:
        return np.maximum(np.floor(gear.d_f - 2 * ASSUMED_PLANET_RIM * gear.m_n), 0)
    return 0.0


def distance_class(stage: Stage) -> str:
    return stage.centre_distance_tolerance or "js7"


def _distance_tolerance(stage: Stage, a: Array) -> float:
    """Half the ISO 286 tolerance. Arrays of candidates are checked at their nominal distance."""
    if np.ndim(a) or not a > 0:
        return 0.0
    return fits.tolerance(min(float(a), fits.LARGEST_SIZE), int(distance_class(stage)[2:])) / 2


def gear_set(
    stage: Stage,
    *,
    teeth: Sequence[Array] | None = None,
    module: Array = None,
    helix_angle: Array = None,
    face_width: Sequence[Array] | None = None,
    shift: Sequence[Array] | None = None,
    centre_distance: Sequence[Array] | None = None,
    planets: Array = None,
    bore: Sequence[Array] | None = None,
) -> GearSet:
    """The gears of a stage, with these values, which may be arrays, in place of its own. Angles are degrees.

    A None among the shifts and centre distances is found from the others. `bore` serves only where the stage states
    none, and a ring's entry is its outer diameter.
    """

    def either(given: Array, stated: Array) -> Array:
        return stated if given is None else given

    m_n, beta = either(module, stage.module), np.radians(either(helix_angle, stage.helix_angle or 0.0))
    gears = []
    for index, (z, b) in enumerate(zip(teeth or stage.teeth, face_width or stage.face_width, strict=True)):
        rack = basic_rack(stage, index)
        gear = GearGeometry(
            z=z,
            m_n=m_n,
            alpha_n=math.radians(stage.pressure_angle),
            beta=beta,
            x=0.0,
            d_a=math.nan,
            b=b,
            helices=2 if stage.double_helical else 1,
            dedendum=rack.dedendum,
            root_radius=rack.root_radius,
            internal=stage.has_ring and index == len(stage.teeth) - 1,
        )
        upper, lower = _allowances(stage, index, gear)
        gears.append(gear.changed(A_sne=upper, A_sni=lower))
    if stage.double_helical:
        gap = either(stage.gap, np.maximum.reduce([least_groove(gear) for gear in gears]))
        gears = [gear.changed(gap=gap) for gear in gears]
    kind = stage.kind
    x, a = solve_shifts(gears, shift or stage.shift, centre_distance or stage.centre_distance, coaxial=kind.coaxial)
    gears = [gear.changed(x=value) for gear, value in zip(gears, x, strict=True)]
    gears = _tips(stage, [with_cutter(stage.cutter or Cutter(), gear) if gear.internal else gear for gear in gears], a)
    gears = [gear.changed(d_i=_inner(stage, i, gear, bore[i] if bore else None)) for i, gear in enumerate(gears)]
    meshes = (
        MeshGeometry(gears[i], gears[i + 1], value, _distance_tolerance(stage, value)) for i, value in enumerate(a)
    )
    count = either(planets, stage.planets) if kind.pinned else 1
    return GearSet(tuple(gears), tuple(meshes), kind.pinned, count, stage.max_tip_diameter)
