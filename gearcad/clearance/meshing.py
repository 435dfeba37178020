"""Gears in mesh: each mesh at both ends of its tolerances, and each pair of gears as it has been placed."""

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from gearcad.clearance.heat import backlash_change
from gearcad.clearance.measuring.pairs import Meeting, overlap
from gearcad.clearance.measuring.rolling import Engagement, Rolled, roll
from gearcad.clearance.members import PlacedPart
from gearcad.clearance.records import Clearance, GapKind, Outcomes, place, point
from gearcad.solids.teeth.rows import Helix, ToothRow, toothed_rows
from gearcalc.analysis.climate import Climate, climates
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.geometry.checks import LEAST_CLEARANCE
from gearcalc.geometry.fitting import fits_radially
from gearcalc.geometry.form import ToothForm
from gearcalc.geometry.outline import tooth_outline
from gearcalc.geometry.phase import mate_phase
from gearcalc.parts.features import Vector
from gearcalc.rating.results import GearResult, MeshResult, StageResult
from gearcalc.results import Results

_AGREEMENT = 0.002  # mm, between measured and computed backlash

Gears = tuple[GearResult, GearResult]


@dataclass(frozen=True)
class PlacedTeeth:
    """One gear's teeth in the assembly."""

    member: PlacedPart
    form: ToothForm
    centre: complex
    helices: tuple[Helix, ...]

    @staticmethod
    def of(member: PlacedPart, gear: str) -> "PlacedTeeth":
        matrix = member.body.matrix
        way, height, turn = round(matrix[2, 2]), matrix[2, 3], math.atan2(matrix[1, 0], matrix[0, 0])
        rows: list[ToothRow] = [row for row in toothed_rows(member.part) if row.name == gear]
        helices = []
        for helix in (helix for row in rows for helix in row.helices):
            start, end = sorted(height + way * z for z in (helix.start, helix.end))
            helices.append(Helix(start, end, helix.twist, turn + way * helix.at_zero - helix.twist * height))
        assert rows[0].segment.teeth
        return PlacedTeeth(member, rows[0].segment.teeth.form, complex(*matrix[:2, 3]), tuple(helices))


@dataclass(frozen=True)
class Couple:
    """Two gears as they are placed. Only the second may be a ring."""

    first: PlacedTeeth
    second: PlacedTeeth

    @property
    def a(self) -> float:
        return round(abs(self.second.centre - self.first.centre), 7)

    @property
    def faces(self) -> list[tuple[float, float, Helix, Helix]]:
        """Each stretch along Z on which both have teeth."""
        pairs = ((own, other) for own in self.first.helices for other in self.second.helices)
        spans = ((max(own.start, other.start), min(own.end, other.end), own, other) for own, other in pairs)
        return [span for span in spans if span[1] > span[0] + 1e-6]

    @property
    def engagement(self) -> Engagement:
        return Engagement(self.first.form, self.second.form, self.a)

    def pitch_point(self, z: float) -> Vector:
        towards = cmath.rect(self.engagement.working_radii[0], cmath.phase(self.second.centre - self.first.centre))
        at = self.first.centre + (-towards if self.second.form.internal else towards)
        return point((at.real, at.imag, z))

    def misphase(self) -> tuple[float, float]:
        """Return how far the teeth are from the middle of their backlash, on the working circle, and at what Z."""
        direction = math.degrees(cmath.phase(self.second.centre - self.first.centre))
        pitch, worst = 360 / self.second.form.z, []
        for low, high, own, other in self.faces:
            for z in np.linspace(low, high, 7)[[3, 0, 1, 2, 4, 5, 6]].tolist():
                wanted = mate_phase(self.first.form, math.degrees(own.angle(z)), self.second.form, direction)
                off = (math.degrees(other.angle(z)) - wanted + pitch / 2) % pitch - pitch / 2
                worst.append((round(abs(math.radians(off)) * self.engagement.working_radii[1], 7), z))
        return max(worst, key=lambda pair: pair[0])


def extremes(gears: Gears, mesh: MeshResult) -> tuple[Rolled, Rolled]:
    """Roll a mesh at its tightest and at its loosest. Inside a ring, the greatest centre distance is the tight one."""
    closer = mesh.a_tolerance * (1 if gears[1].internal else -1)
    return (
        roll(gears[0].tooth_form("thickest"), gears[1].tooth_form("thickest"), mesh.a + closer),
        roll(gears[0].tooth_form("thinnest"), gears[1].tooth_form("thinnest"), mesh.a - closer),
    )


def _tips(gears: Gears, mesh: MeshResult, tight: Rolled, loose: Rolled, at: Vector | None) -> Outcomes:
    nominal = roll(gears[0].tooth_form("thickest"), gears[1].tooth_form("thickest"), mesh.a)
    tips = zip(tight.tips, loose.tips or tight.tips, nominal.tips or tight.tips, strict=True)
    for gear, mate, (tip, widest, usual) in zip(gears, gears[::-1], tips, strict=True):
        limit = max(LEAST_CLEARANCE * gear.m_n - mesh.a_tolerance, 0)
        passed = tip.to_root >= limit - 1e-6
        yield Clearance(GapKind.TIP_TO_ROOT, (gear.name, mate.name), tip.to_root, limit, passed, widest.to_root, at)
        if not passed:
            message = f"its tip clears the root of {mate.name} by {tip.to_root:.3f} mm, less than {limit:.3f} mm"
            yield error(Code.TIP_CLEARANCE, gear.name, f"{message}; shorten the tip, or deepen the mate's rack")
        if tip.below_form or usual.below_form:
            form = 2 * tooth_outline(mate.tooth_form("thickest")).form_radius
            when = "" if usual.below_form else " at the limit of the centre distance"
            message = f"the tip of {gear.name} meets its root fillet{when}, beyond the form circle of Ø{form:.3f}"
            report = error if usual.below_form else warning
            yield report(Code.ROOT_INTERFERENCE, mate.name, f"{message}; shorten that tip, or raise this gear's shift")
    if gears[1].internal and (depth := max(tip.overlap for tip in (*tight.tips, *loose.tips, *nominal.tips))):
        sure = any(tip.overlap for tip in nominal.tips)
        when = "" if sure else ", at the limit of the centre distance"
        message = f"the tips of {gears[0].name} and the ring overlap by {depth:.3f} mm as they leave the mesh{when}"
        mend = "make the tooth counts differ by 10 or more, or shorten the tips"
        yield error(Code.TIP_INTERFERENCE, mesh.name, f"{message}; {mend}")


def _heat(mesh: MeshResult, climate: Climate, backlash: tuple[float, float], at: Vector | None) -> Outcomes:
    least, greatest = backlash
    kind = GapKind.BACKLASH_HOT if climate.running else GapKind.BACKLASH_COLD
    yield Clearance(kind, mesh.gears, least, 0, least > 0, greatest, at)
    if least <= 0 < mesh.j_wt_min:
        gears, estimate = climate.gear_temperature(mesh), " (an estimate: state housing_temperature)" * climate.assumed
        message = (
            f"with the gears at {gears:.0f} °C and the housing at {climate.housing:.0f} °C{estimate}, the least "
            f"backlash is {least:.3f} mm; use allowances that add {-least:.3f} mm more to it"
        )
        yield (warning if climate.assumed else error)(Code.THERMAL_BACKLASH, mesh.name, message)


def check_mesh(results: Results, stage: StageResult, index: int, couples: list[Couple]) -> Outcomes:
    """Check one mesh of a stage over its tolerances and temperatures."""
    mesh, gears = stage.meshes[index], (stage.gears[index], stage.gears[index + 1])
    tight, loose = extremes(gears, mesh)
    if tight.backlash is None:
        return
    at = next((couple.pitch_point((low + high) / 2) for couple in couples for low, high, *_ in couple.faces), None)
    ring = gears[1].internal
    radial = fits_radially(gears[0].tooth_form("thickest"), gears[1].tooth_form("thickest"), mesh.a) if ring else None
    least, greatest = tight.backlash, loose.backlash or tight.backlash
    yield Clearance(GapKind.BACKLASH, mesh.gears, least, 0, least > 0, greatest, at, radial_assembly=radial)
    if least <= 0:
        message = f"the thickest teeth have a backlash of {least:.3f} mm, so they may jam; use a larger allowance"
        yield error(Code.BACKLASH, mesh.name, message)
    if radial is False and any(len(couple.second.helices) > 1 for couple in couples):
        message = f"{gears[0].name} cannot be moved radially into the ring, and a double helix cannot be slid in"
        mend = "make the tooth counts differ more, or shorten the tips"
        yield error(Code.RADIAL_ASSEMBLY, mesh.name, f"{message}; {mend}")
    yield from _tips(gears, mesh, tight, loose, at)

    fixed = ring and not any(couple.second.member.rotors for couple in couples)
    for climate in climates(results.design, results.stages[0].oil.temperature):
        change = backlash_change(mesh, climate, ring=ring, fixed_ring=fixed, on_carrier=bool(stage.kind.pinned))
        if climate.running or abs(change) > 1e-6:
            yield from _heat(mesh, climate, (least + change, greatest + change), at)


def _misplaced(couple: Couple, mesh: MeshResult, rolled: Rolled, face_width: float) -> Iterator[Finding]:
    first, second, width = couple.first.member, couple.second.member, sum(f[1] - f[0] for f in couple.faces)
    apart = (couple.a - mesh.a) * (-1 if couple.second.form.internal else 1)
    placed = f"{couple.a:.3f} mm from {second.name}, where the mesh is rated at {mesh.a:g} ± {mesh.a_tolerance:g}"
    mend = f"it lies {placed}; correct the centre distance"
    if width < face_width - 0.01:
        message = f"its teeth meet those of {second.name} over {width:.1f} mm of the {face_width:g} that are rated"
        yield error(Code.NO_MESH, first.name, f"{message}; move one of them along its axis")
    elif apart > mesh.a_tolerance + _AGREEMENT or (rolled.backlash is None and apart >= 0):
        play = f"has a backlash of {rolled.backlash or 0:.3f} mm, where {mesh.j_wt_max:.3f} is the most"
        state = "does not reach its mate's flanks" if rolled.backlash is None else play
        state += " and loses contact between teeth" * (rolled.backlash is not None and not rolled.continuous)
        yield error(Code.NO_MESH, first.name, f"{state}: {mend}")
    elif rolled.backlash is None or -apart > mesh.a_tolerance + _AGREEMENT:
        yield error(Code.BACKLASH, first.name, f"it is pressed into its mate: {mend}")


def check_couple(couple: Couple, mesh: MeshResult, face_width: float) -> Outcomes:
    """Check that two gears, as they are placed, mesh over the rated width without overlapping."""
    first, second = couple.first.member, couple.second.member
    rolled = roll(couple.first.form, couple.second.form, couple.a)
    yield from _misplaced(couple, mesh, rolled, face_width)
    if rolled.backlash is None or not couple.faces:
        return
    off, z = couple.misphase()
    if (depth := off - rolled.backlash / 2) > 0 and off > _AGREEMENT:
        at = couple.pitch_point(z)
        found = overlap(first.body, second.body) or Meeting(0.0, np.array(at))
        yield replace(found, gap=-depth, at=np.array(at)).record(GapKind.OVERLAP, (first.name, second.name), 0.0, False)
        share = off / (math.tau * couple.engagement.working_radii[1] / couple.second.form.z)
        message = f"its teeth overlap those of {second.name} by {depth:.3f} mm at {place(at)}, {share:.2f} of a pitch"
        mend = "turn one of them by that much, and see that the hands match and that the planets can be evenly spaced"
        yield error(Code.COLLISION, first.name, f"{message} out of phase; {mend}")


def check_meshes(results: Results, members: Mapping[str, PlacedPart]) -> Outcomes:
    for number, stage in enumerate(results.stages):
        for index, mesh in enumerate(stage.meshes):
            pairs = (pair for each, pair in results.gearbox.in_mesh() if (each.stage, each.index) == (number, index))
            couples = [Couple(*map(PlacedTeeth.of, map(members.__getitem__, pair), mesh.gears)) for pair in pairs]
            yield from check_mesh(results, stage, index, couples)
            helix_width = min(gear.b for gear in stage.gears[index : index + 2])
            for couple in couples:
                helices = min(len(couple.first.helices), len(couple.second.helices))
                yield from check_couple(couple, mesh, helix_width * helices)
