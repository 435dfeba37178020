"""Finds the speed ranges that let a motor's range of constant power cover the output's."""

import math
from collections.abc import Sequence

from gearcalc.design import Design, Stage
from gearcalc.design.schema.duty import Range
from gearcalc.findings import DesignError
from gearcalc.sizing.trains.structures import chain, stages_for
from gearcalc.train import connect
from gearcalc.train.loads import duty_power

POWER_GAP = 1.26  # the most by which the power may sag between two ranges: one step of the R10 series
MESH_EFFICIENCY = 0.98  # allowed for in the lowest range, so that the output's torque is really reached
MOST_RANGES = 4  # a third group would need an axis that one plane has no room for


def range_count(motor_range: float, output_range: float) -> int:
    """How many ranges cover the output's ratio of top to corner speed, given the motor's."""
    return max(math.ceil(math.log(POWER_GAP * output_range) / math.log(POWER_GAP * motor_range) - 1e-9), 1)


def _extremes(design: Design, meshes: int) -> tuple[float, float]:
    """The ratios of the lowest and the highest range, such that both still serve at the edge of the tolerance."""
    duty, power = design.duty, duty_power(design)
    if not (power and duty.output_torque and duty.max_speed and duty.max_output_speed):
        raise DesignError("duty.output_torque: asks for the speed ranges to be found, which needs the motor's `power`")
    motor_torque, tolerance = power * 30_000 / (math.pi * duty.speed), duty.ratio_tolerance / 100
    low = duty.output_torque / (motor_torque * MESH_EFFICIENCY**meshes) / (1 - tolerance)
    return low, duty.max_speed / duty.max_output_speed / (1 + tolerance)


def _count(design: Design, meshes: int) -> int:
    duty, (low, high) = design.duty, _extremes(design, meshes)
    motor, tolerance = (duty.max_speed or 0) / duty.speed, duty.ratio_tolerance / 100
    return range_count(motor, motor * low * (1 - tolerance) / (high * (1 + tolerance)))


def _steps(low: float, high: float, count: int) -> list[float]:
    """Ratios in equal steps, from the highest range to the lowest."""
    return [float(f"{high * (low / high) ** (step / (count - 1)):.4g}") for step in range(count)]


def _back_gears(design: Design, count: int) -> Design:
    """One or two groups, each a direct drive or a back gear. Pairs lead out of the first and give the highest range.

    A second group's main shaft is the output, which leaves through the hollow sleeve.
    """
    output, high = design.output[0].shaft if design.output else "output", _extremes(design, 0)[1]
    finals, groups = stages_for(high), 1 if count == 2 else 2
    low = _extremes(design, 2 * groups + finals)[0]
    shafts = [("input", "layshaft", "sleeve", "main"), ("link", "layshaft2", "sleeve2", output)][:groups]
    stages: list[Stage] = []
    for source, layshaft, sleeve, _ in shafts:
        stages += chain(1, source, layshaft) + chain(1, layshaft, sleeve)
    stages[2:2] = chain(finals, "main", output if groups == 1 else "link")
    choices = [((source, main), (sleeve, main)) for source, _, sleeve, main in shafts]
    names = ["high", *(f"middle{step if count > 3 else ''}" for step in range(1, count - 1)), "low"]
    ranges = [
        Range(name=name, ratio=ratio, couple=tuple(pairs[step >> group & 1] for group, pairs in enumerate(choices)))
        for step, (name, ratio) in enumerate(zip(names, _steps(low, high, count), strict=True))
    ]
    return design.model_copy(update={"stage": tuple(stages), "range": tuple(ranges[::-1])})


def _with_ratios(design: Design, meshes: Sequence[int]) -> Design:
    """Fill the open ratios of stated ranges. The more meshes a range runs through, the lower it is."""
    order = sorted(range(len(meshes)), key=lambda index: (meshes[index], -index))
    low, high = _extremes(design, max(meshes))
    ratios = _steps(design.range[order[-1]].ratio or low, design.range[order[0]].ratio or high, len(order))
    ranges = (
        item.model_copy(update={"ratio": item.ratio or ratios[order.index(index)]})
        for index, item in enumerate(design.range)
    )
    return design.model_copy(update={"range": tuple(ranges)})


def with_ranges(design: Design) -> Design:
    """The design with the ranges and ratios that its output's torque and top speed call for, if it states those."""
    duty = design.duty
    if not duty.output_torque or duty.ratio or duty.output_speed or any(output.ratio for output in design.output):
        return design
    if design.range and all(item.ratio for item in design.range):
        return design
    if len(design.output) > 1:
        raise DesignError("duty.output_torque: does not say which output it means; state `ratio` in each [[output]]")
    if design.stage:
        train = connect(design)
        paths = [[step.stage for step in item.path(train.outputs[0])] for item in train.ranges]
        meshes = [sum(len(design.stage[i].teeth) - 1 for i in path if i is not None) for path in paths]
        count, most = _count(design, max(meshes)), len(meshes)
    else:
        meshes = [stages_for(_extremes(design, 0)[0])]
        count, most = _count(design, meshes[0]), MOST_RANGES
        count = count if count == 1 else max(_count(design, 1 + 2 * (count - 1).bit_length()), 2)
    if count > most:
        mend = "add ranges or leave the stages out" if design.stage else "use a motor with a wider range"
        raise DesignError(
            f"duty.output_torque: {duty.output_torque:g} N·m and max_output_speed = {duty.max_output_speed:g} rpm need "
            f"{count} speed ranges with this motor, and at most {most} can be had; lower either, or {mend}"
        )
    if len(meshes) > 1:
        return _with_ratios(design, meshes)
    if count > 1:
        return _back_gears(design, count)
    ratio = float(f"{min(_extremes(design, meshes[0])):.4g}")
    if design.range:
        return design.model_copy(update={"range": (design.range[0].model_copy(update={"ratio": ratio}),)})
    return design.model_copy(update={"duty": duty.model_copy(update={"ratio": ratio})})
