"""A mesh rated to ISO 6336 or a standard akin to it, as the protocol presents it."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.mesh import Pair
from gearcalc.standards.conditions import DeflectionSource, outside
from gearcalc.standards.iso6336.strength import Flank, MeshStress, Root
from gearcalc.standards.life import Exposure, life_factor
from gearcalc.standards.protocol import MeshStrength

_OF_MESH = (
    *("K_v", "K_Hbeta", "K_Fbeta", "K_Halpha", "K_Falpha", "c_gamma_beta", "y_alpha", "f_sh", "f_sh_source", "f_ma"),
    *("F_betax", "F_betay", "Z_eps", "Z_H", "Z_E", "Z_beta", "Z_BD", "sigma_H0", "Y_beta", "Y_DT"),
    "K_Hbeta_standard",
)


class IsoMeshStrength(MeshStrength):
    def __init__(self, stress: MeshStress) -> None:
        self.stress = stress
        self.flanks, self.roots = (Flank(stress, 0), Flank(stress, 1)), (Root(stress, 0), Root(stress, 1))

    @property
    def K_H(self) -> Array:
        return self.stress.K_H

    def flank(self, side: int) -> Exposure:
        return Exposure(self.flanks[side].curve, self.flanks[side].stress, self.flanks[side].cycles)

    def root(self, side: int) -> Exposure:
        return Exposure(self.roots[side].curve, self.roots[side].stress, self.roots[side].cycles)

    @cached_property
    def figures(self) -> Mapping[str, Array | Pair | str | None]:
        stress, helical = self.stress, self.stress.formulas.helical_factors
        figures = {key: getattr(stress, key) for key in _OF_MESH}
        figures["f_ZCa"] = stress.f_ZCa if helical and stress.mesh.first.beta else None
        figures["f_eps"] = stress.f_eps if helical or stress.f_eps != 1 else None
        for first, second in ((_limit_factors(flank, "Z_NT") for flank in self.flanks), map(_root, self.roots)):
            figures |= {key: (first[key], second[key]) for key in first}
        return figures

    def outside_range(self) -> Iterator[str]:
        stress, conditions, mesh = self.stress, self.stress.conditions, self.stress.mesh
        name, gear, low = stress.formulas.name, mesh.first, -math.inf
        yield from outside(name, "the pressure angle", round(math.degrees(gear.alpha_n), 9), 15, 25, "°")
        yield from outside(name, "the helix angle", round(math.degrees(gear.beta), 9), low, 30, "°")
        yield from outside(name, "the transverse contact ratio", mesh.eps_alpha, low, 2.5)
        if not mesh.second.internal and stress.stated("c_prime") is None:
            yield from outside("the formula for stiffness", "the sum of shifts", gear.x + mesh.second.x, -0.5, 2)
        accuracy = conditions.tolerances[0]
        yield from outside(accuracy.standard, "the module", gear.m_n, 0.5, 70, " mm")
        yield from outside(accuracy.standard, "the face width", max(gear.b, mesh.second.b), 4, accuracy.widest, " mm")
        for root in self.roots:
            if root.stated("Y_S") is None:
                yield from outside("Y_S", f"the notch parameter q_s of the {root.gear.z} teeth", root.form.q_s, 1, 8)
        roughest = max(conditions.root_Rz[place] for place in stress.members)
        yield from outside("Y_RrelT", "the root's Rz", roughest, low, 40, " µm")
        if shaft := conditions.mounting:
            yield from outside("method C for f_sh", "offset / span", shaft.offset / shaft.bearing_span, low, 0.3)

    def estimates(self) -> Iterator[str]:
        stress = self.stress
        by_formula = stress.stated("K_Hbeta") is None and stress.conditions.elastic_K_Hbeta(stress.index) is None
        if stress.f_sh_source == DeflectionSource.ESTIMATE and by_formula:
            pinned = stress.conditions.gears.pinned
            how = "a planet on a stiff pin" if pinned else "a pinion midway between its bearings"
            yield f"f_sh is an estimate for {how}"
        if stress.formulas.ring_estimate and stress.mesh.second.internal:
            yield stress.formulas.ring_estimate


def _limit_factors(part: Flank | Root, life_symbol: str) -> dict[str, Array]:
    """In limited life, each factor lies between its endurance and its static value."""
    factor = life_factor(part.curve.knees, part.cycles)
    return {life_symbol: factor} | {symbol: part.curve.blend(*pair, factor) for symbol, pair in part.factors.items()}


def _root(root: Root) -> dict[str, Array]:
    figures = {key: getattr(root.form, key) * root.gear.m_n for key in ("s_Fn", "h_Fe", "rho_F")}
    figures |= {key: getattr(root, key) for key in ("b_F", "Y_F", "Y_S", "Y_B", "Y_M", "sigma_F0")}
    return figures | {"alpha_Fen": np.degrees(root.form.alpha_Fen)} | _limit_factors(root, "Y_NT")
