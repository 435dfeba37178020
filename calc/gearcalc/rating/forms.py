"""The hand and the tooth form of each gear of a stage."""

from gearcalc.design.schema import Stage
from gearcalc.geometry.form import Hand, ShaperCutter, ToothForm
from gearcalc.geometry.gearset import GearSet


def helix_sign(stage: Stage, gears: GearSet, index: int) -> int:
    """1 for a right hand. External mates have opposite hands, and a ring has its mate's."""
    flips = sum(not mesh.second.internal for mesh in gears.meshes[:index])
    return -1 if (flips + (stage.hand == Hand.LEFT)) % 2 else 1


def tooth_form(stage: Stage, gears: GearSet, index: int, *, thinnest: bool = False) -> ToothForm:
    """At the middle of the thickness tolerance, or at its end."""
    gear = gears.gears[index]
    return ToothForm(
        z=int(gear.z),
        m_n=float(gear.m_n),
        alpha_n=stage.pressure_angle,
        beta=helix_sign(stage, gears, index) * (stage.helix_angle or 0.0) + 0.0,
        x_E=float(gear.x_E_min if thinnest else (gear.x_E_max + gear.x_E_min) / 2),
        d_a=float(gear.d_a),
        dedendum=gear.dedendum,
        root_radius=gear.root_radius,
        internal=gear.internal,
        cutter=ShaperCutter(int(gear.z_0), float(gear.x_0), float(gear.rho_0)) if gear.internal else None,
    )
