"""The search's rules for an internal pair."""

from gearcalc.sizing.stage.protocol import StageSearch


class InternalPairSearch(StageSearch):
    helix_angles = (0, 10)
    widest = 0.7, 1.0
    narrowest = 0.2
    tooth_ratios = (2.0, 8.0), (1.25, 12.5)
    shift_offset = -0.45  # its sums lie about zero
