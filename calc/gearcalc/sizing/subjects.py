"""Where in the train the subject of a finding lies, as the model has it."""

from collections.abc import Iterator
from typing import NamedTuple

from gearcalc.model.bodies import Planet
from gearcalc.model.couplings import ShaftJoint, Thrust
from gearcalc.results import Results


class Place(NamedTuple):
    stages: tuple[int, ...]  # its own, or those on its shaft
    shaft: str | None = None
    gear: int | None = None  # of its stage, if it is that gear or lies in its bore


def _named(results: Results) -> Iterator[tuple[str, Place]]:
    gearbox, links = results.gearbox, results.train.stages
    for number, stage in enumerate(results.stages):
        yield from ((name, Place((number,))) for name in (stage.name, *(mesh.name for mesh in stage.meshes)))
    for name in results.train.shafts:
        place = Place(tuple(number for number, link in enumerate(links) if name in link.shafts), name)
        yield from ((each, place) for each in (name, *(row.name for row in gearbox.bodies[name].bearings)))
    for gear in gearbox.gears.values():
        body = gearbox.bodies[gear.body]
        inside = [row.name for row in body.bearings if isinstance(body, Planet)]
        yield from ((name, Place((gear.stage,), gear=gear.index)) for name in (gear.rated_as, *inside))


def place_of(subject: str, results: Results) -> Place:
    """What belongs to no one stage or shaft, as the housing, concerns all stages."""
    subject = next((row.coupling for row in results.joints if row.name == subject and row.coupling), subject)
    coupling = next((each for each in results.gearbox.couplings if each.name == subject), None)
    match getattr(coupling, "carries", None) or coupling:
        case ShaftJoint(stage=None, shaft=name) | Thrust(bearing=name):
            subject = name
        case ShaftJoint(stage=int(number), shaft=name):
            cut = (gear for gear in results.gearbox.gears.values() if (gear.stage, gear.body) == (number, name))
            return Place((number,), gear=next((gear.index for gear in cut), None))
        case held if (stage := getattr(held, "stage", None)) is not None:
            return Place((stage,))
    return dict(_named(results)).get(subject, Place(tuple(range(len(results.stages)))))
