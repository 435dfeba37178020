"""Stresses and their limits on the flanks (ISO 6336-2) and in the roots (ISO 6336-3) of one mesh, in MPa."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import GearMaterial
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.mesh import Pair
from gearcalc.standards import life
from gearcalc.standards.conditions import Conditions, LeadModification, factor
from gearcalc.standards.iso6336 import flank_factors, root_factors, root_form
from gearcalc.standards.iso6336.loading import MeshLoading


@dataclass(frozen=True, eq=False)
class MeshStress(MeshLoading):
    """The factors that both gears of a mesh share."""

    @factor
    def Z_H(self) -> Array:
        return flank_factors.Z_H(self.mesh)

    @factor
    def Z_E(self) -> Array:
        return flank_factors.Z_E(self.E_r)

    @factor
    def Z_beta(self) -> Array:
        return self.formulas.Z_beta(self.mesh.first.beta)

    @factor
    def f_ZCa(self) -> Array:
        """1.07 for modifications from experience, which needs both tip relief and a lead modification; else 1.2."""
        if not self.formulas.helical_factors:
            return 1.0
        modified = (np.minimum(*self.relief) > 0) & (self.lead_modification != LeadModification.NONE)
        return np.where(modified, 1.07, 1.2)

    @cached_property
    def Z_BD(self) -> Pair:
        computed = flank_factors.Z_BD(self.mesh, self.f_ZCa)
        Z_B, Z_D = self.stated("Z_B"), self.stated("Z_D")
        if Z_B is None and Z_D is None:
            return computed
        pinion, wheel = self.mesh.by_size(computed)
        return self.mesh.by_size((Z_B or pinion, Z_D or wheel))

    @cached_property
    def sigma_H0(self) -> Array:
        Z = self.Z_H * self.Z_E * self.Z_eps * self.Z_beta
        return flank_factors.sigma_H0(Z, self.conditions.F_t, self.mesh)

    @property
    def _weaker(self) -> float:
        return min(material.sigma_Hlim for material in self.materials)

    @factor
    def Z_L(self) -> Array:
        return flank_factors.Z_L(self.conditions.viscosity_40, self._weaker)

    @factor
    def Z_v(self) -> Array:
        return flank_factors.Z_v(self.conditions.v, self._weaker)

    @factor
    def Z_R(self) -> Array:
        Rz = sum(self.conditions.flank_Rz[gear] for gear in self.members) / 2
        return flank_factors.Z_R(self.formulas.relative_roughness(Rz, self.mesh), self._weaker)

    @factor
    def f_eps(self) -> Array:
        if not self.formulas.helical_factors:
            return 1.0
        return root_form.f_eps(self.mesh.eps_alpha_n, self.mesh.eps_beta)

    @factor
    def Y_beta(self) -> Array:
        Y_beta = root_factors.Y_beta(beta := self.mesh.first.beta, self.mesh.eps_beta)
        return Y_beta / np.cos(np.minimum(beta, np.pi / 6)) ** 3 if self.formulas.helical_factors else Y_beta

    @factor
    def Y_DT(self) -> Array:
        return self.formulas.Y_DT(self, self.relief)


@dataclass(frozen=True, eq=False)
class _OfGear:
    """One gear's part in one mesh."""

    shared: MeshStress
    side: int  # 0 or 1 in the mesh

    @property
    def conditions(self) -> Conditions:
        return self.shared.conditions

    @property
    def place(self) -> int:
        return self.shared.members[self.side]

    @property
    def gear(self) -> GearGeometry:
        return self.shared.mesh.gears[self.side]

    @property
    def material(self) -> GearMaterial:
        return self.conditions.materials[self.place]

    @cached_property
    def cycles(self) -> Array:
        return self.conditions.cycles(self.place)

    def stated(self, symbol: str) -> float | None:
        return self.conditions.stated[symbol][self.place]

    def _limits(self, symbol: str, knees: life.Knees, base: Array, factors: dict[str, Pair]) -> life.LifeCurve:
        """The life curve, or a level one where the life factor `symbol` is stated."""
        endurance, static = base, base
        for at_endurance, at_static in factors.values():
            endurance, static = endurance * at_endurance, static * at_static
        if stated := self.stated(symbol):
            return life.LifeCurve(((1.0, stated),), endurance, endurance)
        return life.LifeCurve((*knees, *self.shared.formulas.long_life), endurance, static)

    def _unless_stated(self, factors: dict[str, Pair]) -> dict[str, Pair]:
        return factors | {symbol: (stated, stated) for symbol in factors if (stated := self.stated(symbol))}


@dataclass(frozen=True, eq=False)
class Flank(_OfGear):
    @cached_property
    def stress(self) -> Array:
        return self.shared.Z_BD[self.side] * self.shared.sigma_H0 * np.sqrt(self.shared.K_H)

    @cached_property
    def factors(self) -> dict[str, Pair]:
        """Each factor on σ_Hlim but Z_NT: at endurance, and static."""
        Z_W = self.shared.formulas.Z_W(self.shared, self.place, self.shared.members[1 - self.side])
        Z_X = self.shared.formulas.Z_X(self.material, self.gear.m_n)
        film = {}
        for symbol in ("Z_L", "Z_v", "Z_R"):
            film[symbol] = (getattr(self.shared, symbol), self.shared.stated(symbol) or 1.0)
        return film | self._unless_stated({"Z_W": Z_W, "Z_X": (Z_X, 1.0)})

    @cached_property
    def curve(self) -> life.LifeCurve:
        knees = flank_factors.Z_NT_knees(self.material, self.conditions.limited_pitting)
        return self._limits("Z_NT", knees, self.material.sigma_Hlim, self.factors)


@dataclass(frozen=True, eq=False)
class Root(_OfGear):
    @cached_property
    def form(self) -> root_form.RootForm:
        mesh, gear = self.shared.mesh, self.gear
        x = gear.x_E_max if self.conditions.generated_root else gear.x
        section = self.shared.formulas.ring_section(gear, x) if gear.internal else root_form.hobbed_section(gear, x)
        return root_form.root_form(gear, x, section, mesh.d_Na[self.side], mesh.eps_alpha_n)

    @factor
    def Y_F(self) -> Array:
        return root_form.Y_F(self.form, self.gear.alpha_n) * self.shared.f_eps

    @factor
    def Y_S(self) -> Array:
        return root_form.Y_S(self.form)

    @factor
    def Y_B(self) -> Array:
        return root_factors.Y_B(self.gear)

    @factor
    def Y_M(self) -> Array:
        reversal = 1.0 if self.conditions.gears.is_intermediate(self.place) else self.conditions.reversal
        return self.shared.formulas.Y_M(reversal)

    @cached_property
    def b_F(self) -> Array:
        """Its own width carries, up to one module beyond the mate's on each side."""
        return self.gear.helices * np.minimum(self.gear.b, self.shared.mesh.b_helix + 2 * self.gear.m_n)

    @cached_property
    def sigma_F0(self) -> Array:
        Y = self.Y_F * self.Y_S * self.shared.Y_beta * self.Y_B * self.shared.Y_DT
        return self.conditions.F_t * (Y / (self.b_F * self.gear.m_n))

    @cached_property
    def stress(self) -> Array:
        return self.sigma_F0 * self.shared.K_F

    @cached_property
    def factors(self) -> dict[str, Pair]:
        """Each factor on σ_Flim Y_ST Y_M but Y_NT: at endurance, and static."""
        material = self.material
        notch = root_factors.Y_deltarelT(material, self.form.q_s), root_factors.Y_deltarelT_static(material, self.Y_S)
        surface = root_factors.Y_RrelT(material, self.conditions.root_Rz[self.place])
        size = root_factors.Y_X(material, self.gear.m_n)
        return self._unless_stated({"Y_deltarelT": notch, "Y_RrelT": (surface, 1.0), "Y_X": (size, 1.0)})

    @cached_property
    def curve(self) -> life.LifeCurve:
        base = self.material.sigma_Flim * (self.stated("Y_ST") or root_factors.Y_ST) * self.Y_M
        return self._limits("Y_NT", root_factors.Y_NT_knees(self.material), base, self.factors)
