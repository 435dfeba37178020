"""What the sumps of all housings share. Lengths are mm."""

import math

from gearcalc.design.schema.lubricant import Supply
from gearcalc.model.interfaces import PortKind

RIBS = 1.2  # what ribs, flanges, feet and bosses add to a plain shell's surface
NOZZLE_WALL = 0.6  # a nozzle's port is that of a wall this much thinner
NOZZLES = {Supply.INJECTION: PortKind.SPRAY_NOZZLE, Supply.MIST: PortKind.MIST_NOZZLE}
NO_OUTLET = "There is no room for an oil outlet. Connect the pump to the drain's hole with a tee."
NO_INLET = "There is no room for an oil inlet. Connect the cooler to the breather's hole with a tee."


def wetting(y: float, tip_diameter: float) -> float:
    """Return the level at which a wheel whose axis is at the height `y` dips deep enough into a bath."""
    return y - tip_diameter / 2 + max(10.0, 0.08 * (tip_diameter / 2))


def floor_fall(ends: tuple[float, float], wall: float) -> float:
    """Return how far a floor between these ends falls towards the drain: about 1 in 100."""
    return min(wall, float(math.ceil((ends[1] - ends[0]) / 100)))
