"""What is inside a rolling bearing. Makers seldom publish it, so it is estimated from its size and static rating."""

import math
from dataclasses import dataclass
from functools import lru_cache

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.data.bearings.ratings import f_0_ball


@dataclass(frozen=True)
class UsualGeometry:
    """What is usual for a type of rolling bearing."""

    element: float  # diameter of a ball or roller, as a share of the section's height
    fill: float  # the share of the pitch circle that the elements fill
    clearance: tuple[float, float]  # the middle of ISO 5753's normal group: µm, and µm for each mm of bore
    group: float  # by what share of that each next group is wider
    profile: float = 0.0  # the constant of a roller's logarithmic profile; 0 for a ball
    rows: int = 1
    angled: bool = False  # its contact angle follows from e = 1.5 tan α
    aligning: bool = False  # it resists no tilt
    rings: bool = True  # False if it runs on the parts themselves, so that no fit takes up its clearance


TYPES = {
    BearingType.DEEP_GROOVE: UsualGeometry(0.6, 0.5, (5.0, 0.24), 0.95),
    BearingType.CYLINDRICAL: UsualGeometry(0.56, 0.72, (25.0, 0.49), 0.45, 0.00035),
    BearingType.FULL_COMPLEMENT: UsualGeometry(0.53, 0.97, (25.0, 0.49), 0.45, 0.00035),
    # Their clearance is what a pin of h5 leaves in a bore of F6.
    BearingType.NEEDLE: UsualGeometry(1.0, 0.55, (22.0, 0.4), 0.45, 0.00035, rings=False),
    BearingType.LOOSE_ROLLERS: UsualGeometry(1.0, 0.98, (28.0, 0.3), 0.45, 0.00035, rings=False),
    BearingType.TAPERED: UsualGeometry(0.55, 0.85, (0.0, 0.0), 0.0, 0.00045, angled=True),
    BearingType.SPHERICAL: UsualGeometry(0.57, 0.8, (20.0, 0.68), 0.4, 0.00035, rows=2, angled=True, aligning=True),
}
_FEWEST = 6  # elements in a row
_LENGTHS = (0.25, 0.92)  # of all rows' rollers together, as shares of the width


@dataclass(frozen=True)
class InnerGeometry:
    Z: int  # balls or rollers in a row
    D_w: float  # their diameter
    D_pw: float  # that of the circle through their centres
    L_we: float | None = None  # a roller's effective length; None for a ball
    rows: int = 1
    alpha: float = 0.0  # the nominal contact angle, degrees
    estimated: bool = True

    @property
    def gamma(self) -> float:
        return self.D_w * math.cos(math.radians(self.alpha)) / self.D_pw


@lru_cache(maxsize=1024)
def inner_geometry(bearing: CatalogueBearing, rows: int | None = None) -> InnerGeometry:
    """What its catalogue states. For the rest, usual elements, as many or as long as ISO 76 needs to give its C0."""
    usual, D_pw, Z = TYPES[bearing.type], bearing.D_pw or bearing.d_m, round(bearing.Z)
    D_w, rows = bearing.D_w or round(usual.element * (bearing.D - bearing.d) / 2, 2), rows or usual.rows
    estimated = not (bearing.Z and bearing.D_w and bearing.D_pw and (bearing.L_we or not usual.profile))
    if not usual.profile:
        area = bearing.C0 / f_0_ball(D_w / D_pw)  # Z D_w²
        Z = Z or max(_FEWEST, min(round(area / D_w**2), math.floor(0.9 * math.pi * D_pw / D_w)))
        D_w = bearing.D_w or round(min(max(math.sqrt(area / Z), 0.7 * D_w), 1.15 * D_w), 2)
        return InnerGeometry(Z, D_w, D_pw, estimated=estimated)
    alpha = math.atan(bearing.e / 1.5) if usual.angled else 0.0
    Z = Z or max(_FEWEST, round(usual.fill * math.pi * D_pw / D_w - 0.25))
    length = bearing.C0 / (44 * (1 - D_w * math.cos(alpha) / D_pw) * Z * D_w * math.cos(alpha))
    length = bearing.L_we * usual.rows or min(max(length, _LENGTHS[0] * bearing.B), _LENGTHS[1] * bearing.B)
    return InnerGeometry(Z, D_w, D_pw, round(length / rows, 2), rows, round(math.degrees(alpha), 2), estimated)


def check_stated(bearing: CatalogueBearing) -> None:
    """Raises ValueError for a stated inner geometry that does not fit into the bearing."""
    usual, section = TYPES[bearing.type], (bearing.D - bearing.d) / 2
    if bearing.Z and (bearing.Z % 1 or bearing.Z < 3):
        raise ValueError(f"Z = {bearing.Z:g} must be the whole number of balls or rollers in one row, 3 or more")
    if bearing.D_w and not 0.1 * section <= bearing.D_w <= section:
        raise ValueError(f"D_w = {bearing.D_w:g} must lie between {0.1 * section:g} and {section:g} mm in its section")
    if bearing.D_pw and not bearing.d < bearing.D_pw < bearing.D:
        raise ValueError(f"D_pw = {bearing.D_pw:g} must lie between d and D")
    if bearing.L_we and not usual.profile:
        raise ValueError(f"L_we = {bearing.L_we:g} is the length of a roller; leave it empty for a ball bearing")
    if bearing.L_we and not 0.1 * bearing.B <= bearing.L_we * usual.rows <= bearing.B:
        most = bearing.B / usual.rows
        raise ValueError(f"L_we = {bearing.L_we:g} must lie between {0.1 * most:g} and {most:g} mm in its width")
    if bearing.Z and (inner := inner_geometry(bearing)).Z * inner.D_w > math.pi * inner.D_pw:
        raise ValueError(
            f"Z = {inner.Z} elements of D_w = {inner.D_w:g} do not fit round D_pw = {inner.D_pw:g}; "
            "count one row only, and state D_w"
        )
