"""Solves a gearbox's elastic system for its load states, and reads how its meshes are loaded. N, mm and µm.

It is solved as drawn, which gives the bearings' loads and the open flank modifications; and twice more with the errors
of making, once each way. The worst of all three gives K_Hβ and K_γ.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcalc.analysis.elastic import errors
from gearcalc.analysis.elastic.leads import FaceResponse, choose_leads, is_open, lead_of, stated_leads
from gearcalc.analysis.elastic.meshes import SLICES, slices
from gearcalc.analysis.elastic.sampling import sample
from gearcalc.analysis.elastic.solver import FREEDOMS, Equilibrium, yielding
from gearcalc.analysis.elastic.system import System
from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import StageResult

_ROUNDS = 2  # of choosing modifications, as those of one mesh move the others
# One µm of crowning and of helix correction, in a helix's freedoms.
_MODIFICATIONS = np.array([[0, 0], [0, 1 / 2], [2 / 3, 0], [0, 0], [0, 0]])


@dataclass(frozen=True)
class Solution:
    state: Equilibrium
    gaps: Numbers  # (helices, cases, slices), mm
    line_loads: Numbers  # likewise, N/mm


class ElasticLoading:
    """Of `stages`, those in `choosing` have their open modifications chosen. The others keep theirs."""

    def __init__(
        self,
        gearbox: Gearbox,
        service: Service,
        stages: Sequence[StageResult],
        choosing: Sequence[int] = (),
        count: int = SLICES,
    ) -> None:
        self.stages, self.tables, self.count = stages, [stage.table for stage in gearbox.stages], count
        self.sample = sample(service)
        self.system = System(gearbox, self.sample.service, stages)
        self.turns = self.sample.gathered([s.hours * abs(s.speeds[service.train.input]) for s in service.states])
        self.hours = self.sample.gathered([state.hours for state in service.states])
        self.leads = [[lead_of(gear) for gear in stage.gears] for stage in stages]
        for number in choosing:
            self.leads[number] = stated_leads(self.tables[number], stages[number])
        open_ = [
            n for n in choosing if any(any(is_open(self.tables[n], stages[n], g)) for g in range(len(self.leads[n])))
        ]
        near = None
        for _ in range(_ROUNDS if open_ else 0):
            near = self._solve(self._reliefs(), near, lifting=False)
            for number, meshes in zip(open_, self._responses(near, open_), strict=True):
                self.leads[number] = choose_leads(self.tables[number], stages[number], meshes)
        self.drawn = self._solve(self._reliefs(), near)
        self.solutions = [
            self.drawn,
            *(self._solve(self.drawn.gaps + self._errors(way), self.drawn) for way in (1, -1)),
        ]

    def _solve(self, gaps: Numbers, near: Solution | None, *, lifting: bool = True) -> Solution:
        teeth = replace(self.system.teeth(gaps), least=0.0 if lifting else -np.inf)
        state = self.system.solve(teeth, near.state if near else None)
        widths = np.reshape([helix.width for helix in self.system.helices], (-1, 1, 1))
        return Solution(state, gaps, teeth.loads(self._approach(state)) * self.count / widths)

    def _approach(self, state: Equilibrium) -> Numbers:
        return state.movement[:, self.system.of_helices].swapaxes(0, 1)

    def places(self, stage: int, mesh: int) -> Numbers:
        """A mesh's helices among all, as (planets, helices)."""
        own = [
            i for i, helix in enumerate(self.system.helices) if (helix.mesh.stage, helix.mesh.index) == (stage, mesh)
        ]
        return np.reshape(own, (self.stages[stage].paths, -1))

    def _by_state(self, values: Numbers) -> Numbers:
        """With the first axis, of cases, parted into settings and solved states."""
        return values.reshape(-1, len(self.sample.solved), *values.shape[1:])

    def _reliefs(self) -> Numbers:
        gaps = []
        for helix in self.system.helices:
            leads = self.leads[helix.mesh.stage][helix.mesh.index : helix.mesh.index + 2]
            relief = sum(lead.at(slices(self.count)[0] * helix.width / 2) for lead in leads)
            gaps.append(np.tile((relief - np.mean(relief)) / 1000, (len(self.system.cases.sense), 1)))
        return np.array(gaps)

    def _responses(self, even: Solution, stages: Sequence[int]) -> list[list[FaceResponse]]:
        """For each mesh of these stages, from a solution in which the slices pull as well as push."""
        system, meshes = self.system, [(n, i) for n in stages for i in range(len(self.stages[n].meshes))]
        carrying = np.abs(system.flanks).T[..., None, None]
        gaps = np.zeros((len(system.helices), FREEDOMS, len(meshes), 2))
        for place, mesh in enumerate(meshes):
            gaps[self.places(*mesh), :, place] = _MODIFICATIONS
        forces = np.zeros((len(carrying), *system.reference.shape, 2 * len(meshes)))
        forces[:, system.of_helices] = (
            carrying * system.reference[system.of_helices, :, None] * gaps.reshape(-1, FREEDOMS, forces.shape[-1])
        )
        moved = yielding(system.condensed, even.state, forces.reshape(len(forces), -1, forces.shape[-1]))
        closing = (moved.reshape(forces.shape)[:, system.of_helices] * carrying).reshape(
            -1, *gaps.shape
        ) - gaps * carrying[..., None]
        found: dict[int, list[FaceResponse]] = {number: [] for number in stages}
        for place, (number, index) in enumerate(meshes):
            stage, own = self.stages[number], self.places(number, index).ravel()
            mean = self._by_state(closing[..., place, :][:, own].mean(axis=1)).mean(axis=0)
            changes = stage.meshes[index].c_gamma_beta * (slices(self.count)[1] @ mean).transpose(2, 0, 1)
            peaks = self._by_state(even.line_loads[own].max(axis=0)).max(axis=0)
            peaks = peaks + errors.misalignment(self.tables[number], stage, index) * np.abs(changes[1])
            # A stage that has no hours of its own is made for all its states alike.
            turns = self.turns + 1e-9 * self.turns.sum() + 1e-30
            found[number].append(FaceResponse(peaks, self.leads[number][index : index + 2], changes, turns))
        return list(found.values())

    def _errors(self, way: int) -> Numbers:
        """Two meshes of one gear are misaligned against each other, which its own tilt cannot make up for."""
        gaps = np.zeros_like(self.drawn.gaps)
        for number, (table, stage) in enumerate(zip(self.tables, self.stages, strict=True)):
            early = self._pin_errors(number, way)
            for index, mesh in enumerate(stage.meshes):
                tilt = way * (-1) ** index * errors.misalignment(table, stage, index) * slices(self.count)[0] / 2
                gaps[self.places(number, index)] = tilt - early[:, None, :, None] * np.cos(np.radians(mesh.alpha_wt))
        return gaps / 1000

    def _pin_errors(self, number: int, way: int) -> Numbers:
        """(planets, cases). Stated errors hold for the first load's flanks; else the most loaded planet is early."""
        stage, own = self.stages[number], self.places(number, 0)
        if stated := self.tables[number].pin_errors:
            flanks = self.system.flanks[own[0, 0]] * self.system.cases.sense
            return np.outer(stated, flanks * flanks[np.argmax(flanks != 0)])
        signs = errors.worst_signs(stage.paths, floating=way < 0) * (stage.paths > 1)
        heaviest = self._shares(self.drawn, number).round(4).argmax(axis=0)
        return np.asarray(errors.pin_error(stage) * signs[(np.arange(stage.paths)[:, None] - heaviest) % stage.paths])

    def _shares(self, solution: Solution, number: int) -> Numbers:
        """(planets, cases): each one's load over the mean."""
        loads = solution.line_loads[self.places(number, 0)].sum(axis=(1, 3))
        return np.divide(loads, loads.mean(axis=0), out=np.ones_like(loads), where=loads.any(axis=0))

    def _spread(self, solution: Solution, number: int, index: int) -> Numbers:
        """(cases, slices of all helices): the line load of the planet with the highest, over the greatest mean."""
        loads = solution.line_loads[self.places(number, index)].transpose(2, 0, 1, 3)
        loads = loads.reshape(*loads.shape[:2], -1)
        worst, mean = loads[np.arange(len(loads)), loads.max(axis=2).argmax(axis=1)], loads.mean(axis=2).max(axis=1)
        return np.divide(worst, mean[:, None], out=np.ones_like(worst), where=mean[:, None] > 0)

    def _worst(self, values: Sequence[Numbers]) -> Numbers:
        """Of rows (cases, n) for each solution: for each solved state, the row that has the greatest term."""
        rows = np.concatenate([self._by_state(each) for each in values])
        return np.asarray(rows[rows.max(axis=2).round(5).argmax(axis=0), np.arange(rows.shape[1])])

    def planet_loads(self, number: int) -> Numbers:
        """(solved states, planets): each one's load over the mean, where that is least even."""
        return self._worst([self._shares(solution, number).T for solution in self.solutions])

    def face_loads(self, number: int, index: int) -> Numbers:
        """(solved states, slices of all helices): the line load over its mean, where that is least even."""
        return self._worst([self._spread(solution, number, index) for solution in self.solutions])

    def face_gap(self, number: int, index: int, state: int) -> Numbers:
        """µm between the flanks along the face in one of all states, as drawn: the modifications less the approach."""
        own, shapes = self.places(number, index)[0], slices(self.count)[1]
        gaps = self.drawn.gaps[own] - self._approach(self.drawn.state)[own] @ shapes.T
        gap = 1000 * (self.sample.weights[state] @ gaps[:, : len(self.sample.solved)]).ravel()
        return np.asarray(gap - gap.min())

    @cached_property
    def unsolved(self) -> list[str]:
        """The names of the states in which a solution did not converge."""
        converged = self._by_state(np.all([solution.state.converged for solution in self.solutions], axis=0)).all(
            axis=0
        )
        return [
            state.name for state, done in zip(self.sample.service.states, np.ravel(converged), strict=True) if not done
        ]
