"""Which member of each planetary stage floats, and which shafts of a stack need no bearings."""

from collections.abc import Iterator
from typing import NamedTuple

from gearcalc.design import Design, Stage
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.design import Scope
from gearcalc.design.schema.stage import Floating
from gearcalc.findings import DesignError
from gearcalc.train import Train

SUN, CARRIER = 0, None  # as `StageKind.on_shafts` names them
_RIGID_KEYS = ("bearings", "diameter", "bore", "joint")  # sizes of a shaft that need not leave room for a socket


class Stacked(NamedTuple):
    """The two stages whose carrier and sun are one floating body."""

    carrier: int
    sun: int


def shaft_of(design: Design, train: Train, number: int, member: int | None) -> str | None:
    """The shaft of a planetary stage's member, or None if the housing holds it."""
    stage = design.stage[number]
    shafts = dict(zip(stage.kind.on_shafts(stage), train.stages[number].shafts, strict=True))
    return shafts.get(member) if stage.kind.pinned else None


def ring_is_held(stage: Stage) -> bool:
    return bool(stage.kind.pinned) and set(stage.kind.on_shafts(stage)) == {SUN, CARRIER}


def _table(design: Design, shaft: str | None) -> tuple[str, StatedShaft] | None:
    return next(((f"shaft.{i}", table) for i, table in enumerate(design.shaft) if table.name == shaft), None)


def _driven_sun(design: Design, train: Train, number: int) -> int | str:
    """The stage with whose sun this one's carrier can float, or else what hinders that."""
    stage, shaft = design.stage[number], shaft_of(design, train, number, CARRIER)
    others = [n for n, link in enumerate(train.stages) if n != number and shaft in link.shafts]
    coupled = any(shaft in pair for item in train.ranges for pair in item.couplings)
    alone = len(others) == 1 and not coupled and shaft not in (train.input, *train.outputs)
    if not (shaft and alone and shaft == shaft_of(design, train, others[0], SUN)):
        return "a carrier floats only where its shaft has nothing else but the sun of another planetary stage"
    other, named = design.stage[others[0]], _table(design, shaft)
    if not (ring_is_held(stage) and ring_is_held(other)):
        return "a carrier floats with the next sun only between two fixed rings"
    if other.helix_angle or stage.double_helical:
        return f'the helical teeth of stage.{others[0] if other.helix_angle else number} need bearings on "{shaft}"'
    if named and (keys := [key for key in sorted(named[1].model_fields_set - {"name"}) if getattr(named[1], key)]):
        return f'{named[0]}.{keys[0]} gives "{shaft}" bearings of its own'
    if other.floating not in (None, Floating.SUN) or (
        other.floating is None and _states_rigid(design, train, others[0])
    ):
        return f"the sun of stage.{others[0]}, on the same shaft, does not float"
    return others[0]


def _states_rigid(design: Design, train: Train, number: int) -> bool:
    """Whether the design fixes sizes of the sun's bore or of its shaft, which are taken as those of a rigid sun."""
    named = _table(design, shaft_of(design, train, number, SUN))
    return design.stage[number].bore[SUN] is not None or bool(named and any(map(named[1].stated, _RIGID_KEYS)))


def _problems(design: Design, train: Train) -> Iterator[str]:
    for number, stage in enumerate(design.stage):
        key, others = f'stage.{number}.floating: "{stage.floating}" cannot be built', 'use "none", or leave it open'
        if stage.floating == Floating.RING:
            yield f"{key}, as a ring is bolted to the housing or to its shaft; {others}"
        elif stage.floating == Floating.SUN and not shaft_of(design, train, number, SUN):
            yield f"{key}, as a fixed sun is bolted to the housing; {others}"
        elif stage.floating == Floating.CARRIER and isinstance(why := _driven_sun(design, train, number), str):
            yield f"{key}, as {why}; {others}"


def _chosen(design: Design, train: Train, number: int) -> Floating:
    if shaft_of(design, train, number, SUN) and not _states_rigid(design, train, number):
        return Floating.SUN
    return Floating.CARRIER if isinstance(_driven_sun(design, train, number), int) else Floating.NONE


def with_floating(design: Design, train: Train) -> Design:
    """The design of a whole gearbox with `floating` stated for each planetary stage."""
    if design.scope == Scope.GEARS:
        return design
    if problems := tuple(_problems(design, train)):
        raise DesignError(*problems)
    stages = (
        stage.model_copy(update={"floating": _chosen(design, train, number)})
        if stage.kind.pinned and not stage.floating
        else stage
        for number, stage in enumerate(design.stage)
    )
    return design.model_copy(update={"stage": tuple(stages)})


def stacked_shafts(design: Design, train: Train) -> dict[str, Stacked]:
    """The shafts that have no bearings, as only the meshes of two stages hold them."""
    return {
        shaft: Stacked(number, sun)
        for number, stage in enumerate(design.stage)
        if stage.floating != Floating.NONE and (shaft := shaft_of(design, train, number, CARRIER))
        if isinstance(sun := _driven_sun(design, train, number), int)
    }
