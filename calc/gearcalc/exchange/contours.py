"""A shaft's turned contour, between REXS's sections and notches and gearcad's segments. mm."""

import re
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from gearcalc.data.threads import Thread, ThreadForm
from gearcalc.elements.beam import bore_diameter, core_diameter
from gearcalc.elements.joints.splined import STRAIGHT_SPLINES, involute_spline
from gearcalc.elements.shafts.shaft_check import RZ_PER_RA
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import CUSTOM, Kind
from gearcalc.exchange.placing import Places
from gearcalc.parts.segments import Segment, Spline, SplineKind, Surface, spans, total_length

ROUGHNESS = "mean_peak_to_valley_roughness_iso_4287_1997"
_SAME = 2e-3  # places nearer than this are one
_MOST_SECTIONS = 500
_LARGEST = 50_000.0


def _diameter(segment: Segment, share: float) -> float:
    """At a share of its length."""
    return segment.diameter + share * ((segment.end_diameter or segment.diameter) - segment.diameter)


def _piece(segment: Segment, low: float, high: float) -> Segment:
    """The part of a segment between two distances from its start."""
    first, last = (_diameter(segment, at / segment.length) for at in (low, high))
    return replace(segment, length=high - low, diameter=first, end_diameter=segment.end_diameter and last)


@dataclass
class Contour:
    start: float
    segments: list[Segment]
    bore: list[Segment]

    @property
    def end(self) -> float:
        return self.start + total_length(self.segments)

    def at(self, station: float) -> tuple[Segment, float]:
        """The segment at a station, or the nearest, and the bore there."""

        def find(segments: Sequence[Segment]) -> Segment:
            return segments[bisect([low for low, _, _ in spans(segments, self.start)], station, 1) - 1]

        return find(self.segments), find(self.bore).diameter if self.bore else 0.0

    def split(self, station: float) -> None:
        for index, (low, high, segment) in enumerate(spans(self.segments, self.start)):
            if low + _SAME < station < high - _SAME:
                halves = (0, station - low), (station - low, segment.length)
                self.segments[index : index + 1] = [_piece(segment, *half) for half in halves]
                return

    def change(self, middle: float, length: float, changed: Callable[[Segment], Segment]) -> None:
        """Change what lies within a length about a station. With no length, the whole segment there."""
        low, high = middle - length / 2, middle + length / 2
        for station in (low, high) if length else ():
            self.split(station)
        self.segments = [
            changed(segment) if start < high - _SAME * bool(length) and end > low + _SAME * bool(length) else segment
            for start, end, segment in spans(self.segments, self.start)
        ]

    def finish(self, graph: Graph, shaft: Component, stations: Sequence[float]) -> None:
        """Sections are checked at their ends and middles, so those of another program are split where loads act."""
        for low, high, hole in spans(self.bore, self.start):
            if hole.diameter >= core_diameter(self.at((low + high) / 2)[0]):
                shaft.refuse(f"its bore of {hole.diameter:g} mm cuts into its teeth or a groove; make it smaller")
        if any(section.text(CUSTOM + "role") for section in graph.parts(shaft, Kind.SECTION)):
            return
        for index, pair in enumerate(zip(self.segments, self.segments[2:], strict=False), 1):
            if not self.segments[index].role and self.segments[index].diameter < min(map(core_diameter, pair)):
                self.segments[index] = replace(self.segments[index], role=Surface.GROOVE)  # if it is narrow enough
        for station in stations:
            self.split(station)
        if not graph.parts(shaft, Kind.SHOULDER, Kind.UNDERCUT):
            graph.assumed.add("turned, with sharp shoulders, as no shaft_shoulder gives a radius", shaft.label)
        if not any(segment.keyway or segment.spline or segment.fit for segment in self.segments):
            graph.assumed.add("no keyway, spline or fit weakens it, as none is given", shaft.label)


def _section(section: Component, sense: int) -> tuple[Segment, Segment]:
    length = section.size("length")
    outer = [section.size("outer_diameter_begin")]
    outer.append(section.size("outer_diameter_end", outer[0]))
    inner = [section.number(f"inner_diameter_{end}") or 0.0 for end in ("begin", "end")]
    if not all(0 <= bore < d < _LARGEST for bore, d in zip(inner, outer, strict=True)) or length > _LARGEST:
        section.refuse(f"its inner diameter must be less than its outer one, and its sizes below {_LARGEST:g} mm")
    first, last = outer[::sense]
    role, within, thread = (section.text(CUSTOM + key) or "" for key in ("role", "bore_role", "thread"))
    for key, word in (("role", role), ("bore_role", within)):
        if word not in tuple(Surface):
            section.refuse(f'{CUSTOM}{key} is "{word}", which gearcad does not write; remove that attribute')
    Rz = section.number(CUSTOM + "roughness")
    named = re.fullmatch(r"(M|Tr)[\d.]+x(\d+(?:\.\d+)?)", thread)
    if thread and not named:
        section.refuse(f'{CUSTOM}thread is "{thread}"; write it with its pitch, like "M50x1.5", or remove it')
    cut = Thread(ThreadForm(named[1]), first, float(named[2]), fine=True) if named else None
    segment = Segment(length, first, Surface(role), None if last == first else last, thread=cut)
    return replace(segment, roughness=Rz and Rz / RZ_PER_RA), Segment(length, max(inner), Surface(within))


def _sections(graph: Graph, places: Places, shaft: Component) -> Contour | None:
    sense, placed, end = places.sense(shaft), [], 0.0
    for section in graph.parts(shaft, Kind.SECTION):
        start = end if (u := section.number("u_coordinate_on_shaft")) is None else u
        end = start + section.size("length")
        placed.append((places.station(shaft, start if sense > 0 else end), section))
    if len(placed) > _MOST_SECTIONS:
        shaft.refuse(f"has {len(placed)} sections; the limit is {_MOST_SECTIONS}")
    if not placed:
        return None
    placed.sort(key=lambda pair: pair[0])
    contour = Contour(placed[0][0], [], [])
    for index, (station, section) in enumerate(placed):
        segment, bore = _section(section, sense)
        if index + 1 < len(placed) and abs(slip := placed[index + 1][0] - station - segment.length) > 50 * _SAME:
            what = f"leaves a gap of {slip:.3f} mm to" if slip > 0 else f"reaches {-slip:.3f} mm into"
            section.refuse(f"{what} {placed[index + 1][1]}; correct its length, or their u_coordinate_on_shaft")
        contour.bore.append(bore)
        last = contour.segments[-1] if index else None
        if last and section.flag(CUSTOM + "continues") and segment.diameter == (last.end_diameter or last.diameter):
            contour.segments[-1] = replace(last, length=last.length + segment.length, end_diameter=segment.end_diameter)
        else:
            contour.segments.append(segment)
    contour.bore *= any(bore.diameter for bore in contour.bore)
    return contour


def _cornered(notch: Component, segment: Segment) -> Segment:
    radius, Rz = notch.size("notch_radius", 0.0), notch.size(ROUGHNESS, 0.0)
    fillet = min(filter(None, (radius, segment.fillet)), default=0.0)
    notch.text("shape_of_undercut")  # every form is rated as E
    relief = max(notch.size("depth_of_insert_radial", 0.0), segment.relief)
    return replace(segment, fillet=fillet, relief=relief, roughness=Rz / RZ_PER_RA or segment.roughness)


def _grooved(groove: Component, segment: Segment) -> Segment:
    d = groove.size("notch_diameter", 0.0) or segment.diameter - 2 * groove.size("notch_depth")
    if not 0 < d <= segment.diameter:
        groove.refuse(f"does not fit its shaft of {segment.diameter:g} mm; correct its depth or its diameter")
    return _cornered(groove, Segment(segment.length, d, Surface.GROOVE, roughness=segment.roughness))


def _spline(teeth: Component, segment: Segment) -> Spline:
    module = teeth.size("normal_module")
    major = abs(teeth.number("tip_diameter") or segment.diameter)
    spline = involute_spline(round(major + 0.2 * module, 4), module, int(teeth.size("number_of_teeth")))
    if not 0 < (minor := teeth.number("root_diameter") or spline.minor) < major:
        teeth.refuse("its root_diameter must lie between 0 and its tip_diameter; correct them, or the module")
    return replace(spline, minor=minor)


def _splined(spline: Spline, segment: Segment) -> Segment:
    return replace(segment, diameter=spline.major, end_diameter=None, spline=spline)


def read_contour(graph: Graph, places: Places, shaft: Component) -> Contour | None:
    """With its grooves, splines and corners. None if the shaft has no sections."""
    if not (contour := _sections(graph, places, shaft)):
        return None
    for groove in graph.parts(shaft, Kind.GROOVE):
        contour.change(places.middle(groove), groove.size("notch_width"), partial(_grooved, groove))
    for teeth in graph.parts(shaft, Kind.SPLINE_SHAFT):
        spline = _spline(teeth, contour.at(middle := places.middle(teeth))[0])
        contour.change(middle, teeth.size("face_width"), partial(_splined, spline))
    for section in graph.parts(shaft, Kind.SECTION):
        for spline in (s for s in STRAIGHT_SPLINES if s.designation == section.text(CUSTOM + "straight_spline")):
            middle = places.middle(section) + places.sense(shaft) * section.size("length") / 2
            contour.change(middle, 0, partial(_splined, spline))
    for notch in graph.parts(shaft, Kind.SHOULDER, Kind.UNDERCUT):
        steps = [(edge, a, b) for (_, edge, a), (_, _, b) in pairwise(spans(contour.segments, contour.start))]
        for edge, before, after in sorted(steps, key=lambda step: abs(step[0] - places.middle(notch)))[:1]:
            side = -1 if (before.end_diameter or core_diameter(before)) < core_diameter(after) else 1
            contour.change(edge + side * _SAME, 0, partial(_cornered, notch))
    return contour


def _written(segment: Segment, beside: Sequence[Segment]) -> Segment:
    """REXS sets teeth on a section, and cuts a groove into one."""
    around = min(map(core_diameter, beside)) if len(beside) == 2 else 0.0
    if segment.role == Surface.GROOVE and around > segment.diameter:
        return Segment(segment.length, around)
    return replace(segment, diameter=core_diameter(segment)) if segment.teeth else segment


def _notches(
    graph: Graph, shaft: Component, low: float, segment: Segment, beside: Sequence[float]
) -> Iterator[Component]:
    """`beside` are its neighbours' diameters."""
    ends = (core_diameter(segment), segment.end_diameter or core_diameter(segment))
    for u, d, D in zip((low, low + segment.length), ends, beside, strict=True):
        if d < D and segment.fillet and not (segment.teeth or segment.spline):
            notch = graph.add(Kind.UNDERCUT if segment.relief else Kind.SHOULDER, within=shaft)
            notch.set(u_coordinate_on_shaft=u, depth_of_insert_radial=segment.relief or None)
            yield notch.set(shape_of_undercut="form_e" if segment.relief else None)


def write_contour(
    graph: Graph, shaft: Component, segments: Sequence[Segment], bore: Sequence[Segment], u: float = 0.0
) -> None:
    """From `u` on. A segment under which the bore steps becomes several sections."""
    bores = list(spans(bore, u))
    for index, (low, high, segment) in enumerate(spans(segments, u)):
        before, after = segments[max(index - 1, 0) : index], segments[index + 1 : index + 2]
        shown, middle = _written(segment, [*before, *after]), (low + high) / 2
        if shown.role != segment.role:
            groove = graph.add(Kind.GROOVE, within=shaft).set(u_coordinate_on_shaft=middle, notch_width=segment.length)
            notches = [groove.set(notch_depth=(shown.diameter - segment.diameter) / 2)]
        else:
            beside = [sum(s.end_diameter or core_diameter(s) for s in before), sum(map(core_diameter, after))]
            notches = list(_notches(graph, shaft, low, segment, beside))
        Rz = segment.roughness and RZ_PER_RA * segment.roughness
        for notch in notches:
            notch.set(notch_radius=segment.fillet or None, **{ROUGHNESS: Rz})
        spline = segment.spline
        if spline and spline.kind == SplineKind.INVOLUTE:
            teeth = graph.add(Kind.SPLINE_SHAFT, spline.designation, shaft)
            teeth.set(u_coordinate_on_shaft=middle, face_width=segment.length, number_of_teeth=spline.teeth)
            teeth.set(normal_module=spline.module, tip_diameter=spline.major, root_diameter=spline.minor)
        edges = [low, *(edge for _, edge, _ in bores if low + _SAME < edge < high - _SAME), high]
        for start, end in pairwise(edges):
            hole = next((hole for first, last, hole in bores if first < (start + end) / 2 < last), Segment(0.0, 0.0))
            inner = bore_diameter(hole)
            piece = _piece(shown, start - low, end - low)
            section = graph.add(Kind.SECTION, segment.role, shaft).set(u_coordinate_on_shaft=start, length=end - start)
            section.set(outer_diameter_begin=piece.diameter, outer_diameter_end=piece.end_diameter or piece.diameter)
            section.set(inner_diameter_begin=inner, inner_diameter_end=inner)
            thread = str(segment.thread) if segment.thread else None
            section.set_custom(role=shown.role or None, thread=thread, continues=start > low or None)
            section.set_custom(bore_role=hole.role or None)
            section.set_custom(
                straight_spline=spline.designation if spline and spline.kind == SplineKind.STRAIGHT else None
            )
            section.set_custom("mum", roughness=None if notches else Rz)
