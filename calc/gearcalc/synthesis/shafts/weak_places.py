"""Where a shaft is too weak or its wall too thin, what sets its diameter there, and which key mends that."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from gearcalc.elements.beam import bore_diameter
from gearcalc.elements.shafts import walls
from gearcalc.elements.shafts.shaft_check import NotchedSection
from gearcalc.findings import DesignError
from gearcalc.model.bodies import Shaft
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.segments import Segment, Surface, spans
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.shafts.sizes import Sizes
from gearcalc.synthesis.shafts.specs import ShaftSpec
from gearcalc.synthesis.shafts.toothing import clear_of_roots
from gearcalc.train import LoadState

_ROOT_RESERVE = 1.0  # modules; the cutter clearance beside teeth lies below their roots


@dataclass(frozen=True)
class WeakPlace:
    segment: Segment
    z: float
    d: float
    lack: float  # the load over the capacity, which the cube of the diameter changes
    socket: float = 0.0  # the diameter of the socket that leaves too little wall; 0 if it is the bore


class ThinWall(DesignError):
    """A bore leaves too little wall. `roots` are the root diameters that would mend it, by stage and gear.

    There are none if larger gears would not help.
    """

    roots: Mapping[tuple[int, int], float]
    states: Sequence[LoadState]


def thin_walls(shaft: Shaft) -> list[WeakPlace]:
    """The segments that are too thin for the bore that runs under them."""
    return [
        WeakPlace(
            segment, (low + high) / 2, segment.diameter, _growth(segment, d) ** 3, d * (bore.role != Surface.BORE)
        )
        for start, end, bore in spans(shaft.bore, shaft.start)
        for low, high, segment in spans(shaft.segments, shaft.start)
        if (d := bore_diameter(bore)) > max(walls.largest_bore(segment), 0.0) + 1e-6 and start < high and low < end
    ]


def _growth(segment: Segment, bore: float) -> float:
    return 1 + (walls.diameter_around(segment, bore) - walls.floor_diameter(segment)) / segment.diameter


def bore_within(thin: Sequence[WeakPlace]) -> float:
    """The greatest bore, in whole millimetres, that these places can have."""
    return max(0.0, float(math.floor(min(walls.largest_bore(place.segment) for place in thin))))


class SetBy(StrEnum):
    GEAR = "gear"
    COUPLING = "coupling"
    BODY = "body"
    BEARINGS = "bearings"


def set_by(sizes: Sizes, shaft: Shaft, place: WeakPlace) -> SetBy:
    """What sets a shaft's diameter at a place. A gear counts only if it is cut on the shaft."""
    spec, role = sizes.spec, place.segment.role
    between = shaft.bearings[0].end < place.z < shaft.bearings[1].start
    clearances = [clear_of_roots(m.gear) for m in _cut(sizes) if m.gear and (m.side is None or not between)]
    if role in (Surface.TEETH, Surface.CUTTER_CLEARANCE, Surface.RELIEF_GROOVE) or place.d in clearances:
        return SetBy.GEAR
    if role == Surface.COUPLING or (role == Surface.RUN_OUT and spec.clutches and not between):
        return SetBy.COUPLING
    return (
        SetBy.BODY
        if spec.in_box and between and role not in (Surface.SHOULDER, Surface.SPACER_SEAT, Surface.BEARING_SEAT)
        else SetBy.BEARINGS
    )


def _cut(sizes: Sizes) -> list[ShaftMember]:
    return [member for member in sizes.spec.members if member.gear and sizes.seats[member.stage] is None]


def _nearest(gearbox: Gearbox, members: Sequence[ShaftMember], z: float) -> ShaftMember | None:
    places = [(member, gearbox.gears[member.gear.name]) for member in members if member.gear]
    return min(places, key=lambda item: abs(item[1].plane - z) - item[1].width / 2)[0] if places else None


def _cut_gear(gearbox: Gearbox, sizes: Sizes, place: WeakPlace) -> ShaftMember | None:
    """The gear whose roots set the diameter at a place, if any does."""
    by_gear = set_by(sizes, gearbox.shafts[sizes.spec.name], place) == SetBy.GEAR
    return _nearest(gearbox, _cut(sizes), place.z) if by_gear else None


def thickening(gearbox: Gearbox, sizes: Sizes, place: WeakPlace) -> str:
    """How to get a larger diameter at a place, as a clause in the imperative."""
    spec = sizes.spec
    if (member := _cut_gear(gearbox, sizes, place)) and member.gear:
        return f"make {member.gear.name} larger, by stage.{member.stage}.teeth or module, as it is cut on this shaft"
    setter = set_by(sizes, gearbox.shafts[spec.name], place)
    if setter == SetBy.COUPLING:
        return "lower the torque that its coupling carries"
    seated = (
        _nearest(gearbox, spec.members, place.z) if place.segment.role in (Surface.HUB_SEAT, Surface.RUN_OUT) else None
    )
    return spec.thickening(setter == SetBy.BODY, seated.stage if seated else None)


def _refusal(spec: ShaftSpec, bore: float, place: WeakPlace, mend: str) -> str:
    segment = place.segment
    floor = walls.floor_diameter(segment)
    wall, least = (floor - bore) / 2, (floor - walls.largest_bore(segment)) / 2
    where = f'the Ø{round(segment.diameter, 1):g} {walls.cut_name(segment)} of "{spec.name}"'
    harm = f"leaves {wall:.1f} mm of wall at {where}, which needs {least:.1f}" if wall > 0 else f"cuts through {where}"
    most = bore_within([place])
    if place.socket:
        key = next(f"stage.{member.stage}.floating" for member in spec.members if member.socket)
        return f'{key}: the Ø{bore:g} socket of the floating sun {harm}; {mend}, or state "none"'
    if spec.quill and most < spec.least_bore:
        key = f"stage.{spec.members[0].stage}" if spec.members else spec.key
        return f"{key}: a bore of Ø{bore:g}, in which another shaft passes to the outside, {harm}; {mend}"
    return f"{spec.key}.bore: {bore:g} {harm}; state {f'{most:g} or less' if most else '0'}, or {mend}"


def _roots(gearbox: Gearbox, sizes: Sizes, thin: Sequence[WeakPlace]) -> Iterator[tuple[tuple[int, int], float]]:
    for place in thin:
        if (member := _cut_gear(gearbox, sizes, place)) and member.gear and member.index is not None:
            root = walls.diameter_around(place.segment, place.socket or sizes.bore) + _ROOT_RESERVE * member.gear.m_n
            yield (member.stage, member.index), root


def refuse_thin_walls(gearbox: Gearbox, shafts: Mapping[str, Sizes], states: Sequence[LoadState]) -> None:
    """Such a shaft cannot be drawn, and so it is refused rather than reported."""
    problems, roots, hopeless = [], list[tuple[tuple[int, int], float]](), False
    for name, sizes in shafts.items():
        if thin := thin_walls(gearbox.shafts[name]):
            fixed = [place for place in thin if not _cut_gear(gearbox, sizes, place)]
            worst = min(fixed or thin, key=lambda place: walls.largest_bore(place.segment))
            problems.append(_refusal(sizes.spec, worst.socket or sizes.bore, worst, thickening(gearbox, sizes, worst)))
            roots += _roots(gearbox, sizes, thin)
            hopeless |= bool(fixed)
    if problems:
        refusal = ThinWall(*problems)
        refusal.roots, refusal.states = {} if hopeless else dict(sorted(roots)), states
        raise refusal


def weak_place(shaft: Shaft, section: NotchedSection, least_safety: float) -> WeakPlace:
    lack = least_safety / min(section.S_fatigue, section.S_yield)
    return WeakPlace(shaft.segments[section.segment], section.z, section.d, lack)


def advice(gearbox: Gearbox, shafts: Mapping[str, Sizes], name: str, section: NotchedSection | None) -> str:
    """The keys that would mend a shaft at a weak section, or for None its critical speed."""
    if name not in shafts:
        sun = next(gear for gear in gearbox.gears.values() if gear.body == name)
        return f"make {sun.name} larger, by stage.{sun.stage}.teeth or module, as its roots limit its neck"
    sizes, shaft, spec = shafts[name], gearbox.shafts[name], shafts[name].spec
    if section is None:
        return spec.thickening(between=True)
    place = weak_place(shaft, section, 1.0)
    mends = [thickening(gearbox, sizes, place)]
    mends += [f"lessen {spec.key}.bore"] * ((spec.stated.bore or 0.0) > spec.least_bore)
    mends += ["remove layout.hollow_shafts" if spec.hollow else f"state {spec.key}.bore = 0"] * (
        spec.bore_is_open and sizes.bore > 0
    )
    if spec.stated.material and set_by(sizes, shaft, place) != SetBy.GEAR:
        mends.append(f"state a stronger {spec.key}.material")
    return ", or ".join(mends)


def within_walls(shaft: Shaft, thin: Sequence[WeakPlace]) -> Shaft:
    """The shaft with the bore that its thin places could have."""
    most = bore_within(thin) if thin else math.inf
    steps = (Segment(step.length, most, step.role) if bore_diameter(step) > most else step for step in shaft.bore)
    return replace(shaft, bore=tuple(steps))
