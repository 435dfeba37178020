"""Cylindrical shaft ends to DIN 748-1, in mm."""

from dataclasses import dataclass

from gearcalc.data.tables import records


@dataclass(frozen=True)
class StandardEnd:
    d: float
    length: float
    fillet: float
    fit: str


SHAFT_ENDS = records(StandardEnd, __file__, "shaft_ends")


def shaft_end(least_diameter: float) -> StandardEnd | None:
    """Return the smallest end of at least this diameter, or None above the standard's 630 mm."""
    return next((end for end in SHAFT_ENDS if end.d >= least_diameter), None)
