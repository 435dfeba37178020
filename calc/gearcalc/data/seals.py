"""Radial shaft seals to DIN 3760, in mm."""

import math
from dataclasses import dataclass, replace

from gearcalc.data.tables import cells

# Shaft diameter: (outside diameter, width).
_SIZES = {int(row["d"]): (int(row["D"]), int(row["b"])) for row in cells(__file__, "seals")}
DIAMETERS = tuple(_SIZES)


@dataclass(frozen=True)
class Seal:
    designation: str
    d: float
    D: float
    b: float
    by_rule: bool = False  # not a size of the table: ask a maker for it
    lip: str = "NBR"  # its rubber; empty for a labyrinth, which does not touch
    speed: float = 0.0  # m/s, at the shaft


def seal_for(diameter: float) -> Seal:
    """Return the seal for exactly this shaft diameter. Off the table it takes the next size's section."""
    d = float(diameter)
    if d in _SIZES:
        outer, width = _SIZES[round(d)]
        return Seal(f"DIN 3760 A {d:g}x{outer}x{width}", d, float(outer), float(width))
    above = next((size for size in DIAMETERS if size > d), None)
    if above is None:
        section, width = (50, 22) if d <= 630 else (64, 25)
    else:
        section, width = _SIZES[above][0] - above, _SIZES[above][1]
    outer = math.ceil(d + section)
    return Seal(f"Shaft seal {d:g}x{outer}x{width}", d, float(outer), float(width), by_rule=True)


def at_speed(seal: Seal, rpm: float) -> Seal:
    """Return a seal of the same size that stands this speed. The limits are rules of thumb, below makers' usual ones.

    A thin shaft carries less heat away from the lip, and so may rub less fast.
    """
    speed, nitrile = math.pi * seal.d * rpm / 60_000, min(4 + seal.d / 20, 12.0)
    if speed > 2.5 * nitrile:
        designation = f"Labyrinth seal {seal.d:g}x{seal.D:g}x{seal.b:g}, for {math.ceil(speed)} m/s"
        return replace(seal, designation=designation, by_rule=True, lip="", speed=speed)
    return replace(seal, lip="NBR" if speed <= nitrile else "FKM", speed=speed)
