"""Bearings, keys and the rings that hold them, each as one simple solid of its true outside size, from Z = 0."""

import re
from dataclasses import replace

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.data.keys import ParallelKey
from gearcalc.data.lock_nuts import LockNut
from gearcalc.elements.bearing_contact.mounting import ordered_as
from gearcalc.model.bodies import Retainer, RetainerKind
from gearcalc.parts.contours import keyway_plan
from gearcalc.parts.features import Feature, Part, PartKind, Prism, Turned
from gearcalc.parts.outlines import rectangle
from gearcalc.parts.segments import Keyway, Segment, Surface


def slug(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")


def bearing_part(bearing: CatalogueBearing) -> Part:
    corner = min(bearing.r, bearing.B / 3, (bearing.D - bearing.d) / 6)
    body = Turned((Segment(bearing.B, bearing.D, chamfer=corner),), (Segment(bearing.B, bearing.d, chamfer=corner),))
    material = "Steel, lined" if bearing.type == BearingType.PLAIN else "100Cr6"
    return Part(
        bearing.part_name, PartKind.BEARING, (body,), material, designation=ordered_as(bearing), mass=bearing.mass
    )


def key_part(key: ParallelKey, keyway: Keyway) -> Part:
    """A key lies on Y = 0, about Z = 0."""
    size = f"{key.b:g}x{key.h:g}x{keyway.length:g}"
    body = Prism(keyway_plan(keyway, 0.0), "y", 0.0, key.h)
    return Part(f"key-{slug(size)}", PartKind.KEY, (body,), "C45+C", designation=f"DIN 6885 A {size}")


def _slots(ring: Retainer, width: float) -> list[Feature]:
    assert ring.nut
    half, outer, bottom = ring.nut.slot_width / 2, ring.outer_diameter, ring.outer_diameter / 2 - ring.nut.slot_depth
    across, depths = (-half, half), [(side * bottom, side * outer) for side in (-1, 1)]
    outlines = [outline for depth in depths for outline in (rectangle(across, depth), rectangle(depth, across))]
    return [Prism(outline, "z", 0.0, width, cut=True, label="spanner slot", machined=True) for outline in outlines]


def washer_part(nut: LockNut) -> Part:
    """A nut's lock washer, with its inner tab towards +Y. The outer tabs of a standard one lean away from its seat."""
    assert nut.washer
    washer, t, face = nut.washer, nut.washer.thickness, nut.face_diameter
    half, seat = washer.tab_width / 2, Segment(t, face, Surface.BODY)
    inner = Prism(rectangle((-half, half), (washer.tab_radius, nut.d / 2 + 0.5)), "z", 0.0, t, label="inner tab")
    bore = (Segment(t, nut.d, Surface.BORE),)
    if washer.designation:
        steps = replace(seat, length=t / 4), Segment(t / 2, washer.outer_diameter), replace(seat, length=t / 4)
        name, features = f"washer-{slug(washer.designation)}", (Turned(steps, bore), inner)
        return Part(name, PartKind.SPACER, features, "DC01", designation=washer.designation)
    half = (nut.slot_width - 0.5) / 2
    outline = rectangle((-half, half), (-nut.outer_diameter / 2 + 0.5, -(nut.d + face) / 4))
    tabs = (replace(tab, machined=True) for tab in (inner, Prism(outline, "z", 0.0, t, label="outer tab")))
    notes = ("Cut it from sheet. Its outer tab is bent into a slot of the nut, once that is tight.",)
    body = Turned((seat,), bore, label="body")
    return Part(f"washer-{nut.d:g}", PartKind.SPACER, (body, *tabs), "S235JR", notes=notes)


def retainer_part(ring: Retainer, fitting: tuple[str, ...] = ()) -> Part:
    """`fitting` are the notes on how a spacer is ground at assembly, if it is."""
    width = round(ring.end - ring.start, 6)
    outside, bore = Segment(width, ring.outer_diameter, Surface.BODY), Segment(width, ring.bore, Surface.BORE)
    if ring.kind == RetainerKind.CIRCLIP:
        body = Turned((outside,), (bore,))
        return Part(
            f"circlip-{slug(ring.designation)[8:]}", PartKind.CIRCLIP, (body,), "C75S", designation=ring.designation
        )
    if ring.kind == RetainerKind.STOP_RING:
        name, body = f"stop-ring-{slug(f'{ring.outer_diameter:g}')}", Turned((outside,), (bore,))
        return Part(name, PartKind.CIRCLIP, (body,), "C75S", designation=ring.designation)
    if ring.nut:
        thread = Segment(width, ring.bore, Surface.THREAD, thread=ring.nut.thread, chamfer=0.5)
        # Only its smaller face bears, so that it stays clear of a bearing's outer ring.
        face = Segment(max(round(width / 10), 0.5), ring.nut.face_diameter, Surface.FACE)
        faced = face.diameter < ring.outer_diameter - 1
        turned = (face, replace(outside, length=width - 2 * face.length), face) if faced else (outside,)
        features = (Turned(turned, (thread,), label="body"), *_slots(ring, width))
        name = f"nut-{slug(ring.designation or f'{ring.nut.thread} {ring.outer_diameter:g}')}"
        notes = ("Turn the thread and the faces in one setting.",)
        return Part(name, PartKind.NUT, features, "C45E", designation=ring.designation, notes=notes)
    # Loose enough to pass over any bearing seat of the same size.
    bore = Segment(width, ring.bore, Surface.BORE, fit="E8", chamfer=min(ring.chamfer, round(width / 3, 1)))
    name = f"spacer-{slug(f'{ring.bore:g}x{ring.outer_diameter:g}x{width:g}')}"
    contour: tuple[Segment, ...] = (outside,)
    if ring.collar:
        diameter, length = ring.collar
        contour = (
            Segment(width - abs(length), ring.outer_diameter, Surface.BODY),
            Segment(abs(length), diameter, Surface.COLLAR),
        )
        contour, name = contour[:: 1 if length > 0 else -1], f"{name}-collar"
    return Part(
        name, PartKind.SPACER, (Turned(contour, (bore,), label="body"),), "C45E", notes=fitting, stock=bool(fitting)
    )
