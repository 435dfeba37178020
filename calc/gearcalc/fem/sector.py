"""The region that is modelled, in mm: a few teeth of a gear's virtual spur gear, and their rim."""

import math
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from gearcalc.fem.meshing import line
from gearcalc.geometry.form import ToothForm
from gearcalc.geometry.outline import Curve, CurveKind, Trace, arc, crossing, tooth_outline, transverse

TEETH = 5
DEEPEST_RIM = 6.0  # modules; metal further from the root does not change its stress
_LEAST_CORE = 0.25  # of the root radius, which is left out of a small solid pinion


@dataclass(frozen=True)
class Sector:
    """The boundary as a closed chain, and the numbers of its curves. The middle tooth is centred on +X.

    It is loaded on its side at negative Y.
    """

    curves: tuple[Trace, ...]
    flank: int  # the loaded one
    root: tuple[int, int]  # the loaded fillet, and the floor of the gap beside it
    fillets: tuple[int, ...]  # of all teeth
    held: tuple[int, int, int]  # the cuts through the rim, and its back: the bore, or a ring's outside


def virtual_spur(form: ToothForm) -> ToothForm:
    """The spur gear that stands for a helical one in its normal section (ISO 6336-3). Its teeth are no whole number."""
    beta = math.radians(form.beta)
    scale = 1 / (math.cos(beta) * (1 - (math.sin(beta) * math.cos(math.radians(form.alpha_n))) ** 2))
    cutter = form.cutter and replace(form.cutter, teeth=cast(int, form.cutter.teeth * scale))
    d_a = form.z * scale * form.m_n + form.d_a - 2 * transverse(form)[0]
    return replace(form, z=cast(int, form.z * scale), beta=0.0, d_a=d_a, cutter=cutter)


def load_on_flank(form: ToothForm, alpha_Fen: float) -> tuple[complex, complex]:
    """The point of a spur gear's loaded flank whose normal lies at α_Fen degrees to +Y, and that normal, inwards."""
    radius, alpha = transverse(form)
    side, base, flank = -1 if form.internal else 1, radius * math.cos(alpha), tooth_outline(form).curves[1].at
    angle = math.radians(alpha_Fen)
    t = crossing(lambda t: side * (np.arccos(base / abs(flank(t))) + side * np.angle(flank(t)) - angle) > 0, 0, 1)
    return complex(flank(np.array([t]))[0]), complex(-side * math.sin(angle), math.cos(angle))


def _turned(curve: Curve, angle: float) -> Trace:
    return lambda t: curve.at(t) * np.exp(1j * angle)


def sector(form: ToothForm, rim: float) -> Sector:
    """A sector of a spur gear, from the middle of one gap to that of another, with `rim` mm behind the root."""
    outline, pitch = tooth_outline(form), 2 * math.pi / form.z
    beside = max(min(TEETH // 2, int(form.z / 4)), 1)  # so that a small pinion's sector stays near half a turn
    chain = [(curve, index * pitch) for index in range(-beside, beside + 1) for curve in outline.curves][:-1]
    curves, half = [_turned(curve, angle) for curve, angle in chain], (beside + 0.5) * pitch
    root, rim = outline.root_radius, min(rim, DEEPEST_RIM * form.m_n)
    back = root + rim if form.internal else max(root - rim, _LEAST_CORE * root)
    land, last = pitch / 2 - float(np.angle(outline.curves[-1].ends[0])), complex(np.exp(1j * half))
    curves += [
        arc(root * last * np.exp(-1j * land), land),
        line(root * last, back * last),
        arc(back * last, -2 * half),
        line(back / last, root / last),
        arc(root / last, land),
    ]
    fillet, count = beside * len(outline.curves), len(chain)
    fillets = tuple(index for index, (curve, _) in enumerate(chain) if curve.kind == CurveKind.FILLET)
    return Sector(tuple(curves), fillet + 1, (fillet, fillet - 1), fillets, (count + 1, count + 2, count + 3))
