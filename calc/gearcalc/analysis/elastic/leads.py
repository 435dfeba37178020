"""Chooses crowning and helix correction for a whole spectrum. Reliefs and approaches are µm, and line loads N/mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.analysis.elastic.errors import misalignment
from gearcalc.analysis.elastic.faces import Faces, Solution
from gearcalc.arrays import Numbers
from gearcalc.design import Stage
from gearcalc.rating.contact.modifications import LeadRelief
from gearcalc.rating.results import GearResult, StageResult

_DAMAGE = 6.6  # the power of the load with which pitting damage grows in case hardened flanks (ISO 6336-2)
_GRINDING = 2e-5  # the share of the load that one µm of relief must save, so that none is ground to no purpose
_ROUNDS = 2  # as the modifications of one mesh move the others
_SHAPES = np.array([[0, 0], [0, 1 / 2], [2 / 3, 0], [0, 0], [0, 0]])  # of crowning and correction, in a helix's terms
_STEPS = (81, 27, 9, 3, 1)  # µm between the points of each grid
_GRID = np.mgrid[-4:5, -4:5].reshape(2, -1).T


@dataclass(frozen=True)
class FaceResponse:
    """How a mesh's line load answers to its modifications, while no slice lifts off. Arrays are (states, slices)."""

    peaks: Numbers  # with the `leads` that it has: the greatest in any setting, helix, planet and misalignment
    leads: Sequence[LeadRelief]
    changes: Numbers  # two of them: for one µm more of crowning, and of helix correction, over the common face
    turns: Numbers  # of each state

    def amounts(self, leads: Sequence[LeadRelief]) -> Numbers:
        """The crowning and the helix correction of two gears together, over their common face."""
        shares = [min(lead.width for lead in self.leads) / lead.width for lead in leads]
        return np.sum(
            [(lead.crowning * s**2, lead.helix_correction * s) for lead, s in zip(leads, shares, strict=True)], axis=0
        )

    def best(self, fixed: Sequence[LeadRelief], units: Numbers) -> Numbers:
        """The whole µm of crowning and of correction that do the least damage, on ever finer grids.

        `units` are what one µm of each gives over the common face, and 0 for one that may not be chosen.
        """
        more, best = self.amounts(fixed) - self.amounts(self.leads), np.zeros(2)
        for step in _STEPS:
            tried = np.maximum(best + step * _GRID * (units > 0), (0, -np.inf))
            peaks = (self.peaks + np.tensordot(more + tried * units, self.changes, 1)).max(axis=-1)
            loads = (np.maximum(peaks / self.peaks.max(), 0) ** _DAMAGE @ self.turns) ** (1 / _DAMAGE)
            best = tried[(loads * (1 + _GRINDING * np.abs(tried).sum(axis=1))).argmin()]
        return best + 0.0


def lead_of(gear: GearResult) -> LeadRelief:
    return LeadRelief(gear.b, gear.m_n, gear.crowning, gear.lead_amount - gear.crowning, gear.helix_correction)


def stated_leads(table: Stage, stage: StageResult) -> list[LeadRelief]:
    """With none of what is open."""
    amounts = zip(stage.gears, table.crowning, table.helix_correction, strict=True)
    return [
        lead_of(gear)._replace(crowning=crowning or 0.0, helix_correction=correction or 0.0)
        for gear, crowning, correction in amounts
    ]


def is_open(table: Stage, stage: StageResult, gear: int) -> tuple[bool, bool]:
    """Whether a gear's crowning and its helix correction are ours to choose. A ring gets neither."""
    named, external = table.lead_modification or "helix correction and crowning", not stage.gears[gear].internal
    return (
        external and "crowning" in named and table.crowning[gear] is None,
        external and "helix correction" in named and table.helix_correction[gear] is None,
    )


def _choose(table: Stage, stage: StageResult, meshes: Sequence[FaceResponse]) -> list[LeadRelief]:
    """From the last mesh back. One gear takes all that a mesh needs: one that has no other mesh, or the smaller."""
    leads, last = stated_leads(table, stage), len(stage.gears) - 1
    for index, mesh in reversed(list(enumerate(meshes))):
        free = sorted({index, index + (index + 1 == last)}, key=lambda gear: (0 < gear < last, stage.gears[gear].z))
        takers = [next((gear for gear in free if is_open(table, stage, gear)[kind]), None) for kind in (0, 1)]
        ones = (None if gear is None else leads[gear]._replace(crowning=1, helix_correction=1) for gear in takers)
        units = np.array([mesh.amounts([one])[kind] if one else 0.0 for kind, one in enumerate(ones)])
        crowning, correction = mesh.best(leads[index : index + 2], units).tolist()
        if (gear := takers[0]) is not None:
            leads[gear] = leads[gear]._replace(crowning=crowning)
        if (gear := takers[1]) is not None:
            leads[gear] = leads[gear]._replace(helix_correction=correction)
    return leads


def _response(
    faces: Faces, even: Solution, mesh: tuple[int, int], closing: Numbers, leads: Sequence[LeadRelief], turns: Numbers
) -> FaceResponse:
    (number, index), system = mesh, faces.system
    peaks = faces.by_state(even.line_loads[faces.places(*mesh).ravel()].max(axis=0)).max(axis=0)
    changes = system.stages[number].meshes[index].c_gamma_beta * closing * peaks.any(axis=1)[:, None]
    peaks = peaks + faces.by_state(misalignment(system, number, index))[0, :, None] * np.abs(changes[1])
    # A stage that has no hours of its own is made for all its states alike.
    return FaceResponse(peaks, leads[index : index + 2], changes, turns + 1e-9 * turns.sum() + 1e-30)


def _facing_the_load(faces: Faces, leads: Sequence[Sequence[LeadRelief]]) -> list[list[LeadRelief]]:
    """The standard gives a helix correction no sense. Put each at the end that would carry more without it."""
    tables, faced = [stage.table for stage in faces.system.gearbox.stages], [list(own) for own in leads]
    proposed = [
        (number, gear)
        for number, own in enumerate(leads)
        for gear, lead in enumerate(own)
        if lead.helix_correction and tables[number].helix_correction[gear] is None
    ]
    if not proposed:
        return faced
    for number, gear in proposed:
        faced[number][gear] = leads[number][gear]._replace(helix_correction=0.0)
    uncorrected = faces.solve(faces.gaps(faced), None, lifting=False).line_loads
    for number, gear in proposed:
        loads, lead = uncorrected[faces.places(number, gear // 2).ravel()], leads[number][gear]
        lean = (loads @ faces.along * loads.mean(axis=2)).sum()
        faced[number][gear] = lead._replace(helix_correction=math.copysign(lead.helix_correction, lean))
    return faced


def chosen_leads(faces: Faces, turns: Mapping[int, Numbers]) -> list[list[LeadRelief]]:
    """Each gear's modifications. `turns` are each state's, by the stage to choose."""
    stages, tables = faces.system.stages, [stage.table for stage in faces.system.gearbox.stages]
    leads = [stated_leads(tables[n], s) if n in turns else [*map(lead_of, s.gears)] for n, s in enumerate(stages)]
    leads = _facing_the_load(faces, leads)
    open_ = [n for n in turns if any(any(is_open(tables[n], stages[n], gear)) for gear in range(len(leads[n])))]
    meshes, even = [(number, index) for number in open_ for index in range(len(stages[number].meshes))], None
    for _ in range(_ROUNDS if open_ else 0):
        even = faces.solve(faces.gaps(leads), even, lifting=False)
        closings = dict(zip(meshes, faces.closing(even, meshes, _SHAPES), strict=True))
        for n in open_:
            own = [_response(faces, even, mesh, closings[mesh], leads[n], turns[n]) for mesh in meshes if mesh[0] == n]
            leads[n] = _choose(tables[n], stages[n], own)
    return leads
