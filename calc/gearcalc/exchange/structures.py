"""What the elastic model reads of the housing and of planet carriers, between REXS and the model."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields

from gearcalc.data.housing_materials import BY_NAME, HOUSING_MATERIALS, housing_material
from gearcalc.data.shaft_steels import shaft_steel
from gearcalc.design.schema import Layout
from gearcalc.elements.carriers import Posts
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import CUSTOM, Kind, Relation
from gearcalc.exchange.materials import Table
from gearcalc.exchange.train import Chain
from gearcalc.model.bodies import Planet
from gearcalc.model.couplings import Cage
from gearcalc.model.gearbox import Gearbox

_POST_UNITS = {"count": "none", "area": "mm^2", "inertia": "mm^4", "modulus": "mm^3", "angle": "rad", "weld": "none"}


def write_housing(graph: Graph, casing: Component, layout: Layout) -> None:
    cast = housing_material(layout.housing_material)
    material = graph.add(Kind.MATERIAL, cast.name).set(material_designation=cast.name)
    graph.link(Relation.REFERENCE, casing, material.set(elastic_modulus=cast.youngs_modulus))
    casing.set(mean_operating_temperature=layout.housing_temperature)


def read_housing(graph: Graph) -> Table:
    """The keys of [layout]. A material counts as the casting whose modulus is nearest, or else by its name."""
    for casing in graph.of_kind(Kind.CASING)[:1]:
        material = graph.part(casing, Kind.MATERIAL)
        name = material.text("material_designation", "name") if material else None
        cast = named = BY_NAME.get((name or "").lower())
        if material and (modulus := material.size("elastic_modulus", 0.0)):
            cast = min(HOUSING_MATERIALS, key=lambda each: abs(each.youngs_modulus - modulus))
        if not cast or cast != named:
            kind = (cast or housing_material(None)).kind
            graph.assumed.add(f"it is as stiff at its bearings, and grows as much, as one of {kind}", casing.label)
        temperature = casing.number("mean_operating_temperature")
        return {"housing_material": cast and cast.name, "housing_temperature": temperature}
    return {}


def write_cage(carrier: Component, cage: Cage) -> None:
    for key, value in asdict(cage.posts).items():
        carrier.set_custom(_POST_UNITS.get(key, "mm"), **{f"post_{key}": value})
    carrier.set_custom(steel=cage.steel, pin_steel=cage.pin_steel).set_custom("mm", ruling_section=cage.ruling_section)
    if cage.pin_bore:
        carrier.set_custom("mm", pin_bore=cage.pin_bore)


def _steel(carrier: Component, key: str) -> str:
    if not shaft_steel(name := carrier.text(CUSTOM + key) or ""):
        carrier.refuse(f'{CUSTOM}{key} is "{name:.40}", which is no steel that gearcad knows; write it like "42CrMo4"')
    return name


def read_cages(graph: Graph, chains: Sequence[Chain], gearbox: Gearbox) -> Iterator[Cage]:
    """The standard's words for a carrier do not fix its posts, so only gearcad's own files give it a stiffness."""
    for number, chain in enumerate(chains):
        stage = graph.owner(chain.meshes[0][0], Kind.PLANETARY)
        carrier = graph.part(stage, Kind.CARRIER) if stage else None
        bodies = (gearbox.bodies[gear.body] for gear in gearbox.gears.values() if gear.stage == number)
        pin = max((body.bearings[0].catalogue.d for body in bodies if isinstance(body, Planet)), default=0.0)
        if carrier and pin and carrier.number(CUSTOM + "post_count") is not None:
            if (bore := carrier.size(CUSTOM + "pin_bore", 0.0)) >= pin:
                carrier.refuse(
                    f"{CUSTOM}pin_bore = {bore:g} must be less than the pins' diameter of {pin:g}; correct it"
                )
            sizes = {field.name: carrier.size(f"{CUSTOM}post_{field.name}") for field in fields(Posts)}
            yield Cage(
                name=carrier.label,
                parts=(),
                stage=number,
                posts=Posts(count=max(round(sizes.pop("count")), 1), **sizes),
                steel=_steel(carrier, "steel"),
                ruling_section=carrier.size(CUSTOM + "ruling_section"),
                pin_steel=_steel(carrier, "pin_steel"),
                pin_bore=bore,
            )
        elif chain.planets:
            graph.assumed.add("its carrier does not twist, so K_Hβ may be too low", chain.name)
