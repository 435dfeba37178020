"""Makes and rates a gearbox, and again with another supply, temperature or cooling until the oil serves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from gearcalc.analysis.gearbox import Analysis, analyse
from gearcalc.analysis.loads import Service
from gearcalc.analysis.oil.lubrication import Lubrication
from gearcalc.data.bearings import BearingType
from gearcalc.design import Design
from gearcalc.findings import Severity, passes
from gearcalc.rating import rate_stages
from gearcalc.rating.results import Oil, StageResult
from gearcalc.synthesis.drivetrain import size_drivetrain
from gearcalc.synthesis.gearbox import Draft, housed
from gearcalc.synthesis.shafts.weak_places import advice


@dataclass(frozen=True)
class Attempt:
    draft: Draft
    rated: Analysis

    @property
    def oil(self) -> Lubrication:
        assert self.rated.oil
        return self.rated.oil

    def errors(self, *, with_oil: bool = True) -> int:
        findings = {*self.rated.findings, *self.draft.findings, *(self.oil.findings() if with_oil else ())}
        return sum(finding.severity == Severity.ERROR for finding in findings)

    def suits(self, oil: Oil) -> bool:
        """Whether another oil gives the same drivetrain. Only plain bearings and round housings depend on it."""
        if any(result.bearing.type == BearingType.PLAIN for result in self.rated.bearings):
            return False
        sound = passes((*self.draft.findings, *replace(self.rated, stages=()).findings))
        return not self.draft.drivetrain.casings or (oil.pumped == self.rated.stages[0].oil.pumped and sound)


def _without_bores(design: Design) -> Design:
    """Shafts are sized for gears of plain bodies, so that stating the bores that they give changes nothing."""
    opened = [{"bore": (None,) * len(stage.bore), "outer_diameter": None} for stage in design.stage]
    stages = tuple(stage.model_copy(update=update) for stage, update in zip(design.stage, opened, strict=True))
    return design.model_copy(update={"stage": stages})


def _sharing_as(design: Design, rated: Sequence[StageResult]) -> Design:
    """The design with K_γ stated, to the next 0.05 beyond, for each stage whose planets share worse than the rule."""
    stages = list(design.stage)
    for number, (table, mesh) in enumerate(zip(design.stage, (stage.meshes[0] for stage in rated), strict=True)):
        if mesh.K_gamma > mesh.K_gamma_standard and not table.factors.K_gamma:
            factors = table.factors.model_copy(update={"K_gamma": math.ceil(20 * mesh.K_gamma + 0.5) / 20})
            stages[number] = table.model_copy(update={"factors": factors})
    return design.model_copy(update={"stage": tuple(stages)})


def _made(service: Service, sized_for: Design, before: Attempt | None) -> Attempt:
    rigid = rate_stages(_without_bores(sized_for), service.train, service.states)
    drivetrain = before.draft.drivetrain if before and before.suits(rigid[0].oil) else size_drivetrain(service, rigid)
    draft = housed(drivetrain, service, rigid)
    return Attempt(draft, analyse(draft.gearbox, service, partial(advice, draft.gearbox, drivetrain.sizes), rigid))


def _attempt(service: Service, before: Attempt | None) -> Attempt:
    """Made again if what carries the planets fails under a share that it was not sized for."""
    first = _made(service, service.design, before)
    uneven = _sharing_as(service.design, first.rated.stages)
    if uneven == service.design or passes(replace(first.rated, stages=()).findings):
        return first
    return min(first, _made(service, uneven, None), key=Attempt.errors)


def serving_oil(service: Service, before: Attempt | None = None) -> Attempt:
    """The gearbox with the first remedy that mends its oil and breaks nothing else, or else with the fewest errors."""
    design, first, tried = service.design, _attempt(service, before), []
    for keys in first.oil.remedies():
        changed = design.model_copy(update={"lubricant": design.lubricant.model_copy(update=keys)})
        tried.append(serving_oil(replace(service, design=changed), first))
        if tried[-1].errors() <= first.errors(with_oil=False):
            break
    best = min([*tried, first], key=Attempt.errors)
    oil = replace(best.rated.stages[0].oil, assumed=first.rated.stages[0].oil.assumed)
    return replace(best, rated=replace(best.rated, stages=tuple(replace(s, oil=oil) for s in best.rated.stages)))
