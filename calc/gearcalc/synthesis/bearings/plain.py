"""Sizes the plain bearings of shafts."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearcalc.analysis.plain_bearings import LANDS, THRUST_PRESSURE, journal_diameter, oil_feed
from gearcalc.data.bearings import CatalogueBearing, plain_bearing
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.elements.journal import size_journal
from gearcalc.elements.rolling import BearingDuty
from gearcalc.rating.results import Oil
from gearcalc.synthesis.shafts.sizes import housing_room
from gearcalc.synthesis.shafts.specs import ShaftSpec


def plain_unit(spec: ShaftSpec, d: float, width: float | None = None) -> CatalogueBearing:
    """The unit for a seat, whose flanges are large enough for the shaft's thrust."""
    bush = plain_bearing(journal_diameter(d), width or math.ceil(0.5 * journal_diameter(d)))
    flange = math.sqrt(bush.d**2 + 4 * spec.thrust / (math.pi * LANDS * THRUST_PRESSURE))
    rim = 2 * math.ceil(0.03 * d + 3)
    D = 5.0 * math.ceil(max(bush.D + rim, flange + rim, housing_room(spec, d)) / 5)
    name = f"Plain bearing {d:g}x{D:g}x{bush.B:g}, journal {bush.d:g}"
    mass = math.pi / 4 * (D**2 - d**2) * bush.B * DENSITY * 1e-9
    return replace(bush, designation=name, d=d, D=D, d_a=bush.d - 1, D_a=D - rim, journal=bush.d, mass=mass)


def plain_unit_named(spec: ShaftSpec, designation: str) -> CatalogueBearing | None:
    """Read a designation as `plain_unit` writes it, or just "plain 120x56" for its bore and width."""
    match = re.match(r"plain(?: bearing)? *(\d+(?:\.\d+)?)(?:x[\d.]+)?x(\d+(?:\.\d+)?)", designation.strip().lower())
    return (
        plain_unit(spec, float(match[1]), float(match[2])) if match and min(map(float, match.groups())) >= 10 else None
    )


def size_plain_unit(
    spec: ShaftSpec, d: float, duties: Sequence[BearingDuty], oil: Oil
) -> tuple[CatalogueBearing, bool]:
    """The narrowest unit for both of a shaft's bearings, and whether it passes."""
    F_r, _, speed, _ = max(duties, key=lambda duty: float(np.max(duty.F_r))).arrays()
    # The cases that press hardest, that have the thinnest film, and that run hottest.
    worst = list({int(np.argmax(value)) for value in (F_r, F_r / np.where(speed, speed, np.inf), speed * (1 + F_r))})
    rated = size_journal("", journal_diameter(d), BearingDuty(F_r[worst], 0.0, speed[worst]), oil_feed(oil))
    return plain_unit(spec, d, rated.B), rated.passed
