"""Finds every notch in a shaft's segments, and checks each to DIN 743 under a solved beam's loads."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from gearcalc.data.shaft_steels import ShaftSteel
from gearcalc.elements.beam import Beam, bore_diameter, core_diameter
from gearcalc.elements.shafts import din743
from gearcalc.elements.shafts.walls import floor_diameter
from gearcalc.findings import Code, Finding, error
from gearcalc.parts.segments import Segment, SplineKind, Surface, spans
from gearcalc.records import INTERNAL

_TURNED_RA = 3.2  # µm, where a segment names no finish
RZ_PER_RA = 6.0
_TOOL_RADIUS = 0.2  # mm, left in a corner that names no fillet
_WIDEST_RING_GROOVE = 6.0  # mm; a wider one is two shoulders
_INSIDE = 1e-3  # mm: keeps a section on one side of a step or a load
_UNLOADED = 1000.0  # a safety above this is not reported


class NotchKind(StrEnum):
    SHOULDER = "shoulder"
    RELIEF = "relief"
    KEYWAY = "keyway"
    KEYWAY_WALL = "keyway wall"
    GROOVE = "groove"
    THREAD = "thread"
    SPLINE = "spline"
    TEETH = "teeth"
    SHRINK_SEAT = "shrink seat"
    PLAIN = "plain"


@dataclass(frozen=True)
class NotchedSection:
    """One notch, at its worst place and in its worst load case."""

    notch: NotchKind
    z: float
    d: float
    M_b: float  # N·m
    T: float  # N·m
    beta_sigma: float
    beta_tau: float
    S_fatigue: float
    S_yield: float
    segment: int = field(metadata=INTERNAL)  # the one to enlarge


def _roughness(segment: Segment) -> float:
    return RZ_PER_RA * (segment.roughness or _TURNED_RA)


@lru_cache(maxsize=4096)
def _surface(steel: ShaftSteel, segment: Segment) -> tuple[NotchKind, din743.Notch]:
    """The notch that runs along a segment."""
    d, core = segment.diameter, core_diameter(segment)
    if segment.keyway:
        return NotchKind.KEYWAY, din743.keyway(steel, d, len(segment.keyway.angles))
    if segment.spline:
        return NotchKind.SPLINE, din743.spline(steel, core, d, segment.spline.kind == SplineKind.INVOLUTE)
    if segment.teeth:  # the standard has no gear teeth: they count as an involute spline
        return NotchKind.TEETH, din743.spline(steel, core, d, involute=True)
    if segment.thread:  # nor threads: they count as one groove of the thread's depth and root radius
        pitch = segment.thread.pitch
        return NotchKind.THREAD, din743.square_groove(steel, floor_diameter(segment), d, pitch, 0.144 * pitch, 20)
    if segment.role == Surface.HUB_SEAT and segment.fit >= "p":
        return NotchKind.SHRINK_SEAT, din743.shrink_seat(steel, d)
    return NotchKind.PLAIN, din743.plain(steel, min(d, segment.end_diameter or d), _roughness(segment))


def _notches(beam: Beam, steel: ShaftSteel) -> Iterator[tuple[NotchKind, int, din743.Notch, Sequence[float]]]:
    """Yield each notch's kind, its segment, and four places at which it may be worst."""
    segments = beam.segments
    ends = [(core_diameter(s), s.end_diameter or core_diameter(s)) for s in segments]
    for i, (low, high, segment) in enumerate(spans(segments, beam.start)):
        middle, Rz = (low + high) / 2, _roughness(segment)
        places = (low + _INSIDE, middle - _INSIDE, middle + _INSIDE, high - _INSIDE)
        beside = (ends[i - 1][1] if i else 0.0, ends[i + 1][0] if i + 1 < len(segments) else 0.0)
        if segment.role == Surface.GROOVE and segment.length <= _WIDEST_RING_GROOVE and min(beside) > segment.diameter:
            r = segment.fillet or 0.1 * segment.length
            yield (
                NotchKind.GROOVE,
                i,
                din743.square_groove(steel, segment.diameter, min(beside), segment.length, r, Rz),
                places,
            )
            continue
        kind, notch = _surface(steel, segment)
        yield kind, i, notch, places
        if segment.keyway and beam.bore:  # the tube that the keyway leaves whole must carry the loads by itself
            yield NotchKind.KEYWAY_WALL, i, din743.plain(steel, floor_diameter(segment), Rz), places
        if kind in (NotchKind.TEETH, NotchKind.SPLINE):  # their notch factor includes the run-out
            continue
        for d, D, z in zip(ends[i], beside, (places[0], places[-1]), strict=True):
            if d + _INSIDE < D:
                notch = din743.shoulder(steel, d, D, segment.fillet or _TOOL_RADIUS, Rz, segment.relief)
                yield NotchKind.RELIEF if segment.relief else NotchKind.SHOULDER, i, notch, (z,) * 4


def check_shaft(
    beam: Beam, steel: ShaftSteel, *, peak: ArrayLike = 1.0, cycling: ArrayLike = True, rotating: bool = True
) -> tuple[NotchedSection, ...]:
    """Return the loaded notches, and the weakest plain section, along the shaft.

    The beam's loads should include the application factor. Bending is fully reversed if the shaft is `rotating` against
    its loads; all else pulsates from zero. Yield is checked at `peak` times the loads, and fatigue in the
    cases that are `cycling`; either may have a value for each case.
    """
    kinds, indices, notches, places = zip(*_notches(beam, steel), strict=True)
    z = np.array(places)
    bore_edges = beam.start + np.cumsum([s.length for s in beam.bore])
    inner = np.array([*map(bore_diameter, beam.bore), 0.0])[np.searchsorted(bore_edges, z)][..., None]
    d = np.array([notch.d for notch in notches])[:, None, None]
    # A keyway's factors refer to the whole diameter, but a bore weakens it as it does the core under the keyway.
    core = [
        floor_diameter(beam.segments[i]) if kind == NotchKind.KEYWAY else n.d
        for kind, i, n in zip(kinds, indices, notches, strict=True)
    ]
    hole = (inner / np.array(core)[:, None, None]) ** 2
    area = math.pi / 4 * d**2 * np.maximum(1 - hole, 1e-9)
    W_b = area * d * (1 + hole) / 8
    M_b, T = np.abs(beam.moment(z)), np.abs(beam.torque(z))
    stress = np.array([np.abs(beam.axial_force(z)) / area, 1000 * M_b / W_b, 500 * T / W_b])
    amplitude = stress * np.array([0.5, 1.0 if rotating else 0.5, 0.5])[:, None, None, None]

    hollow = inner.max(axis=(1, 2)) > 0
    WK = np.array([din743.endurance_limits(notch) for notch in notches]).T[..., None, None]
    FK = np.array([din743.yield_limits(*pair) for pair in zip(notches, hollow, strict=True)]).T[..., None, None]
    sigma_B = np.array([notch.sigma_B for notch in notches])[:, None, None]
    fatigue = din743.fatigue_safety(stress - amplitude, amplitude, WK, FK, sigma_B)
    fatigue = np.where(cycling, fatigue, np.inf).reshape(len(z), -1)
    yielding = din743.yield_safety(np.multiply(peak, stress), FK).min(axis=(1, 2))

    worst, least = fatigue.argmin(axis=1), fatigue.min(axis=1)
    plain = [k for k, kind in enumerate(kinds) if kind == NotchKind.PLAIN]
    weakest = {min(plain, key=safeties.__getitem__, default=None) for safeties in (least, yielding)}
    sections = []
    for k, notch in enumerate(notches):
        if least[k] < _UNLOADED and (kinds[k] != NotchKind.PLAIN or k in weakest):
            at = (k, *divmod(worst[k], M_b.shape[-1]))
            figures = (round(z[at[:2]], 2), notch.d, M_b[at], T[at], *notch.beta[1:], least[k], yielding[k])
            sections.append(NotchedSection(kinds[k], *map(float, figures), segment=indices[k]))  # type: ignore[misc, arg-type]
    return tuple(sorted(sections, key=lambda section: section.z))


def shaft_findings(
    name: str, sections: Sequence[NotchedSection], least: float, mend: Callable[[NotchedSection], str]
) -> Iterator[Finding]:
    """One finding for each kind of failure, at its worst section. `mend` gives the advice for a section."""
    for kind, safeties in (("fatigue", [s.S_fatigue for s in sections]), ("yield", [s.S_yield for s in sections])):
        if (safety := min(safeties, default=least)) < least:
            section = sections[safeties.index(safety)]
            message = (
                f"The {kind} safety at the Ø{round(section.d, 1):g} {section.notch} (z = {section.z:.0f} mm) is "
                f"{safety:.2f}, below {least:g}. {mend(section)}"
            )
            yield error(Code.SHAFT_STRENGTH, name, message)
