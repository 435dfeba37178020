"""Makes the `Gearbox` of a file: its shafts with their bearings, the gears on them, and where the loads act."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from gearcalc.analysis.loads import OutsideLoad
from gearcalc.elements.joints.splined import STRAIGHT_SPLINES
from gearcalc.exchange.bearings import read_bearings
from gearcalc.exchange.contours import Contour, read_contour
from gearcalc.exchange.design_reading import Gearing
from gearcalc.exchange.format.graph import Component
from gearcalc.exchange.format.vocabulary import CUSTOM, JOINTS, Kind
from gearcalc.exchange.joints import Held, joint_station, read_joints, read_seats
from gearcalc.exchange.materials import read_steel
from gearcalc.exchange.structures import read_cages
from gearcalc.exchange.train import Chain, Copies, FileTrain, Rigid
from gearcalc.findings import Code, Finding, warning
from gearcalc.model.bodies import Body, Planet, Shaft
from gearcalc.model.couplings import Clutch, Hinge, ShaftJoint
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.gears import GearStage, Member
from gearcalc.model.interfaces import ShaftEnd
from gearcalc.model.meshing import InMesh, geared, in_mesh, shaft_turns
from gearcalc.parts.features import Vector
from gearcalc.parts.segments import Segment, Surface, Teeth
from gearcalc.rating.results import GearResult, StageResult

_LEAST_RIM = 1.2  # modules. With less between its roots and its section, a gear is taken to be cut on the shaft
_PLACED_WITHIN = 0.1  # mm between a centre distance and the shafts' places
FORCES = ("force_u_direction", "force_v_direction", "force_w_direction")
_MOMENTS = ("torque_around_v_axis", "torque_around_w_axis")


def _toothed(gear: GearResult, segment: Segment) -> Segment:
    return Segment(segment.length, gear.d_a, Surface.TEETH, teeth=Teeth(gear.name, gear.form, segment.length / 2))


class GearboxReader:
    """`stages` are the file's gears as rated without their shafts."""

    def __init__(self, found: FileTrain, gearing: Gearing, stages: Sequence[StageResult]) -> None:
        self.found, self.gearing, self.stages = found, gearing, stages
        self.graph, self.places = found.graph, found.places
        shafts = self.graph.of_kind(Kind.SHAFT)
        self.contours = {shaft: read_contour(self.graph, self.places, shaft) for shaft in shafts}
        self.bearings = read_bearings(found, [planet for chain in gearing.chains for planet in chain.planets])
        named = {body.name: body for body in found.body_of.values()}
        self.rigid = {name: named[name] for name in gearing.train.shafts}
        self.cut: dict[Rigid, list[GearResult]] = {body: [] for body in self.rigid.values()}  # on each shaft
        self.held: dict[Rigid, list[Held]] = {body: [] for body in self.rigid.values()}
        self.joints: list[ShaftJoint] = []
        self.floating: dict[Rigid, tuple[Body, Component, str]] = {}  # each sun, with its hinge and that one's holder
        self.findings: list[Finding] = []

    def _contour(self, body: Rigid) -> Contour | None:
        return self.contours.get(body.main) if body.main else None

    def _plane(self, copies: Copies) -> float:
        return sum(map(self.places.middle, copies)) / len(copies)

    def _bore(
        self, chain: Chain, copies: Copies, gear: GearResult, floating: Rigid | None
    ) -> tuple[float | None, bool]:
        """A gear's bore, or a ring's outer diameter; and whether it is cut on its body's shaft."""
        shaft, body = self.places.shaft_of(copies[0]), floating or self.found.body(copies[0])
        stated = max((bore for each in copies if (bore := each.number("inner_diameter")) is not None), default=None)
        if not (shaft and (contour := self.contours[shaft])):
            return None if gear.internal else stated, False
        section, bore = contour.at(self.places.middle(copies[0]))
        if gear.internal:
            return section.diameter if section.diameter > gear.d_f else None, False
        thin = gear.d_f - section.diameter < 2 * _LEAST_RIM * gear.m_n
        if thin and (stated or 0) < section.diameter and shaft is body.main and body in self.cut:
            for half in copies:
                contour.change(self.places.middle(half), half.size("face_width"), partial(_toothed, gear))
            self.cut[body].append(gear)
            return stated or bore, True
        sleeve = thin or body in chain.planets or shaft is not body.main  # the section is the gear's own hub
        return (bore if sleeve and (bore or thin) else section.diameter) if stated is None else stated, False

    def _integral(self, body: Rigid, plane: float) -> Member | None:
        """A carrier that is one piece with its shaft: a mass with a root, which is nearest to this stage."""
        for weight in self.graph.parts(body.main, Kind.MASS) if body.main else ():
            if body.main and (root := weight.number(CUSTOM + "root")) is not None:
                station, grip = self.places.station(body.main, root), weight.size(CUSTOM + "grip", 0.0)
                mass, centre = weight.size("mass_of_component"), self.places.middle(weight)
                if all(abs(centre - plane) <= abs(centre - self._plane(c.gears[1])) for c in self.gearing.chains):
                    return Member(shaft=body.name, station=station, grip=grip, plane=plane, mass=mass, centre=centre)
        return None

    def _carried(self, body: Rigid, plane: float, mass: float) -> Member:
        """A carrier or a ring grips its shaft by the joint that is nearest to the gears."""
        if member := self._integral(body, plane):
            return member
        grips = [
            (joint, other, station)
            for joint in (self.graph.joints_at(body.main) if body.main else ())
            for other in self.graph.sides(joint)
            if joint.kind in JOINTS and body.main and other is not body.main and not joint.flag(CUSTOM + "hinge")
            if (station := joint_station(self.graph, self.places, joint, body.main)) is not None
        ]
        station, grip, centre = plane, 0.0, plane
        for _, hub, station in sorted(grips, key=lambda each: abs(each[2] - plane))[:1]:
            if (grip := hub.size(CUSTOM + "grip", 0.0)) and (contour := self.contours.get(hub)):
                station = (contour.start + contour.end) / 2
            if weight := self.graph.part(hub, Kind.MASS):
                mass, centre = weight.size("mass_of_component"), self.places.middle(weight)
        if contour := self._contour(body):
            station = min(max(station, contour.start), contour.end)
        return Member(shaft=body.name, station=station, grip=grip, plane=plane, mass=mass, centre=centre)

    def _planet(self, body: Body, planets: Sequence[Rigid], gear: GearResult) -> Body:
        """All planets are taken to be like the heaviest, on the fewest rows, each of them like the weakest."""
        if not (rows := min((self.bearings.get(planet, []) for planet in planets), key=len)):
            return body
        every = [row for planet in planets for row in self.bearings[planet]]
        weakest = min(every, key=lambda row: (row.catalogue.C, row.catalogue.C0, row.catalogue.B))
        if any(row.catalogue != weakest.catalogue for row in every if row.catalogue.rated):
            self.graph.assumed.add(f'all its planets\' bearings are like "{weakest.name}"', gear.name)
        mass = max(planet.main.size("mass_of_component", gear.mass) if planet.main else gear.mass for planet in planets)
        bearings = tuple(replace(row, catalogue=weakest.catalogue) for row in rows)
        return Planet(**vars(replace(body, bearings=bearings)), width=rows[-1].end - rows[0].start, mass=mass)

    def _sun(self, chain: Chain, axes: Sequence[Body]) -> Rigid | None:
        """The first gear's own shaft, if that floats on a spline which is marked as a hinge."""
        shaft, holder = self.places.shaft_of(chain.gears[0][0]), self.found.body(chain.gears[0][0])
        for joint in (
            self.graph.joints_at(shaft) if shaft and shaft is not holder.main and holder in chain.bodies else ()
        ):
            if shaft and joint.kind == Kind.SPLINE and joint.flag(CUSTOM + "hinge"):
                sun = Rigid([shaft], shaft.label, shaft)
                self.cut[sun], self.held[sun] = [], []
                self.floating[sun] = replace(axes[chain.bodies.index(holder)], name=sun.name), joint, holder.name
                return sun
        return None

    def _hinge(self, sun: Rigid, joint: Component, holder: str) -> Hinge:
        station = joint_station(self.graph, self.places, joint, sun.members[0])
        seat = contour.at(station)[0] if station is not None and (contour := self._contour(sun)) else None
        if station is None or not (seat and seat.spline):
            joint.refuse("is a hinge that meets no spline on its shaft; check that shaft's sections and its spline")
        stop, bodies = holder if joint.flag(CUSTOM + "stops") else None, (sun.name, holder)
        return Hinge(
            name=joint.label,
            parts=bodies,
            bodies=bodies,
            station=station,
            spline=seat.spline,
            engaged=seat.length,
            stops=(stop, stop),
        )

    def _stage(self, number: int, chain: Chain, axes: Sequence[Body]) -> tuple[GearStage, InMesh]:
        table, stage = self.gearing.design.stage[number], self.stages[number]
        planes = [self._plane(copies) for copies in chain.gears]
        sun = self._sun(chain, axes)
        seats = [self._bore(chain, copies, stage.gears[i], None if i else sun) for i, copies in enumerate(chain.gears)]
        members = []
        for body in chain.bodies:
            index = next((i for i, copies in enumerate(chain.gears) if self.found.body(copies[0]) is body), None)
            gear = stage.gears[1 if index is None else index]
            if index is None or gear.internal:
                members.append(self._carried(body, planes[1 if index is None else index], gear.quantity * gear.mass))
                self.held[body].append(Held(number, members[-1].station))
                continue
            plane, integral = planes[index], seats[index][1]
            mass = sum(half.size("mass_of_component", 0.0) for half in chain.gears[index]) or gear.mass
            own = sun if sun and index == 0 else body
            member = Member(shaft=own.name, station=plane, grip=gear.total_width, plane=plane, centre=plane)
            members.append(replace(member, mass=mass * (not integral), integral=integral))
            self.held[own] += [Held(number, plane, gear)] * (not integral)
        for index, mesh in enumerate(stage.meshes if not chain.planets else ()):
            apart = abs(axes[index].frame.towards(axes[index + 1].frame))
            if apart < _PLACED_WITHIN:
                chain.meshes[index][0].refuse("its two shafts lie on one axis; correct their support_vector")
            if abs(apart - mesh.a) > _PLACED_WITHIN and not self.places.derived:
                remark = f"a centre distance of {mesh.a:g} mm, although its shafts lie {apart:.3f} mm apart"
                self.graph.assumed.add(remark, stage.name)
        axes = [replace(axis, name=member.shaft) for axis, member in zip(axes, members, strict=True)]
        bare = in_mesh(number, table, stage, axes, planes[0])
        gears = tuple(replace(gear, plane=planes[gear.index], bore=seats[gear.index][0]) for gear in bare.gears)
        planets = tuple(self._planet(body, chain.planets, stage.gears[1]) for body in bare.planets)
        return GearStage(stage.name, table, tuple(members)), replace(bare, gears=gears, planets=planets)

    def _shaft(self, axis: Body, rigid: Rigid, stations: Sequence[float]) -> Body:
        """The body as a `Shaft`, if the file gives it a contour."""
        bearings = tuple(self.bearings.get(rigid, ()))
        if not (rigid.main and (contour := self._contour(rigid))):
            if self.bearings:
                message = "The file gives it no shaft_section, so it and its bearings are not rated."
                self.findings.append(warning(Code.NOT_RATED, axis.name, message))
            return replace(axis, bearings=bearings)
        read_seats(self.graph, self.places, rigid.main, contour)
        if len(bearings) == 2 and abs(bearings[0].load_centre - bearings[1].load_centre) < 1:
            rigid.main.refuse("its two bearings act at one place; correct their u_coordinate_on_shaft_inner_side")
        for other in rigid.of_kind(Kind.SHAFT):
            if other is not rigid.main and not other.flag(CUSTOM + "attached"):
                self.graph.assumed.add(f'a rigid part of "{axis.name}", whose own strength is not rated', other.label)
        steel = read_steel(self.graph, rigid.main, [gear.material for gear in self.cut[rigid]])
        body, segments, bore = vars(replace(axis, bearings=bearings)), tuple(contour.segments), tuple(contour.bore)
        shaft = Shaft(**body, part=axis.name, start=contour.start, segments=segments, bore=bore, steel=steel)
        self.joints += read_joints(self.graph, self.places, rigid.main, shaft, self.held[rigid])
        contour.finish(self.graph, rigid.main, [*stations, *(bearing.load_centre for bearing in bearings)])
        return replace(shaft, segments=tuple(contour.segments), end_play=rigid.main.number(CUSTOM + "end_play"))

    def _ends(self) -> Iterator[ShaftEnd]:
        for body in self.found.ends:
            loads = [load for load, own in self.found.loads.items() if own is body]
            if len(loads) != 1:
                where = f'at "{loads[0].label}"' if loads else "at its end, as it has no external_load"
                self.graph.assumed.add(f"all the outside's torque acts {where}", body.name)
            if not loads:
                contour, gears = self._contour(body), body.of_kind(Kind.GEAR, Kind.RING)
                ends = (contour.start, contour.end) if contour else (0.0,)
                plane = sum(map(self.places.middle, gears[:1]))
                yield ShaftEnd(body.name, max(ends, key=lambda end: abs(end - plane)))
            elif loads[0].flag(CUSTOM + "any_direction"):
                u, v, w = (loads[0].number(name) or 0.0 for name in FORCES)
                yield ShaftEnd(body.name, self.places.middle(loads[0]), abs(complex(v, w)), u)
            else:
                yield ShaftEnd(body.name, self.places.middle(loads[0]))

    def _clutches(self) -> Iterator[Clutch]:
        """Without a spline on its shaft and an engaged length, only its place is known, and it is not rated."""
        for clutch in self.found.clutches:
            sides = self.graph.sides(clutch)
            first, second = (
                joint_station(self.graph, self.places, clutch, s) if s.kind == Kind.SHAFT else self.places.middle(s)
                for s in sides
            )
            if first is None or second is None:
                clutch.refuse("needs u_coordinate_on_shaft_inner_side and u_coordinate_on_shaft_outer_side; add them")
            home, other = (self.found.body(side).name for side in sides)
            contour = self._contour(self.rigid[home])
            spline = contour.at(first)[0].spline if contour else None
            yield Clutch(
                name=clutch.label,
                parts=(home, other),
                home=home,
                other=other,
                stations=(first, second),
                spline=spline or STRAIGHT_SPLINES[0],
                engaged=clutch.size(CUSTOM + "engaged_length", 0.0) if spline else 0.0,
                start=first,
                end=second,
                outer_diameter=0.0,
                groove_width=0.0,
                groove_diameter=0.0,
                travel={},
            )

    def _gravity(self) -> Vector:
        unit = self.graph.unit
        given = [unit.number(f"direction_vector_gravity_{axis}") or 0.0 for axis in "uvw"]
        if (counts := unit.flag("account_for_gravity")) is None or (counts and not any(given)):
            self.graph.assumed.add("the parts weigh nothing, as the file gives no direction of gravity")
        size = sum(value**2 for value in given) ** 0.5
        x, y, z = (self.places.turned @ given / size).tolist() if counts and size else (0.0, 0.0, 0.0)
        return x, y, z

    def _outside(self, load: Component, shaft: Component) -> OutsideLoad:
        states = [case.get(load, load) for case in self.gearing.cases]
        forces = tuple(self.places.vector(shaft, [state.number(n) or 0.0 for n in FORCES]) for state in states)
        moments = tuple(self.places.vector(shaft, [0.0, *(s.number(n) or 0.0 for n in _MOMENTS)]) for s in states)
        return OutsideLoad(self.found.body(load).name, self.places.middle(load), forces, moments)

    def outside_loads(self) -> Iterator[OutsideLoad]:
        for body in self.rigid.values():
            for load in body.of_kind(Kind.LOAD):
                if (shaft := self.places.shaft_of(load)) and not load.flag(CUSTOM + "any_direction"):
                    yield self._outside(load, shaft)

    def gearbox(self) -> Gearbox:
        train, axes = self.gearing.train, {}
        for name, rigid in self.rigid.items():
            axis = self.places.axis(rigid.main) if rigid.main else 0j
            turns = shaft_turns(train, self.gearing.states, name)
            axes[name] = Body(name=name, frame=Frame((axis.real, axis.imag, 0.0)), turns=turns)
        if self.places.derived:
            self.graph.assumed.add("the shafts lie where their meshes and bearings put them, as no places are given")
        chains = enumerate(self.gearing.chains)
        stages, meshed = zip(*(self._stage(n, c, [axes[b.name] for b in c.bodies]) for n, c in chains), strict=True)
        if not self.bearings:
            suns = (axis for axis, _, _ in self.floating.values())
            return geared(self.gearing.design.name, (*axes.values(), *suns), stages, meshed)
        ends = tuple(self._ends())
        for end in ends:
            self.held[self.rigid[end.shaft]].append(Held(None, end.station))
        places = [(member.shaft, member.station) for stage in stages for member in stage.members]
        places += [(end.shaft, end.station) for end in ends]
        places += [(load.shaft, load.station) for load in self.outside_loads()]
        places += [(row.base, row.load_centre) for rows in self.bearings.values() for row in rows]
        bodies = [self._shaft(axes[n], body, [z for on, z in places if on == n]) for n, body in self.rigid.items()]
        bodies += (self._shaft(axis, sun, ()) for sun, (axis, _, _) in self.floating.items())
        hinges = [self._hinge(sun, joint, holder) for sun, (_, joint, holder) in self.floating.items()]
        gearbox = geared(self.gearing.design.name, bodies, stages, meshed)
        couplings = (*self.joints, *hinges, *self._clutches(), *read_cages(self.graph, self.gearing.chains, gearbox))
        return replace(gearbox, interfaces=ends, couplings=couplings, gravity=self._gravity())
