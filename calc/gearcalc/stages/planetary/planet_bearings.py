"""Chooses and rates the bearings inside a planet, and its pin. N, mm, rpm and kg.

Rolling bearings stand in two or four rows, flush with the planet's faces; one needle cage may stand alone. Those with
rings lie against a shoulder in the middle of its bore. Needle cages and loose rollers run in the bore and on the pin.
Plain bearings are one or two bushes. The functions of sizes alone work on arrays too.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.bearings import BearingType, CatalogueBearing, find, plain_bearing
from gearcalc.data.bearings.ringless import loose_rollers, loose_rollers_for, needle_cages
from gearcalc.data.gears.materials import MaterialGroup
from gearcalc.data.gears.rims import LEAST_RIM
from gearcalc.design.schema import Stage
from gearcalc.elements.carriers import SAFETY, pin_slope, pin_stress, yield_strength
from gearcalc.elements.journal import sliding_speed
from gearcalc.elements.results import BearingResult
from gearcalc.elements.rolling import rate_bearing, rate_catalogue
from gearcalc.findings import Code, DesignError, error, warning
from gearcalc.model.bearings import HOUSING, Bearing, Freedom
from gearcalc.model.bodies import Body, Planet
from gearcalc.rating.results import GearResult, Oil
from gearcalc.stages.planetary.loads import PlanetLoads, rate_rows
from gearcalc.synthesis.internals.plates import disc_mass

LEAST_SLIDING = 1.0  # m/s; slower than this, a plain bearing is chosen only when the design asks for one
_PIN_SLOPE = 0.4e-3  # at the bearings, up to which a thinner pin is preferred
_RESERVE = 1.3  # on the life, likewise: ISO 281 does not count that slope
PLAIN_PINS = np.array([*range(6, 20), *range(20, 200, 5), *range(200, 2001, 10)], dtype=float)
LONGEST_BUSH = 1.5  # diameters
_KINDS = ("", "rolling", BearingType.NEEDLE, BearingType.LOOSE_ROLLERS)  # what may be asked for, beside a designation


class Family(NamedTuple):
    """Rolling bearings that are built in alike."""

    bearings: Sequence[CatalogueBearing]
    rows: tuple[int, ...]


def pin_steel(bearing: CatalogueBearing) -> str:
    """A raceway needs a hardness that only a carburised case has."""
    return "18CrNiMo7-6" if bearing.ringless else "42CrMo4"


def largest_bore(root_diameter: Array, module: Array) -> Array:
    return root_diameter - 2 * LEAST_RIM * module


def largest_pin(root_diameter: Array, gap: Array) -> Array:
    """The pin that still leaves metal around it in the carrier's cheeks."""
    return 0.7 * (root_diameter - 2 * gap)


def widest_body(root_diameter: Array, width: Array) -> Array:
    """How wide a planet may be made, with a boss beyond its teeth on each side, to hold its bearings."""
    return np.maximum(1.2 * width, np.minimum(2 * width, 0.8 * root_diameter))


def body_width(width: Array, rows: Array, B: Array) -> Array:
    """The width of a planet whose teeth are `width` wide, on these rolling bearings."""
    return width + 2 * np.ceil(np.maximum(rows * B + (rows > 1) * np.maximum(2, np.round(0.1 * B)) - width, 0) / 2)


def body_mass(diameter: Array, bore: Array, width: Array, rows: Array, bearing_mass: Array) -> Array:
    """The mass that the bearings carry round: the planet, and about half of their own."""
    return disc_mass(diameter, bore, width) + rows * bearing_mass / 2


def bushes(d: Array, width: Array, tilted: Array) -> tuple[Array, Array]:
    """The number of bushes in a planet, and the length of each. Two are parted by an oil gallery."""
    single = (width <= LONGEST_BUSH * d) & np.logical_not(tilted)
    halved = np.minimum(np.floor((width - np.maximum(2, 0.06 * width)) / 2), np.floor(LONGEST_BUSH * d))
    return np.where(single, 1, 2), np.where(single, width, np.maximum(halved, width / 4))


def locates(bearing: CatalogueBearing) -> bool:
    """Whether a pair of these holds a planet along its pin."""
    return bearing.takes_thrust or bearing.type == BearingType.FULL_COMPLEMENT


def asked_of(stage: Stage) -> str:
    return " ".join((stage.planet_bearing or "").lower().split())


def _family(bearings: Sequence[CatalogueBearing]) -> Family:
    rows = {BearingType.NEEDLE: (1, 2, 4), BearingType.LOOSE_ROLLERS: (2,)}
    return Family(bearings, rows.get(bearings[0].type, (2, 4)) if bearings else ())


def families(catalogue: Sequence[CatalogueBearing], asked: str, hardened: bool = True) -> list[Family]:
    """The rolling bearings that may be chosen, in the order of preference. There are none for an unknown designation.

    Those with rings need no setting, and keep a planet from tilting. The others need a `hardened` bore.
    """
    ringless = {BearingType.NEEDLE.value: needle_cages(), BearingType.LOOSE_ROLLERS.value: loose_rollers()}
    if asked in ("", "rolling"):
        kinds = BearingType.DEEP_GROOVE, BearingType.CYLINDRICAL, BearingType.FULL_COMPLEMENT
        ringed = [b for b in catalogue if b.type in kinds and locates(b)]
        return [_family(bearings) for bearings in (ringed, *(ringless.values() if hardened else ())) if bearings]
    if asked in ringless:
        return [_family(ringless[asked])]
    spelt = asked.replace(" ", "")
    named = (b for group in ringless.values() for b in group if b.designation.lower().replace(" ", "") == spelt)
    bearing = None if asked == BearingType.PLAIN else next(named, None) or find(asked, catalogue)
    return [_family([bearing])] if bearing else []


@dataclass(frozen=True)
class PlanetSeat:
    """How a planet sits on its pin."""

    bearing: CatalogueBearing
    rows: int
    width: float  # of the planet's body
    mass: float  # that the bearings carry round
    result: BearingResult = field(compare=False)

    @property
    def clearance(self) -> float:
        """A plain bearing's, on the diameter."""
        return round(self.result.clearance or 0.0, 3)

    @property
    def middle(self) -> float:
        """The width that the rows leave over: between them, or beside a single one."""
        return self.width - self.rows * self.bearing.B

    def on(self, body: Body, plane: float) -> Planet:
        """The planet on these bearings, with its middle at the station `plane`."""
        bearing, base = self.bearing, body.carrier or HOUSING
        rows = tuple(
            Bearing(
                name=self.result.name,
                catalogue=bearing,
                start=at - bearing.B / 2,
                end=at + bearing.B / 2,
                holds=Freedom.RADIAL,
                base=base,
            )
            for at in (plane + centre for centre in self.centres)
        )
        return Planet(**vars(replace(body, bearings=rows)), width=self.width, mass=self.mass)

    @property
    def centres(self) -> tuple[float, ...]:
        outward = [(self.width - self.bearing.B) / 2 - i * self.bearing.B for i in range(self.rows // 2)]
        return (*(-z for z in outward), *reversed(outward)) or (0.0,)


@dataclass(frozen=True)
class PlanetSpec:
    """All that the choice of a planet's bearings rests on."""

    stage: Stage
    index: int
    gear: GearResult
    loads: PlanetLoads
    oil: Oil
    life: float
    gap: float  # between a cheek and the planet
    pin_limit: float  # a larger pin would stand in the way of a shaft's nut

    @property
    def name(self) -> str:
        return f"{self.gear.name}-bearing"

    @property
    def bore(self) -> float | None:
        return self.stage.bore[1]

    @property
    def most_bore(self) -> float:
        return self.bore or largest_bore(self.gear.d_f, self.gear.m_n)

    @property
    def most_pin(self) -> float:
        """The limit is dropped where it is so small that no pin would serve."""
        most = largest_pin(self.gear.d_f, self.gap)
        return self.stage.pin_diameter or (min(most, self.pin_limit) if self.pin_limit > most / 2 else most)

    def mass(self, bore: Array, width: Array, rows: Array, bearing_mass: Array) -> Array:
        return body_mass((self.gear.d_a + self.gear.d_f) / 2, bore, width, rows, bearing_mass)


def _best(planet: PlanetSpec, family: Family, count: int) -> tuple[tuple[float, ...], PlanetSeat]:
    """Return the best set of a family, after its demerits. Those are all 0 for one that leaves nothing to wish for."""
    gear, tilted = planet.gear, planet.loads.moment.any()
    sets = [(bearing, rows) for rows in family.rows for bearing in family.bearings if rows > 1 or not tilted]
    d, D, B, own, rows = np.array([(b.d, b.D, b.B, b.mass, rows) for b, rows in sets]).T[..., None]
    width = body_width(gear.total_width, rows, B)
    mass = planet.mass(D, width, rows, own)
    rated = rate_catalogue([bearing for bearing, _ in sets], planet.loads.duty(mass, rows, B, width))
    force = planet.loads.on_pin(mass).max(axis=-1, keepdims=True)
    stress, slope = pin_stress(force, d, rows, B, planet.gap), pin_slope(force, d, rows, B, planet.gap, width)
    strong = SAFETY * stress[:, 0] <= [yield_strength(pin_steel(b), b.d) for b, _ in sets]
    too_wide = (width > widest_body(gear.d_f, gear.total_width))[:, 0] & (len(family.bearings) > 1 or rows[:, 0] > 2)
    passes, wide = rated.passes(planet.life) & strong & ~too_wide, width[:, 0]
    if passes.any():
        demerits: tuple[Array, ...] = (~passes, wide - gear.total_width, np.maximum(slope[:, 0] / _PIN_SLOPE - 1, 0))
        # Then few rows, some life in hand, and a thin pin, which makes the carrier light.
        life = np.minimum(rated.L_10h, _RESERVE * planet.life)
        order = np.lexsort((-rated.L_10h, d[:, 0], -life, np.maximum(rows[:, 0], 2), *demerits[::-1]))
    else:
        demerits = (~passes, wide * too_wide, ~rated.fast_enough, ~strong, -np.nan_to_num(rated.L_10h))
        order = np.lexsort(demerits[::-1])
    best = int(order[0])
    (bearing, number), heavy = sets[best], float(mass[best, 0])
    duty = planet.loads.duty(heavy, number, bearing.B, float(wide[best]))
    result = rate_bearing(planet.name, bearing, duty, planet.life, count * number)
    return tuple(float(each[best]) for each in demerits), PlanetSeat(bearing, number, float(wide[best]), heavy, result)


def _rolling(planet: PlanetSpec, candidates: Iterator[Family], count: int) -> PlanetSeat | None:
    """Return the best set of all: one that passes if any does, or else the one that comes nearest."""
    tried = []
    for family in candidates:
        tried.append(_best(planet, family, count))
        if not any(tried[-1][0]):
            break
    return min(tried, key=lambda each: each[0])[1] if tried else None


def _plain_pins(planet: PlanetSpec) -> list[float]:
    """Return the largest pin there is room for, which has the thickest film, then smaller ones, which run cooler."""
    if planet.stage.pin_diameter:
        return [planet.stage.pin_diameter]
    pins = [float(d) for d in PLAIN_PINS if d <= planet.most_pin and planet.most_bore >= plain_bearing(d, 1).D]
    if not pins or planet.bore:
        return pins[-1:] or [max(1.0, math.floor(0.5 * min(planet.bore or math.inf, planet.gear.d_f)))]
    return sorted({min(pins, key=lambda d: abs(d - share * pins[-1])) for share in (1, 0.85, 0.7)}, reverse=True)


def _plain(planet: PlanetSpec, count: int) -> Iterator[PlanetSeat]:
    gear, oil = planet.gear, planet.oil
    for d in _plain_pins(planet):
        number, length = bushes(d, gear.total_width, planet.loads.moment.any())
        bush, rows = plain_bearing(d, float(length)), int(number)
        D = planet.bore or min(bush.D, max(d + 1, math.floor(gear.d_f - 2 * gear.m_n)))
        bush = replace(bush, designation=f"Plain bearing {d:g}x{D:g}x{bush.B:g}", D=D, D_a=(d + D) / 2)
        mass = planet.mass(d, gear.total_width, 0, 0.0)
        duty = planet.loads.duty(mass, rows, bush.B, gear.total_width)
        result = rate_rows(planet.name, bush, duty, planet.loads, oil, planet.life, count * rows)
        yield PlanetSeat(bush, rows, gear.total_width, mass, result)


def _stated(planet: PlanetSpec, bearing: CatalogueBearing) -> None:
    """Refuse a stated designation that cannot serve."""
    key = f"stage.{planet.index}"
    if not (bearing.ringless or locates(bearing)):
        raise DesignError(f"{key}.planet_bearing: {bearing.designation} has no ribs to locate the planet; state an NUP")
    sizes = ("bore", planet.bore, bearing.D), ("pin_diameter", planet.stage.pin_diameter, bearing.d)
    for name, stated, size in sizes:
        if stated not in (None, size):
            raise DesignError(f"{key}.{name}: {stated:g} is not the {size:g} of {bearing.designation}; remove it")


def _candidates(planet: PlanetSpec, catalogue: Sequence[CatalogueBearing], asked: str) -> Iterator[Family]:
    """Yield the rolling bearings that the planet has room for, and that agree with what the design states."""
    pin, material, key = planet.stage.pin_diameter, planet.gear.material, f"stage.{planet.index}.planet_bearing"
    if not (found := families(catalogue, asked, material.group == MaterialGroup.EH)) and asked not in (
        "",
        "rolling",
        "plain",
    ):
        raise DesignError(
            f'{key}: "{asked.upper()}" is not in the catalogue; state "rolling", "needle", "loose rollers" or "plain" '
            "to have one chosen"
        )

    def fitting(bearings: Sequence[CatalogueBearing]) -> list[CatalogueBearing]:
        inside = (b for b in bearings if planet.most_bore >= b.D and b.d <= planet.most_pin)
        return [b for b in inside if planet.bore in (None, b.D) and pin in (None, b.d)]

    for family in found:
        first = family.bearings[0]
        if first.ringless and material.group != MaterialGroup.EH:
            raise DesignError(
                f'{key}: "{planet.stage.planet_bearing}" would run in the planet\'s bore, and {material.name} is too '
                'soft for that; state a case-hardened `material`, or "rolling"'
            )
        if asked not in _KINDS:
            _stated(planet, first)
            yield family
        elif (bearings := fitting(family.bearings)) or (
            first.type == BearingType.LOOSE_ROLLERS and (bearings := fitting(loose_rollers_for(pin, planet.bore)))
        ):
            yield family._replace(bearings=bearings)


def _refuse_sizes(planet: PlanetSpec, bore: float, pin: float) -> None:
    """Refuse stated sizes that leave no planet or no bush at all."""
    stage, root = planet.stage, planet.gear.d_f
    name = next(
        (name for name in ("planet_bearing", "pin_diameter") if getattr(stage, name) and not planet.bore), "bore"
    )
    if bore >= root - planet.gear.m_n or bore < pin + 1:
        raise DesignError(
            f"stage.{planet.index}.{name}: a bore of {bore:g} and a pin of {pin:g} do not fit a planet whose root "
            f"diameter is {root:.1f}; leave `bore`, `pin_diameter` and `planet_bearing` open, or use larger planets"
        )


def _noted(planet: PlanetSpec, seat: PlanetSeat, free: bool) -> PlanetSeat:
    """Add the findings that concern the choice, and not the bearing alone."""
    bearing, gear, findings = seat.bearing, planet.gear, list(seat.result.findings)
    _refuse_sizes(planet, bearing.D, bearing.d)
    mend = "Use larger planets, or more of them."
    if bearing.type == BearingType.PLAIN and (speed := sliding_speed(bearing.d, seat.result.speed)) < LEAST_SLIDING:
        message = f"The planet slides on its pin at only {speed:.2f} m/s, where a plain bearing wears at every start."
        report = error if free else warning
        findings.append(
            report(Code.BEARING_LIFE, planet.name, f"{message} Make room for rolling bearings: {mend.lower()}")
        )
    elif free and not seat.result.passed:
        message = f"Neither rolling nor plain bearings last in a planet of root diameter {gear.d_f:.0f} mm. {mend}"
        findings.append(error(Code.BEARING_LIFE, planet.name, message))
    if largest_bore(gear.d_f, gear.m_n) + 1e-9 < bearing.D:
        rim = (gear.d_f - bearing.D) / 2 / gear.m_n
        message = f"The rim is {rim:.1f} modules thick, less than {LEAST_RIM:g}; it may creep on its bearings."
        findings.append((error if free else warning)(Code.PLANET_RIM, gear.name, f"{message} Use a smaller bore."))
    return replace(seat, result=replace(seat.result, findings=tuple(findings)))


def seat_planet(planet: PlanetSpec, catalogue: Sequence[CatalogueBearing], count: int) -> PlanetSeat:
    """Choose rolling bearings if any last, or else plain ones. If neither do, return the better with its findings."""
    stage = planet.stage
    asked = asked_of(stage)
    if planet.bore == 0:
        raise DesignError(f"stage.{planet.index}.bore: a planet cannot be solid, as it turns on a pin; leave it open")
    free = not (asked or planet.bore or stage.pin_diameter)
    rolling = _rolling(planet, _candidates(planet, catalogue, asked), count)
    if rolling and (rolling.result.passed or asked):
        return _noted(planet, rolling, free)
    if asked and asked in _KINDS:
        raise DesignError(
            f'stage.{planet.index}.planet_bearing: no bearing of the kind "{asked}" fits a planet bore of '
            f"{planet.most_bore:.0f} and the sizes stated; leave it open, or use larger planets"
        )
    tried = []
    for seat in _plain(planet, count):
        fast = sliding_speed(seat.bearing.d, seat.result.speed) >= LEAST_SLIDING
        if seat.result.passed and (fast or not rolling):
            return _noted(planet, seat, free)
        tried.append(seat)
        if rolling and not fast:
            break
    slow = sliding_speed(tried[0].bearing.d, tried[0].result.speed) < LEAST_SLIDING
    return _noted(planet, rolling if rolling and slow else tried[0], free)
