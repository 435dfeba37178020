"""Lays out a box: two castings, split on the shafts' plane, with all else that stands still on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from gearcalc.design.schema.lubricant import Supply
from gearcalc.findings import Finding
from gearcalc.model.couplings import Coupling
from gearcalc.model.interfaces import Feet
from gearcalc.model.oil import Disc, Sump
from gearcalc.parts.features import Part, PartKind, Purpose, Size
from gearcalc.results import Results
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.housings.castings import AXIAL_TOLERANCE, Half, common_notes, toleranced_axes
from gearcalc.synthesis.housings.covers import close_boss
from gearcalc.synthesis.housings.feet import centre_height_tolerance, size_feet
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
from gearcalc.synthesis.housings.split.joints import housing_names, size_joints
from gearcalc.synthesis.housings.split.lifting import LiftedBy, Lifting, lifted_mass, middle_height, size_eyes
from gearcalc.synthesis.housings.split.openings import Opening, add_opening, inner_axes, plan_openings
from gearcalc.synthesis.housings.split.pedestals import add_pedestal, groove_widths
from gearcalc.synthesis.housings.split.plan import BoxPlan, bath_level, brim, depth, floor_height, plan_box
from gearcalc.synthesis.housings.split.roof import plan_shell
from gearcalc.synthesis.housings.split.slope import SplitCase
from gearcalc.synthesis.housings.split.walls import (
    add_feet,
    add_hoop_ribs,
    add_roof_ribs,
    add_skirt,
    add_walls,
    plan_feet,
    upright,
)
from gearcalc.synthesis.housings.sump import RIBS


def _add_bearing_seats(builder: Builder, lower: Half, upper: Half, box: SplitCase, plan: BoxPlan) -> None:
    for wall in plan.walls:
        for boss in wall.bosses:
            bore, threads = close_boss(builder, box, boss, (lower.name, upper.name))
            for half, side in ((lower, -1), (upper, 1)):
                half.cuts += [bore, replace(threads, centres=tuple(c for c in threads.centres if c[1] * side > 0))]


def _centre_distances(results: Results, box: SplitCase) -> Iterator[Size]:
    z = box.faces[0]
    for a, b, tolerance in toleranced_axes(results, box):
        first, last = sorted((a.x, b.x))
        yield Size("centre distance", "x", (first, 0.0, z), (last, 0.0, z), (tolerance, -tolerance))


def _connections(plan: BoxPlan, box: SplitCase, base: float) -> Iterator[Size]:
    """Yield the sizes that tie the shafts to the foundation, in the standing frame."""
    (x0, z0), (x1, z1) = plan.feet[0], plan.feet[-1]
    largest, z = max(plan.gears, key=lambda gear: gear.tip_diameter), box.faces[0]
    for y, x in {y: x for x, y in (box.standing(each.x) for each in (box.shafts[0], largest))}.items():
        yield Size("centre height", "y", (x, base, z), (x, y, z), centre_height_tolerance(y - base))
    yield Size("foot holes", "x", (x0, base, z0), (x1, base, z0), purpose=Purpose.FOOT)
    yield Size("foot holes", "z", (x0, base, z0), (x0, base, z1), purpose=Purpose.FOOT)


def _width(plan: BoxPlan) -> Size:
    """Return the size over the faces on which the covers sit."""
    front, back = ((wall.bosses[0].x - wall.bosses[0].radius, 0.0, wall.face) for wall in plan.walls)
    return Size("over the cover faces", "z", front, back, (AXIAL_TOLERANCE, -AXIAL_TOLERANCE))


def _notes(box: SplitCase, mate: str) -> tuple[str, ...]:
    return (
        f"Machine the split face, bolt and dowel to {mate}, then bore and face both together.",
        *common_notes(box),
    )


def _pedestal_notes(plan: BoxPlan, caps: Sequence[Part], openings: Sequence[Opening], mate: str) -> Iterator[str]:
    if not caps:
        return
    names = caps[0].name + f" to {caps[-1].name}" * (len(caps) > 1)
    yield (
        f"Screw and dowel {names} in place, and mark each cap and its pedestal. Bore the pedestals in the same setting "
        f"as the walls, with {mate} lifted off: pass the bar through the walls, and set its tools from above."
    )
    if inner_axes(plan).keys() - {opening.x for opening in openings}:
        yield "Where no wall is open on their axis, bore the pedestals with an angle head."


def _lifting_notes(lifting: Lifting, box: SplitCase) -> tuple[str, ...]:
    if lifting.by == LiftedBy.HAND:
        return ()
    if not lifting.eye_bolt:
        return ("There is no room for eye bolts. Lift the gearbox by slings under the lower half.",)
    if lifting.by == LiftedBy.EYE_BOLTS:
        spread = 30 if box.slope else 45  # or the lower sling would bear on the sloping roof
        return (f"Lift the gearbox by both eye bolts, with slings at most {spread}° from the vertical.",)
    return ('Mark "EYE BOLTS LIFT THIS HALF ONLY". Lift the gearbox by slings under the lower half.',)


def _lay_out(builder: Builder, results: Results, box: SplitCase, lifting: Lifting, feet: Feet) -> None:
    """Place a box on its feet, with its covers, bolts, fittings and shift forks, in the joint's frame."""
    sizes, metal, base = box.proportions, builder.casting, feet.base - box.height
    plan, oil = plan_box(box), results.stages[box.stages[0]].oil
    lower, upper = (Half(name) for name in housing_names(box))

    roof, rods = plan_shell(plan, box)
    fittings = plan_roof(plan, box, roof, oil.supply, lifting)
    roof = level_roof(roof, fittings, plan, box)

    # Beside a larger unit the sump keeps its own depth, and a skirt carries it down to the feet.
    sump = -depth(box)
    add_walls(lower, upper, plan, box, roof, sump)
    if base < sump - 1e-6:
        with upright(builder, box, lower) as standing:
            add_skirt(standing, plan, box, sump, base)
    openings = list(plan_openings(plan, sizes))
    for opening in openings:
        add_opening(builder, lower, upper, opening)
    end_bolts = add_flange(builder, lower, upper, plan, sizes, openings)
    ribs = rib_places(fittings, box, end_bolts)
    add_hoop_ribs(lower, upper, plan, box, roof, base, ribs)
    add_bearing_bolts(builder, lower, upper, plan, sizes)
    with upright(builder, box, lower) as standing:
        add_feet(standing, plan, box, feet)
    add_roof_ribs(upper, plan, box, roof)
    _add_bearing_seats(builder, lower, upper, box, plan)
    caps = [
        add_pedestal(builder, lower, f"{box.name}-cap-{number}", pedestal, plan, box, sump)
        for number, pedestal in enumerate(plan.pedestals, 1)
    ]
    for rod in rods:
        add_fork(builder, upper, rod, plan, box)
    add_nozzles(builder, upper, plan, box, roof, fittings, oil.supply, [rod.envelope for rod in rods])
    with upright(builder, box, upper) as standing:
        add_roof_fittings(builder, standing, box, roof, fittings)
    flow = (results.losses.oil_flow or 0.0) if results.losses else 0.0
    with upright(builder, box, lower) as standing:
        sump_notes = add_sump_fittings(builder, standing, plan, box, sump, oil, flow, ribs)

    distances = tuple(_centre_distances(results, box))
    connections = tuple(replace(size, tilt=0.0 - box.slope) for size in _connections(plan, box, base))
    builder.sizes += distances + connections
    in_walls = [boss.support.part for wall in plan.walls for boss in wall.bosses]
    in_pedestals = [support.part for pedestal in plan.pedestals for _, support in pedestal.seats]
    grooves = tuple(size for pedestal in plan.pedestals for size in groove_widths(pedestal))
    below = [*_pedestal_notes(plan, caps, openings, upper.name), *sump_notes]
    above = list(_lifting_notes(lifting, box))
    if rods:
        above.append(
            "Bore and face the shift rod bosses from outside: each pair of bores coaxial within Ø0.05, "
            "and within Ø0.4 of its place."
        )
    if oil.supply == Supply.BATH:
        level = oil_level(plan, box, sump, oil.supply)
        below.append(f"Oil level at rest: {level - base:g} above the feet.")
        if level > brim(plan, box):
            above.append("The joint's low end lies under the oil. Drain the oil before this half is lifted off.")
        above.append("Fill through the breather's hole.")
    for half, mate, own_sizes, own_notes, bearings in (
        (lower, upper, connections + grooves, below, in_walls + in_pedestals),
        (upper, lower, (), above, in_walls),
    ):
        notes = (*_notes(box, mate.name), *own_notes, *metal.notes)
        stated = (*distances, _width(plan), *own_sizes)
        part = Part(half.name, PartKind.HOUSING, half.features, metal.name, metal.density, sizes=stated, notes=notes)
        builder.place(part, touches=dict.fromkeys([mate.name, *bearings]))
    for cap, pedestal in zip(caps, plan.pedestals, strict=True):
        builder.place(cap, touches=(lower.name, *(support.part for _, support in pedestal.seats)))


@dataclass(frozen=True)
class SplitHousing:
    box: SplitCase
    lifting: Lifting = field(default_factory=Lifting)
    couplings: tuple[Coupling, ...] = ()
    feet: tuple[Feet, ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def around(cls, case: GearCase) -> Self | None:
        return cls(box) if (box := SplitCase.of(case)) else None

    @property
    def centre_height(self) -> float:
        return depth(self.box) - self.box.height

    def fastened(self, site: Site, base: float) -> Self:
        box, joints = size_joints(site, self.box)
        lower = housing_names(box)[0]
        box, feet = size_feet(site, box, lambda box: plan_feet(box, min(base, box.height - depth(box)), lower))
        lifting, eyes = size_eyes(box, lifted_mass(box, base) + site.overhung, site.stages[0].oil.supply)
        return type(self)(box, lifting, (*joints, *eyes), (feet,))

    def sumps(self, site: Site) -> Iterator[Sump]:
        box, sizes, below = self.box, self.box.proportions, depth(self.box)
        plan = plan_box(box)
        level, floor = bath_level(plan, box), floor_height(sizes) - below
        inside = (plan.floor_ends[1] - plan.floor_ends[0], box.inside[1] - box.inside[0])
        length, width = (size + 2 * sizes.wall for size in inside)
        height = self.centre_height + middle_height(plan, box) + plan.radius + sizes.tip_gap + sizes.wall
        yield Sump(
            castings=housing_names(box),
            surface=RIBS * (length * width + 2 * (length + width) * height) / 1e6,  # the floor faces the foundation
            height=height,
            level=level + box.height,
            litres=inside[0] * inside[1] * (level - floor) / 1e6,
            discs=tuple(
                Disc(g.body, g.tip_diameter, g.width, level - box.standing(g.x)[1] + g.tip_diameter / 2)
                for g in plan.gears
            ),
        )

    def build(self, builder: Builder, results: Results, base: float) -> None:
        with builder.about(self.box.frame.origin, self.box.slope):
            _lay_out(builder, results, self.box, self.lifting, self.feet[0])

    def notes(self, results: Results) -> Iterator[str]:
        yield from ()
