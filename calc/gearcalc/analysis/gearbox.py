"""Rates a whole gearbox: its elastic model, then its teeth, shafts, bearings and joints, and then its losses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import or_

from gearcalc.analysis.bearings import BearingLoads
from gearcalc.analysis.couplings import CouplingRating
from gearcalc.analysis.elastic.factors import ElasticFactors, elastic_factors
from gearcalc.analysis.elastic.loading import ElasticLoading
from gearcalc.analysis.forces import loading_of, member_loads
from gearcalc.analysis.loads import NO_THRUST, Service
from gearcalc.analysis.oil.losses import power_loss
from gearcalc.analysis.oil.lubrication import Lubrication
from gearcalc.analysis.results import ShaftResult
from gearcalc.analysis.seats import rate_seats
from gearcalc.analysis.shafts import Advice, LoadedShaft, by_statics, mismatch, on_two, thicken
from gearcalc.elements.results import BearingResult, JointResult
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.model.bearings import Freedom
from gearcalc.model.bodies import Planet, Shaft
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.gearbox import rate_stages
from gearcalc.rating.results import StageResult


@dataclass(frozen=True)
class Analysis:
    stages: tuple[StageResult, ...]
    shafts: tuple[ShaftResult, ...] = ()
    bearings: tuple[BearingResult, ...] = ()
    joints: tuple[JointResult, ...] = ()
    oil: Lubrication | None = None  # None where there is no housing
    unrated: tuple[Finding, ...] = ()
    elastic: ElasticLoading | None = None

    @property
    def findings(self) -> tuple[Finding, ...]:
        """All but the oil's."""
        rows: list[StageResult | ShaftResult | BearingResult | JointResult]
        rows = [*self.stages, *self.shafts, *self.bearings, *self.joints]
        return (*(finding for row in rows for finding in row.findings), *self.unrated)


def rate_teeth(
    gearbox: Gearbox,
    service: Service,
    f_sh: Mapping[str, Sequence[float]] | None = None,
    elastic: ElasticFactors | None = None,
) -> tuple[StageResult, ...]:
    tables = elastic.tables if elastic else tuple(stage.table for stage in gearbox.stages)
    design = service.design.model_copy(update={"stage": tables})
    bores = {stage.name: gearbox.bores(number) for number, stage in enumerate(gearbox.stages)}
    stages = rate_stages(design, service.train, service.states, f_sh, bores, elastic.loads if elastic else None)
    return elastic.entered(stages) if elastic else stages


def loaded_shafts(
    gearbox: Gearbox, service: Service, stages: Sequence[StageResult], elastic: ElasticFactors | None = None
) -> dict[str, LoadedShaft]:
    """The train's shafts, and its floating suns. Without the elastic model, only those whose loads statics gives."""
    frames = {name: body.frame for name, body in gearbox.bodies.items()}
    loads = list(member_loads(service, stages, frames, gearbox.gravity))
    loaded: dict[str, LoadedShaft] = {}
    holders = dict(hinge.bodies for hinge in gearbox.hinges)
    waiting = [shaft for shaft in _train_shafts(gearbox, service) if elastic or on_two(shaft) or shaft.name in holders]
    while shaft := next((shaft for shaft in waiting if loaded.keys() >= _riders(gearbox, shaft)), None):
        waiting.remove(shaft)
        riders = (BearingLoads(loaded[name], stages[0].oil) for name in sorted(_riders(gearbox, shaft)))
        carried = [load for rider in riders for load in rider.on_shaft(shaft)]
        own = [load for load in loads if load.shaft == holders.get(shaft.name, shaft.name)]
        forces = elastic.on_shaft(shaft) if elastic and not by_statics(shaft) else ()
        loaded[shaft.name] = LoadedShaft(gearbox, shaft, own, service, carried, forces)
    return {name: loaded[name] for name in gearbox.shafts if name in loaded}


def _train_shafts(gearbox: Gearbox, service: Service) -> list[Shaft]:
    floating = [hinge.bodies[0] for hinge in gearbox.hinges]
    return [shaft for name, shaft in gearbox.shafts.items() if name in (*service.train.shafts, *floating)]


def _riders(gearbox: Gearbox, shaft: Shaft) -> set[str]:
    """The shafts that have a bearing on this one. A planet's load is its stage's, and does not count."""
    bodies = (body for body in gearbox.rotors.values() if not isinstance(body, Planet))
    return {body.name for body in bodies if any(bearing.base == shaft.name for bearing in body.bearings)}


def _unrated(gearbox: Gearbox, service: Service, loaded: Mapping[str, LoadedShaft]) -> Iterator[Finding]:
    """What the gearbox has, and the analysis cannot rate. Of a stage's planets, the first stands for all."""
    planets = {gear.rated_as: gearbox.bodies[gear.body] for gear in [*gearbox.gears.values()][::-1]}
    for shaft in (shaft for shaft in _train_shafts(gearbox, service) if shaft.name not in loaded):
        count = len(shaft.bearings)
        cause = f"It runs in {count} bearing{'s' * (count != 1)}, whose reactions only the elastic model would give"
        cause = "It carries a shaft whose reactions are not known" if on_two(shaft) else cause
        message = f"{cause}. So it and its bearings are not rated, and the misalignment of its meshes is an estimate."
        yield warning(Code.NOT_RATED, shaft.name, message)
    bodies = [each.shaft for each in loaded.values()] + [body for body in planets.values() if isinstance(body, Planet)]
    for body in bodies:
        if names := [bearing.name for bearing in body.bearings if not bearing.catalogue.rated]:
            message = f"No life is computed for {' and '.join(names)}: that needs a rolling bearing's type and ratings."
            yield warning(Code.NOT_RATED, body.name, message)
    for name, each in loaded.items():
        thrust, holds = each.thrust, reduce(or_, (bearing.holds for bearing in each.shaft.bearings), Freedom(0))
        loose = max(thrust.max() * (Freedom.PLUS_Z not in holds), -thrust.min() * (Freedom.MINUS_Z not in holds))
        if (
            loose > NO_THRUST
            and not (each.hinge and all(each.hinge.stops))
            and any(load.thrust.any() for load in each.loads)
        ):
            message = f"No bearing holds it against a thrust of {loose:.0f} N. Let one of them locate it."
            yield error(Code.BEARING_THRUST, name, message)


def _mismatches(
    service: Service, stages: Sequence[StageResult], loaded: Mapping[str, LoadedShaft]
) -> dict[str, tuple[float, ...]]:
    return {
        stage.name: mismatch(number, stage, [loaded[shaft] for shaft in link.shafts])
        for number, (link, stage) in enumerate(zip(service.train.stages, stages, strict=True))
        if not stage.kind.pinned and loaded.keys() >= set(link.shafts)
    }


def analyse(
    gearbox: Gearbox, service: Service, advice: Advice = thicken, rigid: Sequence[StageResult] | None = None
) -> Analysis:
    """`rigid` are the stages as rated without their shafts, which gives the forces. A caller may have them already."""
    rigid = tuple(rigid or rate_teeth(gearbox, service))
    if not gearbox.shafts:
        return Analysis(rigid)
    loaded = loaded_shafts(gearbox, service, rigid)
    f_sh = _mismatches(service, rigid, loaded)
    elastic, unsolved = elastic_factors(gearbox, service, rigid, partial(rate_teeth, gearbox, service, f_sh))
    if elastic and not all(map(by_statics, gearbox.shafts.values())):
        loaded = loaded_shafts(gearbox, service, rigid, elastic)
        f_sh = _mismatches(service, rigid, loaded)
    stages = rate_teeth(gearbox, service, f_sh, elastic)
    supports = [BearingLoads(shaft, stages[0].oil) for shaft in loaded.values()]
    bearings = [result for shaft in supports for result in shaft.results()]
    for number, stage in enumerate(stages):
        bearings += loading_of(stage).bearings(gearbox, service, number, stage)
    forces = dict(force for shaft in supports for force in shaft.on_housing())
    seats = (result for shaft in loaded.values() for _, result in rate_seats(shaft))
    joints, oil = CouplingRating(gearbox, service, stages, forces).results(seats), None
    if gearbox.sumps:
        losses = power_loss(gearbox, service, stages, bearings)
        oil = Lubrication(service.design.lubricant, stages, gearbox, bearings, losses)
    unrated = (*unsolved, *_unrated(gearbox, service, loaded))
    shafts = tuple(shaft.result(advice) for shaft in loaded.values())
    return Analysis(stages, shafts, tuple(bearings), joints, oil, unrated, elastic.loading if elastic else None)
