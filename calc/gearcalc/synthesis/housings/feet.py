"""A housing's feet, and the height of its shafts above them, in mm."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from gearcalc.analysis.feet import rate_feet
from gearcalc.data.bolts import SCREWS, screw
from gearcalc.model.interfaces import Feet
from gearcalc.parts.features import Holes, Point, Purpose, Size
from gearcalc.parts.outlines import Outline
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.housings.gear_case import AnyCase, GearCase
from gearcalc.synthesis.housings.protocol import Site

FOOT_PITCH = 28  # greatest distance between foot bolts, in diameters
_R20 = (100, 112, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900)
_R40_BETWEEN = (106, 118, 132, 150, 170, 190, 212, 236, 265, 300, 335, 375, 425, 475, 530, 600, 670, 750, 850, 950)
_CENTRE_HEIGHTS = sorted(size * scale // 10 for size in _R20 + _R40_BETWEEN for scale in (1, 10, 100))  # ISO 496


def centre_height(least: float) -> float:
    """Return the next standard height of a shaft above its feet."""
    return float(next((height for height in _CENTRE_HEIGHTS if height >= least), math.ceil(least)))


def centre_height_tolerance(height: float) -> tuple[float, float]:
    """Return the upper and lower deviation of a shaft's height above its feet, after ISO 496."""
    return 0.0, -0.5 if height <= 250 else -1.0


def feet_of(case: GearCase, casting: str, holes: tuple[Point, ...], base: float, pads: tuple[Outline, ...]) -> Feet:
    """The weight of a gear case lies between its feet, and lifts no bolt."""
    return Feet(
        name=f"{case.name} foot bolts",
        parts=(casting,),
        bolt=case.proportions.foot_bolt,
        holes=holes,
        base=base,
        thickness=case.proportions.foot,
        pads=pads,
        stages=case.stages,
        shafts=tuple(shaft.name for shaft in case.shafts),
    )


def size_feet(site: Site, case: AnyCase, planned: Callable[[AnyCase], Feet]) -> tuple[AnyCase, Feet]:
    """Return the case with the least foot bolts that pass, or else the largest, and its feet."""
    for size in [size.d for size in SCREWS if size.d >= case.proportions.foot_bolt]:
        case = case.with_sizes(foot_bolt=size)
        if rate_feet(feet := planned(case), site.gearbox, site.service).passed:
            break
    return case, feet


def connections(holes: Sequence[Point], base: float, axes: Iterable[Point], z: float) -> Iterator[Size]:
    """Yield the sizes that tie these shafts' axes to the foundation, in the plane `z`."""
    (x0, z0), (x1, z1) = holes[0], holes[-1]
    for y, x in {y: x for x, y in axes}.items():
        yield Size("centre height", "y", (x, base, z), (x, y, z), centre_height_tolerance(y - base))
    yield Size("foot holes", "x", (x0, base, z0), (x1, base, z0), purpose=Purpose.FOOT)
    yield Size("foot holes", "z", (x0, base, z0), (x0, base, z1), purpose=Purpose.FOOT)


def foot_holes(feet: Feet) -> Holes:
    top, hole = Face("y", feet.base + feet.thickness), screw(feet.bolt).hole
    return top.holes(feet.holes, hole, feet.thickness, "foot bolts", purpose=Purpose.FOOT, position_tolerance=0.5)
