"""Lays out a case and its end cover, with all else that stands still on them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gearcalc.data.bolts import EyeBolt, screw
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.design.schema.lubricant import Supply
from gearcalc.elements.joints.bolted import LIFTED_BY_HAND, size_eye_bolts
from gearcalc.findings import Code, Finding, error
from gearcalc.model.bodies import Beyond
from gearcalc.model.couplings import Coupling, EyeBolts
from gearcalc.model.interfaces import Feet
from gearcalc.model.oil import Sump
from gearcalc.parts.features import Axis, PartKind, Point, Size
from gearcalc.results import Results
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import dowel_in, screw_in
from gearcalc.synthesis.housings.castings import (
    AXIAL_TOLERANCE,
    ON_WALLS,
    Half,
    cast_part,
    common_notes,
    toleranced_axes,
)
from gearcalc.synthesis.housings.covers import close_boss
from gearcalc.synthesis.housings.end_cover.assembly_order import assembly_order, envelopes
from gearcalc.synthesis.housings.end_cover.fittings import Outside, add_fittings, oil_level, place_eyes, place_nozzles
from gearcalc.synthesis.housings.end_cover.joints import size_case_joints
from gearcalc.synthesis.housings.end_cover.plan import Aspect, CasePlan
from gearcalc.synthesis.housings.end_cover.walls import add_feet, add_walls, plan_feet
from gearcalc.synthesis.housings.feet import connections, size_feet
from gearcalc.synthesis.housings.gear_case import GearCase
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.sump import RIBS, dipping, pumped_flow
from gearcalc.synthesis.internals.plates import disc_mass

_ACROSS: tuple[Axis, Axis] = ("x", "y")


def _mass(plan: CasePlan, base: float) -> tuple[float, Point]:
    """Estimate the mass with all that it holds, on the high side, and the X and Z of its centre."""
    shell = plan.shell
    girth = shell.girth(shell.wall) + 2 * (plan.floor - base)
    walls = ON_WALLS * shell.wall * (girth * (plan.faces[1] - plan.faces[0]) + 2 * shell.area()) * DENSITY * 1e-9
    masses = [(walls, sum(plan.ends) / 2, plan.middle)]
    for shaft in plan.shafts:
        discs = [(each.radius * 2, each.low, each.high) for each in envelopes(plan, shaft)]
        discs += [(support.catalogue.D, support.start, support.end) for support in shaft.bearings]
        masses += [(disc_mass(d, 0, high - low), shaft.x, (low + high) / 2) for d, low, high in discs]
    mass, x, z = np.array(masses).T
    return float(mass.sum()), (float(mass @ x / mass.sum()), float(mass @ z / mass.sum()))


def _add_joint(builder: Builder, case: Half, cover: Half, plan: CasePlan) -> None:
    sizes, joint, both = plan.proportions, plan.wall(plan.open_side), (case.name, cover.name)
    seat, size, label = joint.raised(sizes.flange), screw(sizes.split_bolt), "end cover screws"
    clear, tapped = screw_in(builder, seat, plan.screws, size.d, sizes.flange, both, label, grade=sizes.bolt_class)
    reamed = dowel_in(builder, seat, plan.dowels, sizes.dowel, 2 * sizes.flange, touches=both)
    jacks = seat.holes(plan.jacks, size.d, sizes.flange, "jacking screws", thread=size.thread)
    cover.cuts += [clear, replace(reamed, end=joint.at), jacks]
    case.cuts += [tapped, replace(reamed, start=joint.at, end=plan.deep(plan.rim))]


def _bore_places(results: Results, plan: CasePlan) -> Iterator[Size]:
    """Yield the steps in X and Y from bore to bore. Within their tolerances, the centre distance is within its own."""
    z = plan.faces[0]
    for a, b, tolerance in toleranced_axes(results, plan):
        x0, y0, x1, y1 = a.x, a.y, b.x, b.y
        steps = abs(x1 - x0), abs(y1 - y0)
        each = math.floor(1000 * tolerance * math.hypot(*steps) / sum(steps) + 1e-6) / 1000
        label = "centre distance" if min(steps) < 1e-6 else "bore position"
        for axis, step in zip(_ACROSS, steps, strict=True):
            if step > 1e-6:
                yield Size(label, axis, (x0, y0, z), (x1, y1, z), (each, -each))


def _centre_distances(results: Results, plan: CasePlan) -> str:
    distances = (
        f"{a.body} to {b.body} = {round(math.hypot(b.x - a.x, b.y - a.y), 3):g} ±{round(tolerance, 3):g}"
        for a, b, tolerance in toleranced_axes(results, plan)
    )
    return f"Centre distances, for inspection: {'; '.join(distances)}."


@dataclass(frozen=True)
class EndCoverHousing:
    plan: CasePlan
    eye_bolt: EyeBolt | None = None
    slung: bool = False  # it is too heavy to lift by hand, and has no eye bolts
    couplings: tuple[Coupling, ...] = ()
    feet: tuple[Feet, ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def around(cls, case: GearCase) -> Self | None:
        """It has no place for a bearing between its end walls."""
        inner = any(support.pedestal for shaft in case.shafts for support in shaft.bearings)
        return None if inner or case.clutches else cls(CasePlan(**vars(case)))

    @property
    def centre_height(self) -> float:
        return self.plan.depth

    def fastened(self, site: Site, base: float) -> Self:
        plan, joints = size_case_joints(site, self.plan)
        plan, feet = size_feet(site, plan, lambda plan: plan_feet(plan, base))
        outside, (mass, centre) = Outside(plan, base), _mass(plan, base)
        findings = []
        if None in place_nozzles(outside, site.stages[0].oil.supply):
            message = 'It has no room for all its nozzles. Set lubricant.supply = "bath", or widen the gears.'
            findings.append(error(Code.OIL_SUPPLY, plan.name, message))
        mass += site.overhung
        eye, lift = size_eye_bolts(f"{plan.name} eye bolts", 2, mass)
        housing = type(self)(plan, None, mass > LIFTED_BY_HAND, joints, (feet,), tuple(findings))
        if housing.slung and lift.passed and place_eyes(outside, eye, centre):
            eyes = EyeBolts(name=lift.name, parts=plan.castings[:1], eye=eye, mass=mass)
            return replace(housing, eye_bolt=eye, slung=False, couplings=(*joints, eyes))
        return housing

    def sumps(self, site: Site) -> Iterator[Sump]:
        plan, shell, level = self.plan, self.plan.shell, self.plan.bath_level
        girth = shell.girth(shell.wall) - (plan.ends[1] - plan.ends[0])  # the floor faces the foundation
        ends = shell.area() + shell.wall * shell.girth(shell.wall / 2)
        yield Sump(
            castings=plan.castings,
            surface=RIBS * (girth * (plan.width + 2 * shell.wall) + 2 * ends) / 1e6,
            height=shell.reach(Aspect.ROOF) + shell.wall + plan.depth,
            level=level,
            litres=shell.area(level) * plan.width / 1e6,
            discs=tuple(dipping(gear, level - gear.y) for gear in plan.enclosed),
        )

    def _case_notes(self, supply: Supply, base: float) -> Iterator[str]:
        if supply == Supply.BATH:
            yield f"Oil level at rest: {oil_level(self.plan, supply) - base:g} above the feet."
        if self.eye_bolt:
            yield "Lift the gearbox by both eye bolts, with slings in the plane of their rings, within 45° of upright."
        if self.slung:
            yield "There is no room for eye bolts that carry it. Lift the gearbox by slings under the case."

    def build(self, builder: Builder, results: Results, base: float) -> None:
        plan, metal, oil = self.plan, builder.casting, results.stages[self.plan.stages[0]].oil
        case, cover = (Half(name) for name in plan.castings)
        add_walls(case, cover, plan)
        add_feet(case, plan, self.feet[0])
        _add_joint(builder, case, cover, plan)
        halves = {plan.closed_side: case, plan.open_side: cover}
        for side, half in halves.items():
            for boss in plan.bosses[side]:
                half.cuts += close_boss(builder, plan, boss, (half.name,))
        flow = pumped_flow(results)
        lacking = add_fittings(builder, case, Outside(plan, base), oil, flow, self.eye_bolt, _mass(plan, base)[1])

        ends = (shaft.centre for shaft in plan.shafts if any(end.kind != Beyond.CLOSED for end in shaft.closures))
        places, outer = tuple(_bore_places(results, plan)), tuple(connections(plan.feet, base, ends, plan.faces[0]))
        builder.sizes += places + outer
        for side, half in halves.items():
            mate, boss = halves[plan.open_side if half is case else plan.closed_side].name, plan.bosses[side][0]
            joint, face = ((boss.x - boss.radius, boss.y, z) for z in (plan.deep(0.0), boss.end.face))
            depth = Size("joint to cover faces", "z", joint, face, (AXIAL_TOLERANCE / 2, -AXIAL_TOLERANCE / 2))
            notes = (
                f"Machine the joint face flat within 0.05, Ra 1.6. Screw to {mate}, ream the dowel holes together and "
                "fit the dowels. Then bore and face both together, from both ends in one setting, and mark both.",
                _centre_distances(results, plan),
                *common_notes(plan),
                *((*self._case_notes(oil.supply, base), *lacking) if half is case else ()),
                *metal.notes,
            )
            sizes = (*places, depth, *(outer if half is case else ()))
            part = cast_part(builder, half.name, PartKind.HOUSING, half.features, sizes, notes)
            builder.place(part, touches=dict.fromkeys([mate, *(boss.support.part for boss in plan.bosses[side])]))

    def notes(self, results: Results) -> Iterator[str]:
        plan, items = self.plan, results.gearbox.items
        double = [stage for stage in plan.stages if results.stages[stage].gears[0].gap]
        case, cover = (items[name] for name in plan.castings)
        steps = []
        for shafts, aside in assembly_order(plan, double):
            named = " and ".join(f"item {items[plan.shaft(name).part]}" for name in shafts)
            how = [" together, held in mesh"] * (len(shafts) > 1)
            how += [f" about {aside:g} off the bore's axis, and then sideways into mesh"] * bool(aside)
            steps.append(named + ",".join(how))
        yield (
            f"Stand the case, item {case}, with its opening up. Lower the shafts into it with their wheels and without "
            f"their bearings, turning them into mesh: {'; then '.join(steps)}."
        )
        yield (
            f"Close it with item {cover}, on its dowels. Fit all bearings from outside, with a sleeve that presses on "
            "both rings while the shaft's other end is backed; then nuts, circlips and covers. The two empty threads "
            f"in item {cover} press it off, once its bearings are drawn, and take eye bolts to lift it."
        )
        if results.stages[plan.stages[0]].oil.supply != Supply.BATH:
            yield "Fit the nozzles last, and take them out first. Aim each at the mesh or the bearing beside its tip."
