"""The solver and its elements against published and independent figures."""

import pytest

from tests.gearcalc.analysis.elastic.published import CASES, PIN_CASES, euler_bernoulli, line_load, pin_forces


@pytest.mark.parametrize("case", CASES)
def test_the_figures_are_met(case):
    figures = list(case())
    assert figures
    assert [figure for figure in figures if not figure.met] == []


def test_the_load_on_each_of_ten_slices():
    expected = [533.14, 475.91, 429.1, 392.79, 366.97, 351.53, 346.26, 350.9, 365.07, 388.34]
    assert line_load(euler_bernoulli(80), 10, 0, 0) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("support", "errors", "forces"), PIN_CASES)
def test_the_force_on_each_pin(support, errors, forces):
    assert pin_forces(support, errors) == pytest.approx(forces, abs=0.5)
