"""Gathers the results of one gear."""

import math

from gearcalc.data.gears.racks import RACKS
from gearcalc.geometry import inspection
from gearcalc.geometry.form import Hand
from gearcalc.rating import choices, modifications
from gearcalc.rating.contact.modifications import relief_start
from gearcalc.rating.forms import tooth_form
from gearcalc.rating.materials import case_depth
from gearcalc.rating.results import GearResult
from gearcalc.rating.stage import StageRating
from gearcalc.standards.conditions import LeadModification

_TOLERANCES = ("f_pT", "F_pT", "f_falphaT", "f_HalphaT", "F_alphaT", "f_fbetaT", "f_HbetaT", "F_betaT", "F_rT")
_SIZES = ("m_n", "b", "gap", "total_width", "x", "x_E_max", "x_E_min", "d", "d_b", "d_a", "d_f", "d_Ff", "s_an")


def summarise_gear(rating: StageRating, index: int, name: str, speed: float) -> GearResult:
    conditions = rating.conditions
    stage, gears, material = conditions.stage, conditions.gears, conditions.materials[index]
    gear, tolerances, rack = gears.gears[index], conditions.tolerances[index], choices.basic_rack(stage, index)
    beta, form, relief = stage.helix_angle or 0.0, tooth_form(stage, gears, index), rating.tip_reliefs[index]
    hand: Hand | None = (
        Hand.DOUBLE if stage.double_helical else None if not beta else Hand.RIGHT if form.beta > 0 else Hand.LEFT
    )
    k = stage.span_teeth[index] or inspection.span_teeth(gear)
    ball = stage.ball_diameter[index] or inspection.ball_diameter(gear)
    # A thinner tooth shortens an external gear's sizes, and lengthens a ring's.
    limits = (gear.x_E_max, gear.x_E_min)
    W_k_min, W_k_max = sorted(inspection.span(gear, k, x_E) for x_E in limits)
    M_dK_min, M_dK_max = sorted(inspection.over_balls(gear, ball, x_E) for x_E in limits)
    allowance = stage.allowance[index] or choices.default_series(stage, index)[choices.module_range(gear.m_n)]
    lead, correction = stage.lead(), modifications.helix_correction(rating, index)
    lead_amount = modifications.lead_amount(rating, index)
    carried = ([LeadModification.HELIX_CORRECTION] if correction else []) + (
        [lead.split(" and ")[-1]] if lead_amount else []
    )
    figures = {key: float(getattr(gear, key)) for key in (*_SIZES, "A_sne", "A_sni")}
    figures |= {key: float(getattr(tolerances, key)) for key in _TOLERANCES}
    return GearResult(
        name=name,
        role=rating.conditions.stage.kind.roles([each.z for each in gears.gears])[index],
        quantity=int(gears.quantity(index)),
        z=int(gear.z),
        internal=gear.internal,
        alpha_n=stage.pressure_angle,
        beta=beta,
        hand=hand,
        rack=next((key for key, known in RACKS.items() if known == rack), "special"),
        addendum=rack.addendum,
        dedendum=rack.dedendum,
        root_radius=rack.root_radius,
        cutter=form.cutter,
        s_n=float(gear.m_n * (math.pi / 2 + 2 * gear.x * math.tan(gear.alpha_n))),
        s_an_nominal=float(gear.thickness(gear.d_a, gear.x)),
        undercut=bool(gear.undercut),
        bore=None if gear.internal else float(gear.d_i),
        outer_diameter=float(gear.d_i) if gear.internal else None,
        mass=float(gear.mass(material.density)),
        speed=speed,
        allowance=allowance if isinstance(allowance, str) else None,
        k=k,
        W_k=inspection.span(gear, k, gear.x),
        W_k_max=W_k_max,
        W_k_min=W_k_min,
        span_obstacle=inspection.span_obstacle(gear, k),
        D_M=ball,
        M_dK=inspection.over_balls(gear, ball, gear.x),
        M_dK_max=M_dK_max,
        M_dK_min=M_dK_min,
        M_dR=inspection.over_rollers(gear, ball, gear.x),
        accuracy=int(tolerances.grade),
        accuracy_standard=tolerances.standard,
        roughness_flank=conditions.flank_Rz[index],
        roughness_root=conditions.root_Rz[index],
        roughness_Ra=conditions.flank_Ra[index],
        material=material,
        case_depth=case_depth(material, gear.m_n),
        tip_relief=float(relief.amount),
        tip_relief_start=(stage.tip_relief_start[index] or relief_start(gear, relief)) if relief.amount else None,
        lead_modification=" and ".join(carried) or LeadModification.NONE,
        lead_amount=lead_amount,
        crowning=lead_amount if LeadModification.CROWNING in lead else 0.0,
        helix_correction=correction,
        proposed_tip_relief=float(rating.proposed_relief(index)),
        proposed_crowning=modifications.lead_amount(
            rating, index, lead if LeadModification.CROWNING in lead else LeadModification.CROWNING
        ),
        form=form,
        **figures,
    )
