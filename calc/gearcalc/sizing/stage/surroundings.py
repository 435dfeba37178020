"""Guesses, on arrays, what the arrangement will put around a stage's gears and what that asks of them.

The guesses only steer the search. Their constants are fits to arranged gearboxes, and `evaluate` has the last word.
"""

import math
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.rims import LEAST_RIM
from gearcalc.design import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating.conditions import StageConditions
from gearcalc.sizing.arrays import Rows
from gearcalc.sizing.stage.load_factors import PLANET_STIFFNESS, is_corrected
from gearcalc.sizing.stage.loads import Loads
from gearcalc.sizing.stage.protocol import search_of
from gearcalc.standards.conditions import tangential_force
from gearcalc.synthesis.layout import estimates as room
from gearcalc.train import bearing_life, life

ROLLER_EXPONENT = 10 / 3
_FLOOR_EXPONENT = 0.25  # of the torque, with which a size that proved necessary is carried over to other loads
_COMPLIANCES = (0.15, 0.25, 0.35)  # for one, two and more stages in a box, times the cube root of its greatest torque
_SPANS = (8.0, 10.5, 13.0)  # mm, likewise
_PINION_BENDING = 110.0  # MPa at the root circle of a pinion on such a span, beyond which its shaft seldom passes
_FIRST_RESERVE = 1.05  # on the width, which costs little of the whole mass, and often spares a second proof
_OVERHANG = 2.0  # on the load of a bearing beside an overhung gear
_SEAT, _SPACER = 1.15, 1.4  # diameter of a hub's seat, and of what lies beside it, over `room.shaft_diameter`
_HUB = 1.5  # a bored gear's least root diameter over its bore
_PLANET_BORE = 0.82  # of its root diameter
_BOLT_FLANGE = (12.0, 3.2)  # mm for the bolts, and mm for each root of the torque over the diameter in kN


@dataclass(frozen=True)
class Constraints:
    """What a stage's surroundings asked of it in earlier proposals. Sizes are as `floor_of` gives them."""

    # The width that it needs in the finished gearbox, over what the search's rating says. Tables do not depend on it.
    derating: float = field(default=1.0, compare=False)
    compliance: float = 0.0  # µm of f_sh for a unit of `bending`; 0 leaves f_sh to the rating
    span: float = 0.0  # mm between the bearings of its shafts
    planet_stiffness: float = PLANET_STIFFNESS  # from which K_γ is guessed
    distance: float = 0.0
    roots: tuple[float, ...] = (0.0, 0.0, 0.0)  # root diameter of each gear
    shaft_radius: float = 0.0  # that a neighbouring stage's gear must keep clear of
    planet_reserve: float = 1.0  # on the estimated capacity of the planets' bearings
    spur: bool = False
    resonance_margin: float = 1.0  # on N, which the gears' true bores and rims move away from the search's
    pitch_speed: float = math.inf  # m/s at most, for a stated bath
    material: tuple[str | None, ...] = ()  # of each gear, where an open one must be that of another on its shaft
    # The most, in mm, that `layout.max_size` leaves for the gears' length and height, and for the width of a helix.
    ceilings: tuple[float, ...] = (math.inf,) * 3

    def with_root(self, gear: int, least: float) -> "Constraints":
        return replace(self, roots=tuple(max(old, least * (i == gear)) for i, old in enumerate(self.roots)))


@dataclass(frozen=True, eq=False)
class Ends(Rows):
    """What takes room in a box: at a stage's `from` end, at its `to` end, and on the next shaft inwards from each."""

    tips: Array  # radius; 0 for a gear that is not in the box
    shafts: Array  # radius beside the gear
    bearings: Array  # outside diameter


def floor_of(size: Array, torque: Array) -> Array:
    return size / torque**_FLOOR_EXPONENT


def seat_diameter(torque: Array) -> Array:
    return _SEAT * room.shaft_diameter(torque)


def bending(force: Array, width: Array, diameter: Array) -> Array:
    """What a mesh's misalignment grows with, on shafts of a given span, for the smaller gear's diameter."""
    return force * width / diameter**3


def first_constraints(design: Design, torques: Array) -> list[Constraints]:
    """Before any proposal, from each stage's greatest torque."""
    boxed = [design.scope == Scope.GEARBOX and not stage.kind.overhung for stage in design.stage]
    count, scale = min(sum(boxed), len(_SPANS)) - 1, float(np.cbrt(max(torques * boxed)))
    return [
        Constraints(
            derating=_FIRST_RESERVE if design.scope == Scope.GEARBOX else 1.0,
            compliance=_COMPLIANCES[count] * scale * (in_box and not is_corrected(design, stage)),
            span=_SPANS[count] * scale * in_box,
            material=stage.material,
        )
        for in_box, stage in zip(boxed, design.stage, strict=True)
    ]


def wear(loads: Loads) -> Array:
    """Speed × hours of the first gear at its greatest torque, that would wear a roller bearing as the loads do."""
    return (np.abs(loads.speed) * loads.hours * (np.abs(loads.torque) / loads.peak) ** ROLLER_EXPONENT).sum(axis=0)


def _torques(gears: GearSet, loads: Loads) -> list[Array]:
    """The greatest on each gear. For an idler, that of a shaft which is as hard loaded as its own."""
    shares = (gear.z / gears.gears[0].z / (1 + gears.is_intermediate(i)) for i, gear in enumerate(gears.gears))
    return [loads.peak * share for share in shares]


@dataclass(frozen=True, eq=False)
class Surroundings:
    design: Design
    stage: Stage
    constraints: Constraints

    @property
    def _housed(self) -> bool:
        return self.design.scope == Scope.GEARBOX

    def f_sh(self, gears: GearSet, loads: Loads) -> list[Array] | None:
        force, compliance = tangential_force(gears, loads.running_peak), self.constraints.compliance
        return [compliance * bending(force, m.b_helix, m.d_1) for m in gears.meshes] if compliance else None

    def bores(self, gears: GearSet, loads: Loads) -> Array:
        """Each gear's bore, or a ring's outer diameter."""
        bores = []
        for index, (gear, torque) in enumerate(zip(gears.gears, _torques(gears, loads), strict=True)):
            most = gear.d_f - 2 * LEAST_RIM * gear.m_n
            if not self._housed:
                bore = gear.d_i
            elif gear.internal:
                bore = np.maximum(
                    gear.d_i, gear.d_f + 2 * (_BOLT_FLANGE[0] + _BOLT_FLANGE[1] * np.sqrt(torque / gear.d_f))
                )
            elif index in gears.pinned:
                bore = np.clip(most, 0, _PLANET_BORE * gear.d_f)
            else:
                seat = seat_diameter(torque)
                bore = np.where(seat <= np.minimum(most, gear.d_f / _HUB), seat, 0.0)
            bores.append(bore + np.zeros(len(loads)))
        return np.array(bores)

    def _shafts(self, gears: GearSet, loads: Loads) -> tuple[Array, Array]:
        """For each of a stage's shafts, the outside diameter of its bearings, and its radius beside the gear."""
        if self.stage.kind.coaxial:  # its meshes' forces cancel
            return room.bearing_diameter(loads.shaft_torque, 0.0, 0.0, 0.0), np.zeros_like(loads.shaft_torque)
        force, worn = tangential_force(gears, loads.peak) / np.cos(gears.meshes[0].alpha_wt), wear(loads)
        diameters, radii = [], []
        for index, (gear, torque) in enumerate(zip(gears.gears, _torques(gears, loads), strict=True)):
            speed = worn * gears.gears[0].z / gear.z / life(self.design)
            load = force * (_OVERHANG if self.stage.kind.overhung else 1 + gears.is_intermediate(index))
            diameters.append(room.bearing_diameter(torque, load, speed, bearing_life(self.design)))
            radii.append(_SPACER * room.shaft_diameter(torque) / 2)
        return np.array(diameters), np.array(radii)

    def ends(self, gears: GearSet, loads: Loads) -> Ends:
        diameters, radii = self._shafts(gears, loads)
        tips = np.array([gear.d_a / 2 * (not self.stage.kind.overhung) + np.zeros(len(loads)) for gear in gears.gears])
        least = self.constraints.shaft_radius / floor_of(1.0, loads.shaft_torque.max(axis=0))
        shafts = np.vstack([radii[[0, -1]], np.maximum(radii[[1, -2]], least)])
        return Ends(tips[[0, -1, 1, -2]], shafts, diameters[[0, -1, 1, -2]])

    def room_needed(self, gears: GearSet, loads: Loads) -> Array:
        """The factor by which the gears would have to grow to leave room for their shafts and bearings."""
        torque, first = loads.shaft_torque.max(axis=0), gears.gears[0]
        needs = [self.constraints.distance / floor_of(mesh.a, torque) for mesh in gears.meshes]
        needs += [root / floor_of(g.d_f, torque) for root, g in zip(self.constraints.roots, gears.gears, strict=False)]
        if self._housed:
            needs.append(room.least_pinion_root(loads.peak) / first.d_f)
            needs += search_of(self.stage.kind).room_needed(self.stage, gears, loads)
            if not self.stage.kind.overhung:
                needs.append(room.least_pinion_root(loads.shaft_torque[1]) / gears.gears[-1].d_f)
                force = self.design.duty.application_factor * tangential_force(gears, loads.peak)
                bent = np.cbrt(32 / np.pi * force * self.constraints.span / 5 / _PINION_BENDING)
                needs += [bent / gear.d_f for gear in gears.gears]
                diameters, _ = self._shafts(gears, loads)
                needs += [room.least_centre_distance(*diameters[i : i + 2]) / m.a for i, m in enumerate(gears.meshes)]
        return reduce(np.maximum, needs)

    def greatest_width(self, gears: GearSet, loads: Loads) -> Array:
        spanned = search_of(self.stage.kind).greatest_width(self.design, gears, loads) if self._housed else np.inf
        return np.minimum(np.maximum(spanned, 1), self.constraints.ceilings[2])

    def planet_usage(self, conditions: StageConditions, loads: Loads) -> Array:
        """The load on the planets' bearings over what they can last under; 0 without planets."""
        if not self._housed:
            return np.zeros(len(loads))
        return self.constraints.planet_reserve * search_of(self.stage.kind).bearing_usage(conditions, loads)
