"""What the assembly sheet says of the shift gear: where each rod stands in each speed range, and how to treat it."""

from collections.abc import Iterator

from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import table
from gearcalc.model.couplings import Clutch
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import PartKind
from gearcalc.parts.metal import bounds


def _positions(gearbox: Gearbox, coupling: Clutch) -> Iterator[str]:
    """Yield how far a rod's threaded end stands out of its boss: as drawn, and then in each range."""
    rod = gearbox.parts[coupling.rod]
    way = 1 if rod.body and rod.body.outer[-1].thread else -1
    seals = (i for i in gearbox.instances if rod.name in i.touches and i.placement.direction[2] == way)
    face = next(i.placement.origin[2] for i in seals if gearbox.parts[i.part].kind == PartKind.SEAL)
    tip = float(bounds(rod)[int(way > 0), 2])
    for shift in (0.0, *coupling.travel.values()):
        yield number(way * (tip + shift - face), 1) + ", engaged" * bool(shift)


def shift_table(gearbox: Gearbox) -> list[Figure]:
    if not (couplings := gearbox.clutches):
        return []
    ranges = ["Neutral, as drawn", *couplings[0].travel]
    header = ["Range", *(f"Item {gearbox.items[coupling.rod]}" for coupling in couplings)]
    rows = list(zip(ranges, *(_positions(gearbox, coupling) for coupling in couplings), strict=True))
    return table("Shift rods: from the boss to the threaded end", header, rows)


def shift_notes(gearbox: Gearbox) -> Iterator[str]:
    if gearbox.clutches:
        yield (
            "SHIFT ONLY AT REST: the couplings have no synchronizers. Nothing drawn here stops or holds the rods. "
            "The actuator must lock each in its place, with no load on its fork, and allow only the rows of the "
            "table: two ranges at once lock the gears."
        )
