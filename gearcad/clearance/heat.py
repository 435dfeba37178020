"""How heat changes backlash. Sizes hold at 20 °C, and each body is taken at one even temperature."""

import math

from gearcalc.analysis.climate import REFERENCE, Climate
from gearcalc.data.shaft_steels import STEEL_EXPANSION
from gearcalc.rating.results import MeshResult


def backlash_change(mesh: MeshResult, climate: Climate, *, ring: bool, fixed_ring: bool, on_carrier: bool) -> float:
    """Return what a mesh gains in backlash on its working circle, as its centres and its gears grow.

    A ring that is bolted into the housing has the housing's temperature.
    """
    gears = STEEL_EXPANSION * (climate.gear_temperature(mesh) - REFERENCE)
    second = STEEL_EXPANSION * (climate.housing - REFERENCE) if fixed_ring else gears
    centres = mesh.a * (climate.steel_strain if on_carrier else climate.housing_strain)
    parting = (centres - second * mesh.d_w[1] / 2) * (-1 if ring else 1) - gears * mesh.d_w[0] / 2
    return 2 * math.tan(math.radians(mesh.alpha_wt)) * parting
