"""A stage's loads for arrays of trial ratios."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Stage
from gearcalc.rating import GearLoad
from gearcalc.sizing.arrays import Rows
from gearcalc.train import LoadState, StageLoad, stage_load
from gearcalc.train.ratios import direction

_MOST_STATES = 12  # a longer spectrum is condensed for the search; the design that is offered is rated over all of it
_TORQUE_CLASSES = (0.9, 0.75, 0.55, 0.0)  # lower ends, as shares of the greatest torque


@dataclass(frozen=True, eq=False)
class Loads(Rows):
    """The first axis of `torque`, `speed` and `hours` runs over the load states."""

    torque: Array  # of the first gear, as the rating takes it
    speed: Array
    hours: Array
    shaft_torque: Array  # the greatest on the `from` shaft, and on the `to` shaft
    carrier_speed: Array  # the greatest

    @property
    def peak(self) -> Array:
        return np.abs(self.torque).max(axis=0)

    @property
    def running_peak(self) -> Array:
        """The greatest torque but for the static loads."""
        return np.abs(self.torque * (self.speed != 0)).max(axis=0)

    def for_rating(self) -> list[GearLoad]:
        return [GearLoad(*state) for state in zip(self.torque, self.speed, self.hours, strict=True)]


def _stacked(loads: Sequence[StageLoad], hours: Sequence[float]) -> Loads:
    torque, speed, at_from, at_to, carrier = (
        np.array([getattr(load, name) + np.zeros_like(load.mesh_speed) for load in loads])
        for name in ("mesh_torque", "mesh_speed", "from_torque", "to_torque", "carrier_speed")
    )
    by_state = np.broadcast_to(np.array(hours)[:, None], torque.shape)
    return Loads(torque, speed, by_state, np.abs([at_from, at_to]).max(axis=1), np.abs(carrier).max(axis=0))


def _condensed(loads: Sequence[StageLoad], hours: Sequence[float]) -> dict[int, float]:
    """Hours by state. The heaviest state of each class of torque takes all the class's load cycles.

    Of the static loads only the heaviest is kept, and it comes last.
    """
    loaded = [index for index, load in enumerate(loads) if load.mesh_torque]
    working = [index for index in loaded if loads[index].mesh_speed]
    resting = sorted((i for i in loaded if not loads[i].mesh_speed), key=lambda i: abs(loads[i].mesh_torque))
    static = dict.fromkeys(resting[-1:], 0.0)
    if len(working) <= _MOST_STATES:
        return {index: hours[index] for index in working} | static
    working.sort(key=lambda index: -abs(loads[index].mesh_torque))
    peak = abs(loads[working[0]].mesh_torque)
    extremes = (max(working, key=lambda i: abs(loads[i].mesh_speed)), max(working, key=lambda i: loads[i].power))
    kept, heaviest = dict.fromkeys(extremes, 0.0), dict[tuple[bool, float], int]()
    for index in working:
        torque = loads[index].mesh_torque
        first = heaviest.setdefault((torque > 0, next(c for c in _TORQUE_CLASSES if abs(torque) >= c * peak)), index)
        kept[first] = kept.get(first, 0.0) + hours[index] * abs(loads[index].mesh_speed / loads[first].mesh_speed)
    return kept | static


class StageLoads:
    """One stage's loads at the nominal ratios, from which those at other ratios follow."""

    def __init__(self, stage: Stage, index: int, states: Sequence[LoadState], *, forward: bool) -> None:
        self._stage, self._index, self._forward = stage, index, forward
        self._hours = _condensed([state.stages[index] for state in states], [state.hours for state in states])
        running = sum(bool(state.stages[index].mesh_torque) and not state.at_rest for state in states)
        self.condensed = running > _MOST_STATES
        self._nominal = [states[state].stages[index] for state in self._hours]

    def scaled(self, ratio: Array, level: Array) -> Loads:
        """For the logarithms of the stage's own ratio, and of the torque that drives it over the nominal one."""
        own = np.exp(ratio) / abs(self._nominal[0].from_speed / self._nominal[0].to_speed)
        scale = np.exp(level) if self._forward else np.exp(level) / own
        signed, loads = direction(self._stage) * np.exp(ratio), []
        for load in self._nominal:
            torques = load.from_torque * scale, load.to_torque * scale * own
            loads.append(stage_load(self._stage, signed, load.from_speed / scale, *torques))
        return _stacked(loads, list(self._hours.values()))

    def exact(self, trains: Sequence[Sequence[LoadState]]) -> Loads:
        """For whole trains, each with its own load states."""
        figures = np.array(
            [[[*vars(states[i].stages[self._index]).values()] for states in trains] for i in self._hours]
        )
        return _stacked([StageLoad(*state.T) for state in figures], list(self._hours.values()))
