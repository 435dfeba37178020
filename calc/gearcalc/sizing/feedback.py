"""Turns what the proof of a proposal found into constraints on the next one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design.schema.design import Scope
from gearcalc.findings import Code, Finding
from gearcalc.rating import gear_set
from gearcalc.rating.oil import BAFFLED_BATH_LIMIT
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.sizing.objectives import extent, greatest_torque
from gearcalc.sizing.stage.load_factors import planet_stiffness
from gearcalc.sizing.stage.rows import StageTable
from gearcalc.sizing.stage.surroundings import Constraints, bending, floor_of
from gearcalc.sizing.subjects import place_of
from gearcalc.sizing.trains.search import Proposal
from gearcalc.sizing.verdict import STRENGTH_CODES, errors, excess, flaws, resonates, usage
from gearcalc.synthesis.shafts.weak_places import ThinWall

_BEARING_CODES = (
    *(Code.BEARING_LIFE, Code.BEARING_STATIC, Code.BEARING_FILM),
    *(Code.BEARING_SPEED, Code.BEARING_THRUST, Code.BEARING_TILT),
)
_LEVERAGE = np.array([1.1, 1.1, 2.0])  # power of its excess by which the gears must shrink along each side
# On a derating. A stage that proved too weak also gets the first, doubled with each failure.
_RESERVES = {Scope.GEARS: 0.002, Scope.GEARBOX: 0.01}
_GROWTH = 0.025  # of a size that proved too small, beyond what it is known to lack, for each failure so far
_MOST_GROWTH = 1.5
_GUESSED_GROWTH = 1.15  # the most for a joint or a bearing, which may gain far more than its share from a little room
_LIFE_GROWTH = 0.15  # power of the life that a bearing lacks; larger gears lower its load and let it be larger
_MISJUDGED = 0.16  # logarithm of a derating, from which the shafts' bending is fitted afresh in its place
_MISSHARED = 0.05  # of K_γ, from which the planets' stiffness is fitted afresh
_RESONANCE_RESERVE = 1.04  # on N, beyond what would just have left the resonance
_PERSISTENT = 3  # failures, from which room is made outright, and a bearing is spared the thrust of a helix


class _Lack(NamedTuple):
    stage: int
    gear: int | None  # whose root diameter must grow; None for the centre distance
    factor: float  # by which it is known to fall short
    code: Code
    passing: float = 0.0  # tip radius of another stage's gear, if it is that which does not clear this stage's shaft


def _weak_sections(shaft: str, results: Results) -> Iterator[_Lack]:
    """A shaft can be no thicker than a gear that is cut on it, so each weak place asks more of the nearest."""
    gearbox = results.gearbox
    gears = [
        g for g in gearbox.gears.values() if g.body == shaft and not results.stages[g.stage].gears[g.index].internal
    ]
    gears = [gear for gear in gears if gearbox.hub_of(gear) is None] or gears
    for row in (row for row in results.shafts if row.name == shaft and gears):
        for section in row.sections:
            if (lack := row.required_safety / min(section.S_fatigue, section.S_yield)) > 1:
                nearest = min(gears, key=lambda gear: abs(gear.plane - section.z) - gear.width / 2)
                yield _Lack(nearest.stage, nearest.index, lack ** (1 / 3), Code.SHAFT_STRENGTH)


def _growth(finding: Finding, results: Results) -> float:
    """By what factor the gears must grow to mend it. For a joint or a bearing that is a guess."""
    shortfalls = [max(joint.margin, 1e-3) ** -0.5 for joint in results.joints if finding in joint.findings]
    shortfalls += [
        (row.required_life / row.L_10h) ** _LIFE_GROWTH
        for row in results.bearings
        if finding.code == Code.BEARING_LIFE and finding in row.findings and row.L_10h and row.required_life
    ]
    return min(max(1.0, *shortfalls), _GUESSED_GROWTH) if shortfalls else finding.growth


def _larger(results: Results, subject: str, code: Code, factor: float, named: Sequence[str] = ()) -> Iterator[_Lack]:
    """Where nothing more is known, larger gears lower the forces and make room. The `named` gears take part."""
    place = place_of(subject, results)
    for index in place.stages:
        stage = results.stages[index]
        inside = (*stage.kind.pinned, 0) if stage.kind.coaxial else ()  # the gears that pins or shafts pass through
        gear = next((i for i in inside if i == place.gear or stage.gears[i].name in named), None)
        others = (gear for other in results.stages if other is not stage for gear in other.gears)
        tips = [other.d_a / 2 for other in others if other.name in named and factor > 1]
        yield _Lack(index, gear, factor, code, tips[0] if len(tips) == 1 else 0.0)


def _lacks(results: Results) -> Iterator[_Lack]:
    """What has to grow to mend the errors."""
    for finding in errors(results):
        if finding.code == Code.SHAFT_STRENGTH and (weak := list(_weak_sections(finding.subject, results))):
            yield from weak
        elif finding.code not in (*STRENGTH_CODES, Code.ENVELOPE, Code.RESONANCE):
            yield from _larger(results, finding.subject, finding.code, _growth(finding, results), finding.gears)


def _fastest(stage: StageResult) -> float:
    return max(state.v for mesh in stage.meshes for state in mesh.states)


def _oil_lacks(results: Results) -> Iterator[_Lack]:
    """Larger gears may let rolling bearings last where plain ones get no oil, and their housing sheds more heat."""
    found = flaws(results)
    slow = max(map(_fastest, results.stages)) <= BAFFLED_BATH_LIMIT and not any(map(resonates, found))
    for row in results.bearings:
        if slow and row.oil_flow and results.stages[0].oil.supply != "injection":
            yield from _larger(results, row.name, Code.BEARING_LIFE, _GUESSED_GROWTH)
    heat = max((finding.growth for finding in found if finding.code == Code.OIL_TEMPERATURE), default=1.0)
    if 1 < heat <= _MOST_GROWTH:
        yield from (_Lack(index, None, heat, Code.OIL_TEMPERATURE) for index in range(len(results.stages)))


def _constrained(constraints: Constraints, lack: _Lack, results: Results, failures: int) -> Constraints:
    stage, torque = results.stages[lack.stage], greatest_torque(results.states, lack.stage)
    growth, distance = min(lack.factor * (1 + _GROWTH * failures), _MOST_GROWTH), min(m.a for m in stage.meshes)
    if lack.code in _BEARING_CODES and failures >= _PERSISTENT and stage.gears[0].hand != "double":
        constraints = replace(constraints, spur=True)
    if lack.passing and failures < _PERSISTENT:
        radius = (distance * lack.factor - lack.passing) * (1 + _GROWTH * failures)
        return replace(constraints, shaft_radius=max(constraints.shaft_radius, floor_of(radius, torque)))
    if lack.gear is None:
        return replace(constraints, distance=max(constraints.distance, floor_of(distance * growth, torque)))
    if lack.code == Code.BEARING_LIFE:
        constraints = replace(constraints, planet_reserve=constraints.planet_reserve * (1 + 4 * _GROWTH * failures))
    return constraints.with_root(lack.gear, floor_of(stage.gears[lack.gear].d_f * growth, torque))


def _ceilings(results: Results, failures: int) -> Array:
    """For each stage, along each side that is too long. The highest stage sets the height, and a ring the length."""
    sizes = np.array([extent(gear_set(stage)) for stage in results.design.stage], dtype=float)
    sizes[:, 1] = sizes[:, 1].max()
    sizes[[stage.kind.overhung for stage in results.design.stage], 0] = sizes[:, 0].max()
    sizes[:, 2] = [min(gear.b for gear in stage.gears) for stage in results.stages]
    return np.where(excess(results) > 1, sizes / excess(results) ** _LEVERAGE * (1 - _GROWTH * failures / 2), np.inf)


def _quieter(constraints: Constraints, stage: StageResult, results: Results) -> Constraints:
    """Ask for a wider margin to resonance, or else for teeth slow enough for a bath. Those may not exist, so
    a sound gearbox must be in hand first.
    """
    if depths := [finding.growth for finding in stage.findings if resonates(finding)]:
        return replace(constraints, resonance_margin=constraints.resonance_margin * max(depths) * _RESONANCE_RESERVE)
    too_fast = stage.oil.supply == "bath" and 1 < _fastest(stage) / BAFFLED_BATH_LIMIT <= _MOST_GROWTH
    if too_fast and not errors(results) and not any(map(resonates, results.findings)):
        return replace(constraints, pitch_speed=BAFFLED_BATH_LIMIT)
    return constraints


def enlarged(proposal: Proposal, failures: int) -> list[Constraints]:
    """More room all round, after a proposal that could not be arranged at all."""
    floors = (floor_of(row.rows.gears.distance.min(), row.rows.loads.shaft_torque.max()) for row in proposal.rows)
    stages = zip(proposal.constraints, floors, strict=True)
    return [replace(old, distance=floor * (1 + 4 * _GROWTH * failures)) for old, floor in stages]


def around_bores(proposal: Proposal, problem: ThinWall, failures: int) -> list[Constraints]:
    """Gears that are large enough to be cut on a bored shaft."""
    revised = list(proposal.constraints)
    for (stage, gear), size in problem.roots.items():
        root = floor_of(size * (1 + _GROWTH * failures), greatest_torque(problem.states, stage))
        revised[stage] = revised[stage].with_root(gear, root)
    return revised


def _compliance(stage: StageResult) -> float:
    return max(
        mesh.f_sh / (mesh.K_A * mesh.K_v) / bending(mesh.F_t, min(a.b, b.b), min(a.d, b.d))
        for mesh, a, b in zip(stage.meshes, stage.gears, stage.gears[1:], strict=False)
    )


def _misjudged_sharing(row: StageTable, results: Results, index: int) -> float | None:
    """The planets' stiffness, if their K_γ was guessed so badly that another number of them may be better."""
    stage = results.stages[index]
    if abs(stage.meshes[0].K_gamma / row.sharing[0] - 1) > _MISSHARED:
        return planet_stiffness(results.posed.stage[index], stage)
    return None


def tightened(proposal: Proposal, results: Results, failures: int) -> Iterator[Constraints]:
    """Constraints that make the search's rating agree with this one, and leave out sizes that proved too small."""
    revised, ceilings = list(proposal.constraints), _ceilings(results, failures)
    for lacks, times in ((_lacks(results), failures), (_oil_lacks(results), 1)):
        for lack in lacks:
            revised[lack.stage] = _constrained(revised[lack.stage], lack, results, times)
    for index, (old, stage) in enumerate(zip(proposal.constraints, results.stages, strict=True)):
        new = replace(_quieter(revised[index], stage, results), material=results.posed.stage[index].material)
        new = replace(new, ceilings=tuple(np.minimum(old.ceilings, ceilings[index]).tolist()))
        derating = usage(stage)[0] / float(proposal.rows[index].strength[0])
        if new.compliance and abs(math.log(derating)) > _MISJUDGED and failures < 4:
            derating, new = min(derating, 1.03), replace(new, compliance=_compliance(stage))
        if stiffness := _misjudged_sharing(proposal.rows[index], results, index):
            derating *= float(proposal.rows[index].sharing[0]) / stage.meshes[0].K_gamma
            new = replace(new, planet_stiffness=stiffness)
        if usage(stage)[0] > 1:
            derating = max(derating * (1 + _RESERVES[Scope.GEARS] * 2**failures), old.derating * (new == old))
        yield replace(new, derating=derating * (1 + _RESERVES[results.design.scope]))
