"""How far a shaft can move along its axis, from the tolerances of the sizes that hold it, and from heat. mm and K."""

import math
from dataclasses import dataclass

from gearcalc.data.bearings import BearingType
from gearcalc.data.shaft_steels import STEEL_EXPANSION
from gearcalc.model.bearings import Bearing, Role
from gearcalc.model.bodies import Shaft

HOUSING_BELOW_OIL = 15.0  # K; an estimate, for a design that states no housing temperature
_WARM_PLAY = 0.02  # that opposed bearings must keep when the shaft runs that much warmer than its housing
_SETTING = 0.01  # ± to which a stated play is set
_NOTHING = 0.005  # a shorter length is no size, and has no tolerance
# Up to each size, in mm: the ± of ISO 2768-1 class m, which the sheets give every length without a tolerance.
_GENERAL = ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5), (1000, 0.8), (2000, 1.2), (float("inf"), 2.0))
# Up to each bore: how much narrower than nominal a ring of the normal class of ISO 492 may be.
_RING_WIDTH = ((50, 0.12), (80, 0.15), (120, 0.2), (180, 0.25), (250, 0.3), (315, 0.35), (400, 0.4), (500, 0.45))
_RING_WIDTH_BEYOND = ((630, 0.5), (800, 0.75), (1000, 1.0), (1250, 1.25), (1600, 1.6), (float("inf"), 2.0))
# Up to each bore: how much wider than nominal a tapered bearing may be.
_TAPERED_WIDTH = ((120, 0.2), (315, 0.35), (float("inf"), 0.4))


def _general(length: float) -> float:
    return next(tolerance for limit, tolerance in _GENERAL if abs(length) <= limit) if abs(length) > _NOTHING else 0.0


def _narrower(support: Bearing) -> float:
    return next(tolerance for limit, tolerance in _RING_WIDTH + _RING_WIDTH_BEYOND if support.catalogue.d <= limit)


def _wider(support: Bearing) -> float:
    tapered = support.catalogue.type == BearingType.TAPERED
    return next(tolerance for limit, tolerance in _TAPERED_WIDTH if support.catalogue.d <= limit) if tapered else 0.0


@dataclass(frozen=True)
class Stack:
    """A shaft's end float at 20 °C with every size at its limit, before any spigot is faced to suit."""

    least: float
    greatest: float
    growth: float  # of the shaft over the housing between its bearings, in the state in which they differ most
    travel: float  # how far its parts may come to lie from where they are drawn


def stack(shaft: Shaft, strain: float) -> Stack | None:
    """Return None for a shaft that no bearing locates, as stops or a double helical mate hold it."""
    if not shaft.bearings:
        return None
    (low, high), faces = shaft.bearings, [end.face for end in shaft.closures]
    spigots = low.start - faces[0], faces[1] - high.end
    growth = strain * (high.end - low.start)
    if low.role == Role.OPPOSED:
        spread = sum(map(_general, (*spigots, faces[1] - faces[0], high.start - low.end)))
        narrower = _narrower(low) + _narrower(high)
        # The play is set at one cover, which leaves the other's spigot and bearing, and one step of the shaft.
        travel = max(map(_general, spigots)) + max(_narrower(low), _narrower(high)) + _general(high.start - low.end)
        return Stack(-spread - _wider(low) - _wider(high), spread + narrower, growth, travel + abs(growth))
    for support, spigot in zip(shaft.bearings, spigots, strict=True):
        if support.role == Role.LOCATING:
            # In a wall: the depth of the bore and the cover's spigot. In a pedestal: the width of the seat.
            width = support.end - support.start
            spread = _general(width) if support.pedestal else _general(spigot + width) + _general(spigot)
            return Stack(-spread, spread + _narrower(support), growth, spread + _narrower(support) + abs(growth))
    return None


def end_play(shaft: Shaft) -> tuple[float, float] | None:
    """Return the least and the greatest play to which its opposed bearings are set when cold, if it has any.

    Each cone is taken to run warmer than its cup by half of what the shaft does.
    """
    if not (opposed := [bearing for bearing in shaft.bearings if bearing.role == Role.OPPOSED]):
        return None
    if shaft.end_play is not None:
        return shaft.end_play - _SETTING, shaft.end_play + _SETTING
    span = max(bearing.end for bearing in opposed) - min(bearing.start for bearing in opposed)
    # A longer shaft tightens bearings that stand face to face, and loosens those back to back. Warm cones tighten both.
    cones = (each.catalogue for each in opposed if each.catalogue.type == BearingType.TAPERED)
    taken = -opposed[0].thrust_side * span + sum(cone.d_m / 4 * 1.5 / cone.e for cone in cones)  # e = 1.5 tan α
    least = math.ceil(100 * (_WARM_PLAY + STEEL_EXPANSION * HOUSING_BELOW_OIL * max(taken, 0))) / 100
    return least, least + (0.05 if opposed[0].catalogue.d <= 120 else 0.1)
