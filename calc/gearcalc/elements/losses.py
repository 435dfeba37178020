"""Losses outside the teeth, and the heat that a housing sheds. Powers are kW; lengths mm, speeds rpm and ν mm²/s.

These are correlations from test rigs. Expect each to be within about half of its value, and no better.
"""

import math

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.elements.beam import GRAVITY

_AIR_SIDE_EXPONENT = 0.3
_OIL_SIDE = 200.0  # W/(m²·K), from the oil through the wall
_EMISSIVITY = 0.9  # of paint
_STEFAN_BOLTZMANN = 5.67e-8
_KELVIN = 273.15
# Palmgren's f_0 in a bath or jet, and f_1 of the roller types: the middle of the ranges in ISO/TR 14179-2.
_PALMGREN = {
    BearingType.DEEP_GROOVE: (2.0, 0.0),
    BearingType.CYLINDRICAL: (3.0, 0.00035),
    BearingType.FULL_COMPLEMENT: (5.0, 0.00055),
    BearingType.NEEDLE: (12.0, 0.0005),  # from memory, as for needle bearings
    BearingType.LOOSE_ROLLERS: (5.0, 0.00055),  # as for a full complement with rings
    BearingType.TAPERED: (6.0, 0.0004),
    BearingType.SPHERICAL: (5.0, 0.0004),
}


def _omega(speed: float) -> float:
    return abs(speed) * math.pi / 30


def bearing_loss(
    bearing: CatalogueBearing, F_r: float, F_a: float, speed: float, nu: float, mist: bool = False
) -> float:
    """A rolling bearing's drag and load friction, after Palmgren. Mist halves the drag."""
    f_0, f_1 = _PALMGREN[bearing.type]
    if bearing.type == BearingType.DEEP_GROOVE:
        f_1 = 0.00075 * math.sqrt(max(F_r, 0.6 * F_r + 0.5 * F_a) / bearing.C0)
        P_1 = max(F_r, 3 * F_a - 0.1 * F_r)
    else:
        P_1 = max(F_r, (2.0 if bearing.type == BearingType.TAPERED else 1.35) * bearing.Y * F_a)
    drag = 1e-7 * f_0 * (0.5 if mist else 1.0) * max(nu * abs(speed), 2000) ** (2 / 3) * bearing.d_m**3
    return (drag + f_1 * P_1 * bearing.d_m) * _omega(speed) / 1e6


def seal_loss(d: float, speed: float) -> float:
    """A radial lip seal, to ISO/TR 14179-2."""
    return 7.69e-9 * d**2 * abs(speed)


def churning_loss(
    diameter: float, width: float, depth: float, speed: float, nu: float, density: float, litres: float
) -> float:
    """A gear that dips `depth` into a bath of `litres`, after Changenet and Velex (2007).

    Their first law serves throughout. The second was fitted to small, fast gears, where the two are alike, and gives
    several times too much on large, slow ones.
    """
    if depth <= 0 or not speed:
        return 0.0
    R, b, omega, dip = diameter / 2000, width / 1000, _omega(speed), min(depth / diameter, 1.0)
    angle = math.acos(1 - 2 * dip)
    wetted = R**2 * (2 * angle - math.sin(2 * angle)) + 2 * 2 * angle * R * b  # the flanks double the rim's area
    froude, reynolds, volume = omega**2 * R / GRAVITY, 1e6 * omega * R**2 / nu, litres / 1000 / (2 * R) ** 3
    C_m = 1.366 * dip**0.45 * volume**0.1 * froude**-0.6 * reynolds**-0.21
    return density * omega**3 * R**3 * wetted * C_m / 2000


def windage_loss(diameter: float, width: float, speed: float, eta: float) -> float:
    """A gear that spins in oily air, after Anderson and Loewenthal (1980). η is the oil's, in Pa·s."""
    R = diameter / 2000
    return 2.82e-7 * (1 + 2.3 * width / 1000 / R) * abs(speed) ** 2.8 * R**4.6 * (28 * eta + 0.019) ** 0.2


def jet_loss(flow: float, v: float, density: float) -> float:
    """Our own estimate: the power that brings a jet of `flow` l/min up to the pitch line's `v` m/s."""
    return density * flow / 60_000 * v**2 / 1000


def heat_shed(surface: float, height: float, temperature: float, ambient: float) -> float:
    """The heat that leaves `surface` m² of a housing in still air, by convection (ISO/TR 14179-2) and radiation."""
    rise, air = temperature - ambient, ambient + _KELVIN
    convection = 18 * (height / 1000) ** -0.1 * (abs(rise) / air) ** _AIR_SIDE_EXPONENT
    radiation = 4 * _STEFAN_BOLTZMANN * _EMISSIVITY * (air + rise / 2) ** 3
    return surface * rise / (1 / (convection + radiation) + 1 / _OIL_SIDE) / 1000
