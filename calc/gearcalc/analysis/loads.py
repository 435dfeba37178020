"""The load cases of a gearbox, and the speeds and torques in them as arrays. N, mm and N·m.

A design does not say which way the input turns, nor which way a stated end load points. So the load states are
repeated for each *setting* of those, and every part must pass in each setting. A service that gives the sense of
rotation, and loads with their directions, has one setting.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.design import Design
from gearcalc.parts.features import Vector
from gearcalc.train import LoadState, Train

NO_THRUST = 1.0  # N; less is what rounding leaves of thrusts that cancel


@dataclass(frozen=True)
class Cases:
    """Every load state in every setting. The first setting is the states as they are."""

    states: tuple[LoadState, ...]
    sense: Numbers  # 1, or -1 where all speeds and torques are reversed
    radial: Numbers  # direction of the end loads, as x + iy where weight acts along -Y
    axial: Numbers

    @property
    def settings(self) -> list[slice]:
        count = len(self.states)
        return [slice(start, start + count) for start in range(0, len(self.sense), count)]

    @cached_property
    def hours(self) -> Numbers:
        return np.resize([state.hours for state in self.states], len(self.sense))

    @cached_property
    def running(self) -> Numbers:
        """False for the static loads, which neither fatigue a part nor wear it."""
        return np.resize([not state.at_rest for state in self.states], len(self.sense))

    def signed(self, values: Sequence[float]) -> Numbers:
        """Spread one speed or torque for each state over all cases."""
        return np.resize(values, len(self.sense)) * self.sense

    def speed(self, shaft: str) -> Numbers:
        return self.signed([state.speeds[shaft] for state in self.states])

    def outside_torque(self, shaft: str) -> Numbers:
        return self.signed([state.torques.get(shaft, 0.0) for state in self.states])

    def coupling_torque(self, shaft: str, other: str) -> Numbers:
        """The torque that a coupled shaft puts on this one."""
        joined = [state.couplings for state in self.states]
        return self.signed([pairs.get((other, shaft), 0.0) - pairs.get((shaft, other), 0.0) for pairs in joined])


def greatest_torques(train: Train, states: Sequence[LoadState]) -> dict[str, float]:
    """The greatest torque that anything puts on each shaft. An idler's shaft has none."""
    torques = dict.fromkeys(train.shafts, 0.0)
    for state in states:
        acting = list(state.torques.items())
        acting += [(shaft, torque) for pair, torque in state.couplings.items() for shaft in pair]
        for link, load in zip(train.stages, state.stages, strict=True):
            acting += [(link.from_, load.from_torque), (link.to, load.to_torque)]
        for shaft, torque in acting:
            torques[shaft] = max(torques[shaft], abs(torque))
    return torques


@dataclass(frozen=True)
class OutsideLoad:
    """A force and a moment of known direction at a station of a shaft, in its frame. One value for each state."""

    shaft: str
    station: float
    forces: tuple[Vector, ...]
    moments: tuple[Vector, ...]


@dataclass(frozen=True)
class Service:
    """What a gearbox must do. The design gives the duty, the oil and the rules of the rating."""

    design: Design
    train: Train
    states: tuple[LoadState, ...]
    outside: tuple[OutsideLoad, ...] = ()
    either_way: bool = True  # whether the input may also turn the other way

    @property
    def K_A(self) -> float:
        return self.design.duty.application_factor

    @cached_property
    def torques(self) -> dict[str, float]:
        return greatest_torques(self.train, self.states)

    @cached_property
    def cases(self) -> Cases:
        radial = (-1j, 1, 1j, -1) if any(shaft.radial_load for shaft in self.design.shaft) else (-1j,)
        axial = (1, -1) if any(shaft.axial_load for shaft in self.design.shaft) else (1,)
        settings = zip(*itertools.product((1, -1) if self.either_way else (1,), radial, axial), strict=True)
        return Cases(self.states, *(np.repeat(column, len(self.states)) for column in settings))
