"""Sets the planets on their carrier, in mesh with the sun and the ring."""

from collections.abc import Sequence
from dataclasses import replace

from gearcalc.design import Stage
from gearcalc.geometry.phase import planet_phases
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body
from gearcalc.model.gears import Mesh
from gearcalc.model.meshing import InMesh, Meshing, gear_on
from gearcalc.parts.outlines import on_circle
from gearcalc.rating.results import StageResult
from gearcalc.stages.kind import PlanetaryMember


def planet_angles(count: int) -> list[float]:
    return [90 + 360 * i / count for i in range(count)]


class PlanetaryMeshing(Meshing):
    def in_mesh(self, number: int, table: Stage, stage: StageResult, shafts: Sequence[Body], plane: float) -> InMesh:
        axis, (sun, planet, ring) = shafts[-1].frame, stage.gears
        bodies = {table.input: shafts[0], table.output: shafts[-1], table.fixed: Body(name=HOUSING)}
        angles = planet_angles(planet.quantity)
        phases, ring_phase = planet_phases(sun.form, planet.form, ring.form, angles)
        first, last = (
            replace(gear, centre=shafts[-1].centre) if gear.body == HOUSING else gear
            for gear in (
                gear_on(stage, number, 0, bodies[PlanetaryMember.SUN].name, plane, 0.0),
                gear_on(stage, number, 2, bodies[PlanetaryMember.RING].name, plane, ring_phase),
            )
        )

        def spin(name: str) -> float:
            carried = bodies[PlanetaryMember.CARRIER].turns.get(name, 0.0)
            return carried - (bodies[PlanetaryMember.SUN].turns.get(name, 0.0) - carried) * sun.z / planet.z

        turns, carrier = {name: spin(name) for name in shafts[0].turns}, bodies[PlanetaryMember.CARRIER].name
        planets = tuple(
            Body(
                name=f"{planet.name}-{i}",
                frame=replace(axis, origin=axis.point((*at, 0.0))),
                turns=turns,
                carrier=None if carrier == HOUSING else carrier,
            )
            for i, at in enumerate(on_circle((0.0, 0.0), 2 * stage.meshes[0].a, angles), 1)
        )
        gears = [
            replace(gear_on(stage, number, 1, body.name, plane, phase), name=body.name)
            for body, phase in zip(planets, phases, strict=True)
        ]
        meshes = [Mesh(number, 0, (first.name, gear.name)) for gear in gears]
        meshes += [Mesh(number, 1, (gear.name, last.name)) for gear in gears]
        return InMesh((first, *gears, last), tuple(meshes), planets)
