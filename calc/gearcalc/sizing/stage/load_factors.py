"""Guesses, on arrays, the K_Hβ and K_γ that the elastic model will find. Errors are µm, and line loads N/mm.

Once helix correction has taken out the deflections, both come from errors of making, set against the load.
The constants are fits to that model, which has the last word.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearcalc.analysis.elastic.errors import pin_error
from gearcalc.arrays import Array
from gearcalc.design import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.design.schema.rating import FaceLoad
from gearcalc.design.schema.stage import Floating
from gearcalc.rating import GearLoad
from gearcalc.rating.conditions import StageConditions
from gearcalc.rating.results import StageResult
from gearcalc.standards.conditions import ElasticLoad, tangential_force
from gearcalc.standards.load_sharing import LEAST_FLOATING

PLANET_STIFFNESS = 3.4  # N/(mm·µm), of a planet's two meshes in a row with its bearings
_FACE = 1.45, 0.55  # K_Hβ − 1 is the first times (misalignment ÷ line load) to the second, on flanks crowned to suit
_TILT = 0.6  # of K_Hβ, for each unit of tan β × diameter ÷ width of a single-helical planet, which its thrusts tilt
_SLENDER = 0.3, 0.7  # of K_Hβ, for each unit of width ÷ diameter beyond the second, of a pinion between bearings
_MOST = 3.0  # of either factor, under a light load


def is_elastic(design: Design) -> bool:
    return design.scope == Scope.GEARBOX and design.rating.face_load != FaceLoad.STANDARD


def is_corrected(design: Design, stage: Stage) -> bool:
    """Whether the elastic model chooses the flanks' modifications, so that their load no longer follows the shafts."""
    stated = (stage.lead_modification, *stage.crowning, *stage.helix_correction, *stage.factors.f_sh)
    return is_elastic(design) and all(value is None for value in (*stated, *stage.factors.F_betax))


def _unevenness(stage: Stage, planets: Array) -> Array:
    """How much more one planet is pressed, for a unit error of each in its worst sense. Three that float share."""
    places = np.arange(np.max(planets)).reshape(-1, *(1,) * np.ndim(planets))
    floats = stage.kind.floating(stage) != Floating.NONE
    influence = (places == 0) - (1 + 2 * floats * np.cos(2 * np.pi * places / planets)) / planets
    return (np.abs(influence) * (places < planets)).sum(axis=0)


def planet_stiffness(stage: Stage, rated: StageResult) -> float | None:
    """That with which `with_factors` gives a rated stage's own sharing. None where the planets share anyway."""
    mesh, unevenness = rated.meshes[0], float(_unevenness(stage, rated.paths))
    if rated.planet_loads is None or unevenness < 1e-6:
        return None
    w = mesh.K_A * mesh.F_t / (rated.gears[1].b * (1 + stage.double_helical))
    return (max(rated.planet_loads) - 1) * w / (unevenness * pin_error(rated))


def with_factors(conditions: StageConditions, loads: Sequence[GearLoad], stiffness: float) -> list[GearLoad]:
    """The loads, each with its factors, for planets of this stiffness."""
    gears, stage, tolerances, found = conditions.gears, conditions.stage, conditions.tolerances, []
    meshes = gears.meshes if is_corrected(conditions.design, stage) else ()
    slopes = [np.hypot(tolerances[i].f_HbetaT, tolerances[i + 1].f_HbetaT) for i in range(len(meshes))]
    error = np.hypot(500 * gears.meshes[0].a_tolerance, tolerances[1].F_rT / 2) if gears.pinned else 0.0
    excess = stiffness * error * _unevenness(stage, gears.planets) if gears.pinned else 0.0
    planets = (gears.gears[index] for index in gears.pinned)
    tilt = sum(_TILT * np.tan(np.abs(gear.beta)) * gear.d / gear.b for gear in planets if gear.helices == 1)
    if not gears.pinned:
        tilt = _SLENDER[0] * np.maximum(gears.meshes[0].b / gears.meshes[0].d_1 - _SLENDER[1], 0)
    for load in loads:
        w = conditions.K_A * tangential_force(gears, np.abs(load.torque)) / gears.meshes[0].b
        K_gamma = np.clip(1 + excess / w, LEAST_FLOATING, _MOST) if gears.pinned else None
        face = (tilt + _FACE[0] * (slope / w) ** _FACE[1] for slope in slopes)
        found.append(replace(load, elastic=ElasticLoad(K_gamma, tuple(np.minimum(1 + each, _MOST) for each in face))))
    return found
