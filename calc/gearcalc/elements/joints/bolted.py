"""Preloaded bolts after VDI 2230-1, simplified; dowels in shear; eye bolts. N, mm and MPa.

Loads include the application factor, and are those of the whole joint. Bolts share them equally: for a tilting
moment, pass the most loaded bolt's force times the count.
"""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

from gearcalc.data.bolts import CLASSES, DOWEL_DIAMETERS, EYE_BOLTS, SCREWS, EyeBolt, Screw
from gearcalc.data.threads import Thread
from gearcalc.elements.results import JointKind, JointResult

THREAD_FRICTION = 0.12  # lightly oiled; the same under the head
FACE_FRICTION = 0.12  # machined steel or cast iron, not degreased
TIGHTENING_FACTOR = 1.6  # the scatter of a torque wrench
SETTLING = 0.1  # the share of the preload that embedding takes: an estimate
LOAD_FACTOR = 0.15  # the share of a tensile load that reaches the bolt: an estimate, for metal on metal
SLIP_SAFETY = 1.3
OPENING_SAFETY = 1.5
DOWEL_SHEAR = 300.0  # MPa, permissible in a hardened pin
DOWEL_SAFETY = 1.5
_NUT_CLAMP = 300.0  # N for each mm of a lock nut's thread; our own figure, which seats a ring and does not distort it
LIFTED_BY_HAND = 25.0  # kg, the reference mass of ISO 11228-1 (from memory); what is lighter has no eye bolts


_Size = TypeVar("_Size")


def _first_passing(sizes: Iterable[_Size], check: Callable[[_Size], JointResult]) -> tuple[_Size, JointResult]:
    for size in sizes:
        if (result := check(size)).passed:
            break
    return size, result


def preload(screw: Screw, grade: str = "8.8") -> float:
    """The assembly preload that uses 90 % of the proof stress, with the thread's torsion."""
    lead = screw.pitch / (math.pi * screw.d2) + 1.155 * THREAD_FRICTION
    torsion = 3 * screw.d2 / (screw.d2 + screw.d3) * lead
    return 0.9 * CLASSES[grade][1] * screw.stress_area / math.sqrt(1 + 3 * torsion**2)


def _arm(pitch: float, d2: float, face_diameters: float) -> float:
    """Torque over preload. `face_diameters` is the sum of the bearing face's outer and inner one."""
    return 0.16 * pitch + THREAD_FRICTION * (0.58 * d2 + face_diameters / 4)


def tightening_torque(screw: Screw, grade: str = "8.8") -> float:
    """The torque in N·m that gives the `preload`, against friction in the thread and under the head."""
    return preload(screw, grade) * _arm(screw.pitch, screw.d2, screw.hex_face + screw.hole) / 1000


def lock_nut_torque(thread: Thread, face: float) -> float:
    """The N·m with which a lock nut, whose face has this diameter, clamps what sits on its shaft."""
    d = float(thread.size)
    return float(f"{_NUT_CLAMP * d * _arm(thread.pitch, thread.basic_sizes(True)[2], face + d) / 1000:.2g}")


def clamp_force(screw: Screw, grade: str = "8.8") -> float:
    """The least preload that is left in service, after the wrench's scatter and our own estimate of settling."""
    return preload(screw, grade) / TIGHTENING_FACTOR * (1 - SETTLING)


def check_bolts(
    name: str, screw: Screw, count: int, *, shear: float = 0.0, tension: float = 0.0, grade: str = "8.8"
) -> JointResult:
    """Check that the joint neither slips under `shear` nor opens under `tension`, and that its bolts last.

    A torque T on a bolt circle of diameter D is a shear of 2 T / D. Tension pulsates from zero.
    """
    clamp, tension = count * clamp_force(screw, grade), max(tension, 0.0)
    relief, extra = (1 - LOAD_FACTOR) * tension, LOAD_FACTOR * tension / (count * screw.stress_area)
    grip = FACE_FRICTION * max(clamp - relief, 0.0)
    checks = (
        ("the load against friction", abs(shear) / 1000, grip / 1000, "kN", SLIP_SAFETY),
        ("the opening load", relief / 1000, clamp / 1000, "kN", OPENING_SAFETY),
        ("the stress amplitude", extra / 2, 0.85 * (150 / screw.d + 45), "MPa", 1.2),
    )
    kind, what = JointKind.FRICTION_BOLTS if shear else JointKind.TENSION_BOLTS, f"{count} x {screw.thread} - {grade}"
    mend, torque = "Use more, larger or stronger bolts.", tightening_torque(screw, grade)
    results = (JointResult(name, kind, what, *each, mend, quantity=count, tightening_torque=torque) for each in checks)
    return min(results, key=lambda result: result.margin)


def size_bolts(
    name: str, count: int, *, shear: float = 0.0, tension: float = 0.0, smallest: float = 6.0, largest: float = math.inf
) -> tuple[Screw, JointResult]:
    """The smallest screw that passes, or else the largest, with its check."""
    screws = [screw for screw in SCREWS if smallest <= screw.d <= largest] or [SCREWS[-1 if smallest > 64 else 0]]
    return _first_passing(screws, lambda screw: check_bolts(name, screw, count, shear=shear, tension=tension))


def check_dowels(name: str, d: float, count: int, shear: float, depth: float, yield_strength: float) -> JointResult:
    """Check dowels in single shear that are reamed in together, each `depth` deep in parts of this yield strength.

    They take the whole load: friction and dowels do not add, as the one slips before the other bears.
    """
    force = abs(shear) / count
    checks = (
        ("shear stress", force / (math.pi / 4 * d**2), DOWEL_SHEAR),
        ("bearing pressure", force / (d * min(depth, 1.5 * d)), 0.9 * yield_strength),
    )
    mend = "Use more or larger dowels."
    results = (
        JointResult(name, JointKind.DOWELS, f"{count} x Ø{d:g} m6", *check, "MPa", DOWEL_SAFETY, mend, quantity=count)
        for check in checks
    )
    return min(results, key=lambda result: result.margin)


def size_dowels(
    name: str, count: int, shear: float, depth: float, yield_strength: float, smallest: float = 6.0
) -> tuple[float, JointResult]:
    """The smallest diameter that passes, or else the largest, with its check."""
    sizes = [float(d) for d in DOWEL_DIAMETERS if d >= min(smallest, DOWEL_DIAMETERS[-1])]
    return _first_passing(sizes, lambda d: check_dowels(name, d, count, shear, depth, yield_strength))


def check_eye_bolts(name: str, eye: EyeBolt, count: int, mass: float) -> JointResult:
    """Check the lift of `mass` kg. Of several eyes only two are trusted to carry, on slings at up to 45°."""
    limit = eye.axial if count == 1 else 2 * eye.inclined
    mend = "Lift it in parts, or by slings under the housing."
    return JointResult(
        name, JointKind.EYE_BOLTS, eye.designation, "the mass", mass, limit, "kg", 1.0, mend, quantity=count
    )


def size_eye_bolts(name: str, count: int, mass: float) -> tuple[EyeBolt, JointResult]:
    """The smallest eye bolt that lifts `mass` kg, or else the largest, with its check."""
    return _first_passing(EYE_BOLTS, lambda eye: check_eye_bolts(name, eye, count, mass))
