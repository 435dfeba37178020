"""The numbers that fix a tooth's shape. Solids, drawings, mesh checks and finite elements all start from these."""

from dataclasses import dataclass
from enum import StrEnum


class Hand(StrEnum):
    RIGHT = "right"
    LEFT = "left"
    DOUBLE = "double"


@dataclass(frozen=True)
class ShaperCutter:
    """A shaper cutter. Its tip radius is in modules; it reaches the root that the gear's basic rack gives."""

    teeth: int
    shift: float
    tip_radius: float


@dataclass(frozen=True)
class ToothForm:
    """One gear's teeth at one thickness, in mm and degrees. A ring's teeth and diameters are positive."""

    z: int
    m_n: float
    alpha_n: float
    beta: float  # positive for right hand, negative for left
    x_E: float  # generating shift, which includes the thickness allowance; ISO 21771 sign
    d_a: float
    dedendum: float = 1.25  # of the basic rack, in modules
    root_radius: float = 0.38  # of the basic rack, in modules
    internal: bool = False
    cutter: ShaperCutter | None = None  # None for a hob; a ring always has one
