"""Sizes and shapes a floating sun. It has no bearings: its neck ends in a spline.

That spline is crowned and hinges in the socket of a shaft, or in a stack is clamped in the hub of the carrier with
which the sun floats. Distances are mm from the middle of the sun's teeth, towards its spline.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gearcalc.analysis.loads import Service
from gearcalc.analysis.seats import SeatLoad
from gearcalc.analysis.shafts import LEAST_SAFETY, PEAK
from gearcalc.design.schema.stage import Floating
from gearcalc.elements.beam import GRAVITY, BeamLoad, solve_beam
from gearcalc.elements.joints import splined
from gearcalc.elements.shafts.shaft_check import check_shaft
from gearcalc.elements.shafts.walls import largest_bore
from gearcalc.findings import DesignError
from gearcalc.geometry.form import Hand
from gearcalc.model.bodies import Body, Shaft
from gearcalc.model.couplings import Hinge, Hub, HubJoint
from gearcalc.parts.segments import Segment, Surface, total_length
from gearcalc.rating.results import GearResult
from gearcalc.synthesis.housings.round.ports import End, Overhang
from gearcalc.synthesis.layout.estimates import torsion_diameter
from gearcalc.synthesis.layout.floating import Stacked, stacked_shafts
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.shafts.corners import finished
from gearcalc.synthesis.shafts.extensions import Extension, hub_nut, tip_beyond
from gearcalc.synthesis.shafts.seats import OVERHANG, JointDemand, Seat, radius_within, size_seat, step
from gearcalc.synthesis.shafts.sizes import gear_steel
from gearcalc.synthesis.shafts.sockets import Socket
from gearcalc.synthesis.shafts.specs import HOLLOW_PAYS
from gearcalc.synthesis.shafts.toothing import clear_of_roots, toothed_segments

_FIRST_STRESS = 150.0  # MPa of nominal shear, which no spline bears in fatigue
_SMALLEST = 14.0  # spline
_RESERVE = 1.1  # on the least safety, for the bending that the meshes add to the torque
_ENGAGED = 0.3, 0.7  # diameters: the shortest and the longest spline, for the torque alone
_HOLLOW = 0.55  # of the neck
_OVER_NECK = 1.15  # a spline's core this much thicker than the neck is not the weak place


@dataclass(frozen=True)
class FloatingSun:
    gear: GearResult
    stage: int
    joint: Socket | Seat
    bore: float = 0.0

    @property
    def spline_core(self) -> float:
        spline = self.joint.spline if isinstance(self.joint, Socket) else self.joint.bore.spline
        assert spline
        return spline.minor

    @property
    def neck(self) -> float:
        """Behind a crowned spline it lets the hob run out. Before a hub it is the shoulder, if the roots allow that."""
        wanted = self.joint.shoulder if isinstance(self.joint, Seat) else math.floor(2 * self.spline_core - 0.5) / 2
        return min(wanted, clear_of_roots(self.gear))

    @property
    def nut(self) -> Extension:
        assert isinstance(self.joint, Seat)
        return hub_nut(self.joint)

    def contour(self, reach: float, toward: int = 1) -> tuple[Segment, ...]:
        """From low Z, if the spline lies `toward` +Z or -Z. `reach` is to the socket's mouth or the hub's shoulder."""
        joint, gear = self.joint, self.gear
        if isinstance(joint, Socket):
            tip = joint.depth - joint.play - joint.first_tooth - joint.engaged
            reach += joint.first_tooth
            beyond = [
                Segment(joint.engaged, joint.spline.major, Surface.COUPLING, chamfer=0.5, spline=joint.spline),
                Segment(round(tip, 6), self.neck, Surface.TIP, chamfer=0.5),
            ]
        else:
            collar = float(math.ceil(0.04 * joint.diameter + 1)) * (joint.shoulder > self.neck)
            reach -= collar
            beyond = [Segment(collar, joint.shoulder, Surface.SHOULDER), *joint.shaft, *self.nut.segments]
        fillet = radius_within(0.08 * self.neck)
        neck = Segment(round(reach - gear.total_width / 2, 6), self.neck, Surface.BODY, fillet=fillet)
        outward = [tip_beyond(gear), *toothed_segments(gear)[::toward], neck, *(each for each in beyond if each.length)]
        return tuple(finished(outward[::toward]))

    def end(self, of_shaft: End | None = None) -> End:
        """What its own housing must know of it, and of the shaft that has its socket."""
        tip, girth = tip_beyond(self.gear), self.joint.shoulder if isinstance(self.joint, Seat) else self.neck
        own = End(girth, 0.0, 0.0, tip.length, tip.diameter, floats=True, stacked=not of_shaft)
        return replace(own, standoff=of_shaft.standoff, bearing_diameter=of_shaft.bearing_diameter) if of_shaft else own

    def hub_end(self) -> End:
        """What the housing of the carrier that it holds must know of it."""
        seat, nut = self.joint, self.nut
        assert isinstance(seat, Seat)
        return End(
            seat.shoulder,
            seat.length,
            seat.outer_diameter,
            nut.length,
            nut.clear_diameter,
            stacked=True,
            spanner=nut.spanner,
        )

    def _shaft(self, body: Body, plane: float, toward: int, reach: float) -> Shaft:
        segments, tip = self.contour(reach, toward), self.gear.total_width / 2 + tip_beyond(self.gear).length
        length = total_length(segments)
        return Shaft(
            name=body.name,
            part=self.gear.name,
            frame=body.frame,
            turns=body.turns,
            start=round(plane - tip if toward > 0 else plane + tip - length, 9),
            segments=segments,
            bore=(Segment(length, self.bore, Surface.BORE, chamfer=1.0),) if self.bore else (),
            steel=gear_steel(self.gear),
        )

    def hinged(self, holder: Shaft, plane: float, toward: int) -> tuple[Shaft, Hinge]:
        """The sun in the socket of a shaft that lies `toward` +Z or -Z of it."""
        socket, mouth, name = self.joint, holder.start if toward > 0 else holder.end, self.gear.name
        assert isinstance(socket, Socket)
        sun = self._shaft(replace(holder, name=name), plane, toward, abs(mouth - plane))
        return sun, Hinge(
            name=f"{name}-hinge",
            parts=(name, holder.part),
            bodies=(name, holder.name),
            station=mouth + toward * (socket.first_tooth + socket.engaged / 2),
            spline=socket.spline,
            engaged=socket.engaged,
            stops=(holder.name, holder.name) if socket.stopped else (None, None),
        )

    def with_carrier(self, body: Body, plane: float, carrier: str, shoulder: float, last: bool) -> Shaft:
        """The sun with a carrier, whose hub abuts at the station `shoulder`.

        A thrust pad has its seat at the carrier's end, and in the `last` floating body of a stack at the sun's too.
        """
        seat, toward, (nut,) = self.joint, 1 if shoulder > plane else -1, self.nut.retainers
        assert isinstance(seat, Seat)
        face = shoulder + toward * seat.length
        (low, high), (start, end) = sorted((shoulder, face)), sorted((face, face + toward * nut.end))
        shaft, d = self._shaft(body, plane, toward, abs(shoulder - plane)), max(1.05 * self.bore + 3, 0.3 * self.neck)
        pad = Segment(float(math.ceil(0.04 * d + 3)), float(math.ceil(d)), Surface.RECESS, fit="H7")
        between = round(shaft.end - shaft.start - (1 + last) * pad.length, 6)
        return replace(
            shaft,
            bore=(*[pad] * last, Segment(between, self.bore, Surface.BORE if self.bore else Surface.PLAIN), pad)[
                ::toward
            ],
            hubs=(Hub(carrier, low, high, (seat.bore,), seat.outer_diameter, seat.joint),),
            retainers=(replace(nut, start=start, end=end),),
        )


def _socket(member: ShaftMember, d: float, K_A: float, gap: float) -> Socket | None:
    torque, thrust = (K_A * float(np.abs(values).max()) for values in (member.torque, member.thrust))
    spline, stopped = splined.involute_spline(d), bool(member.gear and member.gear.hand != Hand.DOUBLE)
    engaged = math.ceil(max(splined.needed_length(torque, spline, splined.CROWNED), _ENGAGED[0] * d))
    if engaged > _ENGAGED[1] * d or not splined.check_stop("", thrust, spline).passed:
        return None
    return Socket(spline, float(engaged), stopped, (0.5 if d < 100 else 1.0) if stopped else float(math.ceil(gap)))


def _hub_seat(member: ShaftMember, d: float, K_A: float) -> Seat | None:
    load = SeatLoad(K_A * float(np.abs(member.torque).max()), np.zeros(1))
    seat = size_seat(JointDemand("", load, 0.0, 0.0, None, False, ""), d, HubJoint.SPLINE)
    return seat if seat and seat.margin >= 1 and seat.length <= _ENGAGED[1] * d + 2 * OVERHANG else None


def _is_strong(sun: FloatingSun, member: ShaftMember, service: Service) -> bool:
    width, running, torque = sun.gear.total_width, service.cases.running, service.K_A * member.torque
    segments = sun.contour(width / 2 + sun.neck)
    length, start = total_length(segments), -width / 2 - segments[0].length
    bore, end = (Segment(length, sun.bore),) * bool(sun.bore), start + length - segments[-1].length
    beam = solve_beam(
        segments, (0.0, end), [BeamLoad(0.0, M_z=torque), BeamLoad(end, M_z=-torque)], bore=bore, start=start
    )
    peak = np.where(running, max(1.0, PEAK / service.K_A), 1.0)
    least = _RESERVE * (service.design.rating.min_shaft or LEAST_SAFETY)
    sections = check_shaft(beam, gear_steel(sun.gear), peak=peak, cycling=running)
    return all(min(section.S_fatigue, section.S_yield) >= least for section in sections)


def _most_bore(sun: FloatingSun) -> float:
    return min(map(largest_bore, sun.contour(sun.gear.total_width + sun.neck)))


def size_sun(member: ShaftMember, service: Service, gap: float, stacked: bool) -> FloatingSun:
    """The sun with the smallest spline that passes. One whose roots leave too thin a neck is left for the rating."""
    gear, design, K_A = member.gear, service.design, service.K_A
    assert gear
    stated, layout = design.stage[member.stage].bore[0], design.layout
    first = max(float(torsion_diameter(K_A * np.abs(member.torque).max(), _FIRST_STRESS)), _SMALLEST, stated or 0.0)
    for d in itertools.accumulate(itertools.repeat(0), lambda d, _: d + step(d), initial=_on_step(first)):
        if not (joint := _hub_seat(member, d, K_A) if stacked else _socket(member, d, K_A, gap)):
            continue
        solid = FloatingSun(gear, member.stage, joint)
        last, most = solid.spline_core > _OVER_NECK * clear_of_roots(gear), _most_bore(solid)
        pays = layout.hollow_shafts if layout.stated("hollow_shafts") else solid.neck >= HOLLOW_PAYS
        bore = 5.0 * (min(_HOLLOW * min(solid.neck, solid.spline_core), most) // 5) * pays
        sun = replace(solid, bore=bore * (bore >= 10) if stated is None else stated)
        if sun.bore <= most and _is_strong(sun, member, service):
            return sun
        if last and sun.bore > most:
            raise DesignError(
                f"stage.{member.stage}.bore: {sun.bore:g} leaves too little wall in the Ø{sun.neck:g} neck of the "
                f"floating {gear.name}; state {math.floor(most)} or less, or leave it open"
            )
        if last:
            return solid if stated is None else sun
    raise AssertionError("some spline is large enough")


def _on_step(d: float) -> float:
    return step(d) * math.ceil(d / step(d))


@dataclass(frozen=True)
class FloatingMembers:
    """All that floats in a train."""

    loads: Mapping[str, Sequence[ShaftMember]]  # what the stages put on each shaft of the train
    suns: Mapping[int, FloatingSun]  # by stage
    stacked: Mapping[str, Stacked]  # by shaft

    @classmethod
    def sized(cls, service: Service, loads: Mapping[str, Sequence[ShaftMember]], gap: float) -> Self:
        stacked, tables = stacked_shafts(service.design, service.train), service.design.stage
        suns = {
            member.stage: size_sun(member, service, gap, name in stacked)
            for name, members in loads.items()
            for member in members
            if member.index == 0 and tables[member.stage].floating == Floating.SUN
        }
        return cls(loads, suns, stacked)

    def member(self, shaft: str, stage: int) -> ShaftMember:
        return next(member for member in self.loads[shaft] if member.stage == stage)

    def in_socket(self, member: ShaftMember) -> ShaftMember:
        """A member as its shaft sees it."""
        sun = self.suns.get(member.stage) if member.index == 0 else None
        return (
            replace(member, gear=None, index=None, socket=sun.joint)
            if sun and isinstance(sun.joint, Socket)
            else member
        )

    def with_overhang(self, shaft: str, stage: int, port: Overhang, K_A: float) -> Self:
        """Lengthen the hub of a floating carrier, if it needs that where its housing has put it."""
        sun, member = self.suns[self.stacked[shaft].sun], self.member(shaft, stage)
        if member.gear or not isinstance(seat := sun.joint, Seat):
            return self
        torque, weight = K_A * float(np.abs(member.torque).max()), -1j * GRAVITY * port.mass
        load = SeatLoad(torque, K_A * member.force, weight=weight, centre=port.centre)
        longer = size_seat(
            JointDemand("", load, 0.0, 0.0, None, False, "", port.hub_at), seat.diameter, seat.joint, seat.length
        )
        return replace(self, suns={**self.suns, sun.stage: replace(sun, joint=longer or seat)})

    def end(self, shaft: str, stage: int) -> End:
        """What a stage's housing must know of a shaft that has no bearings."""
        sun = self.suns[self.stacked[shaft].sun]
        return sun.end() if sun.stage == stage else sun.hub_end()
