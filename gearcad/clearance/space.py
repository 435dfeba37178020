"""The space that a gearbox may take: an overall size, and bodies that it must keep out of."""

from collections.abc import Iterator, Sequence

from gearcad.clearance.measuring.pairs import Meeting, meeting
from gearcad.clearance.measuring.placed import PlacedSolid
from gearcad.clearance.members import PlacedPart
from gearcad.clearance.records import TOUCH, Clearance, GapKind, Outcomes, place, point
from gearcad.clearance.running import LISTED
from gearcad.clearance.sweeps import against_still
from gearcalc.analysis.assembly.envelope import SIDES, outer_size, size_findings
from gearcalc.findings import Code, error
from gearcalc.model.gearbox import Gearbox


def check_size(gearbox: Gearbox, max_size: Sequence[float]) -> Outcomes:
    size = outer_size(gearbox)
    for side, value, limit in zip(SIDES, size, max_size, strict=True):
        yield Clearance(GapKind.SIZE, (side, "max_size"), limit - value, 0.0, value <= limit)
    yield from size_findings(size, max_size)


def _meetings(members: Sequence[PlacedPart], body: PlacedSolid) -> Iterator[tuple[PlacedPart, Meeting]]:
    """Yield every overlap, and each gap that is less than those before it."""
    reach = LISTED
    for member in members:
        for shift in {0.0, *member.instance.travel.values()}:
            if member.rotors:
                found = against_still(member, shift, body, reach)
            else:
                found = meeting(member.body.shifted(shift), body, reach)
            if found:
                reach = min(reach, max(found.gap, TOUCH))
                yield member, found


def check_keep_out(members: Sequence[PlacedPart], bodies: Sequence[PlacedSolid]) -> Outcomes:
    """Turning parts count with all that they sweep, and sliding parts in each position."""
    for body in bodies:
        found = sorted(_meetings(members, body), key=lambda pair: pair[1].gap)
        inside = [pair for pair in found if pair[1].gap < -TOUCH]
        for member, met in inside or found[:1]:
            yield met.record(GapKind.KEEP_OUT, (member.name, body.name), 0.0, not inside)
        if inside:
            (member, met), others = inside[0], len({pair[0] for pair in inside}) - 1
            message = f"reaches {-met.gap:.2f} mm into the keep-out body {body.name} at {place(point(met.at))}"
            message += f", as do {others} more parts" if others > 1 else ", as does one more part" * others
            yield error(Code.ENVELOPE, member.name, f"{message}; make the gearbox smaller there, or move that body")
