"""How far a pair of teeth yields under a line load, after Weber and Banaschek, in plane strain.

The generated tooth is taken in its normal section. Lengths are mm, and a compliance is mm for each N/mm.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import GearMaterial
from gearcalc.geometry.form import ToothForm
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.geometry.outline import tooth_outline, transverse

_POINTS = np.linspace(0, 1, 33)  # on the fillet, and on the flank
_C_PRIME_LOAD = 300.0  # N/mm, the line load at which ISO 6336-1 gives c′


class _Flank(NamedTuple):
    """Along a flank, by rising roll length."""

    roll: Array
    bending: Array  # of the tooth and the body below it, over (1 − ν²) / E
    depth: Array  # from the flank to the tooth's centre line, along the load


@lru_cache(maxsize=256)
def _flank(form: ToothForm, nu: float) -> _Flank:
    """The root section is the chord between the points at which the fillets reach the root circle."""
    points = np.conj(np.concatenate([curve.at(_POINTS) for curve in tooth_outline(form).curves[:2]]))
    (reference, alpha_t), side, radius = transverse(form), -1 if form.internal else 1, np.abs(points)
    base = reference * math.cos(alpha_t)
    cos_helix = 1 / np.hypot(1, math.tan(math.radians(form.beta)) * radius / reference)
    y, s = np.maximum.accumulate(side * (points.real - points[0].real)), 2 * points.imag * cos_helix
    roll = np.sqrt(np.maximum(radius**2 - base**2, 0))
    tan_F = np.tan(np.arctan(roll / base) - side * np.angle(points)) * cos_helix
    y_p = np.maximum(y - s / 2 * tan_F, 0)

    def up_to_load(values: Array) -> Array:
        return np.interp(y_p, y, np.append(0, np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(y))))

    moment = y_p**2 * up_to_load(s**-3) - 2 * y_p * up_to_load(y / s**3) + up_to_load(y**2 / s**3)
    tooth = 12 * moment + (2.4 / (1 - nu) + tan_F**2) * up_to_load(1 / s)
    lever = y_p / s[0]
    body = (18 * lever**2 + 4.8 + 2 * (1 - nu) * tan_F**2) / math.pi + 2 * (1 - 2 * nu) / (1 - nu) * lever
    columns = roll, (tooth + body) / (1 + tan_F**2), s / 2 * np.hypot(1, tan_F)
    return _Flank(*(column[len(_POINTS) :][::side] for column in columns))


@dataclass(frozen=True, eq=False)
class ToothPair:
    """Under a normal line load w the pair yields by w (compliance − hertz · ln w). Roll lengths are signed."""

    mesh: MeshGeometry
    forms: tuple[ToothForm, ToothForm]
    materials: tuple[GearMaterial, GearMaterial]
    c_prime: float | None = None  # N/(mm·µm), to which the pair's greatest stiffness is scaled

    @cached_property
    def _softness(self) -> tuple[float, ...]:
        return tuple((1 - material.poisson**2) / material.youngs_modulus for material in self.materials)

    def curvature_radius(self, rolls: Pair) -> Array:
        """The relative one, in the normal section."""
        return np.abs(rolls[0] * rolls[1] / self.mesh.line) / self.mesh.first.cos_beta_b

    def pressure(self, rolls: Pair, w: Array) -> Array:
        """Hertz's, in MPa."""
        return np.sqrt(w / (math.pi * self.curvature_radius(rolls) * sum(self._softness)))

    def _unscaled(self, rolls: Pair) -> Array:
        band = 4 / math.pi * self.curvature_radius(rolls) * sum(self._softness)  # b_H² under 1 N/mm
        total = 0.0
        for form, material, softness, roll in zip(self.forms, self.materials, self._softness, rolls, strict=True):
            flank, nu = _flank(form, material.poisson), material.poisson
            bending, depth = (np.interp(np.abs(roll), flank.roll, column) for column in flank[1:])
            total += softness * (bending + (np.log(4 * depth**2 / band) - nu / (1 - nu)) / math.pi)
        return total

    @cached_property
    def _scale(self) -> float:
        if self.c_prime is None:
            return 1.0
        mesh, first = self.mesh, np.linspace(self.mesh.root_rolls[0], self.mesh.tip_rolls[0], 15)
        least = self._unscaled((first, mesh.line - first)).min()
        least -= sum(self._softness) / math.pi * math.log(_C_PRIME_LOAD)
        return float(mesh.first.cos_beta_b / (1000 * self.c_prime * least))

    def compliance(self, rolls: Pair) -> Array:
        """Under 1 N/mm."""
        return self._scale * self._unscaled(rolls)

    @property
    def hertz(self) -> float:
        """By how much the compliance falls with ln w, as the band of contact widens."""
        return self._scale * sum(self._softness) / math.pi
