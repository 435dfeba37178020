"""A planet carrier as a frame, against the closed forms of straight beams."""

import math
from dataclasses import replace

import pytest

from gearcalc.elements.carriers import Posts

E, G = 206_000, 206_000 / 2.6


def square_posts(side, length, cheek, cheek_width, pitch, count=400):
    """So many posts that the cheeks are straight, and pins of no size on the posts' own circle."""
    radius = pitch * count / (2 * math.pi)
    section = {"area": side**2, "inertia": side**4 / 12, "modulus": side**3 / 6, "depth": side}
    cheeks = {"cheek": cheek, "cheek_width": cheek_width, "rim": radius + cheek_width / 2}
    circle = {"radius": radius, "centre_distance": radius, "angle": side / 2 / radius}
    return Posts(count=count, length=length, pin=0.0, **section, **cheeks, **circle)


def test_slender_posts_between_rigid_cheeks_are_built_in_at_both_ends():
    posts = square_posts(side=10, length=200, cheek=5, cheek_width=1e12, pitch=100)
    built_in = 200**3 / (12 * E * 10**4 / 12) + 1.2 * 200 / (G * 100)
    assert posts.compliance == pytest.approx(built_in / 2, rel=1e-3)
    assert posts.twist(1000) == pytest.approx(500 * built_in / 205, rel=1e-3)


def test_slender_cheeks_sway_as_a_vierendeel_girder():
    """Each joint turns by M s / (12 E I) under the moment M = F h / 2, and the sway is that angle times h."""
    posts = square_posts(side=4, length=300, cheek=4, cheek_width=10, pitch=500)
    stiff = square_posts(side=4, length=300, cheek=4, cheek_width=1e12, pitch=500)
    turn = 0.5 * 304 / 2 * 500 / (12 * E * 10 * 4**3 / 12)
    assert posts.compliance - stiff.compliance == pytest.approx(turn * 304, rel=2e-3)


def test_only_the_edge_of_a_wide_cheek_works():
    """The free edge of a half plane, in waves of number k, has the stiffness D k³ (1 - ν)(3 + ν) / 2."""
    posts = square_posts(side=4, length=300, cheek=4, cheek_width=10, pitch=500)
    k, D = 2 * math.pi / 500, E * 4**3 / 12 / (1 - 0.3**2)
    width = replace(posts, rim=posts.radius, cheek_width=1e4).working_width
    assert E * width * 4**3 / 12 * k**4 == pytest.approx(D * k**3 * 0.7 * 3.3 / 2)


def test_a_fast_post_is_bent_by_its_own_mass():
    """A strip 20 thick and 200 long under 5000 m/s²: w l² / 12 over t² / 6."""
    posts = square_posts(side=30, length=200, cheek=20, cheek_width=100, pitch=100)
    assert posts.post_stress(0, 5000) == pytest.approx(7.85e-6 * 20 * 5000 * 200**2 / 12 / (20**2 / 6))
