"""Sizes what a planetary stage has inside its ring: the planets' bearings, the carrier, and a fixed sun."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from gearcalc.data.bearings import BearingType
from gearcalc.data.gears.rims import LEAST_RIM
from gearcalc.elements.bearing_catalogue import available_bearings
from gearcalc.findings import Code, DesignError, Finding, error
from gearcalc.geometry.form import Hand
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body
from gearcalc.model.couplings import Cage, SunTube, Torque
from gearcalc.rating.results import StageResult
from gearcalc.stages.planetary.access import no_order, plan_access
from gearcalc.stages.planetary.carrier import Carrier
from gearcalc.stages.planetary.carrier_sizes import (
    FixedSun,
    far_plate,
    size_carrier,
    size_fixed_sun,
    with_catcher,
    with_pins_behind,
)
from gearcalc.stages.planetary.loads import PlanetLoads, planet_loads
from gearcalc.stages.planetary.planet_bearings import PlanetSeat, PlanetSpec, pin_steel, seat_planet
from gearcalc.synthesis.housings.proportions import tapped_depth
from gearcalc.synthesis.housings.round.shell import Room
from gearcalc.synthesis.internals.plates import STEEL, Reach, facing_plate, nut_room
from gearcalc.synthesis.internals.protocol import Access, Hung, Internals, Setting
from gearcalc.train import bearing_life

SUN, CARRIER = 0, None  # as `Setting.side` knows them


def _spacing(stage: StageResult, carrier: Carrier, passing: float, gap: float) -> Iterator[Finding]:
    if carrier.opening < passing + 2 * gap:
        message = (
            f"A shaft or spanner of Ø{passing:.0f} must pass between the planets' pins with a gap of {gap:g}, and they "
            f"leave Ø{carrier.opening:g}. Use a larger centre distance or a larger sun."
        )
        yield error(Code.CLEARANCE, stage.name, message, gears=[stage.gears[0].name])
    if carrier.window < stage.gears[1].d_a / 2 + gap:
        message = f"{carrier.planets} planets leave no room for the carrier's posts. Use fewer or smaller planets."
        yield error(Code.CLEARANCE, stage.name, message)


def _carrier(setting: Setting, seat: PlanetSeat, opening: float, loads: PlanetLoads) -> Carrier:
    sun_side, own_side, gap = setting.side(SUN), setting.side(CARRIER), setting.gap
    closed = own_side if own_side and sun_side else sun_side or -own_side
    carrier = size_carrier(setting.stage, seat, closed, opening, loads, gap)
    if not own_side:
        return carrier
    if sun_side:
        reach = setting.first_reach
        plate = facing_plate(setting.end(own_side), carrier.inside, carrier.cheek, carrier.radius, reach, gap)
    else:
        plate = far_plate(setting.end(own_side), carrier, gap)
    return replace(carrier, plate=replace(plate, recess=min(plate.recess, carrier.opening)))


def _masses(carrier: Carrier, seat: PlanetSeat) -> list[tuple[float, float]]:
    """Of the carrier and its planets, each with its distance towards the closed cheek."""
    return [*carrier.masses(), (carrier.planets * (seat.mass + seat.rows * seat.bearing.mass / 2), 0.0)]


@dataclass(frozen=True, kw_only=True)
class PlanetaryInternals(Internals):
    seat: PlanetSeat
    carrier: Carrier
    stub: FixedSun | None = None

    @classmethod
    def sized(cls, setting: Setting) -> Self:
        design, stage, gap, (sun, gear, _) = setting.design, setting.stage, setting.gap, setting.stage.gears
        sun_side, own_side, mesh = setting.side(SUN), setting.side(CARRIER), stage.meshes[0]
        if gear.quantity < 2:
            raise DesignError(f"stage.{setting.index}.planets: a carrier with one planet is not built; use two or more")
        # What passes between the pins: the sun, the shaft behind it, and the spanner for the carrier's nut.
        nut = nut_room(setting.end(own_side), gap) - 2 * gap if sun_side and own_side else 0.0
        passing = max(sun.d_a, setting.end(sun_side or own_side).shaft_diameter, nut)
        opening, loads = passing + 2 * gap, planet_loads(stage, setting.index, setting.states)
        pin_limit = (mesh.a - opening / 2 - 1) / 0.6
        planet = PlanetSpec(setting.table, setting.index, gear, loads, stage.oil, bearing_life(design), gap, pin_limit)
        seat = seat_planet(planet, available_bearings(design.layout.bearing_catalogue), gear.quantity)
        carrier, access, findings = _carrier(setting, seat, opening, loads), Access(), list[Finding]()
        if gear.hand == Hand.DOUBLE:
            access = plan_access(setting, carrier)
            findings += [] if access.late else [no_order(stage.name)]
            carrier = with_pins_behind(carrier) if access.pins_behind else carrier
        if own_side and seat.bearing.type == BearingType.PLAIN and not (carrier := with_catcher(carrier, gap)).catcher:
            message = (
                "The planets' plain bearings are rated as flooded, but the turning carrier has no room to gather oil "
                "for them. Use larger planets, which may take rolling bearings, or hold the carrier still."
            )
            findings.append(error(Code.BEARING_FILM, planet.name, message))
        cage = Cage(
            name=carrier.name,
            parts=(carrier.name, f"{stage.name}-pin"),
            stage=setting.index,
            posts=carrier.posts,
            steel=STEEL,
            ruling_section=carrier.ruling_section,
            pin_steel=pin_steel(seat.bearing),
            pin_bore=carrier.pin_bore,
        )
        inside = cls(
            setting=setting,
            access=access,
            couplings=(cage,),
            findings=(*findings, *seat.result.findings, *_spacing(stage, carrier, passing, gap)),
            bearings=(seat.result,),
            bores=(None, seat.bearing.D),
            mate_width=max(seat.width, gear.total_width),
            mass=sum(mass for mass, _ in _masses(carrier, seat)),
            turning_radius=carrier.radius,
            seat=seat,
            carrier=carrier,
        )
        return inside if sun_side else inside._with_fixed_sun()

    def _with_fixed_sun(self) -> Self:
        setting, gap, findings = self.setting, self.setting.gap, self.findings
        sun, side, stated = setting.stage.gears[0], setting.side(CARRIER), setting.table.bore[0]
        if stated == 0:
            raise DesignError(
                f"stage.{setting.index}.bore: a fixed sun cannot be solid, as a shaft passes through it; leave it open"
            )
        end, room = setting.end(side), stated or sun.d_f - 2 * LEAST_RIM * sun.m_n
        stub = size_fixed_sun(sun, side, end, stated, (setting.torque(0), setting.side_force), gap)
        parts = sun.name, setting.casting(side)
        tube = SunTube(name=f"{sun.name}-neck", parts=parts, stage=setting.index, diameter=stub.tube, bore=stub.bore)
        if end.shaft_diameter + 2 * gap > room:
            message = (
                f"The carrier's shaft of Ø{end.shaft_diameter:.0f} must pass through the fixed sun, whose bore can be "
                f"Ø{room:.0f}. Use a larger sun."
            )
            findings += (error(Code.CLEARANCE, setting.stage.name, message, gears=[sun.name]),)
        return replace(
            self,
            couplings=(*self.couplings, tube, *stub.bolts.couplings(parts, setting.index, Torque.HOUSING)),
            findings=findings,
            bores=(stub.bore, *self.bores[1:]),
            standing_radius=stub.flange_diameter / 2,
            wall_side=side,
            stub=stub,
        )

    def hung(self, side: int) -> Hung:
        carrier = self.carrier
        if not carrier.plate or side != self.setting.side(CARRIER):
            return super().hung(side)
        (near, far), way = carrier.plate.hub, carrier.closed * side
        masses = [(mass, way * at) for mass, at in _masses(carrier, self.seat)]
        return Hung(carrier.name, near if way > 0 else -far, masses)

    def reach(self, side: int) -> Reach:
        if not self.carrier.plate:
            return replace(self.setting.first_reach, wide=self.carrier.reach(side))
        far, other = self.carrier.plate.hub[1], self.setting.end(-side)
        return Reach(max(far, self.carrier.reach(side)), far + other.tip_length, other.tip_diameter)

    def joint_faces(self) -> dict[int, float]:
        """On the fixed ring, on a fixed carrier's flange, or on the other half."""
        (_, planet, ring), carrier, gap = self.setting.stage.gears, self.carrier, self.setting.gap
        half, side, planets = ring.total_width / 2, self.access.parked, self.seat.width / 2 + gap
        if not self.setting.ring_side:  # a split distance ring fills the room in which a half of the ring has waited
            return {each: half + planets * (each == side) for each in (-1, 1)}
        if carrier.plate:
            return {each: each * side * planets + 0.0 for each in (-1, 1)}
        # Half of a ring in two must wait beside the flange while the planets go in.
        parked = planet.total_width / 2 + half if ring.hand == Hand.DOUBLE else half
        near = max(parked + gap, carrier.inside)
        return {carrier.closed: near + carrier.cheek, -carrier.closed: -near}

    def wide(self, side: int) -> float:
        return max(super().wide(side), self.carrier.reach(side))

    def room(self, side: int, joint: float) -> Room:
        end, carrier, stub = self.setting.end(side), self.carrier, self.stub
        if carrier.plate and carrier.closed == side:
            return Room(end, joint, carrier.reach(side), carrier.plate.hub[1], carrier.plate.boss_diameter)
        if not stub:
            return super().room(side, joint)
        parked = joint + self.setting.stage.gears[-1].total_width / 2 if self.access.parked else 0.0
        wide = max(self.wide(side), parked) + self.setting.gap + stub.bolts.d + stub.flange
        return Room(end, joint, wide, 0.0, 0.0, tapped_depth(stub.bolts.d, stub.flange))

    def on_pins(self, bodies: Sequence[Body], plane: float) -> tuple[Body, ...]:
        return tuple(self.seat.on(body, plane) for body in bodies)

    def churning(self, bodies: Sequence[Body]) -> Iterator[tuple[str, float, float, int]]:
        """One planet dips, and the others run in air."""
        body, (_, planet, ring) = bodies[1], self.setting.stage.gears
        yield body.name, planet.d_a, self.carrier.centre_distance, 1
        yield body.name, planet.d_a, -planet.d_a, planet.quantity - 1
        yield body.carrier or HOUSING, ring.d_a, 0.0, 1
