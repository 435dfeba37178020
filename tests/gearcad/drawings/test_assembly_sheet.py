"""The assembly sheet, read back from its DXF file."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import cadquery as cq
import pytest

from gearcad.drawings.geometry.cuts import TOP
from gearcad.drawings.paper.regions import Regions
from gearcad.drawings.sheets import draw_sheet
from gearcad.drawings.sheets.assembly.oil_data import oil_table
from gearcad.drawings.sheets.assembly.outside import outside_look
from gearcad.drawings.sheets.assembly.shift_data import shift_table
from gearcad.solids.shapes import tip_blank
from gearcad.solids.topology import location
from gearcalc.parts.features import Holes
from tests.gearboxes import laid_out, rated
from tests.read_back import GEARS, PLANETARY, SPLIT_BOX, among, dimensions, made, read, row, words
from tests.sheets import faults


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY, GEARS], ids=["box", "planetary", "gears"])
def test_balloons_match_the_parts_list(design):
    gearbox, document = laid_out(design), read(design, None)[1]
    cells = list(document.modelspace().query('MTEXT[layer=="TABLES"]'))
    listed = []
    for name in {instance.part for instance in gearbox.instances}:
        (at,) = [cell.dxf.insert for cell in cells if cell.plain_text() == name]
        before = sorted(
            (c.dxf.insert.x, c.plain_text()) for c in cells if c.dxf.insert.y == at.y and 0 < at.x - c.dxf.insert.x < 35
        )
        (_, item), (_, quantity) = before[-2:]
        assert int(quantity) == sum(instance.part == name for instance in gearbox.instances)
        listed.append(item)
    assert sorted(words(document, "BALLOONS")) == sorted(listed)


def test_shafts_are_left_uncut_and_housings_hatched():
    """Follow each balloon's leader to its dot."""
    sheet, document = read(SPLIT_BOX, None)
    regions, space = Regions(), document.modelspace()
    hatches = [regions.area(*item.loops) for item in sheet.items if getattr(item, "spacing", 0)]
    leaders = space.query('LINE[layer=="BALLOONS"]')

    def is_hatched(name):
        item = str(list(laid_out(SPLIT_BOX).parts).index(name) + 1)
        at = next(text.dxf.insert for text in space.query('MTEXT[layer=="BALLOONS"]') if text.text == item)
        x, y, _ = min(leaders, key=lambda leader: leader.dxf.end.distance(at)).dxf.start
        dot = regions.area(((x - 0.01, y, 1.0), (x + 0.01, y, 1.0)))
        return any(hatch.intersects(dot) for hatch in hatches)

    assert is_hatched(made(SPLIT_BOX, "housing")[0].name)
    assert not any(is_hatched(shaft.name) for shaft in made(SPLIT_BOX, "shaft"))


def test_a_failed_rating_is_stated_on_the_assembly():
    from gearcalc.findings import error

    gearbox, results = laid_out(GEARS), rated(GEARS)
    for findings in ((), (error("root-strength", "stage1-sun", ""),)):
        sheet = draw_sheet(replace(results, findings=findings), None, dict.fromkeys(gearbox.parts, 1.0))
        assert any("NOT FOR MANUFACTURE" in getattr(item, "text", "") for item in sheet.items) == bool(findings)


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY])
def test_items_are_numbered_without_a_gap(design):
    items = sorted(map(int, words(read(design, None)[1], "BALLOONS")))
    assert items == list(range(1, len(items) + 1))


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY])
def test_the_foot_holes_are_those_in_the_underside_of_the_solids(design):
    gearbox, circles = laid_out(design), []
    for instance in gearbox.instances:
        if gearbox.parts[instance.part].kind == "housing":
            solid = cq.Shape.cast(tip_blank(gearbox.parts[instance.part]).Moved(location(instance.placement.matrix)))
            circles += [
                e for e in solid.Edges() if e.geomType() == "CIRCLE" and e.IsClosed() and abs(e.normal().y) > 0.9
            ]
    floor = min(circle.Center().y for circle in circles)
    found = Counter(round(2 * c.radius(), 3) for c in circles if c.Center().y < floor + 1e-6)
    cells = words(read(design, None)[1], "TABLES")
    stated = cells[cells.index("Foot holes") + 1]
    assert {float(size): int(count) for count, size in re.findall(r"(\d+)× Ø([\d.]+)", stated)} == found


def test_every_screw_has_a_tightening_torque():
    """The usual tables after VDI 2230, for class 8.8 at µ 0.12."""
    document, gearbox = read(SPLIT_BOX, None)[1], laid_out(SPLIT_BOX)
    sizes = {re.search(r"M\d+", part.designation)[0] for part in gearbox.parts.values() if part.kind == "bolt"}
    torques = {size: float(row(document, f"{size} - 8.8")[0]) for size in sizes}
    known = {"M6": 10.1, "M8": 24.6, "M10": 48, "M12": 84, "M16": 206}
    assert len(sizes & known.keys()) > 1
    for size in sizes & known.keys():
        assert torques[size] == pytest.approx(known[size], rel=0.05)


MILL, TWIN = "boring-mill", "twin-output-reducer-published"


def prose(design):
    return " ".join(words(read(design, None)[1])).replace("\u00a0", " ")


@pytest.mark.parametrize("design", [SPLIT_BOX, PLANETARY, MILL])
def test_a_foundation_can_be_drilled_from_the_sheet(design):
    gearbox, holes = laid_out(design), []
    for instance in gearbox.instances:
        for feature in gearbox.parts[instance.part].features:
            if isinstance(feature, Holes) and "foot" in feature.label:
                holes += [(instance.placement.matrix @ (x, 0, z, 1)).round(3) for x, z in feature.centres]
    sizes = dict(dimensions(read(design, None)[1]))
    rows = sorted({hole[2] for hole in holes})
    lines = [rows, *(sorted(hole[0] for hole in holes if hole[2] == z) for z in rows)]
    assert all(among(b - a, sizes) for line in lines for a, b in pairwise(line))


@pytest.mark.parametrize("design", [PLANETARY, MILL])
def test_every_item_has_a_balloon_on_something_that_is_seen(design):
    sheet, document = read(design, None)
    assert sorted(map(int, words(document, "BALLOONS"))) == list(range(1, len(laid_out(design).placed) + 1))
    assert not document.modelspace().query('*[layer=="HIDDEN"]')
    assert faults(sheet) == []


def test_the_nozzles_on_a_sloping_roof_are_seen_from_above():
    gearbox = laid_out(MILL)
    look, nozzles = outside_look(gearbox, Regions(0.04), TOP), [name for name in gearbox.parts if "nozzle" in name]
    assert nozzles
    assert all(look.area_of(name) > 50 for name in nozzles)


def test_only_a_bath_is_filled_into_the_housing():
    assert re.search(r"About [\d.]+ l in the housing", prose(SPLIT_BOX))
    assert "Fill with oil" in prose(SPLIT_BOX)
    for design, inlet in ((TWIN, "spray-nozzle"), (MILL, "mist-nozzle")):
        assert "Nothing in the housing" in prose(design)
        assert "Fill with oil" not in prose(design)
        items = [n for n, name in enumerate(laid_out(design).parts, 1) if name.startswith(inlet)]
        assert items
        assert all(f"item {n} (" in prose(design) for n in items)
    assert re.search(r"l in an outside tank.*l/min in all", prose(TWIN))


def test_a_return_that_cannot_pass_the_flow_is_stated():
    results = rated(TWIN)
    for flow in (results.losses.oil_flow, 2000.0):
        (figure,) = oil_table(replace(results, losses=replace(results.losses, oil_flow=flow)))
        assert any("SMALL" in getattr(item, "text", "") for item in figure.items) == (flow == 2000)


def test_each_range_of_the_mill_engages_the_rod_of_its_coupling():
    """The design file couples the sleeve in the low range, and the motor in the high one."""
    gearbox = rated(MILL).gearbox
    (figure,) = shift_table(gearbox)
    cells = [item.text for item in figure.items if hasattr(item, "text")][1:]
    header, neutral, *ranges = (cells[n : n + 3] for n in range(0, len(cells), 3))
    couplings = {coupling.other: coupling for coupling in rated(MILL).gearbox.clutches}
    for line, shaft in zip(ranges, ("sleeve", "motor"), strict=True):
        column = header.index(f"Item {gearbox.items[f'main-{shaft}-coupling-rod']}")
        moved, word = line[column].split(", ")
        assert (word, line[3 - column]) == ("engaged", neutral[3 - column])
        # The threaded ends point to -Z.
        assert float(neutral[column]) - float(moved) == couplings[shaft].travel[line[0]]
    assert "ONLY AT REST" in prose(MILL)
    assert "ONLY AT REST" not in prose(SPLIT_BOX)
