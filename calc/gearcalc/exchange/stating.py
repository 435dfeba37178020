"""States a gearbox that was read from a file as a design, as far as a design can."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from gearcalc.analysis.forces import downwards
from gearcalc.data import bearings
from gearcalc.data.shaft_steels import DEFAULT, shaft_steel
from gearcalc.design import Design, parse
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.design import Scope
from gearcalc.design.writing import dumps
from gearcalc.evaluation import evaluate
from gearcalc.findings import DesignError
from gearcalc.model.bodies import Shaft
from gearcalc.results import Results

_HEAD = "# The gears, oil and loads of a REXS file. Shaft contours, joints and the housing are gearcad's to choose.\n"


def _placed(results: Results, design: Design) -> Design:
    """With each stage's direction, if the shafts lie off one level plane. Without gravity, the first stage is level."""
    gearbox, links = results.gearbox, results.train.stages
    frames = {name: gearbox.bodies[name].frame for name in results.train.shafts}
    steps = [frames[link.from_].towards(frames[link.to]) for link in links]
    level = 1j * downwards(frames[links[0].from_], gearbox.gravity) if any(gearbox.gravity) else None
    angles = [round(math.degrees(cmath.phase(step / (level or next(filter(None, steps), 1)))), 4) for step in steps]
    stages, axes = list(design.stage), defaultdict(list)
    for name, frame in frames.items():
        axes[round(frame.origin[0], 2), round(frame.origin[1], 2)].append(name)
    if any(angle % 180 for angle in angles):
        for index in (index for index, stage in enumerate(results.stages) if not stage.kind.pinned):
            stages[index] = stages[index].model_copy(update={"direction": angles[index]})
    implied = [set(group) for group in results.train.coaxial]
    coaxial = tuple(tuple(names) for names in axes.values() if len(names) > 1 and set(names) not in implied)
    layout = design.layout.model_copy(update={"coaxial": coaxial} if coaxial else {})
    return design.model_copy(update={"stage": tuple(stages), "layout": layout})


def _shaft(given: Design, shaft: Shaft, sized: bool) -> StatedShaft:
    loaded = next((table for table in given.shaft if table.name == shaft.name), StatedShaft(name=shaft.name))
    keys = loaded.model_dump(exclude_unset=True)
    special = shaft_steel(shaft.steel.name) not in (None, shaft_steel(DEFAULT))
    if sized and special and not any(segment.teeth for segment in shaft.segments):
        keys["material"] = shaft.steel.name
    listed = [bearings.find(bearing.catalogue.designation) for bearing in shaft.bearings]
    if sized and len(listed) == 2:
        keys["bearings"] = [bearing and bearing.designation for bearing in listed]
        keys |= {"end_play": shaft.end_play} if all(listed) and shaft.end_play is not None else {}
    return StatedShaft.model_validate(keys)


def _designs(results: Results) -> Iterator[tuple[Design, str]]:
    """From the one that states most to the one that states least, each with a comment on what it leaves out."""
    given = results.given or results.design
    design = _placed(results, given)
    for sized in (True, False) if given.scope == Scope.GEARBOX else ():
        shafts = (_shaft(given, shaft, sized) for shaft in results.gearbox.shafts.values())
        stated = tuple(shaft for shaft in shafts if any(map(shaft.stated, shaft.model_fields_set - {"name"})))
        remark = "" if sized else "# Its steels and bearings are left out, as gearcad finds no layout with them.\n"
        yield design.model_copy(update={"shaft": stated}), remark
    alone = {"scope": Scope.GEARS, "shaft": (), "duty": given.duty.model_copy(update={"bearing_life": None})}
    alone["rating"] = given.rating.model_copy(update={"min_shaft": None, "face_load": None})
    remark = "# It has the gears alone, as gearcad finds no layout of shafts for them.\n" * (given.scope != Scope.GEARS)
    for each in (design, given):
        stages = tuple(stage.model_copy(update={"pin_errors": None}) for stage in each.stage)
        yield each.model_copy(update=alone | {"stage": stages}), remark


def design_file(results: Results) -> str:
    """The text of the fullest design that can be rated."""
    for design, remark in _designs(results):
        text = _HEAD + remark + dumps(design, Path())
        try:
            evaluate(parse(text))
            break
        except DesignError:
            continue
    return text
