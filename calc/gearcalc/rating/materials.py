"""Finds a gear material by name, among the design's own and in the library."""

import math
from collections.abc import Mapping

import numpy as np

from gearcalc.data.gears import materials as library
from gearcalc.data.gears.materials import (
    GRADES,
    NITRIDED,
    SURFACE_HARDENED,
    TREATMENTS,
    GearMaterial,
    Grade,
    Line,
    MaterialGroup,
)
from gearcalc.design import spelling
from gearcalc.design.schema.material import TREATMENT_WORDS, Material, parse_hardness
from gearcalc.findings import DesignError

DEFAULT_MATERIAL = "18CrNiMo7-6"
DEFAULT_RING_MATERIAL = "31CrMoV9"  # nitriding distorts a thin ring less than case hardening
_QUALITIES = ("ML", "MQ", "ME")
_HARDENED_CORE = 900.0  # MPa, tensile strength assumed below a hardened layer


def find_material(name: str, own: Mapping[str, Material], key: str) -> GearMaterial:
    """Resolve a name. `own` are the design's tables, and `key` is the path that messages name."""
    table_name = spelling.match(name, own)
    table = own[table_name] if table_name else Material()
    listed = _listed(table_name or name)
    if table_name is None and listed is None:
        raise DesignError(f'{key}: there is no material "{name}"; {spelling.advice(name, [*own, *library_names()])}')
    grade, treatment, hardness = None, table.treatment, table.hardness
    if listed:
        name, grade, condition = listed
        if table.treatment is None or table.treatment in grade.conditions:
            listed_treatment, usual = grade.conditions[table.treatment or condition]
            treatment, hardness = listed_treatment, hardness or parse_hardness(usual)
    name = table_name or name
    if treatment is None:
        raise DesignError(f'material.{name}: needs `treatment`; add for example treatment = "case hardened"')
    kind = TREATMENTS[treatment]
    hardness = hardness or parse_hardness(f"{kind.hardness} {kind.scale}")
    HV = vickers(hardness.value, hardness.scale)
    HB = HV * library.BRINELL_PER_VICKERS

    def strength(lines: tuple[Line, ...]) -> float:
        line, value = lines[_QUALITIES.index(table.quality)], HV if kind.scale == "HV" else HB
        if value < line.least - 1e-6:
            raise DesignError(
                f"material.{name}.hardness: {hardness} is below the {line.least:g} {kind.scale} from which ISO 6336-5 "
                f'rates "{treatment}" of quality {table.quality}; raise it, or state sigma_Hlim and sigma_Flim'
            )
        return round(line.A * min(value, line.most) + line.B, 1)

    deep = grade and grade.deep_hardening and table.quality == "MQ" and kind.group == MaterialGroup.EH
    tensile = table.tensile_strength or (grade.tensile_strength if grade else _tensile_strength(kind.group, HB))
    usual_yield = grade.yield_strength if grade else round(tensile * (0.55 if kind.group == MaterialGroup.ST else 0.7))
    return GearMaterial(
        name=name,
        treatment=treatment,
        group=kind.group,
        quality=table.quality,
        hardness=str(hardness),
        sigma_Hlim=table.sigma_Hlim or strength(kind.flank),
        sigma_Flim=table.sigma_Flim or max(strength(kind.root), library.DEEP_HARDENING_ROOT if deep else 0),
        yield_strength=table.yield_strength or usual_yield,
        tensile_strength=tensile,
        youngs_modulus=table.youngs_modulus or kind.youngs_modulus,
        poisson=table.poisson or 0.3,
        density=table.density or kind.density,
        HV=HV,
        HB=HB,
    )


def library_names() -> list[str]:
    """Each grade in its usual condition, and with the word for each other one."""
    others = (f"{name} {word}" for name, grade in GRADES.items() for word in list(grade.conditions)[1:])
    return [*GRADES, *others]


def _listed(name: str) -> tuple[str, Grade, str] | None:
    """The library's name, grade and condition for a name or number, with or without a treatment after it."""
    folded = spelling.fold(name)
    spellings = {**{key: key for key in GRADES}, **{grade.number: key for key, grade in GRADES.items()}}
    spellings |= {key.removeprefix("EN-"): key for key in GRADES} | library.ALIASES
    for written, key in spellings.items():
        if not folded.startswith(start := spelling.fold(written)):
            continue
        grade = GRADES[key]
        usual = next(iter(grade.conditions))
        words = {"": usual, **{word: word for word in grade.conditions}, **TREATMENT_WORDS}
        word = spelling.match(folded.removeprefix(start), words)
        if word is not None and (condition := words[word]) in grade.conditions:
            return key if condition == usual else f"{key} {condition}", grade, condition
    return None


def vickers(value: float, scale: str) -> float:
    if scale == "HRC":
        return float(np.interp(value, library.ROCKWELL, library.VICKERS))
    return value / library.BRINELL_PER_VICKERS if scale == "HB" else value


def _tensile_strength(group: MaterialGroup, HB: float) -> float:
    if group in SURFACE_HARDENED:
        return _HARDENED_CORE
    return round(HB * {MaterialGroup.ST: 3.3, MaterialGroup.V: 3.3, MaterialGroup.GG: 1.2}.get(group, 2.6))


def case_depth(material: GearMaterial, m_n: float) -> tuple[float, float] | None:
    """Our own proposal for the least and greatest depth of the hardened layer, in mm, from the module alone."""
    if material.group in (MaterialGroup.EH, MaterialGroup.IF):
        least = max(0.3, min(0.15 * m_n, 0.083 * m_n + 0.67))
    elif material.group in NITRIDED:
        least = min(0.16 * math.sqrt(m_n), 0.3 if material.group == MaterialGroup.NV_NITROCAR else 0.6)
    else:
        return None
    least = max(round(least, 1), 0.1)
    return least, round(least + max(0.35 * least, 0.15 if material.group in NITRIDED else 0.2), 1)
