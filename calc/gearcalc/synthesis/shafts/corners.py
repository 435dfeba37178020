"""The fillets, reliefs and chamfers of a shaft."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcalc.data.bearings import CatalogueBearing
from gearcalc.elements.beam import core_diameter
from gearcalc.elements.bearing_contact.mounting import seat_fit
from gearcalc.parts.segments import Segment, Surface
from gearcalc.synthesis.shafts.seats import radius_within

_BELOW_ROOTS = 0.95  # the share of a face under teeth that a fillet may take
_RELIEF_DEPTH = {0.4: 0.2, 0.6: 0.3, 0.8: 0.3, 1.2: 0.4, 1.6: 0.3, 2.5: 0.4, 4.0: 0.5}  # DIN 509 form E, by radius


def journal(bearing: CatalogueBearing, length: float) -> Segment:
    """A bearing's seat."""
    fit, radius = seat_fit(bearing), radius_within(min(bearing.r, max(_RELIEF_DEPTH)))
    relief = _RELIEF_DEPTH[radius] if radius <= bearing.r else 0.0
    finish = 0.8 if bearing.d <= 500 else 1.6
    return Segment(
        length, bearing.d, Surface.BEARING_SEAT, None, fit, finish, None, 0.5, min(radius, bearing.r), relief
    )


def _beside(segment: Segment, neighbour: Segment) -> float | None:
    """How high a neighbour's face rises from a segment, short of its roots or its chamfer. None if it does not."""
    if neighbour.diameter <= segment.diameter:
        return None
    if neighbour.teeth or (neighbour.spline and segment.role != Surface.RUN_OUT):
        return _BELOW_ROOTS * (core_diameter(neighbour) - segment.diameter) / 2
    return (neighbour.diameter - segment.diameter) / 2 - neighbour.chamfer


def _rounded(segment: Segment, rises: Sequence[float]) -> Segment:
    room = min([*(rise + segment.relief for rise in rises), segment.length / (len(rises) + 0.2)]) if rises else 0.0
    fillet = segment.fillet if segment.fillet <= room else radius_within(room) if room >= 0.4 else 0.0
    relief = _RELIEF_DEPTH[fillet] if segment.relief and fillet and segment.length > 5 * fillet else 0.0
    return replace(segment, fillet=fillet, relief=relief, chamfer=min(segment.chamfer, round(segment.length / 3, 1)))


def finished(segments: Sequence[Segment]) -> Iterator[Segment]:
    """Cut each fillet and chamfer down to the step and the length that it has.

    Plain metal between a shoulder and the roots of teeth is split, so that the shoulder keeps its larger fillet.
    """
    air = Segment(0, 0)
    for before, segment, after in zip([air, *segments], segments, [*segments[1:], air], strict=False):
        low, high = _beside(segment, before), _beside(segment, after)
        if (
            low is not None
            and high is not None
            and segment.role in (Surface.CUTTER_CLEARANCE, Surface.BODY)
            and (before.teeth or after.teeth)
        ):
            short = max(math.floor(segment.length / 4), 1.0)
            first = short if before.teeth else segment.length - short
            yield _rounded(replace(segment, length=first), [low])
            yield _rounded(replace(segment, length=segment.length - first), [high])
        else:
            yield _rounded(segment, [rise for rise in (low, high) if rise is not None])
