"""Chooses open helix hands so that the thrusts on each shaft cancel as far as they can."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from gearcalc.design import Design
from gearcalc.geometry.form import Hand
from gearcalc.train import LoadState, Train


def _thrusts(design: Design, train: Train, states: Sequence[LoadState], number: int) -> np.ndarray:
    """The thrust of one stage on each shaft in each state, if its first gear is right-handed."""
    stage, link = design.stage[number], train.stages[number]
    on_shafts = np.zeros((len(train.shafts), len(states)))
    if not (stage.helix_angle and stage.module and stage.teeth[0]) or stage.double_helical:
        return on_shafts
    # T·tan β / r, with the first gear's reference radius.
    per_torque = 2 * math.sin(math.radians(stage.helix_angle)) / (stage.module * stage.teeth[0])
    first = per_torque * np.array([state.stages[number].mesh_torque for state in states])
    for shaft, gear in zip(link.shafts, stage.kind.on_shafts(stage), strict=True):  # between the ends, thrusts cancel
        on_shafts[train.shafts.index(shaft)] = first * ((gear == 0) - (gear == len(stage.teeth) - 1))
    return on_shafts


def choose_hands(design: Design, train: Train, states: Sequence[LoadState]) -> Design:
    """Return the design with a hand for every single-helical stage."""
    thrusts = [_thrusts(design, train, states, number) for number in range(len(design.stage))]
    signs: dict[Hand | None, int] = {Hand.RIGHT: 1, Hand.LEFT: -1}
    choices = [
        ((stage.hand,) if stage.hand or not thrust.any() else tuple(signs))
        for stage, thrust in zip(design.stage, thrusts, strict=True)
    ]

    def left_over(hands: Sequence[Hand | None]) -> float:
        net = np.sum([signs.get(hand, 0) * thrust for hand, thrust in zip(hands, thrusts, strict=True)], axis=0)
        return float(f"{np.abs(net).max(axis=1).sum():.9g}")

    best = min(itertools.product(*choices), key=left_over)
    stages = tuple(
        stage if hand == stage.hand else stage.model_copy(update={"hand": hand})
        for stage, hand in zip(design.stage, best, strict=True)
    )
    return design.model_copy(update={"stage": stages})
