"""Nominal stresses in what carries planets, a ring or a fixed sun. They follow no standard. N, mm, MPa and N·m."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.shaft_steels import POISSON, YOUNGS_MODULUS, shaft_steel
from gearcalc.elements.results import JointResult
from gearcalc.elements.shafts.din743 import strengths

SAFETY = 3.0  # of nominal stresses on yield; this high because it also stands for notches, fatigue and stiffness


@lru_cache(maxsize=512)
def yield_strength(name: str, d: float) -> float:
    """Of a steel that was heat treated at this thickness."""
    steel = shaft_steel(name)
    assert steel
    return strengths(steel, d)[1]


def check_stress(
    name: str, kind: str, what: str, stress: float, limit: float, mend: str, count: int = 1
) -> JointResult:
    return JointResult(name, kind, what, "the equivalent stress", stress, limit, "MPa", SAFETY, mend, quantity=count)


def _arm(d: Array, rows: Array, B: Array, gap: Array) -> Array:
    """From a pin's support, a fifth of its diameter inside a cheek, to the middle of the nearer half of its rows."""
    return 0.2 * d + gap + rows * B / 4


def pin_slope(force: Array, d: Array, rows: Array, B: Array, gap: Array, width: Array) -> Array:
    """The slope of a simply supported pin in the middle of each half of its rows, in a planet this wide."""
    between = width - rows * B / 2
    return force * _arm(d, rows, B, gap) * between / (4 * YOUNGS_MODULUS * math.pi / 64 * d**4)


def pin_stress(force: Array, d: Array, rows: Array, B: Array, gap: Array) -> Array:
    """The equivalent stress in a pin that is simply supported."""
    half = force / 2
    bending = half * _arm(d, rows, B, gap) / (math.pi / 32 * d**3)
    return np.hypot(bending, math.sqrt(3) * half / (math.pi / 4 * d**2))


@dataclass(frozen=True)
class Posts:
    """The posts between a planet carrier's cheeks, and the open cheek that they hold.

    That cheek takes half of each pin's force, and the posts alone bring it across, built in at both ends.
    """

    area: float  # of one
    modulus: float  # its section modulus about its radial axis
    leverage: float  # the radius of the pins over that of the posts' centroids
    length: float
    cheek: float  # thickness
    cheek_width: float
    inertia: float  # of one, about its radial axis
    radius: float  # of their centroids
    count: int
    youngs_modulus: float = YOUNGS_MODULUS

    @property
    def compliance(self) -> float:
        """The mm by which the open cheek shifts against the driven one, on the pins' circle, for 1 N on each pin.

        The carrier is a frame of Timoshenko beams, and the pins are hinged in both cheeks. Each post reaches from the
        middle of one cheek to that of the other. Between two posts a cheek is an arc that bends into an S; it is free
        from half its thickness inside each post.
        """
        E, t, r = self.youngs_modulus, self.cheek, self.radius
        G, span, pitch = E / (2 * (1 + POISSON)), self.length + t, math.pi / self.count
        post = self.length**3 / (12 * E * self.inertia) + 1.2 * span / (G * self.area)
        free = pitch - min(max(math.sqrt(3 * self.inertia / self.area) - t / 2, 0.0) / r, pitch)
        # The moment at an angle φ from a pin is `crest` sin φ, and the shear is `crest` / r.
        crest, section = span / (4 * math.sin(pitch)), self.cheek_width * t
        bending = r * (free - math.sin(2 * free) / 2) / (E * section * t**2 / 12)
        cheek = crest**2 * (bending + 1.2 * 2 * free / (r * G * section))
        return self.leverage**2 / 2 * (post + 2 * cheek)

    def stresses(self, pin_force: float) -> tuple[float, float]:
        """The bending and the greatest shear stress in a post."""
        force = pin_force / 2 * self.leverage
        return force * self.length / 2 / self.modulus, 1.5 * force / self.area

    def cheek_stress(self, pin_force: float) -> float:
        """The bending stress in the open cheek, where the moment at a post's end parts to both sides."""
        moment = pin_force / 2 * self.leverage * (self.length + self.cheek) / 2
        return moment / 2 / (self.cheek_width * self.cheek**2 / 6)


def disc_stress(torque: float, side_force: float, hub: float, thickness: float) -> float:
    """The equivalent stress in a disc, where it is sheared round a hub of this diameter."""
    return math.sqrt(3) * (2000 * torque / hub + 2 * side_force) / (math.pi * hub * thickness)


def tube_stress(torque: float, d: float, bore: float) -> float:
    """The equivalent stress of torsion."""
    return math.sqrt(3) * 16_000 * torque * d / (math.pi * (d**4 - bore**4))
