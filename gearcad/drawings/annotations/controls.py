"""Datums, geometric tolerances and surface finish of a round part, from the roles of its surfaces."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from gearcad.drawings.annotations.limits import standard_tolerance
from gearcad.drawings.geometry.surfaces import CLOSE, Cylinder, EndFace, Surfaces
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.symbols import Mark
from gearcalc.parts.features import Part, PartKind
from gearcalc.parts.segments import FITTED_FINISH, Surface
from gearcalc.rating.results import GearResult

Control = tuple[Cylinder | EndFace, Mark]


def _zone(value: float) -> str:
    """Write a tolerance, rounded to whole micrometres."""
    return number(max(0.002, math.floor(value * 1000 + 0.5) / 1000))


def datums(part: Part, surfaces: Surfaces) -> tuple[Cylinder, ...]:
    """Return the one cylinder that sets a part's axis, or the two that do so together."""
    if part.kind == PartKind.SPACER:  # its faces matter, not its axis
        return ()
    seats = [c for c in surfaces.cylinders if c.segment.is_seat]
    for role in (Surface.BEARING_SEAT, Surface.BEARING_BORE):
        if len(found := [c for c in seats if c.segment.role == role]) > 1:
            return found[0], found[-1]
    seats += [c for c in surfaces.cylinders if c.segment.spline or (c.segment.thread and part.kind == PartKind.NUT)]
    teeth = [c for c in surfaces.cylinders if c.segment.teeth]
    if teeth and not seats:  # a plain blank is held by its bore, or else by its largest diameter
        plain = [c for c in surfaces.cylinders if not c.segment.teeth and c.outer != teeth[0].outer]
        seats = plain or teeth
    bore_first = part.kind != PartKind.COVER
    return tuple(sorted(seats, key=lambda c: (c.outer == bore_first, c.start - c.end))[:1])


def datum_name(chosen: Sequence[Cylinder]) -> str:
    return "-".join("AB"[: len(chosen)])


def _cylinder_marks(cylinder: Cylinder, chosen: Sequence[Cylinder]) -> Iterator[Mark]:
    segment, size, datum = cylinder.segment, cylinder.segment.diameter, datum_name(chosen)
    if chosen == (cylinder,) and (segment.spline or segment.thread):
        yield from (symbols.note(f"Axis of the {'flanks' if segment.spline else 'thread'}"), symbols.datum("A"))
        return
    if segment.spline and chosen:
        yield symbols.note("On the flanks")
    if cylinder in chosen:
        # Half the grade below that of the fit, as bearing makers ask of a seat.
        zone, letter = _zone(standard_tolerance(size, min(segment.grade, 8) - 1) / 2), "AB"[chosen.index(cylinder)]
        if len(chosen) > 1:
            yield symbols.frame("run-out", zone, datum, names=letter)
        else:
            yield symbols.frame("cylindricity", zone, names=letter)
    elif chosen and (segment.is_seat or segment.teeth or segment.spline):
        yield symbols.frame("run-out", _zone(standard_tolerance(size, segment.run_out_grade)), datum)


def _shoulders(surfaces: Surfaces) -> Iterator[tuple[EndFace, int]]:
    """Yield the shoulders that locate something, with the IT grade of their axial run-out."""
    for seat in (c for c in surfaces.cylinders if c.segment.is_seat):
        role = seat.segment.role
        if role.holds_bearing or role == Surface.HUB_SEAT or (role != Surface.SEAL_SEAT and not surfaces.slender):
            yield from ((face, role.shoulder_grade) for face in surfaces.shoulders(seat))
    for hub, groove in product(surfaces.of(Surface.HUB_SEAT), surfaces.of(Surface.RUN_OUT)):
        if hub.segment.spline and hub.adjoins(groove):  # the groove lies between the spline and its shoulder
            behind = (face for face in surfaces.shoulders(groove) if face.high > hub.radius + CLOSE)
            yield from ((face, hub.segment.role.shoulder_grade) for face in behind)
    for groove in surfaces.of(Surface.FORK_GROOVE):
        yield from ((face, groove.segment.role.shoulder_grade) for face in surfaces.shoulders(groove))


def _joint_faces(part: Part, surfaces: Surfaces) -> Iterator[tuple[EndFace, int]]:
    if part.kind in (PartKind.HOUSING, PartKind.CARRIER):  # the faces of joints and of cheeks
        stated = [point[2] for size in part.sizes if size.axis == "z" for point in (size.start, size.end)]
        yield from ((face, 6) for face in surfaces.faces_at(*stated or (surfaces.start, surfaces.end)))
    if part.kind == PartKind.NUT:
        yield from ((face, 7) for face in surfaces.faces_at(surfaces.start, surfaces.end))


def _located_faces(part: Part, surfaces: Surfaces, gears: Sequence[GearResult]) -> Iterator[tuple[EndFace, float]]:
    """Yield the faces that locate something, with their axial run-out."""
    for face, grade in (*_shoulders(surfaces), *_joint_faces(part, surfaces)):
        yield face, standard_tolerance(2 * face.high, grade)
    if part.kind == PartKind.GEAR and gears and not surfaces.slender:
        # A wobble of the blank may use a fifth of the helix tolerance, but need not be less than IT4.
        gear = gears[0]
        for z in (surfaces.start, surfaces.end):
            face = max(surfaces.faces_at(z), key=lambda face: face.high)
            wobble = 0.2 * 2 * face.high / gear.b * gear.F_betaT / 1000
            least, most = (standard_tolerance(2 * face.high, grade) for grade in (4, 7))
            yield face, min(max(wobble, least), most)


def _spacer_faces(surfaces: Surfaces) -> Iterator[Control]:
    finest = min(c.segment.roughness or FITTED_FINISH for c in surfaces.cylinders)
    zone, ground = _zone(standard_tolerance(2 * surfaces.radius, 5)), symbols.finish(min(finest, FITTED_FINISH))
    yield surfaces.faces_at(surfaces.start)[0], symbols.pile(ground, symbols.frame("flatness", zone, names="A"))
    yield surfaces.faces_at(surfaces.end)[0], symbols.pile(ground, symbols.frame("parallelism", zone, "A"))


def controls(part: Part, surfaces: Surfaces, gears: Sequence[GearResult]) -> Iterator[Control]:
    chosen = datums(part, surfaces)
    for cylinder in surfaces.distinct():
        segment, marks = cylinder.segment, list(_cylinder_marks(cylinder, chosen))
        # What slides in a fork's groove, or on a washer, bears on its faces: they take the finish.
        if segment.role == Surface.FORK_GROOVE:
            flanks = surfaces.shoulders(cylinder)
            yield from ((face, symbols.finish(segment.roughness)) for face in flanks if segment.roughness)
        elif segment.finish and part.kind != PartKind.SPACER:
            marks.insert(0, symbols.finish(segment.finish))
        if marks:
            yield cylinder, symbols.pile(*marks)
    if chosen:
        for face, run_out in dict(_located_faces(part, surfaces, gears)).items():
            yield face, symbols.frame("run-out", _zone(run_out), datum_name(chosen))
    elif part.kind == PartKind.SPACER:
        yield from _spacer_faces(surfaces)
