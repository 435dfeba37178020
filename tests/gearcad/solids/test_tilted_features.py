"""A block with a tilted arm, measured on the kernel's solid and by everything that works without the kernel."""

import math

import numpy as np
import pytest

from gearcad.solids.interop import cadquery_solid
from gearcalc.analysis.assembly.envelope import outer_size
from gearcalc.model.bodies import Instance
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.axes import tilted
from gearcalc.parts.features import Holes, Part, Prism, Turned
from gearcalc.parts.mass import part_mass
from gearcalc.parts.metal import bounds, contains
from gearcalc.parts.outlines import rectangle
from gearcalc.parts.segments import Segment

COS, SIN = math.cos(math.radians(30)), 0.5
ARM = (
    Prism(rectangle((-10, 10), (0, 20)), "x", 0, 100, label="arm"),
    Turned((Segment(15, 12),), (), 10, (50, 10), "y", label="boss"),
    Holes(((85, 10),), "y", 10, -10, 6, counterbore=(12, 5), label="screw"),
)
PART = Part("lever", "housing", tuple(tilted(feature, 30) for feature in ARM), "steel")
VOLUME = 100 * 20 * 20 + math.pi * (6**2 * 15 - 3**2 * 15 - 6**2 * 5)


def at(along, across):
    return along * COS - across * SIN, along * SIN + across * COS, 10.0


def test_the_solid_and_the_mass_have_the_volume_of_the_features():
    assert cadquery_solid(PART).Volume() == pytest.approx(VOLUME)
    assert part_mass(PART) == pytest.approx(VOLUME * 7850e-9)


def test_metal_lies_where_the_solid_has_it():
    # In the boss, beside it, in the counterbore, under the counterbore, and in the hole.
    points = [at(50, 20), at(60, 20), at(89.5, 8), at(89.5, 0), at(85, 0)]
    expected, solid = [True, False, False, True, False], cadquery_solid(PART)
    assert [solid.isInside(point) for point in points] == expected
    assert contains(PART, np.array(points)).tolist() == expected


def test_the_bounds_are_those_of_the_solid():
    box = cadquery_solid(PART).BoundingBox()
    assert bounds(PART) == pytest.approx(np.array([[box.xmin, box.ymin, 0], [box.xmax, box.ymax, 20]]), abs=1e-3)


def test_placed_level_again_it_has_the_outer_size_of_the_level_arm():
    placed = Instance("lever.1", "lever", Frame(turn=-30))
    empty = {"name": "lever", "bodies": {}, "stages": (), "gears": {}, "meshes": ()}
    assert outer_size(Gearbox(**empty, parts={"lever": PART}, instances=(placed,))) == (100, 35, 20)
