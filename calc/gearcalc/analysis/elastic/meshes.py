"""Meshes as rows of springs along the face, after ISO 6336-1:2019 annex E. N and mm.

Each helix is one element. Its freedoms are the first Legendre terms of the flanks' approach along the face, measured on
the transverse line of action; so the first freedom's force is F_bt.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from numpy.polynomial import legendre

from gearcalc.analysis.elastic.solver import FREEDOMS
from gearcalc.analysis.elastic.structure import RIGID, Mount, Structure, axes_of
from gearcalc.arrays import Numbers
from gearcalc.elements.beam import ANNEX_E, SHEAR_MODULUS, sections
from gearcalc.geometry.form import Hand
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Shaft
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.gears import Mesh, MountedGear
from gearcalc.parts.segments import Segment, Teeth
from gearcalc.rating.results import GearResult, StageResult

SLICES = 96  # of one helix
FLANKS = (1, -1)  # the sign of the torque that drives a mesh's first gear
_POINTS, _WEIGHTS = legendre.leggauss(12)
_TERMS = _WEIGHTS[:, None] * legendre.legvander(_POINTS, FREEDOMS - 1) * (np.arange(FREEDOMS) + 0.5)
_WAVES = np.arange(2, 17)  # round a ring, in the shapes in which it bends
_WALL = 0.25  # thickness over length of the wall that holds a ring; an estimate


@cache
def slices(count: int) -> tuple[Numbers, Numbers]:
    """The middle of each slice, from -1 at low Z to 1, and the share that each freedom has in its approach."""
    middles = (2 * np.arange(count) + 1) / count - 1
    return middles, legendre.legvander(middles, FREEDOMS - 1)


def flank_force(frame: Frame, towards: complex, alpha_wt: float, beta: float, flank: int) -> Numbers:
    """What a gear puts on its mate for an F_bt of 1, if it meshes `towards` its own x + iy. Angles are radians.

    `beta` is the helix angle on the working circle, positive for a right hand.
    """
    across = towards * complex(math.sin(alpha_wt), flank * math.cos(alpha_wt))
    thrust = -flank * math.cos(alpha_wt) * math.tan(beta)
    return np.append(frame.matrix[:3, :3] @ (across.real, across.imag, thrust), np.zeros(3))


def face_columns(structure: Structure, ends: Sequence[tuple[Mount, Numbers]], face: Numbers, force: Numbers) -> Numbers:
    """A helix's freedoms. `ends` are each gear's mount and its pitch point in mid-face, and `face` runs along that."""
    columns, wrenches = structure.columns(FREEDOMS), force[:, None] * _TERMS[:, None, :]
    for sign, (mount, middle) in zip((1, -1), ends, strict=True):
        structure.act(columns, mount, middle + _POINTS[:, None] * face / 2, sign * wrenches)
    return columns


@dataclass(frozen=True)
class HelixContact:
    mesh: Mesh
    width: float
    stiffness: float  # N/mm for each mm of its width
    columns: dict[int, Numbers]  # by flank

    @property
    def reference(self) -> Numbers:
        return np.asarray(self.stiffness * self.width / (2 * np.arange(FREEDOMS) + 1))


def mount_of(gearbox: Gearbox, stage: int, body: str) -> Mount:
    """How a stage's gear or carrier sits on this body."""
    hubs = (member for member in gearbox.stages[stage].members if member.shaft == body and not member.integral)
    return next((Mount(body, hub.station, hub.grip) for hub in hubs), Mount(body))


def held_side(gearbox: Gearbox, stage: int) -> int:
    """The side, along Z, from which the housing holds a fixed sun or carrier: that of the other one's shaft."""
    ring = max((gear for gear in gearbox.gears.values() if gear.stage == stage), key=lambda gear: gear.index)
    member = next(member for member in gearbox.stages[stage].members if member.shaft != ring.body)
    shaft = gearbox.bodies[member.shaft]
    return -1 if isinstance(shaft, Shaft) and shaft.start + shaft.end < 2 * member.plane else 1


def _fixed_sun(structure: Structure, gearbox: Gearbox, gear: MountedGear, rated: GearResult) -> Mount:
    """A sun that the housing holds by one end still twists."""
    housing, low = gearbox.bodies[HOUSING].frame, gear.plane - gear.width / 2
    frame = housing.holding(Frame((*gear.centre, 0.0)))
    teeth = Segment(gear.width, rated.d_a, teeth=Teeth(rated.name, rated.form, gear.width / 2))
    structure.add(
        gear.name, frame, partial(sections, [teeth], [Segment(gear.width, gear.bore or 0)], low, teeth=ANNEX_E)
    )
    end = frame.point((0.0, 0.0, gear.plane + held_side(gearbox, gear.stage) * gear.width / 2))
    structure.link(structure.on(Mount(gear.name), end, axes_of(frame)), RIGID)
    return Mount(gear.name)


def _bend_ring(structure: Structure, ring: GearResult, pushes: Sequence[tuple[int, complex, complex]]) -> None:
    """Let a ring bend, without stretching, under forces given as a column, a direction from its centre, and x + iy.

    A shape of n waves has the stiffness π E I (n² − 1)² / R³, and shears the wall that holds the ring by 1 / n.
    """
    columns, at, force = map(np.array, zip(*pushes, strict=True))
    assert ring.outer_diameter
    rim, radius, n = (ring.outer_diameter - ring.d_f) / 2, (ring.outer_diameter + ring.d_f) / 4, _WAVES[:, None]
    own = force / at
    shapes = (own.real + 1j * own.imag / n) * at**n
    bending = ring.material.youngs_modulus * ring.total_width * rim**3 / 12 * (_WAVES**2 - 1) ** 2 / radius**3
    stiffness = math.pi * (bending + radius * SHEAR_MODULUS * _WALL / _WAVES**2)
    structure.give(columns, np.vstack([shapes.real, shapes.imag]), np.tile(1 / stiffness, 2))


def helices(structure: Structure, gearbox: Gearbox, number: int, stage: StageResult) -> Iterator[HelixContact]:
    """Put a stage's meshes into the structure."""
    gears = {name: gear for name, gear in gearbox.gears.items() if gear.stage == number}
    mounts = {
        name: _fixed_sun(structure, gearbox, gear, stage.gears[0])
        if gear.body == HOUSING and not stage.gears[gear.index].internal
        else mount_of(gearbox, number, gear.body)
        for name, gear in gears.items()
    }
    centres = {name: np.array(gearbox.bodies[g.body].frame.point((*g.centre, g.plane))) for name, g in gears.items()}
    frame, on_ring = gearbox.bodies[next(iter(gears.values())).body].frame, []
    axis = frame.matrix[:3, 2]
    for index, rated in enumerate(stage.meshes):
        first, second = stage.gears[index : index + 2]
        narrow, inward = min(first, second, key=lambda gear: gear.b), -1 if second.internal else 1
        alpha, beta = math.radians(rated.alpha_wt), math.radians(first.form.beta)
        beta = math.atan(math.tan(beta) * rated.d_w[0] / first.d)
        halves = [(-1, beta), (1, -beta)] if first.hand == Hand.DOUBLE else [(0, beta)]
        for mesh in (mesh for mesh in gearbox.meshes if (mesh.stage, mesh.index) == (number, index)):
            own, mate = (centres[name] for name in mesh.gears)
            towards = cmath.rect(inward, cmath.phase(frame.across(mate - own)))
            radial, plane = (
                frame.matrix[:3, :2] @ (towards.real, towards.imag),
                (own if narrow is first else mate) @ axis,
            )
            pitch_points = own + radial * rated.d_w[0] / 2, mate - inward * radial * rated.d_w[1] / 2
            for side, hand in halves:
                station, columns = plane + side * (narrow.gap + narrow.b) / 2, {}
                ends = [
                    (mounts[n], at + (station - at @ axis) * axis)
                    for n, at in zip(mesh.gears, pitch_points, strict=True)
                ]
                for flank in FLANKS:
                    force = flank_force(frame, towards, alpha, hand, flank)
                    columns[flank] = face_columns(structure, ends, narrow.b * axis, force)
                    on_ring += [(columns[flank][0], towards, frame.across(force[:3]))] * second.internal
                yield HelixContact(mesh, narrow.b, 1000 * rated.c_gamma_beta, columns)
    if on_ring:  # which may have been rated before its rim was sized
        ring, built = stage.gears[-1], gearbox.bores(number)[-1]
        _bend_ring(structure, replace(ring, outer_diameter=built or ring.outer_diameter), on_ring)
