"""Turns a rated stage's margins into findings."""

from collections.abc import Iterator, Sequence

from gearcalc.design.schema import Design
from gearcalc.findings import Code, Finding, Severity, error, warning
from gearcalc.geometry import checks, inspection, tools
from gearcalc.geometry.fitting import fits_radially
from gearcalc.geometry.gearset import GearSet
from gearcalc.geometry.mesh import centre_distance
from gearcalc.geometry.shifts import least_shift
from gearcalc.rating import modifications
from gearcalc.rating.checks import validity
from gearcalc.rating.checks.contradictions import mesh_contradiction, oil_contradictions, tip_contradiction
from gearcalc.rating.conditions import stage_materials
from gearcalc.rating.results import GearResult, MeshResult
from gearcalc.rating.stage import MeshRating, StageRating

MIN_MICROPITTING_WARNING = 1.0
_SLACK_WARNING = 0.005  # modules of backlash that shifts which do not suit the centre distance may add unremarked
_RING_DIFFERENCE = 10  # teeth between a ring and its mate, below which their tips come close


def review(name: str, rating: StageRating, gears: Sequence[GearResult], meshes: Sequence[MeshResult]) -> list[Finding]:
    gear_set = rating.conditions.gears
    findings = [
        finding
        for check in checks.checks(gear_set)
        if not check.margin >= 0
        for finding in _geometry(check, gear_set, gears, meshes)
    ]
    stage = rating.conditions.stage
    if contradiction := mesh_contradiction(stage, gear_set):  # all else would be said of gears that nobody meant
        return [error(Code.BACKLASH, meshes[contradiction[0]].name, contradiction[1])]
    failed = next((finding for finding in findings if finding.severity == Severity.ERROR), None)
    if failed and (stale := tip_contradiction(stage, gear_set)):
        return [error(failed.code, failed.subject, stale)]
    findings += stage.kind.findings(name, gear_set)
    findings += _close_ring(gear_set, gears[-2:], meshes[-1])
    findings += _groove(name, gear_set)
    for index, gear in enumerate(gears):
        findings += _blank(gear_set, index, gear)
    for rated, mesh in zip(rating.meshes, meshes, strict=True):
        findings += [*_backlash(rated, mesh), *_strength(rating, rated.index, mesh), *_surface(rated, mesh)]
    return findings + list(_ranges(name, rating))


def _geometry(
    check: checks.Check, gear_set: GearSet, gears: Sequence[GearResult], meshes: Sequence[MeshResult]
) -> Iterator[Finding]:
    code, value, limit = check.code, float(check.value), float(check.limit)
    gear, geometry = gears[check.gear or 0], gear_set.gears[check.gear or 0]
    mesh = meshes[check.mesh or 0]
    side = int(gear.name == mesh.gears[1])
    mate = mesh.gears[1 - side]
    if code == Code.UNDERCUT:
        mend = f"raise the shift to {float(least_shift(geometry)):.2f}, or use more teeth"
        yield warning(code, gear.name, f"the hob undercuts the teeth at shift {gear.x:.3f}; {mend}")
    elif code == Code.POINTED_TIP:
        state = f"the tip is {value:.2f} mm thick" if value > 0 else "the flanks meet below the tip circle"
        yield error(code, gear.name, f"{state}, and {limit:.2f} mm is needed; lower the shift or shorten the tip")
    elif code == Code.ENVELOPE:
        message = f"the tip diameter is {limit:.3f} mm, above max_tip_diameter = {value:g}"
        yield error(code, gear.name, f"{message}; use fewer teeth, a smaller module or less shift")
    elif code == Code.CONTACT_RATIO:
        broken = value < checks.LEAST_CONTACT_RATIO
        least = checks.LEAST_CONTACT_RATIO if broken else limit
        message = f"the transverse contact ratio is {value:.3f}, below {least}"
        yield (error if broken else warning)(code, mesh.name, f"{message}; use more teeth, less shift or longer tips")
    elif code == Code.TIP_CLEARANCE:
        message = f"its tip clears the root of {mate} by {value:.3f} mm, less than {limit:.3f} mm"
        yield error(code, gear.name, f"{message}; shorten the tip, or deepen the mate's rack")
    elif code == Code.ROOT_INTERFERENCE and geometry.x_E_max < geometry.x_undercut and value > 0:
        message = f"the undercut takes {limit - value:.2f} mm off the path of contact with {mate}, as rated"
        yield warning(code, gear.name, f"{message}; raise the shift")
    elif code == Code.ROOT_INTERFERENCE:
        where = f"at Ø{mesh.d_Nf[side]:.3f}" if value > 0 or gear.internal else "inside its base circle"
        message = f"the tip of {mate} meets it {where}, beyond its root form circle of Ø{gear.d_Ff:.3f}"
        cure = "a cutter with more teeth or a sharper tip" if gear.internal else "a rack with a smaller root radius"
        yield error(code, gear.name, f"{message}; shorten that tip, raise the shift, or use {cure}")
    else:
        message = f"the tips of {mesh.gears[0]} and the ring collide by {-value:.2f} mm as they leave the mesh"
        yield error(code, mesh.name, f"{message}; make the tooth counts differ more, or shorten the tips")


def _close_ring(gear_set: GearSet, gears: Sequence[GearResult], result: MeshResult) -> Iterator[Finding]:
    mesh = gear_set.meshes[-1]
    difference = mesh.second.z - mesh.first.z
    if not (mesh.second.internal and difference < _RING_DIFFERENCE and checks.tip_gap(mesh) >= 0):
        return
    if not fits_radially(gears[0].tooth_form("thickest"), gears[1].tooth_form("thickest"), result.a):
        message = f"the ring has only {difference} teeth more than its mate, whose tips catch if it is fitted radially"
        mend = "fit the gears along their axes, or make the tooth counts differ more"
        yield warning(Code.TIP_INTERFERENCE, result.name, f"{message}; {mend}")


def _groove(name: str, gear_set: GearSet) -> Iterator[Finding]:
    """A ring is made in two halves, and needs none."""
    cut = [gear for gear in gear_set.gears if gear.helices == 2 and not gear.internal]
    if not cut or (gap := float(cut[0].gap)) >= (least := max(float(tools.least_groove(gear)) for gear in cut)):
        return
    m_n, depth = cut[0].m_n, max(float(gear.d_a - gear.d_f) / 2 for gear in cut)
    largest = int(tools.largest_tool(gap - float(tools.overrun(m_n, cut[0].beta)), depth))
    admits = f"a disc cutter or grinding wheel of Ø{largest} at most" if largest > 2 * depth else "no turning tool"
    message = (
        f"gap = {gap:g} admits {admits}, and a usual hob of Ø{tools.usual_hob(m_n):.0f} and wheel of "
        f"Ø{tools.usual_wheel(m_n):.0f} need {least:g}; leave `gap` open, or have the teeth shaped or end-milled"
    )
    yield warning(Code.TOOL_ROOM, name, message)


def _blank(gear_set: GearSet, index: int, result: GearResult) -> Iterator[Finding]:
    gear = gear_set.gears[index]
    if (ratio := float(gear.rim_ratio)) <= 1:
        mend = "raise outer_diameter" if gear.internal else "make the bore smaller"
        message = f"the rim below the teeth is {gear.s_R:.1f} mm thick, and must be above {gear.s_R / ratio:.1f} mm"
        yield error(Code.RIM_THICKNESS, result.name, f"{message}; {mend}")
    if result.span_obstacle and not inspection.ball_stands_proud(gear, result.D_M):
        message = f"no span can be taken ({result.span_obstacle}), and flat anvils do not reach Ø{result.D_M:g} balls"
        yield warning(Code.INSPECTION, result.name, f"{message}; change span_teeth or ball_diameter")


def _backlash(rating: MeshRating, result: MeshResult) -> Iterator[Finding]:
    mesh = rating.mesh
    slack = float(mesh.slack / mesh.first.m_n)
    fitting = float(centre_distance(mesh.first, mesh.second, mesh.first.x + mesh.second.x))
    mismatch = f"the shifts suit a centre distance of {fitting:.3f} mm, not {result.a:g}"
    if result.j_wt_min <= 0:
        mend = f'{mismatch}, so leave one "auto"' if slack < -_SLACK_WARNING else "use a larger allowance"
        yield error(
            Code.BACKLASH, result.name, f"the least backlash is {result.j_wt_min:.3f} mm, so it may jam; {mend}"
        )
    elif abs(slack) > _SLACK_WARNING:
        message = f'{mismatch}, which changes the backlash by {float(mesh.slack):+.3f} mm; leave one of them "auto"'
        yield warning(Code.BACKLASH, result.name, message)


def _strength(rating: StageRating, index: int, mesh: MeshResult) -> Iterator[Finding]:
    limits = rating.conditions.design.rating.limits
    for code, symbol, key, part, values, mend in (
        (
            Code.ROOT_STRENGTH,
            "S_F",
            "min_root",
            "root",
            mesh.S_F,
            "a larger module, a wider face or a stronger material",
        ),
        (Code.FLANK_STRENGTH, "S_H", "min_flank", "flank", mesh.S_H, "larger gears, a wider face or harder flanks"),
    ):
        for side, value in enumerate(values):
            if value < limits[key]:
                message = f"{symbol} is {_below(value, limits[key])} against {mesh.gears[1 - side]}"
                if rating.at_rest:
                    static = getattr(rating.at_rest.meshes[index].strength, part)(side).alone()
                    if static.min() <= value:
                        message += f' under the static load "{rating.static_loads[static.argmin()].name}"'
                yield error(code, mesh.gears[side], f"{message}, below {key} = {limits[key]:g}; use {mend}")


def _below(value: float, limit: float) -> str:
    """A safety with enough digits to tell it from its limit."""
    return next((text for digits in (2, 3, 4) if float(text := f"{value:.{digits}f}") < limit), f"{value:.6f}")


def _surface(rating: MeshRating, mesh: MeshResult) -> Iterator[Finding]:
    limits = rating.conditions.design.rating.limits
    least = limits["min_scuffing"]
    safeties = {"S_B (flash)": mesh.S_B, "S_intS (integral)": mesh.S_intS}
    if low := [f"{key} is {_below(S, least)}" for key, S in safeties.items() if S is not None and least > S]:
        mend = "use a smaller module, tip relief, cooler oil or an oil with a higher scuffing_stage"
        yield error(Code.SCUFFING, mesh.name, f"{' and '.join(low)}, below min_scuffing = {least:g}; {mend}")
    least = limits.get("min_micropitting", MIN_MICROPITTING_WARNING)
    if mesh.S_lambda is not None and mesh.S_lambda < least:
        stated = "min_micropitting" in limits
        message = f"S_lambda is {_below(mesh.S_lambda, least)}, below {'min_micropitting = ' * stated}{least:g}"
        caveat = "".join(f" ({note})" for note in validity.micropitting_range(rating) if not stated)
        mend = "use smoother flanks, or thicker or cooler oil"
        yield (error if stated else warning)(Code.MICROPITTING, mesh.name, f"{message}; {mend}{caveat}")


def _ranges(name: str, rating: StageRating) -> Iterator[Finding]:
    notes = [note for mesh in rating.meshes for note in validity.strength_range(mesh)]
    notes += [note for mesh in rating.meshes for note in modifications.unlike_the_formula(rating, mesh)]
    notes += modifications.without_sense(rating)
    if rating.conditions.design.rating.min_micropitting:
        notes += [note for mesh in rating.meshes for note in validity.micropitting_range(mesh)]
    for note in dict.fromkeys(notes):
        yield warning(Code.METHOD_RANGE, name, f"{note}; confirm the result by test or experience")


def review_design(design: Design) -> Iterator[Finding]:
    """Cautions about the tables that all stages share."""
    yield from oil_contradictions(design.lubricant)
    used = {material.name: material for stage in design.stage for material in stage_materials(design, stage)}
    for name, table in design.material.items():
        if name in used and not (table.sigma_Hlim and table.sigma_Flim):
            for note in validity.hardness_range(used[name]):
                yield warning(Code.METHOD_RANGE, name, f"{note}; it is rated at the top of that range")
        elif name not in used:
            yield warning(Code.UNUSED_MATERIAL, name, f'no stage uses it; add material = "{name}" to a [[stage]]')
    yield from design.rating.standard.findings(dict(design.rating), design.duty.application_factor)
