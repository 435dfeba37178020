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

from gearcalc.data.bearings import iso15, iso355
from gearcalc.data.bearings.ratings import ball_ratings, f_0_ball, roller_ratings
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.data.text_table import rows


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
        return "bearing-" + re.sub(r"[^a-z0-9]+", "-", self.designation.lower().removeprefix("plain bearing ")).strip(
            "-"
        )

    @property
    def d_m(self) -> float:
        return (self.d + self.D) / 2


@dataclass(frozen=True)
class _Series:
    type: BearingType
    prefix: str
    dimensions: str  # its ISO 15 dimension series, or its key in the ISO 355 table
    bores: tuple[float, float]
    element: float  # diameter of a ball or roller, as a share of the section's height
    share: float  # balls: of the pitch circle that they fill; rollers: of the width that carries
    speed: float = 0.0  # limit of n·d_m in 1000 mm/min, where it is not that of its type


_CYLINDRICAL = (
    ("2", "02", (15, 320), 0.56, 0.58),
    ("22", "22", (17, 560), 0.57, 0.61),
    ("3", "03", (17, 300), 0.59, 0.65),
    ("23", "23", (20, 360), 0.59, 0.71),
)
_SERIES = (
    _Series(BearingType.DEEP_GROOVE, "618", "18", (10, 1500), 0.58, 0.44),
    _Series(BearingType.DEEP_GROOVE, "619", "19", (10, 850), 0.61, 0.46),
    _Series(BearingType.DEEP_GROOVE, "60", "10", (10, 800), 0.60, 0.50),
    _Series(BearingType.DEEP_GROOVE, "62", "02", (10, 300), 0.62, 0.42),
    _Series(BearingType.DEEP_GROOVE, "63", "03", (10, 240), 0.57, 0.54),
    *(_Series(BearingType.CYLINDRICAL, f"NU {row[0]}", *row[1:]) for row in _CYLINDRICAL),
    *(_Series(BearingType.CYLINDRICAL, f"NUP {name}", key, (17, 260), *rest) for name, key, _, *rest in _CYLINDRICAL),
    _Series(BearingType.CYLINDRICAL, "NU 10", "10", (25, 750), 0.51, 0.38),
    _Series(BearingType.CYLINDRICAL, "NU 18", "18", (380, 1000), 0.49, 0.54),
    _Series(BearingType.CYLINDRICAL, "NU 19", "19", (320, 630), 0.48, 0.55),
    _Series(BearingType.CYLINDRICAL, "NU 20", "20", (300, 850), 0.56, 0.78),
    _Series(BearingType.CYLINDRICAL, "NU 29", "29", (420, 900), 0.54, 0.77),
    _Series(BearingType.CYLINDRICAL, "NU 31", "31", (280, 530), 0.54, 0.76),
    _Series(BearingType.FULL_COMPLEMENT, "NCF 18", "18", (200, 1120), 0.50, 0.46),
    _Series(BearingType.FULL_COMPLEMENT, "NCF 28", "28", (440, 1000), 0.49, 0.62),
    _Series(BearingType.FULL_COMPLEMENT, "NCF 29", "29", (60, 1000), 0.55, 0.57),
    _Series(BearingType.FULL_COMPLEMENT, "NCF 30", "30", (20, 560), 0.56, 0.51),
    _Series(BearingType.FULL_COMPLEMENT, "NCF 22", "22", (120, 220), 0.54, 0.66),
    *(
        _Series(BearingType.TAPERED, name, name, (0, math.inf), 0.56 if name == "313" else 0.59, share)
        for name, share in {
            **{"329": 0.58, "320": 0.63, "330": 0.68, "331": 0.71, "302": 0.57},
            **{"322": 0.63, "332": 0.72, "303": 0.58, "313": 0.57, "323": 0.62},
        }.items()
    ),
    _Series(BearingType.SPHERICAL, "213", "03", (25, 100), 0.59, 0.70, 530),
    _Series(BearingType.SPHERICAL, "222", "22", (25, 360), 0.59, 0.73, 580),
    _Series(BearingType.SPHERICAL, "223", "23", (40, 400), 0.59, 0.78, 460),
    _Series(BearingType.SPHERICAL, "230", "30", (110, 1250), 0.59, 0.73, 460),
    _Series(BearingType.SPHERICAL, "231", "31", (100, 1000), 0.59, 0.76, 420),
    _Series(BearingType.SPHERICAL, "232", "32", (90, 850), 0.59, 0.78, 330),
    _Series(BearingType.SPHERICAL, "238", "38", (630, 1180), 0.58, 0.73, 430),
    _Series(BearingType.SPHERICAL, "239", "39", (180, 1180), 0.59, 0.69, 460),
    _Series(BearingType.SPHERICAL, "240", "40", (100, 1180), 0.59, 0.75, 300),
    _Series(BearingType.SPHERICAL, "241", "41", (100, 1000), 0.59, 0.80, 200),
    _Series(BearingType.SPHERICAL, "248", "48", (460, 1800), 0.58, 0.73, 330),
)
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


_rows = cache(rows)


def _members(series: _Series) -> Iterator[CatalogueBearing]:
    if series.type == BearingType.TAPERED:
        table, width = iso355.SERIES[series.dimensions], "T"
    else:
        table, width = iso15.DIAMETER_SERIES[series.dimensions[1]], series.dimensions
    for row in _rows(table):
        if width in row and series.bores[0] <= row["d"] <= series.bores[1]:
            yield _estimate(series, row, row[width])


@cache
def built_in() -> tuple[CatalogueBearing, ...]:
    """Every built-in bearing, by bore and then by mass."""
    return tuple(sorted((b for series in _SERIES for b in _members(series)), key=lambda b: (b.d, b.mass)))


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
