"""Gives every unit, and every part of every shaft, its place along Z, working out from the input."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers
from gearcalc.findings import Finding
from gearcalc.model.bodies import Beyond, Body, Shaft
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.meshing import chain_phases, shaft_turns
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.housings.gear_case import CaseClutch, CaseGear, GearCase
from gearcalc.synthesis.housings.proportions import Proportions, cover_size
from gearcalc.synthesis.housings.round.casing import Casing
from gearcalc.synthesis.housings.round.place import PlacedCasing
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.housings.round.stacks import stacked
from gearcalc.synthesis.layout.connecting import connect_shafts
from gearcalc.synthesis.layout.gear_planes import GearPlane
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.layout.packing import pack_box
from gearcalc.synthesis.layout.topology import SIDES, ShaftGroup, Side, Topology, opposite
from gearcalc.synthesis.shafts.contour import ShaftPlace, build_shaft
from gearcalc.synthesis.shafts.extensions import bearing_extension, clearance_length, hub_extension, past_screws
from gearcalc.synthesis.shafts.sizes import Sizes
from gearcalc.synthesis.shafts.suns import FloatingMembers

_INLET_ROOM = 45.0  # between two bearings


@dataclass(frozen=True)
class Drivetrain:
    """All that turns, in its place, and the room that the housings must give it."""

    gearbox: Gearbox  # as yet without housings or parts
    sizes: Mapping[str, Sizes]
    cases: tuple[GearCase, ...]
    casings: tuple[PlacedCasing, ...]
    findings: tuple[Finding, ...] = ()
    forces: Mapping[str, Numbers] = field(default_factory=dict)  # of each bearing on its housing


def _spigot(sizes: Sizes) -> float:
    """How deep a bearing lies in its bore: room for its end float, and as much again in which its cover centres."""
    return 2 * sizes.choice.end_room


def _standing(sizes: Sizes, side: Side) -> float:
    """How far a bearing's retaining ring or flange stands out from the housing's face, with its screws."""
    cover = cover_size(sizes.choice.bearing(side).D)
    return cover.thickness + cover.bolt if sizes.spec.in_box or sizes.has_ring(side) else 0.0


def _near_face(sizes: Sizes, member: ShaftMember) -> float:
    """How far an overhung member must stay from the housing's face, for what lies between."""
    assert member.side
    own = member.side != sizes.spec.collar_side
    nut = bearing_extension(sizes, member.side, _spigot(sizes), None).length if own else 0.0
    clearance = clearance_length(member.gear) if member.gear else 0.0
    return max(_standing(sizes, member.side) + sizes.spec.gap + 1, nut + clearance)


def casing_end(sizes: Sizes, stage: int, standoff: float | None) -> End:
    """What a round housing must know of the shaft that reaches into it."""
    member = sizes.spec.member(stage)
    assert member.side
    seat, tip, bearing = sizes.seats[stage], hub_extension(sizes, member), sizes.choice.bearing(member.side)
    if head := sizes.head(member):
        return End(bearing.d_a, head.length, head.diameter, 0.0, 0.0, None, bearing.D, integral=member.integral)
    return End(
        shaft_diameter=max(bearing.d_a, seat.shoulder if seat else 0.0),
        hub_length=seat.length if seat else 0.0,
        hub_diameter=seat.outer_diameter if seat else 0.0,
        tip_length=tip.length,
        tip_diameter=max([tip.clear_diameter, *(segment.diameter for segment in tip.segments[-1:])]),
        standoff=standoff,
        bearing_diameter=bearing.D,
        spanner=tip.spanner,
    )


def standoff(box: ShaftGroup, sizes: Mapping[str, Sizes], side: Side) -> float:
    """How far the covers on one face of a box may stand proud of it, with their screws."""
    shafts = [sizes[column[-1 if side > 0 else 0]] for column in box.columns]
    covered = [shaft for shaft in shafts if shaft.spec.exits[side].kind != Beyond.OVERHUNG]

    def proud(shaft: Sizes) -> float:
        face = _spigot(shaft)
        return past_screws(shaft, side, face, bearing_extension(shaft, side, face, None).cover_end) - face

    return max(map(proud, covered), default=0.0)


class _Placer:
    def __init__(
        self, service: Service, stages: Sequence[StageResult], plan: Topology, sizes: Mapping[str, Sizes]
    ) -> None:
        self.train, self.stages, self.plan, self.sizes = service.train, stages, plan, sizes
        self.bodies = {
            name: Body(name=name, frame=frame, turns=shaft_turns(service.train, service.states, name))
            for name, frame in plan.frames.items()
        }
        self.places: dict[str, ShaftPlace] = {}
        self.cases: list[tuple[ShaftGroup, tuple[float, float], tuple[float, float], Proportions]] = []
        self.planes: dict[int, float] = {}

    def box(self, box: ShaftGroup, order: Sequence[GearPlane], side: Side, face: float) -> None:
        sizes = self.sizes
        packed = pack_box(box, order, sizes, self.plan.centres)
        walls, bosses = packed.walls, []
        for end in SIDES:
            in_wall = [sizes[shaft] for shaft in box.shafts if (shaft, end) not in packed.pedestals]
            depth = max(shaft.choice.bearing(end).B + _spigot(shaft) for shaft in in_wall)
            bosses.append(float(math.ceil(max(walls.boss_length, walls.shoulder + depth))))
        origin = face + bosses[0] if side < 0 else face - bosses[1] - packed.width
        inside = (origin, origin + packed.width)
        faces = (inside[0] - bosses[0], inside[1] + bosses[1])
        self.planes |= {number: origin + plane for number, plane in packed.planes.items()}
        phases = {
            (shaft, number): phase
            for number in box.stages
            for shafts in [self.train.stages[number].shafts]
            for shaft, phase in zip(
                shafts, chain_phases(self.stages[number], [self.bodies[name].frame for name in shafts]), strict=True
            )
        }

        def support(shaft: str, end: Side) -> tuple[float, float, bool]:
            half = sizes[shaft].choice.bearing(end).B / 2
            if (shaft, end) in packed.pedestals:
                middle = origin + packed.pedestals[shaft, end]
                return middle, middle + end * (half + walls.shoulder), True
            return inside[end > 0] + end * (walls.shoulder + half), faces[end > 0], False

        for shaft in box.shafts:
            inner, low, high = sizes[shaft].spec.inner, support(shaft, -1), support(shaft, 1)
            self.places[shaft] = ShaftPlace(
                self.bodies[shaft],
                bearings=(low[0], high[0]),
                faces=(low[1], high[1]),
                pedestals=(low[2], high[2]),
                lip=walls.shoulder,
                middles={member.stage: self.planes[member.stage] for member in inner},
                phases={member.stage: phases[shaft, member.stage] for member in inner},
                carries={member.stage: member.gear.name for member in inner if member.gear},
            )
        for shaft in box.shafts:
            for end, way in self.plan.exits[shaft].items():
                if way.through:
                    self._lead_through(shaft, way.through, end)
        self.cases.append((box, inside, faces, walls))

    def _lead_through(self, shaft: str, sleeve: str, side: Side) -> None:
        bearing, place = self.sizes[sleeve].choice.bearing(side), self.places[sleeve]
        far = place.bearings[side > 0] + side * bearing.B / 2
        face = side * (place.faces[side > 0] - far)
        end = past_screws(
            self.sizes[sleeve], side, face, bearing_extension(self.sizes[sleeve], side, face, None).cover_end
        )
        self.places[shaft] = replace(self.places[shaft], quill_end={side: far + side * end})

    def bearing_housing(self, shaft: str, side: Side, face: float) -> None:
        sizes = self.sizes[shaft]
        spec, (first, second) = sizes.spec, sizes.choice.bearings
        kinds = (self.stages[member.stage].kind for member in spec.members)
        bent = spec.stated.radial_load or any(kind.overhung and not kind.coaxial for kind in kinds)
        spigot = _spigot(sizes)
        apart = (1.8 if bent else 0.7) * first.d
        if spec.compact and not bent:  # only weight tilts it; the rest is room for an oil inlet
            apart = min(apart, 0.1 * first.d + _INLET_ROOM)
        length = float(math.ceil(2 * spigot + first.B + second.B + apart + 10))
        start = face if side < 0 else face - length
        bearings = (start + spigot + first.B / 2, start + length - spigot - second.B / 2)
        self.places[shaft] = ShaftPlace(
            self.bodies[shaft], bearings, (start, start + length), (False, False), 0, {}, {}, {}
        )

    def overhang(self, shaft: str, number: int, casing: Casing) -> tuple[float, float]:
        """From a round housing's plane to the face of this shaft's housing, and to the middle of its member."""
        sizes, rank = self.sizes[shaft], shaft != self.train.stages[number].from_
        member, port = sizes.spec.member(number), casing.ports[rank]
        assert member.side
        half, standing = sizes.width(member) / 2, 0.0 if sizes.spec.in_box else _standing(sizes, member.side)
        if member.socket:  # its mouth, with the nut or shoulder round it, stays outside the carrier
            beyond = bearing_extension(sizes, member.side, _spigot(sizes), None).length
            beyond = (math.ceil(0.03 * sizes.choice.bearings[0].d + 4) if sizes.head(member) else beyond) - _spigot(
                sizes
            )
            face = float(math.ceil(max(port.wall_at + standing, casing.shell.ends[rank].inside + beyond)))
            return face, face - beyond
        middle = 0.0 if port.hub_at is None else port.hub_at + half
        return float(math.ceil(max(port.wall_at + standing, middle + half + _near_face(sizes, member)))), middle

    def hang(self, shaft: str, number: int, casing: Casing) -> None:
        place, port = self.places[shaft], casing.ports[shaft != self.train.stages[number].from_]
        middle = self.planes[number] - self.plan.side_of(shaft, number) * self.overhang(shaft, number, casing)[1]
        sizes, gears = self.sizes[shaft], self.stages[number].gears
        overlap = max(casing.internals.mate_width - gears[0].total_width, 0.0) / 2 + sizes.spec.gap + 0.5
        self.places[shaft] = replace(
            place,
            overlaps={**place.overlaps, number: overlap},
            middles={**place.middles, number: middle},
            phases={**place.phases, number: 0.0},
            carries={**place.carries, number: port.member},
        )


def place_drivetrain(
    service: Service,
    stages: Sequence[StageResult],
    plan: Topology,
    orders: Mapping[str, Sequence[GearPlane]],
    sizes: Mapping[str, Sizes],
    casings: Mapping[int, Casing],
    floating: FloatingMembers,
) -> Drivetrain:
    train, placer, casings = service.train, _Placer(service, stages, plan, sizes), dict(casings)

    def half(number: int, shaft: str) -> tuple[Casing, int]:
        return casings[number], -1 if shaft == train.stages[number].from_ else 1

    def plane_of(number: int, shaft: str, side: Side) -> float:
        if shaft not in floating.stacked:
            return placer.places[shaft].faces[side > 0] + side * placer.overhang(shaft, number, casings[number])[0]
        before = sum(floating.stacked[shaft]) - number
        distance, casings[before], casings[number] = stacked(half(before, shaft), half(number, shaft))
        return placer.planes[before] + side * distance

    def built(shaft: str) -> Shaft:
        if shaft not in floating.stacked:
            return build_shaft(sizes[shaft], placer.places[shaft])
        number, own = floating.stacked[shaft]
        (casing, side), sun = half(number, shaft), floating.suns[own]
        port = casing.ports[side > 0]
        shoulder = placer.planes[number] - plan.side_of(shaft, number) * (
            (port.hub_at or 0.0) + sun.hub_end().hub_length
        )
        last = all(other.carrier != own for other in floating.stacked.values())
        return sun.with_carrier(placer.bodies[shaft], placer.planes[own], port.member, shoulder, last)

    def enter(shaft: str, side: Side, face: float) -> None:
        if box := plan.box_of(shaft):
            placer.box(box, orders[box.name], side, face)
        else:
            placer.bearing_housing(shaft, side, face)

    enter(train.input, -1, 0.0)
    for number, shaft in plan.casings:
        link, casing, side = train.stages[number], casings[number], plan.side_of(shaft, number)
        beyond = link.to if shaft == link.from_ else link.from_
        plane = placer.planes[number] = plane_of(number, shaft, side)
        if beyond in sizes:
            enter(beyond, opposite(side), plane + side * placer.overhang(beyond, number, casing)[0])
        for name in sizes.keys() & {shaft, beyond}:
            placer.hang(name, number, casing)
    shafts = {name: built(name) for name in train.shafts}
    gearbox = connect_shafts(service, stages, shafts, sizes, placer.planes, casings, floating)
    placed = tuple(
        PlacedCasing(
            casings[number],
            number,
            placer.planes[number],
            plan.side_of(link.from_, number),
            (shafts[link.from_], shafts[link.to]),
            (not plan.box_of(link.from_), not plan.box_of(link.to)),
        )
        for number, link in enumerate(train.stages)
        if number in casings
    )
    cases = tuple(_gear_case(gearbox, *case) for case in placer.cases)
    return Drivetrain(gearbox, sizes, cases, placed)


def _gear_case(
    gearbox: Gearbox, box: ShaftGroup, inside: tuple[float, float], faces: tuple[float, float], walls: Proportions
) -> GearCase:
    shafts = {name: gearbox.shafts[name] for name in box.shafts}
    gears = tuple(
        CaseGear(**vars(gear), x=shafts[gear.body].x, y=shafts[gear.body].y, hub=gearbox.hub_of(gear))
        for gear in gearbox.gears.values()
        if gear.body in shafts and (gear.stage in box.stages or gear.index == 0)
    )
    clutches = tuple(
        CaseClutch(**vars(clutch), x=shaft.x, y=shaft.y)
        for shaft in shafts.values()
        for clutch in gearbox.clutches
        if clutch.home == shaft.name
    )
    return GearCase(box.name, tuple(shafts.values()), gears, box.stages, inside, faces, walls, clutches)
