"""The assembly sheet of shafts that lie in no level or upright plane, read back from its DXF file."""

import cmath
import math
from itertools import pairwise

import pytest
import shapely
import shapely.affinity

from gearcad.drawings.geometry.cuts import Sight, section
from gearcad.drawings.paper.regions import Regions
from gearcalc.parts.features import Holes, Part, Prism
from gearcalc.parts.outlines import rectangle
from tests.read_back import among, dimensions, read, words
from tests.sheets import faults

DUTY = 'scope = "gears"\n[duty]\npower = 2\nspeed = 1000\n'


def stage(teeth, direction, **keys):
    more = "".join(f"{key.rstrip('_')} = {value!r}\n" for key, value in keys.items())
    return (
        f"[[stage]]\nmodule = 2\nhelix_angle = 0\nshift = 0\nface_width = 20\nteeth = {teeth}\n"
        f"direction = {direction}\n{more}"
    )


# With a module of 2, a centre distance is the sum of the teeth.
FOLDED = DUTY + stage([20, 51], 0) + stage([21, 62], 70) + stage([22, 75], 150)
LEGS = [cmath.rect(a, math.radians(direction)) for a, direction in ((71, 0), (83, 70), (97, 150))]
SLOPING = DUTY + stage([20, 51], 30) + stage([21, 62], 30)
STAR = DUTY.replace("power = 2", "power = 1.8") + "".join(
    stage([20, wheel], direction, from_="motor", to=name) + f"[[output]]\nshaft = {name!r}\npower = 0.6\n"
    for name, wheel, direction in (("a", 51, 10), ("b", 63, 130), ("c", 77, 250))
)


def cut_gears(design):
    """Return the middle and the width on paper of each hatched area, from left to right, at the sheet's scale."""
    document = read(design, None)[1]
    scales = (document.dimstyles.get(d.dxf.dimstyle).dxf.dimlfac for d in document.modelspace().query("DIMENSION"))
    factor, found = min(scales), []
    for hatch in document.modelspace().query('HATCH[layer=="HATCH"]'):
        xs = [x for path in hatch.paths for x, *_ in path.vertices]
        found.append((factor * (min(xs) + max(xs)) / 2, factor * (max(xs) - min(xs))))
    return sorted(found)


@pytest.mark.parametrize(("design", "distances"), [(FOLDED, [71, 83, 97]), (SLOPING, [71, 83])])
def test_each_gear_is_cut_through_its_axis_at_the_true_centre_distance(design, distances):
    gears = cut_gears(design)
    assert len(gears) == 2 * len(distances)
    axes = sorted({round(middle, 3) for middle, _ in gears})
    assert [b - a for a, b in pairwise(axes)] == pytest.approx(distances, abs=2e-3)
    # The largest wheel is hatched up to its root circle, m·(z - 2.5), less what the thinning of its teeth takes.
    assert max(width for _, width in gears) == pytest.approx(2 * ((75 if design == FOLDED else 62) - 2.5), abs=0.5)
    toleranced = [size for size, template in dimensions(read(design, None)[1]) if "±" in template]
    assert sorted(toleranced) == pytest.approx(distances)


def test_the_front_view_shows_the_cutting_line_and_where_each_axis_lies():
    sheet, document = read(FOLDED, None)
    space = document.modelspace()
    (line,) = [line for line in space.query('LWPOLYLINE[layer=="CENTRE"]') if len(line) == 4]
    points = [complex(x, y) for x, y, *_ in line]
    legs = [b - a for a, b in pairwise(points)]
    assert [leg / abs(leg) for leg in legs] == pytest.approx([leg / abs(leg) for leg in LEGS], abs=1e-5)
    thick = [complex(*line[1][:2]) for line in space.query('LWPOLYLINE[layer=="OUTLINE"]') if len(line) == 3]
    assert all(any(abs(bend - corner) < 1e-4 for bend in thick) for corner in points[1:-1])
    # The section is seen from above where the line runs along +X, so both letters lie to the right of the line.
    letters = [complex(*text.dxf.insert.vec2) for text in space.query("MTEXT") if text.plain_text() == "A"]
    for end, leg in ((points[0], legs[0]), (points[-1], legs[-1])):
        assert ((min(letters, key=lambda at: abs(at - end)) - end) / leg).imag < 0
    assert "A-A, developed" in words(document)
    sizes = dict(dimensions(document))
    for n in (2, 3):
        assert among(round(abs(sum(LEGS[:n]).real), 1), sizes) and among(round(sum(LEGS[:n]).imag, 1), sizes)
    assert faults(sheet) == []


def test_a_branch_has_a_section_of_its_own():
    sheet, document = read(STAR, None)
    assert {"A-A, developed", "B-B"} <= set(words(document))
    assert sorted(size for size, template in dimensions(document) if "±" in template) == pytest.approx([71, 83, 97])
    assert sorted(map(int, words(document, "BALLOONS"))) == list(range(1, 7))
    assert faults(sheet) == []


def test_an_oblique_plane_cuts_a_wall_wider_and_its_hole_as_an_ellipse():
    wall = Prism(rectangle((-50, 50), (-30, 30)), "y", 0, 10)
    part = Part("wall", "housing", (wall, Holes(((0.0, 0.0),), "y", 0, 10, 20)), "iron")
    sin, cos = math.sin(math.radians(30)), math.cos(math.radians(30))
    sight = Sight((sin, -cos, 0.0), (0, 0, -1))
    area = section(Regions(), part, sight, sight.depth((0.0, 5.0, 0.0)))
    middle = sight.flat((0.0, 5.0, 0.0))[0]
    hole = shapely.affinity.scale(shapely.Point(middle, 0).buffer(10, 200), 1 / cos, 1)
    expected = shapely.box(middle - 5 / sin, -30, middle + 5 / sin, 30) - hole
    assert (area ^ expected).area < 1e-3 * expected.area
