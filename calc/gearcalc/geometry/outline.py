"""The true transverse outline of a gear: the involute, and the root that its hob or shaper cutter generates.

Points are complex numbers x + iy in mm, and angles here are radians unless they are called degrees.
A tooth, of a ring too, is centred on +X, and outlines run anticlockwise.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from gearcalc.arrays import Array
from gearcalc.findings import DesignError
from gearcalc.geometry.form import ShaperCutter, ToothForm
from gearcalc.geometry.involute import arc_inv, inv

Reals = NDArray[np.float64]
Points = NDArray[np.complex128]
Trace = Callable[[Reals], Points]

# A pointed tooth, and a tool whose tip rounds would meet, keep a land this wide (in modules), so that every
# outline has the same curves.
LEAST_LAND = 0.002


class CurveKind(StrEnum):
    ROOT = "root"
    FILLET = "fillet"
    FLANK = "flank"
    RADIAL = "radial"
    TIP = "tip"


@dataclass(frozen=True)
class Curve:
    """An exact piece of the outline, for parameters from 0 to 1. `root` and `tip` are arcs about the axis.

    A `radial` piece continues the flank of a ring whose tips reach inside its base circle.
    """

    kind: CurveKind
    at: Trace

    @property
    def ends(self) -> tuple[complex, complex]:
        start, end = self.at(np.array([0.0, 1.0]))
        return complex(start), complex(end)

    def mirrored(self) -> "Curve":
        """Return the same piece on the other side of the tooth, still running anticlockwise."""
        return Curve(self.kind, lambda t: np.conj(self.at(1 - t)))

    def polyline(self, tolerance: float) -> Points:
        """Return points on the curve, whose chords stray from it by no more than `tolerance`."""
        t = np.linspace(0, 1, 2 if self.kind in (CurveKind.ROOT, CurveKind.TIP, CurveKind.RADIAL) else 4)
        while True:
            points, middles = self.at(t), (t[1:] + t[:-1]) / 2
            chords = np.diff(points)
            # A chord's middle is not quite its farthest point from the curve.
            coarse = np.abs(((self.at(middles) - points[:-1]) * np.conj(chords)).imag) > 0.8 * tolerance * abs(chords)
            if not coarse.any():
                return points
            t = np.sort(np.concatenate([t, middles[coarse]]))


@dataclass(frozen=True)
class Outline:
    """One pitch, from the foot of a tooth's fillet at negative Y, over the tooth and across the next root."""

    z: int
    curves: tuple[Curve, ...]  # fillet, flank, tip, flank, fillet, root
    root_radius: float
    form_radius: float  # where the involute begins
    tip_radius: float  # short of d_a / 2 if the tooth is pointed
    undercut: bool
    pointed: bool


def transverse(form: ToothForm) -> tuple[float, float]:
    """Return the reference radius and the transverse pressure angle."""
    cos_beta = math.cos(math.radians(form.beta))
    return form.z * form.m_n / cos_beta / 2, math.atan(math.tan(math.radians(form.alpha_n)) / cos_beta)


def twist(form: ToothForm) -> float:
    """Return the angle by which the outline turns for each mm along +Z: anticlockwise for a right hand."""
    return math.tan(math.radians(form.beta)) / transverse(form)[0]


@lru_cache(maxsize=256)
def tooth_outline(form: ToothForm) -> Outline:
    """Return the exact curves of one pitch."""
    radius, alpha_t = transverse(form)
    base, side = radius * math.cos(alpha_t), -1 if form.internal else 1
    at_base = _base_half_angle(form, form.z, form.x_E, side)

    def half_angle(roll: Reals | float) -> Reals:
        return at_base - side * (roll - np.arctan(roll))

    def roll_at(r: Array) -> Reals:
        return np.sqrt(np.maximum((r / base) ** 2 - 1, 0))

    # The tools give the root about the middle of the gap; `root` is its image beside the tooth, at positive Y.
    cut, last_roll = _shaped(form, form.cutter) if form.cutter else _hobbed(form)

    def root(t: Reals) -> Points:
        return np.conj(cut(t)) * np.exp(1j * math.pi / form.z)

    undercut, root_end = last_roll < 0, 1.0
    if undercut:
        root_end = crossing(lambda t: (abs(p := root(t)) > base) & (np.angle(p) > half_angle(roll_at(abs(p)))), 0, 1)
    fillet = root(np.linspace(0, root_end, 65))
    form_radius = float(abs(fillet[-1]))
    start, end = float(roll_at(form_radius)), float(roll_at(form.d_a / 2))

    def too_thin(roll: Reals | float) -> NDArray[np.bool_]:
        return 2 * half_angle(roll) * base * np.hypot(1, roll) < LEAST_LAND * form.m_n

    if side * (end - start) <= 0 or too_thin(start) or np.angle(fillet).min() <= 0:
        raise DesignError(
            f"teeth = {form.z} with a generating shift of {form.x_E:.3f} and a tip diameter of {form.d_a:.3f} mm "
            "leave no involute flank on the tooth; change the shift or the tip diameter, or use more teeth"
        )
    pointed = bool(too_thin(end))
    if pointed:
        end = crossing(too_thin, start, end)

    def flank(t: Reals) -> Points:
        roll = start + (end - start) * t
        return base * np.hypot(1, roll) * np.exp(-1j * half_angle(roll))

    rising = [Curve(CurveKind.FILLET, lambda t: np.conj(root(t * root_end))), Curve(CurveKind.FLANK, flank)]
    if not pointed and form.d_a / 2 < base - LEAST_LAND * form.m_n:
        rising.append(Curve(CurveKind.RADIAL, lambda t: (base + (form.d_a / 2 - base) * t) * np.exp(-1j * at_base)))
    foot, corner = complex(fillet[0]), rising[-1].ends[1]
    curves = (
        *rising,
        Curve(CurveKind.TIP, arc(corner, -2 * float(np.angle(corner)))),
        *(curve.mirrored() for curve in reversed(rising)),
        Curve(CurveKind.ROOT, arc(foot, 2 * (math.pi / form.z - float(np.angle(foot))))),
    )
    return Outline(form.z, curves, abs(foot), form_radius, abs(corner), undercut, pointed)


def pitch_points(form: ToothForm, tolerance: float = 0.001) -> Points:
    """Return one pitch as a polyline. Its last point, which is the next pitch's first, is left out."""
    return np.concatenate([curve.polyline(tolerance)[:-1] for curve in tooth_outline(form).curves])


def arc(start: complex, angle: float) -> Trace:
    """An arc about the axis."""
    return lambda t: start * np.exp(1j * angle * t)


def crossing(passed: Callable[[Reals], NDArray[np.bool_]], start: float, end: float) -> float:
    """Return the first value from `start` towards `end` at which a condition holds, or `end` if it never does."""
    for _ in range(8):
        values = np.linspace(start, end, 65)
        index = int(np.argmax(np.append(passed(values[1:-1]), True)))
        start, end = values[index], values[index + 1]
    return float(end)


def _base_half_angle(form: ToothForm, teeth: int, shift: float, side: int) -> float:
    """Return half the angle that a tooth of this gear, or of its cutter, spans on its base circle."""
    alpha_t = transverse(form)[1]
    on_reference = (math.pi / 2 + 2 * shift * math.tan(math.radians(form.alpha_n))) / teeth
    return on_reference + side * inv(alpha_t)


def _normal_angle(t: Reals, last: float) -> Reals:
    """Sweep the normal of a tool's tip round from 0 to `last`, at a pace that keeps the root smooth in `t`."""
    return np.arctan(np.sinh(t * math.asinh(math.tan(last))))


def _hobbed(form: ToothForm) -> tuple[Trace, float]:
    """Return the envelope of the rack's tip round, and the roll angle at which its straight flank stops cutting.

    A point of the tool cuts when its normal passes through the pitch point. The round is a circle in the normal
    section, so an ellipse in the transverse one.
    """
    radius, alpha_t = transverse(form)
    m, alpha, cos_beta = form.m_n, math.radians(form.alpha_n), math.cos(math.radians(form.beta))
    half_tip = m * (math.pi / 4 - form.dedendum * math.tan(alpha))
    if half_tip < LEAST_LAND * m / 2:
        raise DesignError(
            f"rack: a dedendum of {form.dedendum:g} at pressure_angle = {form.alpha_n:g} makes the hob's teeth "
            "pointed; lower one of them"
        )
    taken = (1 - math.sin(alpha)) / math.cos(alpha)
    rho = min(form.root_radius * m, (half_tip - LEAST_LAND * m / 2) / taken)
    # A sharp corner on the rolling line would generate no curve at all.
    rho = max(rho, min(LEAST_LAND * m, half_tip / 2))
    centre_height = m * (form.x_E - form.dedendum) + rho

    def cut(t: Reals) -> Points:
        normal = _normal_angle(t, math.pi / 2 - alpha)
        along = (half_tip - rho * taken + rho * np.sin(normal)) / cos_beta
        height = centre_height - rho * np.cos(normal)
        lead = -height * np.tan(normal) * cos_beta
        return (radius + height + 1j * lead) * np.exp(1j * (along - lead) / radius)

    last_height = centre_height - rho * math.sin(alpha)
    return cut, math.tan(alpha_t) + last_height / (math.sin(alpha_t) * radius * math.cos(alpha_t))


def _shaped(form: ToothForm, cutter: ShaperCutter) -> tuple[Trace, float]:
    """As `_hobbed`, for a shaper cutter whose tip round is a circle in the transverse plane."""
    radius, alpha_t = transverse(form)
    m, side, ratio = form.m_n, -1 if form.internal else 1, cutter.teeth / form.z
    teeth = cutter.teeth + side * form.z
    spread = 2 * math.tan(math.radians(form.alpha_n)) * (cutter.shift + form.x_E)
    if side * teeth <= 0 or (working := inv(alpha_t) + spread / teeth) <= 0:
        raise DesignError(
            f"cutter: {cutter.teeth} teeth with shift {cutter.shift:g} cannot generate {form.z} teeth with shift "
            f"{form.x_E:.3f}; give the cutter fewer teeth, or change a shift"
        )
    alpha_w, base = float(arc_inv(working)), radius * math.cos(alpha_t)
    rolling, tool_base = base / math.cos(alpha_w), base * ratio
    # The cutter reaches the root circle that the basic rack gives, as `Gear.shaping` takes it to.
    tool_tip = rolling * ratio + side * (rolling - radius) + m * (form.dedendum - form.x_E)
    at_base = _base_half_angle(form, cutter.teeth, cutter.shift, 1)

    def centre_angle(rho: Reals | float) -> Reals:
        roll = np.sqrt(np.maximum(((tool_tip - rho) / tool_base) ** 2 - 1, 0))
        return at_base - (roll - np.arctan(roll)) - rho / tool_base

    least = LEAST_LAND * m / 2 / tool_tip
    if tool_tip <= tool_base or centre_angle(LEAST_LAND * m) < least:
        raise DesignError(
            f"cutter: {cutter.teeth} teeth with shift {cutter.shift:g} are pointed at an addendum of "
            f"{form.dedendum:g} modules; give the cutter more teeth or less shift"
        )
    rho = min(max(cutter.tip_radius, LEAST_LAND) * m, 0.99 * (tool_tip - tool_base))
    if centre_angle(rho) < least:
        rho = crossing(lambda value: centre_angle(value) < least, 0, rho)
    centre, offset = tool_tip - rho, float(centre_angle(rho))

    def cut(t: Reals) -> Points:
        normal = _normal_angle(t, math.asin(tool_base / centre))
        to_pitch_point = normal - np.arcsin(centre * np.sin(normal) / (rolling * ratio))
        reach = (centre + rho * np.exp(1j * normal)) * np.exp(-1j * to_pitch_point) - rolling * ratio
        return (rolling - side * reach.real + 1j * reach.imag) * np.exp(1j * (offset + to_pitch_point) * ratio)

    beyond_pitch_point = math.sqrt(centre**2 - tool_base**2) + rho - tool_base * math.tan(alpha_w)
    return cut, math.tan(alpha_w) - side * beyond_pitch_point / base
