"""Lays out a box: two castings, split on the shafts' plane, with all else that stands still on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from gearcalc.design.schema.lubricant import Supply
from gearcalc.findings import Finding
from gearcalc.model.couplings import Coupling
from gearcalc.model.interfaces import Feet
from gearcalc.model.oil import Sump
from gearcalc.parts.features import Part, PartKind, Size
from gearcalc.results import Results
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.housings.castings import AXIAL_TOLERANCE, Half, cast_part, common_notes, toleranced_axes
from gearcalc.synthesis.housings.covers import close_boss
from gearcalc.synthesis.housings.feet import connections, size_feet
from gearcalc.synthesis.housings.gear_case import GearCase
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.split.fittings import (
    add_nozzles,
    add_roof_fittings,
    add_sump_fittings,
    level_roof,
    oil_level,
    plan_roof,
    rib_places,
)
from gearcalc.synthesis.housings.split.flange import add_bearing_bolts, add_flange
from gearcalc.synthesis.housings.split.forks import add_fork
from gearcalc.synthesis.housings.split.joints import size_joints
from gearcalc.synthesis.housings.split.lifting import LiftedBy, Lifting, lifted_mass, middle_height, size_eyes
from gearcalc.synthesis.housings.split.openings import Opening, add_opening, inner_axes, plan_openings
from gearcalc.synthesis.housings.split.pedestals import add_pedestal, groove_widths
from gearcalc.synthesis.housings.split.plan import SplitBox
from gearcalc.synthesis.housings.split.roof import plan_shell
from gearcalc.synthesis.housings.split.walls import (
    add_feet,
    add_hoop_ribs,
    add_roof_ribs,
    add_skirt,
    add_walls,
    plan_feet,
    upright,
)
from gearcalc.synthesis.housings.sump import RIBS, dipping, pumped_flow


def _add_bearing_seats(builder: Builder, lower: Half, upper: Half, box: SplitBox) -> None:
    for boss in box.bosses:
        bore, threads = close_boss(builder, box, boss, box.castings)
        for half, side in ((lower, -1), (upper, 1)):
            half.cuts += [bore, replace(threads, centres=tuple(c for c in threads.centres if c[1] * side > 0))]


def _centre_distances(results: Results, box: SplitBox) -> Iterator[Size]:
    z = box.faces[0]
    for a, b, tolerance in toleranced_axes(results, box):
        first, last = sorted((a.x, b.x))
        yield Size("centre distance", "x", (first, 0.0, z), (last, 0.0, z), (tolerance, -tolerance))


def _width(box: SplitBox) -> Size:
    """Return the size over the faces on which the covers sit."""
    front, back = ((wall.bosses[0].x - wall.bosses[0].radius, 0.0, wall.face) for wall in box.walls)
    return Size("over the cover faces", "z", front, back, (AXIAL_TOLERANCE, -AXIAL_TOLERANCE))


def _pedestal_notes(box: SplitBox, caps: Sequence[Part], openings: Sequence[Opening], mate: str) -> Iterator[str]:
    if not caps:
        return
    names = caps[0].name + f" to {caps[-1].name}" * (len(caps) > 1)
    yield (
        f"Screw and dowel {names} in place, and mark each cap and its pedestal. Bore the pedestals in the same setting "
        f"as the walls, with {mate} lifted off: pass the bar through the walls, and set its tools from above."
    )
    if inner_axes(box).keys() - {opening.x for opening in openings}:
        yield "Where no wall is open on their axis, bore the pedestals with an angle head."


def _lifting_notes(lifting: Lifting, box: SplitBox) -> tuple[str, ...]:
    if lifting.by == LiftedBy.HAND:
        return ()
    if not lifting.eye_bolt:
        return ("There is no room for eye bolts. Lift the gearbox by slings under the lower half.",)
    if lifting.by == LiftedBy.EYE_BOLTS:
        spread = 30 if box.slope else 45  # or the lower sling would bear on the sloping roof
        return (f"Lift the gearbox by both eye bolts, with slings at most {spread}° from the vertical.",)
    return ('Mark "EYE BOLTS LIFT THIS HALF ONLY". Lift the gearbox by slings under the lower half.',)


def _lay_out(builder: Builder, results: Results, box: SplitBox, lifting: Lifting, feet: Feet) -> None:
    """Place a box on its feet, with its covers, bolts, fittings and shift forks, in the joint's frame."""
    metal, base = builder.casting, feet.base - box.height
    oil = results.stages[box.stages[0]].oil
    lower, upper = (Half(name) for name in box.castings)

    roof, rods = plan_shell(box)
    fittings = plan_roof(box, roof, oil.supply, lifting)
    roof = level_roof(roof, fittings, box)

    add_walls(lower, upper, box, roof)
    if base < -box.depth - 1e-6:
        with upright(builder, box, lower) as standing:
            add_skirt(standing, box, base)
    openings = list(plan_openings(box))
    for opening in openings:
        add_opening(builder, lower, upper, opening)
    end_bolts = add_flange(builder, lower, upper, box, openings)
    ribs = rib_places(fittings, box, end_bolts)
    add_hoop_ribs(lower, upper, box, roof, base, ribs)
    add_bearing_bolts(builder, lower, upper, box)
    with upright(builder, box, lower) as standing:
        add_feet(standing, box, feet)
    add_roof_ribs(upper, box, roof)
    _add_bearing_seats(builder, lower, upper, box)
    caps = [add_pedestal(builder, lower, box, number) for number in range(len(box.pedestals))]
    for rod in rods:
        add_fork(builder, upper, rod, box)
    add_nozzles(builder, upper, box, roof, fittings.nozzles, [rod.envelope for rod in rods])
    with upright(builder, box, upper) as standing:
        add_roof_fittings(builder, standing, box, roof, fittings)
    with upright(builder, box, lower) as standing:
        sump_notes = add_sump_fittings(builder, standing, box, oil, pumped_flow(results), ribs)

    distances = tuple(_centre_distances(results, box))
    axes = (box.standing(each.x) for each in (box.shafts[0], box.wheel))
    outer = tuple(replace(size, tilt=0.0 - box.slope) for size in connections(box.feet, base, axes, box.faces[0]))
    builder.sizes += distances + outer
    in_walls = [boss.support.part for boss in box.bosses]
    in_pedestals = [support.part for pedestal in box.pedestals for _, support in pedestal.seats]
    grooves = tuple(size for pedestal in box.pedestals for size in groove_widths(pedestal))
    below = [*_pedestal_notes(box, caps, openings, upper.name), *sump_notes]
    above = list(_lifting_notes(lifting, box))
    if rods:
        above.append(
            "Bore and face the shift rod bosses from outside: each pair of bores coaxial within Ø0.05, "
            "and within Ø0.4 of its place."
        )
    if oil.supply == Supply.BATH:
        level = oil_level(box, oil.supply)
        below.append(f"Oil level at rest: {level - base:g} above the feet.")
        if level > box.brim:
            above.append("The joint's low end lies under the oil. Drain the oil before this half is lifted off.")
        above.append("Fill through the breather's hole.")
    for half, mate, own_sizes, own_notes, bearings in (
        (lower, upper, outer + grooves, below, in_walls + in_pedestals),
        (upper, lower, (), above, in_walls),
    ):
        boring = f"Machine the split face, bolt and dowel to {mate.name}, then bore and face both together."
        notes = (boring, *common_notes(box), *own_notes, *metal.notes)
        sizes = (*distances, _width(box), *own_sizes)
        part = cast_part(builder, half.name, PartKind.HOUSING, half.features, sizes, notes)
        builder.place(part, touches=dict.fromkeys([mate.name, *bearings]))
    for cap, pedestal in zip(caps, box.pedestals, strict=True):
        builder.place(cap, touches=(lower.name, *(support.part for _, support in pedestal.seats)))


@dataclass(frozen=True)
class SplitHousing:
    box: SplitBox
    lifting: Lifting = field(default_factory=Lifting)
    couplings: tuple[Coupling, ...] = ()
    feet: tuple[Feet, ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def around(cls, case: GearCase) -> Self | None:
        return cls(box) if (box := SplitBox.of(case)) else None

    @property
    def centre_height(self) -> float:
        return self.box.depth - self.box.height

    def fastened(self, site: Site, base: float) -> Self:
        box, joints = size_joints(site, self.box)
        box, feet = size_feet(site, box, lambda box: plan_feet(box, min(base, box.height - box.depth)))
        lifting, eyes = size_eyes(box, lifted_mass(box, base) + site.overhung, site.stages[0].oil.supply)
        return type(self)(box, lifting, (*joints, *eyes), (feet,))

    def sumps(self, site: Site) -> Iterator[Sump]:
        box, sizes, level = self.box, self.box.proportions, self.box.bath_level
        inside = (box.floor_ends[1] - box.floor_ends[0], box.width)
        length, width = (size + 2 * sizes.wall for size in inside)
        height = self.centre_height + middle_height(box) + box.radius + sizes.tip_gap + sizes.wall
        yield Sump(
            castings=box.castings,
            surface=RIBS * (length * width + 2 * (length + width) * height) / 1e6,  # the floor faces the foundation
            height=height,
            level=level + box.height,
            litres=inside[0] * inside[1] * (level - box.floor) / 1e6,
            discs=tuple(dipping(gear, level - box.standing(gear.x)[1]) for gear in box.enclosed),
        )

    def build(self, builder: Builder, results: Results, base: float) -> None:
        with builder.about(self.box.frame.origin, self.box.slope):
            _lay_out(builder, results, self.box, self.lifting, self.feet[0])

    def notes(self, results: Results) -> Iterator[str]:
        yield from ()
