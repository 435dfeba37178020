"""Houses a drivetrain, and then gives the gearbox its parts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearcalc.analysis.loads import Service
from gearcalc.data.housing_materials import housing_material
from gearcalc.design.schema.machine import LEAST_GAP
from gearcalc.findings import Finding
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.handling import with_handling
from gearcalc.synthesis.hardware.making import with_making
from gearcalc.synthesis.housings.kinds import housing_around
from gearcalc.synthesis.housings.protocol import Housing, Site
from gearcalc.synthesis.housings.round.housing import RoundHousings
from gearcalc.synthesis.layout.placing import Drivetrain
from gearcalc.synthesis.shafts.parts import lay_out_shafts


@dataclass(frozen=True)
class Draft:
    """A gearbox in which all is decided that its rating needs. Its parts follow once its oil flow is known."""

    gearbox: Gearbox
    drivetrain: Drivetrain
    housings: Sequence[Housing]
    base: float  # the height of the foot plane

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self.drivetrain.findings, *(finding for housing in self.housings for finding in housing.findings))


def housed(drivetrain: Drivetrain, service: Service, stages: Sequence[StageResult]) -> Draft:
    bare = [housing_around(case) for case in drivetrain.cases]
    bare += RoundHousings.by_height(drivetrain.casings)
    overhung = sum(place.casing.mass for place in drivetrain.casings)
    site, housings, base = Site(drivetrain.gearbox, service, stages, drivetrain.forces, overhung), bare, 0.0
    while base > (lower := -max(housing.centre_height for housing in housings)):  # larger foot bolts may raise one
        housings, base = [housing.fastened(site, lower) for housing in bare], lower
    sumps = tuple(sump for housing in housings for sump in housing.sumps(site))
    couplings = (*site.gearbox.couplings, *(coupling for housing in housings for coupling in housing.couplings))
    interfaces = (*site.gearbox.interfaces, *(feet for housing in housings for feet in housing.feet))
    return Draft(
        replace(site.gearbox, couplings=couplings, interfaces=interfaces, sumps=sumps), drivetrain, housings, base
    )


def with_parts(draft: Draft, results: Results) -> Gearbox:
    stated = results.design.layout
    builder = Builder(housing_material(stated.housing_material), stated.running_gap or LEAST_GAP)
    lay_out_shafts(builder, draft.gearbox, results.stages)
    for housing in draft.housings:
        housing.build(builder, results, draft.base)
    results = replace(results, gearbox=with_making(with_handling(builder.finish(draft.gearbox)), results.states))
    return replace(results.gearbox, notes=tuple(note for housing in draft.housings for note in housing.notes(results)))
