"""What a shaft has beyond the last bearing or hub on one side. Distances count outwards from that part's far face."""

import math
from dataclasses import dataclass, replace

from gearcalc.data.circlips import shaft_circlip
from gearcalc.data.lock_nuts import LOCK_WASHERS, LockNut, lock_nut, spanner_diameter, with_washer
from gearcalc.data.seals import Seal, at_speed, seal_for
from gearcalc.data.threads import ThreadForm
from gearcalc.findings import DesignError
from gearcalc.model.bearings import Role
from gearcalc.model.bodies import Beyond, Retainer, RetainerKind
from gearcalc.parts.segments import Segment, Surface, total_length
from gearcalc.rating.results import GearResult
from gearcalc.synthesis.housings.proportions import cover_size
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.layout.topology import Side
from gearcalc.synthesis.shafts import seats
from gearcalc.synthesis.shafts.seats import OVERHANG, Seat, end_within
from gearcalc.synthesis.shafts.sizes import Sizes, behind_thread, nut_for, seal_behind
from gearcalc.synthesis.shafts.toothing import clear_of_roots

_CIRCLIP_SAFETY = 3.0  # its rated thrust is for a sharp-cornered neighbour, and a bearing's corners are round
_SEAL_FINISH = 0.4


@dataclass(frozen=True)
class Extension:
    segments: tuple[Segment, ...]
    retainers: tuple[Retainer, ...] = ()
    clear_diameter: float = 0.0
    clear_to: float = 0.0
    cover_end: float = 0.0
    passage: float = 0.0
    seal: Seal | None = None
    start: float = -OVERHANG  # of the segments, as a seat ends short of its part's face

    @property
    def length(self) -> float:
        return self.start + total_length(self.segments)

    @property
    def spanner(self) -> float:
        """The diameter that the spanner for its lock nut takes; 0 if it has none."""
        return max((spanner_diameter(ring.nut.outer_diameter) for ring in self.retainers if ring.nut), default=0.0)


def clearance_length(gear: GearResult) -> float:
    """The length of the cutter clearance between teeth and a shoulder that stands above their roots."""
    return float(math.ceil(3 * gear.m_n + 2))


def nut_extension(nut: LockNut) -> Extension:
    """A thread with the groove into which its tool runs, in the proportions of DIN 76-1 form B."""
    below = 1.3 if nut.thread.form == ThreadForm.TRAPEZOIDAL else 1.5  # pitches, on the diameter
    floor, radius = math.floor(10 * (nut.d - below * nut.pitch) + 1e-6) / 10, seats.radius_within(0.6 * nut.pitch)
    relief = Segment(math.ceil(5 * nut.pitch) / 2, floor, Surface.THREAD_RELIEF, fillet=radius)
    length = OVERHANG + nut.width + math.ceil(nut.pitch) - relief.length  # with room for a washer
    thread = Segment(length, nut.d, Surface.THREAD, thread=nut.thread, chamfer=min(1.0, 0.5 * nut.pitch), fillet=0.4)
    held = Retainer(
        RetainerKind.LOCK_NUT,
        0.0,
        nut.length,
        nut.d,
        nut.clear_diameter,
        "" if nut.by_rule else nut.designation,
        nut=nut,
    )
    return Extension((relief, thread), (held,), nut.clear_diameter)


def _circlip(seat: Segment, thrust: float, room: float) -> Extension | None:
    ring = shaft_circlip(seat.diameter)
    if ring is None or _CIRCLIP_SAFETY * thrust > ring.capacity or ring.d + 2 * ring.lug > room:
        return None
    groove = Segment(ring.groove_width, ring.groove_diameter, Surface.GROOVE, fit="h11" if ring.d <= 22 else "h12")
    end = math.ceil(ring.groove_width + ring.edge_margin + 1)  # so that the shaft's whole length stays round
    land = Segment(end - ring.groove_width, ring.d, Surface.LAND, fit="h9", chamfer=0.5)
    outer = ring.groove_diameter + 2 * ring.radial_width
    held = Retainer(RetainerKind.CIRCLIP, 0.0, ring.thickness, ring.groove_diameter, outer, ring.designation)
    return Extension((groove, land), (held,), ring.d + 2 * ring.lug, start=0.0)


def tip_beyond(gear: GearResult) -> Segment:
    return Segment(2.0, clear_of_roots(gear), Surface.TIP, chamfer=0.5)


def hub_nut(seat: Seat, room: float | None = math.inf) -> Extension:
    """At a shaft's tip it has a lock washer, within the diameter `room`. That is None where the shaft goes on."""
    nut = lock_nut(max(min(seat.passage, seat.shaft[0].diameter + 0.5), 10.0))
    return nut_extension(nut if room is None else with_washer(nut, room))


def hub_extension(sizes: Sizes, member: ShaftMember) -> Extension:
    """The nut that holds a hub, or the shaft's tip beyond overhung teeth."""
    seat = sizes.seats[member.stage]
    if seat:
        room = member.gear.d_f - 2 * sizes.spec.gap if member.gear else math.inf
        return hub_nut(seat, None if member.side is None else room)
    return Extension((tip_beyond(member.gear),) if member.gear else (), start=0.0)


def needs_spacer(sizes: Sizes, side: Side) -> bool:
    """Whether an overhung hub is so large that it must abut a spacer, and share its nut with the bearing."""
    member = sizes.spec.overhung(side)
    seat = sizes.seats[member.stage] if member else None
    return bool(seat and seat.shoulder > behind_thread(sizes.choice.bearing(side).d))


def _holder(sizes: Sizes, side: Side) -> Extension:
    spec, bearing = sizes.spec, sizes.choice.bearing(side)
    way = spec.exits[side]
    if sizes.choice.role(side) == Role.OPPOSED and spec.in_box and way.kind != Beyond.OVERHUNG:
        return Extension((), clear_diameter=bearing.d, start=0.0)
    # A groove or a washer's slot is too sharp a notch where torque passes, and a circlip cannot clamp.
    ends = way.kind in (Beyond.CLOSED, Beyond.INNER) and not way.coupled
    if spec.in_box and ends:
        seat = Segment(0, bearing.d)
        if clip := _circlip(seat, spec.thrust, bearing.D_a - 2 * spec.gap):
            return clip
    nut = nut_for(bearing, spec.gap)
    # The washer's tabs have room if the nut would have it beside a bearing that is slimmer by as much.
    if ends and (washer := LOCK_WASHERS.get(nut.d)):
        slimmer = replace(bearing, D=bearing.D - washer.outer_diameter + nut.outer_diameter)
        nut = nut if nut.by_rule or nut_for(slimmer, spec.gap).by_rule else with_washer(nut)
    return nut_extension(nut)


def _room(sizes: Sizes) -> float:
    return max(sizes.spec.gap, sizes.choice.end_room)


def _sealed(sizes: Sizes, extension: Extension, seal: Seal, face: float, side: Side) -> Extension:
    cover = cover_size(sizes.choice.bearing(side).D)
    if sizes.choice.bearing(side).D + 2 < seal.D:
        raise DesignError(
            f"{sizes.spec.key}.bearings: {sizes.choice.bearing(side).designation} is too slim for a cover that holds "
            f"the seal {seal.designation}; state a bearing of at least {seal.D:g} mm outside diameter"
        )
    cover_end = max(face + cover.thickness, math.ceil(extension.clear_to + _room(sizes) + sizes.spec.gap + seal.b))
    return replace(extension, cover_end=cover_end, seal=seal, passage=seal.d)


def _led_out(sizes: Sizes, extension: Extension, d: float, to: float) -> Extension:
    """Go on with a seal seat as far as `to`, and then the free end."""
    seat = Segment(to - extension.length, d, Surface.SEAL_SEAT, fit="h11", roughness=_SEAL_FINISH, chamfer=0.5)
    seat = replace(seat, fillet=seats.radius_within(min(0.05 * d, 2 * sizes.spec.gap)))
    end = seats.free_end(
        sizes.demand(f"{sizes.spec.name}-end", sizes.spec.end_torque), end_within(d), sizes.spec.stated.end
    )
    return replace(extension, segments=(*extension.segments, seat, *end))


def past_screws(sizes: Sizes, side: Side, face: float, cover_end: float) -> float:
    """Where a coupling on a free end clears the cover and the heads of its screws."""
    cover = cover_size(sizes.choice.bearing(side).D)
    return max(cover_end, face + cover.thickness + cover.bolt) + 2 * sizes.spec.gap


def bearing_extension(sizes: Sizes, side: Side, face: float, quill_end: float | None) -> Extension:
    """The extension beyond a bearing, whose housing's face is at `face`. It leaves an overhung member to the caller."""
    spec, bearing = sizes.spec, sizes.choice.bearing(side)
    way, thickness = spec.exits[side], cover_size(bearing.D).thickness
    extension = _holder(sizes, side)
    extension = replace(extension, clear_to=extension.length, cover_end=face + thickness)
    if way.kind == Beyond.CLOSED and spec.quill:
        return _sealed(sizes, extension, at_speed(seal_for(spec.quill), spec.quill_speed), face, side)
    if way.kind == Beyond.CLOSED:
        return replace(extension, cover_end=max(face, math.ceil(extension.length + _room(sizes))) + thickness)
    if way.kind == Beyond.OPEN:
        extension = _sealed(
            sizes, extension, at_speed(seal_behind(bearing.d), float(abs(spec.speed).max())), face, side
        )
        return _led_out(sizes, extension, extension.passage, past_screws(sizes, side, face, extension.cover_end))
    if way.kind == Beyond.OVERHUNG:
        return extension
    extension = replace(extension, cover_end=face)
    if not (clutch := spec.clutches.get(side)):
        return extension
    groove = seats.run_out(clutch.spline)
    groove = replace(groove, length=groove.length + max(0.0, face + sizes.spec.gap - extension.length))
    spline = Segment(
        clutch.spline_length(spec.name), clutch.spline.major, Surface.COUPLING, chamfer=1.0, spline=clutch.spline
    )
    extension = replace(extension, segments=(*extension.segments, groove, spline))
    return _led_out(sizes, extension, clutch.quill, quill_end) if clutch.quill and quill_end else extension
