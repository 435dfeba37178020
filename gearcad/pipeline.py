"""The jobs of the Python interface and the command line. Each takes a Design, a file or a model's name."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from gearcad.designs import open_design
from gearcalc.design import Design, parse
from gearcalc.exchange import is_rexs
from gearcalc.findings import DesignError, Finding
from gearcalc.results import Results
from gearcalc.sizing import Progress, size
from gearcalc.sizing import alternatives as search_alternatives

if TYPE_CHECKING:
    import cadquery

    from gearcad.results import BuildResults, CheckResults

# What the workers import while this process sizes the design.
_WORKER_MODULES = ("gearcad.solids.models", "gearcad.building", "gearcad.drawings.sheets")
# Files of every build, by which a folder that is not ours is refused before the work starts.
_FIXED_FILES = (
    "design.toml",
    "results.json",
    "gearbox.rexs",
    "assembly.step",
    "drawings.pdf",
    "bom.csv",
    "drawings/assembly.dxf",
    "report.html",
)


def quiet(step: str) -> None:
    """The progress display that shows nothing."""


def within(step: str, progress: Progress) -> Progress:
    """The progress display for the details of one step."""
    return lambda detail: progress(f"{step}: {detail}")


def _imported(path: str | Path) -> Results:
    from gearcalc.exchange.reading import rate_file

    return rate_file(Path(path).expanduser())


def load(path: str | Path) -> Design:
    """Read a design file, or a model by its name. Raises DesignError with every mistake in it.

    A REXS file gives the design that states as much of it as a design can.
    """
    if not is_rexs(path):
        return open_design(path)[0]
    from gearcalc.exchange.stating import design_file

    return parse(design_file(_imported(path)))


def _with_root_checks(results: Results, progress: Progress) -> Results:
    from gearcalc.fem.root import check_roots

    items = list(check_roots(results.stages, results.design.rating.root_thickness == "generated", progress))
    warnings = tuple(item for item in items if isinstance(item, Finding))
    checks = tuple(item for item in items if not isinstance(item, Finding))
    return replace(results, findings=results.findings + warnings, finite_elements=checks)


def _rated(design: Design, fem: bool, alternatives: bool, progress: Progress) -> Results:
    """Size and rate a design, and add what was asked for."""
    results = replace(size(design, within("Sizing and rating", progress)), given=design)
    if alternatives:
        found = search_alternatives(design, within("Searching for alternatives", progress))
        results = replace(results, alternatives=found)
    return _with_root_checks(results, within("Finite elements", progress)) if fem else results


def rate(
    design: Design | str | Path,
    *,
    report: str | Path | None = None,
    fem: bool = False,
    alternatives: bool = False,
    progress: Progress = quiet,
) -> Results:
    """Choose what the design leaves open, and rate it. The CAD kernel is not loaded.

    `report` names an HTML file to write, in which `alternatives` plots the other designs that pass.
    `fem` adds the finite element check of the tooth roots. The path of a REXS file rates the gearbox in it.
    """
    if report is None and alternatives:
        raise DesignError("alternatives: are shown in the report; ask for that too, or list them with `gearcad size`")
    if report is not None and Path(report).suffix.lower() not in (".html", ".htm"):
        raise DesignError(f"{report}: the report is an HTML file; end its name with .html")
    if report is not None and Path(report).expanduser().is_dir():
        raise DesignError(f"{report}: is a folder; name a file for the report")
    if isinstance(design, Design) or not is_rexs(design):
        design, source = open_design(design)
        with source.locating():
            results = _rated(design, fem, alternatives, progress)
    elif alternatives:
        raise DesignError(f"alternatives: {design} is a REXS file, which states every gear; leave the option out")
    else:
        results = _imported(design)
        results = _with_root_checks(results, within("Finite elements", progress)) if fem else results
    if report is not None:
        from gearcad.report.page import write_report

        write_report(results, Path(report).expanduser())
    return results


def build(
    design: Design | str | Path,
    directory: str | Path,
    *,
    stl: bool = False,
    fem: bool = False,
    alternatives: bool = False,
    progress: Progress = quiet,
) -> "BuildResults":
    """Size, rate, model, check and draw a gearbox, and write its files into `directory`.

    The files are written even if the results have error findings. If it raises, `directory` is as it was.
    """
    from gearcad import output
    from gearcad.workers import workers

    design, source = open_design(design)
    directory = Path(directory).expanduser()
    output.check_free(directory, _FIXED_FILES)
    with source.locating(), ExitStack() as running:
        pool = running.enter_context(workers(preload=_WORKER_MODULES))
        from gearcad.building import write_build

        progress("Sizing and rating")
        results = _rated(design, fem, alternatives, progress)
        # The workers must have stopped writing before the staged folder is cleared away.
        with output.staged(directory) as folder, running:
            return write_build(results, folder, directory, pool, progress, stl)


def check(design: Design | str | Path, *, progress: Progress = quiet) -> "CheckResults":
    """Size, rate and model a gearbox, and check its clearances. Nothing is written."""
    from gearcad.workers import workers

    design, source = open_design(design)
    with source.locating(), workers(preload=("gearcad.solids.tessellation", "gearcad.checking")) as pool:
        from gearcad.checking import check_design

        progress("Sizing and rating")
        return check_design(size(design, within("Sizing and rating", progress)), pool, progress)


def assembly(design: Design | str | Path) -> "cadquery.Assembly":
    """Size a gearbox, and return it as a cadquery assembly, with one named child for each instance of a part."""
    from gearcad.solids.interop import cadquery_assembly

    return cadquery_assembly(rate(design).gearbox)
