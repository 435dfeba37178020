"""What moves as one: shafts with all that is fixed to them, planets, and the housing.

A body's axis is its frame's Z, and a *station* is a place along that axis, in mm.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from gearcalc.data.lock_nuts import LockNut
from gearcalc.data.seals import Seal
from gearcalc.data.shaft_steels import ShaftSteel
from gearcalc.model.bearings import HOUSING, Bearing
from gearcalc.model.couplings import Hub
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Point
from gearcalc.parts.segments import Segment, total_length


@dataclass(frozen=True, kw_only=True)
class Body:
    name: str
    frame: Frame = field(default_factory=Frame)
    # Its absolute turns for one turn of the input, by speed range ("" if there is only one). The housing has none.
    turns: Mapping[str, float] = field(default_factory=dict)
    carrier: str | None = None  # the body that carries its axis round
    bearings: tuple[Bearing, ...] = ()  # that carry it, from low Z to high

    @property
    def x(self) -> float:
        return self.frame.origin[0]

    @property
    def y(self) -> float:
        return self.frame.origin[1]

    @property
    def centre(self) -> Point:
        """Its axis, as seen along the assembly's Z."""
        return self.x, self.y


@dataclass(frozen=True, kw_only=True)
class Planet(Body):
    """Its bearings are equal rows on the carrier's pin."""

    width: float  # of its body
    mass: float  # kg that the bearings carry round


class RetainerKind(StrEnum):
    SPACER = "spacer"
    LOCK_NUT = "lock nut"
    CIRCLIP = "circlip"
    STOP_RING = "stop ring"  # in the mouth of a floating sun's socket


@dataclass(frozen=True)
class Retainer:
    """A ring on a shaft that holds its neighbours axially."""

    kind: RetainerKind
    start: float
    end: float
    bore: float
    outer_diameter: float
    designation: str = ""  # empty for a ring that is made, not bought
    chamfer: float = 0.0  # of a spacer's bore, to clear the shaft's fillets
    nut: LockNut | None = None
    # A spacer's collar against a large hub: its diameter, and its length, which is negative at the low-Z end.
    collar: tuple[float, float] | None = None


class Beyond(StrEnum):
    """What a shaft comes to beyond one of its bearings."""

    CLOSED = "closed"  # a blind cover
    OPEN = "open"  # the outside, through a seal
    OVERHUNG = "overhung"  # a member of a stage
    INNER = "inner"  # the inside of the housing, where the next shaft on its axis begins


@dataclass(frozen=True)
class Closure:
    """How a bearing's bore is closed: by a cover, a retaining ring, or the flange of the next housing."""

    side: Literal[-1, 1]  # along Z
    kind: Beyond
    face: float  # the machined face of the housing, on which the cover sits
    cover_end: float  # the outermost face of the cover or ring
    clear_to: float  # the lock nut, or the shaft's own end, turns between the bearing and here ...
    clear_diameter: float  # ... within this diameter
    passage: float  # diameter of what passes on through the cover; 0 if closed
    seal: Seal | None = None  # its outer face is flush with `cover_end`


@dataclass(frozen=True, kw_only=True)
class Shaft(Body):
    part: str  # its part name: that of the gear which is cut on it, if there is just one
    start: float
    segments: tuple[Segment, ...]
    bore: tuple[Segment, ...] = ()  # empty if solid
    steel: ShaftSteel
    hubs: tuple[Hub, ...] = ()
    retainers: tuple[Retainer, ...] = ()
    closures: tuple[Closure, ...] = ()  # one for each bearing
    end_play: float | None = None  # to which its opposed bearings are set when cold, if that is not left to the rule

    @property
    def end(self) -> float:
        return self.start + total_length(self.segments)


@dataclass(frozen=True)
class Instance:
    """A part in its place."""

    name: str  # unique in the gearbox
    part: str
    placement: Frame
    body: str = HOUSING  # a rolling bearing counts as standing still with its outer ring
    touches: tuple[str, ...] = ()  # parts that it is meant to touch; one of the two need say so
    travel: Mapping[str, float] = field(default_factory=dict)  # a sliding part's shift along Z in each speed range

    @property
    def rotor(self) -> str | None:
        """Its body, if that turns."""
        return None if self.body == HOUSING else self.body
