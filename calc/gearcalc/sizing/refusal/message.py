"""Says why no design passes: the stated key that blocks it, the limit that binds, the nearest miss, and the mend."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearcalc.design import Design
from gearcalc.findings import Code, DesignError
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.sizing.iteration import Iteration
from gearcalc.sizing.refusal.blocking import Remedy, remedy
from gearcalc.sizing.refusal.stated import GEAR_KEYS, StatedKey, ratio_in_place, stated_keys
from gearcalc.sizing.subjects import place_of
from gearcalc.sizing.trains.links import OutOfReach
from gearcalc.sizing.trains.search import Search
from gearcalc.sizing.verdict import cause, errors, only_oversize

_MOST_FINDINGS = 6
# What may help where no stated key was found to block the design.
_RELAX = {
    Code.ROOT_STRENGTH: "lower min_root or the load, or use a stronger material",
    Code.FLANK_STRENGTH: "lower min_flank or the load, or use a harder material",
    Code.SCUFFING: "lower min_scuffing, or use cooler oil or one with a higher scuffing_stage",
    Code.MICROPITTING: "lower min_micropitting, or use smoother flanks or thicker oil",
    Code.ENVELOPE: "allow more room, or lower the load",
    Code.ASSEMBLY_ORDER: "use single helical or spur teeth in this stage",
    Code.RATIO: "widen ratio_tolerance",
    Code.BEARING_LIFE: "shorten bearing_life, or give a bearing_catalogue with larger bearings",
    Code.BEARING_FILM: "lower the load or the speed, use cooler oil, or hold a fast carrier still",
    Code.RESONANCE: "change the speed, or use helical teeth",
}


def describe(stage: StageResult) -> str:
    first, teeth = stage.gears[0], "/".join(str(gear.z) for gear in stage.gears)
    return (
        f"{stage.name}, {stage.kind.title(stage.planets)}: teeth {teeth}, module "
        f"{first.m_n:g}, helix {first.beta:g}°, width {min(gear.b for gear in stage.gears):g}, centre distance "
        f"{'/'.join(dict.fromkeys(f'{mesh.a:.5g}' for mesh in stage.meshes))}"
    )


def _written(value: object) -> str:
    """A value as a design file would give it."""
    if isinstance(value, tuple | list):
        items = [_written(item) for item in value]
        return items[0] if len(set(items)) == 1 and len(items) < 3 else f"[{', '.join(items)}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.5g}" if isinstance(value, int | float) else f'"{"auto" if value is None else value}"'


def _named(design: Design, key: StatedKey) -> str:
    if key.number is None:
        return f"{key.table}.{key.name}"
    table = f'shaft "{name}"' if (name := key.shaft(design)) else f"stage {key.number + 1}"
    return f"{key.name} of {table}"


def _chosen(design: Design, key: StatedKey, results: Results) -> object:
    """What a passing design has in place of a key, if its results tell."""
    if key.table == "stage" and key.name == "centre_distance":
        return [mesh.a for mesh in results.stages[key.number or 0].meshes]
    if key.table == "stage" and key.name in GEAR_KEYS:
        return key.value(results.design)
    if key.name in ("bearing_type", "bearings") and (shaft := key.shaft(design)):
        bearings = (bearing.catalogue for bearing in results.gearbox.bodies[shaft].bearings)
        return [bearing.type if key.name == "bearing_type" else bearing.designation for bearing in bearings]
    return None


def _changes(design: Design, found: Remedy, iteration: Iteration) -> Iterator[str]:
    for key in found.keys:
        # Up to its first proposal that is too large, the search is the same under any max_size.
        oversize = next(filter(only_oversize, iteration.misses), None)
        if key.name == "max_size" and oversize and len(found.keys) == 1:
            needed = np.maximum(np.ceil(np.array(oversize.size)), np.array(design.layout.max_size)).tolist()
            yield f"state max_size = {_written(needed)}, or remove it"
        elif ratio := ratio_in_place(design, key):
            yield f"state ratio = {ratio:g} in place of the {_named(design, key)}"
        elif chosen := _chosen(design, key, found.results):
            yield f"remove {_named(design, key)} (a design passes with {_written(chosen)})"
        else:
            yield f"remove {_named(design, key)}"


def _advice(design: Design, found: Remedy, iteration: Iteration) -> str:
    return f"To get a design, {', and '.join(_changes(design, found, iteration))}."


def _guess(design: Design, stages: Sequence[int], other: str) -> str:
    keys = (key for key in stated_keys(design) if key.table == "stage" and key.number in stages)
    sizes = ", ".join(dict.fromkeys(key.name for key in keys if key.name in (*GEAR_KEYS, "max_tip_diameter")))
    return f"No stated key was found to block it alone. It may help to {f'relax {sizes}, or ' * bool(sizes)}{other}."


def _missed(design: Design, nearest: Results) -> tuple[str, str, str]:
    """The table to point at, the reason, and the advice for when no remedy is known."""
    causes = {cause(finding): finding for finding in errors(nearest)[::-1]}
    found = [finding for finding in errors(nearest) if finding is causes[cause(finding)] or only_oversize(nearest)]
    first, concerned = found[0], place_of(found[0].subject, nearest).stages
    lines = [f"the limit that binds is {first.code} at {first.subject}. The nearest miss:"]
    lines += [f"  {describe(stage)}" for stage in nearest.stages]
    lines += [f"  {item.code}, {item.subject}: {item.message}" for item in found[:_MOST_FINDINGS]]
    lines += [f"  and {len(found) - _MOST_FINDINGS} more"] * (len(found) > _MOST_FINDINGS)
    other = _RELAX.get(first.code, "lower the load, or share the ratio among more stages")
    table = f"stage.{concerned[0]}" if design.stage and len(concerned) == 1 else "duty"
    return table, "\n".join(lines), _guess(design, concerned, other)


def _stuck(design: Design, search: Search) -> tuple[str, str, str]:
    """As `_missed`, for a search that had nothing to propose."""
    if search.stuck is not None and design.stage:
        reason = f"no teeth and standard module suit what is stated of stage {search.stuck + 1} and give its ratio."
        return f"stage.{search.stuck}", reason, _guess(design, [search.stuck], _RELAX[Code.RATIO])
    if search.links.loops:
        loop = search.links.loops[0]
        names = " and ".join(search.train.stages[index].name for index in loop)
        reason = f"{names} must share a centre distance for layout.coaxial, and no gears do."
        return "layout.coaxial", reason, _guess(design, loop, "remove layout.coaxial")
    stages = range(len(design.stage))
    return "duty.ratio_tolerance", "no teeth give the stated ratios.", _guess(design, stages, _RELAX[Code.RATIO])


def refusal(design: Design, iteration: Iteration) -> DesignError:
    """For an iteration that found nothing."""
    if nearest := iteration.nearest:
        table, reason, guess = _missed(design, nearest)
    elif iteration.problems and not (iteration.stuck and isinstance(iteration.problems[-1], OutOfReach)):
        problem = iteration.problems[-1]
        if isinstance(problem, OutOfReach) or not (found := remedy(design, iteration)):
            return problem
        return DesignError(*problem.problems[:-1], f"{problem.problems[-1]}\n  {_advice(design, found, iteration)}")
    else:
        table, reason, guess = _stuck(design, iteration.stuck[-1])
    if not (found := remedy(design, iteration)):
        return DesignError(f"{table}: no design passes; {reason}\n  {guess}")
    stated = " and ".join(f"{key.name} = {_written(key.value(design))}" for key in found.keys)
    advice = _advice(design, found, iteration)
    return DesignError(f"{found.keys[0].path}: no design passes with {stated}; {reason}\n  {advice}")
