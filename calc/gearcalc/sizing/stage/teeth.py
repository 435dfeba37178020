"""The tooth counts and numbers of planets that a stage may have."""

from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Stage
from gearcalc.limits import MAX_TEETH
from gearcalc.sizing.arrays import Rows
from gearcalc.sizing.stage.practice import Practice
from gearcalc.sizing.stage.protocol import search_of
from gearcalc.train import stage_ratio

_LENIENT_MARGIN = 0.03  # logarithm, by which a lenient search looks beyond a stage's bounds on its ratio
_MOST_WITH_MODULE = 200  # teeth of the smallest gear, where a stated module leaves no other way to grow


@dataclass(frozen=True, eq=False)
class ToothSets(Rows):
    teeth: Array  # for each gear
    planets: Array
    ratio: Array  # logarithm of the speed ratio


def log_ratio(stage: Stage, teeth: Array) -> Array:
    return np.log(np.abs(stage_ratio(stage, teeth)))


def ratio_reach(stage: Stage, practice: Practice) -> tuple[float, float]:
    """Logarithms of the least and greatest speed ratio that the stage can have."""
    first, *_, last = stage.teeth
    low, high = (last / first,) * 2 if first and last else search_of(stage.kind).tooth_ratios[practice.far_reaching]
    fewest = practice.small_teeth[0]
    if first and not last:
        low = max(low, fewest / first)
    elif last and not first:
        high = min(high, last / fewest)
    ends = sorted(float(log_ratio(stage, (1, value))) for value in (low, high))
    return ends[0], ends[1]


def _small_teeth(stage: Stage, practice: Practice) -> tuple[int, int]:
    fewest, most = practice.small_teeth
    return fewest, _MOST_WITH_MODULE if stage.module else most


def _ends(stage: Stage, practice: Practice, low: float, high: float) -> tuple[Array, Array]:
    """Teeth of the first and the last gear, for a speed ratio whose logarithm lies between the bounds."""
    first, *_, last = stage.teeth
    if first and last:
        return np.array([first]), np.array([last])
    least, greatest = np.sort(stage.kind.tooth_ratio(stage, np.exp([low, high])))
    fewest, most = _small_teeth(stage, practice)
    share = search_of(stage.kind).smallest_gear(least)
    firsts = np.array([first]) if first else np.arange(fewest, min(int(most / share), MAX_TEETH) + 1)
    starts, stops = np.ceil(firsts * least - 1e-9).astype(int), np.floor(firsts * greatest + 1e-9).astype(int)
    counts = np.maximum(np.minimum(stops, MAX_TEETH) - starts + 1, 0)
    lasts = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    kept = lasts == last if last else lasts >= fewest
    return np.repeat(firsts, counts)[kept], lasts[kept]


def _follows_practice(stage: Stage, practice: Practice, teeth: Array) -> Array:
    fewest, most = _small_teeth(stage, practice)
    kept = np.ones(teeth.shape[1], dtype=bool)
    for index, stated in enumerate(stage.teeth):
        if not stated:
            kept &= teeth[index] >= fewest
        if index and practice.hunting and not (stated and stage.teeth[index - 1]):
            kept &= np.gcd(teeth[index], teeth[index - 1]) == 1
    return kept if any(stage.teeth) else kept & (teeth.min(axis=0) <= most)


def tooth_sets(stage: Stage, practice: Practice, low: float, high: float) -> ToothSets:
    """Every set whose speed ratio has a logarithm between the bounds, and whose planets can be fitted."""
    search, margin = search_of(stage.kind), _LENIENT_MARGIN * practice.lenient
    teeth = search.teeth(stage, *_ends(stage, practice, low - margin, high + margin))
    teeth, planets = search.planets(stage, teeth[:, _follows_practice(stage, practice, teeth)], practice.lenient)
    return ToothSets(teeth, planets, log_ratio(stage, teeth))
