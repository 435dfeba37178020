"""Chooses a stage's open tip reliefs, and where they start, for its whole load spectrum."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.rating.checks.review import MIN_MICROPITTING_WARNING
from gearcalc.rating.contact import meshes
from gearcalc.rating.contact.modifications import TipRelief, long_relief, relief_length, relief_start
from gearcalc.rating.contact.slices import Slices
from gearcalc.rating.stage import StageRating

_LEVELS = 4  # loads that stand for a spectrum
_LENGTHS, _QUIET_LENGTHS = 11, 21  # that are tried, from the long relief to the shortest
_SHORT = 0.2  # base pitches of the shortest relief, unless half the long one is less
_AS_GOOD = 0.02  # µm of error, within which the longer relief is taken


class _Choice(NamedTuple):
    error: float  # µm, weighted by hours and summed over the meshes
    reliefs: tuple[TipRelief, ...]


def with_tip_reliefs(rating: StageRating) -> StageRating:
    """The rating with the quietest reliefs that cost it no limit of scuffing or micropitting which long ones meet."""
    stage, limits = rating.conditions.stage, rating.conditions.design.rating.limits
    if all(pair[0] == 0 or None not in pair for pair in zip(stage.tip_relief, stage.tip_relief_start, strict=True)):
        return rating
    least = dict.fromkeys(("S_B", "S_intS"), limits["min_scuffing"])
    least["S_lambda"] = limits.get("min_micropitting", MIN_MICROPITTING_WARNING)
    for choice in _choices(rating):
        chosen = replace(rating, chosen=choice.reliefs)
        if not any(getattr(chosen, name) < limit <= getattr(rating, name) for name, limit in least.items()):
            break
    return chosen


def _choices(rating: StageRating) -> Iterator[_Choice]:
    """The quietest first, and the long relief last. That alone matches the rated load."""
    conditions, K_A = rating.conditions, rating.conditions.K_A
    if not conditions.relief_matches_load:
        if conditions.design.sizing.objective == "noise":  # which need clear no more than the nominal load
            tried = (_choose(rating, factor, _QUIET_LENGTHS) for factor in sorted({1.0, (1 + K_A) / 2, K_A}))
            yield from sorted(tried, key=lambda choice: choice.error)
        yield _choose(rating, K_A, _LENGTHS)
    yield _choose(rating, K_A, 1)


def _levels(force: Array, hours: Array) -> tuple[Array, Array]:
    """A few states that stand for all, and their shares of the hours: the middles of equal shares, by rising load."""
    shares = hours / hours.sum() if hours.any() else np.full(len(force), 1 / len(force))
    if len(force) <= _LEVELS:
        return np.arange(len(force)), shares
    order = np.argsort(force)
    middles = np.searchsorted(np.cumsum(shares[order]), (np.arange(_LEVELS) + 0.5) / _LEVELS)
    states, counts = np.unique(order[middles], return_counts=True)
    return states, counts / _LEVELS


def _lengths(rating: StageRating, gear: int, count: int) -> Array:
    gears = rating.conditions.gears
    if rating.conditions.stage.tip_relief_start[gear]:
        return rating.tip_reliefs[gear].length
    longest = long_relief(gears, gear)
    return np.linspace(longest, min(longest / 2, _SHORT * gears.meshes[0].p_bt), count)


def _choose(rating: StageRating, overload: float, count: int) -> _Choice:
    """Reliefs that clear the heaviest load times `overload`, each the quietest of `count` lengths.

    It goes mesh by mesh. A gear that has two keeps its relief from the first, deepened if the second needs more.
    """
    conditions, reliefs, total = rating.conditions, list(rating.tip_reliefs), 0.0
    force, fine = meshes.force(rating), 1 + (count > _LENGTHS)
    (states, shares), heaviest = _levels(force, conditions.hours), int(force.argmax())
    for index, mesh in enumerate(conditions.gears.meshes):
        positions = fine * (24 if mesh.eps_beta < 0.5 else 12)
        slices = Slices(meshes.tooth_pair(rating, index), positions, 8 * fine, meshes.slant(rating, index, heaviest))
        gaps = [slices.sampled(gap) for gap in meshes.gaps(rating, index, [heaviest, *states], corrected=False)]
        least = [reliefs[index] if index else TipRelief(0.0, _lengths(rating, 0, count))]
        least += [TipRelief(0.0, _lengths(rating, index + 1, count))]
        peak = force[heaviest] * overload * np.max(conditions.K_gamma)
        tried = _clearing(slices, peak, gaps[0], least, conditions.stage.tip_relief[index : index + 2])
        errors = shares @ np.ptp(slices.approach(force[states, None], tried, np.array(gaps[1:])[:, None]), axis=-1)
        if np.isfinite(errors).any():
            best = np.argmax(errors <= np.nanmin(errors) + _AS_GOOD)
            for gear, relief in enumerate(tried, index):
                reliefs[gear] = TipRelief(*(float(np.broadcast_to(value, errors.shape)[best]) for value in relief))
            total += errors[best]
        else:
            total = math.inf
    return _Choice(total, tuple(_as_drawn(rating, *pair) for pair in enumerate(reliefs)))


def _clearing(
    slices: Slices, force: float, gap: Array, least: Sequence[TipRelief], stated: Sequence[float | None]
) -> list[TipRelief]:
    """Open amounts are raised, in whole µm, to the greatest approach that they leave: no tip's corner then touches."""
    pairs = list(zip(least, stated, strict=True))
    fixed = [relief._replace(amount=amount or 0.0) for relief, amount in pairs]
    growing = [relief._replace(amount=float(amount is None)) for relief, amount in pairs]
    needed = np.ceil(slices.approach(force, fixed, gap, growing).max(axis=-1))
    return [r._replace(amount=np.maximum(needed, r.amount) if amount is None else amount) for r, amount in pairs]


def _as_drawn(rating: StageRating, index: int, relief: TipRelief) -> TipRelief:
    """A sheet gives the start as a rounded diameter, and that is what is rated."""
    gear = rating.conditions.gears.gears[index]
    start = rating.conditions.stage.tip_relief_start[index] or relief_start(gear, relief)
    return relief._replace(length=relief_length(gear, start))
