"""What a sheet says of a gear's heat treatment."""

from collections.abc import Iterator, Sequence

from gearcad.drawings.paper.items import number
from gearcalc.data.gears.materials import NITRIDED, GearMaterial, MaterialGroup
from gearcalc.rating.results import GearResult

_HARDNESS_RANGES = {"HRC": 4, "HV": 50, "HB": 45}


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
    process = "Nitrocarburise" if material.group == MaterialGroup.NV_NITROCAR else "Nitride"
    steps = {
        MaterialGroup.EH: f"Case harden the teeth to {hardness}; case depth CHD 550 HV {depth} after grinding",
        MaterialGroup.IF: f"Induction harden flanks and roots to {hardness}; depth SHD {depth}",
        MaterialGroup.V: f"Quench and temper to {hardness} before cutting the teeth",
    } | dict.fromkeys(NITRIDED, f"{process} the finished teeth to {hardness}; depth NHD {depth}")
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
