"""The notes on a part's sheet: what a shop would otherwise have to ask."""

from collections.abc import Iterator, Sequence

from gearcad.drawings.annotations.direct_sizes import is_simple
from gearcad.drawings.annotations.flank_diagrams import is_modified, marking_notes
from gearcad.drawings.annotations.limits import fit_table, fits_of, standard_tolerance
from gearcad.drawings.annotations.material_notes import treatment_notes
from gearcad.drawings.annotations.tool_room import tool_notes
from gearcad.drawings.geometry.surfaces import SHARP, Surfaces, usual
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.packing import Block, single
from gearcad.drawings.paper.tables import notes
from gearcad.drawings.register import DrawingRegister
from gearcalc.geometry.form import Hand
from gearcalc.parts.features import Holes, Part, PartKind, Purpose, Vector
from gearcalc.parts.metal import bounds
from gearcalc.parts.segments import FITTED_FINISH, Surface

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
    if sum(bool(segment.teeth) for segment, _ in part.segments) > len(gears):
        alike = " but for their correction" * any(gear.helix_correction for gear in gears)
        yield f"The helices are mirror images{alike}: their apex lies in the middle plane within ±{_APEX}."
    halves = any(gear.internal and gear.hand == Hand.DOUBLE for gear in gears)  # their own notes time the teeth
    keyed = any(segment.keyway or segment.spline for segment, _ in part.segments)
    if not halves and (len(gears) > 1 or len(part.features) > 1 or keyed):
        yield "The teeth may stand at any angle to the part's other features."
    if any(map(is_modified, gears)):
        yield (
            "The tolerances apply to the modified flank, and the tooth thickness where its diagrams are at 0. "
            "The STEP solid and the 1:1 outline have no modifications."
        )
        yield from marking_notes(register.results, part)


def _blank(part: Part) -> Iterator[str]:
    if blank := part.blank:
        material = part.material + f" to {blank.standard}" * bool(blank.standard)
        yield f"Blank: {blank.form}; {material}{', with certificate EN 10204 3.1' * blank.certified}."


def _balance(part: Part) -> Iterator[str]:
    if part.balance_speed:
        keyed_end = any(segment.keyway and segment.role == Surface.SHAFT_END for segment, _ in part.segments)
        keys = ", with half keys in its free keyways" * keyed_end
        yield (
            f"Balance the assembled rotor{keys}, to grade G 6.3 of ISO 21940-11 for {part.balance_speed:.0f} rpm. "
            "Take metal only from faces with no tolerance."
        )


def _spot_faces(part: Part) -> Iterator[str]:
    if sizes := ", ".join(f"Ø{seat.diameter:g} at Ø{seat.hole:g}" for seat in part.spot_faces if not seat.foot):
        yield f"Spot-face the holes of bolts until they just clean up: {sizes}."
    if feet := [seat for seat in part.spot_faces if seat.foot]:
        sizes = " and ".join(f"Ø{seat.diameter:g}" + f" at the Ø{seat.hole:g} holes" * (len(feet) > 1) for seat in feet)
        yield f"Back spot-face the top of each foot hole to {sizes}, until it just cleans up."


def _holes(drilled: Sequence[Holes]) -> Iterator[str]:
    if any(holes.fit for holes in drilled):
        yield f"Fitted holes Ra {FITTED_FINISH}."
    if any(holes.position_tolerance and len(holes.centres) > 1 for holes in drilled):
        yield "The places of holes with a position tolerance are theoretically exact."
    if any(holes.thread for holes in drilled):
        yield "Countersink threads to their major diameter."
    if not all(holes.through for holes in drilled):
        yield "The depth of a blind hole includes the drill's point, of 140°."


def _features(part: Part, surfaces: Surfaces | None) -> Iterator[str]:
    if keyways := [segment.keyway for segment, _ in part.segments if segment.keyway]:
        yield "Keyways to DIN 6885-1" + (", in line." if len(keyways) > 1 else ".")
    if any(segment.thread and outer for segment, outer in part.segments):
        relieved = any(segment.role == Surface.THREAD_RELIEF for segment, _ in part.segments)
        run_out = "" if relieved else "; the run-out may add 1.5 pitches"
        yield f"Threads are full over their length{run_out}. Leave no burr."
    yield from filter(None, [" ".join(_holes(part.holes))])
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
    listed = ", ".join(f"Ø{number(diameter)}" for diameter in raw)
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
    homes = ", ".join(map(register.drawing_of_gear, part.gears))
    return [
        f"Do not quote or order from this sheet. For blank, treatment, datums and all other sizes, see {homes}.",
        *part.notes,
        "Sizes in mm.",
    ]


def part_notes(register: DrawingRegister, part: Part, surfaces: Surfaces | None, more: Sequence[str] = ()) -> list[str]:
    if not register.gearbox.quantities[part.name]:
        return _reference(register, part)
    own = [*_blank(part), *_gears(register, part, surfaces), *part.notes, *more, *_balance(part), *_spot_faces(part)]
    return [*own, *_features(part, surfaces), *_general(part, surfaces)]


def part_tables(part: Part, remarks: Sequence[str], data: Sequence[Figure]) -> list[Block]:
    """Return a sheet's notes and fits, which seek the title block, and its data, which seek the top."""
    fits = (single(figure, "bottom right") for figure in fit_table(fits_of(part)))
    return [single(notes(remarks), "bottom right"), *(single(figure, "top right") for figure in data), *fits]


def origin_note(origin: Vector, where: str) -> str:
    place = ", ".join(number(value) for value in origin)
    return (
        f"Coordinates in the tables start at the small circle: {where}. In the STEP file that point is ({place}). "
        "Angles in the tables run from +X towards +Y. Features add or cut metal in the order of their numbers."
    )
