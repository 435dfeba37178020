"""Friction, sliding and the share of the load along the path of contact, for ISO/TS 6336-20, -21 and -22.

A position `t` counts base pitches from A, where the pinion's root meets its mate's tip, to E at ε_α.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.rating import oil
from gearcalc.rating.results import Oil

B_M = (7800 * 440 * 45) ** 0.5  # thermal contact coefficient of steel in ISO/TS 6336-22, SI units
TOP_SPEED = 50.0  # m/s, above which friction falls no further
BOUNDARY_FRICTION = 0.2  # which the formulas would pass at a crawl


def K_Bgamma(eps_gamma: Array) -> Array:
    """Helical load factor (ISO/TS 6336-21 and -22)."""
    eps = np.clip(eps_gamma, 2, 3.5)
    return 1 + 0.2 * np.sqrt((eps - 2) * (5 - eps))


def H_v(mesh: MeshGeometry) -> Array:
    """Load losses factor (ISO/TS 6336-22): the loss is P μ H_v."""
    first, second = mesh.eps_tip
    sliding = np.where(mesh.eps_alpha < 2, first**2 + second**2 + 1 - np.maximum(mesh.eps_alpha, 1), mesh.eps_alpha / 2)
    return sliding * (1 / mesh.first.z + mesh.sign / mesh.second.z) * np.pi / mesh.first.cos_beta_b


def mu_m(w: Array, v_sum: Array, rho_n: Array, Ra: float, lubricant: Oil) -> Array:
    """Mean coefficient of friction (ISO/TS 6336-21 and -22), for a line load in N/mm with K_Bγ, at the pitch point."""
    X_R = 2.2 * (Ra / rho_n) ** 0.25
    eta = 1000 * oil.dynamic_viscosity(lubricant, lubricant.temperature)
    return np.minimum(0.045 * (w / (v_sum * rho_n)) ** 0.2 * eta**-0.05 * X_R * oil.X_L(lubricant), BOUNDARY_FRICTION)


class EndShare(NamedTuple):
    """The share of the load, X_Y or X_Γ, on one end of the path: from A to B, or from E to D."""

    outer: Array  # without relief
    inner: Array
    shed: Pair  # what the relief at this end takes off `outer`, and the share of this end that it spans
    gained: Pair  # what the relief at the other end adds to `inner`, and its span
    buttressing: Array  # the extra share at the very end
    fading: Array  # how fast that falls off inwards

    def at(self, inwards: Array) -> Array:
        """At 0 on the path's end, up to 1 just short of B or D."""
        plain = self.outer + (self.inner - self.outer) * inwards
        plain = plain - self.shed[0] * np.maximum(1 - inwards / self.shed[1], 0)
        plain = plain + self.gained[0] * np.maximum(1 - (1 - inwards) / self.gained[1], 0)
        return plain * (1 + self.buttressing * np.maximum(1 - inwards * self.fading, 0))


class Sharing(NamedTuple):
    from_A: EndShare
    middle: Array  # from B to D
    from_E: EndShare


@dataclass(frozen=True, eq=False)
class Contact:
    """A mesh at work. Pairs are (pinion, wheel); speeds are m/s, and line loads N/mm."""

    mesh: MeshGeometry
    n_1: Array  # the pinion's speed, rpm
    power: Array  # nominal, kW
    w_Bt: Array  # F_t / b with all load factors
    E_r: float
    Ra: float  # µm, mean of both flanks
    grade: Array
    oil: Oil
    relief: Pair = (0.0, 0.0)  # µm at each tip
    relief_length: Pair = (np.inf, np.inf)  # mm of roll; only what lies in double contact counts
    C_eff: Array = 1.0  # the relief that the load asks for

    @cached_property
    def omega(self) -> Array:
        """The pinion flank's speed along its profile, for each mm of roll length."""
        return np.pi * self.n_1 / 30_000

    @cached_property
    def v(self) -> Array:
        return self.omega * self.mesh.d_1 / 2

    @cached_property
    def eps_tip(self) -> Pair:
        return self.mesh.by_size(self.mesh.eps_tip)

    @cached_property
    def pitch_roll(self) -> Array:
        return self.mesh.by_size(self.mesh.pitch_rolls)[0]

    @cached_property
    def v_sum_C(self) -> Array:
        """Sum of the flanks' speeds at the pitch point, as the friction formulas take it."""
        return 2 * self.omega * self.pitch_roll * np.minimum(TOP_SPEED / self.v, 1)

    @cached_property
    def rho_nC(self) -> Array:
        return self.mesh.rho_red / self.mesh.first.cos_beta_b

    @cached_property
    def K_Bgamma(self) -> Array:
        return K_Bgamma(self.mesh.eps_gamma)

    @cached_property
    def w_bt(self) -> Array:
        """The line load along the line of action."""
        return self.w_Bt / self.mesh.first.cos_alpha_t

    @cached_property
    def mu_m(self) -> Array:
        return mu_m(self.w_bt * self.K_Bgamma, self.v_sum_C, self.rho_nC, self.Ra, self.oil)

    @cached_property
    def H_v(self) -> Array:
        return H_v(self.mesh)

    @cached_property
    def loss(self) -> Array:
        """kW."""
        return self.power * self.mu_m * self.H_v

    @cached_property
    def t_B(self) -> Array:
        """Length of each end of the path on which two pairs of teeth share the load."""
        eps = self.mesh.eps_alpha
        return np.clip(eps - 1, 1e-6, eps / 2)

    @cached_property
    def t_C(self) -> Array:
        return np.clip(self.eps_tip[1], 0, self.mesh.eps_alpha)

    @cached_property
    def relieved(self) -> Pair:
        """How much of the needed relief there is, from 0 to 1: at A and at E."""
        return np.minimum(self.relief[1] / self.C_eff, 1), np.minimum(self.relief[0] / self.C_eff, 1)

    @cached_property
    def _roll_at_A(self) -> Array:
        return self.mesh.by_size(self.mesh.root_rolls)[0]

    def rolls(self, t: Array) -> Pair:
        """Both flanks' transverse radii of curvature; a ring's is negative."""
        pinion = self._roll_at_A + t * self.mesh.p_bt
        return pinion, self.mesh.line - pinion

    def sharing(self, at_tip: Array, wide: Array, buttress: Array) -> Sharing:
        """How the load is shared along the path. A relief short of the needed one counts in proportion.

        `at_tip` is the share at the ends of unmodified spur teeth, `wide` the weight of the distribution of wide
        helical teeth, and `buttress` the length over which the stiff ends of oblique contact lines take more load.
        """
        spans = [np.minimum(length / (self.t_B * self.mesh.p_bt), 1) for length in self.relief_length[::-1]]
        ends = list(zip(self.relieved, spans, strict=True))
        level = wide / np.maximum(self.mesh.eps_alpha - sum(deep * span for deep, span in ends) * self.t_B / 2, 1)
        outer = (1 - wide) * at_tip + level
        stiff, fading = 0.3 * np.minimum(self.mesh.eps_beta, 1), self.t_B / np.maximum(buttress, 1e-9)
        at_A, at_E = (
            EndShare(
                outer=outer,
                inner=outer + (1 - wide) / 3,
                shed=(here * outer, span),
                gained=(there * (1 - wide) * (2 / 3 - at_tip), other_span),
                buttressing=stiff * (1 - here),
                fading=fading,
            )
            for (here, span), (there, other_span) in (ends, ends[::-1])
        )
        return Sharing(at_A, 1 - wide + level, at_E)

    @cached_property
    def sin_beta_b(self) -> Array:
        return np.sin(self.mesh.first.beta) * np.cos(self.mesh.first.alpha_n)
