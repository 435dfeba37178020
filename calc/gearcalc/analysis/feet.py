"""Rates the bolts that hold a gearbox to its foundation. N, mm and kg, in the housing's frame.

Each housing is a rigid body on its own bolts. It carries the reaction torque of its stages, the outside loads on the
shafts that it holds, and its weight. Its neighbours' feet do not help, as the joints between housings are not rated to
pass those loads on.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers
from gearcalc.data.bolts import screw
from gearcalc.elements.beam import GRAVITY
from gearcalc.elements.joints.bolted import check_bolts
from gearcalc.elements.results import JointResult
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.interfaces import Feet
from gearcalc.parts.features import Point


@dataclass(frozen=True)
class EndLoad:
    """The outside forces on a shaft's end. The radial one may point any way, and the axial one either way."""

    x: float
    z: float
    radial: float
    axial: float
    y: float = 0.0


@dataclass(frozen=True)
class HousingLoads:
    torque: float  # N·m about Z, in either sense
    ends: Sequence[EndLoad] = ()
    masses: Sequence[tuple[float, Point]] = ()  # each with the X and Z of its centre


def foot_loads(holes: Sequence[Point], height: float, loads: HousingLoads) -> tuple[float, float]:
    """Return the greatest pull and the greatest shear on any one of equal bolts, `height` below Y = 0.

    The weight counts where it lifts a bolt. It is not counted as help, as it is an estimate on the high side.
    """
    centre = np.mean(holes, axis=0)
    at = np.array(holes) - centre
    tilting = at @ np.linalg.inv(at.T @ at)  # each bolt's pull, for a unit lift on a unit lever along X and Z
    turning = at[:, ::-1] * (1, -1) / (at**2).sum()  # each bolt's shear, for a unit moment about Y

    def lifted(place: Point) -> Numbers:
        return np.asarray(1 / len(at) + tilting @ (place - centre))

    pull = 1000 * loads.torque * np.abs(tilting[:, 0])
    pull += np.maximum(-GRAVITY * sum(mass * lifted(place) for mass, place in loads.masses), 0.0)
    shears = []
    for end in loads.ends:
        (arm_x, arm_z), arm_y = (end.x, end.z) - centre, height + end.y
        pull += end.radial * np.hypot(lifted((end.x, end.z)), arm_y * tilting[:, 0])
        pull += end.axial * arm_y * np.abs(tilting[:, 1])
        shears += [end.radial * (np.array([1, 0]) / len(at) + arm_z * turning)]
        shears += [end.axial * (np.array([0, 1]) / len(at) - arm_x * turning)]
    senses = itertools.product(*((each, -each) for each in shears if each.any()))
    shear = max(np.hypot(*sum(acting, 0 * at).T).max() for acting in senses)
    return float(pull.max()), float(shear)


def _end_loads(gearbox: Gearbox, feet: Feet) -> Iterator[EndLoad]:
    for end in (end for end in gearbox.shaft_ends if end.shaft in feet.shafts):
        x, y, z, _ = (gearbox.in_housing(end.shaft) @ (0.0, 0.0, end.station, 1.0)).tolist()
        yield EndLoad(x, z, end.radial_load, end.axial_load, y)


def rate_feet(feet: Feet, gearbox: Gearbox, service: Service) -> JointResult:
    held = (sum(state.stages[number].fixed_torque for number in feet.stages) for state in service.states)
    loads = HousingLoads(service.K_A * max(map(abs, held)), list(_end_loads(gearbox, feet)), feet.masses)
    count = len(feet.holes)
    pull, shear = (count * force for force in foot_loads(feet.holes, -feet.base, loads))
    result = check_bolts(feet.name, screw(feet.bolt), count, shear=shear, tension=pull, grade=feet.grade)
    keys = [f"`{key}_load`" for key in ("radial", "axial") if any(getattr(end, key) for end in loads.ends)]
    lower = f"Lower {' or '.join(keys)}, or carry it in a bearing outside the gearbox."
    return replace(result, mend=lower if keys else "Use larger gears, whose housing stands on wider feet.")
