"""The design file's tables, as frozen models whose attributes are the file's keys."""

from gearcalc.design.schema.design import Design
from gearcalc.design.schema.drawing import Drawing
from gearcalc.design.schema.duty import Duty, Load, Output, Range
from gearcalc.design.schema.lubricant import Lubricant
from gearcalc.design.schema.machine import Layout, StatedShaft
from gearcalc.design.schema.material import Material
from gearcalc.design.schema.rating import Rating
from gearcalc.design.schema.sizing import Sizing
from gearcalc.design.schema.stage import Stage

__all__ = [
    "Design",
    "Drawing",
    "Duty",
    "Layout",
    "Load",
    "Lubricant",
    "Material",
    "Output",
    "Range",
    "Rating",
    "Sizing",
    "Stage",
    "StatedShaft",
]
