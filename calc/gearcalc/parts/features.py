"""Parts as plain data. Masses, solids, sheets, clearance checks and the 3D view all read these.

Lengths are mm and angles degrees, in the part's own frame.
A point across an axis has the two other coordinates in alphabetical order: (y, z), (x, z) or (x, y).
A feature along X or Y may have a `tilt`: it is described as any other, and then swung anticlockwise about the part's Z.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Literal

from gearcalc.data.threads import Thread
from gearcalc.parts.segments import Segment, spans, total_length

Axis = Literal["x", "y", "z"]
Point = tuple[float, float]
Vector = tuple[float, float, float]
# A corner of a closed outline, with the DXF bulge of the edge that leaves it: 0 for a line, tan(arc/4) for an
# arc, positive when it runs anticlockwise with the first coordinate to the right and the second up.
Corner = tuple[float, float, float]


class Purpose(StrEnum):
    """What a sheet must know of a feature. Its label is for people only."""

    OTHER = ""
    RIB = "rib"  # or gusset, which a section leaves unhatched
    POST = "post"  # of a planet carrier
    LIFTING = "lifting"  # threads for eye bolts, or for a puller
    FOOT = "foot"  # its pad, its holes, or a size between them


@dataclass(frozen=True)
class Turned:
    """A body of revolution. Both contours run in the positive direction from `start`, and are equally long."""

    outer: tuple[Segment, ...]
    inner: tuple[Segment, ...] = ()
    start: float = 0.0
    centre: Point = (0.0, 0.0)
    axis: Axis = "z"
    cut: bool = False  # a cut's outer contour is a bore, and carries a bore's fits
    label: str = ""  # what a shop would call it
    machined: bool = True  # False if left as cast
    tilt: float = 0.0
    purpose: ClassVar[Purpose] = Purpose.OTHER

    @property
    def end(self) -> float:
        return self.start + total_length(self.outer)

    def steps(self) -> Iterator[tuple[float, float, Segment, bool]]:
        """Yield each step of both contours that is a surface: its start, its end, and whether metal lies inside it."""
        for contour, outer in ((self.outer, not self.cut), (self.inner, self.cut)):
            yield from ((*span, outer) for span in spans(contour, self.start) if span[2].diameter)


@dataclass(frozen=True)
class Prism:
    """A closed outline of lines and arcs, drawn out along an axis from `start` to the greater `end`."""

    outline: tuple[Corner, ...]
    axis: Axis
    start: float
    end: float
    cut: bool = False
    label: str = ""
    machined: bool = False
    tilt: float = 0.0
    purpose: Purpose = Purpose.OTHER


@dataclass(frozen=True)
class Holes:
    """Equal flat-bottomed holes, drilled from `start` to `end`, in either direction along the axis."""

    centres: tuple[Point, ...]
    axis: Axis
    start: float
    end: float
    diameter: float  # a thread is a plain hole of its nominal diameter
    through: bool = True
    thread: Thread | None = None
    fit: str = ""
    counterbore: tuple[float, float] | None = None  # diameter, and depth from `start`
    position_tolerance: float | None = None
    label: str = ""
    tilt: float = 0.0
    purpose: Purpose = Purpose.OTHER
    cut: ClassVar[bool] = True


Feature = Turned | Prism | Holes


@dataclass(frozen=True)
class Size:
    """A size between two points that the features alone do not state, such as a centre distance."""

    label: str
    axis: Axis  # measured along this
    start: Vector
    end: Vector
    tolerance: tuple[float, float] | None = None  # upper and lower deviation
    fit: str = ""
    diameter: bool = False
    tilt: float = 0.0  # as a feature's
    auxiliary: bool = False  # it only repeats or sums up others
    purpose: Purpose = Purpose.OTHER


@dataclass(frozen=True)
class BoltSize:
    """What a bolt is ordered by. Its own Z points out of its head, and is 0 under it."""

    d: float
    length: float
    grade: str
    socket: bool  # or else its head is a hexagon


@dataclass(frozen=True)
class Blank:
    """What a made part is cut from."""

    form: str
    standard: str  # of its material's delivery, if that is known
    certified: bool  # by an inspection certificate


@dataclass(frozen=True)
class SpotFace:
    """The seat of a head or a nut, at each of a casting's holes of one size."""

    hole: float
    diameter: float
    foot: bool = False  # it is on top of a foot, and cut from below


class PartKind(StrEnum):
    """What a part is, in the order of the parts list."""

    HOUSING = "housing"
    GEAR = "gear"
    SHAFT = "shaft"
    CARRIER = "carrier"
    PIN = "pin"
    COUPLING = "coupling"
    COVER = "cover"
    BUSH = "bush"
    SPACER = "spacer"
    BEARING = "bearing"
    SEAL = "seal"
    BOLT = "bolt"
    CIRCLIP = "circlip"
    DOWEL = "dowel"
    FITTING = "fitting"
    KEY = "key"
    NUT = "nut"


@dataclass(frozen=True)
class Part:
    """One solid: its features are added and cut in order. A part with teeth has them in its first feature."""

    name: str  # unique, and safe as a file name; a part that carries a gear's teeth may be named as that gear
    kind: PartKind
    features: tuple[Feature, ...]
    material: str
    density: float = 7850.0  # kg/m³
    designation: str = ""  # of a bought part; a made part has none, and gets a STEP file and a sheet
    mass: float | None = None  # kg, for a bought part whose simple solid would overstate it
    sizes: tuple[Size, ...] = ()
    notes: tuple[str, ...] = ()  # for the sheet: heat treatment, "bore together with ...", and the like
    stock: bool = False  # whether a face is left long, and finished at assembly as its notes say
    bolt: BoltSize | None = None  # if it is one
    torque: float | None = None  # N·m, to which a lock nut is tightened
    blank: Blank | None = None
    balance_speed: float | None = None  # rpm, if it must be balanced
    spot_faces: tuple[SpotFace, ...] = ()

    @property
    def made(self) -> bool:
        return not self.designation

    @property
    def body(self) -> Turned | None:
        """Its first feature, if that is turned."""
        return self.features[0] if isinstance(self.features[0], Turned) else None

    @property
    def holes(self) -> list[Holes]:
        return [feature for feature in self.features if isinstance(feature, Holes)]

    @property
    def segments(self) -> list[tuple[Segment, bool]]:
        """Each turned surface, and whether it is an outer one."""
        return [step[2:] for feature in self.features if isinstance(feature, Turned) for step in feature.steps()]

    @property
    def gears(self) -> list[str]:
        """The names of the gears whose teeth it has."""
        segments = (*self.body.outer, *self.body.inner) if self.body else ()
        return list(dict.fromkeys(segment.teeth.gear for segment in segments if segment.teeth))
