"""How the stage in a round housing is put together: its parts, and the fitter's steps."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from gearcalc.geometry.form import Hand
from gearcalc.model.gears import MountedGear
from gearcalc.parts.features import Holes
from gearcalc.results import Results
from gearcalc.stages.kind import PlanetaryMember
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.housings.round.halves import Casting, join_halves
from gearcalc.synthesis.housings.round.unit import RoundUnit
from gearcalc.synthesis.internals.ring_parts import add_ring, add_ring_carrier, ring_names


class StageAssembly:
    """A pinion in its ring. A kind of stage that has more says so in its module `assembly`.

    The steps name parts by their item numbers, and so need the results of a gearbox that has its parts.
    """

    jets = "the mesh"  # at which they aim

    def __init__(self, results: Results, unit: RoundUnit) -> None:
        self.results, self.unit, self.casing = results, unit, unit.casing
        self.access = unit.casing.internals.access

    @property
    def anchored(self) -> list[str]:
        """The parts that the housing's halves clamp in place of a ring that turns."""
        return []

    def add_inside(
        self, builder: Builder, gears: Sequence[MountedGear], castings: Mapping[int, Casting], clamped: Sequence[Holes]
    ) -> None:
        """Place what no shaft brings along, but for the ring. `clamped` are the holes of the halves' joint."""

    def add(self, builder: Builder, castings: Mapping[int, Casting]) -> None:
        """Place the gears with what carries them, and join the housing's halves through the fixed member."""
        unit, ring_carrier = self.unit, self.casing.ring_carrier
        gears = [gear for gear in self.results.gearbox.gears.values() if gear.stage == unit.place.stage]
        clamped = join_halves(builder, unit, castings, self.anchored if ring_carrier else list(ring_names(unit)))
        self.add_inside(builder, gears, castings, clamped)
        touches = [ring_carrier.name] if ring_carrier else [casting.name for casting in castings.values()]
        holes = add_ring_carrier(builder, unit) if ring_carrier else clamped
        add_ring(builder, unit, gears[-1].phase, holes, self.casing.ring_bolts, touches)

    @property
    def first(self) -> str:
        gear = self.unit.stage.gears[0]
        shaft = self.unit.shaft_of(gear.name)
        cut_on_shaft = shaft and not self.results.gearbox.quantities[gear.name]
        return self.named(gear.role, shaft.part if shaft and cut_on_shaft else gear.name)

    @property
    def ring(self) -> str:
        return self.named(PlanetaryMember.RING, *ring_names(self.unit))

    def named(self, what: str, *parts: str) -> str:
        return f"{what} ({', '.join(str(self.results.gearbox.items[part]) for part in parts)})"

    def housing(self, side: int) -> str:
        return self.named("housing", self.unit.housing(side))

    def beforehand(self) -> Iterator[str]:
        """Whole sentences, on what is done before any stage is put together."""
        return iter(())

    def pin_feed(self) -> str:
        """Where the oil for plain bearings inside the stage is piped."""
        return "to the pins' drillings"

    def prepare(self, fitted: Collection[str]) -> Iterator[str]:
        """Each shaft that is not `fitted` goes into its housing, unless that is slid on later, and gets its member."""
        unit, gearbox = self.unit, self.results.gearbox
        for side in (-1, 1):
            end, shaft = self.casing.internals.setting.end(side), self.named("shaft", unit.shaft(side).part)
            if end.stacked or (side in self.access.late and not end.floats):
                continue
            if not unit.houses_bearings(side):
                yield f"screw {self.housing(side)} onto the closed box, over {shaft}"
            elif unit.shaft(side).name not in fitted:
                yield f"fit {shaft} into {self.housing(side)}, with its bearings and covers"
        if side := self.casing.internals.wall_side:
            yield f"screw {self.first} into {self.housing(side)}, running true to the shaft, and dowel it"
        elif gearbox.hub_of(gearbox.gears[unit.stage.gears[0].name]):
            yield f"fix {self.first} to its shaft"

    def close(self) -> Iterator[str]:
        if ring_carrier := self.casing.ring_carrier:
            yield f"screw {self.ring} to {self.named('ring carrier', ring_carrier.name)}, and fix that to its shaft"
        if self.unit.stage.gears[0].hand == Hand.DOUBLE:
            yield "bring the housing's halves together off centre by a tooth's depth, and push them sideways into mesh"
        else:
            yield "bring the housing's halves together, turning the gears into mesh"

    def steps(self, fitted: Collection[str]) -> str:
        steps = enumerate([*self.prepare(fitted), *self.close()])
        return f"{self.unit.stage.name}: " + " ".join(f"{chr(97 + n)}) {s[0].upper()}{s[1:]}." for n, s in steps)


def assembly_of(results: Results, unit: RoundUnit) -> StageAssembly:
    return unit.stage.kind.extension("assembly", StageAssembly)(results, unit)
