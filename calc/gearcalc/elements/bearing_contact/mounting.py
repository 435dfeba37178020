"""A bearing as it is mounted: what it holds, and the clearance that its fits and its warmth leave it."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.data.fits import deviations, tolerance
from gearcalc.data.shaft_steels import STEEL_EXPANSION
from gearcalc.elements.bearing_contact.geometry import TYPES, InnerGeometry, inner_geometry

_INTO_RACEWAY = 0.8  # the share of a ring's interference by which its raceway grows or shrinks
_USUALLY_WARMER = 5.0  # K, for which the clearance group is chosen
_GROUPS = {"C2": -1, "CN": 0, "C3": 1, "C4": 2, "C5": 3}
_LARGEST_FIT = 3150.0  # ISO 286 ends here
TURNING_OUTER_FIT = "P6"


def seat_fit(bearing: CatalogueBearing) -> str:
    """The shaft's tolerance for an inner ring that turns under normal load."""
    limits = (100, 200, math.inf) if bearing.type == BearingType.DEEP_GROOVE else (40, 100, 280)
    return next((fit for fit, limit in zip(("k6", "m6", "n6"), limits, strict=True) if bearing.d <= limit), "p6")


def _lost_to_fit(bearing: CatalogueBearing, outer_turns: bool) -> float:
    """Only the ring that turns against the load is tight. A ring is on average half of IT6 under its nominal size."""
    if not TYPES[bearing.type].rings:
        return 0.0
    size = min(bearing.D if outer_turns else bearing.d, _LARGEST_FIT)
    seat = (sum(deviations(size, TURNING_OUTER_FIT if outer_turns else seat_fit(bearing))) + tolerance(size, 6)) / 2
    return _INTO_RACEWAY * (-seat if outer_turns else seat)


def _unmounted(bearing: CatalogueBearing, group: str) -> float:
    usual = TYPES[bearing.type]
    wider = 1 + usual.group * _GROUPS[group]
    return (usual.clearance[0] + usual.clearance[1] * bearing.d) / 1000 * max(wider, 0.45)


def _named_group(bearing: CatalogueBearing) -> str | None:
    named = re.search(r"(?<=.)C[2-5N](?!\d)", bearing.designation.upper())
    return named[0] if named else None


def clearance_group(bearing: CatalogueBearing) -> str | None:
    """The group that its designation names. Or else CN, if that leaves it clearance when it runs, and otherwise C3.

    None for a bearing whose play is set, or that has no rolling elements.
    """
    if bearing.type == BearingType.PLAIN or not bearing.rated or not TYPES[bearing.type].group:
        return None
    # Either ring may be the tight one, so that one bearing of the parts list serves both a shaft and a planet.
    lost = (
        max(_lost_to_fit(bearing, False), _lost_to_fit(bearing, True)) + STEEL_EXPANSION * _USUALLY_WARMER * bearing.d_m
    )
    return _named_group(bearing) or ("CN" if _unmounted(bearing, "CN") >= lost else "C3")


def ordered_as(bearing: CatalogueBearing) -> str:
    """Its designation, with the clearance group that is rated where that is not the normal one."""
    wider = clearance_group(bearing) == "C3" and not _named_group(bearing)
    return f"{bearing.designation} C3" if wider else bearing.designation


@dataclass(frozen=True)
class MountedBearing:
    catalogue: CatalogueBearing
    holds: tuple[bool, bool]  # whether it keeps the inner ring from moving towards -Z, and towards +Z
    end_play: float = 0.0  # its own half of an opposed pair's cold play; negative is preload
    outer_turns: bool = False  # the outer ring turns relative to the load, as in a planet
    warmer: float = 0.0  # K by which the inner ring is warmer than the outer
    clearance: float | None = None  # on the diameter, mounted and cold, where it is known: a plain bearing's as rated
    radial: bool = True  # False for a thrust bearing

    @property
    def side(self) -> int:
        """1 or -1 if it holds that way alone, and otherwise 0."""
        return self.holds[1] - self.holds[0]

    @property
    def single_cone(self) -> bool:
        """Whether it is one tapered row. A tapered bearing that holds both ways, or neither, stands for a pair."""
        return self.catalogue.type == BearingType.TAPERED and bool(self.side)

    @cached_property
    def geometry(self) -> InnerGeometry:
        return inner_geometry(
            self.catalogue, 2 if self.catalogue.type == BearingType.TAPERED and not self.side else None
        )

    @cached_property
    def operating_clearance(self) -> float:
        """A rolling bearing's, on the diameter. That of a tapered one is what its end play comes to."""
        bearing, cold = self.catalogue, self.clearance
        if cold is None and (group := clearance_group(bearing)):
            cold = _unmounted(bearing, group) - _lost_to_fit(bearing, self.outer_turns)
        elif cold is None:
            cold = 2 * self.end_play * math.tan(math.radians(self.geometry.alpha))
        return cold - STEEL_EXPANSION * self.warmer * self.geometry.D_pw

    def stops(self, own_play: float = 0.0) -> tuple[float, float]:
        """The least and the greatest z between which it slides freely, with `own_play` more each way."""
        play = own_play + (0.0 if self.catalogue.type == BearingType.TAPERED else self.end_play)
        if not self.side:
            play = max(play, 0.0)
        return -play if self.holds[0] else -math.inf, play if self.holds[1] else math.inf


def beyond(z: Numbers, low: Numbers, high: Numbers) -> tuple[Numbers, Numbers]:
    """How far `z` lies past its stops, and whether it is at one."""
    return z - np.minimum(np.maximum(z, low), high), (z <= low) | (z >= high)
