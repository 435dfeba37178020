"""Reads a file's gears, oil and load cases into a design and its load states."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gearcalc.design import Design
from gearcalc.design.reading import validate
from gearcalc.design.schema import Rating
from gearcalc.design.schema.design import Scope
from gearcalc.design.source import Source
from gearcalc.exchange import loads
from gearcalc.exchange.format.graph import Graph, LoadCase
from gearcalc.exchange.format.tooth_words import APPLICATION_FACTORS
from gearcalc.exchange.format.vocabulary import CUSTOM
from gearcalc.exchange.gear_reading import read_stage
from gearcalc.exchange.materials import Table, customs, read_oil
from gearcalc.exchange.structures import read_housing
from gearcalc.exchange.train import Chain, FileTrain, Rigid
from gearcalc.rating import check_names
from gearcalc.train import LoadState, Train, connect

DUTY_EXTRAS = ("bearing_life", "ambient")


@dataclass(frozen=True)
class Gearing:
    design: Design
    train: Train
    chains: Sequence[Chain]
    states: tuple[LoadState, ...]
    cases: tuple[LoadCase, ...]  # what the file restates in each of the states


def _application_factors(graph: Graph, chains: Sequence[Chain]) -> tuple[str | None, list[float | None]]:
    """The method that they belong to, and each stage's greatest."""
    for method, name in APPLICATION_FACTORS.items():
        stages = [[mesh for copies in chain.meshes for mesh in copies] for chain in chains]
        factors = [max(m.number(CUSTOM + "k_a", name) or 0.0 for m in meshes) or None for meshes in stages]
        if any(factors):
            return method, factors
    graph.assumed.add("an application factor of 1, so the loads must include all shocks")
    return None, [None] * len(chains)


def _tables(found: FileTrain, chains: Sequence[Chain], name: str) -> tuple[Table, Table]:
    """The design without its loads, and what its [duty] has besides them."""
    graph, unit, materials = found.graph, found.graph.unit, dict[str, Table]()
    method, factors = _application_factors(graph, chains)
    K_A = unit.number(CUSTOM + "application_factor") or max(factor or 1.0 for factor in factors)
    stages = [
        read_stage(graph, found.places, chain, materials, None if factor == K_A else factor)
        for chain, factor in zip(chains, factors, strict=True)
    ]
    rating = customs(unit, Rating.model_fields)
    tables: Table = {
        "name": unit.text("model_name") or name,
        "rating": rating | {"method": rating["method"] or method},
        "lubricant": read_oil(graph),
        "material": materials,
        "stage": stages,
        "range": [{"name": n, "couple": pairs} for n, pairs in zip(found.range_names, found.couples(), strict=True)],
    }
    return tables, {"application_factor": K_A} | customs(unit, DUTY_EXTRAS)


def _design(tables: Mapping[str, object]) -> Design:
    return validate(tables, Source(""), [connect, check_names])


def _unloaded(found: FileTrain, tables: Table, duty: Table, source: Rigid) -> Design:
    outputs = [{"shaft": body.name, "power": 1} for body in found.ends if body is not source]
    return _design(tables | {"duty": duty | {"speed": 1}, "output": outputs})


def read_gearing(found: FileTrain, name: str, scope: str) -> Gearing:
    """The train is first taken to start at any end, to learn from its speeds where the power enters."""
    paced = found.body(found.pacer)
    source = paced if paced in found.ends else found.ends[0]
    for _ in range(2):
        chains = found.driven_from(source)
        tables, duty = _tables(found, chains, name)
        tables |= {"scope": scope, "layout": read_housing(found.graph) if scope == Scope.GEARBOX else {}}
        design = _unloaded(found, tables, duty, source)
        train = connect(design)
        turns = loads.turns_of(design, train)
        cases = loads.read_cases(found, turns)
        if source is (source := loads.driver(found, cases, turns)):
            break
        found.graph.assumed.clear()
    states, restated = zip(*loads.read_states(found.graph, design, train, cases), strict=True)
    rated, outputs, spectrum = loads.duty_tables(train, states)
    design = _design(tables | {"duty": duty | rated, "output": outputs, "load": spectrum})
    return Gearing(design, train, chains, states, restated)
