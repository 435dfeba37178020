"""The tables of clearances, for the terminal."""

from collections.abc import Sequence

from rich.text import Text

from gearcad.clearance.records import Clearance, GapKind, place
from gearcad.report.summary import Cell, console, figure, print_table

_SHORT, _FULL = 4, 15  # rows of gaps that pass
_MESH_KINDS = (GapKind.BACKLASH, GapKind.BACKLASH_HOT, GapKind.BACKLASH_COLD, GapKind.TIP_TO_ROOT)


def _span(gap: Clearance | None) -> Cell:
    if gap is None:
        return ""
    text = f"{gap.gap:.3f}" + ("" if gap.greatest is None else f" to {gap.greatest:.3f}")
    return Text(text, "" if gap.passed else "bold red")


def _print_meshes(gaps: Sequence[Clearance]) -> None:
    rows: list[list[Cell]] = []
    for mesh in sorted((gap for gap in gaps if gap.kind == GapKind.BACKLASH), key=lambda gap: gap.between):
        own = [gap for gap in gaps if set(gap.between) == set(mesh.between)]
        least = (min((g for g in own if g.kind == kind), key=lambda g: g.gap, default=None) for kind in _MESH_KINDS)
        radial = {None: "", True: "yes", False: "no"}[mesh.radial_assembly]
        rows.append([" / ".join(mesh.between), *map(_span, least), radial])
    print_table(["Mesh, mm", ">Backlash", ">Hot", ">Cold", ">Tip to root", "Fits radially"], rows)


def _print_shafts(gaps: Sequence[Clearance]) -> None:
    floats = sorted((gap for gap in gaps if gap.kind == GapKind.END_FLOAT), key=lambda gap: gap.between)
    rows: list[list[Cell]] = [[*gap.between, _span(gap), f"{gap.growth:+.3f}"] for gap in floats]
    print_table(["Shaft, mm", "Held by", ">End float as machined", ">Growth by heat"], rows)


def _row(gap: Clearance) -> list[Cell]:
    return [
        " / ".join(gap.between) + (f" ({gap.range})" if gap.range else ""),
        gap.kind,
        _span(gap),
        f"{gap.limit:g}" if gap.limit else "",
        figure(gap.volume) if gap.volume else "",
        place(gap.at) if gap.at else "",
    ]


def print_gaps(clearances: Sequence[Clearance], *, full: bool) -> None:
    """Print every gap that fails and the tightest of the others; with `full` also the meshes and the shafts."""
    if full:
        _print_meshes(clearances)
        _print_shafts(clearances)
    gaps = [gap for gap in clearances if gap.kind not in (*_MESH_KINDS, GapKind.END_FLOAT)]
    count = max(sum(not gap.passed for gap in gaps), _FULL) if full else _SHORT
    print_table(["Tightest gaps", "Kind", ">mm", ">Least", ">mm³", "At (x, y, z)"], map(_row, gaps[:count]))
    if full and len(gaps) > count:
        console().print(f"{len(gaps) - count} wider gaps are listed by --json.", style="dim")
