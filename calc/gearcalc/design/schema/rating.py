"""The table that says how the gearbox is rated."""

from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import (
    ModelWrapValidatorHandler,
    model_validator,
)

from gearcalc.design.schema.fields import (
    Choice,
    Conflict,
    Factor,
    Flag,
    Table,
    Words,
    key,
)
from gearcalc.standards import ALIASES, STANDARDS, Standard

_MIN_SCUFFING = 1.5

Drive = Literal["turbine", "electric motor", "diesel with slip coupling", "diesel with elastic coupling", "diesel"]


class FaceLoad(StrEnum):
    """Where K_Hβ and K_γ come from."""

    ELASTIC = "elastic"
    STANDARD = "standard"


class Rating(Table):
    """How the gearbox is rated, and the least safety factors that pass."""

    method: Annotated[str, Words(ALIASES, among=STANDARDS)] = key("The rating standard.", next(iter(STANDARDS)))
    service: Choice[Literal["main propulsion", "auxiliary"]] | None = key(
        "For IACS UR M56: what the gears serve, which sets the least safeties. By default main propulsion."
    )
    drive: Choice[Drive] | None = key("For IACS UR M56: what drives them, which sets the application factor.")
    face_load: Choice[FaceLoad] | None = key(
        "K_Hβ and K_γ from the elastic analysis, or by the method's own formula. Elastic where there are shafts."
    )
    min_root: Factor = key("Least safety against tooth root breakage, S_F.", 1.4)
    min_flank: Factor = key("Least safety against pitting, S_H.", 1.0)
    min_micropitting: Factor | None = key("Least safety against micropitting. Unless stated, a low one only warns.")
    min_scuffing: Factor | None = key("Least safety against scuffing, by both methods. By default 1.5.")
    min_shaft: Factor | None = key("Least safety of the shafts, to DIN 743.")
    limited_pitting: Flag = key("Whether some pitting is permitted.", False)
    root_thickness: Choice[Literal["nominal", "generated"]] | None = key(
        "The tooth thickness that sets the root form. The method sets the default."
    )

    @model_validator(mode="wrap")
    @classmethod
    def _defaults(cls, data: object, handler: ModelWrapValidatorHandler["Rating"]) -> "Rating":
        rating = handler(data)
        defaults = rating.standard.defaults(dict(rating))
        return rating.implying(**{name: value for name, value in defaults.items() if not rating.stated(name)})

    @property
    def standard(self) -> Standard:
        return STANDARDS[self.method]

    @property
    def implied_K_A(self) -> tuple[float, str] | None:
        """The application factor that the standard gives for these keys, and its source."""
        return self.standard.K_A(dict(self))

    @property
    def generated_root(self) -> bool:
        return self.root_thickness == "generated" if self.root_thickness else self.standard.generated_root

    @property
    def limits(self) -> dict[str, float]:
        """The least safeties in force, by their keys."""
        limits = {"min_root": self.min_root, "min_flank": self.min_flank}
        limits["min_scuffing"] = self.min_scuffing or _MIN_SCUFFING
        return limits | ({"min_micropitting": self.min_micropitting} if self.min_micropitting else {})

    def conflicts(self) -> Iterator[Conflict]:
        for name in type(self).model_fields:
            owners = " or ".join(f'"{other.name}"' for other in STANDARDS.values() if name in other.own_keys)
            if owners and self.stated(name) and name not in self.standard.own_keys:
                yield name, f"applies with method = {owners} only; remove it, or change the method"
