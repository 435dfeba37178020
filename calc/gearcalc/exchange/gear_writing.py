"""Writes the gears and meshes of a rated stage."""

import math
from collections.abc import Mapping, Sequence

from gearcalc.design.schema import Design, Stage
from gearcalc.exchange.format import tooth_words as words
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import Kind, Relation
from gearcalc.exchange.modifications import DATUM_FACE, write_modifications
from gearcalc.rating.results import GearResult, StageResult

_SHARP = 1e-9  # REXS allows no radius of 0
_COARSEST = 11  # class of ISO 1328-1:2013


def _write_flanks(graph: Graph, component: Component, gear: GearResult) -> None:
    tool = graph.add(Kind.CUTTER if gear.cutter else Kind.HOB, f"{component.name} tool")
    radius = gear.cutter.tip_radius if gear.cutter else gear.root_radius
    tool.set(**{words.TOOL_ADDENDUM: gear.dedendum, words.TOOL_RADIUS: max(radius, _SHARP)})
    if gear.cutter:
        tool.set(number_of_teeth=gear.cutter.teeth, addendum_modification_coefficient=gear.cutter.shift)
        component.set_custom(root_radius=gear.root_radius)
    flanks = [graph.add(Kind.FLANK, f"{component.name} {side} flank") for side in ("left", "right")]
    graph.link(Relation.FLANK, component, *flanks)
    for flank in flanks:
        flank.set(normal_pressure_angle=gear.alpha_n, addendum_modification_coefficient=gear.x)
        flank.set(addendum_coefficient_basic_profile=gear.addendum or None)
        graph.link(Relation.MANUFACTURING_STEP, flank, tool, graph.add(Kind.SETTINGS))
        for part in write_modifications(graph, gear):
            graph.link(Relation.REFERENCE, flank, part)


def write_gear(
    graph: Graph, shaft: Component, u: float, name: str, stage: Stage, index: int, gear: GearResult
) -> list[Component]:
    """One gear with its middle at `u`; a double helical one as its two halves, from low u to high."""
    reach = (gear.b + gear.gap) / 2
    halves = {f"{name} a": (-reach, 1), f"{name} b": (reach, -1)} if stage.double_helical else {name: (0.0, 1)}
    written = []
    for label, (offset, sign) in halves.items():
        component = graph.add(Kind.RING if gear.internal else Kind.GEAR, label, shaft).set(
            u_coordinate_on_shaft=u + offset,
            number_of_teeth=gear.z,
            normal_module=gear.m_n,
            helix_angle_reference_diameter=sign * gear.form.beta,
            face_width=gear.b,
            tip_diameter=gear.d_a,
            inner_diameter=gear.bore,
            **{DATUM_FACE: "negative"},
            **{words.CLASSES[0 if gear.accuracy <= _COARSEST else -1]: str(gear.accuracy)},
            **{attribute: getattr(stage, key)[index] for key, attribute in words.GEAR_KEYS.items()},
            **{attribute: getattr(stage.deviations, key)[index] for key, attribute in words.DEVIATIONS.items()},
        )
        if gear.allowance:
            component.set(**{words.SERIES: gear.allowance})
        else:
            spans = (1000 * value * math.cos(math.radians(gear.alpha_n)) for value in (gear.A_sne, gear.A_sni))
            component.set(**dict(zip(words.SPAN_ALLOWANCES, spans, strict=True)))
        _write_flanks(graph, component, gear)
        written.append(component)
    return written


def write_mesh(
    graph: Graph, within: Component, design: Design, number: int, rated: StageResult, index: int,
    gears: Sequence[Component], towards: complex,
) -> Component:  # fmt: skip
    """Mesh `index` of stage `number`, between two gears of which the second lies `towards` from the first."""
    stage, mesh = design.stage[number], rated.meshes[index]
    K_A = stage.factors.K_A or design.duty.application_factor
    names = words.APPLICATION_FACTORS
    application_factor = names.get(design.rating.method, next(iter(names.values())))
    component = graph.add(Kind.MESH, " with ".join(gear.name for gear in gears), within).set(
        center_distance=mesh.a,
        rotating_angle_around_neg_u_axis=round(math.degrees(math.atan2(towards.real, towards.imag)), 9),
        flag_designation_addendum_modification="entry_of_addendum_modification_coefficient",
        **{words.DISTANCE_CLASS: (stage.centre_distance_tolerance or "").removeprefix("js") or None},
        **{application_factor: max(K_A, 1.0)},
        **{words.LOAD_SHARING[0]: stage.factors.K_gamma},
    )
    graph.link(Relation.STAGE, component, *gears)
    for gear in gears:
        graph.link(Relation.STAGE_GEAR_DATA, component, gear, graph.add(Kind.MESH_GEAR, f"{gear.name} in mesh"))
    return component.set_custom(stage=rated.name, k_a=K_A if K_A < 1 else None)


def write_stated(graph: Graph, stage: Stage, meshes: Sequence[Component], gears: Sequence[Component]) -> None:
    """What a design states of a stage's rating, on the first of each of its meshes and gears."""
    meshes[0].set_custom(**{key: getattr(stage, key) or None for key in words.STAGE_EXTRAS})
    mounting: Mapping[str, float | str] = stage.mounting.model_dump() if stage.mounting else {}
    for key, value in mounting.items():
        meshes[0].set_custom("none" if isinstance(value, str) else "mm", **{f"mounting_{key}": value})
    stated = [symbol for symbol, values in stage.factors if isinstance(values, tuple) and stage.factors.stated(symbol)]
    meshes[0].set(**{words.STATED: stated or None})
    for symbol in stated:
        holders = words.factor_holders(graph, symbol, meshes, gears)
        for holder, value in zip(holders, getattr(stage.factors, symbol), strict=True):
            if holder:
                holder.set(**{words.factor_name(symbol): value})
