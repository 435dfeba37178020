"""Picks among the designs that pass: for the objective, and the alternatives to it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design
from gearcalc.evaluation import evaluate
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.sizing import Progress
from gearcalc.sizing.folding import folded
from gearcalc.sizing.iteration import Iteration
from gearcalc.sizing.objectives import OBJECTIVES, figures, weights_for
from gearcalc.sizing.refusal.message import refusal
from gearcalc.sizing.refusal.stated import stated_keys

_BUDGET = 4.0  # the effort after which an iteration that has missed gives way to finding the key that blocks it
# Larger gears always lose less in their meshes, so mass has a price: the share of the loss that doubling it must save.
_MASS_PRICES = (0.3, 0.08)
_HEAVIEST = 2.0  # times the lightest gears, beyond which no saving of loss is sensible
_DISTINCT = 0.01  # an alternative must be better by this share in some figure


@dataclass(frozen=True)
class _Chooser:
    design: Design
    progress: Progress

    def _iteration(self, weights: Array) -> Iteration:
        budget = _BUDGET if any(stated_keys(self.design)) else math.inf
        return Iteration(weights, self.progress, budget)

    def passing(self, objective: str) -> Iterator[Results]:
        """The best design of each train, for mass or size. Raises DesignError if there is none."""
        iteration = self._iteration(weights_for(objective))
        found = iteration.passing(self.design)
        if (first := next(found, None)) is None:
            raise refusal(self.design, iteration)
        yield first
        yield from found

    def best(self, weights: Array) -> Iterator[Results]:
        """The best design for these weights, if there is one."""
        with suppress(DesignError):
            if results := next(self._iteration(weights).passing(self.design), None):
                yield results

    def frugal(self, lightest: Results) -> list[Results]:
        """The lightest design, and those that spend mass to lose less, in the order of their whole loss."""
        meshes = sum(stage.loss for stage in lightest.stages) or 1.0
        found = [lightest]
        for price in _MASS_PRICES:
            found += self.best(np.array([price / lightest.gear_mass, 0, 1 / meshes]))
        sensible = (results for results in found if results.gear_mass <= _HEAVIEST * lightest.gear_mass)
        return sorted(sensible, key=lambda results: figures(results)[2])


def _beaten(own: Array, other: Array) -> bool:
    return bool((other <= own * (1 + _DISTINCT)).all())


@np.errstate(all="ignore")
def unbeaten(design: Design, progress: Progress) -> list[Results]:
    """The design's own choice, and then the others that nothing found beats on all of mass, size and loss."""
    chooser, name = _Chooser(design, progress), design.sizing.objective
    own_aim, other_aim = ("size", "mass") if name == "size" else ("mass", "size")
    found, others = list(chooser.passing(own_aim)), list(chooser.best(weights_for(other_aim)))
    frugal = chooser.frugal(others[0] if others and name == "size" else found[0])
    first, objective = frugal[0] if name == "loss" else found[0], OBJECTIVES.index(name)
    scale = figures(first)
    rated = [(figures(results), results) for results in (*found, *others, *frugal)]
    rated = sorted(
        (item for item in rated if item[0][objective] >= scale[objective]), key=lambda item: item[0][objective]
    )
    kept = [(scale, first)]
    for own, results in rated:
        strictly = any((other <= own).all() and (other < own).any() for other, _ in rated)
        if not strictly and not any(_beaten(own, other) for other, _ in kept):
            kept.append((own, results))
    return [results for _, results in kept]


@np.errstate(all="ignore")
def choose(design: Design, progress: Progress) -> Results:
    """The alternative that the design asks for. Its complete design no longer names one, as it has no others."""
    number, objective = design.sizing.alternative, design.sizing.objective
    design = design.model_copy(update={"sizing": type(design.sizing)(objective=objective)})
    results = _alternative(design, number, progress)
    if objective == "size":
        progress("folding the train")
        return folded(results, evaluate, smaller=True) or results
    return results


def _alternative(design: Design, number: int, progress: Progress) -> Results:
    if number == 1:
        chooser, objective = _Chooser(design, progress), design.sizing.objective
        return (
            chooser.frugal(next(chooser.passing("mass")))[0]
            if objective == "loss"
            else next(chooser.passing(objective))
        )
    found = unbeaten(design, progress)
    if number > len(found):
        raise DesignError(f"sizing.alternative: is {number}, but `gearcad size` lists {len(found)}; use one of those")
    return found[number - 1]
