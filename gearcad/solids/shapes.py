"""A part as one solid.

No boolean touches a tooth. The blank is made with each row of teeth turned down to its root cylinder, and the
toothed faces are then grafted in where that cylinder was. So other features must keep clear of the teeth.
"""

import math
from contextlib import suppress
from functools import lru_cache
from itertools import groupby

from gearcad.solids import features
from gearcad.solids import kernel as occ
from gearcad.solids.line_contacts import line_contacts, pressed_in
from gearcad.solids.plain import SolidError
from gearcad.solids.second_opinion import AGREEMENT, faceted_volume
from gearcad.solids.teeth import surface as teeth
from gearcad.solids.teeth.rows import ToothRow, splined_rows, toothed_rows
from gearcad.solids.topology import BUILDER, Shape, area, boolean, bounds, copied, each, filled, merged, volume
from gearcalc.parts.axes import drilled
from gearcalc.parts.contours import SAME, at_root
from gearcalc.parts.features import Feature, Holes, Part, Prism, Turned

_CACHED = 512  # blanks
_SLIVERS = (1e-5, 1e-4, 1e-3)  # mm


def part_solid(part: Part) -> Shape:
    """Return the part as a TopoDS_Solid that nothing else refers to."""
    blank, rows = root_blank(part)
    if not rows:
        return occ.TopoDS.Solid(copied(blank))
    # The STEP writer makes every surface right-handed. Done after the graft, that takes the square of the teeth.
    return _grafted(occ.ShapeCustom.DirectFaces_s(copied(blank)), rows)


@lru_cache(maxsize=_CACHED)
def root_blank(part: Part) -> tuple[Shape, tuple[ToothRow, ...]]:
    """Return the part with rows of teeth turned off, and those rows. A spline that is not among them is cut."""
    (first, *others), gears, splines = part.features, tuple(toothed_rows(part)), tuple(splined_rows(part))
    if not isinstance(first, Turned):
        return _combined(part.name, part.features), ()
    while True:
        bare = at_root(first, [row.segment for row in splines].__contains__)
        blank = _combined(part.name, (bare, *others))
        if broken := [row.name for row in gears if not _seats(blank, row)]:
            raise SolidError(f"{part.name}: a feature or a neighbouring segment reaches the root circle of {broken[0]}")
        if (whole := tuple(row for row in splines if _seats(blank, row))) == splines:
            return blank, gears + splines
        splines = whole


def tip_blank(part: Part) -> Shape:
    """Return the part before its gear teeth are cut."""
    return _combined(part.name, part.features)


def part_volume(part: Part) -> float:
    """Return the volume in mm³: that of the blank, and that of the teeth from their exact outline."""
    blank, rows = root_blank(part)
    return volume(blank) + sum(row.volume for row in rows)


@lru_cache(maxsize=_CACHED)
def _combined(name: str, all_features: tuple[Feature, ...]) -> Shape:
    """Return the features as one solid. Where exact booleans fail, as they may on a sliver, close ever wider ones."""
    try:
        return _confirmed(name, all_features, 0.0)
    except SolidError:
        for fuzz in _SLIVERS:
            with suppress(SolidError):
                return _confirmed(name, all_features, fuzz)
        raise


def _confirmed(name: str, all_features: tuple[Feature, ...], fuzz: float) -> Shape:
    solid = _booleans(name, all_features, fuzz)
    low, high = bounds(solid)
    expected = faceted_volume(all_features, max(high - low)) if all_features[1:] else None
    if expected is not None and not math.isclose(found := volume(solid), expected, rel_tol=AGREEMENT):
        raise SolidError(f"{name}: the kernel's solid has {found:.0f} mm³, and its features have {expected:.0f}")
    return solid


def _booleans(name: str, all_features: tuple[Feature, ...], fuzz: float) -> Shape:
    """Add and cut the features in order, with one boolean for each run of additions or cuts."""
    steps = [step for index, feature in enumerate(all_features) for step in _steps(feature, index == 0)]
    (cut, body), *tools = steps
    if cut:
        raise SolidError(f"{name}: its first feature is a cut")
    for cut, run in groupby(tools, key=lambda step: step[0]):
        body = boolean(occ.BRepAlgoAPI_Cut if cut else occ.BRepAlgoAPI_Fuse, body, [tool for _, tool in run], fuzz)
    solids = list(each(body, occ.TopAbs_SOLID))
    if len(solids) != 1:
        places = "".join(f"; {bounds(solid).round(1).tolist()}" for solid in sorted(solids, key=volume)[:-1][:4])
        raise SolidError(f"{name}: its features make {len(solids)} solids, not one{places}")
    if tools and (moved := pressed_in(all_features, line_contacts(solids[0]))) != all_features:
        return _booleans(name, moved, fuzz)
    # Merging faces can spoil a sound solid, which then stays as the booleans left it.
    for solid in (*each(merged(solids[0]), occ.TopAbs_SOLID), solids[0]) if tools else solids:
        if occ.BRepCheck_Analyzer(solid).IsValid():
            return solid
    raise SolidError(f"{name}: its features do not make a valid solid")


def _steps(feature: Feature, first: bool) -> list[tuple[bool, Shape]]:
    """Return a feature's tools, each with whether it cuts."""
    if isinstance(feature, Holes):
        return [(True, features.revolved(hole)) for hole in drilled(feature)]
    if isinstance(feature, Prism):
        return [(feature.cut, features.extruded(feature))]
    body, slots = features.revolved(feature), list(features.slots(feature))
    if first or feature.cut or not slots:
        return [(feature.cut, body), *((True, slot) for slot in slots)]
    return [(False, boolean(occ.BRepAlgoAPI_Cut, body, slots))]


def _grafted(blank: Shape, rows: tuple[ToothRow, ...]) -> Shape:
    faces = list(each(blank, occ.TopAbs_FACE))
    toothed: list[Shape] = []
    for row in rows:
        start, end, ring = row.start, row.end, row.outward < 0
        seats = _seats(blank, row)
        band = teeth.band(row)
        toothed += [face.Reversed() for face in band.faces] if ring else band.faces
        # In a closed shell, the two faces that share an edge run along it in opposite directions.
        ends = {start: band.bottom if ring else band.bottom.Reversed(), end: band.top.Reversed() if ring else band.top}
        rims = [edge for seat in seats for edge in each(seat, occ.TopAbs_EDGE)]
        faces = [_rewired(face, rims, ends) for face in faces if not any(map(face.IsSame, seats))]
    shell, solid = occ.TopoDS_Shell(), occ.TopoDS_Solid()
    BUILDER.MakeShell(shell)
    BUILDER.MakeSolid(solid)
    filled(shell, faces + toothed).Closed(True)
    return filled(solid, [shell])


def _seats(blank: Shape, row: ToothRow) -> list[Shape]:
    """Return the faces of a row's root cylinder, or none if anything has broken into it."""
    radius = row.outline.root_radius
    seats = [face for face in each(blank, occ.TopAbs_FACE) if _is_seat(face, radius, row.start, row.end)]
    return seats if math.isclose(sum(map(area, seats)), math.tau * radius * (row.end - row.start), rel_tol=1e-6) else []


def _is_seat(face: Shape, radius: float, start: float, end: float) -> bool:
    surface = occ.BRepAdaptor_Surface(face)
    if surface.GetType() != occ.GeomAbs_Cylinder or abs(surface.Cylinder().Radius() - radius) > SAME:
        return False
    low, high = bounds(face)[:, 2]
    return bool(start < (low + high) / 2 < end and surface.Cylinder().Axis().IsParallel(occ.gp_Ax1(), SAME))


def _rewired(face: Shape, rims: list[Shape], ends: dict[float, Shape]) -> Shape:
    """Return the face, with the toothed wire in place of any wire that is a rim of the root cylinder."""
    wires = list(each(face, occ.TopAbs_WIRE))
    on_rim = [any(map(next(each(wire, occ.TopAbs_EDGE)).IsSame, rims)) for wire in wires]
    if not any(on_rim):
        return face
    height = bounds(wires[on_rim.index(True)])[:, 2].mean()
    toothed = ends[min(ends, key=lambda z: abs(z - height))]
    rewired = filled(face.EmptyCopied(), [toothed if rim else wire for wire, rim in zip(wires, on_rim, strict=True)])
    return occ.TopoDS.Face(rewired)
