"""Each idler is a little larger than the smaller end gear."""

import numpy as np

from gearcalc.sizing.stage.protocol import StageSearch


class TwoIdlersSearch(StageSearch):
    helix_angles = (0,)

    def teeth(self, stage, first, last):
        return np.array([first, first + 1, first + 2, last])

    def proud(self, teeth):
        return True, False, True, False
