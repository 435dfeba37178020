"""The masses of what turns, lumped on columns. They give the weights, the natural modes and the shafts' lines."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearcalc.analysis.elastic.meshes import mount_of
from gearcalc.analysis.elastic.structure import Mount, Structure, axes_of
from gearcalc.arrays import Numbers
from gearcalc.elements.beam import sections
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body, Planet, Shaft
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import StageResult

_LUMPS = 9  # along a shaft


@dataclass(frozen=True)
class Lump:
    """A mass on a body's axis, with a column for each of its body's six axes."""

    body: Body
    station: float
    columns: Numbers
    inertias: Numbers  # kg three times, and then kg·mm²
    of_shaft: bool  # a piece of the shaft itself, and nothing that it carries


def lump(
    structure: Structure, body: Body, mount: Mount, station: float, mass: float, polar: float, width: float | None
) -> Lump:
    """A disc of some width; or without one, a piece of a beam, which has no inertia in tilt."""
    tilting = 0.0 if width is None else polar / 2 + mass * width**2 / 12
    columns = structure.on(mount, body.frame.point((0.0, 0.0, station)), axes_of(body.frame))
    return Lump(body, station, columns, np.array([mass, mass, mass, tilting, tilting, polar]), width is None)


def shaft_lumps(structure: Structure, shaft: Shaft) -> Iterator[Lump]:
    """Its mass is shared out by the lever rule, which keeps its centre."""
    beam, stations = sections(shaft.segments, shaft.bore, shaft.start, ()), np.linspace(shaft.start, shaft.end, _LUMPS)
    for station, row in zip(stations, np.eye(_LUMPS), strict=True):
        shares = np.interp(beam.z, stations, row)
        mass, polar = float(shares @ beam.mass), float(shares @ beam.inertia)
        yield lump(structure, shaft, Mount(shaft.name), station, mass, polar, None)


def stage_lumps(structure: Structure, gearbox: Gearbox, number: int, stage: StageResult) -> Iterator[Lump]:
    """Gears that are not cut on a shaft, and carriers. A carrier's member weighs what it does with its planets."""
    members = {member.shaft: member for member in gearbox.stages[number].members}
    planets: list[Lump] = []
    for gear in (gear for gear in gearbox.gears.values() if gear.stage == number and gear.body != HOUSING):
        body, rated, member = gearbox.bodies[gear.body], stage.gears[gear.index], members.pop(gear.body, None)
        mass = body.mass if isinstance(body, Planet) else 0.0 if isinstance(body, Shaft) else rated.mass
        mass, centre = (member.mass, member.centre) if member else (mass, gear.plane)
        polar = mass * (rated.d**2 + (gear.bore or rated.outer_diameter or 0.0) ** 2) / 8
        yield (own := lump(structure, body, mount_of(gearbox, number, gear.body), centre, mass, polar, gear.width))
        planets += [own] * bool(body.carrier)
    for name, member in members.items():
        carried = sum(each.inertias[0] for each in planets if each.body.carrier == name)
        if (mass := member.mass - carried) > 1e-6 * carried:
            centre = (member.mass * member.centre - carried * member.plane) / mass
            mount, polar = mount_of(gearbox, number, name), mass * stage.meshes[0].a ** 2
            yield lump(structure, gearbox.bodies[name], mount, centre, mass, polar, stage.gears[1].total_width)
