"""The layout engine on its own: whatever it is given, nothing collides and every dimension reads true."""

import math
from itertools import accumulate, combinations

import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.balloons import add_balloons
from gearcad.drawings.paper.frame import FORMATS, Title
from gearcad.drawings.paper.items import (
    Box,
    Circle,
    Dimension,
    Hatching,
    Layer,
    Sheet,
    Stroke,
    Text,
    box_corners,
    circle_corners,
    line,
    tolerance,
)
from gearcad.drawings.paper.packing import compose, single
from gearcad.drawings.paper.regions import Regions
from gearcad.drawings.paper.tables import notes, table
from gearcad.drawings.paper.view import View
from gearcalc.design.schema.drawing import Drawing
from gearcalc.parts.outlines import arc, edges
from tests.sheets import collisions, faults

seeded = settings(derandomize=True, deadline=None, max_examples=25)


def title(name="plate"):
    stated = Drawing.model_construct(company=name, author=name)
    return Title(name, name, "Part drawing", "GB-001", "1", "1", name, "1 kg", (1, 1), stated)


def plate(width, height):
    def views(scale):
        view = View(scale)
        view.chains([box_corners(Box(0, 0, width, height))], closed=True)
        view.dimension((0, 0), (width, 0), "below")
        view.dimension((0, 0), (0, height), "left")
        yield [single(view.finish())]

    return views


@pytest.mark.parametrize(
    ("item", "fault"),
    [
        (Text("over", (52, 50)), "lies on"),
        (line((40, 50), (70, 50), layer=Layer.OUTLINE), "crossed by OUTLINE"),
        (Hatching((box_corners(Box(40, 40, 80, 60)),)), "crossed by HATCH"),
        (Text("small", (100, 100), 1.8), "1.8 high"),
        (Text("astray", (195, 100)), "outside the frame"),
    ],
)
def test_the_checker_finds_each_kind_of_fault(item, fault):
    sheet = Sheet(1, "", FORMATS["A4"], (Text("text", (50, 50)), item))
    assert [found for found in faults(sheet) if fault in found]


@seeded
@given(
    st.lists(st.tuples(st.floats(0.5, 60), st.integers(4, 60)), min_size=2, max_size=14), st.sampled_from([0.2, 1, 2])
)
@example([(1, 4), (1, 4), (1, 13)], 0.2)
def test_a_too_close_view_has_no_collisions_and_reads_true(steps, scale):
    view, ends = View(scale), list(accumulate((length for length, _ in steps), initial=0))
    for (_, radius), start, end in zip(steps, ends, ends[1:], strict=False):
        view.chains([box_corners(Box(start, -radius, end, radius))], closed=True)
        view.across(-radius, radius, (start, end), "Ø<> k6")
        view.dimension((0, 0), (end, -radius), "below", "<>" + tolerance(0.2, 0))
        view.dimension((start, radius), (start + 0.4, radius), "above")
        mark = symbols.pile(symbols.finish(0.8), symbols.frame("run-out", "0.01", "A-B"))
        view.callout(mark, [(((start + end) / 2, radius), 90)])
    view.finish("A-A")
    assert collisions(view.items) == []
    read = sorted(float(item.label.text.strip("Ø").split()[0]) for item in view.items if isinstance(item, Dimension))
    assert read == pytest.approx(
        sorted([*ends[1:], *[0.4] * len(steps), *(2 * radius for _, radius in steps)]), abs=6e-4
    )


@seeded
@given(st.lists(st.tuples(st.integers(5, 195), st.integers(5, 95)), min_size=1, max_size=60, unique=True))
def test_balloons_keep_apart(points):
    view = View(1)
    view.chains([box_corners(Box(0, 0, 200, 100))], closed=True)
    add_balloons(view.finish(), {str(n): [point] for n, point in enumerate(points, 95)})
    centres = [item.centre for item in view.items if isinstance(item, Circle)]
    assert len(centres) == len(points)
    assert all(math.dist(a, b) > 9.2 for a, b in combinations(centres, 2))
    assert collisions(view.items) == []


@pytest.mark.parametrize(
    ("size", "legible", "form", "scale"),
    [
        ((12, 6), 5, "A4", "10:1"),
        ((300, 100), 1, "A3", "1:1"),
        ((2000, 1200), 0.15, "A2", "1:5"),
        ((9000, 5000), 1, "A0", "1:10"),
    ],
)
def test_the_smallest_format_is_filled_at_a_standard_scale(size, legible, form, scale):
    sheet = compose(title(), plate(*size), [], legible, size)
    assert sheet.size == FORMATS[form]
    assert scale in [item.text for item in sheet.items if isinstance(item, Text)]
    assert faults(sheet) == []


def test_long_names_and_long_tables_stay_whole_and_in_their_cells():
    name = "Ж" * 90 + " 减速器" * 27
    rows = [(str(n), f"row {n} " * (n % 30)) for n in range(150)]
    tables = [single(figure, "top right") for figure in (*table(name, ("No.", "Text"), rows), notes([name]))]
    sheet = compose(title(name), plate(100, 50), tables, 1, (100, 50))
    texts = [item.text for item in sheet.items if isinstance(item, Text)]
    assert faults(sheet) == []
    assert {str(n) for n in range(150)} <= set(texts)
    assert "".join(texts).count("Ж") % 90 == 0


def test_arcs_stay_arcs_through_a_boolean():
    regions = Regions()
    (loop,) = regions.loops(regions.area(circle_corners((0, 0), 10)) - shapely.box(-20, -20, 0, 20))
    arcs = [arc(a, b) for a, b in edges(loop) if a[2]]
    assert len(loop) <= 3
    assert [abs(spoke) for _, spoke, _ in arcs] == pytest.approx([10] * len(arcs), abs=1e-5)
    assert abs(sum(sweep for *_, sweep in arcs)) == pytest.approx(math.pi, abs=1e-5)


def test_the_projection_symbol_is_that_of_the_first_angle():
    """ISO 5456-2: the cone's small end points away from its end view."""
    sheet = compose(title(), plate(100, 50), [], 1, (100, 50))
    centre = next(item.centre for item in sheet.items if isinstance(item, Circle))
    cone = next(
        i for i in sheet.items if isinstance(i, Stroke) and i.closed and math.dist(i.corners[0][:2], centre) < 20
    )
    by_distance = sorted(cone.corners, key=lambda corner: abs(corner[0] - centre[0]))
    assert abs(by_distance[0][1] - centre[1]) > abs(by_distance[-1][1] - centre[1])
