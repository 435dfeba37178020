"""The space that a housing must enclose round shafts whose gears lie between their bearings. Lengths are mm."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self, TypeVar

from gearcalc.model.bodies import Shaft
from gearcalc.model.couplings import Clutch, Hub
from gearcalc.model.gears import MountedGear
from gearcalc.synthesis.housings.proportions import Proportions


@dataclass(frozen=True, kw_only=True)
class CaseGear(MountedGear):
    """A gear with its place in the assembly."""

    x: float
    y: float
    hub: Hub | None  # None if it is cut on its shaft


@dataclass(frozen=True, kw_only=True)
class CaseClutch(Clutch):
    x: float
    y: float


@dataclass(frozen=True)
class GearCase:
    """Its front and back wall lie across the shafts, and hold their bearings."""

    name: str
    shafts: tuple[Shaft, ...]
    gears: tuple[CaseGear, ...]  # all on those shafts, also one that overhangs into the next housing
    stages: tuple[int, ...]  # that it encloses
    inside: tuple[float, float]  # Z of the inner faces of its front and back wall
    faces: tuple[float, float]  # Z of its machined outer faces
    proportions: Proportions
    clutches: tuple[CaseClutch, ...] = ()

    @property
    def enclosed(self) -> list[CaseGear]:
        """The gears between its walls."""
        return [gear for gear in self.gears if gear.stage in self.stages]

    @property
    def wheel(self) -> CaseGear:
        """The largest of those."""
        return max(self.enclosed, key=lambda gear: gear.tip_diameter)

    @property
    def width(self) -> float:
        return self.inside[1] - self.inside[0]

    @property
    def middle(self) -> float:
        """The Z midway between its front and back wall."""
        return sum(self.inside) / 2

    def with_sizes(self, **sizes: float | str) -> Self:
        """Itself with other `Proportions`."""
        return replace(self, proportions=replace(self.proportions, **sizes))  # type: ignore[arg-type]

    @property
    def meshes(self) -> list[tuple[CaseGear, CaseGear]]:
        gears = sorted(self.enclosed, key=lambda g: (g.stage, g.index))
        return [(a, b) for a, b in pairwise(gears) if a.stage == b.stage]

    def shaft(self, name: str) -> Shaft:
        return next(shaft for shaft in self.shafts if shaft.name == name)


AnyCase = TypeVar("AnyCase", bound=GearCase)
