"""The splined bore in a shaft's end, in which a floating sun hinges between two stops. mm.

From the mouth inwards it has a land, the groove of the stop ring, the spline, the cutter's run-out, and the floor.
"""

import math
from dataclasses import dataclass

from gearcalc.model.bodies import Retainer, RetainerKind
from gearcalc.parts.segments import Segment, Spline, Surface, total_length
from gearcalc.synthesis.shafts.seats import radius_within

_GROOVE_PLAY = 0.2  # of the ring in its groove


@dataclass(frozen=True)
class Socket:
    spline: Spline
    engaged: float  # the length of the sun's crowned teeth
    stopped: bool  # False where a double helix holds the sun, which then slides in the socket
    play: float  # of the sun, towards each stop

    @property
    def ring(self) -> float:
        """The thickness of the stop ring."""
        return math.ceil(1.4 * self.spline.module + 0.5) / 2 if self.stopped else 0.0

    @property
    def clear(self) -> float:
        """The diameter through which the spline and its cutter pass."""
        return math.ceil(2 * self.spline.hub_major + 0.5) / 2

    @property
    def widest(self) -> float:
        """The groove's diameter. Its wall has more area than the ends of the sun's teeth."""
        return self.clear + math.ceil(2.4 * self.spline.module) / 2 * self.stopped

    @property
    def land(self) -> float:
        return float(math.ceil(2 * self.ring + 1))

    @property
    def first_tooth(self) -> float:
        """The depth at which the sun's spline begins."""
        return self.land + (self.ring + _GROOVE_PLAY) * self.stopped + self.play

    @property
    def bore(self) -> tuple[Segment, ...]:
        spline, m = self.spline, self.spline.module
        groove = Segment(self.ring + _GROOVE_PLAY, self.widest, Surface.GROOVE, fit="H12")
        return (
            Segment(self.land, self.clear, Surface.RECESS, chamfer=0.5),
            *[groove] * self.stopped,
            Segment(self.engaged + 2 * self.play, spline.hub_minor, Surface.COUPLING, fit="H11", spline=spline),
            Segment(math.ceil(2 * m + 2), self.clear, Surface.RUN_OUT, fillet=radius_within(0.9 * m)),
        )

    @property
    def depth(self) -> float:
        return total_length(self.bore)

    @property
    def least_journal(self) -> float:
        """About the least bore of bearings that leave it a wall."""
        return 1.12 * self.widest + 2

    def stop_ring(self, mouth: float, inwards: int) -> Retainer:
        """It lies against the groove's outer wall, and over the ends of the sun's teeth."""
        start, end = sorted(mouth + inwards * depth for depth in (self.land, self.land + self.ring))
        name = f"Spiral retaining ring {self.widest:g}x{self.spline.hub_minor:g}x{self.ring:g}"
        return Retainer(RetainerKind.STOP_RING, start, end, self.spline.hub_minor, self.widest, name)
