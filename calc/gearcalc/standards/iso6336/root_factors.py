"""The factors of root strength other than the form's, by method B of ISO 6336-3.

Clauses are those of the 2006 edition. Lengths are mm, strengths MPa and roughness Rz µm.
"""

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import NITRIDED, SURFACE_HARDENED, GearMaterial, MaterialGroup
from gearcalc.geometry.gear import GearGeometry
from gearcalc.standards.life import Knees

Y_ST = 2.0  # stress correction factor of the test gears
Y_M_ALTERNATING = 0.7
_BRITTLE = (MaterialGroup.GG, MaterialGroup.GGG_FERR)


def Y_beta(beta: Array, eps_beta: Array) -> Array:
    """Helix angle factor before 2019 (8.2), for β in radians."""
    return 1 - np.minimum(eps_beta, 1) * np.degrees(np.minimum(beta, np.pi / 6)) / 120


def Y_B(gear: GearGeometry) -> Array:
    """Rim thickness factor (9.2): 1 from 1.2 tooth depths, or from 3.5 modules in a ring."""
    if gear.internal:
        return np.where(gear.s_R >= 3.5 * gear.m_n, 1.0, np.maximum(1.15 * np.log(8.324 * gear.m_n / gear.s_R), 1))
    thick = (gear.s_R >= 1.2 * gear.h) | (gear.d_i == 0)
    return np.where(thick, 1.0, 1.6 * np.log(2.242 * gear.h / gear.s_R))


def Y_DT(eps_alpha_n: Array, applies: Array) -> Array:
    """Deep tooth factor (10.2), which `applies` to relieved teeth of class 4 or finer."""
    return np.where(applies & (eps_alpha_n > 2.05), np.maximum(2.366 - 0.666 * eps_alpha_n, 0.7), 1.0)


def slip_layer(material: GearMaterial) -> float:
    """Slip layer thickness ρ′ in mm."""
    if material.group in _BRITTLE:
        return float(np.interp(material.tensile_strength, [150, 300], [0.3124, 0.3095]))
    if material.group in SURFACE_HARDENED:
        return 0.1005 if material.group in NITRIDED else 0.0030
    strengths, layers = [300, 400, 500, 600, 800, 1000], [0.0833, 0.0445, 0.0281, 0.0194, 0.0064, 0.0014]
    return float(np.interp(material.yield_strength, strengths, layers))


def Y_deltarelT(material: GearMaterial, q_s: Array) -> Array:
    """Relative notch sensitivity factor at endurance. The test gears have q_s = 2.5."""
    layer = slip_layer(material)
    return (1 + np.sqrt(layer * (1 + 2 * q_s) / 5)) / (1 + np.sqrt(layer * 1.2))


def Y_deltarelT_static(material: GearMaterial, Y_S: Array) -> Array:
    """Relative notch sensitivity factor under static load."""
    if material.group in _BRITTLE:
        return 1.0
    if material.group in SURFACE_HARDENED:
        return 0.20 * Y_S + 0.60 if material.group in NITRIDED else 0.44 * Y_S + 0.12
    if material.group == MaterialGroup.GTS:
        return 0.075 * Y_S + 0.85
    weight, reference = (0.93, 200) if material.group == MaterialGroup.ST else (0.82, 300)
    support = weight * (reference / material.yield_strength) ** 0.25
    return (1 + support * (Y_S - 1)) / (1 + support)


def Y_RrelT(material: GearMaterial, Rz: float) -> float:
    """Relative surface factor at endurance; valid for Rz up to 40 µm."""
    if material.group == MaterialGroup.ST:
        return 1.07 if Rz < 1 else 5.306 - 4.203 * (Rz + 1) ** 0.01
    if material.group in (*_BRITTLE, *NITRIDED):
        return 1.025 if Rz < 1 else 4.299 - 3.259 * (Rz + 1) ** 0.0058
    return 1.12 if Rz < 1 else 1.674 - 0.529 * (Rz + 1) ** 0.1


def Y_X(material: GearMaterial, m_n: Array) -> Array:
    """Size factor at endurance."""
    if material.group in _BRITTLE:
        return np.clip(1.075 - 0.015 * m_n, 0.7, 1)
    if material.group in SURFACE_HARDENED:
        return np.clip(1.05 - 0.01 * m_n, 0.8, 1)
    return np.clip(1.03 - 0.006 * m_n, 0.85, 1)


def Y_NT_knees(material: GearMaterial) -> Knees:
    """The curve of the life factor (12), down to the endurance limit."""
    if material.group in (MaterialGroup.ST, MaterialGroup.V, MaterialGroup.GGG_PERL, MaterialGroup.GTS):
        return (1e4, 2.5), (3e6, 1.0)
    return (
        1e3,
        {MaterialGroup.EH: 2.5, MaterialGroup.IF: 2.5, MaterialGroup.NV_NITROCAR: 1.1}.get(material.group, 1.6),
    ), (3e6, 1.0)
