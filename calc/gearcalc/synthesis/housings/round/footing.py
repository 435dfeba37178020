"""Where a gearbox stands: its foot plane, and the foot holes of its round housings. The rating and the layout read it.

Lengths are mm. Sides and distances are those of `casing`.
"""

import math
from dataclasses import dataclass

from gearcalc.data.bolts import tool_radius
from gearcalc.model.bodies import Beyond, Shaft
from gearcalc.parts.features import Corner, Point
from gearcalc.parts.outlines import rectangle
from gearcalc.synthesis.housings.feet import centre_height
from gearcalc.synthesis.housings.round.bearing_housing_plan import plan_bearing_housing
from gearcalc.synthesis.housings.round.place import PlacedCasing
from gearcalc.synthesis.housings.round.shell import Shell

# Legs that would be higher than both of these get a step in the foundation instead.
_STILTS, _STILT_RADII = 1000.0, 2.5  # mm, and radii of their flange
_TALLEST_PROP = 1.6  # radii of its housing; a housing smaller than that is light beside the rest


@dataclass(frozen=True)
class Prop:
    """The foot of a long bearing housing. Its leg runs from the distance `back` to `far`, and its pad from `tip`."""

    tip: float
    back: float
    far: float
    holes: tuple[Point, Point]
    pad: tuple[Corner, ...]


@dataclass(frozen=True)
class Footing:
    """The feet of one housing. Pairs hold side -1 and then side 1."""

    base: float  # the height of their underside, which is negative
    pads: tuple[tuple[Point, ...], tuple[Point, ...]]  # in each half, outward from its flange, and low X first
    props: tuple[Prop | None, Prop | None]

    @property
    def holes(self) -> tuple[Point, ...]:
        return (*self.pads[0], *self.pads[1], *(hole for prop in self.props if prop for hole in prop.holes))


def least_height(shell: Shell) -> float:
    """Return the least height of the axis above the feet: for the flange, and for the drain plug or the outlets."""
    below = max(3.5 * shell.wall + 12, shell.wall + shell.outlet)
    return centre_height(max(shell.outer_radius + 0.3 * shell.wall + 2, shell.radius + below))


def outer_shaft(place: PlacedCasing, side: int) -> Shaft | None:
    """Return the shaft on one side of a housing, if it runs in a bearing housing that leads to no other housing."""
    shaft = place.shafts[side > 0]
    shared = all(end.kind == Beyond.OVERHUNG for end in shaft.closures)
    return shaft if place.houses[side > 0] and not shared else None


def pad_room(place: PlacedCasing, side: int) -> float:
    """Return how far a half's pads may reach: short of what comes next, or halfway along a shared bearing housing."""
    if outer_shaft(place, side):
        return math.inf
    shaft, shell = place.shafts[side > 0], place.casing.shell
    if place.houses[side > 0] and shaft.bearings:
        return abs(sum(end.face for end in shaft.closures) / 2 - place.plane)
    return shell.end(side).seat + shell.wall


def _z(place: PlacedCasing, side: int, distance: float) -> float:
    return round(place.plane + side * place.direction * distance, 9)


def _pads(place: PlacedCasing, side: int) -> tuple[Point, ...]:
    shell = place.casing.shell
    feet, first = shell.feet, shell.end(side).joint + shell.flange + 0.5
    rows = (_z(place, side, first + (i + 0.5) * feet.pitch) for i in range(feet.rows[side > 0]))
    return tuple((place.x + way * feet.x, z) for z in rows for way in (-1, 1))


def pad_outlines(place: PlacedCasing, side: int) -> list[tuple[Corner, ...]]:
    """Return those of a half's two pads, low X first."""
    shell = place.casing.shell
    inner, outer = shell.gusset_offset - shell.rib, shell.feet.x + tool_radius(shell.feet.bolt)
    along = _z(place, side, shell.end(side).joint), _z(place, side, shell.pad_end(side))
    return [rectangle((place.x + way * inner, place.x + way * outer), along) for way in (-1, 1)]


def _prop(place: PlacedCasing, side: int, base: float) -> Prop | None:
    """Return a foot behind the outer cover's boss, if a bearing housing is so long that it would tip all over."""
    if not (shaft := outer_shaft(place, side)) or place.casing.shell.hangs:
        return None
    shell = place.casing.shell
    feet, end, outer = shell.feet, shell.end(side), plan_bearing_housing(shaft, shell.wall)
    far = round(abs(outer.free[side * place.direction > 0] - place.plane), 9)
    back, tip = far - shell.wall, far - shell.wall - feet.pitch - 1
    short = far < (0.7 if place.casing.ports[side > 0].mass else 1.3) * shell.flange_radius
    too_close = tip < max(shell.pad_end(side) + 1.5 * feet.pitch, end.inside + end.wall + shell.wall)
    # The flange's screws must go in past it.
    too_close = too_close or back < end.joint + shell.flange + shell.screw_room
    if short or too_close or -base > _TALLEST_PROP * shell.flange_radius:
        return None
    reach = 5.0 * math.ceil((outer.slim / 2 + tool_radius(feet.bolt)) / 5)
    row = _z(place, side, back - feet.pitch / 2 - 0.5)
    left, right, tool = shaft.x - reach, shaft.x + reach, tool_radius(feet.bolt)
    pad = rectangle((left - tool, right + tool), (_z(place, side, tip), _z(place, side, far)))
    return Prop(tip, back, far, ((left, row), (right, row)), pad)


def plan_footing(place: PlacedCasing, base: float) -> Footing:
    """Return a housing's feet. They lie in the foot plane `base`, unless it would stand on stilts there."""
    shell = place.casing.shell
    if -base > max(_STILTS, _STILT_RADII * shell.flange_radius):
        base = -least_height(shell)
    props = _prop(place, -1, base), _prop(place, 1, base)
    return Footing(base, (_pads(place, -1), _pads(place, 1)), props)
