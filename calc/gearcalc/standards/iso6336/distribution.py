"""How the load spreads along the face and between teeth: ISO 6336-1, with K_Hβ by method C.

Misalignments and deviations are µm, stiffnesses N/(mm·µm), and a line load is N/mm.
"""

from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import SURFACE_HARDENED, GearMaterial, MaterialGroup
from gearcalc.geometry.mesh import MeshGeometry
from gearcalc.standards.conditions import ContactPattern, LeadModification, PinionShaft

# K′ for each shaft arrangement: where the pinion stiffens its shaft, and where it does not.
K_PRIME = {"a": (0.48, 0.8), "b": (-0.48, -0.8), "c": (1.33, 1.33), "d": (-0.36, -0.6), "e": (-0.6, -1.0)}
STIFFENING = 1.15  # pinion over shaft diameter, from which it stiffens


class Lead(NamedTuple):
    """The shares of f_sh and f_ma that a lead modification leaves."""

    B_1: float
    B_2: float


LEADS = {
    LeadModification.NONE: Lead(1.0, 1.0),
    LeadModification.END_RELIEF: Lead(0.7, 0.7),
    LeadModification.CROWNING: Lead(0.5, 0.5),
    LeadModification.HELIX_CORRECTION: Lead(0.1, 1.0),
    LeadModification.HELIX_CORRECTION_AND_CROWNING: Lead(0.1, 0.5),
}


def _running_in(material: GearMaterial) -> tuple[float, float] | None:
    """Share of a pitch deviation that wears off a soft flank, and the most that does above 10 m/s."""
    if material.group in SURFACE_HARDENED:
        return None
    if material.group in (MaterialGroup.GG, MaterialGroup.GGG_FERR):
        return 0.275, 11.0
    return 160 / material.sigma_Hlim, 6400 / material.sigma_Hlim


def _by_speed(v: Array) -> Array:
    return np.where(v <= 5, np.inf, np.where(v <= 10, 2.0, 1.0))


def y_alpha(material: GearMaterial, deviation: Array, v: Array) -> Array:
    """Running-in allowance on a pitch or form deviation, at v m/s."""
    if soft := _running_in(material):
        return np.minimum(min(soft[0], 1) * deviation, soft[1] * _by_speed(v))
    return np.minimum(0.075 * deviation, 3.0)


def y_beta(material: GearMaterial, F_betax: Array, v: Array) -> Array:
    """Running-in allowance on the misalignment, at v m/s."""
    if soft := _running_in(material):
        return np.minimum(min(2 * soft[0], 1) * F_betax, 2 * soft[1] * _by_speed(v))
    return np.minimum(0.15 * F_betax, 6.0)


def f_sh_per_load(mesh: MeshGeometry, d_1: Array, mounting: PinionShaft | None = None) -> Array:
    """f_sh for each N/mm of F_m / b, from the pinion's twist and bending. Without a mounting it sits mid-span."""
    offset = 0.0
    if mounting:
        K = np.where(d_1 / mounting.shaft_diameter >= STIFFENING, *K_PRIME[mounting.arrangement])
        offset = K * mounting.bearing_span * mounting.offset / d_1**2 * (d_1 / mounting.shaft_diameter) ** 4
    helices = mesh.first.helices
    B_star = 1.0 if helices == 1 else 1.5
    return 0.023 * helices * (np.abs(B_star + offset - 0.3) + 0.3) * (mesh.b_helix / d_1) ** 2


def F_betax(pattern: ContactPattern, lead: Lead, f_sh: Array, f_ma: Array, credit: Array, least: Array) -> Array:
    """Misalignment before running-in. `credit` is f_Hβ5, and `least` is max(0.005 F_m / b, 0.5 f_Hβ)."""
    if pattern == ContactPattern.OPTIMAL:
        return least
    elastic = 1.33 * lead.B_1 * f_sh
    return np.maximum(
        np.abs(elastic - credit) if pattern == ContactPattern.FAVOURABLE else elastic + lead.B_2 * f_ma, least
    )


def K_Hbeta(F_betay: Array, c_gamma_beta: Array, w_m: Array) -> Array:
    """Face load factor for contact stress. Above 2, only part of the face carries."""
    tilt = F_betay * c_gamma_beta / (2 * w_m)
    return np.where(tilt <= 1, 1 + tilt, 2 * np.sqrt(tilt))


def K_Fbeta(K_Hbeta: Array, mesh: MeshGeometry) -> Array:
    """Face load factor for root stress."""
    slender = np.maximum(np.minimum(mesh.first.b / mesh.first.h, mesh.second.b / mesh.second.h), 3)
    return K_Hbeta ** (slender**2 / (1 + slender + slender**2))


def K_alpha(eps_gamma: Array, c_gamma_alpha: Array, deviation: Array, w_H: Array) -> Array:
    """Transverse load factor before its limits, for a deviation after running-in and w_H = F_tH / b."""
    uneven = 0.4 * c_gamma_alpha * deviation / w_H
    eps = np.maximum(eps_gamma, 2)
    return np.where(eps_gamma <= 2, eps_gamma / 2 * (0.9 + uneven), 0.9 + uneven * np.sqrt(2 * (eps - 1) / eps))


def K_Halpha(K_alpha: Array, mesh: MeshGeometry, Z_eps: Array) -> Array:
    """Transverse load factor for contact stress: at most, one pair of teeth carries all."""
    return np.maximum(np.minimum(K_alpha, mesh.eps_gamma / (mesh.eps_alpha * Z_eps**2)), 1)


def K_Falpha(K_alpha: Array, mesh: MeshGeometry, eps_alpha: Array) -> Array:
    """Transverse load factor for root stress, with the contact ratio that the standard takes for Y_ε."""
    Y_eps = 0.25 + 0.75 / eps_alpha
    return np.maximum(np.minimum(K_alpha, mesh.eps_gamma / (mesh.eps_alpha * Y_eps)), 1)
