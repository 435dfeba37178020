"""Discs with a hub, by which a member of a stage hangs on its shaft.

Lengths are mm, forces N and torques N·m, with K_A. A *side* is -1 towards the stage's `from` shaft and 1 towards its
`to` shaft, and a distance counts from the middle of the gears towards a side.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.design.schema.design import Design
from gearcalc.design.schema.machine import LEAST_GAP
from gearcalc.synthesis.housings.round.ports import End

STEEL = "42CrMo4"
_HUB_BORE = 0.85  # of the shaft's greatest diameter; for masses only


def disc_mass(diameter: float, bore: float, length: float) -> float:
    return math.pi / 4 * (diameter**2 - bore**2) * length * DENSITY * 1e-9


@dataclass(frozen=True)
class Plate:
    """A disc with a hub, which stands off behind a recess for the shafts' nuts."""

    face: float  # distance to the face that looks at the gears
    thickness: float
    radius: float
    recess: float  # diameter
    hub: tuple[float, float]  # distances to its near and far face
    hub_diameter: float
    bore: float

    @property
    def back(self) -> float:
        return self.face + self.thickness

    @property
    def fillet(self) -> float:
        return round(0.15 * self.thickness)

    @property
    def steps(self) -> list[tuple[float, float]]:
        """The outer contour from the face: the distance at which each step ends, and its diameter."""
        floor = math.ceil(0.6 * self.thickness)
        boss = min(self.hub[0] + floor, self.hub[1]), max(self.hub_diameter, self.recess + 2 * floor)
        steps = [(self.back, 2 * self.radius), *([boss] if boss[0] > self.back else [])]
        return steps + ([(self.hub[1], self.hub_diameter)] if self.hub[1] > steps[-1][0] else [])

    @property
    def boss_diameter(self) -> float:
        """The greatest diameter behind the disc."""
        return max((diameter for _, diameter in self.steps[1:]), default=0.0)

    def masses(self) -> list[tuple[float, float]]:
        """Return the mass of each step, with the distance to its middle."""
        masses, start = [], self.face
        for end, diameter in self.steps:
            recessed = min(max(self.hub[0] - start, 0.0), end - start)
            mass = disc_mass(diameter, self.recess, recessed) + disc_mass(diameter, self.bore, end - start - recessed)
            masses.append((mass, (start + end) / 2))
            start = end
        return masses


@dataclass(frozen=True)
class Reach:
    """How far the parts on one side of the gears stand out, for a disc that must pass beyond them."""

    wide: float  # what the disc's face must clear
    tip: float  # a shaft's tip with its nut, which may lie in a recess
    tip_diameter: float


def hub_plate(end: End, face: float, thickness: float, radius: float, near: float, recess: float) -> Plate:
    near = max(math.ceil(2 * near) / 2, face + thickness - end.hub_length)
    hub, diameter = (near, near + end.hub_length), math.ceil(end.hub_diameter)
    return Plate(face, thickness, radius, math.ceil(recess), hub, diameter, _HUB_BORE * end.shaft_diameter)


def nut_room(end: End, gap: float) -> float:
    """The diameter that the nut at a shaft's tip needs to run in, and to be reached with its spanner."""
    return max(end.tip_diameter + 2 * gap, end.spanner)


def facing_plate(end: End, face: float, thickness: float, radius: float, reach: Reach, gap: float) -> Plate:
    """Return a disc whose shaft ends, with its nut, in a recess that looks at the gears."""
    near = max(reach.tip + gap, face) + end.tip_length
    return hub_plate(end, face, thickness, radius, near, max(nut_room(end, gap), reach.tip_diameter + 2 * gap))


def running_gap(design: Design, centre_distance: Array) -> Array:
    """The gap between the parts of a round housing that move against each other."""
    return np.maximum(np.round(1.5 + 0.012 * centre_distance), math.ceil(design.layout.running_gap or LEAST_GAP))
