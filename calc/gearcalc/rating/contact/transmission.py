"""One mesh under one load: its transmission error, and the pressure on its flanks. Units are those of `slices`."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.rating.contact.compliance import ToothPair
from gearcalc.rating.contact.modifications import TipRelief
from gearcalc.rating.contact.slices import Slices, centres

_POSITIONS = {0.3: 120, 1.0: 48, math.inf: 24}  # to a base pitch, below each overlap ratio, which smooths the curve
_SLICES = 16
_HARMONICS = 3
_PATH_POINTS = 33


class PressureMap(NamedTuple):
    """The Hertzian pressure that each place on the flanks meets as the line of contact passes over it."""

    face: Array  # mm from the low-Z end of the common face to each slice's middle, with any groove
    path: Array  # mm along the path of contact, from the first gear's root to its tip
    pressure: Array  # MPa, by slice and by point of the path


@dataclass(frozen=True, eq=False)
class LoadedMesh:
    """Nothing is worked out until it is asked for."""

    pair: ToothPair
    force: float
    reliefs: tuple[TipRelief, TipRelief]
    gap: Array = field(default=(0.0, 0.0))
    slant: int = 1
    helix_slope: float = 0.0  # the deviations of both gears together: over a helix, and over the path of contact
    profile_slope: float = 0.0

    def _slices(self, coarser: int = 1) -> Slices:
        positions = next(count for overlap, count in _POSITIONS.items() if self.pair.mesh.eps_beta < overlap)
        return Slices(self.pair, positions // coarser, _SLICES // coarser, self.slant)

    @cached_property
    def curve(self) -> Array:
        """The transmission error of flanks without deviations, at equal steps over one base pitch."""
        slices = self._slices()
        return slices.approach(self.force, self.reliefs, slices.sampled(self.gap))

    @property
    def peak_to_peak(self) -> float:
        return float(np.ptp(self.curve))

    @property
    def harmonics(self) -> Array:
        """The amplitudes at the mesh frequency and its first multiples."""
        return 2 * np.abs(np.fft.rfft(self.curve)[1 : _HARMONICS + 1]) / len(self.curve)

    @property
    def with_deviations(self) -> float:
        """The greatest error, peak to peak, with either sign of both slope deviations, or with none."""
        slices, mesh = self._slices(coarser=2), self.pair.mesh
        tilt = self.helix_slope * np.tile(centres(slices.count), mesh.first.helices)
        gaps = slices.sampled(self.gap) + np.multiply.outer([[1], [-1]], tilt)
        # A slope towards the first gear's root is one towards the second gear's tip.
        slopes = [TipRelief(self.profile_slope * signs, mesh.eps_alpha * mesh.p_bt) for signs in np.eye(2)]
        curves = slices.approach(self.force, (*self.reliefs, *slopes), gaps)
        return max(float(np.ptp(curves, axis=-1).max()), self.peak_to_peak)

    @property
    def pressure_map(self) -> PressureMap:
        slices, mesh = self._slices(), self.pair.mesh
        starts = np.arange(mesh.first.helices) * (mesh.b_helix + mesh.first.gap)
        return PressureMap(
            np.add.outer(starts, centres(slices.count) * mesh.b_helix).ravel(),
            np.linspace(0, mesh.eps_alpha * mesh.p_bt, _PATH_POINTS),
            slices.pressure(self.curve, self.reliefs, slices.sampled(self.gap), _PATH_POINTS),
        )
