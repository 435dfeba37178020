"""The linear part of an elastic system: bodies that are rigid or Timoshenko beams, by the unit load method.

A *column* is a set of forces and moments on the bodies. It is a load when it is given a size, and a measure of movement
when it is given none: the work that it would do. A spring resists one column's movement with that column's forces.
Units are N, mm and radians, and points and wrenches are in the assembly's frame.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from gearcalc.arrays import Numbers
from gearcalc.elements.beam import Sections
from gearcalc.model.frame import Frame

RIGID = 1e12  # the stiffness of a link that does not give
# Every body hangs on these springs, so that one which nothing holds in some direction still has a place.
_SLACK = np.array([1e-3, 1e-3, 1e-3, 1.0, 1.0, 1.0])
_GRIP, _GRIP_SHARES = (each / 2 for each in np.polynomial.legendre.leggauss(3))


@dataclass(frozen=True)
class Mount:
    """How forces reach a body: each at its own station, or through a rigid hub that grips it over a width."""

    body: str
    station: float | None = None
    width: float = 0.0


@dataclass
class _Member:
    frame: Frame
    sections: Callable[[Numbers], Sections] | None  # with nodes at the given stations; None if it is rigid
    strain: float  # its thermal growth over that of the ground
    # Columns, stations, and wrenches (stations, 6, columns) in its own frame, about its axis at those stations.
    acting: list[tuple[Numbers, Numbers, Numbers]] = field(default_factory=list)


def _shifted(wrenches: Numbers, by: Numbers) -> Numbers:
    """Wrenches (points, 6, columns) about a point from which each lies at `by`."""
    (x, y, z), moved = by.T[:, :, None], wrenches.copy()
    moved[:, 3] += y * wrenches[:, 2] - z * wrenches[:, 1]
    moved[:, 4] += z * wrenches[:, 0] - x * wrenches[:, 2]
    moved[:, 5] += x * wrenches[:, 1] - y * wrenches[:, 0]
    return moved


def _along(stations: Numbers) -> Numbers:
    return stations[:, None] * np.array([0.0, 0.0, 1.0])


def axes_of(frame: Frame) -> Numbers:
    """The unit forces and moments along a frame's axes, as six columns."""
    axes = np.zeros((6, 6))
    axes[:3, :3] = axes[3:, 3:] = frame.matrix[:3, :3]
    return axes


class Structure:
    """A body that was never added is the ground. Column 0 is the thermal growth, at a size of 1."""

    def __init__(self) -> None:
        self.size = 1
        self._members: dict[str, _Member] = {}
        self._giving: list[tuple[Numbers, Numbers]] = []
        self._links: dict[int, float] = {}

    def add(
        self, name: str, frame: Frame, sections: Callable[[Numbers], Sections] | None = None, strain: float = 0.0
    ) -> None:
        self._members[name] = _Member(frame, sections, strain)

    def columns(self, count: int) -> Numbers:
        self.size += count
        return np.arange(self.size - count, self.size)

    def act(self, columns: Numbers, mount: Mount, points: ArrayLike, wrenches: Numbers) -> None:
        """Give columns these wrenches, (points, 6, columns), each about its point. One point needs no first axis."""
        if not (member := self._members.get(mount.body)):
            return
        places = (np.reshape(points, (-1, 3)) - member.frame.origin) @ member.frame.matrix[:3, :3]
        own = axes_of(member.frame).T @ wrenches.reshape(len(places), 6, len(columns))
        if mount.station is None:
            stations = places[:, 2]
            own = _shifted(own, places - _along(stations))
        else:
            stations = mount.station + mount.width * _GRIP
            own = _GRIP_SHARES[:, None, None] * _shifted(own, places - (0.0, 0.0, mount.station)).sum(axis=0)
        member.acting.append((columns, stations, own))

    def between(self, first: Mount, second: Mount, points: ArrayLike, wrenches: Numbers) -> Numbers:
        """New columns that measure how the first body moves against the second."""
        columns = self.columns(wrenches.shape[-1])
        self.act(columns, first, points, wrenches)
        self.act(columns, second, points, -wrenches)
        return columns

    def on(self, mount: Mount, point: ArrayLike, wrenches: Numbers) -> Numbers:
        """New columns on one body."""
        columns = self.columns(wrenches.shape[-1])
        self.act(columns, mount, point, wrenches)
        return columns

    def give(self, columns: Numbers, forces: Numbers, compliances: ArrayLike) -> None:
        """Put springs in series, of which each carries a row of `forces`: its share of each of these columns."""
        self._giving.append((columns, (forces.T * compliances) @ forces))

    def link(self, columns: Numbers, stiffness: ArrayLike) -> None:
        """Put a linear spring on each of these columns, for good."""
        self._links.update(zip(columns.tolist(), np.broadcast_to(stiffness, len(columns)).tolist(), strict=True))

    def assembled(self) -> "Assembly":
        rigid, own = np.zeros((self.size, 6 * len(self._members))), np.zeros((self.size, self.size))
        for place, member in enumerate(self._members.values()):
            if member.acting:
                columns, resultants, growth, compliance = _unit_loads(member)
                rigid[columns, 6 * place : 6 * place + 6] = resultants.T
                own[np.ix_(columns, columns)] += compliance
                own[columns, 0] += growth
        for columns, compliance in self._giving:
            own[np.ix_(columns, columns)] += compliance
        return Assembly(rigid, own, self._links)


def _unit_loads(member: _Member) -> tuple[Numbers, Numbers, Numbers, Numbers | float]:
    """A body's columns, their resultants, their movement by heat, and their compliance if it is held at its low end."""
    columns = np.unique(np.concatenate([each for each, _, _ in member.acting]))
    every = np.concatenate([stations for _, stations, _ in member.acting]).round(6)
    beam = member.sections(every) if member.sections else None
    z = beam.z if beam else np.unique(every)
    nodal, nodes, first = np.zeros((len(z), 6, len(columns))), np.searchsorted(z, every - 1e-7), 0
    for own, stations, wrenches in member.acting:
        at = np.ix_(nodes[first : first + len(stations)], np.arange(6), np.searchsorted(columns, own))
        np.add.at(nodal, at, wrenches)
        first += len(stations)
    z = z - (z[0] + z[-1]) / 2
    beyond = np.cumsum(_shifted(nodal, _along(z))[::-1], axis=0)[::-1]
    growth = member.strain * z @ nodal[:, 2]
    if not beam:
        return columns, beyond[0], growth, 0.0
    L, sway = beam.length, 1 / beam.GA + beam.length**2 / (12 * beam.EI)
    give = L * np.hstack([sway, sway, 1 / beam.EA, 1 / beam.EI, 1 / beam.EI, 1 / beam.GJ])
    strained = (np.sqrt(give)[..., None] * _shifted(beyond[1:], _along(-(z[:-1] + z[1:]) / 2))).reshape(
        -1, len(columns)
    )
    return columns, beyond[0], growth, strained.T @ strained


@dataclass(frozen=True)
class Assembly:
    """A column moves by `rigid` times the bodies' own movements, and `own` times the sizes of all columns."""

    rigid: Numbers
    own: Numbers
    links: Mapping[int, float]  # each linear spring's stiffness, by its column

    def linked(self, links: Mapping[int, float]) -> "Assembly":
        return replace(self, links={**self.links, **links})

    def flexibility(self, springs: Numbers, stiffness: Numbers, moving: Numbers, loads: Numbers) -> Numbers:
        """How far the columns `moving` move under each of some `loads`, (all columns, loads), with springs in place.

        `stiffness` is a matrix over the columns `springs`. Its terms may be anything from 0 to `RIGID`.
        """
        own, springs = stiffness, np.concatenate([springs, [*self.links]]).astype(int)
        stiffness = np.diag(np.concatenate([np.zeros(len(own)), [*self.links.values()]]))
        stiffness[: len(own), : len(own)] = own
        bodies, count = self.rigid.shape[1], len(springs)
        scale = 1 / (1 + 1e-6 * np.abs(stiffness).max(axis=1, keepdims=True))
        loaded = np.flatnonzero(loads.any(axis=1))
        holding, bent = scale * stiffness, self.own[:, loaded] @ loads[loaded]
        matrix = np.block(
            [
                [scale * np.eye(count) + holding @ self.own[np.ix_(springs, springs)], -holding @ self.rigid[springs]],
                [self.rigid[springs].T, np.diag(np.resize(_SLACK, bodies))],
            ]
        )
        forces, moves = np.split(
            np.linalg.solve(matrix, np.vstack([holding @ bent[springs], self.rigid.T @ loads])), [count]
        )
        return np.asarray(bent[moving] + self.rigid[moving] @ moves - self.own[np.ix_(moving, springs)] @ forces)

    def unit(self, columns: Numbers) -> Numbers:
        """A load of 1 on each of these columns."""
        return np.equal.outer(np.arange(len(self.own)), columns) * 1.0
