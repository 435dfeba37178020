"""What the assembly sheet says of round housings: in which order their stages go together, and their oil."""

import graphlib
from collections.abc import Iterator, Sequence

from gearcalc.design.schema.lubricant import Supply
from gearcalc.results import Results
from gearcalc.synthesis.housings.round.oil import casing_flow, pin_flow
from gearcalc.synthesis.housings.round.unit import RoundUnit
from gearcalc.synthesis.internals.assembly import StageAssembly, assembly_of


def in_order(units: Sequence[RoundUnit]) -> list[RoundUnit]:
    """Return the stages in their order of assembly.

    One whose housing is slid over a shaft comes before that at the shaft's other end. A stack is built from its end
    that has the loaded carrier.
    """
    sorter = graphlib.TopologicalSorter[int]()
    for n, unit in enumerate(units):
        sorter.add(n)
        for side in (-1, 1):
            end = unit.casing.internals.setting.end(side)
            if end.stacked if end.floats else side in unit.casing.internals.access.late:
                for m, other in enumerate(units):
                    if m != n and any(unit.shaft(side).name == its.name for its in other.shafts):
                        sorter.add(m, n)
    return [units[n] for n in sorter.static_order()]


def _centring(units: Sequence[RoundUnit]) -> Iterator[str]:
    by_rim = [unit for unit in units if not (unit.spigoted(-1) and unit.spigoted(1))]
    if within := ", ".join(f"{round(unit.stage.meshes[0].a_tolerance, 3):g} at {unit.stage.name}" for unit in by_rim):
        yield (
            "Centre each round joint that has no spigot with its screws snug: the step from a flange's rim to its "
            f"neighbour's is the same at the top and at both sides, within {within}."
        )
    yield "Tighten each round joint, check the tooth pattern, then ream right through it and drive in its dowels."
    turning = (unit.stage for unit in units if unit.casing.ring_carrier)
    if rings := ", ".join(f"{stage.gears[-1].F_rT / 1000:.3f} at {stage.name}" for stage in turning):
        yield f"Before a ring is dowelled to its carrier, set its outside to run true within {rings}."


def _flow(value: float) -> str:
    return f"{value:.2g} l/min" if value < 10 else f"{value:.0f} l/min"


def _pipes(stage: StageAssembly) -> Iterator[str]:
    unit, pins = stage.unit, pin_flow(stage.unit)
    if unit.stage.oil.supply == Supply.INJECTION:
        ways = f"{_flow(casing_flow(stage.results, unit) - pins)} through jets onto {stage.jets}"
        ways += f", and {_flow(pins)} {stage.pin_feed()}" if pins else ""
        yield f"{unit.stage.name}: pipe from the inlet on its shell {ways}. Pipes and jets are not drawn."


def assembly_order(results: Results, placed: Sequence[RoundUnit]) -> Iterator[str]:
    units = in_order(placed)
    stages = [assembly_of(results, unit) for unit in units]
    for stage in stages:
        yield from stage.beforehand()
    for n, stage in enumerate(stages):
        fitted = {shaft.name for unit in units[:n] for shaft in unit.shafts}
        yield f"{'Then' if n else 'Assemble'} {stage.steps(fitted)}"
    yield " ".join(_centring(units))
    for stage in stages:
        yield from _pipes(stage)
