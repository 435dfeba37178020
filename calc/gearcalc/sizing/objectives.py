"""The three figures that a search can make least."""

from collections.abc import Sequence
from enum import IntEnum
from functools import reduce

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating import gear_set
from gearcalc.results import Results
from gearcalc.synthesis.layout.estimates import shaft_diameter
from gearcalc.train import LoadState


class Figure(IntEnum):
    """Its place in an array of figures, or of their weights."""

    MASS = 0
    SIZE = 1
    LOSS = 2

    @property
    def weights(self) -> Array:
        """Those that make this one least."""
        return np.eye(len(Figure))[self]


def extent(gears: GearSet) -> tuple[Array, Array, Array]:
    """Length, height and width of the box around a stage's gears."""
    first, last = gears.gears[0], gears.gears[-1]
    width = reduce(np.maximum, (gear.total_width for gear in gears.gears))
    if last.internal:
        return last.d_f, last.d_f, width
    length = sum(mesh.a for mesh in gears.meshes) + (first.d_a + last.d_a) / 2
    return length, reduce(np.maximum, (gear.d_a for gear in gears.gears)), width


def volume(gears: GearSet, torque: Array) -> Array:
    """Litres in the box around a stage's gears, with a shaft's diameter on each side for the bearings."""
    length, height, width = extent(gears)
    return length * height * (width + 2 * shaft_diameter(torque)) * 1e-6


def greatest_torque(states: Sequence[LoadState], stage: int) -> float:
    """On either of a stage's shafts."""
    return max(max(abs(state.stages[stage].from_torque), abs(state.stages[stage].to_torque)) for state in states)


def figures(results: Results) -> Array:
    """A rated design's gear mass in kg, size in litres and loss in kW. Bare gears lose in their meshes only."""
    stages = enumerate(results.design.stage)
    size = sum(volume(gear_set(stage), greatest_torque(results.states, index)) for index, stage in stages)
    loss = results.losses.total if results.losses else sum(stage.loss for stage in results.stages)
    return np.array([results.gear_mass, size, loss])
