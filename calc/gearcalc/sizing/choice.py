"""Picks among the designs that pass: for the objective, and the alternatives to it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.sizing.effort import Effort, Progress
from gearcalc.sizing.folding import folded
from gearcalc.sizing.iteration import Iteration
from gearcalc.sizing.objectives import Figure, figures
from gearcalc.sizing.proof import rated
from gearcalc.sizing.refusal.message import refusal
from gearcalc.sizing.refusal.stated import stated_keys

_BUDGET = 4.0  # the effort after which an iteration that has missed gives way to finding the key that blocks it
# Larger gears always lose less in their meshes, so mass has a price: the share of the loss that doubling it must save.
_MASS_PRICES = (0.3, 0.08)
_HEAVIEST = 2.0  # times the lightest gears, beyond which no saving of loss is sensible
_DISTINCT = 0.01  # an alternative must be better by this share in some figure


def _iteration(design: Design, weights: Array, progress: Progress) -> Iteration:
    return Iteration(weights, Effort(progress), _BUDGET if any(stated_keys(design)) else math.inf)


def _passing(design: Design, progress: Progress) -> Iterator[Results]:
    """The best design of each train, for size if that is the objective, or else for mass. Raises the refusal."""
    aim = Figure.SIZE if design.sizing.objective == "size" else Figure.MASS
    iteration = _iteration(design, aim.weights, progress)
    found = iteration.passing(design)
    if (first := next(found, None)) is None:
        raise refusal(design, iteration)
    yield first
    yield from found


def _best(design: Design, weights: Array, progress: Progress) -> Iterator[Results]:
    """The best design for these weights, if there is one."""
    with suppress(DesignError):
        yield from islice(_iteration(design, weights, progress).passing(design), 1)


def _frugal(design: Design, lightest: Results, progress: Progress) -> list[Results]:
    """The lightest design, and those that spend mass to lose less, in the order of their whole loss."""
    found, meshes = [lightest], sum(stage.loss for stage in lightest.stages) or 1.0
    for price in _MASS_PRICES:
        found += _best(
            design, Figure.MASS.weights * price / lightest.gear_mass + Figure.LOSS.weights / meshes, progress
        )
    sensible = (results for results in found if results.gear_mass <= _HEAVIEST * lightest.gear_mass)
    return sorted(sensible, key=lambda results: figures(results)[Figure.LOSS])


@np.errstate(all="ignore")
def unbeaten(design: Design, progress: Progress) -> list[Results]:
    """The design's own choice, and then the others that nothing found beats on all of mass, size and loss."""
    aim, found = Figure[design.sizing.objective.upper()], list(_passing(design, progress))
    others = list(_best(design, (Figure.MASS if aim == Figure.SIZE else Figure.SIZE).weights, progress))
    frugal = _frugal(design, others[0] if others and aim == Figure.SIZE else found[0], progress)
    kept = [frugal[0] if aim == Figure.LOSS else found[0]]
    rest = [results for results in (*found, *others, *frugal) if figures(results)[aim] >= figures(kept[0])[aim]]
    for results in sorted(rest, key=lambda results: figures(results)[aim]):
        own = figures(results)
        beaten = any((other <= own).all() and (other < own).any() for other in map(figures, rest))
        if not beaten and not any((other <= own * (1 + _DISTINCT)).all() for other in map(figures, kept)):
            kept.append(results)
    return kept


@np.errstate(all="ignore")
def choose(design: Design, progress: Progress) -> Results:
    """The alternative that the design asks for. Its complete design no longer names one, as it has no others."""
    number, objective = design.sizing.alternative, design.sizing.objective
    design = design.model_copy(update={"sizing": type(design.sizing)(objective=objective)})
    found = unbeaten(design, progress) if number > 1 else [next(_passing(design, progress))]
    if number > len(found):
        raise DesignError(f"sizing.alternative: is {number}, but `gearcad size` lists {len(found)}; use one of those")
    if objective == "size":
        progress("folding the train")
        return folded(found[number - 1], partial(rated, effort=Effort(progress)), smaller=True) or found[number - 1]
    return _frugal(design, found[0], progress)[0] if (objective, number) == ("loss", 1) else found[number - 1]
