"""Checks what a fitter needs beside room for bolts: means to lift each part, and to tighten and lock each lock nut."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearcalc.analysis.assembly.reach import instances_met, moved, probes
from gearcalc.data.bolts import EYE_BOLTS
from gearcalc.data.lock_nuts import spanner_diameter
from gearcalc.elements.joints.bolted import LIFTED_BY_HAND, check_eye_bolts
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Holes, Part, PartKind, Purpose
from gearcalc.parts.mass import part_mass
from gearcalc.parts.metal import bounds

# What is round and bare enough for a soft sling, round it or through its bore.
SLUNG = PartKind.GEAR, PartKind.SHAFT, PartKind.COUPLING, PartKind.BUSH, PartKind.SPACER, PartKind.NUT
_IN_THE_WAY = PartKind.GEAR, PartKind.SHAFT, PartKind.CARRIER
_HOOK = 1.3  # the room that the head of a hook spanner takes, over that of a socket


def lifted_masses(gearbox: Gearbox) -> dict[str, float]:
    """The kg that hang on each made part too heavy for hands. A shaft or carrier goes in with all it carries."""
    masses = {name: part_mass(part) for name, part in gearbox.placed.items() if part.made}
    carried: dict[str, float] = defaultdict(float)
    for one in gearbox.instances:
        if rotor := gearbox.rotors.get(one.body):
            carried[rotor.carrier or rotor.name] += masses.get(one.part) or gearbox.parts[one.part].mass or 0.0
    for one in gearbox.instances:
        if gearbox.parts[one.part].kind in (PartKind.SHAFT, PartKind.CARRIER) and one.part in masses:
            masses[one.part] = max(masses[one.part], carried[one.body])
    return {name: mass for name, mass in masses.items() if mass > LIFTED_BY_HAND}


def _lifts(holes: Holes, mass: float) -> bool:
    eye = max((eye for eye in EYE_BOLTS if eye.d <= holes.diameter), key=lambda eye: eye.d, default=None)
    return bool(eye and holes.centres and check_eye_bolts("", eye, min(len(holes.centres), 2), mass).passed)


def has_lifting_points(part: Part, mass: float) -> bool:
    """Whether eye bolts in its own threads lift it. A casting's screw holes and threads serve too."""
    casting = part.kind == PartKind.HOUSING
    usable = (h for h in part.holes if h.purpose == Purpose.LIFTING or (casting and len(h.centres) > 1 and not h.fit))
    return any(_lifts(holes, mass) for holes in usable)


def _unlifted(gearbox: Gearbox) -> Iterator[Finding]:
    for name, mass in lifted_masses(gearbox).items():
        part = gearbox.parts[name]
        if part.kind not in SLUNG and not has_lifting_points(part, mass):
            message = (
                f"{mass:.0f} kg are too heavy for hands, and it has no threads for eye bolts. Lift it with a clamp."
            )
            yield warning(Code.LIFTING, name, message)


def is_lock_nut(part: Part) -> bool:
    return part.kind == PartKind.NUT and part.body is not None


def _untightened(gearbox: Gearbox) -> Iterator[Finding]:
    for part in gearbox.placed.values():
        if (part.kind == PartKind.BOLT and not part.bolt) or (is_lock_nut(part) and not part.torque):
            yield error(Code.TIGHTENING, part.name, "The assembly sheet has no tightening torque for it.")


def _unreached(gearbox: Gearbox) -> Iterator[Finding]:
    """A socket spanner must pass over a nut from either side, or a hook spanner swing round it.

    Only the shaft and its gears and carriers are in the way: they get their nuts before they go into the housing.
    """
    for nut in (one for one in gearbox.instances if is_lock_nut(gearbox.parts[one.part])):
        (_, _, low), (outside, _, high) = bounds(gearbox.parts[nut.part]).tolist()
        socket = spanner_diameter(2 * outside) / 2
        own = [one for one in gearbox.instances if one.body == nut.body and gearbox.parts[one.part].kind in _IN_THE_WAY]
        wall, far = (outside + 0.5, socket - 0.5), 4 * outside
        ways = [probes(wall, low, far), probes(wall, high - far, high)]
        ways.append(probes(np.linspace(outside + 0.5, _HOOK * socket, 8).tolist(), low, high))
        met = instances_met(replace(gearbox, instances=tuple(own)), [moved(way, nut.placement.matrix) for way in ways])
        if all(met):
            part = next(one.part for one in own if one.name in met[-1])
            message = f"No spanner reaches it: a socket needs Ø{2 * socket:.0f}, and {part} is in the way."
            yield error(Code.SPANNER_ROOM, nut.name, f"{message} Use a larger centre distance, or a thinner shaft.")


def _unlocked(gearbox: Gearbox) -> Iterator[Finding]:
    """A hub at a shaft's tip has nothing else to keep it on."""
    for shaft in gearbox.shafts.values():
        for ring in (ring for ring in shaft.retainers if ring.nut and not ring.nut.washer):
            at_tip = min(ring.start - shaft.start, shaft.end - ring.end) < ring.end - ring.start
            if at_tip and any(min(abs(hub.end - ring.start), abs(hub.start - ring.end)) < 0.01 for hub in shaft.hubs):
                yield error(Code.LOCK_WASHER, shaft.name, "The nut that holds the hub on its tip has no lock washer.")


def check_fitting(gearbox: Gearbox) -> tuple[Finding, ...]:
    return (*_unlifted(gearbox), *_untightened(gearbox), *_unreached(gearbox), *_unlocked(gearbox))
