"""Refuses a stage whose figures describe no gears that could be rated. Each problem starts with its key."""

import math
from collections.abc import Iterator, Sequence

from gearcalc.design.schema import Stage
from gearcalc.design.schema.stage import Cutter
from gearcalc.findings import DesignError
from gearcalc.geometry import inspection
from gearcalc.geometry.form import ToothForm
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.gearset import GearSet
from gearcalc.geometry.mesh import MeshGeometry, reference_distance
from gearcalc.geometry.outline import tooth_outline
from gearcalc.rating.checks.contradictions import mesh_contradiction
from gearcalc.rating.choices import basic_rack, full_radius, pointed_cutter, with_cutter


def key_problems(stage: Stage) -> Iterator[str]:
    """What is wrong before any geometry is worked out."""
    needed = {"teeth": stage.teeth, "module": (stage.module,), "face_width": stage.face_width}
    needed |= {key: (getattr(stage, key),) for key in stage.kind.needs}
    needed |= {"helix_angle": (stage.helix_angle,)} if stage.double_helical else {}
    for key, values in needed.items():
        if None in values:
            yield f"{key}: is open; state it, or have the design sized first"
    racks = {basic_rack(stage, index) for index in range(len(stage.teeth) - stage.has_ring)}
    for rack in sorted(racks):
        room = full_radius(rack.dedendum, math.radians(stage.pressure_angle))
        if room < 0:
            yield (
                f"rack: a dedendum of {rack.dedendum:g} makes the hob pointed at pressure_angle = "
                f"{stage.pressure_angle:g}; lower one of them"
            )
        elif rack.root_radius > room + 0.005:
            yield (
                f"rack: a root radius of {rack.root_radius:g} does not fit a dedendum of {rack.dedendum:g} at "
                f"pressure_angle = {stage.pressure_angle:g}; use at most {math.floor(100 * room) / 100:g}"
            )
    if stage.cutter and stage.cutter.teeth and stage.teeth[-1] and stage.cutter.teeth >= stage.teeth[-1]:
        yield f"cutter: {stage.cutter.teeth} teeth do not fit inside a ring of {stage.teeth[-1]}; use fewer"


def geometry_problems(stage: Stage, gears: GearSet, names: Sequence[str]) -> list[str]:
    """The problems of the first kind that has any, as the later kinds follow from it."""
    problems = (
        [problem for mesh in gears.meshes for problem in _distance_problems(mesh)][:1]
        or [f"{key}: {text}" for key, text in cutter_problems(stage, gears.gears[-1])]
        or [p for i, gear in enumerate(gears.gears) for p in _gear_problems(gear, names[i], stage.ball_diameter[i])]
        or [
            f"tip_diameter: the teeth of {names[i]} and {names[i + 1]} do not reach each other; "
            "lengthen the tips, or bring the centre distance and the shifts into line"
            for i, mesh in enumerate(gears.meshes)
            if not mesh.eps_alpha > 0
        ]
        or list(_relief_problems(stage, gears, names))
    )
    if problems and (contradiction := mesh_contradiction(stage, gears)):
        return [f"{'centre_distance' if stage.stated('centre_distance') else 'shift'}: {contradiction[1]}"]
    return problems


def _relief_problems(stage: Stage, gears: GearSet, names: Sequence[str]) -> Iterator[str]:
    for index, (gear, start) in enumerate(zip(gears.gears, stage.tip_relief_start, strict=True)):
        roots = (mesh.d_Nf[index - number] for number, mesh in enumerate(gears.meshes) if index - number in (0, 1))
        root = gear.sign * min(gear.sign * float(diameter) for diameter in roots)
        if start and not gear.sign * root <= gear.sign * start < gear.sign * gear.d_a:
            yield (
                f"tip_relief_start: {start:g} mm is off the active flank of {names[index]}, which runs from "
                f"Ø{root:.3f} to its tip at Ø{float(gear.d_a):.3f}; state a diameter between them, or leave it open"
            )


def tool_problems(form: ToothForm) -> tuple[str, ...]:
    """Why the hob or cutter cannot generate these teeth."""
    try:
        tooth_outline(form)
    except DesignError as error:
        return error.problems
    return ()


def cutter_problems(stage: Stage, ring: GearGeometry) -> Iterator[tuple[str, str]]:
    """Why a ring's shaper cutter is pointed, as a key and its mend: the stated cutter, or a rack that none can cut."""
    if not (ring.internal and pointed_cutter(ring)):
        return
    if stage.cutter and not pointed_cutter(other := with_cutter(Cutter(), ring)):
        yield (
            "cutter",
            f"{int(ring.z_0)} teeth with shift {float(ring.x_0):g} are pointed at a dedendum of {ring.dedendum:g}; "
            f"leave the cutter open, or use {int(other.z_0)} teeth with shift {float(other.x_0):g}",
        )
        return
    closed = ring.half_angle(ring.root_diameter(ring.x_E_min), ring.x_E_min) >= math.pi / ring.z
    cause = "the ring's tooth spaces close" if closed else "every cutter for the ring comes to a point"
    mend = "lower the pressure angle"
    for step in range(1, math.ceil(20 * (ring.dedendum - 0.5))):
        dedendum = round(ring.dedendum - step / 20, 3)
        if not pointed_cutter(with_cutter(stage.cutter or Cutter(), ring.changed(dedendum=dedendum))):
            addendum = min(basic_rack(stage, -1).addendum, dedendum - 0.25)
            mend += f", or use a rack of addendum {addendum:g} and dedendum {dedendum:g}"
            break
    yield (
        "rack",
        f"at pressure_angle = {stage.pressure_angle:g} {cause} before a dedendum of {ring.dedendum:g} modules; {mend}",
    )


def _distance_problems(mesh: MeshGeometry) -> Iterator[str]:
    first, second = mesh.gears
    unshifted = float(reference_distance(first, second))
    teeth = f"{first.z} and {second.z} teeth of module {first.m_n:g}"
    if math.isnan(mesh.a):
        yield f"shift: {teeth} cannot mesh with a sum of {first.x + second.x:.4g}; bring it nearer to 0"
    elif not mesh.alpha_wt > 0.01 or max(abs(first.x), abs(second.x)) > 5:
        yield (
            f"centre_distance: {teeth} cannot mesh at {float(mesh.a):g} mm; unshifted they need {unshifted:.3f} mm, "
            "so change the distance, the teeth or the module"
        )


def _gear_problems(gear: GearGeometry, name: str, ball: float | None) -> Iterator[str]:
    if not gear.d_f > 0:
        yield f"shift: {float(gear.x):.4g} puts the root of {name} beyond its axis; raise it"
    elif math.isnan(gear.d_Ff):
        yield (
            f"cutter: {int(gear.z_0)} teeth with shift {float(gear.x_0):g} cannot generate {name}, whose shift is "
            f"{float(gear.x):.4g}; give the cutter fewer teeth or less shift, or leave it open"
        )
    elif gear.sign * (gear.d_a - gear.d_Ff) <= 0 or gear.thickness(gear.d_Ff, gear.x_E_min) <= 0:
        yield (
            f"tip_diameter: {name} has no involute between its tip at {float(gear.d_a):.3f} mm and its root form "
            f"circle at {float(gear.d_Ff):.3f} mm; check the tip, the shift and the centre distance"
        )
    elif gear.s_R <= 0:
        key, side = ("outer_diameter", "more") if gear.internal else ("bore", "less")
        yield f"{key}: {float(gear.d_i):g} mm cuts into the teeth of {name}; make it {side} than {gear.d_f:.1f} mm"
    elif ball and not (inspection.ball_on_flank(gear, ball) and inspection.ball_circle(gear, ball, gear.x_E_min) > 0):
        yield (
            f"ball_diameter: a ball of {ball:g} mm does not rest on the flanks of {name}; "
            f"use {inspection.ball_diameter(gear):g} mm"
        )
