"""A gearbox's losses, efficiency, heat balance and oil. kW, °C, litres and l/min."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from gearcalc.analysis.loads import Service
from gearcalc.design.schema.lubricant import Cooling, Supply
from gearcalc.elements import losses
from gearcalc.elements.journal import OIL_HEAT
from gearcalc.elements.results import BearingResult
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.oil import dynamic_viscosity, kinematic_viscosity
from gearcalc.rating.results import MeshResult, StageResult, StateResult
from gearcalc.train import LoadState

OIL_RISE = 10.0  # K, through the gearbox
TANK_MINUTES = 4.0  # of the pump's flow, for air to leave the oil
JET_FLOW = 0.08  # l/min for each mm of a mesh's width: what lubricates it, whatever the heat
TOLERATED = 5.0  # K above the rated oil temperature, which the estimate cannot tell from it
HOTTEST = 200.0  # the balance is not followed beyond this


@dataclass(frozen=True)
class StateLosses:
    """One load state, with the oil at the temperature for which the teeth are rated."""

    name: str
    power: float  # that enters
    teeth: float
    churning: float  # with windage and the oil jets
    bearings: float
    seals: float
    total: float
    efficiency: float


@dataclass(frozen=True)
class Losses:
    """Losses by kind and the efficiency are the first rated state's. The heat and oil figures cover every state."""

    teeth: float
    churning: float
    bearings: float
    seals: float
    total: float
    efficiency: float
    supply: Supply
    cooling: Cooling
    oil_temperature: float  # for which the teeth are rated
    surface: float  # m²
    heat_shed: float  # by the housing, at that temperature
    sump_temperature: float | None  # without a cooler; absent above 200 °C
    cooler_power: float  # that holds the oil at its rated temperature, whether or not there is a cooler
    oil_volume: float | None  # of the bath or the tank; absent for mist without a cooler
    oil_flow: float | None  # absent where nothing is pumped
    states: tuple[StateLosses, ...]


@dataclass(frozen=True)
class _HeatBalance:
    stages: Sequence[StageResult]
    gearbox: Gearbox
    bearings: Sequence[BearingResult]
    states: Sequence[LoadState]
    K_A: float
    input: str  # the shaft

    def meshes(self) -> Iterator[tuple[MeshResult, int, float]]:
        """Each mesh, how many there are of it, and the oil that each needs from a jet."""
        for stage in self.stages:
            width = min(gear.total_width - gear.gap for gear in stage.gears)
            yield from ((mesh, stage.paths, JET_FLOW * width) for mesh in stage.meshes)

    @cached_property
    def _working(self) -> dict[str, list[tuple[StateResult, int, float]]]:
        """The meshes that carry load in each state, by its name."""
        working = defaultdict(list)
        for mesh, count, flow in self.meshes():
            for rated in mesh.states:
                working[rated.name].append((rated, count, flow))
        return working

    def _speed(self, name: str, state: LoadState) -> float:
        """A body's speed against what carries it."""
        body = self.gearbox.bodies[name]
        carried = state.speeds[body.carrier] if body.carrier else 0.0
        return body.turns.get(state.range or "", 0.0) * state.speeds[self.input] - carried

    def losses(self, index: int, temperature: float) -> StateLosses:
        state, oil = self.states[index], self.stages[0].oil
        nu, eta = float(kinematic_viscosity(oil, temperature)), float(dynamic_viscosity(oil, temperature))
        teeth = churning = bearings = 0.0
        for rated, count, flow in self._working.get(state.name, ()):
            teeth += count * rated.loss
            churning += count * losses.jet_loss(flow, rated.v, oil.density) * (oil.supply == Supply.INJECTION)
        for sump in self.gearbox.sumps:
            for disc in sump.discs:
                size, speed = (disc.diameter, disc.width), self._speed(disc.body, state)
                churning += disc.quantity * losses.windage_loss(*size, speed, eta)
                if oil.supply == Supply.BATH:
                    churning += losses.churning_loss(*size, disc.depth, speed, nu, oil.density, sump.litres)
        for result in self.bearings:
            case = result.cases[index]
            loss = case.friction_power
            if loss is None:
                loads = (case.F_r / self.K_A, case.F_a / self.K_A)
                loss = losses.bearing_loss(result.bearing, *loads, case.speed, nu, oil.supply == Supply.MIST)
            bearings += result.quantity * loss
        ends = ((shaft, end) for shaft in self.gearbox.shafts.values() for end in shaft.closures)
        rubbing = ((shaft, end.seal) for shaft, end in ends if end.seal and end.seal.lip)
        seals = sum(losses.seal_loss(seal.d, state.speeds[shaft.name]) for shaft, seal in rubbing)
        power = sum(max(torque * state.speeds[shaft], 0) for shaft, torque in state.torques.items()) * math.pi / 30_000
        total = teeth + churning + bearings + seals
        efficiency = max(1 - total / power, 0.0) if power else 0.0
        return StateLosses(state.name, power, teeth, churning, bearings, seals, total, efficiency)

    def shed(self, temperature: float, ambient: float) -> float:
        return sum(losses.heat_shed(sump.surface, sump.height, temperature, ambient) for sump in self.gearbox.sumps)

    def balance(self, index: int, ambient: float) -> float | None:
        """The oil temperature at which the housing alone sheds a state's losses."""
        low, high = ambient, HOTTEST
        for _ in range(10):
            middle = (low + high) / 2
            warming = self.losses(index, middle).total > self.shed(middle, ambient)
            low, high = (middle, high) if warming else (low, middle)
        return round(high, 1) if high < HOTTEST else None


def amount(value: float, unit: str) -> str:
    """An estimate of heat or oil as text, to two digits."""
    return f"{float(f'{value:.2g}'):g} {unit}" if value < 100 else f"{value:.0f} {unit}"


def oil_service(lost: Losses) -> str:
    """The supply and the cooling that a gearbox needs, in a line."""
    flow = f", {amount(lost.oil_flow, 'l/min')} pumped" if lost.oil_flow else ""
    cooler = f"a cooler of {amount(lost.cooler_power, 'kW')}" if lost.cooler_power else "a cooler that has no load"
    cooling = cooler if lost.cooling == Cooling.COOLER else "no cooler"
    return f"{lost.supply} at {lost.oil_temperature:g} °C{flow}, with {cooling}"


def power_loss(
    gearbox: Gearbox, service: Service, stages: Sequence[StageResult], bearings: Sequence[BearingResult]
) -> Losses:
    """Each bearing's first cases are the service's states, in order."""
    states, ambient, oil = service.states, service.design.duty.ambient, stages[0].oil
    box = _HeatBalance(stages, gearbox, bearings, states, service.K_A, service.train.input)
    by_state = tuple(box.losses(index, oil.temperature) for index in range(len(states)))
    rated, hottest = by_state[0], max(range(len(states)), key=lambda index: by_state[index].total)
    shed, sump = box.shed(oil.temperature, ambient), box.balance(hottest, ambient)
    cooler = max(by_state[hottest].total - shed, 0.0)
    hot = sump is None or sump > oil.temperature + TOLERATED
    # Injected oil has its circuit already. A bath or mist gets one by `Lubrication.remedies`, as that needs ports.
    cooling = oil.cooling or (Cooling.COOLER if hot and oil.supply == Supply.INJECTION else Cooling.NONE)
    flow = 6e7 * cooler / (OIL_HEAT * OIL_RISE) * (cooling == Cooling.COOLER)
    if oil.supply == Supply.INJECTION:
        fed = sum(result.quantity * (result.oil_flow or 0.0) for result in bearings)
        flow = max(flow, fed + sum(count * jet for _, count, jet in box.meshes()))
    volume = sum(sump.litres for sump in gearbox.sumps) if oil.supply == Supply.BATH else TANK_MINUTES * flow or None
    return Losses(
        *(rated.teeth, rated.churning, rated.bearings, rated.seals, rated.total, rated.efficiency),
        supply=oil.supply,
        cooling=cooling,
        oil_temperature=oil.temperature,
        surface=sum(sump.surface for sump in gearbox.sumps),
        heat_shed=shed,
        sump_temperature=sump,
        cooler_power=cooler,
        oil_volume=volume,
        oil_flow=flow or None,
        states=by_state,
    )
