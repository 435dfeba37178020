"""Plain bearings for shafts. Each is mounted like a rolling one: a hardened sleeve on the shaft, in a flanged bush.

The journal is rated from the Reynolds equation. The flanges, which take thrust, are rated by mean pressure alone.
"""

import math
from dataclasses import replace

from gearcalc.analysis.loads import NO_THRUST
from gearcalc.data.bearings import CatalogueBearing, plain_bearing
from gearcalc.elements.journal import OilFeed, rate_journal, sliding_speed
from gearcalc.elements.results import BearingResult
from gearcalc.elements.rolling import BearingDuty
from gearcalc.findings import Code, error, warning
from gearcalc.rating.oil import dynamic_viscosity
from gearcalc.rating.results import Oil

# Rules of thumb for a tapered-land thrust face.
THRUST_PRESSURE = 2.0  # MPa
LANDS = 0.8  # the share of the face that is not oil grooves
_THRUST_FRICTION = 0.005


def journal_diameter(d: float) -> float:
    return d + 2 * math.ceil(0.05 * d + 3)


def oil_feed(oil: Oil) -> OilFeed:
    return OilFeed(lambda temperature: float(dynamic_viscosity(oil, temperature)), oil.temperature)


def rate_plain_unit(name: str, unit: CatalogueBearing, duty: BearingDuty, oil: Oil) -> BearingResult:
    bush = replace(plain_bearing(unit.journal or unit.d, unit.B), designation=unit.designation)
    rated = rate_journal(name, bush, replace(duty, F_a=0.0), oil_feed(oil))
    thrusts = duty.arrays()[1].tolist()
    if max(thrusts) <= NO_THRUST:
        return rated
    pressure = max(thrusts) / (LANDS * math.pi / 4 * (unit.D_a**2 - bush.d**2))
    load = f"{unit.designation} takes {max(thrusts):.0f} N of thrust on a tapered-land face, at {pressure:.2f} MPa"
    if pressure > THRUST_PRESSURE:
        finding = error(Code.BEARING_THRUST, name, f"{load}, above {THRUST_PRESSURE:g} MPa. Use double helical gears.")
    else:
        finding = warning(
            Code.BEARING_THRUST, name, f"{load}. Only that pressure is checked: have its maker confirm the film."
        )
    cases = []
    for case, F_a in zip(rated.cases, thrusts, strict=True):
        lost = _THRUST_FRICTION * F_a * sliding_speed((unit.D_a + bush.d) / 2, case.speed) / 1000
        cases.append(replace(case, F_a=F_a, friction_power=(case.friction_power or 0.0) + lost))
    friction = max(case.friction_power or 0.0 for case in cases)
    return replace(
        rated, F_a=max(thrusts), cases=tuple(cases), friction_power=friction, findings=(*rated.findings, finding)
    )
