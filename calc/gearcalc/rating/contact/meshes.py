"""Reads what the slices need from a rated stage."""

import math
from collections.abc import Sequence

import numpy as np

from gearcalc.arrays import Array
from gearcalc.rating import forms, modifications
from gearcalc.rating.contact.compliance import ToothPair
from gearcalc.rating.contact.modifications import LeadRelief
from gearcalc.rating.contact.slices import lead_gap
from gearcalc.rating.contact.transmission import LoadedMesh
from gearcalc.rating.stage import StageRating


def tooth_pair(rating: StageRating, index: int) -> ToothPair:
    """Weber and Banaschek do not cover a ring, so its mesh takes the standard's c′, as does one that states it."""
    dynamics, stage = rating.dynamics[index], rating.conditions.stage
    first, second = (forms.tooth_form(stage, rating.conditions.gears, gear, thinnest=True) for gear in dynamics.members)
    scaled = second.internal or dynamics.stated("C_R")
    c_prime = dynamics.stated("c_prime") or (float(dynamics.c_prime_loaded) if scaled else None)
    return ToothPair(dynamics.mesh, (first, second), dynamics.materials, c_prime)


def slant(rating: StageRating, index: int, state: int) -> int:
    """A gear that a positive torque drives leads with the flank that a right hand advances towards +Z."""
    conditions = rating.conditions
    hand = forms.helix_sign(conditions.stage, conditions.gears, index)
    # A planet or idler meets its second mate with its other flank, and turns the other way.
    return hand * (-1) ** index * (1 if conditions.torque[state] > 0 else -1)


def force(rating: StageRating) -> Array:
    """The nominal one in each running state."""
    return rating.conditions.F_t / rating.conditions.gears.gears[0].cos_alpha_t


def lead_relief(rating: StageRating, gear: int) -> LeadRelief:
    geometry, amount = rating.conditions.gears.gears[gear], modifications.lead_amount(rating, gear)
    ends = (0.0, amount) if rating.conditions.stage.lead() == "end relief" else (amount, 0.0)
    return LeadRelief(float(geometry.b), float(geometry.m_n), *ends, modifications.helix_correction(rating, gear))


def gaps(rating: StageRating, index: int, states: Sequence[int], *, corrected: bool = True) -> list[Array]:
    """The shafts' gap in each state, or else that of the lead modifications alone.

    A helix correction cancels a deflection that this gap lacks, so it may be left out.
    """
    if elastic := [gap(index) for state in states if (gap := rating.conditions.loads[state].elastic.gap)]:
        return elastic
    reliefs = [lead_relief(rating, gear) for gear in (index, index + 1)]
    reliefs = reliefs if corrected else [relief._replace(helix_correction=0.0) for relief in reliefs]
    return [lead_gap(rating.dynamics[index].mesh, reliefs)] * len(states)


def loaded_mesh(rating: StageRating, index: int, state: int) -> LoadedMesh:
    tolerances = rating.conditions.tolerances[index : index + 2]
    return LoadedMesh(
        tooth_pair(rating, index),
        float(force(rating)[state]),
        (rating.tip_reliefs[index], rating.tip_reliefs[index + 1]),
        gaps(rating, index, [state])[0],
        slant(rating, index, state),
        helix_slope=float(np.asarray(rating.meshes[index].strength.figures["f_ma"]).max()),
        profile_slope=math.hypot(*(each.f_HalphaT for each in tolerances)),
    )
