"""Chooses each shaft's bearings, and with them its diameter, so that it passes and fits beside its neighbours."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gearcalc.analysis.seats import rate_seats
from gearcalc.analysis.shafts import CRITICAL_MARGIN, LoadedShaft
from gearcalc.arrays import Numbers
from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.elements.journal import USUAL_PRESSURE, sliding_speed
from gearcalc.elements.rolling import MISALIGNMENT
from gearcalc.findings import DesignError
from gearcalc.model.bodies import Shaft
from gearcalc.parts.segments import spans
from gearcalc.synthesis.bearings.pairs import Pair, TrialShaft, candidates, mountings
from gearcalc.synthesis.bearings.plain import plain_unit
from gearcalc.synthesis.bearings.unfit import no_pair
from gearcalc.synthesis.housings.gear_case import GearCase
from gearcalc.synthesis.shafts.seats import step
from gearcalc.synthesis.shafts.sizes import Choice, Sizes, first_bore, least_bore
from gearcalc.synthesis.shafts.specs import ShaftSpec
from gearcalc.synthesis.shafts.toothing import clear_of_roots
from gearcalc.synthesis.shafts.weak_places import SetBy, WeakPlace, set_by, weak_place

# Beyond these tilts, with K_A, crowning no longer evens out a gear's load, and most roller bearings lose life.
_GEAR_SLOPE = 0.4e-3
_BEARING_SLOPE = 0.85e-3
_WINDOW = 1.7  # bores up to this multiple of the least are rated at one time
_LOYALTY = 0.7  # a pair that passes is kept unless another costs less than this share of it
_MOST_STIFFENING = 1.5  # a diameter grows by no more than this for the sake of stiffness
_SLIMMEST_JOURNAL = 0.5  # of the body's diameter
_LEAST_SLIDING = 2.0  # m/s, below which plain bearings are not tried
_THICKEST = 2000.0  # mm, at which a shaft stops growing for a weak place that its size does not mend


@dataclass
class _Size:
    """A least diameter that is sought from below. It may step back, where a leap took it too far."""

    value: float
    failed: float = 0.0
    weak: float = 0.0  # the greatest that has failed for strength alone
    may_shrink: int = 2

    def adjust(self, present: float, shortfall: float) -> None:
        """`shortfall` is the load over the capacity at the `present` diameter, which the cube of it changes."""
        wanted = present * min(shortfall, 60.0) ** (1 / 3)
        if shortfall > 1:
            self.failed = max(self.failed, present)
            self.value = min(max(self.value, present + 0.5, 0.97 * wanted), _THICKEST)
        elif self.may_shrink and (less := max(1.04 * wanted, self.failed + 0.5)) < 0.93 * self.value and self.failed:
            self.value, self.may_shrink = less, self.may_shrink - 1


@dataclass
class Selection:
    """The state of one shaft's sizing. A pair of bearings that has failed is not tried again."""

    spec: ShaftSpec
    sides: tuple[list[CatalogueBearing], list[CatalogueBearing]]
    pair: Pair
    bore: _Size
    body: _Size = field(default_factory=lambda: _Size(0.0))
    least: float = 0.0  # the bore that lets the bearings be put on
    integral: frozenset[int] = frozenset()
    failed: set[Pair] = field(default_factory=set)
    _searched: tuple[float, Numbers, list[Pair]] | None = None

    @property
    def choice(self) -> Choice:
        d = max(bearing.d for bearing in self.pair.bearings)
        body = max(d, step(self.body.value) * math.ceil(self.body.value / step(self.body.value)))
        return Choice(self.pair.bearings, self.pair.roles, self.spec.stated.body_diameter or body, self.integral)

    def review(self, trial: TrialShaft, room: float) -> None:
        """Adjust the bore and the body to what the shaft and its joints need, or cut a gear on the shaft.

        `room` is the greatest diameter that clears the neighbours.
        """
        sizes, loaded = trial.sizes, trial.loaded
        roots = [clear_of_roots(m.gear) for m in self.spec.inner if m.gear and sizes.seats[m.stage] is None]
        ends, middle = [0.0], [0.0]
        for place in (*(weak_place(loaded.shaft, each, loaded.least_safety) for each in loaded.sections), *trial.thin):
            if (setter := set_by(sizes, loaded.shaft, place)) in (SetBy.GEAR, SetBy.COUPLING):
                continue
            if (stage := self._narrow_seat(trial, place)) is not None:
                self.integral |= {stage} if place.lack > 1 else set()
            else:
                (middle if setter == SetBy.BODY else ends).append(place.lack)
        inner = [member.stage for member in self.spec.inner]
        for joint, result in rate_seats(loaded):
            (middle if joint.stage in inner else ends).append(1 / result.margin)
        whirl = (CRITICAL_MARGIN * loaded.speed / loaded.critical_speed) ** 1.5
        if self.spec.in_box:
            self._adjust_body(trial, max(middle), whirl, min(roots, default=math.inf), room)
        else:
            ends.append(min(((loaded.gear_slope or 0.0) / _GEAR_SLOPE) ** 0.75, max(ends) * _MOST_STIFFENING**3))
        ends.append(min(whirl, 2.0) if not self.spec.inner or max(middle) < 0.5 else 0.0)
        if self.pair.bearings[0].type == BearingType.PLAIN:  # a bush cannot follow its journal's tilt
            ends.append(
                min(_straightening(loaded, MISALIGNMENT[BearingType.PLAIN]), _most_stiffening(trial.sizes)) ** 3
            )
        self.bore.adjust(self.pair.d, max(ends))
        self.least = max(least_bore(sizes), _SLIMMEST_JOURNAL * self.body.value, self.least * (not self.spec.in_box))

    def _adjust_body(self, trial: TrialShaft, shortfall: float, whirl: float, root: float, room: float) -> None:
        """Stiffness may ask for more than strength does, as far as a pinion's `root` and the `room` let that help."""
        seats = [seat.diameter for member in self.spec.inner if (seat := trial.sizes.seats[member.stage])]
        present = max(trial.sizes.choice.body, min(seats, default=max(b.d_a for b in self.pair.bearings)))
        strong = present * shortfall ** (1 / 3)
        tilt = max((trial.loaded.gear_slope or 0.0) / _GEAR_SLOPE, trial.loaded.bearing_slope / _BEARING_SLOPE)
        useful = _MOST_STIFFENING * max(strong, self.pair.d) if root == math.inf and whirl < 1 else 1.2 * root
        fitting = room / (1.2 if seats else 1.0) - step(present)  # a hub's shoulder or nut is thicker than its seat
        stiff = min(present * max(tilt**0.25, whirl ** (1 / 3)), useful, fitting)
        self.body.value = min(self.body.value, max(fitting, 1.04 * strong, self.body.weak + 1))
        self.body.weak = max(self.body.weak, present * (shortfall > 1))
        self.body.adjust(present, (max(strong, stiff if stiff > 1.03 * present else 0.97 * stiff) / present) ** 3)

    def _narrow_seat(self, trial: TrialShaft, place: WeakPlace) -> int | None:
        """The stage of an open overhung gear whose seat has this place, and is too thin to grow with the bearings."""
        for member in self.spec.members:
            seat = trial.sizes.seats[member.stage]
            open_ = member.stage not in self.spec.bores and not self.spec.stated.joint
            if member.gear and member.side and seat and open_ and seat.diameter < self.pair.d - step(self.pair.d):
                support = trial.loaded.shaft.bearings[member.side > 0]
                beyond = member.side * (place.z - (support.end if member.side > 0 else support.start))
                if beyond > (0.2 * self.pair.d if place.d > 0.8 * self.pair.d else 0.0):  # past the bearing's nut
                    return member.stage
        return None

    def options(self, trial: TrialShaft) -> list[Pair]:
        """The pairs that pass, the cheapest first; or else the one that comes nearest."""
        bores = _bores(self.spec, self.sides, max(self.bore.value, self.least))
        loads = np.abs(trial.loaded.beam.reactions).max(axis=1)
        passes = trial.merit(self.pair) >= 1
        if not passes:
            self.failed.add(self.pair)
        known = self._searched
        if not (
            known
            and known[0] == bores[0]
            and np.allclose(loads, known[1], rtol=0.1)
            and (passes or known[2] == [self.pair])
        ):
            known = self._searched = bores[0], loads, self._search(trial, bores)
        length = trial.loaded.shaft.end - trial.loaded.shaft.start
        pairs = [pair for pair in known[2] if pair not in self.failed] or known[2]
        if passes and self.pair.d >= bores[0] and self.pair not in pairs:
            pairs = [self.pair, *pairs] if known[2][0] not in self.failed else [self.pair]
        return sorted(pairs, key=lambda pair: pair.cost(length) * (_LOYALTY if pair == self.pair else 1))

    def _search(self, trial: TrialShaft, bores: Sequence[float]) -> list[Pair]:
        stated, best = self.spec.stated, (self.pair, -1.0)
        if any(stated.bearings) and self.pair.bearings[0].type == BearingType.PLAIN:
            return [self.pair]
        rest = [d for d in bores if d <= _WINDOW**2 * bores[0] + 30 and stated.bearing_type != BearingType.PLAIN]
        while rest:
            window = {d for d in rest if d <= _WINDOW * rest[0] + 10}
            rest = rest[len(window) :]
            first, second = ([b for b in side if b.d in window or len(side) == 1] for side in self.sides)
            rated = list(trial.merits((first, second)))
            if passing := [pair for pair, merit in rated if merit >= 1 and pair not in self.failed]:
                return passing
            best = max([best, *rated], key=lambda item: item[1] / item[0].D ** 2)
        if not any(stated.bearings) and stated.bearing_type in (None, BearingType.PLAIN):
            for d in _plain_bores(bores, trial):
                pair, passes = trial.plain_pair(d)
                if passes:
                    return [pair]
                best = (pair, 0.0) if stated.bearing_type else best
        return [best[0]]


def _straightening(loaded: LoadedShaft, slope: float) -> float:
    """About the factor on the journals' diameter that brings the tilt in the bearings down to `slope`."""
    return float((loaded.bearing_slope / slope) ** 0.25)


def _most_stiffening(sizes: Sizes) -> float:
    """The factor on the journals' diameter beyond which the shaft bends mainly in its smallest gear."""
    roots = [clear_of_roots(member.gear) for member in sizes.spec.members if member.gear]
    return min(roots, default=math.inf) / min(bearing.d for bearing in sizes.choice.bearings)


def _plain_bores(bores: Sequence[float], trial: TrialShaft) -> list[float]:
    """A few bores at which a plain bearing could carry the load. None if too slow, or bent beyond help."""
    loaded = trial.loaded
    least = math.sqrt(float(np.abs(loaded.beam.reactions).max()) / USUAL_PRESSURE / 1.5)
    fitting = [d for d in bores if least <= d <= 2.5 * max(bores[0], least)][:6] or [bores[0]]
    stated = trial.sizes.spec.stated.bearing_type
    straight = _straightening(loaded, _BEARING_SLOPE) <= max(_most_stiffening(trial.sizes), 1.0)
    return [d for d in fitting if stated or (straight and sliding_speed(d, loaded.speed) >= _LEAST_SLIDING)]


def _bores(spec: ShaftSpec, sides: Sequence[Sequence[CatalogueBearing]], least: float) -> list[float]:
    """The bores that may be used, from the least that is large enough; or else the largest that there is."""
    stated = spec.stated
    bores = sorted({bearing.d for bearing in min(sides, key=len)})
    if stated.bearing_type == BearingType.PLAIN and not any(stated.bearings):
        bores = [stated.diameter] if stated.diameter else [*range(15, 100, 5), *range(100, 1001, 10)]
    hubs = [bore for member in spec.inner if (bore := spec.bores.get(member.stage))]
    bores = [float(d) for d in bores if d < min(hubs, default=math.inf)]
    return [d for d in bores if d >= least] or bores[-1:]


def start_selection(spec: ShaftSpec, catalogue: Sequence[CatalogueBearing]) -> Selection:
    sides, least, stated = candidates(spec, catalogue), first_bore(spec), spec.stated
    for d in _bores(spec, sides, least) + _bores(spec, sides, 0.0)[::-1]:
        if stated.bearing_type == BearingType.PLAIN and not any(stated.bearings):
            return Selection(spec, sides, mountings(spec, (plain_unit(spec, d),) * 2)[0], _Size(least))
        first, second = ([b for b in side if b.d == d or len(side) == 1] for side in sides)
        for bearings in itertools.product(first, second):
            if pairs := mountings(spec, bearings):
                return Selection(spec, sides, pairs[0], _Size(least))
    raise DesignError(no_pair(spec, sides, catalogue))


def side_by_side(box: GearCase, options: dict[str, list[Pair]], gap: float) -> None:
    """Drop the first options of a box's shafts until their bearings and pedestals have room, if they can."""

    def slimmer(shaft: str) -> list[Pair]:
        return [pair for pair in options[shaft] if pair.D < options[shaft][0].D]

    def too_near(first: Shaft, second: Shaft) -> bool:
        distance, walls = math.dist(first.centre, second.centre), box.proportions
        own, other = (options[shaft.name][0].bearings for shaft in (first, second))
        for support, bearing, facing, neighbour in zip(first.bearings, own, second.bearings, other, strict=True):
            if not (support.pedestal or facing.pedestal) and (bearing.D + neighbour.D) / 2 + walls.bridge > distance:
                return True
            passing = [
                s.diameter for a, b, s in spans(second.segments, second.start) if a < support.end and support.start < b
            ]
            if support.pedestal and walls.pedestal_reach(bearing.D) + max(passing, default=0) / 2 + gap > distance:
                return True
        return False

    pairs = [(a, b) for a, b in itertools.permutations(box.shafts, 2) if math.dist(a.centre, b.centre) > 0.01]
    while too_close := [a.name for a, b in pairs if too_near(a, b) and slimmer(a.name)]:
        shaft = min(too_close, key=lambda shaft: slimmer(shaft)[0].cost(0) / options[shaft][0].cost(0))
        options[shaft] = slimmer(shaft)
