"""The notes on a part's sheet: what a shop would otherwise have to ask."""

import math
from collections.abc import Iterator, Sequence

from gearcad.drawings.annotations.direct_sizes import is_simple
from gearcad.drawings.annotations.limits import standard_tolerance
from gearcad.drawings.annotations.material_notes import blank_note, treatment_notes
from gearcad.drawings.annotations.tool_room import tool_notes
from gearcad.drawings.geometry.surfaces import SHARP, Surfaces, segments, usual
from gearcad.drawings.paper.items import number
from gearcad.drawings.register import DrawingRegister
from gearcalc.data.bolts import SCREWS, screw
from gearcalc.geometry.form import Hand
from gearcalc.parts.features import Holes, Part, PartKind, Purpose, Vector
from gearcalc.parts.metal import bounds
from gearcalc.parts.segments import Surface

_BALANCED_FROM = 1800.0  # rpm
_APEX = 0.1  # mm


def _largest_size(part: Part) -> float:
    low, high = bounds(part)
    return float(max(high - low))


def _gears(register: DrawingRegister, part: Part, surfaces: Surfaces | None) -> Iterator[str]:
    gears = [register.gears[name][0] for name in part.gears]
    if not gears:
        return
    yield from treatment_notes(gears)
    yield from tool_notes(surfaces, gears) if surfaces else ()
    burr = number(max(0.1, 0.05 * min(gear.m_n for gear in gears)), 1)
    yield (
        "Finish the flanks from the tip to the form circle at least, and leave no step in the root. "
        f"Break the edges of the teeth by {burr} at most."
    )
    if sum(bool(segment.teeth) for segment, _ in segments(part)) > len(gears):
        yield f"The helices are mirror images: their apex lies in the middle plane within ±{_APEX}."
    halves = any(gear.internal and gear.hand == Hand.DOUBLE for gear in gears)  # their own notes time the teeth
    if not halves and (
        len(gears) > 1 or len(part.features) > 1 or any(s.keyway or s.spline for s, _ in segments(part))
    ):
        yield "The teeth may stand at any angle to the part's other features."
    if any(gear.tip_relief or gear.lead_amount for gear in gears):
        yield "The tolerances apply to the modified flank. The STEP solid and the 1:1 outline have no modifications."


def _balance(register: DrawingRegister, part: Part) -> Iterator[str]:
    rotors = {instance.rotor for instance in register.gearbox.instances if instance.part == part.name}
    speeds = [
        abs(speed) for state in register.results.states for shaft, speed in state.speeds.items() if shaft in rotors
    ]
    if any(feature.purpose == Purpose.POST for feature in part.features):
        return  # a carrier is balanced with its planets, as the assembly sheet says
    if (
        part.kind in (PartKind.GEAR, PartKind.SHAFT, PartKind.CARRIER)
        and (speed := max(speeds, default=0.0)) >= _BALANCED_FROM
    ):
        keyed_end = any(segment.keyway and segment.role == Surface.SHAFT_END for segment, _ in segments(part))
        keys = ", with half keys in its free keyways" * keyed_end
        yield (
            f"Balance the assembled rotor{keys}, to grade G 6.3 of ISO 21940-11 for {speed:.0f} rpm. "
            "Take metal only from faces with no tolerance."
        )


def _spot_faces(register: DrawingRegister, part: Part) -> Iterator[str]:
    """Name a seat for each head or nut that bears on a casting."""
    holes = {f.diameter for f in part.features if isinstance(f, Holes) and not f.thread and not f.fit}
    seats: dict[float, float] = {}
    for instance in register.gearbox.instances:
        bolt = register.gearbox.parts[instance.part]
        if bolt.kind == PartKind.BOLT and part.name in instance.touches:
            size = screw(next(segment.diameter for segment, _ in segments(bolt)))
            head = math.ceil(2 * float(abs(bounds(bolt)[:, :2]).max()) + 2)
            if size.hole in holes:
                seats[size.hole] = max(head, seats.get(size.hole, 0.0))
    if seats:
        sizes = ", ".join(f"Ø{number(head)} at Ø{number(hole)}" for hole, head in sorted(seats.items()))
        yield f"Spot-face the holes of bolts until they just clean up: {sizes}."


def _foot_seats(part: Part) -> Iterator[str]:
    drilled = {f.diameter for f in part.features if isinstance(f, Holes) and f.purpose == Purpose.FOOT}
    seats = {size.hole: f"Ø{2 * size.d + 3:g}" for size in SCREWS if size.hole in drilled}
    if seats:
        sizes = " and ".join(seat + f" at the Ø{hole:g} holes" * (len(seats) > 1) for hole, seat in seats.items())
        yield f"Back spot-face the top of each foot hole to {sizes}, until it just cleans up."


def _holes(part: Part) -> Iterator[str]:
    drilled = [feature for feature in part.features if isinstance(feature, Holes)]
    about_holes = {
        "Fitted holes Ra 1.6.": any(holes.fit for holes in drilled),
        "The places of holes with a position tolerance are theoretically exact.": any(
            holes.position_tolerance and len(holes.centres) > 1 for holes in drilled
        ),
        "Countersink threads to their major diameter.": any(holes.thread for holes in drilled),
        "The depth of a blind hole includes the drill's point, of 140°.": any(not holes.through for holes in drilled),
    }
    if any(about_holes.values()):
        yield " ".join(sentence for sentence, applies in about_holes.items() if applies)


def _features(part: Part, surfaces: Surfaces | None) -> Iterator[str]:
    if keyways := [segment.keyway for segment, _ in segments(part) if segment.keyway]:
        yield "Keyways to DIN 6885-1" + (", in line." if len(keyways) > 1 else ".")
    if any(segment.thread and outer for segment, outer in segments(part)):
        relieved = any(segment.role == Surface.THREAD_RELIEF for segment, _ in segments(part))
        run_out = "" if relieved else "; the run-out may add 1.5 pitches"
        yield f"Threads are full over their length{run_out}. Leave no burr."
    yield from _holes(part)
    if any(feature.purpose == Purpose.FOOT for feature in part.features):
        zone = number(standard_tolerance(_largest_size(part), 7))
        yield f"Undersides of the feet: Ra 3.2, in one plane and parallel to the bores within {zone}."
    if part.kind in (PartKind.SHAFT, PartKind.PIN) and surfaces:
        hollow = any(not cylinder.outer for cylinder in surfaces.cylinders)
        yield "60° centring chamfers may remain in the bore." if hollow else "Centre holes ISO 6411 form B may remain."


def _casting(part: Part, surfaces: Surfaces | None) -> Iterator[str]:
    radius = max(2, min(12, round(_largest_size(part) / 150)))
    yield (
        f"Casting: tolerances ISO 8062-3 DCTG 11, machining allowance RMAG G, draft 1.5° added, radii R{radius}. "
        "Sizes are those of the finished part. Prime what stays unmachined outside."
    )
    raw = sorted({c.segment.diameter for c in surfaces.cylinders if not c.machined}) if surfaces else []
    rest = "what the tables do not call machined"
    if is_simple(part.features) and not surfaces:
        rest = ", ".join(f"the {f.label}" for f in part.features if not isinstance(f, Holes) and not f.machined)
    listed = "".join(f"Ø{number(diameter)}, " for diameter in raw).removesuffix(", ")
    yield (
        f"As cast: {listed}{' and ' * bool(raw)}{rest}. "
        "Machine flat every face with a tolerance, and every face into which threads are cut."
    )


def _general(part: Part, surfaces: Surfaces | None) -> Iterator[str]:
    raw = any(not isinstance(feature, Holes) and not feature.machined for feature in part.features)
    cast = raw and part.kind == PartKind.HOUSING
    yield from _casting(part, surfaces) if cast else ()
    yield f"Sizes in mm. {'Machined surfaces' if cast else 'Surfaces'} Ra 6.3, toleranced faces Ra 3.2, unless marked."
    chamfer, radius = (usual(surfaces.chamfers), usual(surfaces.radii)) if surfaces else ("", "")
    named = [f"chamfers {chamfer}"] * bool(chamfer) + [f"radii {radius}"] * bool(radius)
    if named:
        yield f"Undimensioned {' and '.join(named)}."
    yield f"Where drawn sharp: break edges 0.2 to 0.5; corners R{SHARP} at most."
    yield "Mark the drawing number on an untoleranced face. Deliver clean, protected from corrosion."


def _reference(register: DrawingRegister, part: Part) -> list[str]:
    """Return the notes of a sheet that only gathers the teeth of other parts."""
    homes = ", ".join(register.drawing_number(home) for gear in part.gears for home in register.homes_of(gear))
    return [
        f"Do not quote or order from this sheet. For blank, treatment, datums and all other sizes, see {homes}.",
        *part.notes,
        "Sizes in mm.",
    ]


def part_notes(register: DrawingRegister, part: Part, surfaces: Surfaces | None, more: Sequence[str] = ()) -> list[str]:
    if not register.gearbox.quantities[part.name]:
        return _reference(register, part)
    blank = blank_note(part, 2 * surfaces.radius if surfaces else _largest_size(part))
    own = [blank, *_gears(register, part, surfaces), *part.notes, *more, *_balance(register, part)]
    own += (*_spot_faces(register, part), *_foot_seats(part)) if part.kind == PartKind.HOUSING else ()
    return [*own, *_features(part, surfaces), *_general(part, surfaces)]


def origin_note(origin: Vector, where: str) -> str:
    place = ", ".join(number(value) for value in origin)
    return (
        f"Coordinates in the tables start at the small circle: {where}. In the STEP file that point is ({place}). "
        "Angles in the tables run from +X towards +Y. Features add or cut metal in the order of their numbers."
    )
