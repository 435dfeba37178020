"""A stage's candidates once they are rated."""

from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.sizing.arrays import Rows
from gearcalc.sizing.stage.candidates import Formed
from gearcalc.sizing.whole import Pricing


@dataclass(frozen=True, eq=False)
class StageTable(Rows):
    rows: Formed
    width: Array  # at which they were rated
    strength: Array  # the width that the teeth need over the width; infinite where no width helps
    bearing: Array  # the load on the planets' bearings over what they can last under
    sharing: Array  # K_γ under the heaviest load
    bulk: Array  # what it brings to the gearbox, as `Bulk` has it

    @property
    def ratio(self) -> Array:
        return self.rows.gears.sets.ratio

    @property
    def distance(self) -> Array:
        """Between the first and the last axis, of a stage that is not coaxial."""
        return self.rows.gears.distance.sum(axis=0)

    def usage(self, derating: float = 1.0) -> Array:
        return np.maximum(self.strength * derating, self.bearing)

    def bulk_at(self, width: Array) -> Array:
        return self.bulk[:, 0] + (self.bulk[:, 1] - self.bulk[:, 0]) * width

    def priced(
        self, pricing: Pricing, derating: float = 1.0, scale: Array = 1.0, index: Array = slice(None)
    ) -> tuple[Array, Array, Array]:
        """Cost, width and fault of some rows, under `scale` times the load that they were rated for."""
        need, (least, most) = (self.width * self.usage(derating))[index] * scale, self.rows.widths[:, index]
        width = np.clip(need, least, most)
        fixed, one_wider = pricing.cost(self.bulk)
        cost = fixed[index] + (one_wider - fixed)[index] * width + pricing.shafts(self.bulk)[index] * (scale - 1)
        return cost, width, self.rows.fault[index] + np.log(np.maximum(need / most, 1))
