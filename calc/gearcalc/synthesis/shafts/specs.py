"""What is known of each shaft before it has any size."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.design import Design
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.machine import GearJoint
from gearcalc.design.schema.stage import Floating
from gearcalc.findings import Code, DesignError, Finding, warning
from gearcalc.model.bodies import Beyond
from gearcalc.synthesis.layout.gear_planes import GearPlane
from gearcalc.synthesis.layout.members import ShaftMember
from gearcalc.synthesis.layout.topology import Exit, Side
from gearcalc.synthesis.shafts.clutches import ClutchSize, bore_around
from gearcalc.train import Train

HOLLOW_PAYS = 120.0  # mm; a thinner shaft saves too little mass to pay for its bore


@dataclass(frozen=True)
class ShaftSpec:
    name: str
    key: str  # the path of its table in the design file, for messages
    stated: StatedShaft
    exits: Mapping[Side, Exit]
    members: tuple[ShaftMember, ...]  # from low Z to high
    bores: Mapping[int, float]  # that the design states for its gears, by stage
    clutches: Mapping[Side, ClutchSize]
    in_box: bool
    floats: bool  # a double helix locates it, and so its bearings must not
    hollow: bool | None  # None leaves it to its size
    torque: float  # the greatest, without the application factor
    end_torque: float
    K_A: float
    gap: float  # the least between what turns and what stands
    speed: Numbers
    quill_speed: float = 0.0  # the greatest of a shaft that passes through this one

    @property
    def inner(self) -> tuple[ShaftMember, ...]:
        return tuple(member for member in self.members if member.side is None)

    def member(self, stage: int) -> ShaftMember:
        return next(member for member in self.members if member.stage == stage)

    def overhung(self, side: Side) -> ShaftMember | None:
        return next((member for member in self.members if member.side == side), None)

    @property
    def quill(self) -> float | None:
        """The diameter of another shaft that passes through this one."""
        return next((c.quill for c in self.clutches.values() if c.quill and c.other == self.name), None)

    @property
    def least_bore(self) -> float:
        return bore_around(self.quill, self.gap) if self.quill else 0.0

    @property
    def bore_is_open(self) -> bool:
        """Whether it is bored only to save mass."""
        return (self.compact if self.hollow is None else self.hollow) and self.stated.bore is None and not self.quill

    @property
    def compact(self) -> bool:
        """Whether its bearings are in a round housing, and carry no hub or gear."""
        return not self.in_box and all(member.socket or member.integral for member in self.members)

    @property
    def facing(self) -> int:
        """1 if opposed bearings stand face to face; -1 if back to back, as they do under a member that overhangs."""
        return 1 if self.in_box else -1

    def thickening(self, between: bool = False, stage: int | None = None) -> str:
        """How to get a thicker shaft, as a clause: `between` its bearings or not, and under the hub of a `stage`."""
        at_bearings = [f"{self.key}.{key}" for key in ("diameter", "bearings") if self.stated.stated(key)]
        in_hubs = [f"stage.{number}.bore" for number, bore in self.bores.items() if bore]
        if stage is not None and self.bores.get(stage):
            keys = [f"stage.{stage}.bore"]
        elif between and self.stated.body_diameter:
            keys = [f"{self.key}.body_diameter"]
        else:
            keys = at_bearings or in_hubs
        if keys:
            return f"enlarge or leave open {' and '.join(keys)}"
        return "use larger gears, or a layout.bearing_catalogue with larger bearings"

    @property
    def thrust(self) -> float:
        """The greatest, with the application factor."""
        net = np.abs(np.sum([member.thrust for member in self.members], axis=0)).max()
        return self.K_A * float(net) + abs(self.stated.axial_load)

    @property
    def collar_side(self) -> Side | None:
        """In a bearing housing both bearings go on from one end. This is the other: the largest member's."""
        overhung = [member for member in self.members if member.side]
        if self.in_box:
            return None
        return max(overhung, key=lambda m: (m.integral, m.gear.d_a if m.gear else 0, bool(m.socket))).side


def in_order(hung: Sequence[ShaftMember], order: Sequence[GearPlane]) -> tuple[ShaftMember, ...]:
    return tuple(sorted(hung, key=lambda member: (member.side or 0, 0 if member.side else order.index(member.stage))))


def floating_shafts(
    design: Design, train: Train, hung: Mapping[str, Sequence[ShaftMember]], torques: Mapping[str, float]
) -> tuple[set[str], list[Finding]]:
    """Of the shafts that double helices tie together, one is located and the others must follow it."""
    housing = ""
    ties = []
    for link, stage in zip(train.stages, design.stage, strict=True):
        if stage.double_helical:  # a gear on a pin floats, and passes the tie on
            shafts = dict(zip(stage.kind.on_shafts(stage), link.shafts, strict=True))
            free = (*stage.kind.pinned, *[0] * (stage.floating == Floating.SUN))  # and a sun slides in its socket
            held = (shafts.get(gear, housing) for gear in range(len(stage.teeth)) if gear not in free)
            ties += [(link.name, *pair) for pair in itertools.pairwise(held)]
    thrusting = {shaft for shaft, members in hung.items() if any(member.thrust.any() for member in members)}
    thrusting |= {shaft.name for shaft in design.shaft if shaft.axial_load}
    anchored = thrusting | {housing}
    located, floating = set(anchored), set[str]()
    for first in sorted(train.shafts, key=lambda shaft: -torques[shaft]):
        while reached := {b for _, *pair in ties for a, b in (pair, pair[::-1]) if a in located | floating} - (
            located | floating
        ):
            floating |= reached
        if first not in floating:
            located.add(first)
    findings = [
        warning(
            Code.AXIAL_LOCATION,
            name,
            "both members of this double-helical stage are located, because thrust acts on them, so the helices share "
            "the load only as well as they are shimmed; make the neighbouring stages spur or double helical too",
        )
        for name, *pair in ties
        if anchored.issuperset(pair)
    ]
    return floating, findings


def stated_problems(spec: ShaftSpec) -> Iterator[str]:
    """Keys of a shaft's table that have nothing to act on."""
    free = any(way.kind == Beyond.OPEN or way.through for way in spec.exits.values())
    for key in ("end", "radial_load", "axial_load"):
        if getattr(spec.stated, key) and not free:
            yield f'{spec.key}.{key}: "{spec.name}" has no free end; state it for the input or an output'
    made = [member for member in spec.members if not member.socket]
    if spec.stated.joint == GearJoint.INTEGRAL and made and not any(member.gear or member.integral for member in made):
        yield f'{spec.key}.joint: "{spec.name}" carries no gear that could be "integral"; use "spline" or "key"'
    if spec.stated.joint == GearJoint.INTEGRAL and any(spec.bores.values()):
        yield f'{spec.key}.joint: "integral" contradicts the `bore` of a gear on "{spec.name}"; remove one of them'
    bore, least = spec.stated.bore, spec.least_bore
    if bore is not None and bore < least:
        yield f"{spec.key}.bore: {bore:g} has no room for the shaft inside it; state {least:g} or more"
    for stage, seat in spec.bores.items():
        if bore and 0 < seat < bore:
            yield (
                f"{spec.key}.bore: {bore:g} is larger than the {seat:g} of stage.{stage}.bore, the seat of a gear on "
                f'"{spec.name}"; leave one of them open'
            )
    if spec.stated.body_diameter and not spec.in_box:
        yield f'{spec.key}.body_diameter: "{spec.name}" has no gear between its bearings; remove the key'
    if spec.stated.joint and not made:
        but = " but a floating sun" * bool(spec.members)
        yield f'{spec.key}.joint: "{spec.name}" carries no gear{but}; remove the key'


def refuse(problems: Iterator[str]) -> None:
    if listed := tuple(problems):
        raise DesignError(*listed)
