"""What the clearance checks report. Lengths are mm, and places are in the assembly's coordinates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from gearcad.solids.plain import Tessellation
from gearcalc.findings import Finding
from gearcalc.parts.features import Vector
from gearcalc.records import INTERNAL

TOUCH = 0.005  # mm; a smaller gap or overlap is a contact


class GapKind(StrEnum):
    OVERLAP = "overlap"
    AT_REST = "at rest"
    RUNNING = "running"
    BACKLASH = "backlash"
    BACKLASH_HOT = "backlash hot"
    BACKLASH_COLD = "backlash cold"
    TIP_TO_ROOT = "tip to root"
    END_FLOAT = "end float"
    SIZE = "size"
    KEEP_OUT = "keep-out"


@dataclass(frozen=True)
class Clearance:
    kind: GapKind
    between: tuple[str, str]
    gap: float  # the least; negative for the depth of an overlap
    limit: float | None = None  # the least that is allowed
    passed: bool = True
    greatest: float | None = None  # at the other end of the tolerances
    at: Vector | None = None
    volume: float | None = None  # mm³, of an overlap
    range: str | None = None  # the speed range, if a sliding part's position matters
    growth: float | None = None  # of a shaft over its housing between its bearings, by heat
    radial_assembly: bool | None = None  # whether a pinion can be moved radially into its ring
    solid: Tessellation | None = field(default=None, compare=False, repr=False, metadata=INTERNAL)  # of an overlap
    # The two that overlap, in their places.
    parts: tuple[Tessellation, ...] = field(default=(), compare=False, repr=False, metadata=INTERNAL)


Outcomes = Iterator[Clearance | Finding]  # what each check yields


@dataclass(frozen=True)
class Checked:
    clearances: tuple[Clearance, ...] = ()
    findings: tuple[Finding, ...] = ()

    @staticmethod
    def of(items: Iterable[Clearance | Finding]) -> "Checked":
        """Sort out what the checks yield: failures first, then by gap. Repeats of a finding are dropped."""
        items = list(items)
        gaps = sorted((item for item in items if isinstance(item, Clearance)), key=lambda c: (c.passed, c.gap))
        return Checked(tuple(gaps), tuple(dict.fromkeys(item for item in items if isinstance(item, Finding))))


def point(values: Iterable[float]) -> Vector:
    x, y, z = (round(float(value), 2) + 0.0 for value in values)
    return x, y, z


def in_range(speed_range: str | None) -> str:
    return f" in range {speed_range}" if speed_range else ""


def place(at: Vector) -> str:
    return "({:.1f}, {:.1f}, {:.1f})".format(*(round(value, 1) + 0.0 for value in at))
