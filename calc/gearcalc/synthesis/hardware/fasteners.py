"""Bolts, nuts and dowels in standard sizes, with the holes that take them.

A thread is a plain cylinder of its nominal diameter. Fasteners that are `rated` belong to a coupling that the
gearbox has already. For any others, one is entered that carries nothing.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from gearcalc.data.bolts import DOWEL_DIAMETERS, Screw, dowel_length, screw, screw_length
from gearcalc.model.couplings import BoltedJoint, Dowels
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import point_on
from gearcalc.parts.features import Axis, BoltSize, Holes, Part, PartKind, Point, Prism, Turned, Vector
from gearcalc.parts.outlines import hexagon
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.housings.proportions import ENGAGEMENT, tapped_depth

Head = Literal["hex", "socket"]

_DOWEL_POSITION = 0.05


@dataclass(frozen=True)
class Face:
    """A plane square to an axis. `outward` is the direction in which one leaves the metal."""

    axis: Axis
    at: float
    outward: Literal[-1, 1] = 1

    def level(self, height: float) -> float:
        """Return the coordinate that lies `height` out from the face; a negative height is in the metal."""
        return self.at + self.outward * height

    def raised(self, height: float) -> "Face":
        return replace(self, at=self.level(height))

    def span(self, low: float, high: float) -> tuple[float, float]:
        first, second = sorted((self.level(low), self.level(high)))
        return first, second

    def point(self, centre: Point, height: float = 0.0) -> Vector:
        return point_on(self.axis, centre, self.level(height))

    def placement(self, centre: Point, turn: float = 0.0) -> Frame:
        """Return the placement that stands a part on this face, with its own Z pointing outward."""
        return Frame(self.point(centre), replace(self, at=0.0).point((0.0, 0.0), 1.0), turn)

    def holes(self, centres: Iterable[Point], diameter: float, depth: float, label: str, **keys: object) -> Holes:
        """Return holes drilled into this face. Other keys are those of `Holes`."""
        holes = Holes(tuple(centres), self.axis, self.at, self.level(-depth), diameter, label=label)
        return replace(holes, **keys)  # type: ignore[arg-type]


def bolt(size: Screw, length: float, head: Head = "hex", grade: str = "8.8") -> Part:
    shank = Segment(length, size.d, thread=size.thread)
    if head == "socket":
        standard = "ISO 4762"
        socket = Prism(hexagon(size.socket_key), "z", size.d - size.socket_depth, size.d, cut=True)
        features = (Turned((shank, Segment(size.d, size.socket_head)), start=-length), socket)
    else:
        # A long bolt has a plain shank; a short one is threaded to its head.
        standard = "ISO 4014" if length >= 5 * size.d else "ISO 4017"
        features = (Turned((shank,), start=-length), Prism(hexagon(size.across_flats), "z", 0.0, size.hex_height))
    name = f"{'screw' if head == 'socket' else 'bolt'}-m{size.d:g}x{length:g}"
    name += "" if grade == "8.8" else f"-{grade.replace('.', '-')}"
    designation = f"{standard} - {size.thread}x{length:g} - {grade}"
    ordered = BoltSize(size.d, length, grade, head == "socket")
    return Part(name, PartKind.BOLT, features, f"Steel {grade}", designation=designation, bolt=ordered)


def nut(size: Screw, grade: str = "8.8") -> Part:
    height, strength = size.nut_height, grade.partition(".")[0]
    features = (
        Prism(hexagon(size.across_flats), "z", 0.0, height),
        Holes(((0.0, 0.0),), "z", 0.0, height, size.d, thread=size.thread),
    )
    designation = f"ISO 4032 - {size.thread} - {strength}"
    return Part(f"nut-m{size.d:g}-{strength}", PartKind.NUT, features, f"Steel {strength}", designation=designation)


def tapped_holes(face: Face, centres: Iterable[Point], diameter: float, grip: float, label: str) -> Holes:
    """Return blind threads in `face`, for screws that hold a flange of thickness `grip` on it."""
    size = screw(diameter)
    return face.holes(centres, size.d, tapped_depth(size.d, grip), label, through=False, thread=size.thread)


def screw_in(
    builder: Builder,
    seat: Face,
    centres: Sequence[Point],
    diameter: float,
    grip: float,
    touches: Iterable[str],
    label: str,
    *,
    head: Head = "hex",
    grade: str = "8.8",
    rotor: str | None = None,
    rated: bool = True,
    far: float = 0.0,
) -> tuple[Holes, Holes]:
    """Place bolts whose heads bear on `seat`. Return the clear holes through `grip`, and the holes of the part beyond.

    Those are tapped, unless its thickness `far` is given: the bolts then pass through it, and take nuts.
    """
    size, touches, joint = screw(diameter), tuple(touches), seat.raised(-grip)
    beyond = far + size.nut_height + 2 * size.pitch if far else ENGAGEMENT * size.d
    part = bolt(size, screw_length(grip + beyond), head, grade)
    back = Face(seat.axis, joint.level(-far), -1 if seat.outward > 0 else 1)
    for centre in centres:
        builder.place(part, seat.placement(centre), rotor=rotor, touches=touches)
        if far:
            builder.place(nut(size, grade), back.placement(centre), rotor=rotor, touches=(*touches, part.name))
    if not rated:
        builder.couplings.append(BoltedJoint(name=label, parts=touches, d=size.d, count=len(centres), grade=grade))
    holes = joint.holes(centres, size.hole, far, label) if far else tapped_holes(joint, centres, size.d, grip, label)
    return seat.holes(centres, size.hole, grip, label), holes


def dowel_in(
    builder: Builder,
    face: Face,
    centres: Sequence[Point],
    diameter: float,
    depth: float,
    touches: Iterable[str],
    label: str = "dowel",
    *,
    through: bool = True,
    rotor: str | None = None,
    rated: bool = True,
    travel: Mapping[str, float] | None = None,
) -> Holes:
    """Place the longest dowels that fit, in the middle of holes reamed `depth` into `face`. Return those holes."""
    d = float(next((size for size in DOWEL_DIAMETERS if size >= diameter), DOWEL_DIAMETERS[-1]))
    length = dowel_length(depth)
    body = Turned((Segment(length, d, fit="m6", chamfer=round(0.1 * d, 1)),), start=-length / 2)
    designation = f"{'ISO 8734' if d <= 20 else 'ISO 8735'} - {d:g}x{length:g}"
    part = Part(f"dowel-{d:g}x{length:g}", PartKind.DOWEL, (body,), "Hardened steel", designation=designation)
    touches = tuple(touches)
    for centre in centres:
        builder.place(part, face.raised(-depth / 2).placement(centre), rotor=rotor, touches=touches, travel=travel)
    if not rated:
        builder.couplings.append(Dowels(name=label, parts=touches, d=d, depth=length / 2, count=len(centres)))
    return face.holes(centres, d, depth, label, through=through, fit="H7", position_tolerance=_DOWEL_POSITION)
