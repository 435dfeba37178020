"""Estimates, for the sizing search, whether planets have room for bearings that last. N, mm, rpm and h.

Everything works on arrays of candidates. The sizes and limits are those of `planet_bearings`, which makes the real
choice; tests/benchmarks/planet_room.py counts how often the two disagree.
"""

import math
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.bearings import BearingType, CatalogueBearing, plain_bearing
from gearcalc.design.schema import Design, Stage
from gearcalc.design.schema.lubricant import Supply
from gearcalc.elements.bearing_catalogue import available_bearings
from gearcalc.elements.carriers import SAFETY, pin_stress, yield_strength
from gearcalc.elements.journal import CLEARANCES, HIGH_PRESSURE, HOTTEST, least_film, sliding_speed
from gearcalc.elements.reynolds import film
from gearcalc.rating.oil import dynamic_viscosity
from gearcalc.rating.results import Oil
from gearcalc.stages.planetary.loads import PlanetLoads, centrifugal_force, lever
from gearcalc.stages.planetary.planet_bearings import (
    LEAST_SLIDING,
    PLAIN_PINS,
    asked_of,
    body_mass,
    body_width,
    bushes,
    families,
    largest_bore,
    largest_pin,
    pin_steel,
    widest_body,
)
from gearcalc.synthesis.internals.plates import running_gap
from gearcalc.train import bearing_life

_WINDOW = 40  # bearings that are tried for each planet, from the largest that fits
_BLOCK = 1024  # candidates that are tried at once
_LIGHT_LOAD = 0.3  # So at the inlet's viscosity, below which a journal runs so centred that it pumps little oil
_SOMMERFELD = np.log([0.3, 1, 2, 4, 8, 16, 32, 64])
_SLENDERNESS = (0.2, 0.5, 1.0, 1.5)


@lru_cache(maxsize=8)
def _tables(path: Path | None, asked: str, hardened: bool) -> list[tuple[Array, tuple[int, ...]]]:
    """For each family that may be chosen: its bearings' figures by outside diameter, and its numbers of rows."""

    def figures(b: CatalogueBearing) -> tuple[float, ...]:
        ball, strength = b.type == BearingType.DEEP_GROOVE, yield_strength(pin_steel(b), b.d) / SAFETY
        return b.D, b.C, b.d, b.B, b.mass, b.C0 / (1.0 if ball else 1.5), b.speed_limit, ball, strength

    found = families(available_bearings(path), asked, hardened)
    return [(np.array(sorted(map(figures, bearings))).T, rows) for bearings, rows in found]


def _rolling(table: Array, counts: tuple[int, ...], life: float, *candidates: Array) -> Array:
    root, module, width, gap, force, moment, acceleration, speed, peak, top = (c[:, None] for c in candidates)
    bore = largest_bore(root, module)
    window = np.maximum(np.searchsorted(table[0], bore, "right") - 1 - np.arange(_WINDOW), 0)
    D, C, d, B, own, C0, speed_limit, ball, strength = table[:, window]
    turns = 60e-6 * speed * life
    margin = np.minimum(C / np.where(ball, np.cbrt(turns), turns**0.3), C0 / peak)
    margin *= (bore >= D) & (d <= largest_pin(root, gap)) & (top <= speed_limit)
    loads, best = PlanetLoads(force, 0.0, moment, acceleration, speed, life), 0.0
    for rows in counts:
        body = body_width(width, rows, B)
        mass = body_mass(root + 2.25 * module, D, body, rows, own)
        fits = (body <= widest_body(root, width)) & ((rows > 1) | (moment == 0))
        fits &= pin_stress(peak * loads.on_pin(mass), d, rows, B, gap) <= strength
        best = np.maximum(best, (fits * margin / loads.on_row(mass, rows, lever(rows, B, body))).max(axis=1))
    return best


@cache
def _films() -> tuple[Array, Array]:
    """The logarithm of 1 - ε over the Sommerfeld number and b/d, and the bushes' outside diameters."""
    films = [
        [math.log(1 - film(math.exp(ln_So), ratio).eccentricity) for ln_So in _SOMMERFELD] for ratio in _SLENDERNESS
    ]
    return np.array(films), np.array([plain_bearing(d, 1).D for d in PLAIN_PINS])


def _plain(oil: Oil, *candidates: Array) -> Array:
    root, module, width, gap, force, moment, acceleration, speed, peak, top = candidates
    films, outside = _films()
    fitting = np.minimum(
        np.searchsorted(outside, largest_bore(root, module), "right"),
        np.searchsorted(PLAIN_PINS, largest_pin(root, gap), "right"),
    )
    d = PLAIN_PINS[np.maximum(fitting - 1, 0)]
    rows, B = bushes(d, width, moment > 0)
    loads = PlanetLoads(peak * force, 0.0, peak * moment, acceleration, speed, 0.0)
    mass = body_mass(root + 2.25 * module, d, width, 0, 0.0)
    pressure, v = loads.on_row(mass, rows, lever(rows, B, width)) / (B * d), sliding_speed(d, speed)
    shares = [np.interp(np.log(B / d), np.log(_SLENDERNESS), row) for row in np.eye(len(_SLENDERNESS))]
    best = 0.0
    for psi in CLEARANCES:
        # The rise in temperature is a fit to `journal.run_journal` without feed pressure, good to about 10 %.
        shear = 1e-6 * dynamic_viscosity(oil, oil.temperature) * top * math.pi / 30 / psi**2
        rise = 9.5 * pressure**0.13 * shear**0.56 * (B / d) ** 0.27
        rise *= np.maximum(1, _LIGHT_LOAD * shear / pressure)
        eta = dynamic_viscosity(oil, oil.temperature + np.minimum(rise, 100) / 2)
        ln_So = np.log(1e6 * pressure * psi**2 / (eta * speed * math.pi / 30))
        thin = sum(share * np.interp(ln_So, _SOMMERFELD, row) for share, row in zip(shares, films, strict=True))
        thick = 500 * psi * d * np.exp(thin) / least_film(d, v)
        best = np.maximum(best, np.minimum(thick, (HOTTEST - oil.temperature) / rise))
    sizes, steel = (16, 40, 100, 300), pin_steel(plain_bearing(1, 1))
    strength = np.interp(d, sizes, [yield_strength(steel, size) for size in sizes])
    pin = strength / SAFETY / pin_stress(loads.on_pin(mass), d, rows, B, gap)
    return (fitting > 0) * np.minimum.reduce([best, HIGH_PRESSURE / pressure, pin, (v / LEAST_SLIDING) ** 4])


def planet_bearing_margin(
    design: Design,
    stage: Stage,
    oil: Oil,
    *,
    root_diameter: Array,
    module: Array,
    width: Array,
    centre_distance: Array,
    force: Array,
    speed: Array,
    carrier_speed: Array = 0.0,
    moment: Array = 0.0,
    peak: Array = 1.0,
    top_speed: Array = 0.0,
    hardened: bool = True,
) -> Array:
    """Return roughly by what factor the load could rise: 1 or more where rolling, or else plain, bearings last.

    `width` spans both helices and their gap. `force` is that on the most loaded pin, 2 F_t K_A K_γ, and `speed` the
    planet's against its carrier: both the means of a spectrum, whose greatest are `peak` times that force and
    `top_speed`. `moment` is a single helix's thrust times the planet's diameter in N·mm, with the same factors.
    A `hardened` planet may be its rollers' raceway.
    """
    acceleration = centrifugal_force(1.0, centre_distance, carrier_speed)
    sizes = root_diameter, module, width, running_gap(design, centre_distance)
    loads = force, moment, acceleration, speed, peak, np.maximum(np.abs(speed), top_speed)
    arrays = np.broadcast_arrays(
        *(np.abs(np.nan_to_num(value)) + 1e-12 * (i != 5) for i, value in enumerate((*sizes, *loads)))
    )
    flat = np.array([array.ravel() for array in arrays], dtype=float)
    asked, margin = asked_of(stage), np.zeros(flat.shape[1])
    with np.errstate(all="ignore"):
        for table, rows in _tables(design.layout.bearing_catalogue, asked, hardened):
            waiting = np.flatnonzero(margin < 1)
            for block in np.split(waiting, range(_BLOCK, len(waiting), _BLOCK)):
                margin[block] = np.fmax(margin[block], _rolling(table, rows, bearing_life(design), *flat[:, block]))
        fed = design.lubricant.supply in (None, Supply.INJECTION)
        if (asked == "plain" or (fed and not asked)) and (short := margin < 1).any():
            margin[short] = np.fmax(margin[short], _plain(oil, *flat[:, short]))
    return np.nan_to_num(margin).reshape(arrays[0].shape)
