"""Micropitting by method B of ISO/TS 6336-22:2018. Lengths are mm, films µm, stresses MPa and temperatures °C."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import SURFACE_HARDENED, GearMaterial, MaterialGroup
from gearcalc.data.gears.oils import MICROPITTING_TORQUE
from gearcalc.design.schema.lubricant import Supply
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.rating import oil
from gearcalc.rating.results import Oil
from gearcalc.rating.tribology.contact import B_M, Contact

POINTS = ("A", "AB", "B", "C", "D", "DE", "E")
MODULES, SPEEDS = (3.0, 11.0), (8.0, 60.0)  # mm and m/s of the tests behind the method
_HOTTEST = 450.0  # °C; far beyond what any oil survives, and before the formulas for it turn negative
_FINE = 6  # the coarsest class whose relief lowers the bulk temperature
# Load factors of the FZG test gears together: at 265.1 N·m, published reports give 236.3 N/mm at A for a nominal 186.6.
_TEST_LOAD_FACTOR = 236.3 / 186.6


def theta_M(lubricant: Oil, loss: Array, a: Array, b: Array, X_Ca: Array) -> Array:
    """Bulk temperature, for a loss in kW."""
    return lubricant.temperature + 7400 * (loss / (a * b)) ** 0.72 * oil.X_S(lubricant) / (1.2 * X_Ca)


def p_dyn(w: Array, rho_n: Array, E_r: float) -> Array:
    """Hertzian stress under a local line load in N/mm."""
    return np.sqrt(E_r / (2 * np.pi) * w / rho_n)


def theta_flash(mu: Array, p: Array, speeds: Pair, rho_n: Array, E_r: float) -> Array:
    """Flash temperature, for the flanks' speeds along their profiles in m/s."""
    sliding = np.abs(np.sqrt(speeds[0]) - np.sqrt(speeds[1]))
    return math.sqrt(math.pi) / 2 * 1e6 / B_M * mu * p * sliding * np.sqrt(8 / (1000 * E_r) * rho_n * p)


def film(alpha: Array, eta: Array, S: Array, p: Array, v_sum: Array, rho_n: Array, E_r: float) -> Array:
    """Local film thickness h, for α and η at the bulk temperature and the sliding parameter S; infinite unloaded."""
    G, U, W = 1e6 * E_r * alpha, eta * v_sum / (2000 * E_r * rho_n), 2 * np.pi / E_r**2 * p**2
    return 1600 * rho_n * np.exp(0.6 * np.log(G) + 0.7 * np.log(U) - 0.13 * np.log(W) + 0.22 * np.log(S))


def W_W(material: GearMaterial) -> float:
    """Material factor on the permissible film."""
    usual = 1.0 if material.group in SURFACE_HARDENED else 0.5
    return {MaterialGroup.NT: 1.5, MaterialGroup.IF: 0.65}.get(material.group, usual)


class Point(NamedTuple):
    name: str
    t: Array
    X_Y: Array
    p_dyn: Array
    v_g: Array
    theta_flash: Array
    h: Array


@dataclass(frozen=True, eq=False)
class Film:
    """The oil film at the seven points of the path of contact."""

    contact: Contact

    @cached_property
    def theta_M(self) -> Array:
        contact = self.contact
        eps = np.maximum(*contact.eps_tip)
        X_Ca = 1 + np.minimum(*contact.relieved) * (contact.grade <= _FINE) * (0.24 * eps + 0.71 * eps**2)
        return theta_M(contact.oil, contact.loss, contact.mesh.a, contact.mesh.b, X_Ca)

    def _positions(self) -> list[Pair]:
        """Each point's position and share of the load."""
        contact, eps, end = self.contact, self.contact.mesh.eps_alpha, self.contact.t_B
        wide = np.clip((contact.mesh.eps_beta - 0.8) / 0.4, 0, 1)
        at_tip = (np.maximum(contact.grade, 7) - 2) / 15
        from_A, middle, from_E = contact.sharing(at_tip, wide, 0.2 * contact.sin_beta_b / contact.mesh.p_bt)
        C = contact.t_C
        at_C = np.where(end > C, from_A.at(C / end), np.where(eps - end < C, from_E.at((eps - C) / end), middle))
        approach = [(0.0, from_A.at(0)), (end / 2, from_A.at(0.5)), (end, middle)]
        return [*approach, (C, at_C), (eps - end, middle), (eps - end / 2, from_E.at(0.5)), (eps, from_E.at(0))]

    @cached_property
    def points(self) -> tuple[Point, ...]:
        contact, mesh, points = self.contact, self.contact.mesh, []
        bulk = np.minimum(self.theta_M, _HOTTEST)
        alpha, eta = oil.pressure_coefficient(contact.oil, bulk), oil.dynamic_viscosity(contact.oil, bulk)
        for name, (t, X_Y) in zip(POINTS, self._positions(), strict=True):
            pinion, wheel = contact.rolls(t)
            rho_n = pinion * wheel / (mesh.line * mesh.first.cos_beta_b)
            v_1, v_2 = contact.omega * pinion, contact.omega * wheel / mesh.u
            p = p_dyn(contact.w_bt * X_Y, rho_n, contact.E_r)
            flash = theta_flash(contact.mu_m, p, (v_1, v_2), rho_n, contact.E_r)
            hot = np.minimum(bulk + flash, _HOTTEST)
            S = oil.pressure_coefficient(contact.oil, hot) * oil.dynamic_viscosity(contact.oil, hot) / (alpha * eta)
            h = film(alpha, eta, S, p, v_1 + v_2, rho_n, contact.E_r)
            points.append(Point(name, t, X_Y, p, v_1 - v_2, flash, h))
        return tuple(points)

    @cached_property
    def lambda_min(self) -> Array:
        return reduce(np.minimum, (point.h for point in self.points)) / self.contact.Ra


@cache
def lambda_GFT(lubricant: Oil) -> float:
    """Specific film thickness at point A of the FZG type C gears, injected at 90 °C, at the oil's failure stage."""
    pinion, wheel = (
        GearGeometry(z=z, m_n=4.5, alpha_n=math.radians(20), beta=0.0, x=x, d_a=d_a, b=14.0)
        for z, x, d_a in ((16, 0.1817, 82.46), (24, 0.1715, 118.36))
    )
    torque, speed = MICROPITTING_TORQUE[lubricant.micropitting_stage], 2250.0
    contact = Contact(
        mesh=MeshGeometry(pinion, wheel, 91.5),
        n_1=speed,
        power=torque * speed * math.pi / 30_000,
        w_Bt=_TEST_LOAD_FACTOR * 2000 * torque / (pinion.d * pinion.b),
        E_r=206_000 / (1 - 0.3**2),
        Ra=0.5,
        grade=5,
        oil=replace(lubricant, temperature=90.0, supply=Supply.INJECTION),
    )
    return float(Film(contact).points[0].h / contact.Ra)


def lambda_GFP(lubricant: Oil, first: GearMaterial, second: GearMaterial) -> float:
    """Permissible specific film thickness."""
    return lubricant.permissible_film or 1.4 * (W_W(first) + W_W(second)) / 2 * lambda_GFT(lubricant)
