"""The search's rules for a planetary stage."""

from collections.abc import Iterator

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import MaterialGroup
from gearcalc.data.gears.rims import LEAST_RIM
from gearcalc.design import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.design.schema.machine import LEAST_GAP
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating.conditions import StageConditions
from gearcalc.sizing.arrays import crossed
from gearcalc.sizing.stage.loads import Loads
from gearcalc.sizing.stage.protocol import StageSearch
from gearcalc.sizing.stage.surroundings import ROLLER_EXPONENT, seat_diameter, wear
from gearcalc.stages.kind import PlanetaryMember
from gearcalc.stages.planetary.planet_room import planet_bearing_margin
from gearcalc.stages.planetary.spacing import LEAST_PLANET_GAP, evenly_spaced, planet_gap
from gearcalc.standards.conditions import tangential_force
from gearcalc.synthesis.internals.plates import running_gap
from gearcalc.train import life

PLANETS = (3, 4, 5, 6, 7)
_SHORTFALLS = (0, 1)  # teeth fewer than fit between sun and ring unshifted; the shifts make up for them
_SPARE = 0.1  # mm beyond the running gap, for the triangles on which that is checked
_LEAST_BORE = 7.0  # mm of a planet, for a needle cage on a pin of 4
_POST_STRESS = 125.0  # MPa of bending under the mean planet's load, which leaves room for K_γ and for shear
_HOLLOW_SUN = 10.0  # modules that a fixed sun needs beyond the shaft that passes through it


def _spur_only(design: Design) -> bool:
    """A stack of spur gears needs no bearings between its stages. It is spur unless the design asks otherwise."""
    own = [stage for stage in design.stage if stage.kind.pinned]
    helical = (stage.helix_angle or stage.hand or stage.double_helical or any(stage.centre_distance) for stage in own)
    return design.scope == Scope.GEARBOX and len(own) > 1 and not any(helical)


class PlanetarySearch(StageSearch):
    helix_angles = (0, 10)
    widest = 1.0, 1.6
    narrowest = 0.35
    tooth_ratios = (1.5, 8.0), (1.25, 11.5)
    pays_from = 10_000.0  # below it, what planets save in gears does not pay for their carrier and bearings
    least_ratio = 3.0

    def proposed(self, reduces: bool) -> dict[str, str]:
        return {"input": PlanetaryMember.SUN if reduces else PlanetaryMember.CARRIER}

    def smallest_gear(self, tooth_ratio: float) -> float:
        return min(1.0, max(tooth_ratio - 1, 0.1) / 2)

    def teeth(self, stage: Stage, first: Array, last: Array) -> Array:
        if stage.teeth[1]:
            teeth = np.array([first, np.full_like(first, stage.teeth[1]), last])
            return teeth if all(stage.teeth) else teeth[:, np.abs(last - first - 2 * teeth[1] - 1) <= 2]
        index, shortfall = crossed(len(first), np.array(_SHORTFALLS))
        sun, ring = first[index], last[index]
        teeth = np.array([sun, (ring - sun) // 2 - shortfall, ring])
        return teeth[:, ring - sun - 2 * teeth[1] <= 2]

    def planets(self, stage: Stage, teeth: Array, lenient: bool) -> tuple[Array, Array]:
        index, planets = crossed(teeth.shape[1], np.array([stage.planets] if stage.planets else PLANETS))
        sun, planet, ring = teeth = teeth[:, index]
        # In modules, and generous: the true tips are checked once the shifts are known.
        fits = evenly_spaced(sun, ring, planets) & (planet_gap((sun + planet) / 2 + 1, planet + 2, planets) > 0)
        return (teeth[:, fits], planets[fits]) if fits.any() or not lenient else (teeth, planets)

    def fits(self, design: Design, gears: GearSet) -> Array:
        sun, planet, ring = gears.gears
        running = (design.layout.running_gap or LEAST_GAP) + _SPARE if design.scope == Scope.GEARBOX else 0.0
        least = np.maximum(LEAST_PLANET_GAP * planet.m_n, running)
        apart = planet_gap(gears.meshes[0].a, planet.d_a, gears.planets) >= least
        return apart & evenly_spaced(sun.z, ring.z, gears.planets) & ((sun.beta == 0) | (not _spur_only(design)))

    def room_needed(self, stage: Stage, gears: GearSet, loads: Loads) -> Iterator[Array]:
        sun, planet, _ = gears.gears
        yield (_LEAST_BORE + 2 * LEAST_RIM * sun.m_n) / planet.d_f
        if stage.fixed == PlanetaryMember.SUN:
            yield (seat_diameter(loads.shaft_torque.max(axis=0)) + _HOLLOW_SUN * sun.m_n) / sun.d_f

    def greatest_width(self, design: Design, gears: GearSet, loads: Loads) -> Array:
        """A carrier's posts are the wedges between its planets, and bend under half of each pin's force."""
        _, planet, ring = gears.gears
        gap, pitch = running_gap(design, gears.meshes[0].a), np.pi / gears.planets
        rim, window = ring.d_a / 2 - gap, planet.d_a / 2 + gap
        thick = 2 * rim * np.maximum(pitch - np.arcsin(np.minimum(window / rim, 1)), 0)
        modulus = np.maximum(rim - window / np.sin(pitch), 0) * thick**2 / 24
        force = tangential_force(gears, loads.peak) * design.duty.application_factor * gears.meshes[0].a / rim
        return (2 * _POST_STRESS * modulus / force - 2 * gap - planet.gap) / planet.helices

    def bearing_usage(self, conditions: StageConditions, loads: Loads) -> Array:
        gears, design, stage = conditions.gears, conditions.design, conditions.stage
        sun, planet, _ = gears.gears
        turns = (np.abs(loads.speed) * loads.hours).sum(axis=0)
        mean = np.where(turns > 0, (wear(loads) / turns) ** (1 / ROLLER_EXPONENT), 1.0)
        K_gamma = np.atleast_2d(conditions.K_gamma).min(axis=0)  # that of the heaviest state
        force = tangential_force(gears, mean * loads.peak) * conditions.K_A * K_gamma
        margin = planet_bearing_margin(
            design,
            stage,
            conditions.oil,
            root_diameter=planet.d_f,
            module=planet.m_n,
            width=planet.total_width,
            centre_distance=gears.meshes[0].a,
            force=2 * force,
            speed=turns / life(design) * sun.z / planet.z,
            carrier_speed=loads.carrier_speed,
            moment=0.0 if stage.double_helical else force * np.tan(planet.beta) * planet.d,
            peak=1 / mean,
            top_speed=np.abs(loads.speed).max(axis=0) * sun.z / planet.z,
            hardened=conditions.materials[1].group == MaterialGroup.EH,
        )
        return 1 / np.maximum(margin, 0.2)
