"""Everything that is known of a rated design. `records.plain` turns it into results.json."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from gearcalc.alternatives import Alternative
from gearcalc.analysis.backlash import output_backlash
from gearcalc.analysis.elastic.details import Details
from gearcalc.analysis.elastic.loading import ElasticLoading
from gearcalc.analysis.elastic.modes import Mode
from gearcalc.analysis.gearbox import Analysis
from gearcalc.analysis.loads import Service
from gearcalc.analysis.oil.losses import Losses
from gearcalc.analysis.results import ShaftResult
from gearcalc.analysis.structures import rate_structures
from gearcalc.design import Design
from gearcalc.elements.results import BearingResult, JointResult, StructureResult
from gearcalc.fem.results import RootCheck
from gearcalc.findings import Finding, passes
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Vector
from gearcalc.rating.results import StageResult
from gearcalc.records import INTERNAL
from gearcalc.train import LoadState, Train
from gearcalc.train.loads import power_findings, spectrum_findings
from gearcalc.train.ratios import ratio_findings

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class ImportRecord:
    """The exchange file from which a gearbox was read, and how it was understood."""

    format: str  # with its version
    application: str  # that wrote it
    names: Mapping[str, str]  # for each gear and shaft of the results, what the file calls it
    assumed: tuple[str, ...]
    ignored: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Results:
    format: int = FORMAT
    name: str
    passed: bool  # no finding is an error
    findings: tuple[Finding, ...]
    gear_mass: float  # kg, all gears
    mass: float | None = None  # kg, all parts, without oil
    size: Vector | None = None  # over all, along X, Y and Z
    stages: tuple[StageResult, ...]
    shafts: tuple[ShaftResult, ...] = ()
    bearings: tuple[BearingResult, ...] = ()
    joints: tuple[JointResult, ...] = ()
    structures: tuple[StructureResult, ...] = ()
    losses: Losses | None = None
    backlash: tuple[float, float] | None = None  # arcmin at the first output: the least and the greatest
    torsional_stiffness: float | None = None  # N·m/arcmin there
    modes: tuple[Mode, ...] | None = None
    finite_elements: tuple[RootCheck, ...] | None = None  # on request
    imported: ImportRecord | None = None

    design: Design = field(metadata=INTERNAL)  # with every choice filled in
    posed: Design = field(metadata=INTERNAL)  # as it was put to `evaluate`: with only the search's choices
    train: Train = field(metadata=INTERNAL)
    states: tuple[LoadState, ...] = field(metadata=INTERNAL)
    gearbox: Gearbox = field(metadata=INTERNAL)
    # Until `detailed` has read the rest from it.
    elastic: ElasticLoading | None = field(default=None, metadata=INTERNAL, compare=False, repr=False)
    given: Design | None = field(default=None, metadata=INTERNAL)  # the design as it was read
    alternatives: tuple[Alternative, ...] = field(default=(), metadata=INTERNAL)  # of `sizing`, on request


def results_of(gearbox: Gearbox, service: Service, rated: Analysis, *others: Finding) -> Results:
    """The results of an analysis, with further findings."""
    design, train, ratios = service.design, service.train, [stage.ratio for stage in rated.stages]
    structures = rate_structures(gearbox, service, rated.stages)
    found = list(dict.fromkeys((*rated.findings, *(f for each in structures for f in each.findings), *others)))
    findings = (
        *ratio_findings(design, train, ratios),
        *power_findings(design, train, ratios),
        *spectrum_findings(design, train, service.states),
        *((*rated.oil.without_unfed_films(found), *rated.oil.findings()) if rated.oil else found),
    )
    return Results(
        name=design.name,
        passed=passes(findings),
        findings=findings,
        gear_mass=sum(stage.mass for stage in rated.stages),
        stages=rated.stages,
        shafts=rated.shafts,
        bearings=rated.bearings,
        joints=rated.joints,
        structures=structures,
        losses=rated.oil.losses if rated.oil else None,
        backlash=output_backlash(service, rated.stages),
        elastic=rated.elastic,
        design=design,
        posed=design,
        train=train,
        states=service.states,
        gearbox=gearbox,
    )


def detailed(results: Results) -> Results:
    """With what no search needs of the elastic model: reference lives, shaft lines, stiffness and modes."""
    if not results.elastic:
        return results
    details = Details(results.elastic)
    bearings = tuple(map(details.bearing, results.bearings))
    old, new = ([found for bearing in each for found in bearing.findings] for each in (results.bearings, bearings))
    kept = (found for found in results.findings if found in new or found not in old)
    findings = (*kept, *(found for found in new if found not in old))
    return replace(
        results,
        passed=passes(findings),
        findings=findings,
        shafts=tuple(details.shafts(results.shafts)),
        bearings=bearings,
        torsional_stiffness=details.torsional_stiffness,
        modes=details.modes,
        elastic=None,
    )
