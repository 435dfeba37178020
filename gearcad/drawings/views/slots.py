"""Flats and slots that are milled into the rim of a round part, square to X or Y."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from gearcad.drawings.geometry.cuts import Sight
from gearcad.drawings.geometry.surfaces import CLOSE, Surfaces
from gearcad.drawings.paper.dimensions import Side
from gearcad.drawings.paper.items import Layer
from gearcad.drawings.paper.view import View
from gearcalc.parts.features import Feature, Point, Prism


@dataclass(frozen=True)
class Slot:
    prism: Prism
    way: complex  # from the axis towards it
    floor: float  # from the axis
    width: float | None  # None for a flat, which runs right across
    rim: float  # the radius that it is cut into

    def point(self, out: float, across: float, sight: Sight) -> Point:
        at = self.way * complex(out, across)
        return sight.flat((at.real, at.imag, 0.0))


def as_slot(feature: Feature, surfaces: Surfaces) -> Slot | None:
    if not isinstance(feature, Prism) or not feature.cut or feature.axis != "z" or len(feature.outline) != 4:
        return None
    reached = (c.radius for c in surfaces.cylinders if c.start < feature.end and c.end > feature.start)
    rim = max(reached, default=0.0)
    for way in (1j, 1, -1, -1j):
        points = [complex(u, v) / way for u, v, bulge in feature.outline if not bulge]
        outs, sides = sorted({round(p.real, 6) for p in points}), sorted({round(p.imag, 6) for p in points})
        if len(points) == 4 and len(outs) == len(sides) == 2 and 0 < outs[0] < rim <= outs[1] and sides[0] == -sides[1]:
            open_sided = math.hypot(outs[0], sides[1]) >= rim
            return Slot(feature, way, outs[0], None if open_sided else 2 * sides[1], rim)
    return None


def _add_length(end: View, sight: Sight, side: View, slot: Slot, corners: list[Point], surfaces: Surfaces) -> None:
    """Size a slot that stops short of a face, and draw its floor hidden where that face is in front."""
    reached = [c for c in surfaces.cylinders if c.outer and c.radius > slot.floor]
    first, last = min(c.start for c in reached), max(c.end for c in reached)
    start, stop = max(slot.prism.start, first), min(slot.prism.end, last)
    if (last - stop if sight.look[2] < 0 else start - first) > CLOSE:
        end.line(*corners, layer=Layer.HIDDEN)
    if start - first > CLOSE or last - stop > CLOSE:
        side.dimension((start, slot.rim), (stop, slot.rim), "above")
    if start - first > CLOSE and last - stop > CLOSE:
        ends = (first, start) if start - first < last - stop else (stop, last)
        side.dimension((ends[0], slot.rim), (ends[1], slot.rim), "above")


def add_slot_sizes(end: View, sight: Sight, side: View, slots: Iterable[Slot], surfaces: Surfaces) -> None:
    """Size the first of each set of equal slots, in the end view and in the section."""
    alike: dict[tuple[object, ...], list[Slot]] = defaultdict(list)
    for slot in slots:
        alike[slot.floor, slot.width, slot.prism.start, slot.prism.end].append(slot)
    for group in alike.values():
        slot = max(group, key=lambda slot: slot.way.imag)
        count, upright = f"{len(group)}× " * (len(group) > 1), bool(slot.way.imag)
        half = slot.width / 2 if slot.width else math.sqrt(slot.rim**2 - slot.floor**2)
        corners = [slot.point(slot.floor, way * half, sight) for way in (-1, 1)]
        corner = min(corners) if upright else max(corners, key=lambda point: point[1])
        end.dimension((0.0, 0.0), corner, "left" if upright else "above", count + "<>")
        if slot.width:
            outward: Side = ("above" if corner[1] > 0 else "below") if upright else "right" if corner[0] > 0 else "left"
            end.dimension(corners[0], corners[1], outward, count + "<>")
        _add_length(end, sight, side, slot, corners, surfaces)
