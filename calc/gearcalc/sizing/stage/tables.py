"""Tables of a stage's best candidates: a coarse one over all its ratios and loads, and a fine one about a choice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Stage
from gearcalc.design.schema.design import Scope
from gearcalc.sizing.arrays import best_of_each, crossed, ranks
from gearcalc.sizing.stage.candidates import SHIFT_SUMS, Candidates, free_meshes, with_distances, with_modules
from gearcalc.sizing.stage.practice import MODULES, helix_angles, width_limits
from gearcalc.sizing.stage.rows import StageTable
from gearcalc.sizing.stage.teeth import ToothSets
from gearcalc.sizing.stage.trial import Trial

RATIO_STEP = 0.1  # of a coarse table, like all steps here a natural logarithm
LEVEL_STEP = 0.4
RATIO_WINDOW = 0.07  # of a fine table, to either side
SIZE_WINDOW = 1.45  # likewise, as a factor on the centre distance
FAULT_COST = 1e9
_TEETH_STEP = 0.2
_COARSE_SUM = 0.45
_PROBING_SUM = 0.6  # of the shifts, at which a fine table's rows are first judged
_DEAREST = 1.15  # times the cost of the coarse row
_PROBED = 2  # times as many rows as a table keeps go on from there
_FEW_ROWS, _FEW_KEPT = 1000, 50  # with fewer rows before or after that, all are tried at every centre distance
_EXACT = 1e-3  # finer bins of the centre distance are those of a loop, which any row may close
_MOST_ROWS = 12_000  # of a fine table before its centre distances; beyond, tooth sets are left out evenly
_OVERLOAD = 1.25  # a row stays if it needs up to this much more than its greatest width, as its load may yet fall
_FIRST_PASS_ERROR = 1.2
_PLANET_TRUST = 0.9  # bearings come in steps, so a smaller planet than their mean calls for may do


@dataclass(frozen=True)
class Bins:
    """What makes two rows interchangeable to the rest of the train, so that only the better need be kept."""

    ratio: float
    distance: float
    each: int

    def keys(self, table: StageTable) -> list[Array]:
        level = table.rows.gears.level
        return [np.round(table.ratio / self.ratio), np.round(np.log(table.distance) / self.distance), level]


def is_restricted(stage: Stage) -> bool:
    """Whether stated keys leave so few candidates that good ones may lie far apart."""
    return bool(any(stage.teeth) or stage.module or any(stage.centre_distance))


def _cost(trial: Trial, table: StageTable) -> Array:
    cost, _, fault = table.priced(trial.pricing, trial.constraints.derating)
    if trial.practice.lenient:
        return cost + FAULT_COST * np.minimum(fault, 100)
    return np.where(fault <= np.log(_OVERLOAD), cost * np.exp(4 * fault), np.inf)


def _first_rating(trial: Trial, gears: Candidates, strength: Array, most: float = np.inf) -> StageTable | None:
    """`strength` gives a first width, as width × centre distance² is about constant. One value serves all.

    Planets' bearings take longest, and are rated only where the teeth would do and cost no more than `most`.
    """
    if not (len(gears) and (rows := trial.form(gears))):
        return None
    guess = strength * np.exp(rows.gears.level) / rows.gears.distance[0] ** 2
    table = trial.rate(rows, np.clip(guess, *rows.widths), fully=False, bearings=False)
    if not trial.stage.kind.pinned or trial.design.scope == Scope.GEARS:
        return table
    cost = _cost(trial, table)
    table = table.take(np.flatnonzero(np.isfinite(cost) & (cost <= most)))
    return (
        trial.rate(table.rows, table.priced(trial.pricing, trial.constraints.derating)[1], fully=False)
        if table
        else None
    )


def _promising(trial: Trial, rows: Candidates, strength: Array, most: float, bins: Bins) -> Candidates:
    """The rows that are worth trying at every centre distance, as judged at one."""
    if not (table := _first_rating(trial, with_distances(trial.stage, rows, (_PROBING_SUM,)), strength, most)):
        return rows
    cost = _cost(trial, table)
    kept = best_of_each(cost, bins.keys(table), _PROBED * bins.each)
    gears = table.rows.gears.take(np.sort(kept[np.isfinite(cost[kept])]))
    return (
        replace(gears, distance=gears.distance * np.nan, shift=gears.shift * np.nan)
        if len(gears) >= _FEW_KEPT
        else rows
    )


def _table(trial: Trial, gears: Candidates, strength: Array, bins: Bins) -> StageTable | None:
    """Rate all candidates once, and the promising ones again at about the width that they need."""
    if not (table := _first_rating(trial, gears, strength)):
        return None
    cost = _cost(trial, table)
    rank, least = ranks(cost, bins.keys(table))
    waiting = np.isfinite(cost)
    turn = waiting & (rank < 4 * bins.each) & (cost <= _FIRST_PASS_ERROR * least)
    parts = []
    # Scuffing or micropitting may spoil the promising ones. Then all the others have their turn.
    for _ in range(2):
        if turn.any():
            some = table.take(np.flatnonzero(turn))
            parts.append(trial.rate(some.rows, some.priced(trial.pricing, trial.constraints.derating)[1]))
            if np.median(_cost(trial, parts[-1]) / cost[turn]) <= _FIRST_PASS_ERROR:
                break
        turn = waiting & ~turn
    if not parts:
        return None
    table = StageTable.joined(parts)
    cost = _cost(trial, table)
    kept = best_of_each(cost, bins.keys(table), bins.each)
    return table.take(kept[np.isfinite(cost[kept])]) or None


def _thinned(sets: ToothSets) -> ToothSets:
    """One set for each step of the ratio, of the teeth of the smallest and the middle gear, and of the planets."""
    steps = sets.ratio / RATIO_STEP
    smallest = sets.teeth.min(axis=0)
    keys = [np.round(steps), np.floor(np.log(smallest) / _TEETH_STEP), sets.planets]
    keys.append(np.round(np.log(sets.teeth[1] / smallest) / _TEETH_STEP) * (sets.planets == 1) * (len(sets.teeth) > 2))
    return sets.take(best_of_each(np.abs(steps - keys[0]), keys, 1))


def _least_sizes(trial: Trial, rows: Candidates) -> tuple[Array, Array]:
    """For rows of module 1: the centre distance that strength and room call for, and its product with the width."""
    stage, loads = trial.stage, trial.loads.scaled(rows.sets.ratio, rows.level)
    unit = rows.reference_distance(stage)
    module = np.cbrt(200 * loads.peak / rows.sets.planets) / rows.sets.teeth[0]
    unstated = dict.fromkeys(("tip_diameter", "bore"), (None,) * len(stage.teeth)) | {"outer_diameter": None}
    free = stage.model_copy(update=unstated | {"centre_distance": (None,) * len(rows.distance)})
    for _ in range(2):
        rows = replace(rows, module=np.clip(module, MODULES[0], 2 * MODULES[-1]))
        rows = replace(rows, shift=np.zeros_like(rows.shift))
        width = width_limits(stage, trial.practice, rows.gear_set(free, rows.module), trial.constraints.ceilings[2])[
            1
        ].clip(1)
        gears = rows.gear_set(free, width)
        rating = trial.rating(gears, loads)
        usage = trial.usage(rating, ("S_F", "S_H"))
        usage = np.where(np.isfinite(usage), usage, 1.0)
        module = rows.module * usage ** (1 / 2 if any(stage.face_width) else 1 / 3)
    strength = width * usage * (rows.module * unit) ** 2 / np.exp(rows.level)
    growth = np.fmax(
        trial.around.room_needed(gears, loads),
        np.cbrt(trial.around.planet_usage(rating.conditions, loads)) * _PLANET_TRUST,
    )
    module = np.fmax(module, rows.module * growth)
    return unit * np.clip(module, trial.practice.finest(unit * module), MODULES[-1]), strength


def coarse_table(
    trial: Trial, sets: ToothSets, levels: Array, wanted: Callable[[Array, Array], Array], breadth: float, bins: Bins
) -> StageTable | None:
    """`wanted(ratio, level)` tells which pairings the stated ratios allow. Sizes go up to `breadth` times the least."""
    stage = trial.stage
    sets = sets if any(stage.centre_distance) or any(stage.tip_diameter) else _thinned(sets)
    index, level = crossed(len(sets), levels)
    kept = wanted(sets.ratio[index], level)
    if not kept.any():
        return None
    angles = helix_angles(stage)
    few = angles if any(stage.centre_distance) or len(sets) < 20 else sorted({angles[0], angles[len(angles) * 2 // 3]})
    rows = Candidates.of(sets.take(index[kept]), level[kept], few)
    if stage.module or any(stage.centre_distance):
        strength, least, most = np.inf, 0.0, np.inf
    else:
        distance, strengths = _least_sizes(trial, rows)
        bound = any(stage.tip_diameter) or any(stage.bore) or stage.outer_diameter
        low = 0.3 if trial.practice.lenient else 0.88
        strength, least, most = np.median(strengths), low * distance, distance * (8 if bound else breadth)
    rows = with_modules(stage, trial.practice, rows, least, most)
    sums = SHIFT_SUMS if len(rows) < 1000 else (_COARSE_SUM,)
    return _table(trial, with_distances(stage, rows, sums), strength, bins)


def fine_table(
    trial: Trial, about: StageTable, sets: ToothSets, level: float, shared: Sequence[float], bins: Bins
) -> StageTable | None:
    """Every candidate with these teeth whose size is near that of one coarse row."""
    stage, distance = trial.stage, about.rows.gears.distance[0, 0]

    def sized(sets: ToothSets) -> Candidates:
        rows = Candidates.of(sets, level, helix_angles(stage))
        return with_modules(stage, trial.practice, rows, distance / SIZE_WINDOW, distance * SIZE_WINDOW)

    if len(rows := sized(sets)) > _MOST_ROWS:
        evenly = np.linspace(0, len(sets) - 1, len(sets) * _MOST_ROWS // len(rows))
        rows = sized(sets.take(np.unique(evenly.astype(int))))
    strength = (about.width * about.usage() * distance**2 / np.exp(about.rows.gears.level))[0]
    if len(rows) > _FEW_ROWS and free_meshes(stage) and bins.distance > _EXACT:
        dearest = (
            _DEAREST
            * about.priced(trial.pricing, trial.constraints.derating, np.exp(level - about.rows.gears.level))[0]
        )
        rows = _promising(trial, rows, strength, np.inf if trial.practice.lenient else float(dearest[0]), bins)
    return _table(trial, with_distances(stage, rows, SHIFT_SUMS, shared), strength, bins)
