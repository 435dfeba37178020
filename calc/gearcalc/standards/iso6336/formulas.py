"""The formulas on which the editions of ISO 6336 and the standards akin to it differ, as they are in 2019."""

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import GearMaterial, MaterialGroup
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.standards.conditions import OfMesh
from gearcalc.standards.dynamics import MeshDynamics
from gearcalc.standards.iso6336 import distribution, dynamic_factor, flank_factors, root_factors, root_form
from gearcalc.standards.life import Knees

NODULAR = (MaterialGroup.GGG_PERL, MaterialGroup.GGG_FERR)
_DEEP_TOOTH_CLASS = 4


class Formulas:
    """Angles are radians, lengths mm, and deviations, reliefs and roughness µm."""

    name: str
    c_gamma_beta_share = 0.85  # of c_γα
    long_life: Knees = ((1e10, 0.85),)  # the life factors beyond the endurance limit
    helical_factors = True  # whether f_ε, f_ZCa and the 1 / cos³β in Y_β apply
    hardened_irons: tuple[MaterialGroup, ...] = NODULAR  # the groups of iron that a hard pinion work hardens
    ring_estimate: str | None = None  # what to say of a ring's root form, if it is borrowed

    def K_v(self, mesh: MeshDynamics, relief: Pair) -> Array:
        return dynamic_factor.method_B(mesh, relief)

    def pattern_credit(self, mesh: OfMesh) -> Array:
        """What a favourable contact pattern takes off the misalignment: f_Hβ5."""
        return np.maximum(*(mesh.conditions.tolerances[gear].f_Hbeta5 for gear in mesh.members))

    def K_Fbeta(self, mesh: OfMesh, K_Hbeta: Array) -> Array:
        return distribution.K_Fbeta(K_Hbeta, mesh.mesh)

    def worn_deviation(self, mesh: MeshDynamics) -> Array:
        """The deviation that y_α is reckoned on, in K_Hα."""
        return np.maximum(mesh.f_pb, mesh.f_falpha)

    def root_contact_ratio(self, mesh: MeshGeometry) -> Array:
        """The contact ratio in Y_ε, which limits K_Fα."""
        return mesh.eps_alpha

    def Z_beta(self, beta: Array) -> Array:
        """Helix angle factor for contact stress."""
        return np.cos(beta) ** -0.5

    def relative_roughness(self, Rz: float, mesh: MeshGeometry) -> Array:
        """Rz_10, for Z_R."""
        return Rz * np.cbrt(10 / mesh.rho_red)

    def Z_X(self, material: GearMaterial, m_n: Array) -> Array:
        """Size factor for contact stress, at endurance."""
        return 1.0

    def Z_W(self, mesh: OfMesh, gear: int, mate: int) -> Pair:
        """Work hardening factor at endurance, and static: of the wheel in three pairings (ISO 6336-2:2019, 13.3)."""
        given, own, other = mesh.conditions, mesh.conditions.materials[gear], mesh.conditions.materials[mate]
        if given.is_hard(mate) and own.group == MaterialGroup.V:
            Rz = given.flank_Rz[mate], given.flank_Rz[gear]
            Rz_H = flank_factors.Rz_H(*Rz, mesh.mesh.rho_red, given.viscosity_40, given.v)
            factors = flank_factors.Z_W_hard_mate(own.HB, Rz_H)
        elif given.is_hard(mate) and own.group in self.hardened_irons:
            factors = flank_factors.Z_W_nodular_iron(own.HB), 1.0
        elif own.group == other.group == MaterialGroup.V:
            factors = flank_factors.Z_W_through_hardened(other.HB, own.HB, mesh.mesh.u), 1.0
        else:
            return 1.0, 1.0
        is_wheel = given.gears.gears[gear].z >= given.gears.gears[mate].z
        return np.where(is_wheel, factors[0], 1.0), np.where(is_wheel, factors[1], 1.0)

    def ring_section(self, ring: GearGeometry, x: Array) -> root_form.RootSection:
        return root_form.shaped_section(ring, x)

    def Y_DT(self, mesh: OfMesh, relief: Pair) -> Array:
        applies = (mesh.grade <= _DEEP_TOOTH_CLASS) & (np.minimum(*relief) > 0)
        return root_factors.Y_DT(mesh.mesh.eps_alpha_n, applies)

    def Y_M(self, reversal: Array) -> Array:
        """Mean stress factor, by our own rule: from 1 to 0.7 as the opposite load's share `reversal` rises to 1."""
        return 1 - (1 - root_factors.Y_M_ALTERNATING) * reversal
