"""The job of `gearcad check`: the clearances of a design, or of any STEP file, without drawing anything."""

from concurrent.futures import Executor, as_completed
from dataclasses import dataclass
from pathlib import Path

from gearcad.clearance import Clearance, check_gearbox
from gearcad.clearance.foreign import check_solids
from gearcad.results import CheckResults, extended
from gearcad.solids.plain import Occurrence, Tessellation
from gearcalc.findings import DesignError, Finding, passes
from gearcalc.parts.features import Part
from gearcalc.results import FORMAT, Results
from gearcalc.sizing import Progress


@dataclass(frozen=True, kw_only=True)
class StepResults:
    format: int = FORMAT
    name: str
    passed: bool
    findings: tuple[Finding, ...]
    solids: int  # how many were checked
    clearances: tuple[Clearance, ...]


def _mesh(part: Part) -> Tessellation:
    from gearcad.solids.tessellation import part_mesh

    return part_mesh(part)


def read_keep_out(path: Path | None) -> list[Occurrence]:
    if path is None:
        return []
    from gearcad.solids.files.reading import read_step

    try:
        return read_step(path)
    except DesignError as refusal:
        raise DesignError(*(f"layout.keep_out: {problem}" for problem in refusal.problems)) from None


def check_design(results: Results, pool: Executor, progress: Progress) -> CheckResults:
    gearbox, reading = results.gearbox, pool.submit(read_keep_out, results.design.layout.keep_out)
    placed = sorted(gearbox.placed.values(), key=lambda part: -len(part.features))
    jobs = {pool.submit(_mesh, part): part.name for part in placed}
    for count, job in enumerate(as_completed(jobs), 1):
        progress(f"Modelling: {count} of {len(jobs)} parts, {jobs[job]}")
    meshes, keep_out = {name: job.result() for job, name in jobs.items()}, reading.result()
    progress("Checking clearances")
    checked = check_gearbox(results, meshes, keep_out)
    return CheckResults(**extended(results, checked.findings), clearances=checked.clearances)


def check_step(path: Path, least_gap: float | None, progress: Progress) -> StepResults:
    progress("Reading the file")
    from gearcad.solids.files.reading import read_step

    solids = read_step(path)
    progress("Checking clearances")
    checked, count = check_solids(solids, least_gap), sum(solid.mesh is not None for solid in solids)
    return StepResults(name=path.name, passed=passes(checked.findings), solids=count, **vars(checked))
