"""Finds the stated keys that block a design, by leaving keys out until a design passes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from gearcalc.design import Design
from gearcalc.findings import Code, DesignError
from gearcalc.results import Results
from gearcalc.sizing.feedback import cause, errors, owner, stages_of
from gearcalc.sizing.iteration import Iteration, Miss
from gearcalc.sizing.refusal.stated import GEAR_KEYS, StatedKey, stated_keys, without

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
        train, finding = miss.results.train, errors(miss.results)[0]
        stages, limits = [*stages_of(finding, train)], set(_LIMITS.get(finding.code, ()))
        shafts = {name for i, link in enumerate(train.stages) if i in stages for name in link.shafts}
        own_shaft = owner(finding, train)

    def distance(key: StatedKey) -> int:
        if key.table == "shaft":
            name = key.holder(design).name
            return 1 if name == own_shaft else 3 if name in shafts else 5
        if key.table == "stage" and key.number not in stages and stages not in ([], [None]):
            return 5
        return 0 if key.name in limits else 2 if key.table == "stage" else 4

    return tuple(sorted(stated_keys(design), key=distance))


@dataclass
class _Trials:
    design: Design
    failed: Iteration
    most_effort: float

    @property
    def _spent(self) -> bool:
        return self.failed.effort.spent > self.most_effort

    def rated(self, miss: Miss, keys: Sequence[StatedKey]) -> Results | None:
        """The nearest miss without some keys, if that rids it of the error that binds."""
        if self._spent:
            return None
        try:
            results = self.failed.judged(without(miss.proposed, keys))
        except DesignError:
            return None
        remaining = {cause(finding) for finding in errors(results)}
        return None if cause(errors(miss.results)[0]) in remaining else results

    def sized(self, keys: Sequence[StatedKey]) -> Results | None:
        """What sizing finds first without some keys. A user's own run starts in the same way."""
        design, failed = without(self.design, keys), self.failed
        if self._spent or any(any(key.holder(design).conflicts()) for key in keys):
            return None
        try:
            return next(Iteration(failed.weights, failed.progress, 0, failed.effort).passing(design), None)
        except DesignError:
            return None


def remedy(design: Design, failed: Iteration) -> Remedy | None:
    """The stated keys without which a design is known to pass. The nearest miss is rated again before any search."""
    failed.progress("looking for the key that blocks the design")
    trials = _Trials(design, failed, max(_MOST_EFFORT, failed.effort.spent + _LEAST_EFFORT))
    suspects, sized = _suspects(design, failed), cache(trials.sized)
    if miss := failed.nearest:
        if miss.oversize:
            return Remedy(tuple(key for key in suspects if key.name == "max_size"), miss.results)
        rated = cache(lambda keys: trials.rated(miss, keys))
        aside = tuple(key for key in suspects if key.name not in GEAR_KEYS)
        if (keys := _needed(aside, rated)) and (results := rated(keys)) and results.passed:
            return Remedy(keys, results)
        suspects = (*keys, *(key for key in suspects if key not in keys))
    keys = _needed(suspects, sized)
    return Remedy(keys, results) if keys and (results := sized(keys)) else None
