"""Rates the parts that carry as frames: the planet carriers."""

from collections.abc import Sequence

from gearcalc.analysis.forces import loading_of
from gearcalc.analysis.loads import Service
from gearcalc.elements.results import StructureResult
from gearcalc.model.couplings import Cage
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import StageResult


def rate_structures(gearbox: Gearbox, service: Service, stages: Sequence[StageResult]) -> tuple[StructureResult, ...]:
    cages = ((cage, stages[cage.stage]) for cage in gearbox.couplings if isinstance(cage, Cage))
    return tuple(result for cage, stage in cages for result in loading_of(stage).frame(gearbox, service, stage, cage))
