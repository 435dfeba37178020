"""Finds the parts that turn against each other, and judges the tightest place of each two."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, combinations, starmap

import numpy as np
import shapely

from gearcad.clearance.measuring import profiles
from gearcad.clearance.measuring.pairs import Meeting
from gearcad.clearance.measuring.shadows import Shadow
from gearcad.clearance.members import PlacedPart, locked, positions, relative_rotors
from gearcad.clearance.records import TOUCH, GapKind, Outcomes, in_range, place, point
from gearcad.clearance.rest import PLAY, Pair, collision
from gearcad.clearance.sweeps import Sweep, against_round, against_shadow, apart, sweep, window_of
from gearcalc.findings import Code, error
from gearcalc.parts.features import PartKind, Point

LISTED = 20.0  # mm; wider gaps are not measured, unless the least running gap is over half of this
_RING = 0.2  # of a rolling bearing's radial section: the least that either ring takes

Meshes = Sequence[tuple[tuple[str, str], tuple[str, str]]]  # each pair in mesh, with the names of its gears


@dataclass(frozen=True)
class _Case:
    """`mover` turns against `other`, in one position of the sliding parts."""

    mover: PlacedPart
    other: PlacedPart
    position: str | None
    own: Sweep


class _Survey:
    """Measures each pair that turns, and keeps what many pairs share."""

    def __init__(self, meshes: Meshes, reach: float) -> None:
        self.reach = reach
        self.gears = {frozenset(pair): dict(zip(pair, gears, strict=True)) for pair, gears in meshes}
        self.sweep, self.window = cache(self._sweep), cache(window_of)
        self._alike: dict[tuple[Point, bytes], Sweep] = {}
        self.against_round = cache(against_round)

    def _sweep(self, member: PlacedPart, depth: int, shift: float = 0.0, teeth_of: str | None = None) -> Sweep:
        """Repeats that sweep the same space get the same object, and so share their results."""
        found = sweep(member, member.rotors[:depth], teeth_of).shifted(shift)
        outline = np.round(shapely.get_coordinates(found.region.normalize()), 4) + 0.0
        return self._alike.setdefault((found.centre, outline.tobytes()), found)

    def run(self, members: Sequence[PlacedPart]) -> Iterator[tuple[_Case, Meeting, float]]:
        waiting: dict[tuple[PlacedPart, Point], list[_Case]] = defaultdict(list)
        turning = (pair for pair in combinations(members, 2) if pair[0].instance.rotor != pair[1].instance.rotor)
        for case, depth in chain.from_iterable(starmap(self._cases, turning)):
            gears = self.gears.get(frozenset((case.mover.name, case.other.name)))
            if depth or gears or profiles.is_round(case.other.part, case.other.body.matrix):
                yield from ((case, found, 0.0) for found in self._round(case, depth, gears) if found)
            else:
                waiting[case.other, case.own.centre].append(case)
        for (other, centre), cases in waiting.items():
            bounds = np.array([case.own.region.bounds for case in cases])
            window = np.concatenate([bounds[:, :2].min(axis=0) - self.reach, bounds[:, 2:].max(axis=0) + self.reach])
            shadow, known = Shadow(other.body, centre, window), {}
            for case in cases:
                if case.own not in known:
                    body = case.mover.body.shifted(case.mover.shift(case.position) - other.shift(case.position))
                    known[case.own] = against_shadow(case.own, shadow, self.reach, body)
                if found := known[case.own]:
                    yield case, *found

    def _cases(self, a: PlacedPart, b: PlacedPart) -> Iterator[tuple[_Case, int]]:
        """Yield each position in which two members are near, with how many rotors move the second."""
        own, other = relative_rotors(a, b)
        if len(own) < len(other):
            a, b, own, other = b, a, other, own
        seen = set()
        for position in positions(a, b):
            shift = a.shift(position) - b.shift(position)
            if shift in seen or locked(a, b, position):
                continue
            seen.add(shift)
            swept = self.sweep(a, len(own), shift)
            if other:
                beside = self.sweep(b, len(other))
                (low, start, high, end), offset = beside.region.bounds, math.dist(swept.centre, beside.centre)
                window = np.array([max(offset - high, low - offset, 0), start, offset + high, end])
            else:
                window = self.window(b.body, swept.centre)
            if apart(swept.region.bounds, window) <= self.reach:
                yield _Case(a, b, position, swept), len(other)

    def _round(self, case: _Case, depth: int, gears: dict[str, str] | None) -> Iterator[Meeting | None]:
        mover, other = case.mover, case.other
        if not gears:
            yield self.against_round(case.own, self.sweep(other, depth), self.reach)
            return
        # Teeth in mesh are judged by their outlines. Each gear must still clear the rest of the other's part.
        bare = self.sweep(mover, len(relative_rotors(mover, other)[0]), 0.0, gears[mover.name])
        yield self.against_round(bare, self.sweep(other, depth), self.reach)
        yield self.against_round(case.own, self.sweep(other, depth, 0.0, gears[other.name]), self.reach)


def collisions(members: Sequence[PlacedPart], meshes: Meshes) -> Iterator[Meeting]:
    return (found for _, found, _ in _Survey(meshes, TOUCH).run(members) if found.gap < -TOUCH)


def _riding(members: Sequence[PlacedPart]) -> set[tuple[str | None, str]]:
    """Return each rotor with the bearings and seals that run on it, which its parts may lie against."""
    riders = [member for member in members if member.part.kind in (PartKind.BEARING, PartKind.SEAL)]
    return {(a.instance.rotor, b.part.name) for b in riders for a in members if a.rotors and a.may_touch(b)}


def _bridges(case: _Case) -> bool:
    """Whether a turning part lies against both rings of a rolling bearing, which is modelled as one solid."""
    bearing = case.other
    if not bearing.rolling:
        return False
    section = sweep(bearing, ()).about(case.own.centre).region
    inner, low, outer, high = section.bounds
    ring = _RING * (outer - inner)
    rings = shapely.intersection(section, shapely.box([inner, outer - ring], low, [inner + ring, outer], high))
    return bool(shapely.dwithin(rings, case.own.region, TOUCH).all())


def check_running(members: Sequence[PlacedPart], meshes: Meshes, least_gap: float, contacts: list[Pair]) -> Outcomes:
    """Yield the tightest place of each two parts.

    Pairs of which one carries or guides the other are added to `contacts`.
    """
    riding = _riding(members)
    tightest: dict[tuple[str, str], tuple[_Case, Meeting, float]] = {}
    for case, found, doubt in _Survey(meshes, max(LISTED, 2 * least_gap)).run(members):
        a, b = case.mover, case.other
        if found.gap < PLAY and (a.may_touch(b) or found.gap < TOUCH):
            contacts.append((a, b))
        rides = {(a.instance.rotor, b.part.name), (b.instance.rotor, a.part.name)} & riding
        if found.gap >= -TOUCH and (a.may_touch(b) or rides):
            if found.gap < TOUCH and _bridges(case):
                message = f"lies against both rings of {b.name}, and rubs on the one that it does not turn with"
                yield error(Code.CONTACT, a.name, f"{message}; keep its face within the bearing's abutment diameter")
            continue
        key = a.part.name, b.part.name
        if key not in tightest or found.gap < tightest[key][1].gap - 1e-6:
            tightest[key] = case, found, doubt
    for case, found, doubt in tightest.values():
        names, position = (case.mover.name, case.other.name), case.position
        found = found.moved(np.eye(4) + np.outer([0, 0, case.other.shift(position), 0], [0, 0, 0, 1]))
        if found.gap < -TOUCH:
            yield from collision(names, found, position, "as it turns, it cuts into")
            continue
        at, passed = point(found.at), found.gap + doubt + TOUCH >= least_gap
        yield found.record(GapKind.RUNNING, names, least_gap, passed, position)
        if not passed:
            message = (
                f"runs {found.gap:.2f} mm from {names[1]} at {place(at)}{in_range(position)}, less than running_gap = "
                f"{least_gap:g}; make {least_gap - found.gap:.2f} mm more room there, or lower running_gap"
            )
            yield error(Code.CLEARANCE, names[0], message)
