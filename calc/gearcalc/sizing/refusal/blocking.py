"""Finds the stated keys that block a design, by leaving keys out until a design passes."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from gearcalc.design import Design
from gearcalc.findings import Code, DesignError
from gearcalc.results import Results
from gearcalc.sizing.effort import Effort
from gearcalc.sizing.iteration import Iteration
from gearcalc.sizing.proof import prove
from gearcalc.sizing.refusal.stated import GEAR_KEYS, StatedKey, stated_keys, without
from gearcalc.sizing.subjects import place_of
from gearcalc.sizing.verdict import cause, errors, only_oversize

_MOST_EFFORT = 7.5  # of the failed iteration and the trials together, from which no trial is begun
_LEAST_EFFORT = 1.5  # that the trials have in any case
# The keys that set the very limit which a finding of this code reports.
_LIMITS = {
    Code.ENVELOPE: ("max_size", "max_tip_diameter"),
    Code.RATIO: ("ratio_tolerance",),
    Code.ASSEMBLY_ORDER: ("double_helical",),
}

Keys = tuple[StatedKey, ...]


class Remedy(NamedTuple):
    keys: Keys
    results: Results  # that have no error without them


def _fewest(keys: Keys, mends: Callable[[Keys], object], others: Keys = ()) -> Keys:
    """Of keys that mend the design together with `others`, those that are needed. The earlier are preferred."""
    if len(keys) == 1:
        return keys
    first, second = keys[: len(keys) // 2], keys[len(keys) // 2 :]
    for half in (first, second):
        if mends(others + half):
            return _fewest(half, mends, others)
    first = _fewest(first, mends, others + second)
    return first + _fewest(second, mends, others + first)


def _needed(keys: Keys, mends: Callable[[Keys], object]) -> Keys:
    """The fewest of these keys without which the design is mended, or none if all of them will not do."""
    if not keys or mends(keys[:1]):
        return keys[:1]
    return _fewest(keys, mends) if mends(keys) else ()


def _suspects(design: Design, iteration: Iteration) -> Keys:
    """Every stated key, beginning with those of the shaft or the stage that fails."""
    stages = [search.stuck for search in iteration.stuck[-1:]]
    shafts, limits, own_shaft = set[str](), set[str](), None
    if miss := iteration.nearest:
        finding = errors(miss)[0]
        place, limits = place_of(finding.subject, miss), set(_LIMITS.get(finding.code, ()))
        stages, own_shaft = [*place.stages], place.shaft
        shafts = {name for index in place.stages for name in miss.train.stages[index].shafts}

    def distance(key: StatedKey) -> int:
        if name := key.shaft(design):
            return 1 if name == own_shaft else 3 if name in shafts else 5
        if key.table == "stage" and key.number not in stages and stages not in ([], [None]):
            return 5
        return 0 if key.name in limits else 2 if key.table == "stage" else 4

    return tuple(sorted(stated_keys(design), key=distance))


def _mended(miss: Results, keys: Keys, effort: Effort) -> Results | None:
    """The nearest miss without some keys, if that rids it of the error that binds."""
    results = prove(without(miss.posed, keys), effort)
    return None if cause(errors(miss)[0]) in map(cause, errors(results)) else results


def _sized(design: Design, keys: Keys, failed: Iteration) -> Results | None:
    """What sizing finds first without some keys. A user's own run starts in the same way."""
    design = without(design, keys)
    if any(any(key.holder(design).conflicts()) for key in keys):
        return None
    return next(iter(Iteration(failed.weights, failed.effort, 0).passing(design)), None)


def remedy(design: Design, failed: Iteration) -> Remedy | None:
    """The stated keys without which a design is known to pass. The nearest miss is rated again before any search."""
    failed.effort.progress("looking for the key that blocks the design")
    suspects, most = _suspects(design, failed), max(_MOST_EFFORT, failed.effort.spent + _LEAST_EFFORT)

    @cache
    def trial(keys: Keys, *, rated: bool = False) -> Results | None:
        with suppress(DesignError):
            if failed.effort.spent <= most:
                return _mended(miss, keys, failed.effort) if rated and miss else _sized(design, keys, failed)
        return None

    if miss := failed.nearest:
        if only_oversize(miss):
            return Remedy(tuple(key for key in suspects if key.name == "max_size"), miss)
        keys = _needed(tuple(key for key in suspects if key.name not in GEAR_KEYS), partial(trial, rated=True))
        if keys and (results := trial(keys, rated=True)) and results.passed:
            return Remedy(keys, results)
        suspects = (*keys, *(key for key in suspects if key not in keys))
    keys = _needed(suspects, trial)
    return Remedy(keys, results) if keys and (results := trial(keys)) else None
