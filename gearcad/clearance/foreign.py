"""Overlaps and gaps among solids of which nothing else is known, such as those of a STEP file."""

from collections.abc import Iterable, Iterator

from gearcad.clearance.measuring.neighbours import Question, meetings, neighbours
from gearcad.clearance.measuring.placed import PlacedSolid, with_parts
from gearcad.clearance.records import TOUCH, Checked, GapKind, Outcomes, place, point
from gearcad.clearance.rest import collision
from gearcad.solids.plain import Occurrence
from gearcalc.findings import Code, Finding, error, warning

LISTED = 1.0  # mm; gaps are listed up to this, or up to a greater least gap


def as_bodies(solids: Iterable[Occurrence]) -> list[PlacedSolid]:
    return [PlacedSolid(solid.name, solid.mesh, solid.matrix) for solid in solids if solid.mesh]


def unchecked(solids: Iterable[Occurrence]) -> Iterator[Finding]:
    for solid in (solid for solid in solids if not solid.mesh):
        if solid.misplaced:
            message = (
                "is placed mirrored or scaled, which the kernel does not follow, so its placement and its gaps cannot "
                "be trusted; save it as a part of its own in that shape, and export the assembly again"
            )
            yield error(Code.PLACEMENT, solid.name, message)
        else:
            message = "is not a closed solid, and was not checked; sew its faces into a solid and export it again"
            yield warning(Code.OPEN_SURFACE, solid.name, message)


def _checks(solids: list[Occurrence], least_gap: float | None) -> Outcomes:
    yield from unchecked(solids)
    bodies, reach = as_bodies(solids), max(least_gap or 0.0, LISTED)
    questions = [Question(bodies[i], bodies[j], reach) for i, j in neighbours(bodies, reach)]
    for (a, b, _), found in zip(questions, meetings(questions), strict=True):
        if found and found.gap < -TOUCH:
            yield from collision((a.name, b.name), found)
        elif found and found.gap > TOUCH:
            at, passed = point(found.at), least_gap is None or found.gap > least_gap - TOUCH / 5
            yield found.record(GapKind.AT_REST, (a.name, b.name), least_gap, passed)
            if least_gap and not passed:
                message = f"is {found.gap:.3f} mm from {b.name} at {place(at)}, less than {least_gap:g} mm"
                yield error(Code.CLEARANCE, a.name, f"{message}; make {least_gap - found.gap:.3f} mm more room there")


def check_solids(solids: list[Occurrence], least_gap: float | None = None) -> Checked:
    """Report each overlap, and each gap below `least_gap`. Solids that just touch, or fit exactly, are in order."""
    checked = Checked.of(_checks(solids, least_gap))
    return Checked(with_parts(checked.clearances, as_bodies(solids)), checked.findings)
