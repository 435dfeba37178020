"""The tables that describe shafts, bearings and the housing."""

from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from gearcalc.data.bearings import BearingType
from gearcalc.data.housing_materials import BY_NAME, HOUSING_MATERIALS
from gearcalc.data.shaft_steels import STEELS, shaft_steel
from gearcalc.design import spelling
from gearcalc.design.schema.fields import (
    Choice,
    Conflict,
    File,
    Flag,
    Force,
    Length,
    LengthOrZero,
    Name,
    Number,
    Table,
    Temperature,
    Text,
    is_open,
    key,
)


def _groups(value: object) -> object:
    """Let one list of shafts stand for a list of one such list."""
    return (value,) if isinstance(value, list | tuple) and value and isinstance(value[0], str) else value


def _both_bearings(value: object) -> tuple[object, ...]:
    values = value if isinstance(value, list | tuple) else (value, value)
    if len(values) != 2:
        raise ValueError("takes one value for both bearings, or a list of two")
    return tuple(None if is_open(item) else item for item in values)


ShaftGroups = Annotated[tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...], BeforeValidator(_groups)]

LEAST_GAP = 2.0  # mm, where the design states no running gap


class Layout(Table):
    """How the gearbox is arranged and housed."""

    coaxial: ShaftGroups = key("Lists of shafts that share an axis.", ())
    hollow_shafts: Flag = key(
        "Whether shafts are bored to save mass. Unless it is stated, large shafts of planetary stages are.", False
    )
    bearing_catalogue: File | None = key("A CSV table of bearings to choose from, by its path from the design file.")
    running_gap: Length | None = key("Least gap between parts that turn against each other; by default 2.")
    max_size: Annotated[tuple[Length, ...], Field(min_length=3, max_length=3)] | None = key(
        "Largest outer size: [length, height, width], along X, Y (up) and Z (the shafts)."
    )
    keep_out: File | None = key(
        "A STEP file of space that the gearbox must not enter, by its path from the design file."
    )
    housing_material: Text | None = key(
        'What housings and covers are cast of: "grey iron", "ductile iron", "cast steel" or "aluminium".'
    )
    housing_temperature: Temperature | None = key("Of the housing when it runs hot; by default 15 K below the oil.")

    def conflicts(self) -> Iterator[Conflict]:
        if self.housing_material and self.housing_material.lower() not in BY_NAME:
            known = [material.kind for material in HOUSING_MATERIALS]
            yield "housing_material", f"is not a known casting; {spelling.advice(self.housing_material, known)}"


_OnShafts = Literal[
    BearingType.DEEP_GROOVE, BearingType.CYLINDRICAL, BearingType.TAPERED, BearingType.SPHERICAL, BearingType.PLAIN
]


class GearJoint(StrEnum):
    """How a gear is joined to its shaft: by the joint of its hub, or by being cut on it."""

    KEY = "key"
    SPLINE = "spline"
    STRAIGHT_SPLINE = "straight spline"
    SHRINK_FIT = "shrink fit"
    INTEGRAL = "integral"


class StatedShaft(Table):
    """What is fixed about one shaft."""

    name: Name = key("The shaft, as the stages name it.", ...)
    material: Text | None = key("Its steel.")
    diameter: Length | None = key("Its diameter at the bearings.")
    body_diameter: Length | None = key("Its least diameter between the bearings' shoulders, where gears leave room.")
    bore: LengthOrZero | None = key("Its bore; 0 is solid.")
    bearings: Annotated[tuple[Text | None, Text | None], BeforeValidator(_both_bearings)] = key(
        "Designation of its bearings: one for both, or a list of two."
    )
    bearing_type: Choice[_OnShafts] | None = key("The kind of bearing to choose.")
    locating: Choice[Literal["a", "b"]] | None = key(
        "Which bearing holds it axially while the other floats: a is at low Z, where the input comes in."
    )
    end_play: Annotated[float, Number("mm", least=-1, most=2)] | None = key(
        "The cold play of its tapered bearings. Negative is a preload. By default a little is left when they are warm."
    )
    joint: Choice[GearJoint] | None = key("How its gears are joined to it.")
    end: Choice[Literal["key", "spline"]] | None = key("How its free end takes a coupling.")
    radial_load: Force = key("Outside radial force on its free end.", 0)
    axial_load: Force = key("Outside axial force on its free end.", 0)

    def conflicts(self) -> Iterator[Conflict]:
        if self.material and not shaft_steel(self.material):
            yield "material", f"is not a known shaft steel; {spelling.advice(self.material, [s.name for s in STEELS])}"
        if self.locating and self.bearing_type == BearingType.TAPERED:
            yield "locating", "does not apply to tapered bearings, which each hold the shaft one way; remove it"
        if self.end_play is not None and self.bearing_type != BearingType.TAPERED and not all(self.bearings):
            yield "end_play", 'needs bearings that are set against each other; add bearing_type = "tapered"'
        if self.bore and self.diameter and self.bore >= self.diameter:
            yield "bore", f"must be less than diameter = {self.diameter:g}"
