"""Writes the chosen shafts, bearings and joints into a design, so that building it again gives the same machine."""

from collections.abc import Mapping

from gearcalc.design import Design
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.machine import GearJoint
from gearcalc.model.bearings import Role
from gearcalc.model.gearbox import Gearbox
from gearcalc.synthesis.shafts.sizes import Sizes


def _joints(sizes: Sizes) -> set[str]:
    return {seat.joint.value for seat in sizes.seats.values() if seat}


def _shaft(sizes: Sizes) -> StatedShaft:
    spec, bearings = sizes.spec, sizes.choice.bearings
    chosen: dict[str, object] = {"diameter": max(bearing.d for bearing in bearings), "bore": sizes.bore}
    if spec.in_box:
        chosen["body_diameter"] = sizes.choice.body
    chosen["bearings"] = tuple(bearing.designation for bearing in bearings)
    if sizes.choice.roles.count(Role.LOCATING):
        chosen["locating"] = "ab"[sizes.choice.roles.index(Role.LOCATING)]
    if all(
        sizes.seats[member.stage] for member in spec.members if member.gear
    ):  # a gear that is cut on the shaft brings its own material
        chosen["material"] = sizes.steel.name
    if len(_joints(sizes)) == 1:
        chosen["joint"] = GearJoint(_joints(sizes).pop())
    return spec.stated.model_copy(update=chosen)


def with_choices(design: Design, gearbox: Gearbox, shafts: Mapping[str, Sizes]) -> Design:
    """The bores of hubs with unlike joints on one shaft stay open: they follow from it."""
    stages = []
    for number, stage in enumerate(design.stage):
        bores = gearbox.bores(number)
        for gear in (gear for gear in gearbox.gears.values() if gear.stage == number and gearbox.hub_of(gear)):
            if len(_joints(shafts[gear.body])) > 1:
                bores[gear.index] = shafts[gear.body].spec.bores.get(number)
        update = {"outer_diameter": bores.pop(), "bore": (*bores, None)} if stage.has_ring else {}
        stages.append(stage.model_copy(update=update or {"bore": tuple(bores)}))
    return design.model_copy(update={"stage": tuple(stages), "shaft": tuple(map(_shaft, shafts.values()))})
