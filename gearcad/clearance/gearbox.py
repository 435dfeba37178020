"""Every clearance check of a gearbox that has been laid out."""

from collections.abc import Mapping, Sequence

from gearcad.clearance.end_float import check_end_float
from gearcad.clearance.foreign import as_bodies, unchecked
from gearcad.clearance.measuring.placed import with_parts
from gearcad.clearance.members import PlacedPart, members
from gearcad.clearance.meshing import check_meshes
from gearcad.clearance.records import Checked, Outcomes
from gearcad.clearance.rest import Pair, check_held, check_rest
from gearcad.clearance.running import check_running
from gearcad.clearance.space import check_keep_out, check_size
from gearcad.solids.plain import Occurrence, Tessellation
from gearcalc.analysis.assembly.fitter import check_fitting
from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.design.schema.machine import LEAST_GAP
from gearcalc.findings import Severity
from gearcalc.results import Results


def _checks(results: Results, placed: Sequence[PlacedPart], keep_out: Sequence[Occurrence]) -> Outcomes:
    gearbox, layout = results.gearbox, results.design.layout
    in_mesh = [(pair, results.stages[mesh.stage].meshes[mesh.index].gears) for mesh, pair in gearbox.in_mesh()]
    contacts: list[Pair] = []
    yield from check_meshes(results, {member.name: member for member in placed})
    yield from check_rest(placed, contacts)
    running = Checked.of(check_running(placed, in_mesh, layout.running_gap or LEAST_GAP, contacts))
    yield from running.clearances
    yield from running.findings
    if gearbox.shafts:
        yield from check_held(placed, contacts)
        yield from check_end_float(results, placed, running.clearances, in_mesh)
    yield from check_reach(gearbox)
    yield from check_fitting(gearbox)
    if layout.max_size:
        yield from check_size(gearbox, layout.max_size)
    yield from unchecked(keep_out)
    yield from check_keep_out(placed, as_bodies(keep_out))


def check_gearbox(results: Results, meshes: Mapping[str, Tessellation], keep_out: Sequence[Occurrence] = ()) -> Checked:
    """Check a gearbox, given the mesh of each of its parts, and the solids of its `keep_out` file.

    A fault that the rating has reported is not reported again.
    """
    placed = members(results.gearbox, meshes)
    checked = Checked.of(_checks(results, placed, keep_out))
    known = {(finding.code, finding.subject, finding.severity) for finding in results.findings}
    known |= {(code, subject, Severity.WARNING) for code, subject, _ in known}
    bodies = [*(member.body for member in placed), *as_bodies(keep_out)]
    findings = (found for found in checked.findings if (found.code, found.subject, found.severity) not in known)
    return Checked(with_parts(checked.clearances, bodies), tuple(findings))
