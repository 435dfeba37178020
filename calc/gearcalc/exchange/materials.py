"""Gear materials and the oil, between REXS and the tables of a design."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from gearcalc.data.gears.materials import TREATMENTS, GearMaterial
from gearcalc.data.shaft_steels import DEFAULT, ShaftSteel, SteelGroup, shaft_steel
from gearcalc.design import spelling
from gearcalc.design.schema.material import parse_hardness
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import Kind, Relation
from gearcalc.findings import DesignError
from gearcalc.rating.materials import find_material, vickers
from gearcalc.rating.results import Oil

Word = TypeVar("Word")
Table = dict[str, object]  # of a design file. None leaves a key open.

# REXS does not tell carbon steels from alloy steels. Of two treatments with one word, the first is the one assumed.
_TREATMENTS = {
    "case hardened": "case_hardened_wrought_steel",
    "induction hardened": "flame_or_induction_hardened_steel",
    "nitrided": "nitrided_steel",
    "nitrided through-hardening steel": "nitrided_through_hardened_steel",
    "nitrocarburised": "nitrocaburized_wrought_steel",
    "through hardened": "through_hardened_wrought_steel",
    "through hardened carbon steel": "through_hardened_wrought_steel",
    "through hardened cast steel": "through_hardened_cast_steel",
    "through hardened cast carbon steel": "through_hardened_cast_steel",
    "normalised": "normalized_wrought_low_carbon_steel",
    "cast steel": "normalized_cast_steel",
    "nodular iron": "nodular_cast_iron_perlitic_or_bainitic_structure",
    "ferritic nodular iron": "nodular_cast_iron_ferritic_structure",
    "malleable iron": "black_malleable_cast_iron",
    "grey iron": "grey_cast_iron",
}
_BY_HARDNESS = ("case hardened", "induction hardened", "through hardened", "normalised")  # hardest first
_HARDNESS = {"HV": "surface_hardness_vickers", "HRC": "surface_hardness_rockwell", "HB": "surface_hardness_brinell"}
_FIGURES = {
    "sigma_Hlim": ("allowable_stress_number_contact_iso_6336_2016", "allowable_stress_number_contact_iso_6336_2003"),
    "sigma_Flim": ("nominal_stress_number_tooth_root_iso_6336_2016", "nominal_stress_number_tooth_root_iso_6336_2003"),
    "yield_strength": ("yield_strength",),
    "tensile_strength": ("tensile_strength",),
    "youngs_modulus": ("elastic_modulus",),
    "poisson": ("poisson_ratio",),
}
_STEEL_GROUPS = {
    SteelGroup.STRUCTURAL: "structural_steel",
    SteelGroup.TEMPERED: "quenched_and_tempered_steel",
    SteelGroup.CASE_HARDENING: "case_hardening_steel",
    SteelGroup.CR_NI_MO: "cr_ni_mo_case_hardening_steel",
    SteelGroup.NITRIDING: "nitriding_steel",
}
_STEEL_RANGE = (100, 2500)  # MPa
_YIELD_RATIO = 0.7  # of a shaft steel that is known by its tensile strength alone
_BASES = {
    "mineral": "mineral_oil",
    "PAO": "polyalfaolefin",
    "polyglycol": "non_water_soluble_polyglycol",
    "water-soluble polyglycol": "water_soluble_polyglycol",
    "traction fluid": "traction_fluid",
    "phosphate ester": "phosphate_ester",
}
_OIL_EXTRAS = ("supply", "cooling", "scuffing_stage", "micropitting_stage", "permissible_film")


def meaning(component: Component, words: Mapping[Word, str], *names: str) -> Word | None:
    """gearcad's word for the value of an enumerated attribute. `words` leads from gearcad's to those of REXS."""
    if (written := component.text(*names)) is None:
        return None
    if written not in words.values():
        component.refuse(f'{names[0]} = "{written:.60}" is not known; {spelling.advice(written, words.values())}')
    return next(word for word, value in words.items() if value == written)


def customs(component: Component, keys: Iterable[str]) -> Table:
    return {key: component.custom(key) for key in keys}


def thousandfold(value: float | None) -> float | None:
    return value and round(1000 * value, 9)


def _listed(name: str) -> bool:
    try:
        return bool(find_material(name, {}, "material"))
    except DesignError:
        return False


def _treatment_for(hardness: str) -> str:
    """The first of the usual treatments of a wrought steel that ISO 6336-5 rates at this hardness."""
    try:
        stated = parse_hardness(hardness)
    except ValueError:
        return _BY_HARDNESS[-1]  # the design refuses the hardness
    HV = vickers(stated.value, stated.scale)
    return next((word for word in _BY_HARDNESS if TREATMENTS[word].flank[1].least <= HV), _BY_HARDNESS[-1])


def read_material(graph: Graph, gear: Component, tables: dict[str, Table]) -> str | None:
    """Add a gear's material to the design's `tables`, and return its name there."""
    if not (material := graph.part(gear, Kind.MATERIAL)):
        return None
    name = material.text("material_designation") or material.label
    values = {scale: material.number(attribute) for scale, attribute in _HARDNESS.items()}
    hardness = next((f"{value:.12g} {scale}" for scale, value in values.items() if value), None)
    words = ("heat_treated_material_type_iso_6336_2019", "heat_treated_material_type_iso_6336_2006")
    treatment = meaning(material, _TREATMENTS, *words)
    if _TREATMENTS.get(exact := str(material.custom("treatment"))) == _TREATMENTS.get(treatment or "", ""):
        treatment = exact
    if not treatment and not _listed(name):
        if not hardness and not material.number(*_FIGURES["sigma_Hlim"]):
            material.refuse(f"has no known designation and no hardness, so {gear} cannot be rated; add {words[0]}")
        treatment = _treatment_for(hardness) if hardness else _BY_HARDNESS[0]
        graph.assumed.add(f"{treatment} steel, as no heat treatment is given", material.label)
    table: Table = {key: material.number(*names) or None for key, names in _FIGURES.items()}
    if not (table["sigma_Hlim"] and table["sigma_Flim"]):
        graph.assumed.add("the strengths that ISO 6336-5 gives for quality MQ", material.label)
    table |= {"treatment": treatment, "hardness": hardness, "quality": material.custom("quality")}
    table["density"] = thousandfold(material.number("density"))
    if tables.get(spelling.match(name, tables) or name, table) != table:  # a namesake, with other figures
        if not treatment:
            table["treatment"] = find_material(name, {}, "material").treatment
        name = f"{name} ({material.id})"
    tables[name := spelling.match(name, tables) or name] = table
    return name


def write_material(graph: Graph, material: GearMaterial) -> Component:
    hardness, word = parse_hardness(material.hardness), _TREATMENTS[material.treatment]
    component = graph.add(Kind.MATERIAL, material.name).set(
        material_designation=material.name,
        heat_treated_material_type_iso_6336_2019=word,
        density=material.density / 1000,
        **{_HARDNESS[hardness.scale]: hardness.value},
        **{names[0]: getattr(material, key) for key, names in _FIGURES.items()},
    )
    usual = next(treatment for treatment, value in _TREATMENTS.items() if value == word)
    return component.set_custom(
        quality=material.quality, treatment=None if usual == material.treatment else material.treatment
    )


def read_steel(graph: Graph, shaft: Component, cut: Sequence[GearMaterial]) -> ShaftSteel:
    """A shaft's steel. One of unknown strength is that of a gear that is `cut` on it, or else the usual one."""
    material = graph.part(shaft, Kind.MATERIAL) or shaft.blank()
    name = material.text("material_designation") or material.label
    listed, tensile = shaft_steel(name), material.size("tensile_strength", 0.0)
    if not (listed or tensile):
        listed = next(filter(None, (shaft_steel(gear.name.split()[0]) for gear in cut)), shaft_steel(DEFAULT))
        assert listed
        graph.assumed.add(f"{listed.name}, as no steel of known strength is given", shaft.label)
        return listed
    group = meaning(material, _STEEL_GROUPS, "material_type_din_743_2012") or (listed and listed.group)
    if not group:
        graph.assumed.add("a quenched and tempered steel", material.label)
    if not (yield_strength := material.size("yield_strength", listed.sigma_S if listed else 0.0)):
        graph.assumed.add(f"a yield strength of {_YIELD_RATIO:g} times the tensile strength", material.label)
    tensile = tensile or (listed.sigma_B if listed else 0.0)
    if not (_STEEL_RANGE[0] <= tensile <= _STEEL_RANGE[1] and yield_strength <= tensile):
        least, most = _STEEL_RANGE
        material.refuse(f"DIN 743 needs a tensile_strength of {least} to {most} MPa, and no more yield_strength")
    return ShaftSteel(name, "", group or SteelGroup.TEMPERED, tensile, yield_strength or _YIELD_RATIO * tensile)


def write_steel(graph: Graph, steel: ShaftSteel) -> Component:
    component = graph.add(Kind.MATERIAL, steel.name).set(material_designation=steel.name)
    component.set(material_type_din_743_2012=_STEEL_GROUPS[steel.group])
    return component.set(tensile_strength=steel.sigma_B, yield_strength=steel.sigma_S)


def read_oil(graph: Graph) -> Table:
    """The oil of the first mesh, or else of the casing, at the highest temperature that any load case gives it."""
    users = graph.of_kind(Kind.MESH) + graph.of_kind(Kind.CASING)
    states = (case.get(user, user) for user in users for case in graph.cases or [{}])
    temperatures = {value for state in states if (value := state.number("temperature_lubricant")) is not None}
    if len(temperatures) > 1:
        graph.assumed.add(f"the oil has its highest temperature, {max(temperatures):g} °C, in every mesh and load case")
    table: Table = {"temperature": max(temperatures, default=None)}
    oils = list(dict.fromkeys(oil for user in users for oil in graph.parts(user, Kind.LUBRICANT)))
    if not oils:
        return table
    oil = oils[0]
    for other in oils[1:]:
        if other.attributes != oil.attributes:
            graph.ignored.add(f'one oil serves all meshes, and that is "{oil.label}"', other.label)
    if oil.text("kind") == "grease":
        graph.assumed.add("the grease is rated as a bath of its base oil", oil.label)
    if not (base := meaning(oil, _BASES, "lubricant_type_iso_6336_2019", "lubricant_type_iso_6336_2006")):
        graph.assumed.add("a mineral oil", oil.label)
    oil.text("name")
    table |= {f"viscosity_{at}": oil.number(f"viscosity_at_{at}_degree_celsius") for at in (40, 100)}
    density = thousandfold(oil.number("density_at_15_degree_celsius"))
    return table | {"base": base, "density": density} | customs(oil, _OIL_EXTRAS)


def write_oil(graph: Graph, oil: Oil, casing: Component) -> None:
    component = graph.add(Kind.LUBRICANT, oil.grade).set(
        name=oil.grade,
        kind="oil",
        lubricant_type_iso_6336_2019=_BASES[oil.base],
        viscosity_at_40_degree_celsius=oil.viscosity_40,
        viscosity_at_100_degree_celsius=oil.viscosity_100,
        density_at_15_degree_celsius=oil.density / 1000,
    )
    component.set_custom(**{key: getattr(oil, key) for key in _OIL_EXTRAS})
    casing.set(temperature_lubricant=oil.temperature)
    for user in (casing, *graph.of_kind(Kind.MESH, Kind.ROLLING, Kind.PLAIN)):
        graph.link(Relation.REFERENCE, user, component)
