"""The factors of pitting resistance, by method B of ISO 6336-2. Clauses are those of the 2006 edition.

Stresses are MPa, lengths mm, speeds m/s, viscosities mm²/s and roughness Rz µm.
"""

import math

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import GearMaterial, MaterialGroup
from gearcalc.geometry.mesh import LEAST_ROLL, MeshGeometry, Pair
from gearcalc.standards.life import Knees


def Z_E(E_r: float) -> float:
    """Elasticity factor (7), √MPa."""
    return math.sqrt(E_r / (2 * math.pi))


def Z_H(mesh: MeshGeometry) -> Array:
    """Zone factor (6.1)."""
    return np.sqrt(2 * mesh.first.cos_beta_b / mesh.tan_alpha_wt) / mesh.first.cos_alpha_t


def Z_eps(eps_alpha: Array, eps_beta: Array) -> Array:
    """Contact ratio factor (8.1)."""
    e = np.minimum(eps_beta, 1)
    return np.sqrt((4 - eps_alpha) / 3 * (1 - e) + e / eps_alpha)


def Z_BD(mesh: MeshGeometry, f_ZCa: Array = 1.0) -> Pair:
    """Each gear's single pair contact factor, Z_B or Z_D (6.2, 6.3). Before 2019, f_ZCa is 1."""
    e = np.minimum(mesh.eps_beta, 1)
    pairs_in_contact = np.floor(np.maximum(mesh.eps_alpha, 1))
    factors = []
    for gear, tip in zip(mesh.gears, mesh.tip_rolls, strict=True):
        if gear.internal:
            factors.append(1.0)
            continue
        roll = np.maximum(tip - np.minimum(pairs_in_contact, mesh.eps_alpha) * mesh.p_bt, LEAST_ROLL * gear.m_n)
        M = np.sqrt(np.maximum(mesh.rho_red * mesh.line / (roll * (mesh.line - roll)), 1))
        factors.append(M + e * (np.sqrt(f_ZCa) - M))
    return factors[0], factors[1]


def sigma_H0(Z: Array, F_t: Array, mesh: MeshGeometry) -> Array:
    """Nominal contact stress at the pitch point (5.3), for Z = Z_H Z_E Z_ε Z_β and F_t in N."""
    return Z * np.sqrt(F_t / (mesh.d_1 * mesh.b) * (mesh.u + 1) / mesh.u)


def _C_ZL(sigma_Hlim: float) -> float:
    return min(max(sigma_Hlim / 4375 + 0.6357, 0.83), 0.91)


def Z_L(viscosity_40: float, sigma_Hlim: float) -> float:
    """Lubricant factor at endurance (12.3). Here and in Z_v and Z_R, σ_Hlim is the weaker material's."""
    C = _C_ZL(sigma_Hlim)
    return C + 4 * (1 - C) / (1.2 + 134 / viscosity_40) ** 2


def Z_v(v: Array, sigma_Hlim: float) -> Array:
    """Speed factor at endurance (12.3)."""
    C = _C_ZL(sigma_Hlim) + 0.02
    return C + 2 * (1 - C) / np.sqrt(0.8 + 32 / v)


def Z_R(Rz_relative: Array, sigma_Hlim: float) -> Array:
    """Roughness factor at endurance (12.3)."""
    return (3 / Rz_relative) ** min(max(0.32 - 0.0002 * sigma_Hlim, 0.08), 0.15)


def Rz_H(Rz_hard: float, Rz_soft: float, rho_red: Array, viscosity_40: float, v: Array) -> Array:
    """Equivalent roughness of a hard flank that works a soft one (13.2)."""
    rough = Rz_hard * (10 / rho_red) ** 0.33 * (Rz_hard / Rz_soft) ** 0.66
    return np.clip(rough / (viscosity_40 * v / 1500) ** 0.33, 3, 16)


def Z_W_hard_mate(HB: float, Rz_H: Array) -> Pair:
    """Work hardening factor (13.2) of a through hardened wheel against a hard pinion: at endurance, and static."""
    above = min(max(HB, 130), 470) - 130
    return np.maximum((1.2 - above / 1700) * (3 / Rz_H) ** 0.15, 1), 1.05 - above / 6800


def Z_W_nodular_iron(HB: float) -> float:
    """Work hardening factor of a nodular iron wheel against a hard pinion, at endurance (13.3 of the 2019 edition)."""
    return min(max(1.2 - (1.87 * HB - 303.6) / 1700, 1.0), 1.2)


def Z_W_through_hardened(HB_pinion: float, HB_wheel: float, u: Array) -> Array:
    """Work hardening factor (13.2) of a through hardened wheel against a harder pinion of that kind, at endurance."""
    ratio = HB_pinion / HB_wheel
    A = 0.0 if ratio < 1.2 else 0.00898 * ratio - 0.00829 if ratio <= 1.7 else 0.00698
    return 1 + A * (np.minimum(np.abs(u), 20) - 1)


def Z_NT_knees(material: GearMaterial, limited_pitting: bool) -> Knees:
    """The curve of the life factor (11.2), down to the endurance limit."""
    if material.group == MaterialGroup.NV_NITROCAR:
        return (1e5, 1.1), (2e6, 1.0)
    if material.group in (MaterialGroup.GG, MaterialGroup.GGG_FERR, MaterialGroup.NT, MaterialGroup.NV_NITR):
        return (1e5, 1.3), (2e6, 1.0)
    return ((6e5, 1.6), (1e7, 1.3), (1e9, 1.0)) if limited_pitting else ((1e5, 1.6), (5e7, 1.0))
