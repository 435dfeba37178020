"""Whether a design states its gears, and the same design with others."""

from collections.abc import Iterable

from gearcalc.design import Design, Stage


def is_open(stage: Stage) -> bool:
    """Whether a stage needs the search. The rating fills in shifts, tips, materials and the like by rule."""
    needed = (*stage.teeth, stage.module, *(getattr(stage, key) for key in stage.kind.needs))
    return None in needed or not any(stage.face_width)


def needs_search(design: Design) -> bool:
    return not design.stage or any(map(is_open, design.stage))


def with_stages(design: Design, stages: Iterable[Stage]) -> Design:
    return design.model_copy(update={"stage": tuple(stages)})
