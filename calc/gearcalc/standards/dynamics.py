"""Tooth stiffness and resonance by method B of ISO 6336-1, which serve under every standard.

Stiffnesses are N/(mm·µm), deviations µm, masses kg/mm, speeds rpm and line loads N/mm.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.standards.conditions import OfMesh, factor

C_M = 0.8  # measured over theoretical stiffness
STEEL = 206_000.0  # MPa
RESONANCE_END = 1.15  # of the resonance ratio N


def c_th(mesh: MeshGeometry) -> Array:
    """Theoretical single stiffness of solid steel gears. A ring counts as a rack."""
    per_z1, per_z2 = mesh.by_size((1 / mesh.first.z_n, 0.0 if mesh.second.internal else 1 / mesh.second.z_n))
    x1, x2 = mesh.by_size((mesh.first.x, mesh.second.x))
    pinion = (0.15551 - 0.11654 * x1) * per_z1 + (0.00529 * x1 - 0.00635) * x1
    wheel = (0.25791 - 0.24188 * x2) * per_z2 + (0.00182 * x2 - 0.00193) * x2
    return 1 / (0.04723 + pinion + wheel)


def C_B(mesh: MeshGeometry) -> Array:
    """Basic rack factor, as the mean of both gears'."""
    dedendum = (mesh.first.dedendum + mesh.second.dedendum) / 2
    return (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - np.degrees(mesh.first.alpha_n)))


def m_star(gear: GearGeometry, density: float) -> Array:
    """A gear's mass on the line of action, for each mm of width."""
    return np.pi / 8 * np.abs(gear.d_m**4 - gear.d_i**4) / gear.d_b**2 * density * 1e-9


@dataclass(frozen=True, eq=False)
class MeshDynamics(OfMesh):
    """One mesh's stiffness, resonance and deviations, each worked out when it is first asked for."""

    @cached_property
    def w(self) -> Array:
        """K_A K_γ F_t / b."""
        return self.conditions.K_A * self.conditions.K_gamma * self.conditions.F_t / self.mesh.b

    @factor
    def C_R(self) -> Array:
        """Gear blank factor. We take solid discs."""
        return 1.0

    @cached_property
    def c_prime_loaded(self) -> Array:
        """Single stiffness c′ under 100 N/mm or more."""
        mesh, (E_1, E_2) = self.mesh, (material.youngs_modulus for material in self.materials)
        steel = c_th(mesh) * C_M * self.C_R * C_B(mesh) * mesh.first.cos_beta
        return steel * (2 * E_1 * E_2 / (E_1 + E_2) / STEEL)

    @factor
    def c_prime(self) -> Array:
        """Single stiffness c′, which falls below 100 N/mm."""
        return self.c_prime_loaded * np.minimum(self.w / 100, 1) ** 0.25

    @factor
    def c_gamma_alpha(self) -> Array:
        """Mesh stiffness."""
        return self.c_prime * (0.75 * self.mesh.eps_alpha + 0.25)

    @cached_property
    def m_red(self) -> Array:
        """Reduced mass. A sun or ring gives each planet its share; a ring held still counts as infinite."""
        gears = self.conditions.gears
        masses = [
            m_star(gears.gears[gear], self.conditions.materials[gear].density) / gears.contacts_per_turn(gear)
            for gear in self.members
        ]
        if self.mesh.second.internal and self.conditions.ring_held:
            return masses[0]
        return 1 / (1 / masses[0] + 1 / masses[1])

    @cached_property
    def n_1(self) -> Array:
        """The pinion's speed."""
        return np.maximum(*map(self.conditions.gear_speed, self.members))

    @cached_property
    def n_E1(self) -> Array:
        """The pinion's speed at the main resonance."""
        return 30_000 / (np.pi * self.mesh.z_1) * np.sqrt(self.c_gamma_alpha / self.m_red)

    @cached_property
    def N(self) -> Array:
        return self.n_1 / self.n_E1

    @cached_property
    def N_S(self) -> Array:
        """The resonance ratio N at which the main resonance range begins."""
        return 0.5 + 0.35 * np.sqrt(np.minimum(self.w / 100, 1))

    @cached_property
    def resonant(self) -> Array:
        return (self.N_S < self.N) & (self.N <= RESONANCE_END)

    def deviation(self, symbol: str) -> Pair:
        """Each gear's f_pb, f_falpha or f_Hbeta: as stated, or its class's tolerance."""
        stated, values = self.conditions.stated[symbol], []
        for gear in self.members:
            tolerances = self.conditions.tolerances[gear]
            if stated[gear] is not None:
                values.append(stated[gear])
            elif symbol == "f_pb":
                values.append(tolerances.f_pT * self.mesh.first.cos_alpha_t)
            else:
                values.append(getattr(tolerances, f"{symbol}T"))
        return values[0], values[1]

    @cached_property
    def f_pb(self) -> Array:
        return np.maximum(*self.deviation("f_pb"))

    @cached_property
    def f_falpha(self) -> Array:
        return np.maximum(*self.deviation("f_falpha"))

    @cached_property
    def C_ay(self) -> float:
        """The tip relief that running-in leaves."""
        return sum((material.sigma_Hlim / 97 - 18.45) ** 2 / 18 + 1.5 for material in self.materials) / 2

    @cached_property
    def C_eff(self) -> Array:
        """The tip relief that just makes up for the teeth's deflection (ISO/TS 6336-20)."""
        return self.w / (self.mesh.first.cos_alpha_t * self.c_gamma_alpha)
