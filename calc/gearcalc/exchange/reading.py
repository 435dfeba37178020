"""Rates the gearbox in a REXS file, and says what it assumed and what it ignored."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from gearcalc.analysis.gearbox import analyse
from gearcalc.analysis.loads import OutsideLoad, Service
from gearcalc.design import Design
from gearcalc.design.schema import StatedShaft
from gearcalc.design.schema.design import Scope
from gearcalc.design.source import Source
from gearcalc.exchange.design_reading import Gearing, read_gearing
from gearcalc.exchange.format import files
from gearcalc.exchange.format.graph import Graph
from gearcalc.exchange.format.vocabulary import BEARINGS, CUSTOM
from gearcalc.exchange.gearbox_reading import GearboxReader
from gearcalc.exchange.placing import Places
from gearcalc.exchange.train import FileTrain
from gearcalc.findings import DesignError
from gearcalc.model.interfaces import ShaftEnd
from gearcalc.rating import complete, rate_stages
from gearcalc.rating.gearbox import with_transmission_errors
from gearcalc.rating.results import StageResult
from gearcalc.results import ImportRecord, Results, detailed, results_of

# What is said of a key that the file leaves open, filled from the gear as it was rated.
_OPEN_KEYS = {
    "material": "{material.name}, {material.treatment}, as no material is given",
    "rack": "the basic rack ISO 53 A, as no tool is given",
    "shift": "a profile shift of {x:.4g}, as none is given",
    "tip_diameter": "the tip diameter that the rack and the shift give",
    "accuracy": "flank tolerance class {accuracy}",
    "allowance": "the tooth thickness allowances {allowance} of DIN 3967",
    "roughness_flank": "a flank roughness Rz of {roughness_flank:g} µm",
    "roughness_root": "a root roughness Rz of {roughness_root:g} µm",
}
_OPEN_OIL = {
    "grade": "{grade}",
    "temperature": "at {temperature:g} °C",
    "supply": "supplied by {supply}",
    "scuffing_stage": "FZG scuffing stage {scuffing_stage}",
    "micropitting_stage": "micropitting stage {micropitting_stage}",
}


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        with Source("").locating():
            yield
    except DesignError as refusal:
        raise DesignError(*(f"{path}: {problem}" for problem in refusal.problems)) from None


def _note_choices(graph: Graph, design: Design, stages: Sequence[StageResult]) -> None:
    for key, remark in _OPEN_KEYS.items():
        for table, stage in zip(design.stage, stages, strict=True):
            for stated, gear in zip(getattr(table, key), stage.gears, strict=True):
                if stated is None:
                    graph.assumed.add(remark.format(**vars(gear)), gear.name)
    oil, limits = stages[0].oil, stages[0].limits
    if words := [remark.format(**vars(oil)) for key, remark in _OPEN_OIL.items() if key in oil.assumed]:
        graph.assumed.add(", ".join(words), "the oil")
    if not design.rating.stated("min_root"):
        least = f"least safeties of {limits['min_root']:g} at the root and {limits['min_flank']:g} at the flank"
        graph.assumed.add(f"the method {stages[0].method}, with {least}")


def _names(gearing: Gearing, reader: GearboxReader) -> dict[str, str]:
    names = {name: body.main.label for name, body in reader.rigid.items() if body.main}
    for chain, stage in zip(gearing.chains, reader.stages, strict=True):
        names |= {gear.name: copies[0].label for gear, copies in zip(stage.gears, chain.gears, strict=True)}
    return names


def _greatest_loads(ends: Sequence[ShaftEnd], outside: Sequence[OutsideLoad]) -> tuple[StatedShaft, ...]:
    """The forces on the shafts' free ends as a design states them, without their directions."""
    shafts = []
    for end in ends:
        cases = np.sum([load.forces for load in outside if load.shaft == end.shaft] or [((0.0, 0.0, 0.0),)], axis=0)
        radial, axial = float(np.hypot(*cases.T[:2]).max()), float(np.abs(cases.T[2]).max())
        loads = {"radial_load": radial + end.radial_load or None, "axial_load": axial + end.axial_load or None}
        shafts += [StatedShaft.model_validate({"name": end.shaft, **loads})] * any(loads.values())
    return tuple(shafts)


def rate_graph(graph: Graph, name: str) -> Results:
    found = FileTrain(graph, Places(graph))
    gearing = read_gearing(found, name, Scope.GEARBOX if graph.of_kind(*BEARINGS) else Scope.GEARS)
    design, train, states = gearing.design, gearing.train, gearing.states
    for index, chain in enumerate(gearing.chains):
        if not any(state.stages[index].mesh_torque and not state.at_rest for state in states):
            chain.meshes[0][0].refuse("carries no power in any load case; give the shaft that it drives a torque")
    reader = GearboxReader(found, gearing, rate_stages(design, train, states))
    gearbox = reader.gearbox()
    design = design.model_copy(update={"shaft": _greatest_loads(gearbox.shaft_ends, ())})
    either_way = bool(graph.unit.flag(CUSTOM + "either_way"))
    service = Service(design, train, states, tuple(reader.outside_loads()) if gearbox.shafts else (), either_way)
    results = detailed(results_of(gearbox, service, analyse(gearbox, service), *reader.findings))
    _note_choices(graph, design, results.stages)
    record = ImportRecord(
        format=f"REXS {graph.version}",
        application=f"{graph.application} {graph.application_version}".strip(),
        names=_names(gearing, reader),
        assumed=tuple(graph.assumed),
        ignored=(*graph.ignored, *graph.unread()),
    )
    given = design.model_copy(update={"shaft": _greatest_loads(gearbox.shaft_ends, service.outside)})
    return replace(
        results,
        stages=with_transmission_errors(results.stages),
        design=complete(design, results.stages),
        given=given,
        imported=record,
    )


def rate_file(path: Path) -> Results:
    """Raises DesignError for a file that is damaged, or that holds what cannot be rated."""
    with _naming(path):
        return rate_graph(files.read(path), path.stem)
