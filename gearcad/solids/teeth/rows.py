"""The rows of gear and spline teeth on a part, as the numbers that its solid, its mesh and its volume share."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any, TypeVar

import numpy as np

from gearcad.solids.plain import SolidError
from gearcad.solids.teeth.curves import Bend
from gearcalc.geometry.outline import Curve, CurveKind, Outline, Reals, tooth_outline, twist
from gearcalc.parts.contours import SAME, sound_radius, spline_outline, tip_chamfer
from gearcalc.parts.features import Part
from gearcalc.parts.segments import Segment, spans

_Value = TypeVar("_Value", float, Reals)
_LEAST_CHAMFER = 1e-3  # mm


@dataclass(frozen=True)
class Helix:
    """A stretch of teeth along Z with one lead. A spur gear's twist is 0."""

    start: float
    end: float
    twist: float  # radians for each mm
    at_zero: float

    def angle(self, z: _Value) -> _Value:
        """Return the angle of the middle of a tooth, in radians."""
        return self.at_zero + self.twist * z


@dataclass(frozen=True)
class ToothRow:
    """One toothed segment, or the two halves of a double helix that meet without a gap."""

    name: str
    segment: Segment  # its first
    outline: Outline
    helices: tuple[Helix, ...]
    chamfers: tuple[float, float]  # at its start and its end

    @property
    def start(self) -> float:
        return self.helices[0].start

    @property
    def end(self) -> float:
        return self.helices[-1].end

    @property
    def outward(self) -> int:
        """1 if the teeth point away from the axis, and -1 in a ring."""
        return 1 if self.outline.tip_radius > self.outline.root_radius else -1

    @property
    def rising(self) -> tuple[Curve, ...]:
        """The curves of one side of a tooth, from its root to its tip."""
        return self.outline.curves[: len(self.outline.curves) // 2 - 1]

    def setback(self, radius: Any, end: int) -> Any:
        """Return how much the chamfer shortens the teeth at a radius, at their start (0) or their end (1)."""
        return np.maximum(self.chamfers[end] - self.outward * (self.outline.tip_radius - radius), 0)

    @property
    def volume(self) -> float:
        """Of the teeth alone: their width round the gear times their length, integrated over the radius."""
        points = np.concatenate([curve.at(np.linspace(0, 1, 400)) for curve in self.rising])
        radii = abs(points)
        lengths = self.end - self.start - self.setback(radii, 0) - self.setback(radii, 1)
        return abs(float(np.trapezoid(2 * self.outline.z * np.angle(points) * radii * lengths, radii)))


def toothed_rows(part: Part) -> Iterator[ToothRow]:
    """Yield the rows of gear teeth."""
    if not (first := part.body):
        return
    for contour in (first.outer, first.inner):
        placed = (span for span in spans(contour, first.start) if span[2].length > SAME)
        for toothed, run in groupby(placed, key=lambda span: span[2].teeth is not None):
            if toothed and (first.axis != "z" or any(first.centre)):
                raise SolidError(f"{part.name}: teeth must lie about the part's own Z axis")
            if toothed:
                yield _row(list(run))


def _row(run: list[tuple[float, float, Segment]]) -> ToothRow:
    helices, outlines, name = [], [], ""
    for start, end, segment in run:
        teeth = segment.teeth
        assert teeth
        rate, name = twist(teeth.form), teeth.gear
        helices.append(Helix(start, end, rate, math.radians(teeth.phase) - rate * (start + teeth.plane)))
        outlines.append(tooth_outline(teeth.form))
    stepped = any(abs(lower.angle(lower.end) - upper.angle(lower.end)) > 1e-10 for lower, upper in pairwise(helices))
    if stepped or len({outline.curves[1].ends for outline in outlines}) > 1:
        raise SolidError(f"{name}: two toothed segments meet, but their teeth do not")
    return ToothRow(name, run[0][2], outlines[0], tuple(helices), (_chamfer(run[0][2]), _chamfer(run[-1][2])))


def splined_rows(part: Part) -> Iterator[ToothRow]:
    """Yield the splines of the first feature that stand clear of their neighbours, as a gear's teeth do."""
    if not (first := part.body) or first.axis != "z" or any(first.centre):
        return
    for contour, outward in ((first.outer, 1), (first.inner, -1)):
        for index, (start, end, segment) in enumerate(spans(contour, first.start)):
            if not segment.spline or segment.keyway or contour.count(segment) > 1:
                continue
            neighbours = [*contour[max(index - 1, 0) : index], *contour[index + 1 : index + 2]]
            diameters = (d for other in neighbours for d in (other.diameter, other.end_diameter or other.diameter))
            if all(outward * (sound_radius(segment, 0) - d / 2) > SAME for d in diameters):
                yield _splined_row(start, end, segment, hub=outward < 0)


def _splined_row(start: float, end: float, segment: Segment, hub: bool) -> ToothRow:
    assert segment.spline
    count, corners = segment.spline.teeth, spline_outline(segment.spline, hub=hub)
    # A hub's teeth are the gaps between the shaft's.
    middle = math.pi / count * hub
    pitch = [(complex(x, y) * cmath.rect(1, -middle), bulge) for x, y, bulge in (corners * 2)[2 * hub : 2 * hub + 5]]
    kinds = CurveKind.FLANK, CurveKind.TIP, CurveKind.FLANK, CurveKind.ROOT
    bends = (Bend(a, b, bulge) for (a, bulge), (b, _) in pairwise(pitch))
    curves = (Curve(kind, bend.share) for kind, bend in zip(kinds, bends, strict=True))
    root, tip = abs(pitch[0][0]), abs(pitch[1][0])
    outline = Outline(count, tuple(curves), root, root, tip, undercut=False, pointed=False)
    chamfer = _chamfer(segment)
    return ToothRow(segment.spline.designation, segment, outline, (Helix(start, end, 0.0, middle),), (chamfer, chamfer))


def _chamfer(segment: Segment) -> float:
    return size if (size := tip_chamfer(segment)) >= _LEAST_CHAMFER else 0.0
