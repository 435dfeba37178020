"""The rows of hubs, spacers and bearings on a shaft: where each abuts, and what takes up the sum of its tolerances."""

from collections.abc import Iterator
from itertools import pairwise

from gearcalc.model.bearings import Role
from gearcalc.model.bodies import Retainer, RetainerKind, Shaft
from gearcalc.model.couplings import Hub
from gearcalc.parts.features import Size
from gearcalc.parts.segments import spans
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK

TOUCHING = 0.01  # mm along the shaft
_BETWEEN_SHOULDERS = (0.1, -0.1)


def _row(shaft: Shaft, index: int) -> tuple[float, list[Retainer]]:
    """Return the shoulder against which a bearing's row is clamped, and the spacers on the way there."""
    support, spacers = shaft.bearings[index], []
    face = support.start if index else support.end
    rings: list[Hub | Retainer] = [*shaft.hubs, *(ring for ring in shaft.retainers if ring.kind == RetainerKind.SPACER)]
    while ring := next((r for r in rings if abs((r.end if index else r.start) - face) < TOUCHING), None):
        spacers += [ring] if isinstance(ring, Retainer) else []
        face = ring.start if index else ring.end
    return face, spacers


def between_shoulders(shaft: Shaft) -> Iterator[Size]:
    """Yield the length between the two shoulders from which the rows run to the bearings, on the shaft's own Z."""
    steps = [(low, segment.diameter / 2) for low, _, segment in spans(shaft.segments)]
    ends = [
        (0.0, -max(radius, below), z)
        for index in range(len(shaft.bearings))
        for (_, below), (z, radius) in pairwise(steps)
        if abs(z + shaft.start - _row(shaft, index)[0]) < TOUCHING and (below < radius) != index
    ]
    if len(ends) == 2 and ends[0][2] < ends[1][2]:
        yield Size("between shoulders", "z", ends[0], ends[1], _BETWEEN_SHOULDERS)


def _needs_setting(shaft: Shaft) -> bool:
    """Whether no cover can be faced to set opposed bearings, as they lie in pedestals or back to back."""
    opposed = [support for support in shaft.bearings if support.role == Role.OPPOSED]
    return bool(opposed) and (opposed[0].thrust_side > 0 or all(support.pedestal for support in opposed))


def spacer_notes(shaft: Shaft, spacer: Retainer) -> Iterator[str]:
    """Have one spacer ground to fit in each row that no nut clamps and no cover sets."""
    rows = [_row(shaft, index)[1] for index in range(len(shaft.bearings))]
    stock = f"Deliver {FITTING_STOCK:g} longer: it is ground at assembly"
    if _needs_setting(shaft) and [spacer] == [*rows[0], *rows[1]][:1]:
        yield f"{stock}, to set the bearings' end play."
    for index, support in enumerate(shaft.bearings):
        clips = (ring for ring in shaft.retainers if ring.kind == RetainerKind.CIRCLIP)
        beside = any(min(abs(clip.start - support.end), abs(support.start - clip.end)) < 0.5 for clip in clips)
        if beside and [spacer] == rows[index][:1]:
            yield f"{stock}, until the circlip goes in with 0 to 0.1 of play."


def shoulder_notes(shaft: Shaft) -> Iterator[str]:
    if _needs_setting(shaft) and not any(_row(shaft, index)[1] for index in (0, 1)):
        yield (
            f"Leave {FITTING_STOCK:g} on the shoulder of the left bearing seat: it is ground at assembly, "
            "to set the bearings' end play."
        )
