"""The table of a gear material of the user's own."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import (
    PlainValidator,
    WithJsonSchema,
)

from gearcalc.data.gears.materials import TREATMENTS
from gearcalc.design.schema.fields import (
    Choice,
    Number,
    Stress,
    Table,
    Words,
    key,
)
from gearcalc.design.units import split_number


@dataclass(frozen=True)
class Hardness:
    value: float
    scale: str  # "HRC", "HV" or "HB"

    def __str__(self) -> str:
        return f"{self.value:.12g} {self.scale}"


def parse_hardness(value: object) -> Hardness:
    ranges = {"HRC": (20, 70), "HV": (80, 1300), "HB": (80, 700)}
    found = re.fullmatch(r"(HRC|HV|HB)?W?\s*([\d.,]+)\s*(HRC|HV|HB)?W?", str(value).strip().upper())
    if not found or bool(found[1]) == bool(found[3]):
        raise ValueError('needs a number and its scale; write it like "60 HRC", "310 HV" or "300 HB"')
    hardness = Hardness(split_number(found[2])[0], found[1] or found[3])
    least, most = ranges[hardness.scale]
    if not least <= hardness.value <= most:
        raise ValueError(f"must be from {least} to {most} {hardness.scale}")
    return hardness


TREATMENT_WORDS = {
    "carburised": "case hardened",
    "quenched and tempered": "through hardened",
    "QT": "through hardened",
    "flame hardened": "induction hardened",
    "gas nitrided": "nitrided",
}


class Material(Table):
    """A gear material of your own, which stages name by NAME."""

    treatment: Annotated[str, Words(TREATMENT_WORDS, among=TREATMENTS)] | None = key(
        "The kind of material and its heat treatment, as ISO 6336-5 groups them."
    )
    quality: Choice[Literal["ML", "MQ", "ME"]] = key("Material quality grade of ISO 6336-5.", "MQ")
    hardness: Annotated[Hardness, PlainValidator(parse_hardness), WithJsonSchema({"type": "string"})] | None = key(
        'Surface hardness with its scale: "60 HRC", "310 HV" or "300 HB".'
    )
    sigma_Hlim: Stress | None = key("Allowable contact stress number, in place of ISO 6336-5's.")
    sigma_Flim: Stress | None = key("Nominal bending stress number, in place of ISO 6336-5's.")
    yield_strength: Stress | None = key("Yield strength of the core.")
    tensile_strength: Stress | None = key("Tensile strength of the core.")
    youngs_modulus: Annotated[float, Number("MPa", least=1000, most=700_000)] | None = key("Young's modulus.")
    poisson: Annotated[float, Number(least=0.1, most=0.49)] | None = key("Poisson's ratio.")
    density: Annotated[float, Number("kg/m³", least=500, most=20_000)] | None = key("Density.")
