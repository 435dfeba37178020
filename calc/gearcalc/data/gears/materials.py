"""Gear steels and irons: the strength constants of ISO 6336-5:2016, table 1, and a library by name."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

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
    flank: tuple[Line, Line, Line]  # σ_Hlim for ML, MQ and ME
    root: tuple[Line, Line, Line]  # σ_Flim likewise
    youngs_modulus: float = 206_000
    density: float = 7830


def _lines(*lines: tuple[float, float, float, float]) -> tuple[Line, Line, Line]:
    """Of two lines, the first serves both ML and MQ."""
    return Line(*lines[0]), Line(*lines[-2]), Line(*lines[-1])


_NODULAR = (
    _lines((1.434, 211, 175, 300), (1.5, 250, 200, 300)),
    _lines((0.35, 119, 175, 300), (0.38, 134, 200, 300)),
)

# Case hardened steel starts at 650 HV, as the standard also accepts 58 HRC. Its MQ root value is the lowest of three.
# fmt: off
TREATMENTS = {
    "case hardened": Treatment(
        MaterialGroup.EH, "HV", 700,
        _lines((0, 1300, 600, 800), (0, 1500, 650, 800), (0, 1650, 650, 800)),
        _lines((0, 312, 600, 800), (0, 425, 650, 800), (0, 525, 650, 800))),
    "induction hardened": Treatment(
        MaterialGroup.IF, "HV", 560,
        _lines((0.74, 602, 485, 615), (0.541, 882, 500, 615), (0.505, 1013, 500, 615)),
        _lines((0.305, 76, 485, 615), (0.138, 290, 500, 570), (0.271, 237, 500, 615))),
    "nitrided": Treatment(
        MaterialGroup.NT, "HV", 750,
        _lines((0, 1125, 650, 900), (0, 1250, 650, 900), (0, 1450, 650, 900)),
        _lines((0, 270, 650, 900), (0, 420, 650, 900), (0, 468, 650, 900))),
    "nitrided through-hardening steel": Treatment(
        MaterialGroup.NV_NITR, "HV", 550,
        _lines((0, 788, 450, 650), (0, 998, 450, 650), (0, 1217, 450, 650)),
        _lines((0, 258, 450, 650), (0, 363, 450, 650), (0, 432, 450, 650))),
    "nitrocarburised": Treatment(
        MaterialGroup.NV_NITROCAR, "HV", 450,
        _lines((0, 650, 300, 650), (1.167, 425, 300, 450), (1.167, 425, 300, 450)),
        _lines((0, 224, 300, 650), (0.653, 94, 300, 450), (0.653, 94, 300, 450))),
    "through hardened": Treatment(
        MaterialGroup.V, "HV", 290,
        _lines((1.313, 188, 200, 360), (1.313, 373, 200, 360), (2.213, 260, 200, 390)),
        _lines((0.423, 104, 200, 360), (0.425, 187, 200, 360), (0.358, 231, 200, 390))),
    "through hardened carbon steel": Treatment(
        MaterialGroup.V, "HV", 200,
        _lines((0.963, 283, 135, 210), (0.925, 360, 135, 210), (0.838, 432, 135, 210)),
        _lines((0.25, 108, 115, 215), (0.24, 163, 115, 215), (0.283, 202, 115, 215))),
    "through hardened cast steel": Treatment(
        MaterialGroup.V, "HV", 250,
        _lines((1.276, 298, 200, 360), (1.35, 356, 200, 360)),
        _lines((0.364, 161, 200, 360), (0.356, 186, 200, 360)), 202_000),
    "through hardened cast carbon steel": Treatment(
        MaterialGroup.V, "HV", 180,
        _lines((0.831, 300, 130, 215), (0.951, 345, 130, 215)),
        _lines((0.224, 117, 130, 215), (0.286, 167, 130, 215)), 202_000),
    "normalised": Treatment(
        MaterialGroup.ST, "HB", 160,
        _lines((1, 190, 110, 210), (1.52, 250, 110, 210)),
        _lines((0.455, 69, 110, 210), (0.386, 147, 110, 210))),
    "cast steel": Treatment(
        MaterialGroup.ST, "HB", 160,
        _lines((0.986, 131, 140, 210), (1.143, 237, 140, 210)),
        _lines((0.313, 62, 140, 210), (0.254, 137, 140, 210)), 202_000),
    "nodular iron": Treatment(MaterialGroup.GGG_PERL, "HB", 230, *_NODULAR, 173_000, 7200),
    "ferritic nodular iron": Treatment(MaterialGroup.GGG_FERR, "HB", 180, *_NODULAR, 173_000, 7100),
    "malleable iron": Treatment(
        MaterialGroup.GTS, "HB", 200,
        _lines((1.371, 143, 135, 250), (1.333, 267, 175, 250)),
        _lines((0.345, 77, 135, 250), (0.403, 128, 175, 250)), 170_000, 7300),
    "grey iron": Treatment(
        MaterialGroup.GG, "HB", 200,
        _lines((1.033, 132, 150, 240), (1.465, 122, 175, 275)),
        _lines((0.256, 8, 150, 240), (0.2, 53, 175, 275)), 118_000, 7250),
}
# fmt: on
# σ_Flim of MQ case hardened steel whose core reaches 25 HRC and whose hardenability is in the upper band.
DEEP_HARDENING_ROOT = 461.0


class Grade(NamedTuple):
    """Hardness and core strengths are usual values for medium sections, to be confirmed by the certificate."""

    number: str
    conditions: dict[str, tuple[str, str]]  # treatment and flank hardness by the word for it; the first is the default
    yield_strength: float
    tensile_strength: float
    deep_hardening: bool = False


_CASE = {"case hardened": ("case hardened", "60 HRC")}


def _alloy(hardness: str, nitrided: str = "550 HV") -> dict[str, tuple[str, str]]:
    return {
        "through hardened": ("through hardened", hardness),
        "induction hardened": ("induction hardened", "54 HRC"),
        "nitrided": ("nitrided through-hardening steel", nitrided),
        "nitrocarburised": ("nitrocarburised", "500 HV"),
    }


def _only(treatment: str, hardness: str) -> dict[str, tuple[str, str]]:
    return {treatment: (treatment, hardness)}


_CARBON = {
    "through hardened": ("through hardened carbon steel", "200 HV"),
    "normalised": ("normalised", "175 HB"),
    "induction hardened": ("induction hardened", "53 HRC"),
    "nitrocarburised": ("nitrocarburised", "400 HV"),
}

GRADES = {
    "18CrNiMo7-6": Grade("1.6587", _CASE, 785, 1080, deep_hardening=True),
    "17CrNi6-6": Grade("1.5918", _CASE, 635, 880, deep_hardening=True),
    "15NiCr13": Grade("1.5752", _CASE, 635, 880),
    "20NiCrMo2-2": Grade("1.6523", _CASE, 540, 780),
    "20MoCr4": Grade("1.7321", _CASE, 540, 780),
    "20MnCr5": Grade("1.7147", _CASE, 685, 980),
    "16MnCr5": Grade("1.7131", _CASE, 590, 780),
    "31CrMoV9": Grade("1.8519", _only("nitrided", "750 HV"), 700, 900),
    "34CrAlNi7-10": Grade("1.8550", _only("nitrided", "900 HV"), 600, 800),
    "42CrMo4": Grade("1.7225", _alloy("280 HV"), 650, 900),
    "34CrMo4": Grade("1.7220", _alloy("255 HV", "500 HV"), 550, 800),
    "34CrNiMo6": Grade("1.6582", _alloy("315 HV"), 800, 1000),
    "30CrNiMo8": Grade("1.6580", _alloy("345 HV"), 900, 1100),
    "C45": Grade("1.0503", _CARBON, 370, 630),
    "C45E": Grade("1.1191", _CARBON, 370, 630),
    "S355": Grade("1.0577", _only("normalised", "150 HB"), 315, 470),
    "E295": Grade("1.0050", _only("normalised", "145 HB"), 265, 470),
    "E335": Grade("1.0060", _only("normalised", "175 HB"), 305, 570),
    "GE300": Grade("1.0558", _only("cast steel", "165 HB"), 300, 520),
    "G42CrMo4": Grade("1.7231", {"through hardened": ("through hardened cast steel", "250 HV")}, 550, 700),
    "EN-GJS-700-2": Grade("5.3300", _only("nodular iron", "245 HB"), 420, 700),
    "EN-GJS-600-3": Grade("5.3201", _only("nodular iron", "215 HB"), 370, 600),
    "EN-GJS-400-15": Grade("5.3106", _only("ferritic nodular iron", "175 HB"), 250, 400),
    "EN-GJMB-650-2": Grade("5.4208", _only("malleable iron", "220 HB"), 430, 650),
    "EN-GJL-250": Grade("5.1301", _only("grey iron", "200 HB"), 165, 250),
    "EN-GJL-300": Grade("5.1302", _only("grey iron", "220 HB"), 195, 300),
}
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
