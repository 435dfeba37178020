"""Sizes the shafts and bearings of rated stages: places all, rates it, and enlarges what fails until it passes."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gearcalc.analysis.assembly.end_float import end_play
from gearcalc.analysis.loads import Service
from gearcalc.analysis.shafts import LoadedShaft
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.machine import LEAST_GAP, GearJoint
from gearcalc.elements.bearing_catalogue import available_bearings
from gearcalc.findings import Code, Finding, error
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.bearings.pairs import TrialShaft
from gearcalc.synthesis.bearings.selection import side_by_side, start_selection
from gearcalc.synthesis.housings.round.casing import Casing, design_casing
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.internals.plates import STEEL
from gearcalc.synthesis.layout.axes import couplings
from gearcalc.synthesis.layout.floating import CARRIER, ring_is_held, shaft_of
from gearcalc.synthesis.layout.gear_planes import gear_plane_order
from gearcalc.synthesis.layout.members import ShaftMember, shaft_members
from gearcalc.synthesis.layout.placing import Drivetrain, casing_end, place_drivetrain, standoff
from gearcalc.synthesis.layout.spacing import free_diameter, spacing_findings
from gearcalc.synthesis.layout.topology import Side, plan_topology
from gearcalc.synthesis.shafts import specs
from gearcalc.synthesis.shafts.clutches import ClutchSize, size_clutch
from gearcalc.synthesis.shafts.mounting import mounting_findings
from gearcalc.synthesis.shafts.sizes import Sizes, shaft_sizes, with_overhang
from gearcalc.synthesis.shafts.suns import FloatingMembers
from gearcalc.synthesis.shafts.weak_places import bore_within, refuse_thin_walls, thin_walls, within_walls

_MOST_ROUNDS = 20


class _Sizer:
    def __init__(self, service: Service, stages: Sequence[StageResult]) -> None:
        design, train = service.design, service.train
        self.service, self.design, self.train, self.states, self.stages = service, design, train, service.states, stages
        self.gap = design.layout.running_gap or LEAST_GAP
        self.cases = service.cases
        self.torques = service.torques
        self.plan = plan_topology(service, stages)
        self.free = FloatingMembers.sized(service, shaft_members(service, stages, self.plan), self.gap)
        self.hung = {shaft: self._members(shaft) for shaft in train.shafts if shaft not in self.free.stacked}
        inner = {shaft: [member for member in hung if not member.side] for shaft, hung in self.hung.items()}
        self.orders = {box.name: gear_plane_order(box, inner, train, self.plan) for box in self.plan.boxes}
        self.clutches = [self._clutch(*pair) for pair in couplings(train)]
        self.floating, self.findings = specs.floating_shafts(design, train, self.hung, self.torques)
        self.catalogue = available_bearings(design.layout.bearing_catalogue)
        known = [self._spec(shaft) for shaft in self.hung]
        specs.refuse(problem for spec in known for problem in specs.stated_problems(spec))
        self.selections = {spec.name: start_selection(spec, self.catalogue) for spec in known}
        self._casings: dict[tuple[int, End, End], Casing] = {}
        self._alone: dict[str, Sizes] = {}  # each shaft's sizes before its round housings have had their say
        self._sizes: dict[str, Sizes] = {}

    def _members(self, shaft: str) -> list[ShaftMember]:
        """A carrier is one piece with its shaft where the bearings can go on from the other end."""
        design, members = self.design, [self.free.in_socket(member) for member in self.free.loads[shaft]]
        stated = next((table for table in design.shaft if table.name == shaft), None)
        apart = stated and (stated.joint not in (None, GearJoint.INTEGRAL) or stated.material not in (None, STEEL))
        carriers = (
            member
            for member in members
            if ring_is_held(design.stage[member.stage]) and shaft_of(design, self.train, member.stage, CARRIER) == shaft
        )
        own = None if apart or self.plan.box_of(shaft) or any(m.gear for m in members) else next(carriers, None)
        padded = any(own and stack.sun == own.stage for stack in self.free.stacked.values())
        pocket = self.stages[own.stage].gears[0].d_a if own and not padded else 0.0
        return [replace(m, integral=True, pocket=pocket) if m is own else m for m in members]

    def _end_torque(self, shaft: str) -> float:
        return float(np.abs(self.cases.outside_torque(shaft)).max())

    def _clutch(self, first: str, second: str) -> ClutchSize:
        K_A = self.design.duty.application_factor
        count = Counter(shaft for pair in couplings(self.train) for shaft in pair)
        through = {
            a for a, b in ((first, second), (second, first)) for e in self.plan.exits[a].values() if e.through == b
        }
        home, other = sorted((second, first), key=lambda shaft: (shaft not in through, -count[shaft]))
        torque = K_A * float(np.abs(self.cases.coupling_torque(home, other)).max())
        stated = {table.name: table.bore or 0.0 for table in self.design.shaft}
        bores = stated.get(home, 0.0), stated.get(other, 0.0)
        return size_clutch(home, other, torque, K_A * self._end_torque(home) if through else None, self.gap, bores)

    def _spec(self, shaft: str) -> specs.ShaftSpec:
        design, box, exits = self.design, self.plan.box_of(shaft), self.plan.exits[shaft]
        index = next((index for index, table in enumerate(design.shaft) if table.name == shaft), None)
        bores = {m.stage: design.stage[m.stage].bore[m.index] for m in self.hung[shaft] if m.index is not None}
        stated = StatedShaft.model_validate({"name": shaft}) if index is None else design.shaft[index]
        clutches: dict[Side, ClutchSize] = {
            side: clutch
            for side, way in exits.items()
            for clutch in self.clutches
            if {clutch.home, clutch.other} == {shaft, way.coupled}
        }
        return specs.ShaftSpec(
            name=shaft,
            key="shaft" if index is None else f"shaft.{index}",
            stated=stated,
            exits=exits,
            members=specs.in_order(self.hung[shaft], self.orders[box.name] if box else ()),
            # A gear whose bore is that of its shaft is cut on it.
            bores={stage: 0.0 if bore == stated.bore else bore for stage, bore in bores.items() if bore is not None},
            clutches=clutches,
            in_box=box is not None,
            floats=shaft in self.floating,
            hollow=design.layout.hollow_shafts if design.layout.stated("hollow_shafts") else None,
            torque=self.torques[shaft],
            end_torque=self._end_torque(shaft),
            K_A=design.duty.application_factor,
            gap=self.gap,
            speed=self.cases.speed(shaft),
            quill_speed=max((float(abs(self.cases.speed(c.home)).max()) for c in clutches.values()), default=0.0),
        )

    def _casing(self, number: int) -> Casing:
        ends = []
        for shaft in self.train.stages[number].shafts:
            if shaft in self.free.stacked:
                ends.append(self.free.end(shaft, number))
                continue
            box = self.plan.box_of(shaft)
            proud = standoff(box, self._sizes, self.plan.side_of(shaft, number)) if box else None
            end, hinged = casing_end(self._sizes[shaft], number, proud), self._sizes[shaft].spec.member(number).socket
            ends.append(self.free.suns[number].end(end) if hinged else end)
        key = (number, ends[0], ends[1])
        if key not in self._casings:
            stage = self.stages[number]
            self._casings[key] = design_casing(self.design, number, stage, self.states, key[1:])
        return self._casings[key]

    def _hang_casings(self) -> dict[int, Casing]:
        """A hub's length moves the carrier on it, and so changes its moment. Hubs only grow, so this ends."""
        self._sizes, casings = dict(self._alone), dict[int, Casing]()
        while True:
            known, casings = casings, {number: self._casing(number) for number, _ in self.plan.casings}
            if all(known.get(number) is casing for number, casing in casings.items()):
                return casings
            for number, casing in casings.items():
                for shaft, port in zip(self.train.stages[number].shafts, casing.ports, strict=True):
                    if shaft in self._sizes:
                        self._sizes[shaft] = with_overhang(self._sizes[shaft], number, port)
                    else:
                        self.free = self.free.with_overhang(shaft, number, port, self.service.K_A)

    def _place(self) -> tuple[Drivetrain, dict[str, TrialShaft]]:
        for name, selection in self.selections.items():
            if name not in self._alone or self._alone[name].choice != selection.choice:
                self._alone[name] = shaft_sizes(selection.spec, selection.choice)
        casings = self._hang_casings()
        placed = place_drivetrain(self.service, self.stages, self.plan, self.orders, self._sizes, casings, self.free)
        gearbox, trials = placed.gearbox, {}
        for name, sizes in self._sizes.items():
            thin = thin_walls(gearbox.shafts[name])
            if (bored := [place for place in thin if not place.socket]) and sizes.spec.bore_is_open:
                self._alone[name] = shaft_sizes(sizes.spec, sizes.choice, bore_within(bored))
                return self._place()
            loaded = LoadedShaft(gearbox, within_walls(gearbox.shafts[name], thin), sizes.spec.members, self.service)
            trials[name] = TrialShaft(loaded, self.stages[0].oil, sizes, thin)
        return placed, trials

    def run(self) -> Drivetrain:
        for _ in range(_MOST_ROUNDS):
            placed, trials = self._place()
            options, rooms = (
                {},
                {s.name: free_diameter(box, s.name, self.gap) for box in placed.cases for s in box.shafts},
            )
            for name, selection in self.selections.items():
                selection.review(trials[name], rooms.get(name, math.inf))
                options[name] = selection.options(trials[name])
            for box in placed.cases:
                side_by_side(box, options, self.gap)
            for name, selection in self.selections.items():
                selection.pair = options[name][0]
            if all(selection.choice == self._sizes[name].choice for name, selection in self.selections.items()):
                break
        refuse_thin_walls(placed.gearbox, self._sizes, self.states)
        findings = [*self.findings, *(finding for sizes in self._sizes.values() for finding in _unmet(sizes))]
        for name, shaft in placed.gearbox.shafts.items():
            findings += mounting_findings(shaft, name in self.floating or not shaft.bearings)
            if name in self._sizes and self._sizes[name].spec.stated.end_play is not None and not end_play(shaft):
                message = "Its bearings are not set against each other, so it has no play to set. Remove `end_play`."
                findings.append(error(Code.END_FLOAT, name, message))
        for box in placed.cases:
            findings += spacing_findings(box, self.service, self.stages, self.gap)
        forces = dict(force for trial in trials.values() for force in trial.on_housing())
        return replace(placed, findings=tuple(findings), forces=forces)


def _unmet(sizes: Sizes) -> Iterator[Finding]:
    """What is stated of a shaft's joints and gears, and cannot be had."""
    spec = sizes.spec
    cut = {m.gear.name: m.gear.material.name for m in spec.members if m.gear and not sizes.seats[m.stage]}
    if len(set(cut.values())) > 1:
        gears = " and ".join(f"{name} ({material})" for name, material in cut.items())
        message = f"{gears} are cut on this one shaft. Give them one material, or make one larger."
        yield error(Code.JOINT, spec.name, message, gears=cut)
    if spec.stated.joint not in (None, GearJoint.INTEGRAL) and not any(sizes.seats.values()):
        message = (
            f'No gear on it has room for a joint of the kind "{spec.stated.joint}", so they are cut on the shaft. '
            "Leave `joint` open, or use larger gears."
        )
        yield error(Code.JOINT, spec.name, message)


def size_drivetrain(service: Service, stages: Sequence[StageResult]) -> Drivetrain:
    """Size all that carries these stages. What cannot be made to pass is left as near as it came."""
    return _Sizer(service, stages).run()
