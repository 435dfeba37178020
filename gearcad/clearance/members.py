"""The instances of an assembly, with how each moves and what it is meant to touch."""

from collections.abc import Mapping
from dataclasses import dataclass

from gearcad.clearance.measuring.placed import PlacedSolid
from gearcad.solids.plain import Tessellation
from gearcalc.data.bearings import BearingType
from gearcalc.model.bodies import Body, Instance
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part, PartKind


@dataclass(frozen=True, eq=False)
class PlacedPart:
    instance: Instance
    part: Part
    body: PlacedSolid
    rotors: tuple[Body, ...]  # its own, then those that carry it round
    rolling: bool  # it is a rolling bearing, whose two rings are one solid

    @property
    def name(self) -> str:
        return self.instance.name

    def may_touch(self, other: "PlacedPart") -> bool:
        return other.part.name in self.instance.touches or self.part.name in other.instance.touches

    def shift(self, speed_range: str | None) -> float:
        """Return its travel along Z in a speed range; None is the position in which it is drawn."""
        return 0.0 if speed_range is None else self.instance.travel.get(speed_range, 0.0)


def members(gearbox: Gearbox, meshes: Mapping[str, Tessellation]) -> list[PlacedPart]:
    holders = dict(hinge.bodies for hinge in gearbox.hinges)  # a floating member turns with the body that drives it

    def chain(name: str | None) -> tuple[Body, ...]:
        return () if name is None else (gearbox.rotors[holders.get(name, name)], *chain(gearbox.rotors[name].carrier))

    bearings = (bearing for body in gearbox.bodies.values() for bearing in body.bearings)
    plain = {bearing.part for bearing in bearings if bearing.catalogue.type == BearingType.PLAIN}
    rolling = {name for name, part in gearbox.parts.items() if part.kind == PartKind.BEARING} - plain
    solids = ((one, PlacedSolid(one.name, meshes[one.part], one.placement.matrix)) for one in gearbox.instances)
    return [PlacedPart(i, gearbox.parts[i.part], solid, chain(i.rotor), i.part in rolling) for i, solid in solids]


def relative_rotors(a: PlacedPart, b: PlacedPart) -> tuple[tuple[Body, ...], tuple[Body, ...]]:
    """Return the rotors by which each of two members moves, without those that carry them both."""
    own, other = a.rotors, b.rotors
    while own and other and own[-1] is other[-1]:
        own, other = own[:-1], other[:-1]
    return own, other


def positions(a: PlacedPart, b: PlacedPart) -> list[str | None]:
    """Return the speed ranges in which two members must be looked at; None is as drawn."""
    if a.instance.travel == b.instance.travel:
        return [None]
    return [None, *dict.fromkeys([*a.instance.travel, *b.instance.travel])]


def locked(a: PlacedPart, b: PlacedPart, speed_range: str | None) -> bool:
    """Whether two members do not turn against each other: they share a rotor, or a coupling joins theirs."""
    own, other = relative_rotors(a, b)
    if not own and not other:
        return True
    if speed_range is None or len(own) != 1 or len(other) != 1 or own[0].centre != other[0].centre:
        return False
    return a.may_touch(b) and abs(own[0].turns[speed_range] - other[0].turns[speed_range]) < 1e-9
