"""The forces of a planetary stage on its shafts, and on its planets' bearings. N and mm.

A planet bears both meshes, its centrifugal force, and a single helix's tilting moment.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.analysis.forces import DrivenStage, MeshForce, StageLoading, gear_thrust, unevenness
from gearcalc.analysis.loads import Service
from gearcalc.analysis.plain_bearings import oil_feed
from gearcalc.arrays import Array
from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.design.schema.lubricant import Supply
from gearcalc.elements.carriers import MOST_TWIST, check_stress, pin_stress, yield_strength
from gearcalc.elements.journal import HIGH_PRESSURE, rate_journal
from gearcalc.elements.results import BearingResult, JointKind, JointResult, StructureResult
from gearcalc.elements.rolling import BearingDuty, rate_bearing
from gearcalc.geometry.form import Hand
from gearcalc.model.bodies import Planet
from gearcalc.model.couplings import Cage
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import Oil, StageResult
from gearcalc.train import LoadState
from gearcalc.train.loads import bearing_life

_PUMP_PRESSURE = 0.2  # MPa


def centrifugal_force(mass: Array, radius: Array, carrier_speed: Array) -> Array:
    """m ω² r, for a mass in kg and a speed in rpm."""
    return mass * (carrier_speed * math.pi / 30) ** 2 * radius / 1000


@dataclass(frozen=True)
class PlanetLoads:
    """The most loaded planet, with K_A and K_γ. Each array has the load states along its last axis."""

    tangential: Array  # both meshes push the same way
    radial: Array  # outward: what the two meshes' radial forces leave over
    moment: Array  # N·mm about the tangent: a single helix's two thrusts cancel, but are a diameter apart
    acceleration: Array  # N of centrifugal force for each kg
    speed: Array  # rpm relative to the carrier
    hours: Array

    def outward(self, mass: Array) -> Array:
        return np.abs(self.radial + mass * self.acceleration)

    def on_pin(self, mass: Array) -> Array:
        return np.hypot(self.tangential, self.outward(mass))

    def on_row(self, mass: Array, rows: Array, lever: Array) -> Array:
        """The load on an outermost row, which takes the moment divided by `lever` beside its share of the force."""
        return np.hypot(self.tangential / rows, self.outward(mass) / rows + self.moment / lever)

    def duty(self, mass: Array, rows: Array, B: Array, width: Array) -> BearingDuty:
        return BearingDuty(self.on_row(mass, rows, lever(rows, B, width)), 0.0, self.speed, self.hours)


def planet_loads(stage: StageResult, index: int, states: Sequence[LoadState]) -> PlanetLoads:
    sun, planet, _ = stage.gears
    inner, outer = stage.meshes
    loads = [state.stages[index] for state in states]
    shares = {state.name: state.K_gamma for state in inner.states}
    K_gamma = np.array([shares.get(state.name, inner.K_gamma) for state in states])
    torque = np.abs([load.mesh_torque for load in loads]) * 1000 * inner.K_A * K_gamma / stage.paths
    along_action = 2 * torque / sun.d_b
    first, second = math.radians(inner.alpha_wt), math.radians(outer.alpha_wt)
    thrust = 0.0 if sun.hand == Hand.DOUBLE else math.tan(math.radians(sun.beta))
    return PlanetLoads(
        tangential=along_action * (math.cos(first) + math.cos(second)),
        radial=along_action * (math.sin(first) - math.sin(second)),
        moment=2 * torque / sun.d * thrust * (inner.d_w[1] + outer.d_w[0]) / 2,
        acceleration=centrifugal_force(1.0, inner.a, np.array([load.carrier_speed for load in loads])),
        speed=np.abs([load.mesh_speed for load in loads]) * sun.z / planet.z,
        hours=np.array([state.hours for state in states]),
    )


def lever(rows: Array, B: Array, width: Array) -> Array:
    """The tilting moment divided by the force that it puts on an outermost row, for equally stiff rows."""
    outer = np.maximum(width - B, 1e-9) / 2
    return np.where(rows == 1, np.inf, 2 * (outer**2 + (rows == 4) * (outer - B) ** 2) / outer)


def feed_pressure(oil: Oil, d: Array, acceleration: Array) -> Array:
    """MPa at a pin's outlets. A turning carrier has only the oil's centrifugal head, from the pin's axis outward."""
    piped = _PUMP_PRESSURE if oil.supply == Supply.INJECTION else 0.0
    return np.where(acceleration > 1e-6, 1e-9 * oil.density * acceleration * d / 2, piped)


def rate_rows(
    name: str, bearing: CatalogueBearing, duty: BearingDuty, loads: PlanetLoads, oil: Oil, life: float, quantity: int
) -> BearingResult:
    """Rate the most loaded of a stage's `quantity` bearings."""
    if bearing.type != BearingType.PLAIN:
        return rate_bearing(name, bearing, duty, life, quantity)
    pressure = float(feed_pressure(oil, bearing.d, loads.acceleration[loads.speed > 0].min()))
    return rate_journal(name, bearing, duty, replace(oil_feed(oil), pressure=pressure), quantity, HIGH_PRESSURE)


class PlanetaryLoading(StageLoading):
    def on_shafts(self, stage: DrivenStage, axes: Sequence[complex], down: complex) -> list[tuple[MeshForce, ...]]:
        """The meshes balance but for the excess that K_γ gives one planet, which is taken to act with the weight."""
        rated = stage.rated
        excess = unevenness(rated) * 2000 * np.abs(stage.mesh_torque) / (rated.gears[0].d * rated.paths)
        on_carrier = MeshForce(0, 0j, 2 * down * excess, 0 * excess)
        return [
            (on_carrier if gear is None else MeshForce(0, 0j, down * excess, gear_thrust(rated.gears[gear], torque)),)
            for gear, torque in zip(rated.kind.on_shafts(stage.table), stage.torques, strict=True)
        ]

    def bearings(self, gearbox: Gearbox, service: Service, number: int, stage: StageResult) -> Iterator[BearingResult]:
        """One result stands for all planets."""
        bodies = (gearbox.bodies[gear.body] for gear in gearbox.gears.values() if gear.stage == number)
        planet = next((body for body in bodies if isinstance(body, Planet)), None)
        if planet and (row := planet.bearings[0]).catalogue.rated:
            loads, rows = planet_loads(stage, number, service.states), len(planet.bearings)
            duty, life = loads.duty(planet.mass, rows, row.catalogue.B, planet.width), bearing_life(service.design)
            yield rate_rows(row.name, row.catalogue, duty, loads, stage.oil, life, rows * stage.paths)

    def cage(self, gearbox: Gearbox, service: Service, stage: StageResult, cage: Cage) -> Iterator[JointResult]:
        """Check the pins under their whole load, and the posts and the open cheek that they load."""
        bodies = (gearbox.bodies[gear.body] for gear in gearbox.gears.values() if gear.stage == cage.stage)
        planets, posts, steel = [body for body in bodies if isinstance(body, Planet)], cage.posts, cage.steel
        planet, count = planets[0], len(planets)
        loads, row = (planet_loads(stage, cage.stage, service.states), planet.bearings[0].catalogue)
        on_pin, gap = loads.on_pin(planet.mass).max(), (posts.length - planet.width) / 2
        stress = float(pin_stress(on_pin, row.d, len(planet.bearings), row.B, gap, cage.pin_bore))
        pin = stress, yield_strength(cage.pin_steel, row.d)
        force, limit = float(loads.tangential.max()), yield_strength(steel, cage.ruling_section)
        post = posts.post_stress(force, float(loads.acceleration.max())), posts.weld * limit
        cheek = posts.cheek_stress(force, float(on_pin)), limit
        what = f"Pin Ø{row.d:g}" + f"/{cage.pin_bore:g}" * bool(cage.pin_bore) + f", {cage.pin_steel}"
        yield check_stress(
            f"{cage.name}-pins", JointKind.PIN, what, *pin, "Use a thicker pin, or larger planets.", count
        )
        what = f"Posts, {steel}" + ", welded" * (posts.weld < 1)
        yield check_stress(f"{cage.name}-posts", JointKind.POST, what, *post, "Use fewer or narrower planets.", count)
        what = f"Cheek {posts.cheek:g} thick, {steel}"
        yield check_stress(f"{cage.name}-cheek", JointKind.CHEEK, what, *cheek, "Use larger or narrower planets.")

    def frame(self, gearbox: Gearbox, service: Service, stage: StageResult, cage: Cage) -> Iterator[StructureResult]:
        """As if every pin took the load of the most loaded."""
        _, *rows = self.cage(gearbox, service, stage, cage)
        weakest = min(rows, key=lambda row: row.margin)
        force = float(planet_loads(stage, cage.stage, service.states).tangential.max())
        yield StructureResult(
            name=cage.name,
            stress=weakest.value,
            safety=weakest.safety,
            required=weakest.required,
            deflection=cage.posts.compliance * force,
            twist=1000 * cage.posts.twist(force),
            twist_limit=1000 * MOST_TWIST,
            method="frame of beams, nominal stresses",
        )
