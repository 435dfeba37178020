"""Writes a rated gearbox as a REXS model, from which the same safeties follow."""

import re
from typing import NamedTuple

from gearcalc.data.gears.materials import GearMaterial
from gearcalc.design.schema import Rating
from gearcalc.exchange.bearings import write_bearing
from gearcalc.exchange.contours import write_contour
from gearcalc.exchange.design_reading import DUTY_EXTRAS
from gearcalc.exchange.format import files
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.tooth_words import APPLICATION_FACTORS
from gearcalc.exchange.format.vocabulary import Kind, Relation
from gearcalc.exchange.gear_writing import write_gear, write_mesh, write_stated
from gearcalc.exchange.joints import write_joint
from gearcalc.exchange.loads import write_states
from gearcalc.exchange.materials import write_material, write_oil, write_steel
from gearcalc.exchange.placing import uvw
from gearcalc.exchange.structures import write_cage, write_housing
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body, Planet, Shaft
from gearcalc.model.couplings import Cage, Hinge, ShaftJoint
from gearcalc.model.frame import Frame
from gearcalc.model.gears import Member, MountedGear
from gearcalc.parts.segments import Segment
from gearcalc.results import Results

_COUPLING_HUB = 1.6  # diameters of a shaft end, over the hub that stands for the user's coupling


class _Piece(NamedTuple):
    """A shaft of the file, and the station at which its u starts."""

    component: Component
    start: float


class _Writer:
    def __init__(self, results: Results, version: str) -> None:
        self.results, self.gearbox, self.design = results, results.gearbox, results.design
        issued = re.fullmatch(r"\d{4}-\d\d-\d\d", self.design.drawing.date or "")
        date = f"{issued[0] if issued else '1970-01-01'}T00:00:00+00:00"
        self.graph = Graph(application="gearcad", application_version=version, date=date)
        self.unit = self.graph.add(Kind.UNIT, self.design.name).set(model_name=self.design.name)
        self._place(self.unit, Frame(), 0.0)
        self.casing = self.graph.add(Kind.CASING, HOUSING, self.unit)
        self.materials: dict[GearMaterial, Component] = {}
        seats = (joint for joint in self.gearbox.couplings if isinstance(joint, ShaftJoint))
        self.joints = {(joint.shaft, joint.stage): joint for joint in seats}
        self.shafts = {name: self._shaft(self.gearbox.bodies[name]) for name in results.train.shafts}
        self.shafts |= {hinge.bodies[0]: self._floating(hinge) for hinge in self.gearbox.hinges}

    def _place(self, component: Component, frame: Frame, start: float) -> Component:
        return component.set(
            support_vector=uvw(frame.point((0.0, 0.0, start))),
            u_axis_vector=uvw(frame.vector((0.0, 0.0, 1.0))),
            w_axis_vector=uvw(frame.vector((0.0, 1.0, 0.0))),
            reference_component_for_position=self.unit.id,
        )

    def _piece(
        self, name: str, frame: Frame, start: float, *sections: Segment, bore: float = 0, u: float = 0
    ) -> _Piece:
        component = self._place(self.graph.add(Kind.SHAFT, name, self.unit), frame, start)
        write_contour(self.graph, component, sections, [Segment(each.length, bore) for each in sections], u)
        return _Piece(component, start)

    def _join(self, kind: Kind | Component, inner: _Piece, outer: _Piece | Component, station: float) -> Component:
        """A bearing or a coupling, at a station of both its sides."""
        joint = kind if isinstance(kind, Component) else self.graph.add(kind)
        joint.set(u_coordinate_on_shaft_inner_side=max(station - inner.start, 0.0))
        if isinstance(outer, _Piece):
            joint.set(u_coordinate_on_shaft_outer_side=max(station - outer.start, 0.0))
        self.graph.link(Relation.SIDE, joint, inner.component, outer.component if isinstance(outer, _Piece) else outer)
        return joint

    def _shaft(self, body: Body) -> _Piece:
        if not isinstance(body, Shaft):
            return self._piece(body.name, body.frame, 0.0)
        centres = (
            member.centre for stage in self.gearbox.stages for member in stage.members if member.shaft == body.name
        )
        piece = self._piece(body.name, body.frame, min([body.start, *centres]))
        write_contour(self.graph, piece.component, body.segments, body.bore, body.start - piece.start)
        self.graph.link(Relation.REFERENCE, piece.component, write_steel(self.graph, body.steel))
        piece.component.set_custom("mm", end_play=body.end_play)
        for bearing in body.bearings:
            component = write_bearing(self.graph, bearing, on_seat=True)
            self._join(component, piece, self.casing, (bearing.start + bearing.end) / 2)
        return piece

    def _floating(self, hinge: Hinge) -> _Piece:
        """A member on its spline, which is marked as a hinge."""
        piece, holder = self._shaft(self.gearbox.bodies[hinge.bodies[0]]), self.shafts[hinge.bodies[1]]
        seat, at = Segment(hinge.engaged, hinge.spline.major, spline=hinge.spline), hinge.station
        own = ShaftJoint(name=hinge.name, parts=hinge.parts, shaft=hinge.bodies[0], stage=None, seat=seat, station=at)
        joint = write_joint(self.graph, own, piece.component, at - piece.start, holder.component, at - holder.start)
        joint.set_custom(hinge=True, stops=all(hinge.stops))
        piece.component.set_custom(attached=True)
        return piece

    def _hub(self, joint: ShaftJoint, low: float, high: float, outer: float, start: float) -> _Piece:
        """A hub from `low` to `high` on its joint, as a shaft of its own whose u begins at `start`."""
        shaft, frame, d = self.shafts[joint.shaft], self.gearbox.bodies[joint.shaft].frame, joint.seat.diameter
        sleeve = Segment(high - low, max(outer, 1.1 * d))
        hub = self._piece(f"{joint.name} hub", frame, start, sleeve, bore=d, u=low - start)
        hub.component.set_custom(attached=True)
        on_shaft, in_hub = joint.station - shaft.start, joint.station - start
        write_joint(self.graph, joint, shaft.component, on_shaft, hub.component, in_hub)
        return hub

    def _holder(self, number: int, member: Member, gear: MountedGear | None) -> _Piece:
        """The shaft of the file that a stage's member is fixed to: its hub, if it has one."""
        if not (joint := self.joints.get((member.shaft, number))):
            piece = self.shafts[member.shaft]
            if not gear:  # a carrier that is one piece with it
                mass = self.graph.add(Kind.MASS, f"{self.gearbox.stages[number].name}-carrier", piece.component)
                mass.set(mass_of_component=member.mass, u_coordinate_on_shaft=member.centre - piece.start)
                mass.set_custom("mm", grip=member.grip, root=member.station - piece.start)
            return piece
        hub = next(hub for hub in self.gearbox.shafts[member.shaft].hubs if hub.start < joint.station < hub.end)
        start = min(hub.start, member.centre, member.plane - (gear.width / 2 if gear else 0.0))
        piece = self._hub(joint, hub.start, hub.end, hub.outer_diameter, start)
        if not gear:
            piece.component.set_custom("mm", grip=member.grip)
            mass = self.graph.add(Kind.MASS, hub.carries, piece.component)
            mass.set(mass_of_component=member.mass, u_coordinate_on_shaft=member.centre - start)
        return piece

    def _planet(self, gear: MountedGear, root: float, bore: float, stage: Component, cheek: _Piece) -> _Piece:
        body = self.gearbox.bodies[gear.body]
        width = body.width if isinstance(body, Planet) else gear.width
        start, pin_size = gear.plane - width / 2, [Segment(width, row.catalogue.d) for row in body.bearings[:1]]
        planet = self._piece(gear.name, body.frame, start, Segment(width, root), bore=bore)
        pin = self._piece(f"{gear.name} pin", body.frame, start, *pin_size)
        pin.component.set_custom(attached=True)
        planet.component.set(mass_of_component=body.mass if isinstance(body, Planet) else None)
        self.graph.link(Relation.PLANET_SHAFT, stage, planet.component)
        self.graph.link(Relation.PLANET_PIN, stage, pin.component)
        self._join(Kind.COUPLING, pin, cheek, start)
        for row in body.bearings:
            self._join(write_bearing(self.graph, row, on_seat=False), pin, planet, (row.start + row.end) / 2)
        return planet

    def _attached(
        self, name: str, frame: Frame, gear: MountedGear, to: _Piece | None, *sections: Segment, bore: float = 0
    ) -> _Piece:
        """A shaft of the file that is coupled to another, or to the casing."""
        piece = self._piece(name, frame, gear.plane - gear.width / 2, *sections, bore=bore)
        piece.component.set_custom(attached=True)
        self._join(Kind.COUPLING, piece, to or self.casing, gear.plane)
        return piece

    def _carrier(self, name: str, frame: Frame, gear: MountedGear, holder: _Piece | None) -> tuple[Component, _Piece]:
        """A planetary stage, with a cheek of no stated size to which its pins are coupled."""
        stage = self.graph.add(Kind.PLANETARY, name, self.unit)
        carrier = self.graph.add(Kind.CARRIER, f"{name}-carrier", stage)
        shaft, start = holder or self._attached(carrier.name, frame, gear, None), gear.plane - gear.width / 2
        for cage in (each for each in self.gearbox.couplings if isinstance(each, Cage) and each.stage == gear.stage):
            write_cage(carrier, cage)
        self.graph.link(Relation.ASSEMBLY, carrier, shaft.component)
        self.graph.link(Relation.CARRIER_SHAFT, stage, shaft.component)
        cheek = _Piece(self._place(self.graph.add(Kind.CHEEK, carrier.name, carrier), frame, start), start)
        self._join(Kind.COUPLING, shaft, cheek, start)
        return stage, cheek

    def _stage(self, number: int) -> None:
        graph, table, rated = self.graph, self.design.stage[number], self.results.stages[number]
        gears = [gear for gear in self.gearbox.gears.values() if gear.stage == number]
        outer = {gear.body: gear for gear in gears if not rated.gears[gear.index].internal}
        members = {member.shaft: member for member in self.gearbox.stages[number].members}
        shafts = tuple(members) or self.results.train.stages[number].shafts
        holders = {
            n: self._holder(number, members[n], outer.get(n)) if n in members else self.shafts[n] for n in shafts
        }
        frame, within, cheek = self.gearbox.bodies[shafts[-1]].frame, self.unit, None
        if rated.kind.pinned:
            carrier = next((holders[name] for name in shafts if all(gear.body != name for gear in gears)), None)
            within, cheek = self._carrier(rated.name, frame, gears[1], carrier)
        written, axes = {}, {}
        for gear in gears:
            own, holder = rated.gears[gear.index], holders.get(gear.body)
            if cheek and gear.index == 1:
                holder = self._planet(gear, own.d_f, own.bore or 0.0, within, cheek)
            elif own.outer_diameter or not holder:
                rim = [Segment(gear.width, own.outer_diameter)] if own.outer_diameter else []
                holder = self._attached(f"{gear.name} body", frame, gear, holder, *rim, bore=own.d_f)
            if cheek and gear.index != 1:
                graph.link(Relation.CENTRAL_SHAFT, within, holder.component)
            halves = write_gear(graph, holder.component, gear.plane - holder.start, gear.name, table, gear.index, own)
            mass = members[gear.body].mass if gear.body in members and not own.internal else 0.0
            if not (material := self.materials.get(own.material)):
                material = self.materials[own.material] = write_material(graph, own.material)
            for half in halves:
                graph.link(Relation.REFERENCE, half.set(mass_of_component=mass / len(halves) or None), material)
            written[gear.name] = halves
            axes[gear.name] = frame if gear.body == HOUSING else self.gearbox.bodies[gear.body].frame
        meshes: dict[int, Component] = {}
        for mesh in (mesh for mesh in self.gearbox.meshes if mesh.stage == number):
            towards = axes[mesh.gears[0]].towards(axes[mesh.gears[1]])
            for pair in zip(*(written[name] for name in mesh.gears), strict=True):
                component = write_mesh(graph, within, self.design, number, rated, mesh.index, pair, towards)
                meshes.setdefault(mesh.index, component)
        meshes[0].set_custom(floating=table.floating and table.floating.value)
        first = {gear.index: written[gear.name][0] for gear in gears[::-1]}
        write_stated(graph, table, [meshes[i] for i in sorted(meshes)], [first[i] for i in sorted(first)])

    def _ends(self) -> dict[str, Component]:
        train = self.results.train
        loads = {n: self.graph.add(Kind.LOAD, n, self.shafts[n].component) for n in (train.input, *train.outputs)}
        for end in self.gearbox.shaft_ends:
            loads[end.shaft].set(u_coordinate_on_shaft=end.station - self.shafts[end.shaft].start)
            if end.radial_load or end.axial_load:
                loads[end.shaft].set(force_u_direction=end.axial_load, force_v_direction=end.radial_load)
                loads[end.shaft].set_custom(any_direction=True)
            if joint := self.joints.get((end.shaft, None)):
                low, high = (joint.station + side * joint.seat.length / 2 for side in (-1, 1))
                self._hub(joint, low, high, _COUPLING_HUB * joint.seat.diameter, low)
        return loads

    def _clutches(self) -> None:
        ranges = self.results.train.ranges
        placed = {frozenset((clutch.home, clutch.other)): clutch for clutch in self.gearbox.clutches}
        for pair in dict.fromkeys(frozenset(pair) for item in ranges for pair in item.couplings):
            clutch = placed.get(pair)
            home, other = (self.shafts[name] for name in ((clutch.home, clutch.other) if clutch else sorted(pair)))
            component = self.graph.add(Kind.CLUTCH, clutch.name if clutch else "")
            component.set(is_engaged=[pair in map(frozenset, item.couplings) for item in ranges])
            component.set_custom(shifts=True).set_custom("mm", engaged_length=clutch.engaged if clutch else None)
            first, second = clutch.stations if clutch else (0.0, 0.0)
            self._join(component, home, other, first).set(u_coordinate_on_shaft_outer_side=second - other.start)

    def _rules(self) -> None:
        design, gravity = self.design, uvw(self.gearbox.gravity)
        if self.gearbox.shafts:
            directions = {f"direction_vector_gravity_{axis}": part for axis, part in zip("uvw", gravity, strict=True)}
            self.unit.set(account_for_gravity=True, **directions)
            write_housing(self.graph, self.casing, design.layout)
        rating = {key: getattr(design.rating, key) for key in Rating.model_fields}
        implied = APPLICATION_FACTORS.get(design.rating.method)  # the name of that attribute tells the method
        self.unit.set_custom(**rating | {"method": None if implied else design.rating.method})
        self.unit.set_custom(either_way=True, **{key: getattr(design.duty, key) for key in DUTY_EXTRAS})
        if any(stage.factors.K_A for stage in design.stage):
            self.unit.set_custom(application_factor=design.duty.application_factor)

    def model(self) -> Graph:
        results, train = self.results, self.results.train
        for number in range(len(results.stages)):
            self._stage(number)
        self._clutches()
        write_states(self.graph, train, results.states, self.shafts[train.input].component, self._ends())
        write_oil(self.graph, results.stages[0].oil, self.casing)
        self._rules()
        return self.graph


def rexs_text(results: Results, version: str) -> str:
    """The XML of a rated design's gearbox. `version` is gearcad's."""
    return files.dumps(_Writer(results, version).model())
