"""Finds the profile shifts, and the centre distances in mm, that a stage leaves open: our own rules, on ISO 21771."""

from collections.abc import Sequence

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.involute import bisect
from gearcalc.geometry.mesh import centre_distance, shift_sum, working_angle

UNDERCUT_RESERVE = 0.02  # of shift, kept above the undercut limit


def least_shift(gear: GearGeometry) -> Array:
    """The smallest shift that leaves the thinnest teeth free of undercut."""
    return gear.x_undercut - (gear.x_E_min - gear.x) + UNDERCUT_RESERVE


def balanced_shift(first: GearGeometry, second: GearGeometry, a: Array) -> Array:
    """The first gear's shift that gives both roots the same specific sliding, moved as far as undercut demands.

    The gears' own shifts and tips play no part. The pinion of an internal pair takes what keeps the ring unshifted,
    or 0.2 if that is more.
    """
    total = shift_sum(first, second, a)
    if second.internal:
        return np.round(np.maximum(np.maximum(total, 0.2), least_shift(first)), 4)
    line = a * np.sin(working_angle(first, second, a))
    u = second.z / first.z

    def slides_more(x: Array) -> Array:
        # The shortened tip of each gear lies one addendum, less the mate's shift, inside the mate's reference circle.
        tip_1 = first.roll(2 * a - second.d + 2 * first.m_n * (1.0 - total + x))
        tip_2 = second.roll(2 * a - first.d + 2 * first.m_n * (1.0 - x))
        return tip_2 * (line - tip_1) > u**2 * tip_1 * (line - tip_2)

    x = bisect(slides_more, total / 2 - 1.5, total / 2 + 1.5, 14)
    return np.round(np.maximum(np.minimum(x, total - least_shift(second)), least_shift(first)), 4)


def solve_shifts(
    gears: Sequence[GearGeometry], shifts: Sequence[Array], distances: Sequence[Array], *, coaxial: bool
) -> tuple[list[Array], list[Array]]:
    """Fill each None among the gears' shifts and the meshes' centre distances, so that teeth mesh without slack.

    Mesh i joins gears i and i + 1. A `coaxial` stage has one centre distance for both meshes.
    """
    x, a = list(shifts), list(distances)
    while any(value is None for value in (*x, *a)):
        if coaxial and (a[0] is None) != (a[1] is None):
            a = [a[1] if a[0] is None else a[0]] * 2
        elif not any(_follow(gears, x, a, mesh) for mesh in range(len(a))):
            _choose_one(gears, x, a)
    return x, a


def _follow(gears: Sequence[GearGeometry], x: list[Array], a: list[Array], i: int) -> bool:
    """Fill the one open value of a mesh, if the other two fix it."""
    if sum(value is None for value in (x[i], x[i + 1], a[i])) != 1:
        return False
    if a[i] is None:
        exact = centre_distance(gears[i], gears[i + 1], x[i] + x[i + 1])
        # Shifts of six decimals that stand for a round distance give that distance, at any module.
        rounded = np.round(exact, 2)
        a[i] = np.where(np.abs(exact - rounded) < 1e-6 * gears[i].m_n, rounded, np.round(exact, 5))[()]
    else:
        open_, known = (i, i + 1) if x[i] is None else (i + 1, i)
        x[open_] = np.round(shift_sum(gears[i], gears[i + 1], a[i]) - x[known], 6) + 0.0
    return True


def _choose_one(gears: Sequence[GearGeometry], x: list[Array], a: list[Array]) -> None:
    for i, distance in enumerate(a):
        if distance is not None and x[i] is None:
            x[i] = balanced_shift(gears[i], gears[i + 1], distance)
            return
    i = next(i for i, shift in enumerate(x) if shift is None)
    if gears[i].internal:
        x[i] = 0.0 - x[i - 1]  # keeps the reference centre distance
    else:
        x[i] = np.maximum(np.ceil(100 * least_shift(gears[i])) / 100, 0.0)
