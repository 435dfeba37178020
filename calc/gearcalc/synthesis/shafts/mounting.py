"""Checks, on a shaft's finished description, that it can be put together and then stays together."""

from collections.abc import Iterator
from dataclasses import dataclass

from gearcalc.findings import Code, Finding, error
from gearcalc.model.bearings import Role
from gearcalc.model.bodies import RetainerKind, Shaft
from gearcalc.parts.segments import Spline, Surface, spans
from gearcalc.synthesis.layout.topology import SIDES, Side

_TOUCHING = 0.01  # mm
_LEAST_LAND = 0.2  # mm of radius on which two faces must overlap


@dataclass(frozen=True)
class _Ring:
    """Anything that slides onto the shaft."""

    name: str
    start: float
    end: float
    bore: float
    spline: Spline | None = None
    grips: bool = False  # it holds itself, by a thread or in a groove
    opens: bool = False  # it is sprung over the shaft
    held: tuple[bool, bool] = (False, False)  # an opposed bearing's, by the housing

    def face(self, side: Side) -> float:
        return self.end if side > 0 else self.start


def _rings(shaft: Shaft) -> list[_Ring]:
    bores = [min(hub.bore, key=lambda segment: segment.diameter) for hub in shaft.hubs]
    rings = [_Ring(h.carries, h.start, h.end, b.diameter, b.spline) for h, b in zip(shaft.hubs, bores, strict=True)]
    for support in shaft.bearings:
        held = support.held if support.role == Role.OPPOSED else (False, False)
        rings.append(_Ring(support.name, support.start, support.end, support.catalogue.d, held=held))
    for ring in (ring for ring in shaft.retainers if ring.kind != RetainerKind.STOP_RING):
        name = f"the {ring.kind} at z = {ring.start:.0f}"
        rings.append(
            _Ring(
                name,
                ring.start,
                ring.end,
                ring.bore,
                None,
                ring.kind != RetainerKind.SPACER,
                ring.kind == RetainerKind.CIRCLIP,
            )
        )
    return rings


def _is_held(shaft: Shaft, rings: list[_Ring], ring: _Ring, side: Side) -> bool:
    """Whether a shoulder, or a row of rings that ends in one that holds, keeps a ring from moving to one side."""
    if ring.grips or ring.held[side > 0]:
        return True
    face, bore = ring.face(side), ring.spline.hub_major if ring.spline else ring.bore
    for low, high, segment in spans(shaft.segments, shaft.start):
        if abs((low if side > 0 else high) - face) < _TOUCHING and segment.diameter >= bore + 2 * _LEAST_LAND:
            return True
    behind = (other for other in rings if abs((other.start if side > 0 else other.end) - face) < _TOUCHING)
    return any(_is_held(shaft, rings, other, side) for other in behind)


def _obstacle(shaft: Shaft, ring: _Ring, side: Side) -> float:
    """The greatest diameter between a ring's seat and one end of the shaft that its bore does not pass; or 0."""
    passed = (
        segment
        for low, high, segment in spans(shaft.segments, shaft.start)
        if (high > ring.start + _TOUCHING if side > 0 else low < ring.end - _TOUCHING)
        and not (segment.role == Surface.SPIGOT and ring.start < (low + high) / 2 < ring.end)  # its own
    )
    blocking = (
        s.diameter for s in passed if s.diameter > ring.bore + 1e-6 and not (ring.spline and s.spline == ring.spline)
    )
    return max(blocking, default=0.0)


def mounting_findings(shaft: Shaft, floats: bool) -> Iterator[Finding]:
    """`floats` says that its bearings, if it has any, are not meant to locate it."""
    rings = _rings(shaft)
    for side, way in zip(SIDES, ("-Z", "+Z"), strict=True):
        if loose := [ring.name for ring in rings if not _is_held(shaft, rings, ring, side)]:
            message = (
                f"Nothing holds {' and '.join(loose)} towards {way}. Change the shaft's sizes or its gears' bores."
            )
            yield error(Code.AXIAL_HOLD, shaft.name, message)
    obstacles = [(min(_obstacle(shaft, ring, side) for side in SIDES), ring) for ring in rings if not ring.opens]
    for blocking, ring in {blocking: ring for blocking, ring in reversed(obstacles) if blocking}.items():
        message = (
            f"The bore of {ring.name}, Ø{round(ring.bore, 1):g}, cannot pass over Ø{round(blocking, 1):g} to reach "
            "its seat. Use larger bearings or bores."
        )
        yield error(Code.ASSEMBLY, shaft.name, message)
    for side, way in zip(SIDES, ("-Z", "+Z"), strict=True):
        if not floats and not any(s.held[side > 0] and s.role != Role.FLOATING for s in shaft.bearings):
            yield error(Code.AXIAL_HOLD, shaft.name, f"No bearing holds it towards {way}. Let one of them locate it.")
