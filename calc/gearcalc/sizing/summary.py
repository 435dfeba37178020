"""Describes a rated design as an alternative, for `gearcad size`."""

from gearcalc.alternatives import Alternative, Limit, StageChoice
from gearcalc.design.schema.design import Scope
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.sizing.objectives import figures
from gearcalc.sizing.subjects import place_of
from gearcalc.sizing.verdict import BINDING, SAFETIES, least_safety, usage
from gearcalc.train import ratio_targets

_AMPLE_LIFE = 2.0  # times the required one, beyond which a rolling bearing limits nothing


def _limit(number: int, results: Results) -> Limit:
    stage = results.stages[number]
    share, limit = usage(stage)
    if share >= BINDING:
        return limit
    short = (row for row in results.bearings if (row.L_10h or 0) <= _AMPLE_LIFE * (row.required_life or 0))
    places = (place_of(row.name, results) for row in short)
    if any(place.stages == (number,) and place.gear in stage.kind.pinned for place in places):
        return Limit.PLANET_BEARINGS
    return Limit.PROPORTIONS if results.design.scope == Scope.GEARS or stage.kind.coaxial else Limit.ROOM


def _choice(stage: StageResult, limit: Limit) -> StageChoice:
    return StageChoice(
        name=stage.name,
        type=stage.type,
        ratio=stage.ratio,
        planets=stage.planets,
        teeth=tuple(gear.z for gear in stage.gears),
        module=stage.gears[0].m_n,
        helix_angle=stage.gears[0].beta,
        face_width=tuple(gear.b for gear in stage.gears),
        centre_distance=tuple(mesh.a for mesh in stage.meshes),
        shift=tuple(gear.x for gear in stage.gears),
        limited_by=limit,
        **{name: least_safety(name, stage) for name in SAFETIES},
    )


def summarise(number: int, results: Results) -> Alternative:
    assert results.mass is not None and results.size, "only what has been weighed is offered"
    _, size, loss, noise = figures(results).tolist()
    stages = tuple(_choice(stage, _limit(index, results)) for index, stage in enumerate(results.stages))
    overall = [target for target in ratio_targets(results.design, results.train) if target.output]
    return Alternative(
        alternative=number,
        passed=results.passed,
        gear_mass=results.gear_mass,
        mass=results.mass,
        size=size,
        outer_size=results.size,
        loss=loss,
        transmission_error=noise or None,
        ratios={target.subject: target.actual([stage.ratio for stage in stages]) for target in overall},
        limited_by=tuple(dict.fromkeys(stage.limited_by for stage in stages)),
        stages=stages,
        **{name: least_safety(name, *results.stages) for name in SAFETIES},
    )
