"""Where the sections of an assembly run. Points across the shafts are complex numbers, x + iy.

Axes that lie in one level or upright plane are cut by that plane. Any others get a developed section (ISO 128-3): the
cutting line runs from axis to axis, and its legs are laid out end to end, so that each mesh shows at its true size.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise

from gearcalc.model.bodies import Body, Instance
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Vector
from gearcalc.parts.metal import bounds

BEYOND = 1e5  # mm, more than any gearbox measures
_IN_LINE = 1e-3  # mm, by which an axis may miss a plane that holds it


def axis_of(body: Body) -> complex:
    return complex(round(body.x, 7), round(body.y, 7))


def main_axes(gearbox: Gearbox) -> dict[str, complex]:
    """Return the axis of each body that turns, but for the planets."""
    planets = {gear.body for gear in gearbox.gears.values() if gear.name != gear.rated_as}
    return {name: axis_of(body) for name, body in gearbox.rotors.items() if name not in planets}


def middle_of(gearbox: Gearbox, instance: Instance) -> tuple[complex, float]:
    """Return the middle of an instance: across the shafts, and along them."""
    x, y, z, _ = (instance.placement.matrix @ (*bounds(gearbox.parts[instance.part]).mean(axis=0), 1)).tolist()
    return complex(x, y), z


def swing(centre: complex, degrees: float, to: complex) -> Frame:
    """Return the motion that turns about the axis through `centre`, and moves that axis to `to`."""
    shift = to - centre * cmath.rect(1, math.radians(degrees))
    return Frame((shift.real, shift.imag, 0.0), turn=degrees)


@dataclass(frozen=True)
class Leg:
    """One plane of a developed section."""

    unfolding: Frame  # lays it into the plane Y = 0 ...
    low: float  # ... where it holds between these values of X
    high: float

    def distance(self, point: complex) -> float:
        x, y, _ = self.unfolding.point((point.real, point.imag, 0.0))
        return math.hypot(max(self.low - x, x - self.high, 0.0), y)


@dataclass(frozen=True)
class CuttingLine:
    letter: str
    axes: tuple[complex, ...]  # in the order in which it runs through them

    @property
    def upright(self) -> bool:
        return all(abs(axis.real - self.axes[0].real) < _IN_LINE for axis in self.axes)

    @property
    def level(self) -> bool:
        return not self.upright and all(abs(axis.imag - self.axes[0].imag) < _IN_LINE for axis in self.axes)


@dataclass(frozen=True)
class DevelopedLine(CuttingLine):
    @property
    def bends(self) -> bool:
        return any(abs(a.unfolding.turn - b.unfolding.turn) > 1e-3 for a, b in pairwise(self.legs))

    @cached_property
    def stations(self) -> dict[complex, float]:
        """Each axis's X once the line has been laid out."""
        lengths = (abs(after - before) for before, after in pairwise(self.axes))
        return dict(zip(self.axes, accumulate(lengths, initial=0.0), strict=True))

    @cached_property
    def legs(self) -> list[Leg]:
        limits = [-BEYOND, *list(self.stations.values())[1:-1], BEYOND]
        return [
            Leg(swing(start, -math.degrees(cmath.phase(end - start)), self.stations[start]), *span)
            for (start, end), span in zip(pairwise(self.axes), pairwise(limits), strict=True)
        ]

    def _unfolding(self, point: complex) -> Frame:
        """Return the motion of the leg that is nearest to a point. At an axis, that is the leg which ends there."""
        return min(self.legs, key=lambda leg: round(leg.distance(point), 4)).unfolding

    def unfolded(self, gearbox: Gearbox) -> Gearbox:
        """Return the gearbox laid out along X, without what turns about axes that the line does not reach."""
        homes = {name: axis_of(gearbox.rotors[body.carrier or name]) for name, body in gearbox.rotors.items()}
        missed = set(main_axes(gearbox).values()) - set(self.axes)
        moves = {name: self._unfolding(home) for name, home in homes.items() if home not in missed}
        bodies = {name: gearbox.bodies[name] for name in moves}
        bodies = {name: replace(body, frame=moves[name].holding(body.frame)) for name, body in bodies.items()}
        instances = []
        for instance in gearbox.instances:
            if instance.rotor is None or instance.rotor in moves:
                move = moves.get(instance.body) or self._unfolding(middle_of(gearbox, instance)[0])
                instances.append(replace(instance, placement=move.holding(instance.placement)))
        return replace(gearbox, bodies=bodies, instances=tuple(instances))

    def laid_out(self, point: Vector, axis: complex) -> Vector:
        """Return where a point of something round on one of its axes lies in the section."""
        return point[0] - axis.real + self.stations[axis], point[1] - axis.imag, point[2]


def _links(gearbox: Gearbox) -> list[tuple[complex, complex]]:
    """Return the axes that each mesh joins: first in the order of the train, and then the other way round."""
    axes, pairs = main_axes(gearbox), ([gearbox.gears[gear].body for gear in mesh.gears] for mesh in gearbox.meshes)
    links = [(axes[a], axes[b]) for a, b in pairs if a in axes and b in axes]
    return list(dict.fromkeys([*links, *((b, a) for a, b in links)]))


def _walks(
    path: list[complex], links: Sequence[tuple[complex, complex]], free: set[complex]
) -> Iterator[list[complex]]:
    """Yield a path, and each way in which meshes lead on from its end through free axes."""
    yield path
    for near, far in links:
        if near == path[-1] and far in free:
            yield from _walks([*path, far], links, free - {far})


def cutting_lines(gearbox: Gearbox) -> list[CuttingLine]:
    """Return few lines that reach every axis: the longest run of the train, then each branch from where it forks."""
    axes = list(dict.fromkeys(main_axes(gearbox).values()))
    if (straight := CuttingLine("A", tuple(axes))).upright or straight.level:
        return [straight]
    way = axes[1] - axes[0]
    if all(abs(((axis - axes[0]) / way).imag * way) < _IN_LINE for axis in axes):
        return [DevelopedLine("A", tuple(sorted(axes, key=lambda axis: (axis / way).real)))]
    lines: list[CuttingLine] = []
    links, free = _links(gearbox), set(axes)
    for letter in "ABCDEFGHJKLMN":
        if not free:
            break
        starts = [axis for axis in axes if axis not in free] or axes
        path = max((walk for start in starts for walk in _walks([start], links, free - {start})), key=len)
        lines.append(DevelopedLine(letter, tuple(path)))
        free -= set(path)
    return lines
