"""The oil: what the design leaves open, and its properties at a temperature (ISO/TS 6336-22:2018)."""

import math
from collections.abc import Sequence

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.oils import BASES, GRADES
from gearcalc.design.schema import Lubricant
from gearcalc.design.schema.lubricant import Cooling, Supply
from gearcalc.findings import DesignError
from gearcalc.rating.results import Oil

BATH_LIMIT = 15.0  # m/s, above which a bath gives way to injection
BAFFLED_BATH_LIMIT = 25.0  # m/s, above which the teeth throw off a bath's oil whatever guides it
_USUAL_GRADE = 220


def needed_viscosity(F_t: Array, b: Array, d_1: Array, u: Array, v: Array) -> Array:
    """A rule of practice: the mm²/s at 40 °C that a mesh asks for, from its Stribeck pressure in MPa and v in m/s."""
    k_s = 3 * F_t * (u + 1) / (b * d_1 * u)
    return 208 * (k_s / v) ** 0.418


def oil_for(stated: Lubricant, needs: Sequence[float] = (), top_speed: float = 0.0) -> Oil:
    """Fill what is open, for stages that need these viscosities and whose fastest mesh runs at `top_speed` m/s.

    One oil serves all stages, so it takes the grade nearest to the mean need of the two most demanding.
    """
    if stated.viscosity_40:
        nu_40 = stated.viscosity_40
    elif stated.grade:
        nu_40 = float(stated.grade.split()[-1])
    else:
        need = np.mean(np.log(sorted(needs)[-2:] or [_USUAL_GRADE]))
        nu_40 = float(min(GRADES, key=lambda grade: abs(math.log(grade) - need)))
    nu_100 = stated.viscosity_100 or _viscosity_100(stated.base, nu_40)
    if nu_100 >= nu_40:
        source = "viscosity_40" if stated.viscosity_40 else "grade"
        raise DesignError(
            f"lubricant.viscosity_100: {nu_100:g} must be less than the {nu_40:g} mm²/s at 40 °C of the oil's "
            f"`{source}`; correct it, or remove `viscosity_100`" + " and `density`" * bool(stated.density)
        )
    supply = stated.supply or (
        Supply.INJECTION if top_speed > BATH_LIMIT or stated.cooling == Cooling.COOLER else Supply.BATH
    )
    usual_temperature = 60.0 if supply == Supply.INJECTION else 70.0
    open_keys = ("viscosity_100", "density", "temperature", "supply", "scuffing_stage")
    return Oil(
        grade=_grade_name(nu_40),
        base=stated.base,
        viscosity_40=nu_40,
        viscosity_100=nu_100,
        density=stated.density or BASES[stated.base].density or round(43.37 * math.log10(nu_40) + 805.5),
        temperature=usual_temperature if stated.temperature is None else stated.temperature,
        supply=supply,
        cooling=stated.cooling,
        scuffing_stage=stated.scuffing_stage or 12,
        micropitting_stage=stated.micropitting_stage or 10,
        permissible_film=stated.permissible_film,
        assumed=("grade",) * (not stated.grade and not stated.viscosity_40)
        + tuple(key for key in open_keys if not stated.stated(key))
        + ("micropitting_stage",) * (not stated.micropitting_stage and not stated.permissible_film),
    )


def _grade_name(nu_40: float) -> str:
    """An ISO 3448 grade spans 10 % to either side."""
    grades = (10, 15, 22, *GRADES, 1000, 1500)
    return next((f"ISO VG {grade}" for grade in grades if abs(nu_40 / grade - 1) <= 0.1), f"{nu_40:g} mm²/s at 40 °C")


def _viscosity_100(base: str, nu_40: float) -> float:
    """A parabola through the base's three usual values, on logarithmic scales."""
    curve = np.polyfit(np.log([32, 220, 680]), np.log(BASES[base].viscosity_100), 2)
    return round(min(float(np.exp(np.polyval(curve, math.log(nu_40)))), 0.5 * nu_40), 1)


def kinematic_viscosity(oil: Oil, theta: Array) -> Array:
    """ν in mm²/s at θ °C: log log(ν + 0.7) is linear in log T."""
    at_40, at_100 = math.log(oil.viscosity_40 + 0.7), math.log(oil.viscosity_100 + 0.7)
    slope = math.log(at_40 / at_100) / math.log(313 / 373)
    return np.exp(at_40 * ((theta + 273) / 313) ** slope) - 0.7


def dynamic_viscosity(oil: Oil, theta: Array) -> Array:
    """η in Pa·s at θ °C."""
    return 1e-6 * kinematic_viscosity(oil, theta) * (oil.density - 0.7 * (theta - 15))


def pressure_coefficient(oil: Oil, theta: Array) -> Array:
    """α in m²/N at θ °C; NaN for a base that the standard gives no constants for."""
    k, n = BASES[oil.base].alpha_38 or (math.nan, 1)
    return k * dynamic_viscosity(oil, 38) ** n * (1 + 516 * (1 / (theta + 273) - 1 / 311))


def X_L(oil: Oil) -> float:
    """Lubricant factor: friction relative to mineral oil."""
    return BASES[oil.base].X_L


def X_S(oil: Oil) -> float:
    """Lubrication factor on the bulk temperature. The standards give none for mist, which takes injection's."""
    return 1.0 if oil.supply == Supply.BATH else 1.2
