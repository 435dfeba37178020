"""A `Gearbox` as one elastic system under its load cases. Each element enters with its own stiffness. N and mm."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from gearcalc.analysis.climate import climates
from gearcalc.analysis.elastic.masses import shaft_lumps, stage_lumps
from gearcalc.analysis.elastic.meshes import HelixContact, helices, mount_of
from gearcalc.analysis.elastic.solver import FREEDOMS, Condensed, Contacts, Equilibrium, solve
from gearcalc.analysis.elastic.structure import RIGID, Mount, Structure, axes_of
from gearcalc.analysis.elastic.supports import TWIST, X, Y, add_body, add_hinge, planet_supports, shaft_supports
from gearcalc.analysis.forces import member_loads
from gearcalc.analysis.loads import Service
from gearcalc.analysis.outside import outside_loads
from gearcalc.arrays import Numbers
from gearcalc.data.housing_materials import housing_material
from gearcalc.elements.beam import GRAVITY
from gearcalc.elements.bearing_contact import Law, bearing_laws, nominal_stiffness
from gearcalc.model.bearings import HOUSING, Freedom
from gearcalc.model.bodies import Body
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.oil import dynamic_viscosity
from gearcalc.rating.results import StageResult
from gearcalc.train import stage_ratio

_STOP = 1e6  # N/mm of a floating member's axial stop, and ...
_STOP_PLAY = 0.25  # ... the mm that it may move to each; both are estimates


def radial_bearings(body: Body) -> int:
    return sum(Freedom.RADIAL in bearing.holds for bearing in body.bearings)


class System:
    """Its elements are its `supports`, then its `helices`, and then the stops of its hinges."""

    def __init__(self, gearbox: Gearbox, service: Service, stages: Sequence[StageResult]) -> None:
        self.gearbox, self.service, self.stages, self.cases = gearbox, service, stages, service.cases
        self.structure = structure = Structure()
        climate, _ = climates(service.design, stages[0].oil.temperature)
        modulus = housing_material(service.design.layout.housing_material).youngs_modulus
        for body in gearbox.rotors.values():
            add_body(structure, body, climate)
        pinned = {gear.body for gear in gearbox.gears.values() if gear.index in stages[gear.stage].kind.pinned}
        shafts = [body for name, body in gearbox.rotors.items() if name not in pinned]
        self.supports = [
            each for body in shafts for each in shaft_supports(structure, body, gearbox.gravity, climate, modulus)
        ]
        self.lumps = [each for shaft in gearbox.shafts.values() for each in shaft_lumps(structure, shaft)]
        self.helices: list[HelixContact] = []
        for number, stage in enumerate(stages):
            self.supports += planet_supports(structure, gearbox, number, stage, climate)
            self.helices += helices(structure, gearbox, number, stage)
            self.lumps += stage_lumps(structure, gearbox, number, stage)
        self._stops = [add_hinge(structure, gearbox, hinge) for hinge in gearbox.hinges]
        self._clutches = list(self._add_clutches())
        self.ends = dict(self._add_ends())
        acting = [*self._outside(), *self._weights(), *self._losses()]
        self.assembly = structure.assembled()
        self.loads = np.zeros((structure.size, len(self.cases.sense)))  # the size of each column in each case
        self.loads[0] = 1.0
        for columns, sizes in acting:
            self.loads[columns] += sizes

    def _add_clutches(self) -> Iterator[tuple[int, Numbers]]:
        """Each one's twist, and whether it is engaged in each case."""
        for clutch in self.gearbox.clutches:
            column, pair = self.structure.columns(1), {clutch.home, clutch.other}
            for sign, name, station in zip((1, -1), (clutch.home, clutch.other), clutch.stations, strict=True):
                frame = self.gearbox.bodies[name].frame
                self.structure.act(column, Mount(name), frame.point((0, 0, station)), sign * axes_of(frame)[:, [TWIST]])
            engaged = [pair in map(set, state.couplings) for state in self.cases.states]
            yield column[0], np.resize(engaged, len(self.cases.sense))

    def _add_ends(self) -> Iterator[tuple[str, int]]:
        """The twist of each shaft end. One without bearings hangs on the coupling outside."""
        for end in self.gearbox.shaft_ends:
            body = self.gearbox.bodies[end.shaft]
            columns = self.structure.on(Mount(end.shaft), body.frame.point((0, 0, end.station)), axes_of(body.frame))
            if not radial_bearings(body):
                self.structure.link(columns[[X, Y]], RIGID)
            yield end.shaft, columns[TWIST]

    def _outside(self) -> Iterator[tuple[Numbers, Numbers]]:
        gearbox, frames = self.gearbox, {name: body.frame for name, body in self.gearbox.bodies.items()}
        members = list(member_loads(self.service, self.stages, frames, gearbox.gravity))
        for name, body in gearbox.rotors.items():
            for load in outside_loads(gearbox, self.service, body, members):
                sizes = np.broadcast_arrays(
                    load.F_x, load.F_y, load.F_z, load.M_x, load.M_y, load.M_z, self.cases.sense
                )
                columns = self.structure.on(Mount(name), body.frame.point((0, 0, load.z)), axes_of(body.frame))
                yield columns, np.array(sizes[:6]) * np.repeat([1, 1000], 3)[:, None]

    def _weights(self) -> Iterator[tuple[Numbers, Numbers]]:
        """With the centrifugal force of what a carrier takes round."""
        for lump in self.lumps:
            frame, mass = lump.body.frame, lump.inertias[0]
            yield lump.columns[:3], GRAVITY * mass * (self.gearbox.gravity @ frame.matrix[:3, :3])[:, None]
            if carrier := lump.body.carrier:
                outward = -frame.towards(self.gearbox.bodies[carrier].frame) / 1000
                force = mass * outward * (self.speed(carrier) * math.pi / 30) ** 2
                yield lump.columns[:2], np.array([force.real, force.imag])

    def _losses(self) -> Iterator[tuple[Numbers, Numbers]]:
        """The torque that a stage of stated efficiency loses, on the member of its `to` shaft."""
        for number, stage in enumerate(self.gearbox.stages):
            if stage.table.efficiency:
                member, ratio = stage.members[-1], float(stage_ratio(stage.table))
                loads = [state.stages[number] for state in self.cases.states]
                lost = self.cases.signed([-load.to_torque - ratio * load.from_torque for load in loads])
                frame, mount = self.gearbox.bodies[member.shaft].frame, mount_of(self.gearbox, number, member.shaft)
                column = self.structure.on(mount, frame.point((0, 0, member.station)), axes_of(frame)[:, [TWIST]])
                yield column, 1000 * self.service.K_A * lost

    def speed(self, body: str) -> Numbers:
        """rpm in each case."""
        turns, input_ = self.gearbox.bodies[body].turns, self.service.train.input
        return self.cases.signed(
            [turns.get(state.range or "", 0.0) * state.speeds[input_] for state in self.cases.states]
        )

    @cached_property
    def bearing_speeds(self) -> Numbers:
        """(supports, cases): rpm of one ring against the other."""
        speeds = {name: self.speed(name) for name in self.gearbox.bodies}
        bases = (
            each.body.carrier or (HOUSING if each.mounted.outer_turns else each.bearing.base) for each in self.supports
        )
        own = [speeds[each.body.name] - speeds[base] for each, base in zip(self.supports, bases, strict=True)]
        return np.abs(own).reshape(-1, len(self.cases.sense))

    @cached_property
    def flanks(self) -> Numbers:
        """(helices, cases): which flank carries, or 0 where the mesh idles."""
        states, meshes = self.cases.states, [helix.mesh for helix in self.helices]
        torques = [self.cases.signed([state.stages[mesh.stage].mesh_torque for state in states]) for mesh in meshes]
        senses = [self.stages[mesh.stage].kind.sense(mesh.index) for mesh in meshes]
        return (np.sign(np.round(torques, 9)) * np.c_[senses]).astype(int)

    @property
    def of_helices(self) -> slice:
        """Their places among the elements."""
        return slice(len(self.supports), len(self.supports) + len(self.helices))

    def freedoms(self, case: int) -> Numbers:
        """The columns of all elements in a case."""
        meshes = (helix.columns[flank or 1] for helix, flank in zip(self.helices, self.flanks[:, case], strict=True))
        return np.concatenate([*(support.columns for support in self.supports), *meshes, *self._stops])

    def flexibility(self, case: int, springs: Numbers, stiffness: Numbers, moving: Numbers, loads: Numbers) -> Numbers:
        """As the assembly gives it, with the clutches that are engaged in a case."""
        engaged = {column: RIGID for column, in_cases in self._clutches if in_cases[case]}
        return self.assembly.linked(engaged).flexibility(springs, stiffness, moving, loads)

    def held(self, case: int, stiffness: Numbers, moving: Numbers, loads: Numbers) -> Numbers:
        """The flexibility with the input held, and `stiffness` (elements, 5, 5) on the elements' freedoms."""
        springs = np.append(self.freedoms(case), self.ends[self.service.train.input])
        matrix = np.pad(block_diagonal(stiffness), (0, 1))
        matrix[-1, -1] = 1e6 * RIGID
        return self.flexibility(case, springs, matrix, moving, loads)

    @cached_property
    def reference(self) -> Numbers:
        stops = [_STOP * (np.arange(FREEDOMS) < 2)] * len(self._stops)
        bearings = (nominal_stiffness(support.mounted) for support in self.supports)
        return np.array([*bearings, *(helix.reference for helix in self.helices), *stops])

    @cached_property
    def condensed(self) -> Condensed:
        size, count = self.reference.size, len(self.cases.sense)
        flexibility, loaded = np.zeros((count, size, size)), np.zeros((count, size))
        kinds = np.vstack([self.flanks < 0, *(in_cases for _, in_cases in self._clutches)])
        _, firsts, kind_of = np.unique(kinds, axis=1, return_index=True, return_inverse=True)
        for kind, case in enumerate(firsts):
            freedoms, alike = self.freedoms(case), kind_of == kind
            loads = np.hstack([self.assembly.unit(freedoms), self.loads[:, alike]])
            moved = self.held(case, self.reference[..., None] * np.eye(FREEDOMS), freedoms, loads)
            flexibility[alike], loaded[alike] = moved[:, :size], moved[:, size:].T
        return Condensed(self.reference, flexibility, loaded)

    @cached_property
    def _laws(self) -> list[tuple[list[int], Law]]:
        oil = self.stages[0].oil
        viscosity = float(dynamic_viscosity(oil, oil.temperature))
        laws = bearing_laws([support.mounted for support in self.supports], self.bearing_speeds, viscosity)
        stops = list(range(self.of_helices.stop, len(self.reference)))
        return [*laws, *[(stops, Contacts(np.eye(2, FREEDOMS), np.array(_STOP), np.array(_STOP_PLAY)))] * bool(stops)]

    def solve(self, teeth: Contacts, near: Equilibrium | None = None) -> Equilibrium:
        laws = [*self._laws, (list(range(len(self.reference))[self.of_helices]), teeth)]
        return solve(self.condensed, laws, near.excess if near else None)

    def movement(self, state: Equilibrium, case: int, columns: Numbers) -> Numbers:
        """How far some columns have moved in a case."""
        loads = self.loads[:, case].copy()
        loads[self.freedoms(case)] -= state.excess[case].ravel()
        return self.held(case, self.reference[..., None] * np.eye(FREEDOMS), columns, loads[:, None])[:, 0]


def block_diagonal(blocks: Numbers) -> Numbers:
    count, size, _ = blocks.shape
    return (np.eye(count)[:, None, :, None] * blocks[:, :, None, :]).reshape(count * size, -1)
