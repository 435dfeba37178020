"""The backlash of a whole train, at its output."""

import math
from collections.abc import Iterator, Sequence

from gearcalc.analysis.loads import Service
from gearcalc.rating.results import StageResult
from gearcalc.train import stage_ratio

_ARCMIN = 10_800 / math.pi


def _ranges(service: Service, stages: Sequence[StageResult]) -> Iterator[tuple[float, float]]:
    train, output = service.train, service.train.outputs[0]
    for speed_range in train.ranges:
        state = next((each for each in service.states if each.range == speed_range.name and not each.at_rest), None)
        if not (state and state.speeds[output]):
            continue
        least = greatest = 0.0
        for number in (step.stage for step in speed_range.path(output) if step.stage is not None):
            table, stage = service.design.stage[number], stages[number]
            # By virtual work, play between the first gear and its mates counts as its torque does.
            lever = table.kind.first_gear(table, float(stage_ratio(table)), 1.0, 1.0)[2] / (stage.gears[0].d_b / 2)
            turn = _ARCMIN * abs(lever * state.speeds[output] / state.stages[number].from_speed)
            least += turn * sum(mesh.j_wt_min * math.cos(math.radians(mesh.alpha_wt)) for mesh in stage.meshes)
            greatest += turn * sum(mesh.j_wt_max * math.cos(math.radians(mesh.alpha_wt)) for mesh in stage.meshes)
        yield least, greatest


def output_backlash(service: Service, stages: Sequence[StageResult]) -> tuple[float, float] | None:
    """The least and the greatest arcmin that the teeth leave the first output, cold and with the input held."""
    ranges = list(_ranges(service, stages))
    return (min(least for least, _ in ranges), max(most for _, most in ranges)) if ranges else None
