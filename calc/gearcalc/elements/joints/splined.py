"""DIN 5480 involute and ISO 14 straight-sided splines, checked for flank pressure. N, mm, MPa and N·m.

Loads include the application factor.
"""

import math
from dataclasses import dataclass

from gearcalc.elements.results import JointKind, JointResult
from gearcalc.parts.segments import Spline, SplineKind

# Permissible pressures, from practice: wear sets them, not strength.
FIXED = 120.0  # steel on steel, clamped axially
SLIDING = 60.0  # shifted at rest
CROWNED = 90.0  # hardened and oiled, where it tilts as it turns
CARRYING_SHARE = {SplineKind.INVOLUTE: 0.75, SplineKind.STRAIGHT: 0.7}  # of the teeth
_FLANK_COSINE = {SplineKind.INVOLUTE: math.cos(math.pi / 6), SplineKind.STRAIGHT: 1.0}  # of the pressure angle
LONGEST = 1.3  # diameters; the shaft's twist leaves further length unloaded

_MODULES = (0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0)
_LARGE_MODULES = (12.0, 16.0, 20.0, 25.0, 32.0)  # for diameters beyond the standard's 500 mm
# ISO 14, light and then medium series: teeth, minor and major diameter, tooth width.
_STRAIGHT = (
    *((6, 23, 26, 6), (6, 26, 30, 6), (6, 28, 32, 7), (8, 32, 36, 6), (8, 36, 40, 7), (8, 42, 46, 8), (8, 46, 50, 9)),
    *((8, 52, 58, 10), (8, 56, 62, 10), (8, 62, 68, 12), (10, 72, 78, 12), (10, 82, 88, 12), (10, 92, 98, 14)),
    *((10, 102, 108, 16), (10, 112, 120, 18)),
    *((6, 11, 14, 3), (6, 13, 16, 3.5), (6, 16, 20, 4), (6, 18, 22, 5), (6, 21, 25, 5), (6, 23, 28, 6), (6, 26, 32, 6)),
    *((6, 28, 34, 7), (8, 32, 38, 6), (8, 36, 42, 7), (8, 42, 48, 8), (8, 46, 54, 9), (8, 52, 60, 10), (8, 56, 65, 10)),
    *((8, 62, 72, 12), (10, 72, 82, 12), (10, 82, 92, 12), (10, 92, 102, 14), (10, 102, 112, 16), (10, 112, 125, 18)),
)
# The hub's root clears the shaft's tip by half a millimetre; they centre on the minor diameter.
STRAIGHT_SPLINES = tuple(
    Spline(SplineKind.STRAIGHT, f"ISO 14 - {z}x{d}x{D}", z, float(D), float(d), D + 1.0, float(d), float(width))
    for z, d, D, width in _STRAIGHT
)


@dataclass(frozen=True)
class SplineJoint:
    spline: Spline
    length: float
    result: JointResult


def involute_spline(d_B: float, module: float | None = None, teeth: int | None = None) -> Spline:
    """The flank-centred spline of reference diameter `d_B`, which passes through a bore of that size.

    Left open, the module gives about 30 teeth, and the teeth keep the shift in the standard's -0.05 to 0.45.
    """
    modules = _MODULES if d_B <= 500 else _LARGE_MODULES
    m = module or min(modules, key=lambda m: abs(math.log(30 * m / d_B)))
    most = math.floor(d_B / m - 1 + 1e-9)
    z = teeth or most - (most % 2 if math.isclose(d_B / m, most + 1) else 0)  # of two that fit, the even one
    shift = (d_B - m * z - 1.1 * m) / 2  # x·m
    thickness = m * math.pi / 2 + 2 * shift * math.tan(math.pi / 6)
    name = f"{'DIN 5480' if d_B <= 500 else 'Involute spline'} - {d_B:g}x{m:g}x30x{z}"
    diameters = (round(d_B - share * m, 4) for share in (0.2, 2.2, 0.0, 2.0))
    return Spline(SplineKind.INVOLUTE, name, z, *diameters, thickness, m)  # type: ignore[call-arg]


def spline_pressure(torque: float, spline: Spline, length: float, force: float = 0.0, moment: float = 0.0) -> float:
    """The greatest flank pressure, with a radial `force` and a bending `moment` about the spline's middle.

    The flanks are equal springs between a rigid hub and a rigid shaft. A force loads them as the cosine of their
    angle to it, so the worst of z takes 2 F / z. A moment adds a line load that rises to 6 M / L² at each end.
    """
    mean, height = (spline.major + spline.hub_minor) / 2, (spline.major - spline.hub_minor) / 2
    lateral = 2 * _FLANK_COSINE[spline.kind] * (abs(force) + 6000 * abs(moment) / length)
    return (2000 * abs(torque) / mean + lateral) / (height * length * spline.teeth * CARRYING_SHARE[spline.kind])


def needed_length(torque: float, spline: Spline, pressure: float = FIXED, force: float = 0.0) -> float:
    """The length at which `spline_pressure` falls to `pressure`."""
    return spline_pressure(torque, spline, 1.0, force) / pressure


def check_spline(
    name: str,
    torque: float,
    spline: Spline,
    length: float,
    pressure: float = FIXED,
    force: float = 0.0,
    moment: float = 0.0,
) -> SplineJoint:
    result = JointResult(
        name,
        JointKind.SPLINE if spline.kind == SplineKind.INVOLUTE else JointKind.STRAIGHT_SPLINE,
        spline.designation,
        "flank pressure from torque and bending" if force or moment else "flank pressure",
        spline_pressure(torque, spline, min(length, LONGEST * spline.major), force, moment),
        pressure,
        "MPa",
        1.0,
        "Use a larger diameter or a longer hub.",
        length=length,
    )
    return SplineJoint(spline, length, result)


def check_stop(name: str, thrust: float, spline: Spline) -> JointResult:
    """Check the ends of a shaft's teeth, where a thrust presses them on a ring with the bore of the hub's tips."""
    area = spline.teeth * spline.thickness * (spline.major - spline.hub_minor) / 2
    what, mend = f"Ends of {spline.designation}", "Use a smaller helix angle."
    return JointResult(name, JointKind.STOP_RING, what, "the pressure", abs(thrust) / area, FIXED, "MPa", 1.0, mend)


def size_spline(
    name: str,
    torque: float,
    d: float,
    max_length: float = math.inf,
    kind: SplineKind = SplineKind.INVOLUTE,
    pressure: float = FIXED,
) -> SplineJoint | None:
    """The largest spline within the diameter `d`, as short as the torque allows but half as long as it is thick.

    The result has not `passed` if `max_length` is too short. None if ISO 14 has no size within 15 % below `d`.
    """
    if kind == SplineKind.INVOLUTE:
        spline = involute_spline(d)
    elif fitting := [s for s in STRAIGHT_SPLINES if 0.85 * d <= s.major <= d]:
        spline = max(fitting, key=lambda s: s.major)
    else:
        return None
    wanted = min(max(needed_length(torque, spline, pressure), spline.major / 2), LONGEST * spline.major)
    return check_spline(name, torque, spline, min(float(math.ceil(wanted)), max_length), pressure)
