"""Builds a shaft's segments and retainers around the places of its gears and bearings.

Diameters rise from both ends to a *collar*, which holds the gears that are cut on the shaft. All else slides on
towards the collar, against a shoulder or a spacer, and the last thing on each side is held by a nut, a circlip or,
for opposed bearings, the cover.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.model.bearings import Bearing, Role
from gearcalc.model.bodies import Beyond, Body, Closure, Retainer, RetainerKind, Shaft
from gearcalc.model.couplings import Hub
from gearcalc.parts.segments import Segment, Surface, total_length
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.layout.topology import SIDES, Side
from gearcalc.synthesis.shafts.corners import finished, journal
from gearcalc.synthesis.shafts.extensions import (
    Extension,
    bearing_extension,
    clearance_length,
    hub_extension,
    needs_spacer,
)
from gearcalc.synthesis.shafts.seats import OVERHANG, Seat, radius_within
from gearcalc.synthesis.shafts.sizes import Sizes, behind_thread
from gearcalc.synthesis.shafts.toothing import clear_of_roots, toothed_segments

_FILLET = 0.08  # the largest radius at a shoulder that nothing abuts, in diameters
_FREE_LENGTHS = (
    Surface.THREAD,
    Surface.SEAL_SEAT,
)  # nothing abuts their ends, so they need not follow a bearing's odd width
_INNER_RING = 1 / 3  # about the share of a bearing's section that is the face of its inner ring
_CAGE = 0.03  # room beside a bearing for its cage and for oil, in outside diameters
_POCKET = 0.75  # of the bearings' bore: what is turned out of a hollow shaft from its carrier's side
_WORTH_A_STEP = 1.1  # a body stays below a pinion's roots unless it is wanted this much thicker


@dataclass(frozen=True)
class ShaftPlace:
    """Where a shaft's parts lie. Pairs are for low Z and high Z."""

    body: Body  # its axis, and how it turns
    bearings: tuple[float, float]  # their middles
    faces: tuple[float, float]  # of the housing
    pedestals: tuple[bool, bool]  # whether each bearing lies inside the housing
    lip: float  # how far the housing reaches past a bearing, towards the gears
    middles: Mapping[int, float]  # of each stage's hub, or teeth
    phases: Mapping[int, float]
    carries: Mapping[int, str]  # the name of each stage's gear, planet carrier or ring carrier
    # For a gear in a round housing: how far beyond its face the planets or the ring pass over its shaft.
    overlaps: Mapping[int, float] = field(default_factory=dict)
    quill_end: Mapping[Side, float] = field(default_factory=dict)  # where it comes out of the shaft it passes through


@dataclass(frozen=True)
class _Station:
    """A bearing, a hub, teeth, or the head in which the shaft ends."""

    low: float
    high: float
    bearing: CatalogueBearing | None = None
    member: ShaftMember | None = None
    seat: Seat | None = None
    overlap: float = 0.0
    head: Segment | None = None

    @property
    def cut(self) -> bool:
        return not (self.bearing or self.seat)

    @property
    def shoulder(self) -> float:
        """The diameter that it wants next to it."""
        if self.bearing or self.seat:
            return self.bearing.d_a if self.bearing else self.seat.shoulder if self.seat else 0.0
        if self.head:
            return self.head.diameter
        assert self.member and self.member.gear
        return clear_of_roots(self.member.gear)


def _stations(sizes: Sizes, place: ShaftPlace) -> list[_Station]:
    stations = [
        _Station(middle - bearing.B / 2, middle + bearing.B / 2, bearing)
        for middle, bearing in zip(place.bearings, sizes.choice.bearings, strict=True)
    ]
    for member in (member for member in sizes.spec.members if sizes.head(member) or not member.socket):
        middle, half, seat = place.middles[member.stage], sizes.width(member) / 2, sizes.seats[member.stage]
        overlap = place.overlaps.get(member.stage, 0.0)
        stations.append(_Station(middle - half, middle + half, None, member, seat, overlap, sizes.head(member)))
    return sorted(stations, key=lambda station: station.low)


def _collar(sizes: Sizes, stations: Sequence[_Station]) -> tuple[int, int]:
    """The slice of the stations that the collar holds. If it is empty, the collar is plain, and lies at that place."""
    side = sizes.spec.collar_side
    if side:
        outermost = stations[-1 if side > 0 else 0]
        at = len(stations) - 1 if side > 0 else 1
        return (at, at + outermost.cut) if side > 0 else (at - outermost.cut, at)
    if sizes.largest_cut:
        at = next(i for i, station in enumerate(stations) if station.member is sizes.largest_cut)
        return at, at + 1
    at = next(i for i, station in enumerate(stations) if station.bearing) + 1 + (len(sizes.spec.inner) + 1) // 2
    if len(sizes.spec.inner) == 1:
        before, hub, after = stations[at - 2 : at + 1]
        at -= hub.low - before.high > after.low - hub.high
    return at, at


def _stretch(
    ends: tuple[_Station | None, _Station], length: float, body: float, lip: float, gap: float
) -> list[Segment]:
    """A body of about this diameter, from one station or a thread to the next, with the steps that those want."""
    roots = [end.shoulder for end in ends if end and end.cut]
    least = max((end.shoulder for end in ends if end and not end.cut), default=0.0)
    body = max(body, least)
    if roots and least <= min(roots) < body < _WORTH_A_STEP * min(roots):
        body = min(roots)

    def beside(end: _Station | None) -> Segment | None:
        if end and end.bearing:
            return (
                Segment(lip + 2 + round(0.08 * end.shoulder), end.shoulder, Surface.SHOULDER)
                if body > end.shoulder + 1
                else None
            )
        gear = end.member.gear if end and end.member else None
        if end and gear and body > clear_of_roots(gear):
            clear = math.ceil(end.overlap + _FILLET * gear.d_f) if end.overlap else 0
            return Segment(max(clearance_length(gear), clear), clear_of_roots(gear), Surface.CUTTER_CLEARANCE)
        return None

    first, last = map(beside, ends)
    wanted = sum(step.length for step in (first, last) if step)
    if wanted and length < wanted + 3 and body > least > 0:  # too short for a body, so the shoulder runs on
        return _stretch(ends, length, least, lip, gap)
    under_lips = all(not end or end.seat or (end.bearing and body < end.bearing.D_a - 2 * gap - 1) for end in ends)
    collar = length / 2 if under_lips else min(3.0, length / 3)  # the least that is left of the body
    share = min(1.0, (length - collar) / wanted) if wanted else 1.0
    first, last = (step and replace(step, length=math.floor(2 * share * step.length) / 2) for step in (first, last))
    middle = Segment(length - sum(step.length for step in (first, last) if step), body, Surface.BODY)
    return [replace(s, fillet=radius_within(_FILLET * s.diameter)) for s in (first, middle, last) if s and s.length]


class _Side:
    """One side of the collar, outwards. Distances count outwards too: they are Z times the side."""

    def __init__(self, sizes: Sizes, place: ShaftPlace, side: Side, start: float) -> None:
        self.sizes, self.place, self.side, self.at = sizes, place, side, side * start
        self.segments: list[Segment] = []
        self.retainers: list[Retainer] = []
        self.passage = 0.0  # what turns within the cover, on the way to an overhung member
        self.thickest = math.inf  # that the hubs and nuts so far can pass over
        self.extension: Extension | None = None

    def _reach(self, station: _Station) -> tuple[float, float]:
        near, far = sorted((self.side * station.low, self.side * station.high))
        return near, far

    def _to(self, end: float, segment: Segment) -> None:
        if end > self.at + 1e-6:
            self.segments.append(replace(segment, length=round(end - self.at, 6)))
            self.at = end

    def _round(self, end: float) -> float:
        """The nearest end short of this one that gives the next segment a length in half millimetres."""
        return self.at + math.floor(2 * (end - self.at) + 1e-6) / 2

    def _retain(self, retainer: Retainer, origin: float) -> None:
        start, end = sorted((self.side * (origin + retainer.start), self.side * (origin + retainer.end)))
        self.retainers.append(replace(retainer, start=start, end=end))

    def follow(self, extension: Extension, origin: float) -> None:
        """Go on from a station's far face, at `origin`, with what holds it."""
        end = origin + extension.start
        if (
            extension.segments and extension.segments[0].role == Surface.GROOVE
        ):  # the seat runs on, so that the groove keeps its width
            last = self.segments.pop()
            self.at -= last.length
            self._to(end, last)
        for segment in extension.segments:
            end += segment.length
            self._to(end := self._round(end) if segment.role in _FREE_LENGTHS else end, segment)
        for retainer in extension.retainers:
            self._retain(retainer, origin)

    def _spacer(self, before: _Station, after: _Station) -> None:
        start, end = self._reach(before)[1], self._reach(after)[0]
        carrier = before if before.bearing else after
        d = carrier.bearing.d if carrier.bearing else carrier.seat.diameter if carrier.seat else 0.0
        if before.bearing and after.bearing:
            d = after.bearing.d
        fillet = radius_within(0.02 * d)
        ends_on = end - (OVERHANG if before.bearing and after.seat else 0.0)
        self._to(ends_on, Segment(0, d, Surface.SPACER_SEAT, fit="h9", chamfer=0.5, fillet=fillet))
        room = min(
            (s.bearing.D_a - 2 * self.sizes.spec.gap - 1 for s in (before, after) if s.bearing), default=math.inf
        )
        wanted = max(before.shoulder, after.shoulder)
        if before.seat and after.bearing and wanted > d + _INNER_RING * (after.bearing.D - d):
            wanted = after.shoulder
        outer = max(min(wanted, room), d + 3)
        spacer = Retainer(RetainerKind.SPACER, start, end, d, outer, chamfer=min(fillet, (outer - d) / 3))
        if before.seat and before.shoulder > outer:
            clear = self.place.lip + self.sizes.spec.gap
            if after.bearing and before.shoulder <= room:  # it passes under the housing's lip, but not over the cage
                clear = min(clear, max(self.sizes.spec.gap + 1, _CAGE * after.bearing.D))
            length = min(0.5 * (before.shoulder - d), end - start - clear)
            spacer = replace(spacer, collar=(before.shoulder, -self.side * max(math.floor(length), 1.0)))
        self._retain(spacer, 0.0)
        self.passage = outer if before.bearing and after.seat else self.passage

    def _join(self, before: _Station, after: _Station) -> None:
        """Go on from a hub or teeth between the bearings. A hub has a nut where a spacer would be long or cannot be."""
        start, end = self._reach(before)[1], self._reach(after)[0]
        if before.member and before.seat:
            nut = hub_extension(self.sizes, before.member)
            self.thickest = min(self.thickest, math.floor(behind_thread(nut.segments[-1].diameter)))
            roomy = end - start > nut.length + self.place.lip + 0.5 * before.seat.diameter
            if not (after.cut or (roomy and after.shoulder <= self.thickest)):
                self.thickest = before.seat.passage
                return self._spacer(before, after)
            self.follow(nut, start)
        body = min(self.sizes.choice.body, self.thickest)
        ends = (before if before.cut else None, after)
        for segment in _stretch(ends, end - self.at, body, self.place.lip, self.sizes.spec.gap):
            self._to(self.at + segment.length, segment)
        return None

    def _mount(self, station: _Station) -> None:
        near, far = self._reach(station)
        if station.bearing:
            self._to(self._round(far - OVERHANG), journal(station.bearing, 0))
        elif station.seat:
            for segment in (*station.seat.spigot[:1], *station.seat.shaft):
                self._to(near := near + segment.length, segment)
        elif station.member and station.member.gear:
            for segment in toothed_segments(station.member.gear, self.place.phases[station.member.stage])[:: self.side]:
                self._to(self.at + segment.length, segment)

    def build(self, stations: Sequence[_Station]) -> None:
        side, sizes = self.side, self.sizes
        own = side * self.place.bearings[side > 0]
        for station, following in itertools.zip_longest(stations, stations[1:]):
            self._mount(station)
            near, far = self._reach(station)
            if station.bearing and near < own < far and not (following and needs_spacer(sizes, side)):
                quill = side * self.place.quill_end[side] - far if side in self.place.quill_end else None
                self.extension = bearing_extension(sizes, side, side * self.place.faces[side > 0] - far, quill)
                self.follow(self.extension, far)
                if following:
                    self.passage = min(following.shoulder, self.segments[-1].diameter - 2)
                    fillet = radius_within(0.06 * self.passage)
                    self._to(self._reach(following)[0], Segment(0, self.passage, Surface.BODY, fillet=fillet))
            elif following and station.bearing:
                self._spacer(station, following)
            elif following:
                self._join(station, following)
            elif station.member:
                self.follow(hub_extension(sizes, station.member), far)


def _bore(sizes: Sizes, length: float, to_far: Mapping[int, float]) -> tuple[Segment, ...]:
    """A bore that opens to the outside stops short of the other end, so that the oil stays in. A socket has a floor.

    `to_far` is the distance from each end to the middle of the farther bearing.
    """
    spec, web = sizes.spec, Segment(float(math.ceil(0.2 * sizes.bore + 3)), 0.0)
    outside = [side for side in SIDES if spec.exits[side].kind == Beyond.OPEN or spec.exits[side].through]
    sockets = {member.side: member.socket.bore for member in spec.members if member.socket}
    closed = {-outside[0]} if len(outside) == 1 and not spec.quill else set(sockets) if len(sockets) == 1 else set()
    low, high = ([*sockets.get(side, ()), *[web] * bool(sizes.bore and side in closed)] for side in SIDES)
    for member in (member for member in spec.members if member.pocket and sizes.bore):
        d = 5.0 * (min(_POCKET * sizes.choice.bearings[0].d, member.pocket) // 5)
        pocket = Segment(float(math.floor(to_far[member.side or 0])), d, Surface.RECESS, fillet=radius_within(0.05 * d))
        (high if member.side == 1 else low)[:0] = [pocket] * (d > sizes.bore)
    middle = Segment(round(length - total_length([*low, *high]), 6), sizes.bore)
    if sizes.bore:
        middle = replace(middle, role=Surface.BORE, chamfer=1.0)
    return (*low, middle, *high[::-1]) if sizes.bore or sockets else ()


def _support(run: _Side) -> Bearing:
    sizes, place, side = run.sizes, run.place, run.side
    bearing, role, middle = sizes.choice.bearing(side), sizes.choice.role(side), place.bearings[side > 0]
    if place.pedestals[side > 0] and run.extension:  # a pedestal's lip must clear the nut, as a cover's spigot does
        clear = math.ceil(run.extension.clear_diameter + 2 * sizes.spec.gap)
        bearing = replace(bearing, D_a=max(bearing.D_a, min(clear, bearing.D - 2)))
    # A cylindrical or plain bearing floats within itself, and so its outer ring is held.
    slides = role == Role.FLOATING and bearing.type in (BearingType.DEEP_GROOVE, BearingType.SPHERICAL)
    towards = side * sizes.spec.facing
    held = (towards < 0, towards > 0) if role == Role.OPPOSED else (not slides, not slides)
    name = f"{sizes.spec.name}-bearing-{'ab'[side > 0]}"
    start, end = middle - bearing.B / 2, middle + bearing.B / 2
    return Bearing(
        name=name,
        catalogue=bearing,
        start=start,
        end=end,
        holds=role.holds(towards),
        held=held,
        pedestal=place.pedestals[side > 0],
    )


def _end(run: _Side, support: Bearing, collar: float) -> Closure:
    side, face = run.side, run.place.faces[run.side > 0]
    far = support.end if side > 0 else support.start
    extension = run.extension or bearing_extension(run.sizes, side, side * (face - far), None)
    kind = (
        Beyond.OPEN
        if extension.seal and run.sizes.spec.exits[side].kind == Beyond.CLOSED
        else run.sizes.spec.exits[side].kind
    )
    kind = Beyond.INNER if support.pedestal else kind
    passage = run.passage or (extension.passage if run.extension else collar)
    clear_to, clear = (extension.clear_to, extension.clear_diameter) if run.extension else (0.0, passage)
    return Closure(
        side, kind, face, far + side * extension.cover_end, far + side * clear_to, clear, passage, extension.seal
    )


def build_shaft(sizes: Sizes, place: ShaftPlace) -> Shaft:
    stations = _stations(sizes, place)
    first, last = _collar(sizes, stations)
    chain = stations[max(first - 1, 0) : last + 1]
    body = sizes.choice.body if sizes.spec.in_box else 0.0
    collar: list[Segment] = []
    for station, following in itertools.zip_longest(chain, chain[1:]):
        if any(station is held for held in stations[first:last]) and station.member and station.member.gear:
            collar += toothed_segments(station.member.gear, place.phases[station.member.stage])
        collar += [station.head] if station.head and station.head.length else []
        if following:
            collar += _stretch((station, following), following.low - station.high, body, place.lip, sizes.spec.gap)
    low = _Side(sizes, place, -1, chain[0].high if first else chain[0].low)
    high = _Side(sizes, place, 1, chain[-1].low if last < len(stations) else chain[-1].high)
    for run, mounted, outermost in ((low, stations[:first][::-1], chain[0]), (high, stations[last:], chain[-1])):
        run.build(mounted)
        if not mounted and outermost.member:
            run.follow(hub_extension(sizes, outermost.member), run.at)
    segments = tuple(finished([*reversed(low.segments), *collar, *high.segments]))
    supports = (_support(low), _support(high))
    hubs = tuple(
        Hub(
            place.carries[s.member.stage],
            s.low,
            s.high,
            s.seat.bores(s.member.side or 1),
            s.seat.outer_diameter,
            s.seat.joint,
        )
        for s in stations
        if s.member and s.seat
    )
    thickest = max(segment.diameter for segment in collar if segment.role in (Surface.BODY, Surface.SHOULDER))
    gears = {segment.teeth.gear for segment in segments if segment.teeth}
    gears |= {place.carries[member.stage] for member in sizes.spec.members if member.integral}
    rings = [
        member.socket.stop_ring(high.at if member.side > 0 else -low.at, -member.side)
        for member in sizes.spec.members
        if member.socket and member.side and member.socket.stopped
    ]
    return Shaft(
        name=sizes.spec.name,
        part=gears.pop() if len(gears) == 1 else f"{sizes.spec.name.removesuffix('-shaft')}-shaft",
        frame=place.body.frame,
        turns=place.body.turns,
        start=-low.at,
        segments=segments,
        bore=_bore(sizes, total_length(segments), {-1: place.bearings[1] + low.at, 1: high.at - place.bearings[0]}),
        steel=sizes.steel,
        end_play=sizes.spec.stated.end_play,
        bearings=supports,
        closures=(_end(low, supports[0], thickest), _end(high, supports[1], thickest)),
        hubs=hubs,
        retainers=(*reversed(low.retainers), *high.retainers, *rings),
    )
