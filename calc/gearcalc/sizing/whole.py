"""Estimates the mass and the outer size of a whole gearbox from its gears, on arrays of candidates. mm, N·m and kg.

It takes the housing's proportions and the shafts' first sizes from synthesis, and the rest as plain discs and tubes.
It only ranks candidates: what is offered has been made and weighed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design
from gearcalc.design.schema.design import Scope
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating.stage import StageRating
from gearcalc.sizing.objectives import Criterion, extent
from gearcalc.sizing.stage.candidates import Formed
from gearcalc.synthesis.housings.proportions import Proportions, cover_size, proportions
from gearcalc.synthesis.layout.estimates import shaft_diameter
from gearcalc.train import Train

_STEEL, _IRON = 7.85e-6, 7.2e-6  # kg/mm³
_SHAFT = 0.85  # a shaft's mean diameter over that between its gears
_JOURNALS, _END = 1.3, 2.0  # lengths of a shaft in its two walls and outside them, in diameters
_BEARING = 0.8e-6  # kg, over the cube of its outside diameter
_THRUST, _USUAL_HELIX = 0.6, 0.2  # by how much that diameter grows with tan β, beyond the value that it was fitted to
_WEBBED = 0.6  # what is left of a wheel between its hub and its rim
_ROOF = 0.85  # what a roof that follows the wheels leaves of a rectangular wall
_CHEEKS = 0.45  # of a carrier, together, over the centre distance
_CARRIER_FILL = 0.75  # of a cheek's disc: less its bores, and with the posts
_PLANET_FILL = 0.85  # of a planet's bore, by its bearings and pin
_COVERED = (20, 50, 80, 120, 180, 280, 430, 660, 1000, 3000)  # bearings between whose covers others are interpolated
_BOX = 30.0  # a housing's rough length, over the cube root of its torque


class Bulk(NamedTuple):
    """What stages bring to their gearbox. As an array, its second axis has these for no width, and for 1 mm."""

    mass: Array  # of all but the shafts and the box
    shafts: Array  # the mass that grows with the torque alone
    section: Array  # kg for each mm of the box's width, of the shafts that cross it
    length: Array  # inside the box, along X
    width: Array  # inside the box, along Z
    stack: Array  # along Z beyond the box: round housings and shaft ends
    loss: Array
    noise: Array  # summed, so that every stage gains from being quiet
    # Those above add up over the stages. Of these, the greatest counts.
    height: Array  # inside the box
    diameter: Array  # over a round housing


_SUMMED = Bulk._fields.index("height")
NOTHING = np.zeros((len(Bulk._fields), 1))


def together(bulks: Iterable[Array]) -> Array:
    def both(one: Array, other: Array) -> Array:
        return np.concatenate([one[:_SUMMED] + other[:_SUMMED], np.maximum(one[_SUMMED:], other[_SUMMED:])])

    return reduce(both, bulks)


def _disc(diameter: Array) -> Array:
    return np.pi / 4 * diameter**2


def _seat(diameter: Array, boss: float) -> Array:
    """The mass of a bearing with its cover, and its boss of this length."""
    covers = np.array([(size.diameter, size.thickness) for size in map(cover_size, _COVERED)]).T
    flange, thickness = (np.interp(diameter, _COVERED, values) for values in covers)
    return _BEARING * diameter**3 + _IRON * ((_disc(flange) - _disc(diameter)) * boss + _disc(flange) * thickness)


def _proportions(torque: float) -> Proportions:
    return proportions(torque, _BOX * torque ** (1 / 3))


@dataclass(frozen=True, eq=False)
class Whole:
    design: Design
    train: Train
    torques: Sequence[float]  # the greatest of each stage

    @cached_property
    def _box(self) -> Proportions:
        boxed = (torque for torque, s in zip(self.torques, self.design.stage, strict=True) if not s.kind.overhung)
        return _proportions(max(boxed, default=1.0))

    def _shares(self, stage: int) -> Array:
        """A stage's share of each of its shafts. Between two round housings, a carrier drives the next stage itself."""
        shares = []
        for shaft in self.train.stages[stage].shafts:
            on = [s for s, link in zip(self.design.stage, self.train.stages, strict=True) if shaft in link.shafts]
            shares.append(0.0 if len(on) > 1 and all(each.kind.overhung for each in on) else 1 / len(on))
        return np.array(shares)[:, None]

    def _round(self, stage: int, gears: GearSet, rows: Formed, face: Array) -> tuple[Array, Array, Array]:
        """Mass, length and diameter of the carrier of the planets or of the ring, and the housing about it."""
        sizes, ring, a = _proportions(self.torques[stage]), gears.gears[-1], gears.meshes[0].a
        cheeks = _CHEEKS * a if gears.pinned else 2 * sizes.wall
        mass = _STEEL * _CARRIER_FILL * _disc(ring.d) * cheeks
        for index in gears.pinned:
            mass = mass + _STEEL * _PLANET_FILL * _disc(rows.bores[index]) * gears.planets * face
        walls, outside = np.count_nonzero(self._shares(stage)), rows.bores[-1]
        beside = cheeks + 2 * sizes.face_gap + walls * sizes.wall
        flanges = 2 * sizes.flange * (_disc(outside) - _disc(ring.d_f))
        mass = mass + _IRON * (flanges + sizes.wall * (np.pi * ring.d_f * beside + walls * _disc(outside)))
        return mass, face + beside, outside

    def bulk(self, stage: int, rating: StageRating, rows: Formed, width: Array, losses: Sequence[Array]) -> Array:
        """A stage's `Bulk`, from its rating at one width. `losses` are its loss and its transmission error."""
        gears, kind, at = rating.conditions.gears, self.design.stage[stage].kind, np.array([[0.0], [1.0]])
        (length, height, face), housed = extent(gears), self.design.scope == Scope.GEARBOX
        face, mass = face + gears.gears[0].helices * (at - width), rating.mass * at / width
        shares, names = self._shares(stage), self.train.stages[stage].shafts
        tips = [gears.gears[i].d_a / 2 * (shares[i] < 1) for i in (0, -1)]  # that lie beside another stage's gears
        own = Bulk(mass, 0, 0, length - sum(tips), face, 0, losses[0], losses[1], height, 0)
        if kind.overhung:
            inside, stack, diameter = self._round(stage, gears, rows, face) if housed else (0, face, height)
            own = own._replace(mass=mass + inside, length=0, width=0, height=0, stack=stack, diameter=diameter)
        elif housed:
            webs = sum(
                _disc(gear.d_f - 8 * gear.m_n).clip(_disc(1.5 * bore)) * (bore > 0) - _disc(1.5 * bore)
                for gear, bore in zip(gears.gears, rows.bores, strict=True)
            )
            own = own._replace(mass=mass - _STEEL * (1 - _WEBBED) * webs * face, width=face + 2 * self._box.face_gap)
        if housed:
            ends = [0, *[2] * (len(names) - 2), 1]  # a shaft between the two ends is taken as the first's neighbour
            d = _SHAFT * shaft_diameter(rows.loads.shaft_torque[np.mod(ends, 2)])
            outside = _END * np.isin(names, [self.train.input, *self.train.outputs])[:, None]
            boss = _proportions(self.torques[stage]).boss_length if kind.overhung else self._box.boss_length
            first = gears.gears[0]
            thrust = 1 + _THRUST * np.maximum(np.tan(np.abs(first.beta)) * (first.helices == 1) - _USUAL_HELIX, 0)
            sections = _STEEL * _disc(d) * shares
            own = own._replace(
                mass=own.mass + 2 * (shares * _seat(rows.ends.bearings[ends] * thrust, boss)).sum(axis=0),
                shafts=(sections * d * (_JOURNALS + outside)).sum(axis=0),
                section=sections.sum(axis=0) * (not kind.overhung),
                stack=own.stack + (shares * d * (outside + _JOURNALS * kind.overhung)).sum(axis=0),
            )
        return np.array(np.broadcast_arrays(*own))

    def _boxed(self, own: Bulk) -> tuple[Array, Array, Array, Array]:
        """The mass that the box adds, and its outer length, height and width."""
        if self.design.scope == Scope.GEARS:
            return 0.0, own.length, own.height, own.width
        sizes, there = self._box, own.length > 0
        gap, flange = 2 * (sizes.tip_gap + sizes.wall), sizes.flange_width(sizes.split_bolt)
        length, height, width = (own.length + gap) * there, (own.height + 1.5 * gap) * there, (own.width + gap) * there
        shell = 2 * sizes.wall * (_ROOF * length * height + (length + height) * width)
        flanges = 4 * (length + width) * sizes.flange * flange
        feet = 3 * length * sizes.foot * sizes.flange_width(sizes.foot_bolt)
        mass = own.section * width + _IRON * (shell + flanges + feet)
        return mass, length + 2 * flange * there, height, width + 2 * sizes.boss_length * there

    def mass_and_sides(self, bulk: Array) -> Array:
        """Of the gearbox that these stages make. The sides are along X, Y and Z."""
        own = Bulk(*bulk)
        mass, length, height, width = self._boxed(own)
        across = (np.maximum(side, own.diameter) for side in (length, height))
        return np.array([own.mass + own.shafts + mass, *across, width + own.stack])

    def figures(self, bulk: Array) -> Array:
        """Each `Figure` of that gearbox."""
        own, whole = Bulk(*bulk), self.mass_and_sides(bulk)
        return np.array([whole[0], whole[1:].prod(axis=0) * 1e-6, own.loss, own.noise])


@dataclass(frozen=True, eq=False)
class Pricing:
    """What one stage adds to the cost of a gearbox that has `others` besides."""

    whole: Whole
    weights: Array  # of each `Figure`
    others: Array

    def cost(self, bulk: Array) -> Array:
        others = self.others.reshape(-1, *(1,) * (bulk.ndim - 1))
        return np.tensordot(self.weights, self.whole.figures(together([bulk, others])) - self.whole.figures(others), 1)

    def shafts(self, bulk: Array) -> Array:
        """The part of the cost that grows with the torque."""
        return self.weights[Criterion.MASS] * Bulk(*bulk).shafts[0]
