"""Slotted lock nuts to ISO 2982-2, in mm: KM up to 200 mm and HM..T up to 280 mm. Their washers and spanners.

Larger nuts follow a rule that continues the table, and are marked `by_rule`: they are made, not bought.
"""

import math
from dataclasses import dataclass, replace

from gearcalc.data.tables import records
from gearcalc.data.threads import Thread, ThreadForm


@dataclass(frozen=True)
class LockWasher:
    """Its inner tab lies in a slot of the shaft, and an outer one is bent into a slot of the nut."""

    designation: str  # empty for one that is made
    d: float
    outer_diameter: float  # over its tabs
    thickness: float
    tab_width: float  # of the inner one
    across: float  # from that tab's tip across the bore

    @property
    def tab_radius(self) -> float:
        return self.across - self.d / 2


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
    washer: LockWasher | None = None

    @property
    def length(self) -> float:
        """With its washer."""
        return self.width + (self.washer.thickness if self.washer else 0.0)

    @property
    def clear_diameter(self) -> float:
        """Over its washer's tabs."""
        return max(self.outer_diameter, self.washer.outer_diameter if self.washer else 0.0)

    @property
    def thread(self) -> Thread:
        return Thread(ThreadForm.METRIC if self.d <= 200 else ThreadForm.TRAPEZOIDAL, self.d, self.pitch, fine=True)


LOCK_NUTS = records(LockNut, __file__, "lock_nuts")
LOCK_WASHERS = {washer.d: washer for washer in records(LockWasher, __file__, "lock_washers")}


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


def with_washer(nut: LockNut, room: float = math.inf) -> LockNut:
    """Return a nut with the standard washer if that lies within the diameter `room`, or else with one that is made."""
    if (washer := LOCK_WASHERS.get(nut.d)) and washer.outer_diameter <= room:
        return replace(nut, washer=washer)
    like = washer or LockWasher("", nut.d, 0.0, nut.pitch, nut.slot_width, nut.d - round(0.025 * nut.d))
    return replace(nut, washer=replace(like, designation="", outer_diameter=nut.outer_diameter))


def spanner_diameter(nut_diameter: float) -> float:
    """The room that a socket spanner takes round a lock nut. Our own figure, for a tube with a wall of 4 %."""
    return nut_diameter + 2 * math.ceil(max(4.0, 0.04 * nut_diameter))
