"""A gear's profile and helix diagrams: the flank as it is to be ground, and the band in which its traces must lie."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import MEDIUM, SMALL, Box, Item, Layer, Text, line, number, rectangle
from gearcad.drawings.paper.lettering import text_width
from gearcad.drawings.paper.tables import LINE, PAD
from gearcad.drawings.register import DrawingRegister
from gearcalc.analysis.elastic.leads import lead_of
from gearcalc.arrays import Array
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part, PartKind
from gearcalc.rating.contact.modifications import LeadRelief, TipRelief
from gearcalc.rating.results import GearResult
from gearcalc.results import Results

_WIDTH = 150.0  # of the gear's data table
_TOP, _HEIGHT = -19.0, 24.0  # of the charts
_SCALE_ROOM, _GROOVE = 9.0, 4.0
_READING = "Both flanks, along the transverse base tangent. Metal lies below the line."


class _Chart(NamedTuple):
    title: str
    along: Array  # from 0 to 1
    relief: Array  # µm
    band: float  # its whole width
    ends: tuple[tuple[str, ...], tuple[str, ...]]  # what is written below each end
    mark: tuple[float, str] | None = None  # a place along it, and what is written above that
    repeats: int = 1


def _toleranced(amount: float, form: float) -> str:
    """Our own rule: half the class's form tolerance, and no more than half the amount."""
    return f"{number(amount, 1)} ±{number(max(min(round(form), amount), min(amount, 1)) / 2, 1)} µm"


def is_modified(gear: GearResult) -> bool:
    return bool(gear.tip_relief or gear.lead_amount or gear.helix_correction)


def _turned_round(gearbox: Gearbox, part: Part) -> bool:
    """Whether the part's Z runs against the gearbox's."""
    return any(each.placement.direction[2] < 0 for each in gearbox.instances if each.part == part.name)


def _one_way(results: Results) -> list[Part]:
    """The parts with a helix correction that could be fitted the wrong way round."""
    corrected = {gear.name for stage in results.stages for gear in stage.gears if gear.helix_correction}
    parts = results.gearbox.placed.values()
    return [part for part in parts if part.kind != PartKind.SHAFT and not corrected.isdisjoint(part.gears)]


def marking_notes(results: Results, part: Part) -> Iterator[str]:
    """Have the face at low Z marked."""
    if any(each.name == part.name for each in _one_way(results)):
        side = "right" if _turned_round(results.gearbox, part) else "left"
        yield f"Mark the {side} face with a V: the helix correction holds only one way round."


def fitting_notes(results: Results) -> Iterator[str]:
    """Tell the fitter which way the marked faces look."""
    gearbox, way = results.gearbox, "towards -Z of the STEP assembly"
    for end in (end for end in gearbox.shaft_ends if end.shaft == results.train.input):
        shaft = gearbox.shafts[end.shaft]
        low = end.station < shaft.bearings[0].start
        way = f"{'the same way as' if low else 'the opposite way to'} the free end of item {gearbox.items[shaft.part]}"
    if items := ", ".join(str(gearbox.items[part.name]) for part in _one_way(results)):
        yield f"On {items}, the face that is marked V points {way}."
    if any(gear.helix_correction for stage in results.stages for gear in stage.gears):
        yield "Without load, a helix correction moves the pattern away from the end that it relieves."


def _profile(gear: GearResult, roots: Sequence[float]) -> _Chart:
    def roll(diameter: float) -> float:
        return math.sqrt(max(diameter**2 - gear.d_b**2, 0)) / 2

    def words(diameter: float) -> str:
        return f"Ø{diameter:.2f}, L {roll(diameter):.2f}"

    root, start = max(roots) if gear.internal else min(roots), gear.tip_relief_start
    span = abs(roll(gear.d_a) - roll(root))
    length = abs(roll(gear.d_a) - roll(start)) if start else span
    along = np.unique([0.0, max(1 - length / span, 0.0), 1.0])
    ends = ("Active from", *words(root).split(", ")), ("Tip", *words(gear.d_a).split(", "))
    mark = (1 - length / span, words(start)) if start else None
    relief = TipRelief(gear.tip_relief, length).at((1 - along) * span)
    return _Chart("Profile, by roll length L", along, relief, gear.F_alphaT, ends, mark)


def _helix(gear: GearResult, lead: LeadRelief, helices: int) -> _Chart:
    corners = [lead.end_length / gear.b, 1 - lead.end_length / gear.b]
    along = np.unique([*np.linspace(0, 1, 21 if lead.crowning else 2), *corners * bool(lead.end_relief)])
    relief = lead.at((along - 0.5) * gear.b)
    ends = ("Left end", "0"), ("Right end", number(gear.total_width if helices > 1 else gear.b))
    title = "Each helix" if helices > 1 else "Helix"
    return _Chart(f"{title}, as in the side view", along, relief - relief.min(), gear.F_betaT, ends, None, helices)


def _drawn(chart: _Chart, left: float, right: float) -> Iterator[Item]:
    """Metal lies below the line, so a relief points down."""
    deepest = float(chart.relief.max())
    per_micron, start = _HEIGHT / (deepest + chart.band) / 1.1, left + _SCALE_ROOM
    zero, bottom = _TOP - _HEIGHT / 22 - chart.band / 2 * per_micron, _TOP - _HEIGHT
    yield Text(chart.title, (left, _TOP + 8.5))
    width = (right - start + _GROOVE) / chart.repeats - _GROOVE
    for first in (start + repeat * (width + _GROOVE) for repeat in range(chart.repeats)):
        yield rectangle(Box(first, bottom, first + width, _TOP), Layer.TABLES)
        for offset, layer in ((0, Layer.OUTLINE), (chart.band / 2, Layer.HIDDEN), (-chart.band / 2, Layer.HIDDEN)):
            xs, ys = first + chart.along * width, zero - (chart.relief + offset) * per_micron
            yield line(*zip(xs.tolist(), ys.tolist(), strict=True), layer=layer)
    yield Text("µm", (start - 1.5, _TOP + 3.0), align="right")
    for depth in (0.0, deepest)[: 1 + (deepest * per_micron > 3.8)]:
        y = zero - depth * per_micron
        yield from (line((start - 1, y), (start, y)), Text(number(-depth, 0), (start - 1.5, y), align="right"))
    for row, word in enumerate(chart.ends[0]):
        yield Text(word, (start, bottom - 2.6 - LINE * row))
    for row, word in enumerate(chart.ends[1]):
        yield Text(word, (right, bottom - 2.6 - LINE * row), align="right")
    if chart.mark:
        x, word = start + max(chart.mark[0], 0) * width, chart.mark[1]
        half = text_width(word, SMALL) / 2
        yield line((x, bottom), (x, _TOP + 0.8))
        yield Text(word, (min(max(x, start + half), right - half), _TOP + 3.2), align="centre")


def _profile_words(gear: GearResult) -> Iterator[str]:
    if gear.tip_relief:
        yield f"Tip relief Ca {_toleranced(gear.tip_relief, gear.f_falphaT)}, linear"
    yield f"Band Fα {number(gear.F_alphaT, 1)} µm; slope ±{number(gear.f_HalphaT, 1)} µm"


def _helix_words(gear: GearResult, lead: LeadRelief) -> Iterator[str]:
    if lead.crowning:
        yield f"Crowning Cβ {_toleranced(lead.crowning, gear.f_fbetaT)}, parabolic"
    if lead.end_relief:
        yield f"End relief {_toleranced(lead.end_relief, gear.f_fbetaT)}, {number(lead.end_length, 1)} long"
    if slope := lead.helix_correction:
        yield f"Slope CHβ {number(abs(slope), 1)} µm, off the {'right' if slope > 0 else 'left'} end"
    yield f"Band Fβ {number(gear.F_betaT, 1)} µm; slope ±{number(gear.f_HbetaT, 1)} µm"


def flank_diagrams(register: DrawingRegister, part: Part, name: str) -> list[Figure]:
    """Return the diagrams of a gear that has any modification."""
    gear, stage = register.gears[name]
    if not is_modified(gear):
        return []
    slope = gear.helix_correction * (-1 if _turned_round(register.gearbox, part) else 1)
    lead = lead_of(gear)._replace(helix_correction=slope)
    roots = [mesh.d_Nf[mesh.gears.index(name)] for mesh in stage.meshes if name in mesh.gears]
    helices = sum(bool(segment.teeth and segment.teeth.gear == name) for segment, _ in part.segments)
    middle, foot = _WIDTH / 2, 0.0
    items: list[Item] = [Text(f"Flank modifications: {name}", (PAD, -3.3), MEDIUM, layer=Layer.TABLES)]
    for left, chart, words in (
        (0.0, _profile(gear, roots), list(_profile_words(gear))),
        (middle, _helix(gear, lead, helices), list(_helix_words(gear, lead))),
    ):
        items += _drawn(chart, left + PAD, left + middle - 2 * PAD)
        y = _TOP - _HEIGHT - 3.8 - LINE * len(chart.ends[0])
        items += [Text(text, (left + PAD, y - LINE * row)) for row, text in enumerate(words)]
        foot = min(foot, y - LINE * len(words) + 1.2)
    items += [
        line((0.0, -7.0), (_WIDTH, -7.0), layer=Layer.OUTLINE),
        line((middle, -7.0), (middle, foot), layer=Layer.TABLES),
        line((0.0, foot), (_WIDTH, foot), layer=Layer.TABLES),
        Text(_READING, (PAD, foot - 2.6)),
        rectangle(Box(0.0, foot - 1.2 - LINE, _WIDTH, 0.0), Layer.OUTLINE),
    ]
    return [Figure(items)]
