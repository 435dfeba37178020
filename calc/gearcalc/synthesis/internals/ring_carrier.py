"""Sizes the carrier that joins a turning ring to its shaft. Units and sides are those of `plates`."""

import math
from dataclasses import dataclass

from gearcalc.data.bolts import screw_length
from gearcalc.data.gears.rims import RING_RIM
from gearcalc.elements.carriers import SAFETY, disc_stress, yield_strength
from gearcalc.geometry.form import Hand
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.housings.proportions import ENGAGEMENT
from gearcalc.synthesis.housings.round.bolt_circles import BoltRing, bolts_outside, bolts_within
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.internals.plates import STEEL, Plate, Reach, disc_mass, facing_plate


@dataclass(frozen=True)
class RingCarrier:
    """The cup that joins a turning ring to its shaft. Its flange is screwed to the ring's face."""

    name: str
    side: int
    face: float  # distance to the ring's face
    flange: float  # thickness
    flange_radius: float
    bore: float  # diameter inside the cup
    plate: Plate
    ruling_section: float  # the diameter of a bar that cools as slowly as the hub when it is quenched

    def masses(self) -> list[tuple[float, float]]:
        """Return the masses of flange, cup and disc, each with its distance."""
        outside, length = 2 * self.plate.radius, self.plate.face - self.face
        return [
            (disc_mass(2 * self.flange_radius, outside, self.flange), self.face + self.flange / 2),
            (disc_mass(outside, self.bore, length), self.face + length / 2),
            *self.plate.masses(),
        ]


def size_ring_carrier(
    stage: StageResult,
    side: int,
    end: End,
    reach: Reach,
    loads: tuple[float, float],
    stated: tuple[str, float] | None,
    gap: float,
) -> tuple[RingCarrier, BoltRing]:
    """Return the ring carrier for a torque and a side force, and its screws."""
    ring, name = stage.gears[-1], f"{stage.name}-drum"
    bore, wall = math.ceil(ring.d_f + 2 * gap), math.ceil(max(3, 0.014 * ring.d_f))
    bolts = bolts_outside(ring.name, bore + 2 * wall, *loads, smallest=ring.d_f / 70)
    outside = max(bolts.outside, math.ceil(ring.d_f + 2 * RING_RIM * ring.m_n))
    if stated and stated[1] != outside:
        outside = stated[1]
        bolts = bolts_within(ring.name, stated[0], bore + 2 * wall, outside, *loads)
    # The flange takes up what a screw of standard length has to spare.
    half = ring.total_width / 2
    beyond = math.ceil(ENGAGEMENT * bolts.d) + (half if ring.hand == Hand.DOUBLE else 0.0)
    flange = screw_length(beyond + max(wall, bolts.d)) - beyond
    section = end.hub_diameter / 2
    limit = yield_strength(STEEL, section)
    thickness = float(math.ceil(max(4, 2 * wall, SAFETY * disc_stress(*loads, end.hub_diameter, 1.0) / limit)))
    plate = facing_plate(end, max(reach.wide + gap, half + flange), thickness, bore / 2 + wall, reach, gap)
    return RingCarrier(name, side, half, flange, outside / 2, bore, plate, section), bolts
