"""One of the designs among which sizing chooses, as `gearcad size` lists it. mm, degrees and kg."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum


class Limit(StrEnum):
    """What sets the size of a stage."""

    ROOT = "root strength"
    FLANK = "flank strength"
    SCUFFING = "scuffing"
    MICROPITTING = "micropitting"
    PLANET_BEARINGS = "planet bearings"
    PROPORTIONS = "proportions"
    ROOM = "room or proportions"


@dataclass(frozen=True, kw_only=True)
class LeastSafeties:
    S_F: float | None
    S_H: float | None
    S_B: float | None
    S_intS: float | None
    S_lambda: float | None


@dataclass(frozen=True, kw_only=True)
class StageChoice(LeastSafeties):
    name: str
    type: str
    ratio: float
    planets: int | None
    teeth: tuple[int, ...]
    module: float
    helix_angle: float
    face_width: tuple[float, ...]
    centre_distance: tuple[float, ...]
    shift: tuple[float, ...]
    limited_by: Limit


@dataclass(frozen=True, kw_only=True)
class Alternative(LeastSafeties):
    alternative: int  # its number
    passed: bool
    gear_mass: float
    mass: float  # of all parts
    size: float  # litres, of the box around them
    outer_size: tuple[float, float, float]  # of that box, along X, Y and Z
    loss: float  # kW
    transmission_error: float | None  # µm, the greatest of any mesh, where the objective is noise
    ratios: Mapping[str, float]
    limited_by: tuple[Limit, ...]
    stages: tuple[StageChoice, ...]
