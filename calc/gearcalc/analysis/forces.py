"""What the meshes of a stage put on each of its shafts, as arrays over the load cases. N, mm and N·m.

A lateral quantity is x + iy in the shaft's own frame.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers as Array
from gearcalc.design import Stage
from gearcalc.elements.results import BearingResult, JointResult, StructureResult
from gearcalc.geometry.form import Hand
from gearcalc.model.couplings import Cage
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Vector
from gearcalc.rating.results import GearResult, StageResult

_FLOATING_EXCESS = 0.1


@dataclass(frozen=True)
class MeshForce:
    """One mesh's force on a gear."""

    mesh: int
    arm: complex  # from the gear's axis to the pitch point
    force: Array
    thrust: Array

    def turned(self, by: complex) -> "MeshForce":
        return MeshForce(self.mesh, by * self.arm, by * self.force, self.thrust)

    def reaction(self, arm: complex) -> "MeshForce":
        """The force on the mate, which has this arm."""
        return MeshForce(self.mesh, arm, -self.force, -self.thrust)


@dataclass(frozen=True)
class MemberLoad:
    """The load on one member of a stage: a gear, a planet carrier, or a ring on its carrier."""

    shaft: str
    stage: int
    gear: GearResult | None  # None for a carrier of either kind
    index: int | None  # of that gear in its stage
    torque: Array  # on the shaft
    mesh_forces: tuple[MeshForce, ...]

    @property
    def force(self) -> Array:
        return np.sum([each.force for each in self.mesh_forces], axis=0)

    @property
    def thrust(self) -> Array:
        return np.sum([each.thrust for each in self.mesh_forces], axis=0)

    @property
    def tilt(self) -> Array:
        """The couple of the thrust, which acts off the axis: as a lateral force times its lever along +Z."""
        return -np.sum([each.arm * each.thrust for each in self.mesh_forces], axis=0) / 1000


def downwards(frame: Frame, gravity: Vector) -> complex:
    """The way across an axis in which weight acts; or its own -Y, if it stands upright."""
    across = frame.across(gravity)
    return across / abs(across) if abs(across) > 1e-9 else -1j


def gear_thrust(gear: GearResult, torque: Array) -> Array:
    """The thrust on a gear whose shaft drives it with `torque`."""
    return 0 * torque if gear.hand == Hand.DOUBLE else 2000 * torque * math.tan(math.radians(gear.form.beta)) / gear.d


def unevenness(stage: StageResult) -> float:
    """The share of a planet's load that the meshes leave over. Where a member floats, only friction and weight do."""
    excess = stage.meshes[0].K_gamma - 1
    return excess if stage.floating in (None, "none") else min(excess, _FLOATING_EXCESS)


def _on_gear(stage: StageResult, mesh: int, index: int, torque: Array, towards: complex) -> MeshForce:
    """The force on gear `index`, whose pitch point lies in the direction `towards`."""
    gear, rated = stage.gears[index], stage.meshes[mesh]
    radius = rated.d_w[index - mesh] / 2
    tangential = -1000 * torque / radius
    radial = (1 if gear.internal else -1) * np.abs(tangential) * math.tan(math.radians(rated.alpha_wt))
    return MeshForce(mesh, towards * radius, towards * (radial + 1j * tangential), gear_thrust(gear, torque))


@dataclass(frozen=True)
class DrivenStage:
    table: Stage
    rated: StageResult
    torques: Sequence[Array]  # that each of its shafts puts on it
    mesh_torque: Array  # on its first gear


class StageLoading:
    """Each gear on its own shaft. A kind of stage that differs says how in its module `loads`."""

    def on_shafts(self, stage: DrivenStage, axes: Sequence[complex], down: complex) -> list[tuple[MeshForce, ...]]:
        """The forces on the member of each shaft, in the first one's frame. Weight acts in the direction `down`."""
        rated, kind = stage.rated, stage.table.kind
        steps, last = [(b - a) / abs(b - a) for a, b in pairwise(axes)], len(rated.meshes)
        forces = [[_on_gear(rated, 0, 0, stage.torques[0], -steps[0] if rated.gears[1].internal else steps[0])]]
        final = _on_gear(rated, last - 1, last, stage.torques[-1], -steps[-1])
        for i in range(1, last):  # an idler takes the reaction of each mate
            torque = kind.sense(i) * stage.torques[0] * rated.gears[i].z / rated.gears[0].z
            onward = _on_gear(rated, i, i, torque, steps[i])
            if i == last - 1:
                onward = final.reaction(onward.arm)
            forces.append([forces[-1][-1].reaction(-steps[i - 1] * rated.meshes[i - 1].d_w[1] / 2), onward])
        return [*map(tuple, forces), (final,)]

    def bearings(self, gearbox: Gearbox, service: Service, number: int, stage: StageResult) -> Iterator[BearingResult]:
        """Rate the bearings that lie within the stage, and belong to no shaft."""
        return iter(())

    def cage(self, gearbox: Gearbox, service: Service, stage: StageResult, cage: Cage) -> Iterator[JointResult]:
        """Rate the carrier of the stage's pins."""
        return iter(())

    def frame(self, gearbox: Gearbox, service: Service, stage: StageResult, cage: Cage) -> Iterator[StructureResult]:
        """Rate that carrier as a whole."""
        return iter(())


def loading_of(stage: StageResult) -> StageLoading:
    return stage.kind.extension("loads", StageLoading)()


def member_loads(
    service: Service, stages: Sequence[StageResult], frames: Mapping[str, Frame], gravity: Vector
) -> Iterator[MemberLoad]:
    """Yield the load on every member of every stage, whose shafts lie in `frames`."""
    cases = service.cases
    for number, (link, table, stage) in enumerate(zip(service.train.stages, service.design.stage, stages, strict=True)):
        loads, first = [state.stages[number] for state in cases.states], frames[link.from_]
        torques = [cases.signed([load.from_torque for load in loads]), cases.signed([load.to_torque for load in loads])]
        torques[1:1] = [0 * torques[0]] * (len(link.shafts) - 2)
        driven = DrivenStage(table, stage, torques, cases.signed([load.mesh_torque for load in loads]))
        axes = [first.towards(frames[shaft]) for shaft in link.shafts]
        forces = loading_of(stage).on_shafts(driven, axes, downwards(first, gravity))
        indices = [None if i is None or stage.gears[i].internal else i for i in table.kind.on_shafts(table)]
        for shaft, index, torque, own in zip(link.shafts, indices, torques, forces, strict=True):
            turn = frames[shaft].across(first.vector((1.0, 0.0, 0.0)))
            gear = None if index is None else stage.gears[index]
            yield MemberLoad(shaft, number, gear, index, -torque, tuple(each.turned(turn) for each in own))
