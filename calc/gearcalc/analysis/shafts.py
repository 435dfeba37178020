"""Puts the loads on a placed shaft, and reads its strength, its stiffness and the mismatch of its gears' flanks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcalc.analysis.forces import MemberLoad
from gearcalc.analysis.loads import Cases, Service
from gearcalc.analysis.outside import outside_loads
from gearcalc.analysis.results import ShaftCurves, ShaftResult
from gearcalc.arrays import Numbers
from gearcalc.elements.beam import GRAVITY, Beam, BeamLoad, core_diameter, critical_speed, solve_beam
from gearcalc.elements.shafts.shaft_check import NotchedSection, check_shaft, shaft_findings
from gearcalc.findings import Code, error
from gearcalc.geometry.form import Hand
from gearcalc.model.bearings import Freedom
from gearcalc.model.bodies import Shaft
from gearcalc.model.couplings import Hinge
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.gears import Member
from gearcalc.parts.segments import Surface, spans
from gearcalc.rating.results import StageResult

LEAST_SAFETY = 1.5  # DIN 743 asks for 1.2 where the loads are certain
PEAK = 2.0  # yield is checked at this multiple of the running loads, for starting, or at K_A if that is more
CRITICAL_MARGIN = 1.25  # the first critical speed over the top speed
_STATIONS = np.linspace(-0.5, 0.5, 9)  # across a face
_AT_AN_END = Surface.RECESS, Surface.GROOVE, Surface.COUPLING, Surface.RUN_OUT  # a socket or a seat, and not the bore


# What would mend a shaft, by its name: at a weak section, or for None its critical speed. A clause in the imperative.
Advice = Callable[[str, NotchedSection | None], str]


def thicken(shaft: str, section: NotchedSection | None) -> str:
    return "use a larger diameter" + " or a stronger steel" * bool(section)


def by_statics(shaft: Shaft) -> bool:
    """Whether it is rated with the reactions of statics, which knows nothing of a preload."""
    return on_two(shaft) and shaft.end_play is None


def on_two(shaft: Shaft) -> bool:
    return len(shaft.bearings) == 2 and all(Freedom.RADIAL in bearing.holds for bearing in shaft.bearings)


@dataclass(frozen=True)
class LoadedShaft:
    """A shaft under the `loads` on its own members, and all else that the gearbox puts on it.

    Statics gives the reactions of two bearings. Those of any other number, or of a pair with a stated play, come from
    the elastic model, and then the outermost take what little that leaves over.
    """

    gearbox: Gearbox
    shaft: Shaft
    loads: Sequence[MemberLoad]
    service: Service
    carried: Sequence[BeamLoad] = ()  # from the bearings of other shafts that stand on it
    elastic: Sequence[Numbers] = ()  # what each of its bearings puts on it: (cases, 5), in N and N·mm

    @property
    def cases(self) -> Cases:
        return self.service.cases

    @property
    def least_safety(self) -> float:
        return self.service.design.rating.min_shaft or LEAST_SAFETY

    @cached_property
    def hinge(self) -> Hinge | None:
        """On which it floats."""
        return next((hinge for hinge in self.gearbox.hinges if hinge.bodies[0] == self.shaft.name), None)

    @property
    def in_train(self) -> str:
        """The shaft of the train with which it turns."""
        return self.hinge.bodies[1] if self.hinge else self.shaft.name

    @cached_property
    def members(self) -> Mapping[int, tuple[Member, MemberLoad]]:
        """By stage. A member that floats on this shaft acts at its hinge, which passes no moment."""
        name, found = self.shaft.name, {}
        hinges = {hinge.bodies[0]: hinge for hinge in self.gearbox.hinges if hinge.bodies[1] == name}
        for load in self.loads:
            for member in self.gearbox.stages[load.stage].members:
                if hinge := hinges.get(member.shaft):
                    at = hinge.station
                    found[load.stage] = (
                        Member(shaft=name, station=at, grip=hinge.engaged, plane=at),
                        replace(load, gear=None),
                    )
                elif member.shaft == name:
                    found[load.stage] = member, load
        return found

    @cached_property
    def _supports(self) -> list[tuple[float, int]]:
        """The load centre and the place of each radial bearing, from low Z."""
        rows = enumerate(self.shaft.bearings)
        return sorted((bearing.load_centre, place) for place, bearing in rows if Freedom.RADIAL in bearing.holds)

    @cached_property
    def centres(self) -> tuple[float, float]:
        """Of its outermost bearings; or its ends, if it has no two."""
        if on_two(self.shaft):
            return self.shaft.bearings[0].load_centre, self.shaft.bearings[1].load_centre
        apart = self._supports and self._supports[-1][0] - self._supports[0][0] >= 1
        return (self._supports[0][0], self._supports[-1][0]) if apart else (self.shaft.start, self.shaft.end)

    @cached_property
    def reactions(self) -> Numbers:
        """(bearings, cases): each one's lateral force on the shaft."""
        if on_two(self.shaft) and not self.elastic:
            return self.beam.reactions
        reactions = np.reshape([force[:, 0] + 1j * force[:, 1] for force in self.elastic], (-1, len(self.speeds)))
        for end in (0, -1) if self._supports else ():
            reactions[self._supports[end][1]] += self.beam.reactions[end]
        return reactions

    @cached_property
    def thrust(self) -> Numbers:
        """Of all but its bearings, along +Z."""
        return self.beam.thrust - sum(force[:, 2] for force in self.elastic)

    @cached_property
    def gravity(self) -> tuple[complex, float]:
        """Its direction across the shaft, and along it."""
        return self.shaft.frame.across(self.gearbox.gravity), self.shaft.frame.along(self.gearbox.gravity)

    def _loads(self) -> Iterator[BeamLoad]:
        name, cases, K_A = self.shaft.name, self.cases, self.service.K_A
        for member, load in self.members.values():
            force, weight = K_A * load.force, GRAVITY * member.mass
            levers = member.plane - member.station, member.centre - member.station
            couple = 1j * ((levers[0] * force + levers[1] * weight * self.gravity[0]) / 1000 + K_A * load.tilt)
            lateral, thrust = force + weight * self.gravity[0], K_A * load.thrust + weight * self.gravity[1]
            moment = (couple.real, couple.imag, K_A * load.torque)
            yield BeamLoad(member.station, lateral.real, lateral.imag, thrust, *moment, width=member.grip)
            if self.hinge:
                yield BeamLoad(self.hinge.station, M_z=-K_A * load.torque, width=self.hinge.engaged)
        yield from outside_loads(self.gearbox, self.service, self.shaft, self.loads)
        for bearing, force in zip(self.shaft.bearings, self.elastic, strict=False):
            yield BeamLoad((bearing.start + bearing.end) / 2, *force.T[:3], *force.T[3:] / 1000)
        yield from self.carried
        for clutch in self.gearbox.clutches:
            shafts = clutch.home, clutch.other
            for own, other, station in zip(shafts, shafts[::-1], clutch.stations, strict=True):
                if own == name:
                    yield BeamLoad(station, M_z=K_A * cases.coupling_torque(name, other))

    @cached_property
    def beam(self) -> Beam:
        shaft, second = self.shaft, self.shaft.bearings[-1].holds if self.shaft.bearings else Freedom(0)
        return solve_beam(
            shaft.segments,
            self.centres,
            list(self._loads()),
            bore=shaft.bore,
            start=shaft.start,
            thrust_at=(int(Freedom.PLUS_Z in second), int(Freedom.MINUS_Z in second)),
            gravity=self.gravity,
        )

    @cached_property
    def sections(self) -> tuple[NotchedSection, ...]:
        running = self.cases.running
        peak = np.where(running, max(1.0, PEAK / self.service.K_A), 1.0)
        return check_shaft(self.beam, self.shaft.steel, peak=peak, cycling=running)

    @cached_property
    def critical_speed(self) -> float:
        shaft, masses = self.shaft, [(member.centre, member.mass) for member, _ in self.members.values()]
        between = [centre for centre, _ in self._supports[1:-1]]
        return critical_speed(shaft.segments, self.centres, masses, bore=shaft.bore, start=shaft.start, between=between)

    @cached_property
    def speeds(self) -> Numbers:
        return self.cases.speed(self.in_train)

    @property
    def diameter(self) -> float:
        """At its bearings; or its least, if it has none."""
        least = min(map(core_diameter, self.shaft.segments))
        return max((bearing.catalogue.d for bearing in self.shaft.bearings), default=least)

    @property
    def speed(self) -> float:
        return float(np.abs(self.speeds).max())

    @cached_property
    def bearing_slope(self) -> float:
        return float(np.abs(self.beam.slope(np.array(self.centres))).max(where=self.cases.running, initial=0))

    @cached_property
    def gear_slope(self) -> float | None:
        gears = [member.station for member, load in self.members.values() if load.gear]
        return (
            float(np.abs(self.beam.slope(np.array(gears))).max(where=self.cases.running, initial=0)) if gears else None
        )

    def opening(self, stage: int, mesh: int, z: Numbers) -> Numbers:
        """How far one member's flanks give way to their mesh's force, at each Z and in each case."""
        member, load = self.members[stage]
        mesh_force = next(each for each in load.mesh_forces if each.mesh == mesh)
        direction = mesh_force.force / np.maximum(np.abs(mesh_force.force), 1e-9)
        if member.integral:
            moved: Numbers = self.beam.deflection(z) + 1j * mesh_force.arm * self.beam.twist(z)
        else:  # a hub is far stiffer than its shaft, and tilts as a whole
            moved = (z - member.station)[:, None] * self.beam.slope(member.station)
        return np.asarray((moved * direction.conj()).real)

    def _curves(self) -> ShaftCurves:
        places = [
            (z, core_diameter(segment))
            for low, high, segment in spans(self.shaft.segments, self.shaft.start)
            for z in np.linspace(
                low + 1e-3, high - 1e-3, 2 + int(40 * segment.length / (self.shaft.end - self.shaft.start))
            )
        ]
        z, d = np.array(places).T
        case = int(np.argmax(np.abs(self.reactions).sum(axis=0)))
        values = (np.abs(read(z)[:, case]) for read in (self.beam.moment, self.beam.torque, self.beam.deflection))
        return ShaftCurves(*(tuple(column.tolist()) for column in (z, d, *values)))

    def result(self, advice: Advice = thicken) -> ShaftResult:
        shaft, beam, name = self.shaft, self.beam, self.shaft.name
        findings = list(
            shaft_findings(name, self.sections, self.least_safety, lambda at: f"To mend it, {advice(name, at)}.")
        )
        if self.critical_speed < CRITICAL_MARGIN * self.speed:
            message = (
                f"Its first bending critical speed is {self.critical_speed:.0f} rpm, less than {CRITICAL_MARGIN:g} "
                f"times its top speed of {self.speed:.0f} rpm. Use narrower gears, or "
                f"{advice(name, None)}."
            )
            findings.append(error(Code.CRITICAL_SPEED, name, message))
        return ShaftResult(
            name=name,
            part=shaft.part,
            material=shaft.steel.name,
            origin=shaft.frame.point((0.0, 0.0, shaft.start)),
            axis=shaft.frame.vector((0.0, 0.0, 1.0)),
            diameter=self.diameter,
            bore=max((step.diameter for step in shaft.bore if step.role not in _AT_AN_END), default=0.0),
            length=shaft.end - shaft.start,
            span=self.centres[1] - self.centres[0],
            mass=beam.mass,
            speed=self.speed,
            torque=self.service.torques[self.in_train],
            bearings=tuple(bearing.name for bearing in shaft.bearings),
            bearing_roles=tuple(bearing.role for bearing in shaft.bearings),
            reactions=tuple(np.abs(self.reactions).max(axis=1).tolist()),
            thrust=float(np.abs(self.thrust).max()),
            deflection=float(beam.largest_deflection.max()),
            slope_at_gears=self.gear_slope and 1000 * self.gear_slope,
            slope_at_bearings=1000 * self.bearing_slope,
            twist=float(
                np.degrees(np.ptp(beam.twist(np.array([shaft.start, *self.centres, shaft.end])), axis=0).max())
            ),
            critical_speed=self.critical_speed,
            S_fatigue=min((section.S_fatigue for section in self.sections), default=float("inf")),
            S_yield=min((section.S_yield for section in self.sections), default=float("inf")),
            required_safety=self.least_safety,
            sections=self.sections,
            curves=self._curves(),
            findings=tuple(findings),
        )


def mismatch(number: int, stage: StageResult, shafts: Sequence[LoadedShaft]) -> tuple[float, ...]:
    """Each mesh's f_sh in µm: how unevenly bending and twist part its flanks across one helix, at nominal load."""
    planes, gear = [shaft.members[number][0].plane for shaft in shafts], stage.gears[0]
    middles = [-(gear.gap + gear.b) / 2, (gear.gap + gear.b) / 2] if gear.hand == Hand.DOUBLE else [0.0]
    values = []
    for mesh in range(len(stage.meshes)):
        width = min(stage.gears[mesh].b, stage.gears[mesh + 1].b)
        gaps = [
            np.sum(
                [shafts[i].opening(number, mesh, planes[i] + middle + width * _STATIONS) for i in (mesh, mesh + 1)],
                axis=0,
            )
            for middle in middles
        ]
        values.append(
            1000 * float(np.ptp(gaps, axis=1).max(where=shafts[0].cases.running, initial=0)) / shafts[0].service.K_A
        )
    return tuple(values)
