"""Writes the files of one build. Workers make each part's solid and sheet, while this process joins them up."""

import os
import pickle
from concurrent.futures import Executor, as_completed
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from gearcad import __version__
from gearcad.bom import bom_csv, part_records
from gearcad.checking import read_keep_out
from gearcad.clearance import check_gearbox
from gearcad.output import is_safe
from gearcad.results import BuildResults, extended
from gearcad.solids.files.step import write_assembly, write_part
from gearcad.solids.plain import Model
from gearcalc.exchange.writing import rexs_text
from gearcalc.findings import Code, DesignError, Finding, error
from gearcalc.parts.features import Holes, Part
from gearcalc.recording import design_text
from gearcalc.records import to_json
from gearcalc.results import Results
from gearcalc.sizing import Progress

if TYPE_CHECKING:
    from gearcad.drawings.writers.pdf import Page

_ASSEMBLY_SHEET = "drawings/assembly.dxf"


def _step(part: Part) -> str:
    return f"parts/{part.name}.step"


def _sheet(part: Part) -> str:
    return f"drawings/{part.name}.dxf"


def _effort(part: Part) -> int:
    """A rough rank of a part's work, so that the longest jobs start first."""
    return part.made * (len(part.features) + 5 * sum(bool(segment.teeth) for segment, _ in part.segments))


def _sheet_can_wait(part: Part) -> bool:
    """Whether a part is only drilled. Its sheet then does without the solid, or can make it again at little cost."""
    return all(isinstance(feature, Holes) for feature in part.features[1:])


def _model_bought(part: Part) -> tuple[Model, None]:
    from gearcad.solids.models import model

    return model(part), None


def _draw(name: str | None, results: Results, masses: dict[str, float], folder: Path) -> "Page | Finding":
    """Draw a part's sheet, or the assembly's. One that fails is reported, and does not cost the user the others."""
    from gearcad.drawings.sheets import write_sheet

    path = folder / (_sheet(results.gearbox.parts[name]) if name else _ASSEMBLY_SHEET)
    try:
        return write_sheet(results, name, masses, path)
    except Exception as fault:
        if isinstance(fault, OSError | DesignError) or os.environ.get("GEARCAD_DEBUG"):
            raise
        path.unlink(missing_ok=True)
        cause = f"{type(fault).__name__}: {fault}"
        return error(Code.DRAWING, name or "assembly", f"its sheet is missing, through a fault in gearcad ({cause})")


def _make(name: str, results: Results, folder: Path, stl: bool) -> tuple[Model, "Page | Finding | None"]:
    """The work on one made part. A sheet that needs its solid is drawn by the worker that holds it."""
    from gearcad.solids.models import model

    part = results.gearbox.parts[name]
    made = model(part)
    write_part(made, folder / _step(part))
    if stl:
        from gearcad.solids.files.meshes import write_stl

        write_stl(made, folder / f"parts/{name}.stl")
    return made, None if _sheet_can_wait(part) else _draw(name, results, {name: made.mass}, folder)


def _draw_outlines(results: Results, folder: Path) -> None:
    from gearcad.drawings.writers.profile import write_outline

    for gear in (gear for stage in results.stages for gear in stage.gears):
        write_outline(gear.tooth_form(), folder / f"outlines/{gear.name}.dxf")


def _bind(pages: list["Page"], title: str, folder: Path) -> None:
    from gearcad.drawings.writers.pdf import write_pdf

    write_pdf(pages, folder / "drawings.pdf", title)


def write_build(
    results: Results, folder: Path, home: Path, pool: Executor, progress: Progress, stl: bool = False
) -> BuildResults:
    """Write every file of a rated design into the empty `folder`, from where they will be moved to `home`."""
    gearbox = results.gearbox
    made = [part for part in gearbox.parts.values() if part.made]
    if unsafe := [part.name for part in made if not is_safe(part.name) or _sheet(part) == _ASSEMBLY_SHEET]:
        raise DesignError(*(f'"{name}" cannot be a part\'s file name; rename its stage or shaft' for name in unsafe))
    for name in ("parts", "drawings", "outlines"):
        (folder / name).mkdir()

    progress("Modelling and drawing")
    # A thread pickles each job when its turn comes. It gets a copy, whose cached properties nothing fills in meanwhile.
    sent: Results = pickle.loads(pickle.dumps(results))
    keep_out = pool.submit(read_keep_out, results.design.layout.keep_out)
    jobs = [
        pool.submit(_make, part.name, sent, folder, stl) if part.made else pool.submit(_model_bought, part)
        for part in sorted(gearbox.parts.values(), key=_effort, reverse=True)
    ]
    # These load while the workers are busy.
    from gearcad.clearance.marks import write_collisions
    from gearcad.solids.files.meshes import write_gltf

    for count, job in enumerate(as_completed(jobs), 1):
        progress(f"Modelling and drawing: {count} of {len(jobs)} parts, {job.result()[0].part.name}")
    finished = {model.part.name: (model, page) for model, page in (job.result() for job in jobs)}
    models = {name: finished[name][0] for name in gearbox.parts}
    masses = {name: model.mass for name, model in models.items()}
    # These keep the workers busy while this process checks the clearances.
    assembly_sheet = pool.submit(_draw, None, sent, masses, folder)
    later = {part.name: pool.submit(_draw, part.name, sent, masses, folder) for part in made if _sheet_can_wait(part)}
    outlines = pool.submit(_draw_outlines, sent, folder)

    progress("Writing the assembly")
    write_assembly(gearbox, models, folder / "assembly.step")
    write_gltf(gearbox, models, folder / "assembly.glb")

    progress("Checking clearances")
    meshes = {name: model.mesh for name, model in models.items()}
    checked = check_gearbox(results, meshes, keep_out.result())
    write_collisions(checked.clearances, folder)

    progress("Finishing the sheets")
    sheets = [*(finished[part.name][1] or later[part.name].result() for part in made), assembly_sheet.result()]
    faults = [sheet for sheet in sheets if isinstance(sheet, Finding)]
    pages = [sheet for sheet in sheets if sheet and not isinstance(sheet, Finding)]
    binding = pool.submit(_bind, pages, results.name, folder)

    drawn = {part.name: _sheet(part) for part in made if (folder / _sheet(part)).exists()}
    parts = part_records(gearbox, masses, {part.name: _step(part) for part in made}, drawn)
    weighed = replace(results, mass=sum(part.mass * part.quantity for part in parts))
    rating = extended(weighed, (*checked.findings, *faults))
    built = BuildResults(**rating, clearances=checked.clearances, parts=parts, directory=home)
    (folder / "design.toml").write_text(design_text(results, home), encoding="utf-8")
    (folder / "gearbox.rexs").write_text(rexs_text(results, __version__), encoding="utf-8")
    (folder / "results.json").write_text(to_json(built), encoding="utf-8")
    (folder / "bom.csv").write_text(bom_csv(parts), encoding="utf-8-sig")  # Excel needs the mark
    progress("Writing the report")
    from gearcad.report.page import write_report
    from gearcad.report.scene import scene_of

    write_report(built, folder / "report.html", scene_of(results, meshes))
    outlines.result()
    binding.result()
    return built
