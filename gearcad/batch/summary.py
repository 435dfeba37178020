"""The table of a batch's outcomes, for the terminal and as summary.csv."""

import csv
import json
from collections.abc import Sequence
from pathlib import Path

from gearcad import output
from gearcad.batch.running import Outcome
from gearcad.bom import as_text
from gearcad.report.summary import console, figure, print_table
from gearcalc.findings import Severity

FILE = "summary.csv"
PASSED, FAILED, REFUSED = "passed", "failed", "not built"
_HEADINGS = ("variant", "result", "stages", "ratio", "mass (kg)", "least S_F", "least S_H", "errors")


def summary_row(outcome: Outcome) -> tuple[str, ...]:
    if outcome.problems:
        return (outcome.variant.name, REFUSED, "", "", "", "", "", " | ".join(outcome.problems))
    results = json.loads((outcome.folder / "results.json").read_text(encoding="utf-8"))
    stages = results["stages"]
    meshes = [mesh for stage in stages for mesh in stage["meshes"]]
    safeties = (min((s for mesh in meshes for s in mesh.get(key, ()) if s), default=0) for key in ("S_F", "S_H"))
    errors = (finding["code"] for finding in results["findings"] if finding["severity"] == Severity.ERROR)
    return (
        outcome.variant.name,
        PASSED if results["passed"] else FAILED,
        " + ".join(stage["type"] for stage in stages),
        " × ".join(figure(stage["ratio"]) for stage in stages),
        figure(results["mass"]),
        *(f"{safety:.2f}" for safety in safeties),
        " ".join(dict.fromkeys(errors)),
    )


def write_summary(rows: Sequence[Sequence[str]], directory: Path) -> None:
    with (
        output.staged(directory, only=[FILE]) as folder,
        (folder / FILE).open("w", encoding="utf-8-sig", newline="") as file,
    ):
        csv.writer(file).writerows([_HEADINGS, *([as_text(cell) for cell in row] for row in rows)])


def print_batch(outcomes: Sequence[Outcome], rows: Sequence[Sequence[str]], table: Path, directory: Path) -> None:
    headings = ("Variant", "Result", "Stages", "Ratios", ">Mass, kg", ">Root", ">Flank", "Errors")
    print_table(headings, ([*row[:-1], "" if row[1] == REFUSED else row[-1]] for row in rows))
    lines = [f"{table}, line {o.variant.line}: {problem}" for o in outcomes for problem in o.problems]
    counts = ((word, sum(row[1] == word for row in rows)) for word in (PASSED, FAILED, REFUSED))
    resumed = sum(outcome.resumed for outcome in outcomes)
    tally = ", ".join(f"{count} {word}" for word, count in counts if count)
    lines += [tally + (f"; {resumed} kept from an earlier run." if resumed else "."), f"Files are in {directory}"]
    console().print("", *lines, sep="\n", soft_wrap=True)
