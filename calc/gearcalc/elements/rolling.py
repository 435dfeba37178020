"""Rolling bearings: basic rating life to ISO 281:2007 and static safety to ISO 76:2006. N, rpm and h.

Loads are arrays over the load cases, or (bearings, cases) where they depend on the bearing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gearcalc.arrays import Numbers
from gearcalc.data.bearings import RINGLESS_TYPES, BearingType, CatalogueBearing
from gearcalc.elements.results import BearingCase, BearingResult
from gearcalc.findings import Code, Finding, error, warning

# ISO 281, deep groove ball bearings: f_0 F_a / C_0, and e and Y there.
_BALL_THRUST = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_BALL_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_BALL_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)

# For each type: X above e; Y up to e, as a share of Y above it; X_0; Y_0 as a share of Y; the life exponent; the least
# static safety in normal running; and the largest thrust as a share of F_r and of C_0, after the makers' usual advice.
_ANY = 1e9
_FACTORS = {
    BearingType.DEEP_GROOVE: (0.56, 0.0, 0.6, 0.0, 3.0, 1.0, 0.0, 0.25),
    BearingType.CYLINDRICAL: (0.92, 0.0, 1.0, 0.0, 10 / 3, 1.5, 0.4, 0.0),
    BearingType.FULL_COMPLEMENT: (0.92, 0.0, 1.0, 0.0, 10 / 3, 1.5, 0.4, 0.0),
    **dict.fromkeys(RINGLESS_TYPES, (1.0, 0.0, 1.0, 0.0, 10 / 3, 1.5, 0.0, 0.0)),
    BearingType.TAPERED: (0.4, 0.0, 0.5, 0.22 / 0.4, 10 / 3, 1.5, 0.0, _ANY),
    BearingType.SPHERICAL: (0.67, 0.45 / 0.67, 1.0, 0.44 / 0.67, 10 / 3, 1.5, 0.0, _ANY),
}
_NO_THRUST = 1e-3  # N
# The tilt between its rings, in radians, that each type takes without loss of life: makers' usual figures.
MISALIGNMENT = {
    BearingType.DEEP_GROOVE: 2e-3,
    BearingType.CYLINDRICAL: 1e-3,
    BearingType.FULL_COMPLEMENT: 0.9e-3,
    BearingType.TAPERED: 0.9e-3,
    **dict.fromkeys(RINGLESS_TYPES, 0.5e-3),
}
MISALIGNMENT |= {BearingType.SPHERICAL: 25e-3, BearingType.PLAIN: 0.3e-3}


@dataclass(frozen=True)
class BearingDuty:
    """The load cases of one bearing. A case of no hours counts for static safety and speed only."""

    F_r: ArrayLike
    F_a: ArrayLike
    speed: ArrayLike  # of one ring against the other
    hours: ArrayLike = 1.0  # only their shares matter
    peak: float = 1.0  # static safety is checked at this multiple of the loads

    def arrays(self) -> Sequence[Numbers]:
        values = (self.F_r, self.F_a, self.speed, self.hours)
        return np.broadcast_arrays(*(np.atleast_1d(np.abs(value)) * 1.0 for value in values))


@dataclass(frozen=True)
class Ratings:
    """One value for each bearing."""

    P: Numbers
    L_10h: Numbers
    S_0: Numbers
    least_S_0: Numbers
    takes_thrust: Numbers
    fast_enough: Numbers

    def passes(self, life: float) -> Numbers:
        return (self.L_10h >= life) & (self.least_S_0 <= self.S_0) & self.takes_thrust & self.fast_enough


def opposed_thrust(
    F_r: tuple[ArrayLike, ArrayLike], Y: tuple[ArrayLike, ArrayLike], thrust: ArrayLike
) -> tuple[Numbers, Numbers]:
    """The axial loads of two bearings set against each other. Positive `thrust` presses on the second.

    A tapered bearing's radial load induces 0.5 F_r / Y. Y is 0 for a ball bearing, which induces none.
    """
    first, second = (0.5 * np.abs(F) / np.where(y, y, np.inf) for F, y in zip(F_r, Y, strict=True))
    on_first = np.maximum(first, second - np.asarray(thrust))
    return on_first, on_first + thrust


def rate_catalogue(bearings: Sequence[CatalogueBearing], duty: BearingDuty) -> Ratings:
    """The equivalent load and L_10h (ISO 281), and S_0 (ISO 76), of all these bearings at once."""
    table = np.array([(b.C, b.C0, b.e, b.Y, b.f0, b.speed_limit, *_FACTORS[b.type]) for b in bearings])
    C, C0, e, Y, f0, speed_limit, X, Y_low, X0, Y0, p, least, by_F_r, by_C0 = table.reshape(-1, 14).T[..., None]
    F_r, F_a, speed, hours = duty.arrays()
    ball = p == 3
    most_thrust = by_F_r * F_r * (Y > 0) + by_C0 * C0 + _NO_THRUST
    P_0 = duty.peak * np.maximum(F_r, X0 * F_r + np.where(ball, 0.5, Y0 * Y) * F_a).max(axis=-1)
    e = np.where(ball, np.interp(f0 * F_a / C0, _BALL_THRUST, _BALL_E), e)
    Y = np.where(ball, np.interp(f0 * F_a / C0, _BALL_THRUST, _BALL_Y), Y)
    P = np.where(F_a > e * F_r, np.maximum(X * F_r + Y * F_a, F_r), F_r + Y_low * Y * F_a)
    turns = 60 * speed * hours / np.maximum(hours.sum(axis=-1, keepdims=True), 1e-30)  # in an average hour
    damage = (turns * (P / C) ** p).sum(axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return Ratings(
            P=C[:, 0] * (damage / turns.sum(axis=-1)) ** (1 / p[:, 0]),
            L_10h=1e6 / damage,
            S_0=C0[:, 0] / P_0,
            least_S_0=least[:, 0],
            takes_thrust=(F_a <= most_thrust).all(axis=-1),
            fast_enough=(speed <= speed_limit).all(axis=-1),
        )


def _findings(
    name: str, bearing: CatalogueBearing, duty: BearingDuty, rated: Ratings, life: float
) -> Iterator[Finding]:
    _, F_a, speed, _ = duty.arrays()
    label = bearing.designation + (" (estimated ratings)" if bearing.estimated else "")
    if rated.L_10h[0] < life:
        message = f"{label} lasts {rated.L_10h[0]:.0f} h, short of {life:.0f} h. Use a bearing of a higher rating."
        yield error(Code.BEARING_LIFE, name, message)
    if rated.S_0[0] < rated.least_S_0[0]:
        message = f"{label} has a static safety of {rated.S_0[0]:.2f}, below {rated.least_S_0[0]:g}."
        yield error(Code.BEARING_STATIC, name, message + " Use a larger bearing.")
    if not rated.takes_thrust[0]:
        message = f"{label} cannot take a thrust of {F_a.max():.0f} N. Use a tapered or spherical roller bearing."
        yield error(Code.BEARING_THRUST, name, message)
    if not rated.fast_enough[0]:
        message = f"{label} turns at {speed.max():.0f} rpm, above its limit of {bearing.speed_limit:.0f} rpm."
        yield error(Code.BEARING_SPEED, name, message + " Use a smaller, faster or plain bearing.")
    if rated.P[0] > 0.5 * bearing.C:
        message = f"{label} carries {rated.P[0]:.0f} N, over half its rating, where ISO 281's life is uncertain."
        yield warning(Code.BEARING_LIFE, name, message + " Ask its maker, or use a larger bearing.")


def rate_bearing(
    name: str, bearing: CatalogueBearing, duty: BearingDuty, life: float, quantity: int = 1
) -> BearingResult:
    """Check one rolling bearing against the `life` asked for."""
    rated = rate_catalogue([bearing], duty)
    F_r, F_a, speed, _ = (values.ravel().tolist() for values in duty.arrays())
    return BearingResult(
        *(name, bearing.designation, bearing.type, bearing.d, bearing.D, bearing.B, quantity),
        *(max(F_r), max(F_a), max(speed)),
        bearing=bearing,
        cases=tuple(map(BearingCase, F_r, F_a, speed)),
        findings=tuple(_findings(name, bearing, duty, rated, life)),
        C=bearing.C,
        C0=bearing.C0,
        estimated=bearing.estimated,
        P=float(rated.P[0]),
        L_10h=float(rated.L_10h[0]),
        required_life=life,
        S_0=float(rated.S_0[0]),
        speed_limit=bearing.speed_limit,
    )
