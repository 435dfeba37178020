"""The errors of making that the elastic model is given, each at the limit that the sheets allow. µm."""

import math

import numpy as np

from gearcalc.analysis.elastic.faces import Faces, Solution
from gearcalc.analysis.elastic.system import System
from gearcalc.arrays import Numbers
from gearcalc.model.couplings import Cage
from gearcalc.rating.results import StageResult

# Of one gear's helix slope deviation: what is left of all misalignment once the contact pattern has been checked.
_CHECKED = {"favourable": 1.0, "optimal": 0.5}
# The greatest share by which solid models differ from a carrier's frame: with more than three planets, and with fewer.
_TWIST_DOUBT = (0.16, 0.43)


def axis_skew(stage: StageResult, mesh: int) -> float:
    """By how much a mesh's axes may be out of parallel over its face: half of F_β, after ISO/TR 10064-3."""
    return max(gear.F_betaT for gear in stage.gears[mesh : mesh + 2]) / 2


def _twist(system: System, number: int, mesh: int) -> Numbers:
    """By how much the carrier's twist may differ from the model's over a face, in each case."""
    stage, cages = system.stages[number], (each for each in system.gearbox.couplings if isinstance(each, Cage))
    posts = next((cage.posts for cage in cages if cage.stage == number), None)
    torques = np.abs(system.cases.signed([state.stages[number].mesh_torque for state in system.cases.states]))
    if not posts:
        return 0 * torques
    on_pin = 4000 * system.service.K_A * torques / (stage.gears[0].d * stage.paths)
    slope = posts.compliance * on_pin / (posts.length + posts.cheek)
    return np.asarray(
        1000 * _TWIST_DOUBT[stage.paths <= 3] * slope * min(gear.b for gear in stage.gears[mesh : mesh + 2])
    )


def misalignment(system: System, number: int, mesh: int) -> Numbers:
    """Over a face, in each case: both helix slopes, the axes' skew and a carrier's twist, added as squares."""
    stage, twist = system.stages[number], _twist(system, number, mesh)
    f_ma = stage.meshes[mesh].f_ma
    if system.gearbox.stages[number].table.factors.f_ma[mesh] is not None:
        return np.hypot(f_ma, twist)
    if share := _CHECKED.get(stage.meshes[mesh].contact_pattern):
        return share * f_ma / math.sqrt(2) + 0 * twist
    return np.hypot(math.hypot(f_ma, axis_skew(stage, mesh)), twist)


def pin_error(stage: StageResult) -> float:
    """A planet's tangential error: its pin's position tolerance and its own eccentricity, added as squares."""
    return math.hypot(1000 * stage.meshes[0].a_tolerance / 2, stage.gears[1].F_rT / 2)


def worst_signs(planets: int, *, floating: bool) -> Numbers:
    """Which planets must be early (1) and which late for the first to carry most. Three that float share anyway."""
    if not floating or planets <= 3:
        return np.where(np.arange(planets), -1.0, 1.0)
    influence = (np.arange(planets) == 0) - (1 + 2 * np.cos(np.arange(planets) * math.tau / planets)) / planets
    return np.asarray(np.sign(influence.round(9)))


def _early(faces: Faces, drawn: Solution, number: int, way: int) -> Numbers:
    """(planets, cases). Stated errors hold for the first load's flanks; else the most loaded planet is early."""
    system, stage = faces.system, faces.system.stages[number]
    if stated := system.gearbox.stages[number].table.pin_errors:
        flanks = system.flanks[faces.places(number, 0)[0, 0]] * system.cases.sense
        return np.outer(stated, flanks * flanks[np.argmax(flanks != 0)])
    signs = worst_signs(stage.paths, floating=way < 0) * (stage.paths > 1)
    heaviest = faces.shares(drawn, number).round(4).argmax(axis=0)
    return np.asarray(pin_error(stage) * signs[(np.arange(stage.paths)[:, None] - heaviest) % stage.paths])


def with_errors(faces: Faces, drawn: Solution, way: int) -> Numbers:
    """The gaps, in mm. Two meshes of one gear are misaligned against each other, which its tilt cannot make up for."""
    gaps = drawn.gaps.copy()
    for number, stage in enumerate(faces.system.stages):
        early = _early(faces, drawn, number, way)[:, None, :, None]
        for index, mesh in enumerate(stage.meshes):
            tilt = way * (-1) ** index * np.outer(misalignment(faces.system, number, index), faces.along) / 2
            gaps[faces.places(number, index)] += (tilt - early * math.cos(math.radians(mesh.alpha_wt))) / 1000
    return gaps
