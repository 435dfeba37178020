"""Picks a row from each stage's table, so that ratios are met, loops close and neighbours clear each other.

The stages are added one at a time. Of the part trains that the rest cannot tell apart, only the best go on.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.sizing.arrays import Rows, best_of_each
from gearcalc.sizing.stage.rows import StageTable
from gearcalc.sizing.stage.tables import FAULT_COST
from gearcalc.sizing.stage.trial import BROKEN_RULE
from gearcalc.sizing.trains.links import Links, Ratios, loop_gap, span
from gearcalc.sizing.whole import Pricing
from gearcalc.synthesis.layout.estimates import least_centre_distance

_BEAM = 1500  # part trains that go on
_PAIRINGS = 1_500_000  # of part trains and rows, looked at in one go
_SIZE_STEP = 0.05  # logarithm, within which two centre distances leave a neighbour the same room
_PEDESTAL = 0.7  # its reach from the axis, over the outside diameter of its bearing
_RATIO_FAULT = 1000.0  # so that a nearest miss does not trade the ratio for strength
_TIP_GAP = 3.0  # mm between a gear's tips and a shaft that it passes
_SAME_AXIS = 0.001  # mm


@dataclass(frozen=True)
class Grain:
    """How closely the rows must fit, as natural logarithms."""

    ratio: float  # added to each ratio's tolerance
    step: float  # within which ratios count as the same
    level: float  # between a row's load and the load that it gets
    loop: float  # by which a loop may stay open
    each: int


@dataclass(frozen=True, eq=False)
class Trains(Rows):
    cost: Array
    rows: Array  # for each stage, its row
    ratios: Array  # for each stage, its logarithm; 0 until the stage is added
    widths: Array


@dataclass(frozen=True, eq=False)
class Combination:
    tables: Sequence[StageTable]
    ratios: Ratios
    links: Links
    nominal: Array  # the ratios for which the rows' levels are 0
    deratings: Sequence[float]
    pricings: Sequence[Pricing]
    grain: Grain
    lenient: bool

    def best(self, count: int) -> Trains:
        """Up to `count` whole trains, the cheapest first."""
        stages = len(self.tables)
        trains = Trains(np.zeros(1), np.zeros((stages, 1), dtype=int), np.zeros((stages, 1)), np.zeros((stages, 1)))
        for place, stage in enumerate(self.links.order):
            done = self.links.order[: place + 1]
            parts = trains.chunks(max(_PAIRINGS // len(self.tables[stage]), 1))
            trains = Trains.joined([self._extended(part, done, count) for part in parts])
            trains = trains.take(self._survivors(trains.cost, trains.ratios, trains.rows, done, count))
        return trains

    def _ratio_misses(self, trains: Trains, done: Sequence[int]) -> Array:
        """For each pairing with the newest stage's rows, how far any choice of the rest must miss a stated ratio."""
        table, paths = self.tables[done[-1]], self.ratios.paths
        rest = np.where(np.isin(np.arange(len(self.tables)), done), 0, paths)
        least, most = span(rest, *np.array([(item.ratio.min(), item.ratio.max()) for item in self.tables]).T)
        miss = np.zeros((len(trains), len(table)))
        for path, low, high in zip(paths, self.ratios.low - most, self.ratios.high - least, strict=True):
            if path[done[-1]]:
                off = np.add.outer(path @ trains.ratios - (low + high) / 2, path[done[-1]] * table.ratio)
                np.maximum(miss, np.abs(off) - (high - low) / 2 - self.grain.ratio, out=miss)
        return miss

    def _extended(self, trains: Trains, done: Sequence[int], count: int) -> Trains:
        stage, table = done[-1], self.tables[done[-1]]
        level = self.links.upstream[stage] @ (trains.ratios - self.nominal[:, None])
        miss = self._ratio_misses(trains, done)
        fits = miss <= (0.1 if self.lenient else 0)
        if np.isfinite(self.grain.level):
            fits &= np.abs(np.subtract.outer(level, table.rows.gears.level)) <= self.grain.level
        old, new = np.nonzero(fits)
        for loop in self.links.loops:
            if stage in loop and set(loop) <= set(done):
                spans = [self.tables[i].distance[new if i == stage else trains.rows[i, old]] for i in loop]
                closes = loop_gap(spans) <= _SAME_AXIS + self.grain.loop * spans[0]
                old, new = old[closes], new[closes]
        scale = np.exp(level[old] - table.rows.gears.level[new])
        cost, width, fault = table.priced(self.pricings[stage], self.deratings[stage], scale, new)
        rows = trains.rows[:, old]
        rows[stage] = new
        fault = fault + _RATIO_FAULT * miss[old, new] + BROKEN_RULE * sum(self._too_close(rows, done))
        kept = np.flatnonzero(np.isfinite(fault) if self.lenient else fault == 0)
        old, rows, cost = old[kept], rows[:, kept], cost[kept] + FAULT_COST * fault[kept]
        ratios, widths = trains.ratios[:, old], trains.widths[:, old]
        ratios[stage], widths[stage] = table.ratio[new[kept]], width[kept]
        longer = Trains(trains.cost[old] + cost, rows, ratios, widths)
        return longer.take(self._survivors(longer.cost, ratios, rows, done, count))

    def _too_close(self, rows: Array, done: Sequence[int]) -> Iterator[Array]:
        """Whether one stage's gear or bearing on a shared shaft is in the way of the other stage's next shaft."""
        for pair in self.links.neighbours:
            if done[-1] in (pair.one, pair.other) and {pair.one, pair.other} <= set(done):
                first, second = self.tables[pair.one].rows.ends, self.tables[pair.other].rows.ends
                own, mate = (pair.end, rows[pair.one]), (2 + pair.other_end, rows[pair.other])
                need = (first.tips[own] + second.shafts[mate] + _TIP_GAP) * (not pair.looped)
                if pair.same_shaft:
                    need = np.maximum(need, least_centre_distance(first.bearings[own], second.bearings[mate]))
                else:
                    need = np.maximum(need, _PEDESTAL * first.bearings[own] + second.shafts[mate] + _TIP_GAP)
                    need = np.maximum(need, (first.shafts[own] + second.tips[mate] + _TIP_GAP) * pair.alongside)
                distance = self.tables[pair.other].rows.gears.distance[-pair.other_end, rows[pair.other]]
                yield need > distance
                if pair.fold is not None:  # the two stages' next shafts come near each other
                    leg = self.tables[pair.one].rows.gears.distance[-pair.end, rows[pair.one]]
                    beyond = 2 + pair.end, rows[pair.one]
                    need = least_centre_distance(first.bearings[beyond], second.bearings[mate])
                    need = np.maximum(need, first.tips[beyond] + second.shafts[mate] + _TIP_GAP)
                    yield need**2 > leg**2 + distance**2 - 2 * leg * distance * pair.fold

    def _survivors(self, cost: Array, ratios: Array, rows: Array, done: Sequence[int], count: int) -> Array:
        rest = [stage for stage in self.links.order if stage not in done]
        if not rest:
            cheap = np.flatnonzero(cost <= (np.partition(cost, count)[count] if len(cost) > count else np.inf))
            return cheap[np.argsort(cost[cheap], kind="stable")][:count]
        paths = [*(path for path in self.ratios.paths if path[rest].any()), *self.links.upstream[rest]]
        paths = list({tuple(path[list(done)]): path for path in paths}.values())
        steps = [path @ ratios / self.grain.step for path in paths]
        exact = []
        for stage in done:
            sizes = np.log(self.tables[stage].distance)[rows[stage]]
            if any(stage in loop and set(loop) & set(rest) for loop in self.links.loops):
                steps += [sizes / self.grain.loop] if self.grain.loop else []
                exact += [] if self.grain.loop else [sizes]
            elif any(pair.other == stage and pair.one in rest for pair in self.links.neighbours):
                steps.append(sizes / _SIZE_STEP)
        # Too many are thinned by coarser steps, and not by cost, which says little while stages are missing.
        kept, each = np.arange(len(cost)), self.grain.each
        for coarseness in 1.5 ** np.arange(12):
            keys = [*(np.round(values[kept] / coarseness) for values in steps), *(values[kept] for values in exact)]
            kept, each = kept[best_of_each(cost[kept], keys, each)], 1
            if len(kept) <= _BEAM:
                break
        return kept[:_BEAM]
