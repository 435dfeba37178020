"""Sets a stage's gears on their bodies, each in the middle of its mate's backlash."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from gearcalc.design.schema import Stage
from gearcalc.geometry.phase import mate_phase
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.gears import GearStage, Mesh, MountedGear
from gearcalc.rating.results import StageResult
from gearcalc.train.graph import Train
from gearcalc.train.loads import LoadState


@dataclass(frozen=True)
class InMesh:
    gears: tuple[MountedGear, ...]
    meshes: tuple[Mesh, ...]
    planets: tuple[Body, ...] = ()


def shaft_turns(train: Train, states: Sequence[LoadState], shaft: str) -> dict[str, float]:
    """A shaft's turns for one of the input, in each speed range."""
    return {state.range or "": state.speeds[shaft] / state.speeds[train.input] for state in states if not state.at_rest}


def gear_on(stage: StageResult, number: int, index: int, body: str, plane: float, phase: float) -> MountedGear:
    gear = stage.gears[index]
    return MountedGear(
        name=gear.name,
        rated_as=gear.name,
        stage=number,
        index=index,
        body=body,
        plane=plane,
        width=gear.total_width,
        tip_diameter=gear.d_a,
        phase=phase,
    )


def chain_phases(stage: StageResult, frames: Sequence[Frame]) -> list[float]:
    """The phases of gears that each mesh with the next, on these axes."""
    phases = [0.0]
    for (frame, gear), (following, mate) in pairwise(zip(frames, stage.gears, strict=True)):
        direction = math.degrees(cmath.phase(frame.towards(following)))
        phases.append(mate_phase(gear.form, phases[-1], mate.form, direction))
    return phases


class Meshing:
    """Each gear on its own shaft. A kind of stage that differs says how in its module `meshing`."""

    def in_mesh(self, number: int, table: Stage, stage: StageResult, shafts: Sequence[Body], plane: float) -> InMesh:
        phases = chain_phases(stage, [shaft.frame for shaft in shafts])
        gears = tuple(gear_on(stage, number, i, shaft.name, plane, phases[i]) for i, shaft in enumerate(shafts))
        return InMesh(gears, tuple(Mesh(number, i, (a.name, b.name)) for i, (a, b) in enumerate(pairwise(gears))))


def in_mesh(number: int, table: Stage, stage: StageResult, shafts: Sequence[Body], plane: float) -> InMesh:
    """The gears of stage `number`, at the station `plane` of its shafts. These run from `from` to `to`."""
    return table.kind.extension("meshing", Meshing)().in_mesh(number, table, stage, shafts, plane)


def geared(name: str, shafts: Iterable[Body], stages: Sequence[GearStage], meshed: Sequence[InMesh]) -> Gearbox:
    """The gearbox of these shafts and stages, as yet without parts."""
    bodies = (*shafts, *(planet for each in meshed for planet in each.planets), Body(name=HOUSING))
    return Gearbox(
        name=name,
        bodies={body.name: body for body in bodies},
        stages=tuple(stages),
        gears={gear.name: gear for each in meshed for gear in each.gears},
        meshes=tuple(mesh for each in meshed for mesh in each.meshes),
    )
