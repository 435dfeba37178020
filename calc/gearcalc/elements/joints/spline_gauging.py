"""The limits of an involute spline's teeth at the fit 9H/8f of DIN 5480-1, and their sizes over pins, in mm.

The tolerances are those quoted from the standard's tables 4 and 7; the standard itself was not at hand.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.inspection import BALLS, ball_circle, over_balls
from gearcalc.parts.segments import Spline

HUB_CLASS, SHAFT_CLASS = "9H", "8f"
PRESSURE_ANGLE = math.radians(30)
# A spline moves one step up the series below for each of these that its reference diameter or its module exceeds.
_DIAMETERS, _MODULES = (12, 25, 50, 100, 200, 400), (1.5, 4)
_ALLOWANCE_F = (16, 18, 20, 22, 25, 28, 32, 36, 40)  # µm
_FORM_CLEARANCE = (25, 28, 30, 35, 40, 45, 50, 55, 65)  # µm
# The total tolerance in µm, and the share of it that is left for the size of a single tooth. Class 9 starts at the
# fourth step.
_TOTAL = (36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125)
_ACTUAL = (22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80)


@dataclass(frozen=True)
class Gauging:
    """Widths are a shaft's tooth thickness or a hub's space width on the reference circle, with most metal first."""

    form: float  # the diameter up to which the flank must be an involute
    effective: float  # of the full-form go gauge, which takes in all errors of pitch and form
    actual: tuple[float, float]
    pin: float
    over_pins: tuple[float, float]  # between them, in a hub


def gauging(spline: Spline, *, hub: bool) -> Gauging:
    """The limits of a shaft's teeth or a hub's spaces (DIN 5480-1), and their sizes over pins (ISO 21771)."""
    m, z = spline.module, spline.teeth
    step = bisect_left(_DIAMETERS, spline.hub_major) + bisect_left(_MODULES, m)
    total, actual = (series[step + 3 * hub] / 1000 for series in (_TOTAL, _ACTUAL))
    way = 1 if hub else -1
    effective = spline.thickness - (0 if hub else _ALLOWANCE_F[step] / 1000)
    widths = effective + way * (total - actual), effective + way * total

    def shift(width: float) -> float:
        return -way * (width / m - math.pi / 2) / (2 * math.tan(PRESSURE_ANGLE))

    tip, root = (spline.hub_minor, spline.hub_major) if hub else (spline.major, spline.minor)
    teeth = GearGeometry(z=z, m_n=m, alpha_n=PRESSURE_ANGLE, beta=0.0, x=0.0, d_a=tip, b=1.0, internal=hub)

    def measurable(pin: float) -> bool:
        """Whether a pin that lies between the thinnest teeth is clear of the root and proud of the tips."""
        centre = ball_circle(teeth, pin, shift(widths[1]))
        return way * (tip - centre) + pin > 0.02 * m and way * (root - centre) - pin > 0.1 * m

    # A usual pin, if one will do; else a special one.
    pins = (*(pin for pin in BALLS if 1.5 * m < pin < 2.5 * m), *(round(n * m / 50, 3) for n in range(70, 150)))
    pin = float(next(filter(measurable, pins)))
    first, second = (over_balls(teeth, pin, shift(width)) for width in widths)
    form = (spline.major if hub else spline.hub_minor) + way * 2 * _FORM_CLEARANCE[step] / 1000
    return Gauging(form, effective, widths, pin, (first, second))
