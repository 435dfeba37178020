"""The rules of good practice that bound the search. They apply to open keys only: what is stated stays."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Stage
from gearcalc.geometry.gearset import GearSet
from gearcalc.sizing.stage.protocol import search_of

# ISO 54, series I and II without 1.125, 1.375 and 6.5, and the usual fine pitches below them.
MODULES = (
    *(0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10),
    *(11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50),
)
FINE_MODULE = 0.5  # the least for gears alone, which need leave no room for shafts and bearings
_SMALL = 40.0, 0.4  # the centre distance up to which a stage is precision work, and its least module
_DOUBLE_HELIX_ANGLES = (20, 25, 30)
_DISTANCE_STEPS = np.array([0.5, 1, 2, 5, 10])
_STEPS_PER_DISTANCE = 60  # so that a step is about the range of the profile shifts

WIDTH_IN_MODULES = (8.0, 30.0)


@dataclass(frozen=True)
class Practice:
    """How far the search may go. Each pair is a least and a greatest value."""

    small_teeth: tuple[int, int] = (16, 60)  # of a stage's smallest gear
    least_module: float = 1.0
    far_reaching: bool = False  # whether a stage may have the wider of its kind's ranges of ratio
    hunting: bool = True  # meshing gears have no common factor, so that every tooth meets every other
    shift: float = 1.0
    shift_sum: tuple[float, float] = (-0.2, 1.2)  # of an external mesh
    sliding: float = 2.0  # greatest specific sliding
    spur_speed: float = 15.0  # m/s, above which spur gears are too loud
    full_overlap: bool = True  # a helix gives an overlap ratio of 1 or more
    lenient: bool = False  # failing candidates are kept, to find the nearest miss

    def finest(self, distance: Array) -> Array:
        """The least module at a centre distance."""
        return np.where(distance <= _SMALL[0], min(_SMALL[1], self.least_module), self.least_module)


USUAL = Practice()
FAR_REACHING = Practice(far_reaching=True)
STRETCHED = replace(
    FAR_REACHING,
    small_teeth=(12, 100),
    least_module=0.3,
    hunting=False,
    shift_sum=(-0.6, 1.6),
    sliding=4.0,
    spur_speed=np.inf,
    full_overlap=False,
)
NEAREST = replace(STRETCHED, lenient=True)


def helix_angles(stage: Stage) -> tuple[float, ...]:
    """Stated teeth and module without a helix angle mean spur gears, unless a centre distance says otherwise."""
    if stage.helix_angle is not None:
        return (stage.helix_angle,)
    if stage.double_helical:
        return _DOUBLE_HELIX_ANGLES
    angles = tuple(range(31)) if any(stage.centre_distance) and stage.module else search_of(stage.kind).helix_angles
    if stage.hand:
        return angles[1:]
    return (0,) if all(stage.teeth) and stage.module and not any(stage.centre_distance) else angles


def round_distance(a: Array) -> Array:
    """The nearest round centre distance. The steps depend on nothing else, so that stages can share one."""
    step = _DISTANCE_STEPS[np.maximum(np.searchsorted(_DISTANCE_STEPS, a / _STEPS_PER_DISTANCE, side="right") - 1, 0)]
    return np.round(a / step) * step


def width_limits(stage: Stage, practice: Practice, gears: GearSet, ceiling: Array) -> Array:
    """Least and greatest width of one helix in whole mm, neither above a ceiling. They may cross."""
    module, beta = gears.gears[0].m_n, np.abs(gears.gears[0].beta)
    if stated := [width for width in stage.face_width if width]:
        return np.full((2, len(module)), float(min(stated)))
    helices, search = 2 if stage.double_helical else 1, search_of(stage.kind)
    smallest, distance = reduce(np.minimum, (g.d for g in gears.gears)), reduce(np.maximum, (m.a for m in gears.meshes))
    most = np.floor(np.minimum(search.widest[helices - 1] * smallest / helices, WIDTH_IN_MODULES[1] * module))
    least = np.minimum(np.maximum(WIDTH_IN_MODULES[0] * module, search.narrowest * distance / helices), most)
    if stage.helix_angle is None and practice.full_overlap:
        least = np.maximum(least, np.where(beta > 0, np.pi * module / np.sin(np.maximum(beta, 1e-3)), 0))
    return np.minimum([np.ceil(least - 1e-9), most], np.floor(ceiling))


def face_widths(stage: Stage, teeth: Array, module: Array, width: Array) -> tuple[Array, ...]:
    """Each gear's width. In a box, the smaller of two gears stands about half a module proud on each side."""
    if any(stage.face_width):
        return tuple(stated or width for stated in stage.face_width)
    if stage.kind.overhung or stage.double_helical:
        return (width,) * len(teeth)
    proud = width + 2 * np.ceil(module / 2)
    return tuple(np.where(wider, proud, width) for wider in search_of(stage.kind).proud(teeth))
