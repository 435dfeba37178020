"""The one description of a turned contour. The beam model, the solid and the dimensions all read it.

Lengths are mm and angles degrees. Angles about the axis count anticlockwise from +X, seen from +Z.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from gearcalc.data.threads import Thread
from gearcalc.geometry.form import ToothForm


class Surface(StrEnum):
    """What a step of a contour is for."""

    PLAIN = ""
    BODY = "body"
    BORE = "bore"
    SHOULDER = "shoulder"
    COLLAR = "collar"
    FLANGE = "flange"
    FACE = "face"
    SPIGOT = "spigot"
    HUB = "hub"
    RIM = "rim"
    RECESS = "recess"
    LAND = "land"
    TIP = "tip"
    TEETH = "teeth"
    ROOTS = "roots"  # of teeth that are turned off
    CUTTER_CLEARANCE = "cutter clearance"  # beside teeth that are cut on a shaft
    RELIEF_GROOVE = "relief groove"  # between the helices of a double helical gear
    BEARING_SEAT = "bearing seat"
    BEARING_BORE = "bearing bore"
    HUB_SEAT = "hub seat"
    SEAL_SEAT = "seal seat"
    SPACER_SEAT = "spacer seat"
    SLIDING_SEAT = "sliding seat"
    ROD_GUIDE = "rod guide"
    SHAFT_END = "shaft end"
    COUPLING = "coupling"
    RUN_OUT = "run-out"
    THREAD = "thread"
    THREAD_RELIEF = "thread relief"
    GROOVE = "groove"
    FORK_GROOVE = "fork groove"

    @property
    def holds_bearing(self) -> bool:
        return self in (Surface.BEARING_SEAT, Surface.BEARING_BORE)

    @property
    def holds_part(self) -> bool:
        seats = Surface.BORE, Surface.HUB_SEAT, Surface.SEAL_SEAT, Surface.SPACER_SEAT, Surface.SLIDING_SEAT
        return self.holds_bearing or self in seats

    @property
    def is_groove(self) -> bool:
        return self in (Surface.GROOVE, Surface.RELIEF_GROOVE, Surface.FORK_GROOVE)

    @property
    def shoulder_grade(self) -> int:
        """The IT grade of the axial run-out of its shoulders."""
        return 5 if self.holds_bearing else {Surface.HUB_SEAT: 6, Surface.FORK_GROOVE: 8}.get(self, 7)


FITTED_FINISH = 1.6  # Ra in µm of a close fit that states none
_RUN_OUT_GRADES = {
    Surface.BEARING_SEAT: 5,
    Surface.HUB_SEAT: 5,
    Surface.SHAFT_END: 6,
    Surface.BEARING_BORE: 6,
    Surface.SEAL_SEAT: 7,
    Surface.TEETH: 7,
}


@dataclass(frozen=True)
class Keyway:
    """A DIN 6885 keyway. A shaft's is round-ended and centred on its segment; a bore's runs right through."""

    width: float
    depth: float  # t1 in a shaft, t2 in a hub
    length: float
    angles: tuple[float, ...] = (90.0,)
    fit: str = "P9"


class SplineKind(StrEnum):
    INVOLUTE = "involute"
    STRAIGHT = "straight"


@dataclass(frozen=True)
class Spline:
    """A spline over a whole segment. Shaft and hub share one Spline, with a shaft's tooth centred on +X.

    The segment's diameter is that of the blank: `major` on a shaft, `hub_minor` in a hub.
    """

    kind: SplineKind
    designation: str
    teeth: int
    major: float  # the shaft's tip diameter
    minor: float  # the shaft's root diameter
    hub_major: float  # the hub's root diameter
    hub_minor: float  # the hub's tip diameter
    thickness: float  # of a shaft's tooth: on the reference circle if involute, else between its parallel sides
    module: float = 0.0  # involute only; the pressure angle is 30°


@dataclass(frozen=True)
class Teeth:
    """Gear teeth over a whole segment, whose diameter is the tip diameter.

    A tooth (of a ring too) is centred at the angle `phase` in the plane that lies `plane` from the segment's start.
    That plane is the middle of the gear, so each half of a double helix has it outside its own segment.
    """

    gear: str  # its name in the results
    form: ToothForm
    plane: float
    phase: float = 0.0


@dataclass(frozen=True)
class Segment:
    """One step of an outer contour or of a bore. A bore's segment of diameter 0 is solid."""

    length: float
    diameter: float
    role: Surface = Surface.PLAIN
    end_diameter: float | None = None  # for a cone
    fit: str = ""  # ISO 286, such as "k6"
    roughness: float | None = None  # Ra in µm, where it is finer than the sheet's general finish
    thread: Thread | None = None  # modelled as a plain cylinder
    chamfer: float = 0.0  # 45°, on each edge that stands proud of its neighbour; on teeth, at both ends of the tips
    fillet: float = 0.0  # radius in each corner where a neighbour stands proud of this segment
    relief: float = 0.0  # depth of a DIN 509 form E undercut in those corners, whose radius is then `fillet`
    keyway: Keyway | None = None
    spline: Spline | None = None
    teeth: Teeth | None = None

    @property
    def grade(self) -> int:
        """The IT grade of its fit. Without one, the general tolerance is about IT12."""
        return int("".join(filter(str.isdigit, self.fit)) or 12)

    @property
    def is_seat(self) -> bool:
        """Whether something is centred on it, or seals on it."""
        return self.role != Surface.GROOVE and not self.teeth and (self.grade <= 8 or self.role == Surface.SEAL_SEAT)

    @property
    def finish(self) -> float | None:
        """Its Ra in µm, where that is finer than the general finish. Teeth have their own."""
        return None if self.teeth else self.roughness or (FITTED_FINISH if self.is_seat and self.grade <= 7 else None)

    @property
    def run_out_grade(self) -> int:
        """The IT grade of its radial run-out: by its role, or else that of its fit but no finer than 7."""
        if self.spline and self.role != Surface.BEARING_SEAT:
            return 6
        return _RUN_OUT_GRADES.get(Surface.TEETH if self.teeth else self.role) or max(7, self.grade)


def spans(segments: Sequence[Segment], start: float = 0.0) -> Iterator[tuple[float, float, Segment]]:
    """Yield each segment with the positions at which it starts and ends."""
    for segment in segments:
        yield start, start + segment.length, segment
        start += segment.length


def total_length(segments: Sequence[Segment]) -> float:
    return sum(segment.length for segment in segments)
