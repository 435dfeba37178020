"""Nominal stresses in what carries planets, a ring or a fixed sun. They follow no standard. N, mm, MPa and N·m."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.shaft_steels import DENSITY, POISSON, YOUNGS_MODULUS, shaft_steel
from gearcalc.elements.results import JointKind, JointResult
from gearcalc.elements.shafts.din743 import strengths

SAFETY = 3.0  # of nominal stresses on yield; this high because it also stands for notches, fatigue and stiffness
MOST_TWIST = 1e-3  # by which a carrier lets its pins lean; beyond it, no helix correction suits both part and full load


@lru_cache(maxsize=512)
def yield_strength(name: str, d: float) -> float:
    """Of a steel that was heat treated at this thickness."""
    steel = shaft_steel(name)
    assert steel
    return strengths(steel, d)[1]


def check_stress(
    name: str, kind: JointKind, what: str, stress: float, limit: float, mend: str, count: int = 1
) -> JointResult:
    return JointResult(name, kind, what, "the equivalent stress", stress, limit, "MPa", SAFETY, mend, quantity=count)


def _arm(d: Array, rows: Array, B: Array, gap: Array) -> Array:
    """From a pin's support, a fifth of its diameter inside a cheek, to the middle of the nearer half of its rows."""
    return 0.2 * d + gap + rows * B / 4


def pin_slope(force: Array, d: Array, rows: Array, B: Array, gap: Array, width: Array) -> Array:
    """The slope of a simply supported pin in the middle of each half of its rows, in a planet this wide."""
    between = width - rows * B / 2
    return force * _arm(d, rows, B, gap) * between / (4 * YOUNGS_MODULUS * math.pi / 64 * d**4)


def pin_stress(force: Array, d: Array, rows: Array, B: Array, gap: Array, bore: float = 0.0) -> Array:
    """The equivalent stress in a pin that is simply supported."""
    half = force / 2
    bending = half * _arm(d, rows, B, gap) / (math.pi / 32 * (d**4 - bore**4) / d)
    return np.hypot(bending, math.sqrt(3) * half / (math.pi / 4 * (d**2 - bore**2)))


@dataclass(frozen=True, kw_only=True)
class Posts:
    """The posts between a planet carrier's cheeks, and the open cheek that they hold.

    That cheek takes half of each pin's force, and the posts alone bring it across, built in at both ends.
    """

    count: int
    area: float  # of one
    inertia: float  # of one, about its radial axis
    modulus: float  # its section modulus about that axis
    angle: float  # half of what one takes up of the rim, in radians
    depth: float  # from the rim inward
    length: float
    radius: float  # of their centroids
    rim: float  # radius
    cheek: float  # thickness
    cheek_width: float  # of the open one
    centre_distance: float
    pin: float
    weld: float = 1.0  # the share of the steel's strength that counts at their ends

    @property
    def leverage(self) -> float:
        return self.centre_distance / self.radius

    @property
    def working_width(self) -> float:
        """The width of a cheek that bends with a post.

        The edge of a wide plate, bent into waves of number k, is as stiff as a beam (1 - ν)(3 + ν) / 2 (1 - ν²) k wide.
        """
        outer, reach = self.rim - self.radius, (3 + POISSON) / (2 + 2 * POISSON) * self.radius / self.count
        return outer + reach * math.tanh((self.cheek_width - outer) / reach)

    @property
    def compliance(self) -> float:
        """The mm by which the open cheek shifts against the driven one, on the pins' circle, for 1 N on each pin.

        The carrier is a frame of Timoshenko beams, and the pins are hinged in both cheeks. Each post reaches from the
        middle of one cheek to that of the other. Between two posts a cheek is an arc that bends into an S. It is free
        from half its thickness inside each post, and narrower beside its pin. It also shears in its plane, between
        the pins and the posts.
        """
        E, t, r = YOUNGS_MODULUS, self.cheek, self.radius
        G, span, pitch = E / (2 * (1 + POISSON)), self.length + t, math.pi / self.count
        post = self.length**3 / (12 * E * self.inertia) + 1.2 * span / (G * self.area)

        def arc(half: float) -> float:
            """From -half to half about a pin, under a moment sin φ and a shear 1 / r, for a width of 1."""
            return r * (half - math.sin(2 * half) / 2) / (E * t**3 / 12) + 1.2 * 2 * half / (r * G * t)

        free = min(pitch, pitch - self.angle + t / 2 / r)
        bored = arc(min(free, self.pin / 2 / self.centre_distance)) * self.pin / max(self.cheek_width - self.pin, 1)
        bent = (span / (4 * math.sin(pitch))) ** 2 * (arc(free) + bored) / self.working_width
        sheared = abs(self.leverage**-2 - 1) / (4 * pitch * G * t)
        return self.leverage**2 / 2 * (post + 2 * (bent + sheared))

    def twist(self, pin_force: float) -> float:
        """The angle by which each pin leans."""
        return self.compliance * pin_force / (self.length + self.cheek)

    def stresses(self, pin_force: float, acceleration: float = 0.0) -> tuple[float, float]:
        """The bending and the greatest shear stress in a post. `acceleration` is the pins' centripetal one, in m/s²."""
        force = pin_force / 2 * self.leverage
        # Flung outward, a post is a strip that is built in at both ends; two thirds of its depth stand for a wedge.
        flung = 1e-9 * DENSITY * acceleration / self.leverage * self.length**2 / (2 * 2 / 3 * self.depth)
        return force * self.length / 2 / self.modulus + flung, 1.5 * force / self.area

    def post_stress(self, pin_force: float, acceleration: float = 0.0) -> float:
        bending, shear = self.stresses(pin_force, acceleration)
        return math.hypot(bending, math.sqrt(3) * shear)

    def cheek_stress(self, pin_force: float, whole_force: float = 0.0) -> float:
        """The greater of two stresses in the open cheek.

        It bends where the moment at a post's end parts to both sides. And its narrower land beside a pin is pulled by
        the `whole_force` on that pin, or else by its tangential one.
        """
        moment = pin_force / 2 * self.leverage * (self.length + self.cheek) / 2
        outer = self.rim - self.centre_distance
        land = max(min(outer, self.cheek_width - outer) - self.pin / 2, 0.1) * self.cheek
        return max(moment / 2 / (self.working_width * self.cheek**2 / 6), max(pin_force, whole_force) / 2 / land)


def disc_stress(torque: float, side_force: float, hub: float, thickness: float) -> float:
    """The equivalent stress in a disc, where it is sheared round a hub of this diameter."""
    return math.sqrt(3) * (2000 * torque / hub + 2 * side_force) / (math.pi * hub * thickness)


def tube_stress(torque: float, d: float, bore: float) -> float:
    """The equivalent stress of torsion."""
    return math.sqrt(3) * 16_000 * torque * d / (math.pi * (d**4 - bore**4))
