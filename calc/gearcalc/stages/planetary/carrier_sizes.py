"""Sizes the planet carrier and a fixed sun.

Lengths are mm, forces N and torques N·m, with K_A. Sides and distances are those of `internals.plates`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from gearcalc.data.bearings import BearingType
from gearcalc.data.bolts import screw_length
from gearcalc.elements.carriers import MOST_TWIST, SAFETY, Posts, disc_stress, pin_stress, yield_strength
from gearcalc.geometry.form import Hand
from gearcalc.rating.results import GearResult, StageResult
from gearcalc.stages.planetary.carrier import BUILT_UP_FROM, PRESSED_IN, Carrier, Catcher, keeper_for, least_cheek
from gearcalc.stages.planetary.loads import PlanetLoads
from gearcalc.stages.planetary.planet_bearings import PlanetSeat, pin_steel
from gearcalc.synthesis.housings.proportions import ENGAGEMENT, bolt_at_least
from gearcalc.synthesis.housings.round.bolt_circles import BoltRing, bolts_outside
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.internals.plates import STEEL, Plate, hub_plate
from gearcalc.synthesis.shafts.toothing import clear_of_roots

_TWIST_PRICE = 0.3  # the share of more mass that a carrier without any twist is worth, against one with the most
_HOLLOW, _HOLLOW_FROM = 0.55, 60.0  # a pin's bore as a share of its diameter, and the smallest pin that gets one
_LARGEST_PRESSED = 12.0  # pin


@dataclass(frozen=True)
class FixedSun:
    """A hollow stub, whose flange is screwed to the housing's end wall."""

    side: int
    tube: float  # diameter between the teeth and the flange
    bore: float
    flange: float  # thickness
    bolts: BoltRing

    @property
    def flange_diameter(self) -> float:
        return self.bolts.outside


def far_plate(end: End, carrier: Carrier, gap: float) -> Plate:
    """Return a closed cheek whose shaft comes through the sun, and has its nut on the outside."""
    return hub_plate(end, carrier.inside, carrier.cheek, carrier.radius, carrier.inside, end.shaft_diameter + 2 * gap)


class _Demand(NamedTuple):
    """All that a carrier's shape rests on."""

    planets: int
    centre_distance: float
    pin: float
    pressed: bool  # whether the pins are pressed in
    land: float  # the least that the cheeks need beside a pin
    inside: float
    most: float  # radius
    opening: float  # the least
    window: float  # the least
    force: float  # on a pin: its tangential part,
    whole: float  # and all of it
    acceleration: float


def _outlines(need: _Demand) -> Iterator[Carrier]:
    """Yield carriers with the thinnest cheeks: from narrow to as wide as the ring lets them, on thin to full posts."""
    a, pin, count = need.centre_distance, need.pin, need.planets
    least = min(need.most, math.ceil(a + pin / 2 + need.land))
    for radius in sorted(
        {min(need.most, math.ceil(least + share * (need.most - least))) for share in (0, 0.3, 0.6, 1)}
    ):
        window = min(need.window, radius * math.sin(0.93 * math.pi / count))
        apex = (window + max(1.0, 0.03 * radius)) / math.sin(math.pi / count)
        for land in (need.land, 2 * need.land):
            bore = min(math.ceil(max(need.opening, 2 * (a - land) - pin)), math.floor(2 * a - pin - 2))
            keeper = PRESSED_IN if need.pressed else keeper_for(pin, a, min(radius - a, a - bore / 2))
            cheek, deepest = least_cheek(pin, a, need.whole, keeper), max(apex, bore / 2 + 1)
            # A cutter gets behind the posts of a solid carrier no further than to the pins' circle.
            thinnest = 0.08 * max(a, 2 * need.inside) if a >= BUILT_UP_FROM else radius - a
            starts = (max(deepest, radius - share * thinnest) for share in (1, 1.6, 2.5, 4))
            last = min(max((apex + radius) / 2, radius - thinnest), radius - 1)
            for start in sorted({math.ceil(2 * min(start, last)) / 2 for start in starts}):
                yield Carrier("", count, a, pin, need.inside, cheek, radius, bore, window, start, 1, keeper)


def _faults(posts: Posts, need: _Demand) -> tuple[float, float]:
    """Return the greatest of its stresses and twist over their limits, but at least 1; and that of its twist alone."""
    twist, limit = posts.twist(need.force) / MOST_TWIST, yield_strength(STEEL, 2 * posts.cheek) / SAFETY
    torque = need.force * need.planets * need.centre_distance / 1000
    cheek = max(posts.cheek_stress(need.force, need.whole), disc_stress(torque, 0, need.opening, posts.cheek))
    return max(posts.post_stress(need.force, need.acceleration) / posts.weld / limit, cheek / limit, twist, 1.0), twist


@lru_cache(maxsize=256)
def _lightest(need: _Demand) -> Carrier:
    """Thicken the cheeks of each outline until they alone weigh more than the best so far."""
    outlines = list(_outlines(need))
    best, chosen = (math.inf, math.inf), outlines[-1]
    for carrier in reversed([each for each in outlines if each.window >= need.window] or outlines[-1:]):
        posts, cheek = carrier.posts, carrier.cheek
        rings = math.pi * (2 * carrier.radius**2 - (carrier.opening**2 + need.opening**2) / 4)
        while cheek <= max(carrier.cheek, 0.45 * need.centre_distance):
            if (1.0, volume := rings * cheek + posts.count * posts.area * posts.length) >= best:
                break
            faults, twist = _faults(replace(posts, cheek=cheek), need)
            if (score := (faults, volume * (1 + _TWIST_PRICE * twist))) < best:
                best, chosen = score, replace(carrier, cheek=cheek)
            # The twist falls no faster than with the cube of the thickness.
            cheek = float(math.ceil(cheek * max(1.04, twist ** (1 / 3))))
    return chosen


def _pin_bore(seat: PlanetSeat, need: _Demand, gap: float) -> float:
    """A large pin is hollow, if that leaves it strength to spare. Under rollers its wall is as thick as they are."""
    bearing, d = seat.bearing, seat.bearing.d
    if d < _HOLLOW_FROM or bearing.type == BearingType.PLAIN:
        return 0.0
    bore = float(math.floor(min(_HOLLOW * d, d - 2 * bearing.D_w * bearing.ringless)))
    stress = pin_stress(need.whole, d, seat.rows, bearing.B, gap, bore)
    return bore if SAFETY * stress < 0.8 * yield_strength(pin_steel(bearing), d) else 0.0


def size_carrier(
    stage: StageResult, seat: PlanetSeat, closed: int, opening: float, loads: PlanetLoads, gap: float
) -> Carrier:
    """Return the lightest carrier that is strong and stiff enough, as yet without a hub; or else the nearest."""
    sun, planet, ring = stage.gears
    a, pin, plain = stage.meshes[0].a, seat.bearing.d, seat.bearing.type == BearingType.PLAIN
    pressed = pin <= _LARGEST_PRESSED and not plain and planet.hand != Hand.DOUBLE
    need = _Demand(
        planets=planet.quantity,
        centre_distance=a,
        pin=pin,
        pressed=pressed,
        land=max(0.4 * pin, 2) if pressed else max((0.4 if plain else 0.2) * pin, 8),  # an oil catcher needs more
        inside=max(seat.width, sun.total_width) / 2 + gap,
        most=max(math.floor(ring.d_a - 2 * gap) / 2, math.ceil(a + pin / 2 + 1)),
        opening=opening,
        window=math.ceil(planet.d_a + 2 * gap) / 2,
        force=float(loads.tangential.max()),
        whole=float(loads.on_pin(seat.mass).max()),
        acceleration=float(loads.acceleration.max()),
    )
    return replace(_lightest(need), name=f"{stage.name}-carrier", closed=closed, pin_bore=_pin_bore(seat, need, gap))


def with_catcher(carrier: Carrier, gap: float) -> Carrier:
    """Return a turning carrier with a trough for its plain bearings' oil, if its cheek has room for one."""
    assert carrier.plate
    circle, hole = 2 * carrier.centre_distance, carrier.oil_hole
    wall = float(max(2, round(0.6 * hole)))
    size = bolt_at_least(min(wall, carrier.keeper.screw))
    catcher = Catcher(wall, math.floor(circle - 3 * hole), math.ceil(circle + hole + 1), size)
    within = carrier.opening if carrier.pins_behind else carrier.plate.boss_diameter + 2 * gap
    return (
        replace(carrier, catcher=catcher)
        if catcher.mouth > within and catcher.outside <= 2 * carrier.radius
        else carrier
    )


def with_pins_behind(carrier: Carrier) -> Carrier:
    """Return a carrier whose pins go in from the closed cheek, where their keepers lie beside the hub."""
    a = carrier.centre_distance
    room = min(carrier.radius - a, a - carrier.opening / 2, carrier.room_beside_hub)
    return replace(carrier, pins_behind=True, keeper=keeper_for(carrier.pin, a, room))


def size_fixed_sun(
    sun: GearResult, side: int, end: End, stated_bore: float | None, loads: tuple[float, float], gap: float
) -> FixedSun:
    """Return the stub for a torque and a side force."""
    tube = clear_of_roots(sun)
    bore = min(stated_bore or math.ceil(end.shaft_diameter + 2 * gap), math.floor(tube - max(sun.m_n, 2)))
    bolts = bolts_outside(sun.name, max(sun.d_a, end.cover.diameter + 2 * gap + 4), *loads, smallest=sun.d_a / 30)
    flange = screw_length(2.5 * bolts.d) - math.ceil(ENGAGEMENT * bolts.d)
    return FixedSun(side, tube, bore, flange, bolts)
