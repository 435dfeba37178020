"""Shaft steels: strengths in MPa at the reference diameter of 16 mm, after DIN 743-3."""

import re
from dataclasses import dataclass
from enum import StrEnum

from gearcalc.data.tables import records

YOUNGS_MODULUS = 206_000.0
POISSON = 0.3
DENSITY = 7850.0
STEEL_EXPANSION = 11.5e-6  # 1/K; of gears, shafts, carriers and bearings


class SteelGroup(StrEnum):
    STRUCTURAL = "structural"
    TEMPERED = "quenched and tempered"
    CASE_HARDENING = "case-hardening"
    CR_NI_MO = "Cr-Ni-Mo case-hardening"
    NITRIDING = "nitriding"


@dataclass(frozen=True)
class ShaftSteel:
    name: str
    number: str
    group: SteelGroup
    sigma_B: float  # tensile strength
    sigma_S: float  # yield strength


STEELS = records(ShaftSteel, __file__, "shaft_steels")
DEFAULT = "42CrMo4"


def _plain(name: str) -> str:
    """Drop spaces, case, a delivery condition such as +QT, and the suffixes that leave the strength alone."""
    return re.sub(r"(\+\w+|(?<=\d)(e|jr|j2))$", "", name.replace(" ", "").lower())


def shaft_steel(name: str) -> ShaftSteel | None:
    """Find a steel by its name or material number."""
    return next((steel for steel in STEELS if _plain(name) in (_plain(steel.name), steel.number)), None)
