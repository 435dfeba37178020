"""Flank tolerances of ISO 1328-1 in µm, for sizes in mm. The 1995 edition also stands in for DIN 3962."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcalc.arrays import Array

ISO_1328_1995 = "ISO 1328-1:1995"
ISO_1328_2013 = "ISO 1328-1:2013"

# The 1995 edition evaluates its formulas at the geometric mean of these ranges.
_DIAMETERS = np.array([5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000])
_MODULES = np.array([0.5, 2, 3.5, 6, 10, 16, 25, 40, 70])
_WIDTHS = np.array([4, 10, 20, 40, 80, 160, 250, 400, 650, 1000])


def _range_mean(bounds: Array, value: Array) -> Array:
    return np.sqrt(bounds[:-1] * bounds[1:])[np.searchsorted(bounds[1:-1], value)]


# A tolerance of class 5 from the reference diameter, the normal module and the face width.
_Formula = Callable[[Array, Array, Array], Array]


_OF_1995: dict[str, _Formula] = {
    "f_pT": lambda d, m, b: 0.3 * (m + 0.4 * np.sqrt(d)) + 4,
    "F_pT": lambda d, m, b: 0.3 * m + 1.25 * np.sqrt(d) + 7,
    "F_rT": lambda d, m, b: 0.8 * _OF_1995["F_pT"](d, m, b),
    "f_falphaT": lambda d, m, b: 2.5 * np.sqrt(m) + 0.17 * np.sqrt(d) + 0.5,
    "f_HalphaT": lambda d, m, b: 2 * np.sqrt(m) + 0.14 * np.sqrt(d) + 0.5,
    "F_alphaT": lambda d, m, b: 3.2 * np.sqrt(m) + 0.22 * np.sqrt(d) + 0.7,
    "f_fbetaT": lambda d, m, b: 0.07 * np.sqrt(d) + 0.45 * np.sqrt(b) + 3,
    "f_HbetaT": lambda d, m, b: _OF_1995["f_fbetaT"](d, m, b),
    "F_betaT": lambda d, m, b: 0.1 * np.sqrt(d) + 0.63 * np.sqrt(b) + 4.2,
}
_OF_2013: dict[str, _Formula] = {
    "f_pT": lambda d, m, b: 0.001 * d + 0.4 * m + 5,
    "F_pT": lambda d, m, b: 0.002 * d + 0.55 * np.sqrt(d) + 0.7 * m + 12,
    "F_rT": lambda d, m, b: 0.9 * _OF_2013["F_pT"](d, m, b),
    "f_falphaT": lambda d, m, b: 0.55 * m + 5,
    "f_HalphaT": lambda d, m, b: 0.4 * m + 0.001 * d + 4,
    "F_alphaT": lambda *sizes: np.hypot(_OF_2013["f_falphaT"](*sizes), _OF_2013["f_HalphaT"](*sizes)),
    "f_fbetaT": lambda d, m, b: 0.07 * np.sqrt(d) + 0.45 * np.sqrt(b) + 4,
    "f_HbetaT": lambda d, m, b: 0.05 * np.sqrt(d) + 0.35 * np.sqrt(b) + 4,
    "F_betaT": lambda *sizes: np.hypot(_OF_2013["f_fbetaT"](*sizes), _OF_2013["f_HbetaT"](*sizes)),
}


def _tolerance(symbol: str, grade: int | None = None) -> "cached_property[Array]":
    return cached_property(lambda self: self.graded(symbol, grade or self.grade))


@dataclass(frozen=True, eq=False)
class Tolerances:
    standard: str
    grade: Array
    d: Array
    m_n: Array
    b: Array  # of one helix

    f_pT = _tolerance("f_pT")  # single pitch
    F_pT = _tolerance("F_pT")  # total cumulative pitch
    F_rT = _tolerance("F_rT")  # runout
    f_falphaT = _tolerance("f_falphaT")  # profile form
    f_HalphaT = _tolerance("f_HalphaT")  # profile slope
    F_alphaT = _tolerance("F_alphaT")  # total profile
    f_fbetaT = _tolerance("f_fbetaT")  # helix form
    f_HbetaT = _tolerance("f_HbetaT")  # helix slope
    f_Hbeta5 = _tolerance("f_HbetaT", grade=5)  # that of class 5, whatever the gear's class
    F_betaT = _tolerance("F_betaT")  # total helix

    @property
    def widest(self) -> float:
        """The greatest face width that the edition covers, mm."""
        return 1000 if self.standard == ISO_1328_1995 else 1200

    @cached_property
    def _sizes(self) -> tuple[Array, Array, Array]:
        if self.standard == ISO_1328_1995:
            return _range_mean(_DIAMETERS, self.d), _range_mean(_MODULES, self.m_n), _range_mean(_WIDTHS, self.b)
        return self.d, self.m_n, self.b

    def graded(self, symbol: str, grade: Array) -> Array:
        """Step by √2 a class, then round to 1 µm above 10, to 0.5 above 5, and to 0.1 below."""
        formulas = _OF_1995 if self.standard == ISO_1328_1995 else _OF_2013
        value = formulas[symbol](*self._sizes) * np.exp2((grade - 5) / 2)
        per_micron = np.where(value > 10, 1, np.where(value > 5, 2, 10))
        return np.floor(value * per_micron + 0.5) / per_micron
