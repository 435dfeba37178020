"""The built-in bearings: standard boundary dimensions, with every other figure estimated. N, mm, rpm and kg.

Load ratings follow ISO 281 and ISO 76 from an inner geometry that is estimated for each series, low enough that
nine in ten lie at or below one maker's catalogue. tests/benchmarks/bearing_estimates.py repeats that comparison.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from gearcalc.data.bearings.ratings import ball_ratings, f_0_ball, roller_ratings
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.data.tables import figures, records


class BearingType(StrEnum):
    DEEP_GROOVE = "deep groove"
    CYLINDRICAL = "cylindrical"
    FULL_COMPLEMENT = "full complement"
    TAPERED = "tapered"
    SPHERICAL = "spherical"
    NEEDLE = "needle"  # a cage without rings
    LOOSE_ROLLERS = "loose rollers"  # a full row without rings or cage
    PLAIN = "plain"


RINGLESS_TYPES = BearingType.NEEDLE, BearingType.LOOSE_ROLLERS  # for planets only
ROLLING_TYPES = tuple(kind for kind in BearingType if kind not in (BearingType.PLAIN, *RINGLESS_TYPES))


@dataclass(frozen=True)
class CatalogueBearing:
    designation: str
    type: BearingType
    d: float
    D: float
    B: float  # overall width; a tapered bearing's T
    r: float  # least corner radius of the rings; a fillet beside them must be no larger
    d_a: float  # least diameter of the shaft's shoulder
    D_a: float  # largest bore of the housing's shoulder
    C: float = 0.0
    C0: float = 0.0
    e: float = 0.0  # the F_a / F_r up to which thrust counts little; 0 for a ball bearing, or without ribs
    Y: float = 0.0  # the axial load factor above e
    f0: float = 0.0  # ball bearings only
    a: float = 0.0  # tapered only: from the cup's back face, which the housing abuts, to the load centre
    cone_width: float = 0.0  # tapered only; flush with the face opposite the cup's back
    cup_width: float = 0.0
    journal: float = 0.0  # plain only: its diameter, where a sleeve on the seat d makes it larger
    # The inner geometry, as far as its maker states it: elements in a row, their diameter, pitch circle and length.
    Z: float = 0.0
    D_w: float = 0.0
    D_pw: float = 0.0
    L_we: float = 0.0
    speed_limit: float = math.inf
    mass: float = 0.0
    estimated: bool = False

    @property
    def rated(self) -> bool:
        """False for a mere support, of which neither film nor life can be computed."""
        return self.type == BearingType.PLAIN or self.C > 0

    @property
    def ringless(self) -> bool:
        """Whether its raceways are the parts that it runs between."""
        return self.type in RINGLESS_TYPES

    @property
    def takes_thrust(self) -> bool:
        """Whether it can locate a shaft. A tapered bearing does so one way only."""
        return self.type == BearingType.DEEP_GROOVE or self.Y > 0

    @property
    def part_name(self) -> str:
        name = self.designation.lower().removeprefix("plain bearing ")
        return "bearing-" + re.sub(r"[^a-z0-9]+", "-", name).strip("-")

    @property
    def d_m(self) -> float:
        return (self.d + self.D) / 2


@dataclass(frozen=True)
class _Series:
    type: BearingType
    prefix: str
    dimensions: str  # its ISO 15 dimension series, or its key in the ISO 355 table
    element: float  # diameter of a ball or roller, as a share of the section's height
    share: float  # balls: of the pitch circle that they fill; rollers: of the width that carries
    speed: float = 0.0  # limit of n·d_m in 1000 mm/min, where it is not that of its type
    least_bore: float = 0.0
    greatest_bore: float = math.inf


# For each type: the limit of n·d_m in 1000 mm/min, the share of the pitch circle that rollers fill, and the share
# of the envelope that is steel.
_TYPES = {
    BearingType.DEEP_GROOVE: (650, 0.0, 0.73),
    BearingType.CYLINDRICAL: (590, 0.72, 0.77),
    BearingType.FULL_COMPLEMENT: (230, 0.97, 0.8),
    BearingType.TAPERED: (460, 0.85, 0.75),
    BearingType.SPHERICAL: (200, 0.8, 0.82),
}
# DIN 5418, least shoulder height by corner radius: (diameter series 8, 9 and 0; the heavier ones).
_SHOULDERS = {
    **{0.3: (1, 1.2), 0.6: (1.6, 2.1), 1: (2.3, 2.8), 1.1: (3, 3.5), 1.5: (3.5, 4.5), 2: (4.4, 5.5), 2.1: (5.1, 6)},
    **{3: (6.2, 7), 4: (7.3, 8.5), 5: (9, 10), 6: (11.5, 13), 7.5: (14, 16), 9.5: (17, 20), 12: (21, 24), 15: (25, 29)},
}


def abutments(d: float, D: float, r: float, tapered: bool = False, light: bool = False) -> tuple[float, float]:
    """Estimate d_a and D_a, in whole half millimetres."""
    heights = next((heights for radius, heights in _SHOULDERS.items() if radius >= r), (2 * r, 2 * r))
    step = min(2 * heights[not light], 0.3 * (D - d))
    inner, outer = (max(step, 0.2 * (D - d)), max(step, 0.18 * (D - d))) if tapered else (step, step)
    return math.ceil(2 * (d + inner)) / 2, math.floor(2 * (D - outer)) / 2


def load_centre(d: float, D: float, T: float, e: float) -> float:
    """Estimate a tapered bearing's `a`, to within about 7 %."""
    return round(0.431 * T + 0.318 * e * (d + D) / 2, 1)


def axial_factor(kind: BearingType, e: float) -> float:
    """ISO 281's Y above e, where e = 1.5 tan α; for ribbed cylindrical bearings, the makers' usual value."""
    if e == 0 or kind == BearingType.DEEP_GROOVE:
        return 0.0
    return {BearingType.TAPERED: 0.4 * 1.5 / e, BearingType.SPHERICAL: 0.67 * 1.5 / e}.get(kind, 0.12 / e)


def estimated_mass(kind: BearingType, d: float, D: float, B: float) -> float:
    return _TYPES[kind][2] * math.pi / 4 * (D**2 - d**2) * B * DENSITY * 1e-9


def estimated_speed(kind: BearingType, d: float, D: float, n_dm: float = 0.0) -> float:
    return float(f"{2000 * (n_dm or _TYPES[kind][0]) / (d + D):.2g}")


def _designation(prefix: str, d: float) -> str:
    if d >= 500:
        return f"{prefix}/{d:g}"
    return f"{prefix}{ {10: 0, 12: 1, 15: 2, 17: 3}.get(round(d), round(d / 5)):02d}"


def _estimate(series: _Series, row: dict[str, float], B: float) -> CatalogueBearing:
    kind, d, D = series.type, row["d"], row["D"]
    fill = _TYPES[kind][1]
    d_m, D_w = (d + D) / 2, series.element * (D - d) / 2
    e, f0 = row.get("e", 0.0), 0.0
    if kind == BearingType.SPHERICAL:
        e = round(0.76 * B / d_m, 2)  # the rows' centres lie a quarter of the width from the middle
    if kind == BearingType.DEEP_GROOVE:
        C, C0 = ball_ratings(D_w, d_m, series.share * math.pi * d_m / D_w)
        f0 = f_0_ball(D_w / d_m)
    else:
        b_m = 1.15 if kind == BearingType.SPHERICAL else 1.1
        C, C0 = roller_ratings(D_w, d_m, fill * math.pi * d_m / D_w, series.share * B, math.atan(e / 1.5), b_m)
    if series.prefix.startswith("NUP"):
        e = 0.2 if series.dimensions.startswith("0") else 0.3
    tapered = kind == BearingType.TAPERED
    return CatalogueBearing(
        _designation(series.prefix, d),
        kind,
        *(d, D, B, row["r"]),
        *abutments(d, D, row["r"], tapered, light=series.dimensions[-1] in "890"),
        C=float(f"{C:.3g}"),
        C0=float(f"{C0:.3g}"),
        e=e,
        Y=axial_factor(kind, e),
        f0=f0,
        a=load_centre(d, D, B, e) if tapered else 0.0,
        cone_width=row.get("B", 0.0),
        cup_width=row.get("C", 0.0),
        speed_limit=estimated_speed(kind, d, D, series.speed),
        mass=estimated_mass(kind, d, D, B),
        estimated=True,
    )


def _members(series: _Series) -> Iterator[CatalogueBearing]:
    if series.type == BearingType.TAPERED:
        table, key, width = "iso355", series.dimensions, "T"
    else:
        table, key, width = "iso15", series.dimensions[1], f"B{series.dimensions[0]}"
    for row in figures(__file__, table):
        if row["series"] == int(key) and width in row and series.least_bore <= row["d"] <= series.greatest_bore:
            yield _estimate(series, row, row[width])


@cache
def built_in() -> tuple[CatalogueBearing, ...]:
    """Every built-in bearing, by bore and then by mass."""
    bearings = (bearing for series in records(_Series, __file__, "series") for bearing in _members(series))
    return tuple(sorted(bearings, key=lambda b: (b.d, b.mass)))


def catalogue(
    *types: BearingType, bore: float | None = None, source: Iterable[CatalogueBearing] | None = None
) -> tuple[CatalogueBearing, ...]:
    """Return the bearings of these types (all, if none is named) and bore, from `source` or the built-in ones."""
    bearings = built_in() if source is None else source
    return tuple(b for b in bearings if (not types or b.type in types) and bore in (None, b.d))


def basic_designation(designation: str) -> str:
    """Drop spaces and a maker's suffixes: "NU 234 ECML" gives "NU234"."""
    match = re.match(r"[A-Z]*\s*\d+(/\d+)?", designation.strip().upper())
    return (match[0] if match else designation.upper()).replace(" ", "")


def find(designation: str, source: Iterable[CatalogueBearing] | None = None) -> CatalogueBearing | None:
    """Find a bearing by its exact designation, or else by its basic one."""
    bearings = catalogue(source=source)
    exact = (b for b in bearings if b.designation.replace(" ", "").upper() == designation.replace(" ", "").upper())
    basic = basic_designation(designation)
    return next(exact, None) or next((b for b in bearings if basic_designation(b.designation) == basic), None)


def plain_bearing(d: float, B: float) -> CatalogueBearing:
    """Return a steel-backed bush for a journal, with a wall of customary thickness."""
    D = d + 2 * math.ceil(0.05 * d + 2.5)
    mass = math.pi / 4 * (D**2 - d**2) * B * DENSITY * 1e-9
    r = max(0.5, round(d / 80))
    return CatalogueBearing(
        f"Plain bearing {d:g}x{D:g}x{B:g}", BearingType.PLAIN, d, D, B, r, (d + D) / 2, (d + D) / 2, mass=mass
    )
