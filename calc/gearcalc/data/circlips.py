"""Retaining rings for shafts (DIN 471), normal type, in mm and kN."""

from dataclasses import dataclass
from functools import cache

from gearcalc.data.tables import cells, record


@dataclass(frozen=True)
class Circlip:
    d: float  # of the shaft
    thickness: float
    lug: float  # radial height of the lugs
    radial_width: float  # the largest, opposite the gap
    groove_diameter: float
    groove_width: float  # H13
    edge_margin: float  # the least land beyond the groove
    F_N: float  # what the groove carries
    F_R: float  # what the ring carries, against a sharp-cornered neighbour

    @property
    def designation(self) -> str:
        return f"DIN 471 - {self.d:g}x{self.thickness:g}"

    @property
    def capacity(self) -> float:
        """In N."""
        return 1000 * min(self.F_N, self.F_R)


@cache
def shaft_circlip(diameter: float) -> Circlip | None:
    """Return the ring for exactly this shaft diameter, if there is one."""
    return next((record(Circlip, row) for row in cells(__file__, "circlips") if float(row["d"]) == diameter), None)
