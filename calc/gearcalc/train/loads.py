"""The speeds and torques of every shaft and stage, in each state that the gearbox is rated for.

Speeds are rpm and torques N·m, both signed about +Z, and without the application factor. Running forward, the
input turns positively.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design.schema import Design, Stage
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.train.graph import SpeedRange, Step, Train
from gearcalc.train.ratios import direction

DEFAULT_LIFE = 20_000.0  # h
_KILOWATTS = math.pi / 30_000  # of 1 N·m at 1 rpm
_NEAR_MISS = 0.9
_ROUNDING = 1e-4  # by which a state may exceed a limit of the duty
_POWER_TOLERANCE = 0.005  # between the duty's power and what the outputs need


class StateKind(StrEnum):
    RATED = "rated"
    MAX_SPEED = "max speed"
    SPECTRUM = "spectrum"
    PEAK = "peak"


_Point = tuple[
    str, StateKind, "_Drive", float, float, float
]  # a state's name, kind, drive, hours, input speed and power


@dataclass(frozen=True)
class StageLoad:
    """One stage in one state. A stage that idles has speed but no torque, and one that stands has neither."""

    from_speed: float
    to_speed: float
    from_torque: float  # that its `from` shaft puts on it
    to_torque: float  # that its `to` shaft puts on it
    carrier_speed: float  # 0 but for a turning carrier
    # The first gear, for which the teeth are rated: its speed relative to the carrier, and the outside torque on it
    # (for a sun, that of all planets). The torque is the driving side's, before losses; its sign tells the flank.
    mesh_speed: float
    mesh_torque: float

    @property
    def fixed_torque(self) -> float:
        """The torque that the housing puts on the stage: for a planetary stage, on its fixed member."""
        return -self.from_torque - self.to_torque

    @property
    def power(self) -> float:
        """kW that enter the stage."""
        return max(self.from_speed * self.from_torque, self.to_speed * self.to_torque) * _KILOWATTS


@dataclass(frozen=True)
class LoadState:
    """The hours of all states add up to the life. One with no hours adds no fatigue, but must pass all other checks.

    One at rest is a static load: it has no hours, and counts in the static checks alone.
    """

    name: str
    kind: StateKind
    range: str | None
    hours: float
    speeds: Mapping[str, float]  # of every shaft
    torques: Mapping[str, float]  # that the outside puts on the input and on each output
    # For each engaged pair, the torque that its first shaft puts on its second.
    couplings: Mapping[tuple[str, str], float]
    stages: tuple[StageLoad, ...]
    # A stated peak includes its shocks. Every check applies K_A, so the torques above have been divided by this.
    shocks: float = 1.0

    @property
    def at_rest(self) -> bool:
        return not any(self.speeds.values())

    def halted(self, shocks: float) -> "LoadState":
        """The same torques at standstill."""
        still = dict.fromkeys(("from_speed", "to_speed", "carrier_speed", "mesh_speed"), 0.0)
        stages = tuple(replace(load, **still) for load in self.stages)
        return replace(self, hours=0.0, speeds=dict.fromkeys(self.speeds, 0.0), stages=stages, shocks=shocks)


def power_at(state: LoadState, shaft: str) -> float:
    """kW that enter at the input or an output; negative where they leave."""
    return state.speeds[shaft] * state.torques[shaft] * _KILOWATTS


def heaviest_running(train: Train, states: Sequence[LoadState]) -> int:
    """The place of the running state in which the first output has its greatest torque."""
    torques = [round(abs(state.torques[train.outputs[0]]), 6) * (not state.at_rest) for state in states]
    return torques.index(max(torques))


def life(design: Design) -> float:
    """Hours that the gears must last."""
    return sum(load.hours for load in design.load if not load.at_rest) or design.duty.life or DEFAULT_LIFE


def bearing_life(design: Design) -> float:
    """Hours that the bearings must last."""
    return design.duty.bearing_life or life(design)


def duty_power(design: Design) -> float | None:
    """The input power that the duty states, in kW."""
    duty = design.duty
    return duty.torque * duty.speed * _KILOWATTS if duty.torque else duty.power


def _least_application_factor(design: Design) -> float:
    stated = (stage.factors.K_A for stage in design.stage if stage.factors.K_A)
    return min([design.duty.application_factor, *stated])


def load_states(design: Design, train: Train, ratios: Sequence[float]) -> tuple[LoadState, ...]:
    """Return every state, for one ratio a stage (whose sign is ignored). The first is a rated one.

    Each range has a rated state, and one at `max_speed`. A spectrum's states carry all the hours; without a spectrum,
    the rated states share them equally. With `reversing`, each state is followed by its reverse, and they share.
    The states at rest come last: the spectrum's that have torque, and `peak_torque` in each range.
    """
    duty, K_A = design.duty, _least_application_factor(design)
    drives = {item.name: _Drive(design, train, item, ratios) for item in train.ranges}
    spectrum: list[_Point] = []
    static: list[_Point] = []  # each as if it crept the way its torque drives it
    for number, load in enumerate(design.load, 1):
        drive = drives[train.range_named(load.range).name]
        shaft, own_speed = load.shaft or train.input, float(np.sign(load.torque)) if load.at_rest else load.speed
        speed, power = own_speed / abs(drive.turns[shaft]), own_speed * load.torque * _KILOWATTS
        if speed:
            point: _Point = (
                f"load {number}",
                StateKind.SPECTRUM,
                drive,
                load.hours,
                speed,
                power / drive.share(shaft, power),
            )
            (static if load.at_rest else spectrum).append(point)
    points: list[_Point] = []
    for name, drive in drives.items():
        suffix = f", {name}" if name else ""
        power = drive.power or _spectrum_power([point[-2:] for point in spectrum], duty.speed)
        hours = 0.0 if spectrum else life(design) / len(drives)
        points.append((f"rated{suffix}", StateKind.RATED, drive, hours, duty.speed, drive.limited(duty.speed, power)))
        if (top := drive.top_speed()) > duty.speed:
            points.append((f"max speed{suffix}", StateKind.MAX_SPEED, drive, 0.0, top, drive.limited(top, power)))
        if duty.peak_torque:
            static.append((f"peak{suffix}", StateKind.PEAK, drive, 0.0, 1.0, duty.peak_torque / K_A * _KILOWATTS))
    senses = {"": 1, ", reversed": -1} if duty.reversing else {"": 1}

    def states(of: Sequence[_Point]) -> Iterator[LoadState]:
        for name, kind, drive, hours, speed, power in of:
            for suffix, sense in senses.items():
                yield drive.state(name + suffix, kind, hours / len(senses), sense * speed, power)

    return (
        *states(points + spectrum),
        *(state.halted(K_A if state.kind == StateKind.PEAK else 1.0) for state in states(static)),
    )


def spectrum_findings(design: Design, train: Train, states: Sequence[LoadState]) -> Iterator[Finding]:
    """Report the spectrum's states that go beyond a limit of the duty. They are rated as they are stated."""
    duty = design.duty
    spectrum = [state for state in states if state.kind == StateKind.SPECTRUM][:: 1 + duty.reversing]
    for key, shaft, figure, unit in (
        ("max_speed", train.input, "speeds", "rpm"),
        ("max_output_speed", train.outputs[0], "speeds", "rpm"),
        ("peak_torque", train.input, "torques", "N·m"),
    ):
        limit = getattr(duty, key) or math.inf
        values = {state.name: abs(getattr(state, figure)[shaft]) for state in spectrum}
        if over := [name for name, value in values.items() if value > limit * (1 + _ROUNDING)]:
            worst = max(over, key=values.__getitem__)
            others = f", and so {'does 1 more state' if len(over) == 2 else f'do {len(over) - 1} more states'}"
            message = (
                f'"{worst}" needs {values[worst]:.5g} {unit} at shaft "{shaft}", which exceeds {key} = {limit:g}'
                f"{others * (len(over) > 1)}. The gearbox is rated for it; raise the key if the drive allows that, "
                "or else lower the state or change the ratio"
            )
            yield warning(Code.LOAD_STATE, "duty", message)


def _spectrum_power(points: Sequence[tuple[float, float]], speed: float) -> float:
    """The rated power of a duty that states none: within both the spectrum's greatest torque and greatest power."""
    return min(max(abs(power) for _, power in points), speed * max(abs(power / at) for at, power in points))


def _shortfalls(design: Design, output: str, drives: Sequence["_Drive"]) -> Iterator[Finding]:
    """Report an output torque or top speed that no range reaches. A near miss is a warning."""
    duty = design.duty
    torque = max(d.power * d.share(output, 1) / (abs(d.turns[output]) * duty.speed * _KILOWATTS) for d in drives)
    speed = max(abs(drive.turns[output]) for drive in drives) * (duty.max_speed or duty.speed)
    for key, reached, unit, mend in (
        ("output_torque", torque, "N·m", "raise"),
        ("max_output_speed", speed, "rpm", "lower"),
    ):
        if (wanted := getattr(duty, key)) and reached < wanted * (1 - _POWER_TOLERANCE):
            message = (
                f"the output reaches {reached:.5g} {unit}, and {key} is {wanted:g}; {mend} a ratio, or lower the key"
            )
            yield (error if reached < _NEAR_MISS * wanted else warning)(Code.RATIO, "duty", message)


def power_findings(design: Design, train: Train, ratios: Sequence[float]) -> list[Finding]:
    """Report a duty whose power is not what its outputs need, or whose output falls short of it."""
    stated = duty_power(design)
    if not stated:
        return []
    drives = [_Drive(design, train, item, ratios) for item in train.ranges]
    if short := list(_shortfalls(design, train.outputs[0], drives)):
        return short
    needed = max(drive.needed for drive in drives)
    figures = f"the outputs need {needed:.5g} kW at the input, and the duty states {stated:.5g} kW"
    if needed > stated * (1 + _POWER_TOLERANCE):
        return [error(Code.POWER, "duty", f"{figures}; lower the outputs' power, or leave the duty's out")]
    if drives[0].rest is None and needed < stated * (1 - _POWER_TOLERANCE):
        return [
            warning(Code.POWER, "duty", f"{figures}; every output is rated that much higher, unless you leave it out")
        ]
    return []


class _Drive:
    """One speed range at given ratios: how fast each shaft turns, and how the power divides."""

    def __init__(self, design: Design, train: Train, speed_range: SpeedRange, ratios: Sequence[float]) -> None:
        self.design, self.train, self.range = design, train, speed_range
        self.ratios = [direction(stage) * abs(float(ratio)) for stage, ratio in zip(design.stage, ratios, strict=True)]
        self.turns = dict.fromkeys(train.shafts, 0.0) | {train.input: 1.0}  # for each turn of the input
        self.efficiency = {train.input: 1.0}  # from the input to each shaft
        for step in speed_range.steps:
            ratio = 1.0 if step.stage is None else self.ratios[step.stage] ** (1 if step.forward else -1)
            self.turns[step.driven] = self.turns[step.driver] / ratio
            self.efficiency[step.driven] = self.efficiency[step.driver] * self._efficiency(step)
        for link, stage in zip(train.stages, design.stage, strict=True):
            for gear, shaft in enumerate(link.idlers, 1):
                first, idler = stage.teeth[0], stage.teeth[gear]
                turns = stage.kind.sense(gear) * (first / idler if first and idler else 1)
                self.turns[shaft] = turns * self.turns[link.from_]

        taken = dict.fromkeys(train.outputs, 0.0)
        for output in design.output:
            speed = abs(self.turns[output.shaft]) * design.duty.speed
            taken[output.shaft] = output.power or (output.torque or 0) * speed * _KILOWATTS
        self.rest = next((shaft for shaft, power in taken.items() if not power), None)
        self.needed = sum(power / self.efficiency[shaft] for shaft, power in taken.items())
        self.power = max(self.needed, duty_power(design) or 0)
        total = self.power or 1.0
        if self.rest:
            taken[self.rest] = (total - self.needed) * self.efficiency[self.rest]
        self.shares = {shaft: power / (total if self.rest else self.needed) for shaft, power in taken.items()}

    def _efficiency(self, step: Step) -> float:
        return 1.0 if step.stage is None else self.design.stage[step.stage].efficiency or 1.0

    def _flows(self, sense: float) -> dict[str, float]:
        """The power that passes into each shaft, and out of each output, for each unit that enters the input."""
        flows = dict.fromkeys(self.train.shafts, 0.0) | self.shares
        for step in reversed(self.range.steps):
            flows[step.driver] += flows[step.driven] / self._efficiency(step) ** math.copysign(1, sense)
        return flows

    def share(self, shaft: str, sense: float) -> float:
        """The power at the input or an output ÷ that at the input. `sense` is negative when the outputs drive."""
        if shaft == self.train.input or not self.shares[shaft]:
            return 1.0
        return self.shares[shaft] / self._flows(sense)[self.train.input]

    def top_speed(self) -> float:
        duty = self.design.duty
        limit = (duty.max_output_speed or math.inf) / abs(self.turns[self.train.outputs[0]])
        return min(duty.max_speed or 0, limit)

    def limited(self, speed: float, power: float) -> float:
        """The input power, cut to what the output's greatest torque allows."""
        output = self.train.outputs[0]
        limit = (self.design.duty.output_torque or math.inf) * abs(self.turns[output]) * speed * _KILOWATTS
        return min(power, limit / self.share(output, 1))

    def state(self, name: str, kind: StateKind, hours: float, speed: float, power: float) -> LoadState:
        speeds = {shaft: turns * speed for shaft, turns in self.turns.items()}
        flows = self._flows(power)
        scale = power / flows[self.train.input] / _KILOWATTS
        torques = {self.train.input: scale * flows[self.train.input] / speed}
        torques |= {shaft: -scale * share / speeds[shaft] for shaft, share in self.shares.items()}
        couplings, on_stage = {}, {}
        for step in self.range.steps:
            given = scale * flows[step.driven] / speeds[step.driven]
            if step.stage is None:
                pair = (step.driver, step.driven)
                couplings[pair if step.forward else (step.driven, step.driver)] = given if step.forward else -given
            else:
                loss = self._efficiency(step) ** math.copysign(1, power)
                taken = given * speeds[step.driven] / speeds[step.driver] / loss
                on_stage[step.stage] = (taken, -given) if step.forward else (-given, taken)
        stages = tuple(self._stage_loads(speeds, on_stage))
        return LoadState(name, kind, self.range.name, hours, speeds, torques, couplings, stages)

    def _stage_loads(
        self, speeds: Mapping[str, float], torques: Mapping[int, tuple[float, float]]
    ) -> Iterator[StageLoad]:
        for index, (link, stage) in enumerate(zip(self.train.stages, self.design.stage, strict=True)):
            yield stage_load(stage, self.ratios[index], speeds[link.from_], *torques.get(index, (0.0, 0.0)))


def stage_load(stage: Stage, ratio: Array, from_speed: Array, from_torque: Array, to_torque: Array) -> StageLoad:
    """The load on a stage of a signed ratio. Given arrays, its figures are arrays."""
    lossless = np.sign(from_torque) * np.maximum(abs(from_torque), abs(to_torque / ratio))
    first = stage.kind.first_gear(stage, ratio, from_speed, lossless)
    return StageLoad(from_speed, from_speed / ratio, from_torque, to_torque, *first)
