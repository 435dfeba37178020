"""Counts the work of a search, so that it can be bounded without a clock and still give the same answer each time."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

Progress = Callable[[str], None]


class Work(Enum):
    """Each is in seconds on a busy machine: a part for the call, and a part for each thing in it."""

    FORMED = 0.01, 5e-6  # candidates
    RATED = 0.008, 5e-6  # candidates times load states, with two more for what does not depend on the load
    ARRANGED = 0.2, 0.06  # stages with their shafts
    EVALUATED = 0.0, 0.02  # stages without them


@dataclass
class Effort:
    progress: Progress  # is told each step
    spent: float = 0.0

    def add(self, work: Work, count: int) -> None:
        self.spent += work.value[0] + work.value[1] * count
