"""How the stages of a train bind one another: through ratios, shared axes and shared shafts."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.findings import DesignError
from gearcalc.sizing.stage.practice import Practice
from gearcalc.sizing.stage.teeth import ratio_reach
from gearcalc.train import LoadState, RatioTarget, Train, ratio_targets

_SLACK = 1e-9
_TOLERANCE_USED = 0.999  # so that no ratio lies on the very edge


class OutOfReach(DesignError):
    """The stages cannot give a stated ratio."""


@dataclass(frozen=True, eq=False)
class Ratios:
    """Bounds on the logarithms of the stages' speed ratios: `low` ≤ `paths` @ logarithms ≤ `high`."""

    paths: Array  # for each stated ratio, each stage's exponent
    low: Array
    high: Array
    least: Array  # of each stage, within what the others leave it
    most: Array

    def nearest(self, start: Array) -> Array:
        """Ratios near `start` that meet the stated ones, as far as the bounds allow."""
        logs, room = np.clip(start, self.least, self.most), self.most - self.least + _SLACK
        for _ in range(50):
            for path, middle in zip(self.paths, (self.low + self.high) / 2, strict=True):
                share = path * room
                logs = np.clip(logs + share * (middle - path @ logs) / (share @ path), self.least, self.most)
        return logs


def span(path: Array, least: Array, most: Array) -> tuple[Array, Array]:
    """The least and greatest sum along a path, or along each of several."""
    return np.minimum(path * least, path * most).sum(axis=-1), np.maximum(path * least, path * most).sum(axis=-1)


def _exponents(stages: Sequence[tuple[int, int]], count: int) -> Array:
    path = np.zeros(count)
    for index, exponent in stages:
        path[index] = exponent
    return path


def _out_of_reach(target: RatioTarget, train: Train, low: float, high: float) -> OutOfReach:
    names = ", ".join(train.stages[index].name for index, _ in target.stages) or "a direct drive"
    reach = f"{math.exp(low):.4g}" + (f" to {math.exp(high):.4g}" if high - low > 1e-6 else "")
    return OutOfReach(
        f"{target.key}: asks for a ratio of {target.ratio:.5g} ± {100 * target.tolerance:g} %, but {names} can give "
        f"only {reach}; add a stage, change a stage's type, teeth or ratio, or leave the stages out"
    )


def ratio_bounds(design: Design, train: Train, practice: Practice) -> Ratios:
    """Raises DesignError if a stage's ratio follows from nothing, and OutOfReach if a stated one cannot be met."""
    targets = ratio_targets(design, train)
    paths = np.array([_exponents(target.stages, len(design.stage)) for target in targets])
    paths = paths.reshape(len(targets), len(design.stage))
    least, most = np.array([ratio_reach(stage, practice) for stage in design.stage]).T
    if loose := [index for index in range(len(least)) if most[index] > least[index] and not paths[:, index].any()]:
        raise DesignError(
            *(
                f"stage.{index}.teeth: is open, and no ratio is stated that {train.stages[index].name} is part of; "
                "state `ratio` in the stage, or in [duty], the [[output]] or the [[range]] that it serves"
                for index in loose
            )
        )
    share = 1 if practice.lenient else _TOLERANCE_USED
    low, high = (np.log([t.ratio * (1 + s * share * t.tolerance) for t in targets]) + s * _SLACK / 2 for s in (-1, 1))
    bounds = list(zip(targets, paths, low, high, strict=True))
    # Two ratios that share most of their stages bind the few that they do not.
    for (_, first, first_low, first_high), (target, second, *ends) in itertools.combinations(bounds[:], 2):
        if np.count_nonzero(first - second) < max(map(np.count_nonzero, (first, second))):
            bounds.append((target, first - second, first_low - ends[1], first_high - ends[0]))
    for _, (place, (target, path, floor, ceiling)) in itertools.product(range(8), enumerate(bounds)):
        reach = span(path, least, most)
        if reach[0] > ceiling + _SLACK or reach[1] < floor - _SLACK:
            if place < len(targets):
                raise _out_of_reach(target, train, *reach)
            raise OutOfReach(
                f"{target.key}: a ratio of {target.ratio:.5g} cannot be had beside the others that are stated, as "
                "they share their stages; change one of them, or add a stage that serves this one alone"
            )
        for index in np.flatnonzero(path):
            others = span(np.where(np.arange(len(path)) == index, 0, path), least, most)
            ends = sorted(path[index] * end for end in (floor - others[1], ceiling - others[0]))
            least[index], most[index] = np.clip(ends, least[index], most[index])
    geared = [item[1:] for item in bounds if item[1].any()]
    paths, low, high = (np.array([item[part] for item in geared]) for part in range(3))
    return Ratios(paths.reshape(len(geared), len(least)), low, high, least, most)


class Neighbours(NamedTuple):
    """An end of one stage that lies on an axis of another, whose next shaft must get past it. 0 is the `from` end."""

    one: int
    end: int
    other: int
    other_end: int
    same_shaft: bool  # or else the two shafts are in line, and have bearings on pedestals between them
    looped: bool  # the two stages join the same two axes, so that the gear meshes with one on that next shaft
    alongside: bool  # a shaft as thick as this end's runs past the gear on that next shaft
    fold: float | None  # cosine of the angle between the two stages at their shaft, where their directions make one


class Bond(Enum):
    """What a stage's centre distance must suit.

    Each has the factor on the least size up to which the coarse round looks, the logarithms within which two centre
    distances are alike to the coarse and to the fine round, and how many alike rows the fine round keeps.
    """

    LOOP = 4.0, 0.05, 1e-6, 2
    NEIGHBOUR = 2.4, 0.05, 0.04, 2
    FREE = 1.8, 0.1, 0.08, 4


@dataclass(frozen=True, eq=False)
class Links:
    order: tuple[int, ...]  # the stages, each after those that drive it
    upstream: Array  # for each stage, the exponents of the stages that lead to it when it is loaded most
    forward: tuple[bool, ...]  # whether it is then driven from its `from` shaft
    loops: tuple[tuple[int, ...], ...]  # stages whose centre distances must cancel, as they return to one axis
    neighbours: tuple[Neighbours, ...]

    def bound(self, stage: int) -> Bond:
        if any(stage in loop for loop in self.loops):
            return Bond.LOOP
        return Bond.NEIGHBOUR if any(stage == pair.other for pair in self.neighbours) else Bond.FREE


def _axes(train: Train) -> dict[str, str]:
    """For each shaft, the first that lies on its axis."""
    return {shaft: shaft for shaft in train.shafts} | {shaft: group[0] for group in train.coaxial for shaft in group}


def _loops(design: Design, train: Train) -> Iterator[tuple[int, ...]]:
    axis = _axes(train)
    edges = {
        index: (axis[link.from_], axis[link.to])
        for index, (link, stage) in enumerate(zip(train.stages, design.stage, strict=True))
        if not stage.kind.coaxial
    }
    ways: dict[str, frozenset[int]] = {axis[train.input]: frozenset()}
    while index_ends := next(((index, ends) for index, ends in edges.items() if ways.keys() & set(ends)), None):
        index, (first, second) = index_ends
        del edges[index]
        if first in ways and second in ways:
            yield tuple(sorted(ways[first] ^ ways[second] | {index}))
        else:
            known, new = (first, second) if first in ways else (second, first)
            ways[new] = ways[known] | {index}


def _fold(one: Stage, end: int, other: Stage, other_end: int) -> float | None:
    if one.direction is None or other.direction is None or (one.direction - other.direction) % 180 == 0:
        return None
    return math.cos(math.radians(one.direction - other.direction + 180 * (end - other_end)))


def _neighbours(design: Design, train: Train, loops: Sequence[Sequence[int]]) -> Iterator[Neighbours]:
    axis = _axes(train)
    for one, other in itertools.permutations(range(len(design.stage) * (design.scope == Scope.GEARBOX)), 2):
        if not design.stage[other].kind.overhung:
            looped = any({one, other} == set(loop) for loop in loops)
            ends = [(train.stages[index].from_, train.stages[index].to) for index in (one, other)]
            for end, other_end in itertools.product((0, 1), repeat=2):
                first, second = ends[0][end], ends[1][other_end]
                if first == second or (axis[first] == axis[second] and not design.stage[one].kind.overhung):
                    alongside = bool(design.range) or not looped
                    fold = _fold(design.stage[one], end, design.stage[other], other_end) if first == second else None
                    yield Neighbours(one, end, other, other_end, first == second, looped, alongside, fold)


def link_stages(design: Design, train: Train, states: Sequence[LoadState]) -> Links:
    count = len(design.stage)
    upstream, forward = np.zeros((count, count)), []
    for index in range(count):
        heaviest = max(states, key=lambda state: abs(state.stages[index].from_torque))
        speed_range = train.range_named(heaviest.range)
        own = next(step for step in speed_range.steps if step.stage == index)
        steps = [step for step in speed_range.path(own.driver) if step.stage is not None]
        upstream[index] = _exponents([(step.stage or 0, 1 if step.forward else -1) for step in steps], count)
        forward.append(own.forward)
    order, rest = list[int](), list(range(count))
    while rest:
        index = min(rest, key=lambda index: np.count_nonzero(upstream[index, rest]))
        upstream[index, rest] = 0
        order.append(rest.pop(rest.index(index)))
    loops = tuple(_loops(design, train))
    return Links(tuple(order), upstream, tuple(forward), loops, tuple(_neighbours(design, train, loops)))


def loop_gap(spans: Sequence[Array]) -> Array:
    """How far stages with these distances from first to last axis miss closing their loop, laid out at best."""
    sums = [spans[0]]
    for value in spans[1:]:
        sums = [total + sign * value for total in sums for sign in (1, -1)]
    return np.min(np.abs(sums), axis=0)
