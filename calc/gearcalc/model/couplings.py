"""What passes load from one part to another, and which load. `analysis.couplings` works out how great that is.

Lengths are mm. Stations run along a body's Z, and other places are in the housing's frame.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import Literal

from gearcalc.data.bolts import EyeBolt
from gearcalc.elements.carriers import Posts
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Point
from gearcalc.parts.segments import Segment, Spline


class HubJoint(StrEnum):
    KEY = "key"
    SPLINE = "spline"
    STRAIGHT_SPLINE = "straight spline"
    SHRINK_FIT = "shrink fit"


@dataclass(frozen=True)
class Hub:
    """The hub of a gear, a planet carrier or a ring carrier on its seat."""

    carries: str  # the name of that part
    start: float
    end: float
    bore: tuple[Segment, ...]  # with its keyway or spline
    outer_diameter: float  # the least that the joint needs
    joint: HubJoint


@dataclass(frozen=True)
class Thrust:
    """A bearing's axial force towards one side."""

    bearing: str
    side: int  # along its shaft's Z


class Torque(IntEnum):
    """The three torques of a stage: on its `from` shaft, on its housing, and on its `to` shaft."""

    FROM = -1
    HOUSING = 0
    TO = 1


@dataclass(frozen=True)
class StageReaction:
    """The force across a stage's axis, and one of its torques, on a circle about that axis."""

    stage: int
    torque: Torque | None  # None for the force alone
    circle: float  # diameter
    faces: int = 1  # that share them
    peak: bool = False  # whether the torque is that of a start or a jam, rather than the running one


@dataclass(frozen=True)
class BoltGrid:
    """Bolts at each of these X and Z of a split face, which share the lift of these bearings by the lever rule."""

    bearings: tuple[str, ...]
    x: tuple[float, ...]
    z: tuple[float, ...]


@dataclass(frozen=True)
class SplitLoad:
    """What bearings put on a face that splits their bores. The face is Y = 0 of `frame`, with the cap towards +Y."""

    grids: tuple[BoltGrid, ...]
    whole: bool = False  # the lift and shear of the whole face; or else the lift, as if all took the greatest share
    frame: Frame = field(default_factory=Frame)


@dataclass(frozen=True)
class WallLoad:
    """What the bearings in a wall put on the joint that holds it, which lies square to the housing's Z."""

    bearings: tuple[str, ...]
    places: tuple[Point, ...]  # (X, Y) of the bolts or dowels
    z: float
    side: Literal[-1, 1]  # of the joint, on which the wall lies


Carried = Thrust | StageReaction | SplitLoad | WallLoad


@dataclass(frozen=True, kw_only=True)
class Coupling:
    name: str  # in the results, where the weakest of several with one name stands for all
    parts: tuple[str, ...]  # that it joins


@dataclass(frozen=True, kw_only=True)
class BoltedJoint(Coupling):
    """Equal preloaded bolts, whose friction carries any shear."""

    d: float
    count: int
    grade: str = "8.8"
    carries: Carried | None = None  # None if it only closes or seals


@dataclass(frozen=True, kw_only=True)
class Dowels(Coupling):
    d: float
    depth: float  # that bears in each part, at least
    count: int = 2
    carries: Carried | None = None  # None if they only locate


@dataclass(frozen=True, kw_only=True)
class EyeBolts(Coupling):
    eye: EyeBolt
    count: int = 2
    mass: float | None  # kg that they lift, on the high side; None if they are not rated to lift the whole


@dataclass(frozen=True)
class ShrinkFit:
    """The hub's side of an interference fit."""

    bore_fit: str
    hub_diameter: float  # that holds the pressure
    hub_yield: float


@dataclass(frozen=True, kw_only=True)
class ShaftJoint(Coupling):
    """The keys, spline or shrink fit on a seat of a shaft."""

    shaft: str
    stage: int | None  # whose member it holds; None on a shaft end
    seat: Segment  # with its keyways, spline or fit
    station: float  # of the middle of that
    shrunk: ShrinkFit | None = None
    mend: str = field(default="", compare=False)  # what to change if it fails, in the terms of the design


@dataclass(frozen=True, kw_only=True)
class Cage(Coupling):
    """A planet carrier's pins, posts and open cheek. The pins are as thick as the bore of the planets' bearings."""

    stage: int
    posts: Posts
    steel: str
    ruling_section: float  # the diameter of a bar that cools as slowly when it is quenched
    pin_steel: str
    pin_bore: float = 0.0


@dataclass(frozen=True, kw_only=True)
class RingDisc(Coupling):
    """The disc that joins a turning ring to its hub."""

    carries: StageReaction  # round the hub
    thickness: float
    steel: str
    ruling_section: float


@dataclass(frozen=True, kw_only=True)
class SunTube(Coupling):
    """The tube between a fixed sun's teeth and its flange."""

    stage: int
    diameter: float
    bore: float


@dataclass(frozen=True, kw_only=True)
class Hinge(Coupling):
    """A loose, crowned spline between two coaxial bodies. It passes torque and side force, and no moment."""

    bodies: tuple[str, str]  # the one that floats, and the one that holds it
    station: float  # of the first body, at the middle of the engaged length
    spline: Spline
    engaged: float  # the length that carries
    # For the first body's thrust towards -Z and +Z, the body that has the stop. None lets it slide.
    stops: tuple[str | None, str | None] = (None, None)


@dataclass(frozen=True, kw_only=True)
class Clutch(Coupling):
    """A sliding splined sleeve between the facing ends of two coaxial shafts. It turns with `home`."""

    home: str
    other: str
    stations: tuple[float, float]  # at which the torque enters each of the two
    spline: Spline
    engaged: float  # the length of it that carries, on each shaft
    start: float  # of the sleeve, when it is out of engagement
    end: float
    outer_diameter: float
    groove_width: float  # of the groove for the shift fork, in the middle of the sleeve
    groove_diameter: float
    travel: Mapping[str, float]  # its shift along Z in each speed range; 0 where it is out

    @property
    def rod(self) -> str:
        """The name of the part that moves it from outside."""
        return f"{self.name}-rod"
