"""Finds the pairs of bearings that can carry a shaft."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.analysis.bearings import BearingLoads, tapered_Y
from gearcalc.arrays import Numbers
from gearcalc.data.bearings import BearingType, CatalogueBearing, find
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.elements.rolling import MISALIGNMENT, rate_catalogue
from gearcalc.findings import DesignError
from gearcalc.model.bearings import Role
from gearcalc.synthesis.bearings.plain import plain_unit_named, size_plain_unit
from gearcalc.synthesis.layout.topology import SIDES
from gearcalc.synthesis.shafts.sizes import Sizes, housing_room
from gearcalc.synthesis.shafts.specs import ShaftSpec
from gearcalc.synthesis.shafts.weak_places import WeakPlace

# What a kilogram of each type costs against one of ball bearing, and one of shaft; a rule of thumb.
_PRICE = {
    BearingType.DEEP_GROOVE: 1.0,
    BearingType.TAPERED: 1.1,
    BearingType.CYLINDRICAL: 1.3,
    BearingType.SPHERICAL: 2.2,
    BearingType.PLAIN: 2.0,
}
_SHAFT_PRICE = 0.4
_HEAVY_CARRIER = 5000.0  # N·m
_UNLIKE = 1.25  # two different bearings must be this much cheaper than two equal ones


@dataclass(frozen=True)
class Pair:
    bearings: tuple[CatalogueBearing, CatalogueBearing]
    roles: tuple[Role, Role]

    @property
    def d(self) -> float:
        return min(bearing.d for bearing in self.bearings)

    @property
    def D(self) -> float:
        return max(bearing.D for bearing in self.bearings)

    def cost(self, shaft_length: float) -> float:
        first, second = self.bearings
        bought = first.mass * _PRICE.get(first.type, 1.5) + second.mass * _PRICE.get(second.type, 1.5)
        shaft = _SHAFT_PRICE * math.pi / 4 * first.d**2 * shaft_length * DENSITY * 1e-9
        return bought * (1 if first.designation == second.designation else _UNLIKE) + shaft

    def __hash__(self) -> int:
        return hash((self.bearings[0].designation, self.bearings[1].designation, self.roles))


def _can(bearing: CatalogueBearing, role: Role) -> bool:
    if role == Role.OPPOSED:
        return bearing.type in (BearingType.TAPERED, BearingType.DEEP_GROOVE, BearingType.SPHERICAL)
    if bearing.type == BearingType.TAPERED:
        return False
    ribbed = bearing.type in (BearingType.CYLINDRICAL, BearingType.FULL_COMPLEMENT) and bearing.takes_thrust
    return bearing.takes_thrust or bearing.type == BearingType.PLAIN if role == Role.LOCATING else not ribbed


def role_options(spec: ShaftSpec, tapered: bool) -> Sequence[tuple[Role, Role]]:
    """The ways to mount a pair. A bearing housing has no shoulders between them, if that can be helped."""
    located: list[tuple[Role, Role]] = [(Role.LOCATING, Role.FLOATING), (Role.FLOATING, Role.LOCATING)]
    if spec.stated.locating:
        return [located[spec.stated.locating == "b"]]
    if spec.floats:
        return [(Role.FLOATING, Role.FLOATING)]
    if tapered:
        return [(Role.OPPOSED, Role.OPPOSED)]
    return located if spec.in_box else [(Role.OPPOSED, Role.OPPOSED), *located]


def mountings(spec: ShaftSpec, bearings: tuple[CatalogueBearing, CatalogueBearing]) -> list[Pair]:
    """The ways in which two given bearings can carry this shaft, the usual one first."""
    options = role_options(spec, any(bearing.type == BearingType.TAPERED for bearing in bearings))
    return [Pair(bearings, roles) for roles in options if all(map(_can, bearings, roles))]


def _usual_types(spec: ShaftSpec) -> list[BearingType]:
    """Ball bearings would let a heavy carrier, which overhangs them, hang askew."""
    heavy = any(member.integral for member in spec.members) and spec.K_A * spec.torque > _HEAVY_CARRIER
    return [kind for kind in _PRICE if not (heavy and kind == BearingType.DEEP_GROOVE)]


def candidates(
    spec: ShaftSpec, catalogue: Sequence[CatalogueBearing]
) -> tuple[list[CatalogueBearing], list[CatalogueBearing]]:
    """The bearings that may be chosen for each side, by what the design states."""
    stated, sides = spec.stated, []
    for name in stated.bearings:
        if name:
            if not (bearing := plain_unit_named(spec, name) or find(name, catalogue)):
                raise DesignError(
                    f'{spec.key}.bearings: "{name}" is not in the bearing catalogue; check the designation, or '
                    "list it in the CSV table that layout.bearing_catalogue names"
                )
            if stated.bearing_type not in (None, bearing.type):
                raise DesignError(
                    f'{spec.key}.bearing_type: "{name}" is a {bearing.type} bearing, not a {stated.bearing_type} one; '
                    "remove one of the keys"
                )
            sides.append([bearing])
            continue
        types = (stated.bearing_type,) if stated.bearing_type else _usual_types(spec)
        sides.append([bearing for bearing in catalogue if bearing.type in types and bearing.d >= 10])
    plain = [
        bool(name) and side[0].type == BearingType.PLAIN for name, side in zip(stated.bearings, sides, strict=True)
    ]
    if any(plain) and not all(plain):
        raise DesignError(f"{spec.key}.bearings: a plain bearing needs a plain partner; state one for both ends")
    bores = {side[0].d for name, side in zip(stated.bearings, sides, strict=True) if name}
    if stated.diameter and bores and max(bores) != stated.diameter:
        raise DesignError(
            f"{spec.key}.diameter: {stated.diameter:g} is not the bore of the stated bearings, {max(bores):g}; "
            "to keep these `bearings`, remove `diameter`, and what followed from it: any `body_diameter`, `material` "
            "and `joint`, and the `bore` of the shaft's gears"
        )
    room = {d: housing_room(spec, d) for d in {bearing.d for side in sides for bearing in side} if d >= 10}
    wanted = bores or ({stated.diameter} if stated.diameter else None)
    first, second = (
        side if name else [b for b in side if room[b.d] <= b.D and (wanted is None or b.d in wanted)]
        for name, side in zip(stated.bearings, sides, strict=True)
    )
    return first, second


@dataclass(frozen=True)
class TrialShaft(BearingLoads):
    """A shaft as it stands in one round of the sizing, on which other bearings can be tried."""

    sizes: Sizes
    thin: Sequence[WeakPlace]  # too thin for its bore; it is loaded with the bore that it could have

    @property
    def _spec(self) -> ShaftSpec:
        return self.sizes.spec

    def _thrusts(self, roles: tuple[Role, Role], Y: Sequence[Numbers | float]) -> tuple[Numbers, Numbers]:
        return self.thrusts([role.holds(side * self._spec.facing) for role, side in zip(roles, SIDES, strict=True)], Y)

    def _merit(self, bearings: Sequence[CatalogueBearing], side: int, F_a: Numbers) -> Numbers:
        """For each bearing, its life over the one asked for; far less if it fails another check."""
        rated = [rate_catalogue(bearings, duty) for duty in self.duties(side, F_a)]
        sound = np.all([rating.passes(0.0) for rating in rated], axis=0)
        sound &= [self.loaded.bearing_slope <= MISALIGNMENT[bearing.type] for bearing in bearings]
        lives = np.min([rating.L_10h for rating in rated], axis=0) / self.life
        return np.asarray(np.where(sound, lives, np.minimum(lives, 1) / 1000))

    def merit(self, pair: Pair) -> float:
        """At least 1 if the pair passes."""
        if pair.bearings[0].type == BearingType.PLAIN:
            return float(all(result.passed for result in self.results()))
        Y = [tapered_Y(bearing) for bearing in pair.bearings]
        thrusts = self._thrusts(pair.roles, Y)
        return min(float(self._merit([pair.bearings[side]], side, thrusts[side])[0]) for side in (0, 1))

    def merits(
        self, sides: tuple[Sequence[CatalogueBearing], Sequence[CatalogueBearing]]
    ) -> Iterator[tuple[Pair, float]]:
        """Yield the sensible pairs of these bearings, each with a merit that is at least 1 if it passes."""
        stated = all(self._spec.stated.bearings)
        for roles in dict.fromkeys([*role_options(self._spec, False), *role_options(self._spec, True)]):
            fit = [[b for b in side if _can(b, role)] for side, role in zip(sides, roles, strict=True)]
            if roles[0] == Role.OPPOSED:
                # Tapered bearings may be opposed anywhere, and others only where that is among the usual ways.
                usual = roles in role_options(self._spec, False)
                fit = [[b for b in side if usual or b.type == BearingType.TAPERED] for side in fit]
                fit = fit if stated else [min(fit, key=len)] * 2
            if not all(fit):
                continue
            Y = [np.array([[tapered_Y(b)] for b in side]) for side in fit]
            thrusts = self._thrusts(roles, Y)
            first, second = (
                list(zip(fit[i], self._merit(fit[i], i, thrusts[i]).tolist(), strict=True)) for i in (0, 1)
            )
            matched = zip(first, second, strict=True) if roles[0] == Role.OPPOSED or stated else _matches(first, second)
            yield from ((Pair((a, b), roles), min(u, v)) for (a, u), (b, v) in matched)

    def plain_pair(self, d: float) -> tuple[Pair, bool]:
        """The narrowest plain bearings for this seat, and whether they pass."""
        duties = [self.duty(side, self.loaded.beam.thrust) for side in (0, 1)]
        unit, passes = size_plain_unit(self._spec, d, duties, self.oil)
        return mountings(self._spec, (unit, unit))[0], passes


def _matches(
    first: Sequence[tuple[CatalogueBearing, float]], second: Sequence[tuple[CatalogueBearing, float]]
) -> Iterator[tuple[tuple[CatalogueBearing, float], tuple[CatalogueBearing, float]]]:
    """Pair bearings of one bore: each with its equal, and with the lightest and the slimmest partner that passes."""
    by_bore: dict[float, tuple[list[tuple[CatalogueBearing, float]], ...]] = {}
    for side, rated in enumerate((first, second)):
        for item in rated:
            by_bore.setdefault(item[0].d, ([], []))[side].append(item)
    for sides in by_bore.values():
        shortlists = []
        for rated in sides:
            passing = [item for item in rated if item[1] >= 1] or sorted(rated, key=lambda item: item[1])[-1:]
            keys = (lambda item: item[0].mass * _PRICE.get(item[0].type, 1.5), lambda item: (item[0].D, item[0].mass))
            shortlists.append([min(passing, key=key) for key in keys if passing])
        yield from itertools.product(*shortlists)
        partners = {item[0].designation: item for item in sides[1]}
        yield from ((item, partners[item[0].designation]) for item in sides[0] if item[0].designation in partners)
