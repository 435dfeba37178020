"""First estimates of the room that shafts and bearings take. They work on arrays, for the sizing search.

Torques are nominal, in N·m; forces N; lengths mm. The shafts that are finally chosen are rated, not estimated.
"""

from functools import cache

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.bearings import BearingType, built_in

# Nominal shear stresses that leave a quenched and tempered shaft about the usual safety, once bending is added.
_SEAT_STRESS = 50.0
_PINION_STRESS = 60.0
SMALLEST_BEARING_BORE = 10.0


def torsion_diameter(torque: Array, stress: float) -> Array:
    """Diameter of the solid shaft in which a torque gives a nominal shear stress, in MPa."""
    return np.cbrt(16e3 * np.abs(torque) / (np.pi * stress))


def shaft_diameter(torque: Array) -> Array:
    """Rough diameter of a shaft between its gears."""
    return np.maximum(1.15 * torsion_diameter(torque, _SEAT_STRESS), SMALLEST_BEARING_BORE + 8)


def least_pinion_root(torque: Array) -> Array:
    """Least root diameter of a pinion or sun that is cut on its shaft."""
    return np.maximum(torsion_diameter(torque, _PINION_STRESS), SMALLEST_BEARING_BORE)


@cache
def _ratings() -> tuple[Array, Array]:
    """The greatest load rating of any roller bearing up to each outside diameter."""
    rollers = sorted((b.D, b.C) for b in built_in() if b.type in (BearingType.TAPERED, BearingType.SPHERICAL))
    diameters, ratings = np.array(rollers).T
    return diameters, np.maximum.accumulate(ratings)


def bearing_diameter(torque: Array, force: Array, speed: Array, hours: Array) -> Array:
    """Rough outside diameter of a shaft's bearings, when its gears put `force` on it in all."""
    diameters, ratings = _ratings()
    needed = 0.8 * force * np.maximum(60e-6 * np.abs(speed) * hours, 1) ** 0.3
    lasting = diameters[np.minimum(np.searchsorted(ratings, needed), len(diameters) - 1)]
    return np.maximum(lasting, 1.4 * torsion_diameter(torque, _SEAT_STRESS) + 16)


def least_centre_distance(first_bearing: Array, second_bearing: Array) -> Array:
    """Least distance between two shafts whose bearings have these outside diameters."""
    return 0.53 * (first_bearing + second_bearing) + 4
