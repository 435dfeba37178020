"""An elastic system whose faces are cut into slices: it is solved for given gaps between the flanks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.analysis.elastic.meshes import slices
from gearcalc.analysis.elastic.solver import FREEDOMS, Contacts, Equilibrium, yielding
from gearcalc.analysis.elastic.system import System
from gearcalc.arrays import Numbers
from gearcalc.rating.contact.modifications import LeadRelief


@dataclass(frozen=True)
class Solution:
    """Its arrays are (helices, cases, slices)."""

    state: Equilibrium
    gaps: Numbers  # mm
    approach: Numbers  # mm
    line_loads: Numbers  # N/mm


class Faces:
    def __init__(self, system: System, count: int) -> None:
        self.system, self.count = system, count
        self.along, self._shapes = slices(count)
        self._widths = np.array([helix.width for helix in system.helices])
        self._carrying = np.abs(system.flanks)

    def places(self, stage: int, mesh: int) -> Numbers:
        """A mesh's helices among all, as (planets, helices)."""
        own = [(helix.mesh.stage, helix.mesh.index) == (stage, mesh) for helix in self.system.helices]
        return np.flatnonzero(own).reshape(self.system.stages[stage].paths, -1)

    def by_state(self, values: Numbers) -> Numbers:
        """With the first axis, of cases, parted into settings and states."""
        return values.reshape(-1, len(self.system.cases.states), *values.shape[1:])

    def gaps(self, leads: Sequence[Sequence[LeadRelief]]) -> Numbers:
        """Those that the modifications of each stage's gears leave."""
        gaps = []
        for helix in self.system.helices:
            pair = leads[helix.mesh.stage][helix.mesh.index : helix.mesh.index + 2]
            relief = sum(lead.at(self.along * helix.width / 2) for lead in pair) / 1000
            gaps.append(np.tile(relief - np.mean(relief), (self._carrying.shape[1], 1)))
        return np.array(gaps)

    def solve(self, gaps: Numbers, near: Solution | None, *, lifting: bool = True) -> Solution:
        """Without `lifting`, the slices pull as well as push."""
        system, of_helices = self.system, self.system.of_helices
        stiffness = (system.reference[of_helices, :1] / self.count * self._carrying)[..., None]
        teeth = Contacts(self._shapes, stiffness, gaps, 0.0 if lifting else -np.inf)
        state = system.solve(teeth, near.state if near else None)
        y = state.movement[:, of_helices].swapaxes(0, 1)
        return Solution(state, gaps, y @ self._shapes.T, teeth.loads(y) * self.count / self._widths[:, None, None])

    def shares(self, solution: Solution, stage: int) -> Numbers:
        """(planets, cases): each one's load over the mean."""
        loads = solution.line_loads[self.places(stage, 0)].sum(axis=(1, 3))
        return np.divide(loads, loads.mean(axis=0), out=np.ones_like(loads), where=loads.any(axis=0))

    def closing(self, even: Solution, meshes: Sequence[tuple[int, int]], reliefs: Numbers) -> list[Numbers]:
        """How much more each of these meshes is pressed together, if it alone gets each of some `reliefs`.

        They are columns in a helix's freedoms. The answers are (reliefs, states, slices), as means over the settings
        and the mesh's helices. The bodies give way to a relief, so less than all of it is felt.
        """
        system, cases = self.system, self._carrying.shape[1]
        gaps = np.zeros((cases, *system.reference.shape, len(meshes), reliefs.shape[1]))
        for place, mesh in enumerate(meshes):
            for helix in self.places(*mesh).ravel():
                gaps[self._carrying[helix] > 0, system.of_helices.start + helix, :, place] = reliefs
        forces = (system.reference[..., None, None] * gaps).reshape(cases, FREEDOMS * len(system.reference), -1)
        felt = (yielding(system.condensed, even.state, forces).reshape(gaps.shape) - gaps)[:, system.of_helices]
        means = (felt[..., place, :][:, self.places(*mesh).ravel()].mean(axis=1) for place, mesh in enumerate(meshes))
        return [(self._shapes @ self.by_state(mean).mean(axis=0)).transpose(2, 0, 1) for mean in means]
