"""What is reported of a shaft. N, mm, N·m, rpm and kg; loads and deflections include the application factor."""

from dataclasses import dataclass, field

from gearcalc.elements.shafts.shaft_check import NotchedSection
from gearcalc.findings import Finding
from gearcalc.parts.features import Vector
from gearcalc.records import INTERNAL


@dataclass(frozen=True)
class ShaftCurves:
    """Values along a shaft in its heaviest load case. Z is its station."""

    z: tuple[float, ...]
    d: tuple[float, ...]
    M_b: tuple[float, ...]
    T: tuple[float, ...]
    deflection: tuple[float, ...]


@dataclass(frozen=True)
class ShaftLine:
    """A shaft's axis in the elastic model under the heaviest load, in its own frame, with its bearings' give."""

    z: tuple[float, ...]
    x: tuple[float, ...]
    y: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class ShaftResult:
    name: str
    part: str
    material: str
    origin: Vector  # of its low-Z end, in the assembly
    axis: Vector
    diameter: float  # at the bearings
    bore: float
    length: float
    span: float  # between the outermost bearings' load centres
    mass: float
    speed: float  # the greatest
    torque: float  # the greatest, without the application factor
    bearings: tuple[str, ...]  # their names in the results, low Z first
    bearing_roles: tuple[str, ...]
    reactions: tuple[float, ...]  # the greatest radial loads
    thrust: float
    deflection: float  # the greatest
    slope_at_gears: float | None  # mrad
    slope_at_bearings: float  # mrad
    twist: float  # degrees, from end to end
    critical_speed: float  # the first in bending
    S_fatigue: float  # the least of all sections
    S_yield: float
    required_safety: float
    sections: tuple[NotchedSection, ...]
    curves: ShaftCurves = field(metadata=INTERNAL)
    line: ShaftLine | None = field(default=None, metadata=INTERNAL)
    findings: tuple[Finding, ...] = field(metadata=INTERNAL)
