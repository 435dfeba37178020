"""What only a build knows: the clearances, the parts and their files."""

from collections.abc import Iterator
from dataclasses import replace

from gearcad.bom import PartRecord
from gearcad.clearance import Clearance
from gearcad.clearance.records import GapKind
from gearcad.report.blocks import Block, Cell, Row, number, table
from gearcad.results import BuildResults
from gearcalc.findings import Code
from gearcalc.results import Results

_NEAREST = 10  # gaps of one kind that are shown at first; failures always are
_KINDS = {
    GapKind.RUNNING: "Running gaps, over a whole turn",
    GapKind.BACKLASH_HOT: "Backlash, hot",
    GapKind.BACKLASH_COLD: "Backlash, cold",
    GapKind.SIZE: "Room left in the stated outer size",
}
_FILES = {
    "drawings.pdf": "All sheets",
    "drawings/assembly.dxf": "The assembly sheet",
    "assembly.step": "The assembly, for CAD",
    "assembly.glb": "The assembly, for viewers",
    "gearbox.rexs": "The gearbox as a REXS model, for other programs",
    "bom.csv": "The parts list",
    "design.toml": "The design with every choice filled in; building it gives the same gearbox",
    "results.json": "Every figure",
}


def _gap(item: Clearance) -> Row:
    least = Cell(number(item.gap, 3), style="strong" if item.passed else "fail")
    figures = number(item.greatest, 3), number(item.limit, 3), number(item.volume, digits=3)
    return [*item.between, item.range or "", least, *figures, ", ".join(number(value, 0) for value in item.at or ())]


def _end_float(item: Clearance) -> Row:
    least = Cell(number(item.gap, 3), style="" if item.passed else "fail")
    return [*item.between, least, number(item.greatest, 3), number(item.growth, 3)]


def clearances(results: Results) -> Iterator[Block]:
    if not isinstance(results, BuildResults):
        return
    shown: list[Row] = []
    others: list[Row] = []
    for kind in dict.fromkeys(item.kind for item in results.clearances if item.kind != GapKind.END_FLOAT):
        gaps = [item for item in results.clearances if item.kind == kind]
        count = max(_NEAREST, sum(not item.passed for item in gaps))
        for rows, part in ((shown, gaps[:count]), (others, gaps[count:])):
            rows += [_KINDS.get(kind, kind.capitalize()), *map(_gap, part)] if part else []
    headings = ["Between", "And", "Range", ">Least, mm", ">Greatest, mm", ">Limit, mm", ">Overlap, mm³", ">At X, Y, Z"]
    yield table("", headings, shown, "The smallest gaps of each kind. A negative gap is an overlap.")
    yield replace(table("The wider gaps", headings, others), folded=True)
    floats = (_end_float(item) for item in results.clearances if item.kind == GapKind.END_FLOAT)
    note = "With every size at its limit, as machined. A negative float must be taken out at assembly."
    yield table("End float", ["Shaft", "Held by", ">Least, mm", ">Greatest, mm", ">Growth by heat, mm"], floats, note)


def _part(part: PartRecord) -> Row:
    files = (Cell(text if path else "", link=path) for text, path in (("DXF", part.drawing), ("STEP", part.step)))
    about = part.name, part.designation or "", part.material, number(part.mass, 3)
    return [str(part.item), str(part.quantity or "–"), *about, *files]


def parts_list(results: Results) -> Iterator[Block]:
    if isinstance(results, BuildResults):
        headings = [">Item", ">Qty", "Part", "Bought as", "Material", ">kg each", "Sheet", "Solid"]
        note = f"In all {sum(p.quantity for p in results.parts)} parts and {number(results.mass)} kg, without oil."
        yield table("", headings, map(_part, results.parts), note)


def files(results: Results) -> Iterator[Block]:
    if isinstance(results, BuildResults):
        lost = any(finding.code == Code.DRAWING and finding.subject == "assembly" for finding in results.findings)
        rows = ((Cell(name, link=name), text) for name, text in _FILES.items() if not (lost and name.endswith(".dxf")))
        note = "These links, and those of the parts list, lead into the report's folder."
        yield table("", ["File", "Holds"], rows, note)
