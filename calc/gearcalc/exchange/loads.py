"""Load cases, between REXS and the load states of a gear train. rpm, N·m and h."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gearcalc.design.schema import Design, Duty, Load, Output
from gearcalc.exchange.format.graph import Component, Graph, LoadCase
from gearcalc.exchange.format.vocabulary import CUSTOM
from gearcalc.exchange.materials import Table
from gearcalc.exchange.train import FileTrain, Rigid
from gearcalc.findings import DesignError
from gearcalc.limits import MAX_LOADS
from gearcalc.train import LoadState, Train, load_states, stage_ratio
from gearcalc.train.loads import DEFAULT_LIFE, StateKind

_MOST_CASES = 2 * MAX_LOADS + 200  # a design's states, each also reversed
_NOTHING = 1e-9  # of a case's greatest power


@dataclass(frozen=True)
class Case:
    """A load case in the terms of the train. Each end's torque is what the outside puts on it, if the file says."""

    name: str
    kind: StateKind
    range: str | None
    hours: float
    speed: float  # of the input
    torques: Mapping[str, float]
    restated: LoadCase


def _hours(graph: Graph, units: Sequence[Component]) -> list[float]:
    shares = [unit.number("operating_time_fraction") for unit in units]
    times = [unit.number("operating_time") for unit in units]
    if any(value is not None and value < 0 for value in shares + times):
        graph.unit.refuse("operating_time and operating_time_fraction cannot be negative; correct them")
    if not any(shares) and any(times) and (len(set(times)) > 1 or not graph.unit.number("operating_time")):
        return [time or 0.0 for time in times]
    if not all(times):
        graph.assumed.add(f"a life of {DEFAULT_LIFE:g} h, as no operating_time is given")
    if not any(shares):
        shares = [100 / len(units)] * len(units)
        if len(units) > 1:
            graph.assumed.add("the load cases share the time equally, as no operating_time_fraction is given")
    return [(time or DEFAULT_LIFE) * (share or 0.0) / 100 for time, share in zip(times, shares, strict=True)]


def turns_of(design: Design, train: Train) -> dict[str | None, Mapping[str, float]]:
    """In each range, every shaft's turns for one of the input."""
    plain = design.model_copy(update={"duty": Duty(speed=1, power=1), "load": ()})
    return {state.range: state.speeds for state in load_states(plain, train, _ratios(design))}


def _ratios(design: Design) -> list[float]:
    return [float(stage_ratio(stage)) for stage in design.stage]


def _torques(found: FileTrain, case: LoadCase, speeds: Mapping[str, float]) -> dict[str, float]:
    torques: dict[str, float] = {}
    for load, body in found.loads.items():
        state = case.get(load, load)
        defines = state.flag("defines_torque")
        if defines is False or (defines is None and any(other.flag("defines_torque") for other in found.loads)):
            continue
        if (torque := state.number("torque_around_u_axis")) is not None:
            torque *= found.places.sense(found.places.shaft_of(load))
        elif (power := state.number("power")) is not None and speeds[body.name]:
            torque = 30_000 * power / (math.pi * speeds[body.name])
        elif defines:
            load.refuse("defines the torque, but has no torque_around_u_axis; add it, in every load case")
        if torque is not None:
            torques[body.name] = torques.get(body.name, 0.0) + torque
    if len(open_ends := [body.name for body in found.ends if body.name not in torques]) > 1:
        shafts = " and ".join(f'"{name}"' for name in open_ends)
        raise DesignError(f"gives no torque at the shafts {shafts}; all ends but one need a load with defines_torque")
    return torques


def read_cases(found: FileTrain, turns: Mapping[str | None, Mapping[str, float]]) -> list[Case]:
    graph, cases = found.graph, list[Case]()
    if len(graph.cases) > _MOST_CASES:
        raise DesignError(f"has {len(graph.cases)} load cases; the limit is {_MOST_CASES}")
    units = [case.get(graph.unit, graph.unit) for case in graph.cases or [{}]]
    for case, unit, hours in zip(graph.cases or [{}], units, _hours(graph, units), strict=True):
        if (gear := unit.number("gear_shift_index") or 1) not in range(1, len(turns) + 1):
            unit.refuse(f"gear_shift_index = {gear:g} must be from 1 to number_of_gears = {len(turns)}")
        range_name, shaft = list(turns)[int(gear) - 1], found.pacer
        if not (per_turn := turns[range_name].get(found.body(shaft).name)):
            shaft.refuse(f"defines the speed, but the input does not turn it in gear {gear:g}; give the input's speed")
        speed = case.get(shaft, shaft).needed("rotational_speed") * found.places.sense(shaft) / per_turn
        torques = _torques(found, case, {name: speed * turn for name, turn in turns[range_name].items()})
        kind = StateKind.SPECTRUM if graph.cases else StateKind.RATED
        kind = next((own for own in StateKind if own == unit.text(CUSTOM + "kind")), kind)
        name = unit.text(CUSTOM + "state") or (f"load {len(cases) + 1}" if graph.cases else "rated")
        cases.append(Case(name, kind, range_name, hours, speed, torques, case))
    return cases


def _powers(case: Case, ends: Sequence[str], turns: Mapping[str, float]) -> dict[str, float]:
    """What enters at each end, as a torque at the input. The open end takes the rest."""
    known = {shaft: torque * turns[shaft] for shaft, torque in case.torques.items()}
    return {shaft: known.get(shaft, -sum(known.values())) for shaft in ends}


def driver(found: FileTrain, cases: Sequence[Case], turns: Mapping[str | None, Mapping[str, float]]) -> Rigid:
    """The end at which the power enters, in the first case that has any."""
    for case in cases:
        powers = _powers(case, [body.name for body in found.ends], turns[case.range])
        if case.speed and any(powers.values()):
            return max(found.ends, key=lambda body: powers[body.name] * case.speed)
    raise DesignError("has no load case with both speed and torque; give rotational_speed and torque_around_u_axis")


def _state(design: Design, train: Train, case: Case, turns: Mapping[str, float]) -> LoadState | None:
    """As the design would have it, if this were its only load and its outputs shared the power so."""
    powers = _powers(case, [train.input, *train.outputs], turns)
    given = train.input if train.input in case.torques else max(train.outputs, key=lambda shaft: abs(powers[shaft]))
    if any(powers[shaft] * powers[train.input] > _NOTHING * powers[train.input] ** 2 for shaft in train.outputs):
        raise DesignError(
            f'in "{case.name}" power enters, or leaves, at both input and output; check the torques\' signs'
        )
    shares = [(shaft, abs(powers[shaft]) or None) for shaft in train.outputs]
    load = Load.model_construct(
        range=case.range,
        shaft=given,
        speed=case.speed * abs(turns[given]),
        torque=powers[given] / abs(turns[given]) * (1 if given == train.input else -1),
        hours=1.0,
    )
    shocks = design.duty.application_factor if case.kind == StateKind.PEAK else 1.0
    load = load.model_copy(update={"torque": load.torque / shocks})
    if load.at_rest and not load.torque:
        return None
    outputs = tuple(Output.model_construct(shaft=shaft, power=power) for shaft, power in shares)
    duty = Duty.model_construct(speed=1.0, power=None if any(power for _, power in shares) else 1.0)
    alone = design.model_copy(update={"duty": duty, "output": outputs, "load": (load,)})
    state = load_states(alone, train, _ratios(design))[-1]
    return replace(state, name=case.name, kind=case.kind, shocks=shocks, hours=0.0 if state.at_rest else case.hours)


def read_states(
    graph: Graph, design: Design, train: Train, cases: Sequence[Case]
) -> Iterator[tuple[LoadState, LoadCase]]:
    """Each state, with what its case restates. A range's rated state is a copy of its case of most power."""
    turns = turns_of(design, train)

    def power(case: Case) -> float:
        return abs(case.speed * _powers(case, [train.input], turns[case.range])[train.input])

    rated = []
    for name in (name for name in turns if not any(c.kind == StateKind.RATED and c.range == name for c in cases)):
        top = max([case for case in cases if case.range == name] or cases, key=power)
        if top.range != name:
            graph.assumed.add(f'the input\'s speed and torque of "{top.name}", as no load case engages it', name or "")
            powers = _powers(top, [train.input, *train.outputs], turns[top.range])
            top = replace(top, torques={shaft: value / turns[name][shaft] for shaft, value in powers.items()})
        hours = 0.0 if any(case.range == name for case in cases) else top.hours
        rated.append(
            replace(top, name=f"rated, {name}" if name else "rated", kind=StateKind.RATED, range=name, hours=hours)
        )
    for case in (*rated, *cases):
        if state := _state(design, train, case, turns[case.range]):
            yield state, case.restated


def duty_tables(train: Train, states: Sequence[LoadState]) -> tuple[Table, list[Table], list[Table]]:
    """The [duty], [[output]] and [[load]] that come nearest to these states."""

    def at_input(state: LoadState) -> tuple[float, float]:
        return float(f"{state.speeds[train.input]:.12g}"), float(f"{state.torques[train.input] * state.shocks:.12g}")

    def greatest(kind: StateKind, figure: int) -> float | None:
        return max((abs(at_input(state)[figure]) for state in states if state.kind == kind), default=None)

    speed, torque = map(abs, at_input(states[0]))
    several = len(train.outputs) > 1
    duty: Table = {
        "speed": speed,
        "torque": None if several else torque or None,
        "max_speed": greatest(StateKind.MAX_SPEED, 0),
    }
    duty["peak_torque"] = greatest(StateKind.PEAK, 1)
    outputs: list[Table] = [
        {"shaft": shaft, "torque": float(f"{abs(states[0].torques[shaft]):.12g}") or None if several else None}
        for shaft in train.outputs
    ]
    timed = [state for state in states if state.hours or (state.at_rest and state.kind == StateKind.SPECTRUM)]
    if all(state.kind == StateKind.RATED for state in timed):
        duty["reversing"] = len({state.speeds[train.input] > 0 for state in timed}) > 1
        return duty | {"life": float(f"{sum(state.hours for state in timed):.12g}")}, outputs, []
    loads: list[Table] = [
        {"range": s.range, "speed": at_input(s)[0], "torque": at_input(s)[1], "hours": float(f"{s.hours or 1:.12g}")}
        for s in timed
    ]
    return duty, outputs, loads


def write_states(
    graph: Graph, train: Train, states: Sequence[LoadState], shaft: Component, loads: Mapping[str, Component]
) -> None:
    """The model itself has the first state, and each load case restates what differs. `shaft` is the input."""
    ranges, life = [item.name for item in train.ranges], sum(state.hours for state in states)
    given = train.outputs if len(train.outputs) > 1 else (train.input,)
    graph.unit.set(operating_time=life, number_of_gears=len(ranges), gear_shift_index=1)
    graph.unit.set_custom(range_names=[name for name in ranges if name] or None)
    shaft.set(defines_speed=True, rotational_speed=states[0].speeds[train.input])
    for name, load in loads.items():
        load.set(transmits_torque=True, defines_torque=name in given)
        load.set(torque_around_u_axis=states[0].torques[name] if name in given else None)
    for state in states if len(states) > 1 else ():
        unit = graph.unit.blank().set(operating_time_fraction=min(100 * state.hours / life, 100.0))
        unit.set(gear_shift_index=ranges.index(state.range) + 1).set_custom(state=state.name, kind=state.kind)
        case = {graph.unit: unit}
        if state.speeds[train.input] != states[0].speeds[train.input]:
            case[shaft] = shaft.blank().set(rotational_speed=state.speeds[train.input])
        for name in given:
            if not math.isclose(torque := state.torques[name] * state.shocks, states[0].torques[name], rel_tol=1e-13):
                case[loads[name]] = loads[name].blank().set(torque_around_u_axis=torque)
        graph.cases.append(case)
