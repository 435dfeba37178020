"""The errors of making that the elastic model is given, each at the limit that the sheets allow. µm."""

import math

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.design import Stage
from gearcalc.rating.results import StageResult

# Of one gear's helix slope deviation: what is left of all misalignment once the contact pattern has been checked.
_CHECKED = {"favourable": 1.0, "optimal": 0.5}


def axis_skew(stage: StageResult, mesh: int) -> float:
    """By how much a mesh's axes may be out of parallel over its face: half of F_β, after ISO/TR 10064-3."""
    return max(gear.F_betaT for gear in stage.gears[mesh : mesh + 2]) / 2


def misalignment(table: Stage, stage: StageResult, mesh: int) -> float:
    """Over the face: the root of the sum of the squares of both helix slope deviations and the skew of the axes."""
    f_ma = stage.meshes[mesh].f_ma
    if table.factors.f_ma[mesh] is not None:
        return f_ma
    if share := _CHECKED.get(stage.meshes[mesh].contact_pattern):
        return share * f_ma / math.sqrt(2)
    return math.hypot(f_ma, axis_skew(stage, mesh))


def pin_error(stage: StageResult) -> float:
    """A planet's tangential error: its pin's position tolerance and its own eccentricity, added as squares."""
    return math.hypot(1000 * stage.meshes[0].a_tolerance / 2, stage.gears[1].F_rT / 2)


def worst_signs(planets: int, *, floating: bool) -> Numbers:
    """Which planets must be early (1) and which late for the first to carry most. Three that float share anyway."""
    if not floating or planets <= 3:
        return np.where(np.arange(planets), -1.0, 1.0)
    influence = (np.arange(planets) == 0) - (1 + 2 * np.cos(np.arange(planets) * math.tau / planets)) / planets
    return np.asarray(np.sign(influence.round(9)))
