"""Whole sheets, read back from their DXF files."""

import re
import shutil
import subprocess

import ezdxf
import pytest

from gearcad.drawings.geometry.cuts import LEFT, TOP, section
from gearcad.drawings.paper.items import Box
from gearcad.drawings.paper.regions import Regions
from gearcad.drawings.writers.dxf import write_dxf
from gearcad.solids import views
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Holes, Turned
from tests.gearboxes import laid_out
from tests.read_back import GEARS, PLANETARY, SPLIT_BOX, TITLES, dimensions, made, read, row, words
from tests.sheets import faults


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY, GEARS], ids=["box", "planetary", "gears"])
def test_every_sheet_is_clean(design):
    for name in [None, *(part.name for part in made(design))]:
        sheet, document = read(design, name)
        assert faults(sheet) == [], name
        auditor = document.audit()
        assert not auditor.has_errors and not auditor.has_fixes, name
        assert document.units == ezdxf.units.MM
        assert len(list(dimensions(document))) >= 3, name
        assert {entity.dxf.layer for entity in document.modelspace()} <= {layer.dxf.name for layer in document.layers}
        assert document.layers.get("OUTLINE").dxf.lineweight == 2 * document.layers.get("DIMENSIONS").dxf.lineweight


@pytest.mark.parametrize(
    ("label", "published"),
    [
        ("Teeth spanned", [3]),
        ("Span, without allowance", [109.908]),
        ("Span limits", [109.785, 109.729]),
        ("Ball diameter", [28]),
        ("Size over balls", [358.618, 358.502]),
        ("Centre distance", [355, 0.029]),
        ("Backlash", [0.241, 0.409]),
        ("Base diameter", [289.425]),
    ],
)
def test_the_wind_turbine_suns_table(label, published):
    """Vugrinec, Zagreb 2018. Its shift is printed to three places, which leaves the last place of a span open."""
    (value,) = row(read(GEARS, "stage1-sun")[1], label)
    assert [float(figure) for figure in re.findall(r"[\d.]+", value)] == pytest.approx(published, abs=0.0011)


def test_a_planet_lists_both_its_mates():
    items = list(laid_out(GEARS).parts)
    mates = [
        f"stage1-{name}; {z}; WT-{items.index(f'stage1-{name}') + 1:03}" for name, z in (("sun", 22), ("ring", 78))
    ]
    assert row(read(GEARS, "stage1-planet")[1], "Mating gear") == mates


def test_a_span_that_cannot_be_taken_gives_way_to_the_balls():
    helical = GEARS.replace("module = 14", "module = 14\nhelix_angle = 5")
    document = read(helical, "stage1-ring")[1]
    assert [value[:15] for value in row(document, "Span")] == ["cannot be taken"]
    assert len(row(document, "Size between balls")) == 1


def test_the_title_block_holds_the_designs_entries():
    text = words(read(GEARS, "stage1-sun")[1], "TABLES")
    item = list(laid_out(GEARS).parts).index("stage1-sun") + 1
    assert {*TITLES.values(), f"WT-{item:03}", "18CrNiMo7-6", "12.5 kg", f"{item + 1}/4", "ISO 2768-mK"} <= set(text)


@pytest.mark.parametrize(("design", "sight"), [(SPLIT_BOX, TOP), (PLANETARY, LEFT)])
def test_sections_from_the_features_are_the_kernels(design, sight):
    part, regions = made(design, "housing")[0], Regions()
    kernel = regions.area(*views.project(part, Frame(), sight.look, sight.up, 0.0).regions)
    assert (section(regions, part, sight, 0.0) ^ kernel).area < 1e-3 * kernel.area


def test_a_housings_tables_give_every_hole_and_bore():
    part = made(SPLIT_BOX, "housing")[0]
    document = read(SPLIT_BOX, part.name)[1]
    text = " ".join(words(document)).replace("\u00a0", " ")
    x0, _, z0 = map(float, re.search(r"that point is \((.*?)\)", text)[1].split(","))
    for holes in (f for f in part.features if isinstance(f, Holes) and f.axis == "y"):
        assert all(f"({round(x - x0, 2):g}, {round(z - z0, 2):g})" in text for x, z in holes.centres)
    bores = [s for f in part.features if isinstance(f, Turned) and f.cut for s in f.outer if s.fit]
    drawn = [(round(size, 3), template) for size, template in dimensions(document) if template.startswith("Ø")]
    assert sorted(drawn) == sorted((bore.diameter, f"Ø<> {bore.fit}") for bore in bores)
    tags = set(re.findall(r"#\d+", " ".join(words(document, "NOTES"))))
    assert tags <= set(words(document, "TABLES"))
    assert len(tags) > 0.9 * len(part.features)


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="needs GDAL, as a DXF reader that is not ezdxf")
def test_another_reader_finds_the_text_and_the_true_sizes(tmp_path):
    sheet, _ = read(GEARS, "stage1-sun")
    write_dxf(sheet.items, Box(0, 0, *sheet.size), tmp_path / "sun.dxf")
    command = ["ogrinfo", "-al", "--config", "DXF_ENCODING", "UTF-8", tmp_path / "sun.dxf"]
    texts = re.findall(r"Text \(String\) = (.*)", subprocess.run(command, capture_output=True, encoding="utf-8").stdout)
    assert {"265", "109.908", "Θ. Müller"} <= set(texts)
