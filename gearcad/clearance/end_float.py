"""Checks that nothing meets when a shaft moves along its axis as far as tolerances and heat let it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcad.clearance.measuring.neighbours import neighbours
from gearcad.clearance.measuring.pairs import overlap
from gearcad.clearance.members import PlacedPart
from gearcad.clearance.records import TOUCH, Clearance, place, point
from gearcad.clearance.running import Meshes, collisions
from gearcalc.analysis.assembly.end_float import stack
from gearcalc.analysis.climate import climates
from gearcalc.findings import Code, Finding, error
from gearcalc.model.bearings import Role
from gearcalc.model.bodies import Shaft
from gearcalc.parts.features import PartKind
from gearcalc.results import Results


def _moved(member: PlacedPart, along_z: float) -> PlacedPart:
    return replace(member, body=member.body.shifted(along_z))


def _sliding_rings(shaft: Shaft, members: Sequence[PlacedPart]) -> list[PlacedPart]:
    """Return the bearings whose outer rings slide in the housing."""
    places = [(s.part, (s.start + s.end) / 2) for s in shaft.bearings if not any(s.held)]
    middles = ((member, member.body.box.mean(axis=0)) for member in members if member.part.kind == PartKind.BEARING)
    return [
        member
        for member, (x, y, z) in middles
        if any(
            member.part.name == part and abs(z - middle) + math.dist((x, y), shaft.centre) < 1
            for part, middle in places
        )
    ]


_Stop = tuple[str, str, float, Sequence[float]]  # two parts that meet, how deeply, and where


def _turning_stops(
    shaft: Shaft, travel: float, members: Sequence[PlacedPart], running: Sequence[Clearance], meshes: Meshes
) -> Iterator[_Stop]:
    """Yield what the parts that turn with a shaft meet, when it has moved by `travel` either way."""
    named = {member.name: member for member in members}
    for gap in (gap for gap in running if gap.kind == "running" and gap.gap < travel):
        pair = [named[name] for name in gap.between]
        carried = [bool(member.rotors) and member.rotors[-1].name == shaft.name for member in pair]
        for shift in (-travel, travel) if carried[0] != carried[1] else ():
            moved = [_moved(member, shift * own) for member, own in zip(pair, carried, strict=True)]
            yield from ((*gap.between, -found.gap, found.at.tolist()) for found in collisions(moved, meshes))


def _sliding_stops(shaft: Shaft, travel: float, members: Sequence[PlacedPart]) -> Iterator[_Stop]:
    """Yield what its sliding bearings meet."""
    for ring in _sliding_rings(shaft, members):
        still = [ring, *(member for member in members if not member.rotors and member is not ring)]
        for other in (still[j] for i, j in neighbours([member.body for member in still], travel) if i == 0):
            for shift in (-travel, travel):
                if (found := overlap(ring.body.shifted(shift), other.body)) and found.gap < -TOUCH:
                    yield ring.name, other.name, -found.gap, found.at.tolist()


def check_end_float(
    results: Results, members: Sequence[PlacedPart], running: Sequence[Clearance], meshes: Meshes
) -> Iterator[Clearance | Finding]:
    strain = max(
        (
            climate.steel_strain - climate.housing_strain
            for climate in climates(results.design, results.stages[0].oil.temperature)
        ),
        key=abs,
    )
    for shaft in results.gearbox.shafts.values():
        if (chain := stack(shaft, strain)) is None:
            continue
        stops = (
            *_turning_stops(shaft, chain.travel, members, running, meshes),
            *_sliding_stops(shaft, chain.travel, members),
        )
        worst = max(stops, key=lambda row: row[2], default=None)
        names = shaft.part, " and ".join(s.name for s in shaft.bearings if s.role != Role.FLOATING)
        yield Clearance("end float", names, chain.least, None, not worst, chain.greatest, growth=chain.growth)
        if worst:
            first, second, depth, at = worst
            message = (
                f"tolerances and heat may move it {chain.travel:.2f} mm along its axis, and {first} then meets "
                f"{second} at {place(point(at))}; make {depth:.2f} mm more room there"
            )
            yield error(Code.END_FLOAT, shaft.name, message)
