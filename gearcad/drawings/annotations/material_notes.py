"""What a sheet says of the blank, and of a gear's heat treatment."""

import re
from collections.abc import Iterator, Sequence

from gearcad.drawings.paper.items import number
from gearcalc.data.gears.materials import NITRIDED, GearMaterial, MaterialGroup
from gearcalc.parts.features import Part, PartKind
from gearcalc.rating.results import GearResult

# The standard of delivery, by the form of a material's name.
_STANDARDS = (
    (r"EN-GJL-", "EN 1561"),
    (r"EN-GJS-", "EN 1563"),
    (r"EN-GJM", "EN 1562"),
    (r"G[E\d]\d", "EN 10293"),
    (r"Cu.*-C$", "EN 1982"),
    (r"[SE]\d{3}", "EN 10025-2"),
    (r"(C1\d|1\d|20)[A-Z]", "ISO 683-3"),
    (r"3\d(CrMoV|CrMo12|CrAl)", "ISO 683-5"),
    (r"C[2-6]\d", "ISO 683-1"),
    (r"(25|[345]\d)Cr", "ISO 683-2"),
)
_CAST = re.compile(r"EN-G|G[E\d]\d|Cu.*-C$")
_LOADED = (PartKind.GEAR, PartKind.SHAFT, PartKind.CARRIER, PartKind.PIN)
_LARGEST_BAR = 250.0  # mm; a thicker loaded part needs the closer grain of a forging
_HARDNESS_RANGES = {"HRC": 4, "HV": 50, "HB": 45}


def blank_note(part: Part, thickness: float) -> str:
    """`thickness` is the part's diameter, or its width."""
    standard = next((f" to {name}" for form, name in _STANDARDS if re.match(form, part.material)), "")
    if _CAST.match(part.material):
        form = "casting" if part.kind == PartKind.HOUSING else "casting or cast bar, machined all over"
    elif part.kind in _LOADED:
        form = "forging" if thickness > _LARGEST_BAR else "forging or rolled bar"
    else:
        form = "plate" if part.material.startswith("S2") else "bar, tube or forged ring"
    certificate = ", with certificate EN 10204 3.1" * (part.kind in (*_LOADED, PartKind.HOUSING))
    return f"Blank: {form}; {part.material}{standard}{certificate}."


def _hardness(material: GearMaterial) -> str:
    """Return a range. It starts at the rated hardness, but for a case, whose strength is the same from 58 HRC."""
    figure, scale = material.hardness.split()
    least = float(figure)
    if material.group == MaterialGroup.EH and scale == "HRC":
        least = max(least - 2, min(least, 58))
    if material.group in NITRIDED:
        return f"at least {material.hardness}"
    return f"{number(least)} to {number(least + _HARDNESS_RANGES[scale])} {scale}"


def _treatment(gear: GearResult) -> str:
    material, hardness = gear.material, _hardness(gear.material)
    depth = " to ".join(number(value, 2) for value in gear.case_depth or ())
    nitrided = f"the finished teeth to {hardness}; depth NHD {depth}"
    steps = {
        "Eh": f"Case harden the teeth to {hardness}; case depth CHD 550 HV {depth} after grinding",
        "IF": f"Induction harden flanks and roots to {hardness}; depth SHD {depth}",
        "NT": f"Nitride {nitrided}",
        "NV nitr": f"Nitride {nitrided}",
        "NV nitrocar": f"Nitrocarburise {nitrided}",
        "V": f"Quench and temper to {hardness} before cutting the teeth",
    }
    step = steps.get(material.group, f"Condition: {material.treatment}, {hardness}")
    core = f"Core Rm at least {material.tensile_strength:.0f} MPa, by its hardness in the foot of a tooth"
    return f"{step}. {core}. Material quality {material.quality} of ISO 6336-5."


def treatment_notes(gears: Sequence[GearResult]) -> Iterator[str]:
    treatments = {gear.name: _treatment(gear) for gear in gears}
    if len(set(treatments.values())) == 1:
        yield treatments[gears[0].name]
    else:
        yield from (f"{name}: {treatment}" for name, treatment in treatments.items())
        if len({gear.case_depth for gear in gears if gear.material.group == MaterialGroup.EH}) > 1:
            yield "Carburise in two runs, with the teeth of the shallower case masked during the first."
    if any(gear.case_depth for gear in gears):
        yield "Test the finished teeth for cracks (ISO 9934), and ground flanks for grinding burn (ISO 14104)."
