"""A stage's candidates once their form is known, and once they are rated."""

from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.sizing.arrays import Rows
from gearcalc.sizing.stage.candidates import Candidates
from gearcalc.sizing.stage.loads import Loads
from gearcalc.sizing.stage.surroundings import Ends


@dataclass(frozen=True, eq=False)
class Formed(Rows):
    gears: Candidates
    loads: Loads
    widths: Array  # the least and the greatest allowed
    bores: Array  # for each gear
    ends: Ends
    fault: Array  # 0 unless the search is lenient


@dataclass(frozen=True, eq=False)
class StageTable(Rows):
    rows: Formed
    width: Array  # at which they were rated
    strength: Array  # the width that the teeth need over the width; infinite where no width helps
    bearing: Array  # the load on the planets' bearings over what they can last under
    figures: Array  # mass, size and loss

    @property
    def ratio(self) -> Array:
        return self.rows.gears.sets.ratio

    @property
    def distance(self) -> Array:
        """Between the first and the last axis, of a stage that is not coaxial."""
        return self.rows.gears.distance.sum(axis=0)

    def usage(self, derating: float = 1.0) -> Array:
        return np.maximum(self.strength * derating, self.bearing)

    def priced(
        self, weights: Array, derating: float = 1.0, scale: Array = 1.0, index: Array = slice(None)
    ) -> tuple[Array, Array, Array]:
        """Cost, width and fault of some rows, under `scale` times the load that they were rated for."""
        need, (least, most) = (self.width * self.usage(derating))[index] * scale, self.rows.widths[:, index]
        width = np.clip(need, least, most)
        growing, loss = (weights[:2] @ self.figures[:2] / self.width)[index], self.figures[2, index]
        return growing * width + weights[2] * loss, width, self.rows.fault[index] + np.log(np.maximum(need / most, 1))
