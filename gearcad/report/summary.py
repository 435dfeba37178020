"""The short summary of a rating or a build, for the terminal."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gearcalc.alternatives import Alternative, StageChoice
from gearcalc.analysis.oil.losses import oil_service
from gearcalc.elements.results import BearingResult
from gearcalc.findings import Finding, Severity
from gearcalc.geometry.form import Hand
from gearcalc.rating.results import StageResult
from gearcalc.results import Results

if TYPE_CHECKING:
    from gearcad.results import BuildResults

_PIPED_WIDTH = 120
_LIMITS = ("min_root", "min_flank", "min_scuffing", "min_micropitting")
_COLOURS = {Severity.ERROR: "bold red", Severity.WARNING: "yellow"}

Cell = str | Text


def console() -> Console:
    """A console that prints a user's text as it is."""
    screen = Console(markup=False, highlight=False, emoji=False)
    if not screen.is_terminal:
        screen.width = _PIPED_WIDTH
    return screen


def print_table(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Print a table under an empty line, without the columns that are empty. A heading after ">" is set right."""
    rows = list(rows)
    used = [index for index in range(len(headings)) if any(row[index] for row in rows)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0), header_style="bold")
    for heading in (headings[index] for index in used):
        table.add_column(heading.lstrip(">"), justify="right" if heading[:1] == ">" else "left", overflow="fold")
    for row in rows:
        table.add_row(*(row[index] for index in used))
    if rows:
        console().print("", table)


def figure(value: float, digits: int = 4) -> str:
    """A number to some significant digits. A large one keeps all its whole digits, and has no exponent."""
    return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def _series(values: Iterable[float], digits: int = 4) -> str:
    texts = [figure(value, digits) for value in values]
    return "/".join(texts if len(set(texts)) > 1 else texts[:1])


def ratio_text(ratio: float) -> str:
    return figure(ratio) if ratio >= 1 else f"1/{figure(1 / ratio)}"


def size_text(size: Iterable[float]) -> str:
    """An outer size, rounded up to whole millimetres as on the assembly sheet."""
    return " × ".join(str(math.ceil(side - 1e-3)) for side in size)


def _safety(values: Iterable[float | None], limit: float | None) -> Text:
    def cell(value: float) -> Text:
        text, short = f"{value:.2f}" if value < 100 else ">99", value < (limit or 0)
        if short and text == f"{limit:.2f}":  # a failing safety must not read as its limit
            text = f"{math.floor(1000 * value) / 1000:.3f}"
        return Text(text, _COLOURS[Severity.ERROR] if short else "")

    return Text("/").join(cell(value) for value in values if value is not None)


def stage_row(stage: StageResult) -> list[str]:
    first = stage.gears[0]
    return [
        stage.name,
        stage.kind.title(stage.planets),
        ratio_text(stage.ratio),
        "/".join(str(gear.z) for gear in stage.gears),
        figure(first.m_n),
        f"{figure(first.beta)}°",
        "2×" * (first.hand == Hand.DOUBLE) + _series(gear.b for gear in stage.gears),
        _series((mesh.a for mesh in stage.meshes), 6),
    ]


def _print_stages(results: Results) -> None:
    headings = ["Stage", "Type", ">Ratio", "Teeth", ">Module", ">Helix", ">Width", ">Centres"]
    print_table(headings, map(stage_row, results.stages))
    rows: list[list[Cell]] = []
    for stage in results.stages:
        for mesh, (first, second) in zip(stage.meshes, pairwise(stage.gears), strict=True):
            safeties = mesh.S_F, mesh.S_H, (mesh.S_B, mesh.S_intS), (mesh.S_lambda,)
            cells = map(_safety, safeties, map(stage.limits.get, _LIMITS))
            rows.append([f"{stage.name} {first.role}/{second.role}", *cells])
    limits = map(results.stages[0].limits.get, _LIMITS)
    rows.append([Text(cell, "dim") for cell in ("least allowed", *(f"{v:.2f}" if v else "" for v in limits))])
    print_table([f"Safety, {results.stages[0].method}", ">Root", ">Flank", ">Scuffing", ">Micropitting"], rows)


def _print_root_checks(results: Results) -> None:
    rows = (
        [check.gear, check.mesh, f"{check.sigma_FE:.1f}", f"{check.sigma_F0:.1f}", f"{check.difference:+.1f} %"]
        for check in results.finite_elements or ()
    )
    print_table(["Root stress, MPa", "Mesh", ">Finite elements", ">Nominal", ">Difference"], rows)


def _bearing_row(bearing: BearingResult) -> list[str]:
    lives = ("" if h is None else figure(h) if h < 1e6 else ">1000000" for h in (bearing.L_10h, bearing.L_10rh))
    film = "" if bearing.h_min is None else figure(bearing.h_min, 3)
    return [bearing.name, bearing.designation, f"{bearing.d:g}×{bearing.D:g}×{bearing.B:g}", *lives, film]


def _print_import(results: Results) -> None:
    """The shafts of a gearbox that was read from a file, and how the file was understood."""
    if not (record := results.imported):
        return
    rows: Iterable[list[Cell]] = (
        [s.name, s.material, *(_safety([value], s.required_safety) for value in (s.S_fatigue, s.S_yield))]
        for s in results.shafts
    )
    print_table(["Shaft", "Steel", ">Fatigue", ">Yield"], rows)
    for title, remarks in (("Assumed", record.assumed), ("Ignored", record.ignored)):
        if remarks:
            console().print(f"\n{title}", style="bold")
            console().print(*(f"- {remark}" for remark in remarks), sep="\n", soft_wrap=True)


def print_findings(findings: Sequence[Finding]) -> None:
    """Print the findings, errors last, where the eye ends."""
    screen = console()
    if findings:
        screen.print()
    for finding in sorted(findings, key=lambda finding: finding.severity == Severity.ERROR):
        line = Text.assemble((finding.severity, _COLOURS[finding.severity]), f" [{finding.code}] {finding.subject}: ")
        screen.print(line + finding.message, soft_wrap=True)


def verdict(findings: Sequence[Finding]) -> Text:
    errors = sum(finding.severity == Severity.ERROR for finding in findings)
    counts = {Severity.ERROR: errors, Severity.WARNING: len(findings) - errors}
    tally = " and ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count)
    word = ("Fails", _COLOURS[Severity.ERROR]) if errors else ("Passes", "bold green")
    return Text.assemble(word, f", with {tally}." if tally else ".")


def files_lines(built: "BuildResults") -> list[str]:
    """Where a build's files are."""
    made = sum(part.step is not None for part in built.parts)
    files = {
        "report.html": "the calculation, with a 3D view",
        "assembly.step": f"{sum(part.quantity for part in built.parts)} parts, {figure(built.mass)} kg",
        "parts": f"{made} STEP files",
        "drawings": "DXF sheets, and all of them in drawings.pdf",
        "collisions.glb": "where parts overlap; the overlaps are solids in collisions.stl",
        "gearbox.rexs": "the gearbox for other programs",
        "bom.csv": "the parts list",
        "design.toml": "the design with every choice filled in",
    }
    present = (name for name in files if (built.directory / name).exists())
    return ["", f"Files are in {built.directory}", *(f"  {name:<15}{files[name]}" for name in present)]


def print_summary(results: Results, closing: Sequence[str] = (), tables: Callable[[], None] | None = None) -> None:
    """Print the sizes, the safety factors, more `tables`, the findings, the verdict and the `closing` lines."""
    screen, train, rated = console(), results.train, results.states[0]
    screen.print(results.name, style="bold")
    if results.imported:
        screen.print(f"Read from {results.imported.format}, written by {results.imported.application}")
    for shaft in (train.input, *train.outputs):
        role = "In" if shaft == train.input else "Out"
        name = "" if shaft in ("input", "output") else f" ({shaft})"
        load = f"{figure(abs(rated.speeds[shaft]))} rpm, {figure(abs(rated.torques[shaft]))} N·m"
        screen.print(f"{role}{name}: {load}" + (f" in range {rated.range}" if rated.range and role == "Out" else ""))
    screen.print(f"Gears: {figure(results.gear_mass)} kg")
    if results.mass and results.size:
        screen.print(f"All parts: {figure(results.mass)} kg, {size_text(results.size)} mm (length × height × width)")
    if results.backlash:
        stiffness = results.torsional_stiffness
        stiff = f"; torsional stiffness {figure(stiffness, 3)} N·m/arcmin" if stiffness else ""
        screen.print(f"Backlash: {' to '.join(figure(value, 3) for value in results.backlash)} arcmin{stiff}")
    if results.losses:
        screen.print(f"Oil: {results.stages[0].oil.grade}, {oil_service(results.losses)}", soft_wrap=True)
    _print_stages(results)
    _print_root_checks(results)
    print_table(
        ["Bearing", "Designation", "Size", ">Life, h", ">Reference life, h", ">Film, µm"],
        map(_bearing_row, results.bearings),
    )
    _print_import(results)
    if tables:
        tables()
    print_findings(results.findings)
    screen.print("", verdict(results.findings), *closing, sep="\n", soft_wrap=True)


def gear_set_text(stage: StageChoice) -> str:
    teeth = "/".join(map(str, stage.teeth)) + ("" if stage.planets is None else f" ×{stage.planets}")
    return f"{teeth}  m{figure(stage.module)} b{figure(max(stage.face_width))} β{figure(stage.helix_angle, 3)}"


def print_alternatives(alternatives: Sequence[Alternative]) -> None:
    """Print the rows of `sizing.alternatives`, with a line for each stage."""
    rows: Iterable[list[Cell]] = (
        [
            str(row.alternative),
            f"{figure(row.mass, 3)}\n({figure(row.gear_mass, 3)})",
            f"{figure(row.size, 3)}\n({'×'.join(f'{side:.0f}' for side in row.outer_size)})",
            figure(row.loss, 3) + (f"\n({figure(row.transmission_error, 2)} µm)" if row.transmission_error else ""),
            "\n".join(map(ratio_text, row.ratios.values())),
            *(_safety([value], None) for value in (row.S_F, row.S_H)),
            "\n".join(map(gear_set_text, row.stages)),
            "\n".join(stage.limited_by for stage in row.stages),
        ]
        for row in alternatives
    )
    headings = [">No", ">Mass, kg\n(gears)", ">Size, l\n(mm)", ">Loss\nkW", ">Ratio", ">Root", ">Flank"]
    print_table([*headings, "Stages", "Limited by"], rows)
    noise = "The greatest transmission error stands under the loss. " * bool(alternatives[0].transmission_error)
    console().print(f"\n{noise}Stages: teeth, ×planets, module m, face width b and helix angle β.")
    if len(alternatives) > 1:
        console().print("To build another than the first, state its number in the design: [sizing] alternative = 2")
