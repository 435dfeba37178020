"""Reads the teeth of a stage into the keys of a design's [[stage]]."""

import math
from collections.abc import Sequence

from gearcalc.data.gears.racks import RACKS
from gearcalc.design.schema.factors import Factors, Mounting
from gearcalc.exchange.format import tooth_words as words
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import CUSTOM, Kind, Relation
from gearcalc.exchange.materials import Table, customs, read_material
from gearcalc.exchange.modifications import read_modifications
from gearcalc.exchange.placing import Places
from gearcalc.exchange.train import Chain
from gearcalc.geometry.form import Hand
from gearcalc.geometry.involute import inv

_TIP_HEIGHTS = (-1.5, 3.5)  # modules above the reference circle, between which a tip diameter makes sense


def _agreed(tables: Sequence[tuple[Component, Table]]) -> Table:
    """The values of components that are rated as one: two flanks, two helices, or all planets."""
    (first, agreed), *others = tables
    for component, table in others:
        for key, value in table.items():
            known = agreed.get(key)
            if known is None:
                agreed[key] = value
            elif value is not None and not (value == known or _near(value, known)):
                what = f"its {key.replace('_', ' ')} of {value} differs from the {known} of {first}"
                component.refuse(f"{what}; gearcad rates these as one, so make them equal")
    return agreed


def _near(first: object, second: object) -> bool:
    return isinstance(first, float) and isinstance(second, float) and math.isclose(first, second, abs_tol=1e-4)


def _in_modules(tool: Component, factor: str, length: str, module: float) -> float | None:
    if (value := tool.number(factor)) is None and (value := tool.number(length)) is not None:
        value /= module
    return value and round(value, 8)


def _flank(graph: Graph, gear: Component, flank: Component, module: float) -> Table:
    steps = [tool for tool, _ in graph.related(flank, Relation.MANUFACTURING_STEP)]
    tools = [tool for tool in steps if tool.kind in (Kind.HOB, Kind.CUTTER)] or graph.parts(gear, Kind.HOB, Kind.CUTTER)
    rack = {"addendum": flank.number("addendum_coefficient_basic_profile")}
    table: Table = {
        "pressure_angle": flank.needed("normal_pressure_angle"),
        "shift": flank.number("addendum_modification_coefficient"),
    }
    for tool in tools[:1]:
        rack["dedendum"] = _in_modules(tool, words.TOOL_ADDENDUM, "addendum_reference_profile", module)
        rack["root_radius"] = _in_modules(tool, words.TOOL_RADIUS, "tip_corner_radius_reference_profile", module)
        if gear.kind == Kind.RING and tool.kind == Kind.CUTTER:
            shift, teeth = tool.number("addendum_modification_coefficient"), tool.number("number_of_teeth")
            table["cutter"] = {"teeth": teeth, "shift": shift, "tip_radius": rack["root_radius"]}
            rack["root_radius"] = gear.number(CUSTOM + "root_radius")
    named = next((name for name, known in RACKS.items() if known._asdict() == rack), None)
    return table | {"rack": named or {key: value for key, value in rack.items() if value is not None} or None}


def _flanks(graph: Graph, gear: Component) -> tuple[Component, ...]:
    for flanks in graph.related(gear, Relation.FLANK):
        return flanks
    gear.refuse("has no flanks, which hold its pressure angle; add its `flank` relation")


def _gear(graph: Graph, gear: Component, materials: dict[str, Table]) -> Table:
    module, beta = gear.size("normal_module"), gear.number("helix_angle_reference_diameter") or 0.0
    table = _agreed([(flank, _flank(graph, gear, flank, module)) for flank in _flanks(graph, gear)])
    table |= {key: gear.number(name) for key, name in (words.GEAR_KEYS | words.DEVIATIONS).items()}
    z, tip = abs(gear.needed("number_of_teeth")), abs(gear.number("tip_diameter") or 0.0)
    height = (tip / module - z / math.cos(math.radians(beta))) / 2 * (-1 if gear.kind == Kind.RING else 1)
    if tip and not _TIP_HEIGHTS[0] <= height <= _TIP_HEIGHTS[1]:
        graph.ignored.add(f"a tip_diameter of {tip:g} mm, which does not fit its teeth", gear.label)
        tip = 0.0
    table |= {"teeth": z, "module": module, "helix_angle": abs(beta), "tip_diameter": tip or None}
    table["accuracy"] = gear.number(*words.CLASSES)
    table["material"] = read_material(graph, gear, materials)
    table["allowance"] = gear.text(words.SERIES)
    upper, lower = (gear.number(name) for name in words.SPAN_ALLOWANCES)
    if not table["allowance"] and upper is not None and lower is not None:
        per_micron = 1e-3 / math.cos(math.radians(_flanks(graph, gear)[0].needed("normal_pressure_angle")))
        table["allowance"] = {"upper": round(upper * per_micron, 9), "lower": round(lower * per_micron, 9)}
    return table


def _factors(graph: Graph, chain: Chain) -> Table:
    """Another program's factors are its results, and are not read. gearcad's own files list those that are given."""
    stated = {symbol for copies in chain.meshes for mesh in copies for symbol in mesh.texts(words.STATED) or ()}
    first = [copies[0] for copies in chain.meshes]
    factors: Table = {"K_gamma": max(mesh.number(*words.LOAD_SHARING) or 0 for mesh in sum(chain.meshes, ())) or None}
    for symbol in stated & Factors.model_fields.keys():
        holders = words.factor_holders(graph, symbol, first, [copies[0] for copies in chain.gears])
        factors[symbol] = [holder and holder.number(words.factor_name(symbol)) for holder in holders]
    return factors


def _ring_shift(stage: Table, gears: Sequence[Table], distance: object) -> object:
    """Programs differ in the sign of a ring's shift. gearcad's is ISO 21771's, and the centre distance tells."""
    values = (distance, *(stage[key] for key in ("module", "pressure_angle", "helix_angle")))
    values += tuple(gear[key] for key in ("teeth", "shift") for gear in gears[-2:])
    if len(numbers := [value for value in values if isinstance(value, float)]) < len(values):
        return gears[-1]["shift"]
    a, m_n, alpha, beta, z_1, z_2, x_1, x_2 = numbers
    tan_n, cos_beta = math.tan(math.radians(alpha)), math.cos(math.radians(beta))
    alpha_t = math.atan(tan_n / cos_beta)
    cosine = (z_2 - z_1) * m_n * math.cos(alpha_t) / (2 * cos_beta * a) if a else 1
    if not (tan_n and 0 < cosine < 1):
        return x_2
    total = (z_1 - z_2) * (inv(math.acos(cosine)) - inv(alpha_t)) / (2 * tan_n)
    return -x_2 if abs(total - x_1 + x_2) < 0.1 * abs(total - x_1 - x_2) else x_2


def _hand(chain: Chain) -> str | None:
    for copies, meshes in zip(chain.gears[1:], chain.meshes, strict=True):
        mate = chain.gears[chain.gears.index(copies) - 1][0]
        first, second = (gear.number("helix_angle_reference_diameter") or 0.0 for gear in (mate, copies[0]))
        if first * second > 0 and copies[0].kind != Kind.RING:
            meshes[0].refuse("its gears have helices of one hand, and cannot mesh; change the sign of one helix angle")
    beta = chain.gears[0][0].number("helix_angle_reference_diameter")
    return None if not beta else Hand.RIGHT if beta > 0 else Hand.LEFT


def _overlaps(graph: Graph, places: Places, chain: Chain, widths: list[float]) -> list[float]:
    """The rating takes a gear to lie within its wider mate. One that does not is cut down to what they share."""
    for index, meshes in enumerate(chain.meshes if not places.derived else ()):
        middles = [places.middle(copies[0]) for copies in chain.gears[index : index + 2]]
        shared = round(sum(widths[index : index + 2]) / 2 - abs(middles[0] - middles[1]), 6)
        narrower = min(index, index + 1, key=widths.__getitem__)
        if shared <= 0:
            meshes[0].refuse("its gears miss each other along the axis; correct their u_coordinate_on_shaft")
        if shared < 0.99 * widths[narrower]:
            widths[narrower] = shared
            graph.assumed.add(f"only the {shared:g} mm wide that meet its mate", chain.gears[narrower][0].label)
    return widths


def read_stage(graph: Graph, places: Places, chain: Chain, materials: dict[str, Table], K_A: float | None) -> Table:
    gears = [_agreed([(gear, _gear(graph, gear, materials)) for gear in copies]) for copies in chain.gears]
    shared = [{key: gear.pop(key) for key in ("module", "pressure_angle", "helix_angle")} for gear in gears]
    table = chain.table() | _agreed([(copies[0], one) for copies, one in zip(chain.gears, shared, strict=True)])
    distances = [_agreed([(m, {"distance": m.number("center_distance")}) for m in copies]) for copies in chain.meshes]
    table["centre_distance"] = [distance["distance"] for distance in distances]
    if chain.internal and (shift := _ring_shift(table, gears, distances[-1]["distance"])) != gears[-1]["shift"]:
        ring = chain.gears[-1][0]
        graph.assumed.add("its profile shift has the other sign, as the centre distance shows", ring.label)
        gears[-1]["shift"] = shift
    table["cutter"] = gears[-1].pop("cutter", None)
    table["deviations"] = {key: [gear.pop(key) for gear in gears] for key in words.DEVIATIONS}
    table |= {key: [gear.get(key) for gear in gears] for key in gears[0]}
    widths = [[gear.size("face_width") for gear in copies] for copies in chain.gears]
    for copies, own in zip(chain.gears, widths, strict=True):
        if max(own) > min(own):
            widest = copies[own.index(max(own))]
            graph.assumed.add(f"as narrow as the narrowest of its kind, {min(own):g} mm", widest.label)
    table |= {"face_width": _overlaps(graph, places, chain, [min(own) for own in widths]), "hand": _hand(chain)}
    table["factors"] = _factors(graph, chain) | {"K_A": K_A}
    if chain.helices > 1:
        low, high = chain.gears[0][:2]
        gap = places.middle(high) - places.middle(low) - max(widths[0])
        table |= {"double_helical": True, "gap": round(max(gap, 0.0), 6)}
    mesh = chain.meshes[0][0]
    table |= read_modifications(graph, places, chain.name, chain.gears, own=bool(mesh.text(CUSTOM + "stage")))
    grades = [one.text(words.DISTANCE_CLASS) for copies in chain.meshes for one in copies]
    table["centre_distance_tolerance"] = grades[0] and f"js{grades[0]}"
    mounting = {key: mesh.custom(f"mounting_{key}") for key in Mounting.model_fields}
    return table | customs(mesh, words.STAGE_EXTRAS) | {"mounting": mounting if any(mounting.values()) else None}
