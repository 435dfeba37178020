"""Makes, rates and weighs the gearbox of a design whose gears are all stated."""

from functools import partial

from gearcalc.design import Design
from gearcalc.design.schema.design import Scope
from gearcalc.evaluation import evaluate, weighed
from gearcalc.findings import Code
from gearcalc.results import Results
from gearcalc.sizing.effort import Effort, Work
from gearcalc.sizing.folding import folded
from gearcalc.sizing.stated_gears import with_stages
from gearcalc.sizing.verdict import errors, only_oversize


def _with_shared_steels(results: Results) -> Design:
    """Gears that are cut on one shaft are of one steel, so an open material follows a stated one."""
    stages, gears = list(results.posed.stage), {gear.rated_as: gear for gear in results.gearbox.gears.values()}
    for finding in (finding for finding in results.findings if finding.code == Code.JOINT):
        cut = [gears[name] for name in finding.gears]
        stated = {stages[gear.stage].material[gear.index] for gear in cut}
        for gear in cut if None in stated and len(stated) == 2 else ():
            steels = list(stages[gear.stage].material)
            (steels[gear.index],) = stated - {None}
            stages[gear.stage] = stages[gear.stage].model_copy(update={"material": tuple(steels)})
    return with_stages(results.posed, stages)


def rated(design: Design, effort: Effort) -> Results:
    """Weighed and measured only if it has no errors, as that takes time."""
    effort.add(Work.ARRANGED if design.scope == Scope.GEARBOX else Work.EVALUATED, len(design.stage))
    results = evaluate(design)
    return results if errors(results) else weighed(results)


def prove(design: Design, effort: Effort) -> Results:
    """The gearbox is folded if it fails by its outer size alone, and that mends it."""
    results = rated(design, effort)
    if (shared := _with_shared_steels(results)) != design:
        results = rated(shared, effort)
    return (only_oversize(results) and folded(results, partial(rated, effort=effort))) or results
