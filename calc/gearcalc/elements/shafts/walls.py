"""The metal that a bore leaves under a shaft's keyways, splines, threads, grooves and teeth: our own rules, in mm."""

from gearcalc.elements.beam import core_diameter
from gearcalc.parts.segments import Segment

# Rules of practice, for a wall that can be machined and that holds a key or a tooth upright.
_LEAST_WALL = 2.0
_LEAST_SHARE = 0.05  # of the diameter under the cut


def cut_name(segment: Segment) -> str:
    """What is cut into a segment, or else what the segment is for."""
    return next((cut for cut in ("keyway", "spline", "teeth", "thread") if getattr(segment, cut)), segment.role)


def floor_diameter(segment: Segment) -> float:
    """The greatest diameter that nothing cuts into."""
    if segment.keyway:
        return segment.diameter - 2 * segment.keyway.depth
    if segment.thread:
        return segment.diameter - 1.227 * segment.thread.pitch
    return core_diameter(segment) - 2 * segment.relief


def largest_bore(segment: Segment) -> float:
    """The bore that leaves a wall as thick as the cut above it is deep, and no thinner than is practical."""
    floor = floor_diameter(segment)
    return floor - 2 * max((segment.diameter - floor) / 2, _LEAST_WALL, _LEAST_SHARE * floor)


def diameter_around(segment: Segment, bore: float) -> float:
    """The `floor_diameter` that a segment needs around a bore, with a cut of the same depth."""
    cut = segment.diameter - floor_diameter(segment)
    return max(bore + cut, bore + 2 * _LEAST_WALL, bore / (1 - 2 * _LEAST_SHARE))
