"""Reduces a rated design to its choices: what was stated, and what was picked and follows from no other key.

Any one of them can be changed, and what follows from it is then found again. Unchanged, they give the same gearbox.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from gearcalc.design import Design, Stage
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.fields import Table
from gearcalc.design.writing import dumps
from gearcalc.evaluation import evaluate
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.train import Train
from gearcalc.train.loads import life

T = TypeVar("T", bound=Table)

# Picked by rule, and still valid after a change to any other key.
_STAGE_CHOICES = ("helix_angle", "material", "accuracy", "lead_modification", "centre_distance_tolerance", "floating")
# Shafts are sized by trial, which from stated bearings may end at other sizes. These keys are then stated too, in this
# order and only where they came out otherwise.
_SETTLING = (
    ("shaft", "bearings"),
    ("shaft", "locating"),
    ("shaft", "body_diameter"),
    ("stage", "centre_distance"),
    ("stage", "bore"),
)
_HEAD = """\
# The choices that give this gearbox. Change any of them, or remove one to have it chosen again.
# What follows from them is in report.html and results.json. State such a key here to hold it.
"""


def design_text(results: Results, directory: Path) -> str:
    """A build's design.toml, for a file in `directory`."""
    return _HEAD + dumps(choices(results), directory)


def choices(results: Results) -> Design:
    """The design that a build writes. It is rated again, to be sure that it gives the same gearbox."""
    complete, design = results.design, _picked(results)
    for _ in range(2 * len(_SETTLING)):
        try:
            again = evaluate(design)
        except DesignError:
            break
        if again.design.model_dump() == _with_life(complete).model_dump() and _built(again) == _built(results):
            return design
        if (settled := _settled(design, again.design, complete)) is None:
            break
        design = settled
    return _with_life(complete)


def _built(results: Results) -> tuple[object, ...]:
    return results.gearbox.parts, results.gearbox.instances


def _with_life(design: Design) -> Design:
    if design.load:
        return design
    return design.model_copy(update={"duty": design.duty.model_copy(update={"life": life(design)})})


def _taking(table: T, source: T, keys: Iterable[str]) -> T:
    return table.model_copy(update={key: getattr(source, key) for key in keys})


def _picked(results: Results) -> Design:
    posed, complete = results.posed, results.design
    given = (results.given or posed).stage
    stages = []
    for index, (stage, full) in enumerate(zip(posed.stage, complete.stage, strict=True)):
        stated = bool(given) and given[index].stated("centre_distance")
        if stage.stated("centre_distance") and not stated and not _shares_distance(results.train, index):
            stage = _by_shifts(stage, full)
        stages.append(_taking(stage, full, _STAGE_CHOICES))
    shafts = {shaft.name: shaft for shaft in posed.shaft}
    oil = posed.lubricant
    update = {
        "lubricant": oil if oil.viscosity_40 else _taking(oil, complete.lubricant, ["grade"]),
        "stage": tuple(stages),
        "shaft": tuple(_shaft(shafts.get(full.name), full) for full in complete.shaft),
    }
    return _with_life(posed.model_copy(update=update))


def _by_shifts(stage: Stage, full: Stage) -> Stage:
    """Shifts hold for other teeth, modules and helix angles, which a centre distance does not."""
    shifts = list(full.shift)
    if stage.kind.coaxial:  # both meshes have one distance, so the third shift follows from the other two
        shifts[2 if stage.shift[2] is None else 0] = None
    return stage.model_copy(update={"shift": tuple(shifts), "centre_distance": (None,) * len(stage.centre_distance)})


def _shares_distance(train: Train, index: int) -> bool:
    """Whether other stages join the same two axes, so that this one cannot take a centre distance of its own."""
    own = train.stages[index]
    joins = [*train.coaxial, *((link.from_, link.to) for link in train.stages if link is not own)]
    if any({own.from_, own.to} <= set(axis) for axis in train.coaxial):
        return False
    reached = {own.from_}
    while more := {shaft for join in joins if reached & set(join) for shaft in join} - reached:
        reached |= more
    return own.to in reached


def _shaft(stated: StatedShaft | None, full: StatedShaft) -> StatedShaft:
    """Bearings follow from a stated diameter or type, and are otherwise the choice from which the rest follows."""
    shaft = stated or StatedShaft.model_validate({"name": full.name})
    return shaft if shaft.diameter or shaft.bearing_type else _taking(shaft, full, ["bearings"])


def _settled(design: Design, found: Design, wanted: Design) -> Design | None:
    """The design with the first of the settling keys that was `found` otherwise than `wanted` stated."""
    for name, key in _SETTLING:
        tables: Sequence[Table] = getattr(design, name)
        settled = tuple(
            table if getattr(got, key) == getattr(full, key) else _taking(table, full, [key])
            for table, got, full in zip(tables, getattr(found, name), getattr(wanted, name), strict=True)
        )
        if settled != tables:
            return design.model_copy(update={name: settled})
    return None
