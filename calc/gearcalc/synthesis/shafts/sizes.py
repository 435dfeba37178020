"""All sizes of a shaft that follow from its bearings and its loads, before it has a place along Z."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.analysis.seats import SeatLoad
from gearcalc.data.bearings import CatalogueBearing
from gearcalc.data.lock_nuts import LockNut, lock_nut
from gearcalc.data.seals import DIAMETERS, Seal, seal_for
from gearcalc.data.shaft_steels import DEFAULT, ShaftSteel, SteelGroup, shaft_steel
from gearcalc.design.schema.machine import GearJoint
from gearcalc.elements.beam import GRAVITY
from gearcalc.elements.shafts.din743 import strengths
from gearcalc.findings import DesignError
from gearcalc.model.bearings import Role
from gearcalc.model.bodies import Beyond
from gearcalc.model.couplings import HubJoint
from gearcalc.parts.segments import Segment, Surface
from gearcalc.rating.results import GearResult
from gearcalc.synthesis.housings.proportions import end_room
from gearcalc.synthesis.housings.round.ports import Overhang
from gearcalc.synthesis.layout.estimates import torsion_diameter
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.layout.topology import SIDES, Side
from gearcalc.synthesis.shafts import seats
from gearcalc.synthesis.shafts.seats import JointDemand, Seat
from gearcalc.synthesis.shafts.specs import HOLLOW_PAYS, ShaftSpec

_SPIGOT_WALL = 2.0  # of the cover, between a lock nut's running gap and the bearing's outside
_SLIM = 2.0  # an overhung gear is cut on its shaft, where it can be, below this many bearing bores
_HOLLOW = 0.55  # the bore of a hollow shaft, as a share of its least diameter
_ROOT = 0.16, 1.08  # of a carrier on its shaft: its length in bearing bores, and its diameter in shoulders


@dataclass(frozen=True)
class Choice:
    """What the sizing varies. With the design, it fixes the whole shaft."""

    bearings: tuple[CatalogueBearing, CatalogueBearing]  # low Z first
    roles: tuple[Role, Role]
    body: float  # the least diameter between the bearings' shoulders
    integral: frozenset[int] = frozenset()  # stages whose gear is cut on the shaft, although a hub would fit in it

    def bearing(self, side: Side) -> CatalogueBearing:
        return self.bearings[side > 0]

    def role(self, side: Side) -> Role:
        return self.roles[side > 0]

    @property
    def end_room(self) -> float:
        return end_room(max(bearing.d for bearing in self.bearings))


@dataclass(frozen=True)
class Sizes:
    spec: ShaftSpec
    choice: Choice
    steel: ShaftSteel
    bore: float
    seats: Mapping[int, Seat | None]  # by stage; None for a member that has no hub

    @property
    def largest_cut(self) -> ShaftMember | None:
        """The largest gear between the bearings that is cut on the shaft. Hubs go on towards it from both ends."""
        return _largest([member for member in self.spec.inner if self.seats[member.stage] is None])

    def width(self, member: ShaftMember) -> float:
        """What a member takes of the shaft's length."""
        seat = self.seats[member.stage]
        if head := self.head(member):
            return head.length
        return seat.length if seat else member.gear.total_width if member.gear else 0.0

    def head(self, member: ShaftMember) -> Segment | None:
        """How the shaft ends behind its collar: in the root of its carrier, or at once with a socket's mouth."""
        if not member.side or member.side != self.spec.collar_side:
            return None
        bearing = self.choice.bearing(member.side)
        if member.integral:
            length, diameter = math.ceil(_ROOT[0] * bearing.d + 4), math.ceil(_ROOT[1] * bearing.d_a + 4)
            return Segment(float(length), float(diameter), Surface.HUB)
        return Segment(0.0, bearing.d_a, Surface.COLLAR) if member.socket else None

    def has_ring(self, side: Side) -> bool:
        """Whether a retaining ring holds the bearing next to a round housing's inside. One of a pair needs none."""
        return self.choice.role(side) != Role.OPPOSED

    def demand(self, name: str, torque: float, member: ShaftMember | None = None) -> JointDemand:
        spec, gear = self.spec, member.gear if member else None
        shaft_yield = strengths(self.steel, self.choice.bearings[0].d)[1]
        load = SeatLoad(spec.K_A * torque, np.array(spec.stated.radial_load))  # a free end's acts in its middle
        if member:
            thrust, speed = spec.K_A * float(np.abs(member.thrust).max()), float(np.abs(spec.speed).max())
            weight = -1j * GRAVITY * (gear.mass if gear else 0.0)
            load = SeatLoad(load.torque, spec.K_A * member.force, spec.K_A * member.tilt, thrust, speed, weight)
        # A carrier's hub begins in the mesh's plane, until its housing says how far it overhangs.
        fixed, hub_at = bool(gear and member and member.side), None if gear else 0.0
        return JointDemand(name, load, shaft_yield, self.bore, gear, fixed, spec.key, hub_at, bool(member and not gear))

    def hub_name(self, member: ShaftMember) -> str:
        return member.gear.name if member.gear else f"{self.spec.name}-hub{member.stage + 1}"

    def hub_demand(self, member: ShaftMember) -> JointDemand:
        return self.demand(self.hub_name(member), float(np.abs(member.torque).max()), member)

    def advice(self, member: ShaftMember | None = None) -> str:
        """What would mend a joint, in the stated keys. Without a member it is the free end's."""
        spec, key = self.spec, "joint" if member else "end"
        mend = spec.thickening(bool(member and not member.side), member.stage if member else None)
        other = f", or leave {spec.key}.{key} open" if spec.stated.stated(key) else ""
        return f"To mend it, {mend}{other}."


def _largest(gears: Sequence[ShaftMember]) -> ShaftMember | None:
    return max(gears, key=lambda member: member.gear.d_a if member.gear else 0.0, default=None)


def _nut_room(gap: float) -> float:
    """The least difference between the outside diameters of a bearing and its lock nut."""
    return math.ceil(2 * gap) + 2 * _SPIGOT_WALL


def nut_for(bearing: CatalogueBearing, gap: float) -> LockNut:
    """The standard nut, or one turned down so that a cover's spigot can reach the outer ring."""
    nut, room = lock_nut(bearing.d), bearing.D - _nut_room(gap)
    if nut.outer_diameter <= room:
        return nut
    outer = max(room, bearing.d + 4)
    depth = min(nut.slot_depth, (outer - nut.d) / 5)
    name = f"Lock nut {nut.thread} Ø{outer:g}"
    return replace(
        nut,
        designation=name,
        outer_diameter=outer,
        face_diameter=min(nut.face_diameter, bearing.d_m, outer),
        slot_depth=depth,
        by_rule=True,
    )


def behind_thread(d: float) -> float:
    """The greatest diameter that clears the root of the thread for a bearing of this bore."""
    nut = lock_nut(d)
    return nut.d - 1.3 * nut.pitch


def seal_behind(d: float) -> Seal:
    limit = behind_thread(d)
    if limit > DIAMETERS[-1] + 20:
        return seal_for(10 * (limit // 10))
    return seal_for(max((size for size in DIAMETERS if size <= limit), default=math.floor(limit)))


def housing_room(spec: ShaftSpec, d: float) -> float:
    """The least outside diameter of a bearing whose cover has room for the standard nut and the seal."""
    sealed = any(way.kind == Beyond.OPEN for way in spec.exits.values())
    seal = seal_for(spec.quill) if spec.quill else seal_behind(d) if sealed else None
    return max(lock_nut(d).outer_diameter + _nut_room(spec.gap), seal.D + 4 if seal else 0.0)


def gear_steel(gear: GearResult) -> ShaftSteel:
    """The core of a gear's material: from the table of shaft steels if it is there."""
    material = gear.material
    listed = shaft_steel(material.name.split()[0]) if material.name.split() else None
    return listed or ShaftSteel(
        material.name, "", SteelGroup.TEMPERED, material.tensile_strength, material.yield_strength
    )


def _steel(spec: ShaftSpec, integral: list[GearResult]) -> ShaftSteel:
    steels = [gear_steel(gear) for gear in integral]
    stated = shaft_steel(spec.stated.material or DEFAULT)
    assert stated
    if spec.stated.material and any(steel.number != stated.number for steel in steels):
        raise DesignError(
            f'{spec.key}.material: "{spec.stated.material}" differs from the {integral[0].material.name} of '
            f"{integral[0].name}, which is cut on this shaft; remove the key, or give the gear that material"
        )
    return min(steels, key=lambda steel: steel.sigma_B, default=stated)


def _bore(spec: ShaftSpec, choice: Choice, most: float) -> float:
    if not spec.bore_is_open:
        return max(spec.least_bore, spec.stated.bore or 0.0)
    least = min(bearing.d for bearing in choice.bearings)
    if spec.compact and (len(spec.members) > 1 or (spec.hollow is None and least < HOLLOW_PAYS)):
        return 0.0  # with a member at each end, no drill reaches its middle
    limits = [least if spec.compact else 0.75 * least]
    limits += [member.gear.d_f - 2 * member.gear.m_n for member in spec.members if member.gear]
    limits += [clutch.quill or clutch.spline.minor for clutch in spec.clutches.values()]
    bore = 5.0 * (min(_HOLLOW * min(limits), most) // 5)
    return bore if bore >= 10 else 0.0


def _diameters(sizes: Sizes, member: ShaftMember, joint: HubJoint, passage: float) -> Iterator[float]:
    """The diameters that a member's seat may have, the best first."""
    if stated := sizes.spec.bores.get(member.stage):
        yield stated
    elif member.side is None:
        least = seats.spline_over(passage, joint) if joint.endswith("spline") else passage + seats.step(passage)
        yield max(least, sizes.choice.body)
    else:
        d = passage - seats.step(passage)
        # The nut at the tip lies beside the mates' teeth, and must stay a running gap below them.
        room = member.gear.d_f - 2 * sizes.spec.gap if member.gear else math.inf
        if lock_nut(max(d, 10.0)).outer_diameter <= room:
            yield d
        least = max(float(torsion_diameter(sizes.spec.K_A * np.abs(member.torque).max(), 75.0)), 1.5 * sizes.bore, 12)
        while member.gear and (d := d - seats.step(d)) >= least:
            if lock_nut(d).outer_diameter <= room:
                yield d


def _seat(sizes: Sizes, member: ShaftMember, passage: float) -> Seat | None:
    """A member's seat, whose hub passes over `passage` or, if it overhangs, stays below that. None for no hub."""
    spec, gear = sizes.spec, member.gear
    stated_bore = spec.bores.get(member.stage)
    if member.socket or member.integral:
        return None
    if gear and (member.stage in sizes.choice.integral or stated_bore == 0 or spec.stated.joint == GearJoint.INTEGRAL):
        return None
    at_collar = member.side and member.side == spec.collar_side
    if gear and at_collar and gear.d_f < _SLIM * passage and not (stated_bore or spec.stated.joint):
        return None
    joints: tuple[HubJoint, ...] = (HubJoint.KEY, HubJoint.SPLINE) if gear else (HubJoint.SPLINE,)
    if spec.stated.joint and spec.stated.joint != GearJoint.INTEGRAL:
        joints = (HubJoint(spec.stated.joint),)
    demand = sizes.hub_demand(member)
    tried = []
    for joint in joints:
        fitting = (
            d
            for d in _diameters(sizes, member, joint, passage)
            if stated_bore or not gear or seats.rim_holds(gear, d, joint)
        )
        if (d := next(fitting, None)) and (seat := seats.size_seat(demand, d, joint)):
            passes_over = member.side or seat.passage >= passage
            if seat.margin >= 1 and passes_over and (not gear or seats.rim_holds(gear, d, joint)):
                return seat
            tried += [seat] if passes_over else []
    if gear and not stated_bore and not (tried and spec.stated.joint):
        return None
    if not tried:
        raise DesignError(_no_seat(sizes, member, joints, passage))
    return max(tried, key=lambda seat: seat.margin)


def _no_seat(sizes: Sizes, member: ShaftMember, joints: Sequence[HubJoint], passage: float) -> str:
    spec, name = sizes.spec, sizes.hub_name(member)
    if not (bore := spec.bores.get(member.stage)):
        return (
            f"{spec.key}.joint: no standard {' or '.join(joints)} suits {name} beside a diameter of {passage:g} mm; "
            "leave it open"
        )
    if member.side is None and (
        bore < passage or any(seats.size_seat(sizes.hub_demand(member), bore, j) for j in joints)
    ):
        least = seats.spline_over(passage, joints[0]) if joints[0].endswith("spline") else passage + seats.step(passage)
        return (
            f"stage.{member.stage}.bore: with a bore of {bore:g}, {name} cannot pass over Ø{passage:g} of shaft "
            f'"{spec.name}" to its seat; state {least:g} or more, or leave it open'
        )
    also = f" and {spec.key}.joint" if spec.stated.joint else ""
    return (
        f"stage.{member.stage}.bore: no standard {' or '.join(joints)} suits {name} with a bore of {bore:g}; "
        f"leave it{also} open"
    )


def with_overhang(sizes: Sizes, stage: int, port: Overhang) -> Sizes:
    """Rate a carrier's hub where its round housing has put it, and lengthen it if it needs that."""
    member, seat = next(member for member in sizes.spec.members if member.stage == stage), sizes.seats[stage]
    if member.gear or not seat:
        return sizes
    demand = sizes.hub_demand(member)
    load = replace(demand.load, weight=-1j * GRAVITY * port.mass, centre=port.centre)
    longer = seats.size_seat(replace(demand, load=load, hub_at=port.hub_at), seat.diameter, seat.joint, seat.length)
    return replace(sizes, seats={**sizes.seats, stage: longer or seat})


def _inner_seats(sizes: Sizes) -> dict[int, Seat | None]:
    """Seats rise from each bearing to the collar. A hub passes over the teeth of a smaller gear on its way."""
    inner = sizes.spec.inner
    found: dict[int, Seat | None] = {}
    cut: list[ShaftMember] = []
    while True:
        collar = _largest(cut)
        low = next((rank for rank, member in enumerate(inner) if member is collar), (len(inner) + 1) // 2)
        for side, run in zip(SIDES, (inner[:low], inner[low + bool(collar) :][::-1]), strict=True):
            # A single hub goes on from whichever end is nearer.
            passage = max(b.d for b in sizes.choice.bearings) if len(inner) == 1 else sizes.choice.bearing(side).d
            for member in run:
                seat = None if any(member is other for other in cut) else _seat(sizes, member, passage)
                found[member.stage] = seat
                assert member.gear
                passage = seat.diameter if seat else max(passage, 10.0 * math.ceil(member.gear.d_a / 10 + 0.05))
        now = [member for member in inner if member is collar or found[member.stage] is None]
        if len(now) == len(cut):
            return {member.stage: None if member is collar else found[member.stage] for member in inner}
        cut = now


def shaft_sizes(spec: ShaftSpec, choice: Choice, most_bore: float = math.inf) -> Sizes:
    """`most_bore` limits a bore that is open."""
    sizes = Sizes(spec, choice, _steel(spec, []), _bore(spec, choice, most_bore), {})
    found = _inner_seats(sizes)
    for member in spec.members:
        if member.side:
            # In a bearing housing, the bearing next to a hub may be the one that has passed over the other's seat.
            found[member.stage] = _seat(sizes, member, choice.bearing(member.side).d)
    integral = [member.gear for member in spec.members if member.gear and found[member.stage] is None]
    return replace(sizes, steel=_steel(spec, integral), seats=found)


def _over_couplings(spec: ShaftSpec) -> float:
    return max((1.02 * clutch.spline.major + 3.0 for clutch in spec.clutches.values()), default=0.0)


def least_bore(sizes: Sizes) -> float:
    """The least bore of bearings that can be put on: over a coupling's spline, and over an overhung gear's teeth."""
    spec = sizes.spec
    over = [_over_couplings(spec)]
    for member in spec.members:
        if member.side and member.gear and member.side != spec.collar_side and sizes.seats[member.stage] is None:
            over.append(member.gear.d_a + 0.5)
        if member.side and spec.bores.get(member.stage):
            over.append(spec.bores[member.stage] + 1)
    return max(over)


def first_bore(spec: ShaftSpec) -> float:
    """A bearing bore that is surely not too large."""
    ends = any(way.kind in (Beyond.OPEN, Beyond.OVERHUNG) for way in spec.exits.values())
    least = float(torsion_diameter(spec.K_A * spec.torque, 85.0)) if ends else 10.0
    least = max(least, math.sqrt(spec.K_A * max((np.abs(m.force).max() for m in spec.inner), default=0.0) / 60))
    least = max([least, *(member.socket.least_journal for member in spec.members if member.socket)])
    return max(least, 15.0 if ends else 10.0, 1.3 * (spec.stated.bore or 0.0), _over_couplings(spec))
