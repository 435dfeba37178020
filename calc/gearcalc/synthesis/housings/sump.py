"""What the sumps of all housings share. Lengths are mm."""

import math

from gearcalc.design.schema.lubricant import Supply
from gearcalc.model.interfaces import PortKind
from gearcalc.model.oil import Disc
from gearcalc.results import Results
from gearcalc.synthesis.housings.gear_case import CaseGear

RIBS = 1.2  # what ribs, flanges, feet and bosses add to a plain shell's surface
NOZZLE_WALL = 0.6  # a nozzle's port is that of a wall this much thinner
NOZZLES = {Supply.INJECTION: PortKind.SPRAY_NOZZLE, Supply.MIST: PortKind.MIST_NOZZLE}
NO_OUTLET = "There is no room for an oil outlet. Connect the pump to the drain's hole with a tee."
NO_INLET = "There is no room for an oil inlet. Connect the cooler to the breather's hole with a tee."


def wetting(y: float, tip_diameter: float) -> float:
    """Return the level at which a wheel whose axis is at the height `y` dips deep enough into a bath."""
    return y - tip_diameter / 2 + max(10.0, 0.08 * (tip_diameter / 2))


def dipping(gear: CaseGear, level: float) -> Disc:
    """A gear in a bath whose level lies this far above its axis."""
    return Disc(gear.body, gear.tip_diameter, gear.width, level + gear.tip_diameter / 2)


def pumped_flow(results: Results) -> float:
    """In l/min."""
    return (results.losses.oil_flow or 0.0) if results.losses else 0.0


def floor_fall(ends: tuple[float, float], wall: float) -> float:
    """Return how far a floor between these ends falls towards the drain: about 1 in 100."""
    return min(wall, float(math.ceil((ends[1] - ends[0]) / 100)))
