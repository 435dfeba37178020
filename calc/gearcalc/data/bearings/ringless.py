"""Rollers that run directly on a hardened pin and in a hardened bore. N, mm, rpm and kg.

The sizes are those of ISO 3030 for needle cages and of DIN 5402 for the diameters of rollers, from memory. The ratings
are estimates: ISO 281 and ISO 76 from the inner geometry, for raceways of 58 HRC or more. A cage's needles
are counted low enough that nine ratings in ten lie at or below one maker's. A row's d is its pin, and its
D the bore.
"""

import math
from collections.abc import Iterator
from functools import cache

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.data.bearings.ratings import roller_ratings
from gearcalc.data.shaft_steels import DENSITY

# Pin, bore, and the widths that are made.
_CAGES = (
    *((3, 5, 7, 9), (4, 7, 7, 10), (5, 8, 8, 10), (6, 9, 8, 10), (6, 10, 13), (7, 10, 8, 10), (8, 11, 8, 10, 13)),
    *((8, 12, 10), (9, 12, 10, 13), (10, 13, 10, 13, 16), (10, 14, 10, 13), (10, 16, 12), (12, 15, 10, 13)),
    *((12, 16, 13), (12, 17, 13), (12, 18, 12), (14, 18, 10, 13, 17), (14, 20, 12), (15, 19, 10, 13, 17)),
    *((15, 21, 15, 21), (16, 20, 10, 13, 17), (16, 22, 12, 16, 20), (16, 24, 20), (18, 22, 10, 13, 17)),
    *((18, 24, 12, 20), (20, 24, 10, 13, 17), (20, 26, 12, 17, 20), (20, 28, 16, 20, 25), (20, 30, 30)),
    *((22, 28, 17), (22, 32, 24), (25, 30, 17, 20, 26), (25, 33, 20, 24), (25, 35, 30), (28, 35, 16, 18)),
    *((28, 40, 25), (30, 35, 13, 17, 27), (30, 37, 16), (30, 40, 18, 30), (32, 40, 25), (35, 40, 13, 17, 27)),
    *((35, 42, 16, 20, 30), (35, 45, 20, 30), (40, 45, 13, 17, 27), (40, 48, 20), (45, 53, 20, 28), (50, 58, 20, 25)),
    *((55, 63, 20, 25, 32), (60, 68, 20, 25), (65, 73, 23, 30), (70, 78, 30), (80, 88, 30), (100, 108, 27, 30)),
)
_CAGE_SPEED, _LOOSE_SPEED = 450e3, 150e3  # limits of n·d_m in mm/min

_ROLLERS = (2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 26, 30, 36, 42, 50, 60, 70, 80, 100)
_COUNTS = (12, 13, 14, 15, 16, 18, 20, 23, 26, 30)
_LENGTHS = (1, 1.25, 1.6, 2, 2.5)  # diameters; longer rollers skew without a cage
_SHORTEST = 5.0
_PLAY = 0.005  # diameters between two rollers, at least
_SLACK = 0.6  # diameters between the first and the last when all are pushed together, at most


def _row(
    designation: str, kind: BearingType, d: float, D_w: float, B: float, Z: int, L_we: float, r: float, speed: float
) -> CatalogueBearing:
    D = d + 2 * D_w
    C, C0 = (float(f"{rating:.3g}") for rating in roller_ratings(D_w, d + D_w, Z, L_we, 0.0, 1.1))
    sizes = designation, kind, d, round(D, 3), B, r, round(d + 1.5 * D_w, 1), D
    mass = Z * math.pi / 4 * D_w**2 * B * DENSITY * 1e-9
    speed = float(f"{speed:.2g}")
    return CatalogueBearing(*sizes, C, C0, Z=Z, D_w=D_w, L_we=L_we, speed_limit=speed, mass=mass, estimated=True)


def _cage(d: float, D: float, B: float) -> CatalogueBearing:
    D_w, d_m = (D - d) / 2, (d + D) / 2
    # The cage's bars take about half of the pitch circle: more in the smallest cages, and in large and thin ones.
    Z = math.floor(min(0.46 + 0.005 * d, 0.55, 0.65 - 0.009 * d_m / D_w) * math.pi * d_m / D_w)
    L_we = round(B - 2.4 - 0.5 * D_w, 1)  # less the cage's two rims and the needles' ends
    return _row(f"K {d:g}x{D:g}x{B:g}", BearingType.NEEDLE, d, D_w, B, Z, L_we, 0.3, _CAGE_SPEED / (d_m + 6))


@cache
def needle_cages() -> tuple[CatalogueBearing, ...]:
    return tuple(_cage(float(d), float(D), float(B)) for d, D, *widths in _CAGES for B in widths)


def _full_rows(d: float, D_w: float) -> Iterator[CatalogueBearing]:
    """Rows of each length, if these rollers go round the pin and leave no wide gap."""
    if d < D_w:
        return
    Z = math.floor(math.pi / math.asin((1 + _PLAY) * D_w / (d + D_w)) + 1e-9)
    slack = (d + D_w) * (math.pi - Z * math.asin(D_w / (d + D_w)))
    if _COUNTS[0] <= Z <= 2 * _COUNTS[-1] and slack <= _SLACK * D_w:
        r = round(0.2 + 0.035 * D_w, 1)
        for B in sorted({float(math.floor(share * D_w + 0.5)) for share in _LENGTHS if share * D_w >= _SHORTEST}):
            name = f"{Z} rollers {D_w:g}x{B:g} on {d:g}"
            yield _row(name, BearingType.LOOSE_ROLLERS, d, D_w, B, Z, round(B - 2 * r, 1), r, _LOOSE_SPEED / (d + D_w))


@cache
def loose_rollers() -> tuple[CatalogueBearing, ...]:
    """Full rows, each on the smallest round pin that its rollers go round."""

    def pin(D_w: float, Z: int) -> float:
        step = 1.0 if D_w >= 8 else 0.1
        return round(step * math.ceil(((1 + _PLAY) * D_w / math.sin(math.pi / Z) - D_w) / step), 1)

    return tuple(row for D_w in _ROLLERS for Z in _COUNTS for row in _full_rows(pin(D_w, Z), D_w))


def loose_rollers_for(pin: float | None, bore: float | None) -> list[CatalogueBearing]:
    """The full rows that go round a pin of any size, or else into a bore."""
    return [row for D_w in _ROLLERS for row in _full_rows(pin or round((bore or 0) - 2 * D_w, 3), D_w)]
