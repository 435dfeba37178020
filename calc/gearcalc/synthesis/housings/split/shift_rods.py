"""The rods that move a box's couplings. They pass through its walls, above the couplings' axis."""

import math

from gearcalc.data.seals import seal_for
from gearcalc.synthesis.housings.gear_case import GearCase

_RODS = (12, 16, 20, 25, 30, 40, 50)
_SLENDERNESS = 45  # a rod's greatest span, in diameters


def rod_boss(diameter: float) -> float:
    """The radius of the bosses in which a rod slides."""
    return seal_for(diameter).D / 2 + 5


def rods_over(box: GearCase, x: float) -> tuple[float, list[float]]:
    """The diameter of the rods for the couplings on one axis, and the X of each. They lie side by side."""
    couplings = [coupling for coupling in box.clutches if coupling.x == x]
    least = max([box.width / _SLENDERNESS, *(c.outer_diameter / 7 for c in couplings)])
    diameter = float(next((d for d in _RODS if d >= least), _RODS[-1]))
    pitch = 0.9 * math.ceil(rod_boss(diameter))
    return diameter, [x + round(pitch * (2 * i - len(couplings) + 1)) for i in range(len(couplings))]


def rods_reach(box: GearCase, x: float) -> float:
    """How far the rods' bosses reach to each side of an axis; 0 if it has no coupling."""
    diameter, places = rods_over(box, x)
    return max((abs(at - x) + rod_boss(diameter) for at in places), default=0.0)
