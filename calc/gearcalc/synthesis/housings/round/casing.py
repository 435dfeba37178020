"""A round housing with what it holds: one stage with a ring.

Its `from` shaft comes in on side -1 and its `to` shaft leaves on side 1, and its members overhang them or float.
Distances are mm from the middle of the gears. A turning sun or pinion has a tooth on +X in that plane.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearcalc.data.gears.rims import RING_RIM
from gearcalc.design import Design
from gearcalc.findings import Finding
from gearcalc.model.couplings import Coupling, EyeBolts, RingDisc, StageReaction, Torque
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.housings.round.bolt_circles import BoltRing
from gearcalc.synthesis.housings.round.ports import End, Overhang
from gearcalc.synthesis.housings.round.shell import Room, Shell, ShellDuty, design_shell
from gearcalc.synthesis.internals.plates import STEEL, disc_mass, running_gap
from gearcalc.synthesis.internals.protocol import Hung, Internals, Setting
from gearcalc.synthesis.internals.ring_carrier import RingCarrier, size_ring_carrier
from gearcalc.train import LoadState, connect


@dataclass(frozen=True)
class Casing:
    ports: tuple[Overhang, Overhang]  # the `from` shaft's, then the `to` shaft's
    gap: float  # between parts that move against each other
    shell: Shell
    ring_diameter: float  # outside
    ring_bolts: BoltRing  # into the ring carrier, or through the housing
    ring_carrier: RingCarrier | None
    internals: Internals
    castings: tuple[str, str]  # of its halves; those at the two ends of a bearing housing are one part with it
    couplings: tuple[Coupling, ...]
    findings: tuple[Finding, ...]  # all, those of the bearings inside included

    @property
    def outer_radius(self) -> float:
        return self.shell.outer_radius

    @property
    def mass(self) -> float:
        """Kg of all that is in and around it, with bearing housings and shafts; an estimate on the high side."""
        return self.shell.mass

    @property
    def bores(self) -> tuple[float | None, ...]:
        """For each gear: the bore that no shaft decides, or the ring's outer diameter."""
        return *self.internals.bores, self.ring_diameter


def _hung(inside: Internals, ring_carrier: RingCarrier | None, side: int) -> Hung:
    if not ring_carrier or ring_carrier.side != side:
        return inside.hung(side)
    ring = inside.setting.stage.gears[-1]
    rim = disc_mass(2 * ring_carrier.flange_radius, (ring.d_a + ring.d_f) / 2, ring.total_width)
    return Hung(ring_carrier.name, ring_carrier.plate.hub[0], [*ring_carrier.masses(), (rim, 0.0)])


def _offset(setting: Setting, side: int) -> float:
    """Of a shaft's axis from the ring's."""
    return 0.0 if setting.stage.kind.coaxial or side == setting.ring_side else setting.stage.meshes[0].a


def _port(inside: Internals, ring_carrier: RingCarrier | None, side: int, shell: Shell) -> Overhang:
    hung = _hung(inside, ring_carrier, side)
    total = sum(mass for mass, _ in hung.masses)
    centre = sum(mass * at for mass, at in hung.masses) / total if total else 0.0
    return Overhang(hung.name, hung.hub_at, shell.end(side).wall_at, _offset(inside.setting, side), total, centre)


def _stated_outside(setting: Setting) -> tuple[str, float] | None:
    stated = setting.table.outer_diameter
    return (f"stage.{setting.index}.outer_diameter", stated) if stated else None


def _shafts(setting: Setting) -> tuple[tuple[str, str], list[bool]]:
    """Return the stage's two shafts, and whether each leads on to another stage."""
    links = connect(setting.design).stages
    own = links[setting.index].from_, links[setting.index].to
    return own, [sum(name in (link.from_, link.to) for link in links) > 1 for name in own]


def _freedom(setting: Setting, side: int) -> int:
    """How free a half is outside. A box is most in the way, then the larger stage of a stack, then any other."""
    end = setting.end(side)
    if end.standoff is not None:
        return 0
    return 1 if end.stacked and not end.floats else 3 - _shafts(setting)[1][side > 0]


def _wall_torque(setting: Setting, side: int) -> float:
    """The stage's greatest torque; or the sun's, for a wall whose bearings carry nothing but a floating sun's shaft."""
    end, loads = setting.end(side), (shaft.radial_load + shaft.axial_load for shaft in setting.design.shaft)
    light = end.floats and end.standoff is None and not any(loads) and not setting.table.helix_angle
    return max(map(setting.torque, [side] if light else (-1, 0, 1))) / setting.stage.meshes[0].K_A


def _held_torque(setting: Setting) -> Torque:
    """The torque on the housing. In a stack that of the smaller stages adds to it, at most to the carrier's."""
    return Torque(setting.side(None) if any(end.stacked for end in setting.ends) else 0)


def _neighbour_loads(setting: Setting) -> tuple[float, float]:
    """Return, for each half that faces another housing, the outside force on the bearing housing of the other half."""
    own, inner = _shafts(setting)
    stated = {shaft.name: shaft.radial_load + shaft.axial_load for shaft in setting.design.shaft}
    low, high = (stated.get(own[1 - i], 0.0) if inner[i] and not inner[1 - i] else 0.0 for i in (0, 1))
    return low, high


def _size_shell(inside: Internals, ring_carrier: RingCarrier | None, ring_bolts: BoltRing | None) -> Shell:
    setting, joints = inside.setting, inside.joint_faces()
    stage, gap, ring = setting.stage, setting.gap, setting.stage.gears[-1]
    rooms, contents = {side: inside.room(side, joints[side]) for side in (-1, 1)}, stage.gears[0].mass + inside.mass
    radii = [ring_carrier.flange_radius + 2 * gap if ring_carrier else ring.d_f / 2 + gap, inside.standing_radius + gap]
    # The flanges that hold the bearings go in through the housing.
    held = (side for side in (-1, 1) if not setting.end(side).stacked)
    radii += [_offset(setting, side) + setting.end(side).cover.diameter / 2 + gap for side in held]
    if ring_carrier and ring_bolts:
        side, plate = ring_carrier.side, ring_carrier.plate
        wide = max(plate.back, ring_carrier.face + ring_carrier.flange + ring_bolts.d)
        rooms[side] = Room(setting.end(side), joints[side], wide, plate.hub[1], plate.boss_diameter)
        contents += sum(mass for mass, _ in _hung(inside, ring_carrier, side).masses)
    else:
        contents += disc_mass(1.15 * ring.d_f + 30, ring.d, sum(joints.values()))
    duty = ShellDuty(
        f"{stage.name}-housing",
        float(math.ceil(max(radii))),
        setting.torque(_held_torque(setting)),
        setting.torque(_held_torque(setting), peak=True),
        (_wall_torque(setting, -1), _wall_torque(setting, 1)),
        setting.side_force,
        gap,
        contents,
        (rooms[-1], rooms[1]),
        cooled=stage.loss if stage.oil.pumped else None,
        freedom=(_freedom(setting, -1), _freedom(setting, 1)),
        neighbour_loads=_neighbour_loads(setting),
        hangs=any(end.stacked and not end.floats for end in setting.ends) and not any(_neighbour_loads(setting)),
    )
    if not ring_carrier:
        least = math.ceil(ring.d_f + 2 * RING_RIM * ring.m_n)
        duty = replace(duty, stated=_stated_outside(setting), least_outside=least)
    return design_shell(duty)


def design_casing(
    design: Design, index: int, stage: StageResult, states: Sequence[LoadState], ends: tuple[End, End]
) -> Casing:
    """Size and rate all that a stage needs beside its gears and shafts.

    What cannot be carried or assembled gives findings. Only stated sizes that cannot be built raise DesignError.
    """
    setting = Setting(design, index, stage, states, ends, float(running_gap(design, stage.meshes[0].a)))
    inside = stage.kind.extension("internals", Internals).sized(setting)
    ring_carrier, bolts, couplings = None, None, list(inside.couplings)
    if side := setting.ring_side:
        loads = setting.torque(side), setting.side_force
        ring_carrier, bolts = size_ring_carrier(
            stage, side, setting.end(side), inside.reach(side), loads, _stated_outside(setting), setting.gap
        )
        parts, plate = (ring_carrier.name, stage.gears[-1].name), ring_carrier.plate
        disc = RingDisc(
            name=f"{ring_carrier.name}-disc",
            parts=parts,
            carries=StageReaction(index, Torque(side), plate.hub_diameter),
            thickness=plate.thickness,
            steel=STEEL,
            ruling_section=ring_carrier.ruling_section,
        )
        couplings += [disc, *bolts.couplings(parts, index, Torque(side))]
    shell, castings = _size_shell(inside, ring_carrier, bolts), (setting.casting(-1), setting.casting(1))
    couplings += shell.bolts.couplings(castings, index, _held_torque(setting))
    if shell.eye:
        mass = None if shell.findings else shell.mass
        couplings.append(EyeBolts(name=f"{shell.name}-eye-bolts", parts=castings, eye=shell.eye, mass=mass))
    return Casing(
        (_port(inside, ring_carrier, -1, shell), _port(inside, ring_carrier, 1, shell)),
        setting.gap,
        shell,
        2 * (ring_carrier or shell).flange_radius,
        bolts or shell.bolts,
        ring_carrier,
        inside,
        castings,
        tuple(couplings),
        (*inside.findings, *shell.findings),
    )
