"""The search's rules for a stage with an idler."""

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Stage
from gearcalc.sizing.arrays import crossed
from gearcalc.sizing.stage.protocol import StageSearch

_SIZES = (1.0, 1.25, 1.6)  # the idler's teeth over those of the smaller of its mates


class IdlerSearch(StageSearch):
    helix_angles = (0, 10, 12, 15)

    def teeth(self, stage: Stage, first: Array, last: Array) -> Array:
        if stage.teeth[1]:
            return np.array([first, np.full_like(first, stage.teeth[1]), last])
        index, size = crossed(len(first), np.array(_SIZES))
        first, last = first[index], last[index]
        idler = np.round(size * np.minimum(first, last)).astype(int)
        while (shared := np.gcd(idler, first * last) > 1).any():
            idler = idler + shared
        return np.array([first, idler, last])

    def proud(self, teeth: Array) -> tuple[Array, ...]:
        return False, True, False
