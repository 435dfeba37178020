"""Joins finished shafts into a `Gearbox`: with gears and meshes, the stages' members, clutches and shaft ends."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearcalc.analysis.loads import Service
from gearcalc.model.bodies import Shaft
from gearcalc.model.couplings import Clutch, Hinge, ShaftJoint
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.gears import GearStage, Member
from gearcalc.model.interfaces import ShaftEnd
from gearcalc.model.meshing import geared, in_mesh
from gearcalc.parts.segments import Surface, spans
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.housings.round.casing import Casing
from gearcalc.synthesis.housings.round.ports import Overhang
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.shafts.sizes import Sizes
from gearcalc.synthesis.shafts.suns import FloatingMembers
from gearcalc.train.graph import Train

_GRIP = 0.8  # the share of its hub's length over which a carrier loads its shaft


def _member(shaft: Shaft, member: ShaftMember, plane: float, overhang: Overhang | None) -> Member:
    carried = member.gear.name if member.gear else overhang.member if overhang else ""
    hub = next((hub for hub in shaft.hubs if hub.carries == carried), None)
    if member.gear:
        mass, width = member.gear.mass if hub else 0.0, member.gear.total_width
        return Member(
            shaft=shaft.name, station=plane, grip=width, plane=plane, mass=mass, centre=plane, integral=not hub
        )
    assert overhang and member.side
    low, high, _ = [*spans(shaft.segments, shaft.start)][-1 if member.side > 0 else 0]  # the root of an integral one
    low, high = (hub.start, hub.end) if hub else (low, high)
    return Member(
        shaft=shaft.name,
        station=(low + high) / 2,
        grip=_GRIP * (high - low),
        plane=plane,
        mass=overhang.mass,
        centre=plane - member.side * overhang.centre,
    )


def _clutches(train: Train, shafts: Mapping[str, Shaft], sizes: Mapping[str, Sizes]) -> Iterator[Clutch]:
    for name in sizes:
        for side, clutch in sizes[name].spec.clutches.items():
            if clutch.home == name:
                other = shafts[clutch.other]
                tip = other.start - clutch.tip_gap if side > 0 else other.end + clutch.tip_gap
                yield clutch.placed(train, (shafts[name].part, other.part), tip, side)


def _ends(shaft: Shaft, sizes: Sizes) -> Iterator[ShaftEnd]:
    stated = sizes.spec.stated
    for low, high, segment in spans(shaft.segments, shaft.start):
        if segment.role == Surface.SHAFT_END:
            yield ShaftEnd(
                shaft.name, (low + high) / 2, stated.radial_load, stated.axial_load, segment.diameter, segment.length
            )


def _joints(shaft: Shaft, sizes: Sizes) -> Iterator[ShaftJoint]:
    """Yield the joint on each seat, as that is made. Hubs and the members that have them both run from low Z."""
    held = zip(shaft.hubs, (member for member in sizes.spec.members if sizes.seats[member.stage]), strict=True)
    for low, high, segment in spans(shaft.segments, shaft.start):
        station = (low + high) / 2
        joint = ShaftJoint(
            name=f"{shaft.name}-end", parts=(shaft.part,), shaft=shaft.name, stage=None, seat=segment, station=station
        )
        if segment.role == Surface.SHAFT_END:
            yield replace(joint, mend=sizes.advice())
        elif segment.role == Surface.HUB_SEAT:
            hub, member = next(held)
            seat, name, parts = sizes.seats[member.stage], sizes.hub_name(member), (shaft.part, hub.carries)
            assert seat
            yield replace(
                joint, name=name, parts=parts, stage=member.stage, shrunk=seat.shrunk, mend=sizes.advice(member)
            )


def _stack_joint(shaft: Shaft, stage: int) -> ShaftJoint:
    """The spline between a floating carrier and the next sun."""
    low, high, seat = next(each for each in spans(shaft.segments, shaft.start) if each[2].role == Surface.HUB_SEAT)
    name, parts = f"{shaft.name}-hub{stage + 1}", (shaft.part, shaft.hubs[0].carries)
    return ShaftJoint(name=name, parts=parts, shaft=shaft.name, stage=stage, seat=seat, station=(low + high) / 2)


def connect_shafts(
    service: Service,
    stages: Sequence[StageResult],
    shafts: Mapping[str, Shaft],
    sizes: Mapping[str, Sizes],
    planes: Mapping[int, float],
    casings: Mapping[int, Casing],
    floating: FloatingMembers,
) -> Gearbox:
    tables, meshed, hinges, bodies = [], [], list[Hinge](), dict(shafts)
    for number, (link, table, stage) in enumerate(zip(service.train.stages, service.design.stage, stages, strict=True)):
        casing, plane, members = casings.get(number), planes[number], []
        bores = list(casing.bores if casing else [None] * len(stage.gears))
        for rank, name in enumerate(link.shafts):
            member, shaft = floating.member(name, number), shafts[name]
            if member.index == 0 and (sun := floating.suns.get(number)):
                bores[0] = sun.bore
                if name in sizes:
                    shaft, hinge = sun.hinged(shaft, plane, -(member.side or 0))
                    bodies[shaft.name], hinges = shaft, [*hinges, hinge]
            elif member.index is not None:
                bores[member.index] = seat.diameter if (seat := sizes[name].seats[number]) else sizes[name].bore
            members.append(_member(shaft, member, plane, casing.ports[rank] if casing else None))
        bare = in_mesh(number, table, stage, [bodies[member.shaft] for member in members], plane)
        gears = tuple(replace(gear, bore=bores[gear.index]) for gear in bare.gears)
        planets = casing.internals.on_pins(bare.planets, plane) if casing else ()
        meshed.append(replace(bare, gears=gears, planets=planets))
        tables.append(GearStage(link.name, table, tuple(members)))
    joints = [joint for name, own in sizes.items() for joint in _joints(shafts[name], own)]
    joints += (_stack_joint(shafts[name], stack.carrier) for name, stack in floating.stacked.items())
    return replace(
        geared(service.design.name, bodies.values(), tables, meshed),
        couplings=(*joints, *hinges, *_clutches(service.train, shafts, sizes)),
        interfaces=tuple(end for name, own in sizes.items() for end in _ends(shafts[name], own)),
    )
