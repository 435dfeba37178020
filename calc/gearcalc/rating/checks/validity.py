"""Says where a mesh lies outside the range that its methods state, and what in its rating is an estimate."""

import math
from collections.abc import Iterator

import numpy as np

from gearcalc.data.gears.materials import TREATMENTS, GearMaterial
from gearcalc.design.schema.lubricant import Supply
from gearcalc.rating.stage import MeshRating
from gearcalc.rating.tribology import micropitting
from gearcalc.standards.conditions import outside

_MICROPITTING = "micropitting (ISO/TS 6336-22)"


def strength_range(rating: MeshRating) -> Iterator[str]:
    yield from rating.strength.outside_range()
    yield from outside(
        "scuffing (ISO/TS 6336-20 and -21)", "the speed", rating.conditions.v.max(), -math.inf, 50, " m/s"
    )


def hardness_range(material: GearMaterial) -> Iterator[str]:
    kind = TREATMENTS[material.treatment]
    value, most = getattr(material, kind.scale), max(line.most for line in kind.flank)
    yield from outside("ISO 6336-5", "the hardness", round(value), -math.inf, most, f" {kind.scale}")


def micropitting_range(rating: MeshRating) -> Iterator[str]:
    if not np.isfinite(rating.S_lambda).all():
        yield f"{_MICROPITTING} has no constants for {rating.conditions.oil.base}, and is not rated"
        return
    state = rating.S_lambda.argmin()
    yield from outside(_MICROPITTING, "the module", rating.mesh.first.m_n, *micropitting.MODULES, " mm")
    yield from outside(_MICROPITTING, "the speed", rating.conditions.v[state], *micropitting.SPEEDS, " m/s")
    yield from outside(_MICROPITTING, "the transverse contact ratio", rating.mesh.eps_alpha, 1, 2)


def estimates(rating: MeshRating) -> Iterator[str]:
    conditions = rating.conditions
    yield from rating.strength.estimates()
    if conditions.oil.supply == Supply.MIST:
        yield "scuffing and micropitting have no factor for oil mist, and are rated as for injection"
    if conditions.v.min() < 1:
        yield "below 1 m/s the friction is an extrapolation, and slow wear, which is not rated, may limit the life"
