"""The two halves of a round housing: shell, flange, feet, and the screws and dowels between them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gearcalc.data.bolts import screw, tool_radius
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Prism, Purpose, Size, Vector
from gearcalc.parts.outlines import hull, on_circle, polygon
from gearcalc.parts.segments import Surface
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, dowel_in, screw_in
from gearcalc.synthesis.hardware.fittings import FittingSeat
from gearcalc.synthesis.hardware.treatment import REAMED_LATER
from gearcalc.synthesis.housings.round.bolt_circles import pin_gaps
from gearcalc.synthesis.housings.round.footing import pad_outlines
from gearcalc.synthesis.housings.round.unit import RoundUnit, between, step


@dataclass
class Casting:
    """A part while its features are gathered: one half of a housing, or two with a bearing housing between."""

    name: str
    origin: Vector
    metal: list[Feature] = field(default_factory=list)
    cavities: list[Feature] = field(default_factory=list)  # cut from all the metal
    holes: list[Feature] = field(default_factory=list)
    sizes: list[Size] = field(default_factory=list)
    touches: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def mount(self, mount: FittingSeat) -> None:
        self.metal.append(mount.boss)
        self.holes += mount.cuts


def _feet(unit: RoundUnit, side: int, casting: Casting) -> None:
    """Add a pad on either side. A web joins it to the flange, and a gusset between two screws to the shell."""
    shell, x = unit.casing.shell, unit.place.x
    feet, end, base, centres = shell.feet, shell.end(side), unit.footing.base, unit.footing.pads[side > 0]
    top, back, tip = base + feet.thickness, end.joint + shell.flange, shell.pad_end(side)
    reach, rib = feet.x + tool_radius(feet.bolt), shell.rib
    corners = [(x + way * reach, y, 0.0) for way in (-1, 1) for y in (top, base + feet.thickness / 2)]
    web = hull([(x, 0.0, shell.outer_radius - 1), *corners])
    casting.metal.append(
        Prism(web, "z", *unit.span(side, max(back - shell.wall - 1, end.joint), back - 1), label="web")
    )
    gusset = shell.gusset_offset
    under = -math.sqrt(max((shell.radius + shell.wall / 2) ** 2 - (gusset + rib / 2) ** 2, 0.0))
    ends = (
        (top - 1, back - 2),
        (top - 1, tip),
        (top, tip),
        (under, min(tip, end.inside + end.wall)),
        (under, back - 2),
    )
    outline = polygon(*((y, unit.z(side, distance)) for y, distance in ends))
    for way, pad in zip((-1, 1), pad_outlines(unit.place, side), strict=True):
        casting.metal.append(Prism(pad, "y", base, top, label="foot", purpose=Purpose.FOOT, machined=True))
        casting.metal.append(
            Prism(
                outline,
                "x",
                x + way * gusset - rib / 2,
                x + way * gusset + rib / 2,
                label="gusset",
                purpose=Purpose.RIB,
            )
        )
    casting.holes.append(
        Face("y", top).holes(centres, screw(feet.bolt).hole, feet.thickness, "foot", purpose=Purpose.FOOT)
    )
    z = centres[0][1]
    casting.sizes.append(Size("centre height", "y", (x, base, z), (x, 0.0, z), (0.0, -0.1)))
    casting.sizes.append(Size("foot holes", "x", (x - feet.x, base, z), (x + feet.x, base, z), purpose=Purpose.FOOT))


def add_half(unit: RoundUnit, side: int, casting: Casting) -> None:
    shell = unit.casing.shell
    end = shell.end(side)
    outside = step(2 * (shell.radius + shell.wall))
    inside = step(2 * shell.radius)
    casting.metal.append(
        unit.turned(side, end.joint, [(end.inside + end.wall, outside)], label="shell", machined=False)
    )
    far = end.inside + end.wall * end.open
    casting.cavities.append(unit.turned(side, end.joint, [(far, inside)], cut=True, label="inside", machined=False))
    rim = [(end.joint + shell.flange, step(2 * shell.outer_radius))]
    casting.metal.append(unit.turned(side, end.joint, rim, label="flange"))
    if not shell.hangs:
        _feet(unit, side, casting)
    if unit.spigoted(side):
        start = end.joint - min(shell.lip, math.floor(0.3 * sum(each.joint for each in shell.ends)))
        rim = [(end.joint, step(2 * shell.outer_radius))]
        bore = [(end.joint, step(2 * shell.flange_radius, Surface.SPIGOT, fit="H7", roughness=1.6))]
        casting.metal.append(unit.turned(side, start, rim, bore, label="spigot"))


def distance_ring(unit: RoundUnit) -> str | None:
    """Return the name of the half rings that fill the room in which a half of a fixed ring has waited, if any."""
    parked = unit.casing.internals.access.parked
    return f"{unit.stage.name}-distance-ring" if parked and not unit.casing.ring_carrier else None


def _add_distance_ring(
    builder: Builder, unit: RoundUnit, name: str, holes: Sequence[Holes], touches: Sequence[str]
) -> None:
    side, shell = unit.casing.internals.access.parked, unit.casing.shell
    low, high = unit.span(side, unit.stage.gears[-1].total_width / 2, shell.end(side).joint)
    outer, inner, thickness = shell.flange_radius, shell.radius, round(high - low, 6)
    outline = ((outer, 0.0, 1.0), (-outer, 0.0, 0.0), (-inner, 0.0, -1.0), (inner, 0.0, 0.0))
    drilled = (
        between(each, thickness, 0.0, centres=tuple((x - unit.place.x, y) for x, y in each.centres if y > 0))
        for each in holes
    )
    notes = (
        "Two make a ring. Grind their faces together: Ra 1.6, parallel and equally thick within 0.01. Their ends "
        "meet within 0.1, and are fitted with liquid sealant.",
        f"{REAMED_LATER}, in the upper one.",
    )
    body = Prism(outline, "z", 0.0, thickness, label="half ring", machined=True)
    part = Part(name, PartKind.SPACER, (body, *drilled), "S235JR", notes=notes)
    for turn in (0.0, 180.0):
        builder.place(part, Frame((*unit.centre, low), turn=turn), touches=(name, *touches))


def _dowel(builder: Builder, unit: RoundUnit, planes: Sequence[float], touches: Sequence[str]) -> Holes:
    """Place dowels across the joints at these heights along Z, one behind the other in each hole."""
    bolts = unit.casing.shell.bolts
    # Two dowels keep clear of each other, unless that would leave them less than the seat for which they are rated.
    rooms = ((high - low - 1) / 2 for low, high in pairwise(sorted(planes)))
    reach = min(unit.casing.shell.flange, 2.5 * bolts.dowel, *(room for room in rooms if room >= 1.75 * bolts.dowel))
    gaps, pairs = pin_gaps(bolts.places), max(bolts.shear_pins // 2, 1)
    angles = [360 / bolts.places * gaps[i * len(gaps) // pairs] for i in range(pairs)]
    centres = on_circle(unit.centre, bolts.circle, (*angles, *(180 - angle for angle in angles)))
    stretches: list[tuple[float, float]] = []
    for z in sorted(planes):  # one dowel serves two joints that lie close together
        start = stretches.pop()[0] if stretches and stretches[-1][1] >= z - reach else z - reach
        stretches.append((start, z + reach))
    holes = [
        dowel_in(builder, Face("z", high), centres, bolts.dowel, high - low, touches=touches) for low, high in stretches
    ]
    return holes[0]


def join_halves(builder: Builder, unit: RoundUnit, castings: Mapping[int, Casting], clamped: list[str]) -> list[Holes]:
    """Screw and dowel the halves together. Return the holes in what they clamp."""
    shell, distance, heads = unit.casing.shell, distance_ring(unit), -unit.casing.shell.service
    bolts, flange, joints = shell.bolts, shell.flange, {side: shell.end(side).joint for side in castings}
    width, names = sum(joints.values()), [casting.name for casting in castings.values()]
    faces = {side: unit.z(side, joint) for side, joint in joints.items()}
    backs = {side: unit.z(side, joint + flange) for side, joint in joints.items()}
    seat, touches = unit.face(heads, joints[heads] + flange), (*names, *clamped, *filter(None, [distance]))
    clear, tapped = screw_in(
        builder, seat, unit.bolts(bolts), bolts.d, flange + width, touches=touches, label="flange screws", **bolts.keys
    )
    planes = [*faces.values()]
    if distance:
        planes.append(unit.z(unit.casing.internals.access.parked, unit.stage.gears[-1].total_width / 2))
    dowels = _dowel(builder, unit, planes, touches)
    castings[heads].holes.append(between(clear, backs[heads], faces[heads]))
    if (bolts.circle - screw(bolts.d).socket_head) / 2 < shell.radius + shell.wall + 3:  # in a stated outer diameter
        castings[heads].notes.append("The flange's spot faces may cut into the shell where it is cast full.")
    castings[-heads].holes.append(between(tapped, faces[-heads], backs[-heads], through=True))
    for side, casting in castings.items():
        casting.holes.append(between(dowels, backs[side], faces[side]))
        casting.touches += clamped or [castings[-side].name]
    holes = [between(each, faces[heads], faces[-heads]) for each in (clear, dowels)]
    if distance:
        _add_distance_ring(builder, unit, distance, holes, (*names, *clamped))
    return holes if width else []
