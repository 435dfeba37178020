"""Lays out all that stands in and around each planetary or internal stage, and the bearing housings between."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, permutations
from typing import Self

from gearcalc.design.schema.lubricant import Supply
from gearcalc.findings import DesignError, Finding
from gearcalc.model.couplings import Coupling
from gearcalc.model.interfaces import Feet
from gearcalc.model.oil import Sump
from gearcalc.parts.features import Part, PartKind, Purpose, Size
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.treatment import LEAK_TEST, REAMED_LATER
from gearcalc.synthesis.housings.bolts import cover_screws
from gearcalc.synthesis.housings.feet import centre_height, centre_height_tolerance
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.round.assembly_order import assembly_order
from gearcalc.synthesis.housings.round.bearing_housing_plan import covered
from gearcalc.synthesis.housings.round.bearing_housings import Half, add_adapter, add_bearing_housing
from gearcalc.synthesis.housings.round.fittings import (
    add_flange_eye,
    add_hatch,
    add_oil_fittings,
    add_pump_ports,
    hatch_room,
)
from gearcalc.synthesis.housings.round.foot_bolts import size_feet
from gearcalc.synthesis.housings.round.footing import least_height, outer_shaft, plan_footing
from gearcalc.synthesis.housings.round.halves import Casting, add_half
from gearcalc.synthesis.housings.round.oil import bath_level, casing_flow, casing_sump, dry_bearings, shaft_flow
from gearcalc.synthesis.housings.round.place import PlacedCasing
from gearcalc.synthesis.housings.round.unit import RoundUnit, place_about
from gearcalc.synthesis.internals.assembly import assembly_of

_SIDES = (-1, 1)


def _connections(units: Sequence[RoundUnit], base: float, with_height: bool) -> list[Size]:
    """Return the foundation's sizes. The axis is given above a step, and on request above `base`."""
    sizes = []
    units = [unit for unit in units if not unit.casing.shell.hangs]
    for unit in units:
        x, y, reach = unit.place.x, unit.footing.base, unit.casing.shell.feet.x
        rows = sorted(z for pads in unit.footing.pads for _, z in pads)
        sizes.append(Size("foot holes", "x", (x - reach, y, rows[0]), (x + reach, y, rows[0]), purpose=Purpose.FOOT))
        sizes.append(Size("foot holes", "z", (x - reach, y, rows[0]), (x - reach, y, rows[-1]), purpose=Purpose.FOOT))
    for y, unit in {unit.footing.base: unit for unit in units}.items():
        if with_height or y != base:
            x, _, z = unit.origin
            sizes.append(Size("centre height", "y", (x, y, z), (x, 0.0, z), centre_height_tolerance(-y)))
    return sizes


def _finish(builder: Builder, casting: Casting, units: Sequence[RoundUnit]) -> None:
    walls = " and ".join(f"{f.casing.shell.wall:g} thick round {f.stage.name}" for f in units)
    true = min(unit.stage.meshes[0].a_tolerance for unit in units)
    centred = (
        f"In the same setting, machine the arc of each joint's flange within {true:g} of its true place: the joint is "
        "centred by that rim."
    )
    notes = (
        "Turn the bores, spigots and joint faces in one setting. Mill any feet together with its neighbours'.",
        "Joint faces flat within 0.05, Ra 1.6. Assemble with liquid sealant, and no gasket.",
        *[centred] * (not all(unit.spigoted(side) for unit in units for side in _SIDES)),
        f"{REAMED_LATER}, once the teeth bear evenly.",
        f"The shell is {walls}; other walls are as drawn. {LEAK_TEST}",
        *casting.notes,
        *builder.casting.notes,
    )
    metal = builder.casting
    features = (*casting.metal, *casting.cavities, *casting.holes)
    part = Part(
        casting.name, PartKind.HOUSING, features, metal.name, metal.density, sizes=tuple(casting.sizes), notes=notes
    )
    place_about(builder, part, casting.origin, touches=tuple(dict.fromkeys(casting.touches)))


def _lay_out(builder: Builder, results: Results, housings: "RoundHousings") -> None:
    units, level = housings.units(results.stages), bath_level(results.gearbox, housings.places)
    alone = all(all(unit.place.houses) for unit in units)
    groups: dict[str, list[Half]] = {}
    for unit in units:
        for side in _SIDES:
            groups.setdefault(unit.housing(side), []).append((unit, side))

    castings: dict[int, dict[int, Casting]] = {unit.place.stage: {} for unit in units}
    tubes: dict[tuple[int, int], float] = {}
    for name, halves in groups.items():
        unit, side = halves[0]
        shaft, joint = unit.shaft(side), unit.z(side, unit.casing.shell.end(side).joint)
        casting, keys = Casting(name, (unit.place.x, 0.0, joint)), [(f.place.stage, s) for f, s in halves]
        for each, its_side in halves:
            castings[each.place.stage][its_side] = casting
            add_half(each, its_side, casting)
        if flange := builder.flanges.get((shaft.name, -unit.outward(side))):
            add_adapter(builder, halves[0], flange, casting)
        elif not shaft.bearings:
            for half in halves:
                add_flange_eye(builder, *half, casting)
        else:
            tubes |= dict.fromkeys(
                keys, add_bearing_housing(builder, shaft, halves, casting, housings.grades.get(shaft.name, ""))
            )

    largest = max(units, key=lambda unit: unit.casing.outer_radius)
    for unit in units:
        number, taken = unit.place.stage, unit.casing.internals.wall_side
        own, service = castings[number], unit.casing.shell.service
        assembly_of(results, unit).add(builder, own)
        if unit.stage.oil.pumped:
            flow, housed = casing_flow(results, unit), [unit.shaft(s).name for s in _SIDES if unit.houses_bearings(s)]
            flows = flow, flow + shaft_flow(results, *housed)
            add_pump_ports(builder, unit, own[service], flows, unit.footing.base)
        add_oil_fittings(builder, unit, own[service], level if unit is largest else None)
        open_sides = [side for side in _SIDES if outer_shaft(unit.place, side) and side != taken]
        if open_sides:
            side = max(open_sides, key=lambda side: hatch_room(unit, side, tubes[number, side])[0])
            add_hatch(builder, unit, side, tubes[number, side], own[side])
    for halves in groups.values():
        unit, side = halves[0]
        casting = castings[unit.place.stage][side]
        if (len(units) > 1 or not alone) and any(f.casing.shell.eye for f, _ in halves):
            casting.notes.append('Mark "EYE BOLTS LIFT ONE STAGE ONLY". Lift the whole gearbox by slings.')
        _finish(builder, casting, [f for f, _ in halves])
    builder.sizes += _connections(units, housings.base, alone or bool(housings.y))


@dataclass(frozen=True)
class RoundHousings:
    """The round housings whose main axes lie at the height `y`, from which their places and `base` are measured.

    They share one bath, and two in a row share the casting between them.
    """

    places: tuple[PlacedCasing, ...]
    y: float
    base: float = 0.0
    grades: Mapping[str, str] = field(default_factory=dict)  # of the covers' screws, by shaft
    couplings: tuple[Coupling, ...] = ()
    feet: tuple[Feet, ...] = ()
    cautions: tuple[Finding, ...] = ()

    @classmethod
    def by_height(cls, places: Sequence[PlacedCasing]) -> list[Self]:
        for place, other in permutations(places, 2):
            if place.houses[0] and place.y not in (other.y, place.shafts[0].y) and place.shafts[0] in other.shafts:
                raise DesignError(
                    f'stage.{place.stage}.direction: sets its ring above or below shaft "{place.shafts[0].name}", but '
                    "it shares a casting with the planetary or internal stage before it, and that is built level only; "
                    "use 0 or 180, or put a pair stage between them"
                )
        heights = dict.fromkeys(place.y for place in places)
        return [cls(tuple(place.levelled() for place in places if place.y == y), y) for y in heights]

    @property
    def centre_height(self) -> float:
        return centre_height(max(least_height(place.casing.shell) for place in self.places) - self.y)

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(finding for place in self.places for finding in place.casing.findings) + self.cautions

    def units(self, stages: Sequence[StageResult]) -> list[RoundUnit]:
        return [RoundUnit(place, stages[place.stage], plan_footing(place, self.base)) for place in self.places]

    def fastened(self, site: Site, base: float) -> Self:
        covers = {
            shaft.name: cover_screws(site, shaft.name, (casting,), covered(shaft))
            for place in self.places
            for shaft, casting, housed in zip(place.shafts, place.casing.castings, place.houses, strict=True)
            if housed and shaft.bearings
        }
        base = round(base - self.y, 9)
        places, feet = zip(*(size_feet(place, site, base, self.y, self.places) for place in self.places), strict=True)
        couplings = tuple(chain(*covers.values(), *(place.casing.couplings for place in places)))
        grades = {name: joint.grade for name, screws in covers.items() for joint in screws}
        level = bath_level(site.gearbox, places)
        own = {shaft.name: shaft for place in places for shaft in place.shafts if shaft.name in covers}
        dry = dry_bearings(own.values(), level) if site.stages[0].oil.supply == Supply.BATH else ()
        return type(self)(places, self.y, base, grades, couplings, tuple(filter(None, feet)), tuple(dry))

    def sumps(self, site: Site) -> Iterator[Sump]:
        level = bath_level(site.gearbox, self.places)
        for unit in self.units(site.stages):
            yield replace(casing_sump(unit, site.gearbox, level), level=level + self.y)

    def build(self, builder: Builder, results: Results, base: float) -> None:
        with builder.about((0.0, self.y, 0.0)):
            _lay_out(builder, results, self)

    def notes(self, results: Results) -> Iterator[str]:
        return assembly_order(results, self.units(results.stages))
