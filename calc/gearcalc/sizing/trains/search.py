"""The search over one train of stages: a coarse round splits the ratios, and a fine round picks the gears."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Design
from gearcalc.design.schema.design import Scope
from gearcalc.rating import choose_oil, gear_set
from gearcalc.sizing.effort import Effort
from gearcalc.sizing.objectives import greatest_torque
from gearcalc.sizing.stage.candidates import free_meshes
from gearcalc.sizing.stage.loads import StageLoads
from gearcalc.sizing.stage.practice import Practice
from gearcalc.sizing.stage.rows import StageTable
from gearcalc.sizing.stage.surroundings import Constraints, first_constraints
from gearcalc.sizing.stage.tables import (
    FAULT_COST,
    LEVEL_STEP,
    RATIO_STEP,
    RATIO_WINDOW,
    Bins,
    coarse_table,
    fine_table,
    is_restricted,
)
from gearcalc.sizing.stage.teeth import ratio_reach, tooth_sets
from gearcalc.sizing.stage.trial import Trial
from gearcalc.sizing.stated_gears import with_stages
from gearcalc.sizing.trains.combine import Combination, Grain, Trains
from gearcalc.sizing.trains.links import link_stages, ratio_bounds, span
from gearcalc.sizing.whole import NOTHING, Pricing, Whole, together
from gearcalc.train import connect, load_states

_SPLIT_RANGE = 0.85  # how far a stage's ratio may lie from an even split; like all figures here, a logarithm
_LEVEL_RANGE = 1.2
_COARSE = Grain(ratio=RATIO_STEP / 2, step=RATIO_STEP / 2, level=LEVEL_STEP / 2, loop=0.05, each=1)
_FAULTY = FAULT_COST / 1e4  # the least cost of a train that breaks a rule
_SLIGHT = (0.06, 0.25)  # change of a derating: after a proposal that passed, and after one that failed
_OTHER_GEARS = 1.03  # on a derating that was found for other gears
_FINALISTS = 60
_ROUNDS = 4  # rounds of finalists that may all prove too weak
_CAUTIONS = (1.0, 1.6)  # on the loads of the coarse round, for when its choice has no fine one near it
_REUSE = (0.025, 0.06, 0.15)  # a fine table serves while the ratio, the load and the centre distance move no further


class Proposal(NamedTuple):
    design: Design
    constraints: Sequence[Constraints]  # under which it was made
    rows: Sequence[StageTable]  # of each stage, the one row
    cost: float  # as estimated


class _Fine(NamedTuple):
    table: StageTable
    constraints: Constraints
    centre: Array  # logarithms of the ratio, the load and the centre distance that it was made about


class Search:
    """Keeps its tables, so that a proposal under new demands costs little."""

    def __init__(self, design: Design, practice: Practice, weights: Array, effort: Effort) -> None:
        self.design, self.practice, self.weights, self.effort = design, practice, weights, effort
        self.train = connect(design)
        self.ratios = ratio_bounds(design, self.train, practice)
        self.nominal = self.ratios.nearest(np.array([np.mean(ratio_reach(stage, practice)) for stage in design.stage]))
        states = load_states(design, self.train, np.exp(self.nominal))
        self.links = link_stages(design, self.train, states)
        self.loads = [
            StageLoads(stage, index, states, forward=self.links.forward[index])
            for index, stage in enumerate(design.stage)
        ]
        torques = np.array([greatest_torque(states, index) for index in range(len(design.stage))])
        self.first_constraints = first_constraints(design, torques)
        self.whole = Whole(design, self.train, torques.tolist())
        self._pricings = [Pricing(self.whole, weights, NOTHING)] * len(design.stage)
        self.oil = choose_oil(design)
        self.sides = np.zeros(3)  # estimated, of the best coarse train
        self.stuck: int | None = None  # the stage that had no candidates, if that is why nothing was found
        self._coarse: dict[tuple[int, Constraints], StageTable | None] = {}
        self._fine: dict[int, _Fine] = {}
        self._last: tuple[Sequence[StageTable], Trains, Sequence[Constraints]] | None = None

    def trial(self, stage: int, demand: Constraints) -> Trial:
        loads, pricing = self.loads[stage], self._pricings[stage]
        return Trial(self.design, stage, self.practice, loads, self.oil, demand, self.effort, pricing)

    def _combination(self, tables: Sequence[StageTable], demands: Sequence[Constraints], grain: Grain) -> Combination:
        deratings = [demand.derating for demand in demands]
        return Combination(
            tables, self.ratios, self.links, self.nominal, deratings, self._pricings, grain, self.practice.lenient
        )

    def _coarse_table(self, stage: int, demand: Constraints) -> StageTable | None:
        ratios, upstream = self.ratios, self.links.upstream[stage]
        wide = np.inf if self.practice.lenient or any(map(any, (s.max_tip_diameter for s in self.design.stage))) else 1
        least = np.maximum(ratios.least, self.nominal - wide * _SPLIT_RANGE)
        most = np.minimum(ratios.most, self.nominal + wide * _SPLIT_RANGE)
        before = upstream @ self.nominal
        ends = np.clip(np.array(span(upstream, least, most)) - before, -_LEVEL_RANGE, _LEVEL_RANGE) / LEVEL_STEP
        levels = LEVEL_STEP * np.arange(round(ends[0]), round(ends[1]) + 1)

        def wanted(ratio: Array, level: Array) -> Array:
            kept = np.ones(len(ratio), dtype=bool)
            for path, low, high in zip(ratios.paths, ratios.low, ratios.high, strict=True):
                if path[stage] and upstream.any() and (path == upstream)[upstream != 0].all():
                    rest = span(np.where((upstream != 0) | (np.arange(len(path)) == stage), 0, path), least, most)
                    total, slack = before + level + path[stage] * ratio, _COARSE.level + _COARSE.ratio
                    kept &= (total + rest[0] <= high + slack) & (total + rest[1] >= low - slack)
            return kept

        sets = tooth_sets(self.design.stage[stage], self.practice, least[stage], most[stage])
        breadth, alike, *_ = self.links.bound(stage).value
        breadth *= 1 if self.practice.hunting else 1.5
        return coarse_table(self.trial(stage, demand), sets, levels, wanted, breadth, Bins(RATIO_STEP / 2, alike, 1))

    def split(self, demands: Sequence[Constraints]) -> tuple[Trains, list[StageTable]] | None:
        """The best coarse train, and its row of each stage."""
        tables = []
        for stage, demand in enumerate(demands):
            if (stage, demand) not in self._coarse:
                self.effort.progress(f"splitting the ratio: {self.train.stages[stage].name}")
                self._coarse[stage, demand] = self._coarse_table(stage, demand)
            if (table := self._coarse[stage, demand]) is None:
                self.stuck = stage
                return None
            tables.append(table)
        self.stuck = None
        # At first each stage is priced as if it had a housing to itself, and from then on beside the others.
        for _ in range(2 if len(tables) > 1 and self._pricings[0].others is NOTHING else 1):
            if not (best := self._combination(tables, demands, _COARSE).best(1)):
                return None
            rows = [table.take(row) for table, row in zip(tables, best.rows, strict=True)]
            bulks = [row.bulk_at(width) for row, width in zip(rows, best.widths, strict=True)]
            others = (together([NOTHING, *bulks[:stage], *bulks[stage + 1 :]]) for stage in range(len(bulks)))
            self._pricings = [Pricing(self.whole, self.weights, bulk) for bulk in others]
        self.sides = self.whole.mass_and_sides(together(bulks))[1:, 0]
        return replace(best, cost=np.maximum(self._cost(bulks), best.cost * (best.cost >= _FAULTY))), rows

    def _cost(self, bulks: Iterable[Array]) -> Array:
        return self.weights @ self.whole.figures(together(bulks))

    def _choose_oil(self, rows: Sequence[StageTable], widths: Array) -> None:
        stages = []
        for stage, row in enumerate(rows):
            stated = self.trial(stage, self.first_constraints[stage]).stated(row.rows.gears, float(widths[stage, 0]))
            stages.append((gear_set(stated), row.rows.loads.take(0).for_rating()))
        self.oil = choose_oil(self.design, stages)

    @property
    def _step(self) -> float:
        """Within this, two ratios are as good as the same."""
        return float(np.clip(np.min(self.ratios.high - self.ratios.low, initial=1) / 6, 1e-7, 0.01))

    def _fine_tables(
        self, demands: Sequence[Constraints], rows: Sequence[StageTable], split: Array
    ) -> list[StageTable] | None:
        stages = self.design.stage
        for stage in sorted(range(len(stages)), key=lambda stage: bool(free_meshes(stages[stage]))):
            level = self.links.upstream[stage] @ (split - self.nominal)
            centre = np.array([split[stage], level, np.log(rows[stage].distance[0])])
            old = self._fine.get(stage)
            if old and old.constraints == demands[stage] and (np.abs(centre - old.centre) <= _REUSE).all():
                continue
            self.effort.progress(f"choosing the gears: {self.train.stages[stage].name}")
            mates = {
                mate for loop in self.links.loops if stage in loop for mate in loop if not free_meshes(stages[mate])
            }
            shared = [a for mate in sorted(mates & self._fine.keys()) for a in self._fine[mate].table.distance]
            low, high = self.ratios.least[stage], self.ratios.most[stage]
            reach = RATIO_WINDOW * (3 if is_restricted(stages[stage]) else 1)
            if high - low > 2 * reach and len(stages) > 1:
                middle = np.clip(split[stage], low + reach, high - reach)
                low, high = middle - reach, middle + reach
            sets = tooth_sets(stages[stage], self.practice, low, high)
            bins = Bins(self._step, *self.links.bound(stage).value[2:])
            table = fine_table(self.trial(stage, demands[stage]), rows[stage], sets, level, shared, bins)
            if table is None:
                self.stuck = stage
                return None
            self._fine[stage] = _Fine(table, demands[stage], centre)
        return [self._fine[stage].table for stage in range(len(stages))]

    def _finalist(
        self, tables: Sequence[StageTable], trains: Trains, demands: Sequence[Constraints]
    ) -> Proposal | None:
        """Find the least widths of whole trains under their own loads. Rows that prove too weak are struck out."""
        splits, which = np.unique(trains.ratios, axis=1, return_inverse=True)
        states = [load_states(self.design, self.train, np.exp(split)) for split in splits.T]
        cost, found = np.zeros(len(trains)), []
        for stage, (table, demand) in enumerate(zip(tables, demands, strict=True)):
            rows = replace(table.rows.take(trains.rows[stage]), loads=self.loads[stage].exact(states).take(which))
            rated = self.trial(stage, demand).narrowest(rows, trains.widths[stage])
            weak = rated.usage(demand.derating) > 1
            if not self.practice.lenient:
                cost[weak] = np.inf
                table.strength[trains.rows[stage, weak]] = np.inf
            found.append(rated)
        cost += self._cost(rated.bulk_at(rated.width) for rated in found)
        best = 0 if trains.cost[0] >= _FAULTY and self.practice.lenient else int(np.argmin(cost))
        if np.isinf(cost[best]):
            return None
        chosen = [rated.take([best]) for rated in found]
        stages = (self.trial(i, demands[i]).stated(row.rows.gears, float(row.width[0])) for i, row in enumerate(chosen))
        self._last = tables, trains.take([best]), demands
        return Proposal(with_stages(self.design, stages), demands, chosen, float(cost[best]))

    def _refined(self, demands: Sequence[Constraints], train: Trains, rows: Sequence[StageTable]) -> Proposal | None:
        if not self._fine:
            self._choose_oil(rows, train.widths)
        split = train.ratios[:, 0]
        totals = self.ratios.paths @ split
        if ((totals < self.ratios.low) | (totals > self.ratios.high)).any():
            split = self.ratios.nearest(split)
        tables = self._fine_tables(demands, rows, split)
        fine = Grain(ratio=0.0, step=self._step, level=np.inf, loop=0.0, each=3)
        for _ in range(_ROUNDS):
            if not (tables and (trains := self._combination(tables, demands, fine).best(_FINALISTS))):
                break
            if proposal := self._finalist(tables, trains, demands):
                return proposal
        return None

    def propose(self, demands: Sequence[Constraints], *, failed: bool) -> Proposal | None:
        """The best design under these demands, as far as the search can tell without arranging it.

        While they call for no more than slightly other widths, the last proposal's gears are kept.
        """
        if self._last:
            tables, train, before = self._last
            changes = [abs(new.derating / old.derating - 1) for old, new in zip(before, demands, strict=True)]
            same = [*before] == [*demands] and max(changes) <= _SLIGHT[failed]
            if same and (proposal := self._finalist(tables, train, demands)):
                return proposal
        if self._fine and self.design.scope == Scope.GEARBOX:
            demands = [replace(demand, derating=demand.derating * _OTHER_GEARS) for demand in demands]
        for caution in _CAUTIONS:
            coarse = self.split([replace(demand, derating=demand.derating * caution) for demand in demands])
            if not coarse:
                break
            if proposal := self._refined(demands, *coarse):
                return proposal
            self._fine, self._last = {}, None
        return None
