"""Folds a rated train whose directions are open, to fit it into `layout.max_size` or to make it smaller.

Arrangements are ranked by the rectangle round their gears and bearings. Only the best few are made and rated.
"""

import itertools
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from gearcalc.analysis.assembly.envelope import outer_size
from gearcalc.arrays import Array
from gearcalc.design import Design
from gearcalc.design.schema.machine import LEAST_GAP
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.sizing.stated_gears import with_stages
from gearcalc.sizing.verdict import errors, flaws
from gearcalc.synthesis.layout.axes import SAME_AXIS, direction_of, shaft_paths

_DIRECTIONS = range(0, 360, 30)
_MOST_STAGES = 4  # that are turned, the last ones
_TRIES = 3
_BOSS = 1.15  # the room that a bearing takes beside another, over its outside diameter
_SPARE = 0.95  # of max_size; an estimate within this is taken to fit
_WORTH_FOLDING = 0.95  # of the flat train's volume, as its split housing is the cheaper to make


def _turnable(results: Results) -> list[int]:
    stages = zip(results.posed.stage, results.stages, strict=True)
    free = [n for n, (table, stage) in enumerate(stages) if table.direction is None and not stage.gears[-1].internal]
    return free[-_MOST_STAGES:] if results.shafts else []


def _radii(results: Results, name: str) -> tuple[float, float, float]:
    """Of a shaft's largest gear, of its bosses, and of itself."""
    shaft, gears = results.gearbox.shafts[name], results.gearbox.gears.values()
    tip = max((gear.tip_diameter for gear in gears if gear.body == name), default=0.0)
    boss = _BOSS * max((bearing.catalogue.D for bearing in shaft.bearings), default=0.0)
    return tip / 2, boss / 2, max((bearing.catalogue.d_a for bearing in shaft.bearings), default=0.0) / 2


def _arrangements(results: Results, turned: list[int]) -> tuple[Array, Array]:
    """The directions and the rectangle of each arrangement with room, a row each. The first is the present one.

    The others follow by how low their large wheels lie, which a bath must reach.
    """
    train, shafts = results.train, {name: results.gearbox.shafts[name] for name in results.train.shafts}
    present = [direction_of(shafts[link.from_].centre, shafts[link.to].centre) for link in train.stages]
    choices = [_DIRECTIONS if number in turned else [angle] for number, angle in enumerate(present)]
    angles = np.array([present, *itertools.product(*choices)], dtype=float)
    ways, (paths, loops) = np.exp(1j * np.radians(angles)), shaft_paths(train, results.stages)
    at = np.array([ways @ paths[name] for name in shafts])
    tips, bosses, bodies = np.array([_radii(results, name) for name in shafts]).T
    roomy = np.all([np.abs(ways @ loop) <= SAME_AXIS for loop in (*loops, np.zeros(len(present)))], axis=0)
    gap = results.design.layout.running_gap or LEAST_GAP
    for a, b in itertools.permutations(range(len(shafts)), 2):
        needed = max(bosses[a] + bosses[b], tips[a] + bodies[b] + gap)
        distance = np.abs(at[a] - at[b])
        roomy &= distance >= min(needed, distance[0] - SAME_AXIS)
    reach = np.maximum(tips, bosses)[:, None]
    sides = np.array([(along + reach).max(axis=0) - (along - reach).min(axis=0) for along in (at.real, at.imag)]).T
    bottoms = at.imag - reach
    order = np.argsort((tips @ (bottoms - bottoms.min(axis=0))).round(), kind="stable")
    rows = [0, *order[roomy[order] & (order > 0)]]
    return angles[rows], sides[rows].round()


def _turned(design: Design, turned: list[int], angles: Array) -> Design:
    directions = ({"direction": float(angle)} if number in turned else {} for number, angle in enumerate(angles))
    return with_stages(design, (s.model_copy(update=keys) for s, keys in zip(design.stage, directions, strict=True)))


def folded(results: Results, judge: Callable[[Design], Results], *, smaller: bool = False) -> Results | None:
    """The same gears in other directions, if they then pass and fit, and on request are `smaller` in volume too."""
    if not (turned := _turnable(results)):
        return None
    size, limits = np.array(results.size), np.array(results.design.layout.max_size or [math.inf] * 3)
    most = _WORTH_FOLDING * size.prod() if smaller else math.inf
    angles, sides = _arrangements(results, turned)
    row, untried = 0, np.ones(len(sides), dtype=bool)
    for _ in range(_TRIES):
        untried &= (sides != sides[row]).any(axis=1)
        guesses = size + np.pad(sides - sides[row], ((0, 0), (0, 1)))  # the housing adds what it added last time
        fill, volume = (guesses / limits).max(axis=1), guesses.prod(axis=1)
        hopeful = np.flatnonzero(untried & (fill <= 1) & (volume < most))
        if not len(hopeful):
            break
        best = hopeful[np.lexsort((volume[hopeful], np.maximum(fill[hopeful], _SPARE)))[0]]
        untried &= (sides != sides[best]).any(axis=1)
        with suppress(DesignError):
            trial = judge(_turned(results.posed, turned, angles[best]))
            row, size = int(best), np.array(trial.size or outer_size(trial.gearbox))
            if not errors(trial) and len(flaws(trial)) <= len(flaws(results)) and size.prod() < most:
                return trial
    return None
