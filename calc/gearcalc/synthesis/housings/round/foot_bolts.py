"""Sizes the bolts that hold a round housing to its foundation. N, mm and kg."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcalc.analysis.feet import rate_feet
from gearcalc.model.bodies import Shaft
from gearcalc.model.interfaces import Feet
from gearcalc.parts.features import Point
from gearcalc.parts.segments import spans
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.round.bearing_housing_plan import plan_bearing_housing
from gearcalc.synthesis.housings.round.footing import outer_shaft, pad_outlines, pad_room, plan_footing
from gearcalc.synthesis.housings.round.place import PlacedCasing
from gearcalc.synthesis.housings.round.shell import FootRows, foot_options
from gearcalc.synthesis.internals.plates import disc_mass


def _masses(place: PlacedCasing, outer: Sequence[Shaft]) -> list[tuple[float, Point]]:
    """Return the outer bearing housings with their shafts, and the rest of the mass in the plane of its gears."""
    masses = []
    for shaft in outer:
        (low, high), slim = (
            (end.face for end in shaft.closures),
            plan_bearing_housing(shaft, place.casing.shell.wall).slim,
        )
        masses.append((disc_mass(slim, 0, high - low) / 2, (shaft.x, (low + high) / 2)))
        masses += [
            (disc_mass(segment.diameter, 0, end - start), (shaft.x, (start + end) / 2))
            for start, end, segment in spans(shaft.segments, shaft.start)
        ]
    return [*masses, (max(place.casing.mass - sum(mass for mass, _ in masses), 0.0), (place.x, place.plane))]


def _fitting_feet(place: PlacedCasing) -> Iterator[FootRows]:
    """Yield ever stronger feet, from the shell's own. A half beside another housing keeps the rows that have room."""
    shell = place.casing.shell
    rooms = [max(pad_room(place, side), shell.pad_end(side)) - shell.end(side).joint for side in (-1, 1)]
    for feet in foot_options(shell):
        lengths = [feet.length(shell.flange, rows + 1) for rows in range(feet.rows[0])]
        low, high = (sum(length <= room + 1e-6 for length in lengths) for room in rooms)
        if low and high:
            yield replace(feet, rows=(low, high))


def _feet(place: PlacedCasing, hanging: Sequence[PlacedCasing], base: float, y: float) -> Feet:
    shell, footing = place.casing.shell, plan_footing(place, base)
    outer = [shaft for side in (-1, 1) if (shaft := outer_shaft(place, side))]
    return Feet(
        name=f"{shell.name}-foot-bolts",
        parts=place.casing.castings,
        bolt=shell.feet.bolt,
        grade=shell.feet.grade,
        holes=footing.holes,
        base=round(footing.base + y, 9),
        thickness=shell.feet.thickness,
        pads=(*pad_outlines(place, -1), *pad_outlines(place, 1), *(prop.pad for prop in footing.props if prop)),
        stages=tuple(each.stage for each in (place, *hanging)),
        shafts=tuple(shaft.name for shaft in outer),
        masses=(*_masses(place, outer), *((each.casing.mass, (each.x, each.plane)) for each in hanging)),
    )


def _hanging(place: PlacedCasing, places: Sequence[PlacedCasing]) -> list[PlacedCasing]:
    """Return the housings of a stack that hang on this one, directly or on each other."""
    suns = {shaft.name for shaft, port in zip(place.shafts, place.casing.ports, strict=True) if port.hub_at is None}
    for other in places:
        if other is not place and other.casing.shell.hangs and suns & {s.name for s in other.shafts if not s.bearings}:
            return [other, *_hanging(other, places)]
    return []


def size_feet(
    place: PlacedCasing, site: Site, base: float, y: float, places: Sequence[PlacedCasing] = ()
) -> tuple[PlacedCasing, Feet | None]:
    """Return the housing on the first feet that pass, or else on those that come nearest.

    `place` and `base` are measured from the height `y`, and the feet from the housing's frame.
    """
    casing, checked, hanging = place.casing, [], _hanging(place, places)
    if casing.shell.hangs:
        return place, None
    for rows in _fitting_feet(place):
        tried = replace(place, casing=replace(casing, shell=replace(casing.shell, feet=rows)))
        feet = _feet(tried, hanging, base, y)
        checked.append((rate_feet(feet, site.gearbox, site.service).margin, (tried, feet)))
        if checked[-1][0] >= 1:
            break
    return max(checked, key=lambda each: each[0])[1]
