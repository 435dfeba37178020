"""Slotted lock nuts to ISO 2982-2, in mm: KM up to 200 mm and HM..T up to 280 mm.

Larger nuts follow a rule that continues the table, and are marked `by_rule`: they are made, not bought.
"""

import math
from dataclasses import dataclass

from gearcalc.data.tables import records
from gearcalc.data.threads import Thread, ThreadForm


@dataclass(frozen=True)
class LockNut:
    designation: str
    d: float
    pitch: float
    face_diameter: float
    outer_diameter: float
    width: float
    slot_width: float
    slot_depth: float
    by_rule: bool = False

    @property
    def thread(self) -> Thread:
        return Thread(ThreadForm.METRIC if self.d <= 200 else ThreadForm.TRAPEZOIDAL, self.d, self.pitch, fine=True)


LOCK_NUTS = records(LockNut, __file__, "lock_nuts")


def _by_rule(d: float) -> LockNut:
    pitch = 4 if d <= 300 else 5 if d <= 500 else 6 if d <= 670 else 7 if d <= 900 else 8
    outer = 10 * math.ceil((1.08 * d + 40) / 10)
    slot_width, slot_depth = 4 * round((12 + 0.04 * d) / 4), round(7 + 0.017 * d)
    face, width = outer - 2 * slot_depth - 4, round(17 + 0.08 * d)
    return LockNut(f"Lock nut Tr{d:g}x{pitch}", d, pitch, face, outer, width, slot_width, slot_depth, by_rule=True)


def lock_nut(diameter: float) -> LockNut:
    """Return the largest nut whose thread passes through a bore of `diameter`, which is at least 10 mm."""
    if diameter >= 300:
        return _by_rule(10.0 * math.floor(diameter / 10))
    return max((nut for nut in LOCK_NUTS if nut.d <= diameter), key=lambda nut: nut.d)
