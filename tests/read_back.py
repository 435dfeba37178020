"""Sheets of whole gearboxes, written as DXF and read again."""

import io
import re
import tempfile
from functools import cache
from pathlib import Path

import ezdxf
import pytest

from gearcad.drawings.paper.items import Box
from gearcad.drawings.sheets import draw_sheet
from gearcad.drawings.writers.dxf import write_dxf
from tests.gearboxes import MODELS, laid_out, rated
from tests.sharing import shared

SPLIT_BOX, PLANETARY = "conveyor", "wind-turbine"
# The published gear set, with the balls of its published sheet, and a title block that is hard to print.
TITLES = {
    "company": "减速器 {Ж} \\P 100%%d",
    "author": "Θ. Müller",
    "approver": "A^J",
    "date": "2018-09-20",
    "revision": "C",
}
GEARS = (
    re.sub(r"(?m)^(ball_diameter|bearing_life).*$", "", (MODELS / "wind-turbine.toml").read_text(encoding="utf-8"))
    .replace("[duty]", 'scope = "gears"\n[duty]')
    .replace("[[stage]]", "[[stage]]\nball_diameter = [28, 25, 25]")
    + "\n[drawing]\nprefix = 'WT'\n"
    + "".join(f"{key} = '{value}'\n" for key, value in TITLES.items())
)


@shared
def _written(design, name):
    gearbox = laid_out(design)
    sheet = draw_sheet(rated(design), name, dict.fromkeys(gearbox.parts, 12.5))
    with tempfile.TemporaryDirectory() as folder:
        write_dxf(sheet.items, Box(0, 0, *sheet.size), path := Path(folder, "sheet.dxf"))
        return sheet, path.read_text(encoding="utf-8")


@cache
def read(design, name):
    """Return a sheet's layout, and its DXF file read back."""
    sheet, text = _written(design, name)
    return sheet, ezdxf.read(io.StringIO(text))


def made(design, *kinds):
    return [part for part in laid_out(design).parts.values() if part.made and (not kinds or part.kind in kinds)]


def words(document, layer=None):
    texts = document.modelspace().query("MTEXT")
    return [text.plain_text() for text in texts if layer in (None, text.dxf.layer)]


def dimensions(document):
    """Yield what a CAD system would measure again for each dimension, with its template, after checking its picture."""
    for dimension in document.modelspace().query("DIMENSION"):
        size = dimension.get_measurement() * document.dimstyles.get(dimension.dxf.dimstyle).dxf.dimlfac
        label = dimension.get_geometry_block().query("MTEXT")[-1].plain_text()
        assert dimension.dxf.text.partition("{")[0] == label
        before, written, after = re.fullmatch(r"((?:\d+× )?\D*)([\d.]+)(.*)", label).groups()
        assert float(written) == pytest.approx(size, abs=6e-4)
        assert dimension.dxf.actual_measurement == pytest.approx(size, abs=1e-5)
        yield size, f"{before}<>{after}"


def among(size, values, within=2e-3):
    return any(abs(size - value) < within for value in values)


def row(document, label):
    """Return the last cell of each table row that starts with a label."""
    cells = list(document.modelspace().query('MTEXT[layer=="TABLES"]'))
    firsts = [cell.dxf.insert for cell in cells if cell.plain_text().strip().startswith(label)]
    rows = [[c for c in cells if c.dxf.insert.y == at.y and 0 < c.dxf.insert.x - at.x < 150] for at in firsts]
    return [max(found, key=lambda cell: cell.dxf.insert.x).plain_text() for found in rows]
