"""The limits of DIN 5480 splines, and their sizes over pins by a separate construction."""

import math

import numpy as np
import pytest

from gearcalc.elements.joints.spline_gauging import gauging
from gearcalc.elements.joints.splined import involute_spline


def test_the_limits_of_120_by_3():
    """By hand from s = e = 6.271: a shaft of 8f has -28, 63 and 40 µm, and a hub of 9H has 90 and 56 µm."""
    shaft, hub = (gauging(involute_spline(120, 3), hub=hub) for hub in (False, True))
    assert (shaft.effective, *shaft.actual) == pytest.approx((6.243, 6.220, 6.180), abs=5e-4)
    assert (hub.effective, *hub.actual) == pytest.approx((6.271, 6.305, 6.361), abs=5e-4)


def distance_to_flank(spline, width, hub, radius):
    """From a point in the middle of a space, to an involute that is unwound point by point."""
    reference = spline.module * spline.teeth / 2
    base, half_space = reference * math.cos(math.pi / 6), (width if hub else math.pi * spline.module - width) / 2
    roll = np.linspace(0, 1.5, 300_001)
    points = base * np.exp(1j * roll) * (1 - 1j * roll)
    angles = np.angle(points) - (math.tan(math.pi / 6) - math.pi / 6)
    flank = abs(points) * np.exp(1j * (half_space / reference + (-angles if hub else angles)))
    nearest = np.argmin(abs(flank - radius))
    return abs(flank[nearest] - radius), 2 * abs(flank[nearest])


@pytest.mark.parametrize("hub", [False, True])
@pytest.mark.parametrize("size", [(20, 0.8), (35, 2), (50, 2), (120, 3), (175, 8), (400, 10), (700, 25)])
def test_a_pin_at_the_stated_size_touches_the_flanks_within_their_height(size, hub):
    spline = involute_spline(*size)
    limits = gauging(spline, hub=hub)
    chord = math.cos(math.pi / 2 / spline.teeth) if spline.teeth % 2 else 1
    for width, measure in zip(limits.actual, limits.over_pins, strict=True):
        centre = (measure + (limits.pin if hub else -limits.pin)) / chord / 2
        distance, touches_at = distance_to_flank(spline, width, hub, centre)
        assert distance == pytest.approx(limits.pin / 2, abs=1e-5)
        assert spline.hub_minor < touches_at < spline.major
