"""Places a planetary stage's parts, and says in which order they go together."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

from gearcalc.data.bearings import BearingType
from gearcalc.geometry.form import Hand
from gearcalc.model.bearings import Role
from gearcalc.model.gears import MountedGear
from gearcalc.parts.features import Holes
from gearcalc.stages.kind import PlanetaryMember
from gearcalc.stages.planetary.carrier_parts import add_carrier, add_fixed_sun
from gearcalc.stages.planetary.internals import CARRIER, SUN, PlanetaryInternals
from gearcalc.stages.planetary.planet_parts import add_planets
from gearcalc.stages.planetary.stops import add_pad, pad_name
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.housings.round.halves import Casting, distance_ring
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.internals.assembly import StageAssembly
from gearcalc.synthesis.internals.ring_parts import ring_names

_GRADE = 6.3  # mm/s: the eccentricity that ISO 21940-11 allows at G 6.3, times the angular speed
_AS_MACHINED = 0.2  # mm; an estimate of the eccentricity of a carrier that is made to general tolerances


class PlanetaryAssembly(StageAssembly):
    @property
    def jets(self) -> str:  # type: ignore[override]
        hinged = self.sun_end and self.sun_end.floats and not self.sun_end.stacked
        return "the sun's teeth, between the planets and over their whole width" + ", and into its socket" * bool(
            hinged
        )

    @property
    def sun_end(self) -> End | None:
        side = self.inside.setting.side(SUN)
        return self.inside.setting.end(side) if side else None

    @property
    def carrier_end(self) -> End | None:
        side = self.inside.setting.side(CARRIER)
        return self.inside.setting.end(side) if side else None

    @property
    def inside(self) -> PlanetaryInternals:
        assert isinstance(self.casing.internals, PlanetaryInternals)
        return self.casing.internals

    @property
    def anchored(self) -> list[str]:
        return [] if self.inside.carrier.plate else [self.inside.carrier.name]

    @property
    def catcher(self) -> str:
        return self.named("oil catcher", f"{self.unit.stage.name}-oil-catcher")

    def add_inside(
        self, builder: Builder, gears: Sequence[MountedGear], castings: Mapping[int, Casting], clamped: Sequence[Holes]
    ) -> None:
        unit, carrier, seat = self.unit, self.inside.carrier, self.inside.seat
        if stub := self.inside.stub:
            castings[stub.side].holes += add_fixed_sun(builder, unit, stub, castings[stub.side].name)
        holes = [add_planets(builder, unit, carrier, seat, gears[1:-1]), *(clamped if self.anchored else ())]
        add_carrier(builder, unit, carrier, seat.width, holes, [casting.name for casting in castings.values()])
        if padded := self.padded:
            sun, own = self.results.gearbox.shafts[gears[0].body], unit.shaft(self.inside.setting.side(CARRIER))
            add_pad(builder, unit.stage.name, *((sun, own) if padded is self.sun_end else (own, sun)))

    @property
    def padded(self) -> End | None:
        """The floating body of a stack that has the thrust pad between this stage's sun and carrier."""
        return next((end for end in (self.carrier_end, self.sun_end) if end and end.stacked), None)

    def beforehand(self) -> Iterator[str]:
        """The planets' differences of mass may use half of the unbalance that is allowed, however they are placed."""
        carrier = self.inside.carrier
        if carrier.catcher:
            yield f"Beforehand, screw {self.catcher} to its carrier."
        speed = max(abs(state.stages[self.unit.place.stage].carrier_speed) for state in self.results.states)
        if not speed or (eccentricity := _GRADE / (speed * math.pi / 30)) > _AS_MACHINED:
            return
        grams = 1000 * eccentricity * self.inside.mass / (carrier.planets * carrier.centre_distance)
        step = 10 ** (math.floor(math.log10(grams)) - 1)
        yield (
            f"Beforehand, match the {self.named('planets', self.unit.stage.gears[1].name)} within "
            f"{math.floor(grams / step) * step:g} g of each other. Balance {self.named('carrier', carrier.name)} with "
            f"all that it carries to G {_GRADE} of ISO 21940-11 for {speed:.0f} rpm, and mark each part's place."
        )

    def pin_feed(self) -> str:
        return f"through a jet into {self.catcher}" if self.inside.carrier.catcher else super().pin_feed()

    def ring_half(self, side: int) -> str:
        return self.named("ring half", ring_names(self.unit)[self.unit.outward(side) > 0])

    def planets(self) -> str:
        carrier, stage = self.inside.carrier, self.unit.stage
        planets, pins = self.named("planets", stage.gears[1].name), self.named("pins", f"{stage.name}-pin")
        cheek = "closed" if carrier.pins_behind else "open"
        if self.inside.seat.bearing.type == BearingType.LOOSE_ROLLERS:
            planets += ", with their rollers set in grease round a dummy pin,"
        if not carrier.keeper.screws:
            return f"put {planets} in between the posts, and press {pins} in flush from the {cheek} cheek"
        return f"put {planets} in between the posts, {pins} in from the {cheek} cheek, and the keepers on"

    def close(self) -> Iterator[str]:
        """Spur and single helical teeth slide into mesh."""
        if self.access.late:
            yield from self.double()
            return
        carrier = self.inside.carrier
        name = self.named(PlanetaryMember.CARRIER, carrier.name)
        sun, own = self.sun_end, self.carrier_end
        if self.padded:
            yield f"press {self.named('thrust pad', pad_name(self.unit.stage.name))} into its seat"
        if sun and sun.floats and not sun.stacked:
            yield f"push the oiled spline of {self.first} into its socket, and wind the stop ring in behind it"
        if self.inside.stub:
            yield from (self.planets(), f"slide {name} over the sun onto its shaft, and fix it")
        elif own and own.stacked:
            shaft = self.named(PlanetaryMember.SUN, self.unit.shaft(carrier.closed).part)
            yield from (f"fix {name} to {shaft}", self.planets())
            yield f"lower the two through {self.housing(carrier.closed)}, turning that sun into mesh"
        elif own:
            yield from (*[f"fix {name} to its shaft"] * (not own.integral), self.planets())
        else:
            yield from (self.planets(), f"set {name} over the sun, against {self.housing(carrier.closed)}")
        if own and sun:
            yield f"slide {self.ring} over the planets, into its spigot"
        if sun and sun.stacked:
            yield f"screw {self.housing(-carrier.closed)} on"
        else:
            yield from super().close()

    def double(self) -> Iterator[str]:
        carrier, ring_carrier, parked = self.inside.carrier, self.casing.ring_carrier, self.access.parked
        name = self.named(PlanetaryMember.CARRIER, carrier.name)
        if not carrier.plate:
            yield f"set {name} over the sun, against {self.housing(parked)}"
        if parked:
            yield f"hang {self.ring_half(parked)} up loose, as near to {self.housing(parked)} as it goes"
        if self.inside.stub:
            yield f"slide {name} over the sun onto its shaft, and fix it"
        elif carrier.plate:
            fixed = self.carrier_end and self.carrier_end.integral
            yield f"{f'fix {name} to its shaft, and ' * (not fixed)}bring {self.first} in through the open cheek"
        yield self.planets()
        yield f"twist the halves of {self.ring} onto the planets from either side, and put in their dowels"
        if distance := distance_ring(self.unit):
            yield f"put the halves of {self.named('distance ring', distance)} in from above and below"
        if ring_carrier:
            yield f"fix {self.named('ring carrier', ring_carrier.name)} to its shaft, and screw it to the ring"
        for side in self.access.late:
            shaft, near = self.unit.shaft(side), self.unit.shaft(side).bearings[self.unit.outward(side) < 0]
            if self.inside.setting.end(side).floats:
                yield f"slide {self.housing(side)} on, so that the sun's spline enters its socket"
                continue
            bearing = self.named("bearing", near.part) + " and its retaining ring" * (near.role != Role.OPPOSED)
            yield (
                f"put {bearing} into {self.housing(side)}, press that over "
                f"{self.named('shaft', shaft.part)} with a tube on the inner ring, and fit the rest from the far end"
            )

    def steps(self, fitted: Collection[str]) -> str:
        stage = self.unit.stage
        if stage.gears[0].hand == Hand.DOUBLE and not self.access.late:
            return f"{stage.name} CANNOT BE PUT TOGETHER AS DRAWN. See assembly-order in the report."
        return super().steps(fitted)
