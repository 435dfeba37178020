"""DIN 3990:1987, method B: what differs from ISO 6336:2006. Lengths are mm, deviations and roughness µm."""

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import NITRIDED, SURFACE_HARDENED, GearMaterial, MaterialGroup
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.standards.conditions import OfMesh
from gearcalc.standards.iso6336 import ROOT_FORM, Iso6336Of2006
from gearcalc.standards.iso6336.flank_factors import Z_W_hard_mate
from gearcalc.standards.iso6336.formulas import NODULAR

_SMOOTH = 6.0  # the greatest Rz of a hard flank that work hardens its mate


class Din3990(Iso6336Of2006):
    name = "DIN 3990"
    c_gamma_beta_share = 1.0
    long_life = ()
    ring_estimate = "the ring's root form is that of ISO 6336-3:2006"

    def pattern_credit(self, mesh: OfMesh) -> Array:
        """The helix slope tolerance of DIN 3962-2 quality 6."""
        b = np.maximum(mesh.mesh.first.b, mesh.mesh.second.b)
        return np.array([8.0, 9.0, 10.0, 11.0])[np.searchsorted([20, 40, 100], b)]

    def root_contact_ratio(self, mesh: MeshGeometry) -> Array:
        return mesh.eps_alpha_n

    def Z_beta(self, beta: Array) -> Array:
        return np.cos(beta) ** 0.5

    def relative_roughness(self, Rz: float, mesh: MeshGeometry) -> Array:
        """Rz_100, scaled by the centre distance."""
        return Rz * np.cbrt(100 / mesh.a)

    def Z_X(self, material: GearMaterial, m_n: Array) -> Array:
        """Below 1 for large surface hardened teeth."""
        if material.group in NITRIDED:
            return np.clip(1.08 - 0.011 * m_n, 0.75, 1)
        return np.clip(1.05 - 0.005 * m_n, 0.9, 1) if material.group in SURFACE_HARDENED else 1.0

    def Z_W(self, mesh: OfMesh, gear: int, mate: int) -> Pair:
        """Of any soft steel or nodular iron against a smooth hard mate."""
        given, own = mesh.conditions, mesh.conditions.materials[gear]
        applies = (
            given.is_hard(mate)
            and given.flank_Rz[mate] <= _SMOOTH
            and own.group in (MaterialGroup.ST, MaterialGroup.V, *NODULAR)
        )
        return Z_W_hard_mate(own.HB, 3)[0] if applies else 1.0, 1.0

    def Y_DT(self, mesh: OfMesh, relief: Pair) -> Array:
        return 1.0

    def source(self, key: str, part: str, *, ring: bool) -> str | None:
        iso = super().source(key, part, ring=ring)
        if key in ("Y_M", "Y_B", "f_ma"):
            return iso
        return f"DIN 3990-{part}" + f"; the ring by {iso}" * (ring and key in (*ROOT_FORM, "Y_F", "Y_S"))
