"""Turns what `evaluate` found in a proposal into demands on the next one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearcalc.analysis.assembly.envelope import SIDES
from gearcalc.analysis.oil.lubrication import SUBJECT as OIL
from gearcalc.findings import Code, Finding, Severity, error
from gearcalc.rating import gear_set
from gearcalc.rating.oil import BAFFLED_BATH_LIMIT
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.sizing.objectives import extent, greatest_torque
from gearcalc.sizing.stage.surroundings import Constraints, bending, floor_of
from gearcalc.sizing.stage.trial import SAFETIES
from gearcalc.sizing.steels import shared_steels
from gearcalc.sizing.trains.search import Demand, Proposal
from gearcalc.synthesis.shafts.weak_places import ThinWall
from gearcalc.train import Train

STRENGTH_CODES = (Code.ROOT_STRENGTH, Code.FLANK_STRENGTH, Code.SCUFFING, Code.MICROPITTING)
_BEARING_CODES = (
    Code.BEARING_LIFE,
    Code.BEARING_STATIC,
    Code.BEARING_FILM,
    Code.BEARING_SPEED,
    Code.BEARING_THRUST,
    Code.BEARING_TILT,
)
_LEVERAGE = (1.1, 1.1, 2.0)  # power of its excess by which the gears must shrink along each side
BINDING = 0.9  # a stage that needs less of its width than this is as large as it is for another reason
_RESERVE = 0.002  # on a derating; for a stage that proved too weak, doubled with each failure
_GROWTH = 0.025  # of a size that proved too small, beyond what it is known to lack, for each failure so far
_MOST_GROWTH = 1.5
_GUESSED_GROWTH = 1.15  # the most for a joint or a bearing, which may gain far more than its share from a little room
_LIFE_GROWTH = 0.15  # power of the life that a bearing lacks; larger gears lower its load and let it be larger
_MISJUDGED = 0.16  # logarithm of a derating, from which the shafts' bending is fitted afresh in its place
_RESONANCE_RESERVE = 1.04  # on N, beyond what would just have left the resonance
_PERSISTENT = 3  # failures, from which room is made outright, and a bearing is spared the thrust of a helix


def errors(results: Results) -> list[Finding]:
    """What is easily mended comes last: resonance by other teeth, and their strength by a little more width.

    The oil's errors are not among them, as only what the design states of the oil can cause one. They are `flaws`.
    """
    found = (finding for finding in results.findings if finding.severity == Severity.ERROR and finding.subject != OIL)
    return sorted(found, key=lambda finding: (finding.code in STRENGTH_CODES, finding.code == Code.RESONANCE))


def cause(finding: Finding) -> tuple[str, str]:
    """What stays the same when another proposal fails in the same way."""
    return finding.code, finding.subject


def flaws(results: Results) -> list[Finding]:
    """What the search tries to avoid, but does not refuse a design for: the oil's errors, and any resonant state."""
    return [
        finding
        for finding in results.findings
        if (finding.subject == OIL and finding.severity == Severity.ERROR) or _resonates(finding)
    ]


def _resonates(finding: Finding) -> bool:
    return finding.code == Code.RESONANCE and finding.growth > 1


def least_safety(stage: StageResult, name: str) -> float | None:
    values = [getattr(mesh, name) for mesh in stage.meshes]
    return min((min(v) if isinstance(v, tuple) else v for v in values if v is not None), default=None)


def usage(stage: StageResult) -> tuple[float, str]:
    """The share of its width that a rated stage needs, and the key of the limit that calls for it."""
    return max(
        ((stage.limits[key] / max(value, 1e-9)) ** power, key)
        for name, (key, power) in SAFETIES.items()
        if key in stage.limits and (value := least_safety(stage, name)) is not None
    )


def owner(finding: Finding, train: Train) -> str | None:
    """The stage or shaft after which a finding's subject is named."""
    names = [*(link.name for link in train.stages), *train.shafts]
    subject = f"{finding.subject}-".replace(" ", "-")
    return max((name for name in names if subject.startswith(f"{name}-")), key=len, default=None)


def stages_of(finding: Finding, train: Train) -> list[int]:
    """The stage that a finding names, or those on the shaft that it names, or else all."""
    name = owner(finding, train)
    return [i for i, link in enumerate(train.stages) if name in (None, link.name, *link.shafts)]


class _Lack(NamedTuple):
    stage: int
    gear: int | None  # whose root diameter must grow; None for the centre distance
    factor: float  # by which it is known to fall short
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
                yield _Lack(nearest.stage, nearest.index, lack ** (1 / 3))


def _concerns(finding: Finding, gear: str) -> bool:
    """Whether a finding is about a gear, or about a part that is named after it."""
    return gear in finding.gears or finding.subject.startswith(gear)


def _lacks(finding: Finding, results: Results, failures: int) -> list[_Lack]:
    """What has to grow to mend an error. Where nothing more is known, larger gears lower the forces and make room."""
    if finding.code == Code.SHAFT_STRENGTH and (weak := list(_weak_sections(finding.subject, results))):
        return weak
    shortfalls = [max(joint.margin, 1e-3) ** -0.5 for joint in results.joints if finding in joint.findings]
    shortfalls += [
        (row.required_life / row.L_10h) ** _LIFE_GROWTH
        for row in results.bearings
        if finding.code == Code.BEARING_LIFE and finding in row.findings and row.L_10h and row.required_life
    ]
    factor = min(max(1.0, *shortfalls), _GUESSED_GROWTH) if shortfalls else finding.growth
    lacks = []
    for index in stages_of(finding, results.train):
        stage = results.stages[index]
        inside = (*stage.kind.pinned, 0) if stage.kind.coaxial else ()  # the gears that pins or shafts pass through
        gear = next((i for i in inside if _concerns(finding, stage.gears[i].name)), None)
        others = (gear for other in results.stages if other is not stage for gear in other.gears)
        named = [other.d_a / 2 for other in others if other.name in finding.gears and factor > 1]
        lacks.append(_Lack(index, gear, factor, named[0] if len(named) == 1 and failures < _PERSISTENT else 0.0))
    return lacks


def _constrained(constraints: Constraints, lack: _Lack, code: Code, results: Results, failures: int) -> Constraints:
    stage, torque = results.stages[lack.stage], greatest_torque(results.states, lack.stage)
    growth = min(lack.factor * (1 + _GROWTH * failures), _MOST_GROWTH)
    if code in _BEARING_CODES and failures >= _PERSISTENT and stage.gears[0].hand != "double":
        constraints = replace(constraints, spur=True)
    if lack.passing:
        radius = (min(mesh.a for mesh in stage.meshes) * lack.factor - lack.passing) * (1 + _GROWTH * failures)
        return replace(constraints, shaft_radius=max(constraints.shaft_radius, floor_of(radius, torque)))
    if lack.gear is None:
        distance = floor_of(min(mesh.a for mesh in stage.meshes) * growth, torque)
        return replace(constraints, distance=max(constraints.distance, distance))
    if code == Code.BEARING_LIFE:
        constraints = replace(constraints, planet_reserve=constraints.planet_reserve * (1 + 4 * _GROWTH * failures))
    root = floor_of(stage.gears[lack.gear].d_f * growth, torque)
    return constraints.with_root(lack.gear, root)


def is_oversize(finding: Finding) -> bool:
    """Whether it is one of `within_limits`."""
    return finding.code == Code.ENVELOPE and finding.subject in SIDES


def size_needed(results: Results) -> list[float]:
    """The least `layout.max_size`, from the stated one up, that holds this gearbox."""
    shares = {finding.subject: finding.growth for finding in errors(results) if is_oversize(finding)}
    limits = zip(SIDES, results.design.layout.max_size or (), strict=True)
    return [math.ceil(limit / shares[side]) if side in shares else limit for side, limit in limits]


def within_limits(results: Results, size: Sequence[float]) -> Results:
    """The results, failed if a gearbox of this outer size exceeds `layout.max_size`."""
    found = [
        error(
            Code.ENVELOPE,
            SIDES[axis],
            f"the gearbox takes {math.ceil(value)} mm, above the {limit:g} of max_size",
            growth=limit / value,
        )
        for axis, (value, limit) in enumerate(zip(size, results.design.layout.max_size or (), strict=True))
        if value > limit
    ]
    return replace(results, passed=False, findings=(*results.findings, *found)) if found else results


def _within_max_size(constraints: Sequence[Constraints], results: Results, failures: int) -> Iterator[Constraints]:
    """Lower the ceilings along each side that is too long. The highest stage sets the height, and a ring the length."""
    sizes = np.array([extent(gear_set(stage)) for stage in results.design.stage], dtype=float)
    sizes[:, 1] = sizes[:, 1].max()
    sizes[[stage.kind.overhung for stage in results.design.stage], 0] = sizes[:, 0].max()
    sizes[:, 2] = [min(gear.b for gear in stage.gears) for stage in results.stages]
    shares = np.full(len(SIDES), np.inf)
    for finding in errors(results):
        if is_oversize(finding):
            axis = SIDES.index(finding.subject)
            shares[axis] = finding.growth ** _LEVERAGE[axis] * (1 - _GROWTH * failures / 2)
    for old, size in zip(constraints, sizes, strict=True):
        yield replace(old, ceilings=tuple(np.minimum(old.ceilings, size * shares).tolist()))


def _for_rolling_bearings(constraints: Sequence[Constraints], results: Results) -> list[Constraints]:
    """Where plain bearings get no oil, larger gears may lower the load until rolling ones last."""
    revised = list(constraints)
    for row in (row for row in results.bearings if row.oil_flow and results.stages[0].oil.supply != "injection"):
        for lack in _lacks(error(Code.BEARING_LIFE, row.name, "", _GUESSED_GROWTH), results, 1):
            revised[lack.stage] = _constrained(revised[lack.stage], lack, Code.BEARING_LIFE, results, 1)
    return revised


def _against_flaws(constraints: Sequence[Constraints], results: Results) -> Iterator[Constraints]:
    """Ask for a wider margin to resonance, slower teeth, rolling bearings and a larger housing."""
    found = flaws(results)
    heat = max((finding.growth for finding in found if finding.code == Code.OIL_TEMPERATURE), default=1.0)
    fastest = max(state.v for stage in results.stages for mesh in stage.meshes for state in mesh.states)
    if fastest <= BAFFLED_BATH_LIMIT and not any(map(_resonates, found)):
        constraints = _for_rolling_bearings(constraints, results)
    for index, (new, stage) in enumerate(zip(constraints, results.stages, strict=True)):
        if depths := [finding.growth for finding in stage.findings if _resonates(finding)]:
            new = replace(new, resonance_margin=new.resonance_margin * max(depths) * _RESONANCE_RESERVE)
        if 1 < heat <= _MOST_GROWTH:
            new = _constrained(new, _Lack(index, None, heat), Code.OIL_TEMPERATURE, results, 1)
        excess = max(state.v for mesh in stage.meshes for state in mesh.states) / BAFFLED_BATH_LIMIT
        # Slower teeth may not exist, which ends the search, so resonance is mended first.
        if stage.oil.supply == "bath" and 1 < excess <= _MOST_GROWTH and not any(map(_resonates, found)):
            new = replace(new, pitch_speed=BAFFLED_BATH_LIMIT)
        yield new


def spare_mass(demands: Sequence[Demand], proposal: Proposal, results: Results) -> float:
    """The share of the gears' mass that the search added for a weakness which they turned out not to have."""
    stages = zip(proposal.usages, demands, results.stages, strict=True)
    spare = (
        stage.mass * max(expected * demand.derating - usage(stage)[0], 0)
        for expected, demand, stage in stages
        if expected * demand.derating > BINDING
    )
    return sum(spare) / results.gear_mass


def enlarged(demands: Sequence[Demand], proposal: Proposal, failures: int) -> list[Demand]:
    """Demands for more room all round, after a proposal that could not be arranged at all."""
    return [
        replace(demand, constraints=replace(demand.constraints, distance=floor * (1 + 4 * _GROWTH * failures)))
        for demand, floor in zip(demands, proposal.distances, strict=True)
    ]


def around_bores(demands: Sequence[Demand], problem: ThinWall, failures: int) -> list[Demand]:
    """Demands for gears that are large enough to be cut on a bored shaft."""
    revised = list(demands)
    for (stage, gear), size in problem.roots.items():
        root = floor_of(size * (1 + _GROWTH * failures), greatest_torque(problem.states, stage))
        revised[stage] = replace(revised[stage], constraints=revised[stage].constraints.with_root(gear, root))
    return revised


def _compliance(stage: StageResult) -> float:
    return max(
        mesh.f_sh / (mesh.K_A * mesh.K_v) / bending(mesh.F_t, min(a.b, b.b), min(a.d, b.d))
        for mesh, a, b in zip(stage.meshes, stage.gears, stage.gears[1:], strict=False)
    )


def tightened(demands: Sequence[Demand], proposal: Proposal, results: Results, failures: int) -> list[Demand]:
    """Demands under which the search's rating agrees with this one, and sizes that proved too small are left out."""
    constraints = [demand.constraints for demand in demands]
    steels = shared_steels(proposal.design, results)
    for index, material in steels.materials.items():
        constraints[index] = replace(constraints[index], material=material)
    for finding in errors(results):
        if finding.code not in (*STRENGTH_CODES, Code.ENVELOPE, Code.RESONANCE) and finding not in steels.mended:
            for lack in _lacks(finding, results, failures):
                constraints[lack.stage] = _constrained(constraints[lack.stage], lack, finding.code, results, failures)
    constraints = list(_against_flaws(constraints, results))
    constraints = list(_within_max_size(constraints, results, failures))
    revised = []
    for old, new, stage, expected in zip(demands, constraints, results.stages, proposal.usages, strict=True):
        derating = usage(stage)[0] / expected
        if new.compliance and abs(math.log(derating)) > _MISJUDGED and failures < 4:
            derating, new = min(derating, 1.03), replace(new, compliance=_compliance(stage))
        if usage(stage)[0] > 1:
            derating = max(derating * (1 + _RESERVE * 2**failures), old.derating * (new == old.constraints))
        revised.append(Demand(new, derating * (1 + _RESERVE)))
    return revised
