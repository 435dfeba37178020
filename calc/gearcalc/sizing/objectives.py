"""The figures that a search can make least."""

from collections.abc import Sequence
from enum import IntEnum
from functools import reduce

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design.schema.design import Design
from gearcalc.geometry.gearset import GearSet
from gearcalc.results import Results
from gearcalc.train import LoadState


class Criterion(IntEnum):
    """Its place in an array of figures, or of their weights."""

    MASS = 0
    SIZE = 1
    LOSS = 2
    NOISE = 3

    @property
    def weights(self) -> Array:
        """Those that make this one least."""
        return np.eye(len(Criterion))[self]


def extent(gears: GearSet) -> tuple[Array, Array, Array]:
    """Length, height and width of the box around a stage's gears."""
    first, last = gears.gears[0], gears.gears[-1]
    width = reduce(np.maximum, (gear.total_width for gear in gears.gears))
    if last.internal:
        return last.d_f, last.d_f, width
    length = sum(mesh.a for mesh in gears.meshes) + (first.d_a + last.d_a) / 2
    return length, reduce(np.maximum, (gear.d_a for gear in gears.gears)), width


def greatest_torque(states: Sequence[LoadState], stage: int) -> float:
    """On either of a stage's shafts."""
    return max(max(abs(state.stages[stage].from_torque), abs(state.stages[stage].to_torque)) for state in states)


def layout(design: Design) -> frozenset[str]:
    """The kind of layout: the kinds of stage that it has, whatever their number."""
    return frozenset(stage.type for stage in design.stage)


def figures(results: Results) -> Array:
    """A weighed design's mass in kg, outer volume in litres, loss in kW, and greatest transmission error in µm.

    Bare gears weigh as plain discs, and lose in their meshes only.
    """
    mass = results.mass if results.shafts else results.gear_mass
    loss = results.losses.total if results.losses else sum(stage.loss for stage in results.stages)
    noise = 0.0
    if results.design.sizing.objective == "noise":  # it takes time
        noise = max(mesh.loaded.peak_to_peak for stage in results.stages for mesh in stage.meshes)
    return np.array([mass, np.prod(np.array(results.size)) * 1e-6, loss, noise])
