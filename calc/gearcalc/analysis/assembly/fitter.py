"""Checks what a fitter needs beside room for bolts: means to lift each part, and to tighten and lock each lock nut."""

from collections import defaultdict
from collections.abc import Iterator

from gearcalc.data.bolts import EYE_BOLTS
from gearcalc.elements.joints.bolted import LIFTED_BY_HAND, check_eye_bolts
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Holes, Part, PartKind, Purpose
from gearcalc.parts.mass import part_mass

# What is round and bare enough for a soft sling, round it or through its bore.
SLUNG = PartKind.GEAR, PartKind.SHAFT, PartKind.COUPLING, PartKind.BUSH, PartKind.SPACER, PartKind.NUT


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


def check_fitting(gearbox: Gearbox) -> tuple[Finding, ...]:
    return (*_unlifted(gearbox), *_untightened(gearbox))
