"""Gear steels and irons: the strength constants of ISO 6336-5:2016, table 1, and a library by name."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from gearcalc.data.tables import cells, record
from gearcalc.records import INTERNAL


class MaterialGroup(StrEnum):
    """The standard's groups, which decide life curves, running-in and the other material factors."""

    ST = "St"  # normalised
    V = "V"  # through hardened
    GGG_PERL = "GGG perl"  # pearlitic nodular iron
    GGG_FERR = "GGG ferr"  # ferritic nodular iron
    GTS = "GTS"  # malleable iron
    GG = "GG"  # grey iron
    EH = "Eh"  # case hardened
    IF = "IF"  # induction hardened
    NT = "NT"  # nitrided nitriding steel
    NV_NITR = "NV nitr"  # nitrided through-hardening steel
    NV_NITROCAR = "NV nitrocar"  # nitrocarburised


NITRIDED = (MaterialGroup.NT, MaterialGroup.NV_NITR, MaterialGroup.NV_NITROCAR)
SURFACE_HARDENED = (MaterialGroup.EH, MaterialGroup.IF, *NITRIDED)


@dataclass(frozen=True, kw_only=True)
class GearMaterial:
    name: str
    treatment: str
    group: MaterialGroup
    quality: str  # ML, MQ or ME of ISO 6336-5
    hardness: str  # of the flank, with its scale: "60 HRC"
    sigma_Hlim: float
    sigma_Flim: float
    yield_strength: float  # of the core
    tensile_strength: float
    youngs_modulus: float
    poisson: float
    density: float
    HV: float = field(metadata=INTERNAL)
    HB: float = field(metadata=INTERNAL)


class Line(NamedTuple):
    """Stress = A · hardness + B, in MPa, between two hardnesses."""

    A: float
    B: float
    least: float
    most: float


class Treatment(NamedTuple):
    group: MaterialGroup
    scale: str  # of the lines' hardness
    hardness: float  # usual, on that scale
    youngs_modulus: float
    density: float
    flank: tuple[Line, ...] = ()  # σ_Hlim for ML, MQ and ME
    root: tuple[Line, ...] = ()  # σ_Flim likewise


def _treatments() -> Iterator[tuple[str, Treatment]]:
    lines = defaultdict(list)
    for row in cells(__file__, "strengths"):
        lines[row["treatment"], row["part"]].append(record(Line, row))
    for row in cells(__file__, "treatments"):
        flank, root = (tuple(lines[row["name"], part]) for part in ("flank", "root"))
        yield row["name"], record(Treatment, row)._replace(flank=flank, root=root)


TREATMENTS = dict(_treatments())
# σ_Flim of MQ case hardened steel whose core reaches 25 HRC and whose hardenability is in the upper band.
DEEP_HARDENING_ROOT = 461.0


@dataclass(frozen=True)
class Grade:
    """Hardness and core strengths are usual values for medium sections, to be confirmed by the certificate."""

    number: str
    yield_strength: float
    tensile_strength: float
    deep_hardening: bool = False
    # Treatment and flank hardness by the word for it; the first is the default.
    conditions: dict[str, tuple[str, str]] = field(default_factory=dict)


def _grades() -> dict[str, Grade]:
    grades: dict[str, Grade] = {}
    for row in cells(__file__, "grades"):
        grade = grades.setdefault(row["name"], record(Grade, row))
        grade.conditions[row["condition"]] = row["treatment"], row["hardness"]
    return grades


GRADES = _grades()
# Older and American names of the same or the nearest grade.
ALIASES = {
    "17CrNiMo6": "18CrNiMo7-6",
    "AISI 8620": "20NiCrMo2-2",
    "AISI 4140": "42CrMo4",
    "AISI 4340": "34CrNiMo6",
    "AISI 1045": "C45",
    "GGG-70": "EN-GJS-700-2",
    "GGG-60": "EN-GJS-600-3",
    "GGG-40": "EN-GJS-400-15",
    "GG-25": "EN-GJL-250",
    "GG-30": "EN-GJL-300",
}

# Rockwell C against Vickers for steel, after ISO 18265. Brinell is 0.95 of Vickers.
ROCKWELL = (20, 25, 30, 35, 40, 45, 50, 55, 58, 60, 62, 65, 68, 70)
VICKERS = (238, 266, 302, 345, 392, 446, 513, 595, 653, 697, 746, 832, 940, 1076)
BRINELL_PER_VICKERS = 0.95
