"""Solves a gearbox's elastic system for its load states, and reads how its meshes are loaded.

It is solved as drawn, which gives the bearings' loads; and twice more with the errors of making, once each way. The
worst of all three gives K_Hβ and K_γ.
"""

from collections.abc import Sequence

import numpy as np

from gearcalc.analysis.elastic.errors import with_errors
from gearcalc.analysis.elastic.faces import Faces, Solution
from gearcalc.analysis.elastic.leads import chosen_leads
from gearcalc.analysis.elastic.meshes import SLICES
from gearcalc.analysis.elastic.sampling import sample
from gearcalc.analysis.elastic.system import System
from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import StageResult


class ElasticLoading:
    """Of `stages`, those in `choosing` have their open modifications chosen. The others keep their amounts."""

    def __init__(
        self,
        gearbox: Gearbox,
        service: Service,
        stages: Sequence[StageResult],
        choosing: Sequence[int] = (),
        count: int = SLICES,
    ) -> None:
        self.stages, self.sample = stages, sample(service)
        self.system = System(gearbox, self.sample.service, stages)
        self.faces = faces = Faces(self.system, count)
        hours = [state.hours for state in service.states]
        self.hours = self.sample.gathered(hours)
        speeds = np.abs([state.speeds[service.train.input] for state in service.states])
        # The speed at which a solved state's hours give the turns of all that it stands for, over its own.
        stood_for, own = self.sample.gathered(speeds * hours), speeds[self.sample.solved] * self.hours
        self.pace = np.divide(stood_for, own, out=np.ones_like(own), where=own > 0)
        turns = {
            number: self.sample.gathered([each.hours * abs(each.stages[number].mesh_speed) for each in service.states])
            for number in choosing
        }
        self.leads = chosen_leads(faces, turns)
        # From a fresh start, so that chosen modifications give the same figures as stated ones.
        self.drawn = faces.solve(faces.gaps(self.leads), None)
        self.solutions = [self.drawn, *(faces.solve(with_errors(faces, self.drawn, w), self.drawn) for w in (1, -1))]

    @property
    def unsolved(self) -> list[str]:
        """The names of the states in which a solution did not converge."""
        converged = np.concatenate([self.faces.by_state(solution.state.converged) for solution in self.solutions])
        return [self.sample.service.states[place].name for place in np.flatnonzero(~converged.all(axis=0))]

    def _spread(self, solution: Solution, number: int, index: int) -> Numbers:
        """(cases, slices of all helices): the line load of the planet with the highest, over the greatest mean."""
        loads = solution.line_loads[self.faces.places(number, index)].transpose(2, 0, 1, 3)
        loads = loads.reshape(*loads.shape[:2], -1)
        worst, mean = loads[np.arange(len(loads)), loads.max(axis=2).argmax(axis=1)], loads.mean(axis=2).max(axis=1)
        return np.divide(worst, mean[:, None], out=np.ones_like(worst), where=mean[:, None] > 0)

    def _worst(self, values: Sequence[Numbers]) -> Numbers:
        """Of rows (cases, n) for each solution: for each solved state, the row that has the greatest term."""
        rows = np.concatenate([self.faces.by_state(each) for each in values])
        return np.asarray(rows[rows.max(axis=2).round(5).argmax(axis=0), np.arange(rows.shape[1])])

    def planet_loads(self, number: int) -> Numbers:
        """(solved states, planets): each one's load over the mean, where that is least even."""
        return self._worst([self.faces.shares(solution, number).T for solution in self.solutions])

    def face_loads(self, number: int, index: int) -> Numbers:
        """(solved states, slices of all helices): the line load over its mean, where that is least even."""
        return self._worst([self._spread(solution, number, index) for solution in self.solutions])

    def face_gap(self, number: int, index: int, state: int) -> Numbers:
        """µm between the flanks along the face in one of all states, as drawn: the modifications less the approach."""
        gaps = (self.drawn.gaps - self.drawn.approach)[self.faces.places(number, index)[0]]
        gap = 1000 * (self.sample.weights[state] @ gaps[:, : len(self.sample.solved)]).ravel()
        return np.asarray(gap - gap.min())
