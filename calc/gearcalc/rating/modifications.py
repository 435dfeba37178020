"""Proposes lead modifications, in µm, from the misalignments under the heaviest load (after ISO 6336-1)."""

import math
from collections.abc import Iterator

import numpy as np

from gearcalc.rating.stage import MeshRating, StageRating
from gearcalc.standards.conditions import LeadModification

_NEAR = 2.0  # the factor within which a stated amount counts as the one that B_1 and B_2 assume; our own rule


def crowning(f_sh: float, f_ma: float, lead_modification: str) -> float:
    """Crowning height of a mesh. With a helix correction, it has only the manufacturing error to take up."""
    return 0.5 * (f_ma + (0 if LeadModification.HELIX_CORRECTION in lead_modification else f_sh))


def end_relief(f_sh: float, f_ma: float, *, hard: bool) -> float:
    """End relief of a mesh; surface hardened flanks take half."""
    return (f_sh + 1.5 * f_ma) * (0.5 if hard else 1)


def _misalignments(mesh: MeshRating) -> tuple[float, float]:
    f_sh, f_ma = (float(np.asarray(mesh.strength.figures[key]).max()) for key in ("f_sh", "f_ma"))
    return f_sh, f_ma


def lead_amount(rating: StageRating, gear: int, lead_modification: str | None = None) -> float:
    """A gear's crowning or end relief: half of its mesh's, all where the mate is a ring, or what a stated mate leaves.

    With a `lead_modification`, it is the proposal for that one, whatever the stage states.
    """
    conditions, amounts = rating.conditions, [0.0]
    stated = (None,) * len(conditions.stage.crowning) if lead_modification else conditions.stage.crowning
    if (own := stated[gear]) is not None and LeadModification.CROWNING in conditions.stage.lead():
        return own
    for mesh in rating.meshes:
        if gear not in mesh.members:
            continue
        lead, mate = lead_modification or mesh.lead_modification, stated[sum(mesh.members) - gear]
        share = 0.0 if conditions.gears.gears[gear].internal else 1.0 if mesh.mesh.second.internal else 0.5
        if LeadModification.CROWNING in lead:
            whole = crowning(*_misalignments(mesh), lead)
            amounts.append(share * whole if mate is None else whole - mate)
        elif lead == LeadModification.END_RELIEF:
            amounts.append(share * end_relief(*_misalignments(mesh), hard=conditions.is_hard(gear)))
    return float(math.ceil(max(amounts)))


def helix_correction(rating: StageRating, gear: int) -> float:
    """The change of helix over the face that cancels 1.33 f_sh: on each mesh's gear that has no other mesh."""
    stated = rating.conditions.stage.helix_correction
    if (own := stated[gear]) is not None:
        return own
    mesh = rating.meshes[gear // 2]
    if (
        LeadModification.HELIX_CORRECTION not in mesh.lead_modification
        or (gear == 1 and stated[0] != 0)
        or (gear != 1 and stated[1])
    ):
        return 0.0
    return float(round(1.33 * _misalignments(mesh)[0]))


def without_sense(rating: StageRating) -> Iterator[str]:
    """A note on each proposed helix correction. Only an elastic model knows its sense, and it then states it."""
    stage = rating.conditions.stage
    for gear, role in enumerate(stage.kind.roles(stage.teeth)):
        if stage.helix_correction[gear] is None and (amount := helix_correction(rating, gear)):
            yield (
                f"the {role}'s helix correction of {amount:g} µm is drawn at the high-Z end, as the end that needs it "
                f"is not known (helix_correction = -{amount:g} on that gear puts it at the other)"
            )


def unlike_the_formula(rating: StageRating, mesh: MeshRating) -> Iterator[str]:
    """A note on each stated amount that is far from the one for which the formula of K_Hβ gives credit."""
    stated_factor = any(mesh.stated(symbol) is not None for symbol in ("K_Hbeta", "F_betax"))
    if stated_factor or rating.conditions.elastic_K_Hbeta(mesh.index) is not None:
        return
    stage, lead, (f_sh, f_ma) = rating.conditions.stage, mesh.lead_modification, _misalignments(mesh)
    for word, stated, amount, assumed in (
        ("crowning", stage.crowning, lead_amount, crowning(f_sh, f_ma, lead)),
        ("helix correction", stage.helix_correction, helix_correction, 1.33 * f_sh),
    ):
        if word in lead and any(stated[gear] is not None for gear in mesh.members):
            total = abs(sum(amount(rating, gear) for gear in mesh.members))
            if not assumed / _NEAR - 1 <= total <= assumed * _NEAR + 1:
                roles = " and ".join(stage.kind.roles(stage.teeth)[gear] for gear in mesh.members)
                given = f"the {word} of {roles} is {total:g} µm in all"
                yield f"{given}, and the formula for K_Hβ assumes about {assumed:.0f} µm"
