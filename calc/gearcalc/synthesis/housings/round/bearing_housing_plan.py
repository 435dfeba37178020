"""The outside of a bearing housing: a tube round a shaft's two bearings, with a boss for each cover. Lengths are mm."""

import math
from dataclasses import dataclass

from gearcalc.model.bearings import Bearing, Role
from gearcalc.model.bodies import Beyond, Closure, Shaft
from gearcalc.synthesis.housings.bosses import cover_pattern
from gearcalc.synthesis.housings.proportions import tapped_depth


@dataclass(frozen=True)
class BearingHousingPlan:
    bosses: tuple[float, float]  # their diameters, low Z first
    slim: float  # the diameter between them; theirs, where they lie close
    free: tuple[float, float]  # Z of their inner ends


def covered(shaft: Shaft) -> list[tuple[Bearing, Closure]]:
    """The bearings that have a cover or a retaining ring. One of a pair back to back needs none towards the gears."""
    ends = zip(shaft.bearings, shaft.closures, strict=True)
    return [(bearing, end) for bearing, end in ends if end.kind != Beyond.OVERHUNG or bearing.role != Role.OPPOSED]


def opening(shaft: Shaft, index: int) -> float:
    """The diameter of what goes in at one end: the flange of a cover, or else the bearing."""
    bearing, end = shaft.bearings[index], shaft.closures[index]
    return cover_pattern(bearing, end).size.diameter if (bearing, end) in covered(shaft) else bearing.catalogue.D


def plan_bearing_housing(shaft: Shaft, wall: float) -> BearingHousingPlan:
    ends = list(zip(shaft.bearings, shaft.closures, strict=True))
    low, high = (cover_pattern(*end).size for end in ends)
    widest = max(low.diameter, high.diameter)
    slim = min(widest, max(support.catalogue.D for support in shaft.bearings) + 2 * math.ceil(1.2 * wall))
    depths = [
        (tapped_depth(size.bolt, size.thickness) + 4) * (end in covered(shaft))
        for size, end in zip((low, high), ends, strict=True)
    ]
    free = shaft.closures[0].face + depths[0], shaft.closures[1].face - depths[1]
    if free[1] - free[0] <= 3 * wall:
        slim = widest
    return BearingHousingPlan((max(opening(shaft, 0), slim), max(opening(shaft, 1), slim)), slim, free)
