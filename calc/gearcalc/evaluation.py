"""Makes and rates the gearbox of a design whose gears are all stated: synthesis, analysis, and then the parts."""

from dataclasses import replace

from gearcalc.analysis.assembly.envelope import outer_size, size_findings
from gearcalc.analysis.gearbox import analyse
from gearcalc.analysis.loads import Service
from gearcalc.design import Design
from gearcalc.design.schema.design import Scope
from gearcalc.findings import DesignError, passes
from gearcalc.parts.mass import part_mass
from gearcalc.rating import complete, rate_stages
from gearcalc.rating.gearbox import with_transmission_errors
from gearcalc.results import Results, detailed, results_of
from gearcalc.synthesis.completion import with_choices
from gearcalc.synthesis.gearbox import with_parts
from gearcalc.synthesis.layout.axes import with_directions
from gearcalc.synthesis.layout.floating import with_floating
from gearcalc.synthesis.layout.gears_only import lay_out_gears
from gearcalc.synthesis.layout.hands import choose_hands
from gearcalc.synthesis.oil_choice import serving_oil
from gearcalc.train import connect, load_states, stage_ratio


def service_of(design: Design) -> Service:
    train = connect(design)
    states = load_states(design, train, [float(stage_ratio(stage)) for stage in design.stage])
    for index, link in enumerate(train.stages):
        if not any(state.stages[index].mesh_torque for state in states):
            raise DesignError(f'stage.{index}: "{link.name}" carries no power in any state; give its output some')
    return Service(with_floating(choose_hands(design, train, states), train), train, states)


def _gears_alone(service: Service) -> Results:
    stages = rate_stages(service.design, service.train, service.states)
    gearbox = lay_out_gears(service, stages)
    return replace(
        results_of(gearbox, service, analyse(gearbox, service, rigid=stages)), design=complete(service.design, stages)
    )


def _whole(service: Service) -> Results:
    best = serving_oil(service)
    draft, rated, design = best.draft, best.rated, service.design
    design = design.model_copy(
        update={"lubricant": design.lubricant.model_copy(update={"cooling": best.oil.losses.cooling})}
    )
    results = replace(
        results_of(draft.gearbox, service, rated, *draft.findings),
        design=with_choices(complete(design, rated.stages, bores=False), draft.gearbox, draft.drivetrain.sizes),
    )
    return replace(results, gearbox=with_parts(draft, results))


def evaluate(design: Design) -> Results:
    """Rate a design whose gears are stated. What else it leaves open is chosen."""
    results = (_gears_alone if design.scope == Scope.GEARS else _whole)(service_of(design))
    centres = {shaft: results.gearbox.bodies[shaft].centre for shaft in results.train.shafts}
    return replace(results, design=with_directions(results.design, results.train, centres), posed=design)


def weighed(results: Results) -> Results:
    """The results with the mass and the outer size of all parts, held against `layout.max_size`."""
    gearbox = results.gearbox
    mass = sum(count * part_mass(gearbox.parts[name]) for name, count in gearbox.quantities.items())
    size, limits = outer_size(gearbox), results.design.layout.max_size
    findings = (*results.findings, *(size_findings(size, limits) if limits else ()))
    return replace(results, mass=mass, size=size, findings=findings, passed=passes(findings))


def finished(results: Results) -> Results:
    """With all that no search needs: they are weighed and `detailed`, and each mesh has its transmission error."""
    results = detailed(results if results.size else weighed(results))
    return replace(results, stages=with_transmission_errors(results.stages))
