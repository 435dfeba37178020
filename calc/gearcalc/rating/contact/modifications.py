"""What is ground off a flank, in µm along the transverse line of action. Lengths are mm."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.gearset import GearSet

_SHORTEST = 0.1  # base pitches of a long relief, where the contact ratio is hardly above 1


class TipRelief(NamedTuple):
    """It grows linearly with the roll length, over the last `length` before the tip."""

    amount: Array
    length: Array

    def at(self, from_tip: Array) -> Array:
        return self.amount * np.maximum(1 - from_tip / self.length, 0)


def relief_length(gear: GearGeometry, start: float) -> Array:
    """Of a tip relief that starts at this diameter."""
    return np.maximum(np.abs(gear.tip_roll - gear.roll(start)), 1e-6)


def relief_start(gear: GearGeometry, relief: TipRelief) -> float:
    """The diameter at which a tip relief starts, as a sheet gives it."""
    return round(float(gear.diameter(gear.tip_roll - gear.sign * relief.length)), 3 if gear.m_n < 1 else 2)


def long_relief(gears: GearSet, gear: int) -> Array:
    """The roll length from a gear's tip over which another pair of teeth shares the load, in each of its meshes."""
    ratio = reduce(np.minimum, (mesh.eps_alpha for mesh in gears.meshes[max(gear - 1, 0) : gear + 1]))
    return np.clip(ratio - 1, _SHORTEST, ratio / 2) * gears.meshes[0].p_bt


class LeadRelief(NamedTuple):
    """Of each helix of a gear."""

    width: float
    module: float
    crowning: float = 0.0
    end_relief: float = 0.0
    helix_correction: float = 0.0

    @property
    def end_length(self) -> float:
        """Of an end relief (ISO 6336-1)."""
        return min(0.1 * self.width, self.module)

    def at(self, z: Array) -> Array:
        """At distances along +Z from the middle of the helix. A helix correction leaves one end as it is."""
        ends = self.end_relief * np.maximum(1 - (self.width / 2 - np.abs(z)) / self.end_length, 0)
        slope = self.helix_correction * z / self.width + abs(self.helix_correction) / 2
        return self.crowning * (2 * z / self.width) ** 2 + ends + slope
