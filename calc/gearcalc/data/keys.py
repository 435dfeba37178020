"""DIN 6885-1 parallel keys, in mm."""

from dataclasses import dataclass

from gearcalc.data.tables import records

LENGTHS = (
    *(6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100),
    *(110, 125, 140, 160, 180, 200, 220, 250, 280, 320, 360, 400),
    *(450, 500, 560, 630, 710, 800),  # beyond the standard, in the same R20 steps
)


@dataclass(frozen=True)
class ParallelKey:
    to: float  # the largest shaft diameter
    b: float
    h: float
    t1: float  # depth in the shaft
    t2: float  # depth in the hub


KEYS = records(ParallelKey, __file__, "keys")
SMALLEST_SHAFT = 6.0


def key_for(diameter: float) -> ParallelKey | None:
    """Return the key of a shaft, or None outside the standard's 6 to 500 mm."""
    return next((key for key in KEYS if SMALLEST_SHAFT <= diameter <= key.to), None)
