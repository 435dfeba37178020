"""Rates every stage of a design whose gears are stated, and writes the choices back into it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gearcalc.data.gears.oils import BASES
from gearcalc.design.schema import Design, Stage
from gearcalc.design.schema.stage import Cutter, Rack
from gearcalc.findings import DesignError
from gearcalc.geometry.form import Hand
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating.checks.resonance import resonance_findings
from gearcalc.rating.checks.review import review, review_design
from gearcalc.rating.checks.validation import geometry_problems, key_problems, tool_problems
from gearcalc.rating.choices import distance_class, gear_set
from gearcalc.rating.contact.relief import with_tip_reliefs
from gearcalc.rating.forms import tooth_form
from gearcalc.rating.materials import find_material
from gearcalc.rating.results import GearResult, StageResult
from gearcalc.rating.stage import StageRating, choose_oil, rate_gear_set
from gearcalc.rating.summaries.gear import summarise_gear
from gearcalc.rating.summaries.mesh import summarise_mesh
from gearcalc.stages.kind import StageKind
from gearcalc.standards.conditions import ElasticLoad, GearLoad
from gearcalc.train import LoadState, Train, stage_ratio


@np.errstate(all="ignore")
def rate_stages(
    design: Design,
    train: Train,
    states: Sequence[LoadState],
    f_sh: Mapping[str, Sequence[float]] | None = None,
    bores: Mapping[str, Sequence[float | None]] | None = None,
    elastic: Sequence[Sequence[ElasticLoad]] | None = None,
) -> tuple[StageResult, ...]:
    """Rate each stage, choosing what it leaves open but for teeth, module, width and planets.

    By stage name, `f_sh` gives each mesh's misalignment from its shafts, in µm under the stage's heaviest nominal
    load, and `bores` each gear's bore, or a ring's outer diameter. `elastic` has each stage's loads in each state.
    What the design states wins over all three.
    """
    check_names(design)
    names = [link.name for link in train.stages]
    _refuse((i, problem) for i, stage in enumerate(design.stage) for problem in key_problems(stage))
    sets = [gear_set(stage, bore=(bores or {}).get(name)) for name, stage in zip(names, design.stage, strict=True)]
    _refuse(
        (i, problem)
        for i, gears in enumerate(sets)
        for problem in geometry_problems(design.stage[i], gears, _gear_names(names[i], design.stage[i]))
    )
    loads = [[_load(state, i) for state in states] for i in range(len(sets))]
    if elastic:
        loads = [
            [replace(a, elastic=b) for a, b in zip(*pair, strict=True)] for pair in zip(loads, elastic, strict=True)
        ]
    oil = choose_oil(design, list(zip(sets, loads, strict=True)))
    results = []
    for i, (name, stage) in enumerate(zip(names, design.stage, strict=True)):
        rating = rate_gear_set(design, stage, sets[i], loads[i], oil, (f_sh or {}).get(name))
        if not all(math.isfinite(value) and value > 0 for value in (rating.S_H, rating.S_F)):
            raise DesignError(
                f"stage.{i}: its teeth lie too far from usual proportions for {design.rating.method} to rate; "
                "check the shifts, tips and racks"
            )
        forms = (tooth_form(stage, sets[i], gear, thinnest=True) for gear in range(len(stage.teeth)))
        _refuse((i, problem) for form in forms for problem in tool_problems(form))
        rating = with_tip_reliefs(rating)
        speeds = [(state.stages[i].mesh_speed, state.stages[i].carrier_speed) for state in states]
        result = _summarise(name, rating, speeds)
        meshes = zip(rating.meshes, result.meshes, strict=True)
        resonances = (found for pair in meshes for found in resonance_findings(*pair, states, train.input))
        results.append(replace(result, findings=(*result.findings, *resonances)))
    results[0] = replace(results[0], findings=(*review_design(design), *results[0].findings))
    return tuple(results)


def with_transmission_errors(stages: Sequence[StageResult]) -> tuple[StageResult, ...]:
    """They cost too much for every trial of a design, and are added to the results that are handed out."""
    return tuple(replace(s, meshes=tuple(mesh.with_transmission_error() for mesh in s.meshes)) for s in stages)


def _load(state: LoadState, stage: int) -> GearLoad:
    on_stage = state.stages[stage]
    return GearLoad(on_stage.mesh_torque, on_stage.mesh_speed, state.hours, state.name, state.shocks)


def check_names(design: Design) -> None:
    """Raise DesignError for every material or oil that cannot be rated. It needs no gears, so it can precede sizing."""
    problems = []
    if design.rating.min_micropitting and not BASES[design.lubricant.base].alpha_38:
        problems.append(f"rating.min_micropitting: ISO/TS 6336-22 does not cover {design.lubricant.base}; remove it")
    for index, stage in enumerate(design.stage):
        for name in filter(None, dict.fromkeys(stage.material)):
            try:
                find_material(name, design.material, f"stage.{index}.material")
            except DesignError as error:
                problems += error.problems
    if problems:
        raise DesignError(*dict.fromkeys(problems))


def _refuse(problems: Iterable[tuple[int, str]]) -> None:
    if found := [f"stage.{index}.{problem}" for index, problem in problems]:
        raise DesignError(*found)


def _gear_names(name: str, stage: Stage) -> list[str]:
    return [f"{name}-{role}" for role in stage.kind.roles(stage.teeth)]


def _top_speed(kind: StageKind, gears: GearSet, index: int, speeds: Sequence[tuple[float, float]]) -> float:
    """From the first gear's speed relative to the carrier, and the carrier's. A planet's stays relative."""
    turns = gears.gears[0].z / gears.gears[index].z * kind.sense(index)
    return round(float(max(abs(mesh * turns + carrier * (index not in kind.pinned)) for mesh, carrier in speeds)), 9)


def _summarise(name: str, rating: StageRating, speeds: Sequence[tuple[float, float]]) -> StageResult:
    conditions = rating.conditions
    names, geometry = _gear_names(name, conditions.stage), conditions.gears
    top = [_top_speed(conditions.stage.kind, geometry, index, speeds) for index in range(len(names))]
    gears = tuple(summarise_gear(rating, index, gear, top[index]) for index, gear in enumerate(names))
    meshes = tuple(summarise_mesh(rating, index, names) for index in range(len(rating.meshes)))
    return StageResult(
        name=name,
        type=conditions.stage.type,
        ratio=abs(float(stage_ratio(conditions.stage))),
        planets=conditions.stage.planets,
        floating=conditions.stage.floating,
        gears=gears,
        meshes=meshes,
        method=conditions.design.rating.method,
        limits=conditions.design.rating.limits,
        oil=conditions.oil,
        mass=float(rating.mass),
        loss=float(rating.loss),
        findings=tuple(review(name, rating, gears, meshes)),
    )


def complete(design: Design, stages: Sequence[StageResult], *, bores: bool = True) -> Design:
    """The design with the choices of `rate_stages` stated, so that it rates the same.

    Without `bores`, open bores and outer diameters stay open, for a caller that chooses them later.
    """
    oil = stages[0].oil
    rating = {
        "min_scuffing": design.rating.limits["min_scuffing"],
        "root_thickness": "generated" if design.rating.generated_root else "nominal",
    }
    return design.model_copy(
        update={
            "rating": design.rating.model_copy(update=rating),
            "lubricant": design.lubricant.model_copy(update={key: getattr(oil, key) for key in oil.assumed}),
            "stage": tuple(_complete(*pair, bores) for pair in zip(design.stage, stages, strict=True)),
        }
    )


def _rack(gear: GearResult) -> str | Rack:
    if gear.rack != "special":
        return gear.rack
    return Rack(addendum=gear.addendum, dedendum=gear.dedendum, root_radius=gear.root_radius)


def _complete(stage: Stage, result: StageResult, bores: bool) -> Stage:
    gears, first, last = result.gears, result.gears[0], result.gears[-1]
    fields = {"shift": "x", "tip_diameter": "d_a", "span_teeth": "k", "ball_diameter": "D_M"}
    fields |= {key: key for key in ("accuracy", "allowance", "roughness_flank", "roughness_root", "tip_relief")}
    fields |= {"tip_relief_start": "tip_relief_start"}
    fields |= {"bore": "bore"} if bores else {}
    per_gear = {key: [getattr(gear, field) for gear in gears] for key, field in fields.items()}
    per_gear |= {"rack": [_rack(gear) for gear in gears], "material": [gear.material.name for gear in gears]}
    update: dict[str, object] = {
        key: tuple(new if old is None else old for old, new in zip(getattr(stage, key), values, strict=True))
        for key, values in per_gear.items()
    }
    update |= {
        "helix_angle": first.beta,
        "centre_distance": tuple(mesh.a for mesh in result.meshes),
        "centre_distance_tolerance": distance_class(stage),
        "contact_pattern": result.meshes[0].contact_pattern,
    }
    if result.meshes[0].line_load is None:  # the elastic model chooses the kinds too, and does so again
        update["lead_modification"] = stage.lead()
    if first.beta:
        update["hand"] = Hand.RIGHT if first.form.beta > 0 else Hand.LEFT
    if stage.double_helical:
        update["gap"] = first.gap
    if last.cutter:
        update["cutter"] = Cutter(teeth=last.cutter.teeth, shift=last.cutter.shift, tip_radius=last.cutter.tip_radius)
        update["outer_diameter"] = last.outer_diameter if bores else stage.outer_diameter
    return stage.model_copy(update=update)
