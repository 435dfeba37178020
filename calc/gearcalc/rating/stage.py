"""The rating of one stage, or of an array of candidate stages. Each figure is worked out when first asked for.

Arrays of candidates may hold impossible ones, which give NaN; rate those under `numpy.errstate(all="ignore")`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design.schema import Design, Stage
from gearcalc.geometry.gearset import GearSet
from gearcalc.geometry.mesh import Pair
from gearcalc.rating.conditions import StageConditions, stage_conditions
from gearcalc.rating.contact.estimate import estimated_error
from gearcalc.rating.contact.modifications import TipRelief, long_relief, relief_length
from gearcalc.rating.oil import needed_viscosity, oil_for
from gearcalc.rating.results import Oil
from gearcalc.rating.tribology import micropitting, scuffing
from gearcalc.rating.tribology.contact import Contact
from gearcalc.standards import life
from gearcalc.standards.conditions import GearLoad, OfMesh, pitch_speed, tangential_force
from gearcalc.standards.dynamics import MeshDynamics
from gearcalc.standards.protocol import MeshStrength


def _least(values: Iterable[Array]) -> Array:
    return reduce(np.minimum, values)


def _most(values: Iterable[Array]) -> Array:
    return reduce(np.maximum, values)


@dataclass(frozen=True, eq=False)
class MeshRating(OfMesh):
    conditions: StageConditions
    dynamics: MeshDynamics
    reliefs: tuple[TipRelief, TipRelief]
    strength: MeshStrength

    @cached_property
    def S_F(self) -> Pair:
        return life.safety([self.strength.root(0)]), life.safety([self.strength.root(1)])

    @cached_property
    def contact(self) -> Contact:
        conditions = self.conditions
        return Contact(
            mesh=self.mesh,
            n_1=self.dynamics.n_1,
            power=conditions.F_t * conditions.v / 1000,
            w_Bt=conditions.F_t * self.strength.K_H / self.mesh.b,
            E_r=self.E_r,
            Ra=sum(conditions.flank_Ra[gear] for gear in self.members) / 2,
            grade=self.grade,
            oil=conditions.oil,
            relief=self.mesh.by_size((self.reliefs[0].amount, self.reliefs[1].amount)),
            relief_length=self.mesh.by_size((self.reliefs[0].length, self.reliefs[1].length)),
            C_eff=self.dynamics.C_eff,
        )

    @cached_property
    def film(self) -> micropitting.Film:
        return micropitting.Film(self.contact)

    @cached_property
    def lambda_GFP(self) -> float:
        return micropitting.lambda_GFP(self.conditions.oil, *self.materials)

    @cached_property
    def S_lambda(self) -> Array:
        return self.film.lambda_min / self.lambda_GFP

    @cached_property
    def scuffing(self) -> scuffing.Scuffing:
        conditions, dynamics = self.conditions, self.dynamics
        first_drives = conditions.torque * conditions.speed > 0
        # The integral method takes c′ for spur and c_γ for helical teeth; narrow helical ones lie between.
        stiffness = dynamics.c_prime + np.minimum(self.mesh.eps_beta, 1) * (dynamics.c_gamma_alpha - dynamics.c_prime)
        return scuffing.Scuffing(
            self.contact,
            pinion_drives=first_drives == self.mesh.first_is_pinion,
            mates=np.maximum(conditions.gears.planets, min(len(conditions.gears.meshes), 2)),
            X_W=scuffing.X_W(*self.materials),
            C_ay=dynamics.C_ay,
            C_eff=dynamics.w / stiffness,
        )


@dataclass(frozen=True, eq=False)
class StageRating:
    """Its safeties are the least over all meshes, gears and load states."""

    conditions: StageConditions
    static_loads: Sequence[GearLoad] = ()
    chosen: Sequence[TipRelief] | None = None  # each gear's, in place of the rule's

    @cached_property
    def at_rest(self) -> "StageRating | None":
        """The same gears under their static loads. Only its stresses and strengths have a meaning."""
        if not self.static_loads:
            return None
        # Without speed or cycles, K_v is 1 and each life curve gives its static limit.
        conditions = replace(self.conditions, loads=self.static_loads, running=self.conditions)
        return StageRating(conditions, chosen=self.tip_reliefs)

    @cached_property
    def dynamics(self) -> tuple[MeshDynamics, ...]:
        return tuple(MeshDynamics(self.conditions, index) for index in range(len(self.conditions.gears.meshes)))

    def proposed_relief(self, gear: int) -> Array:
        """In whole µm: by how much one pair of teeth yields under the heaviest load of the gear's meshes."""
        needs = (
            item.w / (item.mesh.first.cos_alpha_t * item.c_prime) for item in self.dynamics if gear in item.members
        )
        return np.ceil(_most(needs).max(axis=0))

    @cached_property
    def tip_reliefs(self) -> tuple[TipRelief, ...]:
        return tuple(self.chosen or map(self._relief_by_rule, range(len(self.conditions.gears.gears))))

    def _relief_by_rule(self, index: int) -> TipRelief:
        """As stated, or else the proposed amount as a long relief."""
        stage, gears = self.conditions.stage, self.conditions.gears
        amount, start, gear = stage.tip_relief[index], stage.tip_relief_start[index], gears.gears[index]
        length = relief_length(gear, start) if start else long_relief(gears, index)
        return TipRelief(self.proposed_relief(index) if amount is None else amount, length)

    @cached_property
    def meshes(self) -> tuple[MeshRating, ...]:
        amounts = list(pairwise(relief.amount for relief in self.tip_reliefs))
        strengths = self.conditions.design.rating.standard.rate(self.dynamics, amounts)
        rated = enumerate(zip(self.dynamics, pairwise(self.tip_reliefs), strengths, strict=True))
        return tuple(MeshRating(self.conditions, index, *parts) for index, parts in rated)

    def flank_safety(self, mesh: int, side: int) -> Array:
        """S_H of a gear in a mesh."""
        running = self._pitting_safety(mesh, side)
        return np.minimum(running, self.at_rest.flank_safety(mesh, side)) if self.at_rest else running

    def root_safety(self, mesh: int, side: int) -> Array:
        """S_F of a gear in a mesh."""
        running = self.meshes[mesh].S_F[side]
        return np.minimum(running, self.at_rest.root_safety(mesh, side)) if self.at_rest else running

    def _pitting_safety(self, mesh: int, side: int) -> Array:
        """Each flank sums its own damage; reversed, a planet's or idler's swap meshes."""
        own, torque = self.meshes[mesh].strength.flank(side), self.conditions.torque
        if (torque > 0).all() or (torque < 0).all():
            return life.safety([own])
        between = self.conditions.gears.is_intermediate(mesh + side)
        others = [self.meshes[mesh + 2 * side - 1].strength.flank(1 - side)] if between else []
        return _least(
            life.safety([own.during(sense * torque > 0), *(other.during(sense * torque < 0) for other in others)])
            for sense in (1, -1)
        )

    @cached_property
    def S_H(self) -> Array:
        return _least(self.flank_safety(mesh.index, side) for mesh in self.meshes for side in (0, 1))

    @cached_property
    def S_F(self) -> Array:
        return _least(self.root_safety(mesh.index, side) for mesh in self.meshes for side in (0, 1))

    @cached_property
    def S_B(self) -> Array:
        return _least(mesh.scuffing.S_B for mesh in self.meshes).min(axis=0)

    @cached_property
    def S_intS(self) -> Array:
        return _least(mesh.scuffing.S_intS for mesh in self.meshes).min(axis=0)

    @cached_property
    def S_lambda(self) -> Array:
        return _least(mesh.S_lambda for mesh in self.meshes).min(axis=0)

    @cached_property
    def N(self) -> Array:
        """The highest resonance ratio."""
        return _most(item.N for item in self.dynamics).max(axis=0)

    @cached_property
    def resonant(self) -> Array:
        """Whether any mesh runs in its main resonance range in any state."""
        return reduce(np.logical_or, (item.resonant for item in self.dynamics)).any(axis=0)

    @cached_property
    def transmission_error(self) -> Array:
        """An estimate in µm, of the mesh that has most."""
        return _most(map(estimated_error, self.dynamics))

    @cached_property
    def mass(self) -> Array:
        """kg of all gears, every planet counted."""
        gears, materials = self.conditions.gears, self.conditions.materials
        return sum(gear.mass(materials[i].density) * gears.quantity(i) for i, gear in enumerate(gears.gears))

    @cached_property
    def loss(self) -> Array:
        """kW lost to friction in all meshes, in the state that loses most."""
        return (self.conditions.gears.planets * sum(mesh.contact.loss for mesh in self.meshes)).max(axis=0)

    @cached_property
    def passes(self) -> Array:
        """Whether every safety meets its limit, clear of resonance. The geometry has its own checks."""
        limits = self.conditions.design.rating.limits
        passes = (limits["min_flank"] <= self.S_H) & (limits["min_root"] <= self.S_F) & ~self.resonant
        passes = passes & (np.minimum(self.S_B, self.S_intS) >= limits["min_scuffing"])
        return passes & (self.S_lambda >= limits["min_micropitting"]) if "min_micropitting" in limits else passes


def working(loads: Iterable[GearLoad], *, turning: bool = True) -> list[GearLoad]:
    """The states in which a stage carries load as it turns, or else at rest."""
    return [load for load in loads if np.count_nonzero(load.torque) and bool(np.count_nonzero(load.speed)) == turning]


def choose_oil(design: Design, stages: Sequence[tuple[GearSet, Sequence[GearLoad]]] = ()) -> Oil:
    """The design's oil, with what is open chosen for these stages (not arrays), or else for a usual gearbox."""
    needs, speeds = [], [0.0]
    for gears, loads in stages:
        heaviest, mesh = max(working(loads), key=lambda load: abs(load.torque)), gears.meshes[0]
        F_t, v = tangential_force(gears, heaviest.torque), pitch_speed(gears, heaviest.speed)
        needs.append(float(needed_viscosity(F_t, mesh.b, mesh.d_1, mesh.u, v)))
        speeds += [float(pitch_speed(gears, load.speed)) for load in loads]
    return oil_for(design.lubricant, needs, max(speeds))


def rate_gear_set(
    design: Design,
    stage: Stage,
    gears: GearSet,
    loads: Sequence[GearLoad],
    oil: Oil | None = None,
    f_sh: Sequence[Array] | None = None,
) -> StageRating:
    """Rate a gear set under a stage's other keys. `f_sh` is µm for each mesh, under the heaviest nominal load."""
    conditions = stage_conditions(design, stage, gears, working(loads), oil or choose_oil(design), f_sh)
    return StageRating(conditions, working(loads, turning=False))
