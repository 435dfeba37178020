"""A planet carrier as a frame, against the closed forms of straight beams."""

import math

import pytest

from gearcalc.elements.carriers import Posts

E, G = 206_000, 206_000 / 2.6


def square_posts(side, length, cheek, cheek_width, pitch, count=400):
    """So many posts that the cheeks are straight."""
    radius = pitch * count / (2 * math.pi)
    return Posts(side**2, side**3 / 6, 1.0, length, cheek, cheek_width, side**4 / 12, radius, count)


def test_slender_posts_between_rigid_cheeks_are_built_in_at_both_ends():
    posts = square_posts(side=10, length=200, cheek=5, cheek_width=1e12, pitch=100)
    built_in = 200**3 / (12 * E * 10**4 / 12) + 1.2 * 200 / (G * 100)
    assert posts.compliance == pytest.approx(built_in / 2, rel=1e-3)


def test_slender_cheeks_sway_as_a_vierendeel_girder():
    """Each joint turns by M s / (12 E I) under the moment M = F h / 2, and the sway is that angle times h."""
    posts = square_posts(side=4, length=300, cheek=4, cheek_width=10, pitch=500)
    stiff = square_posts(side=4, length=300, cheek=4, cheek_width=1e12, pitch=500)
    turn = 0.5 * 304 / 2 * 500 / (12 * E * 10 * 4**3 / 12)
    assert posts.compliance - stiff.compliance == pytest.approx(turn * 304, rel=1e-3)
