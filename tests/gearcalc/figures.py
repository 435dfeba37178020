"""A figure from outside beside our own. A case yields them, and its docstring is its title and source."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    published: float
    computed: float
    within: float  # as a share

    @property
    def met(self):
        return abs(self.computed / self.published - 1) <= self.within
