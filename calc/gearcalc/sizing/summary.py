"""An alternative as plain values, for `gearcad size`."""

from typing import Any

from gearcalc.rating.results import StageResult
from gearcalc.records import plain
from gearcalc.results import Results
from gearcalc.sizing.feedback import BINDING, least_safety, usage
from gearcalc.sizing.objectives import figures
from gearcalc.sizing.stage.trial import SAFETIES
from gearcalc.train import ratio_targets

_LIMITS = {
    "min_root": "root strength",
    "min_flank": "flank strength",
    "min_scuffing": "scuffing",
    "min_micropitting": "micropitting",
}
_AMPLE_LIFE = 2.0  # times the required one, beyond which a rolling bearing limits nothing


def _limit(stage: StageResult, results: Results) -> str:
    share, key = usage(stage)
    if share >= BINDING:
        return _LIMITS[key]
    pinned = tuple(stage.gears[index].name for index in stage.kind.pinned)
    planet = [row for row in results.bearings if row.name.startswith(pinned)]
    if any((row.L_10h or 0) <= _AMPLE_LIFE * (row.required_life or 0) for row in planet):
        return "planet bearings"
    return "proportions" if results.design.scope == "gears" or stage.kind.coaxial else "room or proportions"


def _stage(stage: StageResult, results: Results) -> dict[str, Any]:
    first = stage.gears[0]
    return {
        "name": stage.name,
        "type": stage.type,
        "ratio": stage.ratio,
        "planets": stage.planets,
        "teeth": [gear.z for gear in stage.gears],
        "module": first.m_n,
        "helix_angle": first.beta,
        "face_width": [gear.b for gear in stage.gears],
        "centre_distance": [mesh.a for mesh in stage.meshes],
        "shift": [gear.x for gear in stage.gears],
        **{name: least_safety(stage, name) for name in SAFETIES},
        "limited_by": _limit(stage, results),
    }


def summarise(number: int, results: Results) -> dict[str, Any]:
    mass, size, loss = figures(results)
    stages = [_stage(stage, results) for stage in results.stages]
    ratios = [stage.ratio for stage in results.stages]
    overall = [target for target in ratio_targets(results.design, results.train) if target.output]
    record = {
        "alternative": number,
        "passed": results.passed,
        "gear_mass": mass,
        "size": size,
        "loss": loss,
        "ratios": {target.subject: target.actual(ratios) for target in overall},
        **{name: min((stage[name] for stage in stages if stage[name] is not None), default=None) for name in SAFETIES},
        "limited_by": list(dict.fromkeys(stage["limited_by"] for stage in stages)),
        "stages": stages,
    }
    return dict(plain(record))
