"""What holds the bodies: bearings in their seats, carriers' pins, and the hinges of floating members. N and mm."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gearcalc.analysis.assembly.end_float import end_play
from gearcalc.analysis.climate import Climate
from gearcalc.analysis.elastic.meshes import held_side, mount_of
from gearcalc.analysis.elastic.solver import FREEDOMS
from gearcalc.analysis.elastic.structure import RIGID, Mount, Structure, axes_of
from gearcalc.analysis.forces import downwards
from gearcalc.arrays import Numbers
from gearcalc.elements.beam import ANNEX_E, sections
from gearcalc.elements.bearing_contact import MountedBearing
from gearcalc.geometry.form import Hand
from gearcalc.model.bearings import HOUSING, Bearing, Freedom, Role
from gearcalc.model.bodies import Body, Shaft
from gearcalc.model.couplings import Cage, Hinge
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Vector
from gearcalc.parts.segments import Segment
from gearcalc.rating.results import StageResult

X, Y, Z, TILT_X, TILT_Y, TWIST = range(6)
_PIN_SEAT = 0.2  # of its diameter: how far inside each cheek a pin is taken to be hinged


@dataclass(frozen=True)
class Support:
    """A bearing as an element. Its freedoms are those of the inner ring against the outer."""

    body: Body
    bearing: Bearing
    mounted: MountedBearing
    columns: Numbers
    turn: complex = 1  # of its own X from its body's, so that weight acts along -Y

    def on_body(self, forces: Numbers) -> Numbers:
        """What it puts on its inner ring, in its body's frame, for its own forces (cases, 5)."""
        force, moment = ((forces[:, at] + 1j * forces[:, at + 1]) * self.turn for at in (X, TILT_X))
        return -np.column_stack([force.real, force.imag, forces[:, Z], moment.real, moment.imag])


def seat_stiffness(D: float, youngs_modulus: float) -> Numbers:
    """Of a housing round a bore, for the five freedoms. An estimate: a wall a tenth as thick as the bore is wide."""
    radial = 0.1 * youngs_modulus * D
    return radial * np.array([1, 1, 1 / 4, D**2 / 8, D**2 / 8])


def add_body(structure: Structure, body: Body, climate: Climate) -> None:
    beam = partial(sections, body.segments, body.bore, body.start, teeth=ANNEX_E) if isinstance(body, Shaft) else None
    structure.add(body.name, body.frame, beam, climate.steel_strain - climate.housing_strain)


def _columns(
    structure: Structure, body: Body, bearing: Bearing, inner: Mount, outer: Mount, turn: complex = 1
) -> Numbers:
    wrenches = axes_of(replace(body.frame, turn=body.frame.turn + math.degrees(cmath.phase(turn))))[:, :FREEDOMS]
    if Freedom.RADIAL not in bearing.holds:
        wrenches = wrenches * (np.arange(FREEDOMS) == Z)
    return structure.between(inner, outer, body.frame.point((0.0, 0.0, (bearing.start + bearing.end) / 2)), wrenches)


def shaft_supports(
    structure: Structure, body: Body, gravity: Vector, climate: Climate, housing_modulus: float
) -> Iterator[Support]:
    """Opposed bearings have the middle of their play. The inner ring is halfway between oil and housing in warmth."""
    play = sum(end_play(body) or ()) / 4 if isinstance(body, Shaft) else 0.0
    turn = 1j * downwards(body.frame, gravity)
    for bearing in body.bearings:
        columns = _columns(structure, body, bearing, Mount(body.name), Mount(bearing.base), turn)
        standing = bearing.base == HOUSING
        if standing and bearing.catalogue.D:  # an imported support may have no size, and then no seat
            structure.give(columns, np.eye(FREEDOMS), 1 / seat_stiffness(bearing.catalogue.D, housing_modulus))
        holds = Freedom.MINUS_Z in bearing.holds, Freedom.PLUS_Z in bearing.holds
        warmer = standing * (climate.oil - climate.housing) / 2
        mounted = MountedBearing(bearing.catalogue, holds, play * (bearing.role == Role.OPPOSED), warmer=warmer)
        yield Support(body, bearing, mounted, columns, turn)


def planet_supports(
    structure: Structure, gearbox: Gearbox, number: int, stage: StageResult, climate: Climate
) -> Iterator[Support]:
    """Each pin is a beam that is hinged in both cheeks. The open cheek gives way as the carrier's posts let it."""
    planets = [gear for gear in gearbox.gears.values() if gear.stage == number and gear.index in stage.kind.pinned]
    cage = next((each for each in gearbox.couplings if isinstance(each, Cage) and each.stage == number), None)
    axis = gearbox.bodies[gearbox.stages[number].members[0].shaft].frame
    open_ends, forces = [], []
    for gear in planets:
        body, pin = gearbox.bodies[gear.body], Mount(f"{gear.body} pin")
        carrier, frame, rows = mount_of(gearbox, number, body.carrier or HOUSING), body.frame, body.bearings
        axes, middle = axes_of(frame), frame.point((0.0, 0.0, gear.plane))
        if stage.gears[gear.index].hand != Hand.DOUBLE and not any(row.holds & Freedom.AXIAL for row in rows):
            structure.link(structure.between(Mount(body.name), carrier, middle, axes[:, [Z]]), RIGID)
        if not rows:
            structure.link(structure.between(Mount(body.name), carrier, middle, axes[:, [X, Y, TILT_X, TILT_Y]]), RIGID)
            continue
        d, side = rows[0].catalogue.d, _driven_side(gearbox, number, carrier, gear.plane)
        half = max(
            (cage.posts.length if cage else gear.width) / 2, rows[-1].end - gear.plane, gear.plane - rows[0].start
        )
        half += _PIN_SEAT * d
        bore = [Segment(2 * half, cage.pin_bore if cage else 0.0)]
        beam = partial(sections, [Segment(2 * half, d)], bore, gear.plane - half) if d else None
        structure.add(pin.body, frame, beam, climate.steel_strain - climate.housing_strain)
        driven, open_ = (frame.point((0.0, 0.0, gear.plane + way * half)) for way in (side, -side))
        structure.link(structure.between(pin, carrier, driven, axes[:, [X, Y, Z, TWIST]]), RIGID)
        open_ends.append(structure.between(pin, carrier, open_, axes_of(axis)[:, [X, Y]]))
        structure.link(open_ends[-1], RIGID)
        along = cmath.rect(1, cmath.phase(1j * axis.towards(frame)))
        forces.append(np.array([[1, 0], [0, 1], [along.real, along.imag]]))
        for row in rows:
            holds = Freedom.PLUS_Z in row.holds, Freedom.MINUS_Z in row.holds
            columns = _columns(structure, body, row, pin, Mount(body.name))
            yield Support(body, row, MountedBearing(row.catalogue, holds, outer_turns=True), columns)
    if cage and open_ends:  # the open cheek takes half of each pin's force
        structure.give(np.concatenate(open_ends), np.hstack(forces), 2 * cage.posts.compliance / len(planets))


def _driven_side(gearbox: Gearbox, number: int, carrier: Mount, plane: float) -> int:
    """The side, along Z, of the cheek that takes a carrier's torque."""
    if carrier.body == HOUSING:
        return held_side(gearbox, number)
    body, hinges = gearbox.bodies[carrier.body], [each for each in gearbox.hinges if carrier.body in each.bodies]
    places = [carrier.station, *(hinge.station for hinge in hinges)]
    places += [(body.start + body.end) / 2] if isinstance(body, Shaft) else []
    return next((1 if place > plane else -1 for place in places if place is not None and place != plane), 1)


def add_hinge(structure: Structure, gearbox: Gearbox, hinge: Hinge) -> Numbers:
    """Link its bodies. Return the freedoms of its stops: the approach to that at low Z, and to that at high Z."""
    frame, (floating, holding) = gearbox.bodies[hinge.bodies[0]].frame, map(Mount, hinge.bodies)
    axes, point = axes_of(frame), frame.point((0.0, 0.0, hinge.station))
    structure.link(structure.between(floating, holding, point, axes[:, [X, Y, TWIST]]), RIGID)
    stops = [
        structure.between(floating, Mount(stop), point, side * axes[:, [Z]]) if stop else structure.columns(1)
        for side, stop in zip((-1, 1), hinge.stops, strict=True)
    ]
    return np.concatenate([*stops, structure.columns(FREEDOMS - 2)])
