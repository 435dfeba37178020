"""The differences that docs/validation.md gives to the solid models, whose figures CalculiX computed."""

import numpy as np
import pytest

from tests.benchmarks import calculix


def test_a_wide_pinion_is_loaded_as_the_solid_one():
    for name, solid, own, _, _ in calculix.pinion_rows():
        pinion, (stations, loads) = calculix.PINIONS[name], calculix.kept()["pinions"][name]
        assert np.trapezoid(loads, stations) == pytest.approx(pinion.force, rel=1e-3)
        assert round(100 * abs(own / solid - 1), 1) <= (9.0 if sum(pinion.bearings) else 4.1)


def test_a_carrier_twists_as_the_solid_one_or_with_three_planets_more():
    for name, solid, own in calculix.carrier_rows():
        assert 0.85 < own / solid < (1.75 if calculix.CARRIERS[name][0].planets == 3 else 1.15)
