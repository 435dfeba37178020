"""What a standard rates a stage under: plain figures, with everything that the design leaves open filled in."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, wraps
from typing import Any, NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import SURFACE_HARDENED, GearMaterial
from gearcalc.geometry.accuracy import Tolerances
from gearcalc.geometry.gearset import GearSet
from gearcalc.geometry.mesh import MeshGeometry

FAST = 20.0  # m/s, above which an open accuracy is one class finer; our own rule


class LeadModification(StrEnum):
    NONE = "none"
    CROWNING = "crowning"
    END_RELIEF = "end relief"
    HELIX_CORRECTION = "helix correction"
    HELIX_CORRECTION_AND_CROWNING = "helix correction and crowning"


class ContactPattern(StrEnum):
    """What is known of the contact pattern under load."""

    UNVERIFIED = "unverified"
    FAVOURABLE = "favourable"
    OPTIMAL = "optimal"


class ElasticLoad(NamedTuple):
    """How an elastic model finds a stage loaded in one state. What it leaves out is taken from the standard."""

    K_gamma: Array | None = None
    K_Hbeta: tuple[Array, ...] = ()  # for each mesh
    gap: Callable[[int], Array] | None = None  # µm between a mesh's flanks, in equal slices from low Z


class DeflectionSource(StrEnum):
    """Where f_sh comes from."""

    STATED = "stated"
    SHAFT_DEFLECTION = "shaft deflection"
    SUN_TORSION = "sun torsion"
    METHOD_C = "method C"
    ESTIMATE = "estimate"


@dataclass(frozen=True)
class GearLoad:
    """One load state of a stage's first gear. With equal signs that gear drives; the torque's sign tells the flank."""

    torque: Array  # N·m from outside; for a sun, that of all planets
    speed: Array  # rpm relative to the carrier
    hours: Array
    name: str = "rated"
    shocks: float = 1.0  # the application factor that a stated peak includes, and that `torque` has been divided by
    elastic: ElasticLoad = field(default_factory=ElasticLoad)


class PinionShaft(NamedTuple):
    """The stated shaft of gears that are rated without a gearbox, in mm."""

    arrangement: str
    bearing_span: float
    offset: float
    shaft_diameter: float


def pitch_speed(gears: GearSet, speed: Array) -> Array:
    """m/s on the reference circles."""
    return np.pi * gears.gears[0].d * np.abs(speed) / 60_000


def tangential_force(gears: GearSet, torque: Array) -> Array:
    """Nominal F_t in one mesh in N, for a torque in N·m."""
    return 2000 * np.abs(torque) / (gears.gears[0].d * gears.planets)


def factor(compute: Callable[[Any], Array]) -> Any:
    """A cached property that gives way to the factor of its name in [stage.factors]."""

    @wraps(compute)
    def stated_or_computed(self: Any) -> Array:
        stated = self.stated(compute.__name__)
        return compute(self) if stated is None else stated

    return cached_property(stated_or_computed)


def outside(method: str, what: str, value: float, least: float, most: float, unit: str = "") -> Iterator[str]:
    """A note if a value lies outside the range that its method states."""
    if not least <= value <= most:
        span = f"up to {most:g}" if least == -math.inf else f"from {least:g} to {most:g}"
        yield f"{what} is {value:.4g}{unit}, and {method} holds {span}{unit}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Conditions:
    """Whatever depends on the load has the load states along its first axis, and the candidates along the others."""

    gears: GearSet
    loads: Sequence[GearLoad]  # each with torque
    materials: tuple[GearMaterial, ...]
    viscosity_40: float  # mm²/s
    K_A: float
    K_gamma_standard: Array
    K_gamma_stated: float | None
    accuracy_standard: str
    accuracy: Sequence[int | None]  # each gear's stated class
    flank_Rz: Sequence[float]  # µm, for each gear
    root_Rz: Sequence[float]
    lead_modifications: Sequence[LeadModification]  # for each mesh
    contact_pattern: ContactPattern
    relief_matches_load: bool
    limited_pitting: bool
    generated_root: bool  # whether the thickness allowance shapes the rated root
    ring_held: bool  # whether a planetary stage's ring stands still
    mounting: PinionShaft | None
    stated: Mapping[str, Sequence[float | None]]  # factors and deviations by symbol, for each mesh or gear
    f_sh: Sequence[Array] | None = None  # for each mesh, in µm under the heaviest nominal load
    running: "Conditions | None" = None  # where the loads are static ones: the same gears in service

    @property
    def service(self) -> "Conditions":
        """The conditions that the gears are made for. A static load has no say in their accuracy or corrections."""
        return self.running or self

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """Of the candidates."""
        values = [self.gears.planets, *(self.f_sh or ()), *(mesh.a for mesh in self.gears.meshes)]
        values += [value for gear in self.gears.gears for value in (gear.d, gear.d_a, gear.x, gear.b, gear.d_i)]
        values += [value for load in self.loads for value in (load.torque, load.speed, load.hours)]
        return np.broadcast_shapes(*map(np.shape, values))

    def _by_state(self, value: Callable[[GearLoad], Array]) -> Array:
        stacked = np.array(np.broadcast_arrays(*map(value, self.loads)), dtype=float)
        return np.expand_dims(stacked, tuple(range(1, len(self.shape) + 2 - stacked.ndim)))

    @cached_property
    def torque(self) -> Array:
        return self._by_state(lambda load: load.torque)

    @cached_property
    def speed(self) -> Array:
        return self._by_state(lambda load: load.speed)

    @cached_property
    def hours(self) -> Array:
        return self._by_state(lambda load: load.hours)

    @cached_property
    def K_gamma(self) -> Array:
        if self.K_gamma_stated or self.loads[0].elastic.K_gamma is None:
            return self.K_gamma_stated or self.K_gamma_standard
        return self._by_state(lambda load: load.elastic.K_gamma)

    def elastic_K_Hbeta(self, mesh: int) -> Array | None:
        return self._by_state(lambda load: load.elastic.K_Hbeta[mesh]) if self.loads[0].elastic.K_Hbeta else None

    @cached_property
    def F_t(self) -> Array:
        return tangential_force(self.gears, self.torque)

    @cached_property
    def v(self) -> Array:
        return pitch_speed(self.gears, self.speed)

    @cached_property
    def reversal(self) -> Array:
        """The lesser over the greater of the peak loads on the two flanks."""
        forward, backward = (np.maximum(sense * self.service.torque, 0).max(axis=0) for sense in (1, -1))
        return np.minimum(forward, backward) / np.maximum(forward, backward)

    def gear_speed(self, gear: int) -> Array:
        """rpm relative to the carrier, without sign."""
        return np.abs(self.speed) * self.gears.gears[0].z / self.gears.gears[gear].z

    def cycles(self, gear: int) -> Array:
        return 60 * self.hours * self.gear_speed(gear) * self.gears.contacts_per_turn(gear)

    def is_hard(self, gear: int) -> bool:
        return self.materials[gear].group in SURFACE_HARDENED

    @cached_property
    def tolerances(self) -> tuple[Tolerances, ...]:
        fast = self.service.v.max(axis=0) > FAST
        return tuple(
            Tolerances(
                self.accuracy_standard,
                self.accuracy[index] or (6 if self.is_hard(index) else 7) - fast,
                gear.d,
                gear.m_n,
                gear.b,
            )
            for index, gear in enumerate(self.gears.gears)
        )


@dataclass(frozen=True, eq=False)
class OfMesh:
    """A part of one mesh's rating."""

    conditions: Conditions
    index: int

    def stated(self, symbol: str) -> float | None:
        return self.conditions.stated[symbol][self.index]

    @property
    def mesh(self) -> MeshGeometry:
        return self.conditions.gears.meshes[self.index]

    @property
    def members(self) -> tuple[int, int]:
        """Its gears' places in the stage."""
        return self.index, self.index + 1

    @property
    def lead_modification(self) -> LeadModification:
        return self.conditions.lead_modifications[self.index]

    @property
    def materials(self) -> tuple[GearMaterial, GearMaterial]:
        return self.conditions.materials[self.index], self.conditions.materials[self.index + 1]

    @cached_property
    def E_r(self) -> float:
        """Reduced modulus of elasticity, MPa."""
        return 2 / sum((1 - material.poisson**2) / material.youngs_modulus for material in self.materials)

    @cached_property
    def grade(self) -> Array:
        """The coarser of its gears' accuracy classes."""
        return np.maximum(*(self.conditions.tolerances[gear].grade for gear in self.members))
