"""The trains of stages that are tried for a design that has none."""

import math
from collections.abc import Iterator, Sequence

from gearcalc.design import Design, Stage
from gearcalc.findings import DesignError
from gearcalc.limits import MAX_STAGES
from gearcalc.sizing.stage.protocol import search_of
from gearcalc.sizing.stated_gears import with_stages
from gearcalc.stages import KINDS
from gearcalc.stages.kind import StageKind
from gearcalc.train import load_states
from gearcalc.train.graph import connect

MOST_STAGES = 5
# The most that one stage is asked for. Up to about here, pairs with one more are heavier. Neither it nor a power of it
# lies just above a ratio of the R20 series, so such a ratio may be a little higher without another stage.
USUAL_RATIO = 6.9
_LEAST_MEAN_RATIO = 3.0  # of a train with a stage more than it needs, which may be the smaller


def stages_for(ratio: float) -> int:
    return max(math.ceil(abs(math.log(ratio)) / math.log(USUAL_RATIO) - 1e-9), 1)


def chain(count: int, source: str, target: str, slow: Sequence[StageKind] = (), *, reduces: bool = True) -> list[Stage]:
    """Stages in series from one shaft to another, of the default kind but for those at the `slow` end."""
    kinds = [next(iter(KINDS.values()))] * (count - len(slow)) + list(slow)
    keys = [{"type": kind.name, **search_of(kind).proposed(reduces)} for kind in kinds]
    keys = keys if reduces else keys[::-1]
    if keys:
        keys[0]["from"], keys[-1]["to"] = source, target
    return [Stage.model_validate(item) for item in keys]


def _branched(design: Design, extra: int) -> Design:
    """A common train of pairs, as long as the output with the least ratio allows, and then a branch for each."""
    if missing := [index for index, output in enumerate(design.output) if not output.ratio]:
        raise DesignError(*(f"output.{index}: needs `ratio`, as there is no [[stage]]" for index in missing))
    counts = [stages_for(output.ratio or 1) + extra for output in design.output]
    common = min(counts) - 1
    fork = "layshaft" if common else "input"
    stages = chain(common, "input", fork)
    for output, count in zip(design.output, counts, strict=True):
        stages += chain(count - common, fork, output.shaft)
    return with_stages(design, stages)


def _slow_torque(design: Design, ratio: float, output: str) -> float:
    single = with_stages(design, chain(1, "input", output)).model_copy(
        update={"layout": type(design.layout)(), "shaft": ()}
    )
    states = load_states(single, connect(single), [ratio])
    return max(abs(torque) for state in states for torque in state.torques.values())


def _slow_ends(count: int, ratio: float) -> Iterator[tuple[list[StageKind], float]]:
    """The stages of other kinds than the default that may end a train, and the torque from which each pays."""
    yield [], 0.0
    for kind in KINDS.values():
        if pays_from := (search := search_of(kind)).pays_from:
            yield from (([kind] * n, pays_from) for n in range(1, count + 1) if search.least_ratio**n <= ratio)


def structures(design: Design) -> Iterator[list[Design]]:
    """Yield groups of trains: first those that a designer would weigh, then those to fall back on."""
    if design.stage:
        yield [design]
        return
    if design.range:
        raise DesignError(
            "range.0.couple: names shafts, but there is no [[stage]]; add the stages, or remove the ranges"
        )
    if len(design.output) > 1:
        yield from ([train] for extra in (0, 1) if len((train := _branched(design, extra)).stage) <= MAX_STAGES)
        return
    duty, output = design.duty, design.output[0].shaft if design.output else "output"
    ratio = duty.ratio or (duty.speed / duty.output_speed if duty.output_speed else design.output[0].ratio) or 1.0
    fewest, torque = min(stages_for(ratio), MOST_STAGES), _slow_torque(design, ratio, output)
    usual, others = list[Design](), list[Design]()
    for count in range(fewest, min(fewest + 1, MOST_STAGES) + 1):
        mean = max(ratio, 1 / ratio) ** (1 / count)
        for slow, pays_from in _slow_ends(count, max(ratio, 1 / ratio)):
            train = with_stages(design, chain(count, "input", output, slow, reduces=ratio >= 1))
            pays = torque / mean ** (len(slow) - 1) >= pays_from
            needed = count == fewest or (design.sizing.objective == "size" and mean >= _LEAST_MEAN_RATIO)
            coaxial = bool(design.layout.coaxial) and all(stage.kind.coaxial for stage in train.stage)
            (usual if needed and (pays or coaxial) else others).append(train)
    yield from filter(None, (usual, others))
