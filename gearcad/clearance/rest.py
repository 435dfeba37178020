"""Parts that do not turn against each other: overlaps, contacts that are not meant, and parts that nothing holds."""

from collections.abc import Iterable, Iterator, Sequence

from gearcad.clearance.measuring.neighbours import Question, meetings, neighbours
from gearcad.clearance.measuring.pairs import Meeting, within
from gearcad.clearance.members import PlacedPart, locked, positions
from gearcad.clearance.records import TOUCH, Clearance, GapKind, Outcomes, in_range, place, point
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.parts.features import PartKind

PLAY = 1.0  # mm; a bearing, or a face that guides a moving part, holds it across this gap
_GUIDES = (PartKind.BEARING, PartKind.BUSH)

Pair = tuple[PlacedPart, PlacedPart]


def collision(
    names: tuple[str, str], found: Meeting, speed_range: str | None = None, how: str = "overlaps"
) -> tuple[Clearance, Finding]:
    at, depth = point(found.at), -found.gap
    volume = f"{found.volume:.0f}" if found.volume >= 100 else f"{found.volume:.3g}"
    message = (
        f"{how} {names[1]} by {depth:.3f} mm ({volume} mm³) at {place(at)}{in_range(speed_range)}; "
        f"move one of them, or take at least {depth:.3f} mm off it there"
    )
    return found.record(GapKind.OVERLAP, names, 0.0, False, speed_range), error(Code.COLLISION, names[0], message)


def _cases(members: Sequence[PlacedPart]) -> Iterator[tuple[PlacedPart, PlacedPart, str | None]]:
    """Yield the pairs that may meet, once for each distinct position of the sliding parts."""
    travel = max((abs(shift) for member in members for shift in member.instance.travel.values()), default=0.0)
    bodies = [member.body for member in members]
    pairs = set(neighbours(bodies, TOUCH))
    if travel:
        pairs |= {(i, j) for i, j in neighbours(bodies, 2 * travel) if len(positions(members[i], members[j])) > 1}
    for a, b in ((members[i], members[j]) for i, j in sorted(pairs)):
        distinct = {a.shift(at) - b.shift(at): at for at in reversed(positions(a, b)) if locked(a, b, at)}
        yield from ((a, b, position) for position in distinct.values())


def check_rest(members: Sequence[PlacedPart], contacts: list[Pair]) -> Outcomes:
    """Check each pair in each position of the sliding parts. Those that prove to touch are added to `contacts`."""
    cases = list(_cases(members))
    questions = [
        Question(a.body.shifted(a.shift(at)), b.body.shifted(b.shift(at)), None if a.may_touch(b) else TOUCH)
        for a, b, at in cases
    ]
    for (a, b, position), found in zip(cases, meetings(questions), strict=True):
        if found is None:
            continue
        contacts.append((a, b))
        if found.gap < -TOUCH:
            yield from collision((a.name, b.name), found, position)
        elif not a.may_touch(b):
            at = point(found.at)
            yield Clearance(GapKind.AT_REST, (a.name, b.name), 0.0, TOUCH, False, at=at, range=position)
            message = f"touches {b.name} at {place(at)}{in_range(position)}, where no contact is meant"
            yield warning(Code.CONTACT, a.name, f"{message}; leave a gap there, as tolerances may make it press")


def check_held(members: Sequence[PlacedPart], contacts: Iterable[Pair]) -> Iterator[Finding]:
    """Report each part, or group of parts, that no chain of contacts joins to the rest."""
    groups = {member: [member] for member in members}

    def join(a: PlacedPart, b: PlacedPart) -> None:
        large, small = sorted((groups[a], groups[b]), key=len, reverse=True)
        if large is not small:
            large += small
            groups.update(dict.fromkeys(small, large))

    for a, b in contacts:
        join(a, b)
    near = [(members[i], members[j]) for i, j in neighbours([member.body for member in members], PLAY)]
    for a, b in sorted(near, key=lambda pair: len(pair[0].body.mesh.triangles) + len(pair[1].body.mesh.triangles)):
        if groups[a] is not groups[b] and a.may_touch(b) and locked(a, b, None):
            guided = a.instance.travel != b.instance.travel or a.part.kind in _GUIDES or b.part.kind in _GUIDES
            if within(a.body, b.body, PLAY if guided else 0.0):
                join(a, b)
    for group in sorted({id(group): group for group in groups.values()}.values(), key=len, reverse=True)[1:]:
        first, *others = sorted(member.name for member in group)
        company = f"nothing but {', '.join(others[:4])}{' and more' * (len(others) > 4)}" if others else "nothing"
        yield error(Code.LOOSE_PART, first, f"touches {company}, so nothing holds it; move it onto its seat")
