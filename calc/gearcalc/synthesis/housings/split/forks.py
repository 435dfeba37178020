"""Shift forks. Each hangs from a rod above the gears, and comes down into its sleeve's groove with the upper half."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from gearcalc.data.bolts import screw
from gearcalc.data.seals import seal_for
from gearcalc.model.bodies import Beyond
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Part, PartKind, Prism, Size, Turned
from gearcalc.parts.outlines import Circle, upper_hull
from gearcalc.parts.segments import Segment, Surface
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, dowel_in
from gearcalc.synthesis.housings.castings import Half
from gearcalc.synthesis.housings.covers import seal_part
from gearcalc.synthesis.housings.gear_case import CaseClutch
from gearcalc.synthesis.housings.split.plan import SplitBox
from gearcalc.synthesis.housings.split.shift_rods import rod_boss, rods_over

_SIDE_PLAY = 0.2  # between the fork and each side of the groove
_RADIAL_PLAY = 1.0
_PROUD = 3.0  # the least by which a rod's plain end stands out of its seal


@dataclass(frozen=True)
class Rod:
    coupling: CaseClutch
    x: float
    y: float
    diameter: float
    gap: float

    @property
    def hub(self) -> float:
        """The radius of the fork's hub."""
        return float(math.ceil(0.85 * self.diameter))

    @property
    def boss(self) -> float:
        return rod_boss(self.diameter)

    @property
    def envelope(self) -> Circle:
        return self.x, self.y, max(self.hub + self.gap, self.boss)


def _beside_blade(own: Rod, other: Rod) -> float:
    """Return the gap between a rod and the blade of another's fork, which widens from its hub to its sleeve."""
    sleeve, hub, rod = complex(own.coupling.x), complex(own.x, own.y), complex(other.x, other.y)
    shares, widening = np.linspace(0, 1, 201), own.coupling.outer_diameter / 2 - own.hub
    return float((abs(hub + shares * (sleeve - hub) - rod) - shares * widening).min()) - own.hub - other.diameter / 2


def plan_rods(box: SplitBox, caps: Sequence[Circle]) -> list[Rod]:
    """Return a rod for each coupling, as low as it can pass. Those on one axis lie side by side."""
    gap = box.proportions.tip_gap
    inside = [(gear.x, 0.0, gear.tip_diameter / 2 + gap) for gear in box.enclosed] + list(caps)
    inside += [(coupling.x, 0.0, coupling.outer_diameter / 2 + gap) for coupling in box.clutches]
    bosses = [(boss.x, 0.0, boss.radius + 2) for boss in box.bosses]
    rods = []
    for x in sorted({coupling.x for coupling in box.clutches}):
        couplings = [coupling for coupling in box.clutches if coupling.x == x]
        diameter, places = rods_over(box, x)
        rod = Rod(couplings[0], x, 0.0, diameter, gap)
        circles = [(u, v, r + rod.hub) for u, v, r in inside] + [(u, v, r + rod.boss) for u, v, r in bosses]
        y = max(v + math.sqrt(r**2 - (u - at) ** 2) for u, v, r in circles for at in places if abs(u - at) < r)
        row = [replace(rod, coupling=c, x=at, y=float(math.ceil(y))) for c, at in zip(couplings, places, strict=True)]
        while any(_beside_blade(own, other) < _RADIAL_PLAY for own, other in permutations(row, 2)):
            row = [replace(each, y=each.y + 1) for each in row]
        rods += row
    return rods


def _fork(rod: Rod, middle: float) -> list[Prism | Turned]:
    coupling = rod.coupling
    half = coupling.groove_width / 2 - _SIDE_PLAY
    outline = upper_hull([(coupling.x, 0.0, coupling.outer_diameter / 2), (rod.x, rod.y, rod.hub)])
    throat = Segment(2 * half, coupling.groove_diameter + 2 * _RADIAL_PLAY)
    length = max(2 * rod.diameter, coupling.groove_width + 4)
    bore = Segment(length, rod.diameter, fit="H7", roughness=1.6)
    return [
        Prism(outline, "z", middle - half, middle + half, label="blade", machined=True),
        Turned((Segment(length, 2 * rod.hub),), (), middle - length / 2, (rod.x, rod.y), label="hub"),
        Turned((throat,), (), middle - half, (coupling.x, 0.0), cut=True, label="throat"),
        Turned((bore,), (), middle - length / 2, (rod.x, rod.y), cut=True, label="rod bore"),
    ]


def _straightness(length: float) -> float:
    """Return 0.1 in 1000, rounded up. Over the length of a guide that bow is less than the fit's least clearance."""
    return math.ceil(length / 100) / 100


def add_fork(builder: Builder, upper: Half, rod: Rod, box: SplitBox) -> None:
    """Place a fork and its rod, which slides in both walls and comes out through a seal in each."""
    coupling, d, centre = rod.coupling, rod.diameter, (rod.x, rod.y)
    flanged = any(boss.end.kind == Beyond.OVERHUNG for boss in box.walls[0].bosses)
    out, far = reversed(box.walls) if flanged else box.walls
    outward = [0.0, *(out.side * shift for shift in coupling.travel.values())]
    stroke, seal = max(outward) - min(outward), seal_for(d)
    fork_name, stem_name = f"{coupling.name}-fork", coupling.rod
    wiper = replace(seal_part(seal), name=f"rod-seal-{d:g}", designation=f"Rod seal {d:g}x{seal.D:g}x{seal.b:g}")

    # Distances count outwards from each wall's inner face.
    mouth = max(box.proportions.wall + 3, math.ceil(1.2 * d + seal.b))
    tail, tip = math.ceil(mouth + max(outward) + _PROUD), math.ceil(mouth - min(outward) + 3 * d)
    guide = Segment(mouth - seal.b, d, Surface.ROD_GUIDE, fit="H8", roughness=1.6)
    gland = (guide, Segment(seal.b, seal.D, Surface.SEAL_SEAT, fit="H8", roughness=3.2))
    for wall in box.walls:
        face = Face("z", wall.inside, wall.side)
        start, boss = face.span(0, mouth)[0], (Segment(mouth, 2 * rod.boss),)
        upper.body.append(Turned(boss, (), start, centre, label="shift rod boss", machined=False))
        upper.cuts.append(Turned(gland[:: wall.side], (), start, centre, cut=True, label="shift rod bore"))
        builder.place(wiper, face.raised(mouth).placement(centre), touches=(upper.name, stem_name))

    middle, thread = (coupling.start + coupling.end) / 2, screw(0.6 * d)
    side, parts, travel = Face("x", rod.x + rod.hub), (fork_name, stem_name), coupling.travel
    pin = dowel_in(builder, side, [(rod.y, middle)], d / 4, 2 * rod.hub, parts, "fork pin", rated=False, travel=travel)
    start, end = sorted((out.inside + out.side * tip, far.inside + far.side * tail))
    stem = Segment(end - start - 2 * d, d, Surface.SLIDING_SEAT, fit="f7", roughness=0.4, chamfer=1.0)
    contour = (stem, Segment(2 * d, thread.d, Surface.THREAD, thread=thread.thread, chamfer=1.0))[:: out.side]
    features = (Turned(contour, (), start, label="rod"), replace(pin, centres=((0.0, middle),), start=d, end=-d))
    notes = (
        f"The thread takes the actuator. Stroke {stroke:g}.",
        f"Straight within {_straightness(end - start):g} over its length. Leave no burr that could cut a seal.",
        f"Ream the pin's hole together with {fork_name}.",
    )
    part = Part(stem_name, PartKind.PIN, features, "C45E", notes=notes)
    builder.place(part, Frame((rod.x, rod.y, 0.0)), touches=(upper.name,), travel=travel)
    half = coupling.groove_width / 2 - _SIDE_PLAY
    thickness = Size("blade", "z", (coupling.x, 0.0, middle - half), (coupling.x, 0.0, middle + half), (0.0, -0.1))
    reaming = f"Ream the pin's hole together with {stem_name}."
    hole = replace(pin, start=pin.start + 1, end=pin.end - 1)  # or its ends would only touch the round hub
    body = (*_fork(rod, middle), hole)
    fork = Part(fork_name, PartKind.COUPLING, body, "CuSn12-C", 8700.0, sizes=(thickness,), notes=(reaming,))
    builder.place(fork, touches=(stem_name, coupling.name), travel=travel)
