"""Works out what each coupling carries, and rates it. N, mm and N·m, with the application factor."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcalc.analysis.feet import rate_feet
from gearcalc.analysis.forces import gear_thrust, loading_of, unevenness
from gearcalc.analysis.loads import NO_THRUST, Service
from gearcalc.analysis.shafts import PEAK
from gearcalc.arrays import Numbers
from gearcalc.data.bolts import screw
from gearcalc.data.housing_materials import GREY_IRON
from gearcalc.elements.carriers import check_stress, disc_stress, tube_stress, yield_strength
from gearcalc.elements.joints import splined
from gearcalc.elements.joints.bolted import check_bolts, check_dowels, check_eye_bolts
from gearcalc.elements.results import JointKind, JointResult
from gearcalc.model.couplings import (
    BoltedJoint,
    BoltGrid,
    Cage,
    Carried,
    Clutch,
    Coupling,
    Dowels,
    EyeBolts,
    Hinge,
    RingDisc,
    SplitLoad,
    StageReaction,
    SunTube,
    Thrust,
    Torque,
    WallLoad,
)
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import StageResult
from gearcalc.train import LoadState

_LEAST_UNEVENNESS = 0.1  # of one planet's load, where K_γ says less
_LOWER_BEARING_LOADS = "Lower the bearing loads with larger gears, or a smaller helix angle."


def stage_torque(stage: StageResult, number: int, states: Sequence[LoadState], on: Torque, peak: bool = False) -> float:
    """The greatest torque on one of a stage's shafts, or on its housing. Its `peak` is that of a start or a jam."""
    loads = (state.stages[number] for state in states)
    torques = ((load.fixed_torque, load.to_torque, load.from_torque)[on] for load in loads)
    K_A = stage.meshes[0].K_A
    factors = (max(K_A, PEAK) if peak and not state.at_rest else K_A for state in states)
    return max(factor * abs(torque) for factor, torque in zip(factors, torques, strict=True))


def side_force(stage: StageResult, number: int, states: Sequence[LoadState]) -> float:
    """The force across a ring: a pinion's whole, or what the most loaded planet has above the others."""
    mesh, torque = stage.meshes[0], max(abs(state.stages[number].mesh_torque) for state in states)
    share = max(unevenness(stage), _LEAST_UNEVENNESS) / stage.paths if stage.kind.coaxial else 1.0
    return 2000 * mesh.K_A * torque / stage.gears[0].d_b * share


def cap_load(force: Numbers) -> tuple[Numbers, Numbers]:
    """Return the lift and the shear along X that bearing forces put on the half of their bore that lies towards +Y.

    The pressure on the bore is taken to vary as a cosine over the loaded half, so a level force lifts by 1/π of itself.
    """
    size, angle = np.hypot(force[:, 0], force[:, 1]), np.arctan2(force[:, 1], np.abs(force[:, 0]))
    share = 0.5 + angle / np.pi
    return share * force[:, 1] + size * np.cos(angle) / np.pi, share * force[:, 0]


def lever_shares(supports: Sequence[float], at: float) -> Numbers:
    """The share that each of a row of supports takes of a load, by the lever rule. The ends take what lies beyond."""
    return np.array([np.interp(at, sorted(supports), row) for row in np.eye(len(supports))])


@dataclass(frozen=True)
class CouplingRating:
    """Rates couplings of this gearbox, or ones that are being tried for it. A shaft's joints are rated in `seats`."""

    gearbox: Gearbox
    service: Service
    stages: Sequence[StageResult]
    forces: Mapping[str, Numbers]  # of each bearing on its housing, as (cases, 3) in its shaft's frame

    @cached_property
    def _seats(self) -> dict[str, tuple[str, float]]:
        """Each bearing's shaft, and the station of its middle."""
        shafts = self.gearbox.shafts.values()
        return {each.name: (shaft.name, (each.start + each.end) / 2) for shaft in shafts for each in shaft.bearings}

    def _on_split(self, split: SplitLoad, grid: BoltGrid) -> Iterator[tuple[Numbers, Numbers, Numbers]]:
        """For each bearing: its pull on each bolt of the grid, and its shear along X and Z, on the half towards +Y."""
        for bearing in grid.bearings:
            shaft, station = self._seats[bearing]
            into = np.linalg.inv(split.frame.matrix) @ self.gearbox.in_housing(shaft)
            (x, _, z, _), force = into @ (0.0, 0.0, station, 1.0), self.forces[bearing] @ into[:3, :3].T
            lift, shear = cap_load(force)
            yield np.outer(np.outer(lever_shares(grid.z, z), lever_shares(grid.x, x)), lift), shear, force[:, 2] / 2

    def _on_wall(self, wall: WallLoad) -> tuple[float, float]:
        """The pull and the shear, as if all bolts took the greatest share. The wall is rigid, and tilts about them."""
        centre = np.mean(wall.places, axis=0)
        at = np.array(wall.places) - centre
        tilting, turning = at @ np.linalg.pinv(at.T @ at), at @ (1j, -1) / (at**2).sum()
        pull, shear = np.zeros((len(at), 1)), np.zeros((len(at), 1), complex)
        for bearing in wall.bearings:
            shaft, station = self._seats[bearing]
            into = self.gearbox.in_housing(shaft)
            place, force = into @ (0.0, 0.0, station, 1.0), self.forces[bearing] @ into[:3, :3].T
            arm, across = place[:2] - centre, force[:, :2]
            lifted = np.outer(1 / len(at) + tilting @ arm, force[:, 2]) - (place[2] - wall.z) * tilting @ across.T
            pull = pull + wall.side * lifted
            shear = shear + across @ (1, 1j) / len(at) + np.outer(turning, across @ (-arm[1], arm[0]))
        return len(at) * float(pull.max()), len(at) * float(np.abs(shear).max())

    def _stage_load(self, load: StageReaction) -> tuple[float, float]:
        """The torque and the side force on one face."""
        stage = self.stages[load.stage], load.stage, self.service.states
        torque = 0.0 if load.torque is None else stage_torque(*stage, load.torque, load.peak)
        return torque / load.faces, side_force(*stage) / load.faces

    def load(self, carried: Carried) -> tuple[float, float]:
        """The greatest pull and the greatest shear on a whole pattern of bolts or dowels."""
        match carried:
            case Thrust(bearing, side):
                thrust = float(np.max(side * self.forces[bearing][:, 2]))
                return thrust * (thrust > NO_THRUST), 0.0
            case StageReaction():
                torque, force = self._stage_load(carried)
                return 0.0, 2000 * torque / carried.circle + force
            case WallLoad():
                return self._on_wall(carried)
            case SplitLoad():
                grids = [list(map(sum, zip(*self._on_split(carried, grid), strict=True))) for grid in carried.grids]
                pulls, along_x, along_z = (np.vstack(column) for column in zip(*grids, strict=True))
                if not carried.whole:
                    return float(len(pulls) * pulls.max()), 0.0
                return float(pulls.sum(axis=0).max()), float(np.hypot(along_x.sum(axis=0), along_z.sum(axis=0)).max())

    def _hinge(self, hinge: Hinge) -> Iterator[JointResult]:
        """The spline of a floating gear, and its stops if its teeth thrust."""
        gear = next(gear for gear in self.gearbox.gears.values() if gear.body == hinge.bodies[0])
        stage = self.stages[gear.stage]
        on = Torque.FROM if self.gearbox.stages[gear.stage].members[0].shaft == gear.body else Torque.TO
        torque = stage_torque(stage, gear.stage, self.service.states, on)
        yield splined.check_spline(hinge.name, torque, hinge.spline, hinge.engaged, splined.CROWNED).result
        if thrust := float(gear_thrust(stage.gears[gear.index], np.array(torque))):
            yield splined.check_stop(f"{hinge.name}-stops", thrust, hinge.spline)

    def rate(self, coupling: Coupling) -> Iterator[JointResult]:
        """Yield its checks. One that only seals or locates has none, nor has a cover on which nothing thrusts."""
        name = coupling.name
        match coupling:
            case BoltedJoint(carries=carried) if carried:
                (pull, shear), size = self.load(carried), screw(coupling.d)
                result = check_bolts(name, size, coupling.count, shear=shear, tension=pull, grade=coupling.grade)
                if pull or not isinstance(carried, Thrust):
                    yield result if isinstance(carried, StageReaction) else replace(result, mend=_LOWER_BEARING_LOADS)
            case Dowels(carries=carried) if carried:
                # Their bearing pressure is that of grey iron, the weakest of the castings.
                shear = self.load(carried)[1]
                yield check_dowels(name, coupling.d, coupling.count, shear, coupling.depth, GREY_IRON.proof_stress)
            case EyeBolts(mass=mass) if mass:
                yield check_eye_bolts(name, coupling.eye, coupling.count, mass)
            case Clutch() if coupling.engaged:  # 0 where only its place is known
                torques = self.service.K_A * np.abs(self.service.cases.coupling_torque(coupling.home, coupling.other))
                spline, length = coupling.spline, coupling.engaged
                yield splined.check_spline(name, float(torques.max()), spline, length, splined.SLIDING).result
            case Hinge():
                yield from self._hinge(coupling)
            case Cage():
                stage = self.stages[coupling.stage]
                yield from loading_of(stage).cage(self.gearbox, self.service, stage, coupling)
            case RingDisc(thickness=thickness, steel=steel):
                stress = disc_stress(*self._stage_load(coupling.carries), coupling.carries.circle, thickness)
                what, limit = f"Disc {thickness:g} thick, {steel}", yield_strength(steel, coupling.ruling_section)
                yield check_stress(name, JointKind.DRUM, what, stress, limit, "Use a larger shaft.")
            case SunTube(stage=number, diameter=d, bore=bore):
                stage = self.stages[number]
                stress = tube_stress(stage_torque(stage, number, self.service.states, Torque.HOUSING), d, bore)
                limit = stage.gears[0].material.yield_strength
                yield check_stress(name, JointKind.STUB, f"Neck Ø{d:.0f}/{bore:g}", stress, limit, "Use a larger sun.")

    def passes(self, couplings: Iterable[Coupling]) -> bool:
        return all(result.passed for coupling in couplings for result in self.rate(coupling))

    def results(self, on_shafts: Iterable[JointResult]) -> tuple[JointResult, ...]:
        """Those of all couplings and feet, after these. Of several with one name, the weakest stands for all."""
        rated = [*on_shafts, *(replace(row, coupling=c.name) for c in self.gearbox.couplings for row in self.rate(c))]
        weakest: dict[str, JointResult] = {}
        for result in (*rated, *(rate_feet(feet, self.gearbox, self.service) for feet in self.gearbox.feet)):
            weakest[result.name] = min(weakest.get(result.name, result), result, key=lambda each: each.margin)
        return tuple(weakest.values())
