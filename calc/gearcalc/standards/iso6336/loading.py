"""One mesh's load factors (ISO 6336-1), each worked out when it is first asked for. Misalignments are µm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.mesh import Pair
from gearcalc.standards.conditions import ContactPattern, DeflectionSource, OfMesh, factor
from gearcalc.standards.dynamics import MeshDynamics
from gearcalc.standards.iso6336 import distribution, flank_factors
from gearcalc.standards.iso6336.dynamic_factor import running_in
from gearcalc.standards.iso6336.formulas import Formulas

_PLANET_TILT = 0.005  # µm of f_sh for each N/mm, between a planet and its ring; our own estimate


@dataclass(frozen=True, eq=False)
class MeshLoading(OfMesh):
    formulas: Formulas
    dynamics: MeshDynamics
    relief: Pair
    K_v: Array

    @factor
    def c_gamma_beta(self) -> Array:
        return self.dynamics.c_gamma_alpha * self.formulas.c_gamma_beta_share

    @cached_property
    def w_m(self) -> Array:
        """F_m / b."""
        return self.dynamics.w * self.K_v

    @cached_property
    def f_sh_source(self) -> DeflectionSource:
        if self.stated("f_sh") is not None:
            return DeflectionSource.STATED
        if self.conditions.f_sh is not None:
            return DeflectionSource.SHAFT_DEFLECTION
        if self.members[1] in self.conditions.gears.pinned:
            return DeflectionSource.SUN_TORSION
        return DeflectionSource.METHOD_C if self.conditions.mounting else DeflectionSource.ESTIMATE

    @cached_property
    def f_sh(self) -> Array:
        conditions, mesh = self.conditions, self.mesh
        heaviest = conditions.service.F_t.max(axis=0)
        if (stated := self.stated("f_sh")) is not None:
            return stated * self.w_m / self.w_m.max(axis=0) * (conditions.F_t.max(axis=0) / heaviest)
        if conditions.f_sh is not None:
            return conditions.f_sh[self.index] * self.w_m * mesh.b / heaviest
        if self.members[0] in conditions.gears.pinned:
            return self.w_m * _PLANET_TILT
        if self.members[1] in conditions.gears.pinned:
            return self.w_m * conditions.gears.planets * distribution.f_sh_per_load(mesh, mesh.first.d)
        return self.w_m * distribution.f_sh_per_load(mesh, mesh.d_1, conditions.mounting)

    @factor
    def f_ma(self) -> Array:
        return np.hypot(*self.dynamics.deviation("f_Hbeta"))

    @factor
    def F_betax(self) -> Array:
        conditions = self.conditions
        credit = self.formulas.pattern_credit(self) if conditions.contact_pattern == ContactPattern.FAVOURABLE else 0.0
        least = np.maximum(0.005 * self.w_m, 0.5 * np.maximum(*self.dynamics.deviation("f_Hbeta")))
        lead = distribution.LEADS[self.lead_modification]
        return distribution.F_betax(conditions.contact_pattern, lead, self.f_sh, self.f_ma, credit, least)

    @cached_property
    def F_betay(self) -> Array:
        worn = sum(distribution.y_beta(material, self.F_betax, self.conditions.v) for material in self.materials) / 2
        return self.F_betax - worn

    @cached_property
    def K_Hbeta_standard(self) -> Array:
        return distribution.K_Hbeta(self.F_betay, self.c_gamma_beta, self.w_m)

    @factor
    def K_Hbeta(self) -> Array:
        elastic = self.conditions.elastic_K_Hbeta(self.index)
        return self.K_Hbeta_standard if elastic is None else elastic

    @factor
    def K_Fbeta(self) -> Array:
        return self.formulas.K_Fbeta(self, self.K_Hbeta)

    @cached_property
    def _f_alpha(self) -> Array:
        """The deviation that shares the load unevenly; a relief that matches the load halves it."""
        return np.maximum(self.dynamics.f_pb, self.dynamics.f_falpha) * self._relieved

    @property
    def _relieved(self) -> float:
        return 0.5 if self.conditions.relief_matches_load else 1.0

    @cached_property
    def y_alpha(self) -> Array:
        return running_in(self.dynamics, self.formulas.worn_deviation(self.dynamics) * self._relieved)

    @cached_property
    def _K_alpha(self) -> Array:
        deviation, w_H = self._f_alpha - self.y_alpha, self.w_m * self.K_Hbeta
        return distribution.K_alpha(self.mesh.eps_gamma, self.dynamics.c_gamma_alpha, deviation, w_H)

    @factor
    def Z_eps(self) -> Array:
        return flank_factors.Z_eps(self.mesh.eps_alpha, self.mesh.eps_beta)

    @factor
    def K_Halpha(self) -> Array:
        return distribution.K_Halpha(self._K_alpha, self.mesh, self.Z_eps)

    @factor
    def K_Falpha(self) -> Array:
        return distribution.K_Falpha(self._K_alpha, self.mesh, self.formulas.root_contact_ratio(self.mesh))

    @cached_property
    def K_H(self) -> Array:
        """All load factors on the contact stress."""
        return self.conditions.K_A * self.conditions.K_gamma * self.K_v * self.K_Hbeta * self.K_Halpha

    @cached_property
    def K_F(self) -> Array:
        return self.conditions.K_A * self.conditions.K_gamma * self.K_v * self.K_Fbeta * self.K_Falpha
