"""Checks that nothing meets when a shaft moves along its axis as far as tolerances and heat let it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from gearcad.clearance.measuring.neighbours import neighbours
from gearcad.clearance.measuring.pairs import Meeting, overlap
from gearcad.clearance.members import PlacedPart
from gearcad.clearance.records import TOUCH, Clearance, GapKind, Outcomes, place, point
from gearcad.clearance.running import Meshes, collisions
from gearcalc.analysis.assembly.end_float import stack
from gearcalc.analysis.climate import climates
from gearcalc.findings import Code, error
from gearcalc.model.bearings import Role
from gearcalc.model.bodies import Shaft
from gearcalc.parts.features import PartKind
from gearcalc.results import Results

_Stop = tuple[tuple[str, str], Meeting]  # two parts that meet, and how


def _sliding_rings(shaft: Shaft, members: Sequence[PlacedPart]) -> Iterator[PlacedPart]:
    """Yield the bearings whose outer rings slide in the housing."""
    for member, bearing in product(members, (bearing for bearing in shaft.bearings if not any(bearing.held))):
        x, y, z = member.body.box.mean(axis=0)
        off = abs(z - (bearing.start + bearing.end) / 2) + math.dist((x, y), shaft.centre)
        if member.part.kind == PartKind.BEARING and member.part.name == bearing.part and off < 1:
            yield member


def _turning_stops(
    shaft: Shaft, travel: float, members: Sequence[PlacedPart], running: Sequence[Clearance], meshes: Meshes
) -> Iterator[_Stop]:
    """Yield what the parts that turn with a shaft meet, when it has moved by `travel` either way."""
    named = {member.name: member for member in members}
    for gap in (gap for gap in running if gap.kind == GapKind.RUNNING and gap.gap < travel):
        pair = [named[name] for name in gap.between]
        carried = [bool(member.rotors) and member.rotors[-1].name == shaft.name for member in pair]
        for shift in (-travel, travel) if carried[0] != carried[1] else ():
            moved = [replace(one, body=one.body.shifted(shift * own)) for one, own in zip(pair, carried, strict=True)]
            yield from ((gap.between, found) for found in collisions(moved, meshes))


def _sliding_stops(shaft: Shaft, travel: float, members: Sequence[PlacedPart]) -> Iterator[_Stop]:
    """Yield what its sliding bearings meet."""
    for ring in _sliding_rings(shaft, members):
        still = [ring, *(member for member in members if not member.rotors and member is not ring)]
        for other in (still[j] for i, j in neighbours([member.body for member in still], travel) if i == 0):
            for shift in (-travel, travel):
                if (found := overlap(ring.body.shifted(shift), other.body)) and found.gap < -TOUCH:
                    yield (ring.name, other.name), found


def check_end_float(
    results: Results, members: Sequence[PlacedPart], running: Sequence[Clearance], meshes: Meshes
) -> Outcomes:
    hot_and_cold = climates(results.design, results.stages[0].oil.temperature)
    strain = max((climate.steel_strain - climate.housing_strain for climate in hot_and_cold), key=abs)
    for shaft in results.gearbox.shafts.values():
        if (chain := stack(shaft, strain)) is None:
            continue
        turning = _turning_stops(shaft, chain.travel, members, running, meshes)
        worst = min((*turning, *_sliding_stops(shaft, chain.travel, members)), key=lambda s: s[1].gap, default=None)
        names = shaft.part, " and ".join(s.name for s in shaft.bearings if s.role != Role.FLOATING)
        yield Clearance(GapKind.END_FLOAT, names, chain.least, None, not worst, chain.greatest, growth=chain.growth)
        if worst:
            (first, second), found = worst
            message = (
                f"tolerances and heat may move it {chain.travel:.2f} mm along its axis, and {first} then meets "
                f"{second} at {place(point(found.at))}; make {-found.gap:.2f} mm more room there"
            )
            yield error(Code.END_FLOAT, shaft.name, message)
