"""A mesh as independent slices across its face, rolled through one base pitch.

Forces are N, and gaps and approaches µm, all along the transverse line of action. A gap has one value for each of any
number of equal slices, from low Z to high Z over all helices. Forces, reliefs and gaps may have leading axes of cases.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.mesh import MeshGeometry, Pair
from gearcalc.rating.contact.compliance import ToothPair
from gearcalc.rating.contact.modifications import LeadRelief, TipRelief

_BEYOND = 0.25  # base pitches outside each end of the path, at least, over which a tip's corner may touch
_TABLE = 40  # points to a base pitch
_SETTLED = 1e-3  # of the approach, for Newton's last step
_NOTHING = 0.01  # µm
_HARDENING = 1.04  # about the tangent over the secant stiffness of a slice; it only speeds the steps
_MOST_STEPS = 50
_GAP_SLICES, _MOST_SLICES = 48, 1000


def centres(count: int) -> Array:
    """Of equal slices, from 0 to 1."""
    return (np.arange(count) + 0.5) / count


def lead_gap(mesh: MeshGeometry, reliefs: Sequence[LeadRelief]) -> Array:
    """The gap from both gears' lead modifications. Single faces share their middle, and double helices their groove."""
    z = (centres(_GAP_SLICES) - 0.5) * mesh.b_helix
    sides = (0,) if mesh.first.helices == 1 else (1, -1)
    return np.concatenate([sum(r.at(z + side * (r.width - mesh.b_helix) / 2) for r in reliefs) for side in sides])


def corner_contact(mesh: MeshGeometry, side: int, roll: Array) -> Pair:
    """Before a gear's flank reaches the path of contact: its gap in mm to the mate's tip, and the roll length of the
    point that the tip would touch. `roll` is where the flank crosses the line of action; a ring's is negative.
    """
    own, mate = (gear.sign * gear.d_b / 2 for gear in (mesh.gears[side], mesh.gears[1 - side]))
    start, centre = mesh.root_rolls[side], mesh.line + 1j * mate
    corner = (centre + (start - centre) * np.exp(1j * (roll - start) / mate)) / own + 1j
    tangent = np.sqrt(np.maximum(np.abs(corner) ** 2 - 1, 1e-8))
    return own * (np.arctan2(corner.real, corner.imag) + tangent - np.arctan(tangent)) - roll, own * tangent


class _Cells(NamedTuple):
    """Places at which two flanks face each other."""

    compliance: Array  # µm for each N/mm of face, under 1 N/mm
    corner: Array  # the gap outside the path of contact
    from_first_tip: Array  # roll length, mm
    from_second_tip: Array

    def relieved(self, reliefs: Sequence[TipRelief]) -> Array:
        """The reliefs are the first and the second gear's in turn."""
        axes = (..., *[None] * self.corner.ndim)
        cases = (TipRelief(*(np.asarray(value)[axes] for value in relief)) for relief in reliefs)
        return sum(relief.at(from_tip) for relief, from_tip in zip(cases, cycle(self[2:]), strict=False))


@dataclass(frozen=True, eq=False)
class Slices:
    """Pairs of teeth are along the first axis of its cells, slices along the second, and positions along the last."""

    pair: ToothPair
    positions: int
    least_slices: int  # to a helix
    slant: int = 1  # whether contact lies further up the first gear's tooth towards +Z, on the helix at low Z

    @property
    def mesh(self) -> MeshGeometry:
        return self.pair.mesh

    @cached_property
    def count(self) -> int:
        """Slices to a helix: so many that their steps along a line of contact are no longer than the positions'."""
        return min(max(self.least_slices, math.ceil(self.mesh.eps_beta * self.positions - 1e-6)), _MOST_SLICES)

    @cached_property
    def _pairs(self) -> int:
        return math.ceil(self.mesh.eps_alpha + 2 * _BEYOND)

    @cached_property
    def _table(self) -> tuple[Array, _Cells]:
        """By base pitches from the start of contact at the first gear's root."""
        mesh, eps = self.mesh, self.mesh.eps_alpha
        outside = (self._pairs - eps) / 2 * np.linspace(0, 1, _TABLE // 2 + 1)[1:] ** 2
        inside = np.linspace(0, eps, math.ceil(eps * _TABLE) + 1)
        (before, low), (after, high) = (
            corner_contact(mesh, side, mesh.root_rolls[side] - outside * mesh.p_bt) for side in (0, 1)
        )
        first, tips = mesh.root_rolls[0] + inside * mesh.p_bt, np.ones_like(outside)
        rolls = (
            np.concatenate([low[::-1], first, mesh.tip_rolls[0] * tips]),
            np.concatenate([mesh.tip_rolls[1] * tips, mesh.line - first, high]),
        )
        corner = 1000 * np.maximum(np.concatenate([before[::-1], 0 * inside, after]), 0)
        from_tips = (
            np.maximum(gear.sign * gear.tip_roll - roll, 0) for gear, roll in zip(mesh.gears, rolls, strict=True)
        )
        cells = _Cells(self.pair.compliance(rolls) * self._to_transverse, corner, *from_tips)
        return np.concatenate([-outside[::-1], inside, eps + outside]), cells

    @property
    def _to_transverse(self) -> float:
        """A slice's force along the line of action, for each mm of face, equals its normal line load."""
        return float(1000 / self.mesh.first.cos_beta_b)

    @cached_property
    def _lead(self) -> Array:
        """Base pitches by which each slice is ahead of the middle of its helix."""
        lead = self.slant * self.mesh.eps_beta * (centres(self.count) - 0.5)
        return np.concatenate([lead, lead[::-1]][: self.mesh.first.helices])

    def _at(self, t: Array) -> _Cells:
        pitches, cells = self._table
        return _Cells(*(np.interp(t, pitches, column) for column in cells))

    @cached_property
    def _cells(self) -> _Cells:
        start, turned = self._table[0][0], np.arange(self.positions) / self.positions
        return self._at(start + (turned + self._lead[:, None] - start) % 1 + np.arange(self._pairs)[:, None, None])

    def sampled(self, gap: Array) -> Array:
        """A gap at these slices, counted from its narrowest."""
        helices = np.reshape(gap, (self.mesh.first.helices, -1))
        given, wanted = centres(helices.shape[1]), centres(self.count)
        found = np.concatenate([np.interp(wanted, given, helix) for helix in helices])
        return found - found.min()

    def _line_load(self, overlap: Array, compliance: Array) -> Array:
        """N/mm. The logarithm changes the compliance so little that one step of substitution settles it."""
        hertz = self.pair.hertz * self._to_transverse
        overlap = np.maximum(overlap, 0)
        return overlap / (compliance - hertz * np.log(overlap / (compliance - 5 * hertz) + 1e-3))

    def approach(
        self, force: Array, reliefs: Sequence[TipRelief], gap: Array, growing: Sequence[TipRelief] = ()
    ) -> Array:
        """The transmission error in each position, for a `sampled` gap.

        Reliefs that are `growing` have their amounts as shares of the approach itself.
        """
        cells, width = self._cells, self.mesh.b_helix / self.count
        apart = cells.corner + cells.relieved(reliefs) + gap[..., None, :, None]
        share = np.maximum(1 - cells.relieved(growing), 0) if growing else 1.0
        wanted = np.asarray(force)[..., None] / width
        # The load is convex in the approach, so Newton's steps fall to the root from above, where the first leads.
        approach = wanted / len(self._lead) * cells.compliance.min() + apart.min(axis=-3).max(axis=-2)
        for _ in range(_MOST_STEPS):
            overlap = approach[..., None, None, :] * share - apart
            w = self._line_load(overlap, cells.compliance)
            slope = (w * share / np.maximum(overlap, 1e-9)).sum(axis=(-3, -2)) * _HARDENING
            step = (w.sum(axis=(-3, -2)) - wanted) / np.maximum(slope, 1e-9)
            approach = approach - step
            if (np.abs(step) <= _SETTLED * (np.abs(approach) + _NOTHING)).all():
                return approach
        return approach * math.nan

    def pressure(self, approach: Array, reliefs: Sequence[TipRelief], gap: Array, points: int) -> Array:
        """MPa on each slice, at equal steps along the path of contact from the first gear's root to its tip."""
        mesh, t = self.mesh, np.linspace(0, self.mesh.eps_alpha, points)
        cells, turned = self._at(t), np.arange(self.positions) / self.positions
        there = np.interp(t - self._lead[:, None], turned, approach, period=1)
        w = self._line_load(there - gap[:, None] - cells.relieved(reliefs), cells.compliance)
        first = mesh.root_rolls[0] + t * mesh.p_bt
        return self.pair.pressure((first, mesh.line - first), w)
