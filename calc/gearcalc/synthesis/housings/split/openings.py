"""Openings for a boring bar, on those axes of a box whose bearings all lie in pedestals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearcalc.data.bolts import tool_radius
from gearcalc.data.seals import DIAMETERS, Seal, seal_for
from gearcalc.parts.features import PartKind, Turned
from gearcalc.parts.segments import Segment, Surface
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.housings.castings import Half
from gearcalc.synthesis.housings.covers import seal_part
from gearcalc.synthesis.housings.split.plan import SplitBox, Wall
from gearcalc.synthesis.housings.split.walls import add_boss

_BAR = (0.4, 0.7)  # least and wanted diameter of an opening, over that of the largest bore behind it


@dataclass(frozen=True)
class Opening:
    wall: Wall
    x: float
    seal: Seal  # its sealing cap has the outside sizes of this
    radius: float  # of its boss


def inner_axes(box: SplitBox) -> dict[float, float]:
    """Return the X of each axis that has no bearing in a wall, with the diameter of its largest bore."""
    in_walls = {boss.x for boss in box.bosses}
    seats = sorted((x, support.catalogue.D) for pedestal in box.pedestals for x, support in pedestal.seats)
    return {x: diameter for x, diameter in seats if x not in in_walls}


def plan_openings(box: SplitBox) -> Iterator[Opening]:
    """Yield an opening in each wall that has room for one between its bosses and their bolts."""
    sizes, rim = box.proportions, box.proportions.wall
    for wall in box.walls:
        taken = [(boss.x, boss.radius) for boss in wall.bosses]
        taken += [(x, tool_radius(sizes.bearing_bolt) + 1) for x in (*wall.bolts, *dict(wall.thin_bolts))]
        for x, bore in inner_axes(box).items():
            room = min(_BAR[1] * bore / 2, *(abs(x - at) - reach - rim - 1 for at, reach in taken))
            seal = next((seal for seal in map(seal_for, reversed(DIAMETERS)) if 2 * room >= seal.D), None)
            if seal and _BAR[0] * bore <= seal.D:
                opening = Opening(wall, x, seal, float(math.ceil(seal.D / 2 + rim)))
                taken.append((x, opening.radius))
                yield opening


def add_opening(builder: Builder, lower: Half, upper: Half, opening: Opening) -> None:
    """Add the boss and the bore, and place the cap that closes it."""
    wall, seal, centre = opening.wall, opening.seal, (opening.x, 0.0)
    add_boss(lower, upper, wall, opening.x, opening.radius, "boss for the boring bar")
    start, end = sorted((wall.inside, wall.face))
    contour = (Segment(end - start, seal.D, Surface.SEAL_SEAT, fit="H8", roughness=3.2),)
    for half in (lower, upper):
        half.cuts.append(Turned(contour, (), start, centre, cut=True, label="opening for the boring bar"))
    size, disc = f"{seal.D:g}x{seal.b:g}", seal_part(replace(seal, d=0.0))
    cap = replace(disc, name=f"sealing-cap-{size}", kind=PartKind.FITTING, designation=f"Sealing cap {size}")
    builder.place(cap, Face("z", wall.face, wall.side).placement(centre), touches=(lower.name, upper.name))
