"""The oil film of a full, aligned journal bearing of finite width under a steady load, without dimensions.

The Reynolds equation is expanded in cosines across the width, and each term is solved by finite volumes around the
bore. The film starts at the widest gap, and ends on the straight line where the mean pressure and its gradient both
vanish, which is the Reynolds condition.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearcalc.arrays import Numbers

_ECCENTRICITIES = 1 / (1 + np.exp(-np.linspace(-5.0, 5.5, 36)))  # 0.007 to 0.996
_ODDS = np.log(_ECCENTRICITIES / (1 - _ECCENTRICITIES))
_STEPS = 96  # around the bore
_TERMS = 10


@dataclass(frozen=True)
class JournalFilm:
    eccentricity: float
    attitude: float  # degrees from the load to the least film
    friction: float  # f / ψ, with the whole bore wetted
    flow: float  # into the film, as a share of r·c·b·N with the radial clearance c, and N in turns
    side_flow: float  # out of its ends, likewise


@lru_cache(maxsize=256)
def _curves(b_over_d: float) -> tuple[Numbers, ...]:
    """ln So, the attitude and both flows at each of the eccentricities."""
    eps = _ECCENTRICITIES
    half = np.linspace(0, math.pi, _STEPS + 1)[:, None]
    theta = 2 * np.arctan2(((1 + eps) / (1 - eps)) ** 0.25 * np.sin(half), np.cos(half))  # crowded at the least film
    step = np.diff(theta, axis=0)
    H = 1 + eps * np.cos(theta[:-1] + step / 2)
    cell = (step[:-1] + step[1:]) / 2
    wave = (np.arange(_TERMS) + 0.5) * math.pi
    weight = 2 / wave**2  # of each term in the mean across the width
    link = (H**3 / step)[..., None]
    leak = ((1 + eps * np.cos(theta[1:-1])) ** 3 * cell)[..., None] * (wave / b_over_d) ** 2
    pivot = link[:-1] + link[1:] + leak
    wedge = np.repeat(-6 * np.diff(H, axis=0)[..., None], _TERMS, axis=-1)
    for i in range(1, _STEPS - 1):
        ratio = link[i] / pivot[i - 1]
        pivot[i] -= ratio * link[i]
        wedge[i] += ratio * wedge[i - 1]
    # Elimination has served every possible end of the film at once: it ends where the last pressure would be negative.
    end = ((wedge / pivot) @ weight < 0).argmax(axis=0)
    inside = (np.arange(_STEPS - 1)[:, None] < end)[..., None]
    terms = np.zeros((_STEPS + 1, len(eps), _TERMS))
    for i in range(end.max() - 1, -1, -1):
        terms[i + 1] = inside[i] * (wedge[i] + link[i + 1] * terms[i + 2]) / pivot[i]
    p = terms @ weight
    load = -(p[1:-1] * np.exp(-1j * theta[1:-1]) * cell).sum(axis=0) / 2
    flow = math.pi * (H - H**3 * np.diff(p, axis=0) / step / 6)
    entering = flow[0] - (flow[1] - flow[0]) * step[0] / (step[0] + step[1])
    return np.log(np.abs(load)), np.angle(load), entering, entering - flow[end, np.arange(len(eps))]


def film(So: float, b_over_d: float) -> JournalFilm:
    """The film at a Sommerfeld number So = p ψ² / (η ω). Beyond the solved eccentricities it stays at the last."""
    ln_So, *curves = _curves(round(b_over_d, 3))
    at = math.log(max(So, 1e-12))
    eps = 1 / (1 + math.exp(-np.interp(at, ln_So, _ODDS)))
    attitude, flow, side_flow = (float(np.interp(at, ln_So, curve)) for curve in curves)
    friction = math.pi / (So * math.sqrt(1 - eps**2)) + eps * math.sin(attitude) / 2
    return JournalFilm(eps, math.degrees(attitude), friction, flow, side_flow)


def load_curve(b_over_d: float, points: int) -> tuple[Numbers, Numbers]:
    """Rising eccentricities, and the Sommerfeld number at each."""
    at = np.linspace(_ODDS[0], _ODDS[-1], points)
    return 1 / (1 + np.exp(-at)), np.exp(np.interp(at, _ODDS, _curves(round(b_over_d, 3))[0]))
