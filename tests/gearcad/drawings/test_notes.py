"""What the sheets tell a shop beside the sizes: blanks, treatment and threads."""

import re

import pytest

from gearcad.drawings.annotations.holes import size, spacing
from gearcalc.data.bolts import screw
from gearcalc.data.lock_nuts import lock_nut
from gearcalc.geometry.tools import largest_tool
from gearcalc.parts.features import Blank, Holes, Part, Turned
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.hardware.making import blank_of
from gearcalc.synthesis.hardware.treatment import core_treatment
from tests.gearboxes import MODELS, laid_out
from tests.read_back import PLANETARY, SPLIT_BOX, dimensions, made, read, words

# Two stages with rings in halves, and with every size stated.
DOUBLE_HELICAL = (MODELS.parent / "tests/gearcalc/design/released/format-1/marine-reducer.toml").read_text(
    encoding="utf-8"
)


@pytest.mark.parametrize(
    ("thread", "diameter", "outer", "sizes"),
    [
        ("M30x1.5", 30, True, (60, 30, 29.026, 28.160)),  # ISO 724
        ("M30x1.5", 30, False, (60, 28.376, 29.026, 30)),
        ("M100x2", 100, True, (60, 100, 98.701, 97.546)),
        ("Tr220x4", 220, True, (30, 220, 218, 215.5)),  # ISO 2904
        ("Tr220x4", 220, False, (30, 216, 218, 220.5)),
    ],
)
def test_the_basic_sizes_of_threads(thread, diameter, outer, sizes):
    assert str(lock_nut(diameter).thread) == thread
    assert lock_nut(diameter).thread.basic_sizes(outer) == pytest.approx(sizes, abs=5e-4)


@pytest.mark.parametrize(
    ("material", "kind", "thickness", "blank"),
    [
        ("18CrNiMo7-6", "gear", 400, ("forging", "ISO 683-3", True)),
        ("42CrMo4", "shaft", 60, ("forging or rolled bar", "ISO 683-2", True)),
        ("EN-GJL-250", "housing", 900, ("casting", "EN 1561", True)),
        ("S235JR", "cover", 200, ("plate", "EN 10025-2", False)),
        ("our own alloy", "spacer", 50, ("bar, tube or forged ring", "", False)),
    ],
)
def test_the_blank_follows_from_material_and_size(material, kind, thickness, blank):
    part = Part("bar", kind, (Turned((Segment(1000, thickness),)),), material)
    assert blank_of(part) == Blank(*blank)


def test_a_thick_shaft_is_asked_only_for_the_strength_that_it_can_have():
    """DIN 743: 42CrMo4 has 1100 and 900 MPa at Ø16. At Ø160 these fall by 0.26 and by 0.34 for each decade."""
    (note,) = core_treatment("42CrMo4", 160)
    assert "820 / 600 MPa" in note
    assert core_treatment("E335", 160) == ()


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY])
def test_every_sheet_names_its_blank_and_its_finish(design):
    for part in made(design):
        text = " ".join(words(read(design, part.name)[1]))
        assert f"Blank: {part.blank.form}; {part.material}" in text and "Ra" in text, part.name
        assert part.blank.standard in text and ("EN 10204" in text) == part.blank.certified, part.name


@pytest.mark.parametrize(("distance", "height", "diameter"), [(4, 2, 10), (12, 8, 26), (3, 8, 6)])
def test_the_largest_disc_that_runs_out_before_an_edge(distance, height, diameter):
    """The edge lies on the disc's rim: 3-4-5 and 5-12-13. An edge above the disc's centre meets its side."""
    assert largest_tool(distance, height) == pytest.approx(diameter)


def test_a_narrow_groove_between_helices_names_the_process():
    pair = "[duty]\npower = 45\nspeed = 980\n[[stage]]\nteeth = [23, 71]\nmodule = 4\nhelix_angle = 28\n"
    narrow, wide = (
        " ".join(words(read(f"{pair}face_width = 40\ndouble_helical = true\ngap = {gap}", "stage1-wheel")[1]))
        for gap in (17, 70)
    )
    assert "no room for a hob" in narrow
    assert "hob" not in wide


def test_teeth_that_are_cut_on_a_shaft_are_not_quoted_twice():
    design = "twin-output-reducer-published"
    shaft = list(laid_out(design).parts).index("third-shaft") + 1
    own, mate = (" ".join(words(read(design, name)[1])) for name in ("stage3-pinion", "stage3-wheel"))
    assert "Do not quote" in own and "Blank:" not in own
    assert f"{shaft:03}" in own and re.search(rf"stage3-pinion; \d+; \w+-{shaft:03}", mate)


def test_a_blind_thread_leaves_room_for_the_taps_lead_and_the_drills_point():
    """M12: three pitches are 5.25, and a 140° point on Ø10.2 is 1.9 long."""
    holes = Holes(((0, 0),), "z", 0, -27, 12, through=False, thread=screw(12).thread)
    assert size(holes) == "M12-6H, thread 19 min, drilled 27"


@pytest.mark.parametrize(
    ("angles", "text"),
    [
        ([30, 150, 270], "equally spaced from 30°"),
        ([10, 50, 90, 130, 170], "every 40° from 10° to 170°"),
        ([10, 50, 90, 130, 175], "at 10°, 50°, 90°, 130°, 175°"),
        ([15, 165], "at 15°, 165°"),
    ],
)
def test_the_places_of_holes_on_a_circle(angles, text):
    assert spacing(angles) == text


def test_holes_that_follow_an_arc_have_a_circle_and_no_coordinates():
    name = "stage1-distance-ring"
    document = read(DOUBLE_HELICAL, name)[1]
    x, y = laid_out(DOUBLE_HELICAL).parts[name].features[1].centres[0]
    assert sum(f"on Ø{2 * abs(complex(x, y)):g} " in text for text in words(document)) == 2
    assert len(list(dimensions(document))) == 4


def test_a_sheet_for_reference_names_no_datum():
    whole, half = (words(read(DOUBLE_HELICAL, name)[1], "NOTES") for name in ("stage1-ring", "stage1-ring-a"))
    assert "A" in half
    assert "A" not in whole


def test_holes_are_sized_in_the_view_that_shows_them():
    """The dowel holes of the smaller flange lie behind the larger one from the side where they are drilled."""
    hidden = read(DOUBLE_HELICAL, "shaft2-housing")[1].modelspace().query('CIRCLE[layer=="HIDDEN"]')
    assert not [circle for circle in hidden if circle.dxf.radius < 2]
