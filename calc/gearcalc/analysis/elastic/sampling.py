"""Picks the load states that are solved. The others lie between two that differ from them in size alone."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers

_LEVELS = np.array([1.0, 0.7, 0.45, 0.2, 0.0])  # of the heaviest of like states: the nearest to each is solved
_NO_LOAD = -1000  # steps below a state's size, at which a load is what rounding leaves


@dataclass(frozen=True)
class Sample:
    service: Service  # with the solved states alone
    sizes: Numbers  # of every state, in N·m at its heaviest mesh
    solved: Numbers  # the solved states' places among all
    weights: Numbers  # (all states, solved states); a row adds up to 1

    def spread(self, values: Numbers) -> Numbers:
        """Loads in all cases, from those in the solved cases along the first axis."""
        by_setting = values.reshape(-1, len(self.solved), int(np.prod(values.shape[1:])))
        return (self.weights @ by_setting).reshape(-1, *values.shape[1:])

    def spread_factor(self, factors: Numbers, states: int | slice = slice(None)) -> Numbers:
        """Factors on the load in some states, from those in the solved ones. It is their product that is linear."""
        shares = self.weights[states] * (self.sizes[self.solved] + 1e-30)
        return np.asarray(shares / shares.sum(axis=-1, keepdims=True) @ factors)

    def gathered(self, amounts: Sequence[float] | Numbers) -> Numbers:
        """Each state's turns or hours, shared out to the solved states beside it."""
        return np.asarray(amounts @ self.weights)


def sample(service: Service) -> Sample:
    states = service.states
    torques = np.array([[load.mesh_torque for load in state.stages] for state in states])
    sizes = np.abs(torques).max(axis=1)
    outside = [np.hstack([load.forces, load.moments]) for load in service.outside]
    patterns = np.hstack([torques, *outside]) / np.where(sizes > 0, sizes, 1.0)[:, None]
    steps = np.round(50 * np.log(np.abs(patterns) + 1e-30))  # of 2 %
    patterns = np.hstack([np.sign(patterns.round(9)), np.maximum(steps, _NO_LOAD)])
    alike = defaultdict(list)
    for index, (state, pattern) in enumerate(zip(states, patterns.tolist(), strict=True)):
        alike[state.range, state.at_rest, *pattern].append(index)
    blocks = []
    for members in map(np.array, alike.values()):
        own = sizes[members]
        if len(members) <= len(_LEVELS):
            blocks.append((members, members, np.eye(len(members))))
            continue
        nearest = np.abs(own - _LEVELS[:, None] * own.max()).argmin(axis=1)
        levels, first = np.unique(own[nearest], return_index=True)
        shares = np.transpose([np.interp(own, levels, row) for row in np.eye(len(levels))])
        blocks.append((members, members[nearest[first]], shares))
    solved = np.sort(np.concatenate([picked for _, picked, _ in blocks]))
    weights = np.zeros((len(states), len(solved)))
    for members, picked, shares in blocks:
        weights[np.ix_(members, np.searchsorted(solved, picked))] = shares
    loads = tuple(
        replace(load, forces=tuple(load.forces[i] for i in solved), moments=tuple(load.moments[i] for i in solved))
        for load in service.outside
    )
    return Sample(replace(service, states=tuple(states[i] for i in solved), outside=loads), sizes, solved, weights)
