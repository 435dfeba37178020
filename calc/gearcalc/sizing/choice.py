"""Picks among the designs that pass: for the objective, and the alternatives to it."""

import math
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.sizing.effort import Effort, Progress
from gearcalc.sizing.folding import folded
from gearcalc.sizing.iteration import Iteration
from gearcalc.sizing.objectives import Criterion, figures, layout
from gearcalc.sizing.proof import rated
from gearcalc.sizing.refusal.message import refusal
from gearcalc.sizing.refusal.stated import stated_keys
from gearcalc.sizing.verdict import flaws

_BUDGET = 4.0  # the effort after which an iteration that has missed gives way to finding the key that blocks it
# Larger gears always lose less in their meshes and yield less, so mass has a price: the share of the loss, or of the
# transmission error, that doubling it must save.
_MASS_PRICES = (0.3, 0.08)
_HEAVIEST = 2.0  # times the lightest gearbox, beyond which no such saving is sensible
_DISTINCT = 0.01  # an alternative must be better by this share in some figure


def _aim(design: Design) -> Criterion:
    return Criterion[design.sizing.objective.upper()]


def _first_weights(design: Design) -> Array:
    """Less loss and less noise are sought from the lightest design."""
    return (Criterion.SIZE if _aim(design) == Criterion.SIZE else Criterion.MASS).weights


def _optional(
    design: Design, weights: Array, progress: Progress, known: Container[frozenset[str]] = ()
) -> list[Results]:
    """The best design for these weights, if one is soon found."""
    with suppress(DesignError):
        return Iteration(weights, Effort(progress), _BUDGET).passing(design, known)[:1]
    return []


def _spending(design: Design, lightest: Results, aim: Criterion, progress: Progress) -> list[Results]:
    """The lightest design, and those that spend mass for less loss or noise, the best in that first."""
    found, own = [lightest], figures(lightest)
    saved = (sum(stage.loss for stage in lightest.stages) if aim == Criterion.LOSS else own[aim]) or 1.0
    for price in _MASS_PRICES:
        found += _optional(design, Criterion.MASS.weights * price / own[Criterion.MASS] + aim.weights / saved, progress)
    sensible = (results for results in found if figures(results)[Criterion.MASS] <= _HEAVIEST * own[Criterion.MASS])
    return sorted(sensible, key=lambda results: (len(flaws(results)), figures(results)[aim]))


def _smallest(results: Results, progress: Progress) -> Results:
    progress("folding the train")
    return folded(results, partial(rated, effort=Effort(progress)), smaller=True) or results


def _found(design: Design, progress: Progress) -> list[Results]:
    """The best design for the objective, and then the others that were made on the way. Raises the refusal."""
    aim = _aim(design)
    iteration = Iteration(_first_weights(design), Effort(progress), _BUDGET if any(stated_keys(design)) else math.inf)
    if not (found := iteration.passing(design)):
        raise refusal(design, iteration)
    if aim == Criterion.SIZE:
        return [_smallest(found[0], progress), *found]
    return found if aim == Criterion.MASS else [*_spending(design, found[0], aim, progress), *found]


def _of_other_layouts(design: Design, found: Sequence[Results], progress: Progress) -> Iterator[Results]:
    known = {layout(results.design) for results in found}
    while other := _optional(design, _first_weights(design), progress, known):
        known.add(layout(other[0].design))
        yield other[0]


@np.errstate(all="ignore")
def unbeaten(design: Design, progress: Progress) -> list[Results]:
    """The design's own choice, the best of each other layout, and those that nothing found beats in every figure."""
    aim, found = _aim(design), _found(design, progress)
    found += _of_other_layouts(design, found, progress)
    found += _optional(design, (Criterion.MASS if aim == Criterion.SIZE else Criterion.SIZE).weights, progress)
    if aim != Criterion.LOSS:
        found += _spending(design, min(found, key=lambda each: figures(each)[Criterion.MASS]), Criterion.LOSS, progress)
    kept = found[:1]
    for results in sorted(found, key=lambda results: figures(results)[aim]):
        own = figures(results)
        beaten = any((other <= own).all() and (other < own).any() for other in map(figures, found))
        beaten = beaten or any((other <= own * (1 + _DISTINCT)).all() for other in map(figures, kept))
        if not beaten or all(layout(results.design) != layout(other.design) for other in kept):
            kept.append(results)
    return kept


@np.errstate(all="ignore")
def choose(design: Design, progress: Progress) -> Results:
    """The alternative that the design asks for. Its complete design no longer names one, as it has no others."""
    number = design.sizing.alternative
    design = design.model_copy(update={"sizing": type(design.sizing)(objective=design.sizing.objective)})
    found = unbeaten(design, progress) if number > 1 else _found(design, progress)
    if number > len(found):
        raise DesignError(f"sizing.alternative: is {number}, but `gearcad size` lists {len(found)}; use one of those")
    return found[number - 1]
