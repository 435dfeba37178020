"""Load capacity of a shaft's section to DIN 743:2012, parts 1 and 2. MPa, mm, and µm for roughness.

Every triple is (tension, bending, torsion). No credit is taken for a hardened or rolled surface: K_V is 1.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.data.shaft_steels import ShaftSteel, SteelGroup

Triple = tuple[float, float, float]

LEAST_SAFETY = 1.2  # the standard's, for the method's own uncertainty alone
_ENDURANCE = (0.4, 0.5, 0.3)  # fully reversed, as shares of the tensile strength

# K_1 = 1 - slope · lg(d_eff / first), between the first and the last diameter: for tensile and for yield strength.
_K1 = {
    SteelGroup.STRUCTURAL: ((0.23, 100, 300), (0.26, 32, 300)),
    SteelGroup.NITRIDING: ((0.23, 100, 300), (0.23, 100, 300)),
    SteelGroup.TEMPERED: ((0.26, 16, 300), (0.34, 16, 300)),
    SteelGroup.CR_NI_MO: ((0.26, 16, 300), (0.26, 16, 300)),
    SteelGroup.CASE_HARDENING: ((0.41, 16, 150), (0.41, 16, 150)),
}


def strengths(steel: ShaftSteel, d_eff: float) -> tuple[float, float]:
    """Tensile and yield strength of a part that was heat treated at the diameter `d_eff`: the steel's times K_1."""
    tensile, yielding = (1 - k * math.log10(min(max(d_eff, a), b) / a) for k, a, b in _K1[steel.group])
    return tensile * steel.sigma_B, yielding * steel.sigma_S


def _size(d: float) -> float:
    return math.log10(min(max(d, 7.5), 150) / 7.5) / math.log10(20)


def K_2(d: float) -> float:
    """Geometric size factor in bending and torsion."""
    return 1 - 0.2 * _size(d)


def K_3(d: float, beta: float) -> float:
    """Size factor of a notch factor that was found by test."""
    return 1 - 0.2 * math.log10(beta) * _size(d)


def K_F(Rz: float, sigma_B: float) -> float:
    """Roughness factor in tension and bending."""
    return 1 - 0.22 * math.log10(max(Rz, 1.0)) * (math.log10(sigma_B / 20) - 1)


def gamma_F(alpha: float) -> float:
    """The rise of the yield point at a notch that runs all round."""
    return 1.0 if alpha < 1.5 else 1.05 if alpha < 2 else 1.1 if alpha < 3 else 1.15


@dataclass(frozen=True)
class Notch:
    """A section of diameter `d`, with the strengths of its steel at its size."""

    d: float
    sigma_B: float
    sigma_S: float
    beta: Triple = (1.0, 1.0, 1.0)
    K_F: float = 1.0
    gamma_F: tuple[float, float] = (1.0, 1.0)


def _triple(values: Iterable[float]) -> Triple:
    tension, bending, torsion = values
    return tension, bending, torsion


def alpha_shoulder(d: float, D: float, r: float) -> Triple:
    """Stress concentration factors of a step from `d` to `D` with a fillet `r` (DIN 743-2)."""
    r_t, notch = 2 * r / (D - d), r / d * (1 + 2 * r / d) ** 2
    return (
        1 + (0.62 * r_t + 7 * notch) ** -0.5,
        1 + (0.62 * r_t + 11.6 * notch + 0.2 * r_t**3 * d / D) ** -0.5,
        1 + (3.4 * r_t + 38 * notch + r_t**2 * d / D) ** -0.5,
    )


def alpha_round_groove(d: float, D: float, r: float) -> Triple:
    """Stress concentration factors of a round groove (DIN 743-2)."""
    r_t, notch = 2 * r / (D - d), r / d * (1 + 2 * r / d) ** 2
    return _triple(1 + (a * r_t + b * notch) ** -0.5 for a, b in ((0.22, 2.74), (0.2, 5.5), (0.7, 20.6)))


def plain(steel: ShaftSteel, d: float, Rz: float) -> Notch:
    """A section without a notch."""
    sigma_B, sigma_S = strengths(steel, d)
    return Notch(d, sigma_B, sigma_S, K_F=K_F(Rz, sigma_B))


def shoulder(steel: ShaftSteel, d: float, D: float, r: float, Rz: float, relief: float = 0.0) -> Notch:
    """A step from `d` up to `D`, with a fillet or with an undercut `relief` deep."""
    sigma_B, sigma_S = strengths(steel, D)
    d -= 2 * relief
    alpha = alpha_shoulder(d, D, r)
    if relief:
        groove, share = alpha_round_groove(d, D, r), math.sqrt(2 * relief / (D - d))
        tension, bending = (alpha[i] + (groove[i] - alpha[i]) * share for i in (0, 1))
        alpha = tension, bending, 1.04 * alpha[2]
    phi = 1 / (4 * math.sqrt((D - d) / (2 * r)) + 2) if d / D > 0.67 else 0.0
    gradients = (2.3 * (1 + phi) / r, 2.3 * (1 + phi) / r, 1.15 / r)
    support = 10 ** -(0.33 + sigma_S / 712)
    beta = _triple(max(1.0, a / (1 + math.sqrt(G) * support)) for a, G in zip(alpha, gradients, strict=True))
    return Notch(d, sigma_B, sigma_S, beta, K_F(Rz, sigma_B), (gamma_F(alpha[0]), gamma_F(alpha[1])))


def _scaled(beta: Triple, d_BK: float, d: float) -> Triple:
    """Carry notch factors from the test piece's diameter to the part's."""
    return _triple(b * K_3(d_BK, b) / K_3(d, b) for b in beta)


def keyway(steel: ShaftSteel, d: float, keys: int = 1) -> Notch:
    """Notch factors from tests on 40 mm shafts (DIN 743-2)."""
    sigma_B, sigma_S = strengths(steel, d)
    bending = 3 * (sigma_B / 1000) ** 0.38
    more = 1.15 if keys > 1 else 1.0
    return Notch(d, sigma_B, sigma_S, _scaled((more * bending, more * bending, more * (0.56 * bending + 0.1)), 40, d))


def shrink_seat(steel: ShaftSteel, d: float) -> Notch:
    """Notch factors from tests on 40 mm shafts (DIN 743-2)."""
    sigma_B, sigma_S = strengths(steel, d)
    bending = 2.7 * (sigma_B / 1000) ** 0.43
    return Notch(d, sigma_B, sigma_S, _scaled((bending, bending, 0.65 * bending), 40, d))


def spline(steel: ShaftSteel, d: float, D: float, involute: bool) -> Notch:
    """A spline of root diameter `d` and tip diameter `D`."""
    sigma_B, sigma_S = strengths(steel, D)
    rise = math.exp(4.2e-7 * sigma_B**2) - 1
    bending, torsion = (1 + 0.49 * rise, 1 + 0.75 * rise) if involute else (1 + 0.45 * rise, 1 + rise)
    return Notch(d, sigma_B, sigma_S, _scaled((bending, bending, torsion), 29, d))


def square_groove(steel: ShaftSteel, d: float, D: float, width: float, r: float, Rz: float) -> Notch:
    """A retaining ring's groove, of diameter `d` in a shaft of `D`."""
    sigma_B, sigma_S = strengths(steel, D)
    t = (D - d) / 2
    depth = math.sqrt(t / (r + 2.9 * 10 ** -(0.514 + 0.00152 * sigma_S)))
    narrow = 1.08 * (width / t) ** -0.2 if width / t < 1.4 else 1.0
    tested = (
        min(narrow * 0.9 * (1.27 + 1.17 * depth), 4.0),
        min(narrow * 0.9 * (1.14 + 1.08 * depth), 4.0),
        min(narrow * (1.48 + 0.45 * depth), 2.5),
    )
    beta = _scaled(tested, 30, d)
    roughness = K_F(Rz, sigma_B) / K_F(20, sigma_B)  # the test pieces had Rz 20
    return Notch(d, sigma_B, sigma_S, beta, roughness, (gamma_F(beta[0]), gamma_F(beta[1])))


def K_total(notch: Notch) -> Triple:
    """K_σ and K_τ: notch, size and roughness together."""
    size, roughness = K_2(notch.d), (notch.K_F, notch.K_F, 0.575 * notch.K_F + 0.425)
    return _triple(b / k + 1 / f - 1 for b, k, f in zip(notch.beta, (1.0, size, size), roughness, strict=True))


def endurance_limits(notch: Notch) -> Triple:
    """σ_zdWK, σ_bWK and τ_tWK."""
    return _triple(share * notch.sigma_B / K for share, K in zip(_ENDURANCE, K_total(notch), strict=True))


def yield_limits(notch: Notch, hollow: bool = False) -> Triple:
    """σ_zdFK, σ_bFK and τ_tFK."""
    bending, torsion = (1.1, 1.0) if hollow else (1.2, 1.2)
    sigma_S = notch.sigma_S
    return sigma_S * notch.gamma_F[0], sigma_S * bending * notch.gamma_F[1], sigma_S * torsion / math.sqrt(3)


def _safety(use: Numbers) -> Numbers:
    with np.errstate(divide="ignore"):
        return 1 / np.hypot(use[0] + use[1], use[2])


def yield_safety(largest: Numbers, FK: Numbers) -> Numbers:
    """Safety against yield (DIN 743-1). The first axis of each array is the triple."""
    return _safety(np.abs(largest) / FK)


def fatigue_safety(
    mean: Numbers, amplitude: Numbers, WK: Numbers, FK: Numbers, sigma_B: float | Numbers, case: int = 2
) -> Numbers:
    """Safety against fatigue (DIN 743-1). The mean stresses stay in case 1, and rise with the amplitudes in case 2."""
    sigma_mv = np.hypot(mean[0] + mean[1], math.sqrt(3) * mean[2])
    equivalent = np.array([sigma_mv, sigma_mv, sigma_mv / math.sqrt(3)])
    psi = WK / (2 * sigma_B - WK)
    if case == 1:
        return _safety(amplitude / np.maximum(np.minimum(WK - psi * equivalent, FK - equivalent), 1e-9))
    use = np.maximum((amplitude + psi * equivalent) / WK, (amplitude + equivalent) / FK)
    return _safety(np.where(amplitude > 1e-6, use, 0.0))
