"""The table of the oil."""

import re
from enum import StrEnum
from typing import Annotated

from pydantic import (
    BeforeValidator,
)

from gearcalc.data.gears.oils import BASES
from gearcalc.design.schema.fields import (
    Factor,
    Number,
    Table,
    Temperature,
    Words,
    key,
)

Viscosity = Annotated[float, Number("mm²/s", least=1, most=10_000)]


class Supply(StrEnum):
    BATH = "bath"
    INJECTION = "injection"
    MIST = "mist"


class Cooling(StrEnum):
    NONE = "none"
    COOLER = "cooler"


def _oil_grade(value: object) -> str:
    found = re.fullmatch(r"(?:iso)?(?:vg)?([1-9]\d{0,3})", re.sub(r"[\s_-]", "", str(value).lower()))
    if not found:
        raise ValueError('is no ISO viscosity grade; write it like "ISO VG 220"')
    return f"ISO VG {found[1]}"


def _no_fan(value: object) -> object:
    if str(value).strip().lower() == "fan":
        raise ValueError('is not supported, as no fan is modelled; use "cooler" or "none", or leave it open')
    return value


_BASE_WORDS = {"polyalphaolefin": "PAO", "PAG": "polyglycol", "mineral oil": "mineral"}
_SUPPLY_WORDS = {"splash": "bath", "dip": "bath", "jet": "injection"}


class Lubricant(Table):
    """The oil, and how it reaches the teeth."""

    grade: Annotated[str, BeforeValidator(_oil_grade)] | None = key('ISO viscosity grade, such as "ISO VG 220".')
    base: Annotated[str, Words(_BASE_WORDS, among=BASES)] = key("The base oil.", "mineral")
    viscosity_40: Viscosity | None = key("Kinematic viscosity at 40 °C, in place of the grade's.")
    viscosity_100: Viscosity | None = key("Kinematic viscosity at 100 °C.")
    density: Annotated[float, Number("kg/m³", least=600, most=2000)] | None = key("Density at 15 °C.")
    temperature: Temperature | None = key("Temperature of the sump, or of the injected oil.")
    supply: Annotated[Supply, Words(_SUPPLY_WORDS)] | None = key("How the oil reaches the teeth.")
    cooling: Annotated[Cooling, Words({"oil cooler": Cooling.COOLER}), BeforeValidator(_no_fan)] | None = key(
        "Whether an outside cooler holds the oil at its temperature."
    )
    scuffing_stage: Annotated[int, Number(least=1, most=14, whole=True)] | None = key(
        "Failure load stage in the FZG A/8.3/90 scuffing test."
    )
    micropitting_stage: Annotated[int, Number(least=5, most=10, whole=True)] | None = key(
        "Failure load stage in the FZG micropitting test."
    )
    permissible_film: Factor | None = key("Permissible specific film thickness, λ_GFP, in place of the test stage's.")
