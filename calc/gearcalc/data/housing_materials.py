"""Casting materials for housings and covers.

Proof stresses are the least that EN 1561, EN 1563, EN 10293 and EN 1706 give for a test bar, as commonly quoted and
not confirmed against the standards. Densities, expansions and moduli are typical figures.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class HousingMaterial:
    name: str
    kind: str  # a design may name it by this, too
    density: float  # kg/m³
    proof_stress: float  # MPa
    expansion: float  # 1/K
    youngs_modulus: float  # MPa
    notes: tuple[str, ...] = ()  # for a housing's sheet


HOUSING_MATERIALS = (
    HousingMaterial("EN-GJL-250", "grey iron", 7200.0, 165.0, 10.5e-6, 110_000.0),
    HousingMaterial("EN-GJS-400-15", "ductile iron", 7100.0, 250.0, 12.5e-6, 169_000.0),
    HousingMaterial("GE240", "cast steel", 7850.0, 240.0, 12.0e-6, 206_000.0),
    HousingMaterial(
        "EN AC-42100-T6",
        "aluminium",
        2680.0,
        190.0,
        22.0e-6,
        72_000.0,
        ("Fit a steel insert in every thread for a screw.",),
    ),
)
GREY_IRON = HOUSING_MATERIALS[0]
BY_NAME = {name.lower(): material for material in HOUSING_MATERIALS for name in (material.name, material.kind)}


def housing_material(name: str | None) -> HousingMaterial:
    """Return a material by its name or kind, which the design's schema has checked. None is grey iron."""
    return BY_NAME[name.lower()] if name else GREY_IRON
