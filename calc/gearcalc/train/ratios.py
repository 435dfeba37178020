"""Speed ratios: what a stage's teeth give, and what the design asks for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gearcalc.arrays import Array
from gearcalc.design.schema import Design, Stage
from gearcalc.findings import Code, Finding, error
from gearcalc.train.graph import Train


def stage_ratio(stage: Stage, teeth: Sequence[Array] | None = None) -> Array:
    """Signed speed of `from` ÷ speed of `to`, for the stage's own teeth or for others, which may be arrays."""
    counts: Sequence[Array] = stage.teeth if teeth is None else teeth
    return stage.kind.ratio(stage, counts[-1] / counts[0])


def direction(stage: Stage) -> int:
    """1 if the stage's two shafts turn the same way, and -1 if not."""
    return 1 if stage_ratio(stage, (1, 2)) > 0 else -1


@dataclass(frozen=True)
class RatioTarget:
    """A ratio that the design states, for one stage or from the input to an output."""

    subject: str
    key: str  # the path of the key that states it
    range: str | None
    output: str | None  # None for a stage's own ratio
    stages: tuple[tuple[int, int], ...]  # each stage on the way, with 1, or -1 if it is driven from its `to` shaft
    ratio: float  # without sign
    tolerance: float  # as a fraction

    def actual(self, ratios: Sequence[Array]) -> Array:
        """The ratio, without sign, that the ratios of all the design's stages give."""
        return math.prod(abs(ratios[index]) ** exponent for index, exponent in self.stages)

    def met(self, ratios: Sequence[Array]) -> Array:
        return abs(self.actual(ratios) / self.ratio - 1) <= self.tolerance + 1e-9


def ratio_targets(design: Design, train: Train) -> tuple[RatioTarget, ...]:
    """Every ratio that the design states: the overall ones, then those of single stages."""
    duty, tolerance, first, output = design.duty, design.duty.ratio_tolerance / 100, train.ranges[0], train.outputs[0]
    overall = [
        ("gearbox", "duty.ratio", first, output, duty.ratio),
        ("gearbox", "duty.output_speed", first, output, duty.output_speed and duty.speed / duty.output_speed),
        *((one.shaft, f"output.{i}.ratio", first, one.shaft, one.ratio) for i, one in enumerate(design.output)),
        *((one.name, f"range.{i}.ratio", train.ranges[i], output, one.ratio) for i, one in enumerate(design.range)),
    ]
    targets = []
    for subject, key, speed_range, shaft, ratio in overall:
        if ratio:
            way = tuple((s.stage, 1 if s.forward else -1) for s in speed_range.path(shaft) if s.stage is not None)
            targets.append(RatioTarget(subject, key, speed_range.name, shaft, way, ratio, tolerance))
    for i, (link, stage) in enumerate(zip(train.stages, design.stage, strict=True)):
        if stage.ratio:
            targets.append(RatioTarget(link.name, f"stage.{i}.ratio", None, None, ((i, 1),), stage.ratio, tolerance))
    return tuple(targets)


def ratio_findings(design: Design, train: Train, ratios: Sequence[float]) -> list[Finding]:
    """An error for each stated ratio that the stages' ratios miss by more than the tolerance."""
    findings = []
    for target in ratio_targets(design, train):
        if not target.met(ratios):
            actual = target.actual(ratios)
            message = (
                f"the ratio is {actual:.5g}, which is {abs(actual / target.ratio - 1) * 100:.2f} % from the stated "
                f"{target.ratio:.5g}, and ratio_tolerance is {target.tolerance * 100:g} %; "
                "change the teeth, or widen ratio_tolerance"
            )
            findings.append(error(Code.RATIO, target.subject, message))
    return findings
