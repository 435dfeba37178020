"""Elastic interference fits of steel on steel, to DIN 7190-1. N, mm, MPa, N·m and rpm.

Loads include the application factor.
"""

import math
from dataclasses import dataclass

from gearcalc.data.fits import deviations
from gearcalc.data.shaft_steels import DENSITY, POISSON, YOUNGS_MODULUS
from gearcalc.elements.results import JointKind, JointResult

FRICTION = 0.14  # shrunk, with the hub heated in an oven
SLIP_SAFETY = 1.5
YIELD_SAFETY = 1.2
SMOOTHING = 0.8 * (4.0 + 6.3) / 1000  # 0.8 of the Rz of a ground seat and a fine-turned bore, as in the 2001 edition
HOTTEST = 200.0  # °C; a case-hardened hub softens above it
_EXPANSION = 11e-6  # per K
_AMBIENT = 20.0
_SHAFT_FITS = ("p6", "r6", "s6", "t6", "u6", "v6", "x6", "y6", "z6")


@dataclass(frozen=True)
class ShrinkSeat:
    d: float
    length: float
    hub_diameter: float  # under a gear's teeth: its root diameter
    hub_yield: float
    shaft_yield: float
    shaft_bore: float = 0.0
    speed: float = 0.0


@dataclass(frozen=True)
class ShrinkJoint:
    hole_fit: str
    shaft_fit: str
    pressure: tuple[float, float]  # the least, at speed, and the greatest
    result: JointResult


def pressure(seat: ShrinkSeat, interference: float) -> float:
    """Lamé's pressure for an effective interference on the diameter."""
    Q_A, Q_I = seat.d / seat.hub_diameter, seat.shaft_bore / seat.d
    K = (1 + Q_A**2) / (1 - Q_A**2) + (1 + Q_I**2) / (1 - Q_I**2)
    return YOUNGS_MODULUS * max(interference, 0.0) / (seat.d * K)


def yield_pressure(seat: ShrinkSeat) -> float:
    """The pressure at which the hub or the shaft begins to yield."""
    shaft = 1 - (seat.shaft_bore / seat.d) ** 2 if seat.shaft_bore else 2.0
    return min((1 - (seat.d / seat.hub_diameter) ** 2) * seat.hub_yield, shaft * seat.shaft_yield) / math.sqrt(3)


def loosening(seat: ShrinkSeat) -> float:
    """The interference that is lost because the spinning hub grows more than the shaft."""
    inertia = DENSITY * 1e-12 * (seat.speed * math.pi / 30) ** 2
    return inertia * (3 + POISSON) * seat.d * (seat.hub_diameter**2 - seat.shaft_bore**2) / (16 * YOUNGS_MODULUS)


def check_shrink_fit(name: str, torque: float, seat: ShrinkSeat, fit: str, thrust: float = 0.0) -> ShrinkJoint:
    """Check a fit such as "H7/u6" for slip, yield and joining heat. Slip is reported, unless another fails."""
    hole_fit, _, shaft_fit = fit.partition("/")
    hole, shaft = deviations(seat.d, hole_fit), deviations(seat.d, shaft_fit)
    least, most = shaft[1] - hole[0], shaft[0] - hole[1]
    p_min, p_max = pressure(seat, least - SMOOTHING - loosening(seat)), pressure(seat, most - SMOOTHING)
    load = math.hypot(2000 * torque / seat.d, thrust) / 1000
    grip = FRICTION * p_min * math.pi * seat.d * seat.length / 1000
    heat = _AMBIENT + (most + 0.001 * seat.d) / (_EXPANSION * seat.d)  # with a joining clearance of d / 1000
    checks = (
        ("the load on the seat", load, grip, "kN", SLIP_SAFETY, "Use a tighter fit, a larger seat or a spline."),
        ("joint pressure", p_max, yield_pressure(seat), "MPa", YIELD_SAFETY, "Use a looser fit or a thicker hub."),
        ("joining temperature", heat, HOTTEST, "°C", 1.0, "Use a looser fit."),
    )
    results = [
        JointResult(
            name, JointKind.SHRINK_FIT, f"Ø{seat.d:g} {fit}", *check, length=seat.length, joining_temperature=heat
        )
        for check in checks
    ]
    result = min(results, key=lambda result: min(result.margin, 1.0))
    return ShrinkJoint(hole_fit, shaft_fit, (p_min, p_max), result)


def _defined(d: float, fit: str) -> bool:
    try:
        deviations(d, fit)
    except ValueError:
        return False
    return True


def size_shrink_fit(name: str, torque: float, seat: ShrinkSeat, thrust: float = 0.0) -> ShrinkJoint:
    """The loosest fit that holds, in an H7 bore or else an H6. If none does, the one that comes nearest."""
    joints = []
    for fit in (f"{hole}/{shaft}" for hole in ("H7", "H6") for shaft in _SHAFT_FITS if _defined(seat.d, shaft)):
        joints.append(check_shrink_fit(name, torque, seat, fit, thrust))
        if joints[-1].result.passed:
            break
    return max(joints, key=lambda joint: joint.result.margin)
