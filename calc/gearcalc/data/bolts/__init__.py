"""Metric coarse screws, eye bolts and dowels, in mm. Property classes are those of ISO 898-1."""

import math
from dataclasses import dataclass

from gearcalc.data.tables import records
from gearcalc.data.threads import Thread, ThreadForm

_DRILL_POINT = 0.5 / math.tan(math.radians(140 / 2))  # the length of a drill's point, in diameters


LENGTHS = (8, 10, 12, 16, *range(20, 70, 5), *range(70, 160, 10), *range(160, 501, 20))
DOWEL_DIAMETERS = (4, 5, 6, 8, 10, 12, 16, 20, 25, 30, 40, 50)  # ISO 8734; above 20 mm, ISO 8735
DOWEL_LENGTHS = (*range(10, 33, 2), *range(35, 100, 5), *range(100, 201, 20))

# Property class: (tensile strength, 0.2 % proof stress) in MPa. Those of 8.8 are the lower ones, up to M16.
CLASSES = {"8.8": (800.0, 640.0), "10.9": (1040.0, 940.0), "12.9": (1220.0, 1100.0)}


@dataclass(frozen=True)
class Screw:
    """One thread size, with both kinds of head. A socket head is as high as the thread is thick."""

    d: float
    pitch: float
    hole: float  # clearance
    across_flats: float
    hex_height: float
    hex_face: float  # diameter of the bearing face
    socket_head: float  # diameter
    socket_key: float
    socket_depth: float
    washer: float  # outside diameter
    nut_height: float

    @property
    def thread(self) -> Thread:
        return Thread(ThreadForm.METRIC, self.d, self.pitch)

    @property
    def d2(self) -> float:
        return self.d - 0.649519 * self.pitch

    @property
    def d3(self) -> float:
        return self.d - 1.226869 * self.pitch

    @property
    def stress_area(self) -> float:
        return math.pi / 16 * (self.d2 + self.d3) ** 2


@dataclass(frozen=True)
class EyeBolt:
    d: float
    axial: float  # the working load limit in kg, along the shank
    inclined: float  # and at 45°
    collar: float
    eye_outer: float
    eye_inner: float
    height: float  # from the collar's face to the top of the eye
    thickness: float  # of the ring
    shank: float

    @property
    def thread(self) -> Thread:
        nearest = min(SCREWS, key=lambda size: abs(size.d - self.d))
        return Thread(ThreadForm.METRIC, self.d, 6.0 if self.d > 64 else nearest.pitch, fine=self.d > 64)

    @property
    def designation(self) -> str:
        return f"DIN 580 - {self.thread}"


SCREWS = records(Screw, __file__, "screws")
EYE_BOLTS = records(EyeBolt, __file__, "eye_bolts")


def screw(least_diameter: float) -> Screw:
    """Return the smallest screw of at least this diameter, or the largest there is."""
    return next((size for size in SCREWS if size.d >= least_diameter), SCREWS[-1])


def screw_length(least: float) -> float:
    """Return the shortest standard length of at least `least`; above 500 mm the steps of 20 mm go on."""
    return float(next((length for length in LENGTHS if length >= least), 20 * math.ceil(least / 20)))


def dowel_length(room: float) -> float:
    """Return the longest standard length that fits, or all the room if none does."""
    return float(max((length for length in DOWEL_LENGTHS if length <= room), default=room))


def tool_radius(bolt: float) -> float:
    """Return the room that a socket spanner takes about the axis of a hexagon bolt."""
    return float(math.ceil(1.1 * bolt + 2.5))


def tap_overrun(diameter: float, pitch: float) -> float:
    """Return how far a blind hole goes beyond its full thread: the tap's lead of three pitches, and the point."""
    return math.ceil(3 * pitch + _DRILL_POINT * (diameter - pitch))
