"""The ports of a housing's oil fittings, in mm: ISO 228 threads, DIN 910 plugs, and the flow that they pass."""

import math
from dataclasses import dataclass

from gearcalc.data.threads import Thread, ThreadForm

SUCTION_SPEED = 1.2  # m/s in the line to a pump
_FEED_SPEED = 4.0  # m/s in a line under pressure; a rule of thumb
_PIPE_BORE = 0.8  # over the diameter of its thread


@dataclass(frozen=True)
class Port:
    """An ISO 228 pipe thread, with the sizes of its DIN 910 plug."""

    designation: str
    diameter: float
    collar: float
    across_flats: float
    length: float  # of the thread

    @property
    def thread(self) -> Thread:
        per_inch = 19 if self.diameter < 18 else 14 if self.diameter < 32 else 11
        return Thread(ThreadForm.PIPE, self.designation.removeprefix(ThreadForm.PIPE), 25.4 / per_inch)

    @property
    def boss(self) -> float:
        return self.collar + 2 * round(0.12 * self.collar)


# Up to this wall thickness: the port.
_PORTS = (
    (6, Port("G1/4", 13.157, 18, 13, 12)),
    (8, Port("G3/8", 16.662, 22, 17, 12)),
    (11, Port("G1/2", 20.955, 26, 19, 14)),
    (15, Port("G3/4", 26.441, 32, 24, 16)),
    (22, Port("G1", 33.249, 39, 27, 16)),
    (math.inf, Port("G1 1/2", 47.803, 55, 30, 16)),
)


def port_for(wall: float) -> Port:
    """Return the size of oil port that suits a housing with walls this thick."""
    return next(port for limit, port in _PORTS if wall <= limit)


def suction_flow(thread: float) -> float:
    """The l/min that a pump can draw through a port with a thread of this diameter."""
    return 0.06 * SUCTION_SPEED * math.pi / 4 * (_PIPE_BORE * thread) ** 2


def feed_flow(thread: float) -> float:
    """The l/min that a pump can press through such a port."""
    return suction_flow(thread) * _FEED_SPEED / SUCTION_SPEED
