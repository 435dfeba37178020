"""What the search asks of a kind of stage. A kind that differs from a pair says how in its module `search`."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design, Stage
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating.conditions import StageConditions
from gearcalc.sizing.stage.loads import Loads
from gearcalc.stages.kind import StageKind


class StageSearch:
    """Teeth are arrays of (gears, candidates)."""

    helix_angles: ClassVar[tuple[float, ...]] = (0, 10, 12, 15, 18)
    # Greatest face width over the smallest gear's diameter: for one helix, and for both of a double helix.
    widest: ClassVar = 1.1, 1.8
    # Least face width over centre distance. Narrower gears save a little mass, and cost more in the housing.
    narrowest: ClassVar = 0.25
    # Least and greatest teeth of the last gear ÷ those of the first: as a rule, and where nothing else passes.
    tooth_ratios: ClassVar = (1 / 7.1, 7.1), (1 / 12.5, 12.5)
    shift_offset: ClassVar = 0.0  # on the sums of shifts that are aimed at
    # A design without stages is tried with this kind at its slow end, if it pays from some torque there, in N·m.
    pays_from: ClassVar[float | None] = None
    least_ratio: ClassVar = 1.0  # that each such stage must get

    def proposed(self, reduces: bool) -> dict[str, str]:
        """The keys of a stage that the search adds itself, beside its `type`."""
        return {}

    def smallest_gear(self, tooth_ratio: float) -> float:
        """Its teeth over the first gear's."""
        return min(1.0, tooth_ratio)

    def teeth(self, stage: Stage, first: Array, last: Array) -> Array:
        """The sets that have these first and last gears."""
        return np.array([first, last])

    def planets(self, stage: Stage, teeth: Array, lenient: bool) -> tuple[Array, Array]:
        """Cross sets with the numbers of gears on pins that fit. `lenient` keeps the misfits if nothing fits."""
        return teeth, np.ones(teeth.shape[1], dtype=int)

    def proud(self, teeth: Array) -> tuple[Array, ...]:
        """Whether each gear is wider than its mates."""
        return teeth[0] <= teeth[1], teeth[0] > teeth[1]

    def fits(self, design: Design, gears: GearSet) -> Array:
        """Whether each candidate can be put together, beyond the checks of its single meshes."""
        return np.True_

    def room_needed(self, stage: Stage, gears: GearSet, loads: Loads) -> Iterator[Array]:
        """Factors by which the gears would have to grow, to leave room for what only this kind has inside them."""
        return iter(())

    def greatest_width(self, design: Design, gears: GearSet, loads: Loads) -> Array:
        """Of one helix, that the parts inside a gearbox of this kind can span."""
        return np.inf

    def bearing_usage(self, conditions: StageConditions, loads: Loads) -> Array:
        """The load on the bearings of the gears on pins, over what they can last under."""
        return np.zeros(len(loads))


def search_of(kind: StageKind) -> StageSearch:
    return kind.extension("search", StageSearch)()
