"""DIN 6885 round-ended keys, checked for flank pressure to DIN 6892 method C. mm, MPa and N·m.

Torques include the application factor.
"""

from dataclasses import dataclass

from gearcalc.data.keys import LENGTHS, ParallelKey, key_for
from gearcalc.elements.results import JointKind, JointResult
from gearcalc.parts.segments import Keyway

KEY_YIELD = 340.0  # C45 key steel, taken as normalised
REQUIRED_SAFETY = 1.5  # leaves room for starting torques
TWO_KEY_SHARE = 0.75
LONGEST = 1.3  # diameters; in method C a key carries no more beyond this length
_ANGLES = {1: (90.0,), 2: (90.0, 210.0)}


@dataclass(frozen=True)
class KeyJoint:
    key: ParallelKey
    keyway: Keyway  # the shaft's
    result: JointResult

    @property
    def hub_keyway(self) -> Keyway:
        return Keyway(self.key.b, self.key.t2, self.keyway.length, self.keyway.angles, "JS9")


def key_pressure(torque: float, d: float, height: float, length: float, keys: int = 1) -> float:
    """The pressure on a flank of this carrying height and length."""
    return 2000 * abs(torque) / (d * height * length * (keys * TWO_KEY_SHARE if keys > 1 else 1))


def check_key(
    name: str, torque: float, d: float, length: float, keys: int = 1, yield_strength: float = KEY_YIELD
) -> KeyJoint:
    """Check one key, or two at 120°. `yield_strength` is the lesser of the shaft's and the hub's."""
    key = key_for(d)
    if key is None:
        raise ValueError(f"DIN 6885 has no key for a shaft of {d:g} mm")
    carrying = max(min(length - key.b, LONGEST * d), 1e-3)
    result = JointResult(
        name,
        JointKind.KEY,
        f"DIN 6885 A {key.b:g}x{key.h:g}x{length:g}",
        "flank pressure",
        key_pressure(torque, d, key.h - key.t1, carrying, keys),
        0.9 * min(yield_strength, KEY_YIELD),
        "MPa",
        REQUIRED_SAFETY,
        "Use a larger diameter, a longer hub or a spline.",
        length=length,
        quantity=keys,
    )
    return KeyJoint(key, Keyway(key.b, key.t1, length, _ANGLES[keys]), result)


def size_key(
    name: str, torque: float, d: float, max_length: float, keys: int | None = None, yield_strength: float = KEY_YIELD
) -> KeyJoint | None:
    """One key if that carries the torque, and otherwise two; they fill `max_length`, as far as length still helps.

    The result has not `passed` if even that fails. None if no key fits this diameter and length.
    """
    key = key_for(d)
    if key is None:
        return None
    fitting = [length for length in LENGTHS if key.b < length <= max_length]
    if not fitting:
        return None
    length = float(next((length for length in fitting if length - key.b >= LONGEST * d), fitting[-1]))
    joints = [check_key(name, torque, d, length, count, yield_strength) for count in ((keys,) if keys else (1, 2))]
    return next((joint for joint in joints if joint.result.passed), joints[-1])
