"""The design iteration: propose gears, make and rate the gearbox, and tighten the constraints until one passes."""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace

from gearcalc.arrays import Array
from gearcalc.design import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.sizing.effort import Effort
from gearcalc.sizing.feedback import around_bores, enlarged, tightened
from gearcalc.sizing.objectives import figures, layout
from gearcalc.sizing.proof import prove
from gearcalc.sizing.stage.practice import FAR_REACHING, FINE_MODULE, NEAREST, STRETCHED, USUAL, Practice
from gearcalc.sizing.trains.links import OutOfReach
from gearcalc.sizing.trains.ranges import with_ranges
from gearcalc.sizing.trains.search import Search
from gearcalc.sizing.trains.structures import structures
from gearcalc.sizing.verdict import STRENGTH_CODES, cause, errors, excess, flaws, only_oversize, shortfall
from gearcalc.synthesis.shafts.weak_places import ThinWall

_ATTEMPTS = 7  # proposals that may fail for one train
_FAILURES = 14  # and for all
_UNARRANGED = 3  # the failures that a proposal counts for if it cannot be arranged at all
_TRIMS = 2  # further proposals, once one has passed
_TRAINS = 3  # that are tried in full, in the order of their coarse cost, until one passes
_WORTH_TRIMMING = 0.02  # the share of the estimated cost that such a one must promise to save
_RIVAL = 1.1  # times the coarse cost of a train that passed, up to which others are tried too
_STALLED = 4  # misses in a row that share an error, one more than it takes for every constraint to be tried
_OUTGROWN = 20.0  # times the mass of the first of those, from which an error is taken not to depend on the gears' size
_STALLED_SHARE = 0.7  # of the budget, after which such an error ends any train but the first
_TOO_LARGE = (2.0, 1.25)  # times max_size, from which a train is given up: within the budget, and beyond it


@dataclass
class Iteration:
    """The search for one weighting of mass, size and loss, over all trains and as far as it has to go."""

    weights: Array
    effort: Effort
    budget: float  # the effort after which it goes on only while its proposals mend their errors
    misses: list[Results] = field(default_factory=list)
    problems: list[DesignError] = field(default_factory=list)
    stuck: list[Search] = field(default_factory=list)

    @property
    def nearest(self) -> Results | None:
        return min(self.misses, key=shortfall, default=None)

    @property
    def _over_budget(self) -> bool:
        return bool(self.misses) and self.effort.spent > self.budget

    @property
    def _stalled(self) -> bool:
        latest = [set(map(cause, errors(miss))) for miss in self.misses[-_STALLED:]]
        return len(latest) == _STALLED and bool(set.intersection(*latest))

    def _hopeless(self, *, second_try: bool) -> bool:
        """Whether to give up on a train after its latest miss. Teeth that are only too weak can be widened."""
        latest = self.misses[-1]
        found = errors(latest)
        if all(finding.code in STRENGTH_CODES for finding in found):
            return False
        if excess(latest).max() > _TOO_LARGE[self._over_budget]:
            return True
        if self._stalled and all(finding.growth <= 1 for finding in found):
            if second_try and self.effort.spent > _STALLED_SHARE * self.budget:
                return True
            return self._over_budget or latest.gear_mass > _OUTGROWN * self.misses[-_STALLED].gear_mass
        return self._over_budget and (self._stalled or second_try)

    def _ranked(self, designs: Sequence[Design], practice: Practice) -> list[tuple[Search, float]]:
        """The trains' searches with their coarse costs, the least first; or the smallest, if one was too large."""
        if designs[0].scope == Scope.GEARS:
            practice = replace(practice, least_module=min(practice.least_module, FINE_MODULE))
        searches = []
        for design in designs:
            try:
                searches.append(Search(design, practice, self.weights, self.effort))
            except DesignError as problem:
                if len(designs) == 1 and not isinstance(problem, OutOfReach):
                    raise
                self.problems.append(problem)
        if len(searches) < 2:
            return [(search, 0.0) for search in searches]
        splits = [(search, search.split(search.first_constraints)) for search in searches]
        self.stuck += [search for search, split in splits if not split]
        costs = ((search, float(split[0].cost[0])) for search, split in splits if split)
        if (limits := designs[0].layout.max_size) and any(map(only_oversize, self.misses)):
            return sorted(costs, key=lambda item: (item[0].sides / limits).max())
        return sorted(costs, key=lambda item: item[1])

    def _rank(self, results: Results) -> tuple[bool, int, float]:
        return not results.passed, len(flaws(results)), float(self.weights @ figures(results))

    def _verified(self, search: Search, attempts: int) -> Results | None:
        """Propose and evaluate in turn, until a design passes and has no flaw, and no better one is in sight."""
        constraints, failures, most = search.first_constraints, 0, attempts + 1
        tried: list[tuple[Stage, ...]] = []
        passed: list[Results] = []
        second_try, to_beat, failed = bool(self.misses), math.inf, False
        while failures < attempts and len(tried) < most:
            proposal = search.propose(constraints, failed=failed)
            if proposal is None:
                self.stuck.append(search)
            if proposal is None or proposal.design.stage in tried or proposal.cost > to_beat:
                break
            tried.append(proposal.design.stage)
            self.effort.progress(f"checking proposal {len(tried)}")
            try:
                results = prove(proposal.design, self.effort)
            except DesignError as problem:
                self.problems.append(problem)
                if not isinstance(problem, ThinWall):
                    failures += _UNARRANGED
                    constraints = enlarged(proposal, failures // _UNARRANGED)
                elif problem.roots:
                    failures += 1
                    constraints = around_bores(proposal, problem, failures)
                else:
                    raise
                continue
            if failed := bool(errors(results)):
                failures += 1
                self.misses.append(results)
                if self._hopeless(second_try=second_try):
                    break
            else:
                passed.append(results)
                most = len(tried) + _TRIMS if len(passed) == 1 else most
                to_beat = to_beat if flaws(results) else proposal.cost * (1 - _WORTH_TRIMMING)
            constraints = list(tightened(proposal, results, failures))
        return min(passed, key=self._rank, default=None)

    def _best_of(self, group: Sequence[Design], practice: Practice) -> list[Results]:
        """A design of the first train that passes, and of those that promise about as much."""
        found, most = list[Results](), math.inf
        for search, cost in self._ranked(group, practice)[: _TRAINS if practice is USUAL else 1]:
            attempts = min(2 if practice.lenient else _ATTEMPTS, _FAILURES - len(self.misses))
            if cost > most:
                break
            if results := self._verified(search, attempts):
                found.append(results)
                most = min(most, _RIVAL * cost)
            elif self._over_budget:
                break
        return sorted(found, key=self._rank)

    def passing(self, design: Design, known: Container[frozenset[str]] = ()) -> list[Results]:
        """The designs of the first group of trains and the strictest practice with any, the best first.

        Trains whose layout is `known` are left out. Another layout is then sought only within the usual practice.
        """
        groups = [[train for train in group if layout(train) not in known] for group in structures(with_ranges(design))]
        rounds = [(group, USUAL) for group in groups if group]
        if not known:
            rounds += [(groups[0], FAR_REACHING), *((group, STRETCHED) for group in groups), (groups[0], NEAREST)]
        for group, practice in rounds:
            unbuildable = self.problems and not isinstance(self.problems[-1], OutOfReach) and design.stage
            if unbuildable or (self.misses and practice in (FAR_REACHING, NEAREST)):
                continue
            if (found := self._best_of(group, practice)) or self._over_budget or len(self.misses) >= _FAILURES:
                return found
        return []
