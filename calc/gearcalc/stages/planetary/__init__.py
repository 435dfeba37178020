"""A sun, planets on a carrier, and a ring. One member is on each shaft, and the housing holds the third."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gearcalc.arrays import Array
from gearcalc.findings import Finding
from gearcalc.geometry.gearset import GearSet
from gearcalc.stages.kind import PlanetaryMember, StageKind
from gearcalc.stages.planetary.spacing import planet_findings

if TYPE_CHECKING:
    from gearcalc.design.schema import Stage

_GEAR_OF = {PlanetaryMember.SUN: 0, PlanetaryMember.CARRIER: None, PlanetaryMember.RING: 2}


def willis(k: Array) -> dict[str, Array]:
    """The members' coefficients in Willis's equation, Σ c·n = 0, for k = z_ring / z_sun.

    Without losses, the torques on the members stand in the same proportion.
    """
    return {PlanetaryMember.SUN: 1.0, PlanetaryMember.RING: k, PlanetaryMember.CARRIER: -(1 + k)}


class Planetary(StageKind):
    name = "planetary"
    synonyms = ("epicyclic",)
    gears = ("sun", "planet", "ring")
    keys = ("planets", "input", "fixed", "planet_bearing", "pin_diameter", "pin_errors", "floating")
    needs = ("planets",)
    has_ring = coaxial = overhung = True
    pinned = (1,)

    def conflicts(self, stage: "Stage") -> Iterator[tuple[str, str]]:
        if stage.direction is not None:
            yield "direction", "does not apply to a planetary stage, whose shafts lie on one axis; remove it"
        if stage.input == stage.fixed:
            name = "input" if stage.stated("input") else "fixed"
            yield name, f"makes the {stage.input} both the input and the fixed member; state `input` and `fixed` apart"
        if stage.pin_errors is not None and len(stage.pin_errors) != stage.planets:
            mend = f"give {stage.planets}" if stage.planets else "state `planets` too"
            yield "pin_errors", f"needs one value for each planet, and has {len(stage.pin_errors)}; {mend}"
        if stage.mounting:
            yield "mounting", "describes a pinion between bearings, not a sun; remove it, or state factors.f_sh"
        if len(set(stage.centre_distance) - {None}) > 1:
            yield "centre_distance", "differs between the meshes, but a planet has one axis; state one value"

    def floating(self, stage: "Stage") -> str:
        return stage.floating or ("none" if stage.fixed == PlanetaryMember.SUN else PlanetaryMember.SUN)

    def title(self, planets: int | None) -> str:
        return f"{self.name}, {planets} planets"

    def roles(self, teeth: Sequence[Array]) -> tuple[str, ...]:
        return self.gears

    def on_shafts(self, stage: "Stage") -> tuple[int | None, ...]:
        return _GEAR_OF[stage.input], _GEAR_OF[stage.output]

    def ratio(self, stage: "Stage", tooth_ratio: Array) -> Array:
        coefficient = willis(tooth_ratio)
        return -coefficient[stage.output] / coefficient[stage.input]

    def tooth_ratio(self, stage: "Stage", ratio: Array) -> Array:
        """Only a value above 1 can be built."""
        signed = np.sign(self.ratio(stage, 2.0)) * np.abs(ratio)
        # ratio · c_input + c_output = 0 is linear in k.
        at_zero, at_one = (signed * willis(k)[stage.input] + willis(k)[stage.output] for k in (0.0, 1.0))
        with np.errstate(divide="ignore", invalid="ignore"):
            return at_zero / (at_zero - at_one)

    def first_gear(self, stage: "Stage", ratio: Array, speed: Array, torque: Array) -> tuple[Array, Array, Array]:
        speeds = {stage.input: speed, stage.output: speed / ratio, stage.fixed: 0.0}
        on_sun = torque / willis(self.tooth_ratio(stage, ratio))[stage.input]
        return speeds[PlanetaryMember.CARRIER], speeds[PlanetaryMember.SUN] - speeds[PlanetaryMember.CARRIER], on_sun

    def findings(self, name: str, gears: GearSet) -> list[Finding]:
        sun, planet, ring = gears.gears
        return planet_findings(name, sun.z, ring.z, gears.planets, gears.meshes[0].a, planet.d_a, planet.m_n)
