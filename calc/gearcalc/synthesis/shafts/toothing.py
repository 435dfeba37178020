"""The segments of a gear's teeth."""

import math
from dataclasses import replace

from gearcalc.geometry.form import Hand
from gearcalc.parts.segments import Segment, Surface, Teeth
from gearcalc.rating.results import GearResult

_CLEAR = 0.25  # modules between the roots and a neighbouring diameter


def clear_of_roots(gear: GearResult) -> float:
    """The nearest whole half millimetre of diameter that the cutter passes without touching."""
    room = 2 * (_CLEAR + gear.x_E_max - gear.x_E_min) * gear.m_n
    return math.ceil(2 * (gear.d_f + room)) / 2 if gear.internal else math.floor(2 * (gear.d_f - room)) / 2


def toothed_segments(gear: GearResult, phase: float = 0.0) -> tuple[Segment, ...]:
    """A gear's whole face from low Z to high: one toothed segment, or two helices with the groove between them."""
    form, middle = gear.tooth_form(), gear.total_width / 2
    chamfer = max(round(0.2 * gear.m_n, 1), 0.1)
    first = Segment(gear.b, gear.d_a, Surface.TEETH, fit="H9" if gear.internal else "h9", chamfer=chamfer)
    first = replace(first, teeth=Teeth(gear.name, form, middle, phase))
    if gear.hand != Hand.DOUBLE:
        return (first,)
    second = replace(first, teeth=Teeth(gear.name, replace(form, beta=-form.beta), -gear.gap / 2, phase))
    if not gear.gap:
        return replace(first, chamfer=0.0), replace(second, chamfer=0.0)
    return first, Segment(gear.gap, clear_of_roots(gear), Surface.RELIEF_GROOVE), second
