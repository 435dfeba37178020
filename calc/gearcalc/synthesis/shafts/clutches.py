"""Sizes the sliding splined sleeve that joins two shafts in a speed range. mm and N·m."""

import itertools
import math
from dataclasses import dataclass

from gearcalc.data.keys import key_for
from gearcalc.data.seals import DIAMETERS
from gearcalc.data.shaft_ends import SHAFT_ENDS, shaft_end
from gearcalc.elements.joints import splined
from gearcalc.elements.shafts.walls import largest_bore
from gearcalc.model.couplings import Clutch
from gearcalc.parts.segments import Keyway, Segment, Spline
from gearcalc.synthesis.layout.estimates import torsion_diameter
from gearcalc.synthesis.shafts.seats import end_within, run_out, step
from gearcalc.train import Train

_TIP_GAP = 4.0
_STRESS = 95.0  # MPa of nominal shear in a spline's core or a keyed end, with the application factor
_BORED = 0.9  # a bore may leave this share of the section modulus that this stress asks for


def tip_gap(gap: float) -> float:
    """The gap between the facing ends of two shafts in line, for this running gap."""
    return float(max(_TIP_GAP, math.ceil(gap)))


def bore_around(quill: float, gap: float) -> float:
    """The least bore of a shaft through which another of this diameter passes."""
    return quill + math.ceil(2 * gap)


@dataclass(frozen=True)
class ClutchSize:
    home: str  # the shaft that carries the sleeve when it is out
    other: str
    spline: Spline
    engaged: float  # the length of spline that carries, on each shaft
    quill: float | None  # the diameter with which `home` passes on through `other`
    tip_gap: float

    @property
    def name(self) -> str:
        return f"{self.home}-{self.other}-coupling"

    @property
    def sleeve_length(self) -> float:
        return 2 * self.engaged + self.tip_gap

    @property
    def outer_diameter(self) -> float:
        return self.groove_diameter + 2 * self.groove_depth

    @property
    def groove_diameter(self) -> float:
        return float(math.ceil(1.25 * self.spline.hub_major + 4))

    @property
    def groove_depth(self) -> float:
        return float(math.ceil(0.06 * self.spline.major + 3))

    def spline_length(self, shaft: str) -> float:
        return self.sleeve_length if shaft == self.home else self.engaged

    def placed(self, train: Train, parts: tuple[str, str], tip: float, side: int) -> Clutch:
        """The sleeve, when the home shaft's spline ends at `tip`, pointing to `side`."""
        start, end = sorted((tip, tip - side * self.sleeve_length))
        travel = {
            item.name or "": side
            * (self.engaged + self.tip_gap)
            * ({self.home, self.other} in map(set, item.couplings))
            for item in train.ranges
        }
        return Clutch(
            name=self.name,
            parts=(self.name, *parts),
            home=self.home,
            other=self.other,
            stations=((start + end) / 2, tip + side * (self.tip_gap + self.engaged / 2)),
            spline=self.spline,
            engaged=self.engaged,
            start=start,
            end=end,
            outer_diameter=self.outer_diameter,
            groove_width=min(2 * self.groove_depth, self.engaged),
            groove_diameter=self.groove_diameter,
            travel=travel,
        )


def _end_holds(quill: float, bore: float) -> bool:
    """Whether the keyed end beyond a seal seat of this diameter keeps its wall around a bore."""
    d = max((end.d for end in SHAFT_ENDS if end.d <= end_within(quill)), default=0.0)
    if not (bore and (key := key_for(d))):
        return True
    return bore <= largest_bore(Segment(0, d, keyway=Keyway(key.b, key.t1, 0)))


def _spline_holds(spline: Spline, bore: float, solid: float) -> bool:
    """Whether a spline keeps its wall around a bore, and about the strength of a `solid` core."""
    wall = min(map(largest_bore, (Segment(0, spline.major, spline=spline), run_out(spline))))
    return not bore or (bore <= wall and spline.minor**4 - bore**4 >= _BORED * solid**3 * spline.minor)


def size_clutch(
    home: str, other: str, torque: float, end_torque: float | None, gap: float, bores: tuple[float, float] = (0, 0)
) -> ClutchSize:
    """`end_torque` is that on the home shaft's free end, if this passes through the other shaft.

    `bores` are those stated for the two shafts.
    """
    core, quill = max(float(torsion_diameter(torque, _STRESS)), 12.0), None
    solid = core
    if end_torque is not None:
        least = float(torsion_diameter(end_torque, 0.6 * _STRESS))
        end = standard.d if (standard := shaft_end(least)) else least
        seats = itertools.chain(
            (d for d in DIAMETERS if d >= end + step(end)),
            itertools.count(20 * math.ceil(max(end, DIAMETERS[-1]) / 20 + 1), 20),
        )
        quill = float(next(d for d in seats if _end_holds(d, bores[0])))
        core = (core**3 + (1.15 * bore_around(quill, gap)) ** 3) ** (1 / 3) + 2
    name = f"{home}-{other}-coupling"
    for diameter in itertools.count(5.0 * math.ceil(max(core, *bores) / 5), 5.0):
        joint = splined.size_spline(name, torque, diameter, 0.7 * diameter, pressure=splined.SLIDING)
        if (
            joint
            and joint.result.passed
            and joint.spline.minor >= core
            and _spline_holds(joint.spline, max(bores), solid)
        ):
            return ClutchSize(home, other, joint.spline, float(math.ceil(joint.length)), quill, tip_gap(gap))
    raise AssertionError("some spline is large enough")
